"""What damage leaves of steel and concrete at any place. The analysis, the checks and the pictures all ask here."""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from strutfield.materials.steel import BAR, RUPTURE_STRAIN, STRAND, YIELD_STRAIN
from strutfield.member.steel import Defect, LineSteel, Steel
from strutfield.meshes.lines import Points, stations
from strutfield.numerics.arrays import Array

BRITTLE_LOSS = 0.5  # at which steel breaks as it yields: Coronelli and Gambarova (2004)
GONE = 1e-4  # of its area: steel with less is left out
LEAST_CONCRETE = 0.01  # of the width: what stands in for lost concrete, so that the mesh stays whole
TOUCHING = 1e-3  # mm


def rupture_strain(steel: Steel, defect: Defect) -> float:
    """It falls linearly with the area that corrosion has taken, from that of sound steel to the yield strain."""
    sound = RUPTURE_STRAIN[STRAND if steel.prestress else BAR]
    at_yield = YIELD_STRAIN if steel.prestress else steel.fy / steel.modulus
    if defect.kind != "corrosion":
        return sound
    return defect.rupture_strain or sound - (sound - at_yield) * min(defect.loss / BRITTLE_LOSS, 1)


def share_left(defects: Iterable[Defect], x: Array | float | None, height: Array | float | None = None) -> Array:
    """Of spread steel or of concrete, where the worst defect governs. Without a `height`, at the worst one."""
    left = np.ones(np.broadcast_shapes(*(np.shape(each) for each in (x, height) if each is not None)))
    for defect in defects:
        left = np.minimum(left, 1 - defect.loss * defect.covers(x, height))
    return left


def concrete_left(defects: Iterable[Defect], x: Array | float | None, height: Array | float) -> Array:
    """The share of the width."""
    return np.maximum(share_left((each for each in defects if each.kind == "spall"), x, height), LEAST_CONCRETE)


class Stretch(NamedTuple):
    """Between two distances along a line of steel."""

    start: float
    end: float
    defect: Defect

    def covers(self, along: Array) -> Array:
        return (self.start <= along) & (along <= self.end)


def stretches(line: Points, defect: Defect) -> Iterator[Stretch]:
    """The parts of `line` that lie in the defect."""
    parts: list[list[float]] = []
    for (first, last), offset in zip(itertools.pairwise(line), stations(line), strict=False):
        enter, leave = 0.0, 1.0
        for at, step, (low, high) in zip(first, last - first, (defect.extent, defect.heights), strict=True):
            if abs(step) > 1e-9:
                low, high = sorted(((low - at) / step, (high - at) / step))
                enter, leave = max(enter, low), min(leave, high)
            elif not low <= at <= high:
                leave = -1
        if enter <= leave + 1e-12:
            start, end = (float(offset + part * math.dist(first, last)) for part in (enter, leave))
            if parts and start - parts[-1][1] < TOUCHING:
                parts[-1][1] = end
            else:
                parts.append([start, end])
    return (Stretch(start, end, defect) for start, end in parts)


def fitted(stretch: Stretch, joints: Array, length: float) -> Stretch:
    """Lost steel weakens each link that it touches. Bond is lost in those whose middles lie within the stretch."""
    start, end, defect = stretch
    if defect.kind in ("spall", "void"):
        first, last = np.searchsorted((joints[:-1] + joints[1:]) / 2, [start, end])
    elif end < joints[0] - TOUCHING or start > joints[-1] + TOUCHING:
        return stretch
    else:
        first = np.clip(np.searchsorted(joints, start + TOUCHING) - 1, 0, len(joints) - 2)
        last = np.clip(np.searchsorted(joints, end - TOUCHING), first + 1, len(joints) - 1)
    edges = np.concatenate([[0], joints[1:-1], [max(length, joints[-1])]])  # the links may stop short of the ends
    return Stretch(float(edges[first]), float(edges[last]), defect)


class Condition:
    """Of one line of steel, at distances along it. With the `joints` of its links, damage covers whole links."""

    def __init__(self, steel: LineSteel, joints: Array | None = None) -> None:
        self.steel, self.length = steel, float(stations(steel.line)[-1])
        found = [each for defect in steel.defects for each in stretches(steel.line, defect)]
        self.losses = [each for each in found if each.defect.kind in ("corrosion", "cut")]
        found = found if joints is None else [fitted(each, joints, self.length) for each in found]
        self._touched = [each for each in found if each.defect.kind in ("corrosion", "cut")]
        self.bond_losses = [each for each in found if each.defect.kind in ("spall", "void") and each.end > each.start]
        self.first, self.last = steel.debonded[0], self.length - steel.debonded[1]
        edges = [at for each in self.bond_losses for at in each[:2]]
        self._edges = np.unique([0, self.first, self.last, self.length, *edges])
        self._bonds = self.bond((self._edges[:-1] + self._edges[1:]) / 2)
        self._bonded = np.concatenate([[0], np.cumsum(np.diff(self._edges) * self._bonds)])

    def bond(self, along: Array) -> Array:
        """The share of its bond that concrete and grout still give."""
        left = self.steel.bonded * ((self.first <= along) & (along <= self.last)) * 1.0
        for each in self.bond_losses:
            left = np.minimum(left, 1 - each.defect.loss * each.covers(along))
        return left

    def bonded_length(self, along: Array | float) -> Array:
        """From its start. A length that has lost a share of its bond counts with the rest."""
        return np.interp(along, self._edges, self._bonded)

    def to_ends(self, along: Array) -> tuple[Array, Array]:
        """The bonded lengths to its start and to its end."""
        return self.bonded_length(along), self._bonded[-1] - self.bonded_length(along)

    def embedded(self, along: float) -> float:
        """The share of it that has concrete around it somewhere on the way to each of its ends."""
        before, after = self._bonds[self._edges[:-1] < along], self._bonds[self._edges[1:] > along]
        return float(min(before.max(initial=0), after.max(initial=0)))

    def _beyond(self, stretch: Stretch, along: Array) -> Array:
        """The bonded length to the stretch."""
        (start, end), here = self.bonded_length(np.array(stretch[:2])), self.bonded_length(along)
        return np.maximum(np.maximum(start - here, here - end), 0)

    def _breaks(self, stretch: Stretch) -> bool:
        """Lost prestressing steel counts as broken wires. A corroded bar is whole until nothing is left of it."""
        return bool(self.steel.prestress) or stretch.defect.kind == "cut" or stretch.defect.loss >= 1

    def _left(self, missing: Iterable[Array]) -> Array:
        """Cuts take different strands, and so add up. Of corrosion, the worst governs."""
        cut, corroded = np.zeros(()), np.zeros(())
        for each, share in zip(self.losses, missing, strict=True):
            if each.defect.kind == "cut":
                cut = cut + each.defect.loss * share
            else:
                corroded = np.maximum(corroded, each.defect.loss * share)
        return np.maximum(1 - cut, 0) * (1 - corroded)

    def section(self, along: Array) -> Array:
        """The share of its area that is there."""
        return self._left(each.covers(along) for each in self._touched) * np.ones_like(along)

    def area(self, along: Array) -> Array:
        """The share that works: breaks anchor again over the transfer length, or a bar's development length."""
        anchorage = self.steel.anchorage
        reach = anchorage.transfer_length or anchorage.length
        missing = (
            np.maximum(self._breaks(each) * (1 - self._beyond(each, along) / reach), touched.covers(along))
            for each, touched in zip(self.losses, self._touched, strict=True)
        )
        # Bars and strands that have lost the concrete around their ends do nothing there.
        held = (np.minimum(*self.to_ends(along)) > 0) | (self.steel.kind == "tendon")
        return self._left(missing) * held

    def rupture_strain(self, along: Array) -> Array:
        """Infinite where it is not corroded."""
        strain = np.full(np.shape(along), np.inf)
        for each in self._touched:
            strain = np.minimum(strain, np.where(each.covers(along), rupture_strain(self.steel, each.defect), np.inf))
        return strain

    def anchored(self, along: Array, ends: tuple[bool, bool] = (True, True)) -> Array:
        """The highest stress on the working area that its breaks, and those of its `ends` that count, can anchor."""
        anchorage, stress = self.steel.anchorage, np.full(np.shape(along), np.inf)
        for counts, held, length, at in zip(ends, anchorage.held, self.to_ends(along), (0, self.length), strict=True):
            grip = self.bond(np.array(at)) if self.steel.kind == "bar" else 1
            if counts:
                stress = np.minimum(stress, anchorage.stress(length) + held * grip * anchorage.strength)
        missing = (
            1 - np.minimum(anchorage.stress(self._beyond(each, along)) / anchorage.strength, 1)
            if self._breaks(each)
            else each.covers(along)
            for each in self.losses
        )
        share = self._left(missing) / np.maximum(self.area(along), GONE)
        return np.minimum(stress, np.where(share < 1 - 1e-9, share * anchorage.strength, np.inf))

    def changes(self) -> list[float]:
        """The distances at which damage starts or ends, and at which broken steel has anchored again."""
        reach = self.steel.anchorage.transfer_length or self.steel.anchorage.length
        places = [at for each in (*self.losses, *self.bond_losses) for at in each[:2]]
        places += [(each.start + each.end) / 2 for each in self.losses]
        return places + [
            at for each in self.losses if self._breaks(each) for at in (each.start - reach, each.end + reach)
        ]

"""The steel that crosses a section, and the prestress that it has there."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.bent_bars import is_steep
from strutfield.checks.sections.shape import Array, Shape
from strutfield.member.condition import GONE, Condition, share_left
from strutfield.member.friction import anchored_stress
from strutfield.member.member import Member
from strutfield.member.steel import LineSteel, Prestress, SmearedSteel, Steel

PIECES = 200  # along a jacked tendon


@dataclass(frozen=True)
class Layer:
    """One line of steel where it crosses a section. In a `Section`, its height is from that section's soffit."""

    steel: LineSteel
    height: float
    angle: float  # radians, rising to the right
    area: float
    modulus: float
    strength: float  # fy or fpu
    stress: float = 0  # the effective prestress, once fully transferred
    lost: float = 0  # the long-term loss that has been taken from it
    share: float = 1  # of it that has been transferred
    flexural_bond: float = math.inf  # the stress that bond can add beyond the transfer length
    to_ends: tuple[float, float] = (0, 0)  # along the steel, to its left and right ends
    along_face: bool = False  # whether it follows a sloping face
    bare: bool = False  # whether it has lost the grout or the concrete around it
    rupture_strain: float = math.inf  # where corrosion has set one

    @property
    def force(self) -> float:
        return self.area * self.stress * self.share

    @property
    def thrust(self) -> float:
        return self.force * math.cos(self.angle)

    @property
    def developed(self) -> float:
        """The highest stress that its bond can anchor."""
        return self.stress * self.share + self.flexural_bond

    @property
    def prestressing(self) -> bool:
        return self.steel.prestress is not None

    @property
    def bonded(self) -> bool:
        return self.steel.bonded and not self.bare

    @property
    def bent_up(self) -> bool:
        """Whether it is a bar on its way through the web, and so no part of a chord."""
        return not (self.prestressing or self.along_face) and is_steep(math.degrees(self.angle))

    def compression(self, shape: Shape, height: float | Array) -> float | Array:
        """What its prestress causes in the girder's concrete."""
        resisting = shape.composite if self.steel.after_deck else shape.girder
        return resisting.stress(height, self.thrust, self.thrust * (self.height - resisting.centroid))


class Line:
    """A line of steel along the girder."""

    def __init__(self, steel: LineSteel) -> None:
        self.steel, self.points, prestress = steel, steel.line, steel.prestress
        self.steps = np.diff(self.points, axis=0)
        self.along = np.concatenate([[0], np.cumsum(np.hypot(*self.steps.T))])
        self.transfer = prestress.transfer_length if prestress else 0.0
        self.condition = Condition(steel)
        self._jacked = None
        if steel.kind == "tendon" and prestress and prestress.effective is None:
            lengths = np.full(PIECES, self.along[-1] / PIECES)
            self._jacked = anchored_stress(prestress, steel.modulus, self.points, lengths)

    def breaks(self) -> list[float]:
        """The x at which it starts, ends, kinks or has gained its prestress."""
        xs = self.points[[0, -1], 0] if self.steel.curved else self.points[:, 0]
        steel, along = self.steel, self.condition.changes()
        if steel.kind == "strand":
            start, end = np.add.outer(steel.debonded, [0, self.transfer])
            along += [*start, *(self.along[-1] - end)]
        elif steel.develops:
            start, end = steel.anchorage.length * (1 - np.array(steel.anchorage.held))
            along += [start, self.along[-1] - end]
        return [*xs, *np.interp(along, self.along, self.points[:, 0])]

    def crossings(self, x: float) -> Iterator[Layer]:
        steel, xs, total = self.steel, self.points[:, 0], float(self.along[-1])
        for piece in np.flatnonzero((xs[:-1] <= x) != (xs[1:] <= x)):
            run, rise = self.steps[piece].tolist()
            part, slope = (x - float(xs[piece])) / run, rise / run
            if steel.curved:  # the chords of a curve have its slope at their middles
                slope = float(np.interp(x, (xs[:-1] + xs[1:]) / 2, self.steps[:, 1] / self.steps[:, 0]))
            along = float(self.along[piece]) + part * math.hypot(run, rise)
            height = float(self.points[piece, 1]) + part * rise
            layer = Layer(steel, height, math.atan(slope), steel.area, steel.modulus, steel.nominal_strength)
            to_ends = (along, total - along) if run > 0 else (total - along, along)
            if steel.prestress:
                lost = float(steel.prestress.lost_at(x))
                stress = self._stress(steel.prestress, along / total, lost)
                layer = replace(layer, stress=stress, lost=lost, to_ends=to_ends)
            if steel.kind == "strand":
                bonded = float(min(self.condition.to_ends(np.array(along))))
                flexural_bond = steel.anchorage.gain * max(bonded - self.transfer, 0)
                layer = replace(layer, share=min(bonded / self.transfer, 1), flexural_bond=flexural_bond)
            parts = self._as_it_stands(layer, np.array(along)) if steel.defects or steel.develops else [layer]
            yield from (each for each in parts if each.share and each.area > GONE * steel.area)

    def _as_it_stands(self, layer: Layer, along: Array) -> list[Layer]:
        """Bars count in proportion to their development, as in AASHTO LRFD (2007), 5.8.3.4.2.

        Where a share of the width has spalled, that share of the prestressing steel lies bare.
        """
        steel, condition = self.steel, self.condition
        area, rupture = steel.area * float(condition.area(along)), float(condition.rupture_strain(along))
        anchored = float(condition.anchored(along, (steel.develops,) * 2))
        if not layer.prestressing:
            held = min(anchored / steel.fy, condition.embedded(float(along)) if condition.bond_losses else 1)
            return [replace(layer, area=area * held, rupture_strain=rupture)]
        gain = min(layer.flexural_bond, max(anchored - layer.stress * layer.share, 0))
        layer, bond = replace(layer, rupture_strain=rupture, flexural_bond=gain), float(condition.bond(along))
        return [replace(layer, area=area * bond), replace(layer, area=area * (1 - bond), bare=True)]

    def _stress(self, prestress: Prestress, part: float, lost: float) -> float:
        """Before elastic shortening."""
        if prestress.effective is not None:
            return prestress.effective
        jacked = prestress.initial if self._jacked is None else self._jacked[min(int(part * PIECES), PIECES - 1)]
        return max(float(jacked) - lost, 0)


def before_losses(steel: LineSteel | SmearedSteel) -> LineSteel | SmearedSteel:
    if not steel.prestress or not steel.prestress.jacked:
        return steel
    return replace(steel, prestress=replace(steel.prestress, effective=None, losses=0, losses_along=None))


def shortened(layers: Sequence[Layer], shape: Shape, modulus: float, weight_moment: float) -> list[Layer]:
    """Steel given by its jacking stress loses its elastic shortening, in concrete of this `modulus`.

    `layers` are in the order of stressing. A strand shortens under all prestress and the girder's weight; a tendon
    only under the tendons after it.
    """
    current, prestresses = list(layers), [layer.steel.prestress for layer in layers]
    embedded = [number for number, each in enumerate(layers) if not each.steel.is_external]
    jacked = [number for number in embedded if (each := prestresses[number]) and each.effective is None]
    # An effective stress is that before the strengthening, whose tendons shorten the old steel too.
    added = [each for each in layers if each.steel.is_added and each.prestressing]
    for number in (
        n for n in embedded if added and n not in jacked and prestresses[n] and not layers[n].steel.is_added
    ):
        layer = layers[number]
        lost = layer.modulus / shape.concrete.Ec * float(sum(each.compression(shape, layer.height) for each in added))
        current[number] = replace(layer, stress=max(layer.stress - lost, 0))
    for _ in range(6 if jacked else 0):
        # The long-term losses come later, so the concrete still feels them.
        acting = [replace(each, stress=each.stress + each.lost) for each in current]
        for number in jacked:
            layer = layers[number]
            strand = layer.steel.kind == "strand"
            stress = sum(each.compression(shape, layer.height) for each in acting[0 if strand else number + 1 :])
            stress += shape.girder.stress(layer.height, 0, weight_moment) if strand else 0
            current[number] = replace(layer, stress=max(layer.stress - layer.modulus / modulus * float(stress), 0))
    return current


class Stirrups(NamedTuple):
    """One family of vertical steel."""

    area: float  # per unit length of girder
    fy: float
    spacing: float | None  # None for smeared bars
    welded_wire: bool = False
    is_added: bool = False


def stirrups_at(member: Member, x: float, web: float) -> tuple[Stirrups, ...]:
    def left(steel: Steel) -> float:
        return float(share_left(steel.defects, x)) if steel.defects else 1.0

    zones = [each for each in member.stirrups if each.start <= x < each.end]
    families = [
        Stirrups(left(each) * each.area / each.spacing, each.fy, each.spacing, each.welded_wire, each.is_added)
        for each in zones
    ]
    families += [
        Stirrups(left(bar) * bar.ratio * web, bar.fy, None, False, bar.is_added) for bar in smeared(member, 90)
    ]
    return tuple(each for each in families if each.area)


def smeared(member: Member, angle: float) -> list[SmearedSteel]:
    """The smeared bars that lie at `angle`."""
    return [bar for bar in member.smeared_steel if abs((bar.angle - angle + 1) % 180 - 1) < 1e-6]


def yield_per_length(stirrups: Sequence[Stirrups], highest: float = math.inf) -> float:
    """Av fy / s, with fy at most `highest`."""
    return sum(each.area * min(each.fy, highest) for each in stirrups)

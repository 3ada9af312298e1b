"""An elastic beam of varying stiffness on any supports, by the force method. Shear does not deform it.

beam = LineBeam([LineSupport(0), LineSupport(20e3), LineSupport(45e3)], Slices.uniform(45e3))
beam.forces([Patch(0, 45e3, -900e3)], xs)  # shear, moment and axial force at each x
beam.influence(xs, positions)  # the same, and the reactions, for a unit load at each position
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from strutfield.checks.sections.forces import Patch
from strutfield.numerics.arrays import Array

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)  # exact where the moments are straight within a slice
AT_ONCE = 32  # patches, as each needs room for every slice
UPWARD, RIGHTWARD, COUPLE = (Patch._fields.index(name) for name in ("upward", "rightward", "couple"))


class Mechanism(ValueError):
    """The supports do not hold the beam."""


class LineSupport(NamedTuple):
    x: float
    fix: str = "y"  # the directions that it holds; if none holds x, the first does
    clamped: bool = False
    height: float = 0  # at which it holds x
    paired: bool = False  # whether it shares its vertical reaction equally with the support before it


class Slices(NamedTuple):
    """The beam as prismatic pieces. A stiffness may be infinite."""

    edges: Array  # rising, and one more than the pieces
    bending: Array  # E I
    axial: Array  # E A, which matters only if several supports hold x
    centroids: Array  # their heights

    @classmethod
    def uniform(cls, length: float, bending: float = 1, count: int = 600) -> "Slices":
        return cls(np.linspace(0, length, count + 1), np.full(count, bending), np.full(count, bending), np.zeros(count))

    @property
    def middles(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2


class Diagrams(NamedTuple):
    """With the signs of `Forces`, just left of each x."""

    shear: Array
    moment: Array
    axial: Array


class Influence(NamedTuple):
    """Of a downward unit load, with a column for each of its positions. One at a section is to the right of it."""

    shear: Array  # this and the next have a row for each section
    moment: Array
    reactions: Array  # upward, with a row for each support


def diagrams(patches: Array, xs: Array, centroids: Array | float) -> Diagrams:
    """What each of the `patches` causes alone: a row for each x, and a column for each patch."""
    (start, end, upward, rightward, height, couple), x = patches.T, xs[:, None]
    reached = np.clip(x, start, end)
    part = np.where(end > start, (reached - start) / np.where(end > start, end - start, 1), x > start)
    moment = upward * (x - (start + reached) / 2) + rightward * (height - np.reshape(centroids, (-1, 1))) + couple
    return Diagrams(part * upward, part * moment, part * rightward)


def as_rows(patches: Sequence[Patch]) -> Array:
    return np.array(patches, dtype=float).reshape(-1, len(Patch._fields))


def unit_loads(positions: Array) -> Array:
    rows = np.zeros((len(positions), len(Patch._fields)))
    rows[:, :2], rows[:, UPWARD] = positions[:, None], -1
    return rows


class LineBeam:
    """Every result lists the `supports` in the order in which they are given. None of them can lift off."""

    def __init__(self, supports: Sequence[LineSupport], slices: Slices) -> None:
        self.supports, self.slices, self._length = supports, slices, float(np.ptp(slices.edges))
        lengths = np.diff(slices.edges)
        self._xs = (slices.edges[:-1, None] + lengths[:, None] * GAUSS).ravel()
        self._centroids, self._lengths = slices.centroids.repeat(2), lengths.repeat(2) / 2
        self._flexibility = 1 / slices.bending.repeat(2), 1 / slices.axial.repeat(2)

        self._units = self._unit_reactions()
        self._unit_forces = self._of_reactions(self._xs, self._centroids)
        self._balance = np.array([self._unbalance(rows).sum(axis=1) for rows in self._units]).T
        _, sizes, directions = np.linalg.svd(self._balance)
        if len(sizes) < 3 or sizes[2] < 1e-9:
            raise Mechanism
        self._inverse = np.linalg.pinv(self._balance)
        self._redundants = directions[3:].T  # sets of reactions that are in equilibrium by themselves
        _, moments, axials = (each @ self._redundants for each in self._unit_forces)
        self._virtual = moments.T * self._lengths, axials.T * self._lengths
        self._gaps = self._work(moments, axials)

    @property
    def is_determinate(self) -> bool:
        return not self._redundants.size

    def _unit_reactions(self) -> Array:
        """For each unknown reaction, a patch at every support. A unit couple is the beam's length, for scale."""
        supports = self.supports
        nothing, units = as_rows([Patch(each.x, each.x, 0, 0, each.height) for each in supports]), []
        is_free = not any("x" in each.fix for each in supports)
        for number, support in enumerate(supports):
            shared = [number, number + 1] if number + 1 < len(supports) and supports[number + 1].paired else [number]
            for held, rows, column, size in (
                ("y" in support.fix and not support.paired, shared, UPWARD, 1),
                ("x" in support.fix or (is_free and not number), [number], RIGHTWARD, 1),
                (support.clamped, [number], COUPLE, self._length),
            ):
                if held:
                    units.append(nothing.copy())
                    units[-1][rows, column] = size
        if not units:
            raise Mechanism
        return np.array(units)

    def _of_reactions(self, xs: Array, centroids: Array) -> Diagrams:
        """A column for each unit reaction."""
        units, rows = np.nonzero(self._units[:, :, [UPWARD, RIGHTWARD, COUPLE]].any(axis=2))
        owners = np.eye(len(self._units))[units]
        return Diagrams(*(each @ owners for each in diagrams(self._units[units, rows], xs, centroids)))

    def _unbalance(self, patches: Array) -> Array:
        """The three sums of equilibrium, with a column for each patch."""
        return np.vstack(diagrams(patches, self.slices.edges[-1:] + 1, 0)) / [[1], [self._length], [1]]

    def _work(self, moments: Array, axials: Array) -> Array:
        """The gap that these forces open at each redundant."""
        (bent, shortened), (bending, axial) = self._virtual, self._flexibility
        return (bent * bending) @ moments + (shortened * axial) @ axials

    def _solve(self, patches: Array) -> Array:
        """The sizes of the unit reactions, with a column for each patch."""
        if self.is_determinate:
            return np.linalg.solve(self._balance, -self._unbalance(patches))
        if len(patches) > AT_ONCE:
            return np.hstack([self._solve(patches[n : n + AT_ONCE]) for n in range(0, len(patches), AT_ONCE)])
        sizes = self._inverse @ -self._unbalance(patches)
        loads, units = diagrams(patches, self._xs, self._centroids), self._unit_forces
        gaps = self._work(loads.moment + units.moment @ sizes, loads.axial + units.axial @ sizes)
        return sizes - self._redundants @ np.linalg.solve(self._gaps, gaps)

    def _as_patches(self, sizes: Array) -> list[Patch]:
        rows, forces = self._units[0].copy(), [UPWARD, RIGHTWARD, COUPLE]
        rows[:, forces] = np.tensordot(sizes, self._units, 1)[:, forces]
        return [Patch(*row) for row in rows.tolist()]

    def _centroids_at(self, xs: Array) -> Array:
        return np.interp(xs, self.slices.middles, self.slices.centroids)

    def reactions(self, loads: Sequence[Patch]) -> list[Patch]:
        """One for each support."""
        return self._as_patches(self._solve(as_rows(loads)).sum(axis=1))

    def secondary_reactions(self, moments: Array, axials: Array) -> list[Patch]:
        """Those that restrain the strains of a prestress, which has these primary forces in each slice."""
        gaps = self._work(moments.repeat(2), axials.repeat(2))
        return self._as_patches(-self._redundants @ np.linalg.solve(self._gaps, gaps))

    def forces(self, loads: Sequence[Patch], xs: ArrayLike) -> Diagrams:
        xs = np.atleast_1d(np.asarray(xs, dtype=float))
        return Diagrams(
            *np.sum(diagrams(as_rows([*loads, *self.reactions(loads)]), xs, self._centroids_at(xs)), axis=2)
        )

    def unit_solutions(self, positions: Array) -> Array:
        """What `influence` needs of those positions, for a caller that asks for one section at a time."""
        return self._solve(unit_loads(positions))

    def influence(self, xs: ArrayLike, positions: ArrayLike, solved: Array | None = None) -> Influence:
        xs, positions = (np.atleast_1d(np.asarray(each, dtype=float)) for each in (xs, positions))
        sizes, centroids = self.unit_solutions(positions) if solved is None else solved, self._centroids_at(xs)
        direct, units = diagrams(unit_loads(positions), xs, centroids), self._of_reactions(xs, centroids)
        upward = self._units[:, :, UPWARD].T @ sizes
        return Influence(direct.shear + units.shear @ sizes, direct.moment + units.moment @ sizes, upward)

"""The steps at which a laboratory would have noted something."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.structure import Structure
from strutfield.materials.steel import bar_yield_strain
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot
from strutfield.solver.averaging import Averager
from strutfield.solver.construction import PRESTRESS
from strutfield.solver.stepper import Step

VISIBLE = 2e-4  # of crack strain, averaged over the web: 0.05 mm, the finest crack that a gauge reads, every 250 mm
# How far a crack counts as diagonal, by its degrees to the axis. Flatter ones split an end, and steeper ones bend.
INCLINED = (5, 15, 30, 45, 65), (0, 1, 1, 0.2, 0)


def crack_angles(state: Snapshot, axes: Axes) -> Array:
    """From 0 degrees along the member's axis to 90 across it."""
    return np.abs(np.degrees(state.principal_strain()[2] - axes.angle) % 180 - 90)


def runs_along(structure: Structure, axes: Axes) -> Array:
    """Whether each link is nearer to the member's axis than to its cross-section. Bars at 45 degrees are web steel."""
    twice = 2 * axes.angle[structure.link_cell]
    return structure.links["cos"] * np.cos(twice) + structure.links["sin"] * np.sin(twice) > 0.01


def web_heights(axes: Axes) -> tuple[Array, Array]:
    """The foot and the top of the web at each cell. A region is all web."""
    return axes.web or (np.zeros_like(axes.depth), axes.depth)


class DiagonalCracks:
    """How far the inclined cracks of the web have opened, as a smooth measure that does not depend on the mesh."""

    def __init__(self, structure: Structure, axes: Axes) -> None:
        self.structure, self.axes, (foot, top) = structure, axes, web_heights(axes)
        self.in_web = (foot < axes.height) & (axes.height < top)

    @functools.cached_property
    def average(self) -> Averager:
        return Averager(self.structure.mesh.cells, self.structure.points, self.structure.averaging_length)

    def visibility(self, unloaded: Snapshot, state: Snapshot) -> float:
        """From 1 on, the loads have opened them visibly."""
        opened = np.maximum(state.cells["crack1"] - unloaded.cells["crack1"], 0) * self.in_web
        if not opened.any():
            return 0.0
        inclined = opened * np.interp(crack_angles(state, self.axes), *INCLINED)
        cell = self.structure.points.cell
        self.average(means := np.array([inclined[cell], self.in_web[cell]], float))
        strain, share_of_web = means[:, self.in_web[cell]]
        return float(np.max(strain / share_of_web)) / VISIBLE


def find_events(
    structure: Structure, axes: Axes, steps: Sequence[Step], states: Sequence[Snapshot]
) -> dict[str, int | None]:
    """For each event, the step with the highest load up to the one that first shows it."""
    start = next((number for number, step in enumerate(steps) if step.stage == PRESTRESS), len(steps))

    def first(shows: Callable[[Snapshot], object]) -> int | None:
        number = next((n for n in range(start + 1, len(steps)) if shows(states[n])), None)
        return None if number is None else max(range(number, start - 1, -1), key=lambda n: steps[n].load)

    def newly_cracked(state: Snapshot) -> Array:
        return (state.cells["cracked"] > 0) & (states[start].cells["cracked"] == 0)

    is_stirrup = (structure.links["distributed"] == 1) & ~runs_along(structure, axes)
    yield_strain = np.where(is_stirrup, bar_yield_strain(structure.steel), np.inf)
    events: dict[str, int | None] = {"flexural_cracking": None, "cracking": None}
    events["stirrup_yield"] = first(lambda state: np.any(state.link_strain > yield_strain))
    if not structure.law.cracks:  # it is cracked from the start
        return events
    if structure.web is None:
        return events | {"cracking": first(lambda state: newly_cracked(state).any())}
    diagonal = DiagonalCracks(structure, axes)
    lowest, highest = axes.corner_heights.min(axis=1), axes.corner_heights.max(axis=1)
    at_face = np.minimum(lowest, axes.depth - highest) < (highest - lowest) / 10

    def cracks_at_face(state: Snapshot) -> bool:
        return bool((new := newly_cracked(state) & at_face).any() and np.any(crack_angles(state, axes)[new] > 80))

    return events | {
        "flexural_cracking": first(cracks_at_face),
        "cracking": first(lambda state: diagonal.visibility(states[start], state) >= 1),
    }

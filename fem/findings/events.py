"""When and where a laboratory would have noted something."""

import functools
from collections.abc import Sequence

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.structure import Structure
from strutfield.findings.prestress_ends import SPLITTING_ZONE, nearest_ends
from strutfield.findings.steel import Onset, is_frp, link_place, yield_strains
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot
from strutfield.solver.averaging import Averager

VISIBLE = 2e-4  # of crack strain, averaged over the web: 0.05 mm, the finest crack that a gauge reads, every 250 mm
# How far a crack counts as diagonal, by its degrees to the axis. Flatter ones split an end, and steeper ones bend.
INCLINED = (5, 15, 30, 45, 65), (0, 1, 1, 0.2, 0)
BURSTING = 0.25  # of its yield strain: with more from the prestress, a stirrup near an anchor belongs to the anchorage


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
        self.in_web, self.steepening = (foot < axes.height) & (axes.height < top), np.zeros(len(axes.height))
        if direct := structure.direct:  # a diagonal crack is as steep as the strut that it follows
            self.steepening = (direct.share * np.maximum(direct.angle - INCLINED[0][2], 0))[structure.first_point[:-1]]

    @functools.cached_property
    def average(self) -> Averager:
        return Averager(self.structure.mesh.cells, self.structure.points, self.structure.averaging_length)

    @functools.cached_property
    def share_of_web(self) -> Array:
        """Around each point of the web, so that the flanges do not dilute its average."""
        return self._averaged(self.in_web)

    def _averaged(self, values: Array) -> Array:
        cell = self.structure.points.cell
        self.average(means := np.array([values[cell]], float))
        return means[0, self.in_web[cell]]

    def _inclined(self, unloaded: Snapshot, state: Snapshot) -> Array:
        opened = np.maximum(state.cells["crack1"] - unloaded.cells["crack1"], 0) * self.in_web
        if not opened.any():
            return opened
        return opened * np.interp(crack_angles(state, self.axes) - self.steepening, *INCLINED)

    def visibility(self, unloaded: Snapshot, state: Snapshot) -> float:
        """From 1 on, the loads have opened them visibly."""
        inclined = self._inclined(unloaded, state)
        return float(np.max(self._averaged(inclined) / self.share_of_web)) / VISIBLE if inclined.any() else 0.0

    def widest(self, unloaded: Snapshot, state: Snapshot) -> Array:
        points = self.structure.points
        strain = self._averaged(self._inclined(unloaded, state)) / self.share_of_web
        return points.position[self.in_web[points.cell]][strain.argmax()]


def stirrup_events(structure: Structure, axes: Axes, states: Sequence[Snapshot], finished: int) -> dict[str, Onset]:
    """Stirrups that hold an anchorage zone together say nothing of the shear, so they have an event of their own.

    They lie just behind an anchor; or near the end of the steel, strained by the prestress or by a crack along it.
    """
    is_stirrup = (structure.links["distributed"] == 1) & ~runs_along(structure, axes) & ~is_frp(structure)
    strain_at_yield, found = np.where(is_stirrup, yield_strains(structure), np.inf), dict[str, Onset]()
    ends = nearest_ends(structure, axes)
    local, near = ends.behind_anchor[structure.link_cell], ends.depths[structure.link_cell] < SPLITTING_ZONE
    prestrained = states[min(finished, len(states) - 1)].link_strain > BURSTING * strain_at_yield
    for number, state in enumerate(states):
        if (shares := state.link_strain / strain_at_yield).max(initial=0) <= 1:
            continue
        is_split = crack_angles(state, axes)[structure.link_cell] < INCLINED[0][1]
        bursting = local | (near & (prestrained | is_split))
        for name, own in (("anchorage_yield", shares * bursting), ("stirrup_yield", shares * ~bursting)):
            if name not in found and own.max() > 1:
                found[name] = Onset(number, link_place(structure, int(own.argmax())))
        if "stirrup_yield" in found:
            break
    return found


def cracking_events(diagonal: DiagonalCracks, states: Sequence[Snapshot], finished: int) -> dict[str, Onset]:
    """The cracks that the loads add to those of the `finished` member."""
    structure, axes, found = diagonal.structure, diagonal.axes, {}
    lowest, highest = axes.corner_heights.min(axis=1), axes.corner_heights.max(axis=1)
    at_face = np.minimum(lowest, axes.depth - highest) < (highest - lowest) / 10
    for number in range(finished + 1, len(states)):
        unloaded, state = states[finished], states[number]
        new = (state.cells["cracked"] > 0) & (unloaded.cells["cracked"] == 0)
        if structure.web is None:
            if new.any():
                return {"cracking": Onset(number, structure.mesh.centres[new.argmax()])}
            continue
        if "flexural_cracking" not in found and (square := new & at_face & (crack_angles(state, axes) > 80)).any():
            cell = np.where(square, state.cells["crack1"], -1).argmax()
            found["flexural_cracking"] = Onset(number, structure.mesh.centres[cell])
        if "cracking" not in found and diagonal.visibility(unloaded, state) >= 1:
            found["cracking"] = Onset(number, diagonal.widest(unloaded, state))
        if len(found) == 2:
            break
    return found

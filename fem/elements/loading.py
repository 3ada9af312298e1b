"""Loads, weights and supports, as nodal forces for the solver and as patches for statics."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.patches import COLUMNS, FORCE
from strutfield.elements.shapes import Points
from strutfield.meshes.mesh import Edge, Mesh
from strutfield.numerics.arrays import Array


class Action(NamedTuple):
    nodal: Array
    patches: Array  # with the columns that `patches` names

    def times(self, factor: float) -> "Action":
        patches = self.patches.copy()
        patches[:, FORCE] *= factor
        return Action(factor * self.nodal, patches)


class Leg(NamedTuple):
    """Loads that are scaled together."""

    action: Action
    load: float  # the sum that is reported, per unit factor
    axial: float = 0


class DirectStruts(NamedTuple):
    """Those from loads to supports nearby, at each of some places."""

    share: Array  # of the shear
    angle: Array  # degrees to the member's axis


class Hold(NamedTuple):
    """How one support holds the member."""

    name: str
    edge: Edge | None  # a girder's clamp has none
    centre: Array
    restraints: dict[int, int]  # by axis, its places among the restraints
    fixed: list[int]  # its places among the fixed unknowns


@dataclass(frozen=True)
class Loading:
    weight: Action
    deck_weight: Action
    constant: Action
    legs: Sequence[Leg]  # the last is scaled up to failure
    measure: Array  # gives the displacement that is reported
    restraints: Sequence[Action]  # each holds at zero the displacement that does work with it
    fixed: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))
    pull: tuple[Leg, float] | None = None  # applied first, up to a displacement that is then held
    supports: Sequence[Hold] = ()
    can_lift: dict[int, str] = field(default_factory=dict)  # the restraints that only push, with their supports' names
    warnings: Sequence[str] = ()
    pairs: Sequence[tuple[int, int]] = ()  # restraints that act as one once the deck is cast

    @property
    def actions(self) -> list[Action]:
        """In the order of a step's factors."""
        return [self.weight, self.deck_weight, self.constant, *(leg.action for leg in self.legs), *self.restraints]


def nodal_only(nodal: Array) -> Action:
    return Action(nodal, np.zeros((0, COLUMNS)))


def combined(mesh: Mesh, actions: Iterable[Action]) -> Action:
    nodal, patches = zip(nodal_only(np.zeros(mesh.nodes.size)), *actions, strict=True)
    return Action(np.sum(nodal, axis=0), np.vstack(patches))


def on_edge(mesh: Mesh, edge: Edge, force: Array | tuple[float, float]) -> Action:
    """`force` as a uniform pressure."""
    ends, lengths = mesh.ends(edge), mesh.lengths(edge)
    patches = [np.sort(ends[:, :, 0], axis=1), ends[:, :, 1].mean(axis=1), np.outer(lengths / lengths.sum(), force)]
    return Action(np.outer(mesh.weights(edge), force).ravel(), np.column_stack(patches))


def weight_of(mesh: Mesh, points: Points, weights: Array) -> Action:
    nodal = np.bincount(mesh.cells[points.cell].ravel(), (points.shape * weights[:, None]).ravel())
    patches = np.column_stack([points.low[:, 0], points.high[:, 0], points.position[:, 1], 0 * weights, -weights])
    return Action(np.outer(nodal, (0, -1)).ravel(), patches)

"""The concrete of a girder or a region, meshed, before steel and loads are added."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.shapes import shape_at
from strutfield.member.actions import Contact
from strutfield.member.condition import share_left
from strutfield.member.member import Member
from strutfield.member.steel import UNGROUTED_K
from strutfield.meshes import lines
from strutfield.meshes.cutting import locate
from strutfield.meshes.faces import Faces
from strutfield.meshes.mesh import Edge, Mesh
from strutfield.model.errors import ModelError
from strutfield.numerics.arrays import Array

AVERAGING_OVER_DEPTH = 1 / 6


@dataclass(frozen=True)
class Body:
    mesh: Mesh
    width: Callable[[Array, NDArray[np.int64]], Array]  # at positions in cells, before ducts
    mix: NDArray[np.int64]  # of each cell: its place among the member's concretes
    zones: dict[str, NDArray[np.bool_]]
    web: tuple[float, float]  # its foot and its top
    web_width: float
    edge: Callable[[Contact], Edge]  # where a support or a load bears

    @cached_property
    def faces(self) -> Faces:
        return Faces.of_mesh(self.mesh)

    @property
    def averaging_length(self) -> float:
        return AVERAGING_OVER_DEPTH * self.faces.depth


def lost_to_ducts(member: Member, web_width: float) -> Callable[[Array], Array]:
    """The width that the ducts take at any positions. Ducts that overlap in elevation add up."""

    def lost(positions: Array) -> Array:
        web: Any = member.girder.loft.web(positions[:, 0])[:, 2] if member.girder else web_width
        total = np.zeros(len(positions))
        for steel in member.line_steel:
            if duct := steel.duct:
                empty = share_left((each for each in steel.defects if each.kind == "void"), positions[:, 0]) < 1
                width = np.maximum(duct.lost_width(web), empty * UNGROUTED_K * duct.diameter)
                total += width * (lines.distance_to(steel.line, positions, duct.diameter / 2) < duct.diameter / 2)
        return total

    return lost


def weights_at(mesh: Mesh, cells: NDArray[np.int64], positions: Array, shares: Array) -> Array:
    """Nodal weights that give the mean of a field at `positions`, by `shares`."""
    weights = shape_at(mesh.corners[cells], positions) * shares[:, None] / shares.sum()
    return np.bincount(mesh.cells[cells].ravel(), weights.ravel(), len(mesh.nodes)).astype(float)


def point_weights(mesh: Mesh, point: Array, name: str) -> Array:
    cell = locate(mesh, point)
    if cell is None:
        raise ModelError(f"{name} = {point.tolist()} mm: outside the concrete; move it inside")
    return weights_at(mesh, np.array([cell]), point[None], np.ones(1))

"""Finding that a structure is its own mirror image, so that half of it need be computed."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from strutfield.elements.kernels import Indices
from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure


@dataclass(frozen=True)
class Mirror:
    left_cells: Indices
    dof: Indices  # each unknown's image, and the sign that it has there
    sign: Array
    points: tuple[Indices, Indices]  # those on the right, and their images
    links: tuple[Indices, Indices]
    sideways: int  # the one restraint along x, which carries nothing


def images(mirrored: list[Array], same: list[Array]) -> Indices | None:
    """For each row, one that is equal in the columns `same` and opposite in the columns `mirrored`."""
    rows = np.nan_to_num(np.column_stack([*mirrored, *same]), nan=-1, posinf=-1)
    rows = rows / np.maximum(np.abs(rows).max(axis=0, initial=0), 1e-3)
    distance, image = KDTree(rows).query(rows * ([-1] * len(mirrored) + [1] * len(same)), distance_upper_bound=1e-4)
    return image if np.isfinite(distance).all() else None


def columns(records: np.ndarray) -> list[Array]:
    return [records[name].astype(float) for name in records.dtype.names or ()]


def find_mirror(structure: Structure) -> Mirror | None:
    mesh, points, links, loading = structure.mesh, structure.points, structure.links, structure.loading
    if structure.web is None or structure.young is None or len(structure.bonds) or len(loading.fixed):
        return None
    centre = (mesh.nodes[:, 0].min() + mesh.nodes[:, 0].max()) / 2
    sides = mesh.corners[..., 0] - centre
    left = sides.max(axis=1) < 1e-3
    if (
        np.any(~left & (sides.min(axis=1) < -1e-3))
        or (node := images([mesh.nodes[:, 0] - centre], [mesh.nodes[:, 1]])) is None
    ):
        return None

    dof, sign = (2 * node[:, None] + np.arange(2)).ravel(), np.tile([-1.0, 1.0], len(node))
    sideways = [number for number, each in enumerate(loading.restraints) if each.nodal[::2].any()]
    upright = [each.nodal for each in loading.restraints if not each.nodal[::2].any()]
    loads = [each.nodal for each in loading.actions[: -len(loading.restraints)]]
    loads.append(structure.anchor_forces(structure.prestress["first"]))

    def mirrored(first: Array, second: Array) -> bool:
        return bool(np.abs(sign * first[dof] - second).max() <= 1e-6 * np.abs(first).max())

    if len(sideways) > 1 or not all(mirrored(load, load) for load in loads):
        return None
    if not all(any(mirrored(first, second) for second in upright) for first in upright):
        return None

    x, y = points.position.T
    point = images([x - centre], [y, structure.thickness, *columns(structure.concrete), *columns(structure.young)])
    places = points.position[links["host"]]
    for family, members in structure.members():
        if family.ends is not None:
            places[members] = family.ends.mean(axis=1)
    same = [places[:, 1], links["volume"], links["cos"], *columns(structure.steel), *columns(structure.prestress)]
    # Equal tendons differ by their order of stressing.
    same.append(links["family"] * structure.links_of(lambda family: family.anchors is not None))
    link = images([places[:, 0] - centre, links["sin"]], same)
    if point is None or link is None or np.any(left[structure.link_cell] == left[structure.link_cell[link]]):
        return None
    right_points, right_links = np.flatnonzero(~left[points.cell]), np.flatnonzero(~left[structure.link_cell])
    pairs = (right_points, point[right_points]), (right_links, link[right_links])
    return Mirror(np.flatnonzero(left), dof, sign, *pairs, sideways[0])

"""Reinforcement as links: pieces of steel strained by the elements that hold them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.spatial import KDTree

from strutfield.elements.shapes import Array, Points, shape_at
from strutfield.materials import steel as law
from strutfield.meshes.cutting import Segments
from strutfield.meshes.mesh import Mesh
from strutfield.model import defaults
from strutfield.model.tables import MildSteel, Steel, Stirrup, Strand

LINK = np.dtype(
    [
        ("row", "f8", 8),  # strain along the link from its cell's displacements
        ("volume", "f8"),
        ("cos", "f8"),  # of twice its angle to x
        ("sin", "f8"),
        ("prestress", "f8"),
        ("distributed", "f8"),  # 1 for steel that is part of the membrane, 0 for a tie that loads it
        ("host", "i8"),  # the nearest integration point of its cell
        ("family", "i8"),  # its row in the table of steels
    ]
)

BOND_DIAMETERS = 7.5  # steel controls cracks this far from it (CEB-FIP Model Code 1978)
STRAND_YIELD = 0.9  # of fpu


@dataclass(frozen=True)
class Family:
    """The links made from one table of the model."""

    name: str
    steel: np.ndarray  # one STEEL record
    links: np.ndarray  # LINK records
    ratios: sparse.csr_matrix  # (points, links): the steel ratio that each link gives each point
    section: Array  # each link's area; if smeared, its area per unit width
    ends: Array | None = None  # (links, 2, 2), unless smeared


def steel_record(table: Steel | MildSteel) -> np.ndarray:
    if isinstance(table, Strand):
        values = (law.STRAND, table.Ep, STRAND_YIELD * table.fpu, table.fpu)
    else:
        assert isinstance(table, MildSteel)
        values = (law.BAR, table.Es, table.fy, defaults.ultimate_stress(table))
    return np.array((*values, 0, law.RUPTURE_STRAIN[values[0]]), dtype=law.STEEL)


def smeared_family(
    name: str, table: Steel | MildSteel, points: Points, thickness: Array, ratio: Array, angle: float
) -> Family:
    """A link at `angle` degrees through each point whose `ratio` is not zero."""
    host = np.flatnonzero(ratio > 0)
    cos, sin = np.cos(np.radians(2 * angle)), np.sin(np.radians(2 * angle))
    links = np.zeros(len(host), dtype=LINK)
    links["row"] = np.array([1 + cos, 1 - cos, sin]) / 2 @ points.operator[host]
    links["volume"] = (ratio * thickness * points.area)[host]
    links["cos"], links["sin"], links["host"] = cos, sin, host
    links["distributed"] = 1
    links["prestress"] = table.stress if isinstance(table, Strand) else 0
    ratios = sparse.csr_matrix((ratio[host], (host, np.arange(len(host)))), shape=(len(ratio), len(host)))
    return Family(name, steel_record(table), links, ratios, (ratio * thickness)[host])


def embedded_family(
    name: str,
    table: Steel | MildSteel,
    mesh: Mesh,
    points: Points,
    thickness: Array,
    segments: Segments,
    area: float,
    reach: float,
) -> Family:
    """A link for each segment, bonded to the concrete within `reach` of it."""
    cells, starts, ends = segments
    length = np.linalg.norm(ends - starts, axis=1)
    direction, middles = (ends - starts) / length[:, None], (starts + ends) / 2
    # Strain from the movement of the two ends: a constant force then loads only anchors and bends.
    corners = mesh.corners[cells]
    stretch = (shape_at(corners, ends) - shape_at(corners, starts)) / length[:, None]
    links = np.zeros(len(cells), dtype=LINK)
    links["row"] = (stretch[:, :, None] * direction[:, None, :]).reshape(-1, 8)
    links["volume"] = area * length
    links["cos"] = direction[:, 0] ** 2 - direction[:, 1] ** 2
    links["sin"] = 2 * direction[:, 0] * direction[:, 1]
    links["host"] = nearest_point(points, cells, middles)
    links["distributed"] = isinstance(table, Stirrup)
    radius = np.maximum(reach, np.linalg.norm(np.ptp(corners, axis=1), axis=1))
    ratios = spread(links["volume"], middles, radius, points.position, points.area * thickness)
    section = np.full(len(cells), area)
    return Family(name, steel_record(table), links, ratios, section, np.stack([starts, ends], axis=1))


def nearest_point(points: Points, cells: NDArray[np.int64], positions: Array) -> NDArray[np.int64]:
    first, last = np.searchsorted(points.cell, cells), np.searchsorted(points.cell, cells, "right") - 1
    candidates = np.minimum(first[:, None] + np.arange(4), last[:, None])
    distance = np.linalg.norm(points.position[candidates] - positions[:, None], axis=2)
    return candidates[np.arange(len(cells)), distance.round(6).argmin(axis=1)]


def spread(
    steel: Array, centres: Array, radius: Array, positions: Array, concrete: Array
) -> sparse.csr_matrix:
    """Share each volume of `steel` among the volumes of `concrete` within its radius, as ratios."""
    near = KDTree(positions).query_ball_point(centres, radius)
    link, point = np.repeat(np.arange(len(near)), [len(each) for each in near]), np.concatenate(near)
    weight = 1 - np.sum((positions[point] - centres[link]) ** 2, axis=1) / radius[link] ** 2
    ratio = weight * (steel / np.bincount(link, weight * concrete[point]))[link]
    return sparse.csr_matrix((ratio, (point, link)), shape=(len(positions), len(steel)))


def parallel_ratio(links: np.ndarray, ratios: sparse.csr_matrix, volume: Array) -> Array:
    """For each link, the ratio of steel in its direction, averaged over the concrete it is bonded to."""
    parts = np.stack([np.ones(len(links)), links["cos"], links["sin"]], axis=1)
    around = ratios.T @ (volume[:, None] * (ratios @ parts)) / links["volume"][:, None]
    return 0.5 * np.sum(around * parts, axis=1)

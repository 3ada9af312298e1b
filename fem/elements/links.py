"""Reinforcement as links: pieces of steel strained by the elements that hold them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.kernels import CELL_DOFS
from strutfield.elements.shapes import Points, shape_at
from strutfield.elements.spreading import NO_RATIOS, Ratios, spread
from strutfield.materials import steel as law
from strutfield.materials.law import Law
from strutfield.member.frp import Plate
from strutfield.member.steel import LineSteel, Steel, StirrupZone
from strutfield.meshes.cutting import Segments
from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array

LINK = np.dtype(
    [
        *((name, "f8") for name in ("volume", "length", "diameter")),  # a smeared link has no length
        *((name, "f8") for name in ("cos", "sin")),  # of twice its angle to x
        ("host", "i4"),  # the nearest integration point of its cell
        ("slip", "i4"),  # the unknown that is the slip of its start, with that of its end next; or -1
        ("family", "i4"),
        ("distributed", "i4"),  # 1 for steel that is part of the membrane, 0 for a tie that loads it
    ]
)

# A link's stress when it is first stressed, and on the day of the test or else what it loses until then.
PRESTRESS = np.dtype([("first", "f8"), ("effective", "f8"), ("losses", "f8")])

# A node between two slipping links. Its share of the strength falls when the steel yields.
BOND = np.dtype(
    [
        *((name, "i8") for name in ("dof", "link", "cell", "end")),  # the last is 1 where a row of links ends
        *((name, "f8") for name in ("stiffness", "strength", "share", "least_share", "preload", "plastic")),
        *((name, "f8") for name in ("grip", "friction")),  # of the link ahead, for each MPa on it; of the node, in all
        *((name, "f8") for name in ("softening_slip", "last_slip")),  # between which it falls to nothing, if it does
        *((name, "f8") for name in ("slip", "force", "slope")),
    ]
)

# What damage does to the law of a link: the strain at which it breaks, if that is lower, and whether it has no bond.
WEAKENING = np.dtype([("rupture_strain", "f8"), ("bare", "i4")])
LOST = "lost_"


@dataclass
class Family:
    """The links made from one piece of the member's steel, in order along their line."""

    steel: Steel
    links: np.ndarray  # LINK records
    rows: Array  # (links, CELL_DOFS): the strain along each link from its cell's displacements
    ratios: Ratios
    ends: Array | None = None  # (links, 2, 2), unless smeared
    prestress: np.ndarray | None = None  # PRESTRESS records
    anchors: Array | None = None  # (2, nodal unknowns): what the plates add, per unit stress at each end
    bonds: np.ndarray | None = None  # BOND records, if it can slip
    loose: tuple[bool, bool] = (False, False)  # the ends that can pull out, though it has no bond law
    weakening: np.ndarray | None = None  # WEAKENING records, if it is damaged
    is_lost: bool = False  # whether it is the part that damage takes in service

    @property
    def name(self) -> str:
        return LOST * self.is_lost + self.steel.name


def steel_record(steel: Steel, concrete_law: Law) -> np.ndarray:
    kind, values = law.STRAND if steel.prestress else law.BAR, (steel.modulus, steel.fy, steel.fu)
    bare = not concrete_law.embedded_steel or not steel.bonded
    rupture = law.RUPTURE_STRAIN[kind] if concrete_law.steel_ruptures else np.inf
    if steel.breaking_strain:
        bare, rupture = True, steel.breaking_strain
    return np.array((kind, bare, *values, 0, rupture, 0), dtype=law.STEEL)


def no_links(steel: Steel) -> Family:
    return Family(steel, np.zeros(0, LINK), np.zeros((0, CELL_DOFS)), NO_RATIOS, np.zeros((0, 2, 2)))


def smeared_family(steel: Steel, points: Points, thickness: Array, ratio: Array, angle: float | Array) -> Family:
    """A link at `angle` degrees through each point whose `ratio` is not zero."""
    host = np.flatnonzero(ratio > 0)
    twice = np.radians(2 * np.broadcast_to(angle, ratio.shape)[host])
    cos, sin = np.cos(twice), np.sin(twice)
    links = np.zeros(len(host), dtype=LINK)
    rows = np.einsum("ip,pij->pj", np.array([1 + cos, 1 - cos, sin]) / 2, points.operators[points.kind[host]])
    links["volume"] = (ratio * thickness * points.area)[host]
    links["cos"], links["sin"], links["host"], links["slip"], links["distributed"] = cos, sin, host, -1, 1
    ratios = Ratios(host, np.arange(len(host)), ratio[host])
    return Family(steel, links, rows, ratios)


def embedded_family(
    steel: LineSteel | StirrupZone | Plate,
    mesh: Mesh,
    points: Points,
    thickness: Array,
    segments: Segments,
    reach: Array | float,
    left: Array | float = 1,
    bonded: Array | bool = True,
) -> Family:
    """A link for each segment, with the share of its area `left`. If `bonded`, it controls the cracks in `reach`."""
    (cells, starts, ends), length = segments, segments.lengths
    direction, middles = (ends - starts) / length[:, None], (starts + ends) / 2
    # Strain from the movement of the two ends: a constant force then loads only anchors and bends.
    corners = mesh.corners[cells]
    stretch = (shape_at(corners, ends) - shape_at(corners, starts)) / length[:, None]
    links = np.zeros(len(cells), dtype=LINK)
    rows = (stretch[:, :, None] * direction[:, None, :]).reshape(-1, CELL_DOFS)
    links["length"] = length
    links["volume"] = length * steel.area * left
    links["cos"] = direction[:, 0] ** 2 - direction[:, 1] ** 2
    links["sin"] = 2 * direction[:, 0] * direction[:, 1]
    links["host"], links["slip"] = nearest_point(points, cells, middles), -1
    links["distributed"] = isinstance(steel, StirrupZone)
    ratios = NO_RATIOS
    if len(chosen := np.flatnonzero(np.broadcast_to(bonded, len(links)))):
        widest = np.linalg.norm(corners[:, :, None] - corners[:, None], axis=3).max(axis=(1, 2))
        radius = np.maximum(reach, widest)
        ratios = spread(
            links["volume"][chosen], middles[chosen], radius[chosen], points.position, points.area * thickness
        )
        ratios = ratios._replace(link=chosen[ratios.link])
    return Family(steel, links, rows, ratios, np.stack([starts, ends], axis=1))


def nearest_point(points: Points, cells: NDArray[np.int64], positions: Array) -> NDArray[np.int64]:
    first, last = np.searchsorted(points.cell, cells), np.searchsorted(points.cell, cells, "right") - 1
    candidates = np.minimum(first[:, None] + np.arange(4), last[:, None])
    distance = np.linalg.norm(points.position[candidates] - positions[:, None], axis=2)
    return candidates[np.arange(len(cells)), distance.round(6).argmin(axis=1)]

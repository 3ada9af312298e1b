"""The part of a structure that is computed: its left half, if it is its own mirror image."""

from dataclasses import dataclass

import numpy as np

from strutfield.elements.structure import Structure
from strutfield.numerics.arrays import WIDTH, Array, Indices

CLOSE = 1e-4  # of the largest value of its kind


@dataclass(frozen=True)
class Part:
    """Its cells, points and links come first. Its vectors have the first unknowns, padded to fill their lanes.

    Each item of the structure has a source in the part: itself, or its image.
    """

    cells: int
    points: int
    links: int
    point_source: Indices
    link_source: Indices
    source: Indices  # of each unknown, and the sign that it has there
    sign: Array
    share: Array  # of a load on each unknown: a half on the line of symmetry, and nothing beyond
    held: Indices  # the unknowns that cannot move
    sideways: int | None = None  # the one restraint along x, which carries nothing in a mirrored structure

    @property
    def mirrored(self) -> bool:
        return self.sideways is not None

    def bonds_of(self, structure: Structure) -> np.ndarray:
        """A copy of those that it computes."""
        return structure.bonds[structure.bonds["link"] < self.links]

    def loads(self, forces: Array) -> Array:
        """The part's share of symmetric forces."""
        padded = np.zeros((*forces.shape[:-1], len(self.share)))
        padded[..., : forces.shape[-1]] = forces[..., : len(self.share)]
        return padded * self.share

    def weights(self, whole: Array) -> Array:
        """The weights on the part's displacements that do what `whole` does on all of them."""
        return np.bincount(self.source[: len(whole)], self.sign[: len(whole)] * whole, len(self.share)).astype(float)

    def whole_moves(self, u: Array) -> Array:
        return u[self.source] * self.sign


def padded_to_lanes(share: Array) -> Array:
    return np.concatenate([share, np.zeros(-len(share) % WIDTH)])


def whole(structure: Structure) -> Part:
    points, links, ones = len(structure.volume), len(structure.links), np.ones(structure.unknowns)
    sources = np.arange(points), np.arange(links), np.arange(len(ones))
    return Part(len(structure.dofs), points, links, *sources, ones, padded_to_lanes(ones), structure.loading.fixed)


def images(mirrored: list[Array], same: list[Array]) -> Indices | None:
    """For each row of the second half, one of the first that is opposite in `mirrored` and equal in `same`."""
    rows = np.nan_to_num(np.array([*mirrored, *same], dtype=float), copy=False, nan=-1, posinf=-1)
    rows /= np.maximum(np.abs(rows).max(axis=1, initial=0, keepdims=True), 1e-3)
    left, right = np.array_split(rows, 2, axis=1)
    right[: len(mirrored)] *= -1
    # Sorting along an oblique line pairs the rows, unless rounding swaps two that are close on it.
    oblique = np.exp(-np.arange(len(rows)) / np.pi)
    if left.shape == right.shape:
        image = np.zeros(right.shape[1], np.int64)
        image[np.argsort(oblique @ right)] = np.argsort(oblique @ left)
        unpaired = np.flatnonzero(np.abs(left[:, image] - right).max(axis=0) > CLOSE)
        if not len(unpaired):
            return image
        from scipy.spatial import KDTree

        distance, nearest = KDTree(left[:, image[unpaired]].T).query(right[:, unpaired].T, p=np.inf)
        image[unpaired] = image[unpaired][nearest]
        if distance.max() <= CLOSE:
            return image
    return None


def node_images(structure: Structure, x: Array) -> Indices | None:
    left, right, y = np.flatnonzero(x < -1e-3), np.flatnonzero(x > 1e-3), structure.mesh.nodes[:, 1]
    both = np.concatenate([left, right])
    if len(left) != len(right) or (found := images([x[both]], [y[both]])) is None:
        return None
    image = np.arange(len(x))
    image[right], image[left[found]] = left[found], right
    return image


def is_loaded_alike(structure: Structure, dof: Indices, sign: Array) -> bool:
    loading = structure.loading
    upright = [
        (each.nodal, n in loading.can_lift) for n, each in enumerate(loading.restraints) if each.nodal[1::2].any()
    ]
    loads = [each.nodal for each in loading.actions[: -len(loading.restraints)]]
    loads.append(structure.anchor_forces(structure.prestress["first"])[: len(dof)])
    for tendon in structure.external:
        loads += [each @ tendon.stretch for each in (tendon.first, tendon.lengths)]

    def mirrored(first: Array, second: Array) -> bool:
        return bool(np.abs(sign * first[dof] - second).max() <= 1e-6 * np.abs(first).max())

    supported = all(any(mirrored(one, other) and lifts == too for other, too in upright) for one, lifts in upright)
    return supported and all(mirrored(load, load) for load in loads)


def link_images(structure: Structure, centre: float) -> Indices | None:
    links, steel, prestress = structure.links, structure.steel, structure.prestress
    places = structure.points.position[links["host"]]
    for family, members in structure.members():
        if family.ends is not None:
            places[members] = family.ends.mean(axis=1)
    same = [places[:, 1], links["volume"], links["cos"]]
    same += [records[name] for records in (steel, prestress) for name in records.dtype.names or ()]
    # Equal tendons differ by their order of stressing.
    same.append(links["family"] * structure.links_of(lambda family: family.anchors is not None))
    same += [
        structure.links_of(lambda family: family.is_lost),
        structure.links_of(lambda family: family.steel.is_added),
    ]
    return images([places[:, 0] - centre, links["sin"]], same)


def slip_images(structure: Structure, link: Indices, centre: float) -> tuple[Indices, Array] | None:
    """For each slip, the unknown that is its source and its sign there. The right half's links have images `link`."""
    bonds, slip, starts = structure.bonds, structure.links["slip"], np.zeros((len(structure.links), 2))
    if np.any((slip[link] < 0) != (slip[len(link) :] < 0)):
        return None
    for family, members in structure.members():
        if family.ends is not None:
            starts[members] = family.ends[:, 0] - [centre, 0]
    first, source, sign = structure.mesh.nodes.size, np.arange(len(bonds)), np.ones(len(bonds))
    right = len(link) + np.flatnonzero(slip[len(link) :] >= 0)
    left = link[right - len(link)]
    is_reversed = np.abs(starts[right] * [-1, 1] - starts[left]).max(axis=1) > 0.01
    for end in (0, 1):
        source[slip[right] + end - first] = slip[left] + (end != is_reversed) - first
        sign[slip[right] + end - first] = np.where(is_reversed, -1, 1)
    laws = np.nan_to_num([bonds[name] for name in ("stiffness", "strength", "least_share", "last_slip")], posinf=-1)
    return (first + source, sign) if np.allclose(laws, laws[:, source], rtol=CLOSE) else None


def left_half(structure: Structure) -> Part | None:
    mesh, points, loading = structure.mesh, structure.points, structure.loading
    if structure.web is None or len(loading.fixed):
        return None
    centre, cells = (mesh.nodes[:, 0].min() + mesh.nodes[:, 0].max()) / 2, len(mesh.cells) // 2
    x = mesh.nodes[:, 0] - centre
    if x[mesh.cells[:cells]].max(initial=0) > 1e-3 or x[mesh.cells[cells:]].min() < -1e-3:
        return None
    sideways = [number for number, each in enumerate(loading.restraints) if abs(each.nodal[::2].sum()) > 0.5]
    if len(sideways) > 1 or (node := node_images(structure, x)) is None:
        return None
    dof, sign = (2 * node[:, None] + np.arange(2)).ravel(), np.tile([-1.0, 1.0], len(node))
    if not is_loaded_alike(structure, dof, sign):
        return None
    before = [structure.unspalled.volume] if structure.unspalled else []
    point = images(
        [points.position[:, 0] - centre], [points.position[:, 1], structure.thickness, structure.mix, *before]
    )
    link = link_images(structure, centre)
    if point is None or link is None or structure.first_link[len(point)] != len(link):
        return None

    if (slips := slip_images(structure, link, centre)) is None:
        return None

    numbers = np.arange(structure.unknowns)
    is_own = slips[0] == numbers[len(dof) :]
    side = np.concatenate([np.sign(x.round(3)).repeat(2), np.where(is_own, np.where(slips[1] < 0, 0, -1), 1)])
    dof, sign = np.concatenate([dof, slips[0]]), np.concatenate([sign, slips[1]])
    held = np.flatnonzero((side == 0) & (sign < 0))
    sign[side <= 0], sign[held] = 1, 0
    point_source, link_source = (np.concatenate([np.arange(len(each)), each]) for each in (point, link))
    share = padded_to_lanes(np.trim_zeros((1 - side) / 2, "b"))
    return Part(
        cells,
        len(point),
        len(link),
        point_source,
        link_source,
        np.where(side > 0, dof, numbers),
        sign,
        share,
        held,
        sideways[0],
    )

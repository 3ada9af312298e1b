"""The member's own axes: which way it runs at each element, and how deep it is there.

A straight member has one axis. A frame has a cross-section for every stretch of its faces.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from strutfield.elements.loading import Loading
from strutfield.member.member import Member
from strutfield.meshes.faces import Faces, turned_left
from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array, Indices

LEVEL = np.array([1.0, 0.0])
PARALLEL = np.radians(1)  # faces within this angle run the same way
HAUNCH = np.radians(25)  # a face that slopes less than this does not turn the cross-sections
SPLAY, TAPER = np.radians([50, 15])  # how askew a cut may meet the far face: in a square member, and in a sloping one
STUBBY = 0.8  # a part whose depth is a larger share of its length is a joint
SIDEWAYS = 0.05  # of the load on a wall: with this much along its base, it is a shear wall
SQUARE_TO_LOAD = 4  # how much more a face counts towards the axis if it is square to the loads
SLENDER = 2.5  # length over depth
BENT, HOLLOW = 0.8, 0.5  # a frame fills less than this of its convex hull, without and with its openings
AT_CORNER = 0.01  # mm
WALL_BASE = 0.8  # the share of its length along which a wall is held


class CrossSections(NamedTuple):
    """Straight cuts from face to face."""

    starts: Array
    across: Array  # unit vectors
    depths: Array
    of_cell: Indices  # the nearest to each element
    in_joint: Array  # whether each element lies where members meet, which no cut crosses


@dataclass(frozen=True)
class Axes:
    mesh: Mesh
    direction: Array  # of the member as a whole: a unit vector to the right, or else upwards
    along: Array  # this and the next two are at the centre of each element
    height: Array  # above the face on the right of `along`, which is the soffit of a level member
    depth: Array
    sections: CrossSections | None = None  # of a frame
    web: tuple[Array, Array] | None = None  # the heights of its foot and its top at each element of a girder

    @property
    def is_level(self) -> bool:
        return self.sections is None and self.direction[1] == 0

    @property
    def measured(self) -> str:
        """What a station is."""
        if self.direction.all():
            return "along the member from its left end"
        return "in x" if self.direction[0] else "in y"

    @cached_property
    def _origin(self) -> float:
        return float((self.mesh.nodes @ self.direction).min()) if self.direction.all() else 0.0

    def stations(self, places: Array) -> Array:
        return places @ self.direction - self._origin

    @property
    def ends(self) -> tuple[float, float]:
        stations = self.stations(self.mesh.nodes)
        return float(stations.min()), float(stations.max())

    def line_across(self, station: float) -> Array:
        across = turned_left(self.direction)
        heights = self.mesh.nodes @ across
        return (station + self._origin) * self.direction + np.outer([heights.min(), heights.max()], across)

    @cached_property
    def angle(self) -> Array:
        """From x to the axis at each element, in radians."""
        return np.arctan2(self.along[:, 1], self.along[:, 0])

    @cached_property
    def corner_heights(self) -> Array:
        mesh = self.mesh
        offsets = np.einsum("cai,ci->ca", mesh.corners - mesh.centres[:, None], turned_left(self.along))
        return self.height[:, None] + offsets

    @cached_property
    def at_face(self) -> Array:
        lowest, highest = self.corner_heights.min(axis=1), self.corner_heights.max(axis=1)
        return np.minimum(lowest, self.depth - highest) < (highest - lowest) / 10


def member_axes(member: Member, mesh: Mesh, loading: Loading) -> Axes:
    centres = mesh.centres
    (x, y), level = centres.T, np.broadcast_to(LEVEL, centres.shape)
    if girder := member.girder:
        soffit, (foot, top, _) = girder.loft.soffit(x), girder.loft.web(x).T
        return Axes(mesh, LEVEL, level, y - soffit, girder.upper_face(x) - soffit, web=(foot - soffit, top - soffit))
    if not member.region:
        return Axes(mesh, LEVEL, level, y, np.full(len(centres), np.ptp(mesh.nodes[:, 1])))

    faces, loads = Faces.of_mesh(mesh), loading.legs[-1].action.nodal.reshape(-1, 2)
    outer = faces.without_openings
    direction = face_direction(outer, loads[np.linalg.norm(loads, axis=1).argmax()])
    if np.ptp(mesh.nodes @ direction) < np.ptp(mesh.nodes @ turned_left(direction)) - 0.01:
        direction = turned_left(direction)
    length, width = np.ptp(mesh.nodes @ direction), np.ptp(mesh.nodes @ turned_left(direction))
    is_slender = length > SLENDER * outer.depth
    push, cross = (np.abs(loads @ each).sum() for each in (direction, turned_left(direction)))
    is_pushed_along = push > 1.01 * cross
    has_corbel = is_slender and is_pushed_along and width > 1.2 * outer.depth
    if has_corbel or is_bent(faces):
        # A frame's stirrups are placed by x, however tall it is.
        flatter = rightwards(max(direction, turned_left(direction), key=lambda each: abs(each[0])))
        if frame := frame_axes(mesh, outer, flatter):
            return frame

    # The proportions of a stocky member do not say which way it spans.
    is_low_wall = push > SIDEWAYS * cross and held_length(mesh, loading, direction) > WALL_BASE * length
    if is_low_wall or (is_pushed_along and not is_slender):
        direction = turned_left(direction)
    direction = rightwards(direction)
    below, above = (outer.distance(centres, side * turned_left(direction)) for side in (-1, 1))
    return Axes(mesh, direction, np.broadcast_to(direction, centres.shape), below, below + above)


def rightwards(direction: Array) -> Array:
    """The same line, pointing right or up. It is exactly level or upright if only rounding says otherwise."""
    direction = np.where(np.abs(direction) < 1e-6, 0, direction)
    return direction / np.linalg.norm(direction) * np.sign(direction[0] or direction[1])


def face_direction(faces: Faces, load: Array) -> Array:
    """The direction to which most of the faces are parallel or square."""
    angles = np.arctan2(faces.sides[:, 1], faces.sides[:, 0])
    candidates = angles[np.argsort(-faces.lengths.round(2), kind="stable")[:100]]

    def is_square(first: Array, second: Array) -> Array:
        return np.cos(4 * (first - second)) > np.cos(4 * PARALLEL)

    lengths = is_square(candidates[:, None], angles) @ faces.lengths
    weights = np.where(is_square(candidates, np.arctan2(load[1], load[0])), SQUARE_TO_LOAD, 1)
    angle = candidates[(lengths * weights).round(2).argmax()]
    if is_square(angle, np.zeros(1)).all() and np.any(np.abs(faces.sides).min(axis=1) < 1e-6):
        return LEVEL  # a slight fall in one face does not tilt a member that was drawn square
    return np.array([np.cos(angle), np.sin(angle)])


def is_bent(faces: Faces) -> bool:
    from scipy.spatial import ConvexHull

    hull = ConvexHull(faces.starts).volume
    return bool(faces.without_openings.area < BENT * hull or faces.area < HOLLOW * hull)


def held_sides(mesh: Mesh, held: Array) -> Array:
    """The ends of the sides along the faces whose nodes are both `held`."""
    sides = mesh.free_sides
    return mesh.nodes[sides[held[sides].all(axis=1)]]


def clamped_nodes(mesh: Mesh, loading: Loading) -> Array:
    return np.bincount(loading.fixed // 2, minlength=len(mesh.nodes)) > 0


def held_length(mesh: Mesh, loading: Loading, direction: Array) -> float:
    """The length along `direction` of the longest support, or of the rigid ones together."""
    supports = [
        clamped_nodes(mesh, loading),
        *(np.hypot(*each.nodal.reshape(-1, 2).T) > 0 for each in loading.restraints),
    ]
    return max(float(np.abs(np.diff(held_sides(mesh, held) @ direction)).sum()) for held in supports)


def cuts_across(faces: Faces, direction: Array, spacing: float) -> tuple[Array, Array, Array]:
    """The starts, directions and lengths of the cuts that cross a member, rather than run along it or clip a corner."""
    from scipy.spatial import KDTree

    starts, across = faces.samples(spacing)
    is_square = np.zeros(len(starts), bool)
    for square in (direction, turned_left(direction)):
        cosines = across @ square
        is_square |= (near := np.abs(cosines) > np.cos(HAUNCH))
        across[near] = np.sign(cosines[near, None]) * square
    depths, cosines = faces.exits(starts, across)
    middles = starts + across * depths[:, None] / 2
    lengths = sum(faces.distance(middles, side * turned_left(across)) for side in (-1, 1))
    kept = (depths > 0) & (depths < STUBBY * lengths) & (cosines > np.cos(np.where(is_square, SPLAY, TAPER)))
    # A cut that ends at a corner runs on along a face, and does not part the member in two.
    to_corner = KDTree(faces.starts).query(np.stack([starts, starts + across * depths[:, None]]))[0]
    kept &= to_corner.min(axis=0) > AT_CORNER
    return starts[kept], across[kept], depths[kept]


def frame_axes(mesh: Mesh, faces: Faces, direction: Array) -> Axes | None:
    """None if all its parts run one way after all, as in a haunched beam."""
    from scipy.spatial import KDTree

    spacing = min(float(np.sqrt(faces.area / len(mesh.cells))), faces.depth / 4)
    starts, across, depths = cuts_across(faces, direction, spacing)
    if not len(depths) or np.all(np.abs(across @ across[0]) > np.cos(PARALLEL)):
        return None

    # An element belongs to the shortest of the cuts that pass close to it.
    counts = np.ceil(depths / spacing).astype(int)
    cut = np.repeat(np.arange(len(counts)), counts)
    shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
    tree = KDTree(starts[cut] + across[cut] * (shares * depths[cut])[:, None])
    gaps, near = tree.query(mesh.centres, k=min(6, len(cut)))
    scores = np.where(gaps < gaps[:, :1] + spacing / 2, depths[cut[near]] + gaps, np.inf)
    of_cell = cut[near[np.arange(len(near)), scores.argmin(axis=1)]]
    height = np.sum((mesh.centres - starts[of_cell]) * across[of_cell], axis=1).clip(0, depths[of_cell])
    sections = CrossSections(starts, across, depths, of_cell, gaps[:, 0] > spacing)
    return Axes(mesh, direction, -turned_left(across[of_cell]), height, depths[of_cell], sections)

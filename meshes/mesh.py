"""A plane mesh of quadrilaterals and triangles."""

import functools
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

MAX_ELEMENTS = 200_000


class MeshError(ValueError):
    """A mesh that cannot be made or used."""


def check_count(elements: int) -> None:
    if elements > MAX_ELEMENTS:
        raise MeshError(f"it has {elements:,} elements or more, over the limit of {MAX_ELEMENTS:,}; coarsen it")


class Edge(NamedTuple):
    """Parts of element sides: each runs between the shares `span` of the way along a pair of nodes."""

    pairs: NDArray[np.int64]
    span: NDArray[np.float64]
    on_plan: bool = False  # whether a pressure is uniform along x, rather than along the sides


def pieces_of(cells: NDArray[np.int64]) -> NDArray[np.int64]:
    """A number for each of the `cells`, which is the same for all that nodes join."""
    piece = np.arange(cells.max(initial=0) + 1)
    while np.any((lowest := piece[cells].min(axis=1))[:, None] != piece[cells]):
        np.minimum.at(piece, piece[cells].ravel(), lowest.repeat(4))
        while np.any(piece != (further := piece[piece])):
            piece = further
    return lowest


@dataclass(frozen=True)
class Mesh:
    """Each cell lists four nodes anticlockwise; a triangle repeats its last."""

    nodes: NDArray[np.float64]
    cells: NDArray[np.int64]
    edges: dict[str, NDArray[np.int64]] = field(default_factory=dict)  # named pairs of nodes
    zones: dict[str, NDArray[np.bool_]] = field(default_factory=dict)  # named sets of cells
    warnings: tuple[str, ...] = ()  # about how its file was read

    @functools.cached_property
    def is_triangle(self) -> NDArray[np.bool_]:
        return self.cells[:, 2] == self.cells[:, 3]

    @functools.cached_property
    def corners(self) -> NDArray[np.float64]:
        return self.nodes[self.cells]

    @functools.cached_property
    def centres(self) -> NDArray[np.float64]:
        a, b, c, d = self.corners.swapaxes(0, 1)
        return np.where(self.is_triangle[:, None], (a + b + c) / 3, (a + b + c + d) / 4)

    @functools.cached_property
    def sides(self) -> NDArray[np.int64]:
        """Each cell's sides as pairs of nodes, anticlockwise."""
        pairs = np.stack([self.cells, np.roll(self.cells, -1, axis=1)], axis=2).reshape(-1, 2)
        return pairs[pairs[:, 0] != pairs[:, 1]]

    @functools.cached_property
    def side_cells(self) -> NDArray[np.int64]:
        """The cell of each of the `sides`."""
        return np.nonzero(self.cells != np.roll(self.cells, -1, axis=1))[0]

    @functools.cached_property
    def side_numbers(self) -> NDArray[np.int64]:
        """A number for each of the `sides`, which neighbours share."""
        return np.unique(np.sort(self.sides, axis=1) @ [len(self.nodes), 1], return_inverse=True)[1]

    @property
    def is_free(self) -> NDArray[np.bool_]:
        """Which of the `sides` are on the boundary."""
        return np.bincount(self.side_numbers)[self.side_numbers] == 1

    @property
    def free_sides(self) -> NDArray[np.int64]:
        return self.sides[self.is_free]

    @property
    def areas(self) -> NDArray[np.float64]:
        a, b, c, d = self.corners.transpose(1, 2, 0)
        return ((c - a)[0] * (d - b)[1] - (c - a)[1] * (d - b)[0]) / 2

    def turns(self) -> NDArray[np.float64]:
        """The sine of the angle at each corner: all positive in a convex, anticlockwise cell."""
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        sides[self.is_triangle, 2] = sides[self.is_triangle, 3]
        sides /= np.maximum(np.linalg.norm(sides, axis=2, keepdims=True), 1e-30)
        following = np.roll(sides, -1, axis=1)
        turns = sides[..., 0] * following[..., 1] - sides[..., 1] * following[..., 0]
        turns[self.is_triangle, 2] = turns[self.is_triangle, 1]
        return turns

    def anticlockwise(self) -> "Mesh":
        reverse = np.where(self.is_triangle[:, None], self.cells[:, [1, 0, 2, 3]], self.cells[:, ::-1])
        return replace(self, cells=np.where(self.turns().sum(axis=1, keepdims=True) < 0, reverse, self.cells))

    def check(self) -> None:
        """Raise MeshError unless the cells are sound and form one piece."""
        bad = self.turns().min(axis=1) < 1e-6
        if bad.any():
            x, y = self.centres[bad][0]
            raise MeshError(f"the element at ({x:g}, {y:g}) mm is flat or not convex; mesh it again")
        sides, counts = np.unique(self.sides, axis=0, return_counts=True)
        if counts.max() > 1:
            x, y = self.nodes[sides[counts.argmax(), 0]]
            raise MeshError(f"elements overlap or are inverted at ({x:g}, {y:g}) mm; mesh it again")
        pieces, counts = np.unique(piece := pieces_of(self.cells), return_counts=True)
        if len(pieces) > 1:
            x, y = self.centres[piece == pieces[counts.argmin()]][0]
            raise MeshError(
                f"it falls into {len(pieces)} pieces that are not joined, the smallest at ({x:g}, {y:g}) mm; "
                "make neighbouring surfaces share their edges"
            )

    def without(self, removed: NDArray[np.bool_]) -> "Mesh":
        """Those cells, and the nodes that only they have."""
        kept, cells = np.unique(self.cells[~removed], return_inverse=True)
        return Mesh(self.nodes[kept], cells.reshape(-1, 4))

    def _graph(self) -> Any:
        from scipy import sparse

        rows, columns = np.repeat(self.cells, 4, axis=1).ravel(), np.tile(self.cells, 4).ravel()
        return sparse.csr_matrix((np.ones(rows.size), (rows, columns)))

    def with_narrow_band(self) -> "Mesh":
        """The same mesh, numbered so that each cell's nodes lie close together, with the left half's cells first."""
        x, y = self.nodes.round(3).T
        orders = [np.lexsort((y, x)), np.lexsort((x, y))]
        if len(np.unique(x)) * len(np.unique(y)) > len(x):  # no order betters a grid's
            from scipy.sparse.csgraph import reverse_cuthill_mckee

            orders.append(reverse_cuthill_mckee(self._graph(), symmetric_mode=True))
        order = min(orders, key=lambda order: np.ptp(np.argsort(order)[self.cells], axis=1).max())
        number = np.argsort(order)
        on_right = self.centres[:, 0] > (x.min() + x.max()) / 2
        by_node = np.lexsort((number[self.cells].min(axis=1), on_right))
        edges = {name: number[pairs] for name, pairs in self.edges.items()}
        zones = {name: members[by_node] for name, members in self.zones.items()}
        return Mesh(self.nodes[order], number[self.cells][by_node], edges, zones, self.warnings)

    def edge(self, start: ArrayLike, end: ArrayLike) -> Edge:
        """The element sides that lie along the straight line from `start` to `end`."""
        line = np.subtract(end, start, dtype=float)
        length = np.linalg.norm(line)
        along, across = ((self.nodes - np.asarray(start)) @ np.array([line, [-line[1], line[0]]]).T / length).T
        sides, on_line = self.sides, np.abs(across) < 0.01
        pairs = np.unique(np.sort(sides[on_line[sides[:, 0]] & on_line[sides[:, 1]]], axis=1), axis=0)
        span = (np.clip(along[pairs], 0, length) - along[pairs[:, :1]]) / np.diff(along[pairs], axis=1)
        covered = span[:, 1] - span[:, 0] > 1e-7
        return Edge(pairs[covered], span[covered])

    def named_edge(self, name: str) -> Edge:
        return Edge(self.edges[name], np.tile([0.0, 1.0], (len(self.edges[name]), 1)))

    def ends(self, edge: Edge) -> NDArray[np.float64]:
        """Where each part of `edge` starts and ends: (parts, 2, 2)."""
        first, second = self.nodes[edge.pairs[:, :1]], self.nodes[edge.pairs[:, 1:]]
        return first + edge.span[:, :, None] * (second - first)

    def lengths(self, edge: Edge) -> NDArray[np.float64]:
        parts = np.diff(self.ends(edge), axis=1)[:, 0]
        return np.abs(parts[:, 0]) if edge.on_plan else np.linalg.norm(parts, axis=1)

    def weights(self, edge: Edge) -> NDArray[np.float64]:
        """Each node's share of a uniform pressure on `edge`."""
        lengths, lever = self.lengths(edge), edge.span.mean(axis=1, keepdims=True)
        shares = lengths[:, None] / lengths.sum() * np.hstack([1 - lever, lever])
        return np.bincount(edge.pairs.ravel(), shares.ravel(), len(self.nodes)).astype(float)

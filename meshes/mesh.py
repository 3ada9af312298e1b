"""A plane mesh of quadrilaterals and triangles."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee


@dataclass(frozen=True)
class Mesh:
    """Each cell lists four nodes anticlockwise; a triangle repeats its last."""

    nodes: NDArray[np.float64]
    cells: NDArray[np.int64]

    @property
    def is_triangle(self) -> NDArray[np.bool_]:
        return self.cells[:, 2] == self.cells[:, 3]

    @property
    def corners(self) -> NDArray[np.float64]:
        return self.nodes[self.cells]

    @property
    def centres(self) -> NDArray[np.float64]:
        corners = self.corners
        return np.where(self.is_triangle[:, None], corners[:, :3].mean(axis=1), corners.mean(axis=1))

    def with_narrow_band(self) -> "Mesh":
        """The same mesh, numbered so that the nodes of each cell lie close together."""
        rows, columns = np.repeat(self.cells, 4, axis=1).ravel(), np.tile(self.cells, 4).ravel()
        graph = sparse.csr_matrix((np.ones(rows.size), (rows, columns)))
        x, y = self.nodes.round(3).T
        orders = [np.lexsort((y, x)), np.lexsort((x, y)), reverse_cuthill_mckee(graph, symmetric_mode=True)]
        order = min(orders, key=lambda order: np.ptp(np.argsort(order)[self.cells], axis=1).max())
        cells = np.argsort(order)[self.cells]
        return Mesh(self.nodes[order], cells[np.argsort(cells.min(axis=1), kind="stable")])

    def edge_weights(self, axis: int, level: float, start: float, end: float) -> NDArray[np.float64]:
        """Each node's share of a uniform pressure from `start` to `end`, where coordinate `axis` is `level`."""
        on_edge = np.flatnonzero(np.abs(self.nodes[:, axis] - level) < 1e-3)
        on_edge = on_edge[np.argsort(self.nodes[on_edge, 1 - axis])]
        along = self.nodes[on_edge, 1 - axis]
        low, high = np.clip(along[:-1], start, end), np.clip(along[1:], start, end)
        share = (high - low) / (high - low).sum()
        lever = ((low + high) / 2 - along[:-1]) / np.diff(along)
        weights = np.zeros(len(self.nodes))
        weights[on_edge[:-1]] += share * (1 - lever)
        weights[on_edge[1:]] += share * lever
        return weights

"""Averaging a strain over a physical length, so that crushing does not depend on the mesh."""

import numpy as np

from strutfield.elements.shapes import Points
from strutfield.numerics.arrays import Array, Indices, aligned_zeros
from strutfield.numerics.compiled import compiled
from strutfield.numerics.linear import WIDEST_BAND, Matrix


@compiled
def to_nodes(nodes: Indices, shape: Array, area: Array, values: Array, nodal: Array) -> None:
    for node in range(len(nodal)):
        nodal[node] = 0.0
    for p in range(len(values)):
        for a in range(4):
            nodal[np.uint64(nodes[p, a])] += shape[p, a] * area[p] * values[p]


@compiled
def to_points(nodes: Indices, shape: Array, nodal: Array, values: Array) -> None:
    for p in range(len(values)):
        value = 0.0
        for a in range(4):
            value += shape[p, a] * nodal[np.uint64(nodes[p, a])]
        values[p] = max(value, 0.0)


class Averager:
    """Replaces values e at the points of the first `cells` by a, where a - length^2 div grad a = e.

    This is the implicit gradient average of Peerlings et al. (1996). It keeps a uniform field.
    The `rigid` cells take no part, so the face of a clamp bounds the average as the end of a member does.
    """

    def __init__(self, cells: Indices, points: Points, length: float, rigid: Array | bool = False) -> None:
        starts = np.searchsorted(points.cell, np.arange(len(cells) + 1))
        self.nodes, self.shape = cells[points.cell[: starts[-1]]], points.shape
        weights = np.where(np.broadcast_to(rigid, len(cells)), 1e-9, 1.0)
        self.area = points.area[: starts[-1]] * weights.repeat(np.diff(starts))
        matrix = Matrix(int(cells.max()) + 1, [cells], symmetric=np.ptp(cells, axis=1).max() <= WIDEST_BAND)
        kind, first = points.kind[: starts[-1]], np.unique(points.kind, return_index=True)[1]
        blocks = length**2 * points.gradients.swapaxes(1, 2) @ points.gradients + points.shape[first, None] * np.eye(4)
        blocks = np.add.reduceat((blocks * points.area[first, None, None]).take(kind, axis=0), starts[:-1])
        blocks *= weights[:, None, None]
        values, stored = matrix.storage.values, matrix.slots[0] >= 0
        values[matrix.alone] = 1
        values += np.bincount(matrix.slots[0][stored], blocks[stored], len(values))
        self.substitute, self.nodal = matrix.storage.factorise(), aligned_zeros(matrix.equations)

    def __call__(self, fields: Array) -> None:
        """Each row is one field."""
        for values in fields:
            to_nodes(self.nodes, self.shape, self.area, values, self.nodal)
            self.substitute(self.nodal)
            to_points(self.nodes, self.shape, self.nodal, values)

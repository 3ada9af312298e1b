"""Averaging a strain over a physical length, so that crushing does not depend on the mesh."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from strutfield.elements.shapes import Array, Points
from strutfield.meshes.mesh import Mesh


def averager(mesh: Mesh, points: Points, length: float) -> Callable[[Array], Array]:
    """Maps values e at the points (one column a field) to a, where a - length^2 div grad a = e.

    This is the implicit gradient average of Peerlings et al. (1996). It keeps a uniform field.
    """
    rows, nodes = np.repeat(np.arange(len(points.cell)), 4), mesh.cells[points.cell].ravel()

    def at_points(values: Array) -> sparse.csr_matrix:
        return sparse.csr_matrix((values.ravel(), (rows, nodes)))

    area, interpolate = sparse.diags(points.area), at_points(points.shape)
    gather = (interpolate.T @ area).tocsr()
    matrix = sparse.diags(gather @ np.ones(len(points.cell)))
    for axis in range(2):
        slope = at_points(points.gradient[:, axis])
        matrix = matrix + length**2 * slope.T @ area @ slope
    factor = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A")
    return lambda values: np.maximum(interpolate @ factor.solve(gather @ values), 0)

"""Shape functions and strain operators of the quadrilateral and the triangle."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from strutfield.meshes.mesh import Mesh

Array = NDArray[Any]

CORNERS = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
SAMPLES = 4  # each way, for the mean of a field around a point
GAUSS = CORNERS / np.sqrt(3)
TRIANGLE_CENTROID = np.array([0.0, -1 / 3])  # a triangle is a quadrilateral with its top side collapsed


@dataclass(frozen=True)
class Points:
    """Integration points in the order of their cells: four in a quadrilateral, one in a triangle."""

    cell: NDArray[np.int64]
    position: Array
    area: Array
    shape: Array  # (points, 4)
    gradient: Array  # (points, 2, 4)
    operator: Array  # (points, 3, 8): strain from the cell's displacements
    low: Array  # the box around the part of the cell that the point stands for
    high: Array


def shape_functions(natural: Array) -> tuple[Array, Array]:
    """Values (n, 4) and natural derivatives (n, 2, 4) at natural coordinates (n, 2)."""
    along, across = np.moveaxis(1 + natural[:, None, :] * CORNERS, 2, 0)
    return along * across / 4, np.stack([CORNERS[:, 0] * across, CORNERS[:, 1] * along], axis=1) / 4


def shape_at(corners: Array, positions: Array) -> Array:
    """Shape functions at one position in each of the cells `corners`."""
    natural = np.zeros_like(positions)
    for _ in range(30):
        shape, derivative = shape_functions(natural)
        miss = positions - np.einsum("na,nai->ni", shape, corners)
        if np.abs(miss).max(initial=0) < 1e-9:
            break
        # The pseudo-inverse copes with a triangle's apex, where the mapping is singular.
        natural += np.einsum("ni,nij->nj", miss, np.linalg.pinv(derivative @ corners))
    return shape


def strain_operator(gradient: Array) -> Array:
    """(ex, ey, gxy) from (u, v) at each node, for gradients (..., 2, nodes)."""
    operator = np.zeros((*gradient.shape[:-2], 3, 2 * gradient.shape[-1]))
    operator[..., 0, 0::2] = operator[..., 2, 1::2] = gradient[..., 0, :]
    operator[..., 1, 1::2] = operator[..., 2, 0::2] = gradient[..., 1, :]
    return operator


def without_locking(operator: Array, corners: Array, area: Array) -> Array:
    """Add the bending modes of Taylor, Beresford and Wilson (1976), condensed once and for all.

    Their sizes minimise the square of the strain, which removes the false shear of a bent cell.
    As they average to zero, the patch test holds on any shape.
    """
    jacobian = shape_functions(np.zeros((1, 2)))[1] @ corners
    natural = -2 * GAUSS[:, :, None] * np.eye(2)
    gradient = np.linalg.inv(jacobian)[:, None] @ natural
    modes = strain_operator(gradient * (np.linalg.det(jacobian)[:, None] / area)[..., None, None])
    weighted = (modes * area[..., None, None] * np.array([1, 1, 0.5])[:, None]).swapaxes(2, 3)
    sizes = np.linalg.solve((weighted @ modes).sum(axis=1), (weighted @ operator).sum(axis=1))
    return operator - modes @ sizes[:, None]


def sampled_mean(mesh: Mesh, points: Points, field: Callable[[Array], Array]) -> Array:
    """The mean of `field(positions)` over the part of its cell that each point stands for."""
    triangle, corners = mesh.is_triangle[points.cell], mesh.corners[points.cell]
    quadrant = CORNERS[np.arange(len(points.cell)) - np.searchsorted(points.cell, points.cell)]
    total, weight = np.zeros(len(corners)), np.zeros(len(corners))
    for offset in itertools.product((np.arange(SAMPLES) + 0.5) / SAMPLES, repeat=2):
        shape, derivative = shape_functions(np.where(triangle[:, None], 2 * np.array(offset) - 1, quadrant * offset))
        (a, b), (c, d) = np.moveaxis(derivative @ corners, 0, 2)
        total += (a * d - b * c) * field((shape[:, None] @ corners)[:, 0])
        weight += a * d - b * c
    return total / weight


def integration_points(mesh: Mesh) -> Points:
    cell = np.repeat(np.arange(len(mesh.cells)), np.where(mesh.is_triangle, 1, 4))
    in_quad, quads = ~mesh.is_triangle[cell], mesh.corners[~mesh.is_triangle]
    natural = np.tile(TRIANGLE_CENTROID, (len(cell), 1))
    natural[in_quad] = np.tile(GAUSS, (len(quads), 1))
    corners = mesh.corners[cell]
    shape, derivative = shape_functions(natural)
    jacobian = derivative @ corners
    area = np.linalg.det(jacobian) * np.where(in_quad, 1, 3)
    gradient = np.linalg.solve(jacobian, derivative)
    operator = strain_operator(gradient)
    unlocked = without_locking(operator[in_quad].reshape(-1, 4, 3, 8), quads, area[in_quad].reshape(-1, 4))
    operator[in_quad] = unlocked.reshape(-1, 3, 8)

    part = corners.copy()
    part[in_quad] = (corners[in_quad] + quads.reshape(-1, 1, 2)) / 2
    position = np.einsum("na,nai->ni", shape, corners)
    return Points(cell, position, area, shape, gradient, operator, part.min(axis=1), part.max(axis=1))

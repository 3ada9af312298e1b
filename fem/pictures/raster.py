"""A mesh as a grid of small squares, so that the element at any place is found at once."""

import numpy as np

from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array, Indices

ACROSS, MOST_PIXELS = 48, 200_000
OUTSIDE = -1


class Raster:
    """`cell` has the element of each pixel by row and column, within a border that is outside."""

    def __init__(self, mesh: Mesh, depth: float) -> None:
        low, sides = mesh.nodes.min(axis=0), np.ptp(mesh.nodes, axis=0)
        self.size = float(max(depth / ACROSS, np.sqrt(sides.prod() / MOST_PIXELS)))
        self.origin = low - 3 * self.size
        self.cell = np.full(np.ceil(sides[::-1] / self.size).astype(int) + 6, OUTSIDE)

        corners = self.in_pixels(mesh.corners)
        first = corners.min(axis=1).astype(int)
        columns, rows = (corners.max(axis=1).astype(int) + 1 - first).T
        cell = np.repeat(np.arange(len(corners)), counts := columns * rows)
        row, column = np.divmod(np.arange(len(cell)) - np.repeat(counts.cumsum() - counts, counts), columns[cell])
        pixels = first[cell] + np.column_stack([column, row])
        along, offsets = (np.roll(corners, -1, axis=1) - corners)[cell], pixels[:, None] + 0.5 - corners[cell]
        inside = np.all(along[..., 0] * offsets[..., 1] - along[..., 1] * offsets[..., 0] > -1e-9, axis=1)
        cell, pixels = cell[inside], pixels[inside]
        self.cell[pixels[:, 1], pixels[:, 0]] = cell
        self.off_centre = np.zeros(self.cell.shape)  # in pixels, from the centre of its element
        self.off_centre[pixels[:, 1], pixels[:, 0]] = np.hypot(*(pixels + 0.5 - self.in_pixels(mesh.centres)[cell]).T)

    def in_pixels(self, places: Array) -> Array:
        return (places - self.origin) / self.size

    def in_mm(self, pixels: Array) -> Array:
        return self.origin + self.size * pixels

    def of(self, values: Array) -> Array:
        """Each pixel has the value of its element, or zero."""
        return np.append(values, 0)[self.cell]

    def index(self, pixels: Array) -> tuple[Indices, Indices]:
        rows, columns = self.cell.shape
        return pixels[..., 1].astype(int).clip(0, rows - 1), pixels[..., 0].astype(int).clip(0, columns - 1)

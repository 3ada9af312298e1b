"""Distinct cracks, traced through the smeared cracking of one step.

Each line runs square to the principal tension. The widest comes first, and each keeps the crack spacing from those
before it, so the widths of the lines add up to about the smeared opening.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from strutfield.numerics.arrays import Array
from strutfield.pictures.raster import Raster

FINEST = 0.01  # mm
STRIDE = 1.5  # pixels
MERGES = 0.4  # of the spacing: a crack that comes as close to another ends there
SHARPEST = 0.7  # the cosine of the largest turn from one element to the next
SHORTEST = 3  # strides


class Crack(NamedTuple):
    points: Array
    widths: Array  # between them
    is_critical: bool


class Tracer:
    def __init__(self, raster: Raster, fields: Mapping[str, Array], closest: float) -> None:
        self.raster, self.width = raster, fields["crack_width"] * (fields["cracked"] > 0)
        spacing = self.width / np.maximum(fields["crack_strain"], 1e-12)
        self.spacing = np.maximum(spacing, max(closest, 3 * raster.size)) / raster.size
        self.directions = fields["crack_direction"][:, :2].tolist()
        self.open = raster.of(self.width >= FINEST) > 0  # where a crack may run
        # Where one may start, and how soon. Of the pixels of one element, the middle one is first.
        self.priority = (raster.of(self.width) * self.open * (1 - 1e-4 * raster.off_centre)).astype(np.float32)

    def _half(self, x: float, y: float, dx: float, dy: float) -> list[tuple[float, float]]:
        points, cell, is_open = [], self.raster.cell.item, self.open.item
        for _ in range(sum(self.open.shape)):
            ahead = x + STRIDE * dx, y + STRIDE * dy
            if not is_open(pixel := (int(ahead[1]), int(ahead[0]))):
                break
            points.append(ahead)
            (x, y), (ex, ey) = ahead, self.directions[cell(pixel)]
            if abs(turn := ex * dx + ey * dy) < SHARPEST:
                break
            dx, dy = (ex, ey) if turn > 0 else (-ex, -ey)
        return points

    def _claim(self, points: Array, cells: Array) -> None:
        """Keep later cracks away from the sides of this one."""
        points = np.vstack([2 * points[0] - points[1], points, 2 * points[-1] - points[-2]])  # to the very faces
        sides, spacing = np.diff(points, axis=0), self.spacing[np.append(cells, cells[-1])]
        starts = points[:-1, None] + sides[:, None] * np.array([0.17, 0.5, 0.83])[:, None]
        across = sides[:, ::-1] * [-1, 1] / STRIDE * spacing[:, None]
        shares = np.linspace(-1, 1, int(3 * spacing.max()))
        rows, columns = self.raster.index(starts + shares[:, None, None, None] * across[:, None])
        self.priority[rows, columns] = 0
        self.open[rows[near := np.abs(shares) < MERGES], columns[near]] = False

    def through(self, pixel: int, is_critical: bool = False) -> Crack | None:
        row, column = divmod(pixel, self.open.shape[1])
        x, y, (dx, dy) = column + 0.5, row + 0.5, self.directions[self.raster.cell.item(pixel)]
        self.priority[row - 2 : row + 3, column - 2 : column + 3] = 0
        points = np.array([*self._half(x, y, -dx, -dy)[::-1], (x, y), *self._half(x, y, dx, dy)])
        if len(points) <= (1 if is_critical else SHORTEST):
            return None
        cells = self.raster.cell[self.raster.index(points)]
        self._claim(points, cells)
        widths = self.width[cells]
        return Crack(self.raster.in_mm(points), (widths[1:] + widths[:-1]) / 2, is_critical)


def trace_cracks(
    raster: Raster, fields: Mapping[str, Array], closest: float = 0, failing: Array | None = None
) -> list[Crack]:
    """None are nearer than `closest`. The critical one runs through the cracked element that is `failing` most."""
    tracer, cracks = Tracer(raster, fields, closest), []
    if failing is not None and (score := raster.of(failing) * tracer.open * (1 - 1e-4 * raster.off_centre)).any():
        cracks.append(tracer.through(int(score.argmax()), is_critical=True))
    while tracer.priority.item(pixel := int(tracer.priority.argmax())):
        cracks.append(tracer.through(pixel))
    return [each for each in cracks if each]

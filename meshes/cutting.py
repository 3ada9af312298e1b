"""Cutting a line where it crosses element edges."""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.meshes.mesh import Mesh

TOLERANCE = 1e-5  # mm


class Segments(NamedTuple):
    """The pieces of a line in order, each inside one cell."""

    cells: NDArray[np.int64]
    starts: NDArray[np.float64]
    ends: NDArray[np.float64]

    @property
    def lengths(self) -> NDArray[np.float64]:
        return np.linalg.norm(self.ends - self.starts, axis=1)


def joined(lines: Iterable[Segments]) -> Segments:
    return Segments(*(np.concatenate(part) for part in zip(*lines, strict=True)))


def cut_polyline(mesh: Mesh, path: NDArray[np.float64]) -> Segments:
    """Cut `path` by the mesh. A piece along an edge goes to one of the two cells; one outside, to none."""
    corners = mesh.corners
    return joined(_cut_line(corners, start, end) for start, end in itertools.pairwise(path))


def _cut_line(corners: NDArray[np.float64], start: NDArray[np.float64], end: NDArray[np.float64]) -> Segments:
    length = float(np.linalg.norm(end - start))
    direction = (end - start) / length
    side = np.ascontiguousarray(
        (corners[..., 1] - start[1]).T * direction[0] - (corners[..., 0] - start[0]).T * direction[1]
    )
    near = np.flatnonzero((side.min(axis=0) <= TOLERANCE) & (side.max(axis=0) >= -TOLERANCE))
    corners = corners[near]

    # Each edge of a convex cell bounds the distance along the line from one side.
    edges = np.roll(corners, -1, axis=1) - corners
    inward = edges[..., ::-1] * [-1, 1] / np.maximum(np.linalg.norm(edges, axis=2), TOLERANCE)[..., None]
    depth, rate = np.sum((start - corners) * inward, axis=2), inward @ direction
    parallel = np.abs(rate) * length < TOLERANCE
    crossing = -depth / np.where(parallel, 1, rate)
    enter = np.where(~parallel & (rate > 0), crossing, 0).max(axis=1, initial=0)
    leave = np.where(~parallel & (rate < 0), crossing, length).min(axis=1, initial=length)
    crossed = (leave > enter) & ~np.any(parallel & (depth < -TOLERANCE), axis=1)
    near, enter, leave = near[crossed], enter[crossed], leave[crossed]

    stations = np.sort(np.concatenate([[0, length], enter, leave]))
    stations = stations[np.diff(stations, prepend=-1) > 100 * TOLERANCE]
    middles = (stations[:-1, None] + stations[1:, None]) / 2
    inside = (enter <= middles) & (middles <= leave)
    kept = inside.any(axis=1)
    points = start + stations[:, None] * direction
    return Segments(near[inside[kept].argmax(axis=1)] if kept.any() else near[:0], points[:-1][kept], points[1:][kept])


def locate(mesh: Mesh, point: NDArray[np.float64]) -> int | None:
    """A cell that holds `point`, on its boundary or inside."""
    corners = mesh.corners
    edges, away = np.roll(corners, -1, axis=1) - corners, point - corners
    depth = edges[..., 0] * away[..., 1] - edges[..., 1] * away[..., 0]
    holding = np.flatnonzero((depth >= -100 * TOLERANCE * np.linalg.norm(edges, axis=2)).all(axis=1))
    return int(holding[0]) if len(holding) else None

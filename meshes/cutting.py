"""Cutting a line where it crosses element edges."""

import itertools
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


def cut_polyline(mesh: Mesh, path: NDArray[np.float64]) -> Segments:
    """Cut `path` by the mesh. A piece along an edge goes to one of the two cells."""
    corners = mesh.corners
    pieces = [_cut_line(corners, start, end) for start, end in itertools.pairwise(path)]
    return Segments(*(np.concatenate(part) for part in zip(*pieces, strict=True)))


def _cut_line(corners: NDArray[np.float64], start: NDArray[np.float64], end: NDArray[np.float64]) -> Segments:
    length = float(np.linalg.norm(end - start))
    direction = (end - start) / length
    side = (corners - start) @ np.array([-direction[1], direction[0]])
    near = np.flatnonzero((side.min(axis=1) <= TOLERANCE) & (side.max(axis=1) >= -TOLERANCE))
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
    if not inside.any(axis=1).all():
        raise ValueError(f"the line from {start} to {end} leaves the mesh")
    points = start + stations[:, None] * direction
    return Segments(near[inside.argmax(axis=1)], points[:-1], points[1:])

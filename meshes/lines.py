"""Polylines and polygons, each an array of points."""

import itertools

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]


def closed(polygon: Points) -> Points:
    return np.vstack([polygon, polygon[:1]])


def stations(line: Points) -> NDArray[np.float64]:
    """The distance along `line` to each of its points."""
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])


def at_stations(line: Points, distances: NDArray[np.float64]) -> Points:
    return np.stack([np.interp(distances, stations(line), column) for column in line.T], axis=1)


def trimmed(line: Points, length: float) -> Points:
    """`line` without `length` at each end."""
    along = stations(line)
    end = along[-1] - length
    return at_stations(line, np.array([length, *along[(along > length + 0.01) & (along < end - 0.01)], end]))


def offset(line: Points, distance: float) -> Points:
    """`line` moved to its left."""
    directions = np.diff(line, axis=0) / np.diff(stations(line))[:, None]
    tangents = np.vstack([directions, directions[-1:]]) + np.vstack([directions[:1], directions])
    return line + distance * tangents[:, ::-1] * [-1, 1] / np.linalg.norm(tangents, axis=1, keepdims=True)


def distance_to(line: Points, points: Points, within: float) -> NDArray[np.float64]:
    """The distance of each of the `points` from `line`, or `within` if it is more."""
    from scipy.spatial import KDTree

    middles, pieces = (line[:-1] + line[1:]) / 2, np.diff(line, axis=0)
    distance = np.full(len(points), within, dtype=float)
    near = np.flatnonzero(((points > line.min(axis=0) - within) & (points < line.max(axis=0) + within)).all(axis=1))
    found = KDTree(points[near]).query_ball_point(middles, np.linalg.norm(pieces, axis=1) / 2 + within)
    piece = np.repeat(np.arange(len(found)), [len(each) for each in found])
    point = near[np.concatenate(found).astype(int)]
    away, along = points[point] - line[piece], pieces[piece]
    away -= np.clip(np.sum(away * along, axis=1) / np.sum(along**2, axis=1), 0, 1)[:, None] * along
    np.minimum.at(distance, point, np.linalg.norm(away, axis=1))
    return distance


def contains(polygon: Points, points: Points) -> NDArray[np.bool_]:
    """Whether each of the `points` is inside, by counting crossings."""
    inside, (x, y) = np.zeros(len(points), bool), points.T
    for (x0, y0), (x1, y1) in itertools.pairwise(closed(polygon)):
        if y0 != y1:
            inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def is_simple(polygon: Points) -> bool:
    """Whether `polygon` has an area, and no side of it touches another."""
    sides = np.roll(polygon, -1, axis=0) - polygon

    def side_of(points: Points) -> NDArray[np.float64]:
        away = points[None] - polygon[:, None]
        return sides[:, None, 0] * away[..., 1] - sides[:, None, 1] * away[..., 0]

    straddles = side_of(polygon) * side_of(polygon + sides) < -1e-6
    gaps = np.linalg.norm(polygon[:, None] - polygon, axis=2) + np.eye(len(polygon))
    return bool(np.abs(side_of(polygon)).max() > 1 and gaps.min() > 0.1 and not np.any(straddles & straddles.T))

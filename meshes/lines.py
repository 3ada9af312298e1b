"""Polylines and polygons, each an array of points."""

import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

PAIRS_AT_ONCE = 500_000
CHORDS, SLIGHTEST_TURN = 8, 0.01  # of an arc, and the least that it turns, in radians
OBLIQUE = np.array([np.cos(1), np.sin(1)])  # a direction across which few sides of a drawing lie


def closed(polygon: Points) -> Points:
    return np.vstack([polygon, polygon[:1]])


def stations(line: Points) -> NDArray[np.float64]:
    """The distance along `line` to each of its points."""
    return np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])


def at_stations(line: Points, distances: NDArray[np.float64]) -> Points:
    return np.stack([np.interp(distances, stations(line), column) for column in line.T], axis=1)


def trimmed(line: Points, start: float, short: float) -> Points:
    """`line` from the distance `start`, and so much `short` of its end."""
    along = stations(line)
    end = along[-1] - short
    return at_stations(line, np.array([start, *along[(along > start + 0.01) & (along < end - 0.01)], end]))


def rounded(line: Points, inset: float, longest: float) -> Points:
    """Each corner becomes an arc that passes `inset` inside it, and starts no further from it than `longest`."""
    legs = np.diff(stations(line))
    directions, parts = np.diff(line, axis=0) / legs[:, None], [line[:1]]
    for n, (before, after) in enumerate(itertools.pairwise(directions)):
        turn = float(np.arctan2(cross(before, after), before @ after))
        if not SLIGHTEST_TURN < abs(turn) < np.pi - SLIGHTEST_TURN:
            parts.append(line[n + 1 : n + 2])
            continue
        tangent = min(inset / np.tan(abs(turn) / 4), longest, 0.45 * legs[n], 0.45 * legs[n + 1])
        radius, angles = tangent / np.tan(turn / 2), np.linspace(0, turn, CHORDS + 1)[:, None]
        along, aside = radius * np.sin(angles) - tangent, radius * (1 - np.cos(angles))
        parts.append(line[n + 1] + along * before + aside * before[::-1] * [-1, 1])
    return np.vstack([*parts, line[-1:]])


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


def thinned(line: Points, tolerance: float) -> Points:
    """`line` without the points that it needs not to stay within `tolerance` (Douglas and Peucker, 1973)."""
    kept, spans = np.ones(len(line), bool), [(0, len(line) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            away, chord = line[first + 1 : last] - line[first], line[last] - line[first]
            along = np.clip(away @ chord / max(chord @ chord, 1e-30), 0, 1)
            gaps = np.linalg.norm(away - along[:, None] * chord, axis=1)
            if gaps.max() > tolerance:
                spans += [(first, farthest := first + 1 + int(gaps.argmax())), (farthest, last)]
            else:
                kept[first + 1 : last] = False
    return line[kept]


def pairs_within(low: Points, high: Points, values: Points) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64]]]:
    """The numbers i and j of all pairs with low[i] <= values[j] < high[i], in batches that need little memory."""
    order = np.argsort(values)
    first, last = np.searchsorted(values[order], [low, high])
    batch = np.cumsum(last - first) // PAIRS_AT_ONCE
    for ranges in np.split(np.arange(len(low)), np.flatnonzero(np.diff(batch)) + 1):
        counts = (last - first)[ranges]
        yield ranges.repeat(counts), order[np.arange(counts.sum()) + (last[ranges] - counts.cumsum()).repeat(counts)]


def cross(first: Points, second: Points) -> NDArray[np.float64]:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def area(polygon: Points) -> float:
    return float(abs(cross(polygon, np.roll(polygon, -1, axis=0)).sum()) / 2)


def windings(starts: Points, ends: Points, points: Points) -> NDArray[np.float64]:
    """How often the sides from `starts` to `ends`, which form loops, go anticlockwise round each of the `points`."""
    turns, (low, high) = np.zeros(len(points)), np.sort([starts @ OBLIQUE, ends @ OBLIQUE], axis=0)
    for side, point in pairs_within(low, high, points @ OBLIQUE):
        along = ends[side] - starts[side]
        turns += np.bincount(point, np.sign(cross(along, points[point] - starts[side])) / 2, len(points))
    return turns


def is_simple(polygon: Points) -> bool:
    """Whether `polygon` has an area, and no side of it touches another."""
    sides = np.roll(polygon, -1, axis=0) - polygon

    def straddles(one: NDArray[np.int64], other: NDArray[np.int64]) -> NDArray[np.bool_]:
        away = polygon[other] - polygon[one]
        return cross(sides[one], away) * cross(sides[one], away + sides[other]) < -1e-6

    low, high = np.sort([polygon @ OBLIQUE, (polygon + sides) @ OBLIQUE], axis=0)
    for one, other in pairs_within(low, high + 0.2, low):
        together = (np.linalg.norm(polygon[one] - polygon[other], axis=1) <= 0.1) & (one != other)
        if together.any() or np.any(straddles(one, other) & straddles(other, one)):
            return False
    longest = np.linalg.norm(sides, axis=1).argmax()
    return bool(np.abs(cross(sides[longest], polygon - polygon[longest])).max() > 1)

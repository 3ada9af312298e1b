"""The line that steel follows, and the stress that jacking leaves along it."""

import numpy as np
from numpy.typing import NDArray

from strutfield.meshes.lines import Points, stations
from strutfield.model.steel import Steel, Tendon

PIECES = 48  # between the first and last point of each parabola, or two points of a spline


def centre_line(steel: Steel, left: float, right: float) -> Points:
    """The steel as a polyline. With a height and no path it runs from `left` to `right`."""
    points = np.array(steel.path or [(left, steel.height), (right, steel.height)], dtype=float)
    if steel.shape == "polyline" or len(points) == 2:
        return points
    if steel.shape == "parabolic":
        triples = [points[first : first + 3].T for first in range(0, len(points) - 1, 2)]
        curves = [(x[0], x[-1], np.polynomial.Polynomial.fit(x, y, 2)) for x, y in triples]
    else:
        from scipy.interpolate import CubicSpline

        spline = CubicSpline(*points.T)
        curves = [(start, end, spline) for start, end in zip(points[:-1, 0], points[1:, 0], strict=True)]
    xs = [np.linspace(start, end, PIECES, endpoint=False) for start, end, _ in curves]
    parts = [np.stack([x, curve(x)], axis=1) for x, (_, _, curve) in zip(xs, curves, strict=True)]
    return np.vstack([*parts, points[-1:]])


def after_friction(tendon: Tendon, line: Points, along: NDArray[np.float64]) -> NDArray[np.float64]:
    """The share of the jacking stress that reaches the distances `along`, jacked from the line's start."""
    directions = np.unwrap(np.arctan2(*np.diff(line, axis=0).T))
    turned = np.concatenate([[0], np.cumsum(np.abs(np.diff(directions)))])
    piece = np.clip(np.searchsorted(stations(line), along) - 1, 0, len(turned) - 1)
    return np.exp(-(tendon.friction * turned[piece] + tendon.wobble * along))


def after_anchoring(stress: NDArray[np.float64], lengths: NDArray[np.float64], lost: float) -> NDArray[np.float64]:
    """Mirror the stress near the anchor, where friction reverses, until its integral has fallen by `lost`."""
    low, high = stress.min() - lost / lengths.sum(), stress.max()
    for _ in range(60):
        level = (low + high) / 2
        low, high = (level, high) if 2 * np.maximum(stress - level, 0) @ lengths > lost else (low, level)
    return np.minimum(stress, 2 * high - stress)


def anchored_stress(tendon: Tendon, line: Points, lengths: NDArray[np.float64]) -> NDArray[np.float64]:
    """The stress after friction, wobble and anchor set, in pieces of `lengths` from the start of `line`."""
    middles, lost = np.cumsum(lengths) - lengths / 2, tendon.Ep * tendon.anchor_set
    from_start = (tendon.jacking or 0) * after_friction(tendon, line, middles)
    from_end = (tendon.jacking or 0) * after_friction(tendon, line[::-1], lengths.sum() - middles)
    if tendon.jacked_at != "both":
        return after_anchoring(from_start if tendon.jacked_at == "start" else from_end, lengths, lost)
    # Both ends are jacked together; each anchor then draws in the part of the tendon that its jack reached.
    stress, first = np.maximum(from_start, from_end), from_start - from_end + 1e-9 * (middles[::-1] - middles) >= 0
    for part in (first, ~first):
        if part.any():
            stress[part] = after_anchoring(stress[part], lengths[part], lost)
    return stress

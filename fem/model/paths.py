"""The line that steel follows."""

import math
from typing import TypeVar

import numpy as np

from strutfield.meshes.lines import Points
from strutfield.meshes.loft import Loft
from strutfield.model import defaults
from strutfield.model.description import Description
from strutfield.model.steel import Bar, Steel, Strand, both_ends

PIECES = 48  # between the first and last point of each parabola, or two points of a spline

AnySteel = TypeVar("AnySteel", bound=Steel)


def reach(steel: Steel, loft: Loft) -> tuple[float, float]:
    """Its `from` and `to`. By default it runs to each end of the girder, or to a notch that lies in its way."""
    ends, heights = [0.0, loft.length], both_ends(getattr(steel, "end_height", None) or steel.height or 0)
    for start, end, soffit in loft.notches if getattr(steel, "face", None) != "top" else ():
        if heights[start > 0] <= soffit:
            ends[start > 0] = start or end
    return steel.from_ or ends[0], ends[1] if steel.to is None else steel.to


def placed(steel: AnySteel, model: Description) -> AnySteel:
    """With the path that its `from`, `to`, `cover` and `hold_downs` stand for in a girder."""
    if isinstance(steel, Strand) and model.girder and steel.path and steel.path[0][0] > steel.path[-1][0]:
        return steel.model_copy(update={"path": steel.path[::-1]})  # its `debonded` lengths are from left to right
    may_stop = model.half_joints and steel.path is None and steel.height is not None
    if not (may_stop or steel._given("from_", "to", "cover", "hold_downs")) or not (notched := defaults.loft(model)):
        return steel
    (start, end), loft = reach(steel, notched), notched.whole
    path = [(start, steel.height), (end, steel.height)]
    if isinstance(steel, Strand) and steel.hold_downs and steel.end_height is not None:
        first, last = both_ends(steel.end_height)
        path = [(start, first), *((x, steel.height) for x in steel.hold_downs), (end, last)]
    if isinstance(steel, Bar) and steel.cover is not None:
        xs = np.array([start, *(x for x in loft.outline_xs if loft.slopes and start + 1 < x < end - 1), end])
        face, inward = (
            (loft.soffit(xs), 1) if steel.face == "bottom" else (loft.top(xs) + defaults.deck_depth(model), -1)
        )
        # The cover is square to the face, and at a kink the steeper side decides.
        slopes = np.pad(np.abs(np.diff(face) / np.diff(xs)), 1)
        radius = (steel.diameter or math.sqrt(4 * (steel.area or 0) / math.pi)) / 2
        heights = face + inward * (steel.cover + radius) * np.hypot(1, np.maximum(slopes[:-1], slopes[1:]))
        path = list(zip(xs.tolist(), heights.tolist(), strict=True))
    return steel.model_copy(update={"path": tuple(path), "height": None, "shape": "polyline"})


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

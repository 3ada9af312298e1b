"""The shape of a girder from its sections at a few places. Heights here are all from one level."""

import functools
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from strutfield.meshes.sections import Profile

Values = NDArray[np.float64]

PIECES = 16  # straight ones, where a line follows a parabolic haunch


class Station(NamedTuple):
    x: float
    soffit: float
    profile: Profile
    parabolic: bool = False  # whether it is reached so from the station before


class Notch(NamedTuple):
    start: float
    end: float
    height: float  # up to which the concrete is cut away


def matched(first: Profile, second: Profile) -> tuple[Values, Values]:
    """Heights and widths of as many corners in each. Unlike profiles are paired by their shares of the depth."""
    if len(first.heights) == len(second.heights):
        return np.array([first.heights, first.widths]), np.array([second.heights, second.widths])
    shares = np.unique(np.concatenate([each.heights / each.depth for each in (first, second)]).round(9)).repeat(2)
    beside = shares + np.resize([-2e-9, 2e-9], len(shares))  # below and above, which keeps the steps
    one, other = (np.array([shares * each.depth, each.width(beside * each.depth).round(3)]) for each in (first, second))
    return one, other


class Stretch:
    """Between two stations. A parabola is level at the shallower of them."""

    def __init__(self, first: Station, last: Station) -> None:
        self.start, self.end, self.stations = first.x, last.x, (first, last)
        one, other = matched(first.profile, last.profile)
        self.corners = one + np.array([[first.soffit], [0]]), other + np.array([[last.soffit], [0]])
        self.is_constant = bool(np.abs(self.corners[0] - self.corners[1]).max() < 1e-6)
        self.is_parabolic = last.parabolic and not self.is_constant
        sizes = [(each.profile.depth, each.profile.widths.sum(), each.soffit) for each in self.stations]
        self._level_at_start = sizes[0] <= sizes[1]

    def share(self, x: Values) -> Values:
        """Of the change from the first section to the last."""
        along = np.clip((x - self.start) / (self.end - self.start), 0, 1) * (not self.is_constant)
        if not self.is_parabolic:
            return along
        return along**2 if self._level_at_start else 1 - (1 - along) ** 2

    def blended(self, x: Values, first: ArrayLike, last: ArrayLike) -> Values:
        return np.asarray(first + np.multiply.outer(self.share(x), np.subtract(last, first)))

    def corners_at(self, x: Values) -> Values:
        """For each x, a row of heights and a row of widths."""
        return self.blended(x, *self.corners)

    @functools.cached_property
    def webs(self) -> list[tuple[float, float, float]]:
        """The foot, top and width of the web at each end."""
        webs = [(each.soffit, each.profile.web(), each.profile.web_width) for each in self.stations]
        return [(soffit + foot, soffit + top, width) for soffit, (foot, top), width in webs]


@dataclass(frozen=True, eq=False)
class Loft:
    """The section is constant before the first of the `stations` and after the last. Two at one x are a step."""

    length: float
    stations: Sequence[Station]
    uncut: "Loft | None" = None  # as it was before the `notches`
    notches: Sequence[Notch] = ()

    @property
    def whole(self) -> "Loft":
        return self.uncut or self

    def notched(self, notches: Sequence[Notch]) -> "Loft":
        """Each is at an end, where the section is constant."""
        stations = list(self.stations)
        for start, end, height in notches:
            soffit, profile = self.section((start + end) / 2)
            nib, inner = (height, profile.above(height - soffit)), end if start == 0 else start
            step = [Station(inner, *nib), Station(inner, soffit, profile)]
            if start == 0:
                stations = [*step, *(each for each in stations if each.x >= inner)]
            else:
                stations = [*(each for each in stations if each.x <= inner), *step[::-1]]
        return Loft(self.length, stations, self, notches) if notches else self

    @functools.cached_property
    def stretches(self) -> list[Stretch]:
        stations = [self.stations[0]._replace(x=0), *self.stations, self.stations[-1]._replace(x=self.length)]
        return [Stretch(*pair) for pair in itertools.pairwise(stations) if pair[1].x > pair[0].x + 1e-6]

    @functools.cached_property
    def is_plain(self) -> bool:
        """Whether it has one section throughout, with its soffit at 0."""
        first = self.stations[0]
        return first.soffit == 0 and all(Stretch(first, each).is_constant for each in self.stations[1:])

    @functools.cached_property
    def slopes(self) -> bool:
        """Whether its soffit or its top does."""
        return bool(
            np.ptp([(each.soffit, each.soffit + each.profile.depth) for each in self.stations], axis=0).max() > 1e-6
        )

    @functools.cached_property
    def changes(self) -> list[float]:
        """Where one stretch meets the next."""
        return [] if self.is_plain else [each.start for each in self.stretches[1:]]

    @functools.cached_property
    def outline_xs(self) -> Values:
        """Enough places to draw its faces by straight lines."""
        curves = [np.linspace(each.start, each.end, PIECES + 1) for each in self.stretches if each.is_parabolic]
        return np.unique(np.concatenate([[0, *self.changes, self.length], *curves]))

    @property
    def highest(self) -> float:
        return max(each.soffit + each.profile.depth for each in self.stations)

    @functools.cached_property
    def mean_depth(self) -> float:
        if not self.slopes:
            return self.stations[0].profile.depth
        return round(float(np.mean(self.top(self.samples) - self.soffit(self.samples))), 3)

    @property
    def samples(self) -> Values:
        return (np.arange(400) + 0.5) * self.length / 400

    def _numbers(self, x: ArrayLike) -> NDArray[np.int64]:
        return np.searchsorted([each.start for each in self.stretches[1:]], x, side="right")

    def stretch_at(self, x: float) -> Stretch:
        return self.stretches[int(self._numbers(x))]

    def _at(self, x: ArrayLike, ends: Callable[[Stretch], Sequence[ArrayLike]]) -> Values:
        """What varies like the sections, given its values at the two `ends` of any stretch."""
        xs = np.asarray(x, dtype=float)
        numbers, found = self._numbers(xs.ravel()), np.zeros((xs.size, *np.shape(ends(self.stretches[0])[0])))
        for number in np.unique(numbers):
            stretch, chosen = self.stretches[number], numbers == number
            found[chosen] = stretch.blended(xs.ravel()[chosen], *ends(stretch))
        return found.reshape((*xs.shape, *found.shape[1:]))

    def soffit(self, x: ArrayLike) -> Values:
        return self._at(x, lambda stretch: [each[0, 0] for each in stretch.corners])

    def top(self, x: ArrayLike) -> Values:
        return self._at(x, lambda stretch: [each[0, -1] for each in stretch.corners])

    def depth(self, x: float) -> float:
        return float(self.top(x) - self.soffit(x))

    def face_slopes(self, x: float) -> tuple[float, float]:
        """Of the soffit and the top, rising to the right."""
        stretch = self.stretch_at(x)
        xs = np.clip(x + np.array([-0.5, 0.5]), stretch.start, stretch.end)
        soffit, top = np.diff(stretch.corners_at(xs)[:, 0, [0, -1]], axis=0)[0] / max(np.ptp(xs), 1e-6)
        return float(soffit), float(top)

    def web(self, x: ArrayLike) -> Values:
        """Its foot, its top and its width, along the last axis."""
        return self._at(x, lambda stretch: stretch.webs)

    def corner_heights(self, x: ArrayLike) -> Values:
        """Along the last axis: those that all sections share, which may be only the soffit and the top."""
        alike = len({len(each.profile.heights) for each in self.stations}) == 1
        return self._at(x, lambda stretch: [each[0] if alike else each[0, [0, -1]] for each in stretch.corners])

    def section(self, x: float) -> tuple[float, Profile]:
        """The soffit, and the profile above it."""
        stretch = self.stretch_at(x)
        if stretch.is_constant:
            return stretch.stations[0].soffit, stretch.stations[0].profile
        heights, widths = stretch.corners_at(np.array(x))
        return float(heights[0]), Profile(list(zip(heights - heights[0], widths, strict=True)))

    def width(self, x: Values, height: Values) -> Values:
        """At many points. Outside the girder it is that of the nearer face."""
        if self.is_plain:
            return self.stations[0].profile.width(height)
        numbers, found = self._numbers(x), np.zeros(len(x))
        for number in np.unique(numbers):
            chosen = numbers == number
            corners, y = self.stretches[number].corners_at(x[chosen]), height[chosen]
            below = np.clip((corners[:, 0] <= y[:, None]).sum(axis=1) - 1, 0, corners.shape[2] - 2)
            (low, narrow), (high, wide) = (corners[np.arange(len(y)), :, each].T for each in (below, below + 1))
            found[chosen] = narrow + (wide - narrow) * np.clip((y - low) / np.maximum(high - low, 1e-9), 0, 1)
        return found

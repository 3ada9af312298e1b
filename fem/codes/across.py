"""The bridge across its width: the share of a load that reaches one girder, and the worst places for the lanes."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strutfield.member.girder import GirderGeometry
from strutfield.model.rating import Rating
from strutfield.numerics.arrays import Array

FAR = 1e6  # mm beyond the outer girders, to which a line is drawn on
SNUG = 1e-6  # mm, by which rounding may overlap two lanes


class Lane(NamedTuple):
    """Its two lines of wheels each have half of the load, and may be anywhere that keeps them `clear` of its edges."""

    width: float
    track: float
    clear: float

    @property
    def play(self) -> tuple[float, float]:
        """The least and the greatest distance from its left edge to the left wheels."""
        least = min(self.clear, (self.width - self.track) / 2)
        return least, self.width - self.track - least


class Share(NamedTuple):
    """The reaction of one girder under a unit load at any place across the `road`. It is straight between `places`."""

    places: Array
    values: Array
    road: tuple[float, float]

    def at(self, places: Array) -> Array:
        return np.interp(places, self.places, self.values)

    def of_lanes(self, lane: Lane, weights: Sequence[float]) -> float:
        """The greatest under lanes of these `weights`, side by side in any order. All of them are loaded.

        It is found where a wheel is on a kink of the line or a lane at a kerb, with the other lanes close beside it.
        """
        first, last = self.road[0], self.road[1] - lane.width
        wheels = np.concatenate([self.places, self.places - lane.track])
        fixed = np.concatenate([[first, last], *(wheels - each for each in lane.play)])
        starts = np.unique(np.add.outer(fixed, lane.width * np.arange(1 - len(weights), len(weights))))
        starts = starts[(first - SNUG <= starts) & (starts <= last + SNUG)]
        left = np.clip(wheels, *(starts[:, None] + each for each in lane.play))
        own = (self.at(left) + self.at(left + lane.track)).max(axis=1) / 2
        room = np.searchsorted(starts, starts - lane.width + SNUG, side="right")  # for the lane before each

        def best(order: tuple[float, ...]) -> float:
            totals = order[0] * own
            for weight in order[1:]:
                totals = weight * own + np.append(-np.inf, np.maximum.accumulate(totals))[room]
            return float(totals.max())

        return best(tuple(weights)) if len(set(weights)) == 1 else max(map(best, itertools.permutations(weights)))

    def of_uniform(self, width: float) -> tuple[float, float]:
        """Of a unit pressure that lies only where it adds: on the whole road, and on its worst strip of this width."""
        places, step = np.linspace(*self.road, 4001, retstep=True)
        adding = np.maximum(self.at(places), 0)
        areas = np.append(0, np.cumsum(adding[1:] + adding[:-1]) * step / 2)
        return float(areas[-1]), float((np.interp(places + width, places, areas) - areas).max())


class Layout(NamedTuple):
    """Like girders at equal distances, under a road that is centred on them."""

    girders: int
    spacing: float
    road: float

    @property
    def centres(self) -> Array:
        return self.spacing * (np.arange(self.girders) - (self.girders - 1) / 2)

    def _share(self, at_girders: Array) -> Share:
        centres = self.centres
        slopes = np.diff(at_girders)[[0, -1]] / self.spacing if self.girders > 1 else np.zeros(2)
        values = [at_girders[0] - FAR * slopes[0], *at_girders, at_girders[-1] + FAR * slopes[1]]
        places = [centres[0] - FAR, *centres, centres[-1] + FAR]
        return Share(np.array(places), np.array(values), (-self.road / 2, self.road / 2))

    def lever(self, number: int) -> Share:
        """The deck is hinged over every inner girder. They count from 0."""
        return self._share(np.eye(self.girders)[number])

    def rigid(self, number: int) -> Share:
        """The cross-section sinks and turns as a whole, on equal springs."""
        centres = self.centres
        return self._share(1 / self.girders + centres[number] * centres / (centres @ centres or 1))

    def numbers(self, rating: Rating) -> range:
        """Of the girders in one half of the bridge that the rating stands for."""
        return range(1) if is_exterior(rating) else range(1, (self.girders + 1) // 2)


def is_exterior(rating: Rating) -> bool:
    return rating.girder == "exterior" or (rating.girders or 3) < 3


def outer_web(girder: GirderGeometry) -> float:
    """From the girder's centre line to that of its outer web."""
    profile = girder.typical.profile
    if girder.webs == 1:
        return 0.0
    if girder.is_open:  # a double tee, whose stems are half of its width apart
        return float(profile.widths.max()) / 4
    return (float(profile.widths[profile.heights <= profile.depth / 2].max()) - girder.web_width / girder.webs) / 2


def layout_of(rating: Rating, girder: GirderGeometry) -> Layout | None:
    """None unless the model tells where the girders and the kerbs are."""
    if not rating.girders or (rating.kerb is None and not rating.carriageway):
        return None
    between = (rating.girders - 1) * (spacing := rating.girder_spacing or 0)
    return Layout(rating.girders, spacing, rating.carriageway or between + 2 * (outer_web(girder) + (rating.kerb or 0)))

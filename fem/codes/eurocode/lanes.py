"""The notional lanes of EN 1991-2, 4.2.3, placed across the deck for the worst share on one girder."""

import itertools
from typing import NamedTuple

from strutfield.codes.across import Lane, Layout, Share
from strutfield.model.rating import Rating

AXLES, FIRST_LANE = (300e3, 200e3, 100e3), 0.009  # N and MPa: Table 4.2
LANE, TRACK = 3000, 2000


class Loads(NamedTuple):
    axle: float
    uniform: float  # per length


def notional_lanes(carriageway: float) -> tuple[int, float]:
    """Their number and their width: Table 4.1."""
    width = round(carriageway, 6)
    return (2, width / 2) if 5400 <= width < 2 * LANE else (max(int(width // LANE), 1), min(LANE, width))


def whole_load(carriageway: float, other_lanes: float) -> Loads:
    count, width = notional_lanes(carriageway)
    return Loads(sum(AXLES[:count]), FIRST_LANE * width + other_lanes * (carriageway - width))


def shares(layout: Layout, rating: Rating) -> list[Share]:
    """Of every girder that the rating stands for. Cross-frames may add to a share, but are not trusted to lessen it."""
    rules = (layout.lever, layout.rigid) if rating.cross_frames else (layout.lever,)
    return [rule(number) for number in layout.numbers(rating) for rule in rules]


def girders_load(layout: Layout, rating: Rating) -> Loads:
    """The tandems and the uniform load each have their own worst places. A tandem runs in the middle of its lane."""
    count, width = notional_lanes(layout.road)
    lane, lines = Lane(width, TRACK, width), shares(layout, rating)
    loaded = {AXLES[:number] for number in range(1, count + 1)}
    axles = (line.of_lanes(lane, each) for line, each in itertools.product(lines, loaded))
    spread = [line.of_uniform(width) for line in lines]
    others = rating.other_lanes
    return Loads(max(0, *axles), max(others * road + (FIRST_LANE - others) * first for road, first in spread))


def of_one_vehicle(layout: Layout, rating: Rating) -> float:
    """With the track of a tandem, in a lane of its own."""
    width = notional_lanes(layout.road)[1]
    return max(line.of_lanes(Lane(width, TRACK, width), [1]) for line in shares(layout, rating))

"""Influence lines, and the places of a train of axles at which an effect is greatest."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.line_beam import LineBeam
from strutfield.codes.vehicles import Train
from strutfield.numerics.arrays import Array

INTERVALS = 100  # between two supports
FAINT, NEAREST = 1e-5, 6  # the share of its peak at which a line ends, and the supports that it passes in any case
KEPT = 200  # sections whose lines are kept
JUMP = 1e-5  # mm; the width of the step in a shear's influence line

LaneEffects = tuple[Array, list[tuple[tuple[float, float], ...]]]


class InfluenceLines(NamedTuple):
    """Of one section, for a unit load. They are straight between the `positions`, and nil beyond them."""

    positions: Array
    effects: Array  # a row for the shear and one for the moment
    corners: Array  # the positions at which a line may have a sharp peak

    def at(self, places: Array) -> Array:
        return np.array([np.interp(places, self.positions, line, left=0, right=0) for line in self.effects])


class Placement(NamedTuple):
    """A train on the girder, with the shear and the moment that it causes together at one section."""

    train: Train
    places: tuple[float, ...]  # of its axles, from the front; NaN for one that is off the girder or left off
    lanes: tuple[tuple[float, float], ...]  # the lengths under the lane load
    of_axles: tuple[float, float]  # the shear and the moment
    of_lane: tuple[float, float]

    @property
    def shear(self) -> float:
        return self.of_axles[0] + self.of_lane[0]

    @property
    def moment(self) -> float:
        return self.of_axles[1] + self.of_lane[1]


def grid(beam: LineBeam, road: tuple[float, float]) -> tuple[Array, Array]:
    """Positions along the length that traffic loads, and those of them that are its ends and supports."""
    marks = np.unique([*road, *(each.x for each in beam.supports)])
    longest = np.diff(marks).max()
    parts = [
        np.linspace(start, end, 1 + (INTERVALS if end - start > longest / 8 else INTERVALS // 10))
        for start, end in itertools.pairwise(marks)
    ]
    return np.unique(np.concatenate(parts)), marks


class SectionLines(Mapping[float, InfluenceLines]):
    """By x. Only the last few are kept, as all of them would fill a room that grows with the square of the spans."""

    def __init__(self, beam: LineBeam, road: tuple[float, float], xs: Iterable[float]) -> None:
        self._beam, self._xs, (self._positions, self._marks) = beam, dict.fromkeys(xs), grid(beam, road)
        self._solved = beam.unit_solutions(self._positions)
        self._at = functools.lru_cache(KEPT)(self._lines_at)

    def _lines_at(self, x: float) -> InfluenceLines:
        steps, kept = np.array([-JUMP, JUMP]), abs(self._positions - x) > 2 * JUMP
        places = np.concatenate([self._positions[kept], x + steps])
        solved = np.hstack([self._solved[:, kept], self._beam.unit_solutions(x + steps)])
        influence, order = self._beam.influence([x], places, solved), places.argsort()
        effects = np.array([influence.shear[0, order], influence.moment[0, order]])
        marks, places = self._within_reach(x, places[order], effects), places[order]
        near = (marks[0] - JUMP <= places) & (places <= marks[-1] + JUMP)
        return InfluenceLines(places[near], effects[:, near], np.concatenate([corners(marks), x + 2 * steps]))

    def _within_reach(self, x: float, places: Array, effects: Array) -> Array:
        """The ends and supports of the spans that matter. Beyond them a line has died away to rounding errors."""
        felt = places[(abs(effects) >= FAINT * abs(effects).max(axis=1, keepdims=True)).any(axis=0)]
        first, here, last = np.searchsorted(self._marks, [felt[0], x, felt[-1]])
        return self._marks[max(min(first - 1, here - NEAREST), 0) : max(last, here + NEAREST) + 1]

    def __getitem__(self, x: float) -> InfluenceLines:
        return self._at(x)

    def __contains__(self, x: object) -> bool:
        return x in self._xs

    def __iter__(self) -> Iterator[float]:
        return iter(self._xs)

    def __len__(self) -> int:
        return len(self._xs)


def reaction_lines(beam: LineBeam, road: tuple[float, float]) -> Iterator[InfluenceLines]:
    """For each support, with its reaction in the place of the shear."""
    positions, marks = grid(beam, road)
    for line in beam.influence([0], positions).reactions:
        yield InfluenceLines(positions, np.array([line, 0 * line]), corners(marks))


def corners(marks: Array) -> Array:
    """An axle at a free end may be just on the girder, or just off it."""
    return np.concatenate([marks[1:-1], (marks[[0, -1], None] + [-JUMP, JUMP]).ravel()])


def lane_effects(lines: InfluenceLines, weights: Array) -> LaneEffects:
    """The effects of a unit lane load wherever it adds to each row of `weights`, and the lengths that it covers."""
    aims = weights @ lines.effects
    aims[abs(aims) < 1e-9 * abs(aims).max(axis=1, keepdims=True)] = 0
    left, right, lengths = aims[:, :-1], aims[:, 1:], np.diff(lines.positions)
    zero = left / np.where(left == right, 1, left - right)
    start, end = np.where(left < 0, zero, 0), np.where(right < 0, zero, 1)
    loaded = (left > 0) | (right > 0)
    means = lines.effects[:, None, :-1] + np.diff(lines.effects)[:, None] * (start + end) / 2
    rows, edges = np.nonzero(np.diff(loaded, prepend=False, append=False))
    rows, first, last = rows[::2], edges[::2], edges[1::2] - 1
    starts = lines.positions[first] + start[rows, first] * lengths[first]
    ends = lines.positions[last] + end[rows, last] * lengths[last]
    covered: list[tuple[tuple[float, float], ...]] = [()] * len(weights)
    for row, low, high in zip(rows.tolist(), starts.tolist(), ends.tolist(), strict=True):
        covered[row] += ((low, high),)
    return (means * loaded * (end - start) * lengths).sum(axis=2).T, covered


def crossing(
    lines: InfluenceLines, relieving: bool, axles: Array, offsets: Array, weights: Array
) -> tuple[Array, Array]:
    """The places of a rigid group of axles as it crosses, and what it adds there to each row of `weights`.

    Between the trials at which an axle stands on a corner the effect is smooth, and a grid finds its peak. Without
    `relieving`, an axle that lessens the effect is left off.
    """
    start, end = lines.positions[0] - offsets.max(), lines.positions[-1] - offsets.min()
    count = round(len(lines.positions) * min((end - start) / (lines.positions[-1] - lines.positions[0]), 5))
    even = start + (end - start) / (count - 1) * np.arange(count)
    places = np.sort(np.concatenate([even, (lines.corners[:, None] - offsets).ravel()]))[:, None] + offsets
    effects = lines.at(places.T)  # axle by axle, as rising places are found fastest
    if relieving:
        return places, weights @ (axles @ effects)
    aims = np.maximum(weights @ effects.reshape(2, -1), 0)
    return places, axles @ aims.reshape(len(weights), *effects.shape[1:])


def peaks(values: Array) -> tuple[Array, Array]:
    """Their rows and columns."""
    inner = values[:, 1:-1]
    rows, columns = np.nonzero((inner > values[:, :-2]) & (inner >= values[:, 2:]))
    return rows, columns + 1


def rigid_offsets(train: Train, way: int) -> list[Array]:
    """Of its axles from the first: with the least spacings, and with the greatest if there is one."""
    offsets = np.concatenate([[0], np.cumsum(train.spacings)])
    gap, greatest = train.stretch or (0, math.inf)
    if math.isinf(greatest):
        return [way * offsets]
    return [way * offsets, way * (offsets + (greatest - train.spacings[gap]) * (np.arange(len(offsets)) > gap))]


def trials(lines: InfluenceLines, train: Train, weights: Array) -> Iterator[tuple[int, float, Array]]:
    """Rows of `weights`, each with a value and the axles' places, among which is its greatest.

    A spacing that varies is at one of its limits, or else the axles on both sides of it are at peaks of their own.
    """
    axles, least = np.array(train.axles), np.array(train.spacings)
    gap, greatest = train.stretch or (0, math.inf)
    is_symmetric = train.axles == train.axles[::-1] and train.spacings == train.spacings[::-1] and not train.stretch
    for way in (-1,) if is_symmetric else (-1, 1):
        for each in (rigid := rigid_offsets(train, way)):
            places, values = crossing(lines, train.relieving_axles, axles, each, weights)
            for row, best in enumerate(values.argmax(axis=1)):
                yield row, values[row, best], places[best]
        if train.stretch:
            (front, ahead), (rear, behind) = (
                crossing(lines, train.relieving_axles, axles[part], rigid[0][part], weights)
                for part in (slice(gap + 1), slice(gap + 1, None))
            )
            (rows, first), (others, second) = peaks(ahead), peaks(behind)
            spacings = way * (rear[second, 0] - front[first, -1, None])
            for m, n in np.argwhere((rows[:, None] == others) & (least[gap] <= spacings) & (spacings <= greatest)):
                row, i, j = rows[m], first[m], second[n]
                yield row, ahead[row, i] + behind[row, j], np.concatenate([front[i], rear[j]])


def worst_placements(
    lines: InfluenceLines, train: Train, weights: Array, lane: LaneEffects | None = None
) -> list[Placement]:
    """For each row (a, b) of `weights`, the placement with the greatest a V + b M, in either direction of travel.

    Trains that share their `weights` may share the work of the `lane`.
    """
    values, places = np.full(len(weights), -np.inf), np.zeros((len(weights), len(train.axles)))
    for row, value, trial in trials(lines, train, weights):
        if value > values[row]:
            values[row], places[row] = value, trial
    effects = lines.at(places)
    counted = (lines.positions[0] <= places) & (places <= lines.positions[-1]) & (values[:, None] > 0)
    if not train.relieving_axles:
        counted &= np.einsum("re,era->ra", weights, effects) > 0
    of_axles = ((effects * counted) @ train.axles).T
    of_lane, lanes = (lane or lane_effects(lines, weights)) if train.lane else (0 * of_axles, [()] * len(weights))
    rows = zip(np.where(counted, places, np.nan).tolist(), lanes, of_axles.tolist(), train.lane * of_lane, strict=True)
    return [
        Placement(train, tuple(where), covered, tuple(axles), tuple(lane.tolist()))
        for where, covered, axles, lane in rows
    ]

"""The ways in which a vehicle crosses the girder, and the places on them from which the search starts."""

import itertools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from strutfield.checks.sections.forces import combined
from strutfield.codes.traffic import TrafficRules
from strutfield.codes.vehicles import Train
from strutfield.rating.by_code import CodeRating
from strutfield.rating.finding import Action, Finding
from strutfield.rating.girder import RatedGirder
from strutfield.rating.moving import Placement, lane_effects, worst_placements
from strutfield.rating.traffic import Traffic

Stretch = tuple[float, float]
Aim = tuple[int, int]  # the signs of the shear and the moment that a placement makes greatest

BEYOND_THE_ARCH = 2.5  # depths from a support; a nearer axle goes partly straight to it
RIVAL = 0.9, 0.97  # of the greatest shear, and moment: a train that causes less at a section is not tried for it
FEW = 3  # of the code's worst sections in each action
FEWEST_TWINS = 10  # sections whose mirror images were checked too, to show that a girder is symmetric
APART = 2  # depths, between two of those
NARROWEST = 1 / 36  # of the span: positions that are nearer count as one, as a shear changes by about that share


class Position(NamedTuple):
    """One lane of traffic at rest, with the factors on the permanent loads that go with it."""

    loading: str  # the name of its train
    axles: tuple[tuple[float, float], ...]  # the place and the weight, without impact, of each that counts
    lane: float  # per length
    lanes: tuple[Stretch, ...]
    DC: float
    DW: float

    @property
    def centre(self) -> float:
        """Of the axles' weight."""
        places, weights = zip(*self.axles, strict=True)
        return float(np.average(places, weights=weights))


class Route(NamedTuple):
    """A train in one direction, with fixed spacings. Its lane load stays where it is while the axles move."""

    loading: str
    axles: tuple[tuple[float, float], ...]  # each one's distance from the leftmost, and its weight
    lane: float
    spans: tuple[Stretch, ...]  # those in which a load adds
    counted: tuple[Stretch, ...]  # where an axle counts
    home: Stretch  # the span whose failure it seeks
    DC: float
    DW: float

    @property
    def length(self) -> float:
        return self.axles[-1][0]

    def within_reach(self, shift: float) -> float:
        """The nearest shift that leaves an axle in its own span."""
        return min(max(shift, self.home[0] - self.length), self.home[1])

    def _on_road(self, x: float) -> float:
        """Rounding must not take an axle off the tip."""
        return next((end for end in (self.counted[0][0], self.counted[-1][1]) if abs(x - end) < 0.3), round(x, 1))

    def at(self, shift: float) -> Position | None:
        """With the leftmost axle at `shift`. None if no axle is then in its own span."""
        places = ((self._on_road(shift + offset), weight) for offset, weight in self.axles)
        axles = tuple(each for each in places if any(start <= each[0] <= end for start, end in self.counted))
        if not any(self.home[0] <= x <= self.home[1] for x, _ in axles):
            return None
        return Position(self.loading, axles, self.lane, self.spans if self.lane else (), self.DC, self.DW)

    def mirrored(self, length: float) -> "Route":
        def turned(*stretches: Stretch) -> tuple[Stretch, ...]:
            return tuple(rounded(length - end, length - start) for start, end in reversed(stretches))

        axles = tuple((round(self.length - offset, 1), weight) for offset, weight in reversed(self.axles))
        stretches = {"spans": turned(*self.spans), "counted": turned(*self.counted)}
        return self._replace(axles=axles, home=turned(self.home)[0], **stretches)  # type: ignore[arg-type]


class Start(NamedTuple):
    route: Route
    shift: float


def rounded(start: float, end: float) -> Stretch:
    return round(float(start), 1), round(float(end), 1)


def piers_of(girder: RatedGirder) -> list[float]:
    """The supports' centres. Two bearings under one diaphragm count as one, between them."""
    supports = {each.name: each for each in girder.span.statics.supports}
    pairs = [(each.x, supports[each.partner].x) for each in supports.values() if each.partner]
    single = [x for x in girder.span.statics.centres if all(x not in pair for pair in pairs)]
    return sorted(round(float(x), 1) for x in (*single, *(sum(pair) / 2 for pair in pairs)))


def tips_of(girder: RatedGirder, patch: float) -> list[float]:
    """The ends at which a wheel, with half of its `patch` on the girder, bears beyond the bearing's plate."""
    first, *_, last = (x for each in girder.span.statics.supports for x in each.footprint)
    return [end for end, edge in ((0, first), (girder.span.length, last)) if abs(end - edge) > patch / 4]


def spans_of(girder: RatedGirder, tips: list[float]) -> list[Stretch]:
    """With any overhang that carries traffic."""
    marks = sorted({*rounded(min([girder.road[0], *tips]), max([girder.road[1], *tips])), *piers_of(girder)})
    return [rounded(*ends) for ends in itertools.pairwise(marks)]


def joined(stretches: list[Stretch]) -> tuple[Stretch, ...]:
    whole: list[Stretch] = []
    for start, end in stretches:
        whole.append((whole.pop()[0] if whole and whole[-1][1] == start else start, end))
    return tuple(whole)


def nearest_section(girder: RatedGirder, x: float) -> float:
    return min(girder.lines, key=lambda each: abs(each - x))


def adding(girder: RatedGirder, x: float, aim: tuple[float, float]) -> tuple[Stretch, ...]:
    """Where a load adds to an effect at the section `x`."""
    return tuple(rounded(*each) for each in lane_effects(girder.lines[x], np.array([aim], float))[1][0])


def tip_moments(places: np.ndarray, train: Train, tip: float, bearing: float, length: float) -> tuple[float, float]:
    """About the bearing, in lengths of the overhang: of the axles on the overhang, and of all on the girder."""
    moments = np.array(train.axles) * (places - bearing) / (tip - bearing) * (abs(places - length / 2) < length / 2 + 1)
    return round(float(moments[moments > 0].sum())), float(moments.sum())


def all_places(placement: Placement, loaded: tuple[Stretch, ...]) -> np.ndarray:
    """With those of the axles that the code left off, which go where they do least."""
    places, (first, *_) = np.array(placement.places), np.flatnonzero(~np.isnan(placement.places))
    behind = np.concatenate([[0], np.cumsum(placement.train.spacings)])
    counted = np.flatnonzero(~np.isnan(places))
    anchors = counted[np.abs(np.arange(len(places))[:, None] - counted).argmin(axis=1)]
    ways = [np.sign(places[counted[-1]] - places[first])] if len(counted) > 1 else [1, -1]
    options = [places[anchors] + way * (behind - behind[anchors]) for way in ways]
    return min(options, key=lambda option: sum(start < x < end for x in option for start, end in loaded))


class Starts:
    """The code's worst sections, each tip and weak spot, and each support, span and pier."""

    def __init__(self, traffic: Traffic, rules: TrafficRules, patch: float, is_symmetric: bool) -> None:
        self.traffic, self.girder, self.rules = traffic, traffic.girder, rules
        self.tips, self.is_symmetric = tips_of(self.girder, patch), is_symmetric
        self.spans = spans_of(self.girder, self.tips)
        self.found: list[Start] = []

    def _permanent_factors(self, x: float, aim: Aim) -> tuple[float, float]:
        """The lesser ones only where the permanent loads clearly relieve, since one run loads every section."""
        moment = combined(self.girder.permanent(x)[:2], (1, 1)).moment
        adds = aim[1] * moment >= 0
        return self.rules.on_weight("DC", adds), self.rules.on_weight("DW", adds)

    def _start(self, placement: Placement, x: float, aim: Aim) -> Start:
        train, loaded = placement.train, adding(self.girder, x, aim)
        home = next((each for each in self.spans if x < each[1]), self.spans[-1])

        def share(span: Stretch) -> float:
            covered = sum(max(min(end, span[1]) - max(start, span[0]), 0) for start, end in loaded)
            return covered / (span[1] - span[0])

        places = all_places(placement, loaded)
        if not any(home[0] < place < home[1] + 0.1 for place in placement.places):  # it loads this span from another
            inside = next(place for place in placement.places if not math.isnan(place))
            home = next((each for each in self.spans if inside <= each[1] + 0.1), self.spans[-1])
        spans = joined([each for each in self.spans if each == home or share(each) > 0.5])
        axles = tuple(sorted(zip((places - places.min()).round(1).tolist(), train.axles, strict=True)))
        counted = joined(self.spans) if train.relieving_axles else spans
        spans = spans if train.lane else ()
        route = Route(train.name, axles, train.lane, spans, counted, home, *self._permanent_factors(x, aim))
        return Start(route, float(places.min()))

    def add(self, x: float, aim: Aim) -> None:
        """The trains that come near the greatest effect at the section `x`."""
        lines, impact = self.girder.lines[x := nearest_section(self.girder, x)], self.traffic.impact
        hogs = aim == (0, -1) and self.girder.hogs(x)
        trains = [each for each in self.traffic.vehicle.trains if hogs or not each.hogging_only]
        placements = [worst_placements(lines, train, np.array([aim], float))[0] for train in trains]
        effects = [np.dot(aim, np.multiply(each.of_axles, 1 + impact) + each.of_lane) for each in placements]
        for effect, placement in sorted(zip(effects, placements, strict=True), key=lambda pair: -pair[0]):
            if effect > max(RIVAL[abs(aim[1])] * max(effects), 0) and not np.isnan(placement.places).all():
                self._keep(self._start(placement, x, aim))

    def _is_stub(self, span: Stretch) -> bool:
        """An overhang so short that a wheel at its tip says all, and that its own weight hardly bends it."""
        is_overhang = not set(span) <= set(piers_of(self.girder))
        return is_overhang and span[1] - span[0] < self.girder.span.depth_at(span[0]) / 2

    def _at_tip(self, tip: float) -> None:
        """Each train with the axle at the tip that bends the overhang most. Lesser weights may let the girder tip."""
        home = self.spans[0 if tip == 0 else -1]
        bearing, can_lift = home[tip == 0], any(each.can_lift for each in self.girder.span.statics.supports)
        for train in (each for each in self.traffic.vehicle.trains if not each.hogging_only):
            behind = np.cumsum([0, *train.spacings])
            options = [round(tip, 1) + way * (behind - each) for way in (1, -1) for each in behind]
            places = max(options, key=lambda places: tip_moments(places, train, tip, bearing, self.girder.span.length))
            axles = tuple(sorted(zip((places - places.min()).round(1).tolist(), train.axles, strict=True)))
            counted, lanes = joined(self.spans) if train.relieving_axles else (home,), (home,) * bool(train.lane)
            for adds in (True,) if not can_lift else (False,) if self._is_stub(home) else (True, False):
                factors = (self.rules.on_weight(kind, adds) for kind in ("DC", "DW"))
                route = Route(train.name, axles, train.lane, lanes, counted, home, *factors)
                self._keep(Start(route, float(places.min())), apart=0.5)

    def _keep(self, start: Start, apart: float | None = None) -> None:
        """Unless an earlier one, or its mirror image, is so near that the search would not run between them."""
        length, options = self.girder.span.length, [start]
        if self.is_symmetric:
            options.append(Start(start.route.mirrored(length), length - start.shift - start.route.length))
            options.sort(key=lambda each: (all(each.route != old.route for old in self.found), each.shift))
        route, shift = options[0]
        apart = apart or NARROWEST * (route.home[1] - route.home[0])
        is_new = all(old.route != route or abs(old.shift - shift) > apart for old in self.found)
        if is_new and route.at(shift):
            self.found.append(options[0])

    def _shear_beside(self, support: float, span: Stretch) -> tuple[float, Aim]:
        way = 1 if abs(support - span[0]) < abs(support - span[1]) else -1
        reach = min(BEYOND_THE_ARCH * self.girder.span.depth_at(support), (span[1] - span[0]) / 3)
        return support + way * reach, (way, 0)

    def _of_section(self, x: float, action: str) -> tuple[float, Aim]:
        """The effect that matters at one of the code's sections."""
        aims = ((1, 0), (-1, 0)) if action == "shear" else ((0, 1), (0, -1))
        dead = combined(self.girder.permanent(x := nearest_section(self.girder, x))[:2], (1, 1))
        aim = max(aims, key=lambda aim: self.traffic.envelope(x, aim) + np.dot(aim, dead[:2]) / 2)
        span = next((each for each in self.spans if x < each[1]), self.spans[-1])
        if action == "shear" and (support := span[aim[0] < 0]) in piers_of(self.girder):
            x = max(x, self._shear_beside(support, span)[0], key=lambda each: aim[0] * each)
        return x, aim

    def _worst_sections(self, finding: Finding) -> Iterator[float]:
        """The lowest points of its valleys."""
        xs, multiples = np.array(finding.along).T
        for number in multiples.argsort(kind="stable"):
            near = np.abs(xs - xs[number]) < APART * self.girder.span.depth_at(xs[number])
            if multiples[number] <= multiples[near].min():
                yield xs[number]

    def worst_for(self, finding: Finding, action: str) -> Position | None:
        """That which does most at its section, in "shear" or in "flexure"."""
        x, aim = finding.case.x, finding.case.aim
        self.add(*((x, aim) if action == "flexure" and any(aim) else self._of_section(x, action)))
        return next((route.at(shift) for route, shift in self.found), None)

    def along_the_girder(self, findings: dict[Action, Finding], weak_spots: list[float]) -> list[Start]:
        """The code's worst in shear and in flexure come first."""
        girder, centres = self.girder, piers_of(self.girder)
        actions = [each for each in (Action.SHEAR, Action.FLEXURE) if each in findings]
        valleys = {each: list(itertools.islice(self._worst_sections(findings[each]), FEW)) for each in actions}
        for rank, action in itertools.product(range(FEW), valleys):
            for x in valleys[action][rank : rank + 1]:
                self.add(*self._of_section(x, action))
        for finding in filter(None, map(findings.get, (Action.FLEXURE, Action.TIE))):
            if any(finding.case.aim):  # its side may be the one that the permanent loads relieve
                self.add(finding.case.x, finding.case.aim)
        for nib in girder.member.nibs:  # an axle just beyond its crack
            self.add(
                nib.beyond_corner(girder.span.depth_at(nib.bearing.x) + girder.span.girder.mean_depth / 4), (nib.way, 0)
            )
        for tip in self.tips:
            self._at_tip(tip)
        for x, action in itertools.product(weak_spots, actions):
            self.add(*self._of_section(x, action))
        for span in (each for each in self.spans if not self._is_stub(each)):
            for support in (end for end in span if end in centres):
                self.add(*self._shear_beside(support, span))
                if centres[0] < support < centres[-1] or not all(end in centres for end in span):
                    self.add(support, (0, -1))
            inside = [x for x in girder.lines if span[0] < x < span[1]]
            if inside and all(end in centres for end in span):
                self.add(max(inside, key=lambda x: self.traffic.envelope(x, (0, 1))), (0, 1))
        return self.found


def is_symmetric(code: CodeRating) -> bool:
    """Whether its shape, supports and steel lie alike in both halves, and every check of the code finds those alike."""
    member, length = code.member, code.girder.span.length

    def twins(pairs: list[Any]) -> tuple[np.ndarray, np.ndarray]:
        """For each x and its value, whether another is at its mirror image, and whether one there is equal."""
        x, values = np.reshape(pairs, (-1, 2)).T
        opposite = np.abs(x[:, None] + x - length) < 0.005
        return opposite.any(axis=1), (opposite & np.isclose(values[:, None], values, rtol=0.005)).any(axis=1)

    supports = [(x, each.can_lift + 2 * each.rigid) for each in member.supports for x in each.footprint]
    stirrups = [(x, each.area * each.fy / each.spacing) for each in member.stirrups for x in each.extent(0, length)]
    steel = [point for each in member.line_steel for point in each.line[[0, -1]]]
    girder = code.girder.span.girder
    shape = [(x, 1.0) for x in girder.loft.changes]
    shape += [
        (each.x, each.height * (each.diameter or (each.length or 1) * (each.depth or 1))) for each in girder.openings
    ]
    shape += [(each.corner[0], each.corner[1]) for each in member.nibs]
    if member.defects or not all(twins(list(each))[1].all() for each in (supports, stirrups, steel, shape)):
        return False
    for rated in code.ratings:
        highest = 5 * rated.finding.multiple  # where the traffic hardly loads a section, its digits are not sure
        has_twin, is_alike = twins([(x, min(value, highest)) for x, value in rated.finding.along])
        if has_twin.sum() < min(FEWEST_TWINS, len(has_twin)) or (has_twin & ~is_alike).any():
            return False
    return True

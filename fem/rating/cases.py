"""The placements and permanent load factors with which a section is tried, and the search for the worst of them."""

import functools
import itertools
from collections.abc import Callable, Iterable
from typing import NamedTuple

from strutfield.checks.sections.forces import Forces, combined
from strutfield.checks.sections.section import HOGGING, SAGGING, Section
from strutfield.checks.tie import EndBearing
from strutfield.codes.traffic import TrafficRules
from strutfield.rating.consistent import TOLERANCE, lowest_multiple
from strutfield.rating.contraflexure import Crossings
from strutfield.rating.girder import Permanent
from strutfield.rating.traffic import Aim, Loading, Traffic

CLOSE = 1.2  # a section whose multiple is within this ratio of the lowest is tried with more placements
KEPT_CROSSINGS = 24
LOWER = 1 - 1e-4  # of the lowest multiple so far: what a further case must fail under, to replace it

Factors = tuple[float, float, float]


class Case(NamedTuple):
    """One placement at one section, with one choice of the factors on DC, DW and secondary prestress."""

    section: Section
    loading: Loading
    factors: Factors
    permanent: Permanent
    dead: Forces
    aim: Aim
    bearing: EndBearing | None = None  # at whose inner edge the tie is judged

    @property
    def x(self) -> float:
        return self.bearing.face if self.bearing else self.section.x

    def is_relieved(self, multiple: float) -> bool:
        """Whether more of the vehicle than this would still lessen the moment."""
        live = self.loading.forces.moment
        return any((dead + multiple * live) * live < 0 for dead in (self.dead.moment, self.dead.bending))


Overload = Callable[[Case, float], float]  # positive once the case has failed under this multiple
Found = tuple[float, Case]
Place = tuple[Section, EndBearing | None]


class Cases:
    def __init__(self, traffic: Traffic, rules: TrafficRules) -> None:
        self.traffic, self.girder, self.rules = traffic, traffic.girder, rules
        self.factors = {key: each.value for key, each in rules.permanent.items()}
        self.at = functools.cache(lambda section: self._with_factors(section, traffic.at(section.x).items()))
        self._further = functools.cache(lambda section: self._with_factors(section, traffic.further(section.x)))
        self._adding = functools.cache(self._factors_adding)
        self._crossings = functools.lru_cache(KEPT_CROSSINGS)(functools.partial(Crossings, traffic))

    def adding(self, x: float, effect: str, sign: float) -> Factors:
        """The factors that add most to an `effect` of this `sign`."""
        return self._adding(x, effect, int(sign > 0) - int(sign < 0))

    def _factors_adding(self, x: float, effect: str, sign: int) -> Factors:
        permanent = self.girder.permanent(x)
        DC, DW = (
            self.rules.on_weight(kind, sign * getattr(getattr(permanent, kind), effect) >= 0) for kind in ("DC", "DW")
        )
        return DC, DW, self.factors["secondary"]

    def case(self, section: Section, aim: Aim, factors: Factors, loading: Loading | None = None) -> Case:
        permanent, loading = self.girder.permanent(section.x), loading or self.traffic.at(section.x).get(aim)
        return Case(section, loading or self.traffic.absent, factors, permanent, combined(permanent, factors), aim)

    def without_traffic(self, section: Section) -> list[Case]:
        """With the factors that add most to each sign of each force."""
        choices = {self.adding(section.x, *each): None for each in itertools.product(("shear", "moment"), (1, -1))}
        return [self.case(section, (0, 0), factors) for factors in choices]

    def in_flexure(self, section: Section, side: int) -> list[Case]:
        """An axial force moves the resistance too, either way, so with one every choice of factors is tried."""
        given, permanent = self.factors, self.girder.permanent(section.x)
        if max(abs(permanent.DC.axial), abs(permanent.DW.axial)) < 1:
            return [self.case(section, (0, side), self.adding(section.x, "moment", side))]
        choices = itertools.product((given["DC"], given["DC_min"]), (given["DW"], given["DW_min"]))
        return [self.case(section, (0, side), (DC, DW, given["secondary"])) for DC, DW in choices]

    def _with_factors(self, section: Section, loadings: Iterable[tuple[Aim, Loading]]) -> list[Case]:
        """Each placement with the factors that add to its shear, to its moment and to an axial tension."""
        cases: dict[tuple[float, ...], Case] = {}
        x, given = section.x, self.factors
        for aim, loading in loadings:
            live = loading.forces
            choices = [self.adding(x, "shear", live.shear), self.adding(x, "moment", live.moment)]
            choices += [self.adding(x, "axial", -1)] if section.constant.axial else []
            for factors in dict.fromkeys((*choices, (given["DC"], given["DW"], given["secondary"]))):
                case = self.case(section, aim, factors, loading)
                cases.setdefault(tuple(map(round, (*live[:2], *case.dead[:3]))), case)
        return list(cases.values())

    def _turned(self, case: Case, side: int, multiple: float) -> Case | None:
        """The `case` with the greatest shear of its sign that goes with tension on this `side`, at this multiple."""
        x, dead = case.section.x, -side * case.dead.bending
        if not multiple or multiple * self.traffic.envelope(x, (0, side)) <= dead:
            return None
        loading = self._crossings(self.girder.twins[x]).greatest_shear(case.aim[0], side, dead / multiple + 1)
        return loading and case._replace(loading=loading)

    def _at_contraflexure(self, sections: list[Section], overload: Overload, below: float) -> Found | None:
        """The greatest shear stretches one side. A little less of it may stretch the other, which may be weaker."""

        def excess(pair: tuple[Case, int], multiple: float) -> float:
            turned = self._turned(*pair, multiple)
            return overload(turned, multiple) if turned else -1.0

        pairs = []
        for section, way, side in itertools.product(sections, (1, -1), (SAGGING, HOGGING)):
            if {(way, 0), (0, side)} <= self.traffic.at(section.x).keys():
                for factors in {self.adding(section.x, *each): None for each in (("shear", way), ("moment", side))}:
                    case = self.case(section, (way, 0), factors)
                    if side * (case.dead.bending + below * case.loading.forces.bending) < 0:
                        pairs.append((case, side))
        lowest, pair = lowest_multiple(pairs, excess, below, below)
        if not pair:
            return None
        beyond = (self._turned(*pair, lowest * (1 + steps * TOLERANCE)) for steps in (3, 1e3))
        return lowest, next(filter(None, beyond), pair[0])

    def worst(self, places: list[Place], overload: Overload) -> list[Found]:
        """The lowest multiple at each of the `places`, which are in order from left to right."""
        found: list[Found] = []
        groups = []
        for section, bearing in places:
            alone = (each._replace(bearing=bearing) for each in self.without_traffic(section))
            if failed := next((each for each in alone if overload(each, 0) > 0), None):
                found.append((0.0, failed))
                continue
            cases = self.at(section)
            if bearing:
                cases = [each._replace(bearing=bearing) for each in cases if each.aim[0] == bearing.way]
            groups.append(cases)
            guess, last = found[-1] if found else (1.0, None)
            aim, factors = (last.aim, last.factors) if last else (None, None)
            ordered = sorted(cases, key=lambda each: (each.aim != aim, each.factors != factors))
            multiple, weakest = lowest_multiple(ordered, overload, guess)
            if weakest:
                found.append((multiple, weakest))
        if not found:
            return []
        lowest = min(multiple for multiple, _ in found)
        for number, (multiple, case) in enumerate(found):
            if multiple < CLOSE * lowest and not case.bearing:
                lower, other = lowest_multiple(self._further(case.section), overload, multiple, LOWER * multiple)
                found[number] = (lower, other) if other else (multiple, case)

        # A section that holds a higher load may yet fail under the lowest, if its tension changes sides.
        lowest = min(multiple for multiple, _ in found)
        turning = [each for cases in groups for each in cases if each.is_relieved(lowest)]
        lower, other = lowest_multiple(turning, overload, lowest, LOWER * lowest)
        if other:
            found.append((lowest := lower, other))
        turned = self._at_contraflexure([each for each, bearing in places if not bearing], overload, LOWER * lowest)
        return [*found, turned] if turned else found

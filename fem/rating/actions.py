"""The multiple of one vehicle that each section holds, in each action. A load factor then makes it a rating factor."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from strutfield.checks import tie
from strutfield.checks.sections.capacity import Balance, Capacity, MissingLibrary, NotApplicable, Term
from strutfield.checks.sections.forces import Forces, combined
from strutfield.checks.sections.section import HOGGING, SAGGING, Section
from strutfield.checks.sections.state import State
from strutfield.codes.resistance import Resistance
from strutfield.codes.traffic import ServiceLimit, TrafficRules
from strutfield.rating.cases import Case, Cases
from strutfield.rating.consistent import TOLERANCE
from strutfield.rating.traffic import Traffic

UNFACTORED = (1.0, 1.0, 1.0)
DROP = "The resistance drops below the demand at this load. The terms are those after the drop."
REVERSED = "Vp exceeds the shear of the loads, and shears the web the other way. Shears are positive that way here."


class Finding(NamedTuple):
    """The worst of one action along the girder."""

    multiple: float  # of the vehicle, at which the demand meets the resistance
    case: Case
    balance: Balance
    along: list[tuple[float, float]]  # x, and the multiple there


Judge = Callable[[Case, float], Balance]
Linear = tuple[Case, float, float, Capacity]  # with the permanent and the live demand


class Actions:
    def __init__(self, traffic: Traffic, resistance: Resistance, rules: TrafficRules) -> None:
        self.traffic, self.girder, self.resistance = traffic, traffic.girder, resistance
        self.rules = rules
        self.cases, self._moments = Cases(traffic, rules), functools.cache(self._moments_in)

    def state(self, case: Case, multiple: float) -> State:
        shear, moment, _, bending = case.loading.forces
        live = Forces(multiple * shear, multiple * moment, 0, multiple * bending)
        return State(self.girder.span, case.section, 0, (case.dead, live), case.factors[0])

    def _shear(self, case: Case, multiple: float) -> Balance:
        state = self.state(case, multiple)
        capacity = state.with_chords(self.resistance.shear(state))
        if state.Vp > state.shear and capacity.strength >= state.whole_shear:
            state = state.reversed()
            capacity = state.with_chords(self.resistance.shear(state))
            capacity = capacity._replace(notes=(*capacity.notes, REVERSED))
        return Balance(state.whole_shear, capacity)

    def _joint(self, case: Case, multiple: float) -> Balance:
        state = self.state(case, multiple)
        return Balance(state.whole_shear, state.with_chords(self.resistance.joint(state)))

    def _moments_in(self, number: int, side: int) -> np.ndarray:
        """Along one span, the factored permanent moments, the vehicle's greatest, and the depths."""
        girder = self.girder
        xs = [x for x in girder.lines if girder.span_number(x) == number]
        dead = [side * combined(girder.permanent(x), self.cases.adding(x, "moment", side)).moment for x in xs]
        return np.array([dead, [self.traffic.envelope(x, (0, side)) for x in xs], list(map(girder.span.depth_at, xs))])

    def _tie(self, case: Case, multiple: float) -> Balance:
        state = self.state(case, multiple)

        def peak() -> float:
            dead, live, depths = self._moments(self.girder.span_number(case.x), state.chord.side)
            return tie.peak_moment(state, dead + multiple * live, depths)

        return tie.balance(self.resistance, state, case.bearing, peak)

    def _consistent(self, groups: list[list[Case]], judge: Judge) -> Finding | None:
        """`groups` has the cases of each place."""

        def overload(case: Case, multiple: float) -> float:
            try:
                demand, capacity = judge(case, multiple)
            except MissingLibrary:
                raise
            except NotApplicable:
                return 1.0
            assert not math.isnan(demand + capacity.strength), "a section must never pass for want of a number"
            return (demand - capacity.strength) / (abs(demand) + abs(capacity.strength) + 1)

        if not (found := self.cases.worst(groups, overload)):
            return None
        multiple, case = min(found, key=lambda pair: round(pair[0], 5))  # of two equal ends, the left
        try:
            balance, beyond = judge(case, multiple), judge(case, multiple * (1 + 3 * TOLERANCE))
        except NotApplicable as refusal:
            raise NotApplicable(f"at x = {self.girder.member.units.length.show(case.x)}, {refusal}") from None
        if multiple and beyond.demand > 1.001 * beyond.capacity.strength:
            balance = beyond._replace(capacity=beyond.capacity._replace(notes=(*beyond.capacity.notes, DROP)))
        return Finding(multiple, case, balance, sorted((each.x, value) for value, each in found))

    def shear(self) -> Finding | None:
        return self._consistent([self.cases.at(section) for section in self.girder.sheared], self._shear)

    def joint(self) -> Finding | None:
        return self._consistent([self.cases.at(section) for section in self.girder.sheared], self._joint)

    def tie(self) -> Finding | None:
        groups = [self.cases.at(section) for section in self.girder.sheared]
        for bearing, section in (
            tie.first_sections(self.girder.span, self.girder.sheared) if self.girder.is_whole else ()
        ):
            cases = [each._replace(bearing=bearing) for each in self.cases.at(section) if each.aim[0] == bearing.way]
            groups.insert(0 if bearing.way > 0 else len(groups), cases)
        return self._consistent(groups, self._tie)

    def _linear(self, at: Callable[[Section], Iterator[Linear]]) -> Finding | None:
        """For a resistance that does not depend on the load."""
        found = []
        for section in self.girder.bent:
            options = [
                (max(held.strength - dead, 0) / live, case, dead, live, held) for case, dead, live, held in at(section)
            ]
            found += [min(options, key=lambda option: option[0])] if options else []
        if not found:
            return None
        multiple, case, dead, live, capacity = min(found, key=lambda option: round(option[0], 5))
        along = [(option[1].x, option[0]) for option in found]
        return Finding(multiple, case, Balance(dead + multiple * live, capacity), along)

    def _sides(self, section: Section) -> Iterator[tuple[int, float]]:
        """Those that the vehicle stretches, each with its greatest moment."""
        moments = ((side, self.traffic.envelope(section.x, (0, side))) for side in (SAGGING, HOGGING))
        return ((side, moment) for side, moment in moments if moment > 0)

    def flexure(self) -> Finding | None:
        def at(section: Section) -> Iterator[Linear]:
            demands = [
                (side * case.dead.moment, live, side, case)
                for side, live in self._sides(section)
                for case in self.cases.in_flexure(section, side)
            ]
            lowest = math.inf
            for dead, live, side, case in sorted(demands, key=lambda each: -each[0]):
                if dead + lowest * live > 0:  # or else the other side fails before this one is stretched at all
                    held = self.resistance.flexure(section, side, round(case.dead.axial))
                    lowest = min(lowest, max(held.strength - dead, 0) / live)
                    yield case, dead, live, held

        return self._linear(at)

    def _face_tension(self, case: Case, side: int) -> Iterator[Linear]:
        if allowed := self.resistance.service(case.section, side):
            if shares := self.rules.frequent_values(self.traffic.vehicle):
                case = case._replace(loading=case.loading.frequent(*(each.value for each in shares)))
            chord = case.section.chord(side)
            dead, live = self.state(case, 0).tension(chord), side * case.loading.forces.moment / chord.modulus
            terms = [
                Term("f_permanent", dead, "stress", "tension, under prestress and all permanent loads"),
                Term("f_vehicle", live, "stress", "without its load factor"),
            ]
            yield case, dead, live, allowed._replace(terms=[*allowed.terms, *terms])

    def _cracked_stress(self, case: Case, side: int) -> Iterator[Linear]:
        """The demand is put as a stress, which is the allowed one once the moment is."""
        reached = self.resistance.cracked(case.section, side, round(case.dead.axial))
        if reached:
            allowed, live = reached.stress, side * case.loading.forces.moment
            terms = [Term("f_allowed", allowed, "stress")]
            if reached.moment is None:
                yield case, allowed, live, Capacity(allowed, f"{reached.limit}, without any load", terms)
                return
            terms.append(Term("M_allowed", reached.moment, "moment", "at which the cracked section reaches f_allowed"))
            scale = allowed / max(reached.moment, live)
            dead = allowed + scale * (side * case.dead.moment - reached.moment)
            yield case, dead, scale * live, Capacity(allowed, reached.limit, terms)

    def service(self) -> Finding | None:
        judges = {ServiceLimit.FACE_TENSION: self._face_tension, ServiceLimit.CRACKED_STRESS: self._cracked_stress}
        limits = [judges[each] for each in self.rules.service_limits(self.traffic.vehicle)]

        def at(section: Section) -> Iterator[Linear]:
            for (side, _), limit in itertools.product(self._sides(section), limits):
                yield from limit(self.cases.case(section, (0, side), UNFACTORED), side)

        return self._linear(at)

    def lifting(self) -> Iterator[tuple[str, float]]:
        """Each bearing that the girder could leave, with the multiple at which it does."""
        rules, supports = self.rules, self.girder.span.statics.supports
        for number, (support, pull) in enumerate(zip(supports, self.traffic.uplifts(), strict=True)):
            DC, DW, secondary = self.girder.reactions(number)
            held = DC * rules.on_weight("DC", DC < 0) + DW * rules.on_weight("DW", DW < 0)
            if support.can_lift and pull > 0:
                yield support.name, max(held + rules.permanent["secondary"].value * secondary, 0) / pull

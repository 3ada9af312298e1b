"""The multiple of one vehicle that each section holds, in each action. A load factor then makes it a rating factor."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator

import numpy as np

from strutfield.checks import tie
from strutfield.checks.sections.capacity import (
    Balance,
    Capacity,
    NoSteel,
    Term,
    greatest,
)
from strutfield.checks.sections.forces import Forces, combined
from strutfield.checks.sections.section import HOGGING, REMNANT, SAGGING, Section
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.codes.resistance import Resistance
from strutfield.codes.traffic import ServiceLimit, TrafficRules
from strutfield.rating.cases import Case, Cases, Found, Place
from strutfield.rating.consistent import HIGHEST, TOLERANCE
from strutfield.rating.finding import Finding
from strutfield.rating.girder import Overhang
from strutfield.rating.traffic import Traffic

PLAIN_CONCRETE = 0.65 * 7.5  # times the root of fc: the modulus of rupture, with the phi that `check` gives it
UNLOADED = Balance(0, Capacity(1, "", []))
NEGLIGIBLE = 1e3  # N mm
UNFACTORED = (1.0, 1.0, 1.0)
DROP = "The resistance drops below the demand at this load. The terms are those after the drop."
REVERSED = "Vp exceeds the shear of the loads, and shears the web the other way. Shears are positive that way here."


Judge = Callable[[Case, float], Balance]
Linear = tuple[Case, float, float, Capacity]  # with the permanent and the live demand


def excess(balance: Balance) -> float:
    """From -1 to 1, and positive for a failure."""
    demand, strength = balance.demand, balance.capacity.strength
    assert not math.isnan(demand + strength), "a section must never pass for want of a number"
    return (demand - strength) / (abs(demand) + abs(strength) + 1)


def spare(linear: Linear) -> float:
    """The multiple of the live demand that the resistance leaves room for."""
    _, dead, live, held = linear
    return 0.0 if dead > held.strength else (held.strength - dead) / live if live > 0 else math.inf


class Actions:
    def __init__(self, traffic: Traffic, resistance: Resistance, rules: TrafficRules) -> None:
        self.traffic, self.girder, self.resistance = traffic, traffic.girder, resistance
        self.rules = rules
        self.cases, self._moments = Cases(traffic, rules), functools.cache(self._moments_in)

    def state(self, case: Case, multiple: float) -> State:
        shear, moment, _, bending = case.loading.forces
        live = Forces(multiple * shear, multiple * moment, 0, multiple * bending)
        return State(self.girder.span, case.section, 0, (case.dead, live), case.factors[0])

    def load_factor(self, case: Case) -> float:
        """At the vehicle's first level. A permit's depends on which of its axles are on the girder."""
        return next(
            iter(self.rules.strength_levels(self.traffic.vehicle, case.loading.placement.places).values())
        ).value

    def _opens(self, state: State) -> bool:
        return state.forces.bending > 0 and self.girder.is_at_pier(state.section.x)

    def _web(self, state: State, at: State) -> Balance:
        """With the resistance under the forces `at`."""
        capacity = at.with_chords(self.resistance.shear(at))
        if state.Vp > state.shear and capacity.strength >= state.whole_shear:
            state, at = state.reversed(), at.reversed()
            capacity = at.with_chords(self.resistance.shear(at)).noting(REVERSED)
        return Balance(state.whole_shear, capacity)

    def _shear(self, once: float | None, case: Case, multiple: float) -> Balance:
        if self._opens(state := self.state(case, multiple)):
            return UNLOADED
        at = state if once is None else self.state(case, once)
        return self._web(state, at if at.direction == state.direction else state)

    def _joint(self, case: Case, multiple: float) -> Balance:
        if self._opens(state := self.state(case, multiple)):
            return UNLOADED
        return Balance(state.whole_shear, state.with_chords(self.resistance.joint(state)))

    def _moments_in(self, number: int, side: int) -> np.ndarray:
        """Along one span, the factored permanent moments, the vehicle's greatest, and the depths."""
        girder = self.girder
        xs = [x for x in girder.lines if girder.span_number(x) == number]
        dead = [side * combined(girder.permanent(x), self.cases.adding(x, "moment", side)).moment for x in xs]
        return np.array(
            [dead, [self.traffic.envelope(x, (0, side)) for x in xs], list(map(girder.span.depth_at, xs))]
        ).reshape(3, -1)

    def _tie(self, case: Case, multiple: float) -> Balance:
        if self._opens(state := self.state(case, multiple)):
            return UNLOADED

        def peak() -> float:
            dead, live, depths = self._moments(self.girder.span_number(case.x), state.chord.side)
            return tie.peak_moment(state, dead + multiple * live, depths)

        return tie.balance(self.resistance, state, case.bearing, peak)

    def _lowest(self, found: list[Found], is_strength: bool = True) -> tuple[int, list[tuple[float, float]]]:
        """Which of them has the lowest rating factor, and their multiples in terms of its load factor."""
        factors = [self.load_factor(case) if is_strength else 1 for _, case in found]
        worst = min(range(len(found)), key=lambda n: round(found[n][0] / factors[n], 6))  # of two equal ends, the left
        scaled = zip(found, factors, strict=True)
        return worst, sorted((case.x, multiple * factors[worst] / each) for (multiple, case), each in scaled)

    def _consistent(self, places: list[Place], judge: Judge) -> Finding | None:
        def alone(case: Case, multiple: float) -> Balance:
            try:
                return judge(case, multiple)
            except NoSteel as lack:
                return Balance(max(self.state(case, multiple).whole_shear, 1), Capacity(0, str(lack), []))

        def balance(case: Case, multiple: float) -> Balance:
            """A section has failed once what is left of it has too."""
            own = alone(case, multiple)
            if not case.section.remnants or excess(own) <= 0:
                return own
            left = min((alone(case._replace(section=each), multiple) for each in case.section.remnants), key=excess)
            return left._replace(capacity=left.capacity.noting(REMNANT)) if excess(left) < excess(own) else own

        def overload(case: Case, multiple: float) -> float:
            return excess(balance(case, multiple))

        if not (found := self.cases.worst(places, overload)):
            return None
        worst, along = self._lowest(found)
        multiple, case = found[worst]
        held, beyond = balance(case, multiple), balance(case, multiple * (1 + 3 * TOLERANCE))
        if multiple and beyond.demand > 1.001 * beyond.capacity.strength:
            held = beyond._replace(capacity=beyond.capacity.noting(DROP))
        return Finding(multiple, case, held, along)

    def shear(self, once: float | None = None) -> Finding | None:
        """With `once`, the resistance is that under this multiple of the vehicle."""
        return self._consistent([(each, None) for each in self.girder.sheared], functools.partial(self._shear, once))

    def joint(self, sections: list[Section]) -> Finding | None:
        return self._consistent([(each, None) for each in sections], self._joint)

    def tie(self, counts: Callable[[float], bool] = lambda x: True) -> Finding | None:
        """At the end bearings, and at each x that `counts`."""
        places: list[Place] = [(each, None) for each in self.girder.tied if counts(each.x)]
        for bearing, section in self.girder.ends:
            places.insert(0 if bearing.way > 0 else len(places), (section, bearing))
        return self._consistent(places, self._tie)

    def _linear(
        self, sections: list[Section], at: Callable[[Section], Iterator[Linear]], is_strength: bool
    ) -> Finding | None:
        """For a resistance that does not depend on the load."""
        options = [min(rows, key=spare) for section in sections if (rows := list(at(section)))]
        if not (options := [each for each in options if math.isfinite(spare(each))]):
            return None
        worst, along = self._lowest([(spare(each), each[0]) for each in options], is_strength)
        (case, dead, live, capacity), multiple = options[worst], spare(options[worst])
        return Finding(multiple, case, Balance(dead + multiple * live, capacity), along)

    def _sides(self, section: Section) -> tuple[int, ...]:
        return (HOGGING,) if self.girder.is_at_pier(section.x) else (SAGGING, HOGGING)

    def _in_flexure(self, section: Section, side: int, axial: float) -> Capacity:
        held, chord = self.resistance.flexure(section, side, axial), section.chord(side)
        if not (share := self.girder.plain_share(section, side)):
            return held
        plain = share * PLAIN_CONCRETE * root(chord.face_fc) * chord.modulus
        terms = [*held.terms, Term("M_plain", plain, "moment", f"{share:.0%} of 0.65 Mcr")]
        return greatest(held, Capacity(plain, "cracking of the concrete beside a free end", terms))

    def _bent(self, section: Section, sides: tuple[int, ...]) -> Iterator[Linear]:
        demands = [
            (side * case.dead.moment, max(side * case.loading.forces.moment, 0), side, case)
            for side in sides
            for case in self.cases.in_flexure(section, side)
        ]
        lowest = HIGHEST
        for dead, live, side, case in sorted(demands, key=lambda each: -each[0]):
            if dead + lowest * live > NEGLIGIBLE:  # or else the other side fails before this one is stretched at all
                held = self._in_flexure(section, side, round(case.dead.axial))
                lowest = min(lowest, spare((case, dead, live, held)))
                yield case, dead, live, held

    def flexure(self) -> Finding | None:
        return self._linear(self.girder.bent, lambda each: self._bent(each, self._sides(each)), True)

    def weak_stubs(self, multiple: float) -> Iterator[Overhang]:
        """Those that traffic leaves out, although the heaviest axle at their very tip would break them as beams."""
        traffic = self.traffic
        axle = max(max(each.axles) for each in traffic.vehicle.trains) * (1 + traffic.impact) * traffic.lanes[1]
        for stub in (each for each in self.girder.overhangs if abs(each.last_wheel - each.end) > 1):
            section = self.girder.span.section(stub.bearing)
            dead = self.cases.in_flexure(section, HOGGING)[0].dead
            demand = multiple * axle * abs(stub.end - stub.bearing) - dead.moment
            if demand > self._in_flexure(section, HOGGING, round(dead.axial)).strength:
                yield stub

    def opening(self) -> Finding | None:
        """Where sagging at a pier opens the joint, and the girders go on as simple spans."""
        at_piers = [each for each in self.girder.bent if self.girder.is_at_pier(each.x)]
        return self._linear(at_piers, lambda each: self._bent(each, (SAGGING,)), True)

    def _face_tension(self, case: Case, side: int) -> Iterator[Linear]:
        if self.girder.is_precompressed(case.section, side):
            allowed = self.resistance.service(case.section, side)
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
                yield case, allowed, 1, Capacity(allowed, f"{reached.limit}, without any load", terms)
                return
            terms.append(Term("M_allowed", reached.moment, "moment", "at which the cracked section reaches f_allowed"))
            scale = allowed / max(reached.moment, live, 1)
            dead = allowed + scale * (side * case.dead.moment - reached.moment)
            yield case, dead, scale * live, Capacity(allowed, reached.limit, terms)

    def service(self) -> Finding | None:
        judges = {ServiceLimit.FACE_TENSION: self._face_tension, ServiceLimit.CRACKED_STRESS: self._cracked_stress}
        limits = [judges[each] for each in self.rules.service_limits(self.traffic.vehicle)]

        def at(section: Section) -> Iterator[Linear]:
            for side, limit in itertools.product(self._sides(section), limits):
                case = self.cases.case(section, (0, side), UNFACTORED)
                if case.loading is not self.traffic.absent or side * case.dead.moment > NEGLIGIBLE:
                    yield from limit(case, side)

        return self._linear(self.girder.stressed, at, False)

    def lifting(self) -> Iterator[tuple[str, float]]:
        """Each bearing that the girder could leave, with the multiple at which it does."""
        rules, supports = self.rules, self.girder.span.statics.supports
        for number, (support, pull) in enumerate(zip(supports, self.traffic.uplifts(), strict=True)):
            DC, DW, secondary = self.girder.reactions(number)
            held = DC * rules.on_weight("DC", DC < 0) + DW * rules.on_weight("DW", DW < 0)
            if support.can_lift and pull > 0:
                yield support.name, max(held + rules.permanent["secondary"].value * secondary, 0) / pull

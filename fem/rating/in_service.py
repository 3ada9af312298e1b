"""Cracking in service: the principal tension in the web, the width of flexural cracks, and decompression."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.capacity import Balance, Capacity, Term
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.web_stresses import WebStresses, web_stresses
from strutfield.codes.eurocode.cracks import Cracks
from strutfield.model.display import Units
from strutfield.rating.actions import NEGLIGIBLE, UNFACTORED, Actions, Linear
from strutfield.rating.cases import Case
from strutfield.rating.finding import Finding


class Exceeded(NamedTuple):
    """A limit under the permanent loads alone, which no rating factor can express."""

    name: str
    x: float
    value: Term
    limit: float

    def sentence(self, units: Units) -> str:
        unit = units.stress if self.value.kind == "stress" else units.displacement
        found = unit.show(self.value.value) if math.isfinite(self.value.value) else "so great that the steel yields"
        return (
            f"The limit on {self.name} is not met under the permanent loads: at x = {units.length.show(self.x)} the "
            f"{self.value.source} is {found}, and {unit.show(self.limit)} is allowed."
        )


def reaching(dead: WebStresses, whole: WebStresses, tension: float) -> float:
    """The multiple of what lies between the two at which a level has this principal tension: a quadratic."""
    a, live = (whole.shear - dead.shear) ** 2, whole.compression - dead.compression
    b = 2 * dead.shear * (whole.shear - dead.shear) - tension * live
    c = dead.shear**2 - tension * (tension + dead.compression)
    if c.max() > 0:
        return 0.0
    divisor = b + np.sqrt(b**2 - 4 * a * c)
    return float((-2 * c[divisor > 0] / divisor[divisor > 0]).min(initial=math.inf))


def web_tension(actions: Actions, allowed: Callable[[Section], Term | None]) -> Finding | None:
    lost, found = actions.resistance.duct_in_service, []

    def stresses(case: Case, multiple: float) -> WebStresses:
        """With shears that are positive the same way at any multiple."""
        state = actions.state(case, multiple).without_truss()
        return web_stresses(state if state.direction > 0 else state.reversed(), lost)

    for section in actions.girder.sheared:
        if limit := allowed(section):
            cases = [actions.cases.case(section, aim, UNFACTORED) for aim in actions.traffic.at(section.x) or [(0, 0)]]
            dead = stresses(cases[0], 0)
            options = ((reaching(dead, stresses(case, 1), limit.value), case, limit) for case in cases)
            found.append(min(options, key=lambda each: each[0]))
    if not (found := [each for each in found if math.isfinite(each[0])]):
        return None
    multiple, case, limit = min(found, key=lambda each: round(each[0], 6))
    web = stresses(case, multiple)
    level = web.principal.argmax()
    terms = [
        Term("y_web", web.levels.heights[level], "length", "the weakest level, from the soffit"),
        Term("f_axial", web.compression[level], "stress", "the compression there"),
        Term("tau", abs(web.shear[level]), "stress", "(V - Vp) Q / (I bw), on the bare and the composite section"),
        limit,
    ]
    balance = Balance(float(web.principal[level]), Capacity(limit.value, "principal tension in the web", terms))
    return Finding(multiple, case, balance, [(case.x, each) for each, case, _ in found])


def cracking_moment(actions: Actions, case: Case, side: int) -> float:
    chord = case.section.chord(side)
    strength = actions.resistance.cracking_stresses(case.section, chord.face_fc)[0]
    return side * case.dead.moment + chord.modulus * (strength - actions.state(case, 0).tension(chord))


def cracks_of(case: Case, side: int) -> Cracks | None:
    is_bonded = any(each.bonded for each in case.section.chord(side).layers)
    return Cracks(case.section, side, case.dead.axial) if is_bonded else None


def bent(actions: Actions, section: Section) -> Iterator[tuple[Case, int]]:
    """A side without any steel is left to flexure."""
    for side in filter(section.had_steel, actions.sides(section)):
        case = actions.cases.case(section, (0, side), UNFACTORED)
        if case.loading is not actions.traffic.absent or side * case.dead.moment > NEGLIGIBLE:
            yield case, side


def first_flexural_crack(actions: Actions) -> Finding | None:
    def at(section: Section) -> Iterator[Linear]:
        for case, side in bent(actions, section):
            held = Capacity(cracking_moment(actions, case, side), "flexural cracking", [])
            yield case, side * case.dead.moment, side * case.loading.forces.moment, held

    return actions.linear(actions.girder.stressed, at, False)


def width_under(actions: Actions, case: Case, side: int, multiple: float) -> float:
    moment = side * (case.dead.moment + multiple * case.loading.forces.moment)
    if moment <= cracking_moment(actions, case, side):
        return 0.0
    return cracks.under(moment) if (cracks := cracks_of(case, side)) else math.inf


def widest_crack(actions: Actions, multiple: float) -> tuple[float, float]:
    """Its width and its x."""
    width, x = 0.0, 0.0
    pairs = [each for section in actions.girder.stressed for each in bent(actions, section)]
    for case, side in sorted(pairs, key=lambda pair: -abs(pair[0].dead.moment + pair[0].loading.forces.moment)):
        moment = side * (case.dead.moment + multiple * case.loading.forces.moment)
        if math.isinf(width) or moment <= cracking_moment(actions, case, side):
            continue
        if not (width and (cracks := cracks_of(case, side)) and cracks.of_width(width).moment >= moment):
            width, x = max((width, x), (width_under(actions, case, side, multiple), case.x))
    return width, x


def crack_width(actions: Actions) -> Finding | None:
    """Under the frequent load. A section that has not cracked passes."""
    if not (limit := actions.resistance.widest_cracks(actions.girder.span)[0]):
        return None

    def at(section: Section) -> Iterator[Linear]:
        for case, side in bent(actions, section):
            case, uncracked = actions.frequent(case), cracking_moment(actions, case, side)
            crack = cracks.of_width(limit) if (cracks := cracks_of(case, side)) else None
            terms = [Term("w_max", limit, "opening", "EN 1992-2, Table 7.101N"), Term("Mcr", uncracked, "moment")]
            held = Capacity(uncracked, "a crack that is too wide as soon as it forms", terms)
            if crack and crack.moment > uncracked:
                held = Capacity(crack.moment, "the width of the cracks", terms + crack.terms)
            yield case, side * case.dead.moment, side * case.loading.forces.moment, held

    return actions.linear(actions.girder.stressed, at, False)


def permanent_limits(actions: Actions) -> Iterator[Exceeded]:
    """The traffic has no quasi-permanent share."""
    girder = actions.girder
    if (limit := actions.resistance.widest_cracks(girder.span)[1]) and (widest := widest_crack(actions, 0))[0] > limit:
        yield Exceeded("crack width", widest[1], Term("value", widest[0], "opening", "width"), limit)
    if not actions.resistance.limits_decompression:
        return
    tensions = [(0.0, 0.0)]
    for section in girder.stressed:
        state, shape = actions.state(actions.cases.case(section, (0, 0), UNFACTORED), 0), section.shape
        for layer in (each for each in section.layers if each.bonded and each.force):
            reach = actions.resistance.limits_decompression + (layer.steel.duct or layer.steel).diameter / 2
            heights = np.clip(layer.height + np.array([-reach, reach]), 0, max(shape.top, layer.height))
            later = shape.composite.stress(heights, state.axial, state.forces.moment - section.weight.moment)
            tensions.append((round(-float(np.min(section.unloaded(heights) + later)), 2), -section.x))
    tension, x = max(tensions)
    if tension > 0:
        yield Exceeded("decompression", -x, Term("value", tension, "stress", "tension beside the bonded tendons"), 0)

"""The longitudinal tie against its force, in the span and at an end bearing. Checks and ratings both ask here."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.capacity import Balance, Term
from strutfield.checks.sections.section import SAGGING, Section
from strutfield.checks.sections.shape import Array
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.state import State
from strutfield.codes.resistance import Resistance


class EndBearing(NamedTuple):
    face: float  # its inner edge
    way: int  # towards the span


def end_bearings(span: Span) -> list[EndBearing]:
    """Those that press on the soffit."""
    statics = span.statics
    return [
        EndBearing(statics.bearings[number][way > 0], way)
        for number, way in ((0, 1), (len(statics.supports) - 1, -1))
        if not statics.supports[number].clamps and statics.reaction(number, statics.reference) > 0
        if not span.half_joint_at(statics.centres[number])
    ]


def first_sections(span: Span, sections: Sequence[Section]) -> Iterator[tuple[EndBearing, Section]]:
    """Each end bearing, with the first of the `sections` on its inner side."""
    sections = [each for each in sections if each.taken_from is None]
    for bearing in end_bearings(span):
        if inward := [each for each in sections[:: bearing.way] if bearing.way * (each.x - bearing.face) > 0]:
            yield bearing, inward[0]


def peak_moment(state: State, moments: Array, depths: Array) -> float:
    """The moment here that pulls the tie as hard as the worst of a span's `moments` does at its `depths`."""
    return float((moments * np.maximum(state.height / depths, 1)).max(initial=0))


def at_bearing(resistance: Resistance, state: State, bearing: EndBearing) -> Balance:
    """`state` is that of the first section. The steel counts where a crack from the bearing's edge crosses it."""
    (face, way), section, chord = bearing, state.section, state.chord
    pull = resistance.pull(state, resistance.shear(state), 0)
    run = (state.height - chord.straight_depth) * pull.cotangent if chord.layers else 0
    on_the_way = state.span.sections_between(face + way * min(run, abs(section.x - face)), section.x)
    weakest = min(on_the_way, key=lambda each: round(resistance.steel(each, SAGGING).strength))
    steel = resistance.steel(weakest, SAGGING)
    terms = [
        *pull.terms,
        Term("crack", abs(weakest.x - face), "length", "from the bearing's edge to where a crack crosses the tie"),
        Term("x_tie", weakest.x, "length", "where that is"),
        Term("T", pull.force, "force", "the force in the tie"),
    ]
    return Balance(pull.force, steel._replace(terms=[*terms, *steel.terms], limit=f"{steel.limit}, at the end bearing"))


def in_span(resistance: Resistance, state: State, peak_of: Callable[[], float]) -> Balance:
    """The steel need be no more than the span's greatest moment alone would need, as a tie or in flexure."""
    section, side, web = state.section, state.chord.side, resistance.shear(state)
    steel, pull = resistance.steel(section, side), resistance.pull(state, web, max(state.moment, 0))
    force, terms, limit = pull.force, pull.terms, steel.limit
    if force > steel.strength / 2 and (peak := peak_of()) > 0:
        at_peak = resistance.pull(state, web, peak)
        if peak < state.moment:  # a distribution for shear has put more moment here than the span has anywhere
            force, terms = at_peak.force, at_peak.terms
        bending = resistance.flexure(section, side, round(state.axial)).strength
        alone = min(at_peak.force - at_peak.of_shear, steel.strength * peak / bending if bending else np.inf)
        if alone < force:
            force, limit = alone, f"{limit}, under the peak moment alone"
            terms = [
                *terms,
                Term("M_peak", peak, "moment", "in this span"),
                Term("M_resisted", bending, "moment", "here"),
            ]
            terms.append(
                Term("T_limit", force, "force", "what M_peak causes, or the resistance times M_peak / M_resisted")
            )
    terms = [*terms, Term("T", force, "force", "the force in the tie"), *steel.terms]
    return Balance(force, steel._replace(terms=terms, limit=limit))


def balance(resistance: Resistance, state: State, bearing: EndBearing | None, peak_of: Callable[[], float]) -> Balance:
    if bearing and state.chord.side == SAGGING:
        return at_bearing(resistance, state, bearing)
    return in_span(resistance, state, peak_of)

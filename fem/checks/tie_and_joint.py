"""The loads at which the longitudinal tie and the deck's joint fail, by the current codes."""

import bisect
import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from strutfield.checks import tie
from strutfield.checks.sections.capacity import Capacity, NotApplicable, when
from strutfield.checks.sections.search import Failure, first_failure
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Array
from strutfield.checks.sections.state import LoadedSpan, State
from strutfield.codes.resistance import Resistance


class TieAndJoint:
    """At the `sections` that the code's shear method checks. Without `ends`, the end bearings are left out."""

    def __init__(self, span: LoadedSpan, resistance: Resistance, sections: Sequence[Section], ends: bool) -> None:
        self.span, self.resistance, self.sections = span, resistance, sections
        self._bearings = {replace(each): bearing for bearing, each in tie.first_sections(span, sections) if ends}
        self._of_remnants = {left: bearing for each, bearing in self._bearings.items() for left in each.remnants}
        self._matters = functools.cache(lambda section: not ends or span.carries_shear(section))
        self._moments, self._balance = functools.cache(self._moments_in), functools.cache(self._balance_at)

    def _moments_in(self, number: int) -> Array:
        """At the stations of one span or overhang: columns for the depth, the permanent loads, and each leg."""
        start, end = [0, *self.span.statics.centres, self.span.length][number : number + 2]
        sections = [self.span.section(x) for x in self.span.stations if start <= x <= end]
        rows = [
            [each.shape.depth, each.weight.moment + each.constant.moment, *(leg.moment for leg in each.legs)]
            for each in sections
        ]
        return np.array(rows).reshape(-1, 2 + len(self.span.statics.legs))

    def _peak_moment(self, state: State) -> float:
        statics = self.span.statics
        rows = self._moments(bisect.bisect(statics.centres, state.section.x))
        moments = state.chord.side * rows[:, 1:] @ [1, *statics.factors(state.level)]
        return max(tie.peak_moment(state, moments, rows[:, 0]), state.moment)

    def _balance_at(self, state: State) -> tuple[float, Capacity]:
        """The force in the tie, and what it can hold."""
        self.span.refuse_openings(state.section.x)
        bearing = self._bearings.get(state.section) or self._of_remnants.get(state.section)
        pull, steel = tie.balance(self.resistance, state, bearing, lambda: self._peak_moment(state))
        notes = when(
            state.Vp > 2 * state.shear, "Vp far exceeds the shear here, and what is left of it pulls on the tie."
        )
        return max(pull, 0), steel.noting(*notes)

    def tie(self) -> Failure:
        """Its strength is given as the shear at the section."""

        def pull(state: State) -> float:
            return self._balance(state)[0]

        own = [each for each in self.sections if each.taken_from is None]
        sections = sorted([*self._bearings, *own], key=lambda section: section.x)
        state, found = first_failure(self.span, sections, lambda each: self._balance(each)[1], pull, self._matters)
        bars = [each for each in state.chord.layers if not each.prestressing and not each.steel.develops]
        notes = when(bars, "Bars count as fully anchored unless you give their ends.")
        return Failure(state, found._replace(strength=state.whole_shear, notes=(*found.notes, *notes)))

    def joint(self) -> Failure:
        def capacity(state: State) -> Capacity:
            self.span.refuse_openings(state.section.x)
            return self.resistance.joint(state)

        state, found = first_failure(self.span, self.sections, capacity, lambda each: each.shear, self._matters)
        return Failure(state, state.with_chords(found))

    def failures(self) -> Iterator[tuple[str, Failure | NotApplicable]]:
        for name, search in {"tie": self.tie, **({"joint": self.joint} if self.span.member.deck else {})}.items():
            try:
                if not self.sections:
                    raise NotApplicable("there is no section to check")
                yield name, search()
            except NotApplicable as refusal:
                yield name, refusal

"""Every chosen method applied to one girder."""

import functools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from strutfield.checks.damage import damage_warnings
from strutfield.checks.limits import Limit, stirrup_limits
from strutfield.checks.methods import houston
from strutfield.checks.methods.registry import METHODS, RESISTANCES
from strutfield.checks.sections.bent_bars import inclined_parts
from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term
from strutfield.checks.sections.flexure import Flexure
from strutfield.checks.sections.search import Failure, first_failure
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.state import LoadedSpan, State
from strutfield.checks.sections.steel import smeared
from strutfield.checks.sections.tipping import tipping_warnings
from strutfield.checks.service import Service
from strutfield.checks.tie_and_joint import TieAndJoint
from strutfield.codes.aci import shear_2008 as aci
from strutfield.codes.method import Method
from strutfield.member.actions import earlier_legs
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.member.resolve import without_damage
from strutfield.member.unread import Command, no_use_for, unread_by
from strutfield.model.model import Model
from strutfield.model.noted import unread

DESIGN_INTERVALS = 20  # Laskar, Wang, Hsu and Mo (2007), appendix, step 5


class Analysed(Protocol):
    """What a check or a report reads of a finite-element result."""

    model: Model
    summary: dict[str, Any]

    def section(self, x: float | str, step: int | None = None) -> dict[str, float]: ...


class Verdict(NamedTuple):
    """A failure, or why there is none."""

    failure: Failure | None
    refusal: NotApplicable | None = None

    def no_better_than(self, sound: "Verdict") -> "Verdict":
        if not (self.failure and sound.failure) or self.failure.state.level <= sound.failure.state.level * (1 + 1e-6):
            return self
        note = "The damage would raise this strength, so that of the sound girder is given."
        return Verdict(sound.failure._replace(capacity=sound.failure.capacity.noting(note)))


class Assessment:
    def __init__(
        self, member: Member, girder: GirderGeometry, at: float | None, names: Sequence[str], factored: bool
    ) -> None:
        self.member, self.girder, self.at, self.factored = member, girder, at, factored
        self.span: LoadedSpan | None = None
        self.limits: list[Limit] = []
        self.others: dict[tuple[str, str], Verdict] = {}  # by the shear method and "tie" or "joint"
        self.service: Service | None = None
        self.resistances = {name: RESISTANCES[name](METHODS[name], factored) for name in names if name in RESISTANCES}
        self._sound: Assessment | None = None
        try:
            self.span = span = LoadedSpan(member, girder)
        except NotApplicable as refusal:
            self.flexure = Verdict(None, refusal)
            self.verdicts = dict.fromkeys(names, self.flexure)
            return
        self.verdicts = {name: self._verdict(span, METHODS[name]) for name in names}
        for name, resistance in self.resistances.items():
            checks = TieAndJoint(span, resistance, self._sections(span, resistance.method), ends=at is None)
            for kind, found in checks.failures():
                self.others[name, kind] = Verdict(found) if isinstance(found, Failure) else Verdict(None, found)
        self.service = Service(span, at, self.resistances)
        self.bending = Flexure(span)
        try:
            self.flexure = Verdict(self.bending.failure(factored))
        except NotApplicable as refusal:
            self.flexure = Verdict(None, refusal)
        sections = [each for each in self._sections(span, aci.DETAILED) if at is not None or span.carries_shear(each)]
        self.limits = stirrup_limits(span.state(section, span.statics.reference) for section in sections)
        if member.defects and (sound := without_damage(member)).girder:
            self._sound = other = Assessment(sound, sound.girder, at, names, factored)
            self.flexure = self.flexure.no_better_than(other.flexure)
            self.verdicts = {key: each.no_better_than(other.verdicts[key]) for key, each in self.verdicts.items()}
            self.others = {key: each.no_better_than(other.others[key]) for key, each in self.others.items()}

    @property
    def sound_span(self) -> LoadedSpan | None:
        return (self._sound or self).span

    def _sections(self, span: LoadedSpan, method: Method) -> list[Section]:
        return method.checked_sections(span) if self.at is None else [span.section(x) for x in span.beside([self.at])]

    def capacity(self, method: Method, state: State) -> Capacity:
        state.span.refuse_openings(state.section.x)
        return method.capacity(state, self.factored)

    def _verdict(self, span: LoadedSpan, method: Method) -> Verdict:
        try:
            sections = self._sections(span, method)
            if self.at is not None:
                sections = [each for each in sections if span.is_sheared(each)]
                if not sections:
                    raise NotApplicable("the scaled loads cause no shear at this section")
            matters = functools.cache(lambda section: self.at is not None or span.carries_shear(section))
            capacity = functools.partial(self.capacity, method)
            state, found = first_failure(span, sections, capacity, lambda state: state.shear, matters)
            return Verdict(Failure(state, state.with_chords(found)))
        except NotApplicable as refusal:
            return Verdict(None, refusal)

    def envelope(self, name: str, failure: Failure) -> Iterator[tuple[float, float, float]]:
        """x, capacity and demand along the span, under the load at which the method fails. NaN marks a gap."""
        span, method = failure.state.span, METHODS[name]
        checked = {section.x: section for section in method.checked_sections(span)}
        for x in sorted({*span.stations, *checked}):
            state = span.state(checked.get(x) or span.section(x), failure.state.level)
            try:
                sheared = x in checked and span.carries_shear(state.section)
                yield (
                    x,
                    state.with_chords(self.capacity(method, state)).strength if sheared else math.nan,
                    state.whole_shear,
                )
            except NotApplicable:
                yield x, math.nan, state.whole_shear

    def shear_at(self, level: float) -> float:
        """At the chosen section, or else the largest."""
        assert self.span
        if self.at is None:
            return self.span.largest_shear(level)
        return max(self.span.state(self.span.section(x), level).whole_shear for x in self.span.beside([self.at]))

    def properties(self) -> list[Term]:
        """Of the chosen section, or else at the middle of the longest span."""
        if not (span := self.span):
            return []
        x = sum(span.longest) / 2 if self.at is None else self.at
        section = span.section(span.beside([x])[-1])
        shape, terms = section.shape, [Term("x", x, "length")]
        for prefix, each in [("", shape.girder), *([("composite_", shape.composite)] if self.member.deck else [])]:
            terms += [Term(f"{prefix}area", each.area, "area"), Term(f"{prefix}centroid", each.centroid, "length")]
            terms.append(Term(f"{prefix}inertia", each.inertia, "inertia"))
        terms += [Term("modular_ratio", shape.modular_ratio, "number")] if self.member.deck else []
        terms.append(Term("prestress", sum(layer.thrust for layer in section.layers), "force"))
        if self.member.is_prestressed and not span.statics.beam.is_determinate:
            terms.append(Term("secondary_moment", section.secondary.moment, "moment"))
            terms.append(Term("secondary_shear", section.secondary.shear, "force"))
        return terms

    def line_analysis(self) -> dict[str, list[float]] | None:
        """The elastic forces under all loads at the model's own sizes, with the restraint of prestress."""
        if not (span := self.span):
            return None
        statics, level = span.statics, span.statics.as_given
        sections = [span.section(x) for x in span.stations]
        totals = [span.state(section, level).forces for section in sections]
        numbers = [statics.supports.index(support) for support in self.member.supports]
        restraints = statics.secondary_bare, statics.secondary_finished
        return {
            "x_mm": span.stations,
            "shear_kN": [each.shear / 1e3 for each in totals],
            "moment_kNm": [each.moment / 1e6 for each in totals],
            "secondary_shear_kN": [each.secondary.shear / 1e3 for each in sections],
            "secondary_moment_kNm": [each.secondary.moment / 1e6 for each in sections],
            "reactions_kN": [statics.reaction(number, level) / 1e3 for number in numbers],
            "secondary_reactions_kN": [sum(statics.reaction_to(each, n) for each in restraints) / 1e3 for n in numbers],
        }

    def design(self, span: LoadedSpan) -> list[list[Term]]:
        """The Houston stirrup design under the model's own forces."""
        left, right, level = span.statics.left, span.statics.right, span.statics.as_given
        sections = self._sections(span, houston.HOUSTON)
        if self.at is None:
            step = float(np.ptp(span.longest)) / DESIGN_INTERVALS
            grid = span.inside(
                left + step * n for n in range(-int(left // step), int((span.length - left) // step) + 1)
            )
            marks = [*span.beside(span.points), *(x for x in grid if all(abs(x - each) > 1 for each in span.points))]
            edges = [each.x for each in sections if each.x not in span.stations]
            fans = [(min(span.statics.centres, key=lambda centre: abs(centre - x)), x) for x in edges]
            xs = {*edges, *(x for x in marks if not any(min(fan) - 1 < x < max(fan) + 1 for fan in fans))}
            xs = {x for x in xs if not span.stages.is_clamped(x)}
            sections = [each for x in sorted(xs) if span.carries_shear(each := span.section(x)) or left < x < right]
        states = [span.state(section, level) for section in sections]
        for state in states:
            span.refuse_openings(state.section.x)
        return [
            houston.design(state) for state in (states if self.at is None else [max(states, key=lambda s: s.shear)])
        ]

    def unread(self, command: Command) -> list[str]:
        keys = unread_by(command, self.member.model)
        if self.span:
            ours, theirs = (
                list(unread((each.span or self.span).figures, "codes")) for each in (self, self._sound or self)
            )
            keys += (each for each in ours if each in theirs)
        return no_use_for(command, keys)

    def warnings(self) -> Iterator[str]:
        member, span, show = self.member, self.span, self.member.units.length.show
        yield from member.doubts
        if not span:
            return
        for start, end in span.steps:
            yield (
                f"From x = {show(start)} to {show(end)} the depth changes suddenly. The corner and the hangers there "
                "are not checked, as no formula covers them; use a run."
            )
        if self.factored and member.model.safety and member.model.safety.strengths == "mean":
            yield 'safety.strengths = "mean" is ignored, so the factored strengths are too high; lower fc and fy.'
        failures = [each.failure for each in (self.flexure, *self.verdicts.values()) if each.failure]
        yield from tipping_warnings(member, span.statics, max((each.state.level for each in failures), default=0))
        yield from damage_warnings(member)
        yield from earlier_legs(member.legs, member.units)
        if self.factored:
            yield "Only strengths are factored. Loads and self-weight are not, and fc and fy count as specified values."
        yield (
            "Bearings and anchorage zones are not checked. Only aashto-2020 and ec2-2023 check a deck's joint and the "
            "tension that shear adds to the main steel, each in a row of its own."
        )
        yield from self.service.warnings() if self.service else ()
        if not span.statics.beam.is_determinate:
            yield (
                "The forces are those of an elastic line analysis of the uncracked girder, with the secondary effects "
                "of prestress. Cracking, creep and settlement do not redistribute them."
            )
        if any(abs(x - support) < 2 * span.depth_at(x) for x in span.points for support in span.statics.centres):
            yield (
                "A load is within two depths of a support. Only ec2 and mc2010 allow for the direct strut there; "
                "the American codes ask for a strut-and-tie model."
            )
        if self.girder.loft.slopes:
            yield (
                "V_chords is the shear that the sloping chords carry, or add where it is negative. It is a part of "
                "each strength, but gives no relief to concrete without stirrups."
            )
        parts = inclined_parts(member, self.girder)
        if inclined := dict.fromkeys(
            each.steel.name for each in parts if each.top[1] - each.bottom[1] > 1 or each.steel.curved
        ):
            yield (
                f"Inclined bars ({', '.join(inclined)}) carry shear only in a method that lists Vs_bent or VRds_bent. "
                "ACI without prestress counts bends of 30 degrees or more through half the depth, and ec2 and mc2010 "
                "those of 45 degrees or more. The other methods leave them out."
            )
        if self.girder.openings:
            yield "No shear method checks the web beside an opening."
        if len(member.smeared_steel) > len(smeared(member, 0) + smeared(member, 90)):
            yield "Inclined smeared bars are left out."
        for resistance in self.resistances.values():
            yield from resistance.assumptions(span)
            yield from (
                f"{words} To change that, give {key}." for key, (_, words) in resistance.conventions(span).items()
            )
        yield from member.prestress_assumptions

"""Each allowed stress, at the place along a girder where it is nearest to being broken."""

import itertools
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.state import LoadedSpan
from strutfield.checks.sections.stresses import Fibre, Release, service_stresses
from strutfield.codes.resistance import COMPRESSION, Allowed, Resistance

STAGES = {"release": "at release", "permanent": "under permanent loads", "traffic": "under traffic"}


class Stress(NamedTuple):
    code: str
    allowed: Allowed
    x: float
    fibre: str
    value: float | None  # None under loads that have no size
    limit: float
    met: bool | None  # None where the model does not say enough
    load: float | None  # the scaled load at which the limit is first reached

    @property
    def kind(self) -> str:
        return "compression" if self.allowed.sign == COMPRESSION else "tension"

    @property
    def name(self) -> str:
        return f"{self.code}-{self.allowed.stage}-{self.kind}"

    @property
    def rule(self) -> str:
        return f"{self.kind} {STAGES[self.allowed.stage]}"


def first_level(stresses: Sequence[float], limit: float) -> float:
    """At which the `limit` is reached. `stresses` are those at the levels 0, 1 and so on, and the last leg goes on."""
    if stresses[0] > limit:
        return 0
    for level, (before, after) in enumerate(itertools.pairwise(stresses)):
        if after > limit or (level == len(stresses) - 2 and after > before + 1e-9):
            return level + (limit - before) / (after - before)
    return math.inf


class Service:
    def __init__(self, span: LoadedSpan, at: float | None, resistances: dict[str, Resistance]) -> None:
        self.span, self.member, self._skipped = span, span.member, False
        codes = [name for name, each in resistances.items() if name == each.CURRENT[0] and self.member.is_prestressed]
        xs = span.stations if at is None else span.beside([at])
        self.sections = [span.section(x) for x in xs if codes and self._is_solid(x)]
        self._fibres: dict[float | None, list[tuple[Section, Fibre]]] = {}
        worst = (self._worst(code, each) for code in codes for each in resistances[code].STRESSES)
        self.stresses = [each for each in worst if each]

    def _is_solid(self, x: float) -> bool:
        try:
            self.span.refuse_openings(x)
        except NotApplicable:
            self._skipped = True
            return False
        return True

    @cached_property
    def _unknown_at_release(self) -> list[str]:
        early = [each for each in self.member.steel if each.prestress and not each.after_deck]
        missing = [f"{each.name}.jacking" for each in early if each.prestress and not each.prestress.jacked]
        return missing + ["concrete.fci"] * (bool(early) and not self.member.model.concrete.fci)

    @cached_property
    def _has_sizes(self) -> bool:
        return all(load.sized for load in self.member.loads)

    def fibres(self, level: float | None) -> list[tuple[Section, Fibre]]:
        """At a level of the loads, or at release for None."""
        span = self.span
        if level in self._fibres:
            return self._fibres[level]
        if level is None:
            release = Release(self.member)
            cast = [each for each in self.sections if not any(a <= each.x <= b for a, b in span.girder.diaphragms)]
            found = [
                (each, fibre) for each in cast * release.member.is_prestressed for fibre in release.stresses(each.x)
            ]
        else:
            states = (span.state(section, level) for section in self.sections)
            found = [(each.section, fibre) for each in states for fibre in service_stresses(each.section, each.forces)]
        return self._fibres.setdefault(level, found)

    def _worst(self, code: str, allowed: Allowed) -> Stress | None:
        statics, sign, traffic = self.span.statics, allowed.sign, allowed.stage == "traffic"
        fibres = self.fibres({"release": None, "permanent": 0.0, "traffic": statics.as_given}[allowed.stage])
        limits = {
            number: allowed.stress(section, fibre.fc)
            for number, (section, fibre) in enumerate(fibres)
            if sign == COMPRESSION or not traffic or fibre.precompressed
        }
        if not limits:
            return None
        worst = max(limits, key=lambda number: round(sign * fibres[number][1].compression - limits[number], 6))
        load = None
        if traffic:
            steps = [self.fibres(float(level)) for level in range(len(statics.legs) + 1)]
            levels = {n: first_level([sign * each[n][1].compression for each in steps], limits[n]) for n in limits}
            first = min(levels, key=lambda number: round(levels[number], 9))
            load = statics.load(levels[first]) if math.isfinite(levels[first]) else None
            worst = worst if self._has_sizes else first
        (section, fibre), limit = fibres[worst], limits[worst]
        if traffic and not self._has_sizes:
            return Stress(code, allowed, section.x, fibre.name, None, limit, False if load == 0 else None, load)
        value = sign * fibre.compression
        is_unsure = value <= limit and allowed.stage == "release" and self._unknown_at_release
        return Stress(code, allowed, section.x, fibre.name, value, limit, None if is_unsure else value <= limit, load)

    def warnings(self) -> Iterator[str]:
        if self._skipped:
            yield "Stresses at release and in service are not checked within one depth of an opening."
        if not self.stresses:
            return
        if missing := self._unknown_at_release:
            yield (
                f"The stresses at release cannot pass without {', '.join(missing)}. They use the effective prestress "
                "or fc in place of what is missing, which flatters them."
            )
        if not self._has_sizes:
            yield "The stresses under traffic need a force for each load; only the load at each limit is given."

"""An assessment as the dictionary that `check --json` prints."""

import math
from collections.abc import Iterable
from typing import Any

from strutfield.checks.assessment import Analysed, Assessment, Verdict
from strutfield.checks.limits import Limit
from strutfield.checks.methods.registry import METHODS
from strutfield.checks.sections import flexure
from strutfield.checks.sections.capacity import Term
from strutfield.checks.service import Stress
from strutfield.life.summary import life_keys
from strutfield.life.work import work_warnings
from strutfield.member.unread import Command

FORMAT = 1


def values(terms: Iterable[Term]) -> dict[str, float | None]:
    """A term without a bound is null, which JSON can hold."""
    return {term.key: term.reported if math.isfinite(term.value) else None for term in terms}


def entry(verdict: Verdict, edition: str, total: str, kind: str) -> dict[str, Any]:
    failure = verdict.failure
    head = {"applies": bool(failure), "reason": None if failure else str(verdict.refusal), "edition": edition}
    if not failure:
        return {Term(total, 0, kind).key: None, "load_kN": None, "x_mm": None, "limit": None} | head
    state, capacity = failure
    found = values([Term(total, max(capacity.strength, 0), kind), Term("load", failure.load, "force")])
    equations = {term.key: term.source for term in capacity.terms if term.source}
    place = {"x_mm": round(state.section.x, 2), "limit": capacity.limit}
    return found | place | head | values(capacity.terms) | {"equations": equations, "notes": list(capacity.notes)}


def limit_entry(limit: Limit) -> dict[str, Any]:
    numbers = values([Term("value", limit.value, limit.kind), Term("limit", limit.limit, limit.kind)])
    words = {"rule": limit.rule, "source": limit.source, "proposal": limit.proposal}
    return words | numbers | {"met": limit.met, "x_mm": round(limit.x, 2)}


def stress_entry(stress: Stress) -> dict[str, Any]:
    words = {"method": stress.code, "rule": stress.rule, "source": stress.allowed.source, "face": stress.fibre}
    numbers = {"value_MPa": stress.value, "limit_MPa": float(stress.limit), "met": stress.met}
    return words | numbers | {"load_kN": None if stress.load is None else stress.load / 1e3, "x_mm": round(stress.x, 2)}


def other_checks(assessment: Assessment) -> dict[str, Any]:
    entries = {}
    for (name, kind), verdict in assessment.others.items():
        found = entries[f"{name}-{kind}"] = entry(verdict, METHODS[name].edition, "shear", "force")
        if verdict.failure:
            web = assessment.verdicts[name].failure
            found["before_shear"] = bool(web and verdict.failure.state.level < web.state.level)
    return entries


def finite_elements(result: Analysed, at: float | None) -> dict[str, Any]:
    """A run that stopped has no strength."""
    summary = result.summary
    shear, x = summary["peak_shear_kN"], summary["failure_x_mm"]
    if at is not None and shear is not None:
        shear, x = abs(result.section(at, summary["peak_step"])["shear_kN"]), at
    found = {"shear_kN": shear, "load_kN": summary["peak_load_kN"], "x_mm": x}
    return found | {key: summary[key] for key in ("law", "status", "failure_mode")}


def summarise(assessment: Assessment, result: Analysed | None) -> dict[str, Any]:
    methods = {
        name: entry(verdict, METHODS[name].edition, "shear", "force") for name, verdict in assessment.verdicts.items()
    }
    bending, failure = entry(assessment.flexure, flexure.EDITION, "moment", "moment"), assessment.flexure.failure
    bending["shear_kN"] = assessment.shear_at(failure.state.level) / 1e3 if failure else None
    for name, verdict in assessment.verdicts.items():
        if verdict.failure:
            methods[name]["flexure_first"] = bool(failure and failure.state.level < verdict.failure.state.level)
    life = life_keys(assessment.member, assessment.span, assessment.sound_span)
    work = work_warnings(life.get("work_stresses", []))
    stresses = assessment.service.stresses if assessment.service else []
    return {
        "format": FORMAT,
        "title": assessment.member.title,
        "at_mm": assessment.at,
        "factored": assessment.factored,
        "methods": methods,
        "flexure": bending,
        "other_checks": other_checks(assessment),
        "service_stresses": {each.name: stress_entry(each) for each in stresses},
        "finite_elements": finite_elements(result, assessment.at) if result else None,
        "section": values(assessment.properties()),
        **life,
        "line_analysis": assessment.line_analysis(),
        "stirrup_limits": {limit.name: limit_entry(limit) for limit in assessment.limits},
        "warnings": list(
            dict.fromkeys(
                [*work, *assessment.warnings(), *assessment.unread(Command.CHECK_OF_A_RUN if result else Command.CHECK)]
            )
        ),
    }

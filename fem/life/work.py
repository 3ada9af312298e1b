"""The stresses of the uncracked girder under its permanent loads, before its strengthening and as that is stressed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from strutfield.checks.sections.forces import combined
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.steel import before_losses
from strutfield.checks.sections.stresses import service_stresses

HIGHEST_COMPRESSION, RUPTURE = 0.6, 7.5  # of fc, and of its root in psi


def extremes(state: str, span: Span) -> dict[str, Any]:
    """Each is the stress that comes nearest to its limit."""
    sections = map(span.section, span.stations)
    fibres = [(x.x, each) for x in sections for each in service_stresses(x, combined((x.weight, x.constant), (1, 1)))]
    x_pressed, pressed = max(fibres, key=lambda each: each[1].compression / each[1].fc)
    x_pulled, pulled = min(fibres, key=lambda each: each[1].compression / root(each[1].fc))
    return {
        "state": state,
        "compression_MPa": max(pressed.compression, 0),
        "compression_x_mm": x_pressed,
        "tension_MPa": max(-pulled.compression, 0),
        "tension_x_mm": x_pulled,
        "overstressed": pressed.compression > HIGHEST_COMPRESSION * pressed.fc,
        "cracked": -pulled.compression > RUPTURE * root(pulled.fc),
    }


def work_stresses(span: Span) -> Iterator[dict[str, Any]]:
    member = span.member
    if not any(each.is_added for each in member.reinforcement):
        return
    old = [each for each in member.steel if not each.is_added]
    states = {"before the work": old}
    if tendons := [each for each in member.steel if each.is_added and each.prestress]:
        states["with the new tendons stressed"] = [*old, *map(before_losses, tendons)]
    for state, steel in states.items():
        yield extremes(state, Span(replace(member, steel=steel, frp=[]), span.girder))


def work_warnings(states: list[dict[str, Any]]) -> Iterator[str]:
    for each in states:
        if each["overstressed"]:
            yield f"Under its permanent loads {each['state']}, the concrete is pressed beyond 0.6 fc."
    if len(states) > 1 and states[1]["cracked"] and states[1]["tension_MPa"] > states[0]["tension_MPa"]:
        yield "Stressing the new tendons cracks the girder, as the stresses during the work show. Lower their force."

"""Lightweight concrete, which a model may have without saying so."""

from strutfield.checks.sections.capacity import when
from strutfield.checks.sections.section import Section

LIGHTWEIGHT = (10e-6, 21.2e-6)  # N/mm3, up to 135 pcf; a model that is lighter still only leaves its weight out


def is_lightweight(unit_weight: float) -> bool:
    return LIGHTWEIGHT[0] < unit_weight < LIGHTWEIGHT[1]


def weighs_little(section: Section) -> bool:
    return is_lightweight(section.shape.concrete.unit_weight)


def lightweight_note(section: Section) -> tuple[str, ...]:
    note = "The concrete is light, but counts as of normal weight; give its factor lambda as codes.lightweight."
    return when(weighs_little(section) and section.figures.lightweight == 1, note)

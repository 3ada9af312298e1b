"""fpo, the stress that the prestressing steel has when the concrete beside it has none: LRFD 5.7.3.4.2."""

import functools

import numpy as np

from strutfield.checks.sections.section import Section
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.steel import Layer

LOCKED_IN = 0.7  # of fpu, for usual levels of prestress
USUAL = 0.4, 0.5  # of fpu: the effective prestress from which that starts to count, and counts in full


def stress(section: Section, layer: Layer) -> float:
    chosen, by_code = section.figures.aashto_fpo, LOCKED_IN * layer.strength
    if isinstance(chosen, float):
        return min(chosen, layer.steel.fy)
    ratio = layer.modulus / section.shape.concrete.Ec if layer.bonded else 0
    beside = float(section.unloaded(layer.height, layer.height > section.shape.top))
    found = max(min(layer.stress + ratio * beside, by_code), 0)
    if chosen:
        return by_code if chosen == "code" else found
    # An unbonded tendon gains nothing as the concrete decompresses, so it cannot come near the code's value.
    return found + (by_code - found) * layer.bonded * float(np.interp(layer.stress / layer.strength, USUAL, (0, 1)))


@functools.lru_cache(maxsize=2048)
def locked_in(section: Section, side: int) -> float:
    """Aps fpo."""
    return sum(
        each.area * each.share * stress(section, each) for each in section.chord(side).layers if each.prestressing
    )


def convention(span: Span) -> tuple[str | float, str]:
    """The value of `codes.aashto_fpo` that is in force, and what it means."""
    chosen = span.figures.aashto_fpo
    if isinstance(chosen, float):
        return float(chosen), f"fpo is {span.member.units.strength.show(chosen)}."
    tendons = [each for each in span.section(sum(span.longest) / 2).layers if each.prestressing]
    is_usual = [each.bonded and each.stress >= USUAL[1] * each.strength for each in tendons]
    if chosen == "code" or (not chosen and all(is_usual)):
        return "code", "fpo is 0.7 fpu."
    if chosen:
        return "decompression", "fpo is the stress at decompression, up to 0.7 fpu."
    words = "fpo is the stress at decompression in steel that is unbonded or under 0.4 fpu, and 0.7 fpu from 0.5 fpu."
    return "code" if any(is_usual) else "decompression", words

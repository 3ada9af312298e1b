"""What the assessment of an existing bridge may count on in shear: an uncracked web, and light stirrups."""

import math

from strutfield.checks.sections.capacity import Capacity, Mode, Term
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.checks.sections.web_stresses import Lost, web_stresses
from strutfield.codes.eurocode.anchorage import transferred
from strutfield.codes.eurocode.materials import HIGHEST_FC, mean_tensile_strength

UNCRACKED = "principal tension, uncracked in bending"
COUNTED = (
    "The stirrups are under the minimum, but count, as guidelines for existing bridges allow (from memory). The web "
    "may fail with little warning."
)
BEYOND_D = "z exceeds d, as the truss runs to the straight steel and d counts draped tendons too. See the tie's check."
LEFT_OUT = "The stirrups are under the minimum, and do not count."


def design_tension(section: Section, fck: float) -> float:
    """fctd, Eq. 3.16 of 2004."""
    return 0.7 * mean_tensile_strength(min(fck, HIGHEST_FC)) / section.figures.ec2_gamma_c


def uncracked_web(state: State, lost: Lost) -> Capacity | None:
    """Eq. 6.4 of 2004 at each level of the web, with factors and without Vp. None if bending cracks either face."""
    section = state.section
    faces = section.sagging, section.hogging
    if not section.prestressed or state.fpc <= 0:
        return None
    if any(state.greatest_tension(each) >= design_tension(section, each.face_fc) for each in faces):
        return None
    fctd, plain = design_tension(section, state.fc), state.without_truss()
    stresses = web_stresses(plain, lost, transferred(section, section.figures.ec2_gamma_c))
    spare = stresses.spare_shear(fctd)
    level = int(spare.argmin())
    strength = state.shear - state.Vp + float(spare[level])
    terms = [
        Term("fctd", fctd, "stress", "Eq. 3.16 of 2004"),
        Term("y_web", stresses.levels.heights[level], "length", "the weakest level, from the soffit"),
        Term("sigma_web", stresses.compression[level], "stress", "the compression there"),
        Term("sigma_1", stresses.principal[level], "stress", "the principal tension there"),
        Term("VRd_uncracked", strength, "force", "Eq. 6.4 of 2004"),
    ]
    return Capacity(strength, UNCRACKED, terms, mode=Mode.CONCRETE_ALONE)


def are_light(section: Section, fck: float) -> bool:
    """Whether it has stirrups, but under the minimum of Eq. 9.5N."""
    return 0 < yield_per_length(section.stirrups) < 0.08 * math.sqrt(fck) * section.shape.web


def light_stirrups_count(section: Section, is_rated: bool) -> bool:
    chosen = section.figures.ec2_light_stirrups
    return is_rated if chosen is None else chosen

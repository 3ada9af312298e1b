"""The partial factors and design strengths of EN 1992-1-1, for every action."""

import numpy as np

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Array
from strutfield.codes.lightweight import weighs_little
from strutfield.codes.resistance import Plastic
from strutfield.model.codes import Codes

HIGHEST_FC = 100


def partial_factors(section: Section, factored: bool) -> tuple[float, float, float]:
    """gamma_V, gamma_C and gamma_S."""
    given = section.figures
    return (given.ec2_gamma_v, given.ec2_gamma_c, given.ec2_gamma_s) if factored else (1, 1, 1)


def refuse_lightweight(section: Section) -> None:
    if section.figures.lightweight < 1 or weighs_little(section):
        raise NotApplicable("its Annex M for lightweight concrete is not included")


def design_strength(section: Section, fck: float, factored: bool) -> float:
    """fcd, Eqs. 5.3 and 5.4."""
    given = section.figures
    return min((40 / fck) ** (1 / 3), 1) * fck * (given.ec2_ktc / given.ec2_gamma_c if factored else 1)


def mean_tensile_strength(fck: float) -> float:
    """fctm, EN 1992-1-1 (2023), Table 5.1."""
    return float(0.3 * fck ** (2 / 3) if fck <= 50 else 1.1 * fck ** (1 / 3))


def plastic_strengths(given: Codes, factored: bool) -> Plastic:
    """Eqs. 6.56, 6.57N and 6.61 of 2004."""
    concrete, steel = (given.ec2_ktc / given.ec2_gamma_c, 1 / given.ec2_gamma_s) if factored else (1, 1)

    def effective(fck: Array) -> Array:
        return concrete * (1 - np.minimum(fck, HIGHEST_FC) / 250) * np.minimum(fck, HIGHEST_FC)

    source = "EN 1992-1-1 (2004), 6.5, from memory"
    return Plastic(steel, lambda fck: 0.85 * effective(fck), lambda fck: 0.6 * effective(fck), source)

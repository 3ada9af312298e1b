"""The stresses that AASHTO LRFD allows in the concrete of a prestressed girder."""

import math

from strutfield.checks.sections.section import Section
from strutfield.codes.aashto.shear_2020 import KSI
from strutfield.codes.resistance import COMPRESSION, TENSION, Allowed


def release_tension(section: Section, fci: float) -> float:
    given = section.figures
    root_fci = given.lightweight * math.sqrt(fci * KSI)
    return 0.24 * root_fci if given.aashto_release_bars else min(0.0948 * root_fci, 0.2 * KSI)


def tension(section: Section, fc: float) -> float:
    given = section.figures
    if section.has_unbonded_tendons:
        return given.aashto_unbonded_tension
    factor, most = (0.0948, 0.3) if given.severe_exposure else (0.19, 0.6)
    return min(factor * given.lightweight * math.sqrt(fc * KSI), most * KSI)


STRESSES = (
    Allowed("release", COMPRESSION, "5.9.2.3.1a", lambda section, fc: section.figures.aashto_release_compression * fc),
    Allowed("release", TENSION, "5.9.2.3.1b", release_tension),
    Allowed("permanent", COMPRESSION, "5.9.2.3.2a", lambda section, fc: 0.45 * fc),
    Allowed("traffic", COMPRESSION, "5.9.2.3.2a", lambda section, fc: 0.6 * fc),
    Allowed("traffic", TENSION, "5.9.2.3.2b", tension),
)

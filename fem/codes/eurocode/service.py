"""The stresses that EN 1992-1-1 allows in the concrete of a prestressed girder."""

from strutfield.checks.sections.section import Section
from strutfield.codes.eurocode.materials import mean_tensile_strength
from strutfield.codes.resistance import COMPRESSION, TENSION, Allowed


def tension(section: Section, fck: float) -> float:
    return 0 if section.figures.severe_exposure else mean_tensile_strength(fck)


STRESSES = (
    Allowed("release", COMPRESSION, "k fck(t)", lambda section, fc: section.figures.ec2_release_compression * fc),
    Allowed("release", TENSION, "fctm(t)", lambda section, fc: mean_tensile_strength(fc)),
    Allowed("permanent", COMPRESSION, "k fck", lambda section, fc: section.figures.ec2_permanent_compression * fc),
    Allowed("traffic", COMPRESSION, "k fck", lambda section, fc: section.figures.ec2_traffic_compression * fc),
    Allowed("traffic", TENSION, "fctm, or decompression", tension),
)

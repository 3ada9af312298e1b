"""The stress that a pretensioned strand can anchor: EN 1992-1-1 (2004), 8.10.2, with good bond."""

from dataclasses import replace

import numpy as np

from strutfield.checks.sections.section import Section
from strutfield.checks.sections.steel import Layer
from strutfield.codes.eurocode.materials import mean_tensile_strength

ALPHA_2, ETA_P1, ETA_P2 = 0.19, 3.2, 1.2  # for strands of three or seven wires
HIGHEST_FC = 60  # MPa; stronger concrete is too brittle to bond better: 8.10.2.3(3)
AFTER_LOSSES = 0.8  # of the stress at release, where the model gives only the effective stress


def anchored(section: Section, layer: Layer, gamma_c: float) -> Layer:
    """The `layer`, developed no further than Eqs. 8.15 to 8.21 allow."""
    steel, prestress = layer.steel, layer.steel.prestress
    if steel.kind != "strand" or not prestress:
        return layer
    early, late = (
        0.7 * mean_tensile_strength(min(each.fc, HIGHEST_FC)) / gamma_c
        for each in (section.member.concrete_at_release, section.member.concrete)
    )
    released = prestress.initial if prestress.jacked else layer.stress / AFTER_LOSSES
    lpt2 = 1.2 * section.figures.ec2_release * ALPHA_2 * steel.diameter * released / (ETA_P1 * early)
    length = float(np.subtract(layer.to_ends, steel.debonded).min())
    beyond = (length - lpt2) * ETA_P2 * late / (ALPHA_2 * steel.diameter)
    held = layer.stress + beyond if length >= lpt2 else layer.stress * length / lpt2
    return replace(layer, flexural_bond=held - layer.stress * layer.share) if held < layer.developed else layer

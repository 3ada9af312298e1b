"""The stress that a pretensioned strand can anchor: EN 1992-1-1 (2004), 8.10.2, with good bond."""

import functools
from dataclasses import replace

import numpy as np

from strutfield.checks.sections.section import Section
from strutfield.checks.sections.steel import Layer
from strutfield.codes.eurocode.materials import mean_tensile_strength
from strutfield.member.concrete import ConcreteProperties

ALPHA_2, ETA_P1, ETA_P2 = 0.19, 3.2, 1.2  # for strands of three or seven wires
HIGHEST_FC = 60  # MPa; stronger concrete is too brittle to bond better: 8.10.2.3(3)
AFTER_LOSSES = 0.8  # of the stress at release, where the model gives only the effective stress


def bond_basis(concrete: ConcreteProperties, gamma_c: float) -> float:
    """fctd."""
    return 0.7 * mean_tensile_strength(min(concrete.fc, HIGHEST_FC)) / gamma_c


def transfer_length(section: Section, layer: Layer, gamma_c: float) -> float:
    """lpt2 of a strand, Eqs. 8.15 to 8.18."""
    prestress = layer.steel.prestress
    assert prestress
    released = prestress.initial if prestress.jacked else layer.stress / AFTER_LOSSES
    bond = ETA_P1 * bond_basis(section.member.concrete_at_release, gamma_c)
    return 1.2 * section.figures.ec2_release * ALPHA_2 * layer.steel.diameter * released / bond


def bonded_length(layer: Layer) -> float:
    return float(np.subtract(layer.to_ends, layer.steel.debonded).min())


@functools.lru_cache(maxsize=2048)
def transferred(section: Section, gamma_c: float) -> Section:
    """With no more prestress than lx / lpt2 of each strand's, as Eq. 6.4 asks."""

    def spread(layer: Layer) -> Layer:
        if layer.steel.kind != "strand" or not layer.stress:
            return layer
        return replace(layer, share=min(layer.share, bonded_length(layer) / transfer_length(section, layer, gamma_c)))

    return replace(section, layers=list(map(spread, section.layers)))


def anchored(section: Section, layer: Layer, gamma_c: float) -> Layer:
    """The `layer`, developed no further than Eqs. 8.20 and 8.21 allow."""
    if layer.steel.kind != "strand":
        return layer
    lpt2, length = transfer_length(section, layer, gamma_c), bonded_length(layer)
    beyond = (length - lpt2) * ETA_P2 * bond_basis(section.member.concrete, gamma_c) / (ALPHA_2 * layer.steel.diameter)
    held = layer.stress + beyond if length >= lpt2 else layer.stress * length / lpt2
    return replace(layer, flexural_bond=held - layer.stress * layer.share) if held < layer.developed else layer

"""The flexural resistance, with fcd, fyd, and prestressing steel that tends to fpd."""

import functools
from dataclasses import replace

import numpy as np

from strutfield.checks.sections.capacity import Capacity, Term
from strutfield.checks.sections.layers import KNEE_STRENGTH, Layers
from strutfield.checks.sections.section import Section
from strutfield.codes.eurocode import anchorage
from strutfield.codes.eurocode.materials import design_strength, partial_factors
from strutfield.codes.frp import fib_plate_strain
from strutfield.codes.resistance import flexural_capacity


def capacity(section: Section, side: int, axial: float, factored: bool) -> Capacity:
    _, gamma_c, gamma_s = partial_factors(section, factored)
    anchored = replace(section, layers=[anchorage.anchored(section, each, gamma_c) for each in section.layers])
    layers = Layers(anchored, functools.partial(fib_plate_strain, factored=factored))
    layers.fc = np.array([design_strength(section, fck, factored) for fck in layers.fc.tolist()])
    strengths = layers.strengths.copy()
    for number, layer in enumerate(section.layers):
        strengths[number] = layer.steel.fy / KNEE_STRENGTH if layer.prestressing else layer.strength
    layers.strengths, layers.highest = strengths / gamma_s, np.minimum(layers.highest, strengths / gamma_s)
    layers.yield_shares[:] = 1  # those strengths follow from fpy already
    found = flexural_capacity(layers.ultimate(side, axial), side, "MRd")
    found.terms.append(
        Term("fcd", design_strength(section, section.chord(-side).face_fc, factored), "stress", "Eq. 5.3")
    )
    found.terms.append(Term("gamma_s", gamma_s, "number"))
    return found

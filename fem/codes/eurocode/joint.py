"""Sliding at the joint with a deck. The strength is the vertical shear that the joint allows."""

import math

from strutfield.checks.sections.capacity import Capacity, Term, least
from strutfield.checks.sections.state import State
from strutfield.codes.eurocode import materials
from strutfield.codes.joint import joint_at

SURFACES = {"smooth": (0.08, 0.6), "rough": (0.15, 0.7)}  # cv1 and mu_v: Table 8.2


def capacity(state: State, factored: bool) -> Capacity:
    """8.2.6, with the whole force of the chord in the deck, and no pressure on the joint."""
    section, joint = state.section, joint_at(state.section)
    materials.refuse_lightweight(section)
    (cv1, friction), (_, gamma_c, gamma_s) = SURFACES[joint.surface], materials.partial_factors(section, factored)
    fck = min(joint.fc, materials.HIGHEST_FC)
    sliding = cv1 * math.sqrt(fck) / gamma_c + friction * joint.clamping / gamma_s
    ceiling = 0.3 * materials.design_strength(section, fck, factored)
    stress, limit = least((sliding, f"sliding of a {joint.surface} joint"), (ceiling, "the joint's ceiling"))
    terms = [
        Term("bi", joint.width, "length"),
        Term("z", state.lever_arm, "length"),
        Term("cv1", cv1, "number", "Table 8.2"),
        Term("mu", friction, "number", "Table 8.2"),
        Term("rho_fyd", joint.clamping / gamma_s, "stress"),
        Term("tau_Rdi", sliding, "stress", "Eq. 8.76"),
        Term("tau_Rdi_max", ceiling, "stress", "0.3 fcd"),
    ]
    return Capacity(stress * joint.width * state.lever_arm, limit, terms, joint.notes)

"""Sliding at the joint with a deck. The strength is the vertical shear that the joint allows."""

from strutfield.checks.sections.capacity import Capacity, Term, least, when
from strutfield.checks.sections.section import SAGGING
from strutfield.checks.sections.state import State
from strutfield.codes.aashto.shear_2007 import shear_depth
from strutfield.codes.aashto.shear_2020 import KSI
from strutfield.codes.joint import joint_at
from strutfield.codes.lightweight import weighs_little

SURFACES = {"smooth": (0.075, 0.6, 0.2, 0.8), "rough": (0.28, 1.0, 0.3, 1.8)}  # c in ksi, mu, K1, K2 in ksi: 5.7.4.4
LIGHTWEIGHT_K2, LEAST_CLAMPING, PHI = 1.3, 0.05, 0.9  # ksi, ksi


def capacity(state: State, factored: bool) -> Capacity:
    """5.7.4, without the clamping of the deck's weight."""
    section, given = state.section, state.section.figures
    joint = joint_at(section, given.aashto_joint_fy)
    cohesion, friction, K1, K2 = SURFACES[joint.surface]
    if given.lightweight < 1 or weighs_little(section):
        K2 = min(K2, LIGHTWEIGHT_K2)
    dv = state.depth - joint.deck_thickness / 2 if state.chord.side == SAGGING else shear_depth(state)
    sliding, ceiling = cohesion * KSI + friction * joint.clamping, min(K1 * joint.fc, K2 * KSI)
    stress, limit = least((sliding, f"sliding of a {joint.surface} joint"), (ceiling, "the joint's ceiling"))
    terms = [
        Term("bvi", joint.width, "length"),
        Term("dv", dv, "length", "5.7.4.5"),
        Term("c", cohesion * KSI, "stress", "5.7.4.4"),
        Term("mu", friction, "number", "5.7.4.4"),
        Term("Avf_fy_over_Acv", joint.clamping, "stress"),
        Term("vni", sliding, "stress", "Eq. 5.7.4.3-3"),
        Term("vni_max", ceiling, "stress", "Eqs. 5.7.4.3-4, 5"),
    ]
    few = "The steel across the joint is under the 0.05 ksi of Eq. 5.7.4.2-1; the cohesion still counts in full."
    notes = (*joint.notes, *when(joint.clamping < LEAST_CLAMPING * KSI, few))
    return Capacity(stress * joint.width * dv, limit, terms, notes).reduced(PHI, "5.5.4.2", factored)

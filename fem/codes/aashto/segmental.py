"""The AASHTO Guide Specifications for segmental bridges. Equation numbers are those of Avendaño and Bayrak (2008)."""

import functools
import math

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, least, when
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.codes.aashto.shear_2007 import HIGHEST_FY
from strutfield.codes.aci.shear_2008 import HIGHEST_ROOT
from strutfield.codes.method import Method
from strutfield.member.steel import Duct

EDITION = "AASHTO Segmental, 2nd edition (2003 interim)"
PHI_BONDED, PHI_UNBONDED = 0.85, 0.8
SOURCE = "Avendaño and Bayrak (2008), Eq. "


def duct_width(duct: Duct, web: float) -> float:
    return duct.diameter / (2 if duct.grouted else 1)


def stress_factor(root_fc: float, fpc: float) -> float:
    """K, Eq. 2-27."""
    return min(math.sqrt(max(1 + fpc / (2 * root_fc), 0)), 2)


def concrete_shear(K: float, root_fc: float, area: float) -> float:
    """Vc in N, Eq. 2-26."""
    return 2 * K * root_fc * area


def segmental(state: State, factored: bool, limited: bool) -> Capacity:
    """`limited` keeps the two limits that Avendaño and Bayrak propose to remove. K is at most 2 either way."""
    section = state.section
    if not section.prestressed:
        raise NotApplicable("it is for prestressed members")
    root_fc = min(root(state.fc), HIGHEST_ROOT if limited else math.inf)
    web, depth = section.net_web(duct_width), max(state.chord.prestress_depth, 0.8 * state.height)
    cracked = limited and state.face_tension > 6 * min(root_fc, root(state.chord.face_fc))
    K = min(stress_factor(root_fc, state.fpc), 1 if cracked else 2)
    Vc, Vs = concrete_shear(K, root_fc, web * depth), yield_per_length(section.stirrups, HIGHEST_FY) * depth
    ceiling = 12 * root_fc * web * depth
    state_of_K = ", with K = 1 once cracked in flexure" if cracked else ", with K at 2" if K == 2 else ""
    strength, limit = least((Vc + Vs, f"Vc + Vs{state_of_K}"), (ceiling, "web crushing, 12 root fc"))
    terms = [
        Term("bw", web, "length"),
        Term("d", depth, "length"),
        Term("fpc", state.fpc, "stress"),
        Term("face_tension", state.face_tension, "stress"),
        Term("K", K, "number", SOURCE + "2-27"),
        Term("Vc", Vc, "force", SOURCE + "2-26"),
        Term("Vs", Vs, "force", SOURCE + "2-28"),
        Term("Vn_max", ceiling, "force", SOURCE + "2-25"),
        Term("Vp", state.Vp, "force"),
    ]
    notes = (
        *when(root_fc < root(state.fc), "The root of fc is held at 100 psi."),
        *when(not limited, "Removing the limits is a proposal, for members with the minimum stirrups."),
    )
    phi = PHI_BONDED if all(layer.bonded for layer in section.layers) else PHI_UNBONDED
    return Capacity(strength + state.Vp, limit, terms, notes).reduced(phi, "", factored)


LIMITED = Method(EDITION, functools.partial(segmental, limited=True), lambda state: state.height / 2)
UNLIMITED = Method(
    f"{EDITION}, without its limits on K and the root of fc", functools.partial(segmental, limited=False), LIMITED.reach
)

"""ACI 318-19, 22.5. Its constants are for psi, which `root` allows for; forces are in N."""

import functools
import math

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, least, when
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.codes.aci import shear_2008 as aci
from strutfield.codes.frp import aci_wrap_shear
from strutfield.codes.lightweight import lightweight_note
from strutfield.codes.method import Method
from strutfield.model.quantities import INCH, PSI

EDITION = "ACI 318-19"

Concrete = tuple[float, str, list[Term]]  # Vc, what governs it, and its terms


def size_factor(depth: float) -> float:
    """lambda_s, Eq. 22.5.5.1.3."""
    return min(math.sqrt(2 / (1 + depth / (10 * INCH))), 1)


def reinforced(state: State, root_fc: float, has_minimum: bool) -> Concrete:
    """Table 22.5.5.1, which lets a member with the minimum stirrups take the greater of (a) and (b)."""
    given, area = state.section.figures, state.web * state.depth
    steel, size = state.chord.area / area, 1 if has_minimum else size_factor(state.depth)
    axial = min(state.axial / (6 * float(state.section.shape.areas.sum())), 0.05 * state.fc)
    coefficient, row = given.aci_vc_steel * size * steel ** (1 / 3), "b" if has_minimum else "c"
    if has_minimum and given.aci_vc >= coefficient:
        coefficient, row = given.aci_vc, "a"
    Vc = min(max(coefficient * root_fc + axial, 0), 5 * root_fc) * area
    terms = [Term("rho_w", steel, "number"), Term("lambda_s", size, "number", "Eq. 22.5.5.1.3")]
    terms += [Term("Nu_over_6Ag", axial, "stress")] if abs(state.axial) > 1 else []
    limit = "Vc without prestress" + ", with the size effect" * (size < 1)
    return Vc, limit, [*terms, Term("Vc", Vc, "force", f"Table 22.5.5.1({row})")]


def approximate(state: State, root_fc: float) -> Concrete:
    state.refuse_axial_tension()
    if not aci.well_prestressed(state):
        raise NotApplicable("22.5.6.2 needs a prestress of 40% of the strength of the flexural steel")
    area, ratio = state.web * state.american_depth, min(state.shear_over_moment * state.chord.prestress_depth, 1)
    Vc, limit = aci.simple_concrete(root_fc, ratio) * area, "Vc"
    terms = [Term("dp", state.chord.prestress_depth, "length"), Term("Vd_over_M", ratio, "number")]
    if any(layer.share < 1 or any(layer.steel.debonded) for layer in state.chord.layers):
        Vcw = aci.web_shear(root_fc, state.fpc, area, state.Vp)
        Vc, limit = least((Vc, limit), (Vcw, "Vcw, with the prestress reduced"))
        terms += [Term("fpc", state.fpc, "stress"), Term("Vcw", Vcw, "force", "22.5.7")]
    return Vc, limit, [*terms, Term("Vc", Vc, "force", "Table 22.5.6.2")]


def detailed(state: State, root_fc: float) -> Concrete:
    given, dp = state.section.figures, max(state.chord.prestress_depth, 0.8 * state.height)
    rupture = 6 * min(root_fc, given.lightweight * root(state.chord.face_fc))
    floor = given.aci_vci_floor_prestressed if aci.well_prestressed(state) else given.aci_vci_floor
    cracking = 0.6 * root_fc * state.web * dp + state.flexural_cracking_shear(rupture)
    Vci = max(cracking, floor * root_fc * state.web * state.american_depth)
    Vcw = aci.web_shear(root_fc, state.fpc, state.web * dp, state.Vp)
    Vc, limit = least((Vcw, "web shear, Vcw"), (Vci, "flexure-shear, Vci"))
    terms = [
        Term("dp", dp, "length"),
        *state.cracking_terms(rupture, "Eq. 22.5.6.3.1d"),
        Term("Vci", Vci, "force", "22.5.6.3.1" + ", at its floor" * (Vci > cracking)),
        Term("fpc", state.fpc, "stress"),
        Term("Vp", state.Vp, "force"),
        Term("Vcw", Vcw, "force", "Eq. 22.5.6.3.2"),
        Term("Vc", Vc, "force", "22.5.6.3"),
    ]
    return Vc, limit, terms


def capacity(state: State, factored: bool, simple: bool) -> Capacity:
    section, given, depth = state.section, state.section.figures, state.american_depth
    stirrups = sum(
        each.area * min(each.fy, given.aci_wire_fy if each.welded_wire else aci.HIGHEST_FY) for each in section.stirrups
    )
    has_minimum = stirrups >= aci.minimum_stirrups(state) * state.web
    allowed = root(state.fc) if has_minimum else min(root(state.fc), aci.HIGHEST_ROOT)  # 22.5.3
    if section.prestressed:
        Vc, limit, terms = (approximate if simple else detailed)(state, given.lightweight * allowed)
    else:
        Vc, limit, terms = reinforced(state, given.lightweight * allowed, has_minimum)

    bent, ceiling = aci.bent_bar_shear(state), 8 * allowed * state.web * depth
    Vs = stirrups * depth + bent
    terms = [Term("bw", state.web, "length"), Term("d", depth, "length"), *terms]
    terms += [Term("Vs_bent", bent, "force", "22.5.8.6")] if bent else []
    terms += [Term("Vs", Vs, "force", "Eq. 22.5.8.5.3" + ", with Vs_bent" * bool(bent))]
    wraps = aci_wrap_shear(state, factored)
    Vs += sum(each.value for each in wraps)
    terms += [*wraps, Term("Vs_max", ceiling, "force", "Eq. 22.5.1.2")]
    notes = (
        *when(allowed < root(state.fc), "Without the minimum stirrups, the root of fc is held at 100 psi."),
        *when(
            stirrups < yield_per_length(section.stirrups) / 1.001,
            f"The stirrups' fy is held at 60 ksi, or at {given.aci_wire_fy / PSI / 1000:.3g} ksi in welded wire.",
        ),
        *when(section.ducts, "Nothing is taken from the web for ducts."),
        *lightweight_note(section),
    )
    limit += ", and Vs at its limit" if Vs > ceiling else ""
    return Capacity(Vc + min(Vs, ceiling), limit, terms, notes).reduced(given.aci_phi, "Table 21.2.1", factored)


DETAILED = Method(EDITION, functools.partial(capacity, simple=False), aci.critical_distance)
SIMPLE = Method(EDITION, functools.partial(capacity, simple=True), aci.critical_distance)

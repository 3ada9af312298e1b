"""ACI 318-08, chapter 11. Its constants are for psi, which `root` allows for; forces are in N."""

import math
from collections import defaultdict

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, least, when
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import Stirrups
from strutfield.codes.method import Method
from strutfield.model.quantities import INCH, PSI

PHI = 0.75
HIGHEST_ROOT = 100 * PSI
HIGHEST_FY, HIGHEST_WIRE_FY = 60e3 * PSI, 80e3 * PSI  # 11.4.2


def simple_concrete(root_fc: float, ratio: float) -> float:
    """Vc / bw d, Eq. 11-9, with `ratio` for Vu dp / Mu."""
    return min(max(0.6 * root_fc + 700 * PSI * min(ratio, 1), 2 * root_fc), 5 * root_fc)


def flexure_shear(root_fc: float, area: float, cracking_shear: float) -> float:
    """Vci, Eq. 11-10, with `cracking_shear` for Vd + Vi Mcre / Mmax."""
    return max(0.6 * root_fc * area + cracking_shear, 1.7 * root_fc * area)


def web_shear(root_fc: float, fpc: float, area: float, Vp: float) -> float:
    """Vcw, Eq. 11-12."""
    return max(3.5 * root_fc + 0.3 * fpc, 0) * area + Vp


def reinforced_simple(root_fc: float, axial_stress: float) -> float:
    """Vc / bw d without prestress: Eq. 11-3, or Eq. 11-4 in compression and 11-8 in tension."""
    return 2 * root_fc * max(1 + axial_stress / ((2000 if axial_stress > 0 else 500) * PSI), 0)


def reinforced_detailed(root_fc: float, steel_ratio: float, ratio: float) -> float:
    """Vc / bw d without prestress, Eq. 11-5, with `ratio` for Vu d / Mu."""
    return min(1.9 * root_fc + 2500 * PSI * steel_ratio * min(ratio, 1), 3.5 * root_fc)


def minimum_by_concrete(fc: float) -> float:
    """Av fy / bw s, Eq. 11-13."""
    return max(0.75 * root(fc), 50 * PSI)


def minimum_by_tendons(tendon_strength: float, web: float, depth: float, divisor: float = 80) -> float:
    """Av fy / bw s, Eq. 11-14."""
    return tendon_strength / (divisor * depth * web) * math.sqrt(depth / web)


def well_prestressed(state: State) -> bool:
    """Whether the prestress is 40% of the strength of the flexural steel, as 11.3.2 and 11.4.6.4 ask.

    It is a rule for the member, which a draped tendon or a transfer length does not break.
    """
    chord = state.span.main_chord
    return chord.prestress > 0 and chord.prestress >= 0.4 * (chord.tendon_strength + chord.bar_strength)


def minimum_stirrups(state: State) -> float:
    """Av fy / bw s: the lesser of Eqs. 11-13 and 11-14, where the second is allowed."""
    by_tendons = minimum_by_tendons(state.span.main_chord.tendon_strength, state.web, state.american_depth)
    return min(minimum_by_concrete(state.fc), by_tendons if well_prestressed(state) else math.inf)


def widest_spacing(state: State, Vs: float) -> float:
    """11.4.5."""
    depth = state.american_depth
    spacing = min(0.75 * state.height if state.section.prestressed else depth / 2, 24 * INCH)
    return spacing / 2 if Vs > 4 * root(state.fc) * state.web * depth else spacing


def highest_fy(stirrups: Stirrups) -> float:
    return HIGHEST_WIRE_FY if stirrups.welded_wire else HIGHEST_FY


def stirrup_force(state: State) -> float:
    """Av fy / s."""
    return sum(each.area * min(each.fy, highest_fy(each)) for each in state.section.stirrups)


def bent_bar_shear(state: State) -> float:
    """Eq. 11-17 for each group of bars that is bent at one place. 11.4.1.2 allows them only without prestress."""
    if state.section.prestressed:
        return 0
    groups: dict[int, float] = defaultdict(float)
    for bend in state.bent_bars(state.depth):
        groups[round(bend.bottom[0] + bend.top[0])] += bend.lift(HIGHEST_FY)
    return sum(min(lift, 3 * allowed_root(state) * state.web * state.depth) for lift in groups.values())


def allowed_root(state: State) -> float:
    """11.1.2: above 100 psi only with the minimum stirrups."""
    enough = stirrup_force(state) >= minimum_stirrups(state) * state.web
    return root(state.fc) if enough else min(root(state.fc), HIGHEST_ROOT)


def with_stirrups(state: State, Vc: float, limit: str, terms: list[Term], factored: bool) -> Capacity:
    """Eqs. 11-2 and 11-15, and the limit of 11.4.7.9."""
    depth, section = state.american_depth, state.section
    bent, ceiling = bent_bar_shear(state), 8 * allowed_root(state) * state.web * depth
    Vs = stirrup_force(state) * depth + bent
    terms = [Term("bw", state.web, "length"), Term("d", depth, "length"), *terms]
    terms += [Term("Vs_bent", bent, "force", "Eq. 11-17")] if bent else []
    terms += [Term("Vs", Vs, "force", "Eq. 11-15" + ", with Vs_bent" * bool(bent))]
    terms += [Term("Vs_max", ceiling, "force", "11.4.7.9")]
    notes = (
        *when(allowed_root(state) < root(state.fc), "Without the minimum stirrups, the root of fc is held at 100 psi."),
        *when(
            any(each.fy > 1.001 * highest_fy(each) for each in section.stirrups),
            "The stirrups' fy is held at 60 ksi, or at 80 ksi if they have welded_wire = true (11.4.2).",
        ),
        *when(section.ducts, "This edition takes nothing from the web for ducts."),
    )
    limit += ", and Vs at its limit" if Vs > ceiling else ""
    return Capacity(Vc + min(Vs, ceiling), limit, terms, notes).reduced(PHI, "9.3.2.3", factored)


def reinforced(state: State, factored: bool, detailed: bool) -> Capacity:
    root_fc, area, ratio = allowed_root(state), state.web * state.depth, state.shear_over_moment * state.depth
    terms, stress = [], state.axial / float(state.section.shape.areas.sum())
    if detailed and abs(stress) < 1e-9:
        steel = state.chord.area / area
        Vc, source = reinforced_detailed(root_fc, steel, ratio) * area, "Eq. 11-5"
        terms = [Term("rho_w", steel, "number"), Term("Vd_over_M", min(ratio, 1), "number")]
    else:
        Vc = reinforced_simple(root_fc, stress) * area
        source = "Eq. 11-3" if abs(stress) < 1e-9 else "Eq. 11-4" if stress > 0 else "Eq. 11-8"
    return with_stirrups(state, Vc, "Vc without prestress", [*terms, Term("Vc", Vc, "force", source)], factored)


def simple(state: State, factored: bool) -> Capacity:
    if not state.section.prestressed:
        return reinforced(state, factored, detailed=False)
    state.refuse_axial_tension()
    if not well_prestressed(state):
        raise NotApplicable("Eq. 11-9 needs a prestress of 40% of the strength of the flexural steel")
    root_fc, area = allowed_root(state), state.web * state.american_depth
    ratio = min(state.shear_over_moment * state.chord.prestress_depth, 1)
    stress = simple_concrete(root_fc, ratio)
    Vc, limit = stress * area, {2 * root_fc: "Vc at its floor", 5 * root_fc: "Vc at its ceiling"}.get(stress, "Vc")
    terms = [Term("dp", state.chord.prestress_depth, "length"), Term("Vd_over_M", ratio, "number")]
    if any(layer.share < 1 or any(layer.steel.debonded) for layer in state.chord.layers):
        Vcw = web_shear(root_fc, state.fpc, area, state.Vp)
        Vc, limit = least((Vc, limit), (Vcw, "Vcw, with the prestress reduced"))
        terms += [Term("fpc", state.fpc, "stress"), Term("Vcw", Vcw, "force", "Eq. 11-12; 11.3.4, 11.3.5")]
    return with_stirrups(state, Vc, limit, [*terms, Term("Vc", Vc, "force", "Eq. 11-9")], factored)


def detailed(state: State, factored: bool) -> Capacity:
    if not state.section.prestressed:
        return reinforced(state, factored, detailed=True)
    root_fc, dp = allowed_root(state), max(state.chord.prestress_depth, 0.8 * state.height)
    rupture = 6 * min(root_fc, root(state.chord.face_fc))
    Vci = flexure_shear(root_fc, state.web * dp, state.flexural_cracking_shear(rupture))
    Vcw = web_shear(root_fc, state.fpc, state.web * dp, state.Vp)
    Vc, limit = least((Vcw, "web shear, Vcw"), (Vci, "flexure-shear, Vci"))
    terms = [
        Term("dp", dp, "length"),
        *state.cracking_terms(rupture, "Eq. 11-11"),
        Term("Vci", Vci, "force", "Eq. 11-10"),
        Term("fpc", state.fpc, "stress"),
        Term("Vp", state.Vp, "force"),
        Term("Vcw", Vcw, "force", "Eq. 11-12"),
        Term("Vc", Vc, "force", "11.3.3"),
    ]
    return with_stirrups(state, Vc, limit, terms, factored)


def critical_distance(state: State) -> float:
    """11.1.3."""
    return state.height / 2 if state.section.prestressed else state.depth


SIMPLE = Method("ACI 318-08", simple, critical_distance)
DETAILED = Method("ACI 318-08", detailed, critical_distance)

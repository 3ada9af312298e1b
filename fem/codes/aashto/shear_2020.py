"""AASHTO LRFD, 9th edition (2020), article 5.7: the general procedure. Forces are in N."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.capacity import Capacity, NoSteel, Term, least, when
from strutfield.checks.sections.section import Chord, Section
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import Layer, yield_per_length
from strutfield.codes.aashto import shear_2007
from strutfield.codes.aashto.locked_in import locked_in
from strutfield.codes.frp import aci_wrap_shear
from strutfield.codes.lightweight import lightweight_note
from strutfield.codes.method import Method
from strutfield.member.steel import Duct
from strutfield.model.quantities import INCH, PSI

EDITION = "AASHTO LRFD, 9th edition (2020)"
KSI = 1000 * PSI
PHI, PHI_DEBONDED = 0.9, 0.85  # 5.5.4.2
LOWEST_STRAIN, HIGHEST_STRAIN = -0.0004, 0.006
RUPTURE = 0.24 * shear_2007.FROM_ROOT_KSI  # 5.4.2.6


def is_debonded(layer: Layer) -> bool:
    return bool(np.any(layer.steel.debonded))


@functools.lru_cache(maxsize=2048)
def shear_factor(section: Section) -> float:
    """phi. It is a rule for the member."""
    debonded = any(np.any(steel.debonded) for steel in section.member.line_steel)
    unbonded = section.figures.aashto_phi_unbonded if section.has_unbonded_tendons else PHI
    return min(PHI_DEBONDED if debonded else PHI, unbonded)


def neutral_axis(section: Section, chord: Chord) -> float:
    """c, from the stress block that balances the chord at its full strength: 5.6.2.2."""
    fc = (section.hogging if chord.side > 0 else section.sagging).face_fc
    return 2 * chord.block_depth / min(max(0.85 - 0.05 * (fc / KSI - 4), 0.65), 0.85)


def full_stress(section: Section, chord: Chord, layer: Layer) -> float:
    """fy, or fps by Eq. 5.6.3.1.1-1. An unbonded tendon keeps its prestress."""
    if not layer.prestressing:
        return layer.strength
    if not layer.bonded:
        return layer.stress
    k = 2 * (1.04 - layer.steel.fy / layer.steel.fu)
    return max(layer.strength * (1 - k * neutral_axis(section, chord) / chord.prestress_depth), layer.stress)


def bond_limit(section: Section, layer: Layer, full: float) -> float:
    """The stress that bond can hold here: by 5.9.4.3.2 on its way to `full`, and no more than in the flexural check."""
    steel = layer.steel
    if steel.kind != "strand" or not steel.prestress:
        return layer.developed
    kappa = 2.0 if is_debonded(layer) else 1.6 if section.shape.top > 24.001 * INCH else 1.0
    transfer = steel.prestress.transfer_length
    beyond = float(np.subtract(layer.to_ends, steel.debonded).min()) - transfer
    needed = kappa * (full - 2 / 3 * layer.stress) / KSI * steel.diameter - transfer
    if beyond <= 0 or needed <= 0:
        return layer.developed
    return min(layer.developed, layer.stress + (full - layer.stress) * beyond / needed)


def anchored_stress(section: Section, layer: Layer, full: float) -> float:
    return min(full, bond_limit(section, layer, full))


@functools.lru_cache(maxsize=2048)
def developed_stiffness(section: Section, side: int) -> float:
    """Es As + Ep Aps, with the steel in proportion to its development."""
    chord, total = section.sagging if side > 0 else section.hogging, 0.0
    if not section.figures.aashto_development:
        return chord.stiffness
    for layer in (each for each in chord.layers if each.bonded):
        full = full_stress(section, chord, layer)
        total += layer.area * layer.modulus * anchored_stress(section, layer, full) / full
    return total


@functools.cache
def duct_widths(grouted: float, ungrouted: float) -> Callable[[Duct, float], float]:
    return lambda duct, web: duct.diameter * (grouted if duct.grouted else ungrouted)


def duct_factor(section: Section) -> float:
    """lambda_duct, Eq. 5.7.3.3-5. Ducts at one level add up, as the webs of a box do.

    The code has it only for grouted ducts. An empty one keeps it here, or else missing grout would add strength.
    """
    return max(1 - 2 * (1 - section.net_web(duct_widths(1, 1)) / section.shape.web) ** 2, 0)


def steel_strain(state: State, dv: float) -> tuple[float, float]:
    """eps_s before its bounds, Eq. 5.7.3.4.2-4, and the Mu in it."""
    section, chord, net_shear = state.section, state.chord, abs(state.shear - state.Vp)
    moment, stiffness = max(state.moment, net_shear * dv), developed_stiffness(section, chord.side)
    pull = moment / dv - state.axial / 2 + net_shear - locked_in(state.section, chord.side)
    if pull <= 0:
        return pull / (stiffness + chord.concrete_stiffness) * section.figures.aashto_negative_strain, moment
    if not stiffness:
        raise NoSteel("the tension side decompresses and has no bonded steel")
    far = section.hogging if chord.side > 0 else section.sagging
    cracked_through = state.axial < -1 and state.tension(far) > RUPTURE * root(far.face_fc)
    return pull / stiffness * (2 if cracked_through else 1), moment


class Web(NamedTuple):
    """What does not change with the load."""

    fc: float
    bv: float
    stirrups: float  # Av fy / s
    has_minimum: bool
    duct_factor: float
    closest: float  # the spacing of the stirrups
    notes: tuple[str, ...]


@functools.lru_cache(maxsize=2048)
def web_of(section: Section) -> Web:
    given, whole = section.figures, section.shape.concrete.fc
    fc, stirrups = min(whole, given.aashto_highest_fc), yield_per_length(section.stirrups, given.aashto_highest_fy)
    bv = section.net_web(duct_widths(given.aashto_grouted_duct, given.aashto_ungrouted_duct))
    notes = (
        *when(fc < whole / 1.001, f"fc is held at {fc / KSI:.3g} ksi."),
        *when(
            stirrups < yield_per_length(section.stirrups) / 1.001,
            f"The stirrups' fy is held at {given.aashto_highest_fy / KSI:.3g} ksi.",
        ),
        *lightweight_note(section),
    )
    has_minimum = stirrups >= given.lightweight * shear_2007.minimum_stirrups(fc) * bv
    closest = min((each.spacing or 0 for each in section.stirrups), default=0)
    return Web(fc, bv, stirrups, has_minimum, duct_factor(section), closest, notes)


def general(state: State, factored: bool) -> Capacity:
    section, given, dv = state.section, state.section.figures, shear_2007.shear_depth(state)
    fc, bv, stirrups, has_minimum, lambda_duct, closest, notes = web_of(section)
    spacing = None if has_minimum else max(shear_2007.crack_spacing(dv, section.member.concrete.aggregate), 12)

    found, moment = steel_strain(state, dv)
    strain = min(max(found, LOWEST_STRAIN), HIGHEST_STRAIN)
    angle, beta = shear_2007.closed_form_angle(strain / 2), shear_2007.closed_form_beta(strain / 2, spacing)
    Vc = given.lightweight * shear_2007.concrete_shear(beta, fc, bv * dv)
    Vs = lambda_duct * stirrups * dv * shear_2007.cot(angle)
    ceiling = shear_2007.crushing(fc, bv * dv, state.Vp)
    wraps = aci_wrap_shear(state, factored)
    Vf = min(sum(each.value for each in wraps), max(8 * root(fc) * bv * dv - Vs, 0))  # ACI 440.2R, 11.4.3
    limit = "Vc + Vs + Vp" + " + Vf" * bool(Vf) + ", under the minimum stirrups" * (not has_minimum)
    strength, limit = least((Vc + Vs + Vf + state.Vp, limit), (ceiling, "web crushing, 0.25 fc"))

    phi = shear_factor(section) if factored else 1
    stress = abs(state.shear - phi * state.Vp) / (phi * bv * dv)
    terms = [
        Term("bv", bv, "length", "5.7.2.8"),
        Term("dv", dv, "length", "5.7.2.8"),
        Term("vu_over_fc", stress / fc, "number", "Eq. 5.7.2.8-1"),
        *([] if spacing is None else [Term("sxe", spacing * INCH, "length", "Eq. 5.7.3.4.2-7")]),
        Term("Mu", moment, "moment"),
        Term("Aps_fpo", locked_in(state.section, state.chord.side), "force"),
        Term("EA", developed_stiffness(section, state.chord.side), "force", "Es As + Ep Aps, as developed"),
        Term("eps_s", strain, "number", "Eq. 5.7.3.4.2-4"),
        Term("theta", angle, "angle", "Eq. 5.7.3.4.2-3"),
        Term("beta", beta, "number", f"Eq. 5.7.3.4.2-{1 if has_minimum else 2}"),
        Term("Vc", Vc, "force", "Eq. 5.7.3.3-3"),
        Term("Vp", state.Vp, "force"),
        *([Term("lambda_duct", lambda_duct, "number", "Eq. 5.7.3.3-5")] if section.ducts else []),
        Term("Vs", Vs, "force", "Eq. 5.7.3.3-4"),
        *(each._replace(value=Vf) for each in wraps),
        Term("Vn_max", ceiling, "force", "Eq. 5.7.3.3-2"),
    ]
    widest = min(0.8 * dv, 24 * INCH) if stress < 0.125 * fc else min(0.4 * dv, 12 * INCH)
    if found > HIGHEST_STRAIN:
        notes += ("eps_s is held at 0.006, which it exceeds; this may overstate the strength.",)
    if closest > 1.001 * widest:
        notes += ("The stirrups are further apart than 5.7.2.6 allows, but count in full.",)
    if stress > given.aashto_end_shear * fc:
        notes += (
            f"vu is over {given.aashto_end_shear:g} fc, so an end that is not built into its support needs a "
            "strut-and-tie model (5.7.3.2).",
        )
    return Capacity(strength, limit, terms, notes).reduced(phi, "5.5.4.2", factored)


GENERAL = Method(EDITION, general, shear_2007.shear_depth)

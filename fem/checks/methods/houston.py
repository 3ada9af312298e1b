"""The design equation and the failure plane of Laskar, Wang, Hsu and Mo (2007). Forces are in N."""

import math

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, least, when
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.codes.aci import shear_2008 as aci
from strutfield.codes.method import Method
from strutfield.model.errors import ModelError
from strutfield.model.quantities import convert

PHI = 0.75
REINFORCED_FACTOR = 0.4  # Kr


def concrete_coefficient(ratio: float, prestressed: bool) -> float:
    """Vc over root fc bw d, with `ratio` for V d / M: Eq. 9.1-1, or Eq. 9.4-2 without prestress."""
    return min(14 * ratio**0.7, 10) if prestressed else min(14 * REINFORCED_FACTOR * ratio**0.7, 4)


def highest_coefficient(prestressed: bool) -> float:
    """The limit on the whole strength: Eq. 9.1-3, or Eq. 9.4-1."""
    return 16 if prestressed else 10


def stirrup_shear(force: float, depth: float, spacing: float) -> float:
    """Vs, Eq. 8.2-9, for stirrups that each yield at `force`."""
    return force * max(depth / spacing - 1, 0)


def required_spacing(force: float, depth: float, Vs: float) -> float:
    """Eq. A.1-4."""
    return depth / (Vs / force + 1)


def failure_plane_shear(
    *, shear: float | str, tension: float | str, angle: float | str, stirrups: float | str, uplift: float | str = 0
) -> float:
    """The shear in kN that holds a failure plane in equilibrium: Laskar, Wang, Hsu and Mo (2007), Eq. 8.2-8.

    `shear` is the force S along the plane, `tension` the tendons' force T, `angle` that of the plane's normal to
    the axis, `stirrups` the sum of the forces in those that cross it, and `uplift` the tendons' vertical force.
    """
    given = {"shear": shear, "tension": tension, "stirrups": stirrups, "uplift": uplift, "angle": angle}
    values = []
    for name, value in given.items():
        wanted = ("degree", "an angle", "35") if name == "angle" else ("N", "a force", '"150 kN"')
        try:
            values.append(convert(value, *wanted))
        except ValueError as error:
            raise ModelError(f"{name} = {value!r}: {error}") from None
    S, T, Fv, Vp, alpha = values
    if not 0 <= alpha < 90:
        raise ModelError(f"angle = {angle!r}: must be from 0 to under 90 degrees")
    return ((S - T * math.sin(math.radians(alpha))) / math.cos(math.radians(alpha)) + Fv + Vp) / 1e3


def houston(state: State, factored: bool) -> Capacity:
    section, depth = state.section, state.american_depth
    state.refuse_axial_tension()
    if not section.stirrups:
        raise NotApplicable("it was fitted to beams with stirrups, and asks for the minimum")
    if not all(each.spacing for each in section.stirrups):
        raise NotApplicable("Eq. 8.2-9 needs the stirrups' spacing, which smeared bars lack")
    unit, ratio = root(state.fc) * state.web * depth, state.shear_over_moment * depth
    Vc = concrete_coefficient(ratio, section.prestressed) * unit
    Vs = sum(stirrup_shear(area * s * fy, depth, s) for area, fy, s, *_ in section.stirrups if s)
    ceiling = highest_coefficient(section.prestressed) * unit
    capped = Vc == concrete_coefficient(math.inf, section.prestressed) * unit
    strength, limit = least(
        (Vc + Vs + state.Vp, "Vc + Vs + Vp" + (", with Vc at its ceiling" if capped else "")),
        (ceiling + min(state.Vp, 0), "web crushing"),
    )
    terms = [
        Term("bw", state.web, "length"),
        Term("d", depth, "length"),
        Term("Vd_over_M", ratio, "number"),
        Term("Vc", Vc, "force", "Eq. 9.1-1" if section.prestressed else "Eq. 9.4-2"),
        Term("Vs", Vs, "force", "Eq. 8.2-9"),
        Term("Vp", state.Vp, "force", "Table 9.2.1"),
        Term("Vn_max", ceiling, "force", "Eq. 9.1-3" if section.prestressed else "Eq. 9.4-1"),
    ]
    notes = when(section.ducts, "It was fitted to pretensioned beams, and takes nothing from the web for ducts.")
    return Capacity(strength, limit, terms, notes).reduced(PHI, "Eq. A.1-1", factored)


def design(state: State) -> list[Term]:
    """The appendix's steps 5 to 9, for the size of stirrup that the section has. Its forces count as factored."""
    capacity, depth = houston(state, factored=False), state.american_depth
    area, fy, provided, *_ = max(state.section.stirrups, key=lambda each: each.area * each.fy)
    force = area * fy * (provided or 0)
    Vs = max(state.shear / PHI - capacity.term("Vc") - state.Vp, 0)  # Eq. A.1-3
    widest = min(aci.widest_spacing(state, Vs), force / (aci.minimum_stirrups(state) * state.web))
    return [
        Term("x", state.section.x, "length"),
        Term("Vu", state.shear, "force"),
        Term("Vu_max", PHI * capacity.term("Vn_max"), "force"),
        Term("Mu", abs(state.moment), "moment"),
        Term("Vd_over_M", capacity.term("Vd_over_M"), "number"),
        Term("Vc", capacity.term("Vc"), "force"),
        Term("Vs", Vs, "force"),
        Term("s_required", required_spacing(force, depth, Vs) if Vs else math.inf, "length"),
        Term("s_max", widest, "length"),
        Term("s_provided", provided or 0, "length"),
    ]


HOUSTON = Method("Laskar, Wang, Hsu and Mo (2007)", houston, lambda state: state.american_depth, from_face=False)

"""AASHTO LRFD, 4th edition (2007), article 5.8. Constants are for psi, which `root` allows for; forces are in N."""

import functools
import math

from strutfield.checks.sections.capacity import Capacity, NoSteel, NotApplicable, Term, least, when
from strutfield.checks.sections.search import find_root
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.codes.aashto.locked_in import locked_in
from strutfield.codes.aashto.tables import WITH_STIRRUPS, WITHOUT_STIRRUPS
from strutfield.codes.method import Method
from strutfield.member.steel import Duct
from strutfield.model.quantities import INCH, PSI

EDITION = "AASHTO LRFD, 4th edition (2007)"
PHI = 0.9
HIGHEST_FY = 75e3 * PSI  # 5.8.2.8
FROM_ROOT_KSI = math.sqrt(1000)  # turns a constant for the root of fc in ksi into one for psi
CLOSED_FORM = "Avendaño and Bayrak (2008), Eq. "


def duct_width(duct: Duct, web: float) -> float:
    """5.8.2.9."""
    return duct.diameter / (4 if duct.grouted else 2)


def shear_depth(state: State) -> float:
    """dv, 5.8.2.9: the lever arm in flexure, but no less than 0.9 de or 0.72 h."""
    depth = state.chord.depth if state.section.prestressed else state.depth
    return max(depth - state.chord.block_depth, 0.9 * depth, 0.72 * state.height)


def minimum_stirrups(fc: float) -> float:
    """Av fy / bv s, Eq. 5.8.2.5-1."""
    return 0.0316 * FROM_ROOT_KSI * root(fc)


def crushing(fc: float, area: float, Vp: float) -> float:
    """Eq. 5.8.3.3-2."""
    return 0.25 * fc * area + Vp


def concrete_shear(beta: float, fc: float, area: float) -> float:
    """Vc, Eq. 5.8.3.3-3."""
    return 0.0316 * FROM_ROOT_KSI * beta * root(fc) * area


def crack_spacing(dv: float, aggregate: float) -> float:
    """sxe in inches, Eq. 5.8.3.4.2-4, with the cracks dv apart."""
    return min(dv / INCH * 1.38 / (aggregate / INCH + 0.63), 80)


def closed_form_beta(strain: float, spacing: float | None) -> float:
    """Avendaño and Bayrak (2008), Eq. 2-12; Eq. 2-11 for a crack `spacing` in inches."""
    return 4.8 / (1 + 1500 * strain) * (1 if spacing is None else 51 / (39 + max(spacing, 12)))


def closed_form_angle(strain: float) -> float:
    """Avendaño and Bayrak (2008), Eq. 2-13, in degrees."""
    return 29 + 7000 * strain


def flexure_shear(fc: float, area: float, cracking_shear: float) -> float:
    """Vci, Eq. 5.8.3.4.3-1, with `cracking_shear` for Vd + Vi Mcre / Mmax."""
    return max(0.02 * FROM_ROOT_KSI * root(fc) * area + cracking_shear, 0.06 * FROM_ROOT_KSI * root(fc) * area)


def web_shear(fc: float, fpc: float, area: float, Vp: float) -> float:
    """Vcw, Eq. 5.8.3.4.3-3."""
    return max(0.06 * FROM_ROOT_KSI * root(fc) + 0.3 * fpc, 0) * area + Vp


def web_shear_cotangent(fc: float, fpc: float) -> float:
    """Eq. 5.8.3.4.3-4."""
    return min(1 + 3 / FROM_ROOT_KSI * max(fpc, 0) / root(fc), 1.8)


def cot(degrees: float) -> float:
    return 1 / math.tan(math.radians(degrees))


class Web:
    """What both procedures share."""

    def __init__(self, state: State) -> None:
        self.state, self.bv, self.dv = state, state.section.net_web(duct_width), shear_depth(state)
        self.area = self.bv * self.dv
        self.stirrups = yield_per_length(state.section.stirrups, HIGHEST_FY)
        self.has_minimum = self.stirrups >= minimum_stirrups(state.fc) * self.bv

    def capacity(
        self, others: float, Vp: float, cotangent: float, limit: str, terms: list[Term], factored: bool
    ) -> Capacity:
        """`others` is all but Vs, and `Vp` is what the prestress adds to the ceiling."""
        state = self.state
        Vs, ceiling = self.stirrups * self.dv * cotangent, crushing(state.fc, self.area, Vp)
        strength, limit = least((others + Vs, limit), (ceiling, "web crushing, 0.25 fc"))
        terms = [Term("bv", self.bv, "length", "5.8.2.9"), Term("dv", self.dv, "length", "5.8.2.9"), *terms]
        terms += [Term("Vs", Vs, "force", "Eq. 5.8.3.3-4"), Term("Vn_max", ceiling, "force", "Eq. 5.8.3.3-2")]
        notes = (
            *when(state.fc > 10.001e3 * PSI, "This edition stops at an fc of 10 ksi; the full value is used."),
            *when(any(each.fy > 1.001 * HIGHEST_FY for each in state.section.stirrups), "fy is held at 75 ksi."),
        )
        return Capacity(strength, limit, terms, notes).reduced(PHI, "5.5.4.2", factored)

    def strain(self, moment: float, shear_pull: float, halved: bool) -> float:
        """Eqs. 5.8.3.4.2-1 to 3. `shear_pull` is the tension that the shear adds to the chord."""
        state, chord = self.state, self.state.chord
        pull = moment / self.dv - state.axial / 2 + shear_pull - locked_in(state.section, chord.side)
        if pull <= 0:
            return pull / (2 * (chord.concrete_stiffness + chord.stiffness))
        return pull / ((2 if halved else 1) * chord.stiffness) if chord.stiffness else 1.0


def general(state: State, factored: bool, closed_form: bool) -> Capacity:
    web = Web(state)
    phi = PHI if factored else 1
    aggregate = state.section.member.concrete.aggregate
    spacing = None if web.has_minimum else crack_spacing(web.dv, aggregate)
    stress = abs(state.shear - phi * state.Vp) / (phi * web.area)  # Eq. 5.8.2.9-1
    terms = [Term("vu_over_fc", stress / state.fc, "number", "Eq. 5.8.2.9-1")]
    terms += [] if spacing is None else [Term("sxe", spacing * INCH, "length", "Eq. 5.8.3.4.2-4")]
    net_shear = abs(state.shear - state.Vp)
    moment = max(state.moment, (net_shear if closed_form else state.shear) * web.dv)

    if closed_form:
        highest = 0.003  # the bounds, the net shear and the least moment are those of the 2008 interim
        found = web.strain(moment, net_shear, halved=True)
        strain = min(max(found, -0.0002), highest)
        angle, beta = closed_form_angle(strain), closed_form_beta(strain, spacing)
        sources = [CLOSED_FORM + number for number in ("2-14", "2-13", "2-12" if spacing is None else "2-11")]
    else:
        table, row = (WITH_STIRRUPS, stress / state.fc) if spacing is None else (WITHOUT_STIRRUPS, spacing)
        highest = table.strains[-1] / 1000

        def strain_at(angle: float) -> float:
            return web.strain(moment, net_shear * cot(angle) / 2, halved=web.has_minimum)

        angle = find_root(lambda trial: table.read(table.angles, row, strain_at(trial)) - trial, 18, 73)
        found = strain_at(angle)
        strain, beta = min(found, highest), table.read(table.betas, row, found)
        sources = [f"Eq. 5.8.3.4.2-{3 if found < 0 else 1 if web.has_minimum else 2}", table.name, table.name]
    if found > 0 and not state.chord.stiffness:
        raise NoSteel("the tension side decompresses and has no bonded steel")

    Vc = concrete_shear(beta, state.fc, web.area)
    terms += [
        Term("Mu", moment, "moment"),
        Term("Aps_fpo", locked_in(state.section, state.chord.side), "force"),
        Term("eps_x", strain, "number", sources[0]),
        Term("theta", angle, "angle", sources[1]),
        Term("beta", beta, "number", sources[2]),
        Term("Vc", Vc, "force", "Eq. 5.8.3.3-3"),
        Term("Vp", state.Vp, "force"),
    ]
    limit = "Vc + Vs + Vp" if web.has_minimum else "Vc + Vs + Vp, under the minimum stirrups"
    capacity = web.capacity(Vc + state.Vp, state.Vp, cot(angle), limit, terms, factored)
    beyond = f"eps_x is held at {highest:g}, which it exceeds; this may overstate the strength."
    return capacity._replace(notes=(*capacity.notes, *when(found > highest, beyond)))


def simplified(state: State, factored: bool) -> Capacity:
    web = Web(state)
    state.refuse_axial_tension()
    if not web.has_minimum:
        raise NotApplicable("5.8.3.4.3 needs the minimum stirrups of Eq. 5.8.2.5-1")
    rupture = 0.2 * FROM_ROOT_KSI * root(state.chord.face_fc)  # 5.4.2.6
    Vci = flexure_shear(state.fc, web.area, state.flexural_cracking_shear(rupture))
    Vcw = web_shear(state.fc, state.fpc, web.area, state.Vp)
    Vc, limit = least((Vcw, "web shear, Vcw"), (Vci, "flexure-shear, Vci"))
    cotangent = 1 if Vci < Vcw else web_shear_cotangent(state.fc, state.fpc)
    terms = [
        *state.cracking_terms(rupture, "Eq. 5.8.3.4.3-2"),
        Term("Vci", Vci, "force", "Eq. 5.8.3.4.3-1"),
        Term("fpc", state.fpc, "stress"),
        Term("Vp", state.Vp, "force"),
        Term("Vcw", Vcw, "force", "Eq. 5.8.3.4.3-3"),
        Term("Vc", Vc, "force", "5.8.3.4.3"),
        Term("cot_theta", cotangent, "number", "Eq. 5.8.3.4.3-4"),
    ]
    # 5.8.3.3 takes Vp as nil here, as Vcw has it. One that adds to the shear still loads the struts.
    return web.capacity(Vc, min(state.Vp, 0), cotangent, limit, terms, factored)


GENERAL = Method(EDITION, functools.partial(general, closed_form=False), shear_depth)
GENERAL_CLOSED_FORM = Method(
    f"{EDITION}, with the beta and theta of NCHRP Report 549", functools.partial(general, closed_form=True), shear_depth
)
SIMPLIFIED = Method(EDITION, simplified, shear_depth)

"""The longitudinal tie: the force that the steel on one side can hold, and that which it must."""

import math

from strutfield.checks.sections.capacity import Capacity, Mode, Term
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.state import LEVER_ARM, State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.codes.eurocode import anchorage
from strutfield.codes.eurocode.materials import partial_factors
from strutfield.codes.resistance import Pull


def cotangent(web: Capacity) -> float:
    """Of the struts' angle, or 0 if the web is no truss."""
    terms = {term.name: term.value for term in web.terms}
    return 1 / math.tan(math.radians(terms["theta"])) if "theta" in terms else terms.get("cot_theta", 0.0)


def steel(section: Section, side: int, factored: bool) -> Capacity:
    """Steel counts by its lever arm about the compression chord; in the other half, only with its prestress."""
    chord, force = section.chord(side), 0.0
    z, (_, gamma_c, gamma_s) = LEVER_ARM * chord.straight_depth, partial_factors(section, factored)
    for layer in section.layers if chord.layers else ():
        stress = layer.stress * layer.share
        if layer.bonded and any(layer is each for each in chord.layers):
            stress = min(layer.steel.fy / gamma_s, anchorage.anchored(section, layer, gamma_c).developed)
        arm = z + section.depth_of(layer, side) - chord.straight_depth
        force += layer.area * stress * math.cos(layer.angle) * arm / z
    return Capacity(force, "Ap fpd + As fyd", [Term("FRd", force, "force", "as developed, each by its lever arm")])


def pull(state: State, web: Capacity, moment: float, gamma_s: float) -> Pull:
    """Eq. 8.51, with the steepest struts that the stirrups allow. Without a truss, the moment is shifted by d."""
    z, shear, flattest = state.lever_arm, abs(state.shear - state.Vp), cotangent(web)
    stirrups = yield_per_length(state.section.stirrups) * z / gamma_s
    if flattest and (shear <= stirrups * flattest or web.mode is Mode.OTHER):
        cot = min(max(shear / stirrups, 1), flattest)
        of_shear = [Term("cot_theta", cot, "number", "the least that the stirrups allow")]
        of_shear.append(Term("T_shear", shear * cot / 2, "force", "0.5 (VEd - Vp) cot theta"))
    else:
        cot = 1
        of_shear = [Term("T_shear", shear * max(state.depth / z, flattest / 2), "force", "(VEd - Vp) al / z")]
    terms = [
        Term("z", z, "length"),
        Term("Vp", state.Vp, "force"),
        Term("T_moment", moment / z, "force", "MEd / z"),
        *([Term("T_axial", -state.axial / 2, "force", "0.5 NEd")] if abs(state.axial) > 1 else []),
        *of_shear,
    ]
    return Pull(moment / z - state.axial / 2 + of_shear[-1].value, of_shear[-1].value, cot, terms)

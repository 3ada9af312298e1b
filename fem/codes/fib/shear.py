"""The fib Model Code 2010, 7.3.3. The equations are those of the `structuralcodes` library; this feeds them."""

import math

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, when
from strutfield.checks.sections.state import State
from strutfield.codes.eurocode.web import Way, Web, balanced_angle, model_code_duct, strength_of
from strutfield.codes.method import Method


def chord_loads(state: State, z: float) -> dict[str, float]:
    """The library's loads, with the prestress as an axial force at its distance below the middle of the web."""
    section, side = state.section, state.chord.side
    middle, centroid = state.chord.straight_depth - z / 2, section.shape.composite.centroid
    thrusts = [(layer.thrust, section.depth_of(layer, side)) for layer in section.layers]
    thrusts.append((state.axial, state.height - centroid if side > 0 else centroid))
    total = sum(force for force, _ in thrusts)
    couple = sum(force * (depth - middle) for force, depth in thrusts) - min(state.moment, 0)
    moment, shear = max(state.moment, 0), abs(state.shear - state.Vp)
    return {"Med": moment, "Ved": shear, "Ned": -total, "delta_e": couple / total if total else 0}


def mc2010(state: State, factored: bool) -> Capacity:
    web = Web(state, factored, "mc2010", model_code_duct)
    code, chord, loads = web.code, state.chord, chord_loads(state, web.z)
    if not chord.area:
        raise NotApplicable("eps_x needs bonded steel on the tension side")
    # A tendon nearer the middle of the web is strained less, and holds the chord less.
    depths = [(each, state.section.depth_of(each, chord.side) / chord.straight_depth) for each in chord.layers]
    stiffness = sum(each.area * each.share * each.modulus * min(ratio, 1) for each, ratio in depths if each.bonded)
    steel = {"E_s": stiffness / chord.area, "As": chord.area, "loads": loads}
    strain = code.epsilon_x(z=web.z, **steel)
    given = {"fck": web.fck, "z": web.z, "bw": web.bw, "gamma_c": web.gamma_c, **steel}
    terms = [Term("eps_x", strain, "number", "Eq. 7.3-16")]
    plain = given | {"loads": chord_loads(web.plain, web.z)}
    unreinforced = code.v_rdc_approx2(dg=state.section.member.concrete.aggregate, **plain)
    concrete = web.alone(web.relieved(unreinforced, "concrete alone, level II"))
    alone = web.capacity(concrete, [*terms, Term("VRdc", unreinforced, "force", "Eqs. 7.3-17, 21")])
    if not web.has_minimum:
        return alone

    def steel_share(angle: float) -> float:
        return web.with_bent_bars(code.v_rds(web.stirrups, 1, web.z, 1, angle, gamma_s=web.gamma_s))

    def struts(angle: float) -> float:
        return float(code.v_rd_max_approx2(theta=angle, **given))

    flattest = min(20 + 10000 * strain, 45)  # Eq. 7.3-39
    angle = balanced_angle(lambda each: steel_share(each) + web.relief.shear - struts(each), flattest)
    VRds, VRdmax = steel_share(angle), struts(angle)
    if angle == flattest:
        VRdc = code.v_rdc_approx3(3, **given)
        ways = web.relieved(VRdc + VRds, "VRd,c + VRd,s, level III"), Way(VRdmax, "web crushing, level III")
        way = min(ways, key=strength_of)
    else:  # steeper struts carry more, without the concrete's share
        VRdc, way = 0, Way(VRdmax, "web crushing, level II", bool(web.relief.shear))
    if concrete.strength > way.strength:  # stirrups do not weaken a web
        return alone
    terms += [
        Term("theta", angle, "angle", "Eq. 7.3-39"),
        Term("VRdc", VRdc, "force", "Eqs. 7.3-17, 43"),
        Term("VRds", VRds, "force", "Eq. 7.3-29"),
        *web.bent_terms(VRds),
        Term("VRdmax", VRdmax, "force", "Eq. 7.3-26"),
    ]
    overreaches = way.is_relieved and web.z / math.tan(math.radians(angle)) > web.relief.av
    note = "VRds counts stirrups over more than av, on top of the relief; some tests of such beams carried less."
    return web.capacity(way, terms, *when(overreaches, note))


MC2010 = Method("fib Model Code 2010", mc2010, lambda state: state.depth)

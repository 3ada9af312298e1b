"""EN 1992-1-1 (2004), 6.2. The equations are those of the `structuralcodes` library; this feeds them."""

import math

from strutfield.checks.sections.capacity import Capacity, Term, when
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.codes.eurocode import existing
from strutfield.codes.eurocode.anchorage import transferred
from strutfield.codes.eurocode.web import Way, Web, balanced_angle, strength_of
from strutfield.codes.method import Method
from strutfield.member.steel import Duct

FLATTEST = 2.5  # cot theta, Eq. 6.7N
MEAN_OVER_FCK = 8  # MPa: Table 3.1


def tensile_strength(web: Web) -> Term:
    """The design value with factors. Without them fc is read as a mean, and gives the mean."""
    if web.factored:
        return Term("fctd", web.code.fctk_5(web.code.fctm(web.fck)) / web.gamma_c, "stress", "Eq. 3.16")
    fck = min(max(web.state.fc - MEAN_OVER_FCK, web.state.fc / 2), web.fck)
    return Term("fctd", web.code.fctm(fck), "stress", "fctm, Table 3.1")


def ec2(state: State, factored: bool) -> Capacity:
    """Stirrups are needed only where the concrete is not enough (6.2.1), so the greater of the two holds."""
    web = Web(state, factored, "ec2_2004", Duct.lost_width)
    code, shape, depth, fcd = web.code, state.section.shape, state.depth, web.fck / web.gamma_c
    area = shape.composite.area
    force = min(state.fpc, 0.999 * fcd) * area  # the library refuses more; alpha_cw is then nil
    fctd = tensile_strength(web)
    terms = [Term("d", depth, "length"), Term("sigma_cp", state.fpc, "stress")]

    notes: tuple[str, ...] = ()
    by_levels = existing.uncracked_web(state, Duct.lost_width) if factored else None
    at_face = state.section.prestressed and state.face_tension < fctd.value and state.fpc > 0
    if uncracked := by_levels if state.span.is_rated else at_face:
        spread = max(
            min(force, (transferred(state.section, web.gamma_c).fpc + state.fpc - state.section.fpc) * area), 0
        )
        VRdc = code.VRdc_prin_stress(shape.composite.inertia, web.bw, shape.first_moment(), fctd.value, spread, area)
        least = by_levels.strength - state.in_our_terms(web.plain, 0) if by_levels else VRdc
        VRdc = least if state.span.is_rated else VRdc
        share = least / max(VRdc, 1)
        notes += when(least < 0.99 * VRdc, f"Eq. 6.4 is at the centroid. Another level has {share:.0%} of it.")
        concrete, source = Way(VRdc, existing.UNCRACKED), "Eq. 6.4"
        terms += [
            *(by_levels.terms[:-1] if by_levels and state.span.is_rated else [fctd]),
            Term("alpha_l", spread / force, "number", "lx / lpt2"),
            Term("I_over_S", shape.composite.inertia / shape.first_moment(), "length"),
        ]
    else:
        VRdc = code.VRdc(web.fck, depth, state.chord.area, web.bw, force, area, fcd, gamma_c=web.gamma_c)
        concrete, source = web.relieved(VRdc, "concrete alone, VRd,c"), "Eq. 6.2"
        terms.append(Term("Asl", state.chord.area, "area"))
    ceiling = Way(code.VEdmax_unreinf(web.bw, depth, web.fck, fcd), "web crushing, Eq. 6.5")
    candidates = [web.alone(min(concrete, ceiling, key=strength_of))]
    terms.append(Term("VRdc", VRdc, "force", source))

    if web.has_truss:

        def steel(angle: float) -> float:
            return web.with_bent_bars(code.VRds(web.stirrups, 1, web.z, angle, 1, gamma_s=web.gamma_s))

        def struts(angle: float) -> float:
            return float(code.VRdmax(web.bw, web.z, web.fck, angle, force, area, fcd))

        flattest, crushing = math.degrees(math.atan2(1, FLATTEST)), "web crushing, VRd,max"
        angle = balanced_angle(lambda each: steel(each) - struts(each), flattest)
        VRds, VRdmax = steel(angle), struts(angle)
        candidates.append(
            Way(min(VRds, VRdmax), "stirrups yielding at cot theta = 2.5" if angle == flattest else crushing)
        )
        terms += [Term("theta", angle, "angle", "Eq. 6.7N"), Term("VRds", VRds, "force", "Eq. 6.8")]
        terms += [*web.bent_terms(VRds), Term("VRdmax", VRdmax, "force", "Eq. 6.9")]
        if web.relief.shear:
            (start, end), av = web.relief.clear_span, web.relief.av
            middle = state.span.weakest_stirrups(start + av / 8, end - av / 8, state.web)
            held = 0.75 * av * yield_per_length(middle) / web.gamma_s
            ways = web.relieved(held, "stirrups yielding within 0.75 av"), Way(struts(45), crushing)
            candidates.append(min(ways, key=strength_of))
            terms.append(Term("Asw_fywd", held, "force", "Eq. 6.19"))
    mean = "Without factors, fctd is the mean tensile strength for fck = fc - 8 MPa; a design uses a lower one."
    return web.capacity(max(candidates, key=strength_of), terms, *notes, *when(uncracked and not factored, mean))


def ec2_distance(state: State) -> float:
    """d; but where prestress is still being transferred, a line at 45 degrees to the centroid: 6.2.2(3)."""
    transferring = any(layer.share < 1 for layer in state.section.layers)
    return min(state.depth, state.section.shape.composite.centroid if transferring else math.inf)


EC2 = Method("EN 1992-1-1 (2004), recommended values", ec2, ec2_distance, counts_bent_bars=True)

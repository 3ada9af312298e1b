"""EN 1992-1-1 (2023), 8.2, in N, mm and MPa. The `structuralcodes` library has no shear of this edition."""

import functools
import math

from strutfield.checks.sections.capacity import Capacity, Mode, NoSteel, Term, greatest, least, when
from strutfield.checks.sections.search import find_root
from strutfield.checks.sections.state import LEVER_ARM, State
from strutfield.checks.sections.steel import Layer, yield_per_length
from strutfield.codes.eurocode.materials import HIGHEST_FC, design_strength, partial_factors, refuse_lightweight
from strutfield.codes.eurocode.web import model_code_duct
from strutfield.codes.frp import fib_wrap_shear
from strutfield.codes.method import Method

EDITION = "EN 1992-1-1 (2023), recommended values"
BLOCK = 0.8  # the depth of the stress block over that of the neutral axis
LEAST_RESERVE = 0.2  # of fpd; Eq. 8.20 has no bound as the prestress nears fpd


def roughness(fck: float, aggregate: float) -> float:
    """ddg, 8.2.1(4)."""
    return min(16 + aggregate * min(60 / fck, 1) ** 2, 40)


def reserve(layer: Layer, gamma_s: float) -> float:
    """fyd, or fpd less the prestress."""
    strength = layer.steel.fy / gamma_s
    return max(strength - layer.stress * layer.share, LEAST_RESERVE * strength)


def with_prestress(state: State) -> tuple[float, float]:
    """The compression, and the moment about the centroid that stretches the chord, with the prestress as a load."""
    layers, centroid = state.section.layers, state.section.shape.composite.centroid
    primary = sum(each.thrust * (each.height - centroid) for each in layers)
    return state.axial + sum(each.thrust for each in layers), state.moment + state.chord.side * primary


def without_stirrups(state: State, fck: float, bw: float, factored: bool) -> tuple[float, list[Term]]:
    """8.2.2. The steel is weighted by its depth, as in Eqs. 8.36 and 8.37."""
    section, (gamma_v, _, gamma_s) = state.section, partial_factors(state.section, factored)
    layers = [each for each in state.chord.layers if each.bonded]
    steel = [(each.area * each.share, section.depth_of(each, state.chord.side)) for each in layers]
    first_moment = sum(area * depth for area, depth in steel)
    d = sum(area * depth**2 for area, depth in steel) / first_moment
    ratio, ddg = first_moment / (bw * d**2), roughness(fck, section.member.concrete.aggregate)

    (compression, moment), shear = with_prestress(state), max(abs(state.shear - state.Vp), 1e-6)
    acs = max(abs(moment) / shear, d)
    kvp = max(1 - compression * d / (3 * shear * acs), 0.1)
    av = min(math.sqrt(acs * d / 4), d)
    stress = 0.66 / gamma_v * (100 * ratio * fck * ddg / (kvp * av)) ** (1 / 3)
    floor = 11 / gamma_v * math.sqrt(fck * ddg / (max(reserve(each, gamma_s) for each in layers) * d))
    if compression < 0:  # the floor knows no axial force, and would hide the loss that tension causes
        floor /= kvp ** (1 / 3)
    VRdc = max(stress, floor) * bw * LEVER_ARM * d
    return VRdc, [
        Term("d", d, "length"),
        Term("rho_l", ratio, "number", "Eq. 8.28"),
        Term("ddg", ddg, "length", "8.2.1(4)"),
        Term("acs", acs, "length", "Eq. 8.30"),
        Term("av", av, "length", "Eq. 8.29, at most d"),
        Term("kvp", kvp, "number", "Eq. 8.31"),
        Term("tau_Rdc", stress, "stress", "Eq. 8.27"),
        Term("tau_Rdc_min", floor, "stress", "Eq. 8.20"),
        Term("VRdc", VRdc, "force", "the greater, times bw 0.9 d"),
    ]


def has_shallow_chord(state: State) -> bool:
    """Whether x is under 0.25 d."""
    return 2 * state.chord.block_depth / BLOCK < 0.25 * state.depth


def flattest_strut(state: State) -> float:
    """cot theta_min, 8.2.3(4)."""
    compression = with_prestress(state)[0]
    if compression < 0:
        return max(2.5 + 0.1 * compression / max(abs(state.shear - state.Vp), 1e-6), 1)
    stress = compression / float(state.section.shape.areas.sum())
    return 2.5 + 0.5 * min(stress / 3, 1) * has_shallow_chord(state)


def web_strain(state: State, cotangent: float) -> float:
    """eps_x, Eqs. 8.46 to 8.52, without the help of a chord that shortens."""
    section, chord, z = state.section, state.chord, state.lever_arm
    compression, moment = with_prestress(state)
    centroid = section.shape.composite.centroid
    moment += compression * (chord.straight_depth - z / 2 - (state.height - centroid if chord.side > 0 else centroid))
    shared, strain = (abs(state.shear - state.Vp) * cotangent - compression) / 2, 0.0
    far = section.hogging if chord.side > 0 else section.sagging
    for each, force in ((chord, shared + moment / z), (far, shared - moment / z)):
        if force > 0:
            strain += force / each.stiffness / 2 if each.stiffness else math.inf
    return strain


def efficiency(strain: float, cotangent: float) -> float:
    """nu, Eq. 8.45."""
    return 1 / (1 + 110 * (strain + (strain + 0.001) * cotangent**2))


def truss(state: State, steel: float, fcd: float, by_strain: bool) -> tuple[float, str, list[Term]]:
    """The shear stress of 8.2.3 at the best angle, for the `steel` rho_w fywd."""
    simple, flattest = state.section.figures.ec2_nu, flattest_strut(state)

    def nu(cotangent: float) -> float:
        return max(simple, efficiency(web_strain(state, cotangent), cotangent)) if by_strain else simple

    def surplus(cotangent: float) -> float:
        return steel * (1 + cotangent**2) - nu(cotangent) * fcd

    cotangent = flattest if surplus(flattest) <= 0 else 1 if surplus(1) >= 0 else find_root(surplus, 1, flattest)
    stirrups, struts = steel * cotangent, nu(cotangent) * fcd * cotangent / (1 + cotangent**2)
    terms = [
        Term("fcd", fcd, "stress", "Eq. 5.3"),
        Term("cot_theta", cotangent, "number", "Eq. 8.41"),
        *([Term("eps_x", web_strain(state, cotangent), "number", "Eq. 8.46")] if by_strain else []),
        Term("nu", nu(cotangent), "number", "Eq. 8.45" if nu(cotangent) > simple else "8.2.3(6)"),
        Term("tau_Rdsy", stirrups, "stress", "Eq. 8.42"),
        Term("tau_Rdmax", struts, "stress", "Eq. 8.44"),
    ]
    limit = "stirrups yielding at the flattest strut" if surplus(flattest) <= 0 else "web crushing, nu fcd"
    return min(stirrups, struts), limit, terms


def capacity(state: State, factored: bool, by_strain: bool) -> Capacity:
    """Stirrups are needed only where the concrete is not enough (8.2.1), so the greater of the two holds."""
    section, z = state.section, state.lever_arm
    refuse_lightweight(section)
    fck, bw, factors = min(state.fc, HIGHEST_FC), section.net_web(model_code_duct), partial_factors(section, factored)
    stirrups = yield_per_length(section.stirrups)
    has_minimum = stirrups >= 0.08 * math.sqrt(fck) * state.web
    terms, candidates = [Term("bw", bw, "length"), Term("z", z, "length")], []
    if state.chord.area:
        VRdc, working = without_stirrups(plain := state.without_truss(), fck, bw, factored)
        candidates.append(
            Capacity(state.in_our_terms(plain, VRdc), "concrete alone, VRd,c", [], mode=Mode.CONCRETE_ALONE)
        )
        terms += working
    if has_minimum:
        stress, limit, working = truss(
            state, stirrups / factors[2] / bw, design_strength(section, fck, factored), by_strain
        )
        candidates.append(Capacity(stress * bw * z, limit, []))
        terms += [*working, Term("VRd", stress * bw * z, "force", "the lesser, times bw z")]
    if wraps := fib_wrap_shear(state, factored):
        # Stirrups under the minimum count beside the wraps, at the same 45 degrees, if the two together reach it.
        Vf, ceiling = wraps[0].value, section.figures.ec2_nu * design_strength(section, fck, factored) * bw * z / 2
        by_stirrups = stress * bw * z if has_minimum else stirrups * z / factors[2]
        if has_minimum or stirrups + Vf / z >= 0.08 * math.sqrt(fck) * state.web:
            strength, limit = least((by_stirrups + Vf, "stirrups and FRP"), (ceiling, "web crushing, 0.5 nu fcd"))
            candidates.append(Capacity(strength, limit, []))
        terms += wraps
    if not candidates:
        raise NoSteel("it needs bonded steel on the tension side, or the minimum stirrups")

    best = greatest(*candidates)
    terms.append(Term("Vp", state.Vp, "force"))
    if factored:
        terms += [Term(f"gamma_{name}", value, "number") for name, value in zip("vcs", factors, strict=True)]
    by_truss = best.mode is not Mode.CONCRETE_ALONE
    notes = (
        *when(fck < state.fc, f"fc is held at {fck:g} MPa, the code's highest class."),
        *when(stirrups and not (has_minimum or by_truss), "The stirrups are under the minimum, and do not count."),
        *when(
            by_truss and with_prestress(state)[0] > 1 and not has_shallow_chord(state),
            "The compression chord is over 0.25 d deep. The web's share of the axial force (8.2.3(11)) is not checked.",
        ),
        *when(
            by_truss and any(each.welded_wire for each in section.stirrups),
            "The stirrups count as of ductility class B or C. Wire of class A allows 20% less cot theta.",
        ),
    )
    return best._replace(strength=best.strength + state.Vp, terms=terms, notes=notes)


SIMPLE = Method(EDITION, functools.partial(capacity, by_strain=False), lambda state: state.depth)
BY_STRAIN = Method(f"{EDITION}, with Eq. 8.45", functools.partial(capacity, by_strain=True), lambda state: state.depth)

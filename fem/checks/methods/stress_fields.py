"""The hand stress fields of Fernández Ruiz and Muttoni (2008). Forces are in N and stresses in MPa."""

import functools
import math

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, least, when
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import Layer, yield_per_length
from strutfield.codes.method import Method
from strutfield.materials.laws.stress_field import brittleness_factor
from strutfield.member.steel import Duct
from strutfield.model.codes import GAMMA_C, GAMMA_S

EDITION = "Fernández Ruiz and Muttoni (2008)"
ETA_E = 0.6
SIA_ANGLE = 25  # degrees
PROOF_OVER_FPU = 0.8  # assumed; the paper's wires had 0.84


def effective_strength(fc: float, eta_D: float) -> float:
    """fce, Eq. 4."""
    return fc * brittleness_factor(fc) * eta_D * ETA_E


def crushing_cotangent(stirrup_stress: float, fce: float) -> float:
    """Where the stirrups yield (Eq. 2) as the web crushes (Eq. 3), for rho_w fy; no steeper than 45 degrees."""
    return math.sqrt(max(fce / stirrup_stress - 1, 1))


def web_shear(stirrup_stress: float, fce: float, cotangent: float) -> float:
    """Vst / bw z: the lesser of Eqs. 2 and 3."""
    return min(stirrup_stress * cotangent, fce * cotangent / (1 + cotangent**2))


def tendon_gain(state: State, layer: Layer, field: float, factored: bool) -> float:
    """The force that bond adds to a tendon between its anchorage and the start of a critical zone `field` long."""
    if layer.steel.kind != "tendon" or not layer.bonded or state.direction * layer.angle >= 0:
        return 0
    length = max(layer.to_ends[state.direction < 0] - field / 2, 0)
    proof = min(PROOF_OVER_FPU * layer.strength, layer.steel.fy)
    reserve = layer.area * proof / (GAMMA_S if factored else 1) - layer.force
    return max(min(layer.steel.bond * length / (GAMMA_C if factored else 1), reserve), 0)


def chord_shortfall(state: State, pull: float, gains: list[float]) -> float:
    """What the tension chord lacks, by moments about the compression chord, for the moment and the web's `pull`."""
    section, side, z = state.section, state.chord.side, state.lever_arm
    top = state.chord.straight_depth - z
    centroid = section.shape.composite.centroid
    resisted = state.axial * ((state.height - centroid if side > 0 else centroid) - top)
    for layer, gain in zip(section.layers, gains, strict=True):
        in_chord = (
            layer.bonded and layer in state.chord.layers and not (layer.steel.has_path and abs(layer.angle) > 0.02)
        )
        force = layer.area * min(layer.strength, layer.developed) if in_chord else layer.force + gain
        resisted += force * math.cos(layer.angle) * (section.depth_of(layer, side) - top)
    return (state.moment - resisted) / z + pull


def stress_field(state: State, factored: bool, deviated: bool, flattest: float = math.inf) -> Capacity:
    span, section, z = state.span, state.section, state.lever_arm
    tendons = [steel for steel in section.member.line_steel if steel.kind == "tendon"]
    if deviated and not any(tendon.has_path and tendon.bonded for tendon in tendons):
        raise NotApplicable("it needs a bonded tendon that is inclined; without one it is the straight field")
    start, end = span.shear_span(section.x)
    near = span.weakest_stirrups(max(section.x - z, start), min(section.x + z, end), state.web)
    stirrups = min(yield_per_length(near), yield_per_length(section.stirrups))
    if not stirrups:
        raise NotApplicable("a stress field needs stirrups")
    stirrup_stress = stirrups / state.web / (GAMMA_S if factored else 1)
    eta_D = section.net_web(Duct.lost_width) / state.web  # Eq. 6
    fce = effective_strength(state.fc, eta_D) / (GAMMA_C if factored else 1)
    whole_span = max(end - start, 1) / z
    cotangent, limit = least(
        (crushing_cotangent(stirrup_stress, fce), "web crushing" + ", stirrups yielding" * (2 * stirrup_stress <= fce)),
        (flattest, f"stirrups yielding at {SIA_ANGLE} degrees"),
        (whole_span, "stirrups yielding over the whole shear span"),
    )
    fills_span = cotangent == whole_span
    if fills_span and cotangent < 2:
        raise NotApplicable("the field does not fit in a shear span under 2 z, where a direct strut carries the load")
    Vst = web_shear(stirrup_stress, fce, cotangent) * state.web * z
    gains = [tendon_gain(state, layer, z * cotangent, factored) if deviated else 0 for layer in section.layers]
    Vp = state.Vp + sum(gain * abs(math.sin(each.angle)) for each, gain in zip(section.layers, gains, strict=True))
    terms = [
        Term("bw", state.web, "length"),
        Term("z", z, "length"),
        Term("rho_fy", stirrup_stress, "stress"),
        Term("eta_fc", brittleness_factor(state.fc), "number", "Eq. 5"),
        Term("eta_D", eta_D, "number", "Eq. 6"),
        Term("eta_e", ETA_E, "number"),
        Term("fce", fce, "stress", "Eq. 4"),
        Term("theta", math.degrees(math.atan2(1, cotangent)), "angle", "Eqs. 2, 3"),
        Term("Vst", Vst, "force", "Eq. 2"),
        *([Term("tendon_gain", sum(gains), "force", "Fig. 16")] if deviated else []),
        Term("Vp", Vp, "force", "Eq. 1"),
        *([Term("gamma_c", GAMMA_C, "number"), Term("gamma_s", GAMMA_S, "number")] if factored else []),
    ]
    notes = (
        *when(fills_span, "The struts reach from load to support. A direct strut, left out here, carries more."),
        *when(cotangent > 3, "The struts are flatter than in the paper's tests, where eta_e = 0.6 was confirmed."),
        *when(chord_shortfall(state, Vst * cotangent / 2, gains) > 0, "The tension chord is too weak for this field."),
        *when(deviated, "The struts that deviate outside the critical zone are not checked."),
    )
    return Capacity(Vst + Vp, limit, terms, notes)


def field_method(edition: str, deviated: bool, flattest: float = math.inf) -> Method:
    capacity = functools.partial(stress_field, deviated=deviated, flattest=flattest)
    return Method(edition, capacity, lambda state: state.lever_arm, fans=True)


STRAIGHT = field_method(EDITION, deviated=False)
STRAIGHT_SIA = field_method(f"{EDITION}, with the limit of SIA 262", False, 1 / math.tan(math.radians(SIA_ANGLE)))
DEVIATED = field_method(EDITION, deviated=True)

"""Mahgoub (1976): prestressed beams without stirrups. Forces are in N and stresses in MPa."""

import functools
import math

import numpy as np

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, least, when
from strutfield.checks.sections.layers import strand_stress
from strutfield.checks.sections.search import find_root
from strutfield.checks.sections.section import SAGGING, Section
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.state import State
from strutfield.codes.method import Method

CYLINDER_OVER_CUBE = 0.8
DESIGN_FACTOR = 0.8
TESTED_DEPTH = 300
SHORTEST_SHEAR_SPAN = 3  # over d; the least at which shear compression was tried (Table 7.2)
SHORTEST_SPAN = 7  # over d, for shear compression under uniform load (6.2.8)
FAILURE_PLANE = 0.33  # of the span, under uniform load


def tensile_strength(fcu: float) -> float:
    """The splitting strength, Eq. 4.2."""
    return fcu / 28 + 1.45


def section_factor(fct: float, fcp: float, web: float, depth: float, flange: float) -> float:
    """K of Eq. 6.8, with `flange` for (b / bw - 1) hf / d."""
    return (fct + fcp) * web * depth * (1.5 + min(flange, 1))


def cracking_ratio(slenderness: float) -> float:
    """Vc / K, Eqs. 6.5 and 6.8, with `slenderness` for M / V d."""
    return 0.10 + 0.31 / slenderness if slenderness else math.inf


def design_ratio(slenderness: float) -> float:
    """Vc / K for design under point loads, Eqs. 7.1 and 7.2."""
    return 0.25 - 0.027 * slenderness if slenderness <= 5 else 0.1


@functools.lru_cache(maxsize=8)
def critical_position(span_ratio: float) -> float:
    """The weakest section's distance from a support over the span, under uniform load: Eq. 6.13 for l / d."""
    return find_root(lambda at: 0.2 * span_ratio * at**2 * (1 - at) ** 2 - 0.31 * (1 - 2 * at) ** 3, 0, 0.5)


def uniform_cracking_ratio(span_ratio: float, at: float) -> float:
    """qc l / K, Eq. 6.12, for l / d and a section at the share `at` of the span."""
    return 2 * (0.10 / (1 - 2 * at) + 0.31 / (span_ratio * at * (1 - at)))


def strength_ratio(fcu: float) -> float:
    """Compressive over tensile strength, Eq. 6.23."""
    return 22.4 * fcu / (fcu + 40.6)


def stress_block(fcu: float, slenderness: float, lever: float) -> float:
    """k1 from Eqs. 6.26 and 6.29, with `lever` for 1 - k2 ku. At 0.9 this is Eq. 6.31."""
    gamma = strength_ratio(fcu)
    square = (0.67 * lever * (1 + gamma) / slenderness) ** 2 + 0.449 * gamma
    linear = 0.536 * (gamma - 1)
    return (linear + math.sqrt(linear**2 + 4 * 0.64 * square)) / (2 * square)


def block_centroid(alpha: float) -> float:
    """k2, Eq. 6.39."""
    return (6 * alpha**2 - 4 * alpha + 1) / (4 * alpha * (3 * alpha - 1))


def peak_strain(fcu: float) -> float:
    """Eq. 6.20."""
    return 0.244e-3 * math.sqrt(fcu)


def neutral_axis(section: Section, fcu: float, k1: float, strain: float) -> tuple[float, float]:
    """ku and the force in the chord, Eqs. 6.34 to 6.37, at a top `strain`. The zone has the section's own width."""
    shape, chord = section.shape, section.sagging
    below_top, areas = (np.append(0, np.cumsum(each[::-1])) for each in (shape.thicknesses, shape.areas))
    concrete = section.member.concrete.Ec
    initial = [float(section.unloaded(layer.height)) / concrete if layer.force else 0 for layer in chord.layers]

    def tension(ku: float) -> float:
        total = 0.0
        for layer, decompression in zip(chord.layers, initial, strict=True):
            added = strain * (section.depth_of(layer, SAGGING) / (ku * chord.depth) - 1) + decompression
            reached = np.array(layer.stress / layer.modulus + added * layer.bonded)
            curve = strand_stress(reached, layer.modulus, layer.strength)
            stress = curve if layer.prestressing else min(layer.modulus * float(reached), layer.strength)
            total += layer.area * layer.share * float(stress)
        return total

    def surplus(ku: float) -> float:
        return 0.67 * k1 * fcu * float(np.interp(ku * chord.depth, below_top, areas)) - tension(ku)

    ku = find_root(surplus, 1e-9, 1) if surplus(1) > 0 else 1
    return ku, surplus(ku) + tension(ku)


@functools.lru_cache(maxsize=8)
def shear_compression(section: Section, slenderness: float, fullest: bool) -> tuple[float, float, float]:
    """Vu of Eqs. 6.28 and 6.29, k1 and ku, iterated as 6.2.7 asks. k1 keeps to the range of Eq. 6.38."""
    fcu, lever = section.member.concrete.fc / CYLINDER_OVER_CUBE, 0.9
    highest = max(1 - peak_strain(fcu) / (3 * 0.0035), 2 / 3)
    for _ in range(6):
        k1 = highest if fullest else min(max(stress_block(fcu, slenderness, lever), 2 / 3), highest)
        alpha = 1 / (3 * (1 - k1))  # Eq. 6.38
        ku, force = neutral_axis(section, fcu, k1, alpha * peak_strain(fcu))
        assumed, lever = lever, 1 - block_centroid(alpha) * ku
        if fullest or abs(lever - assumed) < 1e-3:
            break
    return force * lever / slenderness, k1, ku


def is_uniform(span: Span) -> bool:
    """False for point loads. The thesis has no other loading."""
    member, statics = span.member, span.statics
    if member.stirrups or member.smeared_steel:
        raise NotApplicable("it is for beams without stirrups")
    if member.deck or not span.section(span.stations[0]).prestressed:
        raise NotApplicable("it was fitted to prestressed beams without a deck")
    if not statics.is_simple:
        raise NotApplicable("it was fitted to simply supported beams")
    if not span.girder.loft.is_plain:
        raise NotApplicable("it was fitted to beams of constant section")
    loads, (first, last) = member.loads, statics.bearings
    if all(not load.constant and load.leg == 1 and load.direction == (0, -1) and load.force > 0 for load in loads):
        if len(loads) <= 2 and all(statics.left < (load.x or 0) < statics.right for load in loads):
            return False
        start, end = loads[0].footprint
        if len(loads) == 1 and loads[0].x is None and not loads[0].axial and start <= first[1] and end >= last[0]:
            return True
    raise NotApplicable("it is for one or two point loads on the span, or one uniform load over all of it")


def uniform_sections(span: Span) -> list[float]:
    """Those of Eqs. 6.13 and 6.44, from each support."""
    left, right = span.statics.left, span.statics.right
    depth = span.section((left + right) / 2).sagging.depth
    if not is_uniform(span) or not depth:
        return []
    length = right - left
    distances = critical_position(length / depth) * length, length / 3 - depth / 2 + 1e-3
    return [x for distance in distances for x in (left + distance, right - distance)]


def mahgoub(state: State, factored: bool) -> Capacity:
    span, section = state.span, state.section
    uniform, shape, depth = is_uniform(span), section.shape, state.depth
    left, right = span.statics.left, span.statics.right
    fcu, ratio = state.fc / CYLINDER_OVER_CUBE, state.shear_over_moment * depth
    slenderness, fct = 1 / ratio if ratio else math.inf, tensile_strength(fcu)
    # The tested beams had equal flanges; of unequal ones the lesser counts.
    projections = (shape.widths - state.web) * shape.thicknesses
    flange = min(float(projections[shape.half(side)].sum()) for side in (1, -1)) / (state.web * depth)
    K = section_factor(fct, state.fpc, state.web, depth, flange)
    Vc, source = K * cracking_ratio(slenderness), "Eqs. 6.8, 6.12" if uniform else "Eq. 6.5"
    if factored:
        Vc, source = (DESIGN_FACTOR * Vc, "7.5.2") if uniform else (K * design_ratio(slenderness), "Eqs. 7.1, 7.2")
    terms = [
        Term("bw", state.web, "length"),
        Term("d", depth, "length"),
        Term("fcu", fcu, "stress"),
        Term("fct", fct, "stress", "Eq. 4.2"),
        Term("fcp", state.fpc, "stress"),
        Term("flange_term", min(flange, 1), "number", "Eq. 6.5"),
        Term("K", K, "force", "Eq. 6.8"),
        Term("M_over_Vd", slenderness, "number"),
        Term("Vc", Vc, "force", source),
    ]

    plane = None
    if uniform:
        weakest = critical_position(round((right - left) / depth, 9))
        fcp = span.section(left + weakest * (right - left)).fpc
        total = section_factor(fct, fcp, state.web, depth, flange) * uniform_cracking_ratio(
            (right - left) / depth, weakest
        )
        terms += [Term("lambda_c", weakest, "number", "Eq. 6.13"), Term("qc_l", total, "force", "Eq. 6.12, nominal")]
        # Eq. 6.44: the strength at a third of the span meets the shear d / 2 nearer the support.
        inward = min(section.x - left, right - section.x) >= (right - left) / 3 - depth / 2
        if inward and right - left >= SHORTEST_SPAN * depth:
            third = FAILURE_PLANE * (right - left)
            at = span.section(left + third if section.x < (left + right) / 2 else right - third)
            plane = at, third * (1 - FAILURE_PLANE) / (1 - 2 * FAILURE_PLANE) / depth  # Eq. 6.42
    elif span.is_sheared(section) and any(abs(section.x - x) < 1 for x in span.points):
        shear_span = abs(section.legs[0].moment / section.legs[0].shear) / depth  # without self-weight, as printed
        plane = (section, shear_span) if shear_span > SHORTEST_SHEAR_SPAN - 0.01 else None
    Vu = math.inf
    if plane and plane[0].sagging.layers:
        Vu, k1, ku = shear_compression(*plane, uniform)
        Vu *= DESIGN_FACTOR if factored else 1
        terms += [Term("k1", k1, "number", "Eqs. 6.31, 6.38"), Term("ku", ku, "number", "Eq. 6.35")]
        terms.append(Term("Vu", Vu, "force", "Eqs. 6.28, 6.44" if uniform else "Eq. 6.28"))
    strength, limit = least((Vc, "diagonal cracking"), (Vu, "shear compression"))
    notes = (
        *when(shape.depth > 1.5 * TESTED_DEPTH, "It was fitted to beams 300 mm deep, and has no size effect."),
        *when(not uniform and slenderness > 5, "Beyond an a/d of 5, Eq. 6.5 overestimated other authors' tests."),
        *when(section.ducts, "It takes nothing from the web for ducts."),
    )
    return Capacity(strength, limit, terms, notes)


MAHGOUB = Method("Mahgoub (1976)", mahgoub, lambda state: state.height / 2, stations=uniform_sections)

"""Concrete that cracks: tension stiffening near bonded steel, and fracture softening elsewhere.

The strength of a crack falls with the averaged opening, and rises a little with the point's own. So each step has one
equilibrium, and cracks spread over a band whose width does not depend on the mesh. docs/theory.md has the reasons.
"""

from typing import Any

from strutfield.materials.parts import coaxial
from strutfield.materials.parts.compression import compressive_stress
from strutfield.numerics.inlining import Real, Record, anywhere, inlined, where

HELD = ("cohesion", "hardening")  # a crack that opens has the stress cohesion + hardening * strain, up to ft

LOCAL_SHARE = 0.5  # of a crack's strength, which is in proportion to the point's own strain
FRACTURE_BAND = 5.0  # averaging lengths
LEAST_STEEL = 0.26  # ratio times fy over ft, for full tension stiffening: the least stirrups of EN 1992-1-1, Eq. 9.5N


@inlined
def crack_spacing(ratio_by_diameter: float, longest: float) -> float:
    """The mean spacing of ENV 1992-1-1 (1991), Eq. 4.82, for ribbed bars in tension."""
    return min(50 + 0.2 / max(ratio_by_diameter, 1e-9), longest)


@inlined
def bonded_share(concrete: Record, around: Record) -> float:
    """How far steel spreads the opening into many cracks. Stronger concrete needs more of it."""
    return min(around.capacity / (LEAST_STEEL * concrete.ft), 1.0)


@inlined
def fracture_softening(crack_strain: float, concrete: Record, length: float) -> float:
    """Stress over ft across cracks that no steel controls. It is a hyperbola, so that a higher ft never lowers it."""
    return 1 / (1 + FRACTURE_BAND * length * crack_strain * concrete.ft / concrete.fracture_energy)


@inlined
def tensile_stress(strain: Real, crack_strain: Real, concrete: Record, held: Record) -> tuple[Real, Real]:
    """A straight line to cracking, or to the widest opening so far; then the crack opens further."""
    secant, widest = concrete.ft / held.tension_range, held.tension_range + crack_strain
    secant = where(crack_strain > 0, min(held.cohesion + held.hardening * widest, concrete.ft) / widest, secant)
    opening = held.cohesion + held.hardening * strain
    opening, slope = min(opening, concrete.ft), where(opening < concrete.ft, held.hardening, 0.0)
    return min(secant * strain, opening), where(secant * strain > opening, slope, secant)


@inlined
def uniaxial_stress(
    strain: Real, crack_strain: Real, permanent: Real, concrete: Record, held: Record
) -> tuple[Real, Real]:
    """Stress and slope on one axis, at `strain` from the state of zero stress."""
    stress, slope, pulled = 0.0 * strain, 0.0 * strain, strain > 0
    if anywhere(strain <= 0):
        stress, slope = compressive_stress(strain, permanent, concrete, held)
    if anywhere(pulled):
        tension, tension_slope = tensile_stress(strain, crack_strain, concrete, held)
        stress, slope = where(pulled, tension, stress), where(pulled, tension_slope, slope)
    return stress, slope


@inlined
def hold(stiffening: Any, concrete: Record, past: Record, around: Record, held: Record) -> None:
    """`stiffening(crack_strain, plain, concrete, around)` is the stress over ft among bonded steel."""
    coaxial.hold_cracking(concrete, past, around, held)
    crack_strain, share = max(around.opening - held.tension_range, 0.0), 1.0
    if crack_strain > 0:
        share = fracture_softening(crack_strain, concrete, around.length)
        if around.ratio > 0:
            bonded = bonded_share(concrete, around)
            share += bonded * (stiffening(crack_strain, share, concrete, around) - share)
    held.cohesion = (1 - LOCAL_SHARE) * share * concrete.ft
    held.hardening = LOCAL_SHARE * share * concrete.ft / (held.tension_range + crack_strain)

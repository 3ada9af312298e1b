"""Uniaxial laws that act on the principal axes of the applied stress, which deviate from those of strain by beta.

Equation numbers are those of Laskar, Wang, Hsu and Mo (2007).
"""

import math

from strutfield.materials.parts import coaxial, crack_shear, tension
from strutfield.materials.response import Response, mohr_circle
from strutfield.numerics.inlining import Real, Record, anywhere, inlined, where

HELD = (
    "beta",  # in degrees, without its sign
    *("axis_cos", "axis_sin"),  # of twice the angle from x to the applied principal tension
    *("offset1", "offset2"),  # what beta and the Hsu/Zhu effect take from the principal strains
    "strut_gain",  # the share that t12 adds to the compression
    *("interlock", "interlock_strain"),  # tension across the crack from t12, and where it is full
)
AVERAGED = (
    *("strut_beta", "strut"),  # beta times the compression of cracked concrete, and that compression
    *crack_shear.AVERAGED,
)

# Departures from the publication; docs/laws.md gives the reasons.
MAX_DEVIATION = 20.0  # degrees
MAX_OFFSET = 0.95  # of a principal strain, so that it is never reversed


@inlined
def along(
    strain: Real, crack_strain: Real, permanent: Real, concrete: Record, held: Record
) -> tuple[Real, Real, Real, Real]:
    pulled = strain > 0
    offset = where(pulled, held.offset1, -held.offset2)
    rate = where(MAX_OFFSET * abs(strain) >= abs(offset), 1.0, 1 - MAX_OFFSET)
    uniaxial = where(rate == 1, strain - offset, rate * strain)
    stress, slope = tension.uniaxial_stress(uniaxial, crack_strain, permanent, concrete, held)
    gain = where(pulled, 1.0, 1 + held.strut_gain)
    total, total_slope = gain * stress, gain * rate * slope
    if anywhere(pulled & (held.interlock > 0)):
        stiffness = where(pulled, held.interlock / max(held.interlock_strain, 1e-30), 0.0)
        total = total + stiffness * min(strain, held.interlock_strain)
        total_slope = total_slope + where(strain < held.interlock_strain, stiffness, 0.0)
    return total, total_slope, uniaxial, stress


@inlined
def respond(ex: Real, ey: Real, gxy: Real, concrete: Record, past: Record, held: Record) -> Response:
    return crack_shear.with_interlock(coaxial.respond(along, ex, ey, gxy, concrete, past, held), past, held)


@inlined
def deviation_tangent(out: Record, around: Record) -> float:
    """tan 2 beta, Eq. 6.2-20, from the principal strains to the principal applied stresses."""
    applied_cos, applied_sin = 0.5 * (out.sx - out.sy) + around.steel_cos, out.txy + around.steel_sin
    parallel = out.cos * applied_cos + out.sin * applied_sin
    return (out.cos * applied_sin - out.sin * applied_cos) / parallel if parallel != 0 else 0.0


@inlined
def commit(out: Record, concrete: Record, around: Record, held: Record, past: Record, local: Record) -> None:
    crack_shear.commit(out, concrete, around, held, past, local)
    local.strut = local.strut_beta = 0.0
    if past.crack1 > 0:
        local.strut = max(-out.s2, 0.0) + 0.01
        beta = math.degrees(0.5 * math.atan(abs(deviation_tangent(out, around))))
        local.strut_beta = local.strut * min(beta, MAX_DEVIATION)


@inlined
def hold(out: Record, concrete: Record, around: Record, mean: Record, held: Record) -> None:
    """The turn from the principal strains to the applied axes."""
    held.beta = held.cracked * min(mean.strut_beta / max(mean.strut, 1e-12), MAX_DEVIATION)
    cos = math.cos(2 * math.radians(held.beta))
    sin = math.copysign(math.sqrt(1 - cos**2), deviation_tangent(out, around))
    held.axis_cos, held.axis_sin = out.cos * cos - out.sin * sin, out.sin * cos + out.cos * sin
    held.offset1 = held.offset2 = mohr_circle(out.ex, out.ey, out.gxy)[1] * (1 - cos)
    # The rational shear modulus, Eq. 6.2-21, makes stress coaxial with strain. Its shear stress widens
    # Mohr's circle by 1 / cos(2 beta), which adds the same to the tension and to the compression.
    strut = max(-out.s2, 1e-9)
    held.interlock = 0.5 * (1 / cos - 1) * min(max(out.s1, 0.0) + strut, 2 * strut)
    held.strut_gain = held.interlock / strut
    held.interlock_strain = max(0.5 * out.v1, concrete.cracking_strain)


@inlined
def describe(past: Record, held: Record, condition: Record) -> None:
    coaxial.describe(past, held, condition)
    condition.beta = held.beta

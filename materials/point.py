"""Concrete at one point, under any of the laws.

`respond` gives the stress for a trial strain and changes nothing else. `commit` adds a converged
response to the history. `holding.hold` sets the slow variables, which stay fixed while a step iterates.
Equation numbers are those of Laskar, Wang, Hsu and Mo (2007).
"""

import math

import numpy as np

from strutfield.materials import concrete as law
from strutfield.materials.compiled import Record, compiled
from strutfield.materials.custom import custom_stress
from strutfield.materials.laws import CUSTOM, MCFT, STRESS_FIELD
from strutfield.materials.membrane import mohr_circle, rotate_stress

HISTORY = np.dtype(
    [
        (name, "f8")
        for name in (
            *("px", "py", "pxy"),  # strain left by compression; after prestressing, eps_cx
            "permanent",  # its accumulated size, positive
            *("crack1", "crack2"),  # largest strain beyond cracking on each axis
        )
    ]
)

HELD = np.dtype(
    [
        (name, "f8")
        for name in (
            "cracked",  # from 0, isotropic, to 1, the cracked membrane
            "beta",  # in degrees, without its sign
            *("axis_cos", "axis_sin"),  # of twice the angle from x to the applied principal tension
            "nu12",
            "dilation",  # nu12 times the compressive strain
            *("slack1", "slack2"),  # what beta and nu12 take from the principal strains
            "strut_gain",  # the share that t12 adds to the compression
            *("interlock", "interlock_strain"),  # tension across the crack from t12, and where it is full
            "zeta",
            "crushing",  # share of the softened strength that the falling branch leaves
            "peak_strain",
            "tension_range",  # strain from zero stress to cracking
            "bonded",  # from 0, fracture softening, to 1, tension stiffening
            "plain",  # from 0, a crack held by steel, to 1, one held by interlock alone
            "decay",
            *("reserve", "crack_limit"),  # what the steel can add at a crack: in MPa, and as a share of ft
            *("opening", "shortening"),  # the averaged strains
        )
    ]
)

# The Hsu/Zhu effect and the turn to the applied axes may take this much of a strain, never reversing it.
MAX_SLACK = 0.95
# The no-tension law keeps this share of its modulus in tension, so that every strain is determined.
RESIDUAL_STIFFNESS = 2e-5


@compiled
def cracked_stress(crack_strain: float, concrete: Record, held: Record) -> tuple[float, float]:
    """Stress and slope of an opening crack."""
    plain = plain_slope = share = slope = 0.0
    if held.bonded < 1 or concrete.family == MCFT:
        plain, plain_slope = law.fracture_softening(crack_strain, held.decay)
    if concrete.family == MCFT:
        share, slope = law.collins_stiffening(crack_strain, concrete.cracking_strain)
        if share > max(plain, held.crack_limit):
            share, slope = (plain, plain_slope) if plain > held.crack_limit else (held.crack_limit, 0.0)
    elif held.bonded > 0:
        share, slope = law.tension_stiffening(crack_strain, concrete.cracking_strain, concrete.prestressed)
    return (
        concrete.ft * (plain + held.bonded * (share - plain)),
        concrete.ft * (plain_slope + held.bonded * (slope - plain_slope)),
    )


@compiled
def uniaxial_stress(
    strain: float, crack_strain: float, permanent: float, concrete: Record, held: Record
) -> tuple[float, float]:
    """Stress and slope on one axis, at `strain` from the state of zero stress."""
    if concrete.family == CUSTOM:
        return custom_stress(strain, held.opening, held.shortening, concrete)
    if strain <= 0:
        strength = held.zeta * held.crushing * concrete.fc
        share, rate = law.rising_branch((permanent - strain) / held.peak_strain)
        if concrete.modulus * strain > -strength * share:
            return concrete.modulus * strain, concrete.modulus  # Eq. 4.6-10a
        return -strength * share, strength * rate / held.peak_strain
    if concrete.family == STRESS_FIELD:
        return RESIDUAL_STIFFNESS * concrete.modulus * strain, RESIDUAL_STIFFNESS * concrete.modulus
    reached = held.tension_range + crack_strain
    if strain > reached:
        return cracked_stress(strain - held.tension_range, concrete, held)
    stress = cracked_stress(crack_strain, concrete, held)[0] if crack_strain > 0 else concrete.ft
    return stress / reached * strain, stress / reached  # Eq. 4.6-10b, or a crack closing


@compiled
def principal_stress(
    strain: float, crack_strain: float, permanent: float, concrete: Record, held: Record
) -> tuple[float, float, float, float]:
    """Stress and slope along one principal strain, then the uniaxial strain and stress behind them."""
    slack = held.slack1 if strain > 0 else held.slack2
    if MAX_SLACK * abs(strain) >= slack:
        uniaxial, rate = strain - math.copysign(slack, strain), 1.0
    else:
        uniaxial, rate = (1 - MAX_SLACK) * strain, 1 - MAX_SLACK
    stress, slope = uniaxial_stress(uniaxial, crack_strain, permanent, concrete, held)
    slope *= rate
    if strain <= 0:
        return (1 + held.strut_gain) * stress, (1 + held.strut_gain) * slope, uniaxial, stress
    if strain >= held.interlock_strain:
        return stress + held.interlock, slope, uniaxial, stress
    stiffness = held.interlock / held.interlock_strain
    return stress + stiffness * strain, slope + stiffness, uniaxial, stress


@compiled
def respond(ex: float, ey: float, gxy: float, concrete: Record, past: Record, held: Record, out: Record) -> None:
    """Fill the RESPONSE `out`. A name ending in _1 or _2 is a derivative by that principal strain."""
    centre, radius, out.cos, out.sin = mohr_circle(ex - past.px, ey - past.py, gxy - past.pxy)
    e1, e2 = centre + radius, centre - radius

    # Eqs. 6.2-7 and 8 for uncracked concrete. The opening of a crack causes no contraction: nu21 = 0.
    nu, solid = concrete.poisson * (1 - held.cracked), held.tension_range
    lateral = (e1 + nu * e2) / (1 - nu**2)
    if lateral < solid:
        v2, v2_1, v2_2 = e2 + nu * lateral, nu / (1 - nu**2), 1 / (1 - nu**2)
    else:
        v2, v2_1, v2_2 = e2 + nu * solid, 0.0, 1.0
    if v2 < solid:
        v1, v1_1, v1_2 = e1 + nu * v2, 1 + nu * v2_1, nu * v2_2
    else:
        v1, v1_1, v1_2 = e1 + nu * solid, 1.0, 0.0

    out.major, slope1, out.u1, out.s1 = principal_stress(v1, past.crack1, past.permanent, concrete, held)
    out.minor, slope2, out.u2, out.s2 = principal_stress(v2, past.crack2, past.permanent, concrete, held)
    out.major_1, out.major_2 = slope1 * v1_1, slope1 * v1_2
    out.minor_1, out.minor_2 = slope2 * v2_1, slope2 * v2_2
    out.ex, out.ey, out.gxy, out.v1 = ex, ey, gxy, v1
    rotate_stress(out, radius)


@compiled
def commit(out: Record, concrete: Record, held: Record, past: Record, ageing: bool) -> None:
    """Add the converged response `out` to the history `past`.

    After `ageing`, `concrete` is stiffer than it was for `out`, and keeps its stress and strain.
    """
    past.crack1 = max(past.crack1, out.u1 - held.tension_range)
    past.crack2 = max(past.crack2, out.u2 - held.tension_range)
    if concrete.family in (STRESS_FIELD, CUSTOM) and not ageing:
        return  # these laws unload along their curves
    flow1 = out.u1 - out.s1 / concrete.modulus if out.u1 < 0 else 0.0
    flow2 = out.u2 - out.s2 / concrete.modulus if out.u2 < 0 else 0.0
    nu = concrete.poisson * (1 - held.cracked)
    centre, radius = 0.5 * (1 - nu) * (flow1 + flow2), 0.5 * (1 + nu) * (flow1 - flow2)
    past.px += centre + radius * out.cos
    past.py += centre - radius * out.cos
    past.pxy += 2 * radius * out.sin
    past.permanent -= min(flow1, flow2)

"""The Softened Membrane Model for Prestressed Concrete (Laskar, Wang, Hsu and Mo 2007) at one point.

`respond` gives the stress for a trial strain and changes nothing else. `commit` adds a converged
response to the history. `hold` sets the slow variables, which stay fixed while a step iterates.
"""

import math

import numpy as np

from strutfield.materials import concrete as law
from strutfield.materials.compiled import Record, compiled
from strutfield.materials.concrete import POISSON
from strutfield.materials.membrane import mohr_circle, rotate_stress
from strutfield.materials.steel import MIN_RATIO

CONCRETE = np.dtype(
    [
        ("fc", "f8"),
        ("eps0", "f8"),
        ("ft", "f8"),
        ("modulus", "f8"),  # of unloading and decompression, 2 fc / eps0
        ("cracking_strain", "f8"),
        ("fracture_energy", "f8"),
        ("prestressed", "?"),
        ("sequential", "?"),
    ],
    align=True,
)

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
            "decay",
        )
    ]
)

# What the steel and the concrete around a point tell it.
SURROUNDINGS = np.dtype(
    [
        (name, "f8")
        for name in (
            *("steel_cos", "steel_sin"),  # the smeared steel stress, as a radius on Mohr's circle
            "ratio",  # of the steel that crosses the crack
            *("steel_strain", "yielded"),  # of the steel nearest to its yield
            *("opening", "shortening"),  # uniaxial strains, averaged over the neighbourhood
            *("beta", "mean_beta"),  # here; and without its sign, over the cracked struts nearby
            "band",  # the element's width across the crack
        )
    ]
)

# The Hsu/Zhu effect and the turn to the applied axes may take this much of a strain, never reversing it.
MAX_SLACK = 0.95
# Variables that would swing from step to step move only this far towards their new values.
RELAXATION = 0.5


def concrete_record(fc: float, eps0: float, ft: float, prestressed: bool, sequential: bool) -> np.ndarray:
    """The constants of one concrete."""
    modulus = 2 * fc / eps0
    cracking_strain = max(law.CRACKING_STRAIN, ft / modulus)
    values = (fc, eps0, ft, modulus, cracking_strain, law.fracture_energy(fc), prestressed, sequential)
    return np.array(values, dtype=CONCRETE)


@compiled
def cracked_stress(crack_strain: float, concrete: Record, held: Record) -> tuple[float, float]:
    """Stress and slope of an opening crack."""
    stress = slope = 0.0
    if held.bonded > 0:
        share, rate = law.tension_stiffening(crack_strain, concrete.cracking_strain, concrete.prestressed)
        stress, slope = held.bonded * share, held.bonded * rate
    if held.bonded < 1:
        share, rate = law.fracture_softening(crack_strain, held.decay)
        stress, slope = stress + (1 - held.bonded) * share, slope + (1 - held.bonded) * rate
    return concrete.ft * stress, concrete.ft * slope


@compiled
def uniaxial_stress(
    strain: float, crack_strain: float, permanent: float, concrete: Record, held: Record
) -> tuple[float, float]:
    """Stress and slope on one axis, at `strain` from the state of zero stress."""
    if strain <= 0:
        strength = held.zeta * held.crushing * concrete.fc
        share, rate = law.rising_branch((permanent - strain) / held.peak_strain)
        if concrete.modulus * strain > -strength * share:
            return concrete.modulus * strain, concrete.modulus  # Eq. 4.6-10a
        return -strength * share, strength * rate / held.peak_strain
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
def respond(
    ex: float, ey: float, gxy: float, concrete: Record, past: Record, held: Record, out: Record
) -> None:
    """Fill the RESPONSE `out`. A name ending in _1 or _2 is a derivative by that principal strain."""
    centre, radius, out.cos, out.sin = mohr_circle(ex - past.px, ey - past.py, gxy - past.pxy)
    e1, e2 = centre + radius, centre - radius

    # Eqs. 6.2-7 and 8 for uncracked concrete. The opening of a crack causes no contraction: nu21 = 0.
    nu, solid = POISSON * (1 - held.cracked), held.tension_range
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
def commit(out: Record, concrete: Record, held: Record, past: Record) -> None:
    """Add the converged response `out` to the history `past`."""
    past.crack1 = max(past.crack1, out.u1 - held.tension_range)
    past.crack2 = max(past.crack2, out.u2 - held.tension_range)
    flow1 = out.u1 - out.s1 / concrete.modulus if out.u1 < 0 else 0.0
    flow2 = out.u2 - out.s2 / concrete.modulus if out.u2 < 0 else 0.0
    nu = POISSON * (1 - held.cracked)
    centre, radius = 0.5 * (1 - nu) * (flow1 + flow2), 0.5 * (1 + nu) * (flow1 - flow2)
    past.px += centre + radius * out.cos
    past.py += centre - radius * out.cos
    past.pxy += 2 * radius * out.sin
    past.permanent -= min(flow1, flow2)


@compiled
def deviation_angle(out: Record, around: Record) -> float:
    """beta, Eq. 6.2-20: degrees from the principal strains to the principal applied stresses."""
    applied_cos = 0.5 * (out.sx - out.sy) + around.steel_cos
    applied_sin = out.txy + around.steel_sin
    along = out.cos * applied_cos + out.sin * applied_sin
    across = out.cos * applied_sin - out.sin * applied_cos
    return math.degrees(0.5 * math.atan(across / along)) if along != 0 else 0.0


@compiled
def hold_tension(out: Record, concrete: Record, past: Record, around: Record, held: Record) -> None:
    held.cracked = min(past.crack1 / (2 * concrete.cracking_strain), 1.0)
    bonded = min(around.ratio / MIN_RATIO, 1.0)
    if past.crack1 > 0:
        held.bonded += RELAXATION * (bonded - held.bonded)
        return
    held.bonded = bonded
    radial = 0.5 * ((past.px - past.py) * out.cos + past.pxy * out.sin)
    eps_cx = 0.5 * (past.px + past.py) / (1 - POISSON) + radial / (1 + POISSON)
    held.tension_range = concrete.cracking_strain - min(eps_cx, 0.0)
    held.decay = law.fracture_decay(concrete.fracture_energy, concrete.ft, held.tension_range, around.band)


@compiled
def hold_axes(out: Record, concrete: Record, around: Record, held: Record) -> None:
    """The turn from the principal strains to the applied axes, on which the uniaxial laws act."""
    beta = 0.0 if concrete.sequential else held.cracked * around.mean_beta
    held.beta += RELAXATION * (beta - held.beta)
    cos = math.cos(2 * math.radians(held.beta))
    sin = math.copysign(math.sqrt(1 - cos**2), around.beta)
    held.axis_cos, held.axis_sin = out.cos * cos - out.sin * sin, out.sin * cos + out.cos * sin
    held.slack2 = mohr_circle(out.ex, out.ey, out.gxy)[1] * (1 - cos)
    # The rational shear modulus, Eq. 6.2-21, makes stress coaxial with strain. Its shear stress widens
    # Mohr's circle by 1 / cos(2 beta), which adds the same to the tension and to the compression.
    strut = max(-out.s2, 1e-9)
    held.interlock = 0.5 * (1 / cos - 1) * min(max(out.s1, 0.0) + strut, 2 * strut)
    held.strut_gain = held.interlock / strut
    held.interlock_strain = max(0.5 * out.v1, concrete.cracking_strain)


@compiled
def hold_dilation(out: Record, concrete: Record, past: Record, around: Record, held: Record) -> None:
    """The Hsu/Zhu effect, which the sequential form does not have."""
    if not concrete.sequential:
        held.nu12 = max(law.hsu_zhu_ratio(around.steel_strain, around.yielded > 0), held.nu12)
    ratio = held.cracked * held.nu12
    room = MAX_SLACK * max(out.v1 - held.slack2, 0.0)
    dilation = min(ratio * max(past.permanent - out.s2 / concrete.modulus, 0.0), room)
    held.dilation += RELAXATION * (dilation - held.dilation)
    held.slack1 = held.slack2 + held.dilation


@compiled
def hold_softening(concrete: Record, around: Record, held: Record) -> None:
    """Uncracked concrete follows Eq. 4.6-11: zeta = 0.9 on the stress alone."""
    if concrete.sequential:
        zeta = law.sequential_softening(concrete.fc, around.opening, concrete.prestressed)
        strain_softening = 1.0
    else:
        zeta = law.softening(concrete.fc, around.opening, held.beta, concrete.prestressed)
        strain_softening = 1 + held.cracked * (zeta - 1)
    held.zeta = law.MAX_SOFTENING + held.cracked * (zeta - law.MAX_SOFTENING)
    held.peak_strain = strain_softening * concrete.eps0
    held.crushing = law.falling_branch(around.shortening / held.peak_strain, strain_softening)


@compiled
def hold(out: Record, concrete: Record, past: Record, around: Record, held: Record) -> None:
    """Bring `held` up to date for the next step, from the converged response `out`."""
    hold_tension(out, concrete, past, around, held)
    if held.cracked > 0:
        hold_axes(out, concrete, around, held)
        hold_dilation(out, concrete, past, around, held)
    hold_softening(concrete, around, held)


@compiled
def steel_relief(held: Record, cos: float, sin: float) -> float:
    """What nu12 takes from the strain of steel, Eqs. 6.2-9 and 10; cos and sin of twice its angle."""
    return held.dilation * 0.5 * (1 + held.axis_cos * cos + held.axis_sin * sin)

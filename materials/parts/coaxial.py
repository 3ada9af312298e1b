"""Plane stress from a law along one axis, with the principal stresses parallel to the principal strains.

Equation numbers are those of Laskar, Wang, Hsu and Mo (2007).
"""

from typing import Any

from strutfield.materials.response import Response, coaxial_response, mohr_circle
from strutfield.numerics.inlining import Real, Record, inlined, where

HISTORY = (
    *("px", "py", "pxy"),  # strain left by compression; after prestressing, eps_cx
    "permanent",  # its accumulated size, positive
    *("crack1", "crack2"),  # largest strain beyond cracking on each axis
    "recovered",  # what decompression adds to the strain that cracks the point
)
HELD = (
    "cracked",  # from 0, isotropic, to 1, the cracked membrane
    "tension_range",  # strain from zero stress to cracking
    "zeta",
    "crushing",  # share of the softened strength that the falling branch leaves
    "peak_strain",
    "opening",  # the averaged strain that softens the concrete
)


@inlined
def respond(along: Any, ex: Real, ey: Real, gxy: Real, concrete: Record, past: Record, held: Record) -> Response:
    """`along(strain, crack_strain, permanent, concrete, held)` acts on each principal strain.

    It gives the stress and its slope, and then the uniaxial strain and stress behind them.
    A name ending in _1 or _2 is a derivative by that principal strain.
    """
    centre, radius, cos, sin = mohr_circle(ex - past.px, ey - past.py, gxy - past.pxy)
    e1, e2 = centre + radius, centre - radius

    # Eqs. 6.2-7 and 8 for uncracked concrete. The opening of a crack causes no contraction: nu21 = 0.
    nu, solid = concrete.poisson * (1 - held.cracked), held.tension_range
    gain = 1 / (1 - nu * nu)
    # Flow at the strength spreads sideways only once it is committed, or the search would have no energy to descend.
    flow = min(e1, 0.0) * (1 + nu) * gain - held.zeta * held.crushing * concrete.fc / concrete.modulus
    elastic, flowing = (e1 + nu * e2) * gain, e1 + nu * flow
    lateral, flowing_1 = max(elastic, flowing), 1 + where(e1 < 0, nu * (1 + nu) * gain, 0.0)
    v2, share = e2 + nu * min(lateral, solid), where(lateral < solid, nu, 0.0)
    v2_1 = share * where(elastic > flowing, gain, flowing_1)
    v2_2 = 1 + share * where(elastic > flowing, nu * gain, 0.0)
    coupling = where((v2 < solid) & (v2 > flow), nu, 0.0)
    v1, v1_2 = e1 + nu * max(min(v2, solid), flow), coupling * v2_2
    v1_1 = where(v2 > flow, 1 + coupling * v2_1, flowing_1)

    major, slope1, u1, s1 = along(v1, past.crack1, past.permanent, concrete, held)
    minor, slope2, u2, s2 = along(v2, past.crack2, past.permanent, concrete, held)
    mean, half = 0.5 * (major + minor), 0.5 * (major - minor)
    stress = mean + half * cos, mean - half * cos, half * sin
    k11, k12, k21, k22 = slope1 * v1_1, slope1 * v1_2, slope2 * v2_1, slope2 * v2_2
    k33 = where(radius > 1e-13, 0.5 * half / max(radius, 1e-13), 0.25 * (k11 - k12 - k21 + k22))
    return coaxial_response((ex, ey, gxy), stress, (cos, sin), (v1, u1, u2, s1, s2), (k11, k12, k21, k22, k33))


@inlined
def commit_cracks(out: Record, concrete: Record, held: Record, past: Record) -> None:
    past.crack1 = max(past.crack1, out.u1 - held.tension_range)
    past.crack2 = max(past.crack2, out.u2 - held.tension_range)
    if past.crack1 == 0:
        radial = 0.5 * ((past.px - past.py) * out.cos + past.pxy * out.sin)
        eps_cx = 0.5 * (past.px + past.py) / (1 - concrete.poisson) + radial / (1 + concrete.poisson)
        past.recovered = min(max(-eps_cx, 0.0), past.permanent)


@inlined
def commit_elastic(out: Record, concrete: Record, around: Record, held: Record, past: Record, local: Record) -> None:
    """For a law that unloads along its curve."""
    commit_cracks(out, concrete, held, past)


@inlined
def commit(out: Record, concrete: Record, held: Record, past: Record) -> None:
    """Compression leaves the strain that elastic unloading would not recover."""
    flow1 = out.u1 - out.s1 / concrete.modulus if out.u1 < 0 else 0.0
    flow2 = out.u2 - out.s2 / concrete.modulus if out.u2 < 0 else 0.0
    nu = concrete.poisson * (1 - held.cracked)
    centre, radius = 0.5 * (1 - nu) * (flow1 + flow2), 0.5 * (1 + nu) * (flow1 - flow2)
    past.px += centre + radius * out.cos
    past.py += centre - radius * out.cos
    past.pxy += 2 * radius * out.sin
    past.permanent -= min(flow1, flow2)
    commit_cracks(out, concrete, held, past)


@inlined
def hold_cracking(concrete: Record, past: Record, around: Record, held: Record) -> None:
    """How far the cracked law has taken over, and the strain that cracks the point."""
    held.cracked = min(past.crack1 / (2 * concrete.cracking_strain), 1.0)
    held.opening = held.cracked * around.opening
    held.tension_range = concrete.cracking_strain + past.recovered


@inlined
def describe(past: Record, held: Record, condition: Record) -> None:
    condition.cracked, condition.permanent = 1.0 if past.crack1 > 0 else 0.0, past.permanent
    condition.tension_range, condition.opening = held.tension_range, held.opening
    condition.zeta, condition.crushing = held.zeta, held.crushing

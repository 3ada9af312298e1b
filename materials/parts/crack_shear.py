"""Cracks that keep their direction, and pass a limited shear on their faces.

Interlock holds the faces of a crack up to the stress of Vecchio and Collins (1986), which falls as the crack widens.
Struts that have turned across the crack may use no more than that and the friction that their own pressure gives,
unless they run straight from a load to a support. A shear spring on its plane takes what they leave.
Both fade out as the steel reaches the ratios of the panel tests, whose laws include these effects.
"""

import math

from strutfield.materials.parts import coaxial
from strutfield.materials.parts.tension import bonded_share, crack_spacing
from strutfield.materials.response import Response, with_slip
from strutfield.materials.steel import TESTED_RATIO
from strutfield.numerics.inlining import Record, anywhere, inlined

HISTORY = (
    *("crack_cos", "crack_sin"),  # of twice the angle from x to the crack's normal
    "formed",  # from 0 to 1: how far that direction is settled
    *("radial_cos", "radial_sin", "across"),  # the last strain: as a radius on Mohr's circle, and across the crack
)
HELD = ("slip_strength", "slip_strain", "slip_cos", "slip_sin")  # of the shear spring
AVERAGED = ("turned_opening", "opening")  # the opening strain times the demand on interlock, and that strain

# docs/theory.md gives the reason for each.
FORMING_STRAIN = 1e-4
FREE_TURN = math.radians(7)
LONGEST_SPACING = 8.0  # averaging lengths
SLIP_OVER_OPENING = 2.0
ROUGH_CONCRETE = 30.0  # MPa
CROSSING_RATIO = 0.006  # the least steel across the cracks of the panel tests
BESIDE_STRUT = 0.5  # the share of the opening in a direct strut that is one crack beside it, where it has no steel

FRICTION = 1.64  # the shear that a pressure on the crack adds: Vecchio and Collins (1986)
STRONGEST = 64.0  # MPa, beyond which interlock gains nothing: fib Model Code 2010 takes the root of fc as 8 at most


@inlined
def interlock_strength(width: float, aggregate: float, fc: float) -> float:
    """The shear stress that a crack of this width can pass without pressure on it (Vecchio and Collins 1986).

    In strong concrete cracks run through the aggregate. Their roughness falls as fast as it can without making
    stronger concrete weaker, down to that of no aggregate at all.
    """
    fc = min(fc, STRONGEST)
    roughness = max((aggregate + 16) * min(math.sqrt(ROUGH_CONCRETE / fc), 1.0), 16.0)
    return 0.18 * math.sqrt(fc) / (0.31 + 24 * width / roughness)


@inlined
def turn(out: Record, past: Record) -> tuple[float, float]:
    """The cosine and the size of the sine of twice the angle from the crack to the principal strains."""
    return out.cos * past.crack_cos + out.sin * past.crack_sin, abs(out.sin * past.crack_cos - out.cos * past.crack_sin)


@inlined
def demand(out: Record, past: Record) -> float:
    """The most interlock that a unit strut has needed on its way to this turn, beyond the free one.

    At Delta to the crack it shears it by sin(2 Delta) / 2, and presses on it by (1 - cos(2 Delta)) / 2.
    """
    cos, sin = turn(out, past)
    free_cos, free_sin = math.cos(2 * FREE_TURN), math.sin(2 * FREE_TURN)
    cos, sin, radius = cos * free_cos + sin * free_sin, sin * free_cos - cos * free_sin, math.sqrt(1 + FRICTION**2)
    return 0.5 * (max(sin - FRICTION * (1 - cos), 0.0) if cos > FRICTION / radius else radius - FRICTION)


@inlined
def opening_in_strut(concrete: Record, around: Record) -> float:
    """What softens a strut. Steel spreads the opening into many cracks, as in the panels; without it there is one."""
    return around.opening * (1 - BESIDE_STRUT * around.direct * (1 - bonded_share(concrete, around)))


@inlined
def follow_crack(out: Record, held: Record, past: Record) -> None:
    """A crack's direction is the mean of those in which it has opened. It is forgotten as the crack closes."""
    radius = 0.5 * (out.u1 - out.u2)
    across = out.u1 - radius * past.formed * (1 - turn(out, past)[0]) - held.tension_range
    formed = 1 - math.exp(-min(across / FORMING_STRAIN, 30.0)) if across > 0 else 0.0
    gain = formed - past.formed
    if gain > 1e-6:
        # The direction is that of the strain at which half of this gain was made, so that long steps serve too.
        halfway = -FORMING_STRAIN * math.log(1 - formed + gain / 2)
        share = (halfway - past.across) / (across - past.across)
        cos = past.radial_cos + share * (radius * out.cos - past.radial_cos)
        sin = past.radial_sin + share * (radius * out.sin - past.radial_sin)
        weight = gain / max(math.sqrt(cos * cos + sin * sin), 1e-30)
        cos, sin = past.formed * past.crack_cos + weight * cos, past.formed * past.crack_sin + weight * sin
        size = max(math.sqrt(cos * cos + sin * sin), 1e-30)
        past.crack_cos, past.crack_sin = cos / size, sin / size
    past.formed, past.across, past.radial_cos, past.radial_sin = formed, across, radius * out.cos, radius * out.sin


@inlined
def commit(out: Record, concrete: Record, around: Record, held: Record, past: Record, local: Record) -> None:
    coaxial.commit(out, concrete, held, past)
    follow_crack(out, held, past)
    local.opening = past.formed * max(out.u1, 0.0)
    local.turned_opening = local.opening * demand(out, past)


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    """Call it once `held.zeta` is set."""
    spacing = crack_spacing(around.ratio_by_diameter, LONGEST_SPACING * around.length)
    strength = interlock_strength(spacing * around.opening, concrete.aggregate, concrete.fc)

    # A direct strut takes its share of the shear, and as much of the crack's length, out of the reckoning.
    limited = past.formed * max(1 - around.ratio / CROSSING_RATIO, 0.0) * (1 - around.direct) ** 2
    shear = limited * min(mean.turned_opening / max(mean.opening, 1e-12), 0.5)
    held.zeta = min(held.zeta, strength / max(shear * concrete.fc, 1e-9))

    spare = min(max(strength - 0.5 * max(-out.s2, 0.0) * turn(out, past)[1], 0.0), concrete.ft)
    held.slip_strength = past.formed * max(1 - around.distributed_ratio / TESTED_RATIO, 0.0) * spare
    held.slip_cos, held.slip_sin = past.crack_cos, past.crack_sin
    held.slip_strain = concrete.cracking_strain + SLIP_OVER_OPENING * max(around.opening - held.tension_range, 0.0)


@inlined
def with_interlock(out: Response, past: Record, held: Record) -> Response:
    """Add the spring, whose stress rises smoothly to its strength."""
    cos, sin, stress, stiffness = held.slip_cos, held.slip_sin, 0.0 * out.ex, 0.0 * out.ex
    if anywhere(held.slip_strength > 0):
        slip, scale = cos * (out.gxy - past.pxy) - sin * (out.ex - past.px - out.ey + past.py), held.slip_strain
        inverse = 1 / math.sqrt(slip * slip + scale * scale)
        secant = held.slip_strength * inverse
        stress, stiffness = secant * slip, secant * scale * scale * inverse * inverse
    return with_slip(out, stress, stiffness, cos, sin)

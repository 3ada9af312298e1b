"""Bond between steel and concrete: elastic, then slipping at a constant stress."""

from strutfield.numerics.inlining import inlined

# Times fc^(2/3). Wire and strand: Fernández Ruiz and Muttoni (2008). Ribbed bars: the tension chord
# model of Marti et al. (1998).
BOND_FACTORS = {"wire": 0.15, "strand": 1 / 3, "bar": 0.6}
AFTER_YIELD = 0.5
ELASTIC_SLIP = 0.1  # mm at which the strength is reached
FRICTION = 0.4  # of steel on concrete that is pressed against it, as over a bearing
PERFECT = "perfect"  # in place of a law


def bond_strength(kind: str, fc: float) -> float:
    """In MPa, on the nominal perimeter."""
    return float(BOND_FACTORS[kind] * fc ** (2 / 3))


@inlined
def bond_force(slip: float, preload: float, stiffness: float, strength: float) -> tuple[float, float]:
    """Force and slope at an elastic `slip`. The `preload` is what prestressing left, and is always held."""
    force, limit = preload + stiffness * slip, max(strength, abs(preload))
    if abs(force) <= limit:
        return force, stiffness
    return limit if force > 0 else -limit, 0.0

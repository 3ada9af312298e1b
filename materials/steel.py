"""Steel embedded in concrete. Equation numbers are those of Laskar, Wang, Hsu and Mo (2007)."""

import numpy as np
from numpy.typing import NDArray

from strutfield.materials.compiled import Record, compiled

BAR, STRAND = 0, 1

STEEL = np.dtype(
    [
        ("kind", "i8"),
        ("modulus", "f8"),
        ("fy", "f8"),
        ("fu", "f8"),
        ("stiffening", "f8"),  # B, for a bar
        ("rupture_strain", "f8"),
    ]
)

MIN_RATIO = 0.0025
STRAND_ELASTIC_LIMIT = 0.7  # of fpu

# Departures from the publication; docs/theory.md gives the reasons.
MAX_STIFFENING = 0.3
RUPTURE_STRAIN = {BAR: 0.05, STRAND: 0.035}
RUPTURE_SPREAD = 0.5


def stiffening_parameter(
    fcr: float, fy: NDArray[np.float64], ratio: NDArray[np.float64]
) -> NDArray[np.float64]:
    """B, Eq. 6.2-25."""
    return np.minimum((fcr / fy) ** 1.5 / np.maximum(ratio, MIN_RATIO), MAX_STIFFENING)


@compiled
def embedded_bar(strain: float, modulus: float, fy: float, stiffening: float) -> tuple[float, float]:
    """Stress and slope of the line after yield, Eq. 6.2-23b."""
    slope = (0.02 + 0.25 * stiffening) * modulus
    return (0.91 - 2 * stiffening) * fy + slope * strain, slope


@compiled
def embedded_strand(strain: float, modulus: float, fpu: float) -> tuple[float, float]:
    """Stress and slope of the curve above 0.7 fpu, Eq. 6.2-22b, scaled to the strand's grade."""
    initial = 209200 / 200000 * modulus
    knee = 1 + (initial * strain / (1793 / 1862 * fpu)) ** 5
    secant = initial / knee**0.2
    return secant * strain, secant / knee


@compiled
def tensile_limit(strain: float, steel: Record) -> tuple[float, float]:
    """The highest stress the steel can have at `strain`, and its slope."""
    if steel.kind == STRAND:
        start = STRAND_ELASTIC_LIMIT * steel.fu / steel.modulus
        stress, slope = embedded_strand(max(strain, start), steel.modulus, steel.fu)
    else:
        start = 0.0
        stress, slope = embedded_bar(max(strain, start), steel.modulus, steel.fy, steel.stiffening)
    if stress > steel.fu:
        return steel.fu, 0.0
    return stress, slope if strain > start else 0.0


@compiled
def steel_stress(strain: float, plastic_strain: float, steel: Record) -> tuple[float, float]:
    """Stress and slope: elastic between the tensile curve and a bare bar's yield in compression."""
    elastic = steel.modulus * (strain - plastic_strain)
    if elastic < -steel.fy:
        return -steel.fy, 0.0
    if elastic > 0:
        limit, slope = tensile_limit(strain, steel)
        if elastic > limit:
            return limit, slope
    return elastic, steel.modulus


@compiled
def strain_at_stress(stress: float, steel: Record) -> float:
    """The strain at which first loading reaches `stress`."""
    strain = stress / steel.modulus
    for _ in range(50):
        reached, slope = steel_stress(strain, 0.0, steel)
        if stress - reached <= 1e-12 * stress:
            break
        strain += (stress - reached) / slope
    return strain


@compiled
def intact_share(strain: float, steel: Record) -> float:
    """The share of a link's wires or bars not yet broken at `strain`."""
    return min(max(1 - (strain / steel.rupture_strain - 1) / RUPTURE_SPREAD, 0.0), 1.0)

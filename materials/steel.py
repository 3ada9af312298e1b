"""Steel embedded in concrete. Equation numbers are those of Laskar, Wang, Hsu and Mo (2007)."""

import numpy as np
from numpy.typing import NDArray

from strutfield.materials.compiled import Record, compiled

BAR, STRAND = 0, 1

STEEL = np.dtype(
    [
        ("kind", "i4"),
        ("bare", "i4"),  # 1 for the curve of steel on its own, 0 for that of steel in cracked concrete
        ("modulus", "f8"),
        ("fy", "f8"),
        ("fu", "f8"),
        ("stiffening", "f8"),  # B, for a bar
        ("rupture_strain", "f8"),
    ]
)

MIN_RATIO = 0.0025

# Departures from the publication; docs/theory.md gives the reasons.
MAX_STIFFENING = 0.3
RUPTURE_STRAIN = {BAR: 0.05, STRAND: 0.035}
RUPTURE_SPREAD = 0.5


def stiffening_parameter(
    fcr: NDArray[np.float64], fy: NDArray[np.float64], ratio: NDArray[np.float64]
) -> NDArray[np.float64]:
    """B, Eq. 6.2-25."""
    return np.minimum((fcr / fy) ** 1.5 / np.maximum(ratio, MIN_RATIO), MAX_STIFFENING)


def bar_yield_strain(steel: np.ndarray) -> NDArray[np.float64]:
    """Where the two lines of each STEEL record meet; in cracked concrete that is before fy."""
    share = (0.91 - 2 * steel["stiffening"]) / (0.98 - 0.25 * steel["stiffening"])
    return np.where(steel["bare"], 1, share) * steel["fy"] / steel["modulus"]


@compiled
def embedded_bar(strain: float, modulus: float, fy: float, stiffening: float) -> tuple[float, float]:
    """Stress and slope of the line after yield, Eq. 6.2-23b."""
    slope = (0.02 + 0.25 * stiffening) * modulus
    return (0.91 - 2 * stiffening) * fy + slope * strain, slope


@compiled
def strand_curve(strain: float, modulus: float, strength: float, exponent: int) -> tuple[float, float]:
    """Stress and slope, Eq. 4.7-4."""
    knee = 1 + (modulus * strain / strength) ** exponent
    secant = modulus / knee ** (1 / exponent)
    return secant * strain, secant / knee


@compiled
def tensile_limit(strain: float, steel: Record) -> tuple[float, float]:
    """The highest stress the steel can have at `strain`, and its slope. Strands are scaled to their grade."""
    if steel.kind == BAR:
        if steel.bare:
            return steel.fy, 0.0
        start = 0.0
        stress, slope = embedded_bar(max(strain, start), steel.modulus, steel.fy, steel.stiffening)
    elif steel.bare:  # Eq. 4.7-4
        start = 0.75 * steel.fu / steel.modulus
        stress, slope = strand_curve(max(strain, start), 211000 / 200000 * steel.modulus, steel.fu, 6)
    else:  # Eq. 6.2-22
        start = 0.7 * steel.fu / steel.modulus
        modulus, strength = 209200 / 200000 * steel.modulus, 1793 / 1862 * steel.fu
        stress, slope = strand_curve(max(strain, start), modulus, strength, 5)
    if stress > steel.fu:
        return steel.fu, 0.0
    return stress, slope if strain > start else 0.0


@compiled
def steel_stress(strain: float, plastic_strain: float, steel: Record) -> tuple[float, float]:
    """Stress and slope: elastic between the tensile curve and a bare bar's yield in compression."""
    elastic = steel.modulus * (strain - plastic_strain)
    if elastic < -steel.fy:
        return -steel.fy, 0.0
    if elastic > (0.69 * steel.fu if steel.kind == STRAND else 0.0):  # the limit is never lower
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

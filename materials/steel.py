"""Steel embedded in concrete. Equation numbers are those of Laskar, Wang, Hsu and Mo (2007)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.numerics.inlining import Real, Record, anywhere, inlined, where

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
        ("pitted", "i8"),  # 1 if corrosion has set that strain
    ]
)

MIN_RATIO = 0.0025
TESTED_RATIO = 0.0042  # the least in the panels to which the laws were fitted

# Departures from the publication; docs/theory.md gives the reasons.
MAX_STIFFENING = 0.3
RUPTURE_STRAIN = {BAR: 0.05, STRAND: 0.035}
RUPTURE_SPREAD = 0.5
STRAND_YIELD, YIELD_STRAIN = 0.9, 0.01  # fpy over fpu of the strand that the curves describe, and where fpy is read
OLD_STEEL = 0.899  # a lower ratio than this changes the curve
HARDENING_RANGE = RUPTURE_STRAIN[STRAND] - YIELD_STRAIN


class StrandCurve(NamedTuple):
    """Scaled to a strand's own grade: its start and strength are shares of fpu, and its modulus is one of Ep."""

    start: float
    modulus: float
    strength: float
    exponent: float


BARE_STRAND = StrandCurve(0.75, 211000 / 200000, 1.0, 6.0)  # Eq. 4.7-4
EMBEDDED_STRAND = StrandCurve(0.7, 209200 / 200000, 1793 / 1862, 5.0)  # Eq. 6.2-22


def stiffening_parameter(
    fcr: NDArray[np.float64], fy: NDArray[np.float64], ratio: NDArray[np.float64]
) -> NDArray[np.float64]:
    """B, Eq. 6.2-25."""
    return np.minimum((fcr / fy) ** 1.5 / np.maximum(ratio, MIN_RATIO), MAX_STIFFENING)


def bar_yield_strain(steel: np.ndarray) -> NDArray[np.float64]:
    """Where the two lines of each STEEL record meet; in cracked concrete that is before fy."""
    share = (0.91 - 2 * steel["stiffening"]) / (0.98 - 0.25 * steel["stiffening"])
    return np.where(steel["bare"], 1, share) * steel["fy"] / steel["modulus"]


@inlined
def embedded_bar(strain: Real, modulus: Real, fy: Real, stiffening: Real) -> tuple[Real, Real]:
    """Stress and slope of the line after yield, Eq. 6.2-23b."""
    slope = (0.02 + 0.25 * stiffening) * modulus
    return (0.91 - 2 * stiffening) * fy + slope * strain, slope


@inlined
def strand_curve(strain: Real, modulus: Real, strength: Real, exponent: Real) -> tuple[Real, Real]:
    """Stress and slope, Eq. 4.7-4."""
    knee = 1 + (modulus * strain / strength) ** exponent
    secant = modulus / knee ** (1 / exponent)
    return secant * strain, secant / knee


@inlined
def strand_limit(strain: Real, steel: Record) -> tuple[Real, Real]:
    """Eq. 4.7-4 for a bare strand and Eq. 6.2-22 for an embedded one, scaled to its grade.

    Steel that yields early has the curve of a lower grade, and hardens by the difference until it breaks.
    """
    bare, grade = steel.bare > 0, where(steel.fy < OLD_STEEL * steel.fu, steel.fy / STRAND_YIELD, steel.fu)
    start = where(bare, BARE_STRAND.start, EMBEDDED_STRAND.start) * grade / steel.modulus
    modulus = where(bare, BARE_STRAND.modulus, EMBEDDED_STRAND.modulus) * steel.modulus
    strength = where(bare, BARE_STRAND.strength, EMBEDDED_STRAND.strength)
    exponent = where(bare, BARE_STRAND.exponent, EMBEDDED_STRAND.exponent)
    stress, slope = strand_curve(max(strain, start), modulus, strength * grade, exponent)
    hardening = where(strain > YIELD_STRAIN, strength * (steel.fu - grade) / HARDENING_RANGE, 0.0)
    return stress + hardening * (strain - YIELD_STRAIN), where(strain > start, slope, 0.0) + hardening


@inlined
def steel_stress(strain: Real, plastic_strain: Real, steel: Record) -> tuple[Real, Real]:
    """Stress and slope: elastic between the tensile curve and a bare bar's yield in compression."""
    elastic, strand = steel.modulus * (strain - plastic_strain), steel.kind == STRAND
    limit, slope = embedded_bar(max(strain, 0.0), steel.modulus, steel.fy, steel.stiffening)
    limit, slope = where(steel.bare > 0, steel.fy, limit), where((steel.bare == 0) & (strain > 0), slope, 0.0)
    limit = where(strand, steel.fu, limit)
    if anywhere(strand & (elastic > 0.69 * min(steel.fu, steel.fy / STRAND_YIELD))):  # a strand's limit is never lower
        curve, curve_slope = strand_limit(strain, steel)
        limit, slope = where(strand, curve, limit), where(strand, curve_slope, slope)
    limit, slope = min(limit, steel.fu), where(limit > steel.fu, 0.0, slope)
    slope = where(elastic > limit, slope, where(elastic < -steel.fy, 0.0, steel.modulus))
    return max(min(elastic, limit), -steel.fy), slope


def knee_grade(fy: NDArray[np.float64] | float, fu: NDArray[np.float64] | float) -> NDArray[np.float64]:
    """The fpu of the low-relaxation strand that yields as this steel does, and at most its own."""
    return np.where(fy < OLD_STEEL * fu, fy / STRAND_YIELD, fu)


def strain_at_stress(stress: NDArray[np.float64], steel: np.ndarray) -> NDArray[np.float64]:
    """The strain at which first loading takes each strand of the STEEL records to its `stress`."""
    start, modulus, strength, exponent = np.where(
        steel["bare"] > 0, *np.array([BARE_STRAND, EMBEDDED_STRAND])[:, :, None]
    )
    grade = knee_grade(steel["fy"], steel["fu"])
    on_curve = stress / (1 - np.clip(stress / (strength * grade), 0, 0.9999) ** exponent) ** (1 / exponent)
    on_curve /= modulus * steel["modulus"]
    # Line and curve miss each other slightly where they change over; a stress in that gap needs the larger strain.
    return np.maximum(stress / steel["modulus"], np.where(on_curve > start * grade / steel["modulus"], on_curve, 0))


@inlined
def intact_share(strain: float, steel: Record) -> float:
    """The share of a link's wires or bars not yet broken at `strain`."""
    return min(max(1 - (strain / steel.rupture_strain - 1) / RUPTURE_SPREAD, 0.0), 1.0)

"""The softened parabola. Equation numbers are those of Laskar, Wang, Hsu and Mo (2007)."""

from strutfield.numerics.inlining import Real, Record, inlined, where

RESIDUAL_STRENGTH = 0.1  # of the softened strength; the published parabola would turn negative


@inlined
def strain_factor(opening: float) -> float:
    """eta_e, after Vecchio and Collins (1986)."""
    return min(1.0, 1 / (0.8 + 170 * opening))


@inlined
def biaxial_gain(major: float, minor: float, fc: float) -> float:
    """The strength under these principal stresses over the uniaxial one: Kupfer and Gerstle (1973)."""
    ratio = min(max(major / min(minor, -0.1 * fc), 0.0), 1.0)  # the ratio of small stresses is mostly rounding
    return (1 + 3.65 * ratio) / (1 + ratio) ** 2


@inlined
def rising_branch(x: Real, shape: Real) -> tuple[Real, Real]:
    """Stress over strength at x times the peak strain; 1 beyond the peak.

    It is Eq. 3.14 of EN 1992-1-1, and with a `shape` of 2 the parabola of Eq. 5.6-9a.
    """
    x = min(x, 1.0)
    inverse = 1 / (1 + (shape - 2) * x)
    share = x * (shape - x) * inverse
    return share, (shape - 2 * x - (shape - 2) * share) * inverse


@inlined
def falling_branch(x: float, strain_softening: float) -> float:
    """Stress over strength at x times the peak strain, Eq. 5.6-9b; 1 before the peak."""
    if x <= 1:
        return 1.0
    return max(1 - ((x - 1) / (4 / strain_softening - 1)) ** 2, RESIDUAL_STRENGTH)


@inlined
def compressive_stress(strain: Real, permanent: Real, concrete: Record, held: Record) -> tuple[Real, Real]:
    """Elastic from the state of zero stress, Eq. 4.6-10a, up to the parabola."""
    elastic, strength, inverse = (
        concrete.modulus * strain,
        held.zeta * held.crushing * concrete.fc,
        1 / held.peak_strain,
    )
    share, rate = rising_branch((permanent - strain) * inverse, concrete.curve_shape)
    return max(elastic, -strength * share), where(
        elastic > -strength * share, concrete.modulus, strength * rate * inverse
    )

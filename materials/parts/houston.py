"""What the softened truss and membrane models share. Equation numbers are those of Laskar, Wang, Hsu and Mo (2007)."""

import math

from strutfield.materials.law import Behaviour, Law
from strutfield.materials.parts.compression import biaxial_gain, falling_branch
from strutfield.numerics.inlining import Record, inlined

CRACKING_STRAIN = 8e-5
MAX_SOFTENING = 0.9


@inlined
def tension_stiffening(crack_strain: float, plain: float, concrete: Record, around: Record) -> float:
    """Stress over cracking stress, `crack_strain` beyond cracking, Eq. 4.6-10c."""
    cracking_strain = max(concrete.cracking_strain, CRACKING_STRAIN)
    ratio = cracking_strain / (cracking_strain + crack_strain)
    return math.sqrt(ratio) if concrete.prestressed else math.pow(ratio, 0.4)


@inlined
def truss_softening(fc: float, opening: float, balance: float) -> float:
    """zeta of the softened truss models, Eqs. 2.3-12 and 24; `balance` is eta', or 1 for rotating angles."""
    return min(MAX_SOFTENING, 5.8 / math.sqrt(fc * (1 + 400 * opening / balance)))


@inlined
def hold_parabola(
    on_stress: float, on_strain: float, out: Record, concrete: Record, around: Record, held: Record
) -> None:
    """Soften the cracked concrete by these factors, Eq. 5.6-9. Uncracked, it has 0.9 on the stress, Eq. 4.6-11."""
    on_strain = 1 + held.cracked * (on_strain - 1)
    gain = biaxial_gain(out.s1, out.s2, concrete.fc)
    held.zeta = gain * (MAX_SOFTENING + held.cracked * (on_stress - MAX_SOFTENING))
    held.peak_strain = gain * on_strain * concrete.eps0  # so the curve starts as steeply as ever
    held.crushing = falling_branch(around.shortening / held.peak_strain, on_strain)


def law_of(behaviour: Behaviour, prestress_factor: bool = False) -> Law:
    return Law(
        behaviour,
        embedded_steel=True,
        prestress_factor=prestress_factor,
        uncracked_strength=MAX_SOFTENING,
        cracking_strain=CRACKING_STRAIN,
    )

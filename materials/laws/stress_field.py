"""Continuous stress fields after Fernández Ruiz and Muttoni (2008): no tension, and plastic compression."""

from strutfield.materials.law import Behaviour, Law
from strutfield.materials.parts import coaxial
from strutfield.materials.parts.compression import strain_factor
from strutfield.materials.response import Response
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.inlining import Real, Record, inlined, where

RESIDUAL_STIFFNESS = 2e-5  # of the modulus, in tension, so that every strain is determined


@inlined
def brittleness_factor(fc: float) -> float:
    """eta_fc, Eq. 5."""
    return min(1.0, (30 / fc) ** (1 / 3))


@inlined
def along(
    strain: Real, crack_strain: Real, permanent: Real, concrete: Record, held: Record
) -> tuple[Real, Real, Real, Real]:
    modulus, strength = where(strain > 0, RESIDUAL_STIFFNESS, 1.0) * concrete.modulus, held.zeta * concrete.fc
    stress = max(modulus * strain, -strength)
    return stress, where(stress > -strength, modulus, 0.0), strain, stress


@inlined
def respond(ex: Real, ey: Real, gxy: Real, concrete: Record, past: Record, held: Record) -> Response:
    return coaxial.respond(along, ex, ey, gxy, concrete, past, held)


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    coaxial.hold_cracking(concrete, past, around, held)
    held.zeta, held.crushing = brittleness_factor(concrete.fc) * strain_factor(held.opening), 1.0


BEHAVIOUR = Behaviour(
    history=number_fields(*coaxial.HISTORY),
    held=number_fields(*coaxial.HELD),
    respond=respond,
    commit=coaxial.commit_elastic,
    hold=hold,
    describe=coaxial.describe,
)
LAW = Law(BEHAVIOUR, cracks=False, plastic=True, steel_ruptures=False, poisson=0)

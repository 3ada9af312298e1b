"""The modified compression field theory of Vecchio and Collins (1986), with rotating cracks."""

import math

from strutfield.materials.law import Behaviour, Law
from strutfield.materials.parts import coaxial, crack_shear, tension
from strutfield.materials.parts.compression import falling_branch, strain_factor
from strutfield.materials.response import Response
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.inlining import Real, Record, inlined


@inlined
def tension_stiffening(crack_strain: float, plain: float, concrete: Record, around: Record) -> float:
    """Stress over cracking stress: no more than the `plain` crack or the steel across it can pass.

    A short line bridges the published drop at cracking.
    """
    curve = 1 / (1 + math.sqrt(200 * (concrete.cracking_strain + crack_strain)))
    bridge = 1 - 0.5 * crack_strain / concrete.cracking_strain
    return min(max(bridge, curve), max(plain, around.reserve / concrete.ft))


@inlined
def along(
    strain: Real, crack_strain: Real, permanent: Real, concrete: Record, held: Record
) -> tuple[Real, Real, Real, Real]:
    stress, slope = tension.uniaxial_stress(strain, crack_strain, permanent, concrete, held)
    return stress, slope, strain, stress


@inlined
def respond(ex: Real, ey: Real, gxy: Real, concrete: Record, past: Record, held: Record) -> Response:
    return crack_shear.with_interlock(coaxial.respond(along, ex, ey, gxy, concrete, past, held), past, held)


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    tension.hold(tension_stiffening, concrete, past, around, held)
    held.zeta, held.peak_strain = strain_factor(held.opening), concrete.eps0
    held.crushing = falling_branch(around.shortening / concrete.eps0, 2.0)  # the rising parabola goes on
    crack_shear.hold(out, concrete, past, around, mean, held)


BEHAVIOUR = Behaviour(
    history=number_fields(*coaxial.HISTORY, *crack_shear.HISTORY),
    held=number_fields(*coaxial.HELD, *tension.HELD, *crack_shear.HELD),
    respond=respond,
    commit=crack_shear.commit,
    hold=hold,
    describe=coaxial.describe,
    averaged=number_fields(*crack_shear.AVERAGED),
)
LAW = Law(BEHAVIOUR, cracking_factor=0.33)

"""The softened membrane model, with and without prestress: Laskar, Wang, Hsu and Mo (2007), section 6.2."""

import math

from strutfield.materials.concrete import POISSON
from strutfield.materials.law import Behaviour
from strutfield.materials.parts import applied_axes, coaxial, crack_shear, houston, tension
from strutfield.materials.parts.houston import MAX_SOFTENING
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.inlining import Record, inlined

MAX_HSU_ZHU = 1.9
SEQUENTIAL_PRESTRESS_FACTOR = 1.15


@inlined
def hsu_zhu_ratio(steel_strain: float, yielded: bool) -> float:
    """nu12 of cracked concrete, Eq. 6.2-11."""
    if yielded:
        return MAX_HSU_ZHU
    return min(POISSON + 850 * max(steel_strain, 0.0), MAX_HSU_ZHU)


@inlined
def strength_factor(fc: float) -> float:
    """f(fc), Eq. 6.2-16."""
    return min(MAX_SOFTENING, 5.8 / math.sqrt(fc))


@inlined
def deviation_factor(beta: float) -> float:
    """f(beta), Eq. 6.2-18, with beta in degrees."""
    return 1 - abs(beta) / 24


@inlined
def prestress_factor(beta: float) -> float:
    """W_p, Eq. 6.2-19, with beta in degrees."""
    return 1.15 + abs(beta) * (0.09 * abs(beta) - 1) / 6


@inlined
def softening(fc: float, opening: float, beta: float, prestressed: bool) -> float:
    """zeta under proportional loading, Eqs. 6.2-15 and 17; `opening` is the uniaxial tensile strain."""
    zeta = strength_factor(fc) / math.sqrt(1 + 400 * opening) * deviation_factor(beta)
    return min(MAX_SOFTENING, zeta * prestress_factor(beta) if prestressed else zeta)


@inlined
def sequential_softening(fc: float, opening: float, prestressed: bool) -> float:
    """zeta when the tension came first, Eqs. 4.8-3 and 4.8-5 to 9."""
    zeta = strength_factor(fc) / math.sqrt(1 + 250 * opening)
    return min(MAX_SOFTENING, zeta * SEQUENTIAL_PRESTRESS_FACTOR if prestressed else zeta)


@inlined
def commit(out: Record, concrete: Record, around: Record, held: Record, past: Record, local: Record) -> None:
    applied_axes.commit(out, concrete, around, held, past, local)
    if past.crack1 > 0:
        past.nu12 = max(hsu_zhu_ratio(around.steel_strain, around.yielded > 0), past.nu12)


@inlined
def hold_dilation(out: Record, concrete: Record, past: Record, held: Record) -> None:
    """The Hsu/Zhu effect, Eq. 6.2-7: nu12 times the compressive strain opens the cracks without straining anything."""
    room = applied_axes.MAX_OFFSET * max(out.v1 - held.offset2, 0.0)
    held.dilation = min(held.cracked * past.nu12 * max(past.permanent - out.s2 / concrete.modulus, 0.0), room)
    held.offset1 = held.offset2 + held.dilation


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    tension.hold(houston.tension_stiffening, concrete, past, around, held)
    if concrete.sequential:  # section 4.8: the axes do not deviate, and the peak stays at eps0
        zeta = sequential_softening(concrete.fc, around.opening, concrete.prestressed)
        houston.hold_parabola(zeta, 1.0, out, concrete, around, held)
    else:
        if held.cracked > 0:
            applied_axes.hold(out, concrete, around, mean, held)
            hold_dilation(out, concrete, past, held)
        opening = crack_shear.opening_in_strut(concrete, around)
        zeta = softening(concrete.fc, opening, held.beta, concrete.prestressed)
        houston.hold_parabola(zeta, zeta, out, concrete, around, held)
    crack_shear.hold(out, concrete, past, around, mean, held)


@inlined
def describe(past: Record, held: Record, condition: Record) -> None:
    applied_axes.describe(past, held, condition)
    condition.dilation, condition.axis_cos, condition.axis_sin = held.dilation, held.axis_cos, held.axis_sin


BEHAVIOUR = Behaviour(
    history=number_fields(*coaxial.HISTORY, *crack_shear.HISTORY, "nu12"),
    held=number_fields(*coaxial.HELD, *tension.HELD, *applied_axes.HELD, *crack_shear.HELD, "dilation"),
    respond=applied_axes.respond,
    commit=commit,
    hold=hold,
    describe=describe,
    averaged=number_fields(*applied_axes.AVERAGED),
)
REINFORCED = houston.law_of(BEHAVIOUR)
PRESTRESSED = houston.law_of(BEHAVIOUR, prestress_factor=True)

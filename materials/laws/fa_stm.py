"""The fixed-angle softened truss model: Laskar, Wang, Hsu and Mo (2007), section 2.3."""

from strutfield.materials.law import Behaviour
from strutfield.materials.parts import applied_axes, coaxial, crack_shear, houston, tension
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.inlining import Record, inlined


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    tension.hold(houston.tension_stiffening, concrete, past, around, held)
    if held.cracked > 0:
        applied_axes.hold(out, concrete, around, mean, held)
    zeta = houston.truss_softening(concrete.fc, around.opening, around.balance)
    houston.hold_parabola(zeta, zeta, out, concrete, around, held)
    crack_shear.hold(out, concrete, past, around, mean, held)


BEHAVIOUR = Behaviour(
    history=number_fields(*coaxial.HISTORY, *crack_shear.HISTORY),
    held=number_fields(*coaxial.HELD, *tension.HELD, *applied_axes.HELD, *crack_shear.HELD),
    respond=applied_axes.respond,
    commit=applied_axes.commit,
    hold=hold,
    describe=applied_axes.describe,
    averaged=number_fields(*applied_axes.AVERAGED),
)
LAW = houston.law_of(BEHAVIOUR)

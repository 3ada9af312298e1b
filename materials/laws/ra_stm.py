"""The rotating-angle softened truss model: Laskar, Wang, Hsu and Mo (2007), section 2.3."""

from strutfield.materials.law import Behaviour
from strutfield.materials.parts import coaxial, crack_shear, houston, tension
from strutfield.materials.response import Response
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.inlining import Real, Record, inlined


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
    tension.hold(houston.tension_stiffening, concrete, past, around, held)
    zeta = houston.truss_softening(concrete.fc, around.opening, 1.0)
    houston.hold_parabola(zeta, zeta, out, concrete, around, held)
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
LAW = houston.law_of(BEHAVIOUR)

"""A user's function of one principal strain as a law. It is called by its address, so nothing of ours recompiles."""

from collections.abc import Callable
from typing import Any

import numba

from strutfield.materials.law import Behaviour, Law
from strutfield.materials.parts import coaxial
from strutfield.materials.response import Response
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.compiled import address_of, call
from strutfield.numerics.inlining import Record, inlined

ARGUMENTS = ("strain", "opening", "shortening", "fc", "ft", "eps0")
NUDGE = 1e-9  # of the strain, for the slope


@inlined
def users_stress(strain: float, opening: float, shortening: float, concrete: Record) -> Any:
    return call(concrete.function, (strain, opening, shortening, concrete.fc, concrete.ft, concrete.eps0))


@inlined
def along(
    strain: float, crack_strain: float, permanent: float, concrete: Record, held: Record
) -> tuple[float, float, float, float]:
    nudge, stress = NUDGE if strain > 0 else -NUDGE, users_stress(strain, held.opening, held.shortening, concrete)
    slope = (users_stress(strain + nudge, held.opening, held.shortening, concrete) - stress) / nudge
    return stress, slope, strain, stress


@inlined
def respond(ex: float, ey: float, gxy: float, concrete: Record, past: Record, held: Record) -> Response:
    return coaxial.respond(along, ex, ey, gxy, concrete, past, held)


@inlined
def hold_strength(peak: float, left: float, concrete: Record, held: Record) -> None:
    """From the stresses at eps0 and at the shortening so far; for step control and output alone."""
    strength = max(-peak, 1e-3)
    held.zeta, held.crushing = strength / concrete.fc, min(max(-left / strength, 1e-3), 1.0)


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    coaxial.hold_cracking(concrete, past, around, held)
    held.shortening = around.shortening
    left = users_stress(-max(concrete.eps0, held.shortening), held.opening, held.shortening, concrete)
    hold_strength(users_stress(-concrete.eps0, held.opening, 0.0, concrete), left, concrete, held)


BEHAVIOUR = Behaviour(
    history=number_fields(*coaxial.HISTORY),
    held=number_fields(*coaxial.HELD, "shortening"),
    respond=respond,
    commit=coaxial.commit_elastic,
    hold=hold,
    describe=coaxial.describe,
    batched=False,
)
UNKNOWN = Law(BEHAVIOUR, plastic=True, poisson=0, built_in=False)  # the traits of any user's law


def compile_function(function: Callable[..., float]) -> int:
    own = numba.njit(error_model="numpy")(getattr(function, "py_func", function))

    def entry(strain: float, opening: float, shortening: float, fc: float, ft: float, eps0: float) -> float:
        return float(own(strain, opening, shortening, fc, ft, eps0))

    return address_of(numba.njit(entry), *[0.0] * len(ARGUMENTS))

"""A user's function of the whole strain, with a state of its own and any tangent, as a law.

It is called by its address, so nothing of ours recompiles. The held record carries its question and its answer.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numba
import numpy as np

from strutfield.materials.law import CONCRETE, Behaviour
from strutfield.materials.laws.user_uniaxial import hold_strength
from strutfield.materials.parts import coaxial
from strutfield.materials.response import Response, mohr_circle, turned_strain, turned_stress
from strutfield.numerics.arrays import number_fields
from strutfield.numerics.compiled import address_of, call
from strutfield.numerics.inlining import Record, inlined
from strutfield.numerics.lanes import record

ARGUMENTS = ("strain", "state", "concrete")
MAX_STATE = 16

STATE = [("state", "f8", (MAX_STATE,))]
HISTORY = np.dtype(number_fields(*coaxial.HISTORY).descr + STATE)
ANSWER = [("stress", "f8", (3,)), ("tangent", "f8", (3, 3))]
HELD = np.dtype(number_fields(*coaxial.HELD, "shortening", "band").descr + STATE + ANSWER)


class PointConcrete(NamedTuple):
    """What the user's function is told. docs/laws.md explains each."""

    fc: float
    ft: float
    eps0: float
    Ec: float
    fracture_energy: float
    band: float
    opening: float
    shortening: float


@inlined
def ask(ex: float, ey: float, gxy: float, concrete: Record, past: Record, held: Record) -> None:
    """Leave the user's stress, tangent and trial state in `held`."""
    for n in range(MAX_STATE):
        held.state[n] = past.state[n]
    call(concrete.function, (ex - past.px, ey - past.py, gxy - past.pxy, held.shortening, concrete, held))


@inlined
def uniaxial_probe(strain: float, shortening: float, concrete: Record, held: Record) -> Any:
    """The user's stress along one strain, from a blank state."""
    for n in range(MAX_STATE):
        held.state[n] = 0.0
    call(concrete.function, (strain, 0.0, 0.0, shortening, concrete, held))
    return held.stress[0]


@inlined
def tangent_column(held: Record, e1: float, e2: float, g12: float, cos: float, sin: float) -> Any:
    """The user's tangent times a strain, both on the axes of principal strain."""
    (ex, ey, gxy), k = turned_strain(e1, e2, g12, cos, -sin), held.tangent
    sx, sy = k[0, 0] * ex + k[0, 1] * ey + k[0, 2] * gxy, k[1, 0] * ex + k[1, 1] * ey + k[1, 2] * gxy
    return turned_stress(sx, sy, k[2, 0] * ex + k[2, 1] * ey + k[2, 2] * gxy, cos, sin)


@inlined
def respond(ex: float, ey: float, gxy: float, concrete: Record, past: Record, held: Record) -> Response:
    ask(ex, ey, gxy, concrete, past, held)
    centre, radius, cos, sin = mohr_circle(ex - past.px, ey - past.py, gxy - past.pxy)
    e1, e2, sx, sy, txy = centre + radius, centre - radius, held.stress[0], held.stress[1], held.stress[2]
    s1, s2, _ = turned_stress(sx, sy, txy, cos, sin)
    k11, k21, k31 = tangent_column(held, 1.0, 0.0, 0.0, cos, sin)
    k12, k22, k32 = tangent_column(held, 0.0, 1.0, 0.0, cos, sin)
    k13, k23, k33 = tangent_column(held, 0.0, 0.0, 1.0, cos, sin)
    return Response(
        ex, ey, gxy, sx, sy, txy, cos, sin, e1, e1, e2, s1, s2,
        k11, k12, k21, k22, k33, k13, k23, k31, k32, 0.0, 1.0, 0.0,
    )  # fmt: skip


@inlined
def commit(out: Record, concrete: Record, around: Record, held: Record, past: Record, local: Record) -> None:
    coaxial.commit_cracks(out, concrete, held, past)
    if not concrete.absent:
        ask(out.ex, out.ey, out.gxy, concrete, past, held)
        for n in range(MAX_STATE):
            past.state[n] = held.state[n]


@inlined
def hold(out: Record, concrete: Record, past: Record, around: Record, mean: Record, held: Record) -> None:
    coaxial.hold_cracking(concrete, past, around, held)
    held.shortening, held.band = around.shortening, around.band
    peak = uniaxial_probe(-concrete.eps0, 0.0, concrete, held)
    left = uniaxial_probe(-max(concrete.eps0, held.shortening), held.shortening, concrete, held)
    hold_strength(peak, left, concrete, held)


BEHAVIOUR = Behaviour(HISTORY, HELD, respond, commit, hold, coaxial.describe, batched=False)


def compile_function(function: Callable[..., Any], names: Sequence[str]) -> int:
    own = numba.njit(error_model="numpy")(getattr(function, "py_func", function))
    state = number_fields(*names, *(f"spare {n}" for n in range(len(names), MAX_STATE)))

    def entry(ex: float, ey: float, gxy: float, shortening: float, mix: Record, held: Record) -> float:
        told = PointConcrete(
            mix.fc, mix.ft, mix.eps0, mix.modulus, mix.fracture_energy, held.band, held.opening, shortening
        )
        stress, (first, second, third) = own((ex, ey, gxy), record(held.state[:].view(state), 0), told)
        held.stress[0], held.stress[1], held.stress[2] = stress
        held.tangent[0, 0], held.tangent[0, 1], held.tangent[0, 2] = first
        held.tangent[1, 0], held.tangent[1, 1], held.tangent[1, 2] = second
        held.tangent[2, 0], held.tangent[2, 1], held.tangent[2, 2] = third
        return 0.0

    return address_of(numba.njit(entry), 0.0, 0.0, 0.0, 0.0, np.zeros(1, CONCRETE)[0], np.zeros(1, HELD)[0])

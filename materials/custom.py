"""Calling a user's own law from compiled code, by its address, so that nothing of ours recompiles."""

from collections.abc import Callable
from typing import Any

import numba
from numba.extending import intrinsic

from strutfield.materials.compiled import Record, compiled

ARGUMENTS = ("strain", "opening", "shortening", "fc", "ft", "eps0")

_alive: list[Any] = []  # an address is valid only while its function is


def address_of(function: Callable[..., float]) -> int:
    """Compile a function of the ARGUMENTS."""
    signature = numba.float64(*[numba.float64] * len(ARGUMENTS))
    _alive.append(numba.cfunc(signature, error_model="numpy")(getattr(function, "py_func", function)))
    return int(_alive[-1].address)


@intrinsic
def call(typing: Any, address: Any, arguments: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        from llvmlite import ir

        kind = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * len(ARGUMENTS))
        unpacked = [builder.extract_value(values[1], index) for index in range(len(ARGUMENTS))]
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), unpacked)

    return numba.float64(address, arguments), generate


@compiled
def custom_stress(strain: float, opening: float, shortening: float, concrete: Record) -> tuple[float, float]:
    """The user's stress, and its slope by a finite difference away from zero strain."""
    rest = (opening, shortening, concrete.fc, concrete.ft, concrete.eps0)
    nudge = 1e-9 if strain > 0 else -1e-9
    stress = call(concrete.function, (strain, *rest))
    return stress, (call(concrete.function, (strain + nudge, *rest)) - stress) / nudge

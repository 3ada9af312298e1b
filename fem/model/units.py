"""Quantities as people type them, turned into N, mm and MPa."""

import functools
import numbers
import re
from typing import TYPE_CHECKING, Annotated, Any, cast

from pydantic import BeforeValidator

if TYPE_CHECKING:
    import pint

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
UNIT = r"[^\W\d]+(?:(?:\^|\*\*)?\d)?"
QUANTITY = re.compile(rf"([-+]?{NUMBER})\s*((?:(?:1?/\s*)?{UNIT}(?:\s*[/*]\s*{UNIT}){{0,3}})|%|°)?")


@functools.cache
def registry() -> "pint.UnitRegistry":
    import pint

    return pint.UnitRegistry()


def convert(value: object, unit: str, kind: str, example: str) -> float:
    """`value` in `unit`: a bare number is in it already, and text or a Pint quantity carries its own."""
    problem = ValueError(f"must be {kind}, such as {example}")
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        value = f"{value.magnitude} {value.units:C}"
    if isinstance(value, str):
        match = QUANTITY.fullmatch(value.strip())
        if not match:
            raise problem
        value = float(match[1])
        if match[2]:
            written = re.sub(r"(?<=[a-zA-Z])(\d)", r"**\1", match[2]).removeprefix("1")
            written = "1" + written if written.startswith("/") else written
            try:
                value = registry().Quantity(value, written).m_as(unit)
            except Exception:  # Pint's parser raises many unrelated types
                raise problem from None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise problem
    if not -1e15 < cast(float, value) < 1e15:
        raise problem
    return float(value)


def measured_in(unit: str, kind: str, example: str) -> Any:
    return BeforeValidator(lambda value: convert(value, unit, kind, example))


Length = Annotated[float, measured_in("mm", "a length", '150 (mm) or "6 in"')]
Area = Annotated[float, measured_in("mm**2", "an area", '99 (mm2) or "0.153 in2"')]
Stress = Annotated[float, measured_in("MPa", "a stress", '40 (MPa) or "6 ksi"')]
Force = Annotated[float, measured_in("N", "a force", '1000 (N), "50 kN" or "10 kip"')]
Angle = Annotated[float, measured_in("degree", "an angle", "45 (degrees)")]
Number = Annotated[float, measured_in("dimensionless", "a plain number", '0.005 or "0.5 %"')]
PerLength = Annotated[float, measured_in("1/mm", "a number per length", '"0.002 /m" or "0.0002 /ft"')]
UnitWeight = Annotated[float, measured_in("N/mm**3", "a weight per volume", '"24 kN/m3" or "150 lbf/ft3"')]

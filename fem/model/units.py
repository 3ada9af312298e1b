"""The kinds of quantity in a model."""

from dataclasses import dataclass
from typing import Annotated, Any, get_args

from pydantic.fields import FieldInfo
from pydantic_core import CoreSchema, core_schema

from strutfield.model.errors import ModelError
from strutfield.model.quantities import convert


@dataclass(frozen=True)
class Measured:
    """Marks a value that is held in `unit`, and may be typed in any other."""

    unit: str
    kind: str
    example: str

    def read(self, value: object) -> float:
        return convert(value, self.unit, self.kind, self.example)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            self.read, serialization=core_schema.plain_serializer_function_ser_schema(float)
        )

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return {"type": ["number", "string"], "description": f"{self.kind.capitalize()}, such as {self.example}"}


def unit_of(field: FieldInfo) -> str | None:
    """The unit of a key's bare numbers, as in "mm2"; None if it has no dimension."""
    parts = [*field.metadata, field.annotation]
    for part in parts:
        if isinstance(part, Measured):
            return None if part.unit == "dimensionless" else part.unit.replace("**", "")
        parts += get_args(part)
    return None


LENGTH = Measured("mm", "a length", '150 (mm) or "6 in"')

Length = Annotated[float, LENGTH]
Area = Annotated[float, Measured("mm**2", "an area", '99 (mm2), "0.153 in2" or "#4"')]
Stress = Annotated[float, Measured("MPa", "a stress", '40 (MPa) or "6 ksi"')]
Force = Annotated[float, Measured("N", "a force", '1000 (N), "50 kN" or "10 kip"')]
Age = Annotated[float, Measured("d", "an age", '28 (days), "18 h" or "60 yr"')]
Angle = Annotated[float, Measured("degree", "an angle", "45 (degrees)")]
Number = Annotated[float, Measured("dimensionless", "a plain number", '0.005 or "0.5 %"')]
PerLength = Annotated[float, Measured("1/mm", "a number per length", '"0.002 /m" or "0.0002 /ft"')]
UnitWeight = Annotated[float, Measured("N/mm**3", "a weight per volume", '"24 kN/m3" or "150 pcf"')]


def length_argument(name: str, value: object) -> float:
    try:
        return float(LENGTH.read(value))
    except ValueError as error:
        raise ModelError(f"{name} = {value!r}: {error}") from None


def window_argument(x: object, nodes: Any) -> tuple[float, float] | None:
    if x is None:
        return None
    ends = [length_argument("x", end) for end in x] if isinstance(x, list | tuple) else []
    left, right = nodes[:, 0].min(), nodes[:, 0].max()
    if len(ends) != 2 or min(ends[1], right) - max(ends[0], left) < (right - left) / 200:
        cure = (
            f'must be where the picture starts and ends, on the member from {left:g} to {right:g} mm, as in (0, "8 ft")'
        )
        raise ModelError(f"x = {x!r}: {cure}")
    return ends[0], ends[1]

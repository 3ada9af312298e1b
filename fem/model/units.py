"""The kinds of quantity in a model."""

from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from strutfield.model.quantities import convert


def measured_in(unit: str, kind: str, example: str) -> Any:
    return PlainValidator(lambda value: convert(value, unit, kind, example))


QUANTITY = WithJsonSchema({"type": ["number", "string"]})

Length = Annotated[float, measured_in("mm", "a length", '150 (mm) or "6 in"'), QUANTITY]
Area = Annotated[float, measured_in("mm**2", "an area", '99 (mm2), "0.153 in2" or "#4"'), QUANTITY]
Stress = Annotated[float, measured_in("MPa", "a stress", '40 (MPa) or "6 ksi"'), QUANTITY]
Force = Annotated[float, measured_in("N", "a force", '1000 (N), "50 kN" or "10 kip"'), QUANTITY]
Angle = Annotated[float, measured_in("degree", "an angle", "45 (degrees)"), QUANTITY]
Number = Annotated[float, measured_in("dimensionless", "a plain number", '0.005 or "0.5 %"'), QUANTITY]
PerLength = Annotated[float, measured_in("1/mm", "a number per length", '"0.002 /m" or "0.0002 /ft"'), QUANTITY]
UnitWeight = Annotated[float, measured_in("N/mm**3", "a weight per volume", '"24 kN/m3" or "150 pcf"'), QUANTITY]

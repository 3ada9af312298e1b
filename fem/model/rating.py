"""The table of a load rating. docs/rating.md explains every key."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, StrictBool, TypeAdapter, ValidationError

from strutfield.codes.catalog import INPUTS
from strutfield.model.table import Table, between, describe, suggestion
from strutfield.model.units import Angle, Force, Length, Measured, Number, Stress, UnitWeight

STANDARD_NAMES = [name for each in INPUTS.values() for name in each.vehicles]
WITH_A_LANE = [name for each in INPUTS.values() for name in each.with_a_lane]

if TYPE_CHECKING:
    CodeName = str
else:
    CodeName = Literal[tuple(INPUTS)]
MOST_AXLES = 60

Axle = Annotated[Force, between(1e3, 5e6, "N")]
Spacing = Annotated[Length, between(300, 2e5, "mm")]
LaneLoad = Annotated[float, Measured("N/mm", "a force per length", '"9 kN/m" or "0.64 kip/ft"')]
Inertia = Annotated[float, Measured("mm**4", "a moment of inertia", '"1200000 in4"')]
Lanes = Annotated[Number, between(0.01, 20)]
Impact = Annotated[Number, between(0, 1)]
LoadFactor = Annotated[Number, between(0.3, 3)]
Reduction = Annotated[Number, between(0.3, 1)]


def spacing_or_range(value: Any) -> float | tuple[float, float]:
    is_range = isinstance(value, list | tuple)
    try:
        read = tuple(TypeAdapter(Spacing).validate_python(each) for each in (value if is_range else [value]))
    except ValidationError as error:
        raise ValueError(next(iter(describe(error.errors()[0]))).partition(": ")[2]) from None
    if is_range and (len(read) != 2 or read[0] > read[1]):
        raise ValueError('must be the least and the greatest spacing, as in ["14 ft", "30 ft"]')
    return (read[0], read[1]) if is_range else read[0]


AnySpacing = Annotated[
    float | tuple[float, float],
    PlainValidator(spacing_or_range, json_schema_input_type=Length | tuple[Length, Length]),
]


def standard_name(name: str) -> str | None:
    """The standard vehicle that is meant, whatever the case, spaces and hyphens."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.lower()))

    return next((each for each in STANDARD_NAMES if letters(each) == letters(name)), None)


class Vehicle(Table):
    """A standard vehicle by its `name`, or your own by its `axles` and `spacings`, from the front."""

    name: Annotated[str, Field(min_length=1, max_length=60)]
    axles: tuple[Axle, ...] | None = None
    spacings: tuple[AnySpacing, ...] | None = None
    lane: Annotated[LaneLoad, between(0, 500, "kN/m")] | None = None
    level: Literal["design", "legal", "permit"] | None = None
    permit: Literal["routine", "escorted", "single-trip", "multiple-trip"] | None = None
    load_factor: LoadFactor | None = None
    impact: Impact | None = None
    shear_distribution: Lanes | None = None
    moment_distribution: Lanes | None = None
    relieving_axles: StrictBool | None = None

    def _problems(self) -> Iterable[str]:
        spacings = self.spacings or ()
        if name := standard_name(self.name):
            for key in self._given("axles", "spacings", "level", "permit", *["lane"] * (name in WITH_A_LANE)):
                yield f"{key}: {self.name} is a standard vehicle; remove this key, or give your own another name"
        elif not self.axles:
            cure = suggestion(self.name, STANDARD_NAMES)
            yield f"name = {self.name!r}: unknown; {cure}; or give its axles and spacings"
        elif len(self.axles) > MOST_AXLES:
            yield f"axles: {len(self.axles)} given, over the limit of {MOST_AXLES}; join those that are close"
        elif len(spacings) != len(self.axles) - 1:
            yield f"spacings: {len(spacings)} given for {len(self.axles)} axles; give {len(self.axles) - 1}"
        if sum(isinstance(each, tuple) for each in spacings) > 1:
            yield "spacings: several are ranges; keep one, and rate the others as separate vehicles"
        if self.permit and self.level not in (None, "permit"):
            yield f"permit = {self.permit!r}: belongs to a permit vehicle; remove it, or remove level"


def named(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


def listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


class RatingFactors(Table):
    """Load and resistance factors in place of the code's."""

    DC: LoadFactor | None = None
    DC_min: LoadFactor | None = None
    DW: LoadFactor | None = None
    DW_min: LoadFactor | None = None
    secondary: LoadFactor = 1
    inventory: LoadFactor = 1.75
    operating: LoadFactor = 1.35
    design: LoadFactor = 1.35
    tandem: LoadFactor = 1
    uniform: LoadFactor = 1
    frequent_tandem: Annotated[Number, between(0.1, 1)] = 0.75
    frequent_uniform: Annotated[Number, between(0, 1)] = 0.4
    service: LoadFactor = 0.8
    legal_service: LoadFactor | None = None
    permit_service: LoadFactor = 1
    phi_shear: Reduction | None = None
    phi_flexure: Reduction | None = None
    system: Reduction | None = None
    shear_system: Reduction = 1
    multiple_presence: Annotated[Number, between(1, 1.5)] = 1.2


AnyVehicle = Annotated[Vehicle, BeforeValidator(named, json_schema_input_type=Vehicle | str)]


class Rating(Table):
    """What `rate` needs beyond the girder: the `code`, the `vehicles`, and the cross-section of the bridge."""

    code: CodeName = "aashto"
    vehicles: Annotated[tuple[AnyVehicle, ...], BeforeValidator(listed)] = ()
    vehicle_file: Path | None = None
    shear_distribution: Lanes | None = None
    moment_distribution: Lanes | None = None
    girder_spacing: Annotated[Length, between(300, 2e4, "mm")] | None = None
    girders: Annotated[int, between(1, 100)] | None = None
    girder: Literal["interior", "exterior", "all"] = "interior"
    kerb: Annotated[Length, between(-1e4, 1e4, "mm")] | None = None
    overhang: Annotated[Length, between(100, 1e4, "mm")] | None = None
    barrier: Annotated[LaneLoad, between(0.1, 100, "kN/m")] | None = None
    surfacing: Annotated[Length, between(5, 1000, "mm")] | None = None
    surfacing_weight: Annotated[UnitWeight, between(1e-5, 3e-5, "N/mm3")] = 22e-6
    cross_frames: StrictBool = False
    cross_section: Literal["beams", "spread-boxes", "adjacent-boxes", "cells"] | None = None
    lever_rule: StrictBool = False
    skew: Annotated[Angle, between(0, 60, "degrees")] = 0
    Kg: Annotated[Inertia, between(1e8, 1e14, "mm4")] | None = None
    J: Annotated[Inertia, between(1e8, 1e14, "mm4")] | None = None
    impact: Impact | None = None
    adtt: Annotated[Number, between(0, 1e5)] | None = None
    condition: Literal["good", "fair", "poor"] = "good"
    service: StrictBool = True
    allowed_tension: Annotated[Stress, between(0, 10, "MPa")] | None = None
    pair_spacing: Spacing | None = None
    carriageway: Annotated[Length, between(3000, 6e4, "mm")] | None = None
    other_lanes: Annotated[Stress, between(0, 0.02, "MPa")] = 0.0025
    shear_resistance: Literal["at-rated-load", "once"] = "at-rated-load"
    moment_with_shear: Literal["shear", "moment"] = "shear"
    factors: RatingFactors = RatingFactors()

    def _problems(self) -> Iterable[str]:
        for name, count in Counter(standard_name(each.name) or each.name for each in self.vehicles).items():
            if count > 1:
                yield f"vehicles: {count} are named {name!r}; give each its own name"
            if name in STANDARD_NAMES and name not in INPUTS[self.code].vehicles:
                yield f"vehicles: {name} is no vehicle of code = {self.code!r}; change the code, or give its axles"
        if self._given("other_lanes") and not self.carriageway and self.kerb is None:
            yield "other_lanes: loads the carriageway beside lane 1; give carriageway too, or remove it"
        yield from (*self._across(), *self._foreign_keys())

    def _across(self) -> Iterable[str]:
        """The keys that describe the cross-section of the bridge."""
        if self.girder_spacing is None and self.girders != 1:
            keys = "girders", "skew", "Kg", "J", "kerb", "overhang", "cross_frames", "cross_section", "lever_rule"
            for key in self._given(*keys):
                yield f"{key}: serves only the formulas for distribution; give girder_spacing too, or remove it"
        elif self.shear_distribution and self.moment_distribution and not self.girders:
            yield "girder_spacing: has no use, as both distribution factors are given; remove it, or one of them"
        elif self.kerb is not None and not self.girders:
            yield "girders is missing; with kerb it gives the width of the road"
        for key in self._given("barrier", "surfacing") if self.kerb is None and not self.carriageway else ():
            yield f"{key}: is shared out over the cross-section; give girders and kerb too, or give it in [[loads]]"
        if not self.girders and self.carriageway and (keys_given := self._given("barrier", "surfacing")):
            yield f"girders is missing; {keys_given[0]} is shared out among them"
        if self._given("surfacing_weight") and not self.surfacing:
            yield "surfacing_weight: has no use without the thickness; give surfacing too, or remove it"
        if type(self.kerb) is float and 0 < abs(self.kerb) < 10:
            yield f'kerb = {self.kerb:g}: a bare number is in mm; write its unit, as in "{self.kerb:g} ft"'
        if self.girder != "all":
            return
        if not self.girders or (self.kerb is None and not self.carriageway):
            yield 'girder = "all": needs the cross-section; give girders, girder_spacing, and kerb or carriageway'
        owners = [("", self), *((f"vehicles[{number}].", each) for number, each in enumerate(self.vehicles, 1))]
        for place, table in owners:
            for key in table._given("shear_distribution", "moment_distribution"):
                yield f'{place}{key}: belongs to one girder, but girder = "all"; remove it, or rate each girder alone'

    def _foreign_keys(self) -> Iterable[str]:
        ours = INPUTS[self.code]
        given = self._given(*type(self).model_fields)
        given += [f"factors.{key}" for key in self.factors._given(*RatingFactors.model_fields)]
        foreign = [key for key in given if key not in ours.keys and any(key in each.keys for each in INPUTS.values())]
        for number, each in enumerate(self.vehicles, 1):
            foreign += [f"vehicles[{number}].permit"] * bool(each.permit and "permit" not in ours.levels)
            foreign += [f"vehicles[{number}].level"] * (each.level not in (None, *ours.levels))
            is_design = each.level == "design" or standard_name(each.name) == ours.vehicles[0]
            if each.load_factor and is_design and (levels := " and ".join(ours.two_design_levels)):
                yield f"vehicles[{number}].load_factor: a design load has two; give factors.{levels}"
        for key in foreign:
            yield f"{key}: has no meaning with code = {self.code!r}; remove it"

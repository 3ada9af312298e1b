"""What a code says of loads: its vehicles, their share on one girder, and the factors on them and on the weights."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property
from typing import ClassVar

from strutfield.checks.sections.span import Span
from strutfield.codes.factor import ASSUMED, Factor, Standing, chosen
from strutfield.codes.vehicles import LoadModel, own_vehicle
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.model.rating import Rating, Vehicle, standard_name

PERMANENT = {
    "DC": "Load factor on DC",
    "DC_min": "Load factor on DC, where it relieves",
    "DW": "Load factor on DW",
    "DW_min": "Load factor on DW, where it relieves",
    "secondary": "Load factor on secondary prestress",
}


class ServiceLimit(Enum):
    FACE_TENSION = auto()  # of the uncracked section
    CRACKED_STRESS = auto()


class TrafficRules(ABC):
    BASIS: ClassVar[str]  # completes "Load rating by"
    READING: ClassVar[str] = ""  # what the report adds on how to read its table
    PERMANENT_FACTORS: ClassVar[tuple[tuple[float, ...], str, Standing]]  # in the order of PERMANENT
    IMPACT: ClassVar[tuple[float, str, Standing]]
    TYRE: ClassVar[float]  # the length in contact
    SAFETY_FORMAT: ClassVar[str | None]  # for a nonlinear analysis; None if its resistance factors serve there too

    def __init__(self, rating: Rating, girder: GirderGeometry | None = None) -> None:
        self.rating, self.girder = rating, girder

    def from_table(self, key: str, name: str, clause: str, status: Standing, default: float | None = None) -> Factor:
        """The `key` of `rating.factors`. Without a `default`, the table has its own."""
        value = getattr(self.rating.factors, key)
        given = value if key in self.rating.factors.model_fields_set else None
        return chosen(name, given, value if default is None else default, clause, status)

    @cached_property
    def permanent(self) -> dict[str, Factor]:
        """By their keys in the model file."""
        values, clause, status = self.PERMANENT_FACTORS
        named = zip(PERMANENT.items(), values, strict=True)
        return {key: self.from_table(key, name, clause, status, value) for (key, name), value in named}

    def on_weight(self, kind: str, adds: bool) -> float:
        """The factor on "DC" or "DW", where it adds to an effect or else relieves it."""
        return self.permanent[kind if adds else f"{kind}_min"].value

    def vehicle(self, given: Vehicle) -> LoadModel:
        name = standard_name(given.name)
        found = self.standard_vehicle(name, given) if name else own_vehicle(given)
        if given.relieving_axles is None:
            return found
        return replace(
            found, trains=tuple(replace(each, relieving_axles=given.relieving_axles) for each in found.trains)
        )

    def impact(self, vehicle: LoadModel) -> Factor:
        if vehicle.given.impact is None:
            return chosen("Impact on axles", self.rating.impact, *self.IMPACT)
        return chosen(f"Impact on the axles of {vehicle.name}", vehicle.given.impact, *self.IMPACT)

    def distribution(self, span: Span, vehicle: LoadModel, effect: str) -> Factor:
        """For the `effect` "shear" or "moment"."""
        key, name = f"{effect}_distribution", f"Distribution of {effect}"
        if own := getattr(vehicle.given, key):
            return chosen(f"{name} for {vehicle.name}", own, 1, "lanes on this girder")
        if given := getattr(self.rating, key):
            return chosen(name, given, 1, "lanes on this girder")
        return self.by_formula(span, vehicle, effect) or chosen(name, None, 1, "one whole lane on this girder", ASSUMED)

    @abstractmethod
    def standard_vehicle(self, name: str, given: Vehicle) -> LoadModel: ...

    @abstractmethod
    def strength_levels(self, vehicle: LoadModel, places: Sequence[float] = ()) -> dict[str, Factor]:
        """The load factor at each level at which the vehicle is rated. NaN `places` are axles off the girder."""

    @abstractmethod
    def service_levels(self, vehicle: LoadModel) -> dict[str, Factor]: ...

    @abstractmethod
    def service_limits(self, vehicle: LoadModel) -> tuple[ServiceLimit, ...]: ...

    @abstractmethod
    def scope(self) -> Iterator[str]: ...

    # The rest are rules that not every code has.

    def by_formula(self, span: Span, vehicle: LoadModel, effect: str) -> Factor | None:
        return None

    def is_whole_bridge(self, member: Member) -> bool:
        """Whether its distribution is to all the webs of the model together."""
        return False

    def adjustments(self, vehicle: LoadModel) -> list[Factor]:
        """Those that are a part of the vehicle itself."""
        return []

    def frequent_values(self, vehicle: LoadModel) -> list[Factor]:
        """The shares of the axles and of the lane load under which the tension at a face is limited."""
        return []

    def reductions(self) -> list[Factor]:
        """Of the resistance, for the state of the bridge."""
        return []

    def reduction(self, action: str) -> Factor | None:
        """All of those together, in "shear" or in "flexure"."""
        return None

    def posting_load(self, weight: float, factor: float) -> float | None:
        """Of a legal vehicle. It is None if no posting is needed, and 0 if the vehicle is barred."""
        return None

    def cautions(self, span: Span, vehicles: Sequence[LoadModel]) -> Iterator[str]:
        """What may make the factors too high."""
        return iter(())

    def assumptions(self, span: Span) -> Iterator[str]:
        return iter(())

"""The loads and factors of EN 1990, Annex A2, and EN 1991-2."""

from collections.abc import Iterator, Sequence

from strutfield.checks.sections.span import Span
from strutfield.codes.across import Layout, layout_of
from strutfield.codes.eurocode.existing import are_light, light_stirrups_count
from strutfield.codes.eurocode.lanes import LANE, TRACK, Loads, girders_load, notional_lanes, of_one_vehicle, whole_load
from strutfield.codes.factor import RECALLED, Factor, chosen
from strutfield.codes.traffic import ServiceLimit, TrafficRules
from strutfield.codes.vehicles import LoadModel, Train
from strutfield.model.errors import ModelError
from strutfield.model.rating import Vehicle, standard_name

NATIONAL = {"tandem": "National factor on the tandems", "uniform": "National factor on the uniform load"}
FREQUENT = {
    "frequent_tandem": "Frequent share of the tandems",
    "frequent_uniform": "Frequent share of the uniform load",
}


PLACED = "EN 1991-2, 4.2.4 and 4.3.2"


def load_model_1(loads: Loads, name: str) -> Train:
    """EN 1991-2, 4.3.2, with the tandems side by side."""
    return Train(name, (loads.axle, loads.axle), (1200,), loads.uniform)


class EurocodeTraffic(TrafficRules):
    BASIS = "EN 1990 and 1991-2"
    PERMANENT_FACTORS = (1.35, 1, 1.35, 1, 1), "EN 1990, Table A2.4(B), Eq. 6.10", RECALLED
    IMPACT = 0, "EN 1991-2, 4.3.2: LM1 includes it", RECALLED
    TYRE = 400  # EN 1991-2, 4.3.2
    SAFETY_FORMAT = "global"  # EN 1992-2 has it where a formula has partial factors

    def _layout(self, given: Vehicle) -> Layout | None:
        """That across which the vehicle is placed, unless its distribution is given."""
        rating, keys = self.rating, ("shear_distribution", "moment_distribution")
        missing = [key for key in keys if not (getattr(given, key) or getattr(rating, key))]
        if not (missing and self.girder and (rating.girders or rating.girder_spacing)):
            return None
        if not (layout := layout_of(rating, self.girder)):
            key = "carriageway" if rating.girders else "girders"
            raise ModelError(f"rating.{key} is missing; give it to have the lanes placed, or give {missing[0]}")
        if len(missing) == 1 and standard_name(given.name):
            raise ModelError(f"rating.{missing[0]} is missing; for LM1 give both factors, or neither to have it placed")
        return layout

    def _rule(self) -> str:
        return "the lever rule" + " or a rigid cross-section" * self.rating.cross_frames

    def standard_vehicle(self, name: str, given: Vehicle) -> LoadModel:
        """Without a carriageway, it is lane 1."""
        rating = self.rating
        if layout := self._layout(given):
            if not (loads := girders_load(layout, rating)).axle:
                raise ModelError("rating.carriageway: no tandem can come near enough to load this girder; widen it")
            train = load_model_1(loads, "share of the tandems and of the uniform load")
        else:
            count = notional_lanes(width := self._carriageway or LANE)[0]
            words = "tandem and uniform load of lane 1" if count == 1 else f"tandems and uniform load of {count} lanes"
            train = load_model_1(whole_load(width, rating.other_lanes), words)
        return LoadModel(name, "design", (train.scaled(rating.factors.tandem, rating.factors.uniform),), None, given)

    @property
    def _carriageway(self) -> float | None:
        layout = self.girder and self.rating.kerb is not None and layout_of(self.rating, self.girder)
        return layout.road if layout else self.rating.carriageway

    def by_formula(self, span: Span, vehicle: LoadModel, effect: str) -> Factor | None:
        if not (layout := self._layout(vehicle.given)):
            return None
        name = f"Distribution of {effect} for {vehicle.name}"
        if vehicle.name == "LM1":
            return chosen(name, None, 1, "its loads are already this girder's shares", RECALLED)
        clause = f"{self._rule()}, with wheels {TRACK / 1000:g} m apart"
        return chosen(name, None, max(of_one_vehicle(layout, self.rating), 0.01), clause, RECALLED)

    def strength_levels(self, vehicle: LoadModel, places: Sequence[float] = ()) -> dict[str, Factor]:
        name, clause, own = f"Load factor on {vehicle.name}", "EN 1990, Table A2.4(B)", vehicle.given.load_factor
        return {"design": chosen(name, own, 1, clause) if own else self.from_table("design", name, clause, RECALLED)}

    def service_levels(self, vehicle: LoadModel) -> dict[str, Factor]:
        return {"design": chosen(f"Service factor on {vehicle.name}", None, 1, "EN 1990, Table A2.6", RECALLED)}

    def service_limits(self, vehicle: LoadModel) -> tuple[ServiceLimit, ...]:
        return tuple(ServiceLimit)

    def _of_lm1(self, vehicle: LoadModel, names: dict[str, str], clause: str) -> list[Factor]:
        return [self.from_table(key, name, clause, RECALLED) for key, name in names.items() if vehicle.name == "LM1"]

    def adjustments(self, vehicle: LoadModel) -> list[Factor]:
        factors = self._of_lm1(vehicle, NATIONAL, "EN 1991-2, 4.3.2")
        if factors and (layout := self._layout(vehicle.given)):
            loads, first = girders_load(layout, self.rating), whole_load(LANE, 0)
            for name, ours, whole in zip(("the tandems", "the uniform load"), loads, first, strict=True):
                clause = f"{PLACED}, by {self._rule()}; in terms of lane 1"
                factors.append(chosen(f"Distribution of {name}", None, ours / whole, clause, RECALLED))
        return factors

    def frequent_values(self, vehicle: LoadModel) -> list[Factor]:
        return self._of_lm1(vehicle, FREQUENT, "EN 1990, Table A2.1")

    def cautions(self, span: Span, vehicles: Sequence[LoadModel]) -> Iterator[str]:
        if any(each.name == "LM1" for each in vehicles) and not self._carriageway:
            yield "LM1 is lane 1 alone. The other lanes count only through the distribution, or rating.carriageway."
        if alone := [each.name for each in vehicles if each.name != "LM1" and self._layout(each.given)]:
            yield f"No other traffic stands beside {', '.join(alone)}. If there may be some, give the distribution."
        sections = (span.section(x) for x in span.stations)
        if light := next((each for each in sections if are_light(each, each.shape.concrete.fc)), None):
            place, count = span.member.units.length.show(light.x), light_stirrups_count(light, True)
            how = "count, as guidelines for existing bridges allow" if count else "do not count"
            yield f"Stirrups are under the minimum, first at x = {place}. They {how}; see codes.ec2_light_stirrups."
        static = [each.name for each in vehicles if each.name != "LM1" and each.given.impact is None]
        if static and self.rating.impact is None:
            yield f"No dynamic effect is added to {', '.join(static)}; give an impact, unless the axles include it."

    def scope(self) -> Iterator[str]:
        yield "The Eurocodes have their recommended values, with no national annex."
        if self.rating.service:
            yield (
                "The service limits are tension at a prestressed face under the frequent load, and the stresses under "
                "the characteristic one. Those on crack width and decompression are EN 1992-2's, from memory."
            )

"""The loads and factors of EN 1990, Annex A2, and EN 1991-2."""

from collections.abc import Iterator, Sequence

from strutfield.checks.sections.span import Span
from strutfield.codes.factor import RECALLED, Factor, chosen
from strutfield.codes.traffic import ServiceLimit, TrafficRules
from strutfield.codes.vehicles import LoadModel, Train
from strutfield.model.rating import Rating, Vehicle

NATIONAL = {"tandem": "National factor on the tandems", "uniform": "National factor on the uniform load"}
FREQUENT = {
    "frequent_tandem": "Frequent share of the tandems",
    "frequent_uniform": "Frequent share of the uniform load",
}


def load_model_1(rating: Rating) -> Train:
    """EN 1991-2, 4.3.2 and Table 4.1, with the tandems side by side. Without a carriageway, it is lane 1."""
    width = rating.carriageway or 3000
    lanes, first = (2, width / 2) if 5400 <= width < 6000 else (int(width // 3000), 3000)
    axle, uniform = sum((300e3, 200e3, 100e3)[:lanes]), 0.009 * first + rating.other_lanes * (width - first)
    name = "tandem and uniform load of lane 1" if lanes == 1 else f"tandems and uniform load of {lanes} lanes"
    return Train(name, (axle, axle), (1200,), uniform)


class EurocodeTraffic(TrafficRules):
    BASIS = "EN 1990 and 1991-2"
    PERMANENT_FACTORS = (1.35, 1, 1.35, 1, 1), "EN 1990, Table A2.4(B), Eq. 6.10", RECALLED
    IMPACT = 0, "EN 1991-2, 4.3.2: LM1 includes it", RECALLED
    TYRE = 400  # EN 1991-2, 4.3.2
    SAFETY_FORMAT = "global"  # EN 1992-2 has it where a formula has partial factors

    def standard_vehicle(self, name: str, given: Vehicle) -> LoadModel:
        train = load_model_1(self.rating).scaled(self.rating.factors.tandem, self.rating.factors.uniform)
        return LoadModel(name, "design", (train,), None, given)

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
        return self._of_lm1(vehicle, NATIONAL, "EN 1991-2, 4.3.2")

    def frequent_values(self, vehicle: LoadModel) -> list[Factor]:
        return self._of_lm1(vehicle, FREQUENT, "EN 1990, Table A2.1")

    def cautions(self, span: Span, vehicles: Sequence[LoadModel]) -> Iterator[str]:
        if any(each.name == "LM1" for each in vehicles) and not self.rating.carriageway:
            yield "LM1 is lane 1 alone. The other lanes count only through the distribution, or rating.carriageway."
        static = [each.name for each in vehicles if each.name != "LM1" and each.given.impact is None]
        if static and self.rating.impact is None:
            yield f"No dynamic effect is added to {', '.join(static)}; give an impact, unless the axles include it."

    def scope(self) -> Iterator[str]:
        yield "The Eurocodes have their recommended values, with no national annex."
        if self.rating.service:
            yield (
                "The service limits are tension at a prestressed face under the frequent load, and the stresses under "
                "the characteristic one. Crack widths and the quasi-permanent limits are not rated."
            )

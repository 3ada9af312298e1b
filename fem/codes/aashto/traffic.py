"""The loads and factors of AASHTO's Manual for Bridge Evaluation, by LRFR."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from strutfield.checks.sections.span import Span
from strutfield.codes.aashto.bridge import cross_section, is_whole_box, span_lengths
from strutfield.codes.aashto.distribution import by_formula
from strutfield.codes.aashto.vehicles import standard_vehicle
from strutfield.codes.across import is_exterior
from strutfield.codes.factor import ASSUMED, COMPARED, GIVEN, RECALLED, Factor, chosen
from strutfield.codes.traffic import ServiceLimit, TrafficRules
from strutfield.codes.vehicles import LoadModel
from strutfield.member.member import Member
from strutfield.model.quantities import FOOT, KIP
from strutfield.model.rating import Vehicle

LEAST_REDUCTION = 0.85  # of the condition and system factors together: MBE Eq. 6A.4.2.1-3
BARRED = 0.3  # the factor under which a vehicle may not cross, however light: MBE 6A.8.3
CONDITIONS = {"good": 1.0, "fair": 0.95, "poor": 0.85}
SPECIAL_PERMITS = {"escorted": 1.1, "single-trip": 1.2, "multiple-trip": 1.4}
PERMIT_TRAFFIC = (100, 1000, 5000)  # trucks a day in one direction
ROUTINE_PERMITS = {  # by the weight of the axles over their length
    "under 2 kip/ft": (1.3, 1.35, 1.4),
    "2 to 3 kip/ft": (1.2, 1.25, 1.35),
    "over 3 kip/ft": (1.15, 1.2, 1.3),
}
LONG_SPAN = 200 * FOOT  # beyond which legal and permit loads come with a lane load


def permit_class(vehicle: LoadModel, places: Sequence[float]) -> str:
    """By the axles that are on the girder, as in PGSuper. Without their `places`, by the whole vehicle."""
    train = vehicle.trains[0]
    if counted := [(x, axle) for x, axle in zip(places, train.axles, strict=False) if not math.isnan(x)]:
        weight, length = sum(axle for _, axle in counted), abs(counted[-1][0] - counted[0][0])
    else:
        longer = train.stretch[1] - train.spacings[train.stretch[0]] if train.stretch else 0
        weight, length = sum(train.axles), sum(train.spacings) + longer
    density = round(weight / KIP / max(length / FOOT, 1e-9), 6)
    return list(ROUTINE_PERMITS)[(density >= 2) + (density > 3)]


class AashtoTraffic(TrafficRules):
    BASIS = "AASHTO's Manual for Bridge Evaluation (LRFR)"
    READING = (
        "A posting load is that weight times (factor - 0.3) / 0.7, and under 0.3 the vehicle is barred "
        "(MBE Eq. 6A.8.3-1)."
    )
    PERMANENT_FACTORS = (1.25, 0.9, 1.5, 0.65, 1), "MBE Table 6A.4.2.2-1; LRFD 3.4.1", COMPARED
    IMPACT = 0.33, "LRFD 3.6.2", COMPARED
    TYRE = 254  # LRFD 3.6.1.2.5
    SAFETY_FORMAT = None

    def standard_vehicle(self, name: str, given: Vehicle) -> LoadModel:
        return standard_vehicle(name, given, self.rating)

    def strength_levels(self, vehicle: LoadModel, places: Sequence[float] = ()) -> dict[str, Factor]:
        name, given, permit = f"Load factor on {vehicle.name}", vehicle.given.load_factor, vehicle.given.permit
        if vehicle.category == "design":
            return {
                level: self.from_table(level, f"{name}, {level}", "MBE Table 6A.4.3.2.2-1", COMPARED)
                for level in ("inventory", "operating")
            }
        if vehicle.category == "emergency":
            return {"legal": chosen(name, given, 1.3, "FHWA's rule for emergency vehicles")}
        if permit in SPECIAL_PERMITS:
            return {"permit": chosen(name, given, SPECIAL_PERMITS[permit], f"MBE Table 6A.4.5.4.2a-1, {permit}")}
        adtt = self.rating.adtt
        trucks, words = (max(PERMIT_TRAFFIC), "ADTT unknown") if adtt is None else (adtt, f"ADTT {adtt:g}")
        if vehicle.category == "legal":
            value = float(np.interp(trucks, (1000, 5000), (1.3, 1.45)))
            return {"legal": chosen(name, given, value, f"MBE 6A.4.4.2.3, {words}")}
        kind = permit_class(vehicle, () if given else places)
        value = float(np.interp(trucks, PERMIT_TRAFFIC, ROUTINE_PERMITS[kind]))
        return {"permit": chosen(name, given, value, f"MBE Table 6A.4.5.4.2a-1, routine, {words}, {kind}")}

    def service_levels(self, vehicle: LoadModel) -> dict[str, Factor]:
        """Service III holds at inventory level, and for legal loads if their factor is given."""
        name, clause = f"Service III factor on {vehicle.name}", "MBE 6A.5.4"
        if vehicle.category == "permit":
            name = f"Service I factor on {vehicle.name}"
            return {"permit": self.from_table("permit_service", name, "MBE 6A.5.4.2.2b", RECALLED)}
        if vehicle.category == "design":
            return {"inventory": self.from_table("service", name, clause, COMPARED)}
        given = self.rating.factors.legal_service
        return {"legal": chosen(name, given, 1, clause)} if given else {}

    def service_limits(self, vehicle: LoadModel) -> tuple[ServiceLimit, ...]:
        return (ServiceLimit.CRACKED_STRESS if vehicle.category == "permit" else ServiceLimit.FACE_TENSION,)

    def by_formula(self, span: Span, vehicle: LoadModel, effect: str) -> Factor | None:
        alone = vehicle.name if vehicle.given.permit in SPECIAL_PERMITS else None
        is_described = self.rating.girder_spacing or (self.rating.girders == 1 and self.rating.kerb is not None)
        return by_formula(self.rating, span, effect, alone) if is_described else None

    def is_whole_bridge(self, member: Member) -> bool:
        return bool(self.rating.girder_spacing) and is_whole_box(self.rating, member)

    def _system(self) -> Factor:
        """The MBE's table names no bridge of fewer than three girders, which is no more redundant than one of three."""
        girders, spacing = self.rating.girders, (self.rating.girder_spacing or math.inf) / FOOT
        value, status = 1.0, COMPARED if girders else ASSUMED
        if girders and girders < 3:
            value, status = 0.85, ASSUMED
        elif girders == 3 and spacing <= 6.001:
            value = 0.85
        elif girders == 4 and spacing <= 4.001:
            value = 0.95
        return self.from_table("system", "System factor in flexure and the tie", "MBE 6A.4.2.4", status, value)

    def reductions(self) -> list[Factor]:
        condition, status = self.rating.condition, GIVEN if "condition" in self.rating.model_fields_set else ASSUMED
        return [
            chosen("Condition factor", None, CONDITIONS[condition], f"MBE 6A.4.2.3, {condition}", status),
            self.from_table("shear_system", "System factor in shear", "MBE 6A.4.2.4", RECALLED),
            self._system(),
        ]

    def reduction(self, action: str) -> Factor:
        condition, in_shear, in_flexure = self.reductions()
        value = max(condition.value * (in_shear if action == "shear" else in_flexure).value, LEAST_REDUCTION)
        return chosen(f"Condition and system factors in {action}", None, value, "MBE Eq. 6A.4.2.1-3")

    def posting_load(self, weight: float, factor: float) -> float | None:
        """MBE Eq. 6A.8.3-1."""
        return None if factor >= 1 else weight * max(factor - BARRED, 0) / (1 - BARRED)

    def cautions(self, span: Span, vehicles: Sequence[LoadModel]) -> Iterator[str]:
        lengths, names = span_lengths(span), [each.name for each in vehicles]
        if len(lengths) > 1 or max(lengths, default=0) > LONG_SPAN:
            if any(each.category == "legal" for each in vehicles) and "Legal lane" not in names:
                yield 'A girder that is continuous or over 200 ft must also carry the legal lane; add "Legal lane".'
            heavy = [each for each in vehicles if each.category in ("permit", "emergency")]
            if alone := [each.name for each in heavy if each.given.lane is None]:
                yield (
                    f"No lane load goes with {', '.join(alone)}. The code adds one near a pier and on a span over "
                    '200 ft, so the factors there may be too high; give each such vehicle lane = "0.2 kip/ft".'
                )
        if any(each.name == "HL-93" and self.impact(each).value < self.IMPACT[0] for each in vehicles):
            yield "HL-93 has an impact under 33%. The MBE allows that only for legal and permit loads."

    def assumptions(self, span: Span) -> Iterator[str]:
        rating, deck = self.rating, span.girder.deck
        if not (spacing := rating.girder_spacing) or (rating.shear_distribution and rating.moment_distribution):
            return
        if cross_section(rating, span.member) == "adjacent-boxes":
            yield "The boxes are taken to act as a unit. If their joints leak or move, give lever_rule = true."
        if is_exterior(rating):
            if "cross_frames" not in rating.model_fields_set:
                yield "Cross-frames or diaphragms in the span can add to its share; if so, give cross_frames = true."
        elif not is_whole_box(rating, span.member):
            yield from ["The formulas are for one of four or more like girders."] * (not rating.girders)
            if deck and abs(deck.width / spacing - 1) > 0.05:
                yield "deck.width differs from rating.girder_spacing. Only the deck's own width is weighed."

    def scope(self) -> Iterator[str]:
        if self.rating.service:
            yield (
                "The service limits are tension at a prestressed face, the principal tension in a web that is "
                "post-tensioned or over 10 ksi, and for a permit the stress in the steel."
            )

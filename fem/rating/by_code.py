"""Every vehicle rated by one code."""

from collections.abc import Iterator
from typing import NamedTuple

from strutfield.checks.damage import damage_warnings
from strutfield.checks.methods.registry import CODES, METHODS
from strutfield.codes.catalog import INPUTS
from strutfield.codes.factor import ASSUMED, Factor
from strutfield.codes.traffic import TrafficRules
from strutfield.codes.vehicles import LoadModel
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.model.display import rounded_down
from strutfield.model.noted import noted
from strutfield.model.rating import Rating, Vehicle
from strutfield.rating import cautions
from strutfield.rating.actions import Actions, Finding
from strutfield.rating.girder import RatedGirder
from strutfield.rating.traffic import Traffic


class Rated(NamedTuple):
    """One action under one vehicle, at one level."""

    traffic: Traffic
    level: str
    action: str
    load_factor: float
    finding: Finding
    rules: TrafficRules

    @property
    def vehicle(self) -> LoadModel:
        return self.traffic.vehicle

    @property
    def factor(self) -> float:
        return self.finding.multiple / self.load_factor

    @property
    def safe_load(self) -> float | None:
        return self.vehicle.weight and self.factor * self.vehicle.weight

    @property
    def posting_load(self) -> float | None:
        weight = self.vehicle.weight
        return self.rules.posting_load(weight, self.factor) if weight and self.level == "legal" else None


def lowest(ratings: list[Rated]) -> Rated:
    """Of equals, the first: flexure, then, before a tie that is only held to it."""
    return min(ratings, key=lambda each: round(each.factor, 5))


class CodeRating:
    def __init__(self, member: Member, geometry: GirderGeometry, rating: Rating, method: str, at: float | None) -> None:
        self.member, self.rating, self.method, self.at = member, rating, method, at
        self.edition = METHODS[method].edition
        self.girder = RatedGirder(member, geometry, METHODS[method], at)
        code = CODES[rating.code]
        assert code.traffic and code.resistance
        self.rules = code.traffic(noted(rating))
        self.resistance = code.resistance(METHODS[method], True, self.rules)
        self.lacks_distribution = False
        used = [*self.rules.permanent.values(), *self.rules.reductions()]
        self.factors: dict[Factor, None] = dict.fromkeys(used)  # in order, and each once
        self.rates_joint = bool(member.deck and member.model.codes and member.model.codes.joint)
        self.traffic: list[Traffic] = []
        self.ratings: list[Rated] = []
        self.governing: list[Rated] = []  # for each vehicle and level
        self.lifting: dict[str, list[str]] = {}  # by bearing, the vehicles that lift it before their rating factor
        for vehicle in rating.vehicles or [Vehicle(name=INPUTS[rating.code].vehicles[0])]:
            self._add(self.rules.vehicle(vehicle))

    def _add(self, vehicle: LoadModel) -> None:
        rules, impact = self.rules, self.rules.impact(vehicle)
        shear, moment = (rules.distribution(self.girder.span, vehicle, effect) for effect in ("shear", "moment"))
        self.lacks_distribution |= ASSUMED in (shear.status, moment.status)
        self.traffic.append(traffic := Traffic(self.girder, vehicle, impact.value, (shear.value, moment.value)))
        actions = Actions(traffic, self.resistance, rules)
        levels, in_service = (
            rules.strength_levels(vehicle),
            rules.service_levels(vehicle) if rules.rating.service else {},
        )
        findings = {"shear": actions.shear(), "flexure": actions.flexure(), "tie": actions.tie()}
        findings["joint"] = actions.joint() if self.rates_joint else None
        service = actions.service() if in_service else None
        used = [impact, shear, moment, *rules.adjustments(vehicle), *levels.values()]
        used += in_service.values() if service else ()
        used += rules.frequent_values(vehicle) if service and self.member.is_prestressed else ()
        self.factors |= dict.fromkeys(used)
        lifting = list(actions.lifting())
        for level, load_factor in levels.items():
            rows = [
                Rated(traffic, level, action, load_factor.value, each, rules)
                for action, each in findings.items()
                if each
            ]
            if service and level in in_service:
                rows.append(Rated(traffic, level, "service", in_service[level].value, service, rules))
            self.ratings += rows
            self.governing.append(worst := lowest(rows))
            for name, multiple in lifting:
                if (factor := multiple / load_factor.value) < worst.factor:
                    self.lifting.setdefault(name, []).append(f"{rounded_down(factor)} under {vehicle.name} ({level})")

    def warnings(self) -> Iterator[str]:
        """About this model. What no rating covers is in `scope`."""
        member, span = self.member, self.girder.span
        for action in dict.fromkeys(each.action for each in self.ratings if not each.factor):
            yield f"The girder fails the {action} check under its permanent loads alone, so that factor is given as 0."
        if self.lacks_distribution:
            yield (
                "A distribution factor is missing, so one whole lane is put on this girder. That is unsafe if it "
                "carries more; give rating.shear_distribution and rating.moment_distribution."
            )
        for name, vehicles_that_lift in self.lifting.items():
            yield (
                f"The girder lifts off {name} at a factor of {', '.join(vehicles_that_lift)}. The rating holds beyond "
                "that only if the bearing is tied down; if it is, add held_down = true."
            )
        yield from member.doubts
        if self.at is not None:
            yield f"Only the section at x = {member.units.length.show(self.at)} is rated. Another may be weaker."
        if scaled := [load.name for load in member.loads if not load.constant]:
            yield f"The rating leaves out {', '.join(scaled)}; if a load is permanent, give it constant = true."
        yield from self.rules.assumptions(span)
        yield from self.rules.cautions(span, [each.vehicle for each in self.traffic])
        yield from cautions.about_the_web(self.girder)
        yield from self.resistance.assumptions(span)
        if any(each.action == "service" for each in self.ratings):
            yield from cautions.about_the_stages(self.girder)
        if not span.statics.beam.is_determinate:
            yield (
                "The forces are elastic, with the secondary effects of prestress. Cracking, creep, temperature and "
                "settlement do not change them."
            )
        if bars := [each.name for each in member.line_steel if each.kind == "bar" and not each.develops]:
            yield f"Full anchorage is assumed right up to the ends of {', '.join(bars)}; give their ends to check it."
        if span.bends and not self.resistance.method.counts_bent_bars:
            yield "Bent-up bars carry no shear in this method."
        yield from damage_warnings(member)
        yield from member.prestress_assumptions
        for action, note in dict.fromkeys(
            (each.action, note) for each in self.ratings for note in each.finding.balance.capacity.notes
        ):
            yield f"Where the {action} factor is least: {note}"

    def scope(self) -> Iterator[str]:
        yield "No code was read in its original text. Confirm the clauses, and every factor that is from memory."
        if self.method in self.resistance.OLDER:
            current = METHODS[self.resistance.CURRENT[0]].edition
            yield f"Only the shear strength follows {self.edition}. The other actions follow {current}."
        yield "The model's fc, fy and fpu count as specified or characteristic values, and its prestress as final."
        yield (
            "Not rated: the deck slab, bearings, end zones, the substructure, torsion, fatigue, deflection, "
            "temperature, and the code's rules of detailing."
        )
        if self.member.deck and not self.rates_joint:
            yield 'The joint with the deck is taken to hold. To rate it, give codes.joint as "rough" or "smooth".'
        yield "The whole width of every flange and of the deck counts as effective."
        yield from self.rules.scope()
        if not self.rating.service:
            yield "No service limit is rated, as rating.service is false."

"""Every vehicle rated by one code."""

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from strutfield.checks.methods.registry import CODES, METHODS
from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.section import Section
from strutfield.codes.catalog import INPUTS
from strutfield.codes.factor import ASSUMED, Factor
from strutfield.codes.joint import is_spalled
from strutfield.codes.traffic import TrafficRules
from strutfield.codes.vehicles import LoadModel
from strutfield.life.summary import life_keys
from strutfield.member.member import Member
from strutfield.member.resolve import before_strengthening, resolve
from strutfield.model.codes import Codes
from strutfield.model.display import rounded_down
from strutfield.model.noted import noted
from strutfield.model.rating import Rating, Vehicle
from strutfield.rating.actions import Actions
from strutfield.rating.coverage import unrated
from strutfield.rating.finding import Action, Finding, no_better_than_sound
from strutfield.rating.girder import Overhang, RatedGirder
from strutfield.rating.traffic import Traffic
from strutfield.safety.strengths import converted

CONVENTIONS = {
    "at-rated-load": "The resistance in shear is that under the rated load.",
    "once": "The resistance in shear is found once, at a rating factor of 1. That is too high for a factor above 1.",
    "shear": "The moment that goes with the greatest shear has the distribution for shear.",
    "moment": "Every shear and every moment has its own distribution.",
}


@dataclass(frozen=True, eq=False)
class Rated:
    """One action under one vehicle, at one level."""

    traffic: Traffic
    level: str
    action: Action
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


def specified(member: Member) -> Member:
    """With characteristic strengths, if the model says that its own are mean ones."""
    model = converted(member.model, "characteristic", "characteristic")
    return member if model is member.model else resolve(model)


class CodeRating:
    """The `member` is as it was typed. That of the `girder` has the strengths that are rated."""

    def __init__(self, member: Member, rating: Rating, method: str, at: float | None) -> None:
        self.member, self.rating, self.method, self.at = member, rating, method, at
        self.edition, code = METHODS[method].edition, CODES[rating.code]
        assert code.traffic and code.resistance
        self.rules = code.traffic(noted(rating))
        self.resistance = code.resistance(METHODS[method], True, self.rules)
        self.girder = RatedGirder(specified(member), METHODS[method], at)
        self.sound = self.girder.sound
        if not self.sound.span.main_chord.layers:
            x = member.units.length.show(sum(self.sound.span.longest) / 2)
            raise NotApplicable(f"at x = {x}, there is no steel in the half of the section that is in tension")
        self.knows_joint = bool(member.deck and self.girder.span.figures.joint)
        self.factors: dict[Factor, None] = dict.fromkeys([*self.rules.permanent.values(), *self.rules.reductions()])
        self.lacks_distribution = False
        self.traffic: list[Traffic] = []
        self.ratings: list[Rated] = []
        self.governing: list[Rated] = []  # for each vehicle and level
        self.lifting: dict[str, list[str]] = {}  # by bearing, the vehicles that lift it before their rating factor
        self.opening: list[str] = []  # likewise, those that open a joint at a pier
        self._stubs: set[Overhang] = set()
        for vehicle in rating.vehicles or [Vehicle(name=INPUTS[rating.code].vehicles[0])]:
            self._add(self.rules.vehicle(vehicle))
        self.unrated = list(unrated(self.girder, {each.action for each in self.ratings}, self.knows_joint, self._stubs))

    def _joined(self, girder: RatedGirder) -> list[Section]:
        """A joint whose surface is unknown is still rated where it has spalled, as if it were rough."""
        if self.knows_joint or not self.member.deck:
            return girder.sheared * self.knows_joint
        rough = (self.member.model.codes or Codes()).replace(joint="rough")
        return [replace(each, figures=rough) for each in girder.sheared if is_spalled(each.shape)]

    def _add(self, vehicle: LoadModel) -> None:
        rules, impact = self.rules, self.rules.impact(vehicle)
        shear, moment = (rules.distribution(self.sound.span, vehicle, effect) for effect in ("shear", "moment"))
        self.lacks_distribution |= ASSUMED in (shear.status, moment.status)
        given = vehicle, impact.value, (shear.value, moment.value), rules.rating.moment_with_shear == "moment"
        girders = dict.fromkeys((self.girder, self.sound))
        actions, *sound = (Actions(Traffic(each, *given), self.resistance, rules) for each in girders)
        self.traffic.append(actions.traffic)

        def worse(find: Callable[[Actions], Finding | None], is_strength: bool = True) -> Finding | None:
            ours, theirs = find(actions), find(sound[0]) if sound else None
            if ours and theirs and is_strength:
                return no_better_than_sound(
                    ours, theirs, actions.load_factor(ours.case) / actions.load_factor(theirs.case)
                )
            return no_better_than_sound(ours, theirs)

        in_service = rules.service_levels(vehicle) if rules.rating.service else {}
        is_once = rules.rating.shear_resistance == "once"
        findings = {
            Action.SHEAR: None if is_once else worse(Actions.shear),
            Action.FLEXURE: worse(Actions.flexure),
            Action.TIE: worse(Actions.tie),
            Action.JOINT: worse(lambda each: each.joint(self._joined(each.girder))),
        }
        service = worse(Actions.service, False) if in_service else None
        used = [impact, shear, moment, *rules.adjustments(vehicle)]
        for level, usual in rules.strength_levels(vehicle).items():
            if is_once:
                findings[Action.SHEAR] = worse(functools.partial(Actions.shear, once=usual.value))
            rows = {
                Rated(actions.traffic, level, action, factor.value, each, rules): factor
                for action, each in findings.items()
                if each
                for factor in [rules.strength_levels(vehicle, each.case.loading.placement.places)[level]]
            }
            used += (rows[each] for each in sorted(rows, key=lambda each: each.factor))
            self.ratings += rows
            if service and level in in_service:
                self.ratings.append(
                    Rated(actions.traffic, level, Action.SERVICE, in_service[level].value, service, rules)
                )
            self.governing.append(
                lowest([x for x in self.ratings if x.traffic is actions.traffic and x.level == level])
            )
        if service:
            used += [*in_service.values(), *(rules.frequent_values(vehicle) if self.member.is_prestressed else ())]
        self.factors |= dict.fromkeys(used)
        self._note_what_comes_first(actions)

    def _note_what_comes_first(self, actions: Actions) -> None:
        """What the model of the girder leaves out, and that comes before the vehicle's rating factors."""
        vehicle, opens = actions.traffic.vehicle, actions.opening()
        events = [(self.lifting.setdefault(name, []), multiple) for name, multiple in actions.lifting()]
        events += [(self.opening, opens.multiple)] if opens else []
        levels = self.rules.strength_levels(vehicle)
        for worst, (listed, multiple) in itertools.product(self.governing[-len(levels) :], events):
            if (factor := multiple / levels[worst.level].value) < worst.factor:
                listed.append(f"{rounded_down(factor)} under {vehicle.name} ({worst.level})")
        self._stubs.update(actions.weak_stubs(max(each.finding.multiple for each in self.governing[-len(levels) :])))
        self.lifting = {name: listed for name, listed in self.lifting.items() if listed}

    @functools.cached_property
    def life(self) -> dict[str, Any]:
        """The keys of the summary that tell of the girder's past."""
        return life_keys(self.member, self.girder.span, self.sound.span)

    @property
    def is_strengthened(self) -> bool:
        return any(each.is_added for each in self.member.reinforcement)

    @functools.cached_property
    def before(self) -> "CodeRating | None":
        """That of the girder without its strengthening, if it has any and can be rated without it."""
        member = before_strengthening(self.member)
        try:
            return CodeRating(member, self.rating, self.method, self.at) if member else None
        except NotApplicable:
            return None

    @property
    def conventions(self) -> dict[str, tuple[str | float, str]]:
        """By its key, each choice that is in force, and what it means."""
        chosen = {key: getattr(self.rating, key) for key in ("shear_resistance", "moment_with_shear")}
        return self.resistance.conventions(self.sound.span) | {key: (x, CONVENTIONS[x]) for key, x in chosen.items()}

"""Shear, moment and axial force in a girder at any level of its loads.

A level counts the legs: at 1 the first is complete. In the last leg, each further unit adds a reference load.
An action is a list of patches that ends with a reaction for each support, from left to right.
"""

from typing import NamedTuple

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.forces import Patch, resultants
from strutfield.checks.sections.later_damage import LaterDamage
from strutfield.checks.sections.stages import Stages
from strutfield.member.actions import AppliedLoad
from strutfield.member.member import Member


class PointLoad(NamedTuple):
    load: AppliedLoad
    leg: int | None  # None if it is constant
    action: list[Patch]  # of this load alone


def added(one: Patch, other: Patch) -> Patch:
    """Two reactions of one support."""
    return one._replace(**{key: getattr(one, key) + getattr(other, key) for key in ("upward", "rightward", "couple")})


class Statics:
    """The actions: the girder's weight, the deck's, the restraint of prestress, the constant loads and the legs."""

    def __init__(self, member: Member, stages: Stages, reference_shear: float) -> None:
        self.supports, self.beam, self.action = stages.supports, stages.finished, stages.action
        self.centres = [support.x for support in self.supports]
        self.bearings = [support.footprint for support in self.supports]
        self.left, self.right = self.centres[0], self.centres[-1]

        self.weight, self.deck = stages.built.weights()
        self.secondary_bare, self.secondary_finished = stages.secondary(self.weight)
        self.later_damage = None
        if stages.built is not stages:
            self.secondary_bare = stages.built.secondary(self.weight)[0]
            self.later_damage = LaterDamage(stages.built, stages, self.weight, [*self.deck, *self.secondary_bare])
            self.secondary_finished = list(map(added, self.secondary_finished, self.later_damage.reactions()))
        constant = [(load, None) for load in member.loads if load.constant and not load.before_deck]
        self.constant = self.action(load for load, _ in constant)
        self.legs = [self.action(leg.loads) for leg in member.legs]
        scaled = [(load, number) for number, leg in enumerate(member.legs) for load in leg.loads]
        self.point_loads = [
            PointLoad(load, leg, self.action([load])) for load, leg in (*constant, *scaled) if load.x is not None
        ]

        edges = [
            edge + shift for patch in self.legs[-1] for edge in (patch.start, patch.end) for shift in (-1e-3, 1e-3)
        ]
        largest = max(abs(resultants(self.legs[-1], x, 0).shear) for x in edges)
        if largest <= 1e-9 * sum(abs(load.force) for load in member.legs[-1].loads):
            raise NotApplicable("the loads that are scaled to failure cause no shear")
        self._scale = reference_shear / largest
        self._totals = [leg.total for leg in member.legs]
        self.reference = float(len(member.legs))
        self.as_given = self.reference - 1 + 1 / self._scale  # the level of the model's own forces

    @property
    def is_simple(self) -> bool:
        """Whether the girder rests on just two bearings."""
        return len(self.supports) == 2 and self.beam.is_determinate and not any(each.clamps for each in self.supports)

    def factors(self, level: float) -> list[float]:
        """Of the legs."""
        earlier = [min(max(level - number, 0), 1) for number in range(len(self.legs) - 1)]
        return [*earlier, max(level - len(earlier), 0) * self._scale]

    def reaction_to(self, action: list[Patch], support: int) -> float:
        """Upward. Supports count from 0 at the left."""
        return action[support - len(self.supports)].upward

    def reaction(self, support: int, level: float) -> float:
        permanent = self.weight, self.deck, self.secondary_bare, self.secondary_finished, self.constant
        actions = [*((action, 1.0) for action in permanent), *zip(self.legs, self.factors(level), strict=True)]
        return sum(factor * self.reaction_to(action, support) for action, factor in actions)

    def load(self, level: float) -> float:
        """The sum of the scaled transverse loads, as a run reports it."""
        return sum(factor * total for factor, total in zip(self.factors(level), self._totals, strict=True))

"""A girder before any long-term loss, slice by slice: its prestress, and the forces of each stage."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.forces import Patch, resultants
from strutfield.checks.sections.shape import Shape
from strutfield.checks.sections.stages import Stages
from strutfield.checks.sections.steel import Layer, before_losses
from strutfield.codes.ageing import Site
from strutfield.member.member import Member


class Thrust(NamedTuple):
    """A compression, and the sagging moment of all that acts, about the level of the soffit."""

    force: float
    moment: float

    def about(self, height: float) -> float:
        return self.moment - self.force * height


class Slice(NamedTuple):
    x: float
    shape: Shape
    layers: list[Layer]  # that are prestressed
    released: Thrust  # on the bare girder
    wet: Thrust  # likewise
    finished: Thrust  # of later tendons and the constant loads

    def site(self, layer: Layer, modulus_at_release: float) -> Site:
        shape, deck = self.shape, self.shape.areas * self.shape.in_deck
        group = [each for each in self.layers if each.steel.stage is layer.steel.stage]
        height = float(np.average([each.height for each in group], weights=[each.area for each in group]))
        at_release, wet, finished = (
            float(section.stress(height, thrust.force, thrust.about(section.centroid)))
            for section, thrust in zip((shape.girder, shape.girder, shape.composite), self[3:], strict=True)
        )
        return Site(
            sum(each.area for each in group),
            height,
            sum(each.area * each.steel.prestress.initial for each in group if each.steel.prestress),
            shape.girder,
            shape.composite,
            modulus_at_release,
            shape.concrete.Ec,
            at_release,
            wet + finished,
            float(deck.sum()) * shape.modular_ratio * shape.concrete.Ec,
            float(deck @ shape.heights / (deck.sum() or 1)),
        )


def thrust_of(layers: list[Layer], action: list[Patch], x: float, shape: Shape) -> Thrust:
    forces = resultants(action, x, shape.soffit)
    return Thrust(
        forces.axial + sum(each.thrust for each in layers),
        forces.moment + sum(each.thrust * each.height for each in layers),
    )


class NewGirder:
    """As it was built: the `member` must have no damage, and its strengthening is left out."""

    def __init__(self, member: Member) -> None:
        assert member.girder
        steel = [before_losses(each) for each in member.steel if each.prestress and not each.is_added]
        self.stages = stages = Stages(replace(member, steel=steel), member.girder)
        self._weight, self._wet = stages.weights()
        early, late = stages.secondary(self._weight)
        constant = stages.action(each for each in member.loads if each.constant and not each.before_deck)
        self._released, self._finished = [*self._weight, *early], [*constant, *late]

    def slice_at(self, x: float) -> Slice:
        shape, layers = self.stages.shape(x), self.stages.layers(x, self._weight)
        early, late = ([each for each in layers if each.steel.after_deck == is_late] for is_late in (False, True))
        parts = zip((early, [], late), (self._released, self._wet, self._finished), strict=True)
        return Slice(x, shape, layers, *(thrust_of(steel, action, x, shape) for steel, action in parts))

"""The stresses that stay locked in a girder with a deck, because it was sound when the deck was cast.

The section checks find the stresses of a girder that was built with its damage. These are what they differ by.
"""

from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.forces import Patch, resultants
from strutfield.checks.sections.shape import Array, Shape
from strutfield.checks.sections.stages import Stages


class LockedIn(NamedTuple):
    """What the sound girder had beyond the damaged one, and its resultants, which the damage sets free."""

    at_soffit: float
    gradient: float
    force: float
    moment: float  # about the composite centroid

    def stress(self, shape: Shape, height: float | Array, in_deck: bool) -> float | Array:
        """A compression, in terms of the girder's concrete."""
        own = 0 if in_deck else self.at_soffit + self.gradient * height
        return own - shape.composite.stress(height, self.force, self.moment)


class LaterDamage:
    def __init__(self, built: Stages, damaged: Stages, weight: list[Patch], others: list[Patch]) -> None:
        """The bare girder carries its `weight` and the `others`."""
        self.built, self.damaged, self.weight, self.actions = built, damaged, weight, [*weight, *others]

    def _bare_stress(self, stages: Stages, x: float, heights: Array) -> Array:
        shape = stages.shape(x)
        forces = resultants(self.actions, x, shape.soffit + shape.girder.centroid)
        early = (each for each in stages.layers(x, self.weight) if not each.steel.after_deck)
        stress = shape.girder.stress(heights, forces.axial, forces.moment)
        return np.asarray(stress + sum(each.compression(shape, heights) for each in early))

    def locked_in(self, x: float) -> LockedIn:
        shape = self.damaged.shape(x)
        heights = shape.heights
        surplus = self._bare_stress(self.built, x, heights) - self._bare_stress(self.damaged, x, heights)
        forces, gradient = (
            surplus * shape.areas * ~shape.in_deck,
            (surplus[-1] - surplus[0]) / (heights[-1] - heights[0]),
        )
        moment = forces @ (heights - shape.composite.centroid)
        return LockedIn(*map(float, (surplus[0] - gradient * heights[0], gradient, forces.sum(), moment)))

    def reactions(self) -> list[Patch]:
        """With which a continuous girder holds back the movement that the damage causes."""
        beam = self.damaged.finished
        if beam.is_determinate:
            return beam.reactions([])
        *_, forces, moments = np.array([self.locked_in(x) for x in beam.slices.middles]).T
        return beam.secondary_reactions(-moments, -forces)

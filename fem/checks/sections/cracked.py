"""A cracked section in service: elastic steel, and concrete that is elastic in compression and takes no tension."""

from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.layers import CRUSHING_STRAIN, Layers
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Array
from strutfield.member.concrete import ConcreteProperties


class StressLimits(NamedTuple):
    """The shares of their strengths that the materials may reach."""

    bars: float  # of fy
    tendons: float  # of fpy or fpu
    of_fpu: bool = False
    concrete: float | None = None


class Reached(NamedTuple):
    moment: float | None  # stretching the side; None if prestress, weight and axial force alone exceed the limit
    stress: float
    limit: str


class Cracked(Layers):
    """The strains at which `Layers` crush and break are here those of the allowed stresses."""

    def __init__(self, section: Section, limits: StressLimits, side: int) -> None:
        super().__init__(section)
        self._side, self._limits_concrete = side, limits.concrete is not None
        strengths = self.strengths.copy()
        for number, layer in enumerate(section.layers):
            strengths[number] = layer.strength if limits.of_fpu else layer.steel.fy
            if layer.prestressing:
                self.prestrain[number] = layer.stress * layer.share / layer.modulus
        self._allowed = np.where(self.strands, limits.tendons, limits.bars) * strengths
        self.breaking = self._allowed / self.moduli - self.prestrain

        faces = np.array(self.face_layers)
        fc = np.array([each.fc for each in (section.shape.concrete, *section.member.concretes[1:])])
        self._face_stresses = (limits.concrete or 0) * fc[section.shape.in_deck[faces].astype(int)]
        is_limited = (side * self.face_arms < 0) & self._limits_concrete
        self.crushing = -np.where(is_limited, self._face_stresses / self.Ec[faces], CRUSHING_STRAIN)
        self.crushing -= self.initial[faces]
        if any(each.prestressing and each.steel.is_added for each in section.layers):
            self._count_from(section.constant.moment / (section.shape.concrete.Ec * section.shape.composite.inertia))

    def _count_from(self, curvature: float) -> None:
        """New tendons never act without the constant loads, so a limit that they alone would break is not broken."""
        self.initial = self.initial + curvature * self.arms
        self.crushing -= curvature * self.face_arms
        self.prestrain += curvature * self.steel_arms * self.bonded
        self.breaking -= curvature * self.steel_arms * self.bonded

    @staticmethod
    def law(concrete: ConcreteProperties) -> tuple[float, float, float, float]:
        """The curve is straight if its peak lies on its first tangent."""
        return concrete.Ec, 1.0, concrete.Ec, 0.0

    def _steel(self, strain: float, curvature: float) -> Array:
        return self.moduli * (self.prestrain + (strain + curvature * self.steel_arms) * self.bonded)

    def first_limit(self, axial: float) -> Reached | None:
        """None if the concrete has no limit, and crushes before the steel reaches its own."""
        if (over := self.strands & (self.breaking <= 0)).any():
            return Reached(None, float(self._allowed[over][0]), "tension in the prestressing steel")
        sagging, curvature, *_ = self.ultimate(self._side, axial)
        moment = self._side * sagging if curvature else None
        by_concrete, by_steel = (
            abs(self.forces(strain(curvature), curvature)[0] - axial) for strain in (self._crushed, self._broken)
        )
        if self.bonded.any() and by_steel < by_concrete:
            first = np.where(self.bonded, self.breaking - curvature * self.steel_arms, np.inf).argmin()
            name = "prestressing steel" if self.strands[first] else "bars"
            return Reached(moment, float(self._allowed[first]), f"tension in the {name}")
        if not self._limits_concrete:
            return None
        first = (self.crushing - curvature * self.face_arms).argmax()
        return Reached(moment, float(self._face_stresses[first]), "compression in the concrete")

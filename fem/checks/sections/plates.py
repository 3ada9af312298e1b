"""FRP plates where they cross a section."""

import math
from collections.abc import Callable

import numpy as np

from strutfield.checks.sections.section import Section
from strutfield.member.frp import Plate, aci_debonding_strain

PSI_F = 0.85  # on the plates' share of the moment: ACI 440.2R-17, 10.2.10

AllowedStrain = Callable[[Section, Plate], float]


def aci_plate_strain(section: Section, plate: Plate) -> float:
    """eps_fd, ACI 440.2R-17, Eq. 10.1.1, reached over the development length of Eq. 14.1.3. Both are from memory."""
    rupture = 0.9 * section.figures.frp_exposure * plate.ffu / plate.modulus
    developed = plate.to_end(section.x) / math.sqrt(plate.stiffness / math.sqrt(plate.fc))
    return min(aci_debonding_strain(plate.fc, plate.stiffness) * min(developed, 1), rupture)


class Plates:
    """Elastic in tension, from the plane at which they were bonded. They take no compression."""

    def __init__(self, section: Section, allowed: AllowedStrain) -> None:
        plates, shape, (strain, curvature) = section.plates, section.shape, section.joined
        self.arms = shape.composite.centroid - np.array([0 if each.side > 0 else shape.depth for each in plates])
        self.stiffness = np.array([each.modulus * each.area for each in plates])
        self.slack = strain + curvature * self.arms
        limits = np.array([allowed(section, each) for each in plates])
        self.breaking, self.strengths = limits + self.slack, limits * self.stiffness

    def forces(self, strain: float, curvature: float) -> np.ndarray:
        return self.stiffness * np.maximum(strain + curvature * self.arms - self.slack, 0)

    def broken(self, curvature: float) -> float:
        """The strain at the centroid at which the first is lost."""
        return float((self.breaking - curvature * self.arms).min())

"""Bonded FRP: plates along a face and wraps around the web, with the strains at which they peel off.

The laws for plates, of ACI 440.2R, Said and Wu (2008) and Lu, Teng, Ye and Jiang (2005), are from memory.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from strutfield.member.steel import Steel
from strutfield.numerics.arrays import Array

CUBE_OVER_CYLINDER = 1 / 0.78
WRAP_STRAIN = 0.004  # beyond which the cracks lose their interlock: ACI 440.2R-17, 11.4.1


class BondSlip(NamedTuple):
    """A triangle."""

    strength: float
    peak_slip: float
    energy: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Frp(Steel):
    """Its fy and fu are the stress at which a run loses it, by peeling or by rupture."""

    thickness: float
    ffu: float
    fc: float  # of the concrete under it
    extent: tuple[float, float]

    @property
    def breaking_strain(self) -> float:
        return self.fu / self.modulus

    @property
    def peels(self) -> bool:
        """Whether it does so before it breaks."""
        return self.fu < self.ffu

    @property
    def stiffness(self) -> float:
        """n Ef tf."""
        return self.modulus * self.thickness

    def to_end(self, x: float) -> float:
        """Negative beyond it."""
        return min(x - self.extent[0], self.extent[1] - x)


@dataclass(frozen=True, eq=False, kw_only=True)
class Plate(Frp):
    width: float
    face_width: float
    side: int  # 1 on the soffit, and -1 on the top
    line: Array  # on that face

    @property
    def area(self) -> float:
        return self.width * self.thickness

    @property
    def bond_slip(self) -> BondSlip:
        """The bilinear law of Lu et al. (2005)."""
        share, ft = self.width / self.face_width, 0.395 * (CUBE_OVER_CYLINDER * self.fc) ** 0.55
        beta_w = math.sqrt((2.25 - share) / (1.25 + share))
        return BondSlip(1.5 * beta_w * ft, 0.0195 * beta_w * ft, 0.308 * beta_w**2 * math.sqrt(ft))


@dataclass(frozen=True, eq=False, kw_only=True)
class Wrap(Frp):
    free_ends: int  # of each leg: 0 in a full wrap, 1 in a U, and 2 on the sides alone
    coverage: float  # the strips' width over their spacing
    gap: float  # between two strips

    @property
    def area(self) -> float:
        """Of both legs, for each mm of girder."""
        return 2 * self.thickness * self.coverage


def aci_debonding_strain(fc: float, stiffness: float) -> float:
    """ACI 440.2R-17, Eq. 10.1.1."""
    return 0.41 * math.sqrt(fc / stiffness)


def crack_debonding_strain(fc: float, stiffness: float) -> float:
    """At which a plate peels away from a flexural crack: the lesser of ACI's, and that of Said and Wu (2008)."""
    return min(aci_debonding_strain(fc, stiffness), float(0.23 * fc**0.2 / stiffness**0.35))


def effective_strain(fc: float, stiffness: float, rupture: float, depth: float, free_ends: int) -> float:
    """Of a wrap whose legs are bonded over this `depth`: ACI 440.2R-17, 11.4.1."""
    strain = min(WRAP_STRAIN, 0.75 * rupture)
    if not free_ends:
        return strain
    bond_length = 23300 / stiffness**0.58
    k1, k2 = (fc / 27) ** (2 / 3), max(1 - free_ends * bond_length / depth, 0)
    return float(min(strain, k1 * k2 * bond_length / 11900))

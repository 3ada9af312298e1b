"""The width of a flexural crack, wk: EN 1992-1-1 (2004), 7.3.4, under a short-term load."""

import math
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.capacity import Term
from strutfield.checks.sections.cracked import Cracked, StressLimits
from strutfield.checks.sections.search import find_root
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.steel import Layer
from strutfield.codes.eurocode.materials import mean_tensile_strength

KT, K2, K3, K4 = 0.6, 0.5, 3.4, 0.425
RIBBED, PLAIN = 0.8, 1.6  # k1
BOND = {"strand": 0.6, "tendon": 0.5}  # xi, Table 6.2
NEAR_THE_FACE = 0.25  # of the depth: steel that lies deeper controls no crack there
WIDEST = 5.0  # mm


class Crack(NamedTuple):
    width: float
    moment: float  # that stretches its side
    terms: list[Term]


def bond_diameter(layer: Layer) -> float:
    """6.8.2."""
    steel = layer.steel
    if not layer.prestressing:
        return steel.diameter
    return 1.75 * steel.diameter / 3 if steel.kind == "strand" else 1.6 * math.sqrt(steel.area)


class Cracks:
    """Of one side of a section, which has bonded steel."""

    def __init__(self, section: Section, side: int, axial: float) -> None:
        shape, chord = section.shape, section.chord(side)
        self._layers, self._side, self._axial = Cracked(section, StressLimits(1, 1), side), side, axial
        self._h, self._fctm = shape.depth, mean_tensile_strength(chord.face_fc)
        to_face = {n: self._h - section.depth_of(each, side) for n, each in enumerate(chord.layers) if each.bonded}
        near = {n: reach for n, reach in to_face.items() if reach < NEAR_THE_FACE * self._h}
        zone = min(2.5 * min(near.values(), default=0) + 0.05 * self._h, NEAR_THE_FACE * self._h)
        steel = [chord.layers[n] for n, reach in near.items() if reach <= zone]
        outer = chord.layers[min(to_face, key=to_face.__getitem__)]
        self._reach, self._Es = min(near.values(), default=0), outer.modulus  # where the strain is taken
        self._reserve = outer.steel.fy - outer.stress * outer.share
        self._area = self._centre = self._cover = self._diameter = self._k1 = 0.0
        if steel:
            bars = [each for each in steel if not each.prestressing] or steel
            areas = np.array([each.area * each.share for each in steel])
            self._diameter = sum(each.area for each in bars) / sum(each.area / bond_diameter(each) for each in bars)
            xi = [BOND[x.steel.kind] * self._diameter / bond_diameter(x) if x.prestressing else 1 for x in steel]
            self._area, self._k1 = float(areas @ xi), PLAIN if bars[0].prestressing else RIBBED
            self._centre = self._h - float(np.average([section.depth_of(each, side) for each in steel], weights=areas))
            self._cover = max(self._reach - (outer.steel.duct or outer.steel).diameter / 2, 0)
        inward = slice(None, None, side)
        self._depths = np.append(0, np.cumsum(shape.thicknesses[inward]))
        self._areas = np.append(0, np.cumsum(shape.areas[inward]))
        initial, middles = self._layers.initial[inward], (self._depths[1:] + self._depths[:-1]) / 2
        self._bent = float((initial[0] - initial[1]) / (middles[1] - middles[0]))  # the curvature that it starts with
        self._strain = float(initial[0] + self._bent * (middles[0] - self._reach))
        self._arm, self._Ec = float(self._layers.arms[inward][0] + side * (middles[0] - self._reach)), shape.concrete.Ec

    def _at(self, cracked: float, width: float) -> tuple[tuple[float, float], list[Term]]:
        """The forces with which a crack of this depth has this width, or else yields the steel."""
        spacing, stiffening, ratio = 1.3 * cracked, 0.0, 0.0
        if self._area:
            height = min(2.5 * self._centre, cracked / 3, self._h / 2)
            ratio = self._area / float(np.interp(height, self._depths, self._areas))
            spacing = min(K3 * self._cover + self._k1 * K2 * K4 * self._diameter / ratio, spacing)
            stiffening = KT * self._fctm / ratio * (1 + self._Es / self._Ec * ratio)
        mean = self._Es * width / spacing
        stress = min(mean + stiffening, mean / 0.6 if self._area else mean, self._reserve)
        curvature = self._side * (stress / self._Es / (cracked - self._reach) - self._bent)
        terms = [
            Term("x_cracked", self._h - cracked, "length", "the depth in compression"),
            Term("sigma_s", stress, "stress", "gained since decompression"),
            Term("rho_p_eff", ratio, "number", "Eq. 7.10"),
            Term("sr_max", spacing, "length", "Eqs. 7.11 and 7.14"),
        ]
        return self._layers.forces(stress / self._Es - self._strain - curvature * self._arm, curvature), terms

    def of_width(self, width: float) -> Crack:
        def surplus(cracked: float) -> float:
            return self._at(cracked, width)[0][0] - self._axial

        least, most = self._reach + self._h / 200, 20 * self._h
        if surplus(least) <= 0 or surplus(most) >= 0:  # an axial force alone opens it so far, or never does
            return Crack(width, -math.inf if surplus(least) <= 0 else math.inf, [])
        (_, moment), terms = self._at(find_root(surplus, least, self._h if surplus(self._h) < 0 else most), width)
        return Crack(width, self._side * moment, terms)

    def under(self, moment: float) -> float:
        """The width. It is infinite if the steel yields."""
        if self.of_width(1e-4).moment >= moment:
            return 0.0
        if self.of_width(WIDEST).moment <= moment:
            return math.inf
        return find_root(lambda width: self.of_width(width).moment - moment, 1e-4, WIDEST)

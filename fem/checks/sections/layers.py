"""Moment and curvature of a section in layers, by plane sections: Laskar, Wang, Hsu and Mo (2007), section 8.1.

Strains here are tension positive, and add to those of the girder under prestress and self-weight.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.plates import AllowedStrain, Plates
from strutfield.checks.sections.roots import find_root
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Array, root
from strutfield.checks.sections.steel import Layer, smeared
from strutfield.materials.steel import BAR, HARDENING_RANGE, RUPTURE_STRAIN, STRAND, YIELD_STRAIN, knee_grade
from strutfield.member.concrete import ConcreteProperties
from strutfield.member.condition import share_left

CRUSHING_STRAIN = 0.003  # ACI 318-08, 10.2.3; or eps0 if that is more
LAYERS_PER_TRIAL = 15
KNEE_MODULUS, KNEE_STRENGTH = 30345 / 29000, 260 / 270  # Eq. 8.1-3, scaled to the strand's own Ep and fpu
STEEL_LAYER = np.dtype(
    [
        *((name, "f8") for name in ("height", "area", "modulus", "strength", "anchored", "prestrain")),
        *((name, "?") for name in ("strand", "bonded")),
    ],
    align=True,
)


def concrete_stress(strain: Array, fc: Array, eps0: Array, modulus: Array, rupture: Array) -> Array:
    """EN 1992-1-1, Eq. 3.14, up to eps0 and fc beyond it; in tension, linear until it cracks.

    With a modulus of 2 fc / eps0 this is the parabola of Eq. 8.1-1.
    """
    k, eta = modulus * eps0 / fc, np.clip(-strain / eps0, 0, 1)
    stress = np.where(strain > 0, modulus * strain, -fc * eta * (k - eta) / (1 + (k - 2) * eta))
    return stress * (stress <= rupture)


def concrete_strain(stress: Array, fc: Array, eps0: Array, modulus: Array) -> Array:
    """The inverse, for uncracked concrete."""
    k, used = modulus * eps0 / fc, np.clip(-stress / fc, 0, 1)
    half = (k - used * (k - 2)) / 2
    return np.where(stress > 0, stress / modulus, -eps0 * (half - np.sqrt(np.maximum(half**2 - used, 0))))


def strand_stress(strain: Array, modulus: Array | float, fpu: Array | float) -> Array:
    """Eqs. 8.1-2 and 8.1-3. The first holds until the second rises to 0.7 fpu, so that the stress never falls."""
    elastic = KNEE_MODULUS * modulus * np.maximum(strain, 0)
    knee = elastic / (1 + (elastic / (KNEE_STRENGTH * fpu)) ** 5) ** 0.2
    return np.minimum(modulus * strain, np.maximum(knee, 0.7 * fpu))


def strand_strain(stress: float, modulus: float, fpu: float) -> float:
    """The inverse."""
    if stress <= 0.7 * fpu:
        return stress / modulus
    return float(stress / (KNEE_MODULUS * modulus) / (1 - min(stress / (KNEE_STRENGTH * fpu), 0.99) ** 5) ** 0.2)


def yield_share(layer: Layer) -> float:
    """Its yield stress over that of low-relaxation strand of its grade, up to 1."""
    return float(knee_grade(layer.steel.fy, layer.steel.fu)) / layer.steel.fu if layer.prestressing else 1.0


class Ultimate(NamedTuple):
    moment: float
    curvature: float
    limit: str
    steel_strain: float  # gained by the outermost steel
    of_plates: float = 0  # their share of the moment


class Layers:
    """A plane is a strain at the composite centroid and a sagging curvature."""

    def __init__(self, section: Section, allowed: AllowedStrain | None = None) -> None:
        """Plates of FRP count only if they are `allowed` a strain."""
        shape, member = section.shape, section.member
        self.plates = Plates(section, allowed) if allowed and section.plates else None
        centroid, heights = shape.composite.centroid, shape.heights
        self.depth, self.arms, self.areas = shape.depth, centroid - heights, shape.areas.copy()
        for hole in member.girder.holes(50) if member.girder else ():
            if hole[:, 0].min() < section.x < hole[:, 0].max():
                self.areas[
                    (hole[:, 1].min() < heights + shape.soffit) & (heights + shape.soffit < hole[:, 1].max())
                ] = 0
        mixes = [self.law(each) for each in (shape.concrete, *member.concretes[1:])]
        self.fc, self.eps0, self.Ec, self.rupture = np.array(mixes)[shape.in_deck.astype(int)].T
        stress = np.where(shape.in_deck, section.unloaded(heights, True), section.unloaded(heights))
        self.initial = concrete_strain(-stress, self.fc, self.eps0, self.Ec)

        # Each concrete crushes at its own faces, not at the middle of a layer.
        top = int(np.count_nonzero(~shape.in_deck)) - 1
        faces = [(0, 0.0), (top, shape.top), *([(top + 1, shape.top), (-1, shape.depth)] if member.deck else [])]
        if shape.gone.any() and not shape.gone.all():
            faces = []
            for part in (np.flatnonzero(~shape.gone & (shape.in_deck == deck)) for deck in (False, True)):
                for n, side in zip(part[[0, -1]] if len(part) else (), (-1, 1), strict=False):
                    faces.append((n, heights[n] + side * shape.thicknesses[n] / 2))
        self.face_layers = [n for n, _ in faces]
        self.face_arms = np.array([centroid - height for _, height in faces])
        self.crushing = np.array([-max(CRUSHING_STRAIN, self.eps0[n]) - self.initial[n] for n, _ in faces])

        rows = []
        for layer in section.layers:
            strain = float(np.interp(layer.height, heights, self.initial))
            if layer.prestressing:
                strain = strand_strain(layer.stress * layer.share, layer.modulus, layer.strength * yield_share(layer))
            elif layer.steel.is_added:
                strain = -section.joined[0] - section.joined[1] * (centroid - layer.height)
            area, highest = layer.area * math.cos(layer.angle), min(layer.strength, layer.developed)
            rows.append(
                (layer.height, area, layer.modulus, layer.strength, highest, strain, layer.prestressing, layer.bonded)
            )
        for bar in smeared(member, 0):
            left = share_left(bar.defects, section.x, shape.soffit + heights)
            strains = -section.joined[0] - section.joined[1] * self.arms if bar.is_added else self.initial
            parts = zip(heights, bar.ratio * left * self.areas, strains, strict=True)
            rows += [(height, area, bar.modulus, bar.fy, bar.fy, strain, False, True) for height, area, strain in parts]
        steel = np.array(rows, STEEL_LAYER)
        self.steel_arms, self.strands, self.bonded = centroid - steel["height"], steel["strand"], steel["bonded"]
        self.steel_areas, self.moduli, self.strengths = steel["area"], steel["modulus"], steel["strength"]
        self.highest, self.prestrain = steel["anchored"], steel["prestrain"]
        self.breaking = np.where(self.strands, RUPTURE_STRAIN[STRAND], RUPTURE_STRAIN[BAR])
        self.yield_shares = np.ones(len(steel))
        for number, layer in enumerate(section.layers):
            self.yield_shares[number] = yield_share(layer)
            self.breaking[number] = self.breaking[number] if math.isinf(layer.rupture_strain) else layer.rupture_strain
        self.breaking -= self.prestrain

    @staticmethod
    def law(concrete: ConcreteProperties) -> tuple[float, float, float, float]:
        """The constants of `concrete_stress`."""
        return concrete.fc, concrete.eps0, concrete.Ec, 7.5 * root(concrete.fc)

    def _steel(self, strain: float, curvature: float) -> Array:
        """Stresses, were the steel fully anchored. An unbonded tendon keeps its prestress."""
        strains = self.prestrain + (strain + curvature * self.steel_arms) * self.bonded
        return np.where(self.strands, self.strand_curve(strains), self.moduli * strains)

    def strand_curve(self, strains: Array) -> Array:
        """Steel that yields early has the curve of a lower grade, and hardens by the difference until it breaks."""
        stress = strand_stress(strains, self.moduli, self.strengths * self.yield_shares)
        if self.yield_shares.min(initial=1) == 1:
            return stress
        hardened = np.clip((strains - YIELD_STRAIN) / HARDENING_RANGE, 0, 1)
        return stress + hardened * KNEE_STRENGTH * self.strengths * (1 - self.yield_shares)

    def forces(self, strain: float, curvature: float) -> tuple[float, float]:
        """The axial compression and the sagging moment."""
        strains = self.initial + strain + curvature * self.arms
        concrete = concrete_stress(strains, self.fc, self.eps0, self.Ec, self.rupture) * self.areas
        steel = np.maximum(np.minimum(self._steel(strain, curvature), self.highest), -self.strengths) * self.steel_areas
        tension, moment = concrete.sum() + steel.sum(), concrete @ self.arms + steel @ self.steel_arms
        if self.plates:
            pulls = self.plates.forces(strain, curvature)
            tension, moment = tension + pulls.sum(), moment + pulls @ self.plates.arms
        return -float(tension), float(moment)

    def _crushed(self, curvature: float) -> float:
        """The strain at the centroid at which the concrete crushes."""
        return float((self.crushing - curvature * self.face_arms).max())

    def _broken(self, curvature: float) -> float:
        """The same at which steel breaks, or a plate is lost."""
        of_plates = self.plates.broken(curvature) if self.plates else 1
        return float((self.breaking - curvature * self.steel_arms)[self.bonded].min(initial=of_plates))

    def moment(self, curvature: float, axial: float) -> float:
        return self.forces(self.strain(curvature, axial), curvature)[1]

    def strain(self, curvature: float, axial: float) -> float:
        low, high = self._crushed(curvature) - 1e-4, self._broken(curvature) + 1e-4
        high = min(high, 0.05 + abs(curvature) * self.depth)

        def surplus(strain: float) -> float:
            return self.forces(strain, curvature)[0] - axial

        # Several planes may balance one axial force. The least cracked is the one that loading reaches first.
        cracking = np.sort(self.rupture / self.Ec - self.initial - curvature * self.arms)[::LAYERS_PER_TRIAL] - 1e-12
        high = next((float(each) for each in cracking if low < each < high and surplus(each) <= 0), high)
        return find_root(surplus, low, high)

    def ultimate(self, side: int, axial: float) -> Ultimate:
        """The plane in equilibrium at which concrete crushes or steel breaks. `side` is the sign of the curvature."""
        both = 2 * side / self.depth
        if self._broken(both) < self._crushed(both):
            both = find_root(lambda each: self._broken(each) - self._crushed(each), 0, both)
        crushes = self.forces(self._crushed(both), both)[0] <= axial
        strain_at = self._crushed if crushes else self._broken

        def surplus(curvature: float) -> float:
            return self.forces(strain_at(curvature), curvature)[0] - axial

        if surplus(0) * surplus(both) > 0:
            return Ultimate(0, 0, "prestress and axial force alone", 0)
        curvature = find_root(surplus, 0, both)
        strain = strain_at(curvature)
        stresses = self._steel(strain, curvature)
        slips = np.any(self.strands & (stresses > self.highest) & (side * self.steel_arms > 0))
        limit = "bond of the strands" if slips else "concrete crushing" if crushes else "steel rupture"
        gained = float((strain + curvature * self.steel_arms).max(initial=0))
        found = Ultimate(self.forces(strain, curvature)[1], curvature, limit, gained)
        if not self.plates:
            return found
        pressed = np.maximum(-self.initial - strain - curvature * self.arms, 0) * self.areas + 1e-30
        share = self.plates.forces(strain, curvature) @ (self.plates.arms - np.average(self.arms, weights=pressed))
        is_lost = not crushes and strain == self.plates.broken(curvature)
        return found._replace(limit="the strain allowed in the FRP" if is_lost else limit, of_plates=float(share))


def plane_at_joining(section: Section) -> tuple[float, float]:
    """That of the old section under its permanent loads, taken as cracked. If it cannot carry them, its last."""
    layers = [each for each in section.layers if each.prestressing or not each.steel.is_added]
    if len(layers) == len(section.layers) and not (
        section.plates or any(x.is_added for x in section.member.smeared_steel)
    ):
        return 0, 0
    member = replace(section.member, steel=[each for each in section.member.steel if not each.is_added])
    old = Layers(replace(section, member=member, layers=layers))
    old.rupture = np.zeros_like(old.rupture)
    moment, axial = section.weight.moment + section.constant.moment, section.constant.axial
    try:
        unbent = old.moment(0, axial)
        curvature = old.ultimate(1 if moment > unbent else -1, axial).curvature
        if (old.moment(curvature, axial) - moment) * (unbent - moment) < 0:
            curvature = find_root(lambda each: old.moment(each, axial) - moment, 0, curvature)
        elif abs(moment - unbent) < 1:
            curvature = 0
        return old.strain(curvature, axial), curvature
    except ValueError:  # no plane is in equilibrium
        return 0, 0

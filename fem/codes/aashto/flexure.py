"""The flexural resistance: the stresses of the materials, phi, and the loss for too little steel."""

import math
from dataclasses import replace

import numpy as np

from strutfield.checks.sections.capacity import Capacity, Term, when
from strutfield.checks.sections.layers import Layers
from strutfield.checks.sections.plates import PSI_F, aci_plate_strain
from strutfield.checks.sections.section import Chord, Section
from strutfield.checks.sections.shape import Array, root
from strutfield.checks.sections.steel import Layer
from strutfield.codes.aashto import shear_2020
from strutfield.codes.aashto.shear_2020 import KSI, RUPTURE
from strutfield.codes.aashto.tie import prestressed_share
from strutfield.codes.resistance import flexural_capacity

PHI_COMPRESSION = 0.75
POWER_Q, POWER_K, POWER_R = 887 / 28500, 28500 / 112.4 / 243, 7.36  # from its constants for Grade 270 strand
RESERVE = 1.33  # a section with this many times its factored moment needs no more steel: LRFD 5.6.3.3


class PowerLayers(Layers):
    """With the power formula of Devalapura and Tadros (1992) for prestressing steel, as in PGSuper."""

    def __init__(self, section: Section) -> None:
        super().__init__(section, aci_plate_strain)
        self._knees = POWER_K * self.strengths
        self._knees[: len(section.layers)] = [POWER_K * each.steel.fy for each in section.layers]

    def strand_curve(self, strains: Array) -> Array:
        elastic = self.moduli * strains
        return elastic * (POWER_Q + (1 - POWER_Q) / (1 + (abs(elastic) / self._knees) ** POWER_R) ** (1 / POWER_R))


def block_stress(section: Section, fc: Array) -> Array:
    """alpha_1 fc, LRFD 5.6.2.2."""
    return fc * (section.figures.aashto_block_stress or np.interp(fc / KSI, (10, 15), (0.85, 0.75)))


def bar_grade(chord: Chord) -> float:
    """The highest fy of its bars, in ksi."""
    return max((each.strength for each in chord.layers if not each.prestressing), default=0) / KSI


def strain_limits(chord: Chord) -> tuple[float, float]:
    """Up to which a section is compression-controlled, and from which it is tension-controlled: LRFD 5.6.2.1."""
    grade = bar_grade(chord) if prestressed_share(chord) < 1 else 60
    return float(np.interp(grade, (60, 100), (0.002, 0.004))), float(np.interp(grade, (75, 100), (0.005, 0.008)))


def resistance_factor(chord: Chord, strain: float, highest: float) -> float:
    """LRFD 5.5.4.2, at this net tensile strain."""
    return float(np.interp(strain, strain_limits(chord), (min(PHI_COMPRESSION, highest), highest)))


def cracking_moment(section: Section, chord: Chord, axial: float) -> float:
    """Mcr, LRFD Eq. 5.6.3.3-1. A permanent `axial` compression counts beside the prestress."""
    given, shape = section.figures, section.shape
    rupture = given.lightweight * RUPTURE * root(chord.face_fc)
    is_bonded = any(each.prestressing and each.bonded for each in section.layers)
    gamma_2 = given.aashto_cracking_prestress or (1.1 if is_bonded else 1)
    of_bars = given.aashto_yield_ratio or (0.67 if bar_grade(chord) < 61 else 0.76)
    gamma_3 = of_bars + (1 - of_bars) * prestressed_share(chord)
    thrust = axial / shape.composite.area * (shape.modular_ratio if chord.side < 0 else 1)
    spare = given.aashto_cracking * rupture + gamma_2 * chord.face_prestress + thrust - chord.face_weight
    return gamma_3 * (spare * chord.modulus + chord.side * section.weight.moment)


def minimum_steel_factor(resistance: float, cracking: float, reduction: float) -> float:
    """K = Mr / min(Mcr, 1.33 Mu), MBE 6A.5.6, with Mu at the rated load.

    There Mu is K Mr times the `reduction` for condition and system, so the second case gives K directly.
    """
    if resistance >= cracking:
        return 1.0
    return min(max(resistance / cracking if cracking > 0 else 0, 1 / math.sqrt(RESERVE * reduction)), 1)


def nominal(section: Section, side: int, axial: float) -> Capacity:
    """Mn, with the net tensile strain."""
    chord = section.chord(side)

    def developed(layer: Layer) -> Layer:
        if not layer.prestressing or not layer.bonded:
            return layer
        held = shear_2020.bond_limit(section, layer, shear_2020.full_stress(section, chord, layer))
        return replace(layer, flexural_bond=held - layer.stress * layer.share)

    layers = PowerLayers(replace(section, layers=list(map(developed, section.layers))))
    layers.fc = block_stress(section, layers.fc)
    ultimate = layers.ultimate(side, axial)
    of_plates = PSI_F * ultimate.of_plates
    ultimate = ultimate._replace(moment=ultimate.moment - ultimate.of_plates + of_plates, of_plates=of_plates)
    decompression = max(chord.face_prestress - chord.face_weight, 0) / section.shape.concrete.Ec
    capacity = flexural_capacity(ultimate, side, "Mn")
    capacity.terms.append(Term("eps_t", ultimate.steel_strain - decompression, "number", "net, in the outermost steel"))
    return capacity


def with_minimum_steel(capacity: Capacity, cracking: float, reduction: float) -> Capacity:
    K = minimum_steel_factor(capacity.strength, cracking, reduction)
    terms = [Term("Mcr", cracking, "moment", "Eq. 5.6.3.3-1"), Term("K", K, "number", "MBE 6A.5.6")]
    notes = when(K < 1, "The section has less than the minimum reinforcement, so K lowers its resistance.")
    return Capacity(K * capacity.strength, capacity.limit, capacity.terms + terms, notes)

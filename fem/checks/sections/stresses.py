"""The stresses at the faces of an uncracked section, at release and in service."""

from dataclasses import replace
from typing import NamedTuple

from strutfield.checks.sections.forces import Forces, resultants
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.stages import Stages
from strutfield.checks.sections.steel import before_losses
from strutfield.member.member import Member
from strutfield.member.resolve import without_damage


class Fibre(NamedTuple):
    name: str
    compression: float
    fc: float
    precompressed: bool  # by the prestress alone


def service_stresses(section: Section, forces: Forces) -> list[Fibre]:
    """After all losses. `forces` include the weight that the bare girder carries."""
    shape, deck = section.shape, section.member.deck
    faces = [("soffit", 0.0, False), ("top of the girder", shape.top, False)]
    fibres = []
    for name, height, in_deck in faces + [("top of the deck", shape.depth, True)] * bool(deck):
        later = shape.composite.stress(height, forces.axial, forces.moment - section.weight.moment)
        stress = section.unloaded(height, in_deck) + later * (shape.modular_ratio if in_deck else 1)
        fc = (deck if deck and in_deck else shape).concrete.fc
        fibres.append(Fibre(name, float(stress), fc, bool(section.prestress(height, in_deck) > 0)))
    return fibres


class Release:
    """The bare girder as it was new, under its weight and all the prestress that comes before the deck."""

    def __init__(self, member: Member) -> None:
        new = without_damage(member)
        self.member = replace(new, steel=[before_losses(each) for each in new.steel if not each.after_deck])
        assert new.girder
        self._stages = stages = Stages(self.member, new.girder)
        self._weight = stages.weights()[0]
        self._actions = [*self._weight, *stages.secondary(self._weight)[0]]

    def stresses(self, x: float) -> list[Fibre]:
        shape, layers = self._stages.shape(x), self._stages.layers(x, self._weight)
        forces = resultants(self._actions, x, shape.soffit + shape.girder.centroid)
        fibres = []
        for name, height in (("soffit", 0.0), ("top of the girder", shape.top)):
            prestress = float(sum(each.compression(shape, height) for each in layers))
            stress = prestress + float(shape.girder.stress(height, forces.axial, forces.moment))
            fibres.append(Fibre(name, stress, self.member.concrete_at_release.fc, prestress > 0))
        return fibres

"""Everything about one vertical section that does not change with the load."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from strutfield.checks.sections.forces import Forces
from strutfield.checks.sections.later_damage import LockedIn
from strutfield.checks.sections.shape import Array, Shape
from strutfield.checks.sections.steel import Layer, Stirrups
from strutfield.member.frp import Plate
from strutfield.member.member import Member
from strutfield.member.steel import Duct, LineSteel
from strutfield.model.codes import Codes

SAGGING, HOGGING = 1, -1
BLOCK_STRESS = 0.85  # of fc: AASHTO LRFD (2007), 5.7.2.2
REMNANT = "What is left of the damaged part fails early, and the resistance is that of the section without it."


@dataclass(frozen=True)
class Chord:
    """The half of a section that bending puts in tension. Depths are from the other face, and 0 without steel."""

    side: int
    layers: list[Layer]
    depth: float  # to its steel, weighted by strength
    prestress_depth: float  # to its prestressing steel, or else to that in the other half
    straight_depth: float  # to its steel other than draped tendons, where it has any
    block_depth: float  # to the centre of the stress block that balances its steel at full strength
    area: float  # of its bonded steel
    stiffness: float  # E A of that
    prestress: float
    tendon_strength: float  # Aps fpu
    bar_strength: float  # As fy
    concrete_stiffness: float
    modulus: float  # the composite section modulus at its face
    face_prestress: float  # fpe
    face_weight: float  # fd, as tension
    face_fc: float


@dataclass(frozen=True, eq=False)
class Section:
    member: Member
    figures: Codes
    x: float
    shape: Shape
    layers: list[Layer]
    stirrups: tuple[Stirrups, ...]
    weight: Forces  # of the girder and the deck, which the girder carries alone
    constant: Forces
    legs: list[Forces]
    secondary: Forces  # of prestress. It is a part of `weight` or, for tendons stressed after the deck, of `constant`.
    slopes: tuple[float, float]  # of the soffit and the top, rising to the right
    fan: tuple[float, float] | None = None  # the length up to a bearing that it stands for, if it is the first
    taken_from: float | None = None  # the x within that fan whose concrete it has in place of its own
    locked_in: LockedIn | None = None  # by damage in service
    joined: tuple[float, float] = (0, 0)  # the plane of `Layers` at which added bars and plates are free of stress
    plates: tuple[Plate, ...] = ()

    @cached_property
    def prestressed(self) -> bool:
        """Whether the member is, even if none of it has reached this section."""
        return self.member.is_prestressed

    @cached_property
    def uplift(self) -> float:
        """The shear that the prestress carries, with the sign of the shear that it relieves."""
        return -sum(layer.force * float(np.sin(layer.angle)) for layer in self.layers)

    def prestress(self, height: float | Array, in_deck: bool = False) -> float | Array:
        """The compression that the prestress alone causes at `height`."""
        total = sum(
            each.compression(self.shape, height) for each in self.layers if each.steel.after_deck or not in_deck
        )
        if self.locked_in:
            total += self.locked_in.stress(self.shape, height, in_deck)
        return total * (self.shape.modular_ratio if in_deck else 1)

    def unloaded(self, height: float | Array, in_deck: bool = False) -> float | Array:
        """The compression under prestress and self-weight."""
        weight = 0 * height if in_deck else self.shape.girder.stress(height, 0, self.weight.moment)
        return self.prestress(height, in_deck) + weight

    @cached_property
    def fpc(self) -> float:
        """At the composite centroid, or atop the web if that is lower: Avendaño and Bayrak (2008), Eq. 3-2.

        That leaves out the weight on the bare girder, which is safe only where it adds compression.
        """
        height = min(self.shape.composite.centroid, self.shape.web_top)
        return float(min(self.prestress(height), self.unloaded(height)))

    def lacks_grout(self, steel: LineSteel) -> bool:
        """Whether damage has left its duct empty, here or in the fan."""
        start, end = self.fan or (self.x, self.x)
        return any(each.kind == "void" and each.extent[0] <= end and start <= each.extent[1] for each in steel.defects)

    @cached_property
    def has_unbonded_tendons(self) -> bool:
        """For the rules that a code has for such members."""
        return any(each.prestress and (not each.bonded or self.lacks_grout(each)) for each in self.member.line_steel)

    @cached_property
    def ducts(self) -> list[tuple[float, Duct]]:
        found = []
        for steel in (each for each in self.member.line_steel if each.duct):
            assert steel.duct
            duct = steel.duct.emptied(self.shape.web) if self.lacks_grout(steel) else steel.duct
            heights = list(dict.fromkeys(each.height for each in self.layers if each.steel is steel))
            xs, ys = steel.line[steel.line[:, 0].argsort()].T
            if not heights and steel.defects and xs[0] <= self.x < xs[-1]:  # the duct outlasts its tendon
                heights = [float(np.interp(self.x, xs, ys)) - self.shape.soffit]
            found += [(height, duct) for height in heights]
        return found

    def net_web(self, lost: Callable[[Duct, float], float]) -> float:
        """The least width, where the ducts at one level each take `lost(duct, web)` from it."""
        if lost not in self._webs:
            shape, widths = self.shape, [self.shape.web]
            for height, duct in self.ducts:
                levels = height + duct.diameter * np.array([-0.499, 0, 0.499])
                taken = sum(lost(each, shape.web) * (abs(levels - y) < each.diameter / 2) for y, each in self.ducts)
                widths.append(float((shape.width(levels) - taken).min()))
            self._webs[lost] = max(min(widths), 0.1 * shape.web)
        return self._webs[lost]

    @cached_property
    def _webs(self) -> dict[Callable[[Duct, float], float], float]:
        return {}

    @cached_property
    def sagging(self) -> Chord:
        return self._chord(SAGGING)

    @cached_property
    def hogging(self) -> Chord:
        return self._chord(HOGGING)

    def chord(self, side: int) -> Chord:
        return self.sagging if side == SAGGING else self.hogging

    def depth_of(self, layer: Layer, side: int) -> float:
        return self.shape.depth - layer.height if side == SAGGING else layer.height

    def had_steel(self, side: int) -> bool:
        """Whether that half had any before the damage."""
        for steel in self.member.line_steel:
            xs, heights = steel.line[steel.line[:, 0].argsort()].T
            below_middle = self.shape.soffit + self.shape.depth / 2 - np.interp(self.x, xs, heights)
            if steel.defects and xs[0] < self.x < xs[-1] and side * below_middle >= 0:
                return True
        return bool(self.chord(side).layers)

    @cached_property
    def peeled(self) -> list["Section"]:
        """Without its plates, if it has any."""
        return [replace(self, plates=())] if self.plates else []

    @cached_property
    def remnants(self) -> list["Section"]:
        """What is left as its corroded steel snaps, the most brittle first, and as its spalled concrete gives way."""
        shape, strains = self.shape, sorted({each.rupture_strain for each in self.layers} - {math.inf})
        groups = [self.layers, *([each for each in self.layers if each.rupture_strain > one] for one in strains)]
        shapes = [shape]
        if any(each.loss < 1 for each in shape.spalls):
            shapes.append(Shape(shape.section, tuple(replace(each, loss=1) for each in shape.spalls)))
        return [replace(self, shape=each, layers=layers) for each in shapes for layers in groups][1:]

    def _block_depth(self, side: int, force: float) -> float:
        shape, member = self.shape, self.member
        strengths = np.where(shape.in_deck, (member.deck or shape).concrete.fc, shape.concrete.fc)
        forces = (BLOCK_STRESS * strengths * shape.areas)[::-side]
        thicknesses = shape.thicknesses[::-side]
        used = np.clip((force - np.cumsum(forces)) / forces + 1, 0, 1)  # of each layer, from the compressed face
        depths = np.cumsum(thicknesses) - thicknesses * (1 - used / 2)
        return float(np.average(depths, weights=used * forces)) if force else 0.0

    def _chord(self, side: int) -> Chord:
        shape, member = self.shape, self.member
        layers = [each for each in self.layers if self.depth_of(each, side) >= shape.depth / 2]
        layers = [each for each in layers if not each.bent_up] or layers
        tendons, bonded = [each for each in layers if each.prestressing], [each for each in layers if each.bonded]
        straight = [each for each in layers if not (each.steel.kind == "tendon" and each.steel.has_path)]

        def depth(group: list[Layer]) -> float:
            group = [each for each in group if not each.steel.is_external] or group  # those are no part of the truss
            weights = [each.area * each.strength * each.share for each in group]
            moment = sum(weight * self.depth_of(each, side) for weight, each in zip(weights, group, strict=True))
            return min(moment / sum(weights), shape.depth) if group else 0.0

        face, deck = (0.0, None) if side == SAGGING else (shape.depth, member.deck)
        ratio = shape.modular_ratio if deck else 1
        return Chord(
            side,
            layers,
            depth=depth(layers),
            prestress_depth=depth(tendons or [each for each in self.layers if each.prestressing]),
            straight_depth=depth(straight or layers),
            block_depth=self._block_depth(side, sum(each.area * each.share * each.strength for each in layers)),
            area=sum(each.area * each.share for each in bonded),
            stiffness=sum(each.area * each.share * each.modulus for each in bonded),
            prestress=sum(each.force for each in tendons),
            tendon_strength=sum(each.area * each.share * each.strength for each in tendons),
            bar_strength=sum(each.area * each.strength for each in layers if not each.prestressing),
            concrete_stiffness=shape.concrete.Ec * float(shape.transformed[shape.half(side)].sum()),
            modulus=shape.composite.inertia / abs(face - shape.composite.centroid) / ratio,
            face_prestress=float(self.prestress(face, bool(deck))),
            face_weight=float(self.prestress(face, bool(deck)) - self.unloaded(face, bool(deck))),
            face_fc=(deck or shape).concrete.fc,
        )

"""The concrete of a girder: its cross-section at any x, and its openings."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from strutfield.member.concrete import ConcreteProperties
from strutfield.meshes.loft import Loft
from strutfield.meshes.sections import Profile
from strutfield.model import defaults
from strutfield.model.description import Description
from strutfield.model.shapes import Shaped
from strutfield.numerics.arrays import Array

PARALLEL = 0.08  # the difference in slope within which steel follows a face


@dataclass(frozen=True)
class DeckSlab:
    width: float
    thickness: float
    concrete: ConcreteProperties
    haunch_depth: float = 0  # of the build-up between the girder and the slab
    haunch_width: float = 0

    @property
    def depth(self) -> float:
        return self.haunch_depth + self.thickness

    @property
    def area(self) -> float:
        return self.width * self.thickness + self.haunch_width * self.haunch_depth

    def width_at(self, rise: Array) -> Array:
        """At heights above the girder."""
        return np.where(rise < self.haunch_depth, self.haunch_width or self.width, self.width)


@dataclass(frozen=True, eq=False)
class CrossSection:
    """Heights are from its own soffit. Equal sections of a girder are one object, so it can be a key."""

    profile: Profile
    least_width: float  # that of an end block or a diaphragm, or 0
    concrete: ConcreteProperties
    deck: DeckSlab | None
    soffit: float = 0  # above the level from which the model's heights are measured

    @property
    def top(self) -> float:
        """Of the girder, under its deck."""
        return self.profile.depth

    @property
    def depth(self) -> float:
        return self.top + (self.deck.depth if self.deck else 0)

    def width(self, height: Array) -> Array:
        """Of the girder, without its deck."""
        return np.maximum(self.profile.width(height), self.least_width)


def count_of_webs(shape: Shaped) -> int:
    return shape.box.webs if shape.box else shape.slab.voids + 1 if shape.slab else 2 if shape.double_tee else 1


class GirderGeometry:
    """Heights are the model's own, from one level."""

    def __init__(self, model: Description, loft: Loft, concrete: ConcreteProperties, deck: DeckSlab | None) -> None:
        self.loft, self.length, self.deck, self._concrete = loft, loft.length, deck, concrete
        self.end_blocks, self.openings = model.end_blocks, model.openings
        self.diaphragms = sorted((each.from_, each.to) for each in model.diaphragms)
        self._blocks = [(block.from_, block.to, block.width) for block in self.end_blocks]
        for each in model.diaphragms:
            self._blocks.append((each.from_, each.to, each.width or float(loft.section(each.from_)[1].widths.max())))
        shapes = [each for each in (model.girder, *model.sections) if each]
        self.has_several_webs = any(each.box or each.double_tee or (each.slab and each.slab.voids) for each in shapes)
        self.is_open = any(each.double_tee for each in shapes)  # whether several webs lack a bottom slab
        self.webs = max(map(count_of_webs, shapes))
        self._sections: dict[tuple, CrossSection] = {}

        loft = loft.whole  # a nib is no part of what is typical
        shallowest = min(loft.stations, key=lambda station: station.profile.depth)
        self.typical = CrossSection(shallowest.profile, 0, concrete, deck, shallowest.soffit)  # away from end blocks
        self._deck_depth = deck.depth if deck else 0
        self.top, self.depth = loft.highest, loft.highest + self._deck_depth  # at their highest
        self.mean_depth = loft.mean_depth + self._deck_depth
        foot, top = shallowest.profile.web()
        self.web = shallowest.soffit + foot, shallowest.soffit + top  # of the typical section
        self.web_width = min(station.profile.web_width for station in loft.stations)
        self.section_changes = [*(x for start, end, _ in self._blocks for x in (start, end)), *self.loft.changes]

    @property
    def pieces(self) -> list[tuple[float, float]]:
        """The lengths that stand alone until the diaphragms are cast."""
        ends = [0, *(x for gap in self.diaphragms for x in gap), self.length]
        return list(zip(ends[::2], ends[1::2], strict=True))

    def in_diaphragm(self, x: ArrayLike) -> Array:
        return np.any([np.zeros_like(x, bool), *(np.less(a, x) & np.less(x, b) for a, b in self.diaphragms)], axis=0)

    def upper_face(self, x: ArrayLike) -> Array:
        """The height of the deck's top, or else of the girder's."""
        return self.loft.top(x) + self._deck_depth

    def runs_along_face(self, x: float, slope: float) -> bool:
        """Whether steel of this `slope` follows a face that is not level."""
        return self.loft.slopes and any(face and abs(slope - face) < PARALLEL for face in self.loft.face_slopes(x))

    def section_at(self, x: float) -> CrossSection:
        width = max((width for start, end, width in self._blocks if start <= x < end), default=0)
        concrete = self.deck.concrete if self.deck and self.diaphragms and self.in_diaphragm(x) else self._concrete
        stretch = self.loft.stretch_at(x)
        if (key := (stretch, stretch.is_constant or (x,), width, concrete)) not in self._sections:
            soffit, profile = self.loft.section(x)
            self._sections[key] = CrossSection(profile, width, concrete, self.deck, soffit)
        return self._sections[key]

    def width(self, x: Array, height: Array) -> Array:
        """Of the girder without its deck, at many points."""
        widths = self.loft.width(x, height)
        for start, end, width in self._blocks:
            widths = np.maximum(widths, width * ((start <= x) & (x <= end)))
        return widths

    def holes(self, side: float) -> list[Array]:
        """The openings as polygons. A circle gets sides about as long as `side`."""
        return [defaults.hole(opening, side) for opening in self.openings]

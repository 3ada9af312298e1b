"""The concrete of a cross-section as thin layers, and its elastic properties."""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.member.condition import LEAST_CONCRETE, concrete_left
from strutfield.member.girder import CrossSection
from strutfield.member.member import Member
from strutfield.member.steel import Defect
from strutfield.meshes.sections import Profile
from strutfield.model.quantities import PSI

Array = NDArray[np.float64]

LAYERS = 150
CHORD_ZONE = 1 / 6, 1 / 3  # of the depth from a face: spalling starts to narrow the web, and does so in full
BRIDGING = 0.1  # of the width: a band with less left no longer joins the concrete beyond it


def root(fc: float) -> float:
    """The American codes' square root of fc in psi, as a stress in MPa. Their constants then hold as printed."""
    return math.sqrt(fc * PSI)


class Properties(NamedTuple):
    area: float
    centroid: float  # above the soffit
    inertia: float

    def stress(self, height: float | Array, force: float, moment: float) -> float | Array:
        """Compression under a compressive `force` at the centroid and a sagging `moment`."""
        return force / self.area + moment * (height - self.centroid) / self.inertia


def properties(heights: Array, thicknesses: Array, areas: Array) -> Properties:
    centroid = areas @ heights / areas.sum()
    inertia = areas @ ((heights - centroid) ** 2 + thicknesses**2 / 12)
    return Properties(float(areas.sum()), float(centroid), float(inertia))


def with_what_they_cut_off(spalls: tuple[Defect, ...], middle: float) -> tuple[Defect, ...]:
    """The concrete between a band that is lost and the nearer face hangs loose."""
    loose = [
        replace(each, heights=(low, math.inf) if low > middle else (-math.inf, high), loss=1 - left / BRIDGING)
        for each in spalls
        for (low, high), left in [(each.heights, 1 - each.loss)]
        if left < BRIDGING and (low > middle or high < middle)
    ]
    return *spalls, *loose


class Shape:
    """A cross-section in layers. Properties are gross, in terms of the girder's concrete.

    A `flange` gives the most that is effective of each layer in bending. An axial force spreads over the `whole`.
    """

    def __init__(self, section: CrossSection, spalls: tuple[Defect, ...] = (), flange: "Flange | None" = None) -> None:
        profile, deck = section.profile, section.deck
        self.soffit, self.concrete = section.soffit, section.concrete
        self.top, self.depth, self.section, self.spalls = section.top, section.depth, section, spalls
        self._lost = with_what_they_cut_off(spalls, self.soffit + self.depth / 2)
        self.profile = Profile(list(zip(profile.heights, np.maximum(profile.widths, section.least_width), strict=True)))

        corners = np.unique(
            [*profile.heights, self.depth / 2, self.top + (deck.haunch_depth if deck else 0), self.depth]
        )
        corners = np.union1d(corners, [y - self.soffit for each in spalls for y in each.heights]).clip(0, self.depth)
        parts = [
            np.linspace(low, high, math.ceil(LAYERS * (high - low) / self.depth), endpoint=False)
            for low, high in itertools.pairwise(corners)
        ]
        edges = np.append(np.concatenate(parts), self.depth)
        self.heights, self.thicknesses = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
        self.in_deck = self.heights > self.top
        self.sound_widths = np.where(
            self.in_deck, deck.width_at(self.heights - self.top) if deck else 0, section.width(self.heights)
        )
        self.left = self._left(self.heights) * np.ones_like(self.heights)
        self.flange, self.effective_widths = flange, np.minimum(self.sound_widths, flange(self) if flange else np.inf)
        self.whole: Shape = Shape(section, spalls) if np.any(self.effective_widths < self.sound_widths - 1) else self
        self.widths, self.gone = self.effective_widths * self.left, self.left <= LEAST_CONCRETE + 1e-9
        self.areas = self.widths * self.thicknesses

        self.modular_ratio = deck.concrete.Ec / section.concrete.Ec if deck else 1.0
        self.transformed = self.areas * np.where(self.in_deck, self.modular_ratio, 1)
        self.girder = properties(self.heights, self.thicknesses, self.areas * ~self.in_deck)
        self.composite = properties(self.heights, self.thicknesses, self.transformed)
        self.girder = self.girder._replace(area=self.whole.girder.area)
        self.composite = self.composite._replace(area=self.whole.composite.area)
        self.web = float(self.sound_widths[self.in_deck].min(initial=self.profile.web_width))
        self.web_top = self.profile.web()[1]
        if spalls:
            to_face = np.minimum(self.heights, self.depth - self.heights) / self.depth
            self.web = self.narrowed(self.web, np.interp(to_face, CHORD_ZONE, (0, 1)))

    def narrowed(self, width: float, weights: Array) -> float:
        """What spalling leaves of a `width` that carries shear, where it counts in each layer with these `weights`."""
        return min(width, float((np.maximum(self.sound_widths, width) * (1 - weights * (1 - self.left))).min()))

    def _left(self, height: Array) -> Array | float:
        """The share of the width that spalling leaves."""
        return concrete_left(self._lost, None, self.soffit + height) if self._lost else 1.0

    def width(self, height: Array) -> Array:
        """Of the girder, without its deck."""
        return self.section.width(height) * self._left(height)

    def half(self, side: int) -> NDArray[np.bool_]:
        """The layers below mid-depth for side 1, and above it for side -1."""
        return side * (self.depth / 2 - self.heights) > 0

    def first_moment(self) -> float:
        """Of the area above the composite centroid."""
        return float(self.transformed @ np.maximum(self.heights - self.composite.centroid, 0))


Flange = Callable[[Shape], Array]
Flanges = Callable[[Member, float], Flange | None]  # at each x

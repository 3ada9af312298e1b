"""The stresses in a web that has not cracked. Those of the bare girder and of the composite one add up."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Array, Properties, Shape
from strutfield.checks.sections.state import State
from strutfield.member.steel import Duct

LEVELS = 7  # over the web, beside the centroids and the ducts
Lost = Callable[[Duct, float], float]


class Levels(NamedTuple):
    heights: Array
    prestress: Array  # this and the stresses below are compressions
    bare: Array  # this and the next are the shear stresses of a unit shear
    composite: Array


class WebStresses(NamedTuple):
    levels: Levels
    compression: Array
    shear: Array  # positive along the state's own

    @property
    def principal(self) -> Array:
        """The greater tension."""
        return np.hypot(self.compression / 2, self.shear) - self.compression / 2

    def spare_shear(self, tension: float) -> Array:
        """What each level can add to the shear force before its principal tension reaches this."""
        return (np.sqrt(tension * np.maximum(tension + self.compression, 0)) - self.shear) / self.levels.composite


def heights_of(section: Section) -> Array:
    """A web that runs to a face ends a sixth of the depth short of it. A rectangle has no need of any ends."""
    shape = section.shape
    foot, top = shape.section.profile.web()
    foot = foot + 1 if foot > shape.top / 12 else shape.depth / 6
    top = top - 1 if top < 11 / 12 * shape.depth else 5 / 6 * shape.depth
    spread = np.linspace(foot, top, LEVELS if np.ptp(shape.widths) > 1 else 0)
    inner = [shape.girder.centroid, shape.composite.centroid, *(height for height, _ in section.ducts)]
    return np.concatenate([np.clip(inner, min(foot, top), top), spread])


def flow(shape: Shape, areas: Array, resisting: Properties, heights: Array) -> Array:
    """S / I."""
    below = np.append(0, np.cumsum(areas * (resisting.centroid - shape.heights)))
    return np.interp(heights, np.append(0, np.cumsum(shape.thicknesses)), below) / resisting.inertia


@functools.lru_cache(maxsize=2048)
def levels_of(section: Section, lost: Lost) -> Levels:
    shape, heights = section.shape, heights_of(section)
    taken = sum(lost(each, shape.web) * (abs(heights - y) < each.diameter / 2) for y, each in section.ducts)
    widths = np.maximum(shape.width(heights) - taken, 0.1 * shape.web)
    if shape.spalls:  # which may lie between two levels
        widths = np.minimum(widths, section.net_web(lost))
    bare = flow(shape, shape.areas * ~shape.in_deck, shape.girder, heights)
    composite = flow(shape, shape.transformed, shape.composite, heights)
    return Levels(heights, section.prestress(heights) + 0 * heights, bare / widths, composite / widths)


def web_stresses(state: State, lost: Lost, section: Section | None = None) -> WebStresses:
    """A `section` gives the prestress along the axis, in place of the state's own."""
    own, shape, factor = state.section, state.section.shape, state.weight_factor
    levels = levels_of(section or own, lost)
    weight, lift = own.weight, sum(x.force * float(np.sin(x.angle)) for x in own.layers if not x.steel.after_deck)
    early = state.direction * (factor * weight.shear + lift)
    compression = levels.prestress + shape.girder.stress(levels.heights, 0, factor * weight.moment)
    compression += shape.composite.stress(levels.heights, state.axial, state.forces.moment - factor * weight.moment)
    return WebStresses(levels, compression, early * levels.bare + (state.shear - state.Vp - early) * levels.composite)

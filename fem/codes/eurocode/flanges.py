"""The effective width of a flange: EN 1992-1-1 (2004), 5.3.2.1."""

import bisect
import itertools
from dataclasses import dataclass

import numpy as np

from strutfield.checks.sections.shape import Array, Shape
from strutfield.member.member import Member

HOGGED = 0.15  # of a span, beside a support over which it is continuous: Figure 5.2


@dataclass(frozen=True)
class ShearLag:
    """A flange is taken to reach equally far on each side of each web."""

    l0: float  # between the points of zero moment
    webs: int

    def __call__(self, shape: Shape) -> Array:
        web = max(shape.section.profile.web_width, shape.section.least_width)
        sides = np.where(shape.heights > shape.top / 2, 2 * self.webs, max(2 * self.webs - 2, 2))
        outstand = np.maximum(shape.sound_widths - web, 0) / sides
        return web + sides * np.minimum(0.2 * outstand + 0.1 * self.l0, 0.2 * self.l0)


def between_zero_moments(member: Member, x: float) -> float:
    """l0. Two bearings on one pier count as one support."""
    assert member.girder
    supports = sorted((each for each in member.supports if not each.partner), key=lambda each: each.x)
    places = [each.x for each in supports]
    spans = [0.0, *(right - left for left, right in itertools.pairwise(places)), 0.0]
    number = bisect.bisect(places, x)
    if number in (0, len(places)):
        overhang, inner = (places[0], spans[1]) if not number else (member.girder.length - places[-1], spans[-2])
        return overhang + HOGGED * inner
    length, held = spans[number], 0
    for end, beyond in ((number - 1, spans[number - 1]), (number, spans[number + 1])):
        if beyond or supports[end].clamps:
            held += 1
            if abs(x - places[end]) < HOGGED * length:
                return HOGGED * (length + (beyond or length))
    return (1 - HOGGED * held) * length

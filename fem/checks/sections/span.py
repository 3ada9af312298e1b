"""A girder as a row of sections."""

import bisect
import functools
import itertools
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from strutfield.checks.sections.bent_bars import bends
from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.forces import combined, resultants
from strutfield.checks.sections.layers import plane_at_joining
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Shape
from strutfield.checks.sections.stages import Stages
from strutfield.checks.sections.statics import Statics
from strutfield.checks.sections.steel import Stirrups, stirrups_at, yield_per_length
from strutfield.member.frp import Plate
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.model.codes import Codes
from strutfield.model.noted import noted

INTERVALS, INTERVALS_IN_A_SPAN = 48, 24  # over the whole girder, and at least in each of several spans
INTERVALS_IN_A_HAUNCH = 8
BESIDE = 1e-3  # mm; where something jumps, a section is taken on each side
STEP = 0.5  # the slope of a face beyond which it is no haunch
REFERENCE_STRESS = 0.06  # times fc on the web: a shear of the right size to start from


class Span:
    """The whole girder, be it on two bearings or continuous."""

    def __init__(self, member: Member, girder: GirderGeometry) -> None:
        self.member, self.girder, self.length = member, girder, girder.length
        self.stages = stages = Stages(member, girder)
        self.figures = noted(member.model.codes or Codes())
        self._sections: dict[float, Section] = {}

        reference = REFERENCE_STRESS * member.concrete.fc * (typical := Shape(girder.typical)).web * typical.depth
        self.statics = Statics(member, stages, reference)
        self._has_added = any(each.is_added and not each.prestress for each in (*member.steel, *member.frp))
        self.points = sorted({load.x for load in member.loads if load.x is not None})
        damage_ends = [x for each in member.defects for x in each.extent if 0 < x < self.length]
        self.zone_ends = sorted({*damage_ends, *(x for each in member.stirrups for x in each.extent(0, self.length))})
        self.holes = girder.holes(50)
        self.bends = list(bends(member, girder))

        self.marks = sorted({*self.statics.centres, *self.points})
        jumps = [
            0,
            self.length,
            *self.marks,
            *girder.section_changes,
            *self.zone_ends,
            *itertools.chain(*stages.clamps),
        ]
        jumps += [x for line in stages.lines for x in line.breaks()]
        jumps += [x for each in member.frp for x in each.extent]
        others = [(start + end) / 2 for start, end in itertools.pairwise(self.marks)]
        others += [x for load in member.loads if load.x is None and not load.axial for x in load.footprint]
        if self.bends:  # the bars that a crack crosses change within a fraction of the depth
            others += np.arange(0, self.length, typical.depth / 8).tolist()
        intervals = max(INTERVALS, INTERVALS_IN_A_SPAN * (len(self.statics.centres) - 1))
        others += [opening.x for opening in girder.openings] + np.linspace(0, self.length, intervals + 1).tolist()
        for stretch in (each for each in girder.loft.stretches if not each.is_constant):
            others += np.linspace(stretch.start, stretch.end, INTERVALS_IN_A_HAUNCH + 1).tolist()
        others = [x for x in others if min(abs(x - jump) for jump in jumps) > 1]
        self.stations = [x for x in sorted({*self.inside(others), *self.beside(jumps)}) if not stages.is_clamped(x)]

    def inside(self, xs: Iterable[float]) -> list[float]:
        return [round(float(x), 6) for x in xs if 0 < x < self.length]

    def beside(self, xs: Iterable[float]) -> list[float]:
        return self.inside(x + shift for x in xs for shift in (-BESIDE, BESIDE))

    def depth_at(self, x: float) -> float:
        return self.girder.section_at(x).depth

    @property
    def longest(self) -> tuple[float, float]:
        """The ends of the longest span, or of a girder that has one support."""
        spans = itertools.pairwise(self.statics.centres)
        return max(spans, key=lambda ends: round(ends[1] - ends[0], 3), default=(0, self.length))

    def section(self, x: float) -> Section:
        if x not in self._sections:
            statics, shape = self.statics, self.stages.shape(x)
            actions = statics.weight, statics.deck, statics.secondary_bare, statics.secondary_finished, statics.constant
            girder, deck, early, late, constant, *legs = (
                resultants(action, x, shape.soffit + shape.composite.centroid) for action in (*actions, *statics.legs)
            )
            section = Section(
                self.member,
                self.figures,
                x,
                shape,
                self.stages.layers(x, statics.weight),
                stirrups_at(self.member, x, shape.web),
                weight=combined((girder, deck, early), (1, 1, 1)),
                constant=combined((constant, late), (1, 1)),
                legs=legs,
                secondary=combined((early, late), (1, 1)),
                slopes=self.girder.loft.face_slopes(x) if self.girder.loft.slopes else (0, 0),
                locked_in=statics.later_damage.locked_in(x) if statics.later_damage else None,
                plates=tuple(each for each in self.member.frp if isinstance(each, Plate) and each.to_end(x) > 0),
            )
            self._sections[x] = replace(section, joined=plane_at_joining(section)) if self._has_added else section
        return self._sections[x]

    def weakest_stirrups(self, start: float, end: float, web: float) -> tuple[Stirrups, ...]:
        start, end = sorted((start, end))
        xs = [start + BESIDE, *(x + BESIDE for x in self.zone_ends if start < x < end - BESIDE)]
        return min((stirrups_at(self.member, x, web) for x in xs), key=yield_per_length)

    def sections_between(self, start: float, end: float) -> list[Section]:
        """The one at `start`, and those at the stations on the way to `end`."""
        return [self.section(x) for x in (start, *(x for x in self.stations if (x - start) * (end - x) > 0))]

    def scaled_shear(self, x: float) -> float:
        """Of the last leg alone, at its reference level."""
        return self.section(x).legs[-1].shear * self.statics.factors(self.statics.reference)[-1]

    @functools.cached_property
    def _signs(self) -> list[int]:
        shears = np.array([self.scaled_shear(x) for x in self.stations])
        return list(np.sign(shears * (abs(shears) > 1e-6 * abs(shears).max())).astype(int))

    def shear_span(self, x: float) -> tuple[float, float]:
        """The stretch around `x` over which the shear of the last leg keeps its sign; without any, the girder."""
        first = last = min(bisect.bisect_left(self.stations, x), len(self.stations) - 1)
        if not self._signs[first]:
            return 0, self.length
        while first > 0 and self._signs[first - 1] == self._signs[last]:
            first -= 1
        while last + 1 < len(self.stations) and self._signs[last + 1] == self._signs[first]:
            last += 1
        return self.stations[first], self.stations[last]

    @functools.cached_property
    def beside_openings(self) -> list[tuple[float, float]]:
        """For each, the length in which sections do not stay plane."""
        ends = [(float(hole[:, 0].min()), float(hole[:, 0].max())) for hole in self.holes]
        return [(start - self.depth_at(start), end + self.depth_at(end)) for start, end in ends]

    def refuse_openings(self, x: float) -> None:
        for number, (start, end) in enumerate(self.beside_openings, 1):
            if start < x < end:
                raise NotApplicable(f"a sectional method does not hold within one depth of openings[{number}]")

    @functools.cached_property
    def steps(self) -> list[tuple[float, float]]:
        """The lengths over which the depth changes so fast that the forces turn a corner."""
        loft = self.girder.loft
        return [
            (each.start, each.end)
            for each in loft.stretches
            if not each.is_constant and max(map(abs, loft.face_slopes((each.start + each.end) / 2))) > STEP
        ]

"""A girder made ready for traffic: its sections, their permanent forces by kind, and their influence lines."""

import bisect
import functools
import itertools
import math
from dataclasses import replace
from typing import NamedTuple

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.forces import Forces, Patch, combined, resultants
from strutfield.checks.sections.section import HOGGING, SAGGING, Section
from strutfield.checks.sections.shape import Flanges
from strutfield.checks.sections.span import BESIDE
from strutfield.checks.sections.state import LoadedSpan
from strutfield.checks.tie import end_bearings, first_sections
from strutfield.codes.method import Method
from strutfield.member.actions import AppliedLoad, resolve_legs
from strutfield.member.member import Member
from strutfield.member.resolve import without_damage
from strutfield.rating.moving import SectionLines

STUB = 1 / 3, 1 / 2  # depths: a wheel on an overhang up to the first passes straight to the bearing


class Overhang(NamedTuple):
    end: float
    bearing: float
    depth: float

    @property
    def depths(self) -> float:
        return abs(self.end - self.bearing) / self.depth

    @property
    def last_wheel(self) -> float:
        """Traffic reaches ever further out as a stub becomes a cantilever, so that no factor jumps."""
        share = round(1 - fading(self.depths, *STUB), 6)
        return self.end if share == 1 else self.bearing + share * (self.end - self.bearing)


class Permanent(NamedTuple):
    """Without load factors."""

    DC: Forces
    DW: Forces
    secondary: Forces


def under_even_load(member: Member, length: float) -> Member:
    """With an even load in place of those that a run would scale. It tells the checks which bearings push."""
    even = AppliedLoad(
        name="traffic",
        footprint=(0, length),
        edge=None,
        end=None,
        x=None,
        height=None,
        force=1,
        sized=False,
        direction=(0, -1),
        constant=False,
        leg=1,
    )
    loads = [*(load for load in member.loads if load.constant), even]
    return replace(member, loads=loads, legs=resolve_legs(loads))


def fading(value: float, full: float, nil: float) -> float:
    return min(max((nil - value) / (nil - full), 0), 1)


class RatedGirder:
    """The sections in which each action is rated, and the `road` over which traffic runs."""

    def __init__(self, member: Member, method: Method, at: float | None, flanges: Flanges) -> None:
        assert member.girder
        self.span = span = LoadedSpan(under_even_load(member, member.girder.length), member.girder, flanges)
        self.sound: RatedGirder = RatedGirder(without_damage(member), method, at, flanges) if member.defects else self
        self.member, self.at, statics, span.is_rated = member, at, span.statics, True
        self.overhangs = [
            Overhang(end, support.x, span.depth_at(support.x))
            for end, support in ((0.0, statics.supports[0]), (span.length, statics.supports[-1]))
        ]
        self.road = self.overhangs[0].last_wheel, self.overhangs[1].last_wheel
        self.end_bearings = end_bearings(span)
        self.piers = [
            (left.footprint[0], right.footprint[1])
            for left, right in itertools.pairwise(statics.supports)
            if right.partner
        ]
        self.wearing_surface = statics.action(load for load in member.loads if load.constant and load.kind == "DW")

        if at is None:
            self.bent, checked = [span.section(x) for x in span.stations], method.checked_sections(span)
        else:
            span.refuse_openings(at)
            self.bent = checked = [span.section(x) for x in span.beside([at]) if self.is_on_road(x)]
        if not any(self.is_on_road(each.x) for each in checked):
            raise NotApplicable("no section there carries traffic by beam action")
        self.sheared = [each for each in checked if self._is_solid(each.x) and not self._is_cover(each)]
        if not self.sheared:
            span.refuse_openings(checked[0].x)
        self.tied = [each for each in self.sheared if each.taken_from is None and not self._is_tip(each.x)]
        self.ends = [each for each in first_sections(span, checked) if at is None and self._is_solid(each[1].x)]
        self.stressed = [each for each in self.bent if self._is_solid(each.x) and self._stays_plane(each.x)]

        xs = sorted(x for x in {*span.stations, *(each.x for each in checked)} if self.is_on_road(x))
        xs = sorted([*xs, *(each.bearing.x + each.way * BESIDE for each in member.nibs)])
        self.lines = SectionLines(statics.beam, self.road, xs)
        # The two sides of a change in the steel have the same influence lines, unless a support lies between them.
        self.twins = {x: x for x in xs}
        for left, right in itertools.pairwise(xs):
            if right - left < 3 * BESIDE and self.span_number(left) == self.span_number(right):
                self.twins[right] = left
        self.permanent = functools.cache(self._permanent)

    def is_on_road(self, x: float) -> bool:
        return self.road[0] < x < self.road[1] and not self.span.stages.is_clamped(x)

    def _is_solid(self, x: float) -> bool:
        return not any(start < x < end for start, end in self.span.beside_openings)

    def _from_free_end(self, x: float) -> float:
        """In depths."""
        span, supports = self.span, self.span.statics.supports
        ends = (
            each.end
            for each, support in zip(self.overhangs, (supports[0], supports[-1]), strict=True)
            if not (support.clamps and support.footprint[0] <= each.end <= support.footprint[1])
        )
        return min((abs(x - end) / min(span.depth_at(end), span.length / 2) for end in ends), default=math.inf)

    def _stays_plane(self, x: float) -> bool:
        return self.at is not None or self._from_free_end(x) >= STUB[1]

    def _is_tip(self, x: float) -> bool:
        """Of an overhang, where a wheel has not yet passed its load to the tie."""
        return not self._stays_plane(x) and not self.span.statics.left < x < self.span.statics.right

    def _is_cover(self, section: Section) -> bool:
        """Whether it lies beyond the ends of all the steel, at a tip that no wheel loads."""
        is_bare = not (section.had_steel(SAGGING) or section.had_steel(HOGGING))
        return self._is_tip(section.x) and not self.is_on_road(section.x) and is_bare

    def plain_share(self, section: Section, side: int) -> float:
        """How far uncracked concrete may stand in for steel: at the very ends, and on a short overhang with none."""
        x, share = section.x, fading(self._from_free_end(section.x), *STUB)
        if side == HOGGING and not section.had_steel(side):
            centres = self.span.statics.centres
            for overhang, inner in zip(self.overhangs, (centres[1:2], centres[-2:-1]), strict=True):
                if inner and abs(x - overhang.end) <= abs((overhang.bearing + inner[0]) / 2 - overhang.end):
                    share = max(share, fading(overhang.depths, STUB[1], 1))
        return share

    def is_precompressed(self, section: Section, side: int) -> bool:
        """A face that has lost its prestress keeps its limit."""
        return any(each.chord(side).face_prestress > 0 for each in (section, self.sound.span.section(section.x)))

    def is_at_pier(self, x: float) -> bool:
        """Whether it lies over the two bearings beside a diaphragm, where sagging only opens the joint."""
        return any(start < x < end for start, end in self.piers)

    def _permanent(self, x: float) -> Permanent:
        section = self.span.section(x)
        DW = resultants(self.wearing_surface, x, section.shape.soffit + section.shape.whole.composite.centroid)
        DC = combined((section.weight, section.constant, section.secondary, DW), (1, 1, -1, -1))
        return Permanent(DC, DW, section.secondary)

    def reactions(self, support: int) -> tuple[float, float, float]:
        """Upward, in the order of `Permanent`."""
        statics = self.span.statics

        def total(*actions: list[Patch]) -> float:
            return sum(statics.reaction_to(action, support) for action in actions)

        DW = total(self.wearing_surface)
        DC = total(statics.weight, statics.deck, statics.constant) - DW
        return DC, DW, total(statics.secondary_bare, statics.secondary_finished)

    def hogs(self, x: float) -> bool:
        """Whether it lies between the points of contraflexure beside an inner support, under an even load."""
        return len(self.span.statics.supports) > 2 and self.span.section(x).legs[-1].moment < 0

    def span_number(self, x: float) -> int:
        return bisect.bisect(self.span.statics.centres, x)

"""A girder made ready for traffic: its sections, their permanent forces by kind, and their influence lines."""

import bisect
import functools
import itertools
from dataclasses import replace
from typing import NamedTuple

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.forces import Forces, Patch, combined, resultants
from strutfield.checks.sections.span import BESIDE
from strutfield.checks.sections.state import LoadedSpan
from strutfield.checks.tie import EndBearing
from strutfield.codes.method import Method
from strutfield.member.actions import AppliedLoad, resolve_legs
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.rating.moving import section_lines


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


class RatedGirder:
    """Traffic runs over the `road`, which leaves out an overhang that is shorter than the girder's depth."""

    def __init__(self, member: Member, geometry: GirderGeometry, method: Method, at: float | None) -> None:
        if geometry.openings:
            raise NotApplicable("a sectional method does not hold beside openings[1]")
        self.span = span = LoadedSpan(under_even_load(member, geometry.length), geometry)
        self.member, statics = member, span.statics
        first, last = statics.supports[0], statics.supports[-1]
        starts_short, ends_short = first.x < span.depth_at(first.x), span.length - last.x < span.depth_at(last.x)
        self.road = first.x if starts_short else 0.0, last.x if ends_short else span.length
        self.end_bearings = [
            EndBearing(support.footprint[way > 0], way)
            for support, way, is_short in ((first, 1, starts_short), (last, -1, ends_short))
            if is_short and not support.clamps
        ]
        self.wearing_surface = statics.action(load for load in member.loads if load.constant and load.kind == "DW")

        self.stations = [x for x in span.stations if self.is_on_road(x)]
        self.is_whole = at is None
        if at is None:
            self.sheared = [each for each in method.checked_sections(span) if self.is_on_road(each.x)]
            self.bent = [span.section(x) for x in self.stations if self._stays_plane(x)]
        else:
            self.bent = self.sheared = [span.section(x) for x in span.beside([at]) if self.is_on_road(x)]
        if not self.sheared or not self.bent:
            raise NotApplicable("no section there carries traffic by beam action")
        xs = sorted({*self.stations, *(each.x for each in self.sheared)})
        self.lines = dict(zip(xs, section_lines(statics.beam, self.road, xs), strict=True))
        # The two sides of a change in the steel have the same influence lines, unless a support lies between them.
        self.twins = {x: x for x in xs}
        for left, right in itertools.pairwise(xs):
            if right - left < 3 * BESIDE and self.span_number(left) == self.span_number(right):
                self.twins[right] = left
        self.permanent = functools.cache(self._permanent)

    def is_on_road(self, x: float) -> bool:
        return self.road[0] < x < self.road[1] and not self.span.stages.is_clamped(x)

    def _stays_plane(self, x: float) -> bool:
        """Sections within half a depth of a simply supported end do not, and are left to the tie."""
        ends = (0 if each.way > 0 else self.span.length for each in self.end_bearings)
        return all(abs(x - end) >= min(self.span.depth_at(end) / 2, self.span.length / 4) for end in ends)

    def _permanent(self, x: float) -> Permanent:
        section = self.span.section(x)
        DW = resultants(self.wearing_surface, x, section.shape.soffit + section.shape.composite.centroid)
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

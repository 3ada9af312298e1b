"""What a shear method states about itself, and which sections it therefore checks."""

import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from strutfield.checks.sections.capacity import Capacity, NotApplicable
from strutfield.checks.sections.fans import edge_sections
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.state import LoadedSpan, State


@dataclass(frozen=True)
class Method:
    edition: str
    capacity: Callable[[State, bool], Capacity]  # the flag asks for factors
    reach: Callable[[State], float] = lambda state: 0.0  # sections nearer than this to a support are not checked
    from_face: bool = True  # whether `reach` starts at the bearing's face or its centre
    fans: bool = False  # whether `reach` also holds beside point loads
    stations: Callable[[Span], Iterable[float]] = lambda span: ()  # sections that it names itself
    counts_bent_bars: bool = False  # with or without prestress

    def checked_sections(self, span: LoadedSpan) -> list[Section]:
        """The sections outside the fans at the supports, and at the point loads if the method has those."""
        statics, marks = span.statics, span.marks
        fans = [(x, 0.0) for x in span.points] if self.fans else []
        for number, support in enumerate(statics.supports):
            pushes = statics.reaction_to(statics.legs[-1], number) > 0
            pushes |= not statics.is_simple and statics.reaction(number, statics.reference) > 0
            pushes &= not span.half_joint_at(support.x)  # whose reaction hangs in the girder
            if pushes and not support.clamps:  # only a bearing that presses on the soffit has a fan
                fans.append((support.x, (support.footprint[1] - support.x) * self.from_face))

        skipped = []
        edges: list[Section] = []
        for (centre, face), way in itertools.product(fans, (-1, 1)):
            # A fan ends half-way to the next load, so that a short shear span is still checked.
            to_end = span.length - centre if way > 0 else centre
            room = min((way * (mark - centre) / 2 for mark in marks if way * (mark - centre) > 0), default=to_end)
            for probe in span.inside(
                [centre + way * min(face + span.depth_at(centre) / 2, 0.99 * room)] if room else []
            ):
                try:
                    reach = min(face + self.reach(span.state(span.section(probe), statics.reference)), room)
                except NotApplicable:
                    reach = min(face, room)
                skipped.append(sorted((centre, centre + way * reach)))
                if face < reach < to_end:
                    edges += edge_sections(span, centre, centre + way * face, round(centre + way * reach, 6))
        xs = {*span.stations, *span.inside(self.stations(span))}
        kept = [span.section(x) for x in xs if not any(start < x < end for start, end in skipped)]
        return sorted(
            (each for each in (*edges, *kept) if not span.half_joint_at(each.x)), key=lambda section: section.x
        )

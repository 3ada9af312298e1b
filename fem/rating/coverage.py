"""The stretches of a girder that no rating factor covers."""

from collections.abc import Iterator
from typing import NamedTuple

from strutfield.rating.finding import Action
from strutfield.rating.girder import Overhang, RatedGirder

ALL = "all"


class Unrated(NamedTuple):
    start: float
    end: float
    action: str
    reason: str


def unrated(girder: RatedGirder, rated: set[Action], knows_joint: bool, stubs: set[Overhang]) -> Iterator[Unrated]:
    span, length = girder.span, girder.span.length
    if girder.at is not None:
        for start, end in ((0, girder.at), (girder.at, length)):
            yield Unrated(start, end, ALL, "only one section was asked for")
        return
    for number, (start, end) in enumerate(span.beside_openings, 1):
        reason = f"sections do not stay plane beside openings[{number}]; rate by finite elements"
        for action in (each for each in Action if each in rated and each is not Action.FLEXURE):
            yield Unrated(max(start, 0), min(end, length), action.value, reason)
    for start, end in span.steps:
        reason = "no formula covers the corner and the hangers at so sudden a change of depth; rate by finite elements"
        yield Unrated(start, end, Action.SHEAR.value, reason)
    for stub in sorted(stubs):
        start, end = sorted((stub.end, stub.last_wheel))
        reason = "a wheel on so short an overhang is taken to pass straight to the bearing; as a beam it would govern"
        yield Unrated(start, end, Action.FLEXURE.value, reason)
    if girder.member.deck and not knows_joint:
        yield Unrated(0, length, Action.JOINT.value, 'its surface is unknown; give codes.joint as "rough" or "smooth"')

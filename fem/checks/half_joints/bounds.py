"""The loads at which a girder's half joints reach their two bounds."""

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from strutfield.checks.half_joints.joint import Joint
from strutfield.checks.half_joints.mechanism import upper_bound
from strutfield.checks.half_joints.struts_and_ties import lower_bound
from strutfield.checks.sections.capacity import Capacity, NotApplicable
from strutfield.checks.sections.search import Failure, first_failure
from strutfield.checks.sections.state import LoadedSpan, State
from strutfield.codes.resistance import Plastic
from strutfield.member.half_joints import Nib

Bound = Callable[[Joint, float], Capacity]
EDITIONS = {"lower": "A lower bound, by struts and ties", "upper": "An upper bound, by a crack from the corner"}


class Bounds(NamedTuple):
    nib: Nib
    lower: Failure | NotApplicable
    upper: Failure | NotApplicable


def pull_on(state: State) -> float:
    """In the nib. A push is not counted on."""
    return max(round(-state.axial), 0)


def beside_bearing(joint: Joint) -> float:
    """The x just inside it, where the shear is the reaction and the horizontal force has all come in."""
    return joint.nib.bearing.x + joint.nib.way * joint.plate / 2


def failure(span: LoadedSpan, joints: list[Joint], bound: Bound) -> Failure | NotApplicable:
    """The `joints` are one with the strengths of each code, of which the lowest counts."""
    weakest = functools.cache(lambda pull: min((bound(each, pull) for each in joints), key=lambda x: x.strength))
    joint, way = joints[0], joints[0].nib.way

    def capacity(state: State) -> Capacity:
        return weakest(pull_on(span.state(span.section(beside_bearing(joint)), state.level)))

    try:
        return first_failure(span, [joint.section], capacity, lambda x: max(way * x.forces.shear, 0), lambda _: True)
    except NotApplicable as refusal:
        return refusal


def half_joint_bounds(span: LoadedSpan, strengths: list[Plastic]) -> Iterator[Bounds]:
    for nib in span.member.nibs:
        joints = [Joint(span, nib, each) for each in strengths]
        yield Bounds(nib, failure(span, joints, lower_bound), failure(span, joints, upper_bound))

"""A girder's half joints, and the horizontal force at their bearings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from strutfield.member.actions import AppliedLoad, Bearing
from strutfield.meshes.loft import Loft
from strutfield.model.defaults import tables
from strutfield.model.description import Description

DISTURBED = 0.5  # of the girder's depth, beyond the corner


class Nib(NamedTuple):
    name: str
    way: int  # along x, from the girder's end towards its span
    corner: tuple[float, float]  # the re-entrant one
    bearing: Bearing
    reach: tuple[float, float]  # the length in which sections do not stay plane

    def beyond_corner(self, distance: float) -> float:
        return self.corner[0] + self.way * distance


def resolve_nibs(model: Description, loft: Loft, supports: Sequence[Bearing]) -> Iterator[Nib]:
    for (name, joint), (start, end, soffit) in zip(tables(model, "half_joints"), loft.notches, strict=True):
        way, x = (1, end) if joint.end == "left" else (-1, start)
        far = x + way * DISTURBED * loft.depth(x + way)
        bearing = next(each for each in supports if start <= each.x <= end)
        yield Nib(name, way, (x, soffit), bearing, (-1.0, far) if way > 0 else (far, loft.length + 1))


def bearing_forces(model: Description, supports: Sequence[Bearing]) -> Iterator[AppliedLoad]:
    """The two outer bearings pull the girder apart, as permanent loads."""
    if not (force := max((each.horizontal_force for each in model.half_joints), default=0)):
        return
    first, *_, last = sorted(supports, key=lambda each: each.x)
    for bearing, way in ((first, -1), (last, 1)):
        yield AppliedLoad(
            name=f"the horizontal force at {bearing.name}",
            footprint=bearing.footprint,
            edge=None,
            end=None,
            x=None,
            height=None,
            force=force,
            sized=True,
            direction=(way, 0),
            constant=True,
            leg=1,
            on_soffit=True,
        )

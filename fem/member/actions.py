"""Supports and loads, each with its place and size, and the legs in which the loads are applied."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from strutfield.member.girder import GirderGeometry
from strutfield.meshes.loft import Loft
from strutfield.model import defaults
from strutfield.model.actions import Load, Support
from strutfield.model.display import Units

NO_FOOTPRINT = (math.nan, math.nan)
ONE_PIER = 2  # depths, within which the bearings on the two sides of a diaphragm stand on one pier


@dataclass(frozen=True, kw_only=True)
class Contact:
    """Where a support or a load bears: on a girder's `footprint`, or on a region's `edge`."""

    name: str
    footprint: tuple[float, float]  # along the girder, or up its ends for an axial load
    edge: str | None
    end: float | None  # the girder's end, if it acts there and so not at the centre of its footprint


@dataclass(frozen=True, kw_only=True)
class Bearing(Contact):
    x: float  # its centre on a girder
    fix: str
    rigid: bool
    held_down: bool
    clamps: bool  # whether it holds a girder's whole depth, over its footprint
    can_lift: bool  # whether a girder lifts off it rather than being pulled down
    partner: str | None = None  # the bearing to its left with which it shares all load after the deck is cast


@dataclass(frozen=True, kw_only=True)
class AppliedLoad(Contact):
    x: float | None  # of a point load
    height: float | None  # of an axial load
    force: float  # 1 where only its share matters
    sized: bool  # whether the model gives that force
    direction: tuple[float, float]  # a unit vector
    constant: bool
    leg: int
    kind: str = "DC"  # or "DW", for the load factors of a rating
    before_deck: bool = False  # whether it rests on the bare girder
    on_soffit: bool = False  # as the force of a bearing is

    @property
    def axial(self) -> bool:
        return self.height is not None

    def parts(self, stretches: Iterable[tuple[float, float]]) -> Iterator[tuple[int, float, float, float]]:
        """For each of the `stretches` of a girder on which it bears: its number, the two ends there, and the force."""
        first, last = self.footprint
        for number, (start, end) in enumerate(stretches):
            if (start := max(start, first)) < (end := min(end, last)) - 1e-6:
                yield number, start, end, self.force * (end - start) / (last - first)


@dataclass(frozen=True)
class LoadLeg:
    """Loads that are scaled together."""

    loads: list[AppliedLoad]
    counted: list[AppliedLoad]  # those that make up the reported load
    total: float  # what they add to it
    axial: float


def place(name: str, table: Support | Load, girder: Loft | None) -> dict:
    footprint = defaults.footprint(table, girder) if girder else NO_FOOTPRINT
    end = girder.length * (sum(footprint) > girder.length) if girder and defaults.is_at_end(table.x, girder) else None
    return {"name": name, "footprint": footprint, "edge": table.edge, "end": end}


def resolve_supports(supports: dict[str, Support], girder: Loft | None) -> list[Bearing]:
    """If no support of a girder holds x and just one is rigid, that one does, and so is a clamp."""
    rigid = [name for name, support in supports.items() if support.rigid]
    unheld = girder and len(rigid) == 1 and all(support.fix == "y" for support in supports.values())
    bearings = []
    for name, support in supports.items():
        fix = "xy" if unheld and support.rigid else support.fix
        where = place(name, support, girder)
        clamps = bool(girder and support.rigid and "x" in fix)
        if clamps and support.plate is None and where["end"] is not None:
            where["footprint"] = where["end"], where["end"]  # the end face alone
        can_lift = bool(girder) and "y" in fix and not (support.rigid or support.held_down)
        kind: dict = {"rigid": support.rigid, "held_down": support.held_down, "clamps": clamps, "can_lift": can_lift}
        bearings.append(Bearing(**where, x=support.x or 0, fix=fix, **kind))
    return bearings


def paired(bearings: list[Bearing], girder: GirderGeometry) -> list[Bearing]:
    """Pads under a diaphragm are soft beside the girder, so the two share what comes later and let it turn."""
    partners = {}
    for left, right in itertools.pairwise(sorted(bearings, key=lambda each: each.x)):
        is_pier = right.x - left.x <= ONE_PIER * girder.section_at(left.x).depth
        is_pier &= any(left.x < start and end < right.x for start, end in girder.diaphragms)
        if is_pier and all("y" in each.fix and not each.rigid for each in (left, right)) and left.name not in partners:
            partners[right.name] = left.name
    return [replace(each, partner=partners.get(each.name)) for each in bearings]


def resolve_load(name: str, load: Load, girder: Loft | None) -> AppliedLoad:
    angle = math.radians(load.angle)
    return AppliedLoad(
        **place(name, load, girder),
        x=load.x,
        height=load.height,
        force=load.force or 1,
        sized=load.force is not None,
        direction=(round(math.cos(angle), 12), round(math.sin(angle), 12)),
        constant=load.constant,
        leg=load.leg,
        kind=load.kind,
        before_deck=load.before_deck,
    )


def counted_force(load: AppliedLoad, lead: AppliedLoad) -> float:
    """What a load of an earlier leg adds to the reported load: less, if it opposes the `lead` of the last leg."""
    cosine = sum(ours * theirs for ours, theirs in zip(load.direction, lead.direction, strict=True))
    return -load.force if (cosine < -1e-9) != (lead.force < 0) else load.force


def resolve_legs(loads: Sequence[AppliedLoad]) -> list[LoadLeg]:
    """The reported load is the sum of the transverse ones; axial ones count only where they stand alone."""
    scaled = [load for load in loads if not load.constant]
    groups = [[load for load in scaled if load.leg == leg] for leg in sorted({load.leg for load in scaled})]
    legs = []
    for group in groups:
        lead = next((load for load in groups[-1] if not load.axial), groups[-1][0])
        counted = [load for load in group if load.axial == lead.axial]
        total = sum(abs(load.force) if group is groups[-1] else counted_force(load, lead) for load in counted)
        legs.append(LoadLeg(group, counted, total, sum(load.force for load in group if load.axial)))
    return legs


def earlier_legs(legs: Sequence[LoadLeg], units: Units) -> Iterable[str]:
    """A warning, because the reported load is easily mistaken for that of the last leg alone."""
    if earlier := sum(leg.total for leg in legs[:-1]):
        yield (
            f"The reported load counts all legs together. Leg {len(legs)} starts at "
            f"{units.force.show(earlier)}, so subtract that to get its own load."
        )

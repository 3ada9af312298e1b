"""The tables of supports, loads, gauges and settings. docs/model-file.md explains every key."""

import math
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from strutfield.materials.laws import LAWS
from strutfield.model.table import Count, Point, Position, Table, between, suggestion
from strutfield.model.units import Angle, Force, Length, Number

Plate = Annotated[Length, between(5, 1e4, "mm")]


class Support(Table):
    """A bearing under a girder at `x`, or on a region's `edge`. It is free to rotate unless `rigid`.

    A girder lifts off a bearing that would have to pull, unless it is `held_down`. To clamp a girder, give
    `rigid` with `fix="xy"`.
    """

    x: Position | None = None
    plate: Plate | None = None
    edge: str | None = None
    fix: Literal["x", "y", "xy"] = "y"
    rigid: StrictBool = False
    held_down: StrictBool = False

    def _problems(self) -> Iterable[str]:
        yield from self._one_of("x", "edge")
        if self.edge is not None and self.plate is not None:
            yield f"plate = {self.plate:g}: the edge is the plate; remove it"
        if self.held_down and self.fix == "x":
            yield 'held_down = true: a support with fix = "x" holds nothing down; remove it, or give fix = "xy"'


class Load(Table):
    """A load on a girder's top at `x` or between `from` and `to`, on both its ends at `height`, or on an `edge`.

    Loads rise together to failure, in proportion to their total `force`. A `constant` load is applied first and
    held. To apply loads in stages, number the stages with `leg`. A rating factors a constant load by its `kind`.
    One that comes `before_deck` rests on the bare girder, as the wet deck does.
    """

    x: Position | None = None
    plate: Plate | None = None
    from_: Position | None = Field(default=None, alias="from")
    to: Position | None = None
    height: Position | None = None
    edge: str | None = None
    force: Force | None = None
    angle: Angle = -90
    constant: StrictBool = False
    leg: Count = 1
    kind: Literal["DC", "DW"] = "DC"
    before_deck: StrictBool = False

    def _problems(self) -> Iterable[str]:
        places = self._given("x", "from_", "height", "edge")
        if not places:
            yield "x is missing; give it, or from and to, or the height of an axial load, or an edge"
        elif len(places) > 1:
            yield f"{' and '.join(places).replace('_', '')} each place the load; keep one"
        elif self.plate is not None and places[0] in ("from_", "edge"):
            yield f"plate = {self.plate:g}: a spread load has none; remove it"
        if (self.from_ is None) != (self.to is None):
            yield "from and to go together; give both"
        if self.height is not None and self._given("angle"):
            yield f"angle = {self.angle:g}: an axial load acts along the girder; remove it"
        if self.force == 0 or (self.constant and self.force is None):
            yield f"force = {self.force}: give this load a size"
        if self.constant and self.leg > 1:
            yield f"leg = {self.leg}: a constant load comes before every leg; remove it"
        if self._given("kind") and not self.constant:
            yield f"kind = {self.kind!r}: belongs to a permanent load; add constant = true, or remove it"
        if self.before_deck and not self.constant:
            yield "before_deck = true: belongs to a permanent load; add constant = true, or remove it"
        elif self.before_deck and (self.kind == "DW" or self._given("height", "edge") or self.angle != -90):
            yield 'before_deck = true: only a downward load of kind "DC" on a girder\'s top can come first; remove it'


class Gauge(Table):
    """The displacement `at` a point, or the stretch and mean strain between `from` and `to`."""

    name: Annotated[str, Field(min_length=1, max_length=60)]
    at: Point | None = None
    from_: Point | None = Field(default=None, alias="from")
    to: Point | None = None

    def _problems(self) -> Iterable[str]:
        if self._given("at", "from_", "to") not in (["at"], ["from_", "to"]):
            yield "at: give either this one point, or both from and to"
        elif self.from_ and self.to and math.dist(self.from_, self.to) < 1:
            yield f"to = {list(self.to)}: must be 1 mm or more from the gauge's other end"


class Analysis(Table):
    """The settings of a run, such as the concrete `law` and the `mesh_size`. All are optional."""

    law: str = "smm-pc"
    mesh_size: Annotated[Length, between(1, 1e5, "mm")] | None = None
    mesh_check: StrictBool = False
    control: Literal["auto", "load", "displacement", "arc-length"] = "auto"
    step_scale: Annotated[Number, between(0.05, 4)] = 1
    stop_ratio: Annotated[Number, between(0.05, 0.95)] = 0.7
    symmetry: StrictBool = True
    before_strengthening: StrictBool = True

    def _problems(self) -> Iterable[str]:
        if self.law not in LAWS:
            yield f"law = {self.law!r}: unknown; {suggestion(self.law, LAWS)}"

"""The tables of reinforcement. docs/model-file.md explains every key."""

import functools
import itertools
import math
from collections.abc import Iterable
from typing import Annotated, Any, Literal, TypeVar

from pydantic import Field, PlainValidator, StrictBool, TypeAdapter, ValidationError

from strutfield.materials.bond import BOND_FACTORS, PERFECT
from strutfield.model.life import Losses
from strutfield.model.quantities import Typed, convert
from strutfield.model.table import Count, Point, Position, Table, between
from strutfield.model.units import Angle, Area, Length, Number, PerLength, Stress

T = TypeVar("T")
YIELD_RATIOS = {"low": 0.9, "normal": 0.85, "bar": 0.8}  # fpy over fpu: AASHTO LRFD, Table 5.4.4.1-1
SteelArea = Annotated[Area, between(1, 1e6, "mm2")]
SteelStrength = Annotated[Stress, between(100, 3000, "MPa")]
SteelStress = Annotated[Stress, between(0, 3000, "MPa")]
SteelModulus = Annotated[Stress, between(1e5, 3e5, "MPa")]


def bond_law(value: Any) -> str | float:
    if isinstance(value, str) and value in (*BOND_FACTORS, PERFECT):
        return value
    strength = convert(value, "MPa", '"strand", "wire", "bar", "perfect" or a bond strength', '"3 MPa"')
    if not 0.05 <= strength <= 50:
        raise ValueError("must be a bond strength from 0.05 to 50 MPa")
    return strength


def one_or_pair(kind: Any, example: str) -> PlainValidator:
    """One value for both ends, or one for each."""
    adapter = functools.cache(lambda: TypeAdapter(kind))

    def read(value: Any) -> Any:
        is_pair = isinstance(value, list | tuple)
        if is_pair and len(value) != 2:
            raise ValueError(f"give one value for both ends, or a pair, as in {example}")
        try:
            return tuple(map(adapter().validate_python, value)) if is_pair else adapter().validate_python(value)
        except ValidationError as error:
            first = error.errors()[0]
            raise ValueError(first["msg"].removeprefix("Value error, ").replace("Input should", "must")) from None

    return PlainValidator(read, json_schema_input_type=kind | tuple[kind, kind])


def both_ends(value: T | tuple[T, T]) -> tuple[T, T]:
    return value if isinstance(value, tuple) else (value, value)


def development_length(value: Any) -> str | float:
    if isinstance(value, str) and value == "code":
        return value
    length = convert(value, "mm", '"code" or a length', '"900 mm"')
    if not 50 <= length <= 2e4:
        raise ValueError("must be from 50 to 20000 mm; a bare number is in mm, so write any other unit with it")
    return length


Added = Literal["strengthening"] | None
End = Literal["straight", "hook", "head"]
AtEnds = Annotated[Position | tuple[Position, Position], one_or_pair(Position, '["3 ft", "5 ft"]')]
Development = Annotated[str | Length, PlainValidator(development_length, json_schema_input_type=str | float)]


class Steel(Table):
    """Steel at a `height` or on a `path`; or smeared, with an `angle` and a `ratio`."""

    count: Count = 1
    area: SteelArea | None = None
    diameter: Annotated[Length, between(1, 200, "mm")] | None = None
    height: Position | None = None
    from_: Position | None = Field(default=None, alias="from")
    to: Position | None = None
    path: tuple[Point, ...] | None = None
    shape: Literal["polyline", "parabolic", "spline"] = "polyline"
    bond: Annotated[str | float, PlainValidator(bond_law, json_schema_input_type=str | float)] | None = None
    angle: Angle | None = None
    ratio: Annotated[Number, between(1e-5, 0.2)] | None = None
    zone: str | None = None

    @property
    def _bond_law(self) -> str | float | None:
        return None if self.bond == PERFECT else self.bond

    def _problems(self) -> Iterable[str]:
        if self._given("development_length") and self.bond is not None:
            yield f"bond = {self.bond!r}: development_length sets the bond too; keep one of the two"
        if self._given("ends") and self.bond == PERFECT:
            yield f"bond = {self.bond!r}: with ends, the bars can slip; keep one of the two"
        if self.path is None:
            return
        for key in self._given("from_", "to"):
            yield f"{key.rstrip('_')} = {getattr(self, key):g}: a path has its own ends; remove one of the two"
        shown, pairs = f"path = {list(map(list, self.path))}", list(itertools.pairwise(self.path))
        if min((math.dist(*pair) for pair in pairs), default=0) < 1:
            yield f"{shown}: give two or more [x, height] points, 1 mm or more apart"
        elif self.shape != "polyline" and any(b[0] <= a[0] for a, b in pairs):
            yield f"{shown}: a curved path must run from left to right"
        elif self.shape == "parabolic" and len(pairs) % 2:
            yield f"{shown}: each parabola takes three points and shares its last; give 3, 5, 7 or more"


class Prestressing(Steel):
    """`stress` is the effective stress in the unloaded member. Without it, `jacking` less the losses."""

    stress: SteelStress | None = None
    jacking: SteelStress | None = None
    losses: Losses = 0
    fpu: SteelStrength = 1862
    fpy: SteelStrength | None = None
    relaxation: Literal["low", "normal", "bar"] = "low"
    Ep: SteelModulus = 200000

    @property
    def _fpy(self) -> float:
        return self.fpy or YIELD_RATIOS[self.relaxation] * self.fpu

    @property
    def _lost(self) -> float:
        """Nothing, until a method has been applied."""
        return 0 if isinstance(self.losses, str) else self.losses

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.stress is None and self.jacking is None:
            yield "stress is missing; give the effective stress, or jacking and losses"
        for key in ("stress", "jacking"):
            if (value := getattr(self, key) or 0) > 0.9 * self.fpu:
                yield f"{key} = {value:g} MPa: above 0.9 of fpu = {self.fpu:g} MPa; lower it, or correct fpu"
            elif value > self._fpy:
                yield f"{key} = {value:g} MPa: above the yield stress of {self._fpy:g} MPa; lower it, or correct fpy"
        if self.fpy is not None and not 0.7 * self.fpu <= self.fpy <= self.fpu:
            yield f"fpy = {self.fpy:g} MPa: must be from 0.7 to 1 times fpu = {self.fpu:g} MPa; correct one of the two"
        if self.losses and self.stress is not None:
            shown = repr(self.losses) if isinstance(self.losses, str) else f"{self.losses:g} MPa"
            yield f"losses = {shown}: stress is already after all losses; remove one of the two"
        if self.jacking is not None and max(self._lost, self.stress or 0) > self.jacking:
            yield f"jacking = {self.jacking:g} MPa: must be more than stress and losses"


class Strand(Prestressing):
    """A row of pretensioned strands or wires, at a `height` or on a `path`.

    Give the effective `stress`, or the `jacking` stress and the long-term `losses`. The `area` is that of one strand.
    """

    transfer_length: Annotated[Length, between(10, 1e4, "mm")] | None = None
    debonded: AtEnds = 0
    development_length: Development | None = None
    hold_downs: tuple[Position, ...] | None = None
    end_height: AtEnds | None = None

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if (self.hold_downs is None) != (self.end_height is None):
            yield "hold_downs and end_height go together; give both"
        if self.hold_downs is not None:
            shown = f"hold_downs = {list(self.hold_downs)}"
            if self.path is not None or self.shape != "polyline":
                yield f"{shown}: harped strands take the height there, and no path or shape; remove those"
            elif len(self.hold_downs) not in (1, 2) or any(b - a < 1 for a, b in itertools.pairwise(self.hold_downs)):
                yield f"{shown}: give the x of one point, or of two from left to right"


class Duct(Table):
    """A duct narrows the web. A tendon in an ungrouted duct is unbonded."""

    diameter: Annotated[Length, between(10, 500, "mm")]
    kind: Literal["steel", "plastic"] = "steel"
    grouted: StrictBool = True
    eta_D: Annotated[Number, between(0.1, 1)] | None = None


class Tendon(Prestressing):
    """A post-tensioned tendon, anchored at both ends.

    Give the effective `stress`, or the `jacking` stress with its `friction`, `wobble`, `anchor_set` and `losses`.
    An `external` one is straight between the corners of its path, and slips over them against its `friction`.
    """

    duct: Duct | None = None
    plate: Annotated[Length, between(10, 5000, "mm")] | None = None
    friction: Annotated[Number, between(0, 1)] = 0
    wobble: Annotated[PerLength, between(0, 1e-4, "1/mm")] = 0
    anchor_set: Annotated[Length, between(0, 50, "mm")] = 0
    jacked_at: Literal["start", "end", "both"] = "start"
    after_deck: StrictBool = False
    external: StrictBool = False
    stage: Added = None

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.jacking is None:
            for key in self._given(*["friction"] * (not self.external), "wobble", "anchor_set", "jacked_at"):
                yield f"{key} = {getattr(self, key)!r}: acts only on a jacking stress; give jacking, or remove it"
        if self.bond is not None and self.duct and not self.duct.grouted:
            yield f"bond = {self.bond!r}: an ungrouted tendon has none; remove it"
        for key in self._given("duct", "bond", "plate", "wobble", "shape") if self.external else ():
            yield f"{key}: an external tendon is bare, and straight between the corners of its path; remove it"
        if self.stage and self.after_deck:
            yield "after_deck = true: a tendon that strengthens the girder comes later still; remove it"
        if self.stage and isinstance(self.losses, str):
            yield f"losses = {self.losses!r}: the methods are for new concrete; give the loss as a stress"


class MildSteel(Table):
    """The keys of steel that has a yield point."""

    fy: SteelStrength
    fu: SteelStrength | None = None
    Es: SteelModulus = 200000

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.fu is not None and self.fu < self.fy:
            yield f"fu = {self.fu:g} MPa: below fy = {self.fy:g} MPa; raise it or leave it out"


class Bar(MildSteel, Steel):
    """A layer of reinforcing bars at a `height` or on a `path`, or a smeared mesh with an `angle` and a `ratio`.

    With a clear `cover` in place of a height, the bars follow a `face` of a girder.
    With `ends`, which are "straight", "hook" or "head", the bars can slip and pull out.
    """

    ends: Annotated[End | tuple[End, End], one_or_pair(End, '["hook", "straight"]')] | None = None
    development_length: Development | None = None
    cover: Annotated[Length, between(5, 2000, "mm")] | None = None
    face: Literal["bottom", "top"] = "bottom"
    stage: Added = None

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.cover is None and self._given("face"):
            yield f"face = {self.face!r}: needs the cover to that face; give cover, or remove it"
        for key in self._given("height", "path") if self.cover is not None else ():
            yield f"cover and {key} are both given; keep one"


class Stirrup(MildSteel):
    """A zone of vertical stirrups; `area` is that of all the legs of one."""

    area: SteelArea
    spacing: Annotated[Length, between(10, 1e4, "mm")]
    from_: Length | None = Field(default=None, alias="from")
    to: Length | None = None
    smeared: StrictBool = True
    welded_wire: StrictBool = False
    stage: Added = None

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if isinstance(self.area, Typed) and (size := self.area.text.strip()).startswith("#"):
            yield f'area = {size!r}: give the number of legs too, as in "2 {size}"'

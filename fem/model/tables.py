"""The tables of a model, one class each. docs/model-file.md is the reference for their keys."""

import itertools
import math
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from strutfield.meshes.sections import Profile, catalog
from strutfield.model.table import Count, Table, between, suggestion
from strutfield.model.units import Angle, Area, Force, Length, Number, Stress, UnitWeight

Position = Annotated[Length, between(0, 5e5, "mm")]
Plate = Annotated[Length, between(5, 1e4, "mm")]
SteelArea = Annotated[Area, between(1, 1e6, "mm2")]
SteelStrength = Annotated[Stress, between(100, 3000, "MPa")]
SteelModulus = Annotated[Stress, between(1e5, 3e5, "MPa")]


class Girder(Table):
    """A prismatic girder: a catalog `section`, or a `profile` of [height, width] pairs."""

    length: Annotated[Length, between(200, 5e5, "mm")]
    section: str | None = None
    profile: tuple[tuple[Position, Annotated[Length, between(5, 5e4, "mm")]], ...] | None = None

    @property
    def _shape(self) -> Profile:
        return catalog()[self.section] if self.section else Profile(self.profile or ())

    def _problems(self) -> Iterable[str]:
        yield from self._one_of("section", "profile")
        if self.section is not None and self.section not in catalog():
            yield f"section = {self.section!r}: not in the catalog; {suggestion(self.section, catalog())}"
        if self.profile is not None:
            heights = [height for height, _ in self.profile]
            if len(heights) < 2 or heights[0] != 0 or heights != sorted(heights) or heights[-1] < 50:
                yield (
                    f"profile has heights {heights}: list [height, width] pairs upward "
                    "from the soffit at 0 to a top at 50 mm or more"
                )


class PanelStress(Table):
    """The ratios of the stresses on a panel; tension is positive."""

    x: Number = 0
    y: Number = 0
    xy: Number = 0

    def _problems(self) -> Iterable[str]:
        if max(abs(self.x), abs(self.y), abs(self.xy)) < 1e-9:
            yield "x, y and xy are all 0: give at least one, such as xy = 1"


class Panel(Table):
    """A square panel under uniform stress. With `held_strain` it is first pulled along x and held."""

    size: Annotated[Length, between(50, 1e5, "mm")]
    thickness: Annotated[Length, between(5, 1e4, "mm")]
    stress: PanelStress
    held_strain: Annotated[Number, between(1e-4, 0.05)] | None = None

    def _problems(self) -> Iterable[str]:
        if self.held_strain is not None and self.stress.x:
            yield f"stress.x = {self.stress.x:g}: held_strain fixes the strain along x, so set it to 0"


class Concrete(Table):
    """Mean properties on the day of the test."""

    fc: Annotated[Stress, between(8, 200, "MPa")]
    ft: Annotated[Stress, between(0.1, 20, "MPa")] | None = None
    eps0: Annotated[Number, between(0.001, 0.006)] | None = None
    aggregate: Annotated[Length, between(1, 150, "mm")] = 20
    unit_weight: Annotated[UnitWeight, between(0, 1e-4, "N/mm3")] = 24e-6

    def _problems(self) -> Iterable[str]:
        if self.ft is not None and self.ft > self.fc / 4:
            yield f"ft = {self.ft:g} MPa: too high for fc = {self.fc:g} MPa; it is usually under a tenth"


class Steel(Table):
    """Steel along a girder, at a `height` or on a `path`; or across a panel, with `angle` and `ratio`."""

    count: Count = 1
    area: SteelArea | None = None
    diameter: Annotated[Length, between(1, 200, "mm")] | None = None
    height: Position | None = None
    path: tuple[tuple[Position, Position], ...] | None = None
    angle: Angle | None = None
    ratio: Annotated[Number, between(1e-5, 0.2)] | None = None

    def _problems(self) -> Iterable[str]:
        if self.path is not None:
            gaps = [math.dist(*pair) for pair in itertools.pairwise(self.path)]
            if min(gaps, default=0) < 1:
                yield f"path = {list(map(list, self.path))}: give two or more [x, height] points, 1 mm or more apart"


class Strand(Steel):
    """Pretensioned strands or wires. `stress` is the effective stress in the unloaded member."""

    stress: Annotated[Stress, between(0, 3000, "MPa")]
    fpu: SteelStrength = 1862
    Ep: SteelModulus = 200000
    transfer_length: Annotated[Length, between(10, 1e4, "mm")] | None = None
    debonded: Position = 0

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.stress > 0.9 * self.fpu:
            yield (
                f"stress = {self.stress:g} MPa: above 0.9 of fpu = {self.fpu:g} MPa; "
                "give the effective stress after losses, or correct fpu"
            )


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
    """Reinforcing bars."""


class Stirrup(MildSteel):
    """A zone of vertical stirrups; `area` is that of all the legs of one."""

    area: SteelArea
    spacing: Annotated[Length, between(10, 1e4, "mm")]
    from_: Position | None = Field(default=None, alias="from")
    to: Position | None = None
    smeared: StrictBool = True


class Support(Table):
    """A bearing under the soffit, free to rotate. The leftmost also holds the girder along x."""

    x: Position
    plate: Plate | None = None


class Load(Table):
    """A downward load on the top: at `x` through a plate, or spread between `from` and `to`."""

    x: Position | None = None
    plate: Plate | None = None
    from_: Position | None = Field(default=None, alias="from")
    to: Position | None = None
    force: Force | None = None

    def _problems(self) -> Iterable[str]:
        spread = [self.from_ is not None, self.to is not None]
        if self.x is None and not all(spread):
            yield "x is missing; give it for a point load, or both from and to for a spread one"
        if any(spread) and (self.x is not None or self.plate is not None):
            yield "from and to make a spread load, x and plate a point load; keep one pair"
        if self.force is not None and self.force <= 0:
            yield f"force = {self.force:g} N: must be positive, which is downward"


class Analysis(Table):
    """Settings. None is needed."""

    law: Literal["smm-pc"] = "smm-pc"
    mesh_size: Annotated[Length, between(1, 1e5, "mm")] | None = None
    control: Literal["auto", "load", "displacement", "arc-length"] = "auto"
    step_scale: Annotated[Number, between(0.05, 4)] = 1
    stop_ratio: Annotated[Number, between(0.05, 0.95)] = 0.7

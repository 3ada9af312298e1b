"""The tables that give a member its shape and its concrete. docs/model-file.md explains every key."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

import numpy as np
from pydantic import AfterValidator, Field

from strutfield.meshes.formats import FORMATS, GEOMETRY
from strutfield.meshes.lines import is_simple
from strutfield.model.shapes import SHAPE_KEYS, Shaped, Width
from strutfield.model.table import Point, Position, Table, between
from strutfield.model.units import Force, Length, Number, Stress, UnitWeight

MOST_CORNERS = 50_000

Strength = Annotated[Stress, between(8, 200, "MPa")]
MAX_PEAK_STRAIN = 0.006
MIN_MODULUS_RATIO = 1.1  # Ec over the secant to the peak, fc / eps0; at 1 the curve could not bend over


def simple_polygon(corners: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    corners = corners[:-1] if len(corners) > 1 and corners[0] == corners[-1] else corners
    if len(corners) > MOST_CORNERS:
        raise ValueError(f"has {len(corners):,} corners, over the limit of {MOST_CORNERS:,}; draw its curves coarser")
    if len(corners) < 3 or not is_simple(np.array(corners)):
        raise ValueError("must list three or more different [x, y] corners in order, with no sides crossing")
    return corners


Polygon = Annotated[tuple[Point, ...], AfterValidator(simple_polygon)]


class Girder(Shaped):
    """A girder's `length`, and its cross-section unless `sections` gives that.

    The cross-section is a catalog `section`, a `profile` of [height, width] pairs, or a `box`, `slab`, `tee` or
    `double_tee`.
    """

    length: Annotated[Length, between(200, 5e5, "mm")]

    def _problems(self) -> Iterable[str]:
        yield from (*super()._problems(), *self._profile_problems(raised=False))


class Section(Shaped):
    """The cross-section at `x` of a girder that varies. Its `shape` tells how it is reached from the one before.

    All heights are from one level. A `profile` may begin above 0, and any other cross-section at its `soffit`.
    """

    x: Position
    soffit: Position = 0
    shape: Literal["straight", "parabolic"] = "straight"

    @property
    def _soffit(self) -> float:
        return self.profile[0][0] if self.profile else self.soffit

    def _problems(self) -> Iterable[str]:
        yield from (*super()._problems(), *self._profile_problems(raised=True))
        if not self._given(*SHAPE_KEYS):
            yield "section is missing; give it or profile, or a box, slab, tee or double_tee"
        if self.profile and self.soffit:
            yield f"soffit = {self.soffit:g} mm: a profile begins at its own first height; raise its heights instead"


class Mix(Table):
    """The keys of any concrete."""

    fc: Strength
    ft: Annotated[Stress, between(0.1, 20, "MPa")] | None = None
    eps0: Annotated[Number, between(0.001, MAX_PEAK_STRAIN)] | None = None
    Ec: Annotated[Stress, between(5e3, 1e5, "MPa")] | None = None
    unit_weight: Annotated[UnitWeight, between(0, 1e-4, "N/mm3")] = 24e-6

    def _problems(self) -> Iterable[str]:
        if self.ft is not None and self.ft > self.fc / 4:
            yield f"ft = {self.ft:g} MPa: too high for fc = {self.fc:g} MPa; it is usually under a tenth"
        least = MIN_MODULUS_RATIO * self.fc / (self.eps0 or MAX_PEAK_STRAIN)
        if self.Ec is not None and self.Ec < least * (1 - 1e-9):
            strain = f"eps0 = {self.eps0:g}" if self.eps0 else f"any eps0 up to {MAX_PEAK_STRAIN}"
            other = ", or leave out eps0" if self.eps0 else ""
            yield (
                f"Ec = {self.Ec:g} MPa: too low to reach fc = {self.fc:g} MPa at {strain}, as Ec times eps0 must be "
                f"{MIN_MODULUS_RATIO} fc or more; give an Ec above {least:.0f} MPa{other}"
            )


class Concrete(Mix):
    """Properties on the day of loading, and the strength `fci` at release."""

    fci: Strength | None = None
    aggregate: Annotated[Length, between(1, 150, "mm")] = 20

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.fci is not None and self.fci > self.fc:
            yield f"fci = {self.fci:g} MPa: above fc = {self.fc:g} MPa; fci is the earlier strength, at release"


class Haunch(Table):
    """The build-up between a girder and its deck, which is cast with the deck."""

    depth: Annotated[Length, between(0, 1000, "mm")]
    width: Width


class Deck(Mix):
    """A slab cast, free of stress, on the prestressed girder or on a `haunch`."""

    width: Width
    thickness: Annotated[Length, between(20, 2000, "mm")]
    haunch: Haunch | None = None

    def _problems(self) -> Iterable[str]:
        yield from super()._problems()
        if self.haunch and self.haunch.width > self.width:
            yield f"haunch.width = {self.haunch.width:g} mm: wider than the deck's {self.width:g} mm; narrow it"


class Diaphragm(Table):
    """A gap between two precast girders, which is filled as the deck is cast and makes them continuous."""

    from_: Position = Field(alias="from")
    to: Position
    width: Width | None = None


class EndBlock(Table):
    """A length over which the girder is at least `width` wide."""

    from_: Position = Field(alias="from")
    to: Position
    width: Width


class HalfJoint(Table):
    """A nib of this `length` and `depth` at one `end` of a girder, flush with its top. It rests on a support."""

    end: Literal["left", "right"]
    length: Annotated[Length, between(50, 5000, "mm")]
    depth: Annotated[Length, between(50, 2e4, "mm")]
    horizontal_force: Annotated[Force, between(0, 1e7, "N")] = 0


class Opening(Table):
    """A hole through the web, centred at `x` and `height`: round, or `length` by `depth`."""

    x: Position
    height: Position
    diameter: Width | None = None
    length: Width | None = None
    depth: Width | None = None

    def _problems(self) -> Iterable[str]:
        yield from self._one_of("diameter", "length")
        if (self.length is None) != (self.depth is None):
            yield "length and depth go together; give both for a rectangle, or diameter alone"


class Region(Table):
    """Any plane member: an `outline` with `holes`, or a geometry or mesh `file` drawn in `unit`."""

    thickness: Width
    outline: Polygon | None = None
    holes: tuple[Polygon, ...] = ()
    file: Path | None = None
    unit: Literal["mm", "cm", "m", "in", "ft"] = "mm"
    edges: dict[str, tuple[Point, Point]] = Field(default_factory=dict)

    def _problems(self) -> Iterable[str]:
        yield from self._one_of("outline", "file")
        if self.file and self.holes:
            yield "holes: belong to an outline; draw them in the Gmsh file"
        if self.file and self.file.suffix.lower() not in (GEOMETRY, *FORMATS):
            yield f"file = {self.file.name!r}: must be a Gmsh {GEOMETRY} file, or a mesh: {', '.join(FORMATS)}"
        if self.outline and np.ptp(self.outline, axis=0).min() < 20:
            yield f"outline spans {np.ptp(self.outline, axis=0).tolist()} mm: too small; a bare number is in mm"
        for name, (start, end) in self.edges.items():
            if np.hypot(*np.subtract(end, start)) < 1:
                yield f"edges.{name} = {[list(start), list(end)]}: give two points 1 mm or more apart"


class Zone(Table):
    """A part of a region, by its `outline` or by its `name` in the Gmsh file. A later zone wins."""

    name: str | None = None
    outline: Polygon | None = None
    thickness: Width | None = None
    concrete: Concrete | None = None

    def _problems(self) -> Iterable[str]:
        if self.name is None and self.outline is None:
            yield "outline is missing; give it, or the name of a physical surface in the Gmsh file"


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
    thickness: Width
    stress: PanelStress
    held_strain: Annotated[Number, between(1e-4, 0.05)] | None = None

    def _problems(self) -> Iterable[str]:
        if self.held_strain is not None and self.stress.x:
            yield f"stress.x = {self.stress.x:g}: held_strain fixes the strain along x, so set it to 0"

"""Mistakes that show only when tables are read together."""

import itertools
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from strutfield.model import defaults
from strutfield.model.tables import Girder, Load, Panel, Steel, Strand, Support

if TYPE_CHECKING:
    from strutfield.model.model import Model

MAX_ELEMENTS = 200_000
ROUNDING = 1e-6  # mm, left by a change of units


def given(steel: Steel, keys: Iterable[str]) -> list[str]:
    fields = type(steel).model_fields
    return [key for key in keys if key in fields and getattr(steel, key) != fields[key].default]


def size_problems(area: float, size: float) -> Iterable[str]:
    if area / size**2 > MAX_ELEMENTS:
        yield (
            f"analysis.mesh_size = {size:g} mm: gives about {area / size**2:,.0f} elements, over the limit of "
            f"{MAX_ELEMENTS:,}; use {math.ceil(math.sqrt(area / MAX_ELEMENTS))} mm or more"
        )


def panel_problems(model: "Model", panel: Panel) -> Iterable[str]:
    for key in ("stirrups", "supports", "loads"):
        if getattr(model, key):
            yield f"{key}: a panel has none; it takes panel.stress, and strands or bars with angle and ratio"
    for name, steel in defaults.steel_tables(model):
        for key in ("angle", "ratio"):
            if getattr(steel, key) is None:
                yield f"{name}.{key} is missing; steel in a panel needs angle and ratio"
        for key in given(steel, ("count", "area", "height", "path", "transfer_length", "debonded")):
            yield f"{name}.{key} = {getattr(steel, key)}: has no meaning in a panel; remove it"
    if model.analysis.mesh_size:
        yield from size_problems(panel.size**2, model.analysis.mesh_size)


def girder_problems(model: "Model", girder: Girder) -> Iterable[str]:
    for name, steel in defaults.steel_tables(model):
        yield from (f"{name}.{problem}" for problem in steel_problems(steel, girder))
    for number, stirrup in enumerate(model.stirrups, 1):
        yield from extent_problems(f"stirrups[{number}]", defaults.zone(stirrup, girder), girder)
    yield from bearing_problems(model, girder)
    yield from size_problems(girder.length * girder._shape.depth, defaults.mesh_size(model, girder))


def steel_problems(steel: Steel, girder: Girder) -> Iterable[str]:
    for key in given(steel, ("angle", "ratio")):
        yield f"{key} = {getattr(steel, key):g}: belongs to a panel; in a girder give area and height"
    if steel.area is None and steel.diameter is None:
        yield "area is missing; give it or diameter"
    if placing := list(steel._one_of("height", "path")):
        yield from placing
        return
    path, depth = defaults.path(steel, girder), girder._shape.depth
    for x, height in path:
        if not (0 < height < depth and x <= girder.length + ROUNDING):
            place = f"path has [{x:g}, {height:g}]" if steel.path else f"height = {height:g}"
            yield f"{place} mm: outside the concrete; keep it inside {girder.length:g} by {depth:g} mm"
            break
    length = sum(math.dist(*pair) for pair in itertools.pairwise(path))
    if isinstance(steel, Strand) and steel.debonded and 2 * steel.debonded > length - 10:
        yield f"debonded = {steel.debonded:g} mm: leaves no bond; it is the length at each end, under {length / 2:g}"


def extent_problems(name: str, extent: tuple[float, float], girder: Girder) -> Iterable[str]:
    start, end = extent
    if start < -ROUNDING or end > girder.length + ROUNDING or end - start < 1:
        yield (
            f"{name} reaches from {start:g} to {end:g} mm: it must cover some length, "
            f"left to right, between the girder's ends at 0 and {girder.length:g} mm; move it"
        )


def bearing_problems(model: "Model", girder: Girder) -> Iterable[str]:
    if len(model.supports) < 2:
        yield f"supports: {len(model.supports)} given, which is a mechanism; give two or more"
    if not model.loads:
        yield "loads is missing; give one or more, to be scaled up to failure"
    if len({load.force is None for load in model.loads}) > 1:
        yield "loads: only some have a force; give it for all, or for none to make them equal"
    groups: dict[str, tuple[Support | Load, ...]] = {"supports": model.supports, "loads": model.loads}
    for key, group in groups.items():
        for number, bearing in enumerate(group, 1):
            name = (
                f"{key}[{number}]"
                if bearing.x is None
                else f"{key}[{number}].x = {bearing.x:g} mm: its plate"
            )
            yield from extent_problems(name, defaults.footprint(bearing, girder), girder)
    plates = sorted(
        (defaults.footprint(each, girder), number) for number, each in enumerate(model.supports, 1)
    )
    for ((_, end), first), ((start, _), second) in itertools.pairwise(plates):
        if start < end - ROUNDING:
            yield f"supports[{second}] starts at {start:g} mm, on the plate of supports[{first}]; move them apart"

"""Mistakes that show only when tables are read together."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from strutfield.meshes.lines import Points
from strutfield.meshes.loft import Loft
from strutfield.meshes.mesh import MAX_ELEMENTS
from strutfield.model import damage, defaults
from strutfield.model.actions import Load, Support
from strutfield.model.defaults import tables
from strutfield.model.description import Description
from strutfield.model.girder_problems import ROUNDING, diaphragm_problems, section_problems
from strutfield.model.life_problems import life_problems
from strutfield.model.members import Diaphragm, EndBlock, Opening
from strutfield.model.mistakes import SHORTEST_STEEL
from strutfield.model.paths import centre_line, placed
from strutfield.model.quantities import Typed
from strutfield.model.steel import Bar, Steel, Stirrup, Strand, Tendon, both_ends
from strutfield.model.strengthening import external_problems, frp_problems
from strutfield.model.table import Table

NO_SCALED_LOADS = "loads is missing; give one or more that are not constant, to be scaled up to failure"
PLACED = ("strands", "tendons", "bars", "stirrups", "diaphragms", "end_blocks", "openings", "supports", "loads")
FOREIGN_TABLES = {
    "girder": ("zones",),
    "region": ("rating", "life", "frp", "sections", "deck", "diaphragms", "end_blocks", "openings"),
    "panel": (
        "rating",
        "life",
        "frp",
        "sections",
        "deck",
        "diaphragms",
        "end_blocks",
        "openings",
        "zones",
        "tendons",
        "stirrups",
        "damage",
        "supports",
        "loads",
    ),
}


def problems(model: Description, member: str) -> Iterable[str]:
    foreign = model._given(*FOREIGN_TABLES[member])
    yield from (f"{key}: a {member} has none; remove it" for key in foreign)
    if foreign:
        return
    if model.girder and (unshaped := list(section_problems(model, model.girder))):
        yield from unshaped
        return
    misplaced = [each for name, table in tables(model, *PLACED) for each in placement_problems(name, table, model)]
    yield from misplaced
    yield from life_problems(model)
    for name, count in Counter(gauge.name for gauge in model.gauges).items():
        if count > 1:
            yield f"gauges: {count} are named {name!r}; give each its own name"
    if model.panel:
        yield from size_problems(model.panel.size**2, model.analysis.mesh_size or model.panel.size)
        return
    yield from damage_problems(model)
    yield from load_problems(model)
    if girder := defaults.loft(model):
        yield from girder_problems(model, girder)
        yield from (f"{name}.{each}" for name, frp in tables(model, "frp") for each in frp_problems(frp, model, girder))
        yield from () if misplaced else diaphragm_problems(model, girder)


def placement_problems(name: str, table: Table, model: Description) -> Iterable[str]:
    """What is wrong with one repeated table. Of the `model`, only the member's shape is read."""
    girder = defaults.loft(model)
    if girder and (in_metres := list(metre_problems(table, girder))):
        yield from (f"{name}.{problem}" for problem in in_metres)
    elif isinstance(table, Steel):
        yield from (f"{name}.{problem}" for problem in steel_problems(table, model))
    elif isinstance(table, Support | Load) and not model.panel and (table.edge is None) != bool(model.girder):
        cure = (
            "belongs to a region; give x" if model.girder else "is missing; a region is held and loaded on named edges"
        )
        yield f"{name}.edge {cure}"
    elif girder:
        yield from position_problems(name, table, model, girder)


def metre_problems(table: Table, girder: Loft) -> Iterable[str]:
    """Bare numbers so small that they can only have been meant as metres."""
    places = {key: getattr(table, key, None) for key in ("x", "to", "height")}
    if path := getattr(table, "path", None):
        places["path"] = max(height for _, height in path)
    for key, value in places.items():
        extent = girder.length if key in ("x", "to") else 1.5 * girder.highest
        fits = (getattr(table, "plate", None) or math.inf) <= 2 * (value or 0)  # a small plate at the very end
        if value and 0 < value <= extent / 1000 and not (fits or isinstance(value, Typed)):
            yield f'{key} = {value:g}: a bare number is in mm; if metres are meant, write "{value:g} m"'


def size_problems(area: float, size: float) -> Iterable[str]:
    if area / size**2 > MAX_ELEMENTS:
        yield (
            f"analysis.mesh_size = {size:g} mm: gives about {area / size**2:,.0f} elements, over the limit of "
            f"{MAX_ELEMENTS:,}; use {math.ceil(math.sqrt(area / MAX_ELEMENTS))} mm or more"
        )


def steel_problems(steel: Steel, model: Description) -> Iterable[str]:
    if model.panel or (isinstance(steel, Bar) and steel._given("angle", "ratio")):
        for key in ("angle", "ratio"):
            if getattr(steel, key) is None:
                yield f"{key} is missing; smeared steel needs angle and ratio"
        unused = steel._given("count", "area", "height", "path", "shape", "bond", "transfer_length", "debonded")
        unused += steel._given("from_", "to", "cover")
        unused += steel._given("ends", "development_length", "hold_downs", "end_height")
        unused += [] if model.region else steel._given("zone")
        unused += steel._given("stage") if model.panel else []
        yield from (
            f"{key.rstrip('_')} = {getattr(steel, key)!r}: has no meaning for smeared steel here; remove it"
            for key in unused
        )
        return
    for key in steel._given("angle", "ratio", "zone"):
        yield f"{key} = {getattr(steel, key)!r}: belongs to smeared steel; give area and height or path"
    if steel.area is None and steel.diameter is None:
        yield "area is missing; give it or diameter"
    along = steel._given("cover", "from_", "to")
    if model.region and along:
        yield f"{along[0].rstrip('_')} = {getattr(steel, along[0]):g}: belongs to a girder; in a region give a path"
    elif "cover" not in along and (placing := list(steel._one_of("height", "path"))):
        yield from placing
    elif model.girder and along and (ends := list(reach_problems(steel, model.girder.length))):
        yield from ends
    elif model.region and steel.path is None:
        yield f"height = {steel.height:g}: belongs to a girder; in a region give a path"
    elif harping := list(harping_problems(steel, model)):
        yield from harping
    elif isinstance(steel, Tendon) and steel.external:
        yield from external_problems(steel, model)
    else:
        yield from line_problems(steel, model)
    if steel._given("after_deck") and not model.deck:
        yield "after_deck = true: there is no deck; add one, or remove it"


def reach_problems(steel: Steel, length: float) -> Iterable[str]:
    start, end = steel.from_ or 0, length if steel.to is None else steel.to
    if end > length + ROUNDING or end - start < SHORTEST_STEEL:
        yield (
            f"from = {start:g} and to = {end:g} mm: must be in rising order, {SHORTEST_STEEL} mm or more apart, and "
            f"between the girder's ends at 0 and {length:g} mm"
        )


def outside_problems(steel: Steel, line: Points, model: Description, girder: Loft) -> Iterable[str]:
    in_deck = isinstance(steel, Bar) or steel._given("after_deck", "stage")
    points = [line]
    for (x0, y0), (x1, y1) in itertools.pairwise(line) if girder.slopes else ():  # where the faces turn
        xs = girder.outline_xs[(min(x0, x1) < girder.outline_xs) & (girder.outline_xs < max(x0, x1))]
        points.append(np.column_stack([xs, y0 + (y1 - y0) * (xs - x0) / (x1 - x0)]))
    xs, heights = np.vstack(points).T
    lows, highs = girder.soffit(xs), girder.top(xs) + (defaults.deck_depth(model) if in_deck else 0)
    for x, height, low, high in zip(xs, heights, lows, highs, strict=True):
        if not (low < height < high and -ROUNDING <= x <= girder.length + ROUNDING):
            key = "cover" if steel._given("cover") else "height"
            place = f"path passes [{x:g}, {height:g}]" if steel.path else f"{key} = {getattr(steel, key):g}"
            cure = f"keep it inside {girder.length:g} by {high:g} mm"
            if not girder.is_plain and 0 <= x <= girder.length:
                follow = ", or give a cover to follow a face" * (isinstance(steel, Bar) and key != "cover")
                cure = f"at x = {x:g} keep it between the heights {low:g} and {high:g} mm{follow}"
            yield f"{place} mm: outside the concrete; {cure}"
            break


def harping_problems(steel: Steel, model: Description) -> Iterable[str]:
    girder = defaults.loft(model)
    if not (girder and isinstance(steel, Strand) and steel.hold_downs and steel.end_height is not None):
        return
    ends = steel.from_ or 0, girder.length if steel.to is None else steel.to
    if not ends[0] + girder.length / 1000 < steel.hold_downs[0] <= steel.hold_downs[-1] < ends[1] - 1:
        yield (
            f"hold_downs = {list(steel.hold_downs)} mm: must lie between the strands' ends at {ends[0]:g} and "
            f"{ends[1]:g} mm; a bare number is in mm"
        )
    for height, low, high in zip(both_ends(steel.end_height), girder.soffit(ends) + 5, girder.top(ends), strict=True):
        if not low <= height < high:
            yield f"end_height = {height:g} mm: outside the concrete; keep it between {low:g} and {high:g} mm"
            break


def damage_problems(model: Description) -> Iterable[str]:
    steel, girder = dict(tables(model, "strands", "tendons", "bars", "stirrups")), defaults.loft(model)
    for name, table in tables(model, "damage"):
        found = [*damage.naming_problems(table, steel)]
        if girder:
            found += damage.extent_problems(table, girder.length, girder.highest + defaults.deck_depth(model))
        yield from (f"{name}.{problem}" for problem in found)


def line_problems(steel: Steel, model: Description) -> Iterable[str]:
    line = centre_line(placed(steel, model), 0, model.girder.length if model.girder else 0)
    if girder := defaults.loft(model):
        yield from outside_problems(steel, line, model, girder)
    length = sum(math.dist(*pair) for pair in itertools.pairwise(line))
    if isinstance(steel, Strand) and steel.debonded and sum(both_ends(steel.debonded)) > length - 10:
        if isinstance(steel.debonded, tuple):
            yield f"debonded = {list(steel.debonded)} mm: leaves no bond; together they must be under {length:g}"
        else:
            yield f"debonded = {steel.debonded:g} mm: leaves no bond; at each end it must be under {length / 2:g}"


def load_problems(model: Description) -> Iterable[str]:
    for name, load in tables(model, "loads"):
        if load.before_deck and not model.deck:
            yield f"{name}.before_deck = true: there is no deck; add one, or remove it"
    scaled = [load for load in model.loads if not load.constant]
    legs = sorted({load.leg for load in scaled})
    if not scaled:
        yield from () if model.rating else [NO_SCALED_LOADS]
    elif legs != list(range(1, len(legs) + 1)):
        yield f"loads have the legs {legs}: number them from 1, leaving none out"
    elif any(load.force is None for load in scaled if load.leg < legs[-1]):
        yield "loads: each needs a force in every leg but the last, as it is applied up to that force"
    elif len({load.force is None for load in scaled if load.leg == legs[-1]}) > 1:
        yield "loads: only some have a force; give it for all, or for none to make them equal"
    if len(model.supports) < 2 and not any(support.rigid for support in model.supports):
        yield f"supports: {len(model.supports)} given, which is a mechanism; give two or more, or a rigid one"


def extent_problems(name: str, extent: tuple[float, float], limit: float, lowest: float = 0) -> Iterable[str]:
    start, end = extent
    if start < lowest - ROUNDING or end > limit + ROUNDING or end - start < 1:
        yield (
            f"{name} reaches from {start:g} to {end:g} mm: it must cover some length, in rising order, "
            f"between the girder's ends at {lowest:g} and {limit:g} mm; move it"
        )


def position_problems(name: str, table: Table, model: Description, girder: Loft) -> Iterable[str]:
    low, high = defaults.end_heights(girder)
    depth = high + defaults.deck_depth(model)
    if isinstance(table, Stirrup):
        yield from extent_problems(name, defaults.zone(table, 0, girder.length), girder.length)
    elif isinstance(table, EndBlock | Diaphragm):
        yield from extent_problems(name, (table.from_, table.to), girder.length)
    elif isinstance(table, Opening):
        hole = defaults.hole(table, depth)
        x, y = hole.T
        if np.min([x, girder.length - x, y - girder.soffit(x), girder.top(x) - y]) < 1:
            yield f"{name} at x = {table.x:g}, height = {table.height:g} mm: reaches the girder's edge; move it"
    elif isinstance(table, Support | Load):
        axial = table._given("height")
        for key in axial or table._given("x"):
            name = f"{name}.{key} = {getattr(table, key):g} mm: its plate"
        limits = (depth, low) if axial else (girder.length, 0)
        yield from extent_problems(name, defaults.footprint(table, girder), *limits)


def girder_problems(model: Description, girder: Loft) -> Iterable[str]:
    depth = girder.mean_depth + defaults.deck_depth(model)
    yield from size_problems(girder.length * depth, defaults.mesh_size(model, *sorted((girder.length, depth))))
    supports = [(name, support) for name, support in tables(model, "supports") if support.x is not None]
    plates = sorted((defaults.footprint(support, girder), name) for name, support in supports)
    for ((_, end), first), ((start, _), second) in itertools.pairwise(plates):
        if start < end - ROUNDING:
            yield f"{second} starts at {start:g} mm, on the plate of {first}; move them apart"

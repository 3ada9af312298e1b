"""Input that may well not be what was meant. Every command that reads a model gives these warnings."""

import itertools
import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from strutfield.member.damage import idle_damage
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.member.resolve_steel import fill
from strutfield.meshes import lines
from strutfield.model import defaults
from strutfield.model.defaults import tables
from strutfield.model.display import US, units_of
from strutfield.model.mistakes import inner_points, is_bare, shown
from strutfield.model.model import Model
from strutfield.model.quantities import Typed, is_customary
from strutfield.model.steel import Bar, Strand
from strutfield.model.writer import entries

LARGEST_AREA = {Bar: 2600, Strand: 330}  # mm2: a 57 mm bar and a 22 mm strand
CLOSEST_STIRRUPS = 30  # mm
ROUNDED = 5  # mm, by which two zones that should meet may miss each other
SMALL_LENGTH = 20  # mm
SMALL_FORCE = 1000  # N
THOUSANDS = re.compile(
    r"([-+]?[1-9]\d{0,2})\.(\d{3})\s*((?:kgf?|k?n|lb[sf]?)(?:\s*/\s*\w+)?|mm[2²]?|psi)", re.IGNORECASE
)
FINE_KEYS = "diameter", "aggregate", "anchor_set"  # which a change of units may leave with three decimals


def doubts(member: Member) -> tuple[str, ...]:
    model = member.model
    notes = [*bare_numbers(model), *thousands_points(model)]
    if not member.panel:
        notes += [*small_numbers(model), *steel_areas(model), *steel_lines(member), *stirrup_zones(member)]
        notes += [*holes(model), *short_edges(model), *idle_damage(member)]
    if member.girder:
        notes += [*plates(member, member.girder), *loads_over_bearings(member), *restraints(member)]
    return tuple(notes)


def has_bare(value: Any) -> bool:
    if isinstance(value, dict | tuple):
        return any(map(has_bare, value.values() if isinstance(value, dict) else value))
    return type(value) is float and value != 0


def bare_numbers(model: Model) -> Iterable[str]:
    """In a model that is written in US units, a bare number is probably a slip."""
    if units_of(model) is not US or not any(is_customary(value) for _, value, _, _ in entries(model)):
        return
    bare = [
        f"{place} = {value:g} {unit}" if type(value) is float else f"some in {place}"
        for place, value, unit, given in entries(model)
        if given and has_bare(value) and (type(value) is not float or unit not in (None, "degree"))
    ]
    if bare:
        listed = ", ".join(bare[:6]) + ", and more" * (len(bare) > 6)
        yield f"Beside US units, these bare numbers are still in N, mm and MPa: {listed}."


def thousands_points(model: Model) -> Iterable[str]:
    """Nobody weighs a load to the gram, so three decimals in a small unit are likely a mark of thousands."""
    for place, value, _, _ in entries(model):
        for each in flattened(value) if not place.endswith(FINE_KEYS) else ():
            if isinstance(each, Typed) and (match := THOUSANDS.fullmatch(each.text.strip())):
                whole, decimals, unit = match.groups()
                yield (
                    f'{place} = "{each.text}" is read as {float(f"{whole}.{decimals}"):g} {unit}. '
                    f'If its point marks thousands, write "{whole}{decimals} {unit}".'
                )


def flattened(value: Any) -> list[Any]:
    return [each for part in value for each in flattened(part)] if isinstance(value, tuple) else [value]


def small_numbers(model: Model) -> Iterable[str]:
    """Bare numbers that are within their key's range, but would be usual only in a larger unit."""
    last = max((load.leg for load in model.loads), default=1)
    held = [(name, load) for name, load in tables(model, "loads") if load.constant or load.leg < last]
    for chosen, key, least, unit, meant in (
        (tables(model, "stirrups"), "spacing", CLOSEST_STIRRUPS, "mm", ("cm", "in")),
        (
            tables(model, "stirrups", "end_blocks", "loads", "damage", "bars", "strands", "tendons"),
            "from_",
            SMALL_LENGTH / 2,
            "mm",
            ("m", "ft"),
        ),
        (tables(model, "stirrups", "end_blocks", "loads", "damage"), "to", 2 * SMALL_LENGTH, "mm", ("m", "ft")),
        (tables(model, "strands"), "debonded", SMALL_LENGTH, "mm", ("m", "ft")),
        (tables(model, "supports", "loads"), "plate", SMALL_LENGTH, "mm", ("cm", "in")),
        (tables(model, "openings"), "diameter", SMALL_LENGTH, "mm", ("cm", "in")),
        (tables(model, "damage"), "spalled", SMALL_LENGTH / 4, "mm", ("cm", "in")),
        (held, "force", SMALL_FORCE, "N", ("kN", "kip")),
    ):
        for name, table in chosen:
            values = given if isinstance(given := getattr(table, key), tuple) else [given]
            for value in (each for each in values if type(each) is float and 0 < abs(each) < least):
                examples = " or ".join(f'"{value:g} {each}"' for each in meant)
                yield f"{name}.{key.rstrip('_')} is only {value:g} {unit}. To mean another unit, write {examples}."


def steel_areas(model: Model) -> Iterable[str]:
    """With a `count` of 1, the area of a whole group and the diameter of one of its bars is a fair description."""
    for name, steel in tables(model, "strands", "tendons", "bars"):
        if steel.area is None:
            continue
        given, one = f"{name}.area = {steel.area:g} mm2", fill(steel) * math.pi * (steel.diameter or 0) ** 2 / 4
        several = isinstance(steel.area, Typed) and re.match(r"\s*([2-9]|\d\d+)\D*#", steel.area.text)
        largest = 1.5 * one or LARGEST_AREA.get(type(steel), math.inf)
        expected = f"a diameter of {steel.diameter:g} mm gives {one:.0f} mm2" if one else "it is too large for one"
        if steel.count > 1 and (steel.area > largest or several):
            yield (
                f"{given} is taken for each of the {steel.count}, or {steel.count * steel.area:g} mm2 in all, but "
                f"{expected}. If it is the area of the whole group, divide it by {steel.count}."
            )
        elif steel.area < one / 2:
            yield f"{given} is used, but {expected}. Correct one of the two."


def steel_lines(member: Member) -> Iterable[str]:
    length, region, girder = member.units.length.show, member.region, member.girder
    for steel in (each for each in member.line_steel if not each.is_external):
        along = lines.stations(steel.line)[-1]
        if steel.has_path and along < 8 * min(steel.diameter, 25):
            yield f"{steel.name} is only {length(along)} long, too short to be anchored. Check the units of its path."
            continue
        inner, least = lines.at_stations(steel.line, along * np.linspace(0.25, 0.75, 5)), min(steel.diameter / 2, 10)
        cover = math.inf
        if girder:
            x, y = inner.T
            cover = np.min([y - girder.loft.soffit(x), girder.upper_face(x) - y])
        elif region and region.outline:
            cover = lines.distance_to(lines.closed(np.array(region.outline, dtype=float)), inner, least).min()
        if cover < least - 0.01:
            yield (
                f"{steel.name} has its centre only {cover:.3g} mm from the face of the concrete. "
                f"Check the units of its {'path' if steel.has_path else 'height'}."
            )


def stirrup_zones(member: Member) -> Iterable[str]:
    length, region = member.units.length.show, member.region
    xs = [0, member.girder.length] if member.girder else [x for x, _ in (region and region.outline) or ()]
    ends = min(xs, default=-math.inf), max(xs, default=math.inf)
    zones = sorted(((*each.extent(*ends), each) for each in member.stirrups), key=lambda zone: zone[0])
    for (_, end, first), (start, other_end, second) in itertools.combinations(zones, 2):
        if (shared := (end := min(end, other_end)) - start) > ROUNDED and first.stage is second.stage:
            where = f"{length(shared)}, from x = {length(start)} to {length(end)}"
            yield (
                f"{' and '.join(sorted([first.name, second.name]))} overlap for "
                f"{where if math.isfinite(shared) else 'a length that reaches an end'}, where they add up. "
                "If one should replace the other, give each its from and to."
            )
    for number, (start, _, after) in enumerate(zones[1:], 1):
        _, end, before = max(zones[:number], key=lambda zone: zone[1])
        if start - end > max(before.spacing, after.spacing) + ROUNDED:
            yield (
                f"There are no stirrups between {before.name} and {after.name}, from x = {length(end)} to "
                f"{length(start)}. If there should be, correct from or to."
            )


def holes(model: Model) -> Iterable[str]:
    if not (model.region and model.region.outline):
        return
    outline = np.array(model.region.outline, dtype=float)
    for number, hole in enumerate(model.region.holes, 1):
        name, corners = f"region.holes[{number}] = {shown(hole)}", np.array(hole, dtype=float)
        if not lines.contains(outline, inner_points(corners)).all():
            yield f"{name} reaches outside the outline, and so cuts a notch. If it should not, move it inside."
        elif (size := np.ptp(corners, axis=0).max()) < SMALL_LENGTH and is_bare(hole):
            yield f"{name} is only {size:.3g} mm across. To mean another unit, write it with each number."


def short_edges(model: Model) -> Iterable[str]:
    for name, ends in model.region.edges.items() if model.region else ():
        if (length := math.dist(*ends)) < SMALL_LENGTH and is_bare(ends):
            yield f"region.edges.{name} is only {length:.3g} mm long. To mean another unit, write it with each number."


def plates(member: Member, girder: GirderGeometry) -> Iterable[str]:
    """Those that an end of the girder shifts or cuts short."""
    model, length = member.model, member.units.length.show
    typed = dict(tables(model, "supports", "loads"))
    for contact in (*member.supports, *member.loads):
        table = typed[contact.name]
        start, end = contact.footprint
        if table.x is None or getattr(contact, "clamps", False):
            continue
        if contact.end is not None:
            yield (
                f"{contact.name} acts at the girder's very end, through a plate from x = {length(start)} to "
                f"{length(end)}. To judge the bearing or the anchorage there, give the real length of girder beyond it."
            )
        elif table.plate is None and end - start < defaults.PLATE_OVER_DEPTH * girder.loft.depth(table.x) / 2 - 1e-3:
            yield (
                f"{contact.name} is so near the girder's end that its plate is taken as only {length(end - start)}, "
                "which may crush. Give its plate, and enough girder beyond it."
            )


def loads_over_bearings(member: Member) -> Iterable[str]:
    for load, support in itertools.product(member.loads, member.supports):
        (start, end), (left, right) = load.footprint, support.footprint
        if load.constant or load.axial or not load.direction[1] or "y" not in support.fix:
            continue
        share = (min(end, right) - max(start, left)) / (end - start)
        if share > (1e-6 if load.x is not None else 0.5):
            yield (
                f"{load.name} stands {'partly ' * (share < 0.999)}over {support.name}. What goes straight into that "
                "bearing causes no shear, and says nothing of the girder's strength. If the load belongs in a span, "
                "correct its place."
            )


def restraints(member: Member) -> Iterable[str]:
    length = member.units.length.show
    for support in member.supports:
        start, end = support.footprint
        if support.clamps and end > start:
            yield f"{support.name} is rigid, and clamps the whole depth from x = {length(start)} to {length(end)}."
        elif support.rigid and not support.clamps:
            yield (
                f"{support.name} is rigid but free along x, so it grips only the soffit, which may tear off. "
                'To clamp the girder there, add fix = "xy".'
            )
    if len(held := [support.name for support in member.supports if "x" in support.fix]) > 1:
        yield (
            f"{' and '.join(held)} each hold x, so the girder can arch between them, and they take any prestress or "
            'axial load. If a bearing can slide, give it fix = "y".'
        )

"""The lanes that one girder carries: by AASHTO LRFD's formulas, by the lever rule, or on a rigid cross-section."""

from collections.abc import Iterator
from typing import NamedTuple

from strutfield.checks.sections.span import Span
from strutfield.codes.aashto.bridge import CURE, girder_types, is_whole_box
from strutfield.codes.aashto.girder_types import AdjacentBoxes, Beams, Cells, GirderType
from strutfield.codes.across import Lane, Layout, Share, is_exterior, layout_of
from strutfield.codes.factor import COMPARED, RECALLED, Factor, chosen
from strutfield.model.errors import ModelError
from strutfield.model.quantities import FOOT
from strutfield.model.rating import Rating

PRESENCE = 1.2, 1.0, 0.85, 0.65  # of one, two, three and more lanes: Table 3.6.1.1.2-1
TABLES = {"shear": ("4.6.2.2.3a-1", "4.6.2.2.3b-1"), "moment": ("4.6.2.2.2b-1", "4.6.2.2.2d-1")}  # interior, exterior


class Option(NamedTuple):
    lanes: float  # on this girder
    is_one_lane: bool
    source: str
    is_recalled: bool = False


def design_lanes(road: float) -> tuple[int, Lane]:
    """LRFD 3.6.1.1.1 and 3.6.1.3.1."""
    feet = round(road / FOOT, 6)
    count = 2 if 20 <= feet < 24 else max(int(feet // 12), 1)
    return count, Lane(min(12 * FOOT, road / count), 6 * FOOT, 2 * FOOT)


def placed(share: Share, rule: str, is_recalled: bool = False) -> Iterator[Option]:
    """One for each number of loaded lanes."""
    most, lane = design_lanes(share.road[1] - share.road[0])
    for count in range(1, most + 1):
        presence, words = PRESENCE[min(count, 4) - 1], "one lane" if count == 1 else f"{count} lanes"
        lanes = presence * share.of_lanes(lane, [1] * count)
        yield Option(lanes, count == 1, f"{rule}, {words} times {presence:g}", is_recalled)


def needed_layout(rating: Rating, span: Span, what: str) -> Layout:
    if not (layout := layout_of(rating, span.girder)):
        missing = "kerb" if rating.girders else "girders"
        raise ModelError(f"rating.{missing} is missing; {what} needs it, unless you give both distribution factors")
    return layout


def by_lever(rating: Rating, span: Span, what: str) -> list[Option]:
    layout = needed_layout(rating, span, what)
    return [each for number in layout.numbers(rating) for each in placed(layout.lever(number), "lever rule")]


def check_ranges(bridge: GirderType, effect: str, de: float) -> None:
    for name, value, low, high, unit in bridge.ranges(effect, de):
        if not low <= round(value, 6) <= high:
            key = {"a kerb": "kerb", "a number": "girders"}.get(name, "girder_spacing")
            raise ModelError(
                f"rating.{key}: AASHTO's formulas hold for {name} of {low:,.10g} to {high:,.10g} {unit}, "
                f"and this one is {value:,.1f} {unit}; {CURE}"
            )


def by_tables(rating: Rating, span: Span, bridge: GirderType, effect: str) -> list[Option]:
    """Without the skew."""
    is_outer = is_exterior(rating) and not is_whole_box(rating, span.member)
    if isinstance(bridge, Beams) and (count := rating.girders or 4) < (4 if effect == "shear" else 3):
        return by_lever(rating, span, f"a bridge of only {count} girders")
    lever = by_lever(rating, span, "an exterior girder")[:1] if is_outer else []
    check_ranges(bridge, effect, de := (rating.kerb or 0) / FOOT if is_outer else 0)
    width = float(span.stages.shape(sum(span.longest) / 2).sound_widths[-1]) / FOOT
    one, several = bridge.exterior(effect, de, width) if is_outer else bridge.interior(effect)
    table, webs = f"LRFD Table {TABLES[effect][is_outer]}", span.girder.webs if is_whole_box(rating, span.member) else 1
    figures = f"{bridge}" + f", de {de:.3g} ft" * is_outer + f", times {webs} webs" * (webs > 1)
    is_recalled = isinstance(bridge, Cells) and (is_outer or webs > 1)
    if one is None:
        first = lever[0]._replace(is_recalled=not isinstance(bridge, Beams))
    else:
        first = Option(webs * one, True, f"{table}, one lane; {figures}", is_recalled)
    return [Option(webs * several, False, f"{table}, several lanes; {figures}", is_recalled), first]


def options(rating: Rating, span: Span, effect: str) -> Iterator[Option]:
    """The lever rule that is asked for takes the rise in shear from a skew, but no relief in moment."""
    lever = by_lever(rating, span, "the lever rule") if rating.lever_rule or rating.girders == 1 else []
    rigid: list[Option] = []
    if is_exterior(rating) and rating.cross_frames:
        rigid += placed(needed_layout(rating, span, "cross_frames").rigid(0), "rigid cross-section", True)
    if lever and (effect == "moment" or not rating.skew):
        yield from lever + rigid
        return
    for bridge in girder_types(rating, span):
        skew = bridge.for_skew(effect)
        words = f"; times {skew:.3f} for a skew of {rating.skew:g} degrees" * (skew != 1)
        is_recalled = skew != 1 and isinstance(bridge, AdjacentBoxes | Cells)
        for each in (lever or by_tables(rating, span, bridge, effect)) + rigid:
            yield Option(skew * each.lanes, each.is_one_lane, each.source + words, each.is_recalled or is_recalled)


def by_formula(rating: Rating, span: Span, effect: str, alone: str | None) -> Factor:
    """`alone` names a vehicle that has no others beside it. Of several spans, the greatest factor counts for all."""
    name, found = f"Distribution of {effect}", list(options(rating, span, effect))
    if alone:
        best, presence = max(each for each in found if each.is_one_lane), rating.factors.multiple_presence
        return chosen(f"{name} for {alone}", None, best.lanes / presence, f"{best.source}; over {presence:g}", RECALLED)
    best = max(found)
    if best.lanes <= 0:
        raise ModelError("rating.kerb: no wheel can come near enough to load this girder; move the kerb outward")
    return chosen(name, None, best.lanes, best.source, RECALLED if best.is_recalled else COMPARED)

"""The bridge in cross-section, with the girder that governs."""

from collections.abc import Iterator

import numpy as np

from strutfield.codes.across import layout_of
from strutfield.member.girder import GirderGeometry
from strutfield.meshes.sections import Profile
from strutfield.numerics.arrays import Array
from strutfield.pictures.drawing import BLUE, INK, RED, Areas, Drawing, Lines
from strutfield.rating.bridge import Bridge
from strutfield.rating.girders import EXTERIOR, overhang_of, own_overhang, top_width

CONCRETE, DECK = "#b9b9b9", "#dcdcdc"
KERB = 250  # mm: the height and the width of its mark


def band(left: float, right: float, low: float, high: float) -> Array:
    return np.array([(left, low), (right, low), (right, high), (left, high)])


def quadrilaterals(girder: GirderGeometry, profile: Profile) -> Iterator[Array]:
    """About its centre line. A profile has only the sum of its webs, so they are spread evenly."""
    heights, widths = profile.heights, profile.widths
    outer = float(widths[heights <= profile.depth / 2].max())
    for low, high, lower, upper in zip(heights, heights[1:], widths, widths[1:], strict=False):
        is_split = girder.webs > 1 and min(lower, upper) < (widths.max() if girder.is_open else outer)
        count = girder.webs if is_split else 1
        reach = widths.max() / 4 if girder.is_open else (outer - profile.web_width / count) / 2
        for centre in np.linspace(-reach, reach, count) if is_split else [0]:
            xs = centre + np.array([-lower, lower, upper, -upper]) / (2 * count)
            xs = np.clip(xs, -outer / 2, outer / 2) if is_split and not girder.is_open else xs
            yield from [np.column_stack([xs, [low, low, high, high]])] * bool(high > low)


def cross_section(bridge: Bridge) -> Drawing:
    """At the middle of the longest span."""
    member, rating, span = bridge.member, bridge.rating, bridge.girders[bridge.weakest].code.sound.span
    assert member.girder
    length, section = member.units.length, member.girder.section_at(sum(span.longest) / 2)
    count, spacing, road = rating.girders or 1, rating.girder_spacing or 0, section.depth
    centres, half = spacing * (np.arange(count) - (count - 1) / 2), top_width(member) / 2
    edge = centres[-1] + overhang_of(member, rating) if count > 1 else half
    is_outer = np.isin(np.arange(count), [0, count - 1]) & (count > 1)
    governs = is_outer if bridge.weakest == EXTERIOR and count > 1 else ~is_outer

    title = "The cross-section" if rating.girders else "The girder in cross-section"
    left, right, low, high = map(length.of, (-edge - 2 * KERB, edge + 2 * KERB, -KERB, road + 2 * KERB))
    drawing = Drawing(title, f"Across, {length.label}", f"Height, {length.label}", (left, right, low, high), tall=120)
    parts = np.array(list(quadrilaterals(member.girder, section.profile)))
    if deck := member.deck:
        slab = [band(-edge, edge, road - deck.thickness, road)]
        slab += [band(x - deck.haunch_width / 2, x + deck.haunch_width / 2, section.top, road) for x in centres]
        drawing.add(Areas(length.of(np.array(slab)), DECK))
    shapes = parts + np.column_stack([centres, 0 * centres])[:, None, None]
    if not deck and count > 1:  # the outer flanges reach the edge, and the inner ones their neighbours
        for number, side in ((0, -1), (-1, 1)):
            tips = np.isclose(abs(parts[..., 0]), half)
            reach = np.where(side * parts[..., 0] > 0, edge - centres[-1], 2 * half - own_overhang(member, rating))
            shapes[number, ..., 0][tips] = (centres[number] + np.sign(parts[..., 0]) * reach)[tips]
    label = f"the {bridge.weakest} girder" + ", which governs" * (not bridge.is_one_girder) if count > 1 else ""
    drawing.add(Areas(length.of(shapes[~governs].reshape(-1, 4, 2)), CONCRETE))
    drawing.add(Areas(length.of(shapes[governs].reshape(-1, 4, 2)), BLUE if bridge.is_one_girder else RED, label))
    if layout := layout_of(rating, member.girder):
        kerb = layout.road / 2
        marks = [[(x, road), (x, road + KERB), (x + np.sign(x) * KERB, road + KERB)] for x in (-kerb, kerb)]
        drawing.add(Lines(length.of(np.array(marks)), INK, label=f"kerbs, {length.show(layout.road)} apart"))
    return drawing

"""The factor along the girder, and a vehicle where it governs."""

from collections.abc import Sequence

import numpy as np

from strutfield.model.display import rounded_down
from strutfield.pictures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    RED,
    Areas,
    Dots,
    Drawing,
    Lines,
)
from strutfield.rating.by_code import CodeRating, Rated

COLOURS = {"shear": RED, "flexure": BLUE, "tie": GREEN, "joint": ORANGE, "service": PURPLE}
LANE, UNRATED = "#b9b9b9", "#dcdcdc"
HEADROOM = 3  # the chart stops at this many times the lowest factor


def under(points: np.ndarray, ceiling: float) -> np.ndarray:
    """The pieces of a line, cut off where it passes the `ceiling`."""
    pieces = np.stack([points[:-1], points[1:]], axis=1)
    pieces = pieces[pieces[..., 1].min(axis=1) < ceiling]
    for end in (0, 1):
        over = pieces[:, end, 1] > ceiling
        high, low = pieces[over, end], pieces[over, 1 - end]
        pieces[over, end] = low + (high - low) * ((ceiling - low[:, 1]) / (high[:, 1] - low[:, 1]))[:, None]
    return pieces


def factor_along(rating: CodeRating, worst: Rated) -> Drawing:
    """Of each action, for the vehicle and level of `worst`."""
    length, span = rating.member.units.length, rating.girder.span
    title = f"{worst.vehicle.name}, {worst.level} level: the factor along the girder"
    drawing, ceiling = Drawing(title, f"x, {length.label}", "Rating factor", flat=True), max(HEADROOM * worst.factor, 2)
    shades: dict[str, list] = {}
    for start, end, action, _ in rating.unrated:
        top = ceiling / 20 if end - start >= span.length else ceiling  # a shade over all would hide the others
        corners = [(length.of(x), y) for x, y in ((start, 0), (end, 0), (end, top), (start, top))]
        shades.setdefault(action if top < ceiling else "", []).append(corners)
    for action, polygons in shades.items():
        drawing.add(Areas(np.array(polygons), PALE if action else UNRATED, f"{action} not rated".strip()))
    drawing.add(Lines([[(0, 1), (length.of(span.length), 1)]], GREY, 0.8, dashed=True))
    for each in rating.ratings:
        if each.traffic is worst.traffic and each.level == worst.level:
            points = np.array(each.finding.along) / [length.size, each.load_factor]
            label = f"{each.action}, {rounded_down(each.factor)}"
            pieces = under(points, ceiling)
            for start, end, *_ in (gap for gap in rating.unrated if gap.action == each.action):
                pieces = pieces[(pieces[:, 0, 0] > length.of(start)) | (pieces[:, 1, 0] < length.of(end))]
            drawing.add(Lines(pieces, COLOURS[each.action], label=label))
    drawing.add(Dots([(length.of(x), 0) for x in span.statics.centres], INK, 5, label="support"))
    drawing.add(Dots([(length.of(worst.finding.case.x), worst.factor)], INK, 7, hollow=True, label="governs"))
    return drawing


class Elevation:
    """A `drawing` of the girder from the side, or of the `window` of it, to which parts are added in turn."""

    def __init__(self, rating: CodeRating, title: str, window: tuple[float, float]) -> None:
        self.length, self.span, self.size = rating.member.units.length, rating.girder.span, np.ptp(window) / 60
        girder, size, unit = self.span.girder, self.size, self.length.label
        xs = np.unique([*girder.loft.outline_xs, *np.subtract(girder.loft.changes, 0.01)])
        soffit, top = (np.column_stack([xs, face(xs)]) for face in (girder.loft.soffit, girder.upper_face))
        self.outline = self.length.of(np.vstack([soffit, top[::-1], soffit[:1]]))
        self.road, self.low = top[:, 1].max(), soffit[:, 1].min()
        frame = np.array([window[0] - size, window[1] + size, self.low - 1.5 * size, self.road + 4.5 * size])
        self.drawing = Drawing(title, f"x, {unit}", f"Height, {unit}", tuple(self.length.of(frame)))

    def _pointers(self, tips: list[tuple[float, float]], way: int, width: float) -> np.ndarray:
        shape = 0.9 * self.size * np.array([[0, 0], [-width, way], [width, way]])
        return self.length.of(np.reshape(tips, (-1, 1, 2)) + shape)

    def add_outline(self) -> None:
        """With the supports."""
        tips = [(x, float(self.span.girder.loft.soffit(x))) for x in self.span.statics.centres]
        self.drawing.add(Lines([self.outline], INK, 0.8), Areas(self._pointers(tips, -1, 0.6), INK))

    def add_traffic(self, axles: Sequence[tuple[float, float]], lanes: Sequence[tuple[float, float]]) -> None:
        """An arrow's length follows its axle's weight."""
        road, size, heaviest = self.road, self.size, max((load for _, load in axles), default=1)
        bands = [[(a, road), (b, road), (b, road + size / 2), (a, road + size / 2)] for a, b in lanes]
        shafts = [[(x, road + size / 2), (x, road + size * (1 + 3 * load / heaviest))] for x, load in axles]
        self.drawing.add(Areas(self.length.of(np.array(bands)), LANE, label="lane load"))
        self.drawing.add(Lines(self.length.of(np.array(shafts)), INK, 1.6, label="axle"))
        self.drawing.add(Areas(self._pointers([(x, road) for x, _ in axles], 1, 0.3), INK))

    def mark(self, x: float, label: str, colour: str) -> None:
        cut = self.length.of(np.array([[(x, self.low - self.size), (x, self.road)]]))
        self.drawing.add(Lines(cut, colour, 1.4, dashed=colour == INK, label=label))


def position(rating: CodeRating, rated: Rated) -> Drawing:
    """The girder's elevation under the vehicle."""
    case, placement = rated.finding.case, rated.finding.case.loading.placement
    title = f"{rated.vehicle.name} where it governs: {placement.train.name}"
    elevation = Elevation(rating, title, (0, rating.girder.span.length))
    elevation.drawing.add(Areas([elevation.outline], PALE))
    for steel in rating.member.line_steel:
        elevation.drawing.add(Lines([elevation.length.of(steel.line)], ORANGE if steel.prestress else GREY, 0.5))
    elevation.add_outline()
    axles = [(x, load) for x, load in zip(placement.places, placement.train.axles, strict=True) if not np.isnan(x)]
    elevation.add_traffic(axles, placement.lanes)
    elevation.mark(case.x, f"the section, for {rated.action}", RED)
    return elevation.drawing

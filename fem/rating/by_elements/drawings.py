"""The factor in each position that was run, and the vehicle on the stress field where it governs."""

import numpy as np

from strutfield.model.display import rounded_down
from strutfield.pictures.drawing import BLUE, GREY, INK, PURPLE, RED, Areas, Dots, Drawing, Layer, Lines
from strutfield.rating.by_elements.level import Level
from strutfield.rating.by_elements.margin import action_of
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.by_elements.search import SEARCH
from strutfield.rating.by_elements.stress_field import unpacked_field
from strutfield.rating.by_elements.trial import CARRIED, STOPPED
from strutfield.rating.drawings import UNRATED, Elevation, factor_along

DETAIL = 3  # depths on each side of the failure
KINDS = {
    "shear": (RED, False, "fails in shear"),
    "flexure": (BLUE, False, "fails in flexure"),
    CARRIED: (GREY, True, "carries at least this"),
    STOPPED: (PURPLE, True, "the run stopped here"),
}


def factor_by_position(rating: ElementRating, level: Level) -> Drawing:
    length, span, search = rating.member.units.length, rating.code.girder.span, level.search
    title = f"{level.vehicle.name}, {level.level} level: the factor by finite elements in each position"
    drawing = Drawing(title, f"x of the centre of the axles' weight, {length.label}", "Rating factor", flat=True)
    drawing.add(Lines([[(0, 1), (length.of(span.length), 1)]], GREY, 0.8, dashed=True))
    points: dict[str, list[tuple[float, float]]] = {kind: [] for kind in KINDS}
    for run in search.runs:
        if run.purpose == SEARCH:
            kind = action_of(run.outcome) if run.has_peak else run.outcome.status
            points[kind].append((length.of(run.trial.position.centre), search.multiple(run) / level.load_factor))
    for kind, (colour, hollow, label) in KINDS.items():
        drawing.add(Dots(points[kind], colour, 4, hollow, label))
    drawing.add(Dots([(length.of(x), 0) for x in span.statics.centres], INK, 5, label="support"))
    if level.answer and level.strength is not None:
        place = length.of(level.answer.run.trial.position.centre), level.strength
        drawing.add(Dots([place], INK, 9, hollow=True, label=f"governs, {rounded_down(level.strength)}"))
    return drawing


def factor_by_code(rating: ElementRating, level: Level) -> Drawing:
    drawing = factor_along(rating.code, level.replaced)
    drawing.title = f"{level.vehicle.name}, {level.level} level: the code's factor at each section"
    return drawing


def within(layer: Lines, left: float, right: float) -> Layer:
    seen = (layer.lines[..., 0].max(axis=1) > left) & (layer.lines[..., 0].min(axis=1) < right)
    return layer._replace(lines=layer.lines[seen], width=layer.width[seen])


def stress_fields(rating: ElementRating, level: Level) -> list[Drawing]:
    """At the peak: the whole girder and, if that is slender, the part that fails."""
    if not level.answer or (x := level.answer.run.outcome.x) is None:
        return []
    (trial, outcome, _), span, length = level.answer.run, rating.code.girder.span, rating.member.units.length
    reach, position = DETAIL * span.depth_at(x), trial.position
    views = {f"{level.vehicle.name} where it governs: {position.loading}, on the stress field": (0.0, span.length)}
    if span.length > 3 * reach:
        left = float(np.clip(x - reach, 0, span.length - 2 * reach))
        views[f"Where it fails, by {outcome.mode}"] = left, left + 2 * reach
    drawings = []
    for title, window in views.items():
        elevation = Elevation(rating.code, title, window)
        drawing, (left, right, *_) = elevation.drawing, elevation.drawing.limits()
        field = unpacked_field(outcome.field, length, drawing.size()[0] / (right - left) / length.size)
        faces = (elevation.low, elevation.low, elevation.road, elevation.road)
        local = [(a, b, b, a) for a, b, *_ in rating.unrated if b - a < span.length]
        drawing.add(Areas(length.of(np.array([np.column_stack([xs, faces]) for xs in local])), UNRATED, "not rated"))
        drawing.add(*(within(layer, left, right) for layer in field))
        elevation.add_outline()
        elevation.add_traffic(position.axles, position.lanes)
        elevation.mark(x, "the failure", INK)
        drawings.append(drawing)
    return drawings

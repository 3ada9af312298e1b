"""The pictures of a result, by the names that a user gives them."""

from typing import Any

import numpy as np

from strutfield.model.crack_pattern import Photograph, read_pattern
from strutfield.model.errors import ModelError
from strutfield.model.table import suggestion
from strutfield.pictures.comparison import against_force, comparisons, readings
from strutfield.pictures.cracks import cracks, pieces
from strutfield.pictures.drawing import GREEN, Drawing, Lines
from strutfield.pictures.events import events
from strutfield.pictures.forces import forces
from strutfield.pictures.plots import Plots
from strutfield.pictures.sketch import Window

PICTURES = ("curve", "cracks", "stress-field", "events", "shear", "forces", "model")
OVER_A_PATTERN = ("cracks", "stress-field")


def drawings(plots: Plots, what: str, step: int, is_marked: bool, window: Window) -> list[Drawing]:
    """A curve shows every step, and rings this one if it `is_marked`."""
    measured, marked = plots.record.measured, step if is_marked else None
    if what in ("shear", "forces", "events") and plots.record.member.panel:
        raise ModelError(f'picture = "{what}": a panel has no span; choose "curve"')
    match what:
        case "curve":
            return comparisons(plots, measured, marked) if measured else [plots.load_curve(marked)]
        case "cracks":
            return [cracks(plots, step, window)]
        case "stress-field":
            return [plots.stress_field(step, window)]
        case "events":
            return [events(plots, window)]
        case "shear":
            return [plots.shear_shares(step, window)]
        case "forces":
            return forces(plots, step, window)
    if what in readings(plots.curve):
        return [against_force(plots, what, measured, marked)]
    if what not in (fields := [name for name, values in plots.fields(step).items() if values.ndim == 1]):
        choice = suggestion(str(what), [*PICTURES, *fields, *readings(plots.curve)])
        raise ModelError(f"picture = {what!r}: unknown; {choice}")
    return [plots.field(what, step, window)]


def lay_over(plots: Plots, drawing: Drawing, over: Any, extent: Any) -> None:
    """Put a measured pattern under the drawing."""
    pattern, sketch, length = read_pattern(over, extent), plots.sketch, plots.units.length
    points = sketch.shown(
        np.reshape(pattern.extent, (2, 2)).T if isinstance(pattern, Photograph) else np.vstack(pattern)
    )
    if np.any(points.min(axis=0) > sketch.high) or np.any(points.max(axis=0) < sketch.low):
        right, top = (length.show(length.size * each) for each in sketch.high)
        raise ModelError(f"over: the pattern misses the member, which ends at x = {right}, y = {top}; check its units")
    if isinstance(pattern, Photograph):
        drawing.backdrop = pattern.pixels, tuple(points.T.ravel())
    else:
        lines = sketch.shown(np.concatenate([pieces(each) for each in pattern]))
        under = sum(not isinstance(each, Lines) for each in drawing.layers[:1])  # any crushing would hide it
        drawing.layers.insert(under, Lines(lines, GREEN, 1.6, label="measured cracks"))

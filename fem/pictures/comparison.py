"""The force against any reading of the curve, with that of a test laid over it."""

from collections.abc import Mapping

import numpy as np

from strutfield.findings.comparison import as_read, measured_points
from strutfield.model.display import Unit, Units
from strutfield.model.measured import FORCES, Measured
from strutfield.pictures.drawing import BLUE, INK, RED, Dots, Drawing, Lines
from strutfield.pictures.plots import Plots
from strutfield.solver.continuation import JUMP
from strutfield.solver.stages import LOADING

MOST_DOTS, MOST_POINTS = 60, 2000


def readings(curve: Mapping[str, np.ndarray]) -> list[str]:
    """The columns that can be drawn."""
    return [name for name in curve if name.startswith(("gauge_", "reaction_", "tendons_", "end_slip"))]


def axis(column: str, units: Units) -> tuple[str, Unit]:
    """Its name, and the unit in which the curve's numbers are shown."""
    name, _, ending = column.rpartition("_")
    shown = {"kN": units.force._replace(size=units.force.size / 1e3), "mm": units.displacement, "MPa": units.stress}
    words = (name if ending in shown else column).replace("_", " ")
    return words[0].upper() + words[1:], shown.get(ending, Unit("‰", 1e-3, 2))


def against_force(plots: Plots, column: str, measured: Measured | None, step: int | None = None) -> Drawing:
    curve, peak = plots.curve, plots.summary["peak_step"]
    force = measured.force if measured else next(name for name in FORCES if name in curve)
    (across, x_unit), (up, y_unit) = axis(column, plots.units), axis(force, plots.units)
    drawing = Drawing(plots.record.member.title or across, f"{across}, {x_unit.label}", f"{up}, {y_unit.label}")
    sizes, first = [x_unit.size, y_unit.size], max(np.flatnonzero(curve["stage"] != LOADING), default=0)
    ours = np.column_stack([as_read(curve, column), curve[force]]) / sizes
    pieces, jumps = np.stack([ours[first:-1], ours[first + 1 :]], axis=1), curve["control"][first + 1 :] == JUMP
    drawing.add(Lines(pieces[~jumps], BLUE, label="analysis"), Lines(pieces[jumps], BLUE, 1, True, "a sudden jump"))
    if peak is not None:
        drawing.add(Dots(ours[[peak]], RED, 6, label=f"peak of the analysis: {y_unit.show(curve[force][peak])}"))
    if step is not None:
        drawing.add(Dots(ours[[step]], INK, 11, hollow=True))
    if measured and column in measured.columns:
        points, label = measured_points(measured, column) / sizes, "test"
        top = points[:, 1].argmax()
        if column.endswith(("deflection_mm", "_x_mm", "_y_mm")) and points[top, 0] * ours[plots.reference, 0] < 0:
            points, label = points * [-1, 1], "test, with its sign reversed"
        kept = np.union1d(np.arange(0, len(points), len(points) // MOST_POINTS + 1), [top, len(points) - 1])
        drawing.add(Lines([points[kept]] * (len(kept) > 1), INK, 0.9, label=label))
        drawing.add(Dots(points if len(points) <= MOST_DOTS else [], INK, 2))
        drawing.add(Dots(points[[top]], INK, 6, label=f"peak of the test: {y_unit.show(points[top, 1] * y_unit.size)}"))
    return drawing


def comparisons(plots: Plots, measured: Measured, step: int | None = None) -> list[Drawing]:
    return [against_force(plots, column, measured, step) for column in measured.readings if column in plots.curve]

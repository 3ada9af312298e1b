"""The picture of the cracks."""

import numpy as np

from strutfield.numerics.arrays import Array
from strutfield.pictures.crack_lines import FINEST, trace_cracks
from strutfield.pictures.drawing import INK, RED, Areas, Dots, Drawing, Lines
from strutfield.pictures.plots import Plots
from strutfield.pictures.sketch import Window

# From so many mm, the colour and the pen.
WIDTHS = ((FINEST, "#a8a8a8", 0.45), (0.1, "#666666", 0.75), (0.3, INK, 1.15), (1.0, INK, 1.9), (3.0, INK, 2.8))
CRUSHING, CRITICAL = "#fbd9a5", "#ff6a5c"
MOST_CRACKS = 200  # side by side in one picture
FALLEN = 0.9  # of the peak load
WITHOUT_A_CRACK = ("bearing", "axial compression", "overturning")


def failing(plots: Plots) -> Array | None:
    """How much each element opens as the member fails, counting most around the place of the failure."""
    summary, record = plots.summary, plots.record
    if summary["failure_x_mm"] is None or summary["failure_mode"] in WITHOUT_A_CRACK:
        return None
    peak, loads = summary["peak_step"], plots.curve["load_kN"]
    later = next((n for n in range(peak, len(loads)) if loads[n] < FALLEN * loads[peak]), -1)
    before, after = (record.snapshots[n].cells["crack1"] for n in (peak - 1, later))
    distance = np.linalg.norm(plots.structure.mesh.centres - [summary[f"failure_{axis}_mm"] for axis in "xy"], axis=1)
    return np.maximum(after - before, 0) * np.exp(-((2 * distance / record.axes.depth) ** 2))


def ending(plots: Plots, step: int) -> list[Dots]:
    """A ring where the member fails, from the peak on, or where it was giving way when the analysis stopped."""
    summary = plots.summary
    if (stop := summary.get("stop")) and step == summary["steps"] - 1:
        place, label = [stop["x_mm"], stop["y_mm"]], "where it stopped"
    elif summary["failure_x_mm"] is not None and step >= summary["peak_step"]:
        place, label = [summary["failure_x_mm"], summary["failure_y_mm"]], summary["failure_mode"]
    else:
        return []
    return [Dots(plots.sketch.shown(np.array([place])), RED, 11, True, label)]


def pieces(line: Array) -> Array:
    return np.stack([line[:-1], line[1:]], axis=1)


def cracks(plots: Plots, step: int, window: Window = None) -> Drawing:
    sketch, fields, unit = plots.sketch, plots.fields(step), plots.units.displacement
    name = "Cracks" if plots.structure.law.cracks else "Cracks (this law has no tension)"
    drawing = sketch.blank(f"{name}: {plots.caption(step)}", window)
    crushed = sketch.corners[(fields["crushing"] > 0.01) & (fields["utilisation"] > 0.7)]
    drawing.add(Areas(crushed, CRUSHING, label="crushing"))

    has_failed = plots.summary["peak_step"] is not None and step >= plots.summary["peak_step"]
    closest = np.ptp(window or plots.structure.mesh.nodes[:, 0]) / MOST_CRACKS
    if found := trace_cracks(plots.raster, fields, closest, failing(plots) if has_failed else None):
        if (first := found[0]).is_critical:
            label = f"critical crack, up to {unit.of(first.widths.max()):.2g} {unit.label}"
            drawing.add(Lines([sketch.shown(first.points)], CRITICAL, 4.6, label=label))
        lines = sketch.shown(np.concatenate([pieces(each.points) for each in found]))
        kinds = np.searchsorted([least for least, *_ in WIDTHS[1:]], np.concatenate([each.widths for each in found]))
        for kind, (least, colour, pen) in enumerate(WIDTHS):
            drawing.add(Lines(lines[kinds == kind], colour, pen, label=f"over {unit.of(least):.1g} {unit.label}"))
    drawing.add(*sketch.outline(), *ending(plots, step))
    return drawing

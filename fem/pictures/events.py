"""Where each event happened, numbered in order on the member."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from strutfield.model.display import Units
from strutfield.pictures.drawing import BLUE, INK, PALE, RED, Areas, Dots, Drawing, Lines
from strutfield.pictures.labels import Note, annotate
from strutfield.pictures.plots import EVENTS, Plots
from strutfield.pictures.sketch import Window
from strutfield.solver.stages import LOADING, POST_PEAK


class Mark(NamedTuple):
    order: tuple[bool, int]  # whether it is past the peak, and its step
    words: str
    colour: str
    place: tuple[float, float]


def marks(summary: Mapping[str, Any], units: Units) -> Iterator[Mark]:
    def mark(name: str, colour: str, values: Mapping[str, Any], prefix: str = "") -> Iterator[Mark]:
        step, stage, load, x, y = (values.get(prefix + key) for key in ("step", "stage", "load_kN", "x_mm", "y_mm"))
        if x is not None and y is not None and step is not None and load is not None:
            when = {LOADING: units.force.show(1e3 * load), POST_PEAK: "past the peak"}.get(str(stage), "before loading")
            yield Mark((stage == POST_PEAK, step), f"{name}: {when}", colour, (x, y))

    for name, event in summary["events"].items():
        yield from mark(name.replace("_", " "), EVENTS[name], event)
    known = [(event.get("x_mm"), event.get("y_mm")) for name, event in summary["events"].items() if "yield" in name]
    for table in summary.get("steel", ()):
        if (table["yield_x_mm"], table["yield_y_mm"]) not in known:
            yield from mark(f"{table['name']} yields", BLUE, table, "yield_")
        yield from mark(f"{table['name']} breaks", INK, table, "rupture_")
    if summary["failure_x_mm"] is not None:
        words = f"{summary['failure_mode']}: {units.force.show(1e3 * summary['peak_load_kN'])}"
        yield Mark((False, summary["peak_step"]), words, RED, (summary["failure_x_mm"], summary["failure_y_mm"]))
    if stop := summary.get("stop"):
        yield Mark((True, summary["steps"]), "the analysis stops", RED, (stop["x_mm"], stop["y_mm"]))


def events(plots: Plots, window: Window = None) -> Drawing:
    sketch, notes = plots.sketch, []
    drawing = sketch.blank("What gave way, in order", window)
    drawing.add(Areas(sketch.corners, PALE), *sketch.outline())
    for number, mark in enumerate(sorted(marks(plots.summary, plots.units), key=lambda mark: mark.order), 1):
        point, ends = sketch.shown(np.array(mark.place)), mark.colour == RED
        foot = np.array([point[0], sketch.low[1] - 1.2 * sketch.symbol_size])  # clear of the loads and the bearings
        drawing.add(Lines([[point, foot]], mark.colour, 0.4))
        drawing.add(Dots([point], mark.colour, 9 if ends else 5, ends, f"{number}  {mark.words}"))
        notes.append(Note(foot, np.array([0, -1.0]), str(number), INK))
    annotate(drawing, notes, window is None)
    return drawing

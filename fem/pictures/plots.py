"""The pictures of a result."""

import functools

import numpy as np

from strutfield.findings.fields import concrete_fields, link_fields, plain_name
from strutfield.findings.record import Record
from strutfield.findings.section_forces import Sections
from strutfield.findings.shear_force import StraightShear
from strutfield.findings.stop import PARTIAL
from strutfield.model.display import Unit
from strutfield.numerics.arrays import Array
from strutfield.pictures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    RED,
    SKY,
    Areas,
    Dots,
    Drawing,
    Lines,
    Scale,
)
from strutfield.pictures.raster import Raster
from strutfield.pictures.sketch import Sketch, Window
from strutfield.solver.continuation import JUMP
from strutfield.solver.equilibrium import TOLERANCE
from strutfield.solver.stages import LOADING, PULL, STOPPED

DARK_BLUE, DARK_RED, LIGHT_RED = "#08254f", "#9c1006", "#ee8256"
EVENTS = {"flexural_cracking": GREEN, "cracking": ORANGE, "diagonal_cracking": ORANGE}
EVENTS |= {"stirrup_yield": PURPLE, "anchorage_yield": SKY}
AT_STRENGTH = 0.9
MOST_GLYPHS = 24  # over the depth


def stirrup_widths(share: Array, size: float) -> Array:
    """For steel at this `share` of its yield stress."""
    return 0.11 * size * np.minimum(share, 1) * (share > 0.25)


class Plots:
    def __init__(self, record: Record, summary: dict, curve: dict[str, np.ndarray]) -> None:
        self.record, self.summary, self.curve, self.structure = record, summary, curve, record.structure
        self.sketch = Sketch(record.member, record.structure)
        self.units, self.reference = self.sketch.units, record.highest or len(record.steps) - 1
        self.fields = functools.lru_cache(maxsize=2)(
            lambda step: concrete_fields(self.structure, record.snapshots[step])
        )

    def caption(self, step: int) -> str:
        curve, units = self.curve, self.units
        if (stage := curve["stage"][step]) == PARTIAL:
            return f"step {step}, the last in equilibrium"
        if stage not in (LOADING, PULL):
            return f"step {step}, {stage}"
        size = (
            units.stress.show(curve["stress_MPa"][step])
            if "stress_MPa" in curve
            else units.force.show(1e3 * curve["load_kN"][step])
        )
        peak = self.summary["peak_step"]
        return f"step {step}, at {size}" + (
            "" if peak is None or step < peak else ", the peak" if step == peak else ", past the peak"
        )

    def load_curve(self, step: int | None = None) -> Drawing:
        curve, units, summary = self.curve, self.units, self.summary
        if self.record.member.panel:
            unit, labels = units.stress, ("Strain, ‰", f"Stress, {units.stress.label}")
            points = np.column_stack([1e3 * curve["strain"], unit.of(curve["stress_MPa"])])
        else:
            unit, labels = units.force, (f"Deflection, {units.displacement.label}", f"Load, {units.force.label}")
            points = np.column_stack([units.displacement.of(curve["deflection_mm"]), unit.of(1e3 * curve["load_kN"])])
        drawing = Drawing(
            "Stopped before a peak" if summary["status"] == STOPPED else self.record.member.title or "The curve",
            *labels,
        )
        pieces, jumps = np.stack([points[:-1], points[1:]], axis=1), curve["control"][1:] == JUMP
        pulled = curve["stage"] == PULL
        drawing.add(Lines(pieces[pulled[1:]], GREY, label="the pull along x, with its own strain"))
        joined = ~pulled[:-1] & ~pulled[1:]
        drawing.add(
            Lines(pieces[joined & ~jumps], BLUE), Lines(pieces[jumps], BLUE, 1, True, "a sudden jump, not traced")
        )
        drawing.add(Dots(points[~pulled], BLUE, 1.6))
        marks = [(name.replace("_", " "), event["step"], EVENTS[name]) for name, event in summary["events"].items()]
        marks += [(f"peak, {summary['failure_mode']}", summary["peak_step"], RED)] * (summary["status"] != STOPPED)
        for size, (name, number, colour) in enumerate(sorted(marks, key=lambda mark: mark[1])):
            label = f"{name}: {unit.show(points[number, 1] * unit.size)}"
            drawing.add(Dots(points[[number]], colour, 7.5 - size, label=label))
        if step is not None:
            drawing.add(Dots(points[[step]], INK, 11, hollow=True))
        return drawing

    @functools.cached_property
    def glyphs(self) -> tuple[Array, Array, Array]:
        """The cells that get a stroke, its centre and its length. A fine mesh is thinned; a lone cell gets a grid."""
        sketch, structure = self.sketch, self.structure
        centres, sizes = (
            sketch.shown(structure.mesh.centres),
            sketch.shown(np.sqrt(np.bincount(structure.points.cell, structure.points.area))),
        )
        if len(centres) == 1:
            grid = (np.indices((7, 7)).reshape(2, -1).T + 0.5) * sketch.depth / 7
            return np.zeros(len(grid), int), grid, np.full(len(grid), sketch.depth / 7)
        spacing = sketch.depth / MOST_GLYPHS
        if np.median(sizes) > spacing:
            return np.arange(len(centres)), centres, sizes
        boxes = np.floor(centres / spacing)
        order = np.linalg.norm(centres / spacing - boxes - 0.5, axis=1).argsort()
        cells = order[np.unique(boxes[order], axis=0, return_index=True)[1]]
        return cells, centres[cells], np.maximum(sizes[cells], spacing)

    def strokes(self, directions: Array) -> Array:
        cells, centres, lengths = self.glyphs
        half = directions[cells, :2] * (lengths / 2)[:, None]
        return np.stack([centres - half, centres + half], axis=1)

    def cell_size(self, drawing: Drawing) -> float:
        """Of a typical stroke, in points."""
        left, right, *_ = drawing.limits()
        return float(np.median(self.glyphs[2]) * drawing.size()[0] / (right - left))

    @functools.cached_property
    def raster(self) -> Raster:
        return Raster(self.structure.mesh, float(np.median(self.record.axes.depth)))

    @functools.cached_property
    def _strong_strut(self) -> float:
        return max(float(np.quantile(-self.fields(self.reference)["stress_2"], 0.9)), 1e-6)

    @functools.cached_property
    def _strongest_tie(self) -> float:
        return max(float(link_fields(self.structure, self.record.snapshots[self.reference])["force"].max()), 1)

    def stress_field(self, step: int, window: Window = None) -> Drawing:
        """Widths go with the stress of struts and smeared steel and the force of ties, on the scale of the peak."""
        drawing, fields = self.sketch.blank(f"Stress field: {self.caption(step)}", window), self.fields(step)
        cells, size = self.glyphs[0], min(self.cell_size(drawing), 16)
        widths, used = (
            0.36 * size * np.minimum(-fields["stress_2"][cells] / self._strong_strut, 1.4),
            fields["utilisation"][cells],
        )
        strokes = self.strokes(fields["direction_2"])
        classes = (
            (0, 0.5, SKY, "struts"),
            (0.5, AT_STRENGTH, BLUE, "over 50% used"),
            (AT_STRENGTH, np.inf, DARK_BLUE, f"over {AT_STRENGTH:.0%} used"),
        )
        for least, most, colour, label in classes:
            chosen = (widths > 0.015 * size) & (least <= used) & (used < most)
            drawing.add(Lines(strokes[chosen], colour, widths[chosen], label=label))
        self._add_ties(drawing, step, size)
        drawing.add(*self.sketch.outline())
        return drawing

    def _add_ties(self, drawing: Drawing, step: int, size: float) -> None:
        structure, fields, cells = self.structure, self.fields(step), self.glyphs[0]
        links = link_fields(structure, self.record.snapshots[step])
        for number, (family, members) in enumerate(structure.members(), 1):
            if not len(members):
                continue
            strength = structure.steel["fy"][members[0]]
            if family.ends is None:
                angle = np.arctan2(family.links["sin"][0], family.links["cos"][0]) / 2
                lines = self.strokes(np.tile([np.cos(angle), np.sin(angle)], (len(structure.dofs), 1)))
                strain, stress = (fields[f"{plain_name(family)}_{name}"][cells] for name in ("strain", "stress"))
                widths = stirrup_widths(stress / strength, size)
            else:
                ours, lines = links["table"] == number, self.sketch.shown(family.ends)
                strain, widths = (
                    links["strain"][ours],
                    0.5 * size * links["force"][ours] / self._strongest_tie,
                )
                if family.steel.kind == "stirrup":  # as the smeared ones, which a row of strands would dwarf
                    widths = stirrup_widths(links["stress"][ours] / strength, size)
            yields = strain > strength / structure.steel["modulus"][members[0]]
            for chosen, colour, label in (
                (~yields, LIGHT_RED, "ties"),
                (yields, DARK_RED, "yielding"),
            ):
                chosen = chosen & (widths > 0.01 * size)
                drawing.add(Lines(lines[chosen], colour, widths[chosen], label=label))

    def field_unit(self, name: str) -> Unit:
        units, words = self.units, name.split("_")
        if "force" in words:
            return Unit(f"{units.force.label}/{units.length.label}", units.force.size / units.length.size, 0)
        named = {"stress": units.stress, "strain": Unit("‰", 1e-3, 0), "width": units.length, "thickness": units.length}
        named |= dict.fromkeys(("angle", "beta"), Unit("degrees", 1, 0))
        return next((named[word] for word in words if word in named), Unit("", 1, 0))

    def field(self, name: str, step: int, window: Window = None) -> Drawing:
        drawing, unit = self.sketch.blank(f"{name}: {self.caption(step)}", window), self.field_unit(name)
        values = unit.of(self.fields(step)[name])
        low, high = (0, 1) if name in ("utilisation", "cracked") else (min(values.min(), 0), max(values.max(), 0))
        drawing.scale = Scale.spanning(", ".join(filter(None, (name, unit.label))), low, high)
        drawing.add(*drawing.scale.areas(self.sketch.corners, values), *self.sketch.outline())
        return drawing

    def shear_shares(self, step: int, window: Window = None) -> Drawing:
        if isinstance(shear := self.record.shear, StraightShear) and not shear.axes.is_level:
            return self.shear_along_axis(shear, step)
        structure, length, force = self.structure, self.units.length, self.units.force
        left, right = structure.mesh.nodes[:, 0].min(), structure.mesh.nodes[:, 0].max()
        start, end = np.clip(window or (left, right), left, right)
        xs = np.linspace(start, end, 121)
        sections = Sections(structure, self.record.steps[step], self.record.snapshots[step], self.record.member.girder)
        forces = [sections.at(x) for x in xs]
        title = "Who carries the shear" + " on vertical sections" * (not self.record.axes.is_level)
        drawing = Drawing(f"{title}: {self.caption(step)}", f"x, {length.label}", f"Shear, {force.label}", flat=True)
        for name, colour in (("shear", INK), ("web", BLUE), ("flanges", GREEN), ("tendons", RED)):
            points = np.column_stack([length.of(xs), force.of(np.array([1e3 * each[f"{name}_kN"] for each in forces]))])
            if name == "shear":
                drawing.add(Areas([[(points[0, 0], 0), *points, (points[-1, 0], 0)]], PALE))
            if np.abs(points[:, 1]).max() > 1e-3:
                drawing.add(Lines([points], colour, 1.2, label="total" if name == "shear" else name))
        if "inclined_chords_kN" in forces[0]:
            points = np.column_stack(
                [length.of(xs), force.of(np.array([1e3 * each["inclined_chords_kN"] for each in forces]))]
            )
            drawing.add(Lines([points], PURPLE, 1.2, True, "inclined chords, a part of web and flanges"))
        return drawing

    def shear_along_axis(self, shear: StraightShear, step: int) -> Drawing:
        """Of an upright or inclined member, which is all web."""
        axes, length, force = shear.axes, self.units.length, self.units.force
        places = np.linspace(shear.stations.min(), shear.stations.max(), 121)
        stations = axes.stations(np.outer(places, axes.direction))
        points = np.column_stack([length.of(stations), force.of(shear.diagram(step, places))])
        title = f"Shear across the member's axis: {self.caption(step)}"
        drawing = Drawing(title, f"Position {axes.measured}, {length.label}", f"Shear, {force.label}", flat=True)
        drawing.add(Areas([[(points[0, 0], 0), *points, (points[-1, 0], 0)]], PALE))
        drawing.add(Lines([points], INK, 1.2, label="total"))
        return drawing

    def convergence(self) -> Drawing:
        steps, drawing = (
            self.curve["step"],
            Drawing("Out-of-balance force of each step", "Step", "Share of the loads, ‰", flat=True),
        )
        drawing.add(Lines([[(0, 1e3 * TOLERANCE), (steps[-1], 1e3 * TOLERANCE)]], GREY, 1, True, "tolerance"))
        for control, colour in zip(np.unique(self.curve["control"]), (BLUE, GREEN, RED, PURPLE), strict=False):
            chosen = self.curve["control"] == control
            drawing.add(
                Dots(np.column_stack([steps, 1e3 * self.curve["residual"]])[chosen], colour, 3, label=str(control))
            )
        return drawing

"""report.html: one file to hand to a checker."""

from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

import numpy as np

from strutfield.checks.assessment import Analysed
from strutfield.checks.methods.registry import USUAL
from strutfield.checks.presentation import text as check_text
from strutfield.checks.presentation.check import check
from strutfield.meshes.faces import Faces
from strutfield.model.display import Units
from strutfield.model.writer import entries
from strutfield.pictures.comparison import comparisons
from strutfield.pictures.cracks import cracks
from strutfield.pictures.events import events
from strutfield.pictures.forces import forces
from strutfield.pictures.plots import Plots
from strutfield.pictures.svg import as_svg
from strutfield.report import safety
from strutfield.report.markup import bullets, input_tables, table, tag, whole_page
from strutfield.report.steel import steel_rows
from strutfield.report.strengthening import strengthening_rows
from strutfield.report.text import summary_rows
from strutfield.solver.stages import STOPPED

SLOW_TO_LOAD = ("ec2", "mc2010")
SLENDER = 6  # length over depth, beyond which the failure gets a closer view
DRAWN_CELLS = 150_000  # in all the frames together, which keeps the file to a few megabytes
LIMITS = (
    "The analysis is two-dimensional and monotonic. This strength is that of the materials as they were typed, with no "
    "safety factor. It supports an engineer's judgement and does not replace it."
)


def design_resistance(design: dict[str, Any], units: Units) -> Iterator[str]:
    yield tag("h2", safety.heading(design))
    yield f'<div class="verdict{" stopped" * (not safety.has_design_value(design))}">'
    yield tag("strong", ": ".join(safety.verdict_row(design, units)))
    if design["model_factor_basis"]["outside"]:
        yield tag("span", "This member is outside what was validated: see the warnings.")
    yield "</div>" + table(safety.working_rows(design, units).items(), heading=False)
    yield table(safety.run_rows(design, units)) + tag("p", safety.SOURCE, ' class="quiet"')


def verdict(summary: dict[str, Any], units: Units) -> Iterator[str]:
    rows, stopped = summary_rows(summary, units), summary["status"] == STOPPED
    yield f'<div class="verdict{" stopped" * stopped}">' + tag("strong", f"Strength: {rows.pop('Strength')}")
    yield (
        tag("span", "No load in this report is a failure load." if stopped else f"Failure: {rows.pop('Failure')}")
        + "</div>"
    )
    yield table(rows.items(), heading=False) + tag("p", LIMITS, ' class="quiet"')
    if "safety" in summary:
        yield from design_resistance(summary["safety"], units)
    if work := strengthening_rows(summary, units):
        yield tag("h3", "Strengthening") + table(work.items(), heading=False)
    if steel := steel_rows(summary, units):
        yield tag("h3", "Steel") + table(steel.items(), heading=False)
    if "damage" in summary:
        yield tag("h3", "Damage") + bullets(summary["damage"])
    yield tag("h3", "Warnings and assumptions") + bullets(summary["warnings"] or ["None."])


def pictures(plots: Plots, numbers: Sequence[int]) -> Iterator[str]:
    nodes, window, stop = plots.structure.mesh.nodes, None, plots.summary.get("stop")
    x = stop["x_mm"] if stop else plots.summary["failure_x_mm"]
    length, depth = np.ptp(nodes, axis=0)
    if x is not None and length > SLENDER * depth:
        start = np.clip(x - 2 * depth, nodes[:, 0].min() - depth / 4, nodes[:, 0].max() - 3.75 * depth)
        window = start, start + 4 * depth
    every = -(-len(numbers) * len(plots.structure.dofs) // DRAWN_CELLS)
    numbers = sorted({*numbers[::-every], plots.reference})
    if plots.structure.web:
        yield tag("h2", "Loads and forces") + "".join(map(as_svg, forces(plots, plots.reference)))
    if measured := plots.record.measured:
        yield tag("h2", "Comparison with the test") + "".join(map(as_svg, comparisons(plots, measured)))
        note = f"The readings are those of {measured.name}. Our gauges are zeroed just before the scaled loads."
        yield tag("p", note, ' class="quiet"')
    yield tag("h2", "Behaviour")
    if plots.structure.web:
        yield as_svg(events(plots))
    if window:
        yield as_svg(cracks(plots, plots.reference, window))
    limits = f'min="0" max="{len(numbers) - 1}" value="{numbers.index(plots.reference)}"'
    yield f'<label class="slider" hidden>Load step <input type="range" {limits} autocomplete="off">'
    yield "<output></output></label>"
    for step in numbers:
        drawings = [
            cracks(plots, step),
            plots.stress_field(step, window),
            plots.field("utilisation", step),
            plots.load_curve(step),
        ]
        yield f'<div class="frame" data-caption="{escape(plots.caption(step))}"{" hidden" * (step != plots.reference)}>'
        yield "".join(map(as_svg, drawings)) + "</div>"
    if plots.structure.web:
        yield as_svg(plots.shear_shares(plots.reference))


def code_checks(result: Analysed) -> Iterator[str]:
    checked = check(result.model, methods=[name for name in USUAL if name not in SLOW_TO_LOAD], result=result)
    yield tag("h2", "Code checks") + tag("p", f"{check_text.heading(checked)}. Compare them by their loads.")
    yield table(check_text.comparison_rows(checked))
    if supports := check_text.support_rows(checked):
        yield table(supports) + tag("p", check_text.AS_GIVEN)
    if checked.summary["stirrup_limits"]:
        yield table(check_text.limit_rows(checked))
    if checked.summary["service_stresses"]:
        yield table(check_text.stress_rows(checked))
    yield bullets([*checked.summary["warnings"], f"The command strutfield check adds {' and '.join(SLOW_TO_LOAD)}."])
    yield '<details><summary>The terms of each method</summary><div class="columns">'
    for name, entry in check_text.entries(checked).items():
        if entry["applies"]:
            yield f"<div>{tag('h3', name)}{table(check_text.term_rows(checked, name))}{bullets(entry['notes'])}</div>"
    yield "</div></details>"


def model_input(plots: Plots) -> Iterator[str]:
    member, model = plots.record.member, plots.record.model
    yield tag("h2", "Input") + "".join(map(as_svg, plots.sketch.drawings()))
    yield tag(
        "p",
        "Values are as typed. Defaults that follow from other values are among the assumptions above.",
    )
    size = member.mesh_size(Faces.of_mesh(plots.structure.mesh))
    worked_out = (
        [] if model.analysis.mesh_size else [("analysis.mesh_size", plots.units.length.show(size), None, False)]
    )
    yield input_tables((*entries(model), *worked_out), plots.units)


def convergence(plots: Plots) -> Iterator[str]:
    curve, units = plots.curve, plots.units
    if plots.record.member.panel:
        columns = {"Strain": [f"{each:.5f}" for each in curve["strain"]]}
        columns[f"Stress, {units.stress.label}"] = list(map(units.stress.number, curve["stress_MPa"]))
    else:
        columns = {
            f"Deflection, {units.displacement.label}": list(map(units.displacement.number, curve["deflection_mm"]))
        }
        for name in ("load", "shear"):
            columns[f"{name.capitalize()}, {units.force.label}"] = list(
                map(units.force.number, 1e3 * curve[f"{name}_kN"])
            )
        for n in range(1, len(plots.record.member.supports) + 1):
            if (reaction := curve.get(f"reaction_{n}_kN")) is not None:
                columns[f"Reaction {n}, {units.force.label}"] = list(map(units.force.number, 1e3 * reaction))
    columns = {name.capitalize(): list(map(str, curve[name])) for name in ("step", "stage", "control")} | columns
    columns["Residual"] = [f"{each:.1e}" for each in curve["residual"]]
    yield tag("h2", "Convergence") + as_svg(plots.convergence())
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    yield f"<details><summary>Every step</summary>{table(rows)}</details>"


def as_html(result: Analysed, plots: Plots, numbers: Sequence[int]) -> str:
    body = [
        *verdict(result.summary, plots.units),
        *(pictures(plots, numbers) if numbers else ()),
        *(code_checks(result) if result.model.girder and numbers else ()),
        *model_input(plots),
        *(convergence(plots) if numbers else ()),
    ]
    subtitle = f"Nonlinear finite-element analysis by Strutfield {plots.record.version}"
    return whole_page(result.model.title, subtitle, body)

"""The summary of an analysis, as data and as text."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from strutfield.materials.concrete import MAX_DEVIATION
from strutfield.materials.laws import STRESS_FIELD
from strutfield.model.assumptions import assumptions
from strutfield.model.steel import Stirrup
from strutfield.results.failure import anchorage_place, girder_failure, panel_failure
from strutfield.results.record import Record
from strutfield.solver.path import JUMP
from strutfield.solver.stages import PLATEAU, STOPPED

FORMAT = 1
ENDINGS = {
    "post-peak": "followed past the peak, to {:.0%} of it",
    "plateau": "ended on a plateau, at {:.0%} of the peak",
}


def summarise(record: Record, curve: Mapping[str, np.ndarray]) -> dict[str, Any]:
    highest = record.highest
    peak = None if record.status == STOPPED else highest

    def at(step: int | None, column: str) -> float | None:
        return None if step is None else float(curve[column][step])

    summary: dict[str, Any] = {
        "format": FORMAT,
        "title": record.model.title,
        "law": record.model.analysis.law,
        "status": record.status,
    }
    load, shear = ("stress_MPa", "shear_MPa") if record.model.panel else ("load_kN", "shear_kN")
    for name, step in (("peak", peak), ("cracking", record.cracking)):
        summary |= {f"{name}_{column}": at(step, column) for column in (load, shear)}
    if record.model.panel:
        summary["strain_at_peak"] = at(peak, "strain")
    else:
        summary["deflection_at_peak_mm"] = at(peak, "deflection_mm")
    for column in ("axial_kN", "end_slip_mm"):
        if column in curve:
            summary[f"peak_{column}"] = at(peak, column)
    if record.steps and not record.model.panel:
        summary["release"] = at_release(record)
    mode, x = (None, None) if peak is None else failure(record, peak)
    return summary | {
        f"highest_{load}": at(highest, load),
        "failure_mode": mode,
        "failure_x_mm": x,
        "final_load_ratio": None if peak is None else float(curve[load][-1] / curve[load][peak]),
        "peak_step": peak,
        "cracking_step": record.cracking,
        "elements": len(record.structure.dofs),
        "steps": len(record.steps),
        "iterations": record.iterations,
        "max_residual": float(curve["residual"].max(initial=0)),
        "seconds": record.seconds,
        "warnings": [*run_warnings(record), *assumptions(record.model)],
    }


def at_release(record: Record) -> dict[str, Any]:
    """The state under the first prestress and the member's own weight."""
    state = record.snapshots[0]
    stirrups = state.link_stress[record.structure.links_of(lambda family: isinstance(family.table, Stirrup))]
    return {
        "cracked": bool(state.cells["cracked"].any()) if record.structure.law.family != STRESS_FIELD else None,
        "stirrup_stress_MPa": float(stirrups.max()) if len(stirrups) else None,
    }


def failure(record: Record, peak: int) -> tuple[str, float | None]:
    if record.status == PLATEAU:  # its highest point may be its last, so look from its start
        level, leg = 0.98 * record.steps[peak].load, record.steps[peak].leg
        peak = next(number for number, step in enumerate(record.steps) if step.leg == leg and step.load >= level)
    structure, states = record.structure, (record.snapshots[peak], record.snapshots[-1])
    if structure.web is None:
        return panel_failure(structure, *states), None
    if record.steps[-1].end_slip > max(2 * record.steps[peak].end_slip, 0.5) or record.steps[peak].end_slip > 1:
        return "anchorage", anchorage_place(structure, states[1])
    return girder_failure(structure, structure.web, *states)


def run_warnings(record: Record) -> Iterable[str]:
    if record.status == STOPPED:
        yield f"The analysis stopped before a peak: {record.remark}. No load here is a failure load."
    elif record.remark:
        yield f"The falling branch ends early: {record.remark}."
    if record.steps and (release := at_release(record))["cracked"]:
        stress = release["stirrup_stress_MPa"]
        stirrups = f", with up to {stress:.0f} MPa in its stirrups" if stress else ""
        yield f"The member cracks under prestress and self-weight alone{stirrups}."
    if jumps := sum(step.control == JUMP for step in record.steps):
        yield (
            f"The member snapped {jumps} time(s). The steps marked 'jump' in the curve are in equilibrium, "
            "but the path to them was not followed."
        )
    if record.highest is not None:
        cells = record.snapshots[record.highest].cells
        if np.any((cells["beta"] > 0.99 * MAX_DEVIATION) & (cells["crushing"] < 1)):
            yield f"Where concrete crushes, beta is held at {MAX_DEVIATION:g} degrees; the tests end at 17.6."


def as_text(summary: Mapping[str, Any]) -> str:
    def level(name: str) -> str:
        if "peak_load_kN" in summary:
            load, shear = summary[f"{name}_load_kN"], summary[f"{name}_shear_kN"]
            return "not reached" if load is None else f"{shear:,.1f} kN of shear, under a load of {load:,.1f} kN"
        stress, shear = summary[f"{name}_stress_MPa"], summary[f"{name}_shear_MPa"]
        if stress is None:
            return "not reached"
        return f"{shear:.2f} MPa of shear" if shear else f"{stress:.2f} MPa"

    rows = {"Law": summary["law"]}
    if summary["law"] != "stress-field":
        rows["Cracking"] = level("cracking")
    if summary["status"] == STOPPED:
        rows["Strength"] = "NOT FOUND: the analysis stopped before a peak"
    else:
        place = "" if summary["failure_x_mm"] is None else f" at x = {summary['failure_x_mm']:,.0f} mm"
        rows["Strength"] = level("peak")
        if "peak_axial_kN" in summary:
            rows["Strength"] += f" and an axial force of {summary['peak_axial_kN']:,.1f} kN"
        rows["Failure"] = summary["failure_mode"] + place
        rows["Curve"] = ENDINGS[summary["status"]].format(summary["final_load_ratio"])
    rows["Solver"] = (
        "{elements:,} element(s), {steps} steps, {iterations:,} iterations, "
        "worst residual {max_residual:.1e}, {seconds:.1f} s"
    ).format(**summary)
    title = "".join(letter if letter.isprintable() else " " for letter in summary["title"])
    lines = [title or "Untitled model", *(f"  {name:9} {text}" for name, text in rows.items())]
    if summary["warnings"]:
        lines.append("Warnings and assumptions")
        lines += [
            textwrap.fill(each, 100, initial_indent="  - ", subsequent_indent="    ") for each in summary["warnings"]
        ]
    return "\n".join(lines)

"""The summary as a person reads it."""

import textwrap
from collections.abc import Mapping
from typing import Any

from strutfield.findings.bearings import OVERTURNING
from strutfield.model.display import SI, Units
from strutfield.pictures.drawing import printable
from strutfield.report import safety
from strutfield.report.steel import UNSCALED, place, steel_rows
from strutfield.report.strengthening import strengthening_rows
from strutfield.solver.stages import PLATEAU, POST_PEAK, STOPPED

ENDINGS = {POST_PEAK: "followed past the peak, to {:.0%} of it", PLATEAU: "ended on a plateau, at {:.0%} of the peak"}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def level(values: Mapping[str, Any], units: Units, prefix: str = "") -> str:
    if f"{prefix}load_kN" in values:
        shear, load = (units.force.show(1e3 * values[f"{prefix}{name}_kN"]) for name in ("shear", "load"))
        return f"{shear} of shear, under a load of {load}"
    shear = values[f"{prefix}shear_MPa"]
    return f"{units.stress.show(shear)} of shear" if shear else units.stress.show(values[f"{prefix}stress_MPa"])


def event_text(event: Mapping[str, Any], units: Units) -> str:
    if "load_kN" not in event:
        return level(event, units)
    stage, parts = event.get("stage", ""), []
    if "anchorage" in event:
        parts.append(f"stirrups at the end of {event['anchorage']}")
    elif stage not in UNSCALED:  # such a stage is one step, which says nothing of the shear at which it happened
        parts.append(f"{units.force.show(1e3 * event['shear_kN'])} of shear")
    parts.append(UNSCALED.get(stage, f"under a load of {units.force.show(1e3 * event['load_kN'])}"))
    return ", ".join(filter(None, (*parts, place(event, units), "as the load falls" * (stage == POST_PEAK))))


def reactions(summary: Mapping[str, Any], units: Units) -> str:
    """A support's horizontal force and moment are shown where it has them."""
    parts = zip(
        summary["reactions_kN"], summary["horizontal_reactions_kN"], summary["reaction_moments_kNm"], strict=True
    )
    slight = 0.005 * max(map(abs, summary["reactions_kN"] + summary["horizontal_reactions_kN"]))

    def reaction(up: float, along: float, moment: float) -> str:
        others = [f"{units.force.show(1e3 * along)} along x"] * (abs(along) > slight)
        others += [units.moment.show(1e6 * moment)] * (moment != 0)
        return units.force.show(1e3 * up * (abs(up) > slight / 5) + 0.0) + f" (with {' and '.join(others)})" * bool(
            others
        )

    return "; ".join(reaction(*each) for each in parts)


def comparison(measured: Mapping[str, Any], units: Units) -> str:
    key = next(key for key in measured if key.startswith("peak_"))
    peak = units.force.show(1e3 * measured[key]) if key.endswith("kN") else units.stress.show(measured[key])
    ratio, ignored = measured["test_over_analysis"], ", ".join(measured["ignored_columns"])
    words = f"{measured['file']} reaches a {key.split('_')[1]} of {peak}" + (
        f", {ratio:.2f} times ours" if ratio else ""
    )
    return printable(words + f"; its columns {ignored} match nothing, and are left out" * bool(ignored))


def summary_rows(summary: Mapping[str, Any], units: Units) -> dict[str, str]:
    rows = {"Law": summary["law"]}
    for name, event in sorted(summary["events"].items(), key=lambda item: item[1]["step"]):
        rows[name.replace("_", " ").capitalize()] = event_text(event, units)
    if summary["status"] == STOPPED:
        rows["Strength"] = "NOT FOUND: the analysis stopped before a peak"
        if stop := summary.get("stop"):
            rows["Last step"] = f"{stop['what']}, {place(stop, units)}"
    else:
        rows["Strength"], rows["Failure"] = level(summary, units, "peak_"), summary["failure_mode"]
        if "peak_axial_kN" in summary:
            rows["Strength"] += f" and an axial force of {units.force.show(1e3 * summary['peak_axial_kN'])}"
        if units is not SI:
            rows["Strength"] += f" ({level(summary, SI, 'peak_').split(', under')[0]})"
        if summary["failure_x_mm"] is not None:
            rows["Failure"] += f" {place(summary, units, 'failure_')}"
        if summary["failure_mode"] == OVERTURNING:
            load = units.force.show(1e3 * summary["peak_load_kN"])
            rows["Strength"] = f"NOT REACHED: the girder tips over under a load of {load}"
        if summary.get("reactions_kN"):  # a panel has none, nor has a result of release 0.2.0
            rows["Reactions"] = reactions(summary, units)
        rows["Failure"] += " (uncertain)" * bool(summary.get("failure_uncertain"))
        rows["Curve"] = ENDINGS[summary["status"]].format(summary["final_load_ratio"])
    if "measured" in summary:
        rows["Test"] = comparison(summary["measured"], units)
    if check := summary.get("mesh_check"):
        change = "no peak to compare" if check["change"] is None else f"the strength changes by {check['change']:+.1%}"
        rows["Mesh check"] = (
            f"{change} with {check['elements']:,} elements of {units.length.show(check['mesh_size_mm'])}"
        )
    sizes = ", ".join(counted(summary[f"{noun}s"], noun) for noun in ("element", "step", "iteration"))
    rows["Solver"] = f"{sizes}, worst residual {summary['max_residual']:.1e}, {summary['seconds']:.1f} s"
    return rows


def row(name: str, text: str) -> str:
    return textwrap.fill(text, 100, initial_indent=f"  {name:18} ", subsequent_indent=" " * 21)


def safety_lines(design: Mapping[str, Any], units: Units) -> list[str]:
    runs = safety.run_rows(design, units)
    widths = [max(map(len, column)) for column in zip(*runs, strict=True)]
    return [
        safety.heading(design),
        row(*safety.verdict_row(design, units)),
        *(row(*each) for each in safety.working_rows(design, units).items()),
        *("    " + "  ".join(map(str.ljust, each, widths)).rstrip() for each in runs),
    ]


def as_text(summary: Mapping[str, Any], units: Units) -> str:
    rows = summary_rows(summary, units)
    lines = [printable(summary["title"]) or "Untitled model", *(f"  {name:18} {text}" for name, text in rows.items())]
    if "safety" in summary:
        lines += safety_lines(summary["safety"], units)
    if work := strengthening_rows(summary, units):
        lines += ["Strengthening", *(row(*each) for each in work.items())]
    if steel := steel_rows(summary, units):
        lines += ["Steel", *(row(*each) for each in steel.items())]
    for heading, notes in (("Damage", summary.get("damage")), ("Warnings and assumptions", summary["warnings"])):
        if notes:
            lines += [
                heading,
                *(textwrap.fill(each, 100, initial_indent="  - ", subsequent_indent="    ") for each in notes),
            ]
    return "\n".join(lines)

"""The summary as a person reads it."""

import textwrap
from collections.abc import Mapping
from typing import Any

from strutfield.solver.stages import PLATEAU, POST_PEAK, STOPPED

ENDINGS = {POST_PEAK: "followed past the peak, to {:.0%} of it", PLATEAU: "ended on a plateau, at {:.0%} of the peak"}


def level(values: Mapping[str, Any], prefix: str = "") -> str:
    if f"{prefix}load_kN" in values:
        return f"{values[f'{prefix}shear_kN']:,.1f} kN of shear, under a load of {values[f'{prefix}load_kN']:,.1f} kN"
    shear = values[f"{prefix}shear_MPa"]
    return f"{shear:.2f} MPa of shear" if shear else f"{values[f'{prefix}stress_MPa']:.2f} MPa"


def as_text(summary: Mapping[str, Any]) -> str:
    rows = {"Law": summary["law"]}
    for name, event in sorted(summary["events"].items(), key=lambda item: item[1]["step"]):
        rows[name.replace("_", " ").capitalize()] = level(event)
    if summary["status"] == STOPPED:
        rows["Strength"] = "NOT FOUND: the analysis stopped before a peak"
    else:
        axial = f" and an axial force of {summary['peak_axial_kN']:,.1f} kN" if "peak_axial_kN" in summary else ""
        place = " at x = {failure_x_mm:,.0f} mm, height {failure_y_mm:,.0f} mm"
        rows["Strength"] = level(summary, "peak_") + axial
        rows["Failure"] = summary["failure_mode"] + ("" if summary["failure_x_mm"] is None else place.format(**summary))
        rows["Curve"] = ENDINGS[summary["status"]].format(summary["final_load_ratio"])
    if check := summary.get("mesh_check"):
        change = "no peak to compare" if check["change"] is None else f"the strength changes by {check['change']:+.1%}"
        rows["Mesh check"] = f"{change} with {check['elements']:,} elements of {check['mesh_size_mm']:.0f} mm"
    rows["Solver"] = (
        "{elements:,} element(s), {steps} steps, {iterations:,} iterations, "
        "worst residual {max_residual:.1e}, {seconds:.1f} s"
    ).format(**summary)
    title = "".join(letter if letter.isprintable() else " " for letter in summary["title"])
    lines = [title or "Untitled model", *(f"  {name:18} {text}" for name, text in rows.items())]
    if summary["warnings"]:
        lines.append("Warnings and assumptions")
        lines += [
            textwrap.fill(each, 100, initial_indent="  - ", subsequent_indent="    ") for each in summary["warnings"]
        ]
    return "\n".join(lines)

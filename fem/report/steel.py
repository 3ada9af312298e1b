"""When and where things gave way, in words."""

from collections.abc import Mapping
from typing import Any

from strutfield.findings.stop import PARTIAL
from strutfield.model.display import Units
from strutfield.solver.construction import DAMAGED, DECK, HELD_LOADS, PRESTRESS, RELEASE, STRENGTHENED, STRESSED
from strutfield.solver.stages import POST_PEAK, PULL

UNSCALED = {
    RELEASE: "at release",
    DECK: "under the wet deck",
    PRESTRESS: "under prestress and self-weight",
    HELD_LOADS: "under the constant loads",
    DAMAGED: "as the damage arrives",
    STRESSED: "as the new tendons are stressed",
    STRENGTHENED: "during the strengthening",
    PULL: "during the pull",
    PARTIAL: "before the analysis stops",
}


def place(values: Mapping[str, Any], units: Units, prefix: str = "") -> str:
    """Nothing for a panel, or for a result from before places were stored."""
    if values.get(f"{prefix}x_mm") is None:
        return ""
    x, height = (units.length.show(values[f"{prefix}{axis}_mm"]) for axis in "xy")
    return f"at x = {x}, height {height}"


def onset(table: Mapping[str, Any], units: Units, prefix: str) -> str:
    if (stage := table[f"{prefix}stage"]) is None:
        return ""
    if stage in UNSCALED or stage == POST_PEAK:
        when = UNSCALED.get(stage, "past the peak")
    elif f"{prefix}load_kN" in table:
        when = f"under a load of {units.force.show(1e3 * table[f'{prefix}load_kN'])}"
    else:
        when = f"under a stress of {units.stress.show(table[f'{prefix}stress_MPa'])}"
    squeezed = "in compression " * (prefix == "yield_" and table["yield_in"] == "compression")
    return ", ".join(filter(None, (squeezed + when, place(table, units, prefix))))


def steel_rows(summary: Mapping[str, Any], units: Units) -> dict[str, str]:
    """The tables that gave way, in the order in which they did so, and then the others together."""
    tables, rows = summary.get("steel", ()) if summary["steps"] else (), {}
    steps = [[each[key] for key in ("yield_step", "rupture_step") if each[key] is not None] for each in tables]
    for _, number in sorted((min(each), number) for number, each in enumerate(steps) if each):
        parts = {"yields": onset(tables[number], units, "yield_"), "breaks": onset(tables[number], units, "rupture_")}
        if tables[number]["name"].startswith("frp"):
            parts = {"is lost": parts["breaks"]}
        rows[tables[number]["name"]] = "; ".join(f"{verb} {words}" for verb, words in parts.items() if words)
    if sound := [each["name"] for each in tables if each["name"] not in rows]:
        rows["No yield"] = ", ".join(sound)
    return rows

"""A strengthened member beside the one that it was, in words."""

from collections.abc import Mapping
from typing import Any

from strutfield.model.display import Units


def strengthening_rows(summary: Mapping[str, Any], units: Units) -> dict[str, str]:
    rows, stress, place = {}, units.stress.show, units.length.show
    if before := summary.get("before_strengthening"):
        load, after = before["peak_load_kN"], summary["peak_load_kN"]
        rows["As it is"] = f"no strength was found: {before['remark']}"
        if load:
            rows["As it is"] = f"{before['failure_mode']} under a load of {units.force.show(1e3 * load)}"
            rows["As it is"] += f"; the strengthening changes that by {after / load - 1:+.0%}" if after else ""
    for each in summary.get("external_tendons", ()):
        rows[each["name"]] = f"external, at {units.strength.show(each['effective_MPa'])} before the scaled loads"
        if at_peak := each["stress_at_peak_MPa"]:
            rows[each["name"]] += f" and {units.strength.show(at_peak)} at the peak"
    for each in summary.get("work_stresses", ()):
        rows[f"Step {each['step']}"] = (
            f"{each['state']}: {stress(each['compression_MPa'])} of compression at x = "
            f"{place(each['compression_x_mm'])}, {stress(each['tension_MPa'])} of tension, and "
            f"{each['cracked_elements']:,} cracked elements"
        )
    return rows

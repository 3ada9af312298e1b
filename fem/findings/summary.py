"""The summary of an analysis. docs/results.md explains its keys."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from strutfield.findings.anchorage import by_pulling_out, overworked_ends, pull_out_warning
from strutfield.findings.bearings import OVERTURNING, bearing_warnings, lifted_place, tipping
from strutfield.findings.failure import Failure, member_failure
from strutfield.findings.frp import frp_failure
from strutfield.findings.mechanism import Mechanism
from strutfield.findings.onsets import event_keys, force_columns, place_keys, steel_keys
from strutfield.findings.panel_failure import panel_failure
from strutfield.findings.reactions import reaction_keys
from strutfield.findings.record import Record
from strutfield.findings.shape_warnings import shape_warnings
from strutfield.findings.steel import Onset
from strutfield.findings.stop import PARTIAL, Stop
from strutfield.findings.strengthening import strengthening_keys
from strutfield.materials.parts.applied_axes import MAX_DEVIATION
from strutfield.member.actions import earlier_legs
from strutfield.member.damage import described
from strutfield.solver.continuation import JUMP
from strutfield.solver.stages import PLATEAU, STOPPED

FORMAT = 1
FALLEN = 0.9  # of the peak load


def summarise(record: Record, curve: Mapping[str, np.ndarray]) -> dict[str, Any]:
    member, highest, onsets = record.member, record.highest, record.events()
    peak = None if record.status == STOPPED else highest
    mode, place, doubt = (None, None, "") if peak is None else failure(record, peak)
    if mode == "diagonal tension" and record.structure.law.cracks and peak is not None and place is not None:
        first = onsets.get("cracking", Onset(peak, place))  # the crack that ended it is the first
        onsets["cracking"] = first._replace(step=min(first.step, peak))
    events = {name: event_keys(record, name, onset, curve) for name, onset in onsets.items()}

    def at(step: int | None, column: str) -> float | None:
        return None if step is None else float(curve[column][step])

    load, shear = force_columns(record)
    summary: dict[str, Any] = {
        "format": FORMAT,
        "title": member.title,
        "law": member.analysis.law,
        "status": record.status,
    }
    for name, step in (("peak", peak), ("cracking", events.get("cracking", {}).get("step"))):
        summary |= {f"{name}_{column}": at(step, column) for column in (load, shear)} | {f"{name}_step": step}
    summary |= {f"peak_{column}": at(peak, column) for column in ("axial_kN", "end_slip_mm") if column in curve}
    if member.panel:
        summary["strain_at_peak"] = at(peak, "strain")
    else:
        summary["deflection_at_peak_mm"] = at(peak, "deflection_mm")
        summary["release"] = at_release(record)
        summary |= reaction_keys(record.structure, None if peak is None else record.steps[peak])
    doubts = [f"The failure's name or place is uncertain: {doubt}. Look at the cracks and struts."] * bool(doubt)
    if mode == "anchorage":
        doubts.append(pull_out_warning(record))
    if peak is not None:
        doubts += overworked_ends(record, peak)
    if member.defects:
        summary["damage"] = [f"{each.name}: {described(each, member)}." for each in member.defects]
    summary |= strengthening_keys(record, peak)
    names = {"cracking": "cracking" if member.panel else "diagonal_cracking"}
    return summary | {
        f"highest_{load}": at(highest, load),
        "events": {names.get(name, name): event for name, event in events.items()},
        "steel": steel_keys(record, curve),
        "stop": record.stop and stop_keys(record.stop),
        "failure_mode": mode,
        **place_keys(place, "failure_"),
        "failure_uncertain": None if peak is None else bool(doubt),
        "final_load_ratio": None if peak is None else float(curve[load][-1] / curve[load][peak]),
        "elements": len(record.structure.dofs),
        "steps": len(record.steps),
        "iterations": record.iterations,
        "max_residual": float(curve["residual"].max(initial=0)),
        "seconds": 0.0,
        "warnings": [*doubts, *run_warnings(record, events), *record.structure.mesh.warnings, *member.assumptions],
    }


def stop_keys(stop: Stop) -> dict[str, Any]:
    return {"what": stop.what, "anchorage": stop.anchorage} | place_keys(stop.place)


def at_release(record: Record) -> dict[str, Any] | None:
    """The state under the first prestress and the member's own weight, if it carried them."""
    if not record.steps or record.steps[0].stage == PARTIAL:
        return None
    state = record.snapshots[0]
    stirrups = state.link_stress[record.structure.links_of(lambda family: family.steel.kind == "stirrup")]
    return {
        "cracked": bool(state.cells["cracked"].any()) if record.structure.law.cracks else None,
        "stirrup_stress_MPa": float(stirrups.max()) if len(stirrups) else None,
    }


def failure(record: Record, peak: int) -> Failure:
    structure, steps = record.structure, record.steps
    if tipped := tipping(record):
        return Failure(OVERTURNING, lifted_place(record, tipped))
    if record.status == PLATEAU:  # its highest point may be its last, so look from its start
        level, leg = 0.98 * steps[peak].load, steps[peak].leg
        peak = next(number for number, step in enumerate(steps) if step.leg == leg and step.load >= level)
    states = record.snapshots[peak], record.snapshots[-1]
    if structure.web is None:
        return Failure(panel_failure(structure, states[record.status == PLATEAU], states[1]))
    shear = record.shear.at_cells(peak), record.shear.over_supports()
    # Far down the falling branch, rounding decides where the damage spreads, so its start is read if it tells enough.
    early = next((n for n in range(peak + 1, len(steps)) if steps[n].load < FALLEN * steps[peak].load), -1)
    if peeling := frp_failure(structure, record.snapshots, peak, early):
        return peeling
    change = Mechanism(structure, record.axes, states[0], record.snapshots[early], *shear)
    if not (change.crushing + change.slipping).any() or states[1].link_intact.min(initial=1) < 1:
        change = Mechanism(structure, record.axes, *states, *shear)
    found = member_failure(change, steps[peak].load)
    return by_pulling_out(change, states[1], steps[peak].end_slip, steps[-1].end_slip, found)


def run_warnings(record: Record, events: Mapping[str, Any]) -> Iterable[str]:
    if record.status == STOPPED:
        yield f"The analysis stopped before a peak: {record.remark}. No load here is a failure load."
    elif record.remark:
        yield f"The peak was found, but the curve after it ends early: {record.remark}."
    yield from (*bearing_warnings(record), *record.structure.loading.warnings)
    legs = len(record.structure.loading.legs)
    if record.status != STOPPED and record.steps[-1].leg < legs:
        yield f"The member failed in leg {record.steps[-1].leg} of {legs}; the later loads were never applied."
    elif record.status != STOPPED:
        yield from earlier_legs(record.member.legs, record.member.units)
    if (release := at_release(record)) and release["cracked"]:
        stress = release["stirrup_stress_MPa"]
        stirrups = f", with up to {record.member.units.strength.show(stress)} in its stirrups" if stress else ""
        yield f"The member cracks under prestress and self-weight alone{stirrups}. The cracks of step 0 show where."
    if (burst := events.get("anchorage_yield")) and burst["stage"] != PARTIAL and not burst["load_kN"]:
        yield (
            f"Stirrups yield at the anchorage of {burst['anchorage']} before the scaled loads act. If the member has "
            "an end block or end stirrups there, add them to the model; if not, look for splitting cracks on site."
        )
    yield from shape_warnings(record)
    if jumps := sum(control == JUMP for control, _ in itertools.groupby(step.control for step in record.steps)):
        times = {1: "once", 2: "twice"}.get(jumps, f"{jumps} times")
        yield (
            f"The member jumped suddenly to a new state {times}, as it does when a crack runs or concrete crushes. "
            "The steps marked 'jump' in the curve are in equilibrium, but the member may only pass through them."
        )
    if record.highest is not None:
        cells = record.snapshots[record.highest].cells
        if np.any((cells["beta"] > 0.99 * MAX_DEVIATION) & (cells["crushing"] < 1)):
            yield (
                f"Where the concrete crushes, the deviation angle beta has reached its limit of {MAX_DEVIATION:g} "
                "degrees. The law's softening is extrapolated there, as its panel tests reach only 17.6 degrees."
            )

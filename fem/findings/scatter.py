"""Members whose strength hangs on which of several paths a crack takes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from strutfield.findings.record import Record
from strutfield.solver.continuation import JUMP

NUDGES = (1.002, 0.998, 1.004, 0.996)  # of fc; the first two show whether the others are needed
STEADY = 0.02  # the most that a peak may move with them
DIP = 0.02  # of the peak
SPLIT = 0.005  # of crack strain before any load


def may_branch(record: Record) -> bool:
    """Whether a crack ran on the way to the peak: before the loads, in a jump, or time and again."""
    if record.member.panel or not record.structure.law.cracks or (peak := record.highest) is None:
        return False
    steps = record.steps[: peak + 1]
    loads = np.array([step.load for step in steps])
    in_dip = loads < np.maximum.accumulate(loads) - DIP * abs(loads[-1])
    dips = np.count_nonzero(in_dip[1:] & ~in_dip[:-1])
    is_split = record.snapshots[0].cells["crack1"].max() > SPLIT
    return bool(is_split or dips > 1 or any(step.control == JUMP for step in steps))


def is_steady(peaks: Sequence[float]) -> bool:
    return max(peaks) <= (1 + STEADY) * min(peaks)


def scatter_of(peaks: Sequence[float], stopped: int) -> dict[str, Any]:
    spread = {"median_kN": float(np.median(peaks)), "lowest_kN": min(peaks), "highest_kN": max(peaks)}
    return {"runs": len(peaks), "stopped": stopped} | spread


def stopped_warning(scatter: dict[str, Any]) -> str:
    return (
        f"The strength is not shown to be steady. Of {len(NUDGES)} more runs with fc within 0.4%, {scatter['stopped']} "
        "stopped before a peak and may be weaker. Compare it with a run on another mesh."
    )


def scatter_warning(scatter: dict[str, Any], record: Record) -> str:
    median, lowest, highest = (
        record.member.units.force.show(1e3 * scatter[f"{key}_kN"]) for key in ("median", "lowest", "highest")
    )
    return (
        f"This member has no single strength, as it hangs on the path of a crack. In {scatter['runs']} runs with fc "
        f"within 0.4%, the peak load has a median of {median} and ranges from {lowest} to {highest}. Use the lowest."
    )

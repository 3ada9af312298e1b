"""The summary's keys for a strengthened member: the stresses during the work, and those of external tendons."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from strutfield.findings.record import Record
from strutfield.solver.construction import STRENGTHENED, STRESSED

STATES = {STRESSED: "with the new tendons stressed", STRENGTHENED: "after the work"}


def work_stresses(record: Record) -> Iterator[dict[str, Any]]:
    """Along the member, as means over an element."""
    steps = [number for number, step in enumerate(record.steps) if step.stage in STATES]
    for number in (steps[0] - 1, *steps) if steps else ():
        cells, xs = record.snapshots[number].cells, record.structure.mesh.centres[:, 0]
        entry = {"state": STATES.get(record.steps[number].stage, "before the work"), "step": number}
        for name, stress in (("compression", -cells["sx"]), ("tension", cells["sx"])):
            entry |= {f"{name}_MPa": max(float(stress.max()), 0), f"{name}_x_mm": float(xs[stress.argmax()])}
        yield entry | {"cracked_elements": int(np.count_nonzero(cells["cracked"]))}


def external_tendons(record: Record, peak: int | None) -> Iterator[dict[str, Any]]:
    """Each stress is the highest of any piece."""
    for tendon, forces in record.external_forces():
        stress = None if peak is None else float(forces[peak].max() / tendon.steel.area)
        yield {"name": tendon.steel.name, "effective_MPa": float(tendon.final.max()), "stress_at_peak_MPa": stress}


def strengthening_keys(record: Record, peak: int | None) -> dict[str, Any]:
    keys = {"work_stresses": list(work_stresses(record)), "external_tendons": list(external_tendons(record, peak))}
    return {key: entries for key, entries in keys.items() if entries}

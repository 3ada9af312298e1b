"""The events and the steel as the summary gives them: each with its load, its stage and its place."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from strutfield.findings.prestress_ends import nearest_ends
from strutfield.findings.record import Record
from strutfield.findings.steel import Onset, steel_fates
from strutfield.solver.stages import POST_PEAK, STOPPED


def place_keys(place: Any, prefix: str = "") -> dict[str, float | None]:
    return {f"{prefix}{axis}_mm": None if place is None else float(place[n]) for n, axis in enumerate("xy")}


def highest_until(record: Record, step: int) -> int:
    """What happens during a fall was brought about by the load before it."""
    return max(range(step, -1, -1), key=lambda number: record.steps[number].load)


def stage_at(record: Record, step: int) -> str:
    is_past = record.status != STOPPED and record.highest is not None and step > record.highest
    return POST_PEAK if is_past else record.steps[step].stage


def event_keys(record: Record, name: str, onset: Onset, curve: Mapping[str, np.ndarray]) -> dict[str, Any]:
    step, columns = highest_until(record, onset.step), force_columns(record)
    keys: dict[str, Any] = {"step": step} | {column: float(curve[column][step]) for column in columns}
    keys |= {"stage": stage_at(record, onset.step)} | place_keys(None if record.member.panel else onset.place)
    if name == "anchorage_yield":
        cell = int(np.linalg.norm(record.structure.mesh.centres - onset.place, axis=1).argmin())
        keys["anchorage"] = nearest_ends(record.structure, record.axes).steel(cell).name
    return keys


def force_columns(record: Record) -> tuple[str, str]:
    return ("stress_MPa", "shear_MPa") if record.member.panel else ("load_kN", "shear_kN")


def steel_keys(record: Record, curve: Mapping[str, np.ndarray]) -> list[dict[str, Any]]:
    load = force_columns(record)[0]

    def keys(prefix: str, onset: Onset | None) -> dict[str, Any]:
        return {
            f"{prefix}{load}": onset and float(curve[load][highest_until(record, onset.step)]),
            f"{prefix}step": onset and onset.step,
            f"{prefix}stage": onset and stage_at(record, onset.step),
        } | place_keys(onset.place if onset and not record.member.panel else None, prefix)

    outside, fates = {}, steel_fates(record.structure, record.snapshots, record.finished)
    for tendon, forces in record.external_forces():
        for step, piece in np.argwhere(forces > tendon.steel.area * tendon.steel.fy)[:1].tolist():
            outside[tendon.steel.name] = Onset(step, tendon.steel.line[piece : piece + 2].mean(axis=0))
    return [
        {"name": fate.name}
        | keys("yield_", fate.yielding)
        | {"yield_in": fate.yielding and ("compression" if fate.in_compression else "tension")}
        | keys("rupture_", fate.rupture)
        for fate in (x._replace(yielding=outside.get(x.name, x.yielding)) for x in fates)
    ]

"""How far a strength moves with things that are no part of the member: rounding, steps, the mesh and the drawing."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

import strutfield as sf
from strutfield.analysis import discretise, finer
from strutfield.benchmarks.report import number, table
from strutfield.benchmarks.sensitive_members import MEMBERS, Tables, as_region, mirrored, model_of, with_strength
from strutfield.model.safe_files import write_whole, writing
from strutfield.processes import processes

Row = dict[str, Any]

NUDGES = (0.996, 1.001, 1.004)  # of fc
EVENTS = ("peak", "cracking")
START, END = "<!-- robustness: written by strutfield benchmark -->", "<!-- end of robustness -->"


class Variant(NamedTuple):
    heading: str
    models: Callable[[Tables], list[sf.Model]]  # none, if it does not apply


def halved(tables: Tables) -> list[sf.Model]:
    return [finer(model := model_of(tables), discretise(model))[0]]


AS_TYPED = Variant("", lambda tables: [model_of(tables)])
VARIANTS = {
    "fc": Variant("fc ± 0.4%", lambda tables: [model_of(with_strength(tables, each)) for each in NUDGES]),
    "steps": Variant("Quarter steps", lambda tables: [model_of(tables, step_scale=0.25)]),
    "mesh": Variant("Half elements", halved),
    "mirror": Variant("Mirrored", lambda tables: [model_of(mirrored(tables), symmetry=False)]),
    "region": Variant("As a region", lambda tables: [model_of(drawn)] if (drawn := as_region(tables)) else []),
}


def loads_of(job: tuple[str, str | None]) -> list[dict[str, float | None]]:
    """At the peak and at diagonal cracking, for each model of one variant of one member."""
    name, variant = job
    summaries = [sf.run(each).summary for each in (VARIANTS[variant] if variant else AS_TYPED).models(MEMBERS[name])]
    return [{event: each[f"{event}_load_kN"] for event in EVENTS} for each in summaries]


def largest_change(base: float | None, others: Sequence[float | None]) -> float | None:
    """None if a run did not find the load."""
    changes = [other / base - 1 for other in others if base and other]
    return max(changes, key=abs) if len(changes) == len(others) else None


def measure(every: int = 1) -> list[Row]:
    """A row for one member in `every`."""
    names = list(MEMBERS)[::every]
    jobs = [(name, variant) for name in names for variant in (None, *VARIANTS)]
    with processes() as pool:
        found = dict(zip(jobs, tqdm(pool.map(loads_of, jobs), "robustness", len(jobs), leave=False), strict=True))
    rows = []
    for name in names:
        (base,) = found[name, None]
        changes = {
            variant: {event: largest_change(base[event], [each[event] for each in runs]) for event in EVENTS}
            for variant in VARIANTS
            if (runs := found[name, variant])
        }
        rows.append({"member": name, **{f"{event}_load_kN": base[event] for event in EVENTS}, "changes": changes})
    return rows


def as_table(rows: Sequence[Row]) -> str:
    """Each change is that of the peak, and then that of diagonal cracking."""

    def cell(changes: dict[str, Any] | None, form: str) -> str:
        if changes is None:
            return "-"
        return " / ".join(
            "NOT FOUND" if changes[each] is None else format(100 * changes[each], form) for each in EVENTS
        )

    def over_members(statistic: Callable[[Any], Any], variant: str) -> dict[str, Any] | None:
        known = [row["changes"][variant] for row in rows if variant in row["changes"]]
        sizes = {event: [each[event] for each in known] for event in EVENTS}
        return (
            {key: None if None in each else statistic(np.abs(each)) for key, each in sizes.items()} if known else None
        )

    lines = [["Member", "Loads, kN", *(each.heading for each in VARIANTS.values())]]
    for row in rows:
        loads = " / ".join(number(row[f"{event}_load_kN"], ",.0f") for event in EVENTS)
        lines.append([row["member"], loads, *(cell(row["changes"].get(each), "+z.1f") for each in VARIANTS)])
    for title, statistic in (("Median, either way", np.median), ("Largest, either way", np.max)):
        lines.append([title, "", *(cell(over_members(statistic, each), ".1f") for each in VARIANTS)])
    return table(lines)


def page_around_table(page: Path) -> tuple[str, str]:
    """The text up to the place of the table, and after it. A new page is all table."""
    with writing(page):
        text = page.read_text("utf-8", "surrogateescape") if page.exists() else f"{START}\n{END}\n"
    if not (found := re.search(f"(?<={START}).*?(?={END})", text, re.DOTALL)):
        raise sf.ModelError(f"--out = {page}: has no place for the table; add the lines {START} and {END} to it")
    return text[: found.start()], text[found.end() :]


def write_table(rows: Sequence[Row], page: Path) -> None:
    before, after = page_around_table(page)
    with writing(page):
        write_whole(page, f"{before}\n\n{as_table(rows)}\n\n{after}".encode(errors="surrogateescape"))

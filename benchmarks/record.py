"""The record from which a design resistance takes its model factor."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from strutfield.benchmarks.report import Report, strength_event, table
from strutfield.benchmarks.validation import ratio_statistics
from strutfield.model.safe_files import write_whole
from strutfield.model.safety import Safety
from strutfield.safety.model_factor import factor_of
from strutfield.safety.record import CORRODED, SHIPPED, Tests, as_json, shipped_record

FEWEST = 3  # tests, under which a scatter cannot be estimated
MANUAL = SHIPPED.parents[2] / "docs" / "validation"  # in a checkout of the source


def ranges_of(traits: Sequence[dict[str, Any]]) -> dict[str, list[float]]:
    measures = {key: [each[key] for each in traits] for key in traits[0] if key != "kind"}
    return {key: [round(min(each), 2), round(max(each), 2)] for key, each in measures.items() if None not in each}


def record_of(reports: Sequence[Report]) -> list[Tests]:
    """The tests of all series are pooled by their kind. Each counts once for each law, by its fullest sample."""
    fullest: dict[tuple[str, str], Report] = {}
    for each in sorted(reports, key=lambda each: each["every"]):
        first = each["outcomes"][0]  # the reports of an earlier release have no traits, nor has a formula's
        if each["peak"] and "traits" in first and "curves" not in first:
            fullest.setdefault((each["series"], each["law"]), each)
    pools: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for report in fullest.values():
        for outcome in report["outcomes"]:
            kind = CORRODED if "retained" in outcome else outcome["traits"]["kind"]
            pools.setdefault((kind, report["law"]), []).append(outcome)
    record = []
    for (kind, law), outcomes in pools.items():
        if (found := ratio_statistics(outcomes, strength_event(outcomes[0]))) and found["count"] >= FEWEST:
            figures = found["count"], round(found["mean"], 2), round(found["cov"], 3)  # as on the page
            record.append(Tests(kind, law, *figures, ranges_of([each["traits"] for each in outcomes])))
    return record


def factor_table(record: Sequence[Tests], law: str) -> str:
    measures = ["Depth, mm", "fc, MPa", "Shear span, d", "Web steel, MPa"]
    rows = [["Kind of member", "Tests", "Mean", "COV", "Model factor", *measures]]
    for tests in (each for each in record if each.law == law):
        ranges = [
            " to ".join(dict.fromkeys(format(end, form) for end in tests.ranges.get(key, ()))) or "-"
            for key, form in (("depth", ".0f"), ("fc", ".0f"), ("shear_span", ".1f"), ("web_steel", ".1f"))
        ]
        figures = f"{tests.size} {tests.mean:.2f} {tests.cov:.1%} {factor_of(tests, Safety()):.2f}".split()
        rows.append([tests.kind.capitalize(), *figures, *ranges])
    return table(rows)


def write_record(record: list[Tests], folder: Path) -> list[Tests]:
    """Gives what it wrote. The shipped record changes only with the manual, and keeps what was not run again."""
    path = folder / "reports" / SHIPPED.name
    if folder.resolve() == MANUAL.resolve():
        path, fresh = SHIPPED, {(each.kind, each.law) for each in record}
        record = record + [each for each in shipped_record() if (each.kind, each.law) not in fresh]
    write_whole(path, as_json(record).encode())
    return record

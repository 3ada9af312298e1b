"""The warnings of many cases, each said once."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from strutfield.sweeps.workers import Outcome

LISTED = 20  # warnings that are printed, besides those of every case
NAMED = 8  # cases, for each of them


def cases_by_warning(outcomes: Sequence[Outcome]) -> dict[str, list[int]]:
    """With the most frequent first."""
    cases: dict[str, list[int]] = {}
    for number, outcome in enumerate(outcomes, 1):
        for warning in outcome.get("warnings", ()):
            cases.setdefault(warning, []).append(number)
    return dict(sorted(cases.items(), key=lambda item: -len(item[1])))


def warning_lines(warnings: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    analysed, texts, others = sum(bool(row.get("warnings") or not row["reason"]) for row in rows), [], list[str]()
    for warning in warnings:
        # Searching thousands of rows for each of thousands of warnings would be slow, and the rare ones come last.
        cases = [row["case"] for row in rows if warning in row["warnings"]] if len(others) < LISTED else []
        if len(cases) == analysed:
            texts.append(warning)
        else:
            named = ", ".join(map(str, cases[:NAMED])) + " and others" * (len(cases) > NAMED)
            others.append(f"Case{'s' * (len(cases) > 1)} {named}: {warning}")
    texts += others[:LISTED] + [f"{len(others) - LISTED} more are in the column warnings."] * (len(others) > LISTED)
    if texts:
        yield "Warnings and assumptions"
    for text in texts:
        yield from textwrap.wrap(text, 100, initial_indent="  - ", subsequent_indent="    ")

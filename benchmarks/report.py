"""Validation reports as text and tables."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from strutfield.benchmarks.validation import SERIES, UNSAFE, ratio_statistics

Report = dict[str, Any]

TITLES = {
    "panels": "Houston shear panels",
    "sequential": "Houston sequential panels",
    "toronto": "Toronto panels",
    "girders": "Full-scale pretensioned girders",
    "glasgow": "Glasgow beams, prestressed without stirrups",
    "random": "Random girders",
}


def title(report: Report) -> str:
    sample = f", 1 in {report['every']}" if report["every"] > 1 else ""
    name = TITLES.get(report["series"]) or Path(report["series"]).stem.replace("_", " ")
    return f"{name[:1].upper()}{name[1:]}{sample}"


def number(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


def spread(statistics: dict[str, Any] | None) -> str:
    if statistics is None:
        return "-"
    text = "{mean:.2f}, {cov:.1%}, {minimum:.2f}".format(**statistics)
    return text + (f" ({statistics['missed']} not predicted)" if statistics["missed"] else "")


def statistics_rows(report: Report) -> Iterable[list[str]]:
    for name, part in (("", report), *report["groups"].items()):
        if name and report.get("formula") and not part["finished"]:
            continue
        modes = "{} of {}".format(*part["modes_agree"]) if part["modes_agree"] else "-"
        trend = number((part["peak"] or {}).get("per_doubling_of_depth"), "+.1%")
        label = f"{title(report)}: {name}" if name else title(report)
        finished = f"{part['finished']} of {part['specimens']}"
        yield [label, report["law"], finished, spread(part["peak"]), trend, spread(part["cracking"]), modes]


STATISTICS = ["Series", "Law", "Finished", "Peak: mean, COV, least", "Per doubling of d", "Cracking", "Mode"]


def table(rows: Sequence[Sequence[str]]) -> str:
    """Markdown that also reads well in a terminal. A user's text stays text."""
    cells = [[re.sub(r"([|<>&\[\]*`\\])", r"\\\1", " ".join(cell.split())) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells)


def further_events(outcomes: Sequence[dict[str, Any]]) -> dict[str, str]:
    """The headings of the ratios that only some tables have."""
    peer = next((each["peer"]["name"] for each in outcomes if "peer" in each), None)
    headings = {"peer": peer, "retained": "retained" in outcomes[0] and "Retained"}
    return {event: heading for event, heading in headings.items() if heading}


def further_statistics(report: Report) -> Iterable[str]:
    for event, heading in further_events(report["outcomes"]).items():
        parts = [(name or title(report), part) for name, part in (("", report), *report["groups"].items())]
        rows = [[name, spread(part["peak"]), spread(part[event])] for name, part in parts if part[event]]
        yield table([["Mean, COV, least", report["law"], heading], *rows])


def as_text(report: Report) -> str:
    further = further_events(report["outcomes"])
    peer = [f"{further['peer']} predicted"] if "peer" in further else []
    more = [*peer, *(f"{heading} ratio" for heading in further.values())]
    rows = [["Specimen", "Test", "Predicted", "Ratio", *more, "Cracking ratio", "Failure"]]
    for each in report["outcomes"]:
        forces = [number(each["peak"][key], ".4g") for key in ("test", "predicted")]
        ratios = [number(each.get(event, {}).get("ratio"), ".2f") for event in ("peak", *further, "cracking")]
        ratios[1:1] = [number(each.get("peer", {}).get("predicted"), ".4g") for _ in peer]
        rows.append([each["name"], *forces, *ratios, each["failure_mode"] or "STOPPED before a peak"])
    tables = table(rows), table([STATISTICS, *statistics_rows(report)]), *further_statistics(report)
    return "\n\n".join([f"{title(report)}, {report['law']}", *tables]) + "\n"


def specimen_table(reports: Sequence[Report]) -> str:
    """One shipped series under every law."""
    rows = [
        ["Specimen", f"Test, {reports[0]['unit']}", *(each["law"] for each in reports), f"Failure, {reports[0]['law']}"]
    ]
    for outcomes in zip(*(each["outcomes"] for each in reports), strict=True):
        first, ratios = outcomes[0], [number(each["peak"]["ratio"], ".2f") for each in outcomes]
        rows.append([first["name"], number(first["peak"]["test"], ".4g"), *ratios, first["failure_mode"] or "stopped"])
    return table(rows)


def kinds(reports: Sequence[Report]) -> dict[str, list[dict[str, Any]]]:
    """The outcomes with a ratio, by kind of member. A table's beams with and without stirrups are two kinds."""
    found: dict[str, list[dict[str, Any]]] = {}
    for report in reports:
        for each in report["outcomes"]:
            is_named = report["series"] in SERIES or "stirrup" in report["series"] or not each["group"]
            is_named |= "retained" in each or each["group"] in title(report).lower()
            group = "" if is_named else f", {each['group']}"
            if each["peak"]["test"]:
                found.setdefault(each["group"] if "peer" in each else title(report) + group, []).append(each)
    return found


def strength_event(outcome: dict[str, Any]) -> str:
    """A corroded beam is judged by the strength that it retains."""
    return "retained" if "retained" in outcome else "peak"


def record_table(reports: Sequence[Report], cracking: bool = False) -> str:
    """Of the strengths, or else of the loads at diagonal cracking."""
    peers = dict.fromkeys(each["peer"]["name"] for one in reports for each in one["outcomes"] if "peer" in each)
    peer = [f"{' or '.join(peers)}: mean, COV, least"] if peers and not cracking else []
    rows = [["Kind of member", "Tests", "Mean", "COV", "Least", f"Under {UNSAFE}", *peer]]
    for kind, outcomes in kinds(reports).items():
        event = "cracking" if cracking else strength_event(outcomes[0])
        if found := ratio_statistics(outcomes, event):
            count = str(found["count"]) + (f" of {found['count'] + found['missed']}" if found["missed"] else "")
            figures = "{mean:.2f} {cov:.1%} {minimum:.2f} {share_unsafe:.0%}".format(**found).split()
            theirs = [spread(ratio_statistics(outcomes, "peer")) for _ in peer]
            rows.append([kind + ", strength retained" * (event == "retained"), count, *figures, *theirs])
    return table(rows)

"""The validation pages, made from all the reports that a folder holds."""

import json
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

from strutfield import Analysis, ModelError
from strutfield.benchmarks.curves import curve_plot
from strutfield.benchmarks.parity import parity_plot, record_plot
from strutfield.benchmarks.record import factor_table, record_of, write_record
from strutfield.benchmarks.report import (
    STATISTICS,
    TITLES,
    Report,
    record_table,
    specimen_table,
    statistics_rows,
    table,
)
from strutfield.benchmarks.validation import SERIES, TESTED
from strutfield.model.safe_files import unused

PAGES = {"README.md": "page.md", "by-law.md": "page_by_law.md"}  # and their templates
SIGNATURE = b"`strutfield validate` writes this page"
DEFAULT_LAW = Analysis().law


def refuse_foreign_pages(folder: Path) -> None:
    for name in PAGES:
        if (page := folder / name).exists() and not (page.is_file() and SIGNATURE in page.read_bytes()):
            raise ModelError(f"--out = {folder}: its {name} would be replaced; choose another folder")


def write_page(folder: Path, name: str, **parts: str) -> None:
    """A page that was edited since it was written moves aside."""
    page, copy = folder / name, folder / "reports" / f"{name}.last"
    if page.exists() and copy.exists() and page.read_bytes() != copy.read_bytes():
        (earlier := unused(folder, "earlier")).mkdir()
        page.rename(earlier / name)
    text = resources.files("strutfield.benchmarks").joinpath(PAGES[name]).read_text(encoding="utf-8").format(**parts)
    for path in (page, copy):
        path.write_text(text, encoding="utf-8")


def stored_reports(reports: Sequence[Report], store: Path) -> list[Report]:
    """Add `reports` to the `store`, and give all of them: shipped series first, and the default law first in each."""
    store.mkdir(parents=True, exist_ok=True)
    for report in reports:
        path = store / f"{report['series']}.{report['law']}.{report['every']}.json"
        path.write_text(json.dumps(report, indent=1), encoding="utf-8")
    stored = [json.loads(path.read_text(encoding="utf-8")) for path in sorted(store.glob("*.*.*.json"))]
    order = [*SERIES, *sorted({each["series"] for each in stored} - set(SERIES))]
    stored.sort(key=lambda each: (bool(each.get("formula")), each["law"] != DEFAULT_LAW))
    return sorted(stored, key=lambda each: (order.index(each["series"]), each["every"]))


def write_reports(reports: Sequence[Report], folder: Path) -> None:
    stored, sections = stored_reports(reports, folder / "reports"), []
    for series in dict.fromkeys(each["series"] for each in stored):
        ours = [each for each in stored if each["series"] == series and each["peak"]]
        if ours and any(each["series"] == series for each in reports):
            parity_plot(ours, folder / f"parity-{series}.png")
            if curved := [each for each in ours if "curves" in each["outcomes"][0] and each["every"] == 1]:
                curve_plot(curved, folder / f"curves-{series}.png")
        if series in TESTED and (whole := [each for each in ours if each["every"] == 1]):
            picture = f"![Test against prediction](parity-{series}.png)"
            sections.append(f"### {TITLES[series]}\n\n{picture}\n\n{specimen_table(whole)}")

    # Each series counts once, by its fullest sample. A digitised curve may end before its beam did.
    defaults = [each for each in stored if each["law"] == DEFAULT_LAW and each["peak"]]
    fullest = {each["series"]: each for each in reversed(defaults) if "curves" not in each["outcomes"][0]}
    record = cracking = "No test has been run under the default law yet."
    if tests := list(reversed(fullest.values())):
        record_plot(tests, folder / "parity.png")
        record = f"![Every test against its prediction](parity.png)\n\n{record_table(tests)}"
        cracking = record_table(tests, cracking=True)
    brief = write_record(record_of(stored), folder)
    write_page(folder, "README.md", record=record, cracking=cracking, factors=factor_table(brief, DEFAULT_LAW))
    statistics = table([STATISTICS, *(row for each in stored for row in statistics_rows(each))])
    write_page(folder, "by-law.md", statistics=statistics, series="\n\n".join(sections))

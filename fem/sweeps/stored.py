"""The tables of a sweep as files, and as they are read back."""

import csv
import io
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from strutfield.model.display import Units, customary_columns
from strutfield.model.errors import ModelError
from strutfield.model.spreadsheet import as_csv
from strutfield.model.text_files import decode, read_bytes, read_text

FORMAT = 1
SUMMARY, RESULTS, CURVES = "summary.json", "results.csv", "curves.csv"
TEXT = ("name", "vehicle", "reason", "warnings")  # columns that may look like numbers
CUSTOMARY = ("_kip", "_in", "_ksi")
LARGEST = 2_000_000_000  # bytes

Curve = dict[str, np.ndarray]
Row = dict[str, Any]


def rows_csv(rows: Sequence[Row]) -> str:
    columns = list(dict.fromkeys(key for row in rows for key in row))
    return as_csv([columns, *([row.get(key) for key in columns] for row in rows)])


def curve_rows(curves: Sequence[Curve | None], units: Units) -> Iterator[Row]:
    for case, curve in enumerate(curves, 1):
        columns = {name: values.tolist() for name, values in (curve or {}).items()}
        columns |= customary_columns(columns, units)
        yield from (
            {"case": case} | dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
        )


def value_of(column: str, cell: str) -> Any:
    if column not in TEXT:
        if re.fullmatch(r"-?\d+", cell):
            return int(cell)
        if re.fullmatch(r"-?\d+\.?\d*(e[-+]?\d+)?", cell, re.IGNORECASE):
            return float(cell)
        if cell in ("", "True", "False"):
            return {"True": True, "False": False}.get(cell)
    return re.sub(r"^'(?=\s*[=+\-@]|[\t\r])", "", cell)  # the mark that keeps it from being a formula


def read_rows(path: Path, needed: Sequence[str]) -> list[Row]:
    """Only as they were written: a copy that a spreadsheet has saved in another form is refused."""
    heading, *rows = list(csv.reader(io.StringIO(decode(read_bytes(path, LARGEST), str(path))))) or [[]]
    rows = [row for row in rows if "".join(row).strip()]
    if [each for each in heading if each in needed] != list(needed) or any(len(row) != len(heading) for row in rows):
        raise ValueError(path.name)
    return [{key: value_of(key, cell) for key, cell in zip(heading, row, strict=True)} for row in rows]


def read_curves(path: Path, count: int) -> list[Curve | None]:
    cases: dict[int, list[Row]] = {}
    for row in read_rows(path, ("case", "step")):
        cases.setdefault(row.pop("case"), []).append(row)

    def curve(rows: list[Row]) -> Curve:
        names = [name for name, value in rows[0].items() if value is not None and not name.endswith(CUSTOMARY)]
        kinds = {"stage": str, "control": str, "step": int, "leg": int}
        return {name: np.array([row[name] for row in rows], kinds.get(name, float)) for name in names}

    return [curve(cases[case]) if case in cases else None for case in range(1, count + 1)]


def read_folder(folder: Path) -> tuple[dict[str, Any], list[Row], list[Curve | None] | None]:
    """The summary, the rows and any curves."""
    try:
        summary = json.loads(read_text(folder / SUMMARY))
        if summary["format"] > FORMAT:
            raise ModelError(f"{folder}: was written in format {summary['format']}; upgrade Strutfield to read it")
        rows = read_rows(folder / RESULTS, ("case", "status", summary["strength"], "reason"))
        is_whole = all(isinstance(row[summary["strength"]], int | float) != bool(row["reason"]) for row in rows)
        if [row["case"] for row in rows] != list(range(1, summary["cases"] + 1)) or not is_whole:
            raise ValueError(RESULTS)
        curves = read_curves(folder / CURVES, len(rows)) if summary.get("curves") else None
    except ModelError:
        raise
    except (ValueError, LookupError, TypeError, csv.Error):
        cure = "give the folder of a sweep; if its files were edited, repeat the sweep, which writes them again"
        raise ModelError(f"{folder}: is not as a sweep left it; {cure}") from None
    # Before release 0.5.0 the summary had no kind and no units.
    is_customary = any(column.endswith(CUSTOMARY) for column in rows[0])
    kind = "random" if summary["statistics"] else "cases" if "name" in rows[0] else "grid"
    return {"kind": kind, "units": "US" if is_customary else "SI", "warnings": []} | summary, rows, curves

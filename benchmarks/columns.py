"""The columns of a table of tests, as people name and fill them."""

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from strutfield import ModelError
from strutfield.benchmarks.specimen import Row
from strutfield.model.spreadsheet import Sheet, read_sheet
from strutfield.model.table import closest

SYNONYMS = {"bw_mm": "b_mm", "vu_kn": "v_kn", "specimen": "name", "a_over_d": "a_d"}


class Numbers:
    """Those of one row. One that has no `default` must be given, and not zero."""

    def __init__(self, sheet: Sheet, row: Row) -> None:
        self.sheet, self.row = sheet, row

    def __call__(self, key: str, default: float | None = None) -> float:
        text = self.sheet.plain_number(key, self.row.get(key.lower(), ""))
        try:
            value = float(text) if text or default is None else default
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf or (value == 0 and default is None):
            raise ModelError(f"{key} = {text!r}: must be a positive number")
        return value

    def ratio(self, key: str) -> float:
        """From its own column, or from one in per cent. Zero if there is neither."""
        return self(key, 0) or self(f"{key}_pct", 0) / 100

    def loss(self, key: str) -> float:
        """As a share, from a column in per cent."""
        if (percent := self(key, 0)) > 100:
            raise ModelError(f"{key} = {percent:g}: must be from 0 to 100")
        return percent / 100


def column_name(heading: str) -> str:
    name = re.sub(r"[\s-]+", "_", heading.lower())
    return SYNONYMS.get(name, name)


def read_columns(path: Path, known: Sequence[str]) -> Sheet:
    sheet = read_sheet(path, lambda heading: column_name(heading) in map(str.lower, known))
    return sheet._replace(columns=list(map(column_name, sheet.columns)), totals=(*sheet.totals, "mean", "average"))


def has_columns(sheet: Sheet, keys: Sequence[str]) -> bool:
    return {key.lower() for key in keys} <= set(sheet.columns)


def unread_columns(sheet: Sheet, read: Sequence[str]) -> Iterator[str]:
    """A warning for each column that plays no part."""
    known = {key.lower(): key for key in read}
    unused = [key for lower, key in known.items() if lower not in sheet.columns]
    for column in sheet.columns:
        if column and column not in known:
            hint = f"; if it means {meant}, rename it" if (meant := closest(column, unused)) else ""
            yield f"{sheet.path}: the column {column!r} is not read{hint}."

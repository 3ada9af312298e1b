"""A user's table of rectangular reinforced beams under two equal loads. docs/validation/README.md lists its columns."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from strutfield import Model, ModelError
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.model.spreadsheet import Sheet, each_row, read_sheet

SYNONYMS = {"bw_mm": "b_mm", "vu_kn": "v_kn", "specimen": "name"}
NEEDED = ("b_mm", "d_mm", "a_mm", "fc_MPa", "V_kN")

# Assumed where a table is silent.
HEIGHT_OVER_D = 1.15
PLATE_OVER_D = 0.3
YIELD = 550  # MPa; high, as such tables hold only shear failures
BARS = 3


def beam(sheet: Sheet, line: int, row: Row) -> Specimen:
    name = " ".join(filter(None, (row.get("no"), row.get("name")))) or f"line {line}"

    def number(key: str, default: float | None = None) -> float:
        text = sheet.plain_number(key, row.get(key.lower(), ""))
        try:
            value = float(text) if text or default is None else default
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf or (value == 0 and default is None):
            raise ModelError(f"{key} = {text!r}: must be a positive number")
        return value

    width, d, a, fc, shear = map(number, NEEDED)
    depth, steel = number("h_mm", HEIGHT_OVER_D * d), number("As_mm2", 0) or number("rho_l") * width * d
    top, bottom = (number(f"w_{key}_plate_mm", 0) or PLATE_OVER_D * d for key in ("top", "bottom"))
    overhang = max(depth / 2, bottom)
    length = 2 * (overhang + a) + max(depth / 2, 1.2 * top)
    bars: list[dict[str, Any]] = [
        {"count": BARS, "area": steel / BARS, "height": depth - d, "fy": number("fy_MPa", YIELD)}
    ]
    for angle, key in ((90, "v"), (0, "h")):
        if ratio := number(f"rho_{key}", 0):
            bars.append({"angle": angle, "ratio": ratio, "fy": number(f"fy{key}_MPa")})
    tables: dict[str, Any] = {
        "title": name,
        "girder": {"length": length, "profile": [(0, width), (depth, width)]},
        "concrete": {"fc": fc},
        "bars": bars,
        "supports": [{"x": x, "plate": bottom} for x in (overhang, length - overhang)],
        "loads": [{"x": x, "plate": top} for x in (overhang + a, length - overhang - a)],
    }
    group = "with stirrups" if number("rho_v", 0) else "without stirrups"
    return Specimen(name, Model(**tables), "load_kN", 2 * shear, group=group, depth=d)


def column_name(heading: str) -> str:
    name = re.sub(r"[\s-]+", "_", heading.lower())
    return SYNONYMS.get(name, name)


def read_columns(path: Path, known: Sequence[str]) -> Sheet:
    sheet = read_sheet(path, lambda heading: column_name(heading) in map(str.lower, known))
    return sheet._replace(columns=list(map(column_name, sheet.columns)), totals=(*sheet.totals, "mean", "average"))


def specimens(sheet: Sheet) -> list[Specimen]:
    if missing := [key for key in NEEDED if key.lower() not in sheet.columns]:
        raise ModelError(f"{sheet.path}: has no column {', '.join(missing)}; a table needs {', '.join(NEEDED)}")
    return each_row(sheet, lambda line, row: beam(sheet, line, row))

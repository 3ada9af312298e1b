"""A user's table of rectangular reinforced beams under two equal loads. docs/validation/README.md lists its columns."""

import csv
import io
import math
import re
from pathlib import Path
from typing import Any

from strutfield import Model, ModelError
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.model.reader import decode

SYNONYMS = {"bw_mm": "b_mm", "vu_kn": "v_kn", "specimen": "name"}
NEEDED = ("b_mm", "d_mm", "a_mm", "fc_MPa", "V_kN")

# Assumed where a table is silent.
HEIGHT_OVER_D = 1.15
PLATE_OVER_D = 0.3
YIELD = 550  # MPa; high, as such tables hold only shear failures
BARS = 3


def beam(name: str, row: Row, thousands: str) -> Specimen:
    """`thousands` is the mark that the file would group digits by."""
    if name.lower() in ("total", "totals", "sum", "mean", "average"):
        raise ModelError(f"name = {name!r}: this row is no beam; remove it")

    def number(key: str, default: float | None = None) -> float:
        text = row.get(key.lower(), "")
        if re.fullmatch(rf"[1-9]\d{{0,2}}[{thousands}]\d{{3}}", text):
            raise ModelError(f"{key} = {text!r}: could be thousands or a decimal; drop the mark, or add a last 0")
        try:
            value = float(text.replace(",", ".")) if text or default is None else default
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


def read_table(path: Path) -> list[Specimen]:
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise ModelError(f"{path}: cannot be read ({error.strerror}); check the path") from None
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None
    heading = next((line for line in text.splitlines() if "fc_mpa" in line.lower()), "")
    reader = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=heading.count))
    lines = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    lines = [(number, cells) for number, cells in lines if any(cells)]
    start = next((index for index, (_, cells) in enumerate(lines) if "fc_mpa" in map(str.lower, cells)), 0)
    columns = [SYNONYMS.get(cell.lower(), cell.lower()) for cell in (lines[start][1] if lines else [])]
    if missing := [key for key in NEEDED if key.lower() not in columns]:
        raise ModelError(f"{path}: has no column {', '.join(missing)}; a table needs {', '.join(NEEDED)}")

    specimens, problems = [], []
    for number, cells in lines[start + 1 :]:
        row = dict(zip(columns, cells, strict=False))
        try:
            if any(cells[len(columns) :]):
                raise ModelError(f"has {len(cells)} values for {len(columns)} columns; quote any that hold a separator")
            name = " ".join(filter(None, (row.get("no"), row.get("name")))) or f"line {number}"
            specimens.append(beam(name, row, "." if reader.dialect.delimiter == ";" else ","))
        except ModelError as error:
            problems += [f"{path}, line {number}: {problem}" for problem in str(error).splitlines()]
    if problems or not specimens:
        raise ModelError("\n".join(problems) or f"{path}: has no rows; add one for each beam")
    return specimens

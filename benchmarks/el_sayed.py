"""The short beams with corroded stirrups of El-Sayed, Hussain and Shuraim (2016), from a table of their results."""

from typing import Any

from strutfield import Model
from strutfield.benchmarks.columns import Numbers
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.model.spreadsheet import Sheet, each_row

COLUMNS = ("beam", "ad", "s_mm", "mass_loss", "fc", "P_diag", "P_ult")
WIDTH, DEPTH, SPAN = 200, 350, 2400
D, OVERHANG, PLATE = 300, 200, 100  # assumed


def beam(number: Numbers, row: Row) -> Specimen:
    """Rust had cracked the corroded beams along their stirrups, so only the others have a load at diagonal cracking."""
    a, loss, length = number("ad") * D, number.loss("mass_loss"), SPAN + 2 * OVERHANG
    tables: dict[str, Any] = {
        "title": row["beam"],
        "girder": {"length": length, "profile": [(0, WIDTH), (DEPTH, WIDTH)]},
        "concrete": {"fc": number("fc")},
        "bars": [
            {"count": 4, "diameter": 25, "height": DEPTH - D, "fy": 480},
            {"count": 2, "diameter": 10, "height": D, "fy": 480},
        ],
        "stirrups": [{"area": 100.5, "spacing": number("s_mm"), "fy": 495}],
        "supports": [{"x": x, "plate": PLATE} for x in (OVERHANG, length - OVERHANG)],
        "loads": [{"x": x, "plate": PLATE} for x in (OVERHANG + a, length - OVERHANG - a)],
        "damage": [{"steel": "stirrups", "loss": loss}] * bool(loss),
    }
    measured = number("P_ult"), None if loss else number("P_diag", 0) or None
    programme = f"{a:g} by {number('s_mm'):g}"
    return Specimen(row["beam"], Model(**tables), "load_kN", *measured, False, programme=programme, corrosion=loss)


def specimens(sheet: Sheet) -> list[Specimen]:
    return each_row(sheet, lambda _, row: beam(Numbers(sheet, row), row))

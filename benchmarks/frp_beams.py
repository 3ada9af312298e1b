"""Reinforced beams with FRP on their soffit, from a table of tests in four-point bending.

The table gives neither stirrups nor the plate's length. The stirrups are taken as ample, and the plate as ending just
short of the bearings, so a beam that failed at the end of a short plate is predicted too strong.

A row is left out as a misprint if its own numbers contradict one another, or if its concrete is too weak for any
model. The rule was fixed before any beam was run.
"""

import sys
from typing import Any

from strutfield import Model
from strutfield.benchmarks.columns import Numbers
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.model.spreadsheet import Sheet, each_row

COLUMNS = ("b", "h", "L0", "a", "d", "A_s", "f_y", "f_c'", "t_f", "b_f", "A_f", "E_f", "f_fu", "M_u")
MODES = {"IC": "debonding at a crack", "PE": "debonding at the end", "FR": "rupture", "CC": "crushing"}
WEAKEST = 8  # MPa, the least fc of any model
PLATE, OVERHANG = 0.3, 0.6  # of the depth
STIRRUP_YIELD, SPARE_SHEAR = 400, 1.5  # the stirrups alone hold this multiple of the shear at the upper bound


def upper_bound(number: Numbers) -> float:
    """The moment of the steel at 1.5 fy and the FRP at its strength, each with its whole depth as its lever arm."""
    return 1.5 * number("A_s") * number("f_y") * number("d") + number("A_f") * number("f_fu") * number("h")


def is_misprint(number: Numbers) -> bool:
    b, h, d, moment = number("b"), number("h"), number("d"), 1e6 * number("M_u")
    return not (
        0.6 * h <= d < h
        and number("f_c'") >= WEAKEST
        and h <= number("a") <= 0.505 * number("L0")
        and number("b_f") <= b
        and abs(number("t_f") * number("b_f") / number("A_f") - 1) <= 0.1
        and 0.002 <= number("f_fu") / (1e3 * number("E_f")) <= 0.06
        and 0.5 * min(number("A_s") * number("f_y") * d, 0.3 * number("f_c'") * b * d**2) <= moment
        and moment <= min(upper_bound(number), 0.5 * number("f_c'") * b * h**2 + number("A_s") * number("f_y") * d)
    )


def optional(number: Numbers, key: str) -> float:
    """A dash stands for none."""
    return number(key, 0) if any(map(str.isdigit, number.row.get(key.lower(), ""))) else 0


def beam(number: Numbers, row: Row, line: int) -> Specimen:
    b, h, d, span, fy = map(number, ("b", "h", "d", "L0", "f_y"))
    plate, overhang = PLATE * h, OVERHANG * h
    a = span / 2 if span - 2 * number("a") < plate else number("a")
    bars = [{"count": 2, "area": number("A_s") / 2, "height": h - d, "fy": fy}]
    if top := optional(number, "A_s'"):
        bars.append({"count": 2, "area": top / 2, "height": d, "fy": optional(number, "f_y'") or fy})
    shear = min(upper_bound(number), 0.4 * number("f_c'") * b * d**2) / a
    stirrups = max(SPARE_SHEAR * shear / (2 * 0.9 * d * STIRRUP_YIELD), 0.005 * b) * d / 2
    frp = {"face": "soffit", "width": number("b_f"), "thickness": number("t_f"), "Ef": 1e3 * number("E_f")}
    tables: dict[str, Any] = {
        "title": f"line {line}",
        "girder": {"length": span + 2 * overhang, "profile": [(0, b), (h, b)]},
        "concrete": {"fc": number("f_c'")},
        "bars": bars,
        "stirrups": [{"area": stirrups, "spacing": d / 2, "fy": STIRRUP_YIELD}],
        "frp": [frp | {"ffu": number("f_fu"), "from": overhang + plate / 2, "to": overhang + span - plate / 2}],
        "supports": [{"x": x, "plate": plate} for x in (overhang, overhang + span)],
        "loads": [{"x": x, "plate": plate} for x in sorted({overhang + a, overhang + span - a})],
        "analysis": {"before_strengthening": False},
    }
    mode = next((text.upper() for key, text in row.items() if key.startswith("failure_mode")), "")
    group, load = MODES.get(mode, "other"), 2e3 * number("M_u") / a
    return Specimen(tables["title"], Model(**tables), "load_kN", load, flexural=True, group=group, depth=d)


def specimens(sheet: Sheet) -> list[Specimen]:
    def specimen(line: int, row: Row) -> Specimen | None:
        number = Numbers(sheet, row)
        is_whole = all(optional(number, key) for key in COLUMNS)
        return beam(number, row, line) if is_whole and not is_misprint(number) else None

    found = each_row(sheet, specimen)
    if lost := found.count(None):
        print(f"Warning: {lost} of the {len(found)} rows are left out as incomplete or misprinted.", file=sys.stderr)
    return [each for each in found if each]

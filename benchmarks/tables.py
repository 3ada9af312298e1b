"""A user's table of beams. docs/validation/README.md lists its columns and what is assumed."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from strutfield import Model, ModelError
from strutfield.benchmarks import elzanaty
from strutfield.benchmarks.columns import Numbers, has_columns, unread_columns
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.model.spreadsheet import Sheet, each_row

Tables = dict[str, Any]

NEEDED = ("b_mm", "d_mm", "a_mm", "fc_MPa", "V_kN")
STIRRUP_STRESS = "rho_v_fyv_MPa"
LOSSES = {"bars[1]": "loss_bars_pct", "stirrups": "loss_stirrups_pct"}
OPTIONAL = (
    *("name", "no", "author", "a_d", "h_mm", "As_mm2", "rho_l", "rho_l_pct", "fy_MPa", "aggregate_mm"),
    *("w_top_plate_mm", "w_bottom_plate_mm", "rho_v", "rho_v_pct", "fyv_MPa", "s_mm", STIRRUP_STRESS),
    *("rho_h", "rho_h_pct", "fyh_MPa", "shape", "bf_mm", "hf_mm", "fpc_MPa", "overhang_mm", "Vcr_kN", *LOSSES.values()),
)
PEER = re.compile(r"v_(\w+)_kn")  # the column of another program's predictions
PEERS = {"response2000": "Response-2000"}


class Rig(NamedTuple):
    """What is assumed where a table is silent."""

    is_central: bool  # one load; otherwise two
    fy: float
    aggregate: float
    bearing: float = 0.3  # over d
    overhang: float = 0.5  # over the height
    top_steel: float = 0.1  # over the main steel


PLAIN = Rig(False, 550, 20, top_steel=0)  # fy is high, as such tables hold only shear failures
LIGHT = Rig(True, 550, 10, bearing=0.2)  # for a table that gives the stress of its stirrups
SHAPED = Rig(True, 500, 12, overhang=0.6)  # for one that gives the shape of its beams
CORRODED = Rig(False, 550, 20)
HEIGHT_OVER_D, PLATE_OVER_D, BARS, STIRRUP_YIELD = 1.15, 0.3, 3, 500
FLANGE = 610, 102


def rig_of(sheet: Sheet) -> Rig:
    marks = {STIRRUP_STRESS: LIGHT, "shape": SHAPED} | dict.fromkeys(LOSSES.values(), CORRODED)
    return next((rig for key, rig in marks.items() if has_columns(sheet, [key])), PLAIN)


def web_steel(number: Numbers, width: float, rig: Rig) -> tuple[list[Tables], list[Tables]]:
    """Smeared bars, and stirrups. A ratio with no spacing is a mesh, unless the table is one of beams with stirrups."""
    ratios = {key: ratio for key in "vh" if (ratio := number.ratio(f"rho_{key}"))}
    fy, spacing = number("fyv_MPa") if "v" in ratios else number("fyv_MPa", 0) or STIRRUP_YIELD, number("s_mm", 0)
    ratio = ratios.pop("v", number(STIRRUP_STRESS, 0) / fy) if spacing or rig is not PLAIN else 0
    bars = [{"angle": 90 * (key == "v"), "ratio": each, "fy": number(f"fy{key}_MPa")} for key, each in ratios.items()]
    spacing = spacing or number("d_mm") / 2
    return bars, [{"area": ratio * width * spacing, "spacing": spacing, "fy": fy}] * bool(ratio)


def reinforced_section(number: Numbers, shape: str, rig: Rig) -> Tables:
    width, d = number("b_mm"), number("d_mm")
    depth, fy = number("h_mm", HEIGHT_OVER_D * d), number("fy_MPa", rig.fy)
    steel = number("As_mm2", 0) or (number.ratio("rho_l") or number("rho_l")) * width * d
    bars = [{"count": BARS, "area": steel / BARS, "height": depth - d, "fy": fy}]
    if rig.top_steel:
        bars.append({"count": 2, "area": rig.top_steel * steel / 2, "height": d, "fy": fy})
    profile = [(0, width), (depth, width)]
    if shape == "T":
        flange, foot = number("bf_mm", 0) or FLANGE[0], depth - (number("hf_mm", 0) or FLANGE[1])
        profile[1:] = [(foot, width), (foot, flange), (depth, flange)]
    return {"profile": profile, "bars": bars}


def section_of(number: Numbers, row: Row, rig: Rig) -> Tables:
    """The profile, and the steel along the beam."""
    shape, prestress = row.get("shape", "").upper() or "R", number("fpc_MPa", 0)
    if shape not in ("R", "T", "I"):
        raise ModelError(f"shape = {row['shape']!r}: unknown; give R for a rectangle, T, or I")
    if shape == "I":
        return elzanaty.section(number)
    tables = reinforced_section(number, shape, rig)
    if prestress:  # its main steel is strand, which gives this mean stress
        main, *top = tables["bars"]
        force = prestress * elzanaty.area_of(tables["profile"])
        strands = {key: main[key] for key in ("count", "area", "height")} | {"stress": force / (BARS * main["area"])}
        tables |= {"bars": top, "strands": [strands]}
    return tables


def peer_of(sheet: Sheet, number: Numbers) -> tuple[str, float] | None:
    found = (match for column in sheet.columns if (match := PEER.fullmatch(column)) and number(column, 0))
    return next(((PEERS.get(match[1], match[1]), 2 * number(match[0])) for match in found), None)


def beam(sheet: Sheet, line: int, row: Row) -> Specimen:
    name = " ".join(filter(None, (row.get("no"), row.get("name")))) or f"line {line}"
    number, rig = Numbers(sheet, row), rig_of(sheet)
    width, d, fc, shear = map(number, ("b_mm", "d_mm", "fc_MPa", "V_kN"))
    a = number("a_mm") if row.get("a_mm") or not row.get("a_d") else number("a_d") * d
    steel = section_of(number, row, rig)
    depth = (profile := steel.pop("profile"))[-1][0]
    top, bottom = number("w_top_plate_mm", 0) or PLATE_OVER_D * d, number("w_bottom_plate_mm", 0) or rig.bearing * d
    overhang, gap = max(rig.overhang * depth, bottom), 0 if rig.is_central else max(depth / 2, 1.2 * top)
    overhang, gap = steel.pop("spacings", (overhang, gap))
    overhang = number("overhang_mm", 0) or overhang
    length = 2 * (overhang + a) + gap
    smeared, stirrups = web_steel(number, width, rig)
    losses = {table: loss for table, key in LOSSES.items() if (loss := number.loss(key))}
    tables = steel | {
        "title": name,
        "girder": {"length": length, "profile": profile},
        "concrete": {"fc": fc, "aggregate": number("aggregate_mm", 0) or rig.aggregate},
        "bars": steel["bars"] + smeared,
        "stirrups": stirrups,
        "supports": [{"x": x, "plate": bottom} for x in (overhang, length - overhang)],
        "loads": [{"x": x, "plate": top} for x in sorted({overhang + a, overhang + a + gap})],
        "damage": [{"steel": table, "loss": loss} for table, loss in losses.items()],
    }
    group = "with stirrups" if stirrups or number.ratio("rho_v") else "without stirrups"
    return Specimen(
        name,
        Model(**tables),
        "load_kN",
        2 * shear,
        2 * number("Vcr_kN", 0) or None,
        flexural=False,
        group=row.get("author") or group if rig is SHAPED else group,
        depth=d,
        peer=peer_of(sheet, number),
        programme=f"{width:g} by {depth:g}, {steel['bars'][0]['area']:.0f}" if rig is CORRODED else "",
        corrosion=sum(losses.values()),
    )


def warnings(sheet: Sheet) -> Iterator[str]:
    return unread_columns(sheet, (*NEEDED, *OPTIONAL, *filter(PEER.fullmatch, sheet.columns)))


def specimens(sheet: Sheet) -> list[Specimen]:
    given = {*sheet.columns, *["a_mm"] * ("a_d" in sheet.columns)}
    if missing := [key for key in NEEDED if key.lower() not in given]:
        raise ModelError(f"{sheet.path}: has no column {', '.join(missing)}; a table needs {', '.join(NEEDED)}")
    unknown = [each for each in sheet.columns if each.startswith("rho") and each not in map(str.lower, OPTIONAL)]
    for strength, ratio in (("fyv_MPa", "rho_v"), ("fyh_MPa", "rho_h")):
        has_ratio = any(each.startswith(ratio) and each not in unknown for each in given)
        if unknown and strength.lower() in given and not has_ratio:
            raise ModelError(
                f"{sheet.path}: has {strength} but no {ratio}, and its column {unknown[0]!r} is unknown, "
                f"so the web steel would be left out; name its ratio {ratio}"
            )
    return each_row(sheet, lambda line, row: beam(sheet, line, row))

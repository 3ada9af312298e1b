"""The half joints of Desnerck, Lees and Morley (2016 to 2018), from a table of their reactions."""

from typing import Any

from strutfield import Model, ModelError
from strutfield.benchmarks.columns import Numbers
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.model.spreadsheet import Sheet, each_row

COLUMNS = ("name", "failure_kN", "cracking_kN")
NAMES = ("NS-REF", "NS-ND", "NS-NU", "NS-RS", "NS-LR")
DEPTH, WIDTH, NIB, CORNER, BEARING, PLATE = 700, 400, 325, 262, 90, 140
STIRRUPS = (300, 415, 535, 650, 850, 1050, 1250, 1450)
COVER, CYLINDER_OVER_CUBE, CUBE = 39, 0.8, 50.8
# Assumed: a plain far end, the load between the supports, and how far the steel of the nib reaches.
LENGTH, LOAD, FAR_BEARING, REACH = 3000, 1500, 2800, 1100
LEFT_OUT = (415, 535)  # the stirrups that the beam with reduced shear steel lacks


def steel(name: str) -> dict[str, dict[str, Any]]:
    """By what it is, with its heights and distances in mm."""
    nib, top = {"diameter": 12, "fy": 529, "fu": 559}, DEPTH - COVER
    bars = {
        "U-bars": nib | {"count": 3, "path": [(30, DEPTH - 298), (REACH, DEPTH - 298)]},
        "diagonals": nib | {"count": 4, "path": [(688 - top, top), (649, COVER), (REACH, COVER)]},
        "bottom": {"count": 5, "diameter": 25, "fy": 550, "path": [(CORNER + 30, COVER), (LENGTH - 30, COVER)]},
        "top": {"count": 2, "diameter": 20, "fy": 550, "path": [(30, top), (LENGTH - 30, top)]},
    }
    for x in STIRRUPS:
        bars[f"stirrup {x}"] = {"count": 2, "diameter": 10, "fy": 539, "fu": 596, "path": [(x, 30), (x, DEPTH - 30)]}
    missing = {"NS-ND": ["diagonals"], "NS-NU": ["U-bars"], "NS-RS": [f"stirrup {x}" for x in LEFT_OUT]}
    return {key: each for key, each in bars.items() if key not in missing.get(name, ())}


def joint(name: str) -> Model:
    bars, soffit = steel(name), DEPTH - NIB
    milled = {"loss": 0.5, "rupture_strain": 0.05, "from": CORNER - 50, "to": CORNER + 50}
    milled |= {"heights": (soffit - 25, soffit + 75)}  # type: ignore[dict-item]
    reduced = ("U-bars", "diagonals", f"stirrup {STIRRUPS[0]}") if name == "NS-LR" else ()
    tables: dict[str, Any] = {
        "title": name,
        "region": {
            "outline": [(CORNER, 0), (LENGTH, 0), (LENGTH, DEPTH), (0, DEPTH), (0, soffit), (CORNER, soffit)],
            "thickness": WIDTH,
            "edges": {
                "nib": [(BEARING - PLATE / 2, soffit), (BEARING + PLATE / 2, soffit)],
                "far": [(FAR_BEARING - 100, 0), (FAR_BEARING + 100, 0)],
                "top": [(LOAD - 100, DEPTH), (LOAD + 100, DEPTH)],
            },
        },
        "concrete": {"fc": CYLINDER_OVER_CUBE * CUBE},
        "bars": list(bars.values()),
        "stirrups": [{"area": 314, "spacing": 150, "fy": 539, "fu": 596, "from": LOAD}],
        "supports": [{"edge": "nib"}, {"edge": "far"}],
        "loads": [{"edge": "top"}],
        "damage": [milled | {"steel": f"bars[{list(bars).index(key) + 1}]"} for key in reduced],
    }
    return Model(**tables)


def specimen(number: Numbers, row: Row) -> Specimen:
    """Its first crack runs from the corner, and is not the diagonal crack of a web."""
    if (name := row["name"].upper()) not in NAMES:
        raise ModelError(f"specimen = {row['name']!r}: unknown; give one of {', '.join(NAMES)}")
    return Specimen(name, joint(name), "section", number("failure_kN"), x=BEARING + PLATE / 2 + 10, group="half joint")


def specimens(sheet: Sheet) -> list[Specimen]:
    return each_row(sheet, lambda _, row: specimen(Numbers(sheet, row), row))

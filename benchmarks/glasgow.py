"""The pretensioned beams without stirrups of Mahgoub (1976), series A, B, E and G."""

from typing import Any

from strutfield import Model
from strutfield.benchmarks.specimen import Row, Specimen, table

CYLINDER_OVER_CUBE = 0.8
DIRECT_OVER_SPLITTING = 0.9  # assumed


def beam(row: Row) -> Model:
    """Assumed: 75 mm plates, fpu of 1570 MPa, and a transfer length of 100 diameters."""
    flange, taper, web, length, span = (float(row[f"{key}_mm"]) for key in ("flange", "taper", "web", "length", "span"))
    lower = [(0, 200), (flange, 200), (flange + taper, web)]
    wire = {"area": 38.5, "diameter": 7, "stress": float(row["P_kN"]) * 1e3 / (7 * 38.5), "fpu": 1570}
    left, right = (length - span) / 2, (length + span) / 2
    loads: list[dict[str, Any]] = [{"from": left, "to": right}]
    if row["load"] == "point":
        loads = [{"x": x, "plate": 75} for x in (left + float(row["a_mm"]), right - float(row["a_mm"]))]
    return Model.model_validate(
        {
            "title": row["name"],
            "girder": {"length": length, "profile": lower + [(300 - y, width) for y, width in reversed(lower)]},
            "concrete": {
                "fc": CYLINDER_OVER_CUBE * float(row["fcu_MPa"]),
                "ft": DIRECT_OVER_SPLITTING * float(row["fsplit_MPa"]),
                "aggregate": 10,
            },
            "strands": [wire | {"count": n, "height": y, "transfer_length": 700} for n, y in ((5, 35), (2, 275))],
            "supports": [{"x": x, "plate": 75} for x in (left, right)],
            "loads": loads,
        }
    )


def beams() -> list[Specimen]:
    """As total loads. The cracking load is that of the end that cracked first."""
    specimens = []
    for name, row in table("glasgow_beams").items():
        loads = 2 if row["load"] == "point" else 1
        cracks = [loads * float(row[key]) for key in ("crack_east_kN", "crack_west_kN") if row[key]]
        peak, flexural = loads * float(row["ultimate_kN"]), row["mode"] == "F"
        specimens.append(
            Specimen(name, beam(row), "load_kN", peak, min(cracks, default=None), flexural, group=row["load"])
        )
    return specimens

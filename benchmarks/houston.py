"""The panels and girders of Laskar, Wang, Hsu and Mo (2007), report FHWA/TX-07/0-4759-1."""

from typing import Any

from strutfield import Model
from strutfield.benchmarks.specimen import INCH, KIP, Row, Specimen, table


def panel(row: Row, strand_stress: float, **loading: object) -> Model:
    return Model.model_validate(
        {
            "title": row["name"],
            "panel": {"size": 1398, "thickness": 178, **loading},
            "concrete": {"fc": row["fc_MPa"], "eps0": row["eps0"]},
            "strands": [{"angle": 0, "ratio": row["rho_p"], "stress": strand_stress}],
            "bars": [{"angle": 90, "ratio": row["rho_t"], "fy": row["fy_MPa"], "Es": row["Es_MPa"]}],
        }
    )


def shear_panel(row: Row) -> Model:
    """Group TA: pure shear."""
    return panel(row, float(row["fp_MPa"]), stress={"xy": 1})


def sequential_panel(row: Row) -> Model:
    """Group TE: pulled along the strands, then crushed across them."""
    strand_stress = float(row["prestress_MPa"]) / float(row["rho_p"])
    return panel(row, strand_stress, stress={"y": -1}, held_strain=row["eps1_held"])


def girder(row: Row) -> Model:
    """Assumed: two rows of strands about the reported centroid, their stress, and the support plates."""
    strand = {"area": "0.153 in2", "diameter": "0.5 in", "stress": "165 ksi"}
    strands: list[dict[str, Any]] = [strand | {"count": 6, "height": "3.67 in"}]
    strands.append(strand | {"count": 2 if row["strands"] == "draped" else 6, "height": "7.67 in"})
    for rise, run in ((14, 132), (10, 96)) if row["strands"] == "draped" else ():  # assumed to be of the upper row
        path = [(0, 7.67 + rise), (run, 7.67), (300 - run, 7.67), (300, 7.67 + rise)]
        strands.append(strand | {"count": 2, "path": [(x * INCH, y * INCH) for x, y in path]})
    span = float(row["a_in"])
    stirrups = {"area": f"{row['stirrup_area_in2']} in2", "spacing": f"{row['stirrup_spacing_in']} in", "fy": "60 ksi"}
    return Model.model_validate(
        {
            "title": row["name"],
            "girder": {"length": "25 ft", "section": "TxDOT-A"},
            "concrete": {"fc": f"{row['fc_ksi']} ksi"},
            "strands": strands,
            "bars": [{"count": 2, "area": "0.31 in2", "height": "26 in", "fy": "60 ksi"}],
            "stirrups": [stirrups],
            "supports": [{"x": x * INCH, "plate": "6 in"} for x in (6, 294)],
            "loads": [{"x": x * INCH, "plate": "6 in"} for x in (6 + span, 294 - span)],
        }
    )


def shear_panels() -> list[Specimen]:
    return [
        Specimen(name, shear_panel(row), "shear_MPa", float(row["peak_MPa"]), float(row["crack_MPa"]))
        for name, row in table("houston_shear_panels").items()
    ]


def sequential_panels() -> list[Specimen]:
    """The strength of the concrete is reported for all; the bars across the strands add their yield force."""
    return [
        Specimen(
            name,
            sequential_panel(row),
            "stress_MPa",
            float(
                row["panel_peak_MPa"] or float(row["concrete_peak_MPa"]) + float(row["rho_t"]) * float(row["fy_MPa"])
            ),
            float(row["crack_MPa"]) if row["crack_MPa"] else None,
        )
        for name, row in table("houston_sequential_panels").items()
    ]


def girders() -> list[Specimen]:
    return [
        Specimen(
            name,
            girder(row),
            "shear_kN",
            float(row["peak_shear_kips"]) * KIP,
            flexural=row["mode"].split()[0] == "flexure",
            group="Houston",
        )
        for name, row in table("houston_girders").items()
    ]

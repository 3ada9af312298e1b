"""Laboratory tests as models. docs/validation.md credits their authors and lists what is assumed."""

import csv
from importlib import resources

import strutfield as sf

Row = dict[str, str]


def table(name: str) -> dict[str, Row]:
    """The rows of a shipped table, by specimen."""
    text = resources.files("strutfield.benchmarks").joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return {row["name"]: row for row in csv.DictReader(text.splitlines())}


def houston_panel(row: Row, strand_stress: float, **loading: object) -> sf.Model:
    return sf.Model.model_validate(
        {
            "title": row["name"],
            "panel": {"size": 1398, "thickness": 178, **loading},
            "concrete": {"fc": row["fc_MPa"], "eps0": row["eps0"]},
            "strands": [{"angle": 0, "ratio": row["rho_p"], "stress": strand_stress}],
            "bars": [{"angle": 90, "ratio": row["rho_t"], "fy": row["fy_MPa"], "Es": row["Es_MPa"]}],
        }
    )


def shear_panel(row: Row) -> sf.Model:
    """Group TA of Laskar, Wang, Hsu and Mo (2007): pure shear."""
    return houston_panel(row, float(row["fp_MPa"]), stress={"xy": 1})


def sequential_panel(row: Row) -> sf.Model:
    """Their group TE: pulled along the strands, then crushed across them."""
    strand_stress = float(row["prestress_MPa"]) / float(row["rho_p"])
    return houston_panel(row, strand_stress, stress={"y": -1}, held_strain=row["eps1_held"])

"""A sweep whose cases are rated, and not run."""

import contextlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from strutfield.model.display import units_of
from strutfield.model.errors import ModelError
from strutfield.model.model import Model
from strutfield.model.rating import Rating
from strutfield.model.writer import as_tables
from strutfield.rating.vehicle_file import with_listed_vehicles
from strutfield.sweeps.own_laws import PackedLaw

COLUMNS = ("rating_factor", "vehicle", "level", "action", "x_mm")


class ToRate(NamedTuple):
    method: str | None
    safety: str | None = None
    law: PackedLaw | None = None  # the user's own, for finite elements

    @property
    def digest(self) -> str:
        return f"rated by {self.method}, {self.safety}, {self.law and self.law.digest}"


def with_vehicles(tables: dict[str, Any]) -> dict[str, Any]:
    """With the rows of their file, which a cluster may not see, and which may change before the sweep resumes."""
    if "vehicle_file" in tables.get("rating", ()):
        with contextlib.suppress(ModelError):  # the case itself will say so
            return tables | {"rating": as_tables(with_listed_vehicles(Rating(**tables["rating"])))}
    return tables


def rated(model: Model, how: ToRate) -> dict[str, Any]:
    from strutfield.rating.coverage import Unrated
    from strutfield.rating.result import ELEMENTS, rate
    from strutfield.rating.verdict import not_rated

    # The cases already fill the cores.
    summary = rate(model, method=how.method, safety=how.safety, workers=1 if how.method == ELEMENTS else None).summary
    if summary.get("status") == "stopped":
        return {"status": "stopped", "reason": summary["warnings"][0]}
    worst = min(summary["governing"], key=lambda each: each["factor"])
    outcome = {"status": "rated", "rating_factor": worst["factor"]} | {key: worst[key] for key in COLUMNS[1:]}
    columns = {}
    if how.method == ELEMENTS:
        columns["code_factor"] = min(each["code_factor"] for each in summary["governing"])
    for each in summary["governing"]:
        columns[f"{each['vehicle']} {each['level']}"] = each["factor"]
        if each["level"] == "legal":
            columns[f"{each['vehicle']} posting_load_kN"] = each["posting_load_kN"]
    gaps = not_rated([Unrated(*each.values()) for each in summary["not_rated"]], units_of(model))
    return outcome | {"columns": columns, "warnings": [*gaps, *summary["scope"], *summary["warnings"]]}


def rating_columns(outcomes: Sequence[dict[str, Any]]) -> dict[str, list[Any]]:
    """The lowest factor of each case, and then that of every vehicle and level."""
    rows = [{key: each.get(key) for key in COLUMNS} | each.get("columns", {}) for each in outcomes]
    return {key: [row.get(key) for row in rows] for key in dict.fromkeys(key for row in rows for key in row)}


def least_passing(rows: Sequence[dict[str, Any]], variables: Sequence[str]) -> int | None:
    """The case that rates 1 with the lowest value of the first variable, and then of the next.

    A wider spacing is less strengthening. Values that are not numbers count in the order in which they were given.
    """
    numeric = [key for key in variables if all(isinstance(row[key], int | float) for row in rows)]

    def amount(row: dict[str, Any]) -> list[float]:
        return [-row[key] if ".spacing" in key else row[key] for key in numeric]

    passing = [row for row in rows if (row["rating_factor"] or 0) >= 1]
    return min(passing, key=amount)["case"] if passing else None

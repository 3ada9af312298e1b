"""A rating as the dictionary that `rate --json` prints, and as the rows of its CSV files."""

from typing import Any

import numpy as np

from strutfield.checks.presentation.summary import values
from strutfield.checks.sections.capacity import Term
from strutfield.model.display import customary_columns
from strutfield.model.spreadsheet import as_csv
from strutfield.rating import remarks
from strutfield.rating.by_code import CodeRating, Rated
from strutfield.rating.coverage import Unrated
from strutfield.rating.strengthening import before_keys
from strutfield.rating.traffic import Traffic
from strutfield.rating.verdict import verdict

FORMAT = 1
DEMANDS = {"shear": "force", "tie": "force", "joint": "force", "flexure": "moment", "service": "stress"}


def in_kN(force: float | None) -> float | None:
    return None if force is None else force / 1e3


def effects(traffic: Traffic) -> dict[str, float]:
    sagging, hogging = traffic.greatest((0, 1)) / 1e6, traffic.greatest((0, -1)) / 1e6
    return {
        "max_shear_kN": traffic.greatest((1, 0), (-1, 0)) / 1e3,
        "max_moment_kNm": max(sagging, hogging),
        "max_sagging_kNm": sagging,
        "max_hogging_kNm": hogging,
    }


def headline(rated: Rated, method: str) -> dict[str, Any]:
    names = {"vehicle": rated.vehicle.name, "level": rated.level, "method": method, "action": rated.action.value}
    return names | {"x_mm": round(rated.finding.case.x, 2), "factor": rated.factor, "load_factor": rated.load_factor}


def terms(rated: Rated) -> list[Term]:
    """Those of the resistance, and then the two sides of the balance."""
    (demand, capacity), kind = rated.finding.balance, DEMANDS[rated.action]
    return [*capacity.terms, Term("resistance", capacity.strength, kind, capacity.limit), Term("demand", demand, kind)]


def working(rated: Rated) -> dict[str, Any]:
    case = rated.finding.case
    placement, dead, live = case.loading.placement, case.dead, case.loading.forces
    return {
        "limit": rated.finding.balance.capacity.limit,
        "permanent_shear_kN": dead.shear / 1e3,
        "permanent_moment_kNm": dead.moment / 1e6,
        "vehicle_shear_kN": live.shear / 1e3,
        "vehicle_moment_kNm": live.moment / 1e6,
        "loading": placement.train.name,
        "axles_mm": [None if np.isnan(x) else round(x, 1) for x in placement.places],
        "lanes_mm": [[round(x, 1) for x in ends] for ends in placement.lanes],
        "terms": values(terms(rated)),
    }


def stretches(unrated: list[Unrated]) -> list[dict[str, Any]]:
    return [
        {"from_mm": round(float(start), 2), "to_mm": round(float(end), 2), "action": action, "reason": reason}
        for start, end, action, reason in unrated
    ]


def summarise(rating: CodeRating) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "title": rating.member.title,
        "code": rating.rating.code,
        "method": rating.method,
        "edition": rating.edition,
        "at_mm": rating.at,
        "governing": [
            headline(each, rating.method)
            | {"safe_load_kN": in_kN(each.safe_load), "posting_load_kN": in_kN(each.posting_load)}
            for each in rating.governing
        ],
        "ratings": [headline(each, rating.method) | working(each) for each in rating.ratings],
        "effects": {each.vehicle.name: effects(each) for each in rating.traffic},
        "factors": [each._asdict() for each in rating.factors],
        "conventions": {key: value for key, (value, _) in rating.conventions.items()},
        **rating.life,
        **before_keys(rating),
        "not_rated": stretches(rating.unrated),
        "verdict": verdict(rating),
        "cautions": list(remarks.cautions(rating)),
        "warnings": remarks.warnings(rating),
        "scope": list(remarks.scope(rating)),
    }


def csv_of(rating: CodeRating, rows: list[dict[str, Any]]) -> str:
    columns: dict[str, Any] = {key: [row[key] for row in rows] for key in rows[0]}
    columns |= customary_columns(columns, rating.member.units)
    return as_csv([list(columns), *zip(*columns.values(), strict=True)])


def tables(rating: CodeRating) -> dict[str, str]:
    """By the names of their files."""
    ratings, along = [], []
    for each in rating.ratings:
        head, governs = headline(each, rating.method), any(each is other for other in rating.governing)
        loads = {"safe_load_kN": each.safe_load, "posting_load_kN": each.posting_load}
        ratings.append(head | {"governs": governs} | {key: in_kN(x) if governs else None for key, x in loads.items()})
        along += [head | {"x_mm": round(x, 3), "factor": value / each.load_factor} for x, value in each.finding.along]
    return {"ratings.csv": csv_of(rating, ratings), "along.csv": csv_of(rating, along)}

"""A rating by finite elements as the dictionary that `rate --json` prints, and as the rows of its CSV files."""

from typing import Any

from strutfield.rating import summary as by_code
from strutfield.rating.by_code import lowest
from strutfield.rating.by_elements.level import Level
from strutfield.rating.by_elements.rating import METHOD, ElementRating
from strutfield.rating.by_elements.remarks import cautions, factors_used, routine, scope
from strutfield.rating.by_elements.search import Run, Search
from strutfield.rating.by_elements.verdict import verdict
from strutfield.rating.strengthening import before_keys
from strutfield.rating.summary import csv_of, in_kN


def of_runs(level: Level) -> dict[str, Any]:
    """The strength that the runs give. Without one, its `factor` is None."""
    answer = level.answer
    return {
        "vehicle": level.vehicle.name,
        "level": level.level,
        "method": METHOD,
        "action": level.failure,
        "x_mm": answer and answer.run.outcome.x,
        "factor": level.strength,
        "load_factor": level.load_factor,
    }


def position_of(run: Run) -> dict[str, Any]:
    position = run.trial.position
    return {
        "loading": position.loading,
        "axles_mm": [x for x, _ in position.axles],
        "axles_kN": [weight / 1e3 for _, weight in position.axles],
        "lanes_mm": [list(ends) for ends in position.lanes],
    }


def working(rating: ElementRating, level: Level) -> dict[str, Any]:
    if not (answer := level.answer):
        return {}
    trial, outcome = answer.run.trial, answer.run.outcome
    found = position_of(answer.run) | {
        "failure_mode": outcome.mode,
        "failure_uncertain": outcome.is_uncertain,
        "lanes_at_peak": outcome.lanes,
        "as_sound": rating.is_as_sound(level.search),
        "shear_shown_to": level.shear_shown_to,
        "phi": answer.phi.value,
        "distribution": answer.distribution,
        "impact": trial.impact,
        "DC": trial.position.DC,
        "DW": trial.position.DW,
        "permanent_shear_kN": outcome.permanent[0] / 1e3,
        "permanent_moment_kNm": outcome.permanent[1] / 1e6,
        "peak_shear_kN": outcome.total[0] / 1e3,
        "peak_moment_kNm": outcome.total[1] / 1e6,
    }
    if check := rating.mesh_checks.get(level.search):
        change = rating.mesh_change(level.search)
        found["mesh_check"] = {
            "elements": len(check.trial.mesh.cells),
            "failure_mode": check.outcome.mode,
            "factor": None if change is None else (1 + change) * answer.multiple / level.load_factor,
            "change": change,
        }
    return found


def headline(rating: ElementRating, level: Level) -> dict[str, Any]:
    head = by_code.headline(level.limit, rating.code.method) if level.limit else of_runs(level)
    loads = {"safe_load_kN": in_kN(level.safe_load), "posting_load_kN": in_kN(level.posting_load)}
    return head | loads | {"code_factor": lowest(level.by_code).factor}


def run_row(search: Search, run: Run) -> dict[str, Any]:
    outcome = run.outcome
    row = {"vehicle": search.traffic.vehicle.name, "purpose": run.purpose, "centre_mm": run.trial.position.centre}
    row |= {"status": outcome.status, "failure_mode": outcome.mode, "x_mm": outcome.x, "lanes": outcome.lanes}
    multiple = None if run.purpose == "characteristic" else search.multiple(run)
    return row | {"phi": run.trial.phi, "multiple": multiple, "remark": outcome.remark} | position_of(run)


def summarise(rating: ElementRating) -> dict[str, Any]:
    code = by_code.summarise(rating.code)
    ratings = []
    for level in rating.levels:
        ratings.append(of_runs(level) | working(rating, level))
        ratings += [by_code.headline(each, rating.code.method) | by_code.working(each) for each in level.kept]
    return code | {
        "method": METHOD,
        "safety": rating.margin.safety,
        "status": "rated" if rating.is_complete else "stopped",
        "governing": [headline(rating, each) for each in rating.levels],
        "ratings": ratings,
        "factors": [each._asdict() for each in factors_used(rating)],
        "not_rated": by_code.stretches(rating.unrated),
        "verdict": verdict(rating),
        "cautions": cautions(rating),
        "warnings": [*cautions(rating), *routine(rating)],
        **rating.code.life,
        **before_keys(rating.code),
        "scope": list(scope(rating)),
        "law": rating.member.analysis.law,
        "elements": len(rating.state.structure.mesh.cells),
        "axle_length_mm": rating.state.patch,
        "runs": run_rows(rating),
        "by_code": {key: code[key] for key in ("method", "governing", "ratings", "not_rated")},
    }


def run_rows(rating: ElementRating) -> list[dict[str, Any]]:
    searches = (each for search in rating.searches for each in rating.both(search))
    return [run_row(each, run) | {"as_sound": rating.is_as_sound(each)} for each in searches for run in each.runs]


def tables(rating: ElementRating) -> dict[str, str]:
    """By the names of their files. The factors along the girder are the code's."""
    rows, unset = [], dict.fromkeys(("safe_load_kN", "posting_load_kN", "code_factor"))
    for level in rating.levels:
        governing = headline(rating, level)
        for row in (of_runs(level), *(by_code.headline(each, rating.code.method) for each in level.kept)):
            governs = row.items() <= governing.items()
            rows.append(row | {"governs": governs} | ({key: governing[key] for key in unset} if governs else unset))
    runs = run_rows(rating)
    for row in runs:
        row["axle_places"] = "; ".join(f"{x:g} mm" for x in row.pop("axles_mm"))
        row["lane_places"] = "; ".join(f"{start:g} to {end:g} mm" for start, end in row.pop("lanes_mm"))
        del row["axles_kN"]
    files = {"ratings.csv": csv_of(rating.code, rows), "runs.csv": csv_of(rating.code, runs)}
    return by_code.tables(rating.code) | files

"""The result of a sweep."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from strutfield.member.resolve import resolve
from strutfield.model.display import SI, US, Unit, Units, customary_columns, rounded_down, units_of
from strutfield.model.errors import ModelError
from strutfield.model.model import Model
from strutfield.model.quantities import number_and_unit
from strutfield.model.safe_files import staged
from strutfield.model.strengthening import is_strengthened
from strutfield.model.table import suggestion
from strutfield.pictures.drawing import BLUE, PALETTE, Dots, Drawing, Lines, printable
from strutfield.sweeps.cases import Case
from strutfield.sweeps.changes import bare_unit
from strutfield.sweeps.ratings import least_passing, rating_columns
from strutfield.sweeps.stored import CURVES, FORMAT, RESULTS, SUMMARY, Curve, Row, curve_rows, read_folder, rows_csv
from strutfield.sweeps.warnings import cases_by_warning, warning_lines
from strutfield.sweeps.workers import Outcome

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MEMBER = ("peak_load_kN", "peak_shear_kN", "cracking_load_kN", "cracking_shear_kN", "deflection_at_peak_mm")
PANEL = ("peak_stress_MPa", "peak_shear_MPa", "cracking_stress_MPa", "cracking_shear_MPa", "strain_at_peak")
ANY = ("failure_mode", "failure_x_mm", "final_load_ratio", "elements", "steps", "iterations", "max_residual")
FRACTILE = 0.05
PICTURES = ("strength", "curves")
LISTED = 30  # rows that are printed


def variable_columns(cases: Sequence[Case]) -> dict[str, list[Any]]:
    """Values that share a unit become numbers, with the unit in their heading."""
    columns: dict[str, list[Any]] = {}
    for place in dict.fromkeys(place for case in cases for place in case.changes):
        values = [case.changes.get(place) for case in cases]
        parts = [None if value is None else number_and_unit(str(value)) or (value, None) for value in values]
        if len(units := {part[1] for part in parts if part}) == 1 and (unit := units.pop()) is not None:
            unit = unit or bare_unit(place)
            columns[f"{place} ({unit})" if unit else place] = [part and part[0] for part in parts]
        else:
            columns[place] = [
                json.dumps(value, default=str) if isinstance(value, list | tuple) else value for value in values
            ]
    return columns


def reason(outcome: Outcome) -> str:
    stops = [warning for warning in outcome.get("warnings", ()) if warning.startswith("The analysis stopped")]
    return str(outcome.get("reason") or " ".join(stops))


def curve_of(outcome: Outcome) -> Curve | None:
    return {name: np.array(values) for name, values in outcome["curve"].items()} if outcome.get("steps") else None


def strength_key(model: Model) -> str:
    return "peak_stress_MPa" if model.panel else "peak_shear_kN" if resolve(model).is_rated_by_shear else "peak_load_kN"


def statistics_of(strengths: np.ndarray) -> dict[str, float | None]:
    # Of n values, the k-th lowest has on average a share k / (n + 1) of the population below it.
    enough = len(strengths) + 1 >= 1 / FRACTILE
    return {
        "mean": float(strengths.mean()),
        "cov": float(strengths.std(ddof=1) / (strengths.mean() or 1)),
        "fractile_5": float(np.quantile(strengths, FRACTILE, method="weibull")) if enough else None,
    }


class Sweep:
    """The table that `sweep` made. Print it for an overview.

    Attributes:
        rows: One dictionary for each case, with the columns of results.csv.
        summary: A dictionary with the keys of summary.json, including any `statistics`.
        curves: If they were kept, each case's columns of curve.csv as arrays, or None for a case that has none.
    """

    def __init__(
        self,
        model: Model,
        cases: Sequence[Case],
        outcomes: Sequence[Outcome],
        random: bool,
        grid: bool,
        rated: bool = False,
        curves: bool = False,
    ) -> None:
        units = units_of(model)
        columns: dict[str, Any] = {"case": range(1, len(cases) + 1)}
        columns |= {"name": [case.name for case in cases]} if any(case.name for case in cases) else {}
        columns |= variable_columns(cases) | {"status": [each["status"] for each in outcomes]}
        results = {key: [each.get(key) for each in outcomes] for key in (*(PANEL if model.panel else MEMBER), *ANY)}
        results = rating_columns(outcomes) if rated else results
        columns |= results | customary_columns(results, units) | {"reason": list(map(reason, outcomes))}
        columns["warnings"] = [" ".join(each.get("warnings", ())) for each in outcomes]
        self.rows: list[Row] = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        self.curves: list[Curve | None] | None = list(map(curve_of, outcomes)) if curves else None

        key = "rating_factor" if rated else strength_key(model)
        strengths = np.array([each for each in results[key] if each is not None])
        self.summary: dict[str, Any] = {
            "format": FORMAT,
            "title": model.title,
            "kind": "random" if random else "grid" if grid else "cases",
            "units": units.name,
            "cases": len(cases),
            "finished": len(strengths),
            "curves": curves,
            "strength": key,
            "statistics": statistics_of(strengths) if random and len(strengths) > 1 else None,
            "warnings": list(cases_by_warning(outcomes)),
        }
        if rated and not random and is_strengthened(model):
            self.summary["least_passing_case"] = least_passing(self.rows, self._variables)

    @property
    def _rated(self) -> bool:
        return bool(self.summary["strength"] == "rating_factor")

    @property
    def _units(self) -> Units:
        return US if self.summary["units"] == US.name else SI

    @property
    def _variables(self) -> list[str]:
        columns = list(self.rows[0])
        return [each for each in columns[1 : columns.index("status")] if each != "name"]

    def _unit(self, column: str) -> Unit:
        """That in which a metric column is shown."""
        force, others = self._units.force, {"MPa": self._units.stress, "mm": self._units.displacement}
        known = others | {"kN": force._replace(size=force.size / 1e3), "strain": Unit("‰", 1e-3, 2)}
        return known.get(column.rpartition("_")[2], Unit("", 1, 3))

    def _case(self, row: Row) -> str:
        values = [row.get("name"), *(f"{key} = {row[key]}" for key in self._variables if row[key] is not None)]
        return ", ".join(filter(None, values))

    def _shown(self, strength: float) -> str:
        return rounded_down(strength) if self._rated else self._unit(self.summary["strength"]).show(strength)

    def _cause(self, row: dict[str, Any]) -> str:
        return f"{row['vehicle']} at {row['level']} level, {row['action']}" if self._rated else row["failure_mode"]

    def __str__(self) -> str:
        counts, what = f"{self.summary['finished']} of {len(self.rows)}", "rating" if self._rated else "strength"
        lines = [f"{self.summary['title'] or 'Untitled model'}: {counts} cases have a {what}"]
        for row in [row for row in self.rows if self.summary["kind"] != "random" or row["reason"]][:LISTED]:
            outcome = row["reason"] or f"{self._shown(row[self.summary['strength']])}, {self._cause(row)}"
            lines.append(f"  {row['case']:3}  {self._case(row)}: {outcome}")
        if statistics := self.summary["statistics"]:
            fractile = statistics["fractile_5"]
            lines.append(
                f"  Mean {self._shown(statistics['mean'])}, COV {statistics['cov']:.1%}, 5% fractile "
                + ("needs 19 cases" if fractile is None else self._shown(fractile))
            )
            if self.summary["finished"] < len(self.rows):
                lines.append(f"  The cases without a {what} are left out, and may be the weakest.")
        elif len(self.rows) > LISTED:
            lines.append(f"  ... and {len(self.rows) - LISTED} more")
        if case := self.summary.get("least_passing_case"):
            lines.append(f"  The least that rates 1 or more is case {case}: {self._case(self.rows[case - 1])}.")
        elif "least_passing_case" in self.summary:
            lines.append("  No case rates 1 or more.")
        return "\n".join(map(printable, [*lines, *warning_lines(self.summary["warnings"], self.rows)]))

    def _strengths(self) -> Drawing:
        title, kind, column = (self.summary[key] for key in ("title", "kind", "strength"))
        rows, unit = [row for row in self.rows if row[column] is not None], self._unit(column)
        strength = unit.of(np.array([row[column] for row in rows]))
        label = f"{column.rsplit('_', 1)[0].replace('_', ' ').capitalize()}, {unit.label}"
        label = "Lowest rating factor" if self._rated else label
        if kind == "random":
            shares = np.arange(1, len(rows) + 1) / (len(rows) + 1)
            drawing = Drawing(title, label, "Share of cases that are weaker")
            drawing.add(Dots(np.column_stack([np.sort(strength), shares]), BLUE))
            for (name, key), colour in zip(
                (("mean", "mean"), ("5% fractile", "fractile_5")), PALETTE[1:], strict=False
            ):
                if value := (self.summary["statistics"] or {}).get(key):
                    x = unit.of(value)
                    drawing.add(Lines([[(x, 0), (x, 1)]], colour, dashed=True, label=f"{name}, {self._shown(value)}"))
            return drawing
        numeric = [key for key in self._variables if all(isinstance(row[key], float) for row in self.rows)]
        axis = (
            max(numeric, key=lambda key: len({row[key] for row in self.rows}), default="case")
            if kind == "grid"
            else "case"
        )
        others = [key for key in ("name", *self._variables) if key != axis and axis != "case" and key in self.rows[0]]
        series: dict[str, list[tuple[float, float]]] = {}
        for row, value in zip(rows, strength, strict=True):
            series.setdefault(", ".join(f"{key} = {row[key]}" for key in others), []).append((row[axis], value))
        drawing = Drawing(title, axis, label)
        for number, (name, points) in enumerate(series.items()):
            colour = PALETTE[number % len(PALETTE)]
            if axis != "case":
                drawing.add(Lines([sorted(points)], colour, label=name if len(series) <= len(PALETTE) else ""))
            drawing.add(Dots(points, colour))
        return drawing

    def _curves(self) -> Drawing:
        if self.curves is None:
            raise ModelError('picture = "curves": this sweep kept none; repeat it with curves=True, or --curves')
        columns = ("strain", "stress_MPa") if "peak_stress_MPa" in self.rows[0] else ("deflection_mm", "load_kN")
        labels = (f"{each.split('_')[0].capitalize()}, {self._unit(each).label}" for each in columns)
        drawing, few = Drawing(self.summary["title"], next(labels), next(labels)), len(self.rows) <= len(PALETTE)
        for number, (row, curve) in enumerate(zip(self.rows, self.curves, strict=True)):
            if curve:
                points = np.column_stack([self._unit(each).of(curve[each]) for each in columns])[
                    curve["stage"] != "pull"
                ]
                stopped = row[self.summary["strength"]] is None
                label = (
                    (self._case(row) or f"case {row['case']}") + ", stopped" * stopped if few else "stopped" * stopped
                )
                drawing.add(Lines([points], PALETTE[number] if few else BLUE, 1.4 if few else 0.5, stopped, label))
        return drawing

    def plot(self, what: str = "strength", *, ax: "Axes | None" = None) -> Any:
        """Draw the "strength", or the "curves" if they were kept. Returns `ax`, or without it a new Matplotlib figure.

        The strength is drawn against the grid's longest axis, against the case's number, or as a distribution.
        """
        from strutfield.pictures.figures import rendered

        if what not in PICTURES:
            raise ModelError(f"picture = {what!r}: unknown for a sweep; {suggestion(str(what), PICTURES)}")
        return rendered([self._curves() if what == "curves" else self._strengths()], ax)

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write results.csv, summary.json and sweep.png, and any curves. Earlier files that differ are kept."""
        with staged(Path(folder), (CURVES, "curves.png")) as scratch:
            (scratch / RESULTS).write_bytes(rows_csv(self.rows).encode())
            (scratch / SUMMARY).write_text(json.dumps(self.summary, indent=2) + "\n", encoding="utf-8")
            self.plot().savefig(scratch / "sweep.png")
            if self.curves is not None:
                rows = list(curve_rows(self.curves, self._units)) or [{"case": None, "step": None}]
                (scratch / CURVES).write_bytes(rows_csv(rows).encode())
                self.plot("curves").savefig(scratch / "curves.png")
        return Path(folder)


def read_sweep(folder: str | os.PathLike[str]) -> Sweep:
    """Return the `Sweep` that was written to `folder`, with its curves if it kept them."""
    table = Sweep.__new__(Sweep)
    table.summary, table.rows, table.curves = read_folder(Path(folder))
    return table

"""The result of an analysis, as the user sees it."""

import copy
import dataclasses
import functools
import json
import os
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from strutfield.findings.comparison import compared
from strutfield.findings.fields import concrete_fields, link_fields
from strutfield.findings.record import Record
from strutfield.findings.section_forces import Sections
from strutfield.findings.summary import summarise
from strutfield.model.display import customary_columns, units_of
from strutfield.model.errors import ModelError
from strutfield.model.measured import Measured, read_measured
from strutfield.model.safe_files import staged
from strutfield.model.spreadsheet import as_csv
from strutfield.model.units import length_argument, window_argument
from strutfield.model.writer import as_tables, as_toml
from strutfield.report.text import as_text
from strutfield.solver.stages import LOADING, PULL

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from strutfield.pictures.plots import Plots

MOST_FRAMES = 20
MESH_TOLERANCE = 0.05


class Result:
    """What `run` found. Print it for the strength, the failure mode and the warnings.

    Attributes:
        model: The model that was analysed.
        summary: A dictionary with the keys of summary.json, such as `status` and `peak_shear_kN`.
        curve: A dictionary with the columns of curve.csv, as arrays with one value for each step.
    """

    def __init__(self, record: Record, summary: dict[str, Any] | None = None, curve: dict | None = None) -> None:
        self._record = record
        self.model = record.model
        self.curve: dict[str, np.ndarray] = curve or record.curve()
        self.summary: dict[str, Any] = summary or summarise(record, self.curve)

    def __getstate__(self) -> dict[str, Any]:
        """A user's own law stays behind: it may be a local function, and its address means nothing elsewhere."""
        record = copy.copy(self._record)
        vars(record).pop("diagonal_cracks", None)  # it holds a factorised matrix
        record.structure = copy.copy(record.structure)
        record.structure.law = dataclasses.replace(record.structure.law, source=None, function=0)
        return {"_record": record, "model": self.model, "curve": self.curve, "summary": self.summary}

    def __str__(self) -> str:
        return as_text(self.summary, units_of(self.model))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _add_mesh_check(self, finer: "Result") -> None:
        key = "peak_stress_MPa" if self.model.panel else "peak_load_kN"
        peak, finer_peak = self.summary[key], finer.summary[key]
        change = finer_peak / peak - 1 if peak and finer_peak else None
        check = {name: finer.summary[name] for name in ("elements", "status", key, "failure_mode")}
        self.summary["mesh_check"] = {"mesh_size_mm": finer.model.analysis.mesh_size, **check, "change": change}
        if change is None or abs(change) > MESH_TOLERANCE:
            warning = f"The finer mesh does not confirm the strength within {MESH_TOLERANCE:.0%}; refine it further."
            self.summary["warnings"].insert(0, warning)

    def _step(self, step: int | None) -> int:
        count = len(self._record.steps)
        if not count:
            raise IndexError("this result has no steps: the member failed before its first stage ended")
        step = (self._record.highest or -1) if step is None else step
        if not isinstance(step, int | np.integer):
            raise ModelError(f"step = {step!r}: must be a whole number, or None for the peak")
        if not -count <= step < count:
            raise IndexError(f"step = {step}: this result has {count} steps, numbered from 0")
        return step % count

    def fields(self, step: int | None = None) -> dict[str, np.ndarray]:
        """The concrete's fields by element, with its centre `x` and `y`. By default at the highest load."""
        structure = self._record.structure
        x, y = structure.mesh.centres.T.copy()
        return {"x": x, "y": y} | concrete_fields(structure, self._record.snapshots[self._step(step)])

    def links(self, step: int | None = None) -> dict[str, np.ndarray]:
        """Arrays of the strain, stress and force of the steel that is not smeared. By default at the highest load.

        A link is the piece of a bar, strand or tendon that lies in one element.
        """
        return link_fields(self._record.structure, self._record.snapshots[self._step(step)])

    def section(self, x: float | str, step: int | None = None) -> dict[str, float]:
        """The shear, moment and axial force on the vertical section at `x`. By default at the highest load.

        The shear is also split into the shares of the web, the flanges and the tendons. Where a girder's faces slope,
        `inclined_chords_kN` is the part of the first two that the slope of the chords carries.
        """
        structure, number = self._record.structure, self._step(step)
        if structure.web is None:
            raise ModelError("section: a panel has none; read its stresses from fields()")
        left, right = structure.mesh.nodes[:, 0].min(), structure.mesh.nodes[:, 0].max()
        if not left <= (position := length_argument("x", x)) <= right:
            raise ModelError(f"x = {x!r}: must be from {left:g} to {right:g} mm")
        record = self._record
        return Sections(structure, record.steps[number], record.snapshots[number], record.member.girder).at(position)

    def with_measured(self, path: str | os.PathLike[str]) -> "Result":
        """A copy with a test's readings, from a CSV file, laid over its curve in the plot and in the report."""
        return self._with(read_measured(path, self.model))

    def _with(self, measured: Measured) -> "Result":
        record = copy.copy(self._record)
        record.measured = measured
        return Result(record, copy.deepcopy(self.summary) | {"measured": compared(measured, self.summary)}, self.curve)

    @functools.cached_property
    def _plots(self) -> "Plots":
        from strutfield.pictures.plots import Plots

        return Plots(self._record, self.summary, self.curve)

    def plot(
        self,
        what: str = "curve",
        step: int | None = None,
        *,
        x: tuple[float | str, float | str] | None = None,
        ax: "Axes | Sequence[Axes] | None" = None,
        over: Any = None,
        extent: Sequence[float | str] | None = None,
    ) -> Any:
        """Draw the "curve", "cracks", "stress-field", "events", "shear", "forces" or "model", a field or a gauge.

        Args:
            what: The name of the picture.
            step: The step to show. By default, that of the highest load.
            x: The two ends of the part to show. By default, the whole member.
            ax: Matplotlib axes to draw on. For a picture of several parts, give a list, or you get the first part.
            over: Measured cracks to lie under "cracks" or "stress-field": lists of points, a CSV file, or an image.
            extent: Where the left, right, bottom and top of that image lie on the member.

        Returns:
            `ax`, or without it a new Matplotlib figure.
        """
        from strutfield.pictures.by_name import OVER_A_PATTERN, drawings, lay_over
        from strutfield.pictures.figures import rendered

        plots, window = self._plots, window_argument(x, self._record.structure.mesh.nodes)
        if what == "model":
            parts = plots.sketch.drawings(window)
        else:
            parts = drawings(plots, what, self._step(step), step is not None, window)
        if over is not None or extent is not None:
            if what not in OVER_A_PATTERN:
                raise ModelError(f'over: the picture {what!r} cannot lie over a pattern; choose "cracks"')
            lay_over(plots, parts[0], over, extent)
        return rendered(parts, ax)

    def _frames(self) -> list[int]:
        """The steps to show: an even spread, with every stage and event, and the peak."""
        record = self._record
        spread = np.linspace(0, len(record.steps) - 1, min(len(record.steps), MOST_FRAMES)).round().astype(int)
        built = [number for number, step in enumerate(record.steps) if step.stage not in (PULL, LOADING)]
        events = [event["step"] for event in self.summary["events"].values()]
        return sorted({*map(int, spread), *built, *filter(None, (record.highest, *events))})

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write the summary, the curve, the report, the stored result and the ParaView files. Earlier ones are kept.

        After a full disk or Ctrl-C, the files that are whole stay, and the error is raised.
        """
        from strutfield.report.page import as_html
        from strutfield.results import archive, vtk

        record, frames, failure = self._record, self._frames(), None
        columns = self.curve | customary_columns(self.curve, units_of(self.model))

        def text(make: Callable[[], str]) -> Callable[[Path], object]:
            return lambda path: path.write_bytes(make().encode())

        # The small and the vital come first.
        files: dict[str, Callable[[Path], object]] = {
            "summary.json": text(lambda: json.dumps(self.summary, indent=2) + "\n"),
            "curve.csv": text(lambda: as_csv([list(columns), *zip(*columns.values(), strict=True)])),
            "model-as-run.toml": text(lambda: as_toml(as_tables(self.model))),
            archive.NAME: lambda path: archive.write_archive(path, record, self.summary, self.curve),
            "report.html": text(lambda: as_html(self, self._plots, frames)),
            "results.pvd": lambda path: vtk.write_series(path.parent, record, frames),
        }
        with staged(Path(folder), [*files, vtk.STEPS_FOLDER]) as scratch:
            for name, write in files.items():
                try:
                    write(scratch / name)
                except (OSError, KeyboardInterrupt) as error:
                    failure = error
                    (scratch / name).unlink(missing_ok=True)
                    shutil.rmtree(scratch / vtk.STEPS_FOLDER, ignore_errors=True)
                    if isinstance(error, KeyboardInterrupt):
                        break
        if failure:
            raise failure
        return Path(folder)


def read_result(path: str | os.PathLike[str], *, units: str | None = None) -> Result:
    """Return the `Result` that a run stored in the folder `path`, with all its steps.

    Set `units` to "SI" or "US" to change the units in which it is printed and drawn.
    """
    from strutfield.results.archive import read_archive

    return Result(*read_archive(Path(path), units and str(units).upper()))

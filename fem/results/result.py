"""The result of an analysis, as the user sees it."""

import csv
import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from strutfield.model.errors import ModelError
from strutfield.model.quantities import convert
from strutfield.model.safe_files import staged
from strutfield.results.fields import concrete_fields, link_fields
from strutfield.results.record import Record
from strutfield.results.statics import section_forces
from strutfield.results.summary import summarise
from strutfield.results.text import as_text
from strutfield.solver.stages import LOADING, PULL

MOST_FRAMES = 24
MESH_TOLERANCE = 0.05


class Result:
    """`summary` has the keys of summary.json and `curve` the columns of curve.csv. Print it for a report."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self.model = record.model
        self.curve: dict[str, np.ndarray] = record.curve()
        self.summary: dict[str, Any] = summarise(record, self.curve)

    def __str__(self) -> str:
        return as_text(self.summary)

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
        step = (self._record.highest or -1) if step is None else step
        if not -count <= step < count:
            raise IndexError(f"step = {step}: this result has {count} steps, numbered from 0")
        return step

    def fields(self, step: int | None = None) -> dict[str, np.ndarray]:
        """The concrete's fields by element, with its centre `x` and `y`. By default at the highest load."""
        structure = self._record.structure
        x, y = structure.mesh.centres.T
        return {"x": x, "y": y} | concrete_fields(structure, self._record.snapshots[self._step(step)])

    def links(self, step: int | None = None) -> dict[str, np.ndarray]:
        """The strain, stress and force of each link that is not smeared. By default at the highest load."""
        return link_fields(self._record.structure, self._record.snapshots[self._step(step)])

    def section(self, x: float | str, step: int | None = None) -> dict[str, float]:
        """Shear, moment and axial force on the vertical section at `x`, and who carries the shear."""
        structure, number = self._record.structure, self._step(step)
        if structure.web is None:
            raise ModelError("section: a panel has none; read its stresses from fields()")
        left, right = structure.mesh.nodes[:, 0].min(), structure.mesh.nodes[:, 0].max()
        try:
            position = convert(x, "mm", "a length", '1500 (mm) or "5 ft"')
        except ValueError as error:
            raise ModelError(f"x = {x!r}: {error}") from None
        if not left <= position <= right:
            raise ModelError(f"x = {x!r}: must be from {left:g} to {right:g} mm")
        return section_forces(structure, self._record.steps[number], self._record.snapshots[number], position)

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write summary.json, curve.csv and the ParaView files. Earlier results there are kept."""
        from strutfield.results.vtk import write_series

        record = self._record
        spread = np.linspace(0, len(record.steps) - 1, min(len(record.steps), MOST_FRAMES)).round().astype(int)
        built = [number for number, step in enumerate(record.steps) if step.stage not in (PULL, LOADING)]
        numbers = sorted(
            {*map(int, spread), *built, *(each for each in (record.highest, *record.events.values()) if each)}
        )
        with staged(Path(folder)) as scratch:
            (scratch / "summary.json").write_text(json.dumps(self.summary, indent=2) + "\n", encoding="utf-8")
            with (scratch / "curve.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows([list(self.curve), *zip(*self.curve.values(), strict=True)])
            write_series(scratch, record.structure, {n: (record.snapshots[n].u, record.snapshots[n]) for n in numbers})
        return Path(folder)

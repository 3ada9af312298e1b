"""The converged steps of one analysis, and the curve through them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from strutfield.elements.panel import stress_ratios
from strutfield.elements.structure import Structure
from strutfield.model.model import Model
from strutfield.results.fields import Snapshot
from strutfield.results.statics import largest_shear
from strutfield.solver.stages import LOADING, PULL, STOPPED, Step


@dataclass
class Record:
    model: Model
    structure: Structure
    steps: list[Step] = field(default_factory=list)
    snapshots: list[Snapshot] = field(default_factory=list)
    status: str = STOPPED
    remark: str = ""  # why the solver gave up, if it did
    iterations: int = 0
    seconds: float = 0.0

    @property
    def highest(self) -> int | None:
        """The step with the highest load."""
        loaded = [number for number, step in enumerate(self.steps) if step.stage == LOADING]
        return max(loaded, key=lambda number: self.steps[number].factor, default=None)

    @property
    def cracking(self) -> int | None:
        """The step that carried the cracking load: the higher of the two around the event."""
        first = next((number for number, step in enumerate(self.steps) if step.cracked), None)
        return None if first is None else max(first, first - 1, key=lambda number: self.steps[number].factor)

    def curve(self) -> dict[str, np.ndarray]:
        """The columns of curve.csv."""
        model, steps = self.model, self.steps
        factor, displacement = (
            np.array([getattr(step, name) for step in steps]) for name in ("factor", "displacement")
        )
        columns: dict[str, Any] = {"step": range(len(steps)), "stage": [step.stage for step in steps]}
        if model.girder:
            shears = [largest_shear(model, model.girder, step.factor, step.reactions) for step in steps]
            columns |= {
                "deflection_mm": displacement,
                "load_kN": factor / 1e3,
                "shear_kN": np.array(shears) / 1e3,
            }
        elif model.panel:
            stress = factor / (model.panel.size**2 * model.panel.thickness)
            shear_ratio = np.array(
                [0 if step.stage == PULL else abs(stress_ratios(model.panel)[2]) for step in steps]
            )
            columns |= {"strain": displacement, "stress_MPa": stress, "shear_MPa": stress * shear_ratio}
        columns |= {
            "control": [step.control for step in steps],
            "residual": [step.residual for step in steps],
        }
        return {name: np.array(values) for name, values in columns.items()}

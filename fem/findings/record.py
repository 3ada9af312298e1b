"""The converged steps of one analysis, and the curve through them."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from strutfield.elements.axes import Axes, member_axes
from strutfield.elements.external import ExternalTendon
from strutfield.elements.panel import stress_ratios
from strutfield.elements.structure import Structure
from strutfield.findings.events import DiagonalCracks, cracking_events, stirrup_events
from strutfield.findings.fields import plain_name
from strutfield.findings.reactions import reaction_columns
from strutfield.findings.shear_force import FrameShear, StraightShear, shear_force
from strutfield.findings.steel import Onset
from strutfield.findings.stop import PARTIAL, Stop
from strutfield.member.member import Member
from strutfield.member.resolve import resolve
from strutfield.model.measured import Measured
from strutfield.model.model import Model
from strutfield.results.snapshots import Snapshot
from strutfield.solver.construction import PRESTRESS
from strutfield.solver.stages import LOADING, PULL, STOPPED
from strutfield.solver.stepper import FIRST_LEG, Step
from strutfield.version import __version__


@dataclass
class Record:
    model: Model
    structure: Structure
    steps: list[Step] = field(default_factory=list)
    snapshots: Sequence[Snapshot] = field(default_factory=list)
    status: str = STOPPED
    remark: str = ""  # why the solver gave up, if it did
    stop: Stop | None = None  # and where the member was giving way
    iterations: int = 0
    version: str = __version__  # of the release that computed it
    measured: Measured | None = None  # a test that is laid over it

    @functools.cached_property
    def member(self) -> Member:
        return resolve(self.model)

    @functools.cached_property
    def axes(self) -> Axes:
        return member_axes(self.member, self.structure.mesh, self.structure.loading)

    @functools.cached_property
    def shear(self) -> StraightShear | FrameShear:
        return shear_force(self.structure, self.axes, self.steps, self.snapshots)

    @property
    def highest(self) -> int | None:
        """The step with the highest load in the last leg that was reached, its start included."""
        if not self.steps or self.steps[-1].stage != LOADING:
            return None
        first = next(number for number, step in enumerate(self.steps) if step.leg == self.steps[-1].leg)
        return max(
            range(first - 1, len(self.steps)), key=lambda n: (self.steps[n].stage == LOADING, self.steps[n].load)
        )

    @property
    def finished(self) -> int:
        """The step at which the member is built and not yet loaded. It is past the last if there is none."""
        return next((number for number, step in enumerate(self.steps) if step.stage == PRESTRESS), len(self.steps))

    @functools.cached_property
    def diagonal_cracks(self) -> DiagonalCracks:
        return DiagonalCracks(self.structure, self.axes)

    def events(self) -> dict[str, Onset]:
        if not self.steps:
            return {}
        states, finished = self.snapshots, self.finished
        has_cracking = self.structure.law.cracks and self.steps[-1].stage != PARTIAL  # that one has no load to give
        cracking = cracking_events(self.diagonal_cracks, states, finished) if has_cracking else {}
        return cracking | stirrup_events(self.structure, self.axes, states, finished)

    def external_forces(self) -> Iterator[tuple[ExternalTendon, np.ndarray]]:
        """For each tendon, those of its pieces, with a row for each step."""
        forces, first = np.array([step.external_forces for step in self.steps]), 0
        for tendon in self.structure.external if self.steps else ():
            yield tendon, forces[:, first : (first := first + len(tendon.lengths))]

    def curve(self) -> dict[str, np.ndarray]:
        """The columns of curve.csv."""
        steps, structure = self.steps, self.structure

        def column(name: str) -> np.ndarray:
            return np.array([getattr(step, name) for step in steps])

        columns: dict[str, Any] = {"step": range(len(steps)), "stage": column("stage")}
        if panel := self.member.panel:
            shear = [0 if step.stage == PULL else step.load * abs(stress_ratios(panel)[2]) for step in steps]
            columns |= {"strain": column("displacement"), "stress_MPa": column("load"), "shear_MPa": shear}
        else:
            columns |= {"deflection_mm": column("displacement"), "load_kN": column("load") / 1e3}
            columns["shear_kN"] = self.shear.largest() / 1e3
        columns |= {"control": column("control"), "residual": column("residual")}

        legs = structure.loading.legs
        if len(legs) > 1:
            columns["leg"] = column("leg")
        if any(axial := [leg.axial / 1e3 for leg in legs]):
            columns["axial_kN"] = [step.factors[FIRST_LEG : FIRST_LEG + len(legs)] @ axial for step in steps]
        if len(structure.bonds):
            columns["end_slip_mm"] = column("end_slip")
        for family, members in structure.members():
            if family.steel.kind == "tendon" and not family.is_lost:
                area = family.links["volume"] / family.links["length"]
                forces = [(state.link_stress[members] * area).max(initial=0) / 1e3 for state in self.snapshots]
                columns[f"{plain_name(family)}_kN"] = forces
        for tendon, pieces in self.external_forces():
            columns[f"{plain_name(tendon.steel)}_kN"] = pieces.max(axis=1) / 1e3
        columns |= {name: [step.gauges[n] for step in steps] for n, name in enumerate(structure.gauges)}
        columns |= reaction_columns(structure, steps)
        return {name: np.array(values) for name, values in columns.items()}

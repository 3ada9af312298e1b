"""Taking a snapshot of the solver's state."""

import numpy as np

from strutfield.elements.output import CELL_FIELDS, cell_means, concrete_row, link_row
from strutfield.findings.stop import PARTIAL
from strutfield.meshes.faces import Faces
from strutfield.numerics.arrays import as_numbers, number_fields
from strutfield.results.snapshots import Snapshot, Snapshots
from strutfield.solver.stepper import Step, Stepper


class Recorder:
    def __init__(self, stepper: Stepper) -> None:
        structure, part = stepper.system.structure, stepper.system.part
        self.stepper, self.snapshots = stepper, Snapshots(structure)
        self.cell_source = structure.points.cell[part.point_source[structure.first_point[:-1]]]
        self.depth = Faces.of_mesh(structure.mesh).depth
        self.means = np.zeros(part.cells, number_fields(*CELL_FIELDS))

    def take_snapshot(self) -> None:
        self.snapshots.append(self.present().row)

    def take_partial(self, before: Step | None, share: float) -> Step:
        """The last state of equilibrium of a stage that reached only this `share` of the way from the step `before`."""
        stepper, system = self.stepper, self.stepper.system
        factors = before.factors[: len(stepper.factors)] if before else 0
        stepper.factors = factors + share * (stepper.factors - factors)
        stress, applied = self.snapshots[-1].link_stress if before else 0, system.applied_stress
        applied[:] = np.where(applied != 0, stress + share * (applied - stress), 0)
        system.begin_step(0)
        system.respond(stepper.u)
        self.take_snapshot()
        return stepper.step(PARTIAL)

    def present(self) -> Snapshot:
        """The system's last response, with the displacements of the last step."""
        system, row = self.stepper.system, np.empty((), self.snapshots.row_type)
        layout, state, part = system.layout, system.state, system.part
        row["u"] = self.stepper.displacements()
        (means := as_numbers(self.means)).fill(0)
        cell_means(layout, state, system.concrete.around, self.depth, self.means)
        concrete_row(means, system.concrete.out, self.cell_source, part.point_source, row["cells"], row["point_stress"])
        if system.structure.unspalled:  # it gives the forces with the volumes that are left in the end
            row["point_stress"] *= (layout.volume / system.structure.volume)[:, None]
        moves = part.whole_moves(self.stepper.u)
        link_row(layout, state, part.link_source, moves, system.applied_stress, system.detached, row["links"])
        return Snapshot(row)

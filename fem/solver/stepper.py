"""What every stage shares: the state reached, and the taking and describing of steps."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from strutfield.elements.overturning import Overturning
from strutfield.model.actions import Analysis
from strutfield.numerics.arrays import Array
from strutfield.solver.continuation import LOAD, Path
from strutfield.solver.indicators import end_slip
from strutfield.solver.system import System

MAX_STEPS = 800  # in one stage, at a step_scale of 1
NEGLIGIBLE_STRAIN = 1e-9
WEIGHT, DECK_WEIGHT, CONSTANT, FIRST_LEG = range(4)  # places in Loading.actions


@dataclass(frozen=True)
class Step:
    """One state of equilibrium."""

    stage: str
    leg: int
    control: str
    load: float
    displacement: float
    residual: float
    end_slip: float
    gauges: Array  # their readings
    factors: Array  # of Loading.actions; those of the restraints are their reactions
    fixed_forces: Array
    external_forces: Array = field(default_factory=lambda: np.zeros(0))  # in the pieces of external tendons


class Stepper:
    def __init__(self, system: System, settings: Analysis) -> None:
        self.system, self.settings = system, settings
        structure = system.structure
        self.u = np.zeros(len(system.part.share))
        self.vectors = system.part.loads(np.array([action.nodal for action in structure.loading.actions]))
        self.gauges = np.array([*structure.gauges.values()]).reshape(-1, structure.mesh.nodes.size)
        self.factors = np.zeros(FIRST_LEG + len(structure.loading.legs))
        self.overturning = Overturning(structure.mesh, structure.loading)
        self.anchors = np.zeros(structure.unknowns)
        self.fixed_forces = np.zeros(len(structure.loading.fixed))
        self.remark, self.residual, self.control = "", 0.0, LOAD
        self.iterations = 0
        self.shortfall: tuple[float, str] | None = None  # the share that a stage reached, if not all, and a cure

    def displacements(self) -> Array:
        """Of all the nodes."""
        structure, part = self.system.structure, self.system.part
        u = part.whole_moves(self.u)[: structure.mesh.nodes.size]
        if part.sideways is not None:  # its half was solved about a fixed centre
            u[::2] -= structure.loading.restraints[part.sideways].nodal @ u
        return u

    def applied(self) -> Array:
        """The loads at the present factors, with any prestress that acts as a load."""
        prestress = self.anchors - self.system.structure.link_forces(self.system.applied_stress)
        loads = self.factors @ self.vectors[: len(self.factors)] + self.system.part.loads(prestress)
        if self.system.external:
            loads += self.system.external.applied()
        return loads + self.system.locked @ self.vectors[len(self.factors) :] if self.system.pairs else loads

    def path(
        self, constant: Array, pattern: Array, control: str, factor: float = 0, unloaded: Array | None = None
    ) -> Path:
        return Path(self.system, self.u, constant, pattern, control, self.settings.step_scale, factor, unloaded)

    def follow(self, path: Path, highest: float = np.inf, limit: float = np.inf) -> Iterator[bool]:
        """Take steps for as long as there are any, yielding whether each has reached the end."""
        for _ in range(round(MAX_STEPS / min(self.settings.step_scale, 1))):
            before, advanced = path.equations.iterations, path.advance(highest, limit)
            self.iterations += path.equations.iterations - before
            if not advanced or path.last is None:
                self.remark = "no equilibrium was found for the next step"
                return
            self.u, self.residual, self.control = path.u, path.last.trial.residual, path.last.control
            self.fixed_forces = path.last.fixed_forces
            yield path.factor > highest * (1 - 1e-9) or path.displacement > limit * (1 - 1e-6)
        self.remark = "the limit on the number of steps was reached"

    def settle(self, what: str, advice: str) -> bool:
        """Bring what the structure carries to what is applied, under load control. False if it cannot."""
        if (tipping := self.overturning.limit(0 * self.factors, self.factors)).bearings:
            self.remark = f"under {what} {tipping}"
            return False
        self.system.begin_step(0)
        carried = self.system.respond(self.u)
        change = self.applied() - carried
        self.fixed_forces = -change[self.system.structure.loading.fixed]
        change[self.system.part.held] = 0
        # A token weight strains nothing, and rounding would hide its equilibrium. The next stage carries it along.
        negligible = NEGLIGIBLE_STRAIN * self.system.cell_stiffness * self.system.extent
        if not change.any() or np.abs(self.applied()).sum() < negligible:
            return True
        path = self.path(self.applied() - change, change, LOAD)
        if any(self.follow(path, highest=1)):
            return True
        self.remark = f"the member carries only {path.factor:.0%} of {what}"
        self.shortfall = path.factor, advice
        return False

    def step(self, stage: str, leg: int = 0, load: float = 0, displacement: float = 0) -> Step:
        system = self.system
        gauges = self.gauges @ self.displacements() if len(self.gauges) else np.zeros(0)
        factors = np.concatenate([self.factors, system.reactions(self.u)])
        state = self.residual, end_slip(system), gauges, factors, self.fixed_forces
        external = system.external.forces(self.u) if system.external else np.zeros(0)
        return Step(stage, leg, self.control, load, displacement, *state, external)

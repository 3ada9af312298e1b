"""Finding one state of equilibrium, with the values that the laws hold kept as they are."""

import contextlib
from typing import NamedTuple

import numpy as np

from strutfield.numerics.arrays import Array, aligned_zeros
from strutfield.numerics.linear import SingularMatrix
from strutfield.solver import descent
from strutfield.solver.patch import Patch
from strutfield.solver.system import System

TOLERANCE = 1e-3
FLOOR = 1e-4  # of the elastic modulus, for the quasi-Newton matrix
NEWTON_ITERATIONS = 8
REFRESHES = 60
FEWEST_CELLS = 800  # in a smaller mesh, a patch saves less than it costs to set up
UPDATES_AFTER_PATCH = 4  # by then the unbalanced forces have gathered at cracks again
SHORT_ROUNDS = 3  # of a patch and one iteration, which take the place of each round in a large mesh
REUSES = 10  # of a large factor, while patches see to the cells that have changed the most
RENEWALS = 20  # of the forces of external tendons
RUNAWAY = 1.0  # a displacement of this many times the member's size means that there is no equilibrium


class Aim(NamedTuple):
    tolerance: float
    refreshes: int  # the most times that the matrix may be formed


class Trial(NamedTuple):
    u: Array
    factor: float  # of the load pattern
    residual: float  # the norm of the unbalanced forces over that of the loads and reactions


class Equations:
    """Forces(u) = constant + factor * pattern, and the trial that iterations improve in place.

    Corrections keep `gauge @ u` as it is and find the factor. With no gauge the factor is given.
    """

    def __init__(self, system: System, constant: Array, pattern: Array) -> None:
        self.system, self.constant, self.pattern = system, constant, pattern
        self.space, self.works = (
            aligned_zeros(descent.ROWS * len(pattern)).reshape(descent.ROWS, -1),
            np.zeros((2, descent.UPDATES)),
        )
        self.space[[descent.CONSTANT, descent.PATTERN, descent.WEIGHT]] = constant, pattern, system.norm_weights
        self.u, self.unbalanced = self.space[descent.U], self.space[descent.UNBALANCED]
        self.gauge: Array | None = None
        self.factor = self.residual = 0.0
        self.iterations = 0
        self.patch = Patch(system) if system.part.cells >= FEWEST_CELLS else None

    def move(self, u: Array, factor: float) -> None:
        """Start from this state."""
        self.u[:], self.factor = u, float(factor)
        if self.system.external:
            self.space[descent.CONSTANT] = self.constant + self.system.external.correction(u)
        self.evaluate()

    def take_over(self, patch: Patch) -> None:
        """Find the unbalanced forces from the cells of the last patch alone. The system keeps no response."""
        if len(self.system.assembler.slipping):  # a patch knows nothing of the forces on slips
            return self.evaluate()
        weights, forces = self.system.norm_weights, self.unbalanced
        before = weights * forces @ forces
        patch.pass_on(self.u, forces)
        self.residual *= float(np.sqrt(weights * forces @ forces / before))

    def evaluate(self) -> None:
        """Find the unbalanced forces. The system keeps its response."""
        self.system.internal_forces(self.u, self.unbalanced)
        self.factor, self.residual = descent.balance(self.system.restraints, self.space, self.factor, False)


def newton(equations: Equations, aim: Aim) -> None:
    """Newton's method on the exact tangent, for as long as the residual falls fast."""
    for _ in range(NEWTON_ITERATIONS):
        if not equations.residual > aim.tolerance:
            return
        equations.iterations += 1
        solve, start = equations.system.tangent(0), Trial(equations.u.copy(), equations.factor, equations.residual)
        step, rise = solve(equations.unbalanced), 0.0
        if equations.gauge is not None:
            per_load = solve(equations.pattern)
            rise = -float(equations.gauge @ step) / float(equations.gauge @ per_load)
            step += rise * per_load
        for length in (1, 0.5):
            equations.move(start.u + length * step, start.factor + length * rise)
            if equations.residual < (1 - length / 4) * start.residual:
                break
        else:
            equations.move(start.u, start.factor)
            return


def quasi_newton(equations: Equations, aim: Aim) -> None:
    """BFGS on a positive definite tangent, which cracking and crushing cannot mislead.

    A crack advances one element at a time, so the cells around it are first brought near to balance on their own.
    """
    system, probed = equations.system, equations.gauge is not None
    problem = descent.Problem(system.layout, system.batches, system.zone, system.state, system.restraints)
    fixed = problem, system.assembler.band, system.assembler.supports, equations.space, equations.works
    patch, assembler, rounds = equations.patch, system.assembler, 0
    if patch:
        patch.hold_still(equations.gauge)
    pace = SHORT_ROUNDS if patch and assembler.is_large else 1
    while rounds < pace * aim.refreshes:
        relaxed = patch and equations.residual > aim.tolerance and patch.relax(equations.u, equations.unbalanced, FLOOR)
        reusing = relaxed and assembler.is_large and assembler.uses < REUSES
        if patch and reusing:
            equations.take_over(patch)
        # Only the whole mesh's own response ends the iterations, or makes a new matrix.
        if (rounds or relaxed) and not (reusing and equations.residual > aim.tolerance):
            equations.evaluate()
        if not equations.residual > aim.tolerance:
            return
        if rounds > 3 * pace and np.abs(equations.u).max() > RUNAWAY * system.extent:
            break
        if not reusing:
            system.tangent(FLOOR)
        if equations.gauge is not None and not (rounds and reusing):
            equations.space[descent.PROBE] = assembler.symmetric_solve(equations.gauge)
        updates = (1 if assembler.is_large else UPDATES_AFTER_PATCH) if relaxed else descent.UPDATES
        equations.factor, equations.residual, made = descent.descend(
            *fixed, equations.factor, probed, aim.tolerance / 2, updates
        )
        equations.iterations, assembler.uses = equations.iterations + made, assembler.uses + 1
        rounds += 1 if relaxed else pace
    equations.evaluate()


def iterate(equations: Equations, u: Array, factor: float, aim: Aim) -> Trial | None:
    """A user's law may soften or be unsymmetric within a step, so it is tried with the exact tangent first."""
    system = equations.system
    exact = not system.structure.law.built_in and system.assembler.affords_exact
    equations.move(u, factor)
    for _ in range(RENEWALS):
        for method in (newton, quasi_newton) if exact else (quasi_newton,):
            with contextlib.suppress(SingularMatrix, ZeroDivisionError):
                method(equations, aim)
        if not (system.external and equations.residual <= aim.tolerance):
            break
        equations.move(equations.u, equations.factor)
        if equations.residual <= aim.tolerance:
            break
    found = equations.residual <= aim.tolerance and np.abs(equations.u).max() <= RUNAWAY * system.extent
    return Trial(equations.u.copy(), equations.factor, equations.residual) if found else None


def equilibrium(equations: Equations, u: Array, factor: float, gauge: Array | None, aim: Aim) -> Trial | None:
    """From a prediction, on whichever bearings touch. The system keeps the response of the result."""
    system, equations.gauge = equations.system, gauge
    for _ in range(1 + 2 * len(system.bearings.numbers)):
        if (trial := iterate(equations, u, factor, aim)) is None:
            return None
        if not system.seat(trial.u):
            if not system.rock(trial.u):
                return trial
            equations.gauge = None  # it rocks at a constant load
        u, factor = trial.u, trial.factor
    return None

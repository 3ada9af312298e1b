"""Finding one state of equilibrium."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.solver.linear import SingularMatrix, Solve
from strutfield.solver.system import System

TOLERANCE = 1e-3
FLOOR = 5e-4  # of the elastic modulus, for the quasi-Newton matrix
NEWTON_ITERATIONS = 8
UPDATES = 6  # of BFGS, before the matrix is formed again
REFRESHES = 80
RUNAWAY = 1.0  # a displacement of this many times the member's size means that there is no equilibrium
SLACK = 0.6  # the share of the work along a step that its line search may leave


class Trial(NamedTuple):
    u: Array
    factor: float  # of the load pattern
    unbalanced: Array
    residual: float  # its norm over that of the loads and reactions


@dataclass
class Equations:
    """Forces(u) = constant + factor * pattern.

    Corrections keep `gauge @ u` as it is and find the factor. With no gauge the factor is given.
    """

    system: System
    constant: Array
    pattern: Array
    gauge: Array | None
    iterations: int = 0

    def trial(self, u: Array, factor: float, probe: Array | None = None) -> Trial:
        """The state at `u`. With a `probe`, the factor is the one that leaves no force along it."""
        unbalanced = self.constant - self.system.forces(u)
        if probe is not None:
            factor = -float(probe @ unbalanced) / float(probe @ self.pattern)
        return self.with_factor(u, factor, unbalanced + factor * self.pattern)

    def with_factor(self, u: Array, factor: float, unbalanced: Array) -> Trial:
        external = self.constant + factor * self.pattern + self.system.restraint_forces
        unbalanced[self.system.structure.loading.fixed] = 0
        scale = float(np.linalg.norm(external))
        return Trial(u, factor, unbalanced, float(np.linalg.norm(unbalanced)) / scale if scale else 0.0)


Method = Callable[[Equations, Trial], Trial]


def newton(equations: Equations, trial: Trial) -> Trial:
    """Newton's method on the exact tangent, for as long as the residual falls fast."""
    for _ in range(NEWTON_ITERATIONS):
        if not trial.residual > TOLERANCE:
            break
        equations.iterations += 1
        solve = equations.system.tangent(0)
        step, rise = solve(trial.unbalanced), 0.0
        if equations.gauge is not None:
            per_load = solve(equations.pattern)
            rise = -float(equations.gauge @ step) / float(equations.gauge @ per_load)
            step += rise * per_load
        for length in (1, 0.5):
            attempt = equations.trial(trial.u + length * step, trial.factor + length * rise)
            if attempt.residual < (1 - length / 4) * trial.residual:
                break
        else:
            return equations.trial(trial.u, trial.factor)
        trial = attempt
    return trial


def line_search(equations: Equations, start: Trial, step: Array, probe: Array | None) -> Trial:
    """Move along `step` until the unbalanced forces do little work along it."""
    initial = float(step @ start.unbalanced)
    short, short_work, long, long_work = 0.0, initial, np.inf, 0.0
    length = 1.0
    for _ in range(8):
        trial = equations.trial(start.u + length * step, start.factor, probe)
        work = float(step @ trial.unbalanced)
        if not abs(work) > SLACK * initial or initial <= 0:
            break
        if work > 0:
            short, short_work = length, work
        else:
            long, long_work = length, work
        if long == np.inf:
            if length > 10:
                break
            length *= 3
        else:
            length = short + (long - short) * min(max(short_work / (short_work - long_work), 0.1), 0.9)
    return trial


def bfgs_step(solve: Solve, updates: list[tuple[Array, Array, float]], unbalanced: Array) -> Array:
    """The two-loop recursion of Nocedal (1980), starting from a factorised matrix."""
    shares = []
    for move, relief, work in reversed(updates):
        shares.append(move @ unbalanced / work)
        unbalanced = unbalanced - shares[-1] * relief
    step = solve(unbalanced)
    for (move, relief, work), share in zip(updates, reversed(shares), strict=True):
        step += (share - relief @ step / work) * move
    return step


def quasi_newton(equations: Equations, trial: Trial) -> Trial:
    """BFGS on a positive definite tangent, which cracking and crushing cannot mislead."""
    runaway = RUNAWAY * np.ptp(equations.system.structure.mesh.nodes)
    for _ in range(REFRESHES):
        if not trial.residual > TOLERANCE or np.abs(trial.u).max() > runaway:
            break
        solve = equations.system.tangent(FLOOR)
        probe = None if equations.gauge is None else solve(equations.gauge)
        if probe is not None:
            rise = -float(probe @ trial.unbalanced) / float(probe @ equations.pattern)
            trial = equations.with_factor(trial.u, trial.factor + rise, trial.unbalanced + rise * equations.pattern)
        updates: list[tuple[Array, Array, float]] = []
        for _ in range(UPDATES):
            if not trial.residual > TOLERANCE:
                break
            equations.iterations += 1
            attempt = line_search(equations, trial, bfgs_step(solve, updates, trial.unbalanced), probe)
            move, relief = attempt.u - trial.u, trial.unbalanced - attempt.unbalanced
            if (work := float(move @ relief)) > 0:
                updates.append((move, relief, work))
            trial = attempt
    return trial


def equilibrium(equations: Equations, u: Array, factor: float, methods: Sequence[Method]) -> Trial | None:
    """Iterate from a prediction by each method in turn. The system keeps the response of the result."""
    trial = equations.trial(u, factor)
    for method in methods:
        try:
            trial = method(equations, trial)
        except (SingularMatrix, ZeroDivisionError):
            trial = equations.trial(trial.u, trial.factor)
    return trial if trial.residual <= TOLERANCE else None

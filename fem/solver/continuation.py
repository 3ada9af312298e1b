"""Following the path of equilibrium, under control of the load, the displacement or the opening of a crack."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from strutfield.elements.measures import relative_growth
from strutfield.numerics.arrays import Array
from strutfield.solver.equilibrium import FLOOR, REFRESHES, TOLERANCE, Aim, Equations, Trial, equilibrium
from strutfield.solver.indicators import is_crushing, largest_own_strain, opening_gauge
from strutfield.solver.step_control import LAG, OVERSHOOT, PANEL_LAG, SPENT, TRAVEL, Change, StepControl
from strutfield.solver.system import System

LOAD, DISPLACEMENT, ARC_LENGTH, JUMP = "load", "displacement", "arc-length", "jump"

FIRST_STRAIN = 5e-5
STALLED = 1e-4  # of the load
CUTS = 10  # each of which halves the step
ROUNDS = {LOAD: 100, DISPLACEMENT: 30, ARC_LENGTH: 12, JUMP: 1000}  # of equilibrium and new held values, in one step
JUMP_DROP = 0.1  # of the peak, between the states that are reported on the way through a jump
ARC_REFRESHES = 4  # an arc that needs more has lost the path
FAR, ROUGH = 0.06, 0.1  # beyond this lag more rounds will follow, so a residual of this share of it will do


class Outcome(Enum):
    AT_REST = auto()  # the held values agree with the state
    FALLING = auto()  # a state on the way through a jump
    TOO_LONG = auto()  # it was broken off


class Attempt(NamedTuple):
    """A step that is not yet accepted. The system has its state."""

    trial: Trial
    control: str
    change: Change
    excess: float  # its size over the aim
    rounds: int
    fixed_forces: Array  # the reactions at the fixed unknowns
    outcome: Outcome

    @property
    def is_sound(self) -> bool:
        return self.outcome != Outcome.TOO_LONG


class Path:
    """The states that carry `constant` + factor * `pattern`, from `factor` at `u`."""

    def __init__(
        self,
        system: System,
        u: Array,
        constant: Array,
        pattern: Array,
        control: str,
        step_scale: float,
        factor: float = 0,
        unloaded: Array | None = None,
    ) -> None:
        self.system, self.pattern, self.equations = system, pattern, Equations(system, constant, pattern)
        self.allowed, self.u, self.constant = control, u, constant
        self.unloaded = u if unloaded is None else unloaded
        self.last: Attempt | None = None
        self.was_cut = False

        # The first step is a small share of the strains that crack and crush.
        elastic = self._elastic_response()
        strain = max(largest_own_strain(system, elastic.u), 1e-30)
        first = elastic.times(step_scale * max(FIRST_STRAIN / strain, TRAVEL * factor))
        # A path that starts under load counts the displacement that this load would have caused.
        lag = LAG if system.structure.web else PANEL_LAG
        self.steps = StepControl(step_scale, lag, first, factor, factor * elastic.travel)

    @property
    def factor(self) -> float:
        return self.steps.factor

    @property
    def peak(self) -> float:
        return self.steps.peak

    @property
    def displacement(self) -> float:
        return self.steps.displacement

    @property
    def is_collapsing(self) -> bool:
        """Whether a jump has taken much of the load, and is not over."""
        return bool(self.last and self.last.outcome == Outcome.FALLING and self.factor < SPENT * self.peak)

    def advance(self, highest: float = math.inf, limit: float = math.inf) -> bool:
        """Take one step, or return False if no equilibrium can be found.

        The step passes neither the factor `highest` nor the displacement `limit`.
        """
        system, last, attempt = self.system, self.last, None
        self.start, self.start_strains = system.checkpoint(), system.strains.copy()
        snaps_back = last and last.control == ARC_LENGTH and last.change.travel < 0
        if last and last.outcome == Outcome.FALLING:
            attempt = self._attempt(JUMP, last.change.times(0), 0, self.pattern)
        else:
            if last and (snaps_back or (self.allowed == ARC_LENGTH and last.control != JUMP)):
                stride = self._stride(last)
                attempt = self._arc(last.change.times(stride), stride)
            attempt = attempt or self._prescribed_step(highest if self.allowed == LOAD else limit)
        if attempt and attempt.trial.factor > highest and attempt.control != LOAD:
            attempt = self._attempt(LOAD, attempt.change.times((highest - self.factor) / attempt.change.factor), 0)
        if not (attempt and attempt.is_sound) or (self.allowed == LOAD and self._has_stalled(attempt, highest)):
            system.restore(*self.start)
            return False
        system.growth = system.strains - self.start_strains
        self.last, self.u = attempt, attempt.trial.u
        self.steps.accept(attempt.change, attempt.trial.factor)
        return True

    def _has_stalled(self, attempt: Attempt, highest: float) -> bool:
        """Whether steps of load are shrinking towards a peak that they cannot pass."""
        return attempt.change.factor < STALLED * self.factor and attempt.trial.factor < highest * (1 - 1e-9)

    def _change(self, u: Array, factor: float) -> Change:
        return Change(u, factor, float(self.pattern @ u))

    def _elastic_response(self) -> Change:
        """The response to a unit factor, with the stiffness of unloading."""
        self.system.begin_step(0)
        self.system.respond(self.u - 0.02 * (self.u - self.unloaded))
        return self._change(self.system.tangent(FLOOR)(self.pattern), 1.0)

    def _stride(self, last: Attempt) -> float:
        """How many times to repeat the last step."""
        stride = 1 / max(last.excess, 1 if self.was_cut else 0.25 if last.rounds == 1 else 0.5)
        if self.allowed == LOAD:
            return stride
        # Concrete without tension is linear until something yields.
        is_linear = not self.system.structure.law.cracks and self.system.strains.max() < 0.001
        return min(stride, self.steps.stride(last.change, is_linear))

    def _prediction(self, limit: float) -> tuple[Change, float]:
        """The next step of load or displacement, and how many times the last step it is."""
        last, longest = self.last, self.steps.longest_travel()
        if last is None:
            change, ahead = self.steps.first, 0.0
        elif self.allowed == LOAD or (last.control != JUMP and last.change.travel > 0.005 * longest):
            ahead = self._stride(last)
            change = last.change.times(ahead)
        else:
            elastic = self._elastic_response()
            change, ahead = elastic.times(0.1 * longest / elastic.travel), 0.0
        room = (
            (limit - self.factor) / change.factor
            if self.allowed == LOAD
            else (limit - self.displacement) / change.travel
        )
        return change.times(min(room, 1)), ahead * min(room, 1)

    def _attempt(self, control: str, prediction: Change, ahead: float, gauge: Array | None = None) -> Attempt | None:
        """Find equilibrium and renew the held values in turn, until the two agree. None if there is no equilibrium.

        The first round rests on a guess, and is forgotten. The history takes in the others, so a crack that runs
        leaves its trace as it goes.
        """
        system, steps, fixed = self.system, self.steps, self.system.structure.loading.fixed
        system.restore(*self.start)
        system.seat(self.u)
        u, factor, reactions = self.u + prediction.u, self.factor + prediction.factor, np.zeros(0)
        system.begin_step(ahead)
        aim, outcome = Aim(TOLERANCE, ARC_REFRESHES if control == ARC_LENGTH else REFRESHES), Outcome.TOO_LONG
        for rounds in range(1, ROUNDS[control] + 1):
            if (trial := equilibrium(self.equations, u, factor, gauge, aim)) is None:
                return None
            u, factor, _ = trial
            if len(fixed):  # before the commit, which changes the stresses at the same displacements
                reactions = (system.respond(u) - self.constant - factor * self.pattern)[fixed]
            lag = system.commit(u)
            excess = steps.excess(
                factor, relative_growth(system.layout, system.state, self.start_strains, system.strains)
            )
            if control != JUMP and (excess > OVERSHOOT or (control != LOAD and steps.hides_peak(prediction, factor))):
                break
            is_consistent = steps.is_consistent(lag, factor, rounds, control != ARC_LENGTH)
            has_dropped = control == JUMP and self.factor - factor > JUMP_DROP * self.peak
            if trial.residual <= TOLERANCE and (is_consistent or has_dropped):
                outcome = Outcome.AT_REST if is_consistent else Outcome.FALLING
                break
            if control != JUMP and rounds == 1:
                system.restore(self.start.history)
            is_far = lag.stress > FAR and not (is_consistent or has_dropped)
            aim = aim._replace(tolerance=ROUGH * lag.stress if is_far else TOLERANCE)
        assert trial
        system.show_converged()
        return Attempt(
            trial, control, self._change(u - self.u, factor - self.factor), excess, rounds, reactions, outcome
        )

    def _prescribed_step(self, limit: float) -> Attempt | None:
        """A step of load or displacement, cut until it is small enough."""
        control, gauge = (LOAD, None) if self.allowed == LOAD else (DISPLACEMENT, self.pattern)
        self.system.restore(*self.start)
        prediction, ahead = self._prediction(limit)
        for cuts in range(CUTS):
            attempt, self.was_cut = self._attempt(control, prediction, ahead, gauge), cuts > 0
            if attempt and attempt.is_sound:
                if cuts == CUTS - 1 or not self.steps.skips_milestone(attempt.trial.factor):
                    return attempt
            elif attempt and control == DISPLACEMENT and (self.steps.is_short(prediction) or cuts == CUTS - 1):
                return self._snap(attempt, prediction, ahead)
            prediction, ahead = prediction.times(0.5), ahead * 0.5
        return None

    def _snap(self, runaway: Attempt, prediction: Change, ahead: float) -> Attempt | None:
        """Follow the snap-back that a short step ran into. Failing that, jump across it, as a test would."""
        if self.allowed != DISPLACEMENT and runaway.change.factor < 0:
            share = 0.5 / max(runaway.excess, 1)
            growth, self.system.growth = self.system.growth, self.system.strains - self.start_strains
            if attempt := self._arc(runaway.change.times(share), share):
                return attempt
            self.system.growth = growth
        return self._attempt(JUMP, prediction, ahead, self.pattern)

    def _arc(self, prediction: Change, ahead: float) -> Attempt | None:
        """A step that sets the opening where it last grew, and finds both load and displacement.

        Crushing concrete has no stiffness within a step, and no one strain that leads it, so it is not followed thus.
        """
        if is_crushing(self.system):
            return None
        gauge = opening_gauge(self.system)
        for cuts in range(2 if gauge @ prediction.u > 0 else 0):
            attempt, self.was_cut = self._attempt(ARC_LENGTH, prediction, ahead, gauge), cuts > 0
            if attempt and attempt.is_sound and not self.steps.skips_milestone(attempt.trial.factor):
                return attempt
            prediction, ahead = prediction.times(0.5), ahead * 0.5
        return None

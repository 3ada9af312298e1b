"""How long a step should be, and whether one that was taken was too long. `step_scale` multiplies every aim."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from strutfield.numerics.arrays import Array
from strutfield.solver.system import Lag

TRAVEL = 0.04  # of the displacement and of the load so far
DROP = 0.03  # of the highest load so far
STRAIN_GROWTH = 0.15  # of an averaged strain plus its offset
RESOLUTION = 0.008  # of the load, at a peak or a milestone
LAG = 0.01  # of a stress plus the tensile strength
FLAT, FLAT_LAG = 0.35, 2  # under this share of the secant slope the load can be little out, so the lag may be larger
PANEL_LAG = 0.001  # a panel has the same error everywhere, and so has all of it in its strength
FALLEN, FALLEN_LAG = 0.93, 4  # below this share of the peak, the lag may be so many times as large
SPENT = 0.6  # of the peak, below which steps may be longer

OVERSHOOT = 3  # a step this many times too large is taken again
BENT = 0.3  # a step that gains less than this share of the load that was predicted may have passed a peak
STILL = 0.3  # of the lag that is allowed: if no strain grows by more, the held values merely swing


class Change(NamedTuple):
    u: Array
    factor: float
    travel: float  # the displacement that does work with the load pattern

    def times(self, stride: float) -> "Change":
        return Change(stride * self.u, stride * self.factor, stride * self.travel)


@dataclass
class Milestone:
    """An event on which a step should end. It has come when `progress`, of the system's last response, reaches 1."""

    progress: Callable[[], float]
    reached: float = 0.0  # at the last step
    gain: float = 0.0  # in it


class StepControl:
    """It is told of each step that is accepted, and knows where the path has been."""

    def __init__(self, scale: float, lag: float, first: Change, factor: float, displacement: float) -> None:
        self.scale, self.lag, self.first = scale, lag, first
        self.factor = self.peak = factor
        self.displacement = self.furthest = displacement
        self.milestones: list[Milestone] = []
        self.is_flat = False

    def watch(self, milestones: list[Milestone]) -> None:
        """Those of them that have not yet come."""
        self.milestones = [each for each in milestones if each.reached < 1]

    def accept(self, change: Change, factor: float) -> None:
        self.factor, self.displacement = factor, self.displacement + change.travel
        self.peak, self.furthest = max(self.peak, factor), max(self.furthest, self.displacement)
        self.is_flat = abs(change.factor) * self.furthest < FLAT * self.peak * change.travel
        for each in self.milestones:
            progress = each.progress()
            each.reached, each.gain = progress, progress - each.reached
        self.watch(self.milestones)

    @property
    def resolution(self) -> float:
        return RESOLUTION * self.scale * self.factor

    def longest_travel(self, is_linear: bool = False) -> float:
        pace = 10 if is_linear else 3 if self.factor < SPENT * self.peak else 1
        return max(self.first.travel, pace * TRAVEL * self.scale * self.furthest)

    def stride(self, last: Change, is_linear: bool) -> float:
        """The most times that the `last` step may be repeated, for its load and displacement."""
        stride = self.longest_travel(is_linear) / max(abs(last.travel), 1e-30)
        if last.factor <= 0:
            return stride
        rise = max(self.first.factor, (10 if is_linear else 1) * TRAVEL * self.scale * self.factor)
        creep = 0.8 * self.resolution / last.factor
        # Stop just short of a milestone, then creep past.
        ahead = [max((1 - each.reached) / each.gain - creep / 2, creep) for each in self.milestones if each.gain > 0]
        return min(stride, rise / last.factor, *ahead)

    def excess(self, factor: float, straining: float) -> float:
        """The size of a step that ends at `factor`, over its aim."""
        dropping = (self.factor - factor) / (DROP * self.peak) if self.peak else 0.0
        return max(straining / STRAIN_GROWTH, dropping) / self.scale

    def is_short(self, prediction: Change) -> bool:
        """Whether a step is short enough to place a snap."""
        return prediction.travel <= TRAVEL / 2 * self.scale * self.furthest and not self.hides_peak(
            prediction, -math.inf
        )

    def hides_peak(self, prediction: Change, factor: float) -> bool:
        """Whether a step that ends at `factor` may have passed the highest load so far unseen."""
        may_lead = prediction.factor > self.resolution and self.factor + prediction.factor > self.peak
        return may_lead and factor < self.factor + BENT * prediction.factor

    def skips_milestone(self, factor: float) -> bool:
        is_long = factor - self.factor > 2 * self.resolution > 0
        return is_long and any(each.progress() >= 1 for each in self.milestones)

    def is_consistent(self, lag: Lag, factor: float, rounds: int, is_stable: bool) -> bool:
        """Whether the held values agree with the state, after so many `rounds` of equilibrium in one step."""
        allowed = self.lag * self.scale * (FALLEN_LAG if is_stable and factor < FALLEN * self.peak else 1)
        if rounds == 1 and is_stable and self.is_flat:
            return lag.stress < FLAT_LAG * allowed
        return lag.stress < allowed or (rounds > 3 and lag.growth < STILL * allowed)

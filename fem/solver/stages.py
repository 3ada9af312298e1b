"""The life of a member: its construction, then the loads up to failure and beyond."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from strutfield.elements.loading import Leg
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import left_half
from strutfield.elements.updates import OPENING
from strutfield.model.actions import Analysis
from strutfield.solver.construction import PRESTRESS, Collapse, Construction
from strutfield.solver.continuation import DISPLACEMENT, LOAD, Path
from strutfield.solver.indicators import cracking_ratio, end_slip, is_plastic
from strutfield.solver.step_control import Milestone
from strutfield.solver.stepper import FIRST_LEG, Step, Stepper
from strutfield.solver.system import System

PULL, LOADING = "pull", "loading"
POST_PEAK, PLATEAU, STOPPED = "post-peak", "plateau", "stopped"
CARRIED = "carried"  # the member reached the ceiling of its `Goal` without failing

CRUSHED = 0.8  # of the softened strength
WIDE_OPEN = 0.02  # averaged strain at which a crack has strained all the steel that crosses it
PULLED_OUT = 2.0  # mm of end slip
COLLAPSED = 0.05  # of the peak
LARGEST_STRAIN = 0.1  # averaged; small-strain theory means nothing beyond
FLAT = 0.01  # the most that the load may rise over the last third of a plateau
LEVEL = 0.95  # of the peak, at the end of a plateau
CLEAR_FALL = 0.85  # of the peak
LEAST_LOAD = 1e-3  # N

# Yields its steps, and returns whether the next stage follows.
Stage = Generator[Step, None, bool]


class Goal(NamedTuple):
    """For a caller that needs only the strength, what is enough of the last leg."""

    ceiling: float = np.inf  # a factor on its loads, above which the strength is of no interest
    stop_ratio: float = 0  # in place of that of the settings, if it is higher


class Stages:
    """Iterate over it for the steps; `system` holds the state of the last one. Then read `status`."""

    def __init__(self, structure: Structure, settings: Analysis, goal: Goal | None = None) -> None:
        self.system = System(structure, left_half(structure) if settings.symmetry else None)
        self.stepper, self.settings = Stepper(self.system, settings), settings
        self.goal, self.status = goal or Goal(), STOPPED
        self.milestones: list[Milestone] = []  # for the loads

    def __iter__(self) -> Iterator[Step]:
        stepper, loading = self.stepper, self.system.structure.loading
        try:
            for step in Construction(stepper).steps():
                yield step
                if step.stage == PRESTRESS and self.system.structure.law.cracks:
                    self._watch_cracking()
        except Collapse:
            return
        if loading.pull and not (yield from self._pull(*loading.pull)):
            return
        self.origin = stepper.u
        for number in range(len(loading.legs)):
            if not (yield from self._leg(number)):
                return

    def _watch_cracking(self) -> None:
        uncracked = self.system.state.condition["cracked"] == 0
        self.milestones.append(Milestone(lambda: cracking_ratio(self.system, uncracked)))

    def _pull(self, leg: Leg, displacement: float) -> Stage:
        stepper = self.stepper
        path = stepper.path(stepper.applied(), self.system.part.loads(leg.action.nodal), DISPLACEMENT)
        path.steps.watch(self.milestones)
        for done in stepper.follow(path, limit=displacement):
            yield stepper.step(PULL, 0, path.factor * leg.load, path.displacement)
            if done:
                self.system.restrain(path.pattern, stepper.u, path.factor)
                return True
        return False

    def _leg(self, number: int) -> Stage:
        """Apply one leg in full or, if it is the last, up to failure."""
        stepper, structure = self.stepper, self.system.structure
        legs, pattern = structure.loading.legs, stepper.vectors[FIRST_LEG + number]
        leg, earlier = legs[number], sum(each.load for each in legs[:number])
        # The path's factor counts the earlier legs too, so that its ratios are those of the whole load.
        start = max(earlier / leg.load, 0) if leg.load > 0 else 0
        control = self.settings.control if leg.load > 0 else LOAD
        tipping = stepper.overturning.limit(stepper.factors, np.eye(len(stepper.factors))[FIRST_LEG + number])
        end, goal = (np.inf, self.goal) if leg is legs[-1] else (1, Goal())
        if tipping.factor < end and (leg.load <= 0 or tipping.factor * leg.load < LEAST_LOAD):
            stepper.remark = f"under {f'the loads of leg {number + 1}' if len(legs) > 1 else 'any load'} {tipping}"
            return False
        path = stepper.path(stepper.applied() - start * pattern, pattern, control, start, self.origin)
        path.steps.watch(self.milestones)
        measure, curve = self.system.part.weights(structure.loading.measure), []
        for done in stepper.follow(path, start + min(end, tipping.factor)):
            stepper.factors[FIRST_LEG + number] = path.factor - start
            displacement = float(measure @ (stepper.u - self.origin))
            yield stepper.step(LOADING, number + 1, earlier + leg.load * (path.factor - start), displacement)
            if done and tipping.factor < end:
                self.status = PLATEAU  # it turns about a bearing, at a constant load
                return False
            if done:
                return True
            if path.factor - start >= goal.ceiling:
                self.status = CARRIED
                return False
            curve.append((path.displacement, path.factor))
            if leg.load > 0 and self._has_ended(path, curve, max(self.settings.stop_ratio, goal.stop_ratio)):
                return False
        if leg.load <= 0:
            stepper.remark = f"the member carries only {path.factor:.0%} of the loads of leg {number + 1}"
        elif self._has_failed(path, CLEAR_FALL) or path.is_collapsing:
            self.status = POST_PEAK
        return False

    def _has_ended(self, path: Path, curve: list[tuple[float, float]], stop_ratio: float) -> bool:
        if self._has_failed(path, stop_ratio):
            self.status = POST_PEAK
            return True
        strain = self.system.strains.max()
        # Where nothing softens, a long flat stretch is the end, once something has reached its strength.
        plastic = self.system.structure.law.plastic and is_plastic(self.system)
        if plastic or strain > LARGEST_STRAIN or end_slip(self.system) > PULLED_OUT:
            before = max((factor for reached, factor in curve if reached < path.displacement * 2 / 3), default=0)
            if path.peak <= (1 + FLAT) * before and path.factor > LEVEL * path.peak:
                self.status = PLATEAU
            elif strain > LARGEST_STRAIN and path.factor < LEVEL * path.peak:
                self.status = POST_PEAK
            elif strain > 3 * LARGEST_STRAIN:
                self.stepper.remark = f"the load was still rising at a strain of {strain:.0%}"
                return True
        return self.status != STOPPED

    def _has_failed(self, path: Path, ratio: float) -> bool:
        """A drop alone may be a crack that steel will bridge, or an arch that has yet to form."""
        if not (path.peak > 0 and path.factor <= ratio * path.peak):
            return False
        state = self.system.state
        return bool(
            state.condition["crushing"].min() < CRUSHED
            or state.link_held["intact"].min(initial=1, where=~self.system.detached[: len(state.link_held)]) < 1
            or state.bonds["share"].min(initial=1) == 0
            or self.system.strains[OPENING].max() > WIDE_OPEN
            or end_slip(self.system) > PULLED_OUT
            or (path.factor < COLLAPSED * path.peak and not len(state.link_held))
        )

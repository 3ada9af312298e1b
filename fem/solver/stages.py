"""The life of a member: prestress and self-weight, then the loads up to failure and beyond."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.model.tables import Analysis
from strutfield.solver.cracking import CrackWatch
from strutfield.solver.path import LOAD, Path
from strutfield.solver.system import System

PRESTRESS, PULL, LOADING = "prestress", "pull", "loading"
POST_PEAK, PLATEAU, STOPPED = "post-peak", "plateau", "stopped"

MAX_STEPS = 800  # in one stage, at a step_scale of 1
CRUSHED = 0.8  # of the softened strength
WIDE_OPEN = 0.02  # averaged strain at which a crack has strained all the steel that crosses it
COLLAPSED = 0.05  # of the peak
LARGEST_STRAIN = 0.1  # averaged; small-strain theory means nothing beyond
FLAT = 0.02  # the change of load over the last third of a plateau
CLEAR_FALL = 0.85  # of the peak


@dataclass(frozen=True)
class Step:
    """One state of equilibrium."""

    stage: str
    control: str
    factor: float
    displacement: float
    residual: float
    cracked: bool
    u: Array
    reactions: Array


# Yields its steps, and returns whether it reached its end.
Stage: TypeAlias = Generator[Step, None, bool]


class Stages:
    """Iterate over it for the steps; `system` holds the state of the last one. Then read `status`."""

    def __init__(self, structure: Structure, settings: Analysis) -> None:
        self.system, self.settings = System(structure), settings
        self.u = np.zeros(structure.unknowns)
        self.status, self.remark = STOPPED, ""
        self.cracked = False
        self.paths: list[Path] = []

    @property
    def iterations(self) -> int:
        return sum(path.iterations for path in self.paths)

    def __iter__(self) -> Iterator[Step]:
        if not (yield from self._prestress()):
            return
        loading, watch = self.system.structure.loading, CrackWatch(self.system)
        if loading.pull is None or (yield from self._pull(*loading.pull, watch)):
            yield from self._load(watch)

    def _path(self, constant: Array, pattern: Array, control: str) -> Path:
        self.paths.append(Path(self.system, self.u, constant, pattern, control, self.settings.step_scale))
        return self.paths[-1]

    def _steps(
        self, stage: str, path: Path, limit: float = np.inf, watch: CrackWatch | None = None
    ) -> Iterator[Step]:
        """Steps for as long as equilibrium is found."""
        for _ in range(round(MAX_STEPS / min(self.settings.step_scale, 1))):
            if not path.advance(limit, None if self.cracked else watch) or path.last is None:
                self.remark = "no equilibrium was found for the next step"
                return
            self.u, self.cracked = path.u, self.cracked or bool(watch and watch())
            state = (path.factor, path.displacement, path.last.trial.residual, self.cracked, path.u)
            yield Step(stage, path.last.control, *state, self.system.reactions(path.u))
        self.remark = "the limit on the number of steps was reached"

    def _prestress(self) -> Stage:
        """Strands act as forces, and are bonded afterwards: so each ends at exactly its effective stress."""
        structure, residual = self.system.structure, 0.0
        pattern = structure.loading.weight - structure.link_forces(structure.links["prestress"])
        if pattern.any():
            for step in self._steps(PRESTRESS, self._path(0 * pattern, pattern, LOAD), 1):
                if step.factor > 1 - 1e-9:
                    residual = step.residual
                    break
            else:
                share = self.paths[-1].factor
                self.remark = (
                    f"the member carries only {share:.0%} of its prestress and self-weight; "
                    "check the strands' stress and height, the steel opposite them, and the span"
                )
                return False
        self.system.bond_prestressed(self.u)
        yield Step(PRESTRESS, LOAD, 0, 0, residual, False, self.u, self.system.reactions(self.u))
        return True

    def _pull(self, pattern: Array, displacement: float, watch: CrackWatch) -> Stage:
        path = self._path(self.system.structure.loading.weight, pattern, "displacement")
        for step in self._steps(PULL, path, displacement, watch):
            yield step
            if step.displacement > displacement * (1 - 1e-6):
                self.system.restrain(pattern, self.u, step.factor)
                return True
        return False

    def _load(self, watch: CrackWatch) -> Iterator[Step]:
        loading = self.system.structure.loading
        path = self._path(loading.weight, loading.pattern, self.settings.control)
        curve = []
        for step in self._steps(LOADING, path, watch=watch):
            yield step
            curve.append((step.displacement, step.factor))
            if self._has_failed(path, self.settings.stop_ratio):
                self.status = POST_PEAK
                return
            if self.system.averaged.max() > LARGEST_STRAIN:
                tail = [factor for displacement, factor in curve if displacement >= path.displacement * 2 / 3]
                if min(tail) < (1 - FLAT) * path.peak and path.factor > (1 - FLAT) * path.peak:
                    self.remark = f"the load was still rising at a strain of {LARGEST_STRAIN:.0%}"
                else:
                    self.status = PLATEAU if np.ptp(tail) <= FLAT * path.peak else POST_PEAK
                return
        if self._has_failed(path, CLEAR_FALL):
            self.status = POST_PEAK

    def _has_failed(self, path: Path, ratio: float) -> bool:
        """A drop alone may be a crack that steel will bridge, or an arch that has yet to form."""
        state = self.system.state
        spent = (
            state.held["crushing"].min() < CRUSHED
            or state.link_held["intact"].min(initial=1) < 1
            or self.system.averaged[:, 0].max() > WIDE_OPEN
            or (path.factor < COLLAPSED * path.peak and not len(state.link_held))
        )
        return path.peak > 0 and path.factor <= ratio * path.peak and bool(spent)

"""Every vehicle rated by finite elements, beside the code's own rating."""

import functools
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from strutfield.analysis import finer
from strutfield.codes.vehicles import LoadModel
from strutfield.elements.discretise import discretise
from strutfield.findings.bearings import OVERTURNING
from strutfield.materials.laws import LAWS
from strutfield.model.actions import Load
from strutfield.model.display import rounded_down
from strutfield.model.model import Model
from strutfield.rating.by_code import CodeRating, Rated, lowest
from strutfield.rating.by_elements.margin import FLEXURAL, Margin
from strutfield.rating.by_elements.routes import Position, Starts, is_symmetric
from strutfield.rating.by_elements.runner import Runner
from strutfield.rating.by_elements.search import Answer, Rounds, Run, Search
from strutfield.rating.by_elements.trial import Trial
from strutfield.rating.traffic import Traffic

METHOD = "fe"
BY_CODE = ("service", "joint")  # the actions that no run can judge
SURFACING = 50  # mm
SHORTEST_PATCH = 0.25  # of the depth: a plane model lacks the slab that carries a wheel along to the web


class Level(NamedTuple):
    """One vehicle at one level."""

    search: Search
    level: str
    load_factor: float
    by_code: list[Rated]

    @property
    def vehicle(self) -> LoadModel:
        return self.search.traffic.vehicle

    @property
    def answer(self) -> Answer | None:
        """None if a run that stopped may govern."""
        return None if self.search.unsettled else self.search.answer

    @property
    def strength(self) -> float | None:
        """The factor of the runs alone."""
        return self.answer.multiple / self.load_factor if self.answer else None

    @property
    def failure(self) -> str | None:
        mode = self.answer and self.answer.run.outcome.mode
        return mode if mode in (None, OVERTURNING) else "flexure" if mode in FLEXURAL else "shear"

    @property
    def kept(self) -> list[Rated]:
        return [each for each in self.by_code if each.action in BY_CODE]

    @property
    def limit(self) -> Rated | None:
        """The check of the code that is lower than the runs, if one is."""
        is_lower = self.kept and self.strength is not None and lowest(self.kept).factor < self.strength
        return lowest(self.kept) if is_lower else None

    @property
    def factor(self) -> float | None:
        return self.limit.factor if self.limit else self.strength

    @property
    def x(self) -> float | None:
        return self.limit.finding.case.x if self.limit else self.answer and self.answer.run.outcome.x

    @property
    def safe_load(self) -> float | None:
        return None if self.factor is None or not self.vehicle.weight else self.factor * self.vehicle.weight

    @property
    def posting_load(self) -> float | None:
        if self.factor is None or not self.vehicle.weight or self.level != "legal":
            return None
        return self.search.margin.code.rules.posting_load(self.vehicle.weight, self.factor)


def for_runs(model: Model, length: float) -> Model:
    """With an even load in place of the vehicle, so that the mesh follows no axle."""
    loads = (*(load for load in model.loads if load.constant), Load(**{"from": 0.0, "to": length}))
    return model.model_copy(update={"loads": loads, "analysis": model.analysis.replace(mesh_check=False)})


class ElementRating:
    def __init__(self, code: CodeRating, safety: str | None) -> None:
        self.code, self.member, self.margin = code, code.member, Margin(code, safety)
        span, deck = code.girder.span, code.member.deck
        self.models = {level: for_runs(model, span.length) for level, model in self.margin.models.items()}
        self.model = next(iter(self.models.values()))
        self.structure = discretise(self.model)
        self.is_symmetric = self.model.analysis.symmetry and is_symmetric(code)
        spread = code.rules.TYRE + 2 * (SURFACING + (deck.thickness if deck else 0))
        self.patch = round(max(spread, SHORTEST_PATCH * span.girder.typical.depth))
        self.searches = [self._search(traffic) for traffic in code.traffic]
        self.mesh_checks: dict[Search, Run] = {}
        self.levels = [
            Level(search, level, factor.value, [each for each in self._rated(search.traffic) if each.level == level])
            for search in self.searches
            for level, factor in code.rules.strength_levels(search.traffic.vehicle).items()
        ]

    def _rated(self, traffic: Traffic) -> list[Rated]:
        return [each for each in self.code.ratings if each.traffic is traffic]

    def _search(self, traffic: Traffic) -> Search:
        def make(position: Position, phi: float, ceiling: float, level: str | None) -> Trial:
            model = self.models[level] if level else self.model
            return Trial(model, self.structure.mesh, position, phi, traffic.impact, self.patch, ceiling)

        in_shear = [each.finding.multiple for each in self._rated(traffic) if each.action == "shear"]
        return Search(traffic, self.margin, make, min(in_shear, default=0))

    @functools.cached_property
    def _finer(self) -> dict:
        model, structure = finer(self.model, self.structure)
        return {"model": model, "mesh": structure.mesh}

    def _weak_spots(self) -> list[float]:
        """Damage, steps and openings, of which the code's formulas may make too little."""
        girder = self.code.girder.span.girder
        damaged = (np.clip(each.extent, 0, girder.length) for each in self.member.defects)
        local = [float(each.mean()) for each in damaged if np.ptp(each) < girder.length]
        return [*local, *girder.loft.changes, *(each.x for each in girder.openings)]

    def _rounds(self, search: Search) -> Rounds:
        findings = {each.action.value: each.finding for each in self._rated(search.traffic)}
        findings = {action: findings[action] for action in ("shear", "flexure") if action in findings}
        starts = Starts(search.traffic, self.code.rules, self.patch, self.is_symmetric)
        yield from search.rounds(starts.along_the_girder(findings, self._weak_spots()))
        if self.member.analysis.mesh_check and search.answer and search.answer.multiple and not search.unsettled:
            trial = search.answer.run.trial._replace(ceiling=math.inf, **self._finer)
            (outcome,) = yield [trial]
            self.mesh_checks[search] = Run(trial, outcome, "mesh check")

    def _status(self) -> str:
        found = [(each.search.lowest / each.load_factor, each.vehicle.name) for each in self.levels]
        factor, name = min(found)
        return (
            f"lowest factor {rounded_down(factor)}, {name}" if math.isfinite(factor) else "at the code's worst places"
        )

    def find(self, folder: Path | None, workers: int | None, progress: bool) -> "ElementRating":
        if self.member.analysis.mesh_check:
            self._finer  # noqa: B018  # if it is refused, that should come before the runs
        if LAWS[self.model.analysis.law].source:  # a user's own law is known only here, and may have been edited
            folder, workers = None, 1
        Runner(folder, workers, progress).drive(map(self._rounds, self.searches), self._status)
        return self

    def mesh_change(self, search: Search) -> float | None:
        """Of the factor, on the finer mesh. None if that run stopped."""
        check, answer = self.mesh_checks[search], search.answer
        return check.outcome.lanes / answer.run.outcome.lanes - 1 if answer and check.has_peak else None

    @property
    def is_complete(self) -> bool:
        return all(each.answer for each in self.levels)

    def levels_of(self, search: Search) -> Iterator[Level]:
        return (each for each in self.levels if each.search is search)

    @property
    def worst(self) -> Level:
        """One without a rating comes before any."""
        return min(self.levels, key=lambda each: -1 if each.factor is None else round(each.factor, 5))

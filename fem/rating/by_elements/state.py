"""The girder in one state, damaged or sound, made ready for its runs."""

import functools
import math

import numpy as np

from strutfield.analysis import finer
from strutfield.elements.discretise import discretise
from strutfield.elements.structure import Structure
from strutfield.member.resolve import with_losses
from strutfield.member.steel import LineSteel
from strutfield.model.actions import Load
from strutfield.model.model import Model
from strutfield.rating.actions import Actions
from strutfield.rating.by_code import CodeRating
from strutfield.rating.by_elements.margin import Margin
from strutfield.rating.by_elements.routes import Position, Start, Starts, is_symmetric
from strutfield.rating.by_elements.search import Search
from strutfield.rating.by_elements.trial import Trial
from strutfield.rating.finding import Action, Finding
from strutfield.rating.traffic import Traffic

SURFACING = 50  # mm
SHORTEST_PATCH = 0.25  # of the depth: a plane model lacks the slab that carries a wheel along to the web


def for_runs(model: Model, length: float) -> Model:
    """With an even load in place of the vehicle, so that the mesh follows no axle."""
    loads = (*(load for load in model.loads if load.constant), Load(**{"from": 0.0, "to": length}))
    return with_losses(model).model_copy(update={"loads": loads, "analysis": model.analysis.replace(mesh_check=False)})


class GirderState:
    def __init__(self, code: CodeRating, safety: str | None) -> None:
        self.code, self.margin = code, Margin(code, safety)
        span, deck = code.girder.span, code.member.deck
        self.models = {level: for_runs(model, span.length) for level, model in self.margin.models.items()}
        self.model = next(iter(self.models.values()))
        self.structure = discretise(self.model)
        self.is_symmetric = self.model.analysis.symmetry and is_symmetric(code)
        spread = code.rules.TYRE + 2 * (SURFACING + (deck.thickness if deck else 0))
        self.patch = round(max(spread, SHORTEST_PATCH * span.girder.typical.depth))
        self.searches = [self._search(traffic) for traffic in code.traffic]

    def findings(self, traffic: Traffic) -> dict[Action, Finding]:
        return {each.action: each.finding for each in self.code.ratings if each.traffic is traffic}

    def _search(self, traffic: Traffic) -> Search:
        def make(position: Position, phi: float, ceiling: float, level: str | None) -> Trial:
            model = self.models[level] if level else self.model
            return Trial(model, self.structure.mesh, position, phi, traffic.impact, self.patch, ceiling)

        in_shear = self.findings(traffic).get(Action.SHEAR)
        return Search(traffic, self.margin, make, in_shear.multiple if in_shear else 0)

    def _weak_spots(self) -> list[float]:
        """Damage, steps and openings, of which the code's formulas may make too little."""
        girder = self.code.girder.span.girder
        damaged = (np.clip(each.extent, 0, girder.length) for each in self.code.member.defects)
        local = [float(each.mean()) for each in damaged if np.ptp(each) < girder.length]
        return [*local, *girder.loft.changes, *(each.x for each in girder.openings)]

    def starts(self, traffic: Traffic) -> list[Start]:
        starts = Starts(traffic, self.code.rules, self.patch, self.is_symmetric)
        return starts.along_the_girder(self.findings(traffic), self._weak_spots())

    @functools.cached_property
    def finer(self) -> tuple[Model, Structure]:
        return finer(self.model, self.structure)

    def on_finer_mesh(self, trial: Trial) -> Trial:
        return trial._replace(ceiling=math.inf, model=self.finer[0], mesh=self.finer[1].mesh)

    @property
    def unslipping(self) -> list[LineSteel]:
        """The steel whose anchorage the code checks, and the runs take for granted."""
        anchored = (each for each in self.code.member.line_steel if each.kind == "strand" or each.develops)
        return [each for each in anchored if not (each.slips or each.end_bond)]

    def end_tie(self, traffic: Traffic) -> Finding | None:
        """The code's check at the end bearings, and wherever that steel is not yet developed."""
        ends = [
            (x, debonded + each.anchorage.length)
            for each in self.unslipping
            for x, debonded in zip(each.line[[0, -1], 0], each.debonded, strict=True)
        ]
        actions = Actions(traffic, self.code.resistance, self.code.rules)
        return actions.tie(lambda x: any(abs(x - end) < reach for end, reach in ends)) if ends else None

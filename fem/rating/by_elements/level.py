"""One vehicle at one level: the strength of its runs, and the checks of the code that stay beside it."""

from typing import NamedTuple

from strutfield.codes.vehicles import LoadModel
from strutfield.findings.bearings import OVERTURNING
from strutfield.findings.corner import CORNER
from strutfield.rating.by_code import Rated, lowest
from strutfield.rating.by_elements.hidden_shear import ShownShear
from strutfield.rating.by_elements.margin import FLEXURAL
from strutfield.rating.by_elements.search import Answer, Search
from strutfield.rating.finding import IN_SERVICE, Action

BY_CODE = (*IN_SERVICE, Action.JOINT)  # the actions that no run can judge


class Level(NamedTuple):
    search: Search
    level: str
    load_factor: float
    by_code: list[Rated]
    end_tie: Rated | None  # if the runs cannot judge it
    shown_shear: ShownShear | None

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
        if mode == CORNER:
            return Action.HALF_JOINT.value
        return mode if mode in (None, OVERTURNING) else "flexure" if mode in FLEXURAL else "shear"

    @property
    def replaced(self) -> Rated:
        """The lowest of the code's checks of strength."""
        return lowest([each for each in self.by_code if each.action not in BY_CODE])

    @property
    def kept(self) -> list[Rated]:
        return [*(each for each in self.by_code if each.action in BY_CODE), *filter(None, [self.end_tie])]

    @property
    def limit(self) -> Rated | None:
        """The check of the code that is lower than the runs, if one is."""
        is_lower = self.kept and self.strength is not None and lowest(self.kept).factor < self.strength
        return lowest(self.kept) if is_lower else None

    @property
    def factor(self) -> float | None:
        return self.limit.factor if self.limit else self.strength

    @property
    def is_short(self) -> bool:
        """Even without a factor of the runs, a check of the code may fail it."""
        return any(each is not None and each < 1 for each in (self.strength, *(x.factor for x in self.kept)))

    @property
    def shear_shown_to(self) -> float | None:
        """The factor up to which no shear failure can hide behind a flexural one, if that is under the strength."""
        least = self.shown_shear and float(self.shown_shear.multiples.min()) / self.load_factor
        return least if least is not None and least < (self.strength or 0) else None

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

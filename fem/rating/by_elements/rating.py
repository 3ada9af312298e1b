"""Every vehicle rated by finite elements, beside the code's own rating."""

import functools
import math
from collections.abc import Iterator
from pathlib import Path

from strutfield.materials.laws import LAWS
from strutfield.member.resolve import without_damage
from strutfield.model.display import rounded_down
from strutfield.model.strengthening import refuse_frp
from strutfield.rating.by_code import CodeRating, Rated
from strutfield.rating.by_elements.hidden_shear import shown_shear
from strutfield.rating.by_elements.level import BY_CODE, Level
from strutfield.rating.by_elements.runner import Runner
from strutfield.rating.by_elements.search import Rounds, Run, Search
from strutfield.rating.by_elements.state import GirderState
from strutfield.rating.coverage import Unrated
from strutfield.rating.finding import Action

METHOD = "fe"
HIDDEN = "the runs fail in flexure before they show that it holds, and the code's formula does not show it either"
NO_RUN = "the code's formula does not hold there, and no run can judge it"


class ElementRating:
    """Damage must never help, so a damaged girder is rated in its sound state too."""

    def __init__(self, code: CodeRating, safety: str | None) -> None:
        refuse_frp(code.member.model, "a rating by finite elements")
        self.code, self.member, self.state = code, code.member, GirderState(code, safety)
        self.margin, self.states = self.state.margin, [self.state]
        if code.member.defects:
            sound = CodeRating(without_damage(code.member), code.rating, code.method, None)
            self.states.append(GirderState(sound, safety))
        self.searches = list(self.state.searches)  # for each vehicle, that of the state which governs
        self.mesh_checks: dict[Search, Run] = {}

    def is_as_sound(self, search: Search) -> bool:
        """Whether it is of a damaged girder without its damage."""
        return search not in self.state.searches

    def _state_of(self, search: Search) -> GirderState:
        return self.states[self.is_as_sound(search)]

    def both(self, search: Search) -> list[Search]:
        """The searches of the same vehicle, in each state."""
        number = self._state_of(search).searches.index(search)
        return [each.searches[number] for each in self.states]

    def _rounds(self, number: int) -> Rounds:
        search = self.searches[number]
        yield from search.rounds(self.state.starts(search.traffic))
        for state in self.states[1:]:
            if search.answer and search.answer.multiple and not search.unsettled:
                (sound := state.searches[number]).bound = search.answer.multiple
                yield from sound.rounds(state.starts(sound.traffic))
                if sound.unsettled or (sound.answer and sound.answer.multiple < sound.bound):
                    search = self.searches[number] = sound
        if self.member.analysis.mesh_check and search.answer and search.answer.multiple and not search.unsettled:
            (outcome,) = yield [trial := self._state_of(search).on_finer_mesh(search.answer.run.trial)]
            self.mesh_checks[search] = Run(trial, outcome, "mesh check")

    def _status(self) -> str:
        factor, name = min(
            (search.lowest / each.value, search.traffic.vehicle.name)
            for search in self.searches
            for each in self.code.rules.strength_levels(search.traffic.vehicle).values()
        )
        return (
            f"lowest factor {rounded_down(factor)}, {name}" if math.isfinite(factor) else "at the code's worst places"
        )

    def find(self, folder: Path | None, workers: int | None, progress: bool) -> "ElementRating":
        for state in self.states if self.member.analysis.mesh_check else ():
            state.finer  # noqa: B018  # if it is refused, that should come before the runs
        if LAWS[self.member.analysis.law].source:  # a user's own law is known only here, and may have been edited
            folder, workers = None, 1
        Runner(folder, workers, progress).drive(map(self._rounds, range(len(self.searches))), self._status)
        return self

    def _levels(self, search: Search) -> Iterator[Level]:
        both, state, rules = self.both(search), self._state_of(search), self.code.rules
        ties = [(tie, x.traffic) for x in both if (tie := self._state_of(x).end_tie(x.traffic))]
        shear = shown_shear(search, state.findings(search.traffic).get(Action.SHEAR), state.is_symmetric)
        for level, usual in rules.strength_levels(search.traffic.vehicle).items():
            rated = [each for each in self.code.ratings if each.traffic is both[0].traffic and each.level == level]
            # That of a permit depends on which axles are on the girder.
            load_factor = max([usual.value, *(each.load_factor for each in rated if each.action != Action.SERVICE)])
            ends = (Rated(traffic, level, Action.TIE, load_factor, tie, rules) for tie, traffic in ties)
            yield Level(search, level, load_factor, rated, min(ends, key=lambda x: x.factor, default=None), shear)

    @functools.cached_property
    def levels(self) -> list[Level]:
        """Once the runs are made."""
        return [level for search in self.searches for level in self._levels(search)]

    @functools.cached_property
    def unrated(self) -> list[Unrated]:
        """The runs cover what the formulas leave out of the strength, but may leave a shear that decides unproven."""
        length = self.code.girder.span.length
        left = [each for each in self.code.unrated if each.action in BY_CODE]
        left = [each if each.end - each.start >= length else each._replace(reason=NO_RUN) for each in left]
        if not self.is_complete:
            left.append(Unrated(0, length, "strength", "a run stopped"))
        stretches: list[tuple[float, float]] = []
        for start, end in sorted(
            each
            for level in self.levels
            if level.shown_shear and level.factor
            for each in level.shown_shear.below(0.99 * min(level.factor, 1) * level.load_factor)
        ):
            earlier = stretches.pop() if stretches and start <= stretches[-1][1] else (start, end)
            stretches.append((earlier[0], max(earlier[1], end)))
        return [*left, *(Unrated(*each, Action.SHEAR.value, HIDDEN) for each in stretches)]

    def mesh_change(self, search: Search) -> float | None:
        """Of the factor, on the finer mesh. None if that run stopped."""
        check, answer = self.mesh_checks[search], search.answer
        return check.outcome.lanes / answer.run.outcome.lanes - 1 if answer and check.has_peak else None

    @property
    def is_complete(self) -> bool:
        return all(each.answer for each in self.levels)

    def levels_of(self, search: Search) -> Iterator[Level]:
        return (each for each in self.levels if each.search in self.both(search))

    @property
    def worst(self) -> Level:
        """One without a rating comes before any."""
        return min(self.levels, key=lambda each: -1 if each.factor is None else round(each.factor, 5))

"""The search for the position in which one vehicle has its lowest multiple.

It goes in rounds. Each asks for some runs, and depends only on the rounds before, so that the result is the same on
any number of cores and after an interruption.
"""

import itertools
import math
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from strutfield.findings.bearings import OVERTURNING
from strutfield.rating.by_elements.margin import FLEXURAL, Margin, Phi, action_of, judged
from strutfield.rating.by_elements.routes import NARROWEST, Position, Route, Start, adding, nearest_section
from strutfield.rating.by_elements.trial import CARRIED, FAILED, OVERLOADED, Outcome, Trial
from strutfield.rating.traffic import MOMENT_ARM, Traffic
from strutfield.safety.design import different_failures
from strutfield.safety.formulas import USUAL_VARIATION, ecov

CLOSE = 1.10  # of the lowest multiple: a position that carries so much is given up
GAIN = 0.01  # the least share by which a further position must promise to lower the multiple
STRIDE, WIDEST = 1.5, 4  # depths: a step outwards, and the widest gap between two positions that may govern
SEARCH, SET_ASIDE = "search", "set aside"
MOST_ROUNDS = 12
MOST_PERMANENT = 3  # times the traffic's effect; more comes of a section that the traffic hardly loads


class Run(NamedTuple):
    trial: Trial
    outcome: Outcome
    purpose: str = SEARCH

    @property
    def has_peak(self) -> bool:
        return self.outcome.status in (FAILED, OVERLOADED)

    @property
    def permanent(self) -> float:
        """The permanent loads of the run, as the lanes of traffic that have the same effect where it fails."""
        effect = action_of(self.outcome) == "flexure"
        before, after = self.outcome.permanent[effect], self.outcome.total[effect]
        return self.outcome.lanes * float(np.clip(before / ((after - before) or math.inf), 0, MOST_PERMANENT))


def are_unlike(first: Run, second: Run) -> bool:
    return first.has_peak and second.has_peak and action_of(first.outcome) != action_of(second.outcome)


class Scatter(NamedTuple):
    """The two runs of ECOV."""

    mean: Run
    characteristic: Run
    variation: float
    warnings: list[str]


class Answer(NamedTuple):
    """A run whose permanent loads have a factor that is safe for its failure."""

    run: Run
    phi: Phi
    distribution: float
    warnings: tuple[str, ...] = ()
    scatter: Scatter | None = None

    @property
    def multiple(self) -> float:
        return self.phi.value * self.run.outcome.lanes / self.distribution


Rounds = Generator[list[Trial], list[Outcome], None]
MakeTrial = Callable[[Position, float, float, str | None], Trial]  # from phi, the ceiling, and the level of strength


class Search:
    """Drive `rounds` to its end. Then read `answer`, `runs` and `unsettled`."""

    def __init__(self, traffic: Traffic, margin: Margin, make: MakeTrial, shear_by_code: float) -> None:
        self.traffic, self.margin, self.make, self.shear_by_code = traffic, margin, make, shear_by_code
        self.phi = margin.phi()  # of every run of the search
        self.variations = dict.fromkeys(("shear", "flexure"), USUAL_VARIATION)  # of ECOV, as last found
        self.scatters: dict[Position, Scatter | None] = {}
        self.runs: list[Run] = []
        self.routes: dict[Route, dict[float, Run]] = {}
        self.answers: list[Answer] = []  # the lowest for each kind of failure
        self.ran_out = False
        self.bound = math.inf  # the multiple of the same girder in another state: nothing higher is of interest

    def distribution(self, outcome: Outcome) -> float:
        """A failure in flexure takes that of the moment. Any other takes the greater, as both forces have a part."""
        return self.traffic.lanes[1] if action_of(outcome) == "flexure" else max(self.traffic.lanes)

    def at_least(self, run: Run) -> float:
        """The multiple that a run carried, with the factors of a failure in shear."""
        return run.trial.phi * run.outcome.lanes / max(self.traffic.lanes)

    def _own_phi(self, run: Run) -> Phi:
        return self.margin.phi(run.outcome, self.variations[action_of(run.outcome)])

    def multiple(self, run: Run) -> float:
        """With the factors of its own failure. If those are not the run's, the section's statics estimate it."""
        if not run.has_peak:
            return self.at_least(run)
        phi = run.trial.phi if run.purpose != SEARCH else self._own_phi(run).value
        lanes = max(phi * (run.outcome.lanes + run.permanent) - run.trial.phi * run.permanent, 0)
        return lanes / self.distribution(run.outcome)

    @property
    def peaks(self) -> list[Run]:
        return [run for run in self.runs if run.has_peak and run.purpose == SEARCH]

    @property
    def lowest(self) -> float:
        return min([self.bound, *map(self.multiple, self.peaks)])

    @property
    def answer(self) -> Answer | None:
        return min(self.answers, key=lambda each: each.multiple, default=None)

    @property
    def unsettled(self) -> list[Run]:
        """The runs without a peak that the answer needs, or that carried less than it."""
        lowest = min(self.bound, self.answer.multiple if self.answer else math.inf)
        doubtful = (run for run in self.runs if not run.has_peak and run.purpose != SET_ASIDE)
        return [run for run in doubtful if run.purpose != SEARCH or self.at_least(run) < lowest]

    def _judged(self, outcome: Outcome) -> Outcome:
        depth = self.traffic.girder.span.depth_at(outcome.x or 0)
        return judged(outcome, depth, self.traffic.lanes[1] * self.shear_by_code)

    def _run(self, trials: list[Trial], purpose: str = SEARCH) -> Generator[list[Trial], list[Outcome], list[Run]]:
        outcomes = (yield trials) if trials else []
        runs = [Run(*pair, purpose) for pair in zip(trials, map(self._judged, outcomes), strict=True)]
        self.runs += runs
        return runs

    def _trial(self, position: Position) -> Trial:
        """It may end early only if no failure could have a lower phi than it has."""
        ceiling = CLOSE * self.lowest * max(self.traffic.lanes) / self.phi.value
        may_end = self.margin.least >= self.phi.value
        return self.make(position, self.phi.value, round(ceiling, 3) if may_end else math.inf, None)

    def _try(self, starts: list[Start]) -> Rounds:
        runs = yield from self._run([self._trial(each) for route, shift in starts if (each := route.at(shift))])
        for (route, shift), run in zip(starts, runs, strict=True):
            self.routes.setdefault(route, {})[shift] = run

    def _between(self, shifts: list[float], runs: list[Run], left: int, route: Route) -> bool:
        """Whether a position between two neighbours may be clearly worse than any so far."""
        values, right = [self.multiple(run) for run in runs], left + 1
        gap, aim, ends = shifts[right] - shifts[left], (1 - GAIN) * self.lowest, (runs[left], runs[right])
        narrowest, flexural = NARROWEST * np.ptp(route.home), [x for x in ends if action_of(x.outcome) == "flexure"]
        # Where flexure gives way to shear the factors jump, and the first failure in shear is the lowest.
        if len(flexural) == 1 and self.at_least(*flexural) < min(aim, (1 - GAIN) * self.multiple(*flexural)):
            return bool(gap > narrowest / 2)
        if gap < narrowest or not any(run.has_peak for run in ends):
            return False
        if min(values[left], values[right]) > CLOSE * self.lowest:
            return False
        # The valley of one kind of failure is convex, so it stays above the line through a neighbouring pair.
        places, floors = np.linspace(shifts[left], shifts[right], 9), np.zeros((2, 9))
        for floor, near, far in zip(floors, (left, right), (left - 1, right + 1), strict=True):
            if 0 <= far < len(runs) and runs[far].has_peak and not are_unlike(runs[near], runs[far]):
                slope = (values[near] - values[far]) / (shifts[near] - shifts[far])
                floor[:] = values[near] + slope * (places - shifts[near])
        least = floors.min() if are_unlike(*ends) else floors.max(axis=0).min()
        return gap > WIDEST * self._depth(route) or least < aim

    def _further(self) -> Iterator[Start]:
        for route, tried in self.routes.items():
            shifts, runs = (list(each) for each in zip(*sorted(tried.items()), strict=True))
            values, depth = [self.multiple(run) for run in runs], self._depth(route)
            for end, inner, way in ((0, 1, -1), (-1, -2, 1)):
                is_falling = len(runs) < 2 or values[end] < (1 + GAIN) * values[inner]
                if is_falling and runs[end].has_peak and values[end] < CLOSE * self.lowest:
                    shift = route.within_reach(shifts[end] + way * STRIDE * depth)
                    yield from [Start(route, shift)] * (abs(shift - shifts[end]) > 1)
            for left in range(len(runs) - 1):
                if self._between(shifts, runs, left, route):
                    yield Start(route, (shifts[left] + shifts[left + 1]) / 2)

    def _depth(self, route: Route) -> float:
        """The length over which a strength changes."""
        start, end = route.home
        return min(self.traffic.girder.span.depth_at((start + end) / 2), (end - start) / 8)

    def _lowest_of_each_kind(self, within: float = (1 + CLOSE) / 2) -> list[Run]:
        def kind(run: Run) -> tuple[str, float]:
            return action_of(run.outcome), self._own_phi(run).value

        peaks = sorted(self.peaks, key=lambda run: (kind(run), self.multiple(run)))
        lowest = [next(group) for _, group in itertools.groupby(peaks, kind)]
        return [run for run in lowest if self.multiple(run) <= within * self.lowest]

    def _with_lane_where_it_adds(self, run: Run) -> Iterator[Position]:
        """The routes load whole spans. The influence line of the section that failed may ask for a part of one."""
        position, outcome, girder = run.trial.position, run.outcome, self.traffic.girder
        if position.lane and outcome.lanes and outcome.x is not None:
            x, (shear, moment) = nearest_section(girder, outcome.x), np.sign(outcome.total)
            arm = MOMENT_ARM * girder.span.depth_at(x)  # a web is strained by both at once
            aim = (0 if outcome.mode in FLEXURAL else shear), moment / arm
            lanes, lines = adding(girder, x, aim), girder.lines[x]

            def effect(stretches: tuple[tuple[float, float], ...]) -> float:
                means = (np.dot(aim, lines.at(np.linspace(*each, 200))).mean() * np.ptp(each) for each in stretches)
                return position.lane * float(sum(means))

            of_traffic = abs(np.dot(aim, np.subtract(outcome.total, outcome.permanent))) / outcome.lanes
            if effect(lanes) - effect(position.lanes) > GAIN / 2 * of_traffic:
                yield position._replace(lanes=lanes)

    def _variants(self, run: Run) -> Iterator[Position]:
        """What may be worse still, now that the failure is known."""
        if run.outcome.mode != OVERTURNING:
            yield from self._with_lane_where_it_adds(run)
        else:  # the permanent loads hold it down
            given = self.margin.code.rules.permanent
            yield run.trial.position._replace(DC=given["DC_min"].value, DW=given["DW_min"].value)

    def _find_scatter(self, runs: list[Run]) -> Rounds:
        """For ECOV, repeat the `runs` with characteristic strengths."""
        runs = [run for run in runs if self.margin.safety == "ecov" and run.outcome.lanes]
        new = [run for run in runs if run.trial.position not in self.scatters]
        trials = [self.make(run.trial.position, run.trial.phi, math.inf, "characteristic") for run in new]
        for run, weaker in zip(new, (yield from self._run(trials, "characteristic")), strict=True):
            self.scatters[run.trial.position] = None
            if weaker.has_peak:
                mean, characteristic = (each.outcome.lanes + run.permanent for each in (run, weaker))
                variation, _, warnings = ecov(mean, max(characteristic, mean / 10), self.margin.rules)
                warnings += different_failures(run.outcome.mode, weaker.outcome.mode)
                self.scatters[run.trial.position] = Scatter(run, weaker, variation, warnings)
                self.variations[action_of(run.outcome)] = variation

    def _confirm(self, run: Run) -> Rounds:
        """Run it again if its failure asks for another factor on the permanent loads than it had."""
        scatter = self.scatters.get(position := run.trial.position)
        phi = self.margin.phi(run.outcome, scatter.variation) if scatter else self._own_phi(run)
        warnings = list(scatter.warnings) if scatter else []
        if phi.value != run.trial.phi:
            (again,) = yield from self._run([self.make(position, phi.value, math.inf, None)], "own factors")
            is_alike = again.has_peak and (scatter or self._own_phi(again).value >= phi.value)
            if is_alike or phi.value < run.trial.phi:
                run = again
            else:
                warnings.append("With the higher phi of its own failure the run ends otherwise, so it keeps the lower.")
                phi, self.runs[-1] = self.phi, again._replace(purpose=SET_ASIDE)
        if run.has_peak:
            self.answers.append(Answer(run, phi, self.distribution(run.outcome), tuple(warnings), scatter))

    def _refine(self) -> Rounds:
        for _ in range(MOST_ROUNDS):
            further = [each for each in self._further() if each.route.at(each.shift)]
            if not further or not self.lowest:
                break
            yield from self._try(further)
        else:
            self.ran_out = True
        tipped = [run for run in self.peaks if run.outcome.mode == OVERTURNING]
        lowest = [*self._lowest_of_each_kind(), *sorted(tipped, key=self.multiple)[:1]]
        positions = dict.fromkeys(each for run in lowest for each in self._variants(run))
        yield from self._run([self._trial(each) for each in positions])

    def _conclude(self) -> Rounds:
        yield from self._find_scatter(lowest := self._lowest_of_each_kind())
        for run in lowest:
            yield from self._confirm(run)

    def rounds(self, starts: list[Start]) -> Rounds:
        yield from self._try(starts[:2])  # they set the ceiling of the others
        fallen = [self._own_phi(run) for run in self.runs if run.outcome.status == OVERLOADED]
        if fallen and min(fallen).value > self.phi.value:  # in flexure, but under the heavier loads of shear
            self.phi, self.runs, self.routes = min(fallen), [], {}
            yield from self._try(starts[:2])
        if self.lowest > 0 and any(run.outcome.lanes for run in self.runs):
            yield from self._try(starts[2:])
            yield from self._find_scatter(self._lowest_of_each_kind(within=2))
            yield from self._refine()
        yield from self._conclude()
        if early := [run for run in self.unsettled if run.outcome.status == CARRIED]:  # the estimate was too low
            self.runs = [run for run in self.runs if run.purpose == SEARCH and all(run is not each for each in early)]
            self.answers = []
            yield from self._run([run.trial._replace(ceiling=math.inf) for run in early])
            yield from self._conclude()

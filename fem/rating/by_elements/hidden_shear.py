"""How far the shear is shown to hold, where the runs fail in flexure.

A run has one load, but the shears of a girder have a greater distribution factor than its moments, and a lower phi.
So a failure in flexure may hide one in shear with a lower factor. A section is cleared of that by the code's own check
there, or by any run that put enough shear through it.
"""

import itertools
from typing import NamedTuple

import numpy as np

from strutfield.numerics.arrays import Array
from strutfield.rating.by_elements.margin import action_of
from strutfield.rating.by_elements.routes import Position
from strutfield.rating.by_elements.search import SEARCH, Search
from strutfield.rating.finding import Finding
from strutfield.rating.moving import InfluenceLines


class ShownShear(NamedTuple):
    xs: Array
    multiples: Array  # of the vehicle

    def below(self, multiple: float) -> list[tuple[float, float]]:
        """The stretches, each to halfway to the next section that holds."""
        edges = np.concatenate([self.xs[:1], (self.xs[1:] + self.xs[:-1]) / 2, self.xs[-1:]])
        groups = itertools.groupby(range(len(self.xs)), lambda number: self.multiples[number] < multiple)
        runs = [list(numbers) for is_short, numbers in groups if is_short]
        return [(float(edges[each[0]]), float(edges[each[-1] + 1])) for each in runs]


def shear_of(position: Position, lines: InfluenceLines, impact: float) -> float:
    """Of one lane."""
    places, weights = np.array(position.axles).T
    spread = sum(lines.at(np.linspace(*each, 100))[0].mean() * (each[1] - each[0]) for each in position.lanes)
    return float((1 + impact) * weights @ lines.at(places)[0] + position.lane * spread)


def mirrored(position: Position, length: float) -> Position:
    axles = tuple((length - x, weight) for x, weight in position.axles)
    return position._replace(axles=axles, lanes=tuple((length - end, length - start) for start, end in position.lanes))


def shown_shear(search: Search, by_code: Finding | None, is_symmetric: bool) -> ShownShear | None:
    """At the code's sections. None if no run failed in flexure."""
    traffic, girder = search.traffic, search.traffic.girder
    runs = [run for run in search.runs if run.purpose == SEARCH and run.outcome.lanes]
    hiding = np.array([run.has_peak and action_of(run.outcome) == "flexure" for run in runs] * (1 + is_symmetric))
    if not by_code or not hiding.any():
        return None
    positions = [run.trial.position for run in runs]
    positions += [mirrored(each, girder.span.length) for each in positions] * is_symmetric
    carried, found = np.array([search.at_least(run) for run in runs] * (1 + is_symmetric)), []
    for x, multiple in ((x, multiple) for x, multiple in by_code.along if x in girder.lines):
        shears, shown = np.array([shear_of(each, girder.lines[x], traffic.impact) for each in positions]), [np.inf]
        for sign in (1, -1):
            if (asked := (sign * shears[hiding]).max()) > 0:
                by_formula = multiple * traffic.envelope(x, (sign, 0)) / traffic.lanes[0]
                shown.append(max(by_formula, (carried * sign * shears).max()) / asked)
        found.append((x, min(shown)))
    return ShownShear(*np.array(found).T) if found else None

"""The lowest load at which a section runs out of strength.

Most strengths depend on the forces, so each is found for the load at which it equals the demand.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from strutfield.checks.sections.capacity import Capacity, NotApplicable, when
from strutfield.checks.sections.roots import find_root as find_root
from strutfield.checks.sections.section import REMNANT, Section
from strutfield.checks.sections.state import LoadedSpan, State

FIRST_LEVEL = 1e-9  # not 0, as formulas use the ratio of the scaled loads' shear to their moment
TOLERANCE = 1e-7


class Failure(NamedTuple):
    state: State
    capacity: Capacity

    @property
    def load(self) -> float:
        return 0.0 if self.state.level <= FIRST_LEVEL else self.state.span.statics.load(self.state.level)


def trial_levels(span: LoadedSpan) -> Iterator[float]:
    """The end of each earlier leg, then ever higher loads."""
    earlier = len(span.statics.legs) - 1
    yield FIRST_LEVEL
    yield from range(1, earlier + 1)
    yield from (earlier + 2.0**power for power in range(16))


def first_failure(
    span: LoadedSpan,
    sections: Sequence[Section],
    capacity: Callable[[State], Capacity],
    demand: Callable[[State], float],
    matters: Callable[[Section], bool],
) -> Failure:
    """A section that `capacity` refuses ends the search if it `matters`, and is passed over if not."""

    def overload(section: Section, level: float) -> float:
        """From -1 to 1, and positive once the section has failed, and what is left of it too."""
        own = alone(section, level)
        return min(own, *(alone(each, level) for each in section.remnants)) if own > 0 and section.remnants else own

    def alone(section: Section, level: float) -> float:
        state = span.state(section, level)
        try:
            strength = max(capacity(state).strength, 0)
        except NotApplicable:
            return 1.0 if matters(section) else -1.0
        assert not math.isnan(strength), "a section must never pass for want of a number"
        return 2 * demand(state) / (demand(state) + strength + 1e-9) - 1  # an unbounded strength gives -1

    def worst(level: float) -> tuple[float, Section]:
        # Rounded, so that of two equal ends the left is named.
        return max(((round(overload(each, level), 9), each) for each in sections), key=lambda pair: pair[0])

    safe = None
    for level in trial_levels(span):
        excess, section = worst(level)
        if excess > 0:
            break
        safe = level
    else:
        raise NotApplicable("no load makes it govern")

    governing = section
    while safe is not None and excess > 0:
        governing = section
        level = find_root(lambda trial, each=governing: overload(each, trial), safe, level)  # type: ignore[misc]
        level = max(level - TOLERANCE * (level + 0.01), safe)
        excess, section = worst(level)

    # Where a strength jumps, what holds just past the jump is the reason for the failure.
    last = next((each for each in (governing, *governing.remnants) if alone(each, level) <= 0), governing)
    before, after = (span.state(last, level + step * TOLERANCE * (level + 0.01)) for step in (0, 3))
    held, failed = (capacity(each).noting(*when(last is not governing, REMNANT)) for each in (before, after))
    if safe is not None and failed.strength < 0.999 * held.strength:
        note = "The strength drops below the demand at this load. The terms are those after the drop."
        return Failure(before, failed._replace(strength=demand(before), notes=(*failed.notes, note)))
    if safe is None:
        return Failure(before, held._replace(notes=(*held.notes, "It fails under its permanent loads alone.")))
    return Failure(before, held)

"""The part of a point load that goes straight to a support near it, which the European codes do not count as shear."""

from typing import NamedTuple

from strutfield.checks.sections.forces import resultants
from strutfield.checks.sections.state import State


class Relief(NamedTuple):
    shear: float  # what the loads lose by their factors beta
    clear_span: tuple[float, float]  # from the bearing's face to that of the nearest of them

    @property
    def av(self) -> float:
        return self.clear_span[1] - self.clear_span[0]


def relief(state: State, lowest_beta: float) -> Relief:
    """Each load counts times av / 2 d, at the sections between it and the bearing that holds it up."""
    statics, x, way = state.span.statics, state.section.x, state.direction
    factors = statics.factors(state.level)
    behind = [number for number, centre in enumerate(statics.centres) if way * (x - centre) > 0]
    if not behind or statics.reaction(number := behind[-1 if way > 0 else 0], state.level) <= 0:
        return Relief(0, (x, x))
    if statics.supports[number].clamps:
        return Relief(0, (x, x))
    face = statics.bearings[number][way > 0]
    shear, distances = 0.0, []
    for load, leg, patches in statics.point_loads:
        assert load.x is not None
        av = max(way * (load.footprint[way < 0] - face), 0)
        share = way * resultants(patches, x, 0).shear * (1 if leg is None else factors[leg])
        same_span = all((other - x) * (other - load.x) > 0 for other in statics.centres)
        if way * (load.x - x) > 0 and same_span and share > 0 and av < 2 * state.depth:
            shear += (1 - max(av / (2 * state.depth), lowest_beta)) * share
            distances.append(av)
    start, end = sorted((face, face + way * min(distances, default=0)))
    return Relief(shear, (start, end))

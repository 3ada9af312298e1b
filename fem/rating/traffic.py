"""What one vehicle does to the girder: at each section, the few placements that may govern."""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.forces import Forces
from strutfield.codes.vehicles import LoadModel
from strutfield.rating.girder import RatedGirder
from strutfield.rating.moving import Placement, lane_effects, reaction_lines, worst_placements

# The signs of a and b in the effects a V + b M that are made greatest. A web and its tie are strained by both at once.
AIMS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
MOMENT_ARM = 1.5  # depths: the moment that strains a chord as much as a unit shear does, about dv cot theta
FURTHER_ARMS = 0.2, 0.3, 0.45, 0.7, 1, 2.3, 3.5
TIE_BREAK = 1e-6  # on an overhang many places give the same shear, and the one that hogs most counts
NEGLIGIBLE = 1e-7  # of the vehicle's weight

Aim = tuple[int, int]


class Loading(NamedTuple):
    """A placement with the factors that bring it to this girder."""

    placement: Placement
    impact: float
    lanes: tuple[float, float]  # the distribution factors on its shear and on its moment
    forces: Forces  # with those factors, and no load factor

    @classmethod
    def of(cls, placement: Placement, impact: float, lanes: tuple[float, float]) -> "Loading":
        (V, M), (lane_V, lane_M) = placement.of_axles, placement.of_lane
        shear, moment = lanes[0] * ((1 + impact) * V + lane_V), lanes[1] * ((1 + impact) * M + lane_M)
        return cls(placement, impact, lanes, Forces(shear, moment, 0, moment))

    def frequent(self, axles: float, lane: float) -> "Loading":
        """With these shares of its axles and of its lane load."""
        train, places, lengths, (V, M), (lane_V, lane_M) = self.placement
        train = replace(train.scaled(axles, lane), name=f"frequent values of the {train.name}")
        placement = Placement(train, places, lengths, (axles * V, axles * M), (lane * lane_V, lane * lane_M))
        return self.of(placement, self.impact, self.lanes)


class Traffic:
    """The greatest shear has the distribution factor for shear on its moment too, and likewise the greatest moment.

    With `own_lanes`, every shear and every moment has its own.
    """

    def __init__(
        self,
        girder: RatedGirder,
        vehicle: LoadModel,
        impact: float,
        lanes: tuple[float, float],
        own_lanes: bool = False,
    ) -> None:
        self.own_lanes = own_lanes
        nowhere = Placement(vehicle.trains[0], (np.nan,) * len(vehicle.trains[0].axles), (), (0, 0), (0, 0))
        self.absent = Loading.of(nowhere, impact, lanes)
        self.girder, self.vehicle, self.impact, self.lanes = girder, vehicle, impact, lanes
        usual = functools.cache(lambda x: dict(self._worst(x, AIMS, [MOMENT_ARM] * len(AIMS))))
        self.loadings = {x: usual(girder.twins[x]) for x in girder.lines}
        self._further = functools.cache(self._further_at)

    def at(self, x: float) -> dict[Aim, Loading]:
        return self.loadings.get(x, {})

    def further(self, x: float) -> list[tuple[Aim, Loading]]:
        """How much a moment matters beside a shear depends on the section, so these have other arms."""
        return self._further(self.girder.twins[x]) if x in self.loadings else []

    def _further_at(self, x: float) -> list[tuple[Aim, Loading]]:
        aims, arms = zip(*itertools.product(filter(all, AIMS), FURTHER_ARMS), strict=True)
        known = {each.forces for each in self.loadings[x].values()}
        found = {loading.forces: (aim, loading) for aim, loading in self._worst(x, aims, arms)}
        return [each for forces, each in found.items() if forces not in known]

    def _worst(self, x: float, aims: Sequence[Aim], arms: Sequence[float]) -> list[tuple[Aim, Loading]]:
        """For each aim with its arm, in depths. An aim that the vehicle cannot serve has none."""
        girder, (for_shear, for_moment), lines = self.girder, self.lanes, self.girder.lines[x]
        depth, statics = girder.span.depth_at(x), girder.span.statics
        weights = np.array(
            [(a * for_shear, b * for_moment / arm / depth) for (a, b), arm in zip(aims, arms, strict=True)]
        )
        if not statics.left < x < statics.right:
            weights[weights[:, 1] == 0, 1] = -TIE_BREAK * for_shear / depth
        lane = lane_effects(lines, weights) if any(train.lane for train in self.vehicle.trains) else None
        best: dict[int, tuple[float, Loading]] = {}
        for train in self.vehicle.trains:
            rows = [
                row for row, aim in enumerate(aims) if not train.hogging_only or (aim == (0, -1) and girder.hogs(x))
            ]
            if not rows:
                continue
            placements = worst_placements(lines, train, weights[rows], None if train.hogging_only else lane)
            for row, placement in zip(rows, placements, strict=True):
                a, b = aims[row]
                lanes = (
                    self.lanes if self.own_lanes else (for_shear if a else for_moment, for_moment if b else for_shear)
                )
                loading = Loading.of(placement, self.impact, lanes)
                value = a * loading.forces.shear + b * loading.forces.moment / arms[row] / depth
                if value > (best[row][0] if row in best else NEGLIGIBLE * sum(train.axles)):
                    best[row] = value, loading
        return [(aims[row], loading) for row, (_, loading) in best.items()]

    def envelope(self, x: float, aim: Aim) -> float:
        """The greatest shear or moment of one sign, as a size."""
        loading = self.at(x).get(aim)
        return aim[0] * loading.forces.shear + aim[1] * loading.forces.moment if loading else 0.0

    def greatest(self, *aims: Aim) -> float:
        return max(self.envelope(x, aim) for x in self.loadings for aim in aims)

    def uplifts(self) -> list[float]:
        """The greatest pull on each support, from the left."""
        lanes, pull = (self.lanes[0],) * 2, np.array([[-1.0, 0]])
        return [
            max(
                -Loading.of(worst_placements(lines, train, pull)[0], self.impact, lanes).forces.shear
                for train in self.vehicle.trains
                if not train.hogging_only
            )
            for lines in reaction_lines(self.girder.span.statics.beam, self.girder.road)
        ]

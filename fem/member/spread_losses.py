"""What corrosion leaves of stirrups and smeared bars, at and around the place where it is."""

from dataclasses import replace

import numpy as np

from strutfield.member.anchorage import straight_length
from strutfield.member.condition import rupture_strain
from strutfield.member.steel import Defect, Steel, StirrupZone
from strutfield.numerics.arrays import Array


def widened(defect: Defect, least: float) -> Defect:
    start, end = defect.extent
    if end - start >= least:
        return defect
    return replace(defect, extent=((start + end - least) / 2, (start + end + least) / 2))


def distance_along(defect: Defect, places: Array, angle: float | Array) -> Array:
    """To the defect, along the steel that passes through each place at `angle` degrees. Infinite if it misses."""
    enter, leave = np.full(len(places), -np.inf), np.full(len(places), np.inf)
    steps = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    for at, step, sides in zip(places.T, steps, (defect.extent, defect.heights), strict=True):
        low, high = np.sort((np.array(sides)[:, None] - at) / np.where(np.abs(step) < 1e-9, 1e-30, step), axis=0)
        enter, leave = np.maximum(enter, low), np.minimum(leave, high)
    return np.where(enter <= leave, np.maximum(np.maximum(enter, -leave), 0), np.inf)


class SpreadLosses:
    """A bar can carry no more than its weakest section, plus what bond adds on the way from there.

    So even a thin band of loss weakens a length of each bar. However narrow it is, it takes in one stirrup.
    """

    def __init__(self, steel: Steel, fc: float) -> None:
        self.steel, self.development_length = steel, straight_length(steel.diameter, steel.fy, fc)
        self.defects = [widened(each, steel.spacing if isinstance(steel, StirrupZone) else 0) for each in steel.defects]

    def share_left(self, places: Array, angle: float | Array) -> Array:
        shares = [
            1 - each.loss + distance_along(each, places, angle) / self.development_length for each in self.defects
        ]
        return np.min([np.ones(len(places)), *shares], axis=0)

    def rupture_strain(self, places: Array, angle: float | Array, reach: Array) -> Array:
        """Of the steel within `reach` of each place. Infinite where it is not corroded."""
        strains = [
            np.where(distance_along(each, places, angle) <= reach, rupture_strain(self.steel, each), np.inf)
            for each in self.defects
        ]
        return np.min(strains, axis=0)

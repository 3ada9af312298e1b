"""The anchors of tendons and the ends of strands, from which a prestress spreads into the concrete."""

from typing import NamedTuple

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.structure import Structure
from strutfield.member.steel import Steel
from strutfield.numerics.arrays import Array, Indices

# In depths of the member from the end of the steel:
LOCAL_ZONE = 0.5  # where the concrete behind an anchor crushes and swells
SPLITTING_ZONE = 3.0  # as far as a crack from it may run along the member


class NearestEnds(NamedTuple):
    """For each element."""

    structure: Structure
    family: Indices
    depths: Array  # how far it is; infinite in a member that has no such end

    def steel(self, cell: int) -> Steel:
        return self.structure.families[self.family[cell]].steel

    @property
    def behind_anchor(self) -> Array:
        tendons = [n for n, each in enumerate(self.structure.families) if each.steel.kind == "tendon"]
        return (self.depths < LOCAL_ZONE) & np.isin(self.family, tendons)


def nearest_ends(structure: Structure, axes: Axes) -> NearestEnds:
    """Of ends that coincide, the first in the model counts. A panel has none, as it is stressed from outside."""
    family, depths = np.zeros(len(axes.depth), int), np.full(len(axes.depth), np.inf)
    for number, each in enumerate(structure.families if structure.web else ()):
        if each.prestress is not None and each.ends is not None and len(each.ends) and not each.is_lost:
            for end in (each.ends[0, 0], each.ends[-1, 1]):
                distance = np.linalg.norm(structure.mesh.centres - end, axis=1) / np.maximum(axes.depth, 1)
                family[distance < depths] = number
                depths = np.minimum(depths, distance)
    return NearestEnds(structure, family, depths)

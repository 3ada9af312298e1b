"""Where a member was giving way when the analysis stopped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.structure import Structure
from strutfield.findings.events import crack_angles
from strutfield.findings.prestress_ends import SPLITTING_ZONE, nearest_ends
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot

PARTIAL = "partial"  # the stage of the last state of equilibrium under a prestress or a weight that is not carried
SPLITTING = 30  # degrees to the axis: a steeper crack near an end comes from bending or shear
CURES = {
    "tendon": "add an end block and end stirrups there, or spread the anchors",
    "strand": "add end stirrups there, or debond some of the strands",
}


class Stop(NamedTuple):
    place: Array
    crushes: bool  # or else a crack opens
    anchorage: str | None  # the steel in whose anchorage zone it gives way
    cure: str  # for that zone

    @property
    def what(self) -> str:
        if self.anchorage:
            return f"the concrete {'crushes' if self.crushes else 'splits'} at the anchorage of {self.anchorage}"
        return "the concrete crushes" if self.crushes else "a crack opens"


def find_stop(structure: Structure, axes: Axes, states: Sequence[Snapshot], finished: int) -> Stop | None:
    """The element that cracked or crushed most in the last step. None if all was elastic."""

    def damage(state: Snapshot) -> Array:
        return np.array([state.cells["crack1"], -state.principal_strain()[1] * (state.cells["crushing"] < 1)])

    growth = damage(states[-1]) - (damage(states[-2]) if len(states) > 1 else 0)
    if growth.max() <= 0:
        return None
    cell = int(growth.max(axis=0).argmax())
    crushes = bool(growth[1, cell] > growth[0, cell] / 2)  # concrete that crushes also swells sideways
    ends = nearest_ends(structure, axes)
    # Under load, an end gives way in shear too, so only a crack that the prestress opened points to the anchorage.
    by_prestress = finished == len(states) or states[finished].cells["crack1"][cell] > 0
    splits = ends.depths[cell] < SPLITTING_ZONE and crack_angles(states[-1], axes)[cell] < SPLITTING
    if by_prestress and (ends.behind_anchor[cell] or (splits and not crushes)):
        steel = ends.steel(cell)
        return Stop(structure.mesh.centres[cell], crushes, steel.name, CURES[steel.kind])
    return Stop(structure.mesh.centres[cell], crushes, None, "")

"""Whether the loss of FRP is what ended a member's strength."""

from collections.abc import Sequence

import numpy as np

from strutfield.elements.links import Family
from strutfield.elements.structure import Structure
from strutfield.findings.failure import Failure
from strutfield.findings.steel import link_place
from strutfield.member.frp import Frp, Plate
from strutfield.numerics.arrays import Array, Indices
from strutfield.results.snapshots import Snapshot

DEBONDING, FRP_RUPTURE = "debonding", "FRP rupture"
AT_WORK = 0.7  # of the most that it has carried: with less at the peak, it was lost long before


def losses(family: Family, members: Indices, state: Snapshot) -> tuple[Array, Array]:
    """For each link, the share that its strain has taken, and whether its bond is spent."""
    slipped = np.zeros(len(members))
    if isinstance(plate := family.steel, Plate):
        slipped = np.abs(state.link_slip[members]) > 2 * plate.bond_slip.energy / plate.bond_slip.strength
    return 1 - state.link_intact[members], 1.0 * slipped


def frp_failure(structure: Structure, states: Sequence[Snapshot], peak: int, fallen: int) -> Failure | None:
    """`fallen` is the first step that is clearly past the `peak`."""
    for family, members in structure.members():
        if not isinstance(frp := family.steel, Frp):
            continue
        carried = [states[step].link_stress[members] @ family.links["volume"] for step in range(peak + 1)]
        if carried[-1] < AT_WORK * max(carried):
            continue
        before, after = (losses(family, members, states[step]) for step in (peak - 1, fallen))
        strained, slipped = np.subtract(after, before)
        # A plate may lose its bond beside a crack and still be held at its ends.
        lets_go = states[fallen].link_stress[members] @ family.links["volume"] < 0.9 * carried[-1]
        if strained.any() or (slipped.max(initial=0) > 0 and lets_go):
            first = np.where(strained.any(), states[peak].link_stress[members] * (strained > 0), slipped).argmax()
            mode = FRP_RUPTURE if strained.any() and not frp.peels else DEBONDING
            return Failure(mode, link_place(structure, int(members[first])))
    return None

"""The upper bound: the nib turns about the tip of a straight crack from the corner, and all steel across it yields."""

import math

import numpy as np

from strutfield.checks.half_joints.joint import Joint
from strutfield.checks.sections.capacity import Capacity, Term
from strutfield.checks.sections.shape import Array

CRACKS = 61


def across(joint: Joint, tip: Array) -> tuple[Array, Array, list[str]]:
    """Each bar's place on the crack, the force with which it can hold the nib back, and its name."""
    places, forces, names = [], [], []
    for bar in joint.bars:
        side = bar.points @ [tip[1], -tip[0]]  # positive in the girder
        for at in np.flatnonzero((side[:-1] > 0) != (side[1:] > 0)):
            step = bar.points[at + 1] - bar.points[at]
            place = bar.points[at] + step * side[at] / (side[at] - side[at + 1])
            if 0 <= place[1] <= tip[1]:
                places.append(place)
                force = max(bar.anchored[at : at + 2].min(), bar.prestress[at])
                forces.append(force * np.sign(side[at + 1] - side[at]) * step / np.linalg.norm(step))
                names.append(bar.name)
    return np.reshape(places, (-1, 2)), np.reshape(forces, (-1, 2)), names


def along_crack(joint: Joint, run: float, pull: float) -> Capacity:
    """With the weakest hinge. The concrete above it crushes, and steel that it shortens does no work."""
    places, forces, names = across(joint, np.array([run, joint.depth]))
    hinges, crushing = joint.hinges
    moments = np.maximum((places[:, 0] - run) * forces[:, 1] - (places[:, 1] - hinges[:, None]) * forces[:, 0], 0)
    spare = moments.sum(axis=1) + crushing - pull * hinges
    best, arm = int(spare.argmin()), run - joint.bearing
    yielding = ", ".join(dict.fromkeys(name for name, each in zip(names, moments[best], strict=True) if each > 0))
    terms = [
        Term("crack_angle", math.degrees(math.atan2(joint.depth, run)), "angle", "to the girder's axis"),
        Term("hinge", joint.depth - hinges[best], "length", "below the top"),
        Term("M_steel", moments[best].sum(), "moment", yielding or "no steel"),
        Term("M_concrete", crushing[best], "moment"),
        Term("arm", arm, "length", "from the bearing to the hinge"),
        *([Term("H", pull, "force", "at the bearing")] if pull > 1 else []),
    ]
    return Capacity(max(float(spare[best]), 0) / arm, "turning about the tip of a crack from the corner", terms)


def upper_bound(joint: Joint, pull: float) -> Capacity:
    """The reaction, with the weakest crack."""
    cracks = (along_crack(joint, run, max(pull, 0)) for run in np.linspace(0, joint.length, CRACKS).tolist())
    return min(cracks, key=lambda each: each.strength)

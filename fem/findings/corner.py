"""The failure of a half joint: a crack that opens from the re-entrant corner beside a bearing."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from strutfield.findings.mechanism import Mechanism, yielded_links
from strutfield.findings.record import Record
from strutfield.member.condition import Condition
from strutfield.member.steel import LineSteel
from strutfield.meshes import lines
from strutfield.meshes.faces import turned_left
from strutfield.numerics.arrays import Array

CORNER = "re-entrant corner"
LONGEST_NIB, REACH = 2, 1.5  # depths of the nib: from its bearing to the corner, and from there to the crack's tip
MOST, AT_ITS_ROOT = 0.5, 0.25  # the least share of all opening near it, and of the widest there at the corner itself


class Corner(NamedTuple):
    place: Array
    inward: Array  # along the nib's soffit, from the bearing
    up: Array
    bearing: float  # its distance
    depth: float  # of the nib

    def holds(self, places: Array) -> Array:
        """Whether each lies where a crack from it may run."""
        along, up = (places - self.place) @ self.inward, (places - self.place) @ self.up
        return (-self.bearing < along) & (along < REACH * self.depth) & (up > -self.depth / 3)


def corners(record: Record) -> Iterator[Corner]:
    """Where the face on which a support bears turns away from the concrete."""
    if record.member.girder and not record.member.nibs:
        return
    mesh = record.structure.mesh
    sides = mesh.free_sides
    steps = np.diff(mesh.nodes[sides], axis=1)[:, 0]
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    leaving = np.zeros((len(mesh.nodes), 2))
    leaving[sides[:, 0]] = steps
    is_reentrant = np.sum(turned_left(steps) * leaving[sides[:, 1]], axis=1) < -0.5
    for before, node in zip(steps[is_reentrant], sides[is_reentrant, 1], strict=True):
        for hold in (each for each in record.structure.loading.supports if each.edge):
            for inward, up in ((before, turned_left(before)), (-leaving[node], turned_left(leaving[node]))):
                offset = mesh.nodes[node] - hold.centre
                depth = float(record.axes.depth[np.linalg.norm(mesh.centres - hold.centre, axis=1).argmin()])
                if abs(offset @ up) < 2 and 0 < offset @ inward < LONGEST_NIB * depth:
                    yield Corner(mesh.nodes[node], inward, up, float(offset @ inward), depth)


def opened_corner(record: Record, change: Mechanism) -> Corner | None:
    """The one whose crack takes most of what opens after the peak, or at which that opening is widest."""
    strain = change.last.cells["crack1"]
    for corner in corners(record):
        near, at_root = corner.holds(change.centres), np.linalg.norm(change.centres - corner.place, axis=1)
        is_open = strain[at_root <= max(corner.depth / 3, at_root.min())].max() > AT_ITS_ROOT * strain[near].max()
        is_widest = change.opened.any() and at_root[change.opened.argmax()] <= corner.depth / 3
        if is_open and (is_widest or change.opened @ near > MOST * change.opened.sum()):
            return corner
    return None


def steel_that_gave_way(record: Record, change: Mechanism, corner: Corner) -> list[dict[str, str]]:
    """Each table near the corner that had been cut through, or that broke or yielded."""
    structure, near, found = record.structure, corner.holds(change.link_places), []
    yielded = yielded_links(structure, change.last) | yielded_links(structure, change.peak)
    for family, members in structure.members():
        steel, own, is_severed = family.steel, members[near[members]], False
        if isinstance(steel, LineSteel) and (losses := Condition(steel).losses):
            middles = np.array([(each.start + each.end) / 2 for each in losses])
            is_gone = Condition(steel).section(middles) < 1e-3
            is_severed = bool(np.any(is_gone & corner.holds(lines.at_stations(steel.line, middles))))
        fates = {"was cut through": is_severed, "broke": np.any(change.last.link_intact[own] < 1)}
        fates["yielded"] = yielded[own].any()
        found += [{"name": family.name, "fate": fate} for fate, is_so in fates.items() if is_so][:1]
    return found

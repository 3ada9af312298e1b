"""Ends of steel that pull out, and perfectly bonded ones that work harder than their length allows."""

from collections.abc import Iterator

import numpy as np

from strutfield.elements.structure import Structure
from strutfield.findings.failure import FLEXURAL, Failure, rival
from strutfield.findings.mechanism import Mechanism
from strutfield.findings.record import Record
from strutfield.member.condition import Condition
from strutfield.member.steel import LineSteel
from strutfield.meshes import lines
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot

SLIGHT = 0.1  # of the steel's strength: a smaller excess is within what a development length can tell
SLIPPED = 0.5  # mm at the end of a bar or strand


def slipping_end(structure: Structure, state: Snapshot) -> int:
    """The link at the end that has slipped most."""
    ends = structure.bonds["link"][structure.bonds["end"] > 0]
    return int(ends[np.abs(state.link_slip[ends]).argmax()])


def bond_work(change: Mechanism) -> float:
    """After the peak. Bond holds the difference of force between one link and the next."""
    links, work = change.structure.links, 0.0
    for family, members in change.structure.members():
        if family.bonds is not None:
            forces = change.peak.link_stress[members] * links["volume"][members] / links["length"][members]
            slips = np.abs(change.last.link_slip[members] - change.peak.link_slip[members])
            work += float(np.abs(np.diff(forces, prepend=0, append=0)) @ np.convolve(slips, [0.5, 0.5]))
    return work


def by_pulling_out(change: Mechanism, last: Snapshot, at_peak: float, at_end: float, other: Failure) -> Failure:
    """From the slips of the worst end. One that slips only as the concrete beside it fails leaves the `other` name."""
    if at_peak <= 2 * SLIPPED and at_end <= max(2 * at_peak, SLIPPED):
        return other
    structure, work, rest = change.structure, bond_work(change), change.other_work + change.yielding.sum()
    # A bar that is cut off in a hinge slips as the cracks there open, and decides nothing.
    if (at_peak <= SLIPPED and work <= rest) or (other.mode in FLEXURAL and work < change.yielding.sum()):
        return other._replace(doubt=other.doubt or rival("anchorage", work, rest))
    return Failure("anchorage", structure.points.position[structure.links["host"][slipping_end(structure, last)]])


def pull_out_warning(record: Record) -> str:
    structure, show = record.structure, record.member.units.length.show
    link = structure.links[slipping_end(structure, record.snapshots[-1])]
    x, y = structure.points.position[link["host"]]
    return f"{structure.families[link['family']].name} pulls out, at its end near x = {show(x)}, height {show(y)}."


def distances_along(line: Array, points: Array) -> Array:
    """Of `points` that lie on `line`."""
    steps, offsets = np.diff(line, axis=0), points[:, None] - line[:-1]
    parts = np.clip(np.sum(offsets * steps, axis=2) / np.sum(steps**2, axis=1), 0, 1)
    piece = np.linalg.norm(offsets - parts[..., None] * steps, axis=2).argmin(axis=1)
    along = lines.stations(line)
    return along[piece] + parts[np.arange(len(points)), piece] * np.diff(along)[piece]


def is_gripped(structure: Structure, end: Array, inner: Array) -> bool:
    """Whether a load pulls on the steel's very end."""
    loading = structure.loading
    x, _, y, *force = np.vstack([each.patches for each in (loading.constant, *(leg.action for leg in loading.legs))]).T
    return bool(np.any((np.hypot(x - end[0], y - end[1]) < 0.01) & ((end - inner) @ force > 0)))


def overworked_ends(record: Record, step: int) -> Iterator[str]:
    structure, units, found = record.structure, record.member.units, {}
    for family, members in structure.members():
        steel, ends = family.steel, family.ends
        if not isinstance(steel, LineSteel) or ends is None or not len(members) or steel.slips or not steel.bonded:
            continue
        if family.is_lost:
            continue
        gripped = is_gripped(structure, *ends[0]), is_gripped(structure, *ends[-1, ::-1])
        free = not (gripped[0] or family.loose[0]), not (gripped[1] or family.loose[1])
        along = distances_along(steel.line, ends.reshape(-1, 2)).reshape(-1, 2)
        allowed = Condition(steel).anchored(along, free).max(axis=1)  # a link has one stress, so take its better end
        stress = record.snapshots[step].link_stress[members]
        excess = np.minimum(stress, steel.nominal_strength) - allowed
        if excess[worst := excess.argmax()] > SLIGHT * steel.nominal_strength:
            found[steel.name] = (
                f"{steel.name} carries {units.strength.show(stress[worst])} at x = "
                f"{units.length.show(ends[worst, :, 0].mean())}, where its length anchors "
                f"{units.strength.show(allowed[worst])}"
            )
    if found:
        cures = {
            "bars": 'give bars their ends, "straight", "hook" or "head"',
            "strands": "leave out the bond of strands",
            "tendons": "give tendons a bond",
        }
        cure = ", and ".join(words for table, words in cures.items() if any(name.startswith(table) for name in found))
        yield (
            f"Perfect bond may overstate the strength. At the peak, {'; '.join(found.values())}. "
            f"To let the steel slip, {cure}."
        )

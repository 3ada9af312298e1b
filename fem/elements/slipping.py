"""The nodes at which a line of steel can slip: along a bond law, and wherever it has no bond."""

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.links import BOND
from strutfield.materials.bond import AFTER_YIELD, ELASTIC_SLIP, FRICTION
from strutfield.member.steel import LineSteel
from strutfield.numerics.arrays import Array

ANCHOR_STIFFNESS = 1e10  # N/mm
STEADYING = 1e-4  # of a link's own stiffness: it holds the nodes of a bare bar, whose yielded links have none


def bond_nodes(lengths: Array, per_length: float) -> np.ndarray:
    """The BOND records of a row of links that have these bonded `lengths`."""
    bonds = np.zeros(len(lengths) + 1, BOND)
    bonds["link"], bonds["share"] = np.minimum(np.arange(len(bonds)), len(lengths) - 1), 1
    bonds["strength"] = per_length * np.convolve(lengths, [0.5, 0.5])
    bonds["stiffness"] = bonds["strength"] / ELASTIC_SLIP
    return bonds


def in_transfer(steel: LineSteel, bonded: Array) -> Array:
    """For links with these `bonded` lengths, what the transfer lengths make of the bond that a strand has between."""
    anchorage, joints = steel.anchorage, np.concatenate([[0], np.cumsum(bonded)])
    reach = min(anchorage.transfer_length, joints[-1] / 2)
    within = np.diff(np.minimum(joints, reach)) + np.diff(np.maximum(joints, joints[-1] - reach))
    transfer_bond = steel.area * anchorage.transfer_stress / anchorage.transfer_length
    return 1 + max(transfer_bond / steel.bond - 1, 0) * within / np.maximum(bonded, 1e-9)


def near_free_ends(steel: LineSteel, bonded: Array, free: tuple[bool, bool]) -> NDArray[np.bool_]:
    """Which links, of these `bonded` lengths, lie where the bond of a `free` end cannot yet anchor all the strength."""
    reach = max(steel.area * steel.fu / steel.end_bond, steel.anchorage.transfer_length) if steel.end_bond else 0
    joints = np.concatenate([[0], np.cumsum(bonded)])
    return free[0] & (joints[:-1] < reach - 1e-6) | free[1] & (joints[-1] - joints[1:] < reach - 1e-6)


def slipping_nodes(
    steel: LineSteel, lengths: Array, bond: Array, section: Array, kept: NDArray[np.bool_], free: tuple[bool, bool]
) -> np.ndarray | None:
    """Each link has these shares of its `bond` and `section` left. The nodes refer to the links that are `kept`.

    Steel with no bond law slips only near those of its ends that are `free`.
    """
    slips = kept & (steel.slips | (bond == 0) | near_free_ends(steel, lengths * bond, free))
    rows, place = [], np.cumsum(kept) - 1
    for first, beyond in np.flatnonzero(np.diff(slips, prepend=False, append=False)).reshape(-1, 2):
        run = slice(first, beyond)
        effective = lengths[run] * bond[run] * section[run]
        if steel.develops and steel.kind == "strand":
            effective = effective * in_transfer(steel, lengths[run] * (bond[run] > 0))
        nodes = bond_nodes(effective, steel.end_bond or steel.bond)
        if steel.end_bond:
            nodes["grip"][:-1] = effective * FRICTION * steel.count * np.pi * steel.diameter
        nodes["link"] += place[first]
        nodes["least_share"] = 1 if steel.develops else AFTER_YIELD  # a development length allows for yielding
        if steel.kind == "bar":
            loose = nodes["stiffness"] == 0
            nodes["strength"][loose] = np.inf
            nodes["stiffness"][loose] = STEADYING * steel.modulus * steel.area / lengths[run].mean()
        for side, link, neighbour in ((0, first, first - 1), (-1, beyond - 1, beyond)):
            # Beyond it lies the steel's own end, perfectly bonded steel, or a cut.
            held = float(kept[neighbour]) if 0 <= neighbour < len(kept) else steel.anchorage.held[side]
            if steel.end_bond and not free[side] and bond[link] > 0 and not 0 <= neighbour < len(kept):
                held = 1
            if held >= 1:
                nodes["strength"][side], nodes["stiffness"][side] = np.inf, ANCHOR_STIFFNESS
            elif held:
                hook = held * steel.area * section[link] * bond[link] * steel.fy
                nodes["strength"][side] += hook
                nodes["stiffness"][side] += hook / ELASTIC_SLIP
        nodes["end"][[0, -1]] = 1
        rows.append(nodes)
    return np.concatenate(rows) if rows else None

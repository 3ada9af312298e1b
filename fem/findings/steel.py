"""When and where each table of steel yields and breaks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from strutfield.elements.structure import Structure
from strutfield.materials.steel import STRAND, YIELD_STRAIN, bar_yield_strain
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot


class Onset(NamedTuple):
    step: int  # the first that shows it
    place: Array


class Fate(NamedTuple):
    name: str
    yielding: Onset | None
    in_compression: bool  # if it never yields in tension
    rupture: Onset | None


def is_frp(structure: Structure) -> Array:
    return structure.links_of(lambda family: family.steel.kind == "frp")


def yield_strains(structure: Structure) -> Array:
    return np.where(structure.steel["kind"] == STRAND, YIELD_STRAIN, bar_yield_strain(structure.steel))


def link_place(structure: Structure, link: int) -> Array:
    """Its middle or, if it is smeared, its integration point."""
    family, members = list(structure.members())[structure.links["family"][link]]
    if family.ends is None:
        return structure.points.position[structure.links["host"][link]]
    return family.ends[members == link][0].mean(axis=0)


def steel_fates(structure: Structure, states: Sequence[Snapshot], finished: int) -> list[Fate]:
    """Until the step at which the member is `finished`, steel that has yet to join it would count as broken."""
    in_tension, in_compression = yield_strains(structure), structure.steel["fy"] / structure.steel["modulus"]
    in_tension[is_frp(structure)] = in_compression[is_frp(structure)] = np.inf
    tension, compression, rupture = found = [dict[int, Onset]() for _ in range(3)]
    for number, state in enumerate(states):
        broken = (1 - state.link_intact) * (number >= finished)
        excesses = state.link_strain / in_tension - 1, -state.link_strain / in_compression - 1, broken
        for onsets, excess in zip(found, excesses, strict=True):
            tables = structure.links["family"][links := np.flatnonzero(excess > 0)]
            for table in set(np.flatnonzero(np.bincount(tables)).tolist()) - onsets.keys():
                own = links[tables == table]
                onsets[table] = Onset(number, link_place(structure, own[excess[own].argmax()]))
    return [
        Fate(family.name, tension.get(n) or compression.get(n), n not in tension and n in compression, rupture.get(n))
        for n, family in enumerate(structure.families)
        if not family.is_lost
    ]

"""The steel that damage takes in service, as links of its own beside those that stay."""

from dataclasses import replace

import numpy as np

from strutfield.elements.links import Family
from strutfield.elements.spreading import NO_RATIOS
from strutfield.member.condition import GONE


def places(family: Family) -> list[bytes]:
    ends = np.zeros((len(family.links), 0)) if family.ends is None else family.ends
    return [host.tobytes() + each.tobytes() for host, each in zip(family.links["host"], ends, strict=True)]


def lost_family(before: Family, after: Family) -> Family:
    """What the first has and the second lacks. It is perfectly bonded, and controls no cracks."""
    left, links = dict(zip(places(after), after.links["volume"], strict=True)), before.links.copy()
    links["volume"] -= [left.get(place, 0) for place in places(before)]
    lost = links["volume"] > GONE * before.links["volume"]
    family = replace(before, steel=after.steel, links=links[lost], rows=before.rows[lost], ratios=NO_RATIOS)
    family.bonds, family.weakening, family.loose, family.is_lost = None, None, (False, False), True
    family.ends = None if before.ends is None else before.ends[lost]
    family.prestress = None if before.prestress is None else before.prestress[lost]
    if before.anchors is not None:
        family.anchors = (before.anchors - (0 if after.anchors is None else after.anchors)) if lost.any() else None
    return family

"""Naming and placing the failure of a member."""

from typing import NamedTuple

import numpy as np

from strutfield.findings.mechanism import FLATTEST, Mechanism, yielded_links
from strutfield.findings.steel import is_frp
from strutfield.numerics.arrays import Array

FLEXURAL = ("flexure", "steel rupture")
NO_SHEAR = 0.05  # of the load
END_ZONE = 0.75  # the share of the crushing work that lies over or behind a support when the end fails
SLIPPING = 0.05  # the least share of the work that struts lose on a diagonal crack that slides
ONE_CRACK, ONE_CRACK_AFTER_YIELD = 0.5, 0.8  # and its least share of all opening
CLOSE = 0.5  # a second mechanism with this share of the first one's work makes the name uncertain


class Failure(NamedTuple):
    mode: str
    place: Array | None = None
    doubt: str = ""  # why the mode or the place is uncertain


def rival(mode: str, work: float, leading: float) -> str:
    return f"{mode} is nearly as likely" if work > CLOSE * leading else ""


def in_joint(change: Mechanism, amounts: Array) -> Failure | None:
    """The failure of a frame's joint, if one has the largest of the `amounts`."""
    worst = (amounts / change.volume).argmax()
    if change.axes.sections and change.axes.sections.in_joint[worst]:
        return Failure("joint shear", change.centres[worst])
    return None


def in_shear_span(change: Mechanism, mode: str, amounts: Array, doubt: str = "") -> Failure:
    """A shear failure, at the middle of the zone of a shear span that has the largest `amounts`."""
    if joint := in_joint(change, amounts):
        return joint
    inside = amounts * change.in_span
    if not inside.any():
        return Failure(mode, change.centres[amounts.argmax()], "it lies outside the shear spans")
    worst = inside.argmax()
    zone = inside * (change.near(change.centres, worst, FLATTEST) & (change.shear * change.shear[worst] > 0))
    middle = np.average(change.centres, axis=0, weights=zone)
    cells = np.flatnonzero(zone > 0.2 * zone.max())
    if inside.sum() < (1 - END_ZONE) * amounts.sum():
        doubt = doubt or "most of the damage lies outside the shear spans"
    return Failure(mode, change.centres[cells[np.linalg.norm(change.centres[cells] - middle, axis=1).argmin()]], doubt)


def diagonal_tension(change: Mechanism, doubt: str = "") -> Failure:
    return in_shear_span(change, "diagonal tension", change.inclined if change.inclined.any() else change.opened, doubt)


def without_shear(change: Mechanism) -> Failure:
    """A tie or a column."""
    crushes = change.crushing.sum() > change.yielding.sum()
    cell = int((change.crushing / change.volume if crushes else change.opened).argmax())
    if crushes and change.is_by_small_plate(cell):
        return Failure("bearing", change.centres[cell])
    cells, (x, y) = change.peak.cells, change.axes.along.T
    strain = cells["ex"] * x**2 + cells["ey"] * y**2 + cells["gxy"] * x * y
    stretched = np.mean(strain[change.near(change.centres, cell, 0.5)] > 0)
    mode = "axial tension" if stretched > 0.9 else "axial compression" if stretched < 0.25 else "flexure"
    return Failure(mode, change.centres[cell])


def by_cracking(change: Mechanism) -> Failure:
    """Nothing crushes."""
    if not change.opened.any():
        worst = change.last.cells["utilisation"].argmax()
        return Failure("flexure", change.centres[worst], "nothing cracks or crushes further after the peak")
    cell, inclined = int(change.opened.argmax()), change.inclined.sum()
    upright = change.opened.sum() - inclined
    if inclined > upright:
        return diagonal_tension(change, rival("flexure", upright, inclined) if change.yielding.any() else "")
    # An arch that a diagonal crack has left may break by an upright crack from the other face.
    has_tie = np.any(change.chord & change.near(change.link_places, cell))
    is_elastic = not np.any(change.chord & yielded_links(change.structure, change.last))
    if has_tie and is_elastic and change.inclined @ change.in_span > change.opened.sum() / 10:
        return diagonal_tension(change)
    return Failure(
        "flexure", change.centres[cell], rival("diagonal tension", change.inclined @ change.in_span, upright)
    )


def by_crushing(change: Mechanism) -> Failure:
    """Each way to crush is weighed by all its worst elements, as rounding can decide which single one leads."""
    weights = change.crushing * (change.crushing / change.volume) ** 2
    kinds = change.kinds_of_crushing(int((change.crushing / change.volume).argmax()))
    *_, (fewer, other), (most, mode) = sorted((weights @ cells, name) for name, cells in kinds.items())
    crushing, doubt = change.crushing * kinds[mode], rival(other, fewer, most)
    place = change.centres[cell := int((crushing / change.volume).argmax())]
    if mode not in ("web crushing", "shear compression"):
        return Failure(mode, place, doubt)
    has_stirrups = np.any(change.stirrup & change.near(change.link_places, cell))
    if mode == "web crushing" and not has_stirrups and change.inclined @ change.in_span > 0:
        return diagonal_tension(change)
    zone = change.crushing * change.near(change.centres, cell, 2)
    if zone @ ~change.in_span > END_ZONE * zone.sum() and change.is_by_support(cell):
        return Failure("end zone crushing", place)
    if mode == "web crushing" and change.slides(cell):
        mode = "sliding along the flange"
    return Failure(mode, place, doubt) if change.in_span[cell] else in_shear_span(change, mode, crushing, doubt)


def has_yielded(change: Mechanism) -> bool:
    return bool(np.any(change.chord & yielded_links(change.structure, change.peak)))


def sliding_evidence(change: Mechanism) -> float:
    """The work lost on diagonal cracks, over the least that shows one to slide. Zero if other cracks open more."""
    share = ONE_CRACK_AFTER_YIELD if has_yielded(change) else ONE_CRACK
    if not change.slipping.any() or change.inclined @ change.in_span <= share * change.opened.sum():
        return 0.0
    return float(change.slipping.sum() / (SLIPPING * change.other_work))


def by_sliding(change: Mechanism, evidence: float) -> Failure | None:
    """A diagonal crack that lets go takes its stirrups and the compression zone with it, so their work is its own.

    None if the crushing of the web does more.
    """
    web = change.crushing @ change.in_web()
    if web > (crack := change.other_work - web):
        return None
    if has_yielded(change):
        return diagonal_tension(change, "the main steel has yielded, so flexure is close")
    return diagonal_tension(change, rival("web crushing", web, crack) or rival("shear compression", 1, evidence))


def member_failure(change: Mechanism, load: float) -> Failure:
    is_tie = (change.structure.links["distributed"] == 0) & ~is_frp(change.structure)
    if (intact := np.where(is_tie, change.last.link_intact, 1)).min(initial=1) < 1:
        return Failure("steel rupture", change.link_places[intact.argmin()])
    if np.abs(change.shear).max() < NO_SHEAR * abs(load):
        return without_shear(change)

    crushing, slipping, yielding = change.crushing.sum(), change.slipping.sum(), change.yielding.sum()
    if yielding > (others := change.other_work):
        in_span = (change.crushing + change.slipping) @ change.in_span + change.stirrup_work
        place = change.link_places[change.yielding.argmax()]
        return Failure("flexure", place, rival("a shear failure", in_span, yielding))
    sliding = sliding_evidence(change)
    if sliding > 1 and (found := by_sliding(change, sliding)):
        return found._replace(doubt=found.doubt or rival("flexure", yielding, others))
    if slipping > crushing:
        found = diagonal_tension(change, rival("crushing", crushing, slipping))
    elif crushing:
        found = by_crushing(change)
        if found.mode != "diagonal tension":
            doubt = rival("diagonal tension", slipping, crushing) or rival("diagonal tension", sliding, 1)
            found = found._replace(doubt=found.doubt or doubt)
    else:
        found = by_cracking(change)
    if found.mode == "flexure":
        return found
    return found._replace(doubt=found.doubt or rival("flexure", yielding, others))

"""The lower bound: the orthogonal and the inclined model of EN 1992-1-1 (2004), Figure 10.4, acting together.

A strut rises from the bearing to the top of each hanger or diagonal bar, and the nib's tie holds the thrusts of them
all. The steepest struts are used first, as they ask least of the tie.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from strutfield.checks.half_joints.joint import Bar, Joint
from strutfield.checks.sections.capacity import Capacity, Term, least, when

HANGERS = 1 / 3  # of the girder's depth from the corner: steel further in belongs to the web
FLATTEST = 1 / math.tan(math.radians(25))  # strut: AASHTO LRFD, 5.8.2.2
LEVEL, UPRIGHT = math.sin(math.radians(20)), math.sin(math.radians(80))
BRITTLE = "Corroded steel may snap before the rest yields, which neither bound allows for. Use a run too."


class Lift(NamedTuple):
    """Steel that carries a part of the reaction down past the corner."""

    name: str
    force: float  # its vertical part
    x: float  # this and the next are of the node at its top
    y: float
    is_hanger: bool


class Tie(NamedTuple):
    name: str
    force: float
    y: float


def lifts_of(bar: Bar, joint: Joint) -> Iterator[Lift]:
    """Where it passes the level of the corner. Its anchorage counts from a sixth of the depth at each end."""
    (x, y), (dx, dy) = bar.points.T, bar.directions.T
    for at in np.flatnonzero((y[:-1] > 0) != (y[1:] > 0)):
        if bar.prestress.any() or abs(dy[at]) < LEVEL or x[at] > HANGERS * joint.body.depth:
            continue
        if abs(dy[at]) < UPRIGHT and dx[at] * dy[at] > 0:  # it leans with the crack
            continue
        bends = np.flatnonzero(abs(dx * dx[at] + dy * dy[at]) < 0.99)
        run = slice(bends[bends < at].max(initial=-1) + 1, bends[bends > at].min(initial=len(x)))
        if not len(x[run]) or y[run].min() > joint.soffit + joint.body.depth / 4:
            continue  # it hangs nothing from the bottom of the girder
        is_used = (x[run] >= joint.bearing) | (y[run] <= 0)
        node = np.where(is_used, y[run], -np.inf).argmax()
        inner = (y[run] >= joint.soffit + joint.body.depth / 6) & (y[run] <= max(y[run][node] - joint.depth / 6, 0))
        force = min(bar.section[run][is_used].min(), bar.anchored[run][inner].min(initial=bar.anchored[at]))
        yield Lift(bar.name, force * abs(dy[at]), x[run][node], y[run][node], abs(dy[at]) >= UPRIGHT)


def tie_of(bar: Bar, joint: Joint) -> Iterator[Tie]:
    """It must be anchored from the bearing's inner edge to beyond a crack at 45 degrees from the girder's foot."""
    (x, y), rise = bar.points.T, abs(bar.directions[:, 1])
    flat, first = (rise < LEVEL) & (y < 2 / 3 * joint.depth), joint.bearing + joint.plate / 2
    if not (in_nib := flat & (y > 0) & (x <= first + 1)).any():
        return
    height = float(y[in_nib][x[in_nib].argmax()])
    last = min(height - joint.soffit, x[flat].max())
    if last > HANGERS * joint.body.depth:
        needed = flat & (x >= first - 1) & (x <= last + 1)
        yield Tie(bar.name, float(np.maximum(bar.anchored, bar.prestress)[needed].min()), height)


def tendons_lift(joint: Joint) -> float:
    """Of the prestressing steel that is anchored in the nib, by its slope at the corner."""
    layers = joint.span.section(joint.nib.beyond_corner(-1)).layers
    return -joint.nib.way * sum(each.force * math.sin(each.angle) for each in layers)


def bottom_chord(joint: Joint) -> float:
    """The force that the bottom steel can anchor where the hangers end."""
    total, end = 0.0, HANGERS * joint.body.depth
    for bar in joint.bars:
        x, y = bar.points.T
        crossing = np.flatnonzero(((x[:-1] > end) != (x[1:] > end)) & (y[1:] < joint.soffit / 2))
        total += sum(bar.anchored[at] for at in crossing if abs(bar.directions[at, 1]) < LEVEL)
    return total


def names(parts: list[Lift] | list[Tie]) -> str:
    return ", ".join(dict.fromkeys(each.name for each in parts)) or "none"


def lower_bound(joint: Joint, pull: float) -> Capacity:
    """The reaction that it carries beside this horizontal `pull`."""
    ties = [each for bar in joint.bars for each in tie_of(bar, joint)]
    tie, lifts = sum(each.force for each in ties), [each for bar in joint.bars for each in lifts_of(bar, joint)]
    level = sum(each.force * each.y for each in ties) / tie if tie else 0.0
    chord = joint.depth - joint.block(tie + sum(x.force for x in lifts if not x.is_hanger)) / 2

    def cotangent(lift: Lift) -> float:
        run = lift.x - joint.bearing
        return 0.0 if run <= joint.plate / 2 else run / max(min(lift.y, chord) - level, 1e-9)

    for_pull = max(pull, 0) * chord / max(chord - level, 1e-9)
    spare, bottom, limit = tie - for_pull, bottom_chord(joint), "yield of the hangers and the diagonal bars"
    hung = {True: 0.0, False: 0.0}  # by hangers, and by diagonals
    used = [each for each in sorted(lifts, key=cotangent) if cotangent(each) <= FLATTEST]
    for lift in used:
        force, reason = least(
            (lift.force, limit),
            (max(spare, 0) / cotangent(lift) if cotangent(lift) else math.inf, "yield of the nib's tie"),
            (bottom - hung[True] if lift.is_hanger else math.inf, "anchorage of the bottom steel at the hangers"),
        )
        hung[lift.is_hanger] += force
        spare, limit = spare - force * cotangent(lift), reason
    steel, thrust = sum(hung.values()) + tendons_lift(joint), tie - for_pull - spare

    fc, angle = np.array(joint.section.shape.concrete.fc), math.atan2(max(steel, 1), thrust)
    across = joint.plate * math.sin(angle) + 2 * min(level, joint.depth / 4) * math.cos(angle)
    strut = float(joint.plastic.strut(fc)) * joint.width * across * math.sin(angle)
    bearing = float(joint.plastic.node(fc)) * joint.width * joint.plate
    strength, limit = least(
        (max(steel, 0), limit if used else "no hanger or diagonal bar near the corner"),
        (strut, "crushing of the strut in the nib"),
        (bearing, "crushing over the bearing"),
        (0 if for_pull > tie else math.inf, "the horizontal force, which breaks the nib's tie"),
    )
    terms = [
        Term("R_hangers", hung[True], "force", names([each for each in used if each.is_hanger])),
        Term("R_diagonals", hung[False], "force", names([each for each in used if not each.is_hanger])),
        *([Term("Vp", tendons_lift(joint), "force")] if tendons_lift(joint) else []),
        Term("T_nib", tie - spare, "force", "the thrust of the struts, and the horizontal force"),
        Term("T_nib_max", tie, "force", f"{names(ties)}, as anchored"),
        *([Term("H", pull, "force", "at the bearing")] if pull > 1 else []),
        Term("T_bottom_max", bottom, "force", "as anchored where the hangers end"),
        Term("R_strut", strut, "force", joint.plastic.source),
        Term("R_bearing", bearing, "force", joint.plastic.source),
    ]
    counted = {each.name for each in used} | {each.name for each in ties}
    return Capacity(strength, limit, terms, when(any(x.is_corroded for x in joint.bars if x.name in counted), BRITTLE))

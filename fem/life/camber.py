"""The camber of the uncracked girder at each age, and the moments with which its supports restrain its creep.

Stresses that grow gradually act on the age-adjusted modulus of Bazant (1972).
"""

import itertools
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.forces import Patch, resultants
from strutfield.checks.sections.line_beam import LineBeam
from strutfield.life.losses import Ageing
from strutfield.life.sites import Slice, Thrust
from strutfield.numerics.arrays import Array

STATES = "release", "before the deck", "after the deck", "today"


class Camber(NamedTuple):
    x: float
    rises: list[float]  # in each of the STATES
    restraints: dict[float, float]  # by the x of each diaphragm, its sagging moment today


def lost(ageing: Ageing, here: Slice, late: bool) -> Thrust:
    """By today, of the steel that is stressed before the deck, or after it."""
    given = {each.name: each.prestress for each in ageing.member.steel if each.prestress}
    force = moment = 0.0
    for layer in (each for each in here.layers if each.steel.after_deck == late and each.stress):
        effective = given[layer.steel.name].effective
        loss = given[layer.steel.name].lost_at(here.x) if effective is None else layer.stress - effective
        part = layer.thrust * float(loss) / layer.stress
        force, moment = force - part, moment - part * layer.height
    return Thrust(force, moment)


def curvatures(ageing: Ageing, here: Slice) -> list[float]:
    """The sagging that each of the STATES adds, were the girder free to move."""
    shape, years = here.shape, ageing.years(here.shape)
    (release, deck, today), concrete = years.ages, years.girder
    first, whole, second = concrete.creep(deck, release), concrete.creep(today, release), concrete.creep(today, deck)
    Eci, Ec, chi = ageing.member.concrete_at_release.Ec, shape.concrete.Ec, concrete.ageing
    young = Ec if ageing.is_european else Eci  # the modulus to which the code's creep coefficient refers
    early, late, share = lost(ageing, here, False), lost(ageing, here, True), first / whole

    def bare(thrust: Thrust) -> float:
        return thrust.about(shape.girder.centroid) / shape.girder.inertia

    def composite(thrust: Thrust) -> float:
        return thrust.about(shape.composite.centroid) / shape.composite.inertia

    last = (composite(here.released) + share * composite(early)) * (whole - first) / young
    last += (composite(here.wet) + composite(here.finished)) * second / Ec
    last += ((1 - share) * composite(early) + composite(late)) * (1 + chi * second) / Ec
    if years.deck and today > deck:
        areas, age = shape.transformed * shape.in_deck, today - deck
        strain = years.deck.shrinkage(age) - concrete.shrinkage(today) + concrete.shrinkage(deck)
        strain *= (1 + chi * second) / (1 + chi * years.deck.creep(age, 1))
        last += strain * float(areas @ (shape.heights - shape.composite.centroid)) / shape.composite.inertia
    return [
        bare(here.released) / Eci,
        bare(here.released) * first / young + share * bare(early) * (1 / Eci + chi * first / young),
        (bare(here.wet) + composite(here.finished)) / Ec,
        last,
    ]


def restrained(beam: LineBeam, xs: Array, free: Array) -> tuple[Array, list[Patch]]:
    """What the supports add to the `free` curvatures at `xs`, and the elastic reactions with which they do."""
    added, slices = np.zeros(len(xs)), beam.slices
    if beam.is_determinate:
        return added, []
    own = (slices.edges[0] < xs) & (xs < slices.edges[-1])
    primary = np.where(np.isfinite(slices.bending), slices.bending, 0) * free[own]
    reactions = beam.secondary_reactions(primary, 0 * primary)
    moments = [resultants(reactions, *each).moment for each in zip(xs[own], slices.centroids, strict=True)]
    added[own] = moments / slices.bending
    return added, reactions


def camber(ageing: Ageing) -> Camber | None:
    """At the middle of the longest span. None for a girder that has no span."""
    stages = ageing.girder.stages
    spans = list(itertools.pairwise(each.x for each in stages.supports))
    if not spans:
        return None
    (left, right), slices = max(spans, key=lambda ends: round(ends[1] - ends[0], 3)), stages.finished.slices
    xs, lengths = slices.middles, np.diff(slices.edges) * np.isfinite(slices.bending)
    parts = np.array([curvatures(ageing, ageing.slice_at(x)) for x in xs.tolist()]).T
    parts[1] += sum(restrained(beam, xs, parts[1])[0] for beam in stages.bare)
    added, reactions = restrained(stages.finished, xs, parts[3])
    parts[3] += added
    unit = np.maximum(np.minimum(xs - left, right - xs), 0) / 2  # the moment of a unit load, for virtual work
    years = ageing.years(stages.shape((left + right) / 2))
    relaxed = 1 + years.girder.ageing * years.girder.creep(years.ages.today, years.ages.deck)
    joints = [sum(gap) / 2 for gap in stages.girder.diaphragms]
    moments = {x: resultants(reactions, x, 0).bending / relaxed for x in joints}
    return Camber((left + right) / 2, (-np.cumsum(parts @ (unit * lengths))).tolist(), moments)

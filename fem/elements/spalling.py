"""Spalled concrete as a loss of width. The mesh stays as it was."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.body import Body
from strutfield.elements.shapes import Points, sampled_mean
from strutfield.materials.law import Law
from strutfield.member.condition import LEAST_CONCRETE, TOUCHING, concrete_left
from strutfield.member.member import Member
from strutfield.member.steel import Defect
from strutfield.model.errors import ModelError
from strutfield.numerics.arrays import Array


class Spalled(NamedTuple):
    thickness: Array
    gone: NDArray[np.bool_]  # the points that have no concrete left
    weighed: Array  # the width that gives each point its weight


def width_left(spall: Defect, corners: Array, positions: Array) -> Array:
    """At positions in cells with these `corners`. The cells that its centre lines cross count as lying on those lines.

    So a slot that is thinner than a cell still cuts what must pass through it. A layer off a face cuts nothing.
    """
    low, high, places = corners.min(axis=1), corners.max(axis=1), positions.T.copy()
    sides = np.array([spall.extent, spall.heights])
    for axis, (start, end) in enumerate(sides):
        abreast = (high[:, 1 - axis] >= sides[1 - axis, 0]) & (low[:, 1 - axis] <= sides[1 - axis, 1])
        if low[abreast, axis].min(initial=np.inf) + TOUCHING < start < end < high[abreast, axis].max() - TOUCHING:
            middle = (start + end) / 2
            places[axis, (low[:, axis] - TOUCHING < middle) & (middle < high[:, axis] + TOUCHING)] = middle
    return concrete_left([spall], *places)


def spalled(member: Member, body: Body, points: Points, gross: Array, thickness: Array) -> Spalled:
    """The ducts have already been taken from the `thickness`. Lost concrete leaves its weight to the nearest."""
    from scipy.spatial import KDTree

    refuse_lost_seats(member, body)
    spalls = [each for each in member.defects if each.kind == "spall"]
    if not spalls:
        return Spalled(thickness, np.zeros(len(thickness), bool), gross)
    corners = body.mesh.corners[points.cell]
    left = sampled_mean(
        body.mesh, points, lambda at: np.min([width_left(each, corners, at) for each in spalls], axis=0)
    )
    gone = left < 1.001 * LEAST_CONCRETE
    if len(solid := np.flatnonzero(~gone)) < 2:
        raise ModelError("damage: the spalling leaves no concrete; give it a from and a to, or a loss under 100%")
    distance, nearest = KDTree(points.position[solid] * [3, 1]).query(points.position[gone] * [3, 1], k=2)
    shares = np.where(np.ptp(distance, axis=1, keepdims=True) < 1e-3, 0.5, [1, 0])  # so that a mirror image stays one
    moved = np.bincount(solid[nearest].ravel(), (shares * (gross * points.area)[gone, None]).ravel(), len(gross))
    remaining = np.maximum(thickness - (1 - left) * gross, LEAST_CONCRETE * gross)
    return Spalled(remaining, gone, gross * ~gone + moved / points.area)


def stand_in(law: Law) -> np.ndarray:
    """For concrete that is gone: with its width, 10,000 times softer than concrete. It neither cracks nor crushes."""
    record = law.concrete(fc=1e3, eps0=5, ft=200, prestressed=False, sequential=False)
    record["absent"] = True
    return record


def refuse_lost_seats(member: Member, body: Body) -> None:
    """A plate presses evenly, so it would sink into what stands in for the lost concrete."""
    contacts = [
        *(each for each in member.supports if not each.clamps),
        *(each for each in member.loads if not each.axial),
    ]
    for defect in (each for each in member.defects if each.kind == "spall" and each.loss >= 1 - LEAST_CONCRETE):
        (start, end), (low, high) = defect.extent, defect.heights
        for contact in contacts if end > start and high > low else ():
            ends = body.mesh.ends(body.edge(contact))
            x, y = (ends[:, 0] + np.linspace(0.01, 0.99, 9)[:, None, None] * (ends[:, 1] - ends[:, 0])).T
            if np.any(defect.covers(x, y.round(6))):
                raise ModelError(
                    f"{defect.name}.spalled = [{low:g}, {high:g}] mm: takes all the concrete on which {contact.name} "
                    "bears; give the share of the width that is gone as loss, or keep the plate clear of the damage"
                )

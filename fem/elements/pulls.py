"""A load that pulls on a face grips the steel that ends there, as an end plate or a testing machine does.

On the concrete alone it would tear the face off at the first crack.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from strutfield.elements.body import Body, weights_at
from strutfield.elements.loading import Action, combined, on_edge
from strutfield.member.member import Member
from strutfield.meshes.cutting import cut_polyline, locate
from strutfield.meshes.mesh import Edge, Mesh
from strutfield.numerics.arrays import Array

END_COVER = 80  # mm: steel that stops further from the face is out of reach
ALIGNED = 0.9  # the cosine between a pull and the steel that takes it
OFF_CENTRE = 0.01  # of the face's length: how far a pull may miss a single layer of steel


class Grip(NamedTuple):
    place: Array
    strength: float
    action: Action  # of a unit force


def middle(mesh: Mesh, edge: Edge) -> Array:
    return np.average(mesh.ends(edge).mean(axis=1), axis=0, weights=mesh.lengths(edge))


def pulls_on(mesh: Mesh, edge: Edge, force: Array) -> bool:
    """Whether `force` points out of the concrete, by more than 45 degrees."""
    ends = mesh.ends(edge)[mesh.lengths(edge).argmax()]
    normal = (ends[1] - ends[0])[::-1] * [-1, 1] / np.linalg.norm(ends[1] - ends[0])
    outward = normal @ force
    steep = abs(outward) > np.linalg.norm(force) / np.sqrt(2)
    return bool(steep and locate(mesh, ends.mean(axis=0) + 0.1 * np.sign(outward) * normal) is None)


def steel_ends(member: Member, mesh: Mesh, face: Edge, direction: Array) -> Iterator[Grip]:
    across = direction[::-1] * [-1, 1]
    corners = mesh.ends(face).reshape(-1, 2)
    corners = corners[np.argsort(corners @ across)]
    for steel in (each for each in member.line_steel if not (each.is_external or each.is_added)):
        ends = zip((steel.line[:2], steel.line[:-3:-1]), steel.debonded, steel.anchorage.held, strict=True)
        for (end, inner), debonded, held in ends:
            if debonded or (steel.slips and held < 1):
                continue
            level = np.interp(end @ across, corners @ across, corners @ direction, left=np.inf, right=np.inf)
            aligned = (end - inner) @ direction > ALIGNED * np.linalg.norm(end - inner)
            if aligned and abs(level - end @ direction) <= END_COVER:
                pieces = cut_polyline(mesh, np.array([end, inner]))
                x, y = place = pieces.starts[0]
                weights = weights_at(mesh, pieces.cells[:1], place[None], np.ones(1))
                action = Action(np.outer(weights, direction).ravel(), np.array([[x, x, y, *direction]]))
                yield Grip(place, steel.area * steel.nominal_strength, action)


def distributed_strength(member: Member, body: Body, edge: Edge, direction: Array) -> float:
    """Of the smeared steel and the stirrups behind `edge`."""
    mesh = body.mesh
    place = mesh.ends(edge)[len(edge.pairs) // 2].mean(axis=0)
    cell = locate(mesh, place) or 0
    width = float(body.width(mesh.centres[[cell]], np.array([cell]))[0])
    layers = [
        (steel.angle, steel.ratio * width * steel.nominal_strength)
        for steel in member.smeared_steel
        if steel.zone is None or body.zones[steel.zone][cell]
    ]
    layers += [
        (90, each.area / each.spacing * each.fy) for each in member.stirrups if each.start <= place[0] <= each.end
    ]
    angles, strengths = np.reshape(layers, (-1, 2)).T
    cosines = direction @ [np.cos(np.radians(angles)), np.sin(np.radians(angles))]
    return float(strengths @ cosines.round(6) ** 2 * mesh.lengths(edge).sum())


def gripped(member: Member, body: Body, edge: Edge, face: Edge, direction: Array) -> Action | None:
    """A unit pull on `edge`, shared among the steel of its `face` so that it keeps its line. None if it cannot be."""
    mesh, across = body.mesh, direction[::-1] * [-1, 1]
    grips, centre = [*steel_ends(member, mesh, face, direction)], middle(mesh, edge)
    if strength := distributed_strength(member, body, edge, direction):
        grips.append(Grip(centre, strength, on_edge(mesh, edge, direction)))
    while grips:
        offsets = np.array([(each.place - centre) @ across for each in grips])
        shares = np.array([each.strength for each in grips])
        shares /= shares.sum()
        mean = shares @ offsets
        if np.ptp(offsets) > 1:
            shares *= 1 - mean * (offsets - mean) / (shares @ (offsets - mean) ** 2)
        elif abs(mean) > OFF_CENTRE * mesh.lengths(face).sum():
            return None
        if shares.min() > 1e-9:
            return combined(mesh, (each.action.times(share) for each, share in zip(grips, shares, strict=True)))
        del grips[shares.argmin()]
    return None

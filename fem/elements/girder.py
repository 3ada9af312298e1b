"""The body of a girder."""

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.body import Body
from strutfield.elements.footprint import check_planned_size
from strutfield.member.actions import AppliedLoad, Contact
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import DECK, MAIN, Member
from strutfield.meshes.elevation import grid_lines, mesh_elevation
from strutfield.meshes.faces import Faces
from strutfield.meshes.lines import contains
from strutfield.meshes.loft import Notch
from strutfield.meshes.mesh import Edge, Mesh
from strutfield.meshes.outline import mesh_crossed_elevation, subdivided
from strutfield.meshes.rows import Rows, face_edge
from strutfield.numerics.arrays import Array

SMALL_PLATE = 1 / 6  # of the depth: under a shorter plate the stresses change too fast for the default mesh
RESOLVED = 4  # elements along a plate, which need no halving
THINNEST_HAUNCH = 0.1  # of the element size: a thinner one under a deck has no row of its own


def halving_lines(lines: list[float], size: float, stretches: list[tuple[float, float]]) -> list[float]:
    """The further grid lines that halve the elements within the `stretches`."""
    edges = subdivided(lines, size)
    middles = (edges[:-1] + edges[1:]) / 2
    within = np.any([(start < middles) & (middles < end) for start, end in stretches], axis=0)
    return [*edges[:-1][within], *edges[1:][within], *middles[within]]


def cut_out(notch: Notch, margin: float) -> Array:
    """As a polygon that reaches beyond the girder's end and its soffit."""
    start, end = (-margin, notch.end) if notch.start == 0 else (notch.start, notch.end + margin)
    return np.array([(start, -margin), (end, -margin), (end, notch.height), (start, notch.height)])


def girder_mesh(member: Member, girder: GirderGeometry) -> Mesh:
    """A grid, unless there are ducts or openings to follow. It is twice as fine around small plates.

    Where the section varies, the grid is laid out for the mean one, and its rows then follow the faces and flanges.
    """
    loft, notches = girder.loft.whole, girder.loft.notches
    profile, length, depth, top = girder.typical.profile, girder.length, girder.mean_depth, loft.mean_depth
    size = member.mesh_size(Faces.of_box(length, depth))
    contacts: list[Contact] = [*member.supports, *(load for load in member.loads if not (load.axial or load.on_soffit))]
    plates = [x for each in contacts for x in each.footprint]
    rows = None if loft.is_plain else Rows(loft, size)
    heights = list(profile.heights[np.argsort(profile.widths, kind="stable")])  # the web's edges matter most
    if rows:
        heights = list(rows.heights)
    elif girder.web == (0, top) and profile.widths.max() == girder.web_width:
        heights = []  # a rectangle's chamfers are not worth a row
    joints = [round(top, 6)] if girder.deck else []
    if girder.deck and girder.deck.haunch_depth >= THINNEST_HAUNCH * size:
        joints.append(round(top + girder.deck.haunch_depth, 6))
    zones = [x for each in member.stirrups for x in each.extent(0, length)]
    kinks, gaps = loft.changes if loft.slopes else [], [x for gap in girder.diaphragms for x in gap]
    gaps += [x for x, _ in (each.corner for each in member.nibs)]
    is_grid = not (member.ducts or girder.openings or (rows and notches))
    joints += sorted({round(each.height, 6) for each in notches if is_grid})
    xs = [*kinks, length / 2, *plates, *girder.section_changes, *zones]
    depths = [girder.section_at(sum(each.footprint) / 2).depth for each in contacts]
    if small := [
        (each, local)
        for each, local in zip(contacts, depths, strict=True)
        if np.ptp(each.footprint) < min(SMALL_PLATE * local, RESOLVED * size) - 0.01
    ]:
        columns = [(each.footprint[0] - local / 2, each.footprint[1] + local / 2) for each, local in small]
        bands = [(2 * depth / 3, depth) if isinstance(each, AppliedLoad) else (0, depth / 3) for each, _ in small]
        bands += [(each.height, each.height + depth / 6) for each in notches]
        xs += halving_lines(grid_lines(length, xs, size, gaps), size, columns)
        heights += halving_lines(grid_lines(depth, heights, size, joints), size, bands)

    curves, holes = member.duct_edges, [*girder.holes(size), *(cut_out(each, depth) for each in notches)]
    if is_grid:
        mesh = mesh_elevation(length, depth, size, xs, heights, joints, gaps)
        for hole in holes:
            mesh = mesh.without(contains(hole, mesh.centres))
        return Mesh(rows.placed(mesh.nodes), mesh.cells) if rows else mesh
    check_planned_size(member, length * depth / size**2, length, depth)
    grid = grid_lines(length, xs, size, gaps), grid_lines(depth, heights, size, joints)
    return mesh_crossed_elevation(*grid, size, curves, holes, joints, girder.diaphragms, rows.placed if rows else None)


def girder_body(girder: GirderGeometry, mesh: Mesh) -> Body:
    loft, (x, y) = girder.loft, mesh.centres.T
    in_deck = y > loft.top(x)

    def width(positions: Array, cells: NDArray[np.int64]) -> Array:
        widths = girder.width(*positions.T)
        if not girder.deck:
            return widths
        return np.where(in_deck[cells], girder.deck.width_at(positions[:, 1] - loft.top(positions[:, 0])), widths)

    def edge(contact: Contact) -> Edge:
        (start, end), on_top = contact.footprint, isinstance(contact, AppliedLoad) and not contact.on_soffit
        if loft.slopes:
            return face_edge(mesh, girder.upper_face if on_top else loft.soffit, on_top, start, end)
        level = girder.depth if on_top else girder.typical.soffit
        return mesh.edge((start, level), (end, level))

    mix = np.where(in_deck | girder.in_diaphragm(x), DECK, MAIN).astype(np.int64)
    return Body(mesh, width, mix, {}, girder.web, girder.web_width, edge)

"""Gmsh meshes of any outline with holes, following zone borders and guide lines inside it."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from strutfield.meshes.elevation import THINNEST, divisions
from strutfield.meshes.lines import Points, at_stations, closed, contains, distance_to, stations
from strutfield.meshes.mesh import Mesh
from strutfield.meshes.session import extract_mesh, gmsh_session

FRONTAL, RIGHT_ANGLED = 6, 8
# Simple recombination leaves a triangle rather than a bad quadrilateral.
QUADRILATERALS = {"Algorithm": RIGHT_ANGLED, "RecombineAll": 1, "RecombinationAlgorithm": 0, "Smoothing": 3}


def generate(gmsh: Any, size: float, scale: float = 1.0) -> Mesh:
    """Mesh the open model. The right-angled front can stall and leave long elements; then the plain one runs."""
    for algorithm in (RIGHT_ANGLED, FRONTAL):
        gmsh.option.setNumber("Mesh.Algorithm", algorithm)
        gmsh.model.mesh.clear()
        gmsh.model.mesh.generate(2)
        mesh = extract_mesh(gmsh.model, scale)
        if np.linalg.norm(np.diff(mesh.nodes[mesh.sides], axis=1), axis=2).max() < 2 * size:
            break
    return mesh


def resampled(line: Points, size: float) -> Points:
    """Points about `size` apart that keep the sharp corners of `line`."""
    along, angles = stations(line), np.arctan2(*np.diff(line, axis=0).T)
    corners = [0, *along[1:-1][np.abs(np.sin(np.diff(angles))) > 0.1], along[-1]]
    return at_stations(line, subdivided(corners, size))


def clear_parts(points: Points, taken: Sequence[Points], size: float) -> Points:
    """The pieces between `points` that keep clear of the lines `taken`: (pieces, 2, 2)."""
    samples = (points[:-1, None] + np.linspace(0, 1, 5)[:, None] * np.diff(points, axis=0)[:, None]).reshape(-1, 2)
    gap = THINNEST * size
    clear = np.all([distance_to(other, samples, gap) >= gap for other in taken], axis=0)
    return np.stack([points[:-1], points[1:]], axis=1)[clear.reshape(-1, 5).all(axis=1)]


def add_polygon(occ: Any, polygon: Points) -> tuple[int, int]:
    points = [occ.addPoint(x, y, 0) for x, y in polygon.round(6)]
    loop = occ.addCurveLoop([occ.addLine(*pair) for pair in itertools.pairwise([*points, points[0]])])
    return 2, occ.addPlaneSurface([loop])


def mesh_outline(
    outline: Points,
    size: float,
    holes: Sequence[Points] = (),
    zones: Sequence[Points] = (),
    guides: Sequence[Points] = (),
) -> Mesh:
    """Mostly quadrilaterals of about `size`.

    Element edges follow the borders of `zones`. A line in `guides`, given by its nodes,
    is followed wherever it keeps clear of the borders and of the guides before it, so
    lines that cross or converge leave no slivers.
    """
    taken = [closed(polygon) for polygon in (outline, *holes, *zones)]
    pieces: list[Points] = []
    for guide in guides:
        parts = clear_parts(guide, taken, size)
        inside = contains(outline, parts[:, 0]) & ~np.any([contains(hole, parts[:, 0]) for hole in holes], axis=0)
        kept = list(parts[inside])
        pieces += kept
        taken += [np.array([kept[run[0]][0], *(kept[index][1] for index in run)]) for run in runs(kept)]

    with gmsh_session(
        MeshSizeMax=1.6 * size if guides else size, MeshSizeExtendFromBoundary=0, **QUADRILATERALS
    ) as gmsh:
        occ = gmsh.model.occ
        body = [add_polygon(occ, outline)]
        if holes:
            body = occ.cut(body, [add_polygon(occ, hole) for hole in holes])[0]
        tools = [part for zone in zones for part in occ.intersect(occ.copy(body), [add_polygon(occ, zone)])[0]]
        if tools:
            occ.fragment(body, tools)
        surfaces = [tag for _, tag in occ.getEntities(2)]
        lines = add_pieces(occ, pieces)
        occ.synchronize()
        for run in runs(pieces):
            middle = [*pieces[run[0]].mean(axis=0), 0]
            surface = next(tag for tag in surfaces if gmsh.model.isInside(2, tag, middle))
            gmsh.model.mesh.embed(1, [lines[index] for index in run], 2, surface)
        for _, line in gmsh.model.getEntities(1):
            gmsh.model.mesh.setTransfiniteCurve(line, divisions(occ.getMass(1, line), size) + 1)
        return generate(gmsh, size)


def runs(pieces: Sequence[Points]) -> list[list[int]]:
    """The numbers of the pieces, grouped where one starts at the end of another."""
    groups: list[list[int]] = []
    for index, piece in enumerate(pieces):
        if not index or not np.array_equal(pieces[index - 1][1], piece[0]):
            groups.append([])
        groups[-1].append(index)
    return groups


def add_pieces(occ: Any, pieces: Sequence[Points]) -> list[int]:
    ends = [[tuple(point) for point in piece.round(6)] for piece in pieces]
    points = {point: occ.addPoint(*point, 0) for point in dict.fromkeys(itertools.chain(*ends))}
    return [occ.addLine(points[start], points[end]) for start, end in ends]


def mesh_crossed_elevation(
    xs: Sequence[float],
    heights: Sequence[float],
    size: float,
    curves: Sequence[Points],
    holes: Sequence[Points],
    joints: Sequence[float],
) -> Mesh:
    """The grid of `mesh_elevation`, from its `grid_lines`, giving way to `curves` and `holes`."""
    x, y = subdivided(xs, size), subdivided(heights, size)

    def level(height: float) -> Points:
        return np.column_stack([x, np.full_like(x, height)])

    def box(low: float) -> Points:
        sides = [np.column_stack([np.full_like(y, end), y])[y > low][:-1] for end in (x[-1], x[0])]
        return np.vstack([level(low), sides[0], level(y[-1])[::-1], sides[1][::-1]])

    def on_columns(curve: Points) -> Points:
        if np.any(np.diff(curve[:, 0]) <= np.abs(np.diff(curve[:, 1]))):  # too steep
            return resampled(curve, size)
        within = x[(curve[0, 0] <= x) & (x <= curve[-1, 0])]
        return np.column_stack([within, np.interp(within, *curve.T)])

    rows = sorted(set(y[1:-1]) - set(joints), key=lambda height: height not in heights)
    guides = [*map(on_columns, curves), *map(level, rows)]
    return mesh_outline(box(0), size, holes, [box(height) for height in joints], guides)


def subdivided(lines: Sequence[float], size: float) -> Points:
    parts = [np.linspace(a, b, divisions(b - a, size), endpoint=False) for a, b in itertools.pairwise(lines)]
    return np.append(np.concatenate(parts), lines[-1])

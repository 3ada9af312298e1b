"""Gmsh meshes of a rectangular elevation whose element edges follow given lines."""

import itertools
from collections.abc import Iterable

from strutfield.meshes.mesh import Mesh
from strutfield.meshes.session import extract_mesh, gmsh_session

THINNEST = 0.3  # of the element size: a line that would leave a thinner row is not followed


def divisions(length: float, size: float) -> int:
    return max(1, int(length / size + 0.75))


def grid_lines(extent: float, wanted: Iterable[float], size: float, needed: Iterable[float] = ()) -> list[float]:
    """Both ends, the `needed` positions and the `wanted`; of two wanted that crowd each other, the earlier."""
    lines = [0.0, extent, *(round(position, 6) for position in needed)]
    for position in wanted:
        if 0 < position < extent and min(abs(position - line) for line in lines) >= THINNEST * size:
            lines.append(round(position, 6))
    return sorted(lines)


def mesh_elevation(
    length: float,
    depth: float,
    size: float,
    xs: Iterable[float] = (),
    heights: Iterable[float] = (),
    joints: Iterable[float] = (),
) -> Mesh:
    """Quadrilaterals of about `size`, with edges along `joints` and, where there is room, `xs` and `heights`."""
    xs, heights = grid_lines(length, xs, size), grid_lines(depth, heights, size, joints)
    with gmsh_session() as gmsh:
        geo = gmsh.model.geo
        points = [[geo.addPoint(x, y, 0) for y in heights] for x in xs]

        def divided_line(start: int, end: int, span: float) -> int:
            line = geo.addLine(start, end)
            geo.mesh.setTransfiniteCurve(line, divisions(span, size) + 1)
            return int(line)

        columns, rows = range(len(xs) - 1), range(len(heights) - 1)
        level = {
            (i, j): divided_line(points[i][j], points[i + 1][j], xs[i + 1] - xs[i])
            for i, j in itertools.product(columns, range(len(heights)))
        }
        upright = {
            (i, j): divided_line(points[i][j], points[i][j + 1], heights[j + 1] - heights[j])
            for i, j in itertools.product(range(len(xs)), rows)
        }
        for i, j in itertools.product(columns, rows):
            loop = geo.addCurveLoop([level[i, j], upright[i + 1, j], -level[i, j + 1], -upright[i, j]])
            surface = geo.addPlaneSurface([loop])
            geo.mesh.setTransfiniteSurface(surface)
            geo.mesh.setRecombine(2, surface)
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        return extract_mesh(gmsh.model)

"""Gmsh meshes of a rectangular elevation whose element edges follow given lines."""

import contextlib
import itertools
import threading
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from strutfield.meshes.mesh import Mesh

GMSH_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
THINNEST = 0.3  # of the element size: a line that would leave a thinner row is not followed

_gmsh_lock = threading.Lock()  # Gmsh's state is global


@contextlib.contextmanager
def gmsh_model() -> Iterator[Any]:
    """An empty Gmsh model. A Gmsh that the caller has open is left as it was."""
    try:
        import gmsh
    except OSError as error:
        raise ImportError(
            f"Gmsh cannot load a system library ({error}). "
            f"On Debian or Ubuntu: sudo apt-get install {GMSH_LIBRARIES}"
        ) from None
    with _gmsh_lock, contextlib.ExitStack() as cleanup:
        if gmsh.isInitialized():
            cleanup.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
        else:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            cleanup.callback(gmsh.finalize)
        for option, value in (("General.Terminal", 0), ("Mesh.ElementOrder", 1)):
            cleanup.callback(gmsh.option.setNumber, option, gmsh.option.getNumber(option))
            gmsh.option.setNumber(option, value)
        gmsh.model.add("strutfield")
        cleanup.callback(gmsh.model.remove)
        yield gmsh.model


def grid_lines(extent: float, wanted: Iterable[float], size: float) -> list[float]:
    """Both ends and the `wanted` positions; of two that crowd each other the earlier is kept."""
    lines = [0.0, extent]
    for position in wanted:
        if 0 < position < extent and min(abs(position - line) for line in lines) >= THINNEST * size:
            lines.append(round(position, 6))
    return sorted(lines)


def mesh_elevation(
    length: float, depth: float, size: float, xs: Iterable[float] = (), heights: Iterable[float] = ()
) -> Mesh:
    """Quadrilaterals of about `size`, with edges along `xs` and `heights`."""
    xs, heights = grid_lines(length, xs, size), grid_lines(depth, heights, size)
    with gmsh_model() as model:
        geo = model.geo
        points = [[geo.addPoint(x, y, 0) for y in heights] for x in xs]

        def divided_line(start: int, end: int, span: float) -> int:
            line = geo.addLine(start, end)
            geo.mesh.setTransfiniteCurve(line, max(1, int(span / size + 0.75)) + 1)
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
        model.mesh.generate(2)
        tags, coordinates, _ = model.mesh.getNodes()
        _, quadrilaterals = model.mesh.getElementsByType(3)
    index = np.zeros(int(tags.max()) + 1, dtype=np.int64)
    index[tags] = np.arange(len(tags))
    nodes = coordinates.reshape(-1, 3)[:, :2].round(6)
    return Mesh(nodes, index[quadrilaterals].reshape(-1, 4)).with_narrow_band()

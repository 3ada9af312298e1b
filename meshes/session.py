"""Using Gmsh, whose state is global, and taking a mesh out of it."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from strutfield.meshes.mesh import Mesh, MeshError

GMSH_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
OPTIONS = {"General.Terminal": 0, "General.AbortOnError": 2, "Mesh.ElementOrder": 1}

_gmsh_lock = threading.Lock()


@contextlib.contextmanager
def gmsh_session(**mesh_options: float) -> Iterator[Any]:
    """Gmsh, with an empty model. A Gmsh that the caller has open is left as it was."""
    try:
        import gmsh
    except OSError as error:
        raise ImportError(
            f"Gmsh cannot load a system library ({error}). On Debian or Ubuntu: sudo apt-get install {GMSH_LIBRARIES}"
        ) from None
    with _gmsh_lock, contextlib.ExitStack() as cleanup:
        if gmsh.isInitialized():
            cleanup.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
        else:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            cleanup.callback(gmsh.finalize)
        for option, value in (OPTIONS | {f"Mesh.{key}": value for key, value in mesh_options.items()}).items():
            cleanup.callback(gmsh.option.setNumber, option, gmsh.option.getNumber(option))
            gmsh.option.setNumber(option, value)
        gmsh.model.add("strutfield")
        cleanup.callback(gmsh.model.remove)
        try:
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # Gmsh raises nothing more specific
                raise
            raise MeshError(f"Gmsh reports: {error}") from None


def element_nodes(model: Any, dimension: int, entities: list[int]) -> NDArray[np.int64]:
    """The tags of each element's corners: two for a line, four for a cell, a triangle repeating its last."""
    blocks = [np.zeros((0, 2 * dimension), np.int64)]
    for entity in entities:
        for kind, _, tags in zip(*model.mesh.getElements(dimension, entity), strict=True):
            _, _, _, count, _, corners = model.mesh.getElementProperties(kind)
            blocks.append(tags.reshape(-1, count)[:, np.minimum(np.arange(2 * dimension), corners - 1)])
    return np.concatenate([block.astype(np.int64) for block in blocks])


def extract_mesh(model: Any, scale: float = 1.0) -> Mesh:
    """The cells of the Gmsh `model`, with its named groups."""
    cells = element_nodes(model, 2, [-1])
    if not len(cells):
        raise MeshError("it holds no triangles or quadrilaterals; put the surfaces in a physical group")
    if model.getPhysicalGroups():  # format 2.2 repeats a cell for each group that it is in
        cells = cells[np.sort(np.unique(np.sort(cells, axis=1), axis=0, return_index=True)[1])]
    tags, coordinates, _ = model.mesh.getNodes()
    used, order = np.unique(cells), np.argsort(tags)
    nodes = scale * coordinates.reshape(-1, 3)[order[np.searchsorted(tags[order], used)]]
    if np.ptp(nodes[:, 2]) > 1e-6 * np.ptp(nodes):
        raise MeshError("it does not lie in the x-y plane; draw the member there")

    edges, zones = {}, {}
    for dimension, group in model.getPhysicalGroups():
        if dimension in (1, 2):
            members = element_nodes(model, dimension, model.getEntitiesForPhysicalGroup(dimension, group))
            name = model.getPhysicalName(dimension, group) or str(group)
            if dimension == 2:
                named = {*map(frozenset, members.tolist())}
                zones[name] = np.array([frozenset(cell) in named for cell in cells.tolist()])
            elif len(members) and np.isin(members, used).all():
                edges[name] = np.searchsorted(used, np.unique(np.sort(members, axis=1), axis=0))
    return Mesh(nodes[:, :2].round(6), np.searchsorted(used, cells), edges, zones).anticlockwise().with_narrow_band()

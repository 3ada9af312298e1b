"""A user's own Gmsh file: a geometry to be meshed, or a mesh in format 2.2 or 4.1."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from strutfield.meshes.mesh import Mesh, MeshError
from strutfield.meshes.outline import QUADRILATERALS, generate
from strutfield.meshes.session import extract_mesh, gmsh_session

# A geometry file is a script. These words would run programs, touch other files or end ours.
COMMANDS = re.compile(r"\b(\w*System\w*|Onelab\w*|Exit|Include|Merge\w*|Save|Print\w*|Solver|General)\b")
COMMENTS_AND_NAMES = re.compile(r'"[^"\n]*"|//[^\n]*|/\*.*?\*/', re.DOTALL)


def merge(gmsh: Any, path: Path) -> None:
    """Gmsh must read to the end even after an error, or it takes the rest for the start of the next file."""
    setting = gmsh.option.getNumber("General.AbortOnError")
    gmsh.option.setNumber("General.AbortOnError", 0)
    gmsh.logger.start()
    try:
        gmsh.merge(str(path))
    finally:
        errors = [line.removeprefix("Error: ") for line in gmsh.logger.get() if line.startswith("Error")]
        gmsh.logger.stop()
        gmsh.option.setNumber("General.AbortOnError", setting)
    if errors:
        raise MeshError("Gmsh reports: " + errors[0].replace(f"'{path}', ", ""))


def read_gmsh(data: bytes, geometry: bool, scale: float, size_for: Callable[[float, float], float]) -> Mesh:
    """The mesh in a file's `data`, whose unit is `scale` mm. `size_for(width, height)` meshes a geometry."""
    if geometry:
        if command := COMMANDS.search(COMMENTS_AND_NAMES.sub(" ", data.decode())):
            raise MeshError(f"it uses {command[0]}, which is not run; remove it, or mesh it in Gmsh and give the .msh")
    elif not data.startswith(b"$MeshFormat"):
        raise MeshError("it is not a Gmsh mesh; save it from Gmsh in format 2.2 or 4.1")
    with tempfile.TemporaryDirectory() as folder, gmsh_session(MeshSizeMax=1e22, **QUADRILATERALS) as gmsh:
        # A copy, because Gmsh would also run any options file that lies beside the original.
        copy = Path(folder) / ("region.geo" if geometry else "region.msh")
        copy.write_bytes(data + b"\n" if geometry else data)
        merge(gmsh, copy)
        if geometry and gmsh.model.getEntities(2):
            x0, y0, _, x1, y1, _ = gmsh.model.getBoundingBox(-1, -1)
            size = size_for(scale * (x1 - x0), scale * (y1 - y0)) / scale
            gmsh.option.setNumber("Mesh.MeshSizeMax", min(size, gmsh.option.getNumber("Mesh.MeshSizeMax")))
            return generate(gmsh, size * scale, scale)
        return extract_mesh(gmsh.model, scale)

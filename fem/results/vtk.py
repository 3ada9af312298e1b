"""A series of .vtu files with a .pvd index, for ParaView."""

from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np

from strutfield.elements.shapes import Array, shape_at
from strutfield.elements.structure import Structure
from strutfield.results.fields import concrete_fields, link_fields
from strutfield.results.snapshots import Snapshot

STEPS_FOLDER = "steps"


def in_space(plane: Array) -> Array:
    return np.pad(plane, ((0, 0), (0, 1))).astype("f4")


def concrete_grid(structure: Structure, u: Array, state: Snapshot) -> meshio.Mesh:
    mesh = structure.mesh
    kinds = [("quad", ~mesh.is_triangle, 4), ("triangle", mesh.is_triangle, 3)]
    kinds = [kind for kind in kinds if kind[1].any()]
    fields = concrete_fields(structure, state)
    return meshio.Mesh(
        in_space(mesh.nodes),
        [(kind, mesh.cells[chosen, :corners].astype("i4")) for kind, chosen, corners in kinds],
        point_data={"displacement": in_space(u.reshape(-1, 2))},
        cell_data={name: [values[chosen].astype("f4") for _, chosen, _ in kinds] for name, values in fields.items()},
    )


def write_series(folder: Path, structure: Structure, states: Mapping[int, tuple[Array, Snapshot]]) -> None:
    """Write each state, with its step number as ParaView's time."""
    (folder / STEPS_FOLDER).mkdir()
    index = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(index, "Collection")
    shape = None
    for number, (u, state) in states.items():
        grids = {"concrete": concrete_grid(structure, u, state)}
        if links := link_fields(structure, state):
            ends, nodes = links.pop("ends").reshape(-1, 2), structure.mesh.cells[links.pop("cell").repeat(2)]
            shape = shape_at(structure.mesh.nodes[nodes], ends) if shape is None else shape
            grids["links"] = meshio.Mesh(
                in_space(ends),
                [("line", np.arange(len(ends), dtype="i4").reshape(-1, 2))],
                point_data={"displacement": in_space(np.einsum("na,nai->ni", shape, u.reshape(-1, 2)[nodes]))},
                cell_data={name: [values.astype("f4")] for name, values in links.items()},
            )
        for part, (name, grid) in enumerate(grids.items()):
            file = f"{STEPS_FOLDER}/{name}_{number:04d}.vtu"
            grid.write(folder / file, compression=None)
            ElementTree.SubElement(collection, "DataSet", timestep=str(number), part=str(part), name=name, file=file)
    ElementTree.indent(index)
    ElementTree.ElementTree(index).write(folder / "results.pvd", encoding="utf-8", xml_declaration=True)

"""The body of a plane region."""

import numpy as np

from strutfield.elements.body import Body, duct_edges
from strutfield.meshes import lines
from strutfield.meshes.files import read_gmsh
from strutfield.meshes.mesh import Edge, Mesh, MeshError
from strutfield.meshes.outline import mesh_outline, resampled
from strutfield.model import defaults
from strutfield.model.actions import Load, Support
from strutfield.model.consistency import size_problems
from strutfield.model.errors import ModelError
from strutfield.model.members import Mix, Region
from strutfield.model.model import Model
from strutfield.model.table import suggestion
from strutfield.model.text_files import decode

UNITS = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}


def region_mesh(model: Model, region: Region) -> Mesh:
    def size_for(width: float, height: float) -> float:
        if min(width, height) < 20:
            raise MeshError(f"it spans only {width:g} by {height:g} mm; give region.unit if it is not drawn in mm")
        size = defaults.mesh_size(model, width, height)
        for problem in size_problems(width * height, size):
            raise ModelError(problem)
        return size

    name = f"region.file = {str(region.file)!r}" if region.file else "region.outline"
    try:
        if region.file:
            data, geometry = region.file.read_bytes(), region.file.suffix.lower() == ".geo"
            mesh = read_gmsh(decode(data, name).encode() if geometry else data, geometry, UNITS[region.unit], size_for)
            size_for(*np.ptp(mesh.nodes, axis=0))
            if len(mesh.cells) > defaults.MAX_ELEMENTS:
                raise MeshError(
                    f"its {len(mesh.cells):,} elements are over the limit of {defaults.MAX_ELEMENTS:,}; coarsen it"
                )
        else:
            outline = np.array(region.outline, dtype=float)
            holes = [np.array(hole, dtype=float) for hole in region.holes]
            zones = [np.array(zone.outline, dtype=float) for zone in model.zones if zone.outline]
            size = size_for(*np.ptp(outline, axis=0))
            mesh = mesh_outline(outline, size, holes, zones, [resampled(edge, size) for edge in duct_edges(model)])
        mesh.check()
    except OSError as error:
        raise ModelError(f"{name}: cannot be read ({error.strerror}); check the path") from None
    except MeshError as error:
        raise ModelError(f"{name}: {error}") from None
    return mesh


def region_body(model: Model, region: Region, mesh: Mesh) -> Body:
    mixes: list[Mix] = [model.concrete]
    mix, thickness = np.zeros(len(mesh.cells), np.int64), np.full(len(mesh.cells), region.thickness)
    zones = dict(mesh.zones)
    for name, zone in defaults.tables(model, "zones"):
        if zone.outline:
            cells = zones[zone.name or name] = lines.contains(np.array(zone.outline), mesh.centres)
            if not cells.any():
                raise ModelError(
                    f"{name}.outline = {list(map(list, zone.outline))}: holds no element; move or enlarge it"
                )
        elif zone.name in zones:
            cells = zones[zone.name]
        else:
            raise ModelError(
                f"{name}.name = {zone.name!r}: no such surface in the mesh; {suggestion(zone.name, zones)}"
            )
        if zone.thickness:
            thickness[cells] = zone.thickness
        if zone.concrete:
            mix[cells] = len(mixes)
            mixes.append(zone.concrete)

    edges = {name: mesh.named_edge(name) for name in mesh.edges}
    for name, (start, end) in region.edges.items():
        edges[name] = mesh.edge(start, end)
        if mesh.lengths(edges[name]).sum() < 0.999 * np.hypot(*np.subtract(end, start)):
            raise ModelError(
                f"region.edges.{name} = {[list(start), list(end)]}: must lie along one side of the outline"
            )
    for name, bearing in defaults.tables(model, "supports", "loads"):
        if bearing.edge not in edges:
            raise ModelError(f"{name}.edge = {bearing.edge!r}: no such edge; {suggestion(bearing.edge, edges)}")

    def edge(bearing: Support | Load) -> Edge:
        return edges[bearing.edge or ""]

    web = float(mesh.nodes[:, 1].min()), float(mesh.nodes[:, 1].max())
    return Body(mesh, lambda _, cells: thickness[cells], mixes, mix, zones, web, float(thickness.min()), edge)

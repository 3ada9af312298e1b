"""A panel model as a structure: one material point, or a mesh."""

import numpy as np

from strutfield.elements.averaging import averager
from strutfield.elements.links import smeared_family
from strutfield.elements.shapes import CORNERS, Array, Points, integration_points
from strutfield.elements.structure import Loading, Structure, concrete_of
from strutfield.meshes.elevation import mesh_elevation
from strutfield.meshes.mesh import Mesh
from strutfield.model import defaults
from strutfield.model.model import Model
from strutfield.model.tables import Panel


def stress_ratios(panel: Panel) -> Array:
    """(x, y, xy), scaled so that the largest is 1 in size."""
    ratios = np.array([panel.stress.x, panel.stress.y, panel.stress.xy], dtype=float)
    return ratios / np.abs(ratios).max()


def panel_mesh(model: Model, panel: Panel) -> Mesh | None:
    size = model.analysis.mesh_size
    return mesh_elevation(panel.size, panel.size, size) if size else None


def material_point(size: float) -> tuple[Mesh, Points]:
    """A square with one point at its centre."""
    mesh = Mesh((CORNERS + 1) * size / 2, np.arange(4)[None])
    gauss = integration_points(mesh)
    means = [field.mean(axis=0)[None] for field in (gauss.shape, gauss.gradient, gauss.operator)]
    centre, low = np.full((1, 2), size / 2), np.zeros((1, 2))
    return mesh, Points(np.zeros(1, np.int64), centre, np.array([size**2]), *means, low, low + size)


def panel_structure(model: Model, panel: Panel, mesh: Mesh | None) -> Structure:
    """With no mesh, the panel is one material point."""
    mesh, points = (mesh, integration_points(mesh)) if mesh else material_point(panel.size)
    thickness = np.full(len(points.cell), panel.thickness)
    families = [
        smeared_family(name, steel, points, thickness, np.full_like(thickness, steel.ratio), steel.angle or 0)
        for name, steel in defaults.steel_tables(model)
    ]

    def edges(axis: int) -> Array:
        """Weights that give the mean slope of a field between two opposite edges."""
        far, near = (mesh.edge_weights(axis, level, 0, panel.size) for level in (panel.size, 0))
        return (far - near) / panel.size

    def tractions(sx: float, sy: float, txy: float) -> Array:
        """Edge forces per unit volume, so that they do work with the panel's mean strain."""
        return (np.outer(edges(0), (sx, txy)) + np.outer(edges(1), (txy, sy))).ravel()

    # The loads balance, so these restraints carry nothing.
    origin, toe = (np.linalg.norm(mesh.nodes - (x, 0), axis=1).argmin() for x in (0, panel.size))
    restraints = np.zeros((3, mesh.nodes.size))
    restraints[range(3), [2 * origin, 2 * origin + 1, 2 * toe + 1]] = 1
    if len(points.cell) == 1:
        # The point cannot feel the square's two bending modes.
        restraints = np.vstack([restraints, np.kron(CORNERS.prod(axis=1), np.eye(2))])

    pull = (tractions(1, 0, 0), panel.held_strain) if panel.held_strain else None
    loading = Loading(restraints, np.zeros(mesh.nodes.size), tractions(*stress_ratios(panel)), pull)
    # The laws relate strains averaged over a whole panel.
    average = averager(mesh, points, panel.size)
    return Structure(mesh, points, thickness, concrete_of(model), families, loading, average)

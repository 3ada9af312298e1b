"""A panel model as a structure: one material point, or a mesh."""

import numpy as np

from strutfield.elements.links import PRESTRESS, smeared_family
from strutfield.elements.loading import Leg, Loading, nodal_only
from strutfield.elements.member import concrete_records, gauge_rows
from strutfield.elements.shapes import CORNERS, Points, integration_points
from strutfield.elements.structure import Structure
from strutfield.materials.laws import LAWS
from strutfield.member.member import Member
from strutfield.meshes.elevation import mesh_elevation
from strutfield.meshes.mesh import Mesh
from strutfield.model.members import Panel
from strutfield.numerics.arrays import Array


def stress_ratios(panel: Panel) -> Array:
    """(x, y, xy), scaled so that the largest is 1 in size."""
    ratios = np.array([panel.stress.x, panel.stress.y, panel.stress.xy], dtype=float)
    return ratios / np.abs(ratios).max()


def panel_mesh(member: Member, panel: Panel) -> Mesh | None:
    size = member.analysis.mesh_size
    return mesh_elevation(panel.size, panel.size, size) if size else None


def material_point(size: float) -> tuple[Mesh, Points]:
    """A square with one point at its centre."""
    mesh = Mesh((CORNERS + 1) * size / 2, np.arange(4)[None])
    gauss = integration_points(mesh)
    shape, gradient, operator = (each.mean(axis=0)[None] for each in (gauss.shape, gauss.gradients, gauss.operators))
    centre, low = np.full((1, 2), size / 2), np.zeros((1, 2))
    first = np.zeros(1, np.int64)
    return mesh, Points(first, centre, np.array([size**2]), shape, first, gradient, operator, low, low + size)


def panel_structure(member: Member, panel: Panel, mesh: Mesh | None) -> Structure:
    """With no mesh, the panel is one material point."""
    mesh, points = (mesh, integration_points(mesh)) if mesh else material_point(panel.size)
    thickness = np.full(len(points.cell), panel.thickness)
    families = []
    for steel in member.smeared_steel:
        ratio = np.full_like(thickness, steel.ratio)
        families.append(smeared_family(steel, points, thickness, ratio, steel.angle))
        if prestress := steel.prestress:
            stresses = (
                prestress.initial,
                np.nan if prestress.effective is None else prestress.effective,
                prestress.losses,
            )
            families[-1].prestress = np.full(len(ratio), np.array(stresses, PRESTRESS))

    def edges(axis: int) -> Array:
        """Weights that give the mean slope of a field between two opposite edges."""
        across, along = panel.size * np.eye(2)[[axis, 1 - axis]]
        far, near = (mesh.weights(mesh.edge(start, start + along)) for start in (across, 0 * across))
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

    def leg(*stress: float) -> Leg:
        return Leg(nodal_only(tractions(*stress)), 1 / (panel.size**2 * panel.thickness))

    last, none = leg(*stress_ratios(panel)), nodal_only(np.zeros(mesh.nodes.size))
    pull = (leg(1, 0, 0), panel.held_strain) if panel.held_strain else None
    loading = Loading(none, none, none, [last], last.action.nodal, [*map(nodal_only, restraints)], pull=pull)
    concrete, mix = concrete_records(member, member.concretes)[0][None], np.zeros(len(thickness), np.int64)
    length = panel.size  # the laws relate strains averaged over a whole panel
    law, gauges = LAWS[member.analysis.law], gauge_rows(member, mesh)
    return Structure(
        mesh, points, thickness, law, concrete, mix, families, loading, length, gauges=gauges, history=member.history
    )

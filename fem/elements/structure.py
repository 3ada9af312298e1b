"""Everything the solver needs to know about a member, as arrays that do not change."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from strutfield.elements.links import LINK, Family, parallel_ratio
from strutfield.elements.shapes import Array, Points
from strutfield.materials import concrete as concrete_law
from strutfield.materials import smm, steel
from strutfield.meshes.mesh import Mesh
from strutfield.model import defaults
from strutfield.model.model import Model


def concrete_of(model: Model) -> np.ndarray:
    """The model's CONCRETE record."""
    fc = model.concrete.fc
    return smm.concrete_record(
        fc,
        model.concrete.eps0 or concrete_law.peak_strain(fc),
        model.concrete.ft or concrete_law.cracking_stress(fc),
        prestressed=defaults.is_prestressed(model),
        sequential=bool(model.panel and model.panel.held_strain),
    )


@dataclass(frozen=True)
class Loading:
    """Nodal vectors. A restraint holds one weighted mean of the displacements."""

    restraints: Array  # (restraints, unknowns)
    weight: Array
    pattern: Array  # scaled up to failure; the displacement that does work with it is the one reported
    pull: tuple[Array, float] | None = None  # a pattern applied first, and the displacement then held


class Structure:
    """Concrete points and steel links, each sorted by cell."""

    def __init__(
        self,
        mesh: Mesh,
        points: Points,
        thickness: Array,
        concrete: np.ndarray,
        families: Sequence[Family],
        loading: Loading,
        average: Callable[[Array], Array],
        web: tuple[float, float] | None = None,
    ) -> None:
        self.mesh, self.points, self.thickness, self.families = mesh, points, thickness, families
        self.loading, self.average = loading, average
        self.web = web  # a girder's, from its foot to its top
        self.unknowns = 2 * len(mesh.nodes)
        self.dofs = (2 * mesh.cells[:, :, None] + np.arange(2)).reshape(-1, 8)
        self.volume = points.area * thickness
        self.concrete = np.full(len(points.cell), concrete)

        links = np.concatenate([np.zeros(0, LINK), *(family.links for family in families)])
        links["family"] = np.repeat(np.arange(len(families)), [len(family.links) for family in families])
        ratios = sparse.hstack(
            [sparse.csr_matrix((len(points.cell), 0)), *(each.ratios for each in families)]
        )
        order = np.argsort(links["host"], kind="stable")
        self.links, self.ratios = links[order], ratios.tocsc()[:, order].tocsr()
        # For each family, where its links went.
        self.members = np.split(np.argsort(order), np.cumsum([len(each.links) for each in families]))[:-1]

        self.steel = np.array([family.steel for family in families], dtype=steel.STEEL)[self.links["family"]]
        ratio = parallel_ratio(self.links, self.ratios, self.volume)
        self.steel["stiffening"] = steel.stiffening_parameter(float(concrete["ft"]), self.steel["fy"], ratio)

        cells = np.arange(len(mesh.cells) + 1)
        self.first_point = np.searchsorted(points.cell, cells)
        self.first_link = np.searchsorted(points.cell[self.links["host"]], cells)

    def strains(self, u: Array) -> Array:
        return np.einsum("pij,pj->pi", self.points.operator, u[self.dofs[self.points.cell]])

    def link_forces(self, stress: Array) -> Array:
        """The nodal forces that hold the links at `stress`."""
        forces = self.links["row"] * (stress * self.links["volume"])[:, None]
        dofs = self.dofs[self.points.cell[self.links["host"]]]
        return np.bincount(dofs.ravel(), forces.ravel(), self.unknowns).astype(float)

    def point_forces(self, stress: Array) -> Array:
        """The nodal forces that hold the concrete at `stress`, (points, 3)."""
        forces = np.einsum("pij,pi->pj", self.points.operator, stress * self.volume[:, None])
        return np.bincount(self.dofs[self.points.cell].ravel(), forces.ravel(), self.unknowns).astype(float)

"""A structure with its state: forces and tangents for the iterations, and the one place that commits."""

import numpy as np

from strutfield.elements import kernels
from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.materials import smm
from strutfield.materials.concrete import MAX_DEVIATION
from strutfield.materials.membrane import RESPONSE
from strutfield.solver.linear import Solve, factorise_restrained, storages

RIGIDITY = 1e4  # of a restraint, over the stiffness of a cell


class System:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        ratios = structure.ratios
        self.layout = kernels.Layout(
            structure.dofs,
            structure.mesh.corners,
            structure.first_point,
            structure.points.operator,
            structure.volume,
            structure.concrete,
            structure.first_link,
            structure.links,
            structure.steel,
            ratios.indptr.astype(np.int64),
            ratios.indices.astype(np.int64),
            ratios.data,
        )
        points, links = len(structure.volume), len(structure.links)
        self.state = kernels.State(
            *(np.zeros(points, kind) for kind in (smm.HISTORY, smm.HELD, RESPONSE)),
            *(
                np.zeros(links, kind)
                for kind in (kernels.LINK_PAST, kernels.LINK_HELD, kernels.LINK_RESPONSE)
            ),
        )
        self.state.out["cos"] = 1
        # Until it is bonded, a prestressed link acts only through its force.
        self.state.link_held["intact"] = structure.links["prestress"] == 0
        self.around = np.zeros(points, smm.SURROUNDINGS)
        self.averaged = np.zeros((points, 2))  # the largest opening and shortening so far
        self.growth = np.zeros((points, 2))  # their rise in the last step

        self.symmetric, self.general = storages(structure.dofs, structure.unknowns)
        self.restraints = structure.loading.restraints
        self.restrained_at = np.zeros(len(self.restraints))
        self.rigidity = RIGIDITY * float(np.max(structure.concrete["modulus"] * structure.thickness))
        self._take_stock()
        self.begin_step(0)

    def _take_stock(self) -> None:
        kernels.survey(self.layout, self.state, self.around)
        strut = (self.state.past["crack1"] > 0) * (np.maximum(-self.state.out["s2"], 0) + 0.01)
        beta = np.minimum(np.abs(self.around["beta"]), MAX_DEVIATION)
        total, weight = self.structure.average(np.stack([strut * beta, strut], axis=1)).T
        self.around["mean_beta"] = np.minimum(total / np.maximum(weight, 1e-12), MAX_DEVIATION)
        slow = {name: getattr(self.state, name).copy() for name in ("held", "out", "link_held", "link_out")}
        self.converged = self.state._replace(**slow)

    def begin_step(self, ahead: float) -> None:
        """Set the held variables, with the averaged strains carried `ahead` times the last step forward."""
        self.around["opening"], self.around["shortening"] = (self.averaged + ahead * self.growth).T
        kernels.hold(self.layout, self.converged, self.around, self.state)

    def strain_growth(self) -> Array:
        """How far the last response would raise the averaged opening and shortening."""
        out = self.state.out
        local = np.stack([out["u1"], self.state.past["permanent"] - out["u2"]], axis=1)
        return np.maximum(self.structure.average(np.maximum(local, 0)) - self.averaged, 0)

    def utilisation(self) -> Array:
        """Compressive stress over strength at each point, in the last response."""
        held = self.state.held
        return np.maximum(-self.state.out["s2"], 0) / (
            held["zeta"] * held["crushing"] * self.structure.concrete["fc"]
        )

    def repeats_to_first_crack(self) -> float | None:
        """How many more steps like the last would crack a point; None if that one did."""
        whole = self.state.past["crack1"] == 0
        margin = (self.state.held["tension_range"] - self.state.out["u1"])[whole]
        rise = (self.state.out["u1"] - self.converged.out["u1"])[whole]
        return None if np.any(margin < 0) else float(np.min(margin / np.maximum(rise, 1e-30), initial=np.inf))

    def dissipation_gauge(self) -> Array:
        """Weights on the displacements that measure the work done on concrete that is cracking or crushing."""
        now, before = self.state.out, self.converged.out
        cracking = np.maximum(now["u1"] - before["u1"], 0) * (now["major_1"] < 0) * now["s1"]
        crushing = np.maximum(before["u2"] - now["u2"], 0) * (now["minor_2"] <= 0) * np.minimum(now["s2"], 0)
        centre, radius = (cracking + crushing) / 2, (cracking - crushing) / 2
        stress = [centre + radius * now["cos"], centre - radius * now["cos"], radius * now["sin"]]
        return self.structure.point_forces(np.stack(stress, axis=1))

    def commit(self, growth: Array) -> None:
        """Accept the last response, with its `strain_growth`."""
        self.growth, self.averaged = growth, self.averaged + growth
        kernels.commit(self.layout, self.state)
        self._take_stock()

    def bond_prestressed(self, u: Array) -> None:
        """Bond the prestressed links to the concrete as it lies at `u`."""
        self.forces(u)
        kernels.bond_prestressed(self.layout, self.state)
        self.forces(u)
        self._take_stock()

    def restrain(self, weights: Array, u: Array, force: float) -> None:
        """From now on hold `weights @ u` where it is, starting with this `force` along `weights`."""
        size = np.abs(weights).sum()
        self.restraints = np.vstack([self.restraints, weights / size])
        self.restrained_at = np.append(self.restrained_at, weights @ u / size + force * size / self.rigidity)

    def reactions(self, u: Array) -> Array:
        return self.rigidity * (self.restrained_at - self.restraints @ u)

    def forces(self, u: Array) -> Array:
        """The loads that the structure carries at displacements `u`."""
        forces = -self.reactions(u) @ self.restraints
        kernels.internal_forces(u, self.layout, self.state, forces)
        return forces

    def tangent(self, floor: float) -> Solve:
        """Factorise the tangent at the last response: the exact one if `floor` is zero."""
        storage = self.symmetric if floor else self.general
        values = np.zeros(storage.size)
        kernels.stiffness(self.layout, self.state, float(floor), storage.slots, values)
        return factorise_restrained(storage, values, self.restraints, self.rigidity)

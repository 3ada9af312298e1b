"""A structure with its state: forces and tangents for the iterations, and the one place that commits."""

import numpy as np
from numpy.typing import NDArray

from strutfield.elements import kernels, updates
from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import Mirror
from strutfield.materials.concrete import MAX_DEVIATION
from strutfield.materials.holding import SURROUNDINGS
from strutfield.materials.membrane import RESPONSE
from strutfield.materials.point import HELD, HISTORY
from strutfield.solver.assembly import Assembler
from strutfield.solver.linear import Solve

RIGIDITY = 1e4  # of a restraint, over the stiffness of a cell


def numbers(records: np.ndarray) -> Array:
    """A view of records that hold only floats, which copies much faster."""
    return records.view(float).reshape(len(records), records.itemsize // 8)


class System:
    def __init__(self, structure: Structure, mirror: Mirror | None = None) -> None:
        self.structure, self.mirror = structure, mirror
        ratios = structure.ratios
        self.layout = kernels.Layout(
            mirror.left_cells if mirror else np.arange(len(structure.dofs)),
            structure.dofs,
            structure.mesh.corners,
            structure.first_point,
            structure.points.operator,
            structure.volume,
            (structure.concrete if structure.young is None else structure.young).copy(),
            structure.first_link,
            structure.links,
            structure.steel,
            ratios.indptr.astype(np.int64),
            ratios.indices.astype(np.int64),
            ratios.data,
        )
        points, links = len(structure.volume), len(structure.links)
        self.state = kernels.State(
            past=np.zeros(points, HISTORY),
            held=np.zeros(points, HELD),
            out=np.zeros(points, RESPONSE),
            link_past=np.zeros(links, kernels.LINK_PAST),
            link_held=np.zeros(links, kernels.LINK_HELD),
            link_out=np.zeros(links, kernels.LINK_RESPONSE),
            bonds=structure.bonds.copy(),
        )
        self.state.out["cos"], self.state.link_held["intact"] = 1, 1
        self.around = np.zeros(points, SURROUNDINGS)
        self.averaged = np.zeros((points, 2))  # the largest opening and shortening so far
        self.growth = np.zeros((points, 2))  # their rise in the last step
        self.cast_strain = np.zeros((points, 3))  # of a deck's place when it was cast
        self.applied_stress = np.zeros(links)  # of links that act as loads until they are attached
        self.detached = np.zeros(links, bool)

        restraints = [structure.padded(each.nodal) for each in structure.loading.restraints]
        self.restraints = np.array(restraints).reshape(-1, structure.unknowns)
        if mirror:
            # A restraint is so stiff that its image must match it to the last digit.
            images = mirror.sign * self.restraints[:, mirror.dof]
            twins = np.abs(self.restraints[:, None] - images).max(axis=2).argmin(axis=1)
            self.restraints = (self.restraints + images[twins]) / 2
            self.restraints[mirror.sideways] = 0
        self.restrained_at, self.restraint_forces = np.zeros(len(restraints)), np.zeros(structure.unknowns)
        self.rigidity = RIGIDITY * float(np.max(structure.concrete["modulus"] * structure.thickness))
        self.assembler = Assembler(structure, mirror)
        self.assembler.restrain(self.restraints, self.rigidity)
        self._take_stock()
        self.begin_step(0)

    def reactions(self, u: Array) -> Array:
        return self.rigidity * (self.restrained_at - self.restraints @ u)

    def forces(self, u: Array) -> Array:
        """The loads that the structure carries at `u`. Only the computed cells keep their response."""
        forces = np.zeros(len(u))
        kernels.internal_forces(u, self.layout, self.state, forces)
        if self.mirror:
            forces += self.mirror.sign * forces[self.mirror.dof]
        self.restraint_forces = self.reactions(u) @ self.restraints
        return forces - self.restraint_forces

    def complete(self) -> None:
        """Give a mirrored half the last response too."""
        if self.mirror:
            for records, (right, left) in (
                (self.state.out, self.mirror.points),
                (self.state.link_out, self.mirror.links),
            ):
                numbers(records)[right] = numbers(records)[left]
            for name in ("gxy", "txy", "sin"):
                self.state.out[name][self.mirror.points[0]] *= -1

    def respond(self, u: Array) -> Array:
        forces = self.forces(u)
        self.complete()
        return forces

    def tangent(self, floor: float) -> Solve:
        """Factorise the tangent at the last response: the exact one if `floor` is zero."""
        return self.assembler.factorise(self.layout, self.state, floor)

    def begin_step(self, ahead: float) -> None:
        """Set the held variables, with the averaged strains carried `ahead` times the last step forward."""
        self.around["opening"], self.around["shortening"] = (self.averaged + ahead * self.growth).T
        self.around["crack_width"] = 2 * self.structure.averaging_length * self.around["opening"]
        updates.hold(self.layout, self.converged, self.around, self.state)

    def strain_growth(self) -> Array:
        """How far the last response would raise the averaged opening and shortening."""
        out = self.state.out
        local = np.stack([out["u1"], self.state.past["permanent"] - out["u2"]], axis=1)
        return np.maximum(self.structure.average(np.maximum(local, 0)) - self.averaged, 0)

    def commit(self, growth: Array) -> None:
        """Accept the last response, with its `strain_growth`."""
        self.growth, self.averaged = growth, self.averaged + growth
        kernels.commit(self.layout, self.state, False)
        self._take_stock()

    def _take_stock(self) -> None:
        state = self.state
        updates.survey(self.layout, state, self.around)
        if self.structure.law.fixed_angle:
            strut = (state.past["crack1"] > 0) * (np.maximum(-state.out["s2"], 0) + 0.01)
            beta = np.minimum(np.abs(self.around["beta"]), MAX_DEVIATION)
            total, weight = self.structure.average(np.stack([strut * beta, strut], axis=1)).T
            self.around["mean_beta"] = np.minimum(total / np.maximum(weight, 1e-12), MAX_DEVIATION)
        slow = {name: getattr(state, name) for name in ("held", "out", "link_held", "link_out")}
        self.converged = state._replace(
            **{name: each.view(float).copy().view(each.dtype) for name, each in slow.items()}
        )

    def detach(self, links: NDArray[np.bool_]) -> None:
        """Take `links` out of the structure. The stress they had becomes an applied one."""
        self.applied_stress[links] += self.state.link_out["stress"][links]
        self.detached |= links
        self.state.link_held["intact"][links] = self.converged.link_held["intact"][links] = 0

    def attach(self, links: NDArray[np.bool_], u: Array) -> None:
        """Bond or anchor `links` at their applied stress, to the concrete as it lies at `u`."""
        self.respond(u)
        updates.attach(self.layout, self.state, links, self.applied_stress)
        self.applied_stress[links], self.detached[links] = 0, False
        # Bond, friction and anchors already hold the change of force along each line.
        self.state.bonds["preload"] -= self.forces(u)[self.state.bonds["dof"]]
        self.respond(u)
        self._take_stock()

    def harden(self, points: NDArray[np.bool_], u: Array) -> None:
        """Give `points` their final concrete, keeping their stress and strain."""
        self.respond(u)
        self.layout.concrete[points] = self.structure.concrete[points]
        kernels.commit(self.layout, self.state, True)

    def cast(self, points: NDArray[np.bool_], u: Array) -> None:
        """Put new concrete at `points`, free of stress at `u`."""
        self.layout.concrete[points] = self.structure.concrete[points]
        self.cast_strain[points] = self.structure.strains(u)[points]
        self.state.past[points] = 0
        for name, strain in zip(("px", "py", "pxy"), self.cast_strain[points].T, strict=True):
            self.state.past[name][points] = strain
        self.begin_step(0)

    def restrain(self, weights: Array, u: Array, force: float) -> None:
        """From now on hold `weights @ u` where it is, starting with this `force` along `weights`."""
        size = np.abs(weights).sum()
        self.restraints = np.vstack([self.restraints, weights / size])
        self.restrained_at = np.append(self.restrained_at, weights @ u / size + force * size / self.rigidity)
        self.assembler.restrain(self.restraints, self.rigidity)

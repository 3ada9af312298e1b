"""A structure with its state: forces and tangents for the iterations, and the one place that commits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.elements import kernels, measures, updates
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import Part, whole
from strutfield.materials.points import ConcretePoints
from strutfield.materials.steel import strain_at_stress
from strutfield.numerics.arrays import Array, as_numbers, blank_records
from strutfield.numerics.packing import pack
from strutfield.solver.assembly import Assembler, Solve
from strutfield.solver.averaging import Averager
from strutfield.solver.contact import Bearings
from strutfield.solver.descent import Restraints
from strutfield.solver.external import ExternalTendons

RIGIDITY = 1e4  # of a restraint, over the stiffness of a cell
SMALL_STRAIN = 1e-4  # against which the growth of a smaller one is measured


class Lag(NamedTuple):
    """How far the values that were held are behind the state that they led to."""

    stress: float  # the largest error of the averaged stresses, or of a link's or a bond's strength, as a share
    growth: float  # the largest share by which the averaged strains grew, or such a strength fell


class Copies:
    """The contents of some arrays, to be put back."""

    def __init__(self, *arrays: np.ndarray) -> None:
        self.pairs = [(each.view(np.uint8), each.view(np.uint8).copy()) for each in arrays]

    def put_back(self) -> None:
        for array, copy in self.pairs:
            array[:] = copy


class Checkpoint(NamedTuple):
    """All that a commit changes."""

    history: Copies
    converged: Copies  # the state from which values are held


class System:
    """Its state and its vectors are those of the computed `part`. Masks of points and links are of the whole."""

    def __init__(self, structure: Structure, part: Part | None = None) -> None:
        self.structure, self.part = structure, part or whole(structure)
        points, links, ratios = self.part.points, self.part.links, structure.ratios
        volume, self._hardened = structure.unspalled or (structure.volume, structure.concrete)
        self.layout = kernels.Layout(
            structure.dofs[: self.part.cells],
            structure.first_point,
            structure.points.kind,
            structure.points.operators,
            volume.copy(),
            structure.mix,
            (structure.concrete if structure.young is None else structure.young).copy(),
            structure.first_link,
            structure.links,
            structure.rows,
            structure.steel,
        )
        self.batches = kernels.batched(self.layout, structure.points.cell[:points], structure.link_cell[:links])
        self.neighbours = updates.Neighbours(
            np.searchsorted(ratios.point, np.arange(points + 1)),
            ratios.link,
            ratios.ratio.copy(),
            self.part.link_source,
        )
        self.neighbours.ratio[structure.links_of(lambda family: family.steel.is_added)[ratios.link]] = 0
        self.external = ExternalTendons(structure, self.part) if structure.external else None
        self.concrete = ConcretePoints(structure.law.behaviour, self.layout.concrete, structure.mix[:points])
        self.concrete.around["length"] = structure.averaging_length
        self.concrete.around["direct"] = structure.direct.share[:points] if structure.direct else 0
        self.state = kernels.State(
            self.concrete.address,
            self.concrete.trial,
            self.concrete.condition,
            cast_strain=np.zeros((3, len(self.concrete.mix))),
            link_past=blank_records(links, kernels.LINK_PAST),
            link_held=blank_records(links, kernels.LINK_HELD),
            link_out=blank_records(links, kernels.LINK_RESPONSE),
            bonds=self.part.bonds_of(structure),
        )
        self.zone = kernels.whole_zone(self.layout, self.state)
        self.state.link_held["intact"] = 1
        self.converged_links = self.state.link_held.copy(), self.state.link_out.copy()
        self._gaps_open = structure.has_gaps
        self._is_packed = False  # whether the kernels have copies of the present history and held variables
        cells, rigid = (
            structure.mesh.cells[: self.part.cells],
            np.isin(self.layout.dofs, structure.loading.fixed).min(axis=1),
        )
        self._averager = Averager(cells, structure.points, structure.averaging_length, rigid)
        # The largest averaged opening and shortening so far, and their growth in the last step.
        self.strains, self.growth = np.zeros((2, 2, points))
        self.applied_stress = np.zeros(len(structure.links))  # of links that act as loads until they are attached
        self.detached = np.zeros(len(structure.links), bool)

        self.norm_weights = (self.part.share > 0) / np.maximum(self.part.share, 0.5)
        self.norm_weights[self.part.held] = 0
        self.extent = float(np.ptp(structure.mesh.nodes))
        self.cell_stiffness = float(np.max(structure.concrete["modulus"][structure.mix] * structure.thickness))
        self.assembler = Assembler(structure, self.part)
        self.bearings = Bearings(structure, self.part.mirrored)
        self.lifted = np.zeros(len(structure.loading.restraints), bool)
        self.pairs: Sequence[tuple[int, int]] = ()
        self.locked = np.zeros(len(self.lifted))  # what the two reactions of a pair differed by when it was made
        self._support()
        self.concrete.converged_out["cos"] = 1
        self._survey()
        self.begin_step(0)

    def average(self, fields: Array) -> None:
        """Smooth each row. The deck to come is torn where it spans an open gap, which is no strain of the girders."""
        if self._gaps_open and self.structure.deck is not None:
            fields[:, self.structure.deck[: self.part.points]] = 0
        self._averager(fields)

    def _support(self) -> None:
        part = self.part
        rows = [part.weights(each.nodal) for each in self.structure.loading.restraints]
        for left, right in self.pairs:
            rows[left] = rows[right] = (rows[left] + rows[right]) / 2
        if part.sideways is not None:
            rows[part.sideways] *= 0
        # Mirror images of a support become one restraint, and one on the line of symmetry is half as stiff.
        twins = [next(n for n, other in enumerate(rows) if np.abs(other - row).max() < 1e-6) for row in rows]
        kept = [n for n in sorted(set(twins)) if rows[n].any() and not self.lifted[n]]
        self.support_rows = np.array([rows[n] for n in twins]).reshape(-1, len(part.share))
        shares = np.sqrt([twins.count(n) / (1 + part.mirrored) for n in kept])
        held = self.support_rows[kept] * shares[:, None]
        if self.external:
            held = np.vstack([held, self.external.springs / np.sqrt(RIGIDITY * self.cell_stiffness)])
        self._restrain(held, np.zeros(len(held)))

    def anchor(self, tendon: str, u: Array) -> None:
        """From now on this external tendon stretches as its deviators move."""
        assert self.external
        self.external.anchor(tendon, u)
        self._support()

    def pair_bearings(self, u: Array) -> None:
        """From now on the two bearings of each pair gain equal forces."""
        reactions, self.pairs = self.reactions(u), self.structure.loading.pairs
        for pair in map(list, self.pairs):
            self.locked[pair] = reactions[pair] - reactions[pair].mean()
        self._support()

    def seat(self, u: Array) -> bool:
        """Rest on the bearings that touch at `u`. True if that is a change."""
        return self.bearings.redundant and self._lift(self.bearings.lifted(self._gaps(u)))

    def rock(self, u: Array) -> bool:
        """Leave a bearing that pulls at `u` for one that has lifted. True if there are such."""
        bearings = self.bearings
        return bearings.redundant and self._lift(bearings.rocked(self._gaps(u), self.lifted[bearings.numbers]))

    def _gaps(self, u: Array) -> Array:
        return self.support_rows[self.bearings.numbers] @ u

    def _lift(self, lifted: NDArray[np.bool_] | None) -> bool:
        if lifted is None or np.array_equal(lifted, self.lifted[self.bearings.numbers]):
            return False
        self.lifted[self.bearings.numbers] = lifted
        self._support()
        return True

    def _restrain(self, rows: Array, at: Array) -> None:
        self.restraints = Restraints(rows, at, RIGIDITY * self.cell_stiffness)
        self.assembler.restrain(self.restraints, self.cell_stiffness)

    def restrain(self, weights: Array, u: Array, force: float) -> None:
        """From now on hold `weights @ u` where it is, starting with this `force` along `weights`."""
        (rows, at, rigidity), size = self.restraints, np.abs(weights).sum()
        self._restrain(np.vstack([rows, weights / size]), np.append(at, weights @ u / size + force * size / rigidity))

    def reactions(self, u: Array) -> Array:
        """Of the structure's own restraints."""
        return np.where(self.lifted, 0, -self.restraints.rigidity * (self.support_rows @ u)) + self.locked

    def internal_forces(self, u: Array, forces: Array) -> None:
        """Set the `forces` of concrete and steel, and keep their response for a tangent or a commit."""
        if not self._is_packed:
            self.concrete.pack()
            pack(self.state.link_past, self.batches.link_past)
            pack(self.state.link_held, self.batches.link_held)
            self._is_packed = True
        kernels.internal_forces(u, self.layout, self.batches, self.zone, self.state, True, forces)

    def respond(self, u: Array) -> Array:
        """The same as the loads that the structure carries at `u`."""
        (rows, at, rigidity), forces = self.restraints, np.empty(len(u))
        self.internal_forces(u, forces)
        forces -= rigidity * (at - rows @ u) @ rows
        return forces - self.external.correction(u) if self.external else forces

    def tangent(self, floor: float) -> Solve:
        """Factorise the tangent at the last response that was kept: the exact one if `floor` is zero."""
        return self.assembler.factorise(self.layout, self.state, floor)

    def begin_step(self, ahead: float) -> None:
        """Set the held variables, with the averaged strains carried `ahead` times the last step forward."""
        updates.extrapolate(self.strains, self.growth, float(ahead), self.concrete.around)
        self.concrete.hold()
        updates.hold_links(self.layout, self.concrete.around, *self.converged_links, self.state)
        self._is_packed = False

    def commit(self, u: Array) -> Lag:
        """Add the last response, which is that to `u`, to the history, and hold the values that follow from it."""
        concrete, state, before = self.concrete, self.state, self.strains.copy()
        measures.local_strains(state, self.strains)
        self.average(self.strains)
        np.maximum(self.strains, before, out=self.strains)
        bond_lost = updates.commit_steel(self.layout, state)
        if self.external:
            self.external.commit(u)
        self._survey()
        concrete.commit(self.average)

        self._converged = Copies(concrete.held, concrete.condition, state.link_out, state.link_held)
        self.begin_step(0)
        self.internal_forces(u, np.empty(len(u)))
        self.average(errors := concrete.errors()[None])
        steel = max(bond_lost, np.max(self.converged_links[0]["intact"] - state.link_held["intact"], initial=0))
        return Lag(max(errors.max(), steel), max(np.max((self.strains - before) / (before + SMALL_STRAIN)), steel))

    def show_converged(self) -> None:
        """Go back to the response that was last committed, and to the values that were held for it."""
        self.restore(self._converged)
        as_numbers(self.concrete.out)[:] = as_numbers(self.concrete.converged_out)

    def _survey(self) -> None:
        updates.survey(self.layout, self.neighbours, self.structure.mesh.corners, self.state, self.concrete.around)
        for converged, last in zip(self.converged_links, (self.state.link_held, self.state.link_out), strict=True):
            as_numbers(converged)[:] = as_numbers(last)

    def checkpoint(self) -> Checkpoint:
        concrete, state = self.concrete, self.state
        tendons = [each.history for each in self.external.states.values()] if self.external else []
        return Checkpoint(
            Copies(concrete.past, self.strains, state.link_past, state.bonds, *tendons),
            Copies(concrete.converged_out, concrete.around, concrete.mean, *self.converged_links),
        )

    def restore(self, *copies: Copies) -> None:
        for each in copies:
            each.put_back()
        self._is_packed = False

    def detach(self, links: NDArray[np.bool_]) -> None:
        """Take `links` out of the structure. The stress they had becomes an applied one."""
        self.applied_stress[links] += self.state.link_out["stress"][self.part.link_source[links]]
        self.detached |= links
        for held in (self.state.link_held, self.converged_links[0]):
            held["intact"][links[: self.part.links]] = 0
        self._is_packed = False

    def attach(self, links: NDArray[np.bool_], u: Array) -> None:
        """Bond or anchor `links` at their applied stress, to the concrete as it lies at `u`."""
        self.respond(u)
        state, chosen = self.state, np.flatnonzero(links[: self.part.links])
        strain = strain_at_stress(self.applied_stress[chosen], self.layout.steel[chosen])
        state.link_past["initial"][chosen] += strain - state.link_out["strain"][chosen]
        state.link_past["plastic"][chosen], state.link_held["intact"][chosen] = 0, 1
        self.applied_stress[links], self.detached[links], self._is_packed = 0, False, False
        joining = links[self.neighbours.link]
        self.neighbours.ratio[joining] = self.structure.ratios.ratio[joining]
        # Bond, friction and anchors already hold the change of force along each line.
        self.state.bonds["preload"] -= self.respond(u)[self.state.bonds["dof"]]
        self.respond(u)
        self._survey()

    def harden(self, points: NDArray[np.bool_], u: Array) -> None:
        """Give `points` their final concrete, keeping their stress and strain."""
        self.respond(u)
        self._mature(points)
        self.concrete.age()
        updates.commit_steel(self.layout, self.state)
        self._is_packed = False

    def _mature(self, points: NDArray[np.bool_]) -> None:
        mixes = np.unique(self.structure.mix[points])
        self.layout.concrete[mixes] = self._hardened[mixes]

    def cast(self, points: NDArray[np.bool_], u: Array) -> None:
        """Put new concrete at `points`, free of stress at `u`."""
        self.respond(u)
        self._mature(points)
        chosen = np.flatnonzero(points[: self.part.points])
        self.concrete.past[chosen], self._gaps_open = 0, False
        self.state.cast_strain[:, chosen] += [self.concrete.out[name][chosen] for name in ("ex", "ey", "gxy")]
        self.begin_step(0)

    def spall(self, u: Array) -> None:
        """Take away the concrete that is lost in service. What stands in for it starts free of stress."""
        structure, count = self.structure, self.part.points
        gone = (structure.concrete["absent"] != self._hardened["absent"])[structure.mix]
        self._hardened = structure.concrete
        self.layout.volume[:], self.batches.volume[:count] = structure.volume, structure.volume[:count]
        self.cast(gone, u)

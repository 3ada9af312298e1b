"""Numbering the equations, and assembling and factorising their matrix."""

import numpy as np
from scipy import sparse

from strutfield.elements import kernels
from strutfield.elements.kernels import Indices
from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import Mirror
from strutfield.solver.linear import Solve, Storage, factorise_restrained, storages


def number_equations(structure: Structure, mirror: Mirror | None) -> tuple[Indices, Array]:
    """Each unknown's equation, or -1 if it is fixed, and its sign there. Mirror images share one."""
    place, sign = np.arange(structure.unknowns, dtype=float), np.ones(structure.unknowns)
    free = np.ones(structure.unknowns, bool)
    free[structure.loading.fixed] = False
    # A slip is numbered among the nodes of its cell, which keeps the band narrow.
    place[structure.bonds["dof"]] = structure.dofs[structure.link_cell[structure.bonds["link"]]].mean(axis=1)
    if mirror:
        left = np.isin(np.arange(structure.unknowns), structure.dofs[mirror.left_cells])
        free = left & ~((mirror.dof == place) & (mirror.sign < 0))
    equation = np.full(structure.unknowns, -1)
    equation[np.flatnonzero(free)[np.argsort(place[free], kind="stable")]] = np.arange(free.sum())
    if mirror:
        equation[~left], sign[~left] = equation[mirror.dof[~left]], mirror.sign[~left]
    return equation, sign


class Assembler:
    def __init__(self, structure: Structure, mirror: Mirror | None) -> None:
        equation, sign = number_equations(structure, mirror)
        free = np.flatnonzero(equation >= 0)
        count = int(equation.max()) + 1
        self.expand = sparse.csr_matrix((sign[free], (free, equation[free])), shape=(structure.unknowns, count))
        self.copies = 2 if mirror else 1  # of the part that is assembled
        self.reduce = (self.expand.T / self.copies).tocsr()

        self.slipping = np.flatnonzero(structure.links["slip"] >= 0)
        slips = structure.links["slip"][self.slipping, None] + np.arange(2)
        tables = [
            equation[structure.dofs],
            equation[np.hstack([structure.dofs[structure.link_cell[self.slipping]], slips])],
        ]
        self.symmetric, self.general = storages(count, tables)

        def slots(storage: Storage, table: Indices) -> Indices:
            rows, columns = table[:, :, None], table[:, None, :]
            return np.where((rows >= 0) & (columns >= 0), storage.slot(rows, columns), -1)

        tables.append(equation[structure.bonds["dof"], None])
        self.slots = {each: [slots(each, table) for table in tables] for each in (self.symmetric, self.general)}

    def restrain(self, restraints: Array, rigidity: float) -> None:
        rows = (self.expand.T @ restraints.T).T
        # Mirror images of a support become one row.
        _, first, copies = np.unique(rows.round(7) + 0.0, axis=0, return_index=True, return_counts=True)
        rows = rows[first] * np.sqrt(copies / self.copies)[:, None]
        self.restraints, self.rigidity = rows[rows.any(axis=1)], rigidity

    def factorise(self, layout: kernels.Layout, state: kernels.State, floor: float) -> Solve:
        storage = self.symmetric if floor else self.general
        (cells, links, bonds), values = self.slots[storage], np.zeros(storage.size)
        kernels.stiffness(layout, state, float(floor), cells, values)
        if len(self.slipping):
            kernels.slip_stiffness(layout, state, self.slipping, links, values)
            # An unbonded tendon has no stiffness at all until it is anchored.
            values[bonds.ravel()] += np.maximum(state.bonds["slope"], floor * state.bonds["stiffness"]) + 1e-3
        solve = factorise_restrained(storage, values, self.restraints, self.rigidity)
        return lambda forces: self.expand @ solve(self.reduce @ forces)

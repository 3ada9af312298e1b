"""Numbering the equations, and assembling and factorising their matrix."""

import functools
from collections.abc import Callable

import numpy as np

from strutfield.elements import kernels
from strutfield.elements.kernels import Indices
from strutfield.elements.memory import aligned_zeros
from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import Part
from strutfield.solver import descent
from strutfield.solver.linear import Matrix, SingularMatrix, SymmetricBand

Solve = Callable[[Array], Array]


def free_unknowns(structure: Structure, part: Part) -> Indices:
    """In the order of their equations."""
    place, free = np.arange(len(part.share), dtype=float), part.share > 0
    free[part.held] = False
    # A slip is numbered among the nodes of its cell, which keeps the band narrow.
    place[structure.bonds["dof"]] = structure.dofs[structure.link_cell[structure.bonds["link"]]].mean(axis=1)
    return np.flatnonzero(free)[np.argsort(place[free], kind="stable")]


class Assembler:
    """A support's plate couples all its nodes and would widen the band.

    So the stored matrix gets a spring on one node of each instead, and the Woodbury identity swaps those
    springs for the restraints.
    """

    def __init__(self, structure: Structure, part: Part) -> None:
        self.unknowns, equation = free_unknowns(structure, part), np.full(len(part.share), -1)
        equation[self.unknowns] = np.arange(len(self.unknowns))
        self.slipping = np.flatnonzero(structure.links["slip"] >= 0)
        slips = structure.links["slip"][self.slipping, None] + np.arange(2)
        self.tables = [
            equation[structure.dofs[: part.cells]],
            equation[np.hstack([structure.dofs[structure.link_cell[self.slipping]], slips])],
            equation[structure.bonds["dof"], None],
        ]
        self.symmetric = Matrix(len(self.unknowns), self.tables, symmetric=True)
        assert isinstance(self.symmetric.storage, SymmetricBand)
        self.band, self.room = self.symmetric.storage.band, aligned_zeros(64)

    @functools.cached_property
    def general(self) -> Matrix:
        return Matrix(len(self.unknowns), self.tables, symmetric=False)

    def restrain(self, restraints: descent.Restraints, spring: float) -> None:
        count, size = len(restraints.rows), self.symmetric.equations
        rows, responses, x = (aligned_zeros(n * size).reshape(n, size) for n in (2 * count, 2 * count, 1))
        rows[:count, : len(self.unknowns)] = restraints.rows[:, self.unknowns]
        self.pins = np.zeros(count, np.int64)
        for number, weights in enumerate(np.abs(rows[:count])):
            weights[self.pins[:number]] = -1
            self.pins[number] = weights.argmax()
        rows[count + np.arange(count), self.pins] = 1
        self.swaps = descent.Swaps(self.unknowns, rows, responses, np.zeros((2 * count + 1, 2 * count)), x)
        self.spring, self.flexibility = spring, np.repeat([1 / restraints.rigidity, -1 / spring], count)
        self.springs: dict[Matrix, Indices] = {}

    def factorise(self, layout: kernels.Layout, state: kernels.State, floor: float) -> Solve:
        """The solve holds until the next factorisation."""
        matrix, swaps = self.symmetric if floor else self.general, self.swaps
        (cells, links, bonds), values = matrix.slots, matrix.storage.values
        if matrix not in self.springs:
            self.springs[matrix] = np.concatenate([matrix.diagonal[self.pins], matrix.alone])
        kernels.stiffness(layout, state, float(floor), cells, self.springs[matrix], self.spring, self.room, values)
        if len(self.slipping):
            kernels.slip_stiffness(layout, state, self.slipping, links, self.room, values)
            # An unbonded tendon has no stiffness at all until it is anchored.
            values[bonds.ravel()] += np.maximum(state.bonds["slope"], floor * state.bonds["stiffness"]) + 1e-3
        substitute = matrix.storage.factorise()
        swaps.responses[:] = swaps.rows
        for row in range(len(swaps.rows)):
            substitute(swaps.responses[row])
        if not descent.invert(swaps, self.flexibility):
            raise SingularMatrix

        def solve(forces: Array) -> Array:
            u = np.empty(len(forces))
            descent.to_equations(swaps, forces)
            substitute(swaps.x[0])
            descent.from_equations(swaps, u)
            return u

        return solve

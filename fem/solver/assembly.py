"""Numbering the equations, and assembling and factorising their matrix."""

import functools
import math
from collections.abc import Callable

import numpy as np

from strutfield.elements import kernels
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import Part
from strutfield.numerics import woodbury
from strutfield.numerics.arrays import Array, Indices, aligned_zeros
from strutfield.numerics.linear import MOST_EXACT_UNKNOWNS, Matrix, SingularMatrix, SymmetricBand
from strutfield.solver.descent import Restraints

Solve = Callable[[Array], Array]

LARGE_BAND = 4e6  # bytes, beyond which reading the factor takes longer than computing with it


def free_unknowns(structure: Structure, part: Part, bonds: np.ndarray) -> Indices:
    """In the order of their equations."""
    place, free = np.arange(len(part.share), dtype=float), part.share > 0
    free[part.held] = False
    # A slip is numbered among the nodes of its cell, which keeps the band narrow.
    place[bonds["dof"]] = structure.dofs[structure.link_cell[bonds["link"]]].mean(axis=1)
    return np.flatnonzero(free)[np.argsort(place[free], kind="stable")]


class Assembler:
    def __init__(self, structure: Structure, part: Part) -> None:
        bonds = part.bonds_of(structure)
        self.unknowns, equation = free_unknowns(structure, part, bonds), np.full(len(part.share), -1)
        equation[self.unknowns] = np.arange(len(self.unknowns))
        self.cells = np.arange(part.cells)
        self.slipping = np.flatnonzero(structure.links["slip"][: part.links] >= 0)
        slips = structure.links["slip"][self.slipping, None] + np.arange(2)
        self.tables = [
            equation[structure.dofs[: part.cells]],
            equation[np.hstack([structure.dofs[structure.link_cell[self.slipping]], slips])],
            equation[bonds["dof"], None],
        ]
        self.symmetric = Matrix(len(self.unknowns), self.tables, symmetric=True)
        assert isinstance(self.symmetric.storage, SymmetricBand)
        self.band, self.room = self.symmetric.storage.band, aligned_zeros(kernels.CELL_MATRIX)
        self.affords_exact = len(self.unknowns) <= MOST_EXACT_UNKNOWNS
        self.is_large = self.band.values.nbytes > LARGE_BAND
        if self.is_large:  # it only steers the iterations, so their result is as exact
            self.band = self.band._replace(single=self.band.values.view(np.float32))

    @functools.cached_property
    def general(self) -> Matrix:
        return Matrix(len(self.unknowns), self.tables, symmetric=False)

    def restrain(self, restraints: Restraints, spring: float) -> None:
        count, size = len(restraints.rows), self.symmetric.equations
        rows, responses, x = (aligned_zeros(n * size).reshape(n, size) for n in (2 * count, 2 * count, 1))
        rows[:count, : len(self.unknowns)] = restraints.rows[:, self.unknowns]
        self.pins = np.zeros(count, np.int64)
        for number, weights in enumerate(np.abs(rows[:count])):
            weights[self.pins[:number]] = -1
            self.pins[number] = weights.argmax()
        rows[count + np.arange(count), self.pins] = 1
        inverse, flexibility = (
            np.zeros((2 * count + 1, 2 * count)),
            np.repeat([1 / restraints.rigidity, -1 / spring], count),
        )
        self.supports, self.spring = woodbury.Woodbury(self.unknowns, rows, responses, inverse, flexibility, x), spring
        self.springs: dict[Matrix, Indices] = {}
        self.uses = math.inf  # of the symmetric factor, in rounds of iterations; infinite while there is none

    def factorise(self, layout: kernels.Layout, state: kernels.State, floor: float) -> Solve:
        """The solve holds until the next factorisation."""
        matrix, self.uses = self.symmetric if floor else self.general, math.inf
        (cells, links, bonds), values = matrix.slots, matrix.storage.values
        cells = cells.ravel()  # as a patch has them, so that one compiled kernel serves both
        if matrix not in self.springs:
            self.springs[matrix] = np.concatenate([matrix.diagonal[self.pins], matrix.alone])
        kernels.stiffness(
            layout, self.cells, state, float(floor), cells, self.springs[matrix], self.spring, self.room, values
        )
        if len(self.slipping):
            kernels.slip_stiffness(layout, state, self.slipping, links, self.room, values)
            # An unbonded tendon has no stiffness at all until it is anchored.
            values[bonds.ravel()] += np.maximum(state.bonds["slope"], floor * state.bonds["stiffness"]) + 1e-3
        if not floor:
            return self._general_solve()
        if not woodbury.prepare(self.band, self.supports):
            raise SingularMatrix
        self.uses = 0
        return self.symmetric_solve

    def symmetric_solve(self, forces: Array) -> Array:
        woodbury.solve(self.band, self.supports, u := forces.copy())
        return u

    def _general_solve(self) -> Solve:
        substitute, supports = self.general.storage.factorise(), self.supports
        supports.responses[:] = supports.rows
        for response in supports.responses:
            substitute(response)
        if not woodbury.invert(supports, supports.rows):
            raise SingularMatrix

        def solve(forces: Array) -> Array:
            woodbury.to_equations(supports, u := forces.copy())
            substitute(supports.x[0])
            woodbury.exchange_springs(supports, supports.rows)
            woodbury.from_equations(supports, u)
            return u

        return solve

"""Storing, factorising and solving the stiffness matrix."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from strutfield.elements.kernels import Indices
from strutfield.elements.shapes import Array

Solve = Callable[[Array], Array]

WIDEST_BAND = 400  # beyond this a sparse factorisation is faster


class SingularMatrix(ArithmeticError):
    """The tangent has no inverse."""


class Storage(Protocol):
    """Element matrices are added straight into an array of `size` values."""

    size: int

    def slot(self, rows: Indices, columns: Indices) -> Indices:
        """Where these entries are kept; negative for one that is not."""

    def factorise(self, values: Array) -> Solve: ...


class SymmetricBand:
    def __init__(self, equations: int, band: int) -> None:
        self.height = band + 1
        self.size = equations * self.height

    def slot(self, rows: Indices, columns: Indices) -> Indices:
        return np.where(rows >= columns, columns * self.height + rows - columns, -1)

    def factorise(self, values: Array) -> Solve:
        factor, failed = lapack.dpbtrf(values.reshape(-1, self.height).T, lower=1, overwrite_ab=1)
        if failed:
            raise SingularMatrix
        return lambda forces: lapack.dpbtrs(factor, forces, lower=1)[0]


class GeneralBand:
    def __init__(self, equations: int, band: int) -> None:
        self.band, self.height = band, 3 * band + 1
        self.size = equations * self.height

    def slot(self, rows: Indices, columns: Indices) -> Indices:
        return columns * self.height + 2 * self.band + rows - columns

    def factorise(self, values: Array) -> Solve:
        band = self.band
        factor, pivots, failed = lapack.dgbtrf(values.reshape(-1, self.height).T, band, band, overwrite_ab=1)
        if failed:
            raise SingularMatrix
        return lambda forces: lapack.dgbtrs(factor, band, band, forces, pivots)[0]


class Sparse:
    def __init__(self, equations: int, rows: Indices, columns: Indices) -> None:
        self.equations, self.keys = equations, np.unique(columns * equations + rows)
        self.size = len(self.keys)
        self.rows, self.starts = self.keys % equations, np.searchsorted(self.keys, np.arange(equations + 1) * equations)

    def slot(self, rows: Indices, columns: Indices) -> Indices:
        return np.searchsorted(self.keys, columns * self.equations + rows)

    def factorise(self, values: Array) -> Solve:
        matrix = sparse.csc_matrix((values, self.rows, self.starts))
        try:
            options = {"SymmetricMode": True}
            factor = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options=options)
        except RuntimeError:
            raise SingularMatrix from None
        return lambda forces: factor.solve(forces)


def storages(equations: int, tables: Sequence[Indices]) -> tuple[Storage, Storage]:
    """Where to assemble a symmetric positive definite matrix, and a general one.

    Each row of a table lists the equations that one element couples; a negative one is left out.
    """
    rows = np.concatenate([np.repeat(table, table.shape[1], axis=1).ravel() for table in tables])
    columns = np.concatenate([np.tile(table, table.shape[1]).ravel() for table in tables])
    kept = (rows >= 0) & (columns >= 0)
    band = int(np.abs(rows - columns)[kept].max())
    if band > WIDEST_BAND:
        return (Sparse(equations, rows[kept], columns[kept]),) * 2
    return SymmetricBand(equations, band), GeneralBand(equations, band)


def factorise_restrained(storage: Storage, values: Array, restraints: Array, rigidity: float) -> Solve:
    """Factorise K + rigidity R'R, where each row of R is a weighted mean of the displacements.

    A plate couples all its nodes and would widen the band. So the stored matrix gets a spring on
    one node of each instead, and the Woodbury identity swaps those springs for the restraints.
    """
    count, equations = restraints.shape
    if not count:
        return storage.factorise(values)
    diagonal = storage.slot(np.arange(equations), np.arange(equations))
    pins: list[int] = []
    for weights in np.abs(restraints):
        weights[pins] = -1
        pins.append(int(weights.argmax()))
    spring = np.abs(values[diagonal]).mean()
    values[diagonal[pins]] += spring
    solve = storage.factorise(values)

    swaps = np.vstack([restraints, np.zeros_like(restraints)])
    swaps[count + np.arange(count), pins] = 1
    responses = solve(swaps.T)
    try:
        inverse = np.linalg.inv(np.diag(np.repeat([1 / rigidity, -1 / spring], count)) + swaps @ responses)
    except np.linalg.LinAlgError:
        raise SingularMatrix from None

    def restrained(forces: Array) -> Array:
        displacements = solve(forces)
        return displacements - responses @ (inverse @ (swaps @ displacements))

    return restrained

"""Storing, factorising and solving the stiffness matrix."""

from collections.abc import Callable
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
    """Cell matrices are added straight into an array of `size` values, at `slots`."""

    size: int
    slots: Indices  # (cells, 8, 8)
    diagonal: Indices

    def factorise(self, values: Array) -> Solve: ...


class SymmetricBand:
    def __init__(self, dofs: Indices, unknowns: int, band: int) -> None:
        rows, columns = dofs[:, :, None], dofs[:, None, :]
        self.height = band + 1
        self.size = unknowns * self.height
        self.slots = np.where(rows >= columns, columns * self.height + rows - columns, -1)
        self.diagonal = np.arange(unknowns) * self.height

    def factorise(self, values: Array) -> Solve:
        factor, failed = lapack.dpbtrf(values.reshape(-1, self.height).T, lower=1, overwrite_ab=1)
        if failed:
            raise SingularMatrix
        return lambda forces: lapack.dpbtrs(factor, forces, lower=1)[0]


class GeneralBand:
    def __init__(self, dofs: Indices, unknowns: int, band: int) -> None:
        rows, columns = dofs[:, :, None], dofs[:, None, :]
        self.band, self.height = band, 3 * band + 1
        self.size = unknowns * self.height
        self.slots = columns * self.height + 2 * band + rows - columns
        self.diagonal = np.arange(unknowns) * self.height + 2 * band

    def factorise(self, values: Array) -> Solve:
        band = self.band
        factor, pivots, failed = lapack.dgbtrf(values.reshape(-1, self.height).T, band, band, overwrite_ab=1)
        if failed:
            raise SingularMatrix
        return lambda forces: lapack.dgbtrs(factor, band, band, forces, pivots)[0]


class Sparse:
    def __init__(self, dofs: Indices, unknowns: int) -> None:
        keys, slots = np.unique(dofs[:, None, :] * unknowns + dofs[:, :, None], return_inverse=True)
        self.size = len(keys)
        self.slots = slots.reshape(-1, 8, 8).astype(np.int64)
        self.diagonal = np.searchsorted(keys, np.arange(unknowns) * (unknowns + 1))
        self.rows, self.starts = keys % unknowns, np.searchsorted(keys, np.arange(unknowns + 1) * unknowns)

    def factorise(self, values: Array) -> Solve:
        matrix = sparse.csc_matrix((values, self.rows, self.starts))
        try:
            options = {"SymmetricMode": True}
            factor = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options=options)
        except RuntimeError:
            raise SingularMatrix from None
        return lambda forces: factor.solve(forces)


def storages(dofs: Indices, unknowns: int) -> tuple[Storage, Storage]:
    """Where to assemble a symmetric positive definite matrix, and a general one."""
    band = int(np.ptp(dofs, axis=1).max())
    if band > WIDEST_BAND:
        return (Sparse(dofs, unknowns),) * 2
    return SymmetricBand(dofs, unknowns, band), GeneralBand(dofs, unknowns, band)


def factorise_restrained(storage: Storage, values: Array, restraints: Array, rigidity: float) -> Solve:
    """Factorise K + rigidity R'R, where each row of R is a weighted mean of the displacements.

    A plate couples all its nodes and would widen the band. So the stored matrix gets a spring on
    one node of each instead, and the Woodbury identity swaps those springs for the restraints.
    """
    count = len(restraints)
    pins: list[int] = []
    for weights in np.abs(restraints):
        weights[pins] = -1
        pins.append(int(weights.argmax()))
    spring = np.abs(values[storage.diagonal]).mean()
    values[storage.diagonal[pins]] += spring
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

"""The two compiled halves of an iteration: finding a direction, and searching along it."""

import math
from typing import NamedTuple

from strutfield.elements.kernels import Batches, Indices, Layout, State, internal_forces
from strutfield.elements.memory import item, load, store
from strutfield.elements.shapes import Array
from strutfield.materials.compiled import compiled
from strutfield.materials.inlining import inlined, where
from strutfield.materials.lanes import total, zeros
from strutfield.solver import tiles

SLACK = 0.6  # the share of the work along a step that its line search may leave
SEARCHES = 8
UPDATES = 8  # of BFGS, before the matrix is formed again

# The rows of a workspace. The weight of an unknown in a norm is zero if it is fixed.
U, UNBALANCED, CONSTANT, PATTERN, WEIGHT, PROBE, STEP, EXTERNAL, MOVES = range(9)
RELIEFS = MOVES + UPDATES  # the fall of the unbalanced forces in each move
ROWS = RELIEFS + UPDATES


class Restraints(NamedTuple):
    """Stiff springs that hold each of `rows @ u` where `at` says."""

    rows: Array
    at: Array
    rigidity: float


class Swaps(NamedTuple):
    """Turns solutions of the stored matrix into those of the restrained one."""

    unknowns: Indices  # in the order of their equations
    rows: Array
    responses: Array  # of the stored matrix to the rows
    inverse: Array  # with a spare row
    x: Array  # room for one solution


@inlined
def dot(first: Array, first_row: int, second: Array, second_row: int) -> float:
    """Of two rows, whose length is a multiple of eight."""
    lanes, size = zeros(), first.shape[1]
    for n in range(0, size, 8):
        lanes = lanes + load(first, first_row * size + n) * load(second, second_row * size + n)
    return total(lanes)


@inlined
def combine(keep: float, target: Array, target_row: int, factor: float, source: Array, source_row: int) -> None:
    """A row becomes `keep` times itself plus `factor` times another. With `keep` at zero it is not read."""
    size = target.shape[1]
    for n in range(0, size, 8):
        at = target_row * size + n
        store(target, at, (keep * load(target, at) if keep else zeros()) + factor * load(source, source_row * size + n))


@compiled
def balance(restraints: Restraints, space: Array, factor: float, probed: bool) -> tuple[float, float]:
    """Turn the internal forces in the row UNBALANCED into unbalanced ones. Gives the load factor and the residual.

    If `probed`, the factor becomes the one that leaves no force along the row PROBE.
    """
    size = space.shape[1]
    combine(0.0, space, EXTERNAL, 1.0, space, CONSTANT)
    for row in range(len(restraints.at)):
        reaction = restraints.rigidity * (restraints.at[row] - dot(restraints.rows, row, space, U))
        combine(1.0, space, EXTERNAL, reaction, restraints.rows, row)
    if probed:
        work = dot(space, PROBE, space, UNBALANCED) - dot(space, PROBE, space, EXTERNAL)
        factor = work / dot(space, PROBE, space, PATTERN)
    scale, norm = zeros(), zeros()
    for n in range(0, size, 8):
        external = load(space, EXTERNAL * size + n) + factor * load(space, PATTERN * size + n)
        weight = load(space, WEIGHT * size + n)
        unbalanced = where(weight > 0, external - load(space, UNBALANCED * size + n), 0.0)
        store(space, UNBALANCED * size + n, unbalanced)
        scale, norm = scale + weight * external * external, norm + weight * unbalanced * unbalanced
    return factor, math.sqrt(total(norm) / total(scale)) if total(scale) else 0.0


@compiled
def unload_probe(space: Array) -> float:
    """The rise of the factor that leaves no force along PROBE. It is added to the unbalanced forces."""
    rise = -dot(space, PROBE, space, UNBALANCED) / dot(space, PROBE, space, PATTERN)
    combine(1.0, space, UNBALANCED, rise, space, PATTERN)
    return rise


@compiled
def line_search(
    layout: Layout,
    batches: Batches,
    state: State,
    restraints: Restraints,
    space: Array,
    works: Array,
    count: int,
    factor: float,
    probed: bool,
    kept: bool,
) -> tuple[float, float, int]:
    """Move along STEP until the unbalanced forces do little work along it, and remember the move for BFGS.

    Gives the factor, the residual and the new `count` of updates.
    """
    move, relief, initial = MOVES + count, RELIEFS + count, dot(space, STEP, space, UNBALANCED)
    combine(0.0, space, relief, 1.0, space, UNBALANCED)
    short, short_work, long, long_work = 0.0, initial, math.inf, 0.0
    length, gone, work, residual = 1.0, 0.0, 0.0, 0.0
    for _ in range(SEARCHES):
        combine(1.0, space, U, length - gone, space, STEP)
        internal_forces(space[U], layout, batches, state, kept, space[UNBALANCED])
        factor, residual = balance(restraints, space, factor, probed)
        gone, work = length, dot(space, STEP, space, UNBALANCED)
        if not abs(work) > SLACK * initial or initial <= 0 or (work > 0 and long == math.inf and length > 10):
            break
        if work > 0:
            short, short_work = length, work
        else:
            long, long_work = length, work
        share = min(max(short_work / (short_work - long_work), 0.1), 0.9)
        length = 3 * length if long == math.inf else short + (long - short) * share
    combine(0.0, space, move, gone, space, STEP)
    combine(1.0, space, relief, -1.0, space, UNBALANCED)
    works[0, count] = gone * (initial - work)
    return factor, residual, count + 1 if works[0, count] > 0 else count


@compiled
def to_equations(swaps: Swaps, forces: Array) -> None:
    for n in range(swaps.x.size):
        swaps.x[0, n] = item(forces, swaps.unknowns[n]) if n < len(swaps.unknowns) else 0.0


@compiled
def from_equations(swaps: Swaps, u: Array) -> None:
    count = len(swaps.rows)
    for row in range(count):
        swaps.inverse[count, row] = dot(swaps.rows, row, swaps.x, 0)
    for row in range(count):
        share = 0.0
        for other in range(count):
            share += swaps.inverse[row, other] * swaps.inverse[count, other]
        combine(1.0, swaps.x, 0, -share, swaps.responses, row)
    for n in range(len(u)):
        u[n] = 0.0
    for n in range(len(swaps.unknowns)):
        u[swaps.unknowns[n]] = item(swaps.x, n)


@compiled
def direction(factor: tiles.Band, swaps: Swaps, space: Array, works: Array, count: int) -> None:
    """Set STEP by the two-loop recursion of Nocedal (1980), starting from a factorised matrix."""
    combine(0.0, space, STEP, 1.0, space, UNBALANCED)
    for n in range(count - 1, -1, -1):
        works[1, n] = dot(space, MOVES + n, space, STEP) / works[0, n]
        combine(1.0, space, STEP, -works[1, n], space, RELIEFS + n)
    to_equations(swaps, space[STEP])
    tiles.substitute(factor, swaps.x[0])
    from_equations(swaps, space[STEP])
    for n in range(count):
        combine(1.0, space, STEP, works[1, n] - dot(space, RELIEFS + n, space, STEP) / works[0, n], space, MOVES + n)


@compiled
def invert(swaps: Swaps, flexibility: Array) -> bool:
    """Set the small inverse of the Woodbury identity, by Gauss-Jordan elimination. False if there is none.

    The restraints come first, and their block is definite; so then is what is left for the springs.
    """
    count, matrix = len(swaps.rows), swaps.inverse
    for row in range(count):
        for column in range(count):
            matrix[row, column] = dot(swaps.rows, row, swaps.responses, column)
        matrix[row, row] += flexibility[row]
    for step in range(count):
        if not abs(matrix[step, step]) > 0:
            return False
        pivot, matrix[step, step] = matrix[step, step], 1.0
        for column in range(count):
            matrix[step, column] /= pivot
        for row in range(count):
            if row != step:
                share, matrix[row, step] = matrix[row, step], 0.0
                for column in range(count):
                    matrix[row, column] -= share * matrix[step, column]
    return True

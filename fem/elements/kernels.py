"""The compiled loops that run in every iteration."""

from typing import Any, NamedTuple

import numpy as np

from strutfield.materials import bond
from strutfield.materials.points import Trial
from strutfield.materials.response import stress_change
from strutfield.materials.steel import STEEL, steel_stress
from strutfield.numerics.arrays import WIDTH, Array, Indices, aligned_zeros, field_count, whole_vectors
from strutfield.numerics.compiled import call, compiled, merged
from strutfield.numerics.inlining import Record, inlined
from strutfield.numerics.lanes import (
    BATCH,
    Lanes,
    gather,
    item,
    lane,
    load,
    load_batch,
    packed,
    products,
    records,
    store,
    store_batch,
    zeros,
)
from strutfield.numerics.packing import distinct_rows, packed_copy

CELL_DOFS = WIDTH  # two at each of four corners, which fill one vector
CELL_MATRIX = CELL_DOFS * CELL_DOFS
BY_EY, BY_GXY, OPERATOR = CELL_DOFS, 2 * CELL_DOFS, 3 * CELL_DOFS  # where the rows of a strain operator start; its size
SLIP_DOFS = CELL_DOFS + 2  # of a link that can slip

LINK_PAST = np.dtype([("initial", "f8"), ("plastic", "f8")])
LINK_HELD = np.dtype([("relief", "f8"), ("intact", "f8")])
LINK_RESPONSE = np.dtype([("strain", "f8"), ("stress", "f8"), ("slope", "f8")])


class Layout(NamedTuple):
    """The arrays of a Structure that the kernels read."""

    dofs: Indices  # of the cells to compute: half of them, in a symmetric member
    first_point: Indices
    kind: Indices
    operators: Array
    volume: Array
    mix: Indices
    concrete: np.ndarray
    first_link: Indices
    links: np.ndarray
    rows: Array
    steel: np.ndarray


class Batches(NamedTuple):
    """What lets points and links be computed a batch at a time. The last batch of each is filled up with its last item.

    A place is where the numbers of a cell start: in the operators, in the rows, or in a cell's `moves` and `forces`.
    """

    operator_place: Indices
    point_cell_place: Indices
    volume: Array  # zero for the fillers
    rows: Array  # each different one
    row_place: Indices
    link_cell_place: Indices
    link_volume: Array
    steel_start: Indices  # of each batch in `steel`, which has each different batch once
    steel: Array  # these three are packed copies
    link_past: Array
    link_held: Array
    slip_strain: Array
    moves: Array
    forces: Array
    link_forces: Array


class State(NamedTuple):
    """Committed history, the variables held during a step, and the last response that was kept.

    Behind the arrays of points and links there is room to fill their last batch.
    """

    law: int  # the address of its loop over the `points`
    points: Trial
    condition: np.ndarray
    cast_strain: Array  # rows of ex, ey and gxy: what a deck's place had when it was cast
    link_past: np.ndarray
    link_held: np.ndarray
    link_out: np.ndarray
    bonds: np.ndarray


class Zone(NamedTuple):
    """The cells whose forces or stiffness are wanted: all of them, or a patch."""

    cells: Indices
    dofs: Indices  # of each of these, as places in the zone's own vectors
    points: Indices  # where each batch of their points starts
    links: Indices
    slipping: Indices  # the links whose slips are among its unknowns
    bonds: int


def whole_zone(layout: Layout, state: State) -> Zone:
    points, links = (np.arange(0, len(each), BATCH) for each in (state.points.out, state.link_out))
    slipping = np.flatnonzero(layout.links["slip"][: len(state.link_out)] >= 0)
    return Zone(np.arange(len(layout.dofs)), layout.dofs, points, links, slipping, len(state.bonds))


def batched(layout: Layout, point_cell: Indices, link_cell: Indices) -> Batches:
    """For the points and links that lie in these cells."""

    def filled(values: Array, **mode: Any) -> Array:
        return np.pad(values, (0, whole_vectors(len(values)) - len(values)), **mode) if len(values) else values

    points, links = (filled(np.arange(len(cells)), mode="edge") for cells in (point_cell, link_cell))
    moves, forces = (aligned_zeros(layout.dofs.size) for _ in range(2))
    # Smeared steel repeats a few rows and grades, which then stay in the processor's cache.
    rows, row = distinct_rows(layout.rows[links])
    steel, batch = distinct_rows(packed_copy(layout.steel[: len(link_cell)]).reshape(-1, BATCH * field_count(STEEL)))
    return Batches(
        OPERATOR * layout.kind[points],
        CELL_DOFS * point_cell[points],
        filled(layout.volume[: len(point_cell)]),
        rows,
        CELL_DOFS * row,
        CELL_DOFS * link_cell[links],
        filled(layout.links["volume"][: len(link_cell)].copy()),
        BATCH * batch,
        steel.ravel(),
        aligned_zeros(len(links) * field_count(LINK_PAST)),
        aligned_zeros(len(links) * field_count(LINK_HELD)),
        np.zeros(len(links)),
        moves,
        forces,
        np.zeros(len(links)),
    )


@inlined
def strain_rows(operators: Array, kind: int) -> tuple[Lanes, Lanes, Lanes]:
    return (
        load(operators, OPERATOR * kind),
        load(operators, OPERATOR * kind + BY_EY),
        load(operators, OPERATOR * kind + BY_GXY),
    )


@inlined
def scatter(lanes: Lanes, dofs: Indices, cell: int, forces: Array) -> None:
    for a in range(CELL_DOFS):
        forces[np.uint64(item(dofs, CELL_DOFS * cell + a))] += lane(lanes, a)


@inlined
def along(link: Record) -> tuple[float, float, float]:
    """The weights on ex, ey and gxy that give the strain of a smeared link."""
    return 0.5 + 0.5 * link.cos, 0.5 - 0.5 * link.cos, 0.5 * link.sin


@inlined
def add(array: Array, start: int, lanes: Lanes) -> None:
    store(array, start, load(array, start) + lanes)


@merged
def concrete_forces(layout: Layout, batches: Batches, zone: Zone, state: State, kept: bool) -> None:
    operators, places, cells, moves = layout.operators, batches.operator_place, batches.point_cell_place, batches.moves
    points, cast, count = state.points, state.cast_strain, len(batches.volume)
    for n in range(len(zone.points)):
        p = item(zone.points, n)
        store_batch(points.xx, p, products(operators, places, 0, moves, cells, p) - load_batch(cast, p))
        store_batch(points.yy, p, products(operators, places, BY_EY, moves, cells, p) - load_batch(cast, count + p))
        gxy = products(operators, places, BY_GXY, moves, cells, p)
        store_batch(points.xy, p, gxy - load_batch(cast, 2 * count + p))
    call(state.law, (points, zone.points, kept))
    for n in range(len(zone.cells)):
        cell, nodal = item(zone.cells, n), zeros()
        for p in range(item(layout.first_point, cell), item(layout.first_point, cell + 1)):
            by_x, by_y, by_xy = strain_rows(operators, item(layout.kind, p))
            stress = item(points.xx, p) * by_x + item(points.yy, p) * by_y + item(points.xy, p) * by_xy
            nodal = nodal + item(batches.volume, p) * stress
        store(batches.forces, CELL_DOFS * cell, nodal)


@merged
def steel_forces(layout: Layout, batches: Batches, zone: Zone, state: State, kept: bool) -> None:
    for batch in range(len(zone.links)):
        k = item(zone.links, batch)
        past, held = packed(batches.link_past, LINK_PAST, k), packed(batches.link_held, LINK_HELD, k)
        strain = products(batches.rows, batches.row_place, 0, batches.moves, batches.link_cell_place, k)
        strain = strain + load_batch(batches.slip_strain, k) + past.initial - held.relief
        steel = packed(batches.steel, STEEL, item(batches.steel_start, k // BATCH))
        stress, slope = steel_stress(strain, past.plastic, steel)
        if kept:
            response = records(state.link_out, k)
            response.strain, response.stress, response.slope = strain, held.intact * stress, held.intact * slope
        store_batch(batches.link_forces, k, load_batch(batches.link_volume, k) * held.intact * stress)
    for n in range(len(zone.cells)):
        cell = item(zone.cells, n)
        nodal, start, end = (
            load(batches.forces, CELL_DOFS * cell),
            item(layout.first_point, cell),
            item(layout.first_point, cell + 1),
        )
        for k in range(item(layout.first_link, start), item(layout.first_link, end)):
            nodal = nodal + item(batches.link_forces, k) * load(batches.rows, item(batches.row_place, k))
        store(batches.forces, CELL_DOFS * cell, nodal)


@compiled
def internal_forces(
    u: Array, layout: Layout, batches: Batches, zone: Zone, state: State, kept: bool, forces: Array
) -> None:
    """Set the nodal forces of concrete and steel at displacements `u`, and their responses if these are `kept`.

    A batch may reach beyond the zone. The cells there stay where they were last put.
    """
    for n in range(len(zone.cells)):
        store(batches.moves, CELL_DOFS * item(zone.cells, n), gather(u, zone.dofs, CELL_DOFS * n))
    for n in range(len(zone.slipping)):
        link = layout.links[zone.slipping[n]]
        batches.slip_strain[zone.slipping[n]] = (u[link.slip + 1] - u[link.slip]) / link.length
    concrete_forces(layout, batches, zone, state, kept)
    steel_forces(layout, batches, zone, state, kept)

    for dof in range(len(forces)):
        forces[dof] = 0.0
    for n in range(len(zone.cells)):
        scatter(load(batches.forces, CELL_DOFS * item(zone.cells, n)), zone.dofs, n, forces)
    for n in range(len(zone.slipping)):
        link, force = layout.links[zone.slipping[n]], batches.link_forces[zone.slipping[n]]
        forces[link.slip] -= force / link.length
        forces[link.slip + 1] += force / link.length
    for n in range(zone.bonds):
        node = state.bonds[n]
        node.slip, strength = u[node.dof], node.share * node.strength + node.friction
        node.force, node.slope = bond.bond_force(node.slip - node.plastic, node.preload, node.stiffness, strength)
        forces[node.dof] += node.force


@compiled
def stiffness(
    layout: Layout,
    cells: Indices,
    state: State,
    floor: float,
    slots: Indices,
    springs: Indices,
    spring: float,
    matrix: Array,
    values: Array,
) -> None:
    """Assemble the tangent of each of the `cells` in `values` at its `slots`; a negative slot is not stored.

    `matrix` is room for one. The slots `springs` get a `spring`. With `floor` at zero the tangent is exact. Otherwise
    it is symmetric and positive definite, with no modulus of concrete below `floor` times the elastic one.
    """
    for slot in range(len(values)):
        values[slot] = 0.0
    for n in range(len(springs)):
        values[springs[n]] = spring
    for n in range(len(cells)):
        cell = item(cells, n)
        for a in range(CELL_DOFS):
            store(matrix, CELL_DOFS * a, zeros())
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            kind, volume = layout.kind[p], layout.volume[p]
            ex, ey, gxy = strain_rows(layout.operators, kind)
            sx, sy, txy = stress_change(
                state.points.out[p], floor * layout.concrete[layout.mix[p]].modulus, ex, ey, gxy
            )
            sx, sy, txy = volume * sx, volume * sy, volume * txy
            for k in range(layout.first_link[p], layout.first_link[p + 1]):
                link = layout.links[k]
                axial = link.volume * state.link_out[k].slope
                if link.length == 0:
                    x, y, xy = along(link)
                    force = axial * (x * ex + y * ey + xy * gxy)
                    sx, sy, txy = sx + x * force, sy + y * force, txy + xy * force
                else:
                    force = axial * load(layout.rows, CELL_DOFS * k)
                    for a in range(CELL_DOFS):
                        add(matrix, CELL_DOFS * a, item(layout.rows, CELL_DOFS * k + a) * force)
            for a in range(CELL_DOFS):
                at = OPERATOR * kind + a
                x, y, xy = (
                    item(layout.operators, at),
                    item(layout.operators, at + BY_EY),
                    item(layout.operators, at + BY_GXY),
                )
                add(matrix, CELL_DOFS * a, x * sx + y * sy + xy * txy)
        for entry in range(CELL_MATRIX):
            slot = item(slots, CELL_MATRIX * n + entry)
            if slot >= 0:
                values[slot] += matrix[entry]


@compiled
def slip_stiffness(layout: Layout, state: State, slipping: Indices, slots: Indices, row: Array, values: Array) -> None:
    """Add what the two slips of each `slipping` link bring; they follow its cell's unknowns in `row`."""
    for n in range(len(slipping)):
        k = slipping[n]
        link = layout.links[k]
        store(row, 0, load(layout.rows, CELL_DOFS * k))
        row[CELL_DOFS], row[CELL_DOFS + 1] = -1 / link.length, 1 / link.length
        for a in range(SLIP_DOFS):
            for b in range(SLIP_DOFS):
                if max(a, b) >= CELL_DOFS and slots[n, a, b] >= 0:
                    values[slots[n, a, b]] += link.volume * state.link_out[k].slope * row[a] * row[b]

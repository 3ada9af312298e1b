"""The compiled loops over cells, points and links."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.shapes import Array
from strutfield.materials import bond, point
from strutfield.materials.compiled import compiled
from strutfield.materials.membrane import fill_tangent
from strutfield.materials.steel import steel_stress

Indices = NDArray[np.int64]

YIELD_PACE = 0.1  # of its strength: what bond loses in one step once its steel has yielded

LINK_PAST = np.dtype([("initial", "f8"), ("plastic", "f8")])
LINK_HELD = np.dtype([("relief", "f8"), ("intact", "f8")])
LINK_RESPONSE = np.dtype([("strain", "f8"), ("stress", "f8"), ("slope", "f8")])


class Layout(NamedTuple):
    """The arrays of a Structure that the kernels read."""

    cells: Indices  # those to compute: half of them, in a symmetric member
    dofs: Indices
    corners: Array
    first_point: Indices
    operator: Array
    volume: Array
    concrete: np.ndarray
    first_link: Indices
    links: np.ndarray
    steel: np.ndarray
    first_neighbour: Indices  # the links around each point, and the ratios they give it
    neighbour: Indices
    ratio: Array


class State(NamedTuple):
    """Committed history, the variables held during a step, and the last trial response."""

    past: np.ndarray
    held: np.ndarray
    out: np.ndarray
    link_past: np.ndarray
    link_held: np.ndarray
    link_out: np.ndarray
    bonds: np.ndarray


@compiled
def eight(row: Array) -> tuple[float, ...]:
    """A row as a tuple, which the compiler can keep in registers."""
    return row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7]


@compiled
def internal_forces(u: Array, layout: Layout, state: State, forces: Array) -> None:
    """Add the nodal forces of concrete and steel at displacements `u`, and keep their responses."""
    dofs, operator, links = layout.dofs, layout.operator, layout.links
    local, total = np.empty(8), np.empty(8)
    for cell in layout.cells:
        for a in range(8):
            local[a], total[a] = u[dofs[cell, a]], 0.0
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            ex = ey = gxy = 0.0
            for a in range(8):
                ex += operator[p, 0, a] * local[a]
                ey += operator[p, 1, a] * local[a]
                gxy += operator[p, 2, a] * local[a]
            out = state.out[p]
            point.respond(ex, ey, gxy, layout.concrete[p], state.past[p], state.held[p], out)
            sx, sy, txy = layout.volume[p] * out.sx, layout.volume[p] * out.sy, layout.volume[p] * out.txy
            for a in range(8):
                total[a] += operator[p, 0, a] * sx + operator[p, 1, a] * sy + operator[p, 2, a] * txy
        for k in range(layout.first_link[cell], layout.first_link[cell + 1]):
            link, past, held, response = links[k], state.link_past[k], state.link_held[k], state.link_out[k]
            strain = past.initial - held.relief
            for a in range(8):
                strain += link.row[a] * local[a]
            if link.slip >= 0:
                strain += (u[link.slip + 1] - u[link.slip]) / link.length
            stress, slope = steel_stress(strain, past.plastic, layout.steel[k])
            response.strain, response.stress, response.slope = (
                strain,
                held.intact * stress,
                held.intact * slope,
            )
            force = link.volume * response.stress
            for a in range(8):
                total[a] += link.row[a] * force
            if link.slip >= 0:
                forces[link.slip] -= force / link.length
                forces[link.slip + 1] += force / link.length
        for a in range(8):
            forces[dofs[cell, a]] += total[a]
    for node in state.bonds:
        node.slip, strength = u[node.dof], node.share * node.strength
        node.force, node.slope = bond.bond_force(node.slip - node.plastic, node.preload, node.stiffness, strength)
        forces[node.dof] += node.force


@compiled
def stiffness(layout: Layout, state: State, floor: float, slots: Indices, values: Array) -> None:
    """Add each cell's tangent to `values` at its `slots`; a negative slot is not stored.

    With `floor` at zero the tangent is exact. Otherwise it is symmetric and positive definite, with
    no modulus of concrete below `floor` times the elastic one.
    """
    operator = layout.operator
    tangent, matrix = np.empty((3, 3)), np.empty((8, 8))
    for cell in layout.cells:
        matrix[:] = 0.0
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            fill_tangent(state.out[p], floor * layout.concrete[p].modulus, tangent)
            ex, ey, gxy = eight(operator[p, 0]), eight(operator[p, 1]), eight(operator[p, 2])
            for a in range(8):
                x, y, xy = layout.volume[p] * ex[a], layout.volume[p] * ey[a], layout.volume[p] * gxy[a]
                by_ex = x * tangent[0, 0] + y * tangent[1, 0] + xy * tangent[2, 0]
                by_ey = x * tangent[0, 1] + y * tangent[1, 1] + xy * tangent[2, 1]
                by_gxy = x * tangent[0, 2] + y * tangent[1, 2] + xy * tangent[2, 2]
                for b in range(8):
                    matrix[a, b] += by_ex * ex[b] + by_ey * ey[b] + by_gxy * gxy[b]
        for k in range(layout.first_link[cell], layout.first_link[cell + 1]):
            row, axial = eight(layout.links[k].row), layout.links[k].volume * state.link_out[k].slope
            for a in range(8):
                for b in range(8):
                    matrix[a, b] += axial * row[a] * row[b]
        for a in range(8):
            for b in range(8):
                if slots[cell, a, b] >= 0:
                    values[slots[cell, a, b]] += matrix[a, b]


@compiled
def slip_stiffness(layout: Layout, state: State, slipping: Indices, slots: Indices, values: Array) -> None:
    """Add what the two slips of each `slipping` link bring; they follow its cell's eight unknowns."""
    row = np.empty(10)
    for n, k in enumerate(slipping):
        link = layout.links[k]
        for a in range(8):
            row[a] = link.row[a]
        row[8], row[9] = -1 / link.length, 1 / link.length
        for a in range(10):
            for b in range(10):
                if max(a, b) >= 8 and slots[n, a, b] >= 0:
                    values[slots[n, a, b]] += link.volume * state.link_out[k].slope * row[a] * row[b]


@compiled
def commit(layout: Layout, state: State, ageing: bool) -> None:
    """Add the last response to the history."""
    for p in range(len(state.out)):
        point.commit(state.out[p], layout.concrete[p], state.held[p], state.past[p], ageing)
    for node in state.bonds:
        if node.stiffness > 0:
            node.plastic = node.slip - (node.force - node.preload) / node.stiffness
        steel = layout.steel[node.link]
        if state.link_out[node.link].strain > steel.fy / steel.modulus:
            node.share = max(node.share - YIELD_PACE, bond.AFTER_YIELD)
    for k in range(len(state.link_out)):
        response, intact = state.link_out[k], state.link_held[k].intact
        if intact > 0:
            state.link_past[k].plastic = response.strain - response.stress / (intact * layout.steel[k].modulus)

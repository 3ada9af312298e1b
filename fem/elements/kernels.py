"""The compiled loops over cells, points and links."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.shapes import Array
from strutfield.materials import smm
from strutfield.materials.compiled import compiled
from strutfield.materials.membrane import fill_tangent
from strutfield.materials.steel import intact_share, steel_stress, strain_at_stress

Indices = NDArray[np.int64]

LINK_PAST = np.dtype([("initial", "f8"), ("plastic", "f8")])
LINK_HELD = np.dtype([("relief", "f8"), ("intact", "f8")])
LINK_RESPONSE = np.dtype([("strain", "f8"), ("stress", "f8"), ("slope", "f8")])


class Layout(NamedTuple):
    """The arrays of a Structure that the kernels read."""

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


@compiled
def eight(row: Array) -> tuple[float, ...]:
    """A row as a tuple, which the compiler can keep in registers."""
    return row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7]


@compiled
def internal_forces(u: Array, layout: Layout, state: State, forces: Array) -> None:
    """Add the nodal forces of concrete and steel at displacements `u`, and keep their responses."""
    dofs, operator, links = layout.dofs, layout.operator, layout.links
    local, total = np.empty(8), np.empty(8)
    for cell in range(len(dofs)):
        for a in range(8):
            local[a], total[a] = u[dofs[cell, a]], 0.0
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            ex = ey = gxy = 0.0
            for a in range(8):
                ex += operator[p, 0, a] * local[a]
                ey += operator[p, 1, a] * local[a]
                gxy += operator[p, 2, a] * local[a]
            out = state.out[p]
            smm.respond(ex, ey, gxy, layout.concrete[p], state.past[p], state.held[p], out)
            sx, sy, txy = layout.volume[p] * out.sx, layout.volume[p] * out.sy, layout.volume[p] * out.txy
            for a in range(8):
                total[a] += operator[p, 0, a] * sx + operator[p, 1, a] * sy + operator[p, 2, a] * txy
        for k in range(layout.first_link[cell], layout.first_link[cell + 1]):
            link, past, held, response = links[k], state.link_past[k], state.link_held[k], state.link_out[k]
            strain = past.initial - held.relief
            for a in range(8):
                strain += link.row[a] * local[a]
            stress, slope = steel_stress(strain, past.plastic, layout.steel[k])
            response.strain, response.stress, response.slope = (
                strain,
                held.intact * stress,
                held.intact * slope,
            )
            force = link.volume * response.stress
            for a in range(8):
                total[a] += link.row[a] * force
        for a in range(8):
            forces[dofs[cell, a]] += total[a]


@compiled
def stiffness(layout: Layout, state: State, floor: float, slots: Indices, values: Array) -> None:
    """Add each cell's tangent to `values` at its `slots`; a negative slot is not stored.

    With `floor` at zero the tangent is exact. Otherwise it is symmetric and positive definite, with
    no modulus of concrete below `floor` times the elastic one.
    """
    operator = layout.operator
    tangent, matrix = np.empty((3, 3)), np.empty((8, 8))
    for cell in range(len(layout.dofs)):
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
def commit(layout: Layout, state: State) -> None:
    """Add the last response to the history."""
    for p in range(len(state.out)):
        smm.commit(state.out[p], layout.concrete[p], state.held[p], state.past[p])
    for k in range(len(state.link_out)):
        response, intact = state.link_out[k], state.link_held[k].intact
        if intact > 0:
            state.link_past[k].plastic = response.strain - response.stress / (
                intact * layout.steel[k].modulus
            )


@compiled
def survey(layout: Layout, state: State, around: np.ndarray) -> None:
    """Tell each point about the steel near it and the width of its cell, from the last response."""
    for cell in range(len(layout.dofs)):
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            out, here = state.out[p], around[p]
            here.steel_cos = here.steel_sin = here.ratio = here.steel_strain = nearest_yield = 0.0
            for n in range(layout.first_neighbour[p], layout.first_neighbour[p + 1]):
                k, ratio = layout.neighbour[n], layout.ratio[n]
                link, steel, response = layout.links[k], layout.steel[k], state.link_out[k]
                here.steel_cos += 0.5 * ratio * link.distributed * response.stress * link.cos
                here.steel_sin += 0.5 * ratio * link.distributed * response.stress * link.sin
                here.ratio += 0.5 * ratio * (1 + link.cos * out.cos + link.sin * out.sin)
                # A strand counts from the state in which the concrete around it is unstrained.
                initial = state.link_past[k].initial
                used = (response.strain - initial) / max(steel.fy / steel.modulus - initial, 1e-4)
                if used > nearest_yield:
                    nearest_yield, here.steel_strain = used, response.strain - initial
            here.yielded = 1.0 if nearest_yield > 1 else 0.0
            here.beta = smm.deviation_angle(out, here) if state.past[p].crack1 > 0 else 0.0

            nx, ny = (
                math.sqrt(abs(0.5 + 0.5 * out.cos)),
                math.copysign(math.sqrt(abs(0.5 - 0.5 * out.cos)), out.sin),
            )
            low, high = math.inf, -math.inf
            for a in range(4):
                across = layout.corners[cell, a, 0] * nx + layout.corners[cell, a, 1] * ny
                low, high = min(low, across), max(high, across)
            here.band = high - low


@compiled
def hold(layout: Layout, converged: State, around: np.ndarray, state: State) -> None:
    """Set the held variables of `state` from the `converged` one."""
    for p in range(len(around)):
        state.held[p] = converged.held[p]
        smm.hold(converged.out[p], layout.concrete[p], state.past[p], around[p], state.held[p])
    for k in range(len(layout.links)):
        link, held = layout.links[k], state.link_held[k]
        held.relief = smm.steel_relief(state.held[link.host], link.cos, link.sin)
        # The averaged opening keeps rupture from depending on the size of one cell.
        strain = min(converged.link_out[k].strain, state.link_past[k].initial + around[link.host].opening)
        held.intact = min(converged.link_held[k].intact, intact_share(strain, layout.steel[k]))


@compiled
def bond_prestressed(layout: Layout, state: State) -> None:
    """Give each prestressed link the initial strain at which it has its prestress now."""
    for k in range(len(layout.links)):
        if layout.links[k].prestress > 0:
            strain = strain_at_stress(layout.links[k].prestress, layout.steel[k])
            state.link_past[k].initial += strain - state.link_out[k].strain
            state.link_held[k].intact = 1.0

"""The compiled loops that run between steps."""

import math

import numpy as np

from strutfield.elements.kernels import Layout, State
from strutfield.elements.shapes import Array
from strutfield.materials import holding
from strutfield.materials.compiled import Record, compiled
from strutfield.materials.steel import intact_share, strain_at_stress


@compiled
def survey_steel(layout: Layout, state: State, p: int, here: Record) -> None:
    """Tell point `p` about the links around it."""
    out = state.out[p]
    here.steel_cos = here.steel_sin = here.ratio = here.reserve = here.steel_strain = nearest_yield = 0.0
    here.ratio_by_diameter = spare = spare_cos = spare_sin = 0.0
    axis_cos, axis_sin = 1.0, 0.0
    for n in range(layout.first_neighbour[p], layout.first_neighbour[p + 1]):
        k, ratio = layout.neighbour[n], layout.ratio[n]
        link, steel, response = layout.links[k], layout.steel[k], state.link_out[k]
        crossing = 0.5 * ratio * (1 + link.cos * out.cos + link.sin * out.sin)
        here.ratio += crossing
        here.ratio_by_diameter += crossing / link.diameter
        here.reserve += crossing * max(steel.fy - response.stress, 0.0)
        if link.distributed:
            here.steel_cos += 0.5 * ratio * response.stress * link.cos
            here.steel_sin += 0.5 * ratio * response.stress * link.sin
            share = 0.5 * ratio * (steel.fy - response.stress)
            spare, spare_cos, spare_sin = spare + share, spare_cos + share * link.cos, spare_sin + share * link.sin
            axis_cos, axis_sin = link.cos, link.sin
        # A strand counts from the state in which the concrete around it is unstrained.
        initial = state.link_past[k].initial
        used = (response.strain - initial) / max(steel.fy / steel.modulus - initial, 1e-4)
        if used > nearest_yield:
            nearest_yield, here.steel_strain = used, response.strain - initial
    here.yielded = 1.0 if nearest_yield > 1 else 0.0

    # Eq. 2.3-25 of Laskar et al. (2007): yield force less applied stress, along and across the steel.
    centre = spare - 0.5 * (out.sx + out.sy)
    radius = abs((spare_cos - 0.5 * (out.sx - out.sy)) * axis_cos + (spare_sin - out.txy) * axis_sin)
    here.balance = max((centre - radius) / (centre + radius), 0.2) if centre > 0 else 0.2


@compiled
def survey(layout: Layout, state: State, around: np.ndarray) -> None:
    """Tell each point about the steel near it and the width of its cell, from the last response."""
    for cell in range(len(layout.dofs)):
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            out, here = state.out[p], around[p]
            survey_steel(layout, state, p, here)
            here.beta = holding.deviation_angle(out, here) if state.past[p].crack1 > 0 else 0.0
            nx = math.sqrt(abs(0.5 + 0.5 * out.cos))
            ny = math.copysign(math.sqrt(abs(0.5 - 0.5 * out.cos)), out.sin)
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
        holding.hold(converged.out[p], layout.concrete[p], state.past[p], around[p], state.held[p])
    for k in range(len(layout.links)):
        link, held = layout.links[k], state.link_held[k]
        strain = converged.link_out[k].strain
        if link.slip < 0:
            held.relief = holding.steel_relief(state.held[link.host], link.cos, link.sin)
            # The averaged opening keeps rupture from depending on the size of one cell.
            strain = min(strain, state.link_past[k].initial + around[link.host].opening)
        held.intact = min(converged.link_held[k].intact, intact_share(strain, layout.steel[k]))


@compiled
def attach(layout: Layout, state: State, chosen: np.ndarray, stress: Array) -> None:
    """Give each `chosen` link the initial strain at which it has its `stress` now, and let it work."""
    for k in np.flatnonzero(chosen):
        state.link_past[k].initial += strain_at_stress(stress[k], layout.steel[k]) - state.link_out[k].strain
        state.link_past[k].plastic, state.link_held[k].intact = 0.0, 1.0

"""The compiled loops that run between steps."""

import math
from typing import NamedTuple

import numpy as np

from strutfield.elements.kernels import Layout, State
from strutfield.materials.steel import intact_share
from strutfield.numerics.arrays import Array, Indices
from strutfield.numerics.compiled import compiled, merged
from strutfield.numerics.inlining import Record, inlined

OPENING, SHORTENING = range(2)  # the rows of the averaged strains
FRICTION_LAG = 0.25  # the weight of one node's error, as several hold an end


class Neighbours(NamedTuple):
    """The links around each point, and the ratios they give it."""

    first: Indices
    link: Indices
    ratio: Array
    source: Indices  # of each link of the whole structure, in the part that is computed


@inlined
def link_friction(layout: Layout, state: State, node: Record) -> float:
    """On the link that starts at the `node`, from the mean pressure across it in its cell."""
    link, cell, pressure = layout.links[node.link], node.cell, 0.0
    for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
        out = state.points.out[p]
        pressure += 0.5 * (out.sx - out.sy) * link.cos + out.txy * link.sin - 0.5 * (out.sx + out.sy)
    return node.grip * max(pressure, 0.0) / (layout.first_point[cell + 1] - layout.first_point[cell])


@compiled
def commit_steel(layout: Layout, state: State) -> float:
    """Add the last response of bond and links to their history. Gives the largest share that any bond has lost."""
    lost, ahead, dof = 0.0, 0.0, 0
    for n in range(len(state.bonds)):
        node = state.bonds[n]
        if node.stiffness > 0:
            node.plastic = node.slip - (node.force - node.preload) / node.stiffness
        steel = layout.steel[node.link]
        beyond_yield = min(state.link_out[node.link].strain * steel.modulus / steel.fy - 1, 1.0)
        share = min(node.share, 1 - beyond_yield * (1 - node.least_share))
        if node.last_slip > 0:
            share = min(share, max((node.last_slip - abs(node.slip)) / (node.last_slip - node.softening_slip), 0.0))
        lost, node.share = max(lost, node.share - share), share
        before, ahead = ahead if node.dof == dof + 1 else 0.0, link_friction(layout, state, node)
        friction, dof = (before + ahead) / 2, node.dof
        if node.slope == 0 and friction != node.friction:
            lost = max(lost, FRICTION_LAG * abs(friction - node.friction) / (node.strength + friction))
        node.friction = friction
    for k in range(len(state.link_out)):
        response, intact = state.link_out[k], state.link_held[k].intact
        if intact > 0:
            state.link_past[k].plastic = response.strain - response.stress / (intact * layout.steel[k].modulus)
    return lost


@merged
def survey_steel(layout: Layout, near: Neighbours, state: State, p: int, here: Record) -> None:
    """Tell point `p` about the links around it."""
    out = state.points.out[p]
    steel_cos = steel_sin = crossed = by_diameter = reserve = steel_strain = nearest_yield = 0.0
    capacity = distributed = spare = spare_cos = spare_sin = 0.0
    axis_cos, axis_sin = 1.0, 0.0
    for n in range(near.first[p], near.first[p + 1]):
        k, ratio = near.source[near.link[n]], near.ratio[n]
        link, steel, response = layout.links[near.link[n]], layout.steel[k], state.link_out[k]
        crossing = 0.5 * ratio * (1 + link.cos * out.cos + link.sin * out.sin)
        crossed += crossing
        capacity += crossing * steel.fy
        by_diameter += crossing / link.diameter
        reserve += crossing * max(steel.fy - response.stress, 0.0)
        if link.distributed:
            distributed += crossing
            steel_cos += 0.5 * ratio * response.stress * link.cos
            steel_sin += 0.5 * ratio * response.stress * link.sin
            share = 0.5 * ratio * (steel.fy - response.stress)
            spare, spare_cos, spare_sin = spare + share, spare_cos + share * link.cos, spare_sin + share * link.sin
            axis_cos, axis_sin = link.cos, link.sin
        # A strand counts from the state in which the concrete around it is unstrained.
        initial = state.link_past[k].initial
        used = (response.strain - initial) / max(steel.fy / steel.modulus - initial, 1e-4)
        if used > nearest_yield:
            nearest_yield, steel_strain = used, response.strain - initial
    here.steel_cos, here.steel_sin, here.ratio, here.ratio_by_diameter = steel_cos, steel_sin, crossed, by_diameter
    here.distributed_ratio, here.capacity = distributed, capacity
    here.reserve, here.steel_strain, here.yielded = reserve, steel_strain, 1.0 if nearest_yield > 1 else 0.0

    # Eq. 2.3-25 of Laskar et al. (2007): yield force less applied stress, along and across the steel.
    centre = spare - 0.5 * (out.sx + out.sy)
    radius = abs((spare_cos - 0.5 * (out.sx - out.sy)) * axis_cos + (spare_sin - out.txy) * axis_sin)
    here.balance = max((centre - radius) / (centre + radius), 0.2) if centre > 0 else 0.2


@compiled
def survey(layout: Layout, near: Neighbours, corners: Array, state: State, around: np.ndarray) -> None:
    """Tell each point about the steel near it and the width of its cell, from the last response."""
    for cell in range(len(layout.dofs)):
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            out, here = state.points.out[p], around[p]
            survey_steel(layout, near, state, p, here)
            nx = math.sqrt(abs(0.5 + 0.5 * out.cos))
            ny = math.copysign(math.sqrt(abs(0.5 - 0.5 * out.cos)), out.sin)
            low, high = math.inf, -math.inf
            for a in range(4):
                across = corners[cell, a, 0] * nx + corners[cell, a, 1] * ny
                low, high = min(low, across), max(high, across)
            here.band = high - low


@compiled
def extrapolate(strains: Array, growth: Array, ahead: float, around: np.ndarray) -> None:
    """Tell each point the averaged opening and shortening, carried `ahead` times their last growth forward."""
    for p in range(len(around)):
        around[p].opening = strains[OPENING, p] + ahead * growth[OPENING, p]
        around[p].shortening = strains[SHORTENING, p] + ahead * growth[SHORTENING, p]


@inlined
def steel_relief(condition: Record, link: Record) -> float:
    """What dilation takes from the strain of a link: Laskar et al. (2007), Eqs. 6.2-9 and 10."""
    return condition.dilation * 0.5 * (1 + condition.axis_cos * link.cos + condition.axis_sin * link.sin)


@compiled
def hold_links(layout: Layout, around: np.ndarray, was_held: np.ndarray, converged: np.ndarray, state: State) -> None:
    """Set the links' held variables from those that were held and the response that `converged`."""
    for k in range(len(converged)):
        link, held, strain = layout.links[k], state.link_held[k], converged[k].strain
        if link.slip < 0:
            held.relief = steel_relief(state.condition[link.host], link)
            # The averaged opening keeps rupture from depending on the size of one cell. A pit is as short as it is.
            if not layout.steel[k].pitted:
                strain = min(strain, state.link_past[k].initial + around[link.host].opening)
        held.intact = min(was_held[k].intact, intact_share(strain, layout.steel[k]))

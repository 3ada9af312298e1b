"""The compiled loops that measure how large a step was."""

from strutfield.elements.kernels import CELL_DOFS, OPERATOR, Layout, State, scatter, strain_rows
from strutfield.elements.updates import OPENING, SHORTENING
from strutfield.numerics.arrays import Array
from strutfield.numerics.compiled import compiled
from strutfield.numerics.inlining import Record, inlined
from strutfield.numerics.lanes import gather, load, total, zeros

STRAIN_OFFSET = (0.0025, 0.001)  # added to the averaged opening and shortening, to measure their growth against


@inlined
def utilisation(out: Record, concrete: Record, condition: Record) -> float:
    """Compressive stress over the strength that is left."""
    return max(-out.s2, 0.0) / (condition.zeta * condition.crushing * concrete.fc)


@compiled
def local_strains(state: State, strains: Array) -> None:
    """Set the opening and shortening of the last response."""
    for p in range(len(state.condition)):
        now, point = state.points.out[p], state.condition[p]
        strains[OPENING, p], strains[SHORTENING, p] = max(now.u1, 0.0), max(point.permanent - now.u2, 0.0)


@compiled
def relative_growth(layout: Layout, state: State, before: Array, strains: Array) -> float:
    """The largest growth of the averaged `strains`, weighted by how near the concrete is to its strength."""
    straining = 0.0
    for p in range(len(state.condition)):
        used = utilisation(state.points.out[p], layout.concrete[layout.mix[p]], state.condition[p])
        for n in range(2):
            straining = max(straining, used * (strains[n, p] - before[n, p]) / (before[n, p] + STRAIN_OFFSET[n]))
    return straining


@compiled
def add_openings(layout: Layout, state: State, weights: Array, gauge: Array) -> None:
    """Add the weights on the displacements that sum the major strains of the last response, with these `weights`."""
    for cell in range(len(layout.dofs)):
        nodal = zeros()
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            now = state.points.out[p]
            by_x, by_y, by_xy = strain_rows(layout.operators, layout.kind[p])
            nodal = nodal + 0.5 * weights[p] * ((1 + now.cos) * by_x + (1 - now.cos) * by_y + now.sin * by_xy)
        scatter(nodal, layout.dofs, cell, gauge)


@compiled
def largest_strain(layout: Layout, u: Array) -> float:
    largest = 0.0
    for cell in range(len(layout.dofs)):
        local = gather(u, layout.dofs, CELL_DOFS * cell)
        for p in range(layout.first_point[cell], layout.first_point[cell + 1]):
            for row in range(3):
                largest = max(
                    largest, abs(total(load(layout.operators, OPERATOR * layout.kind[p] + CELL_DOFS * row) * local))
                )
    return largest

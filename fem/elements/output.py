"""The compiled loops that turn the solver's state into the fields of one step."""

import numpy as np

from strutfield.elements.kernels import Layout, State
from strutfield.elements.measures import utilisation
from strutfield.materials.parts.compression import strain_factor
from strutfield.materials.parts.tension import crack_spacing
from strutfield.numerics.arrays import Array, Indices
from strutfield.numerics.compiled import compiled
from strutfield.numerics.inlining import Record, inlined
from strutfield.numerics.lanes import item

# Means over each cell. docs/results.md says what they are.
CELL_FIELDS = (
    *("ex", "ey", "gxy", "sx", "sy", "txy"),
    *("zeta", "beta", "crushing", "cracked", "crack1", "crack_width", "eta_e", "utilisation"),
)
LINK_FIELDS = ("strain", "stress", "intact", "slip")
STRAIN, STRESS, INTACT, SLIP = range(len(LINK_FIELDS))
FIELDS = len(CELL_FIELDS)
SHEARS = CELL_FIELDS.index("gxy"), CELL_FIELDS.index("txy")  # which change their sign in a mirror


@inlined
def crack_width(crack_strain: float, around: Record, depth: float) -> float:
    """The strain times the mean spacing of the cracks."""
    return crack_strain * crack_spacing(around.ratio_by_diameter, depth / 2)


@compiled
def cell_means(layout: Layout, state: State, around: np.ndarray, depth: float, means: np.ndarray) -> None:
    """Add to a record of CELL_FIELDS for each computed cell."""
    for cell in range(len(layout.dofs)):
        start, end, volume = layout.first_point[cell], layout.first_point[cell + 1], 0.0
        for p in range(start, end):
            volume += layout.volume[p]
        for p in range(start, end):
            out, condition, mean, share = (
                state.points.out[p],
                state.condition[p],
                means[cell],
                layout.volume[p] / volume,
            )
            crack = max(out.u1 - condition.tension_range, 0.0)
            mean.ex, mean.ey, mean.gxy = mean.ex + share * out.ex, mean.ey + share * out.ey, mean.gxy + share * out.gxy
            mean.sx, mean.sy, mean.txy = mean.sx + share * out.sx, mean.sy + share * out.sy, mean.txy + share * out.txy
            mean.zeta += share * condition.zeta
            mean.beta += share * condition.beta
            mean.crushing += share * condition.crushing
            mean.cracked += share * condition.cracked
            mean.crack1 += share * crack
            mean.crack_width += share * crack_width(crack, around[p], depth)
            mean.eta_e += share * strain_factor(condition.opening)
            mean.utilisation += share * utilisation(out, layout.concrete[layout.mix[p]], condition)


@compiled
def concrete_row(
    means: Array, out: np.ndarray, cell_source: Indices, source: Indices, cells: Array, stress: Array
) -> None:
    """Fill the whole structure's cells and points from those that are computed."""
    for field in range(FIELDS):
        mirrored = -1.0 if field in SHEARS else 1.0
        for cell in range(len(cell_source)):
            known = item(cell_source, cell)
            cells[field, cell] = (1.0 if known == cell else mirrored) * item(means, FIELDS * known + field)
    for p in range(len(source)):
        point = out[source[p]]
        stress[p, 0], stress[p, 1], stress[p, 2] = point.sx, point.sy, point.txy if source[p] == p else -point.txy


@compiled
def link_row(
    layout: Layout, state: State, source: Indices, u: Array, applied: Array, detached: Array, row: Array
) -> None:
    for k in range(len(source)):
        response, slip = state.link_out[source[k]], layout.links[k].slip
        stress = response.stress + applied[k]
        # Steel that still acts as a load has the strain of its stress.
        row[STRAIN, k] = stress / layout.steel[k].modulus if applied[k] or detached[k] else response.strain
        row[STRESS, k], row[INTACT, k] = stress, 1.0 if detached[k] else state.link_held[source[k]].intact
        row[SLIP, k] = (u[slip] + u[slip + 1]) / 2 if slip >= 0 else 0.0

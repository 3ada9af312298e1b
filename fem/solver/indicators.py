"""What the last response says about the next step."""

import numpy as np

from strutfield.elements.measures import add_openings, largest_strain
from strutfield.elements.updates import OPENING
from strutfield.numerics.arrays import Array
from strutfield.solver.system import System


def opening_gauge(system: System) -> Array:
    """Weights on the displacements that measure the averaged opening where it last grew the most."""
    growth, gauge = system.growth[[OPENING]], np.zeros(len(system.part.share))
    # The average is symmetric, so these weights on the local strains sum the averaged ones.
    system.average(weights := (growth / max(growth.max(), 1e-30)) ** 4)
    add_openings(system.layout, system.state, weights[0] * system.structure.points.area[: system.part.points], gauge)
    return gauge


def is_crushing(system: System) -> bool:
    return bool(system.state.condition["crushing"].min() < 1)


def cracking_ratio(system: System, uncracked: Array) -> float:
    """The largest tensile strain among the `uncracked` points, over that which cracks them."""
    return float(
        np.max(system.concrete.out["u1"] / system.state.condition["tension_range"], where=uncracked, initial=0)
    )


def largest_own_strain(system: System, u: Array) -> float:
    """The largest component in the member's own axes, so that a turned member takes the steps of a level one."""
    structure, count = system.structure, system.part.points
    if not structure.turn:
        return largest_strain(system.layout, u)
    points, cos, sin = structure.points, np.cos(2 * structure.turn), np.sin(2 * structure.turn)
    ex, ey, gxy = np.einsum("pij,pj->ip", points.operator[:count], u[structure.dofs[points.cell[:count]]])
    normal = (np.abs(ex + ey) + np.abs((ex - ey) * cos + gxy * sin)) / 2
    return float(np.maximum(normal, np.abs(gxy * cos - (ex - ey) * sin)).max())


def is_plastic(system: System) -> bool:
    """Whether any steel yields or any concrete is at its strength."""
    state, part, layout = system.state, system.part, system.layout
    strength = state.condition["zeta"] * state.condition["crushing"] * layout.concrete["fc"][layout.mix[: part.points]]
    yields = state.link_out["slope"] < 0.5 * layout.steel["modulus"][: part.links]
    yields &= ~system.detached[: part.links]
    return bool(yields.any() or np.any(-state.points.out["s2"] > 0.99 * strength))


def end_slip(system: System) -> float:
    """The largest slip of a free end of any steel."""
    bonds = system.state.bonds
    if not len(bonds):
        return 0.0
    return float(np.abs(bonds["slip"][bonds["end"] > 0]).max(initial=0))

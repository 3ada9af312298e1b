"""The fields of one state, by element and by link."""

from dataclasses import dataclass

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.solver.system import System

POINT_FIELDS = {
    "out": ("ex", "ey", "gxy", "sx", "sy", "txy"),
    "held": ("zeta", "beta", "crushing"),
}


@dataclass(frozen=True)
class Snapshot:
    """What is kept of a step, in single precision: means over each cell, and the links."""

    cells: dict[str, Array]
    link_strain: Array
    link_stress: Array
    link_intact: Array


def cell_means(structure: Structure, values: Array) -> Array:
    """Means by volume over each cell, of values at the points."""
    starts = structure.first_point[:-1]
    return np.add.reduceat(values * structure.volume, starts) / np.add.reduceat(structure.volume, starts)


def snapshot(system: System) -> Snapshot:
    state = system.state
    points = {name: getattr(state, part)[name] for part, names in POINT_FIELDS.items() for name in names}
    points["cracked"] = state.past["crack1"] > 0
    points["crack1"] = np.maximum(state.out["u1"] - state.held["tension_range"], 0)
    cells = {name: cell_means(system.structure, values).astype("f4") for name, values in points.items()}
    links = (state.link_out["strain"], state.link_out["stress"], state.link_held["intact"])
    return Snapshot(cells, *(values.astype("f4") for values in links))


def principal(xx: Array, yy: Array, xy: Array) -> tuple[Array, Array, Array]:
    """Major and minor values of a tensor, and the angle from x to the major one."""
    radius = np.hypot((xx - yy) / 2, xy)
    return (xx + yy) / 2 + radius, (xx + yy) / 2 - radius, np.arctan2(2 * xy, xx - yy) / 2


def unit_vectors(angle: Array) -> Array:
    return np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=1)


def concrete_fields(structure: Structure, state: Snapshot) -> dict[str, Array]:
    """One value or vector for each cell. docs/results.md says what each is."""
    cells, starts = state.cells, structure.first_point[:-1]
    stress1, stress2, stress_angle = principal(cells["sx"], cells["sy"], cells["txy"])
    strain1, strain2, strain_angle = principal(cells["ex"], cells["ey"], cells["gxy"] / 2)
    fields = {
        "stress_x": cells["sx"],
        "stress_y": cells["sy"],
        "stress_xy": cells["txy"],
        "stress_1": stress1,
        "stress_2": stress2,
        "strain_x": cells["ex"],
        "strain_y": cells["ey"],
        "strain_xy": cells["gxy"],
        "strain_1": strain1,
        "strain_2": strain2,
        "direction_1": unit_vectors(stress_angle),
        "direction_2": unit_vectors(stress_angle + np.pi / 2),
        "zeta": cells["zeta"],
        "beta": cells["beta"],
        "crushing": 1 - cells["crushing"],
        "cracked": cells["cracked"],
        "crack_strain": cells["crack1"],
        "crack_direction": unit_vectors(strain_angle + np.pi / 2) * (cells["cracked"] > 0)[:, None],
        "thickness": np.add.reduceat(structure.volume, starts)
        / np.add.reduceat(structure.points.area, starts),
    }
    for family, members in zip(structure.families, structure.members, strict=True):
        if family.ends is None:
            name, links = family.name.replace("[", "_").rstrip("]"), structure.links[members]
            cell, count = structure.points.cell[links["host"]], len(starts)
            volume = np.bincount(cell, links["volume"], count)
            for quantity, values in (("strain", state.link_strain), ("stress", state.link_stress)):
                total = np.bincount(cell, links["volume"] * values[members], count)
                fields[f"{name}_{quantity}"] = total / np.where(volume > 0, volume, 1)
            area = np.add.reduceat(structure.points.area, starts)
            fields[f"{name}_force"] = fields[f"{name}_stress"] * volume / area
    return fields


def link_fields(structure: Structure, state: Snapshot) -> dict[str, Array]:
    """One row for each link that is not smeared."""
    parts = [
        {
            "ends": family.ends,
            "cell": structure.points.cell[structure.links["host"][members]],
            "table": np.full(len(members), number),
            "area": family.section,
            "strain": state.link_strain[members],
            "stress": state.link_stress[members],
            "force": state.link_stress[members] * family.section,
        }
        for number, (family, members) in enumerate(zip(structure.families, structure.members, strict=True), 1)
        if family.ends is not None
    ]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]} if parts else {}

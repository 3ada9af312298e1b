"""The fields of one state, by element and by link."""

import numpy as np

from strutfield.elements.links import Family
from strutfield.elements.structure import Structure
from strutfield.member.steel import Steel
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot


def plain_name(family: Family | Steel) -> str:
    return family.name.replace("[", "_").rstrip("]")


def unit_vectors(angle: Array) -> Array:
    return np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=1)


def concrete_fields(structure: Structure, state: Snapshot) -> dict[str, Array]:
    """One value or vector for each cell. docs/results.md says what each is."""
    cells, starts = state.cells, structure.first_point[:-1]
    stress1, stress2, stress_angle = state.principal_stress()
    strain1, strain2, strain_angle = state.principal_strain()
    area, along_strut = np.add.reduceat(structure.points.area, starts), unit_vectors(stress_angle + np.pi / 2)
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
        "direction_2": along_strut,
        "strut": along_strut * np.maximum(-stress2, 0)[:, None],
        "strut_angle": 90 - np.abs(np.degrees(stress_angle)),
        **{name: cells[name] for name in ("zeta", "beta", "eta_e", "utilisation", "crack_width")},
        "crushing": 1 - cells["crushing"],
        "cracked": cells["cracked"],
        "crack_strain": cells["crack1"],
        "crack_direction": unit_vectors(strain_angle + np.pi / 2) * (cells["cracked"] > 0)[:, None],
        "thickness": np.add.reduceat(structure.volume, starts) / area,
    }
    for family, members in structure.members():
        if family.ends is None:
            name, volumes = plain_name(family), family.links["volume"]
            cell, count = structure.link_cell[members], len(starts)
            volume = np.bincount(cell, volumes, count)
            for quantity, values in (("strain", state.link_strain), ("stress", state.link_stress)):
                total = np.bincount(cell, volumes * values.take(members), count)
                fields[f"{name}_{quantity}"] = total / np.where(volume > 0, volume, 1)
            fields[f"{name}_force"] = fields[f"{name}_stress"] * volume / area
    return fields


def link_fields(structure: Structure, state: Snapshot) -> dict[str, Array]:
    """One row for each link that is not smeared."""
    parts = [
        {
            "ends": family.ends,
            "cell": structure.link_cell[members],
            "table": np.full(len(members), number),
            "area": (area := family.links["volume"] / family.links["length"]),
            "strain": state.link_strain[members],
            "stress": state.link_stress[members],
            "utilisation": np.abs(state.link_stress[members]) / structure.steel["fu"][members],
            "force": state.link_stress[members] * area,
            "slip": state.link_slip[members],
        }
        for number, (family, members) in enumerate(structure.members(), 1)
        if family.ends is not None
    ]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]} if parts else {}

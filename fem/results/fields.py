"""The fields of one state, by element and by link."""

from dataclasses import dataclass

import numpy as np

from strutfield.elements.links import Family
from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.materials.concrete import strain_factor
from strutfield.solver.indicators import utilisation
from strutfield.solver.system import System


@dataclass(frozen=True)
class Snapshot:
    """What is kept of a step, in single precision."""

    cells: dict[str, Array]  # means over each cell
    point_stress: Array
    link_strain: Array
    link_stress: Array
    link_intact: Array
    link_slip: Array

    def principal_strain(self) -> tuple[Array, Array, Array]:
        return principal(self.cells["ex"], self.cells["ey"], self.cells["gxy"] / 2)

    def principal_stress(self) -> tuple[Array, Array, Array]:
        return principal(self.cells["sx"], self.cells["sy"], self.cells["txy"])


def plain_name(family: Family) -> str:
    return family.name.replace("[", "_").rstrip("]")


def crack_widths(system: System, crack_strain: Array) -> Array:
    """The opening of one crack in the element or, among bonded steel, the mean strain times the spacing."""
    around, depth = system.around, np.ptp(system.structure.mesh.nodes, axis=0).min()
    # The mean spacing of ENV 1992-1-1 (1991), Eq. 4.82, for ribbed bars in tension.
    spacing = np.minimum(50 + 0.2 / np.maximum(around["ratio_by_diameter"], 1e-9), depth / 2)
    spread = system.state.held["bonded"] * np.minimum(crack_strain, system.averaged[:, 0]) * spacing
    return np.maximum(spread, crack_strain * around["band"] * (system.structure.web is not None))


def snapshot(system: System) -> Snapshot:
    state, structure = system.state, system.structure
    out, held = state.out, state.held
    strain = np.stack([out["ex"], out["ey"], out["gxy"]], axis=1) - system.cast_strain
    stress = np.stack([out["sx"], out["sy"], out["txy"]], axis=1)
    crack_strain = np.maximum(out["u1"] - held["tension_range"], 0)
    points = dict(zip(("ex", "ey", "gxy", "sx", "sy", "txy"), (*strain.T, *stress.T), strict=True))
    points |= {name: held[name] for name in ("zeta", "beta", "crushing")}
    points |= {
        "cracked": state.past["crack1"] > 0,
        "crack1": crack_strain,
        "crack_width": crack_widths(system, crack_strain),
        "eta_e": strain_factor(held["opening"]),
        "utilisation": utilisation(system),
    }
    means = structure.cell_means @ np.stack(list(points.values()), axis=1)

    # Steel that still acts as a load has the strain of its stress.
    link_stress = state.link_out["stress"] + system.applied_stress
    waiting = (system.applied_stress != 0) | system.detached
    link_strain = np.where(waiting, link_stress / structure.steel["modulus"], state.link_out["strain"])
    slips, first = np.append(state.bonds["slip"], [0, 0]), structure.links["slip"] - structure.mesh.nodes.size
    first[first < 0] = len(state.bonds)
    arrays = stress, link_strain, link_stress, state.link_held["intact"], (slips[first] + slips[first + 1]) / 2
    return Snapshot(dict(zip(points, means.T.astype("f4"), strict=True)), *(each.astype("f4") for each in arrays))


def principal(xx: Array, yy: Array, xy: Array) -> tuple[Array, Array, Array]:
    """Major and minor values of a tensor, and the angle from x to the major one."""
    radius = np.hypot((xx - yy) / 2, xy)
    return (xx + yy) / 2 + radius, (xx + yy) / 2 - radius, np.arctan2(2 * xy, xx - yy) / 2


def unit_vectors(angle: Array) -> Array:
    return np.stack([np.cos(angle), np.sin(angle), 0 * angle], axis=1)


def concrete_fields(structure: Structure, state: Snapshot) -> dict[str, Array]:
    """One value or vector for each cell. docs/results.md says what each is."""
    cells, starts = state.cells, structure.first_point[:-1]
    stress1, stress2, stress_angle = state.principal_stress()
    strain1, strain2, strain_angle = state.principal_strain()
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
        "strut_angle": 90 - np.abs(np.degrees(stress_angle)),
        **{name: cells[name] for name in ("zeta", "beta", "eta_e", "utilisation", "crack_width")},
        "crushing": 1 - cells["crushing"],
        "cracked": cells["cracked"],
        "crack_strain": cells["crack1"],
        "crack_direction": unit_vectors(strain_angle + np.pi / 2) * (cells["cracked"] > 0)[:, None],
        "thickness": np.add.reduceat(structure.volume, starts) / np.add.reduceat(structure.points.area, starts),
    }
    for family, members in structure.members():
        if family.ends is None:
            name, links = plain_name(family), structure.links[members]
            cell, count = structure.link_cell[members], len(starts)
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
            "cell": structure.link_cell[members],
            "table": np.full(len(members), number),
            "area": (area := family.links["volume"] / family.links["length"]),
            "strain": state.link_strain[members],
            "stress": state.link_stress[members],
            "force": state.link_stress[members] * area,
            "slip": state.link_slip[members],
        }
        for number, (family, members) in enumerate(structure.members(), 1)
        if family.ends is not None
    ]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]} if parts else {}

"""Naming the failure from what changed after the peak."""

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.materials.steel import STRAND
from strutfield.results.fields import Snapshot, principal

CRUSHING = 5e-4  # shortening after the peak that counts as crushing
AT_STRENGTH = 0.7  # utilisation, as a mean over a cell
STEEP, FLAT = 60, 20  # degrees between a strut and the girder's axis


def yielded_links(structure: Structure, state: Snapshot) -> Array:
    steel = structure.steel
    limit = np.where(steel["kind"] == STRAND, 0.01, steel["fy"] / steel["modulus"])
    return state.link_strain > limit


def crushing_after(peak: Snapshot, last: Snapshot) -> Array:
    """For each cell at its strength, how much more it has been strained since the peak; else 0."""
    shortening = [principal(state.cells["ex"], state.cells["ey"], state.cells["gxy"] / 2)[1] for state in (peak, last)]
    growth = np.maximum(shortening[0] - shortening[1], 0) * (last.cells["utilisation"] > AT_STRENGTH)
    return growth * (growth > CRUSHING)


def panel_failure(structure: Structure, peak: Snapshot, last: Snapshot) -> str:
    if last.link_intact.min(initial=1) < 1:
        return "steel rupture"
    yielded = yielded_links(structure, peak).any()
    if last.cells["utilisation"].max() > AT_STRENGTH:
        return "concrete crushing after the steel yields" if yielded else "concrete crushing before the steel yields"
    return "steel yielding" if yielded else "concrete cracking"


def anchorage_place(structure: Structure, last: Snapshot) -> float:
    """The x of the end that has slipped most."""
    ends = np.concatenate([members[[0, -1]] for family, members in structure.members() if family.bonds is not None])
    return float(structure.points.position[structure.links["host"][ends[np.abs(last.link_slip[ends]).argmax()]], 0])


def girder_failure(structure: Structure, web: tuple[float, float], peak: Snapshot, last: Snapshot) -> tuple[str, float]:
    """The mode and its x."""
    soffit, depth = structure.mesh.nodes[:, 1].min(), np.ptp(structure.mesh.nodes[:, 1])
    link_x = structure.points.position[structure.links["host"], 0]
    along = structure.links["cos"] > 0
    if last.link_intact.min(initial=1) < 1 and along[link := last.link_intact.argmin()]:
        return "steel rupture", float(link_x[link])

    # What failed is what took the work done after the peak.
    crushed = crushing_after(peak, last)
    stress = -principal(peak.cells["sx"], peak.cells["sy"], peak.cells["txy"])[1]
    crushing_work = crushed * stress * np.bincount(structure.points.cell, structure.volume)
    stretch = np.maximum(last.link_strain - peak.link_strain, 0)
    chord_work = stretch * last.link_stress * structure.links["volume"] * along * yielded_links(structure, last)
    if chord_work.sum() > crushing_work.sum():
        return "flexure", float(link_x[chord_work.argmax()])

    crushes = crushed.any()
    cell = (crushed * stress).argmax() if crushes else (last.cells["crack1"] - peak.cells["crack1"]).argmax()
    x, height = (float(value) for value in structure.mesh.centres[cell])
    state = (peak if crushes else last).cells
    strut = 90 - abs(np.degrees(principal(state["ex"], state["ey"], state["gxy"] / 2)[2][cell]))
    chord_yields = (yielded_links(structure, peak) & along & (np.abs(link_x - x) < depth)).any()
    at_face = min(height - soffit, soffit + depth - height) < depth / 6

    if not crushes:
        return "flexure" if strut > 90 - FLAT else "diagonal tension", x
    if at_face and strut > STEEP:
        return "bearing", x
    if at_face or not web[0] - depth / 12 < height < web[1] + depth / 12:
        return "flexure" if chord_yields or strut < FLAT / 2 else "shear compression", x
    stirrups = (~along & (np.abs(link_x - x) < depth / 2)).any()
    return "web crushing" if stirrups else "diagonal tension", x

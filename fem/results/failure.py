"""Naming the failure from what changed after the peak."""

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.materials.steel import STRAND
from strutfield.results.fields import Snapshot, principal

CRUSHING = 0.05  # loss of strength after the peak that counts as crushing
STEEP, FLAT = 60, 20  # degrees between a strut and the girder's axis


def yielded_links(structure: Structure, state: Snapshot) -> Array:
    steel = structure.steel
    limit = np.where(steel["kind"] == STRAND, 0.01, steel["fy"] / steel["modulus"])
    return state.link_strain > limit


def panel_failure(structure: Structure, peak: Snapshot, last: Snapshot) -> str:
    if last.link_intact.min(initial=1) < 1:
        return "steel rupture"
    yielded = yielded_links(structure, peak).any()
    if last.cells["crushing"].min() < 1 - CRUSHING:
        return (
            "concrete crushing after the steel yields"
            if yielded
            else "concrete crushing before the steel yields"
        )
    return "steel yielding" if yielded else "concrete cracking"


def girder_failure(
    structure: Structure, web: tuple[float, float], peak: Snapshot, last: Snapshot
) -> tuple[str, float]:
    """The mode and its x."""
    centres, depth = structure.mesh.centres, structure.mesh.nodes[:, 1].max()
    link_x = structure.points.position[structure.links["host"], 0]
    along = structure.links["cos"] > 0
    if last.link_intact.min(initial=1) < 1 and along[link := last.link_intact.argmin()]:
        return "steel rupture", float(link_x[link])

    crushed = peak.cells["crushing"] - last.cells["crushing"]
    opened = last.cells["crack1"] - peak.cells["crack1"]
    crushes = crushed.max() > CRUSHING
    cell = (crushed * peak.cells["crushing"]).argmax() if crushes else opened.argmax()
    x, height = (float(value) for value in centres[cell])
    state = (peak if crushes else last).cells
    strut = 90 - abs(np.degrees(principal(state["ex"], state["ey"], state["gxy"] / 2)[2][cell]))
    chord_yields = (yielded_links(structure, peak) & along & (np.abs(link_x - x) < depth)).any()
    at_face = min(height, depth - height) < depth / 5

    if not crushes:
        return "flexure" if strut > 90 - FLAT else "diagonal tension", x
    if at_face and strut > STEEP:
        return "bearing", x
    if at_face or not web[0] - depth / 12 < height < web[1] + depth / 12:
        return "flexure" if chord_yields or strut < FLAT / 2 else "shear compression", x
    stirrups = (~along & (np.abs(link_x - x) < depth / 2)).any()
    return "web crushing" if stirrups else "diagonal tension", x

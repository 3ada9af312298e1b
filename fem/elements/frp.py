"""Bonded FRP as links: a plate is a row that slips on its face, and a wrap is smeared over the web."""

import numpy as np

from strutfield.elements.links import Family, embedded_family, smeared_family
from strutfield.elements.shapes import Points, sampled_mean
from strutfield.elements.slipping import bond_nodes
from strutfield.member.frp import Plate, Wrap
from strutfield.member.girder import GirderGeometry
from strutfield.meshes.cutting import cut_polyline
from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array

INSIDE = 1e-3  # of the depth, so that its line lies in the elements where they only approach a curved face


def plate_family(plate: Plate, girder: GirderGeometry, mesh: Mesh, points: Points, thickness: Array) -> Family:
    """It controls no cracks."""
    segments = cut_polyline(mesh, np.add(plate.line, [0, plate.side * INSIDE * girder.mean_depth]))
    family = embedded_family(plate, mesh, points, thickness, segments, 0, bonded=False)
    strength, peak_slip, energy = plate.bond_slip
    # However long an element is, its bond must hold no more than the energy allows. That energy is kept.
    strength = min(strength, np.sqrt(2 * energy * plate.stiffness) / segments.lengths.mean())
    family.bonds = bonds = bond_nodes(segments.lengths, strength * plate.width)
    bonds["stiffness"], bonds["least_share"] = bonds["strength"] / peak_slip, 1
    bonds["softening_slip"], bonds["last_slip"] = peak_slip, 2 * energy / strength
    return family


def wrap_family(wrap: Wrap, girder: GirderGeometry, mesh: Mesh, points: Points, thickness: Array) -> Family:
    def covers(places: Array) -> Array:
        (x, y), (start, end) = places.T, wrap.extent
        foot, top = girder.loft.web(x).T[:2]
        return (start <= x) & (x < end) & (foot <= y) & (y <= top)

    return smeared_family(wrap, points, thickness, sampled_mean(mesh, points, covers) * wrap.area / thickness, 90)


def frp_family(frp: Plate | Wrap, girder: GirderGeometry, mesh: Mesh, points: Points, thickness: Array) -> Family:
    if isinstance(frp, Plate):
        return plate_family(frp, girder, mesh, points, thickness)
    return wrap_family(frp, girder, mesh, points, thickness)

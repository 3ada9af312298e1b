"""What the user should know about how the member's shape was meshed and read."""

from collections.abc import Iterable

import numpy as np

from strutfield.findings.record import Record
from strutfield.member.mesh_size import coarse_mesh
from strutfield.meshes.faces import Faces, turned_left
from strutfield.meshes.formats import GEOMETRY
from strutfield.meshes.mesh import pieces_of


def shape_warnings(record: Record) -> Iterable[str]:
    if record.member.panel:
        return
    yield from mesh_warnings(record)
    yield from stirrup_warnings(record)
    yield from severed_warnings(record)
    if not is_rated_by_shear(record):
        yield (
            "Read the strength from the load. The shear is the largest on any cross-section, "
            "which here may be only a part of the load or come from self-weight alone."
        )


def is_rated_by_shear(record: Record) -> bool:
    if record.member.girder:
        return record.member.is_rated_by_shear
    across = turned_left(record.axes.direction)
    loads = (load for leg in record.member.legs for load in leg.loads)
    return not record.axes.sections and any(abs(across @ load.direction) > 0.5 for load in loads)


def mesh_warnings(record: Record) -> Iterable[str]:
    member, mesh = record.member, record.structure.mesh
    faces, file = Faces.of_mesh(mesh), member.region and member.region.file
    cure = "Set analysis.mesh_size to"
    if file:  # which may set its own sizes
        sizes = np.ptp(record.axes.corner_heights, axis=1)
        size = float(np.average(np.minimum(sizes, np.sqrt(2 * mesh.areas)), weights=mesh.areas))
        cure = "Give it elements of" if file.suffix.lower() == GEOMETRY else "Mesh it again with elements of"
    else:
        size = member.mesh_size(faces)
    yield from coarse_mesh(faces, size, member.units, cure)


def severed_warnings(record: Record) -> Iterable[str]:
    structure = record.structure
    gone = np.logical_and.reduceat(structure.concrete["absent"][structure.mix], structure.first_point[:-1])
    if gone.any() and len(np.unique(pieces_of(structure.mesh.cells[~gone]))) > 1:
        yield (
            "The spalling cuts the concrete in two. Only the steel and the soft film that stands in for lost concrete "
            "cross the gap, so do not rely on any strength in shear there."
        )


def stirrup_warnings(record: Record) -> Iterable[str]:
    axes, stirrups = record.axes, record.member.stirrups
    if not stirrups or axes.is_level:
        return
    other = "For steel in another direction, give [[bars]] with an angle and a ratio, or with a path."
    if axes.sections:
        drawn = ", but those with smeared = false all run one way" * any(not each.smeared for each in stirrups)
        yield (
            f"In this frame the stirrups run across each member{drawn}; "
            f"from and to are measured {axes.measured}. {other}"
        )
    else:
        angle = (90 + np.degrees(axes.angle[0])) % 180
        yield (
            f"The stirrups run across the member's axis, at {angle:.3g} degrees to x; "
            f"from and to are measured {axes.measured}. {other}"
        )

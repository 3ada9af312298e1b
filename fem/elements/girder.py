"""A girder model as a structure."""

import numpy as np

from strutfield.elements.averaging import averager
from strutfield.elements.links import BOND_DIAMETERS, Family, embedded_family, smeared_family
from strutfield.elements.shapes import Array, Points, integration_points
from strutfield.elements.structure import Loading, Structure, concrete_of
from strutfield.meshes.cutting import Segments, cut_polyline
from strutfield.meshes.elevation import mesh_elevation
from strutfield.meshes.mesh import Mesh
from strutfield.model import defaults
from strutfield.model.model import Model
from strutfield.model.tables import Girder, Load, Steel, Stirrup, Strand, Support

AVERAGING_OVER_DEPTH = 1 / 6


def girder_mesh(model: Model, girder: Girder) -> Mesh:
    bearings: list[Support | Load] = [*model.supports, *model.loads]
    extents = [defaults.footprint(each, girder) for each in bearings]
    extents += [defaults.zone(each, girder) for each in model.stirrups]
    shape = girder._shape
    heights = shape.heights[np.argsort(shape.widths, kind="stable")]  # the web's edges matter most
    xs = [x for extent in extents for x in extent]
    return mesh_elevation(girder.length, shape.depth, defaults.mesh_size(model, girder), xs, heights)


def girder_structure(model: Model, girder: Girder, mesh: Mesh) -> Structure:
    points = integration_points(mesh)
    thickness = girder._shape.mean_width(points.low[:, 1], points.high[:, 1])
    families = [
        longitudinal_family(name, steel, girder, mesh, points, thickness)
        for name, steel in defaults.steel_tables(model)
    ]
    families += [
        stirrup_family(f"stirrups[{number}]", stirrup, girder, mesh, points, thickness)
        for number, stirrup in enumerate(model.stirrups, 1)
    ]
    length = max(AVERAGING_OVER_DEPTH * girder._shape.depth, model.concrete.aggregate)
    loading = girder_loading(model, girder, mesh, points, thickness)
    average = averager(mesh, points, length)
    return Structure(
        mesh, points, thickness, concrete_of(model), families, loading, average, girder._shape.web()
    )


def trimmed(path: Array, length: float) -> Array:
    """`path` without `length` at each end."""
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
    end = along[-1] - length
    stations = [length, *along[(along > length + 0.01) & (along < end - 0.01)], end]
    return np.stack([np.interp(stations, along, column) for column in path.T], axis=1)


def transferred_share(lengths: Array, transfer_length: float) -> Array:
    """The mean share of the prestress in each piece of a strand; it rises linearly from both ends."""
    stations = np.concatenate([[0], np.cumsum(lengths)])
    samples = stations[:-1, None] + lengths[:, None] * (np.arange(8) + 0.5) / 8
    return np.minimum(np.minimum(samples, stations[-1] - samples) / transfer_length, 1).mean(axis=1)


def longitudinal_family(
    name: str, steel: Steel, girder: Girder, mesh: Mesh, points: Points, thickness: Array
) -> Family:
    path = np.array(defaults.path(steel, girder), dtype=float)
    segments = cut_polyline(mesh, trimmed(path, steel.debonded if isinstance(steel, Strand) else 0))
    area, reach = defaults.total_area(steel), BOND_DIAMETERS * defaults.diameter(steel)
    family = embedded_family(name, steel, mesh, points, thickness, segments, area, reach)
    if isinstance(steel, Strand):
        share = transferred_share(family.links["volume"] / area, defaults.transfer_length(steel))
        family.links["prestress"] = steel.stress * share
    return family


def stirrup_family(
    name: str, stirrup: Stirrup, girder: Girder, mesh: Mesh, points: Points, thickness: Array
) -> Family:
    start, end = defaults.zone(stirrup, girder)
    if stirrup.smeared:
        left, right = points.low[:, 0], points.high[:, 0]
        covered = ((np.clip(right, start, end) - np.clip(left, start, end)) / (right - left)).round(6)
        ratio = covered * stirrup.area / (stirrup.spacing * thickness)
        return smeared_family(name, stirrup, points, thickness, ratio, 90)
    count = max(1, round((end - start) / stirrup.spacing))
    xs = (start + end) / 2 + stirrup.spacing * (np.arange(count) - (count - 1) / 2)
    legs = [cut_polyline(mesh, np.array([[x, 0], [x, girder._shape.depth]])) for x in xs]
    segments = Segments(*(np.concatenate(part) for part in zip(*legs, strict=True)))
    # Reaching the next stirrup gives the web the same ratio as the smeared form.
    reach = min(stirrup.spacing, girder._shape.depth)
    return embedded_family(name, stirrup, mesh, points, thickness, segments, stirrup.area, reach)


def girder_loading(model: Model, girder: Girder, mesh: Mesh, points: Points, thickness: Array) -> Loading:
    def plate(bearing: Support | Load, height: float, direction: tuple[int, int]) -> Array:
        return np.outer(mesh.edge_weights(1, height, *defaults.footprint(bearing, girder)), direction).ravel()

    restraints = [plate(support, 0, (0, 1)) for support in model.supports]
    restraints.append(plate(min(model.supports, key=lambda support: support.x), 0, (1, 0)))
    shares = defaults.load_shares(model)
    pattern = shares @ np.array([plate(load, girder._shape.depth, (0, -1)) for load in model.loads])
    weights = points.shape * (model.concrete.unit_weight * points.area * thickness)[:, None]
    weight = np.outer(np.bincount(mesh.cells[points.cell].ravel(), weights.ravel()), (0, -1)).ravel()
    return Loading(np.array(restraints), weight, pattern)

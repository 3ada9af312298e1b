"""The defaults of geometry, which checking a model needs. `member` applies these and all the others."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from strutfield.meshes.loft import Loft, Notch, Station
from strutfield.model.actions import Load, Support
from strutfield.model.description import Description
from strutfield.model.members import Opening
from strutfield.model.steel import Stirrup

ELEMENTS_OVER_DEPTH, MOST_OVER_DEPTH = 12, 24
STOCKY = 7  # length over depth, below which a girder gets more rows
PLATE_OVER_DEPTH = 0.2
AT_END = 0.499  # mm: nearer than this there is no room for any plate


def tables(model: Description, *keys: str) -> Iterator[tuple[str, Any]]:
    """The repeated tables under `keys`, with the names that messages use."""
    for key in keys:
        for number, table in enumerate(getattr(model, key), 1):
            yield f"{key}[{number}]", table


def loft(model: Description) -> Loft | None:
    """The shape of its girder, without the deck."""
    if not (whole := uncut_loft(model)):
        return None
    notches = []
    for joint in model.half_joints:
        start, end = (0, joint.length) if joint.end == "left" else (whole.length - joint.length, whole.length)
        notches.append(Notch(start, end, float(whole.top((start + end) / 2)) - joint.depth))
    return whole.notched(notches)


def uncut_loft(model: Description) -> Loft | None:
    if not model.girder:
        return None
    stations = [Station(each.x, each._soffit, each._shape, each.shape == "parabolic") for each in model.sections]
    return Loft(model.girder.length, stations or [Station(0, 0, model.girder._shape)])


def deck_depth(model: Description) -> float:
    """With its haunch."""
    deck = model.deck
    return (deck.haunch.depth if deck.haunch else 0) + deck.thickness if deck else 0


def end_heights(girder: Loft) -> tuple[float, float]:
    """Those between which both of its ends have concrete."""
    return float(girder.soffit([0, girder.length]).max()), float(girder.top([0, girder.length]).min())


def mesh_size(model: Description, depth: float, length: float) -> float:
    """Of a girder, or of a panel, which is one element unless it is told otherwise.

    A stocky girder gets more rows, as its strength is decided in the small zones at its plates.
    """
    rows = min(max(round(ELEMENTS_OVER_DEPTH * STOCKY * depth / length), ELEMENTS_OVER_DEPTH), MOST_OVER_DEPTH)
    across = 1 if model.panel else rows
    return model.analysis.mesh_size or depth / across


def zone(stirrup: Stirrup, left: float, right: float) -> tuple[float, float]:
    return left if stirrup.from_ is None else stirrup.from_, right if stirrup.to is None else stirrup.to


def is_at_end(x: float | None, girder: Loft) -> bool:
    return x is not None and min(abs(x), abs(girder.length - x)) <= AT_END


def footprint(bearing: Support | Load, girder: Loft) -> tuple[float, float]:
    """Where a plate or a spread load starts and ends: along the girder, or up its ends for an axial load.

    A plate at the girder's very end lies wholly under or on it, flush with that end.
    """
    centre, low, extent, depth = bearing.x or 0, 0.0, girder.length, girder.depth(bearing.x or 0)
    if isinstance(bearing, Load):
        if bearing.from_ is not None and bearing.to is not None:
            return bearing.from_, bearing.to
        if bearing.height is not None:
            centre, (low, extent) = bearing.height, end_heights(girder)
            depth = extent - low
    if is_at_end(bearing.x, girder):
        plate = bearing.plate or min(PLATE_OVER_DEPTH * depth, extent / 4)
        return (0, plate) if centre < extent / 2 else (extent - plate, extent)
    plate = bearing.plate or min(PLATE_OVER_DEPTH * depth, 2 * (centre - low), 2 * (extent - centre))
    return centre - plate / 2, centre + plate / 2


def hole(opening: Opening, size: float) -> NDArray[np.float64]:
    """An opening as a polygon, for elements of `size`."""
    if opening.diameter:
        angles = np.linspace(0, 2 * np.pi, 4 * max(3, round(opening.diameter / size)), endpoint=False)
        corners = opening.diameter * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    else:
        corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [opening.length, opening.depth]
    return corners / 2 + [opening.x, opening.height]

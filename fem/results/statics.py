"""The shear force along a girder, from its loads and reactions."""

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.model import defaults
from strutfield.model.model import Model
from strutfield.model.tables import Girder, Load, Support


def largest_shear(model: Model, girder: Girder, load: float, reactions: Array) -> float:
    """The largest shear force under a total `load`, self-weight included."""
    bearings: list[Support | Load] = [*model.supports, *model.loads]
    extents = np.array([*(defaults.footprint(each, girder) for each in bearings), (0, girder.length)])
    weight = model.concrete.unit_weight * girder._shape.area * girder.length
    upward = [
        *reactions[: len(model.supports)],
        *(-load * share for share in defaults.load_shares(model)),
        -weight,
    ]
    # The shear is linear between the edges of the plates.
    passed = np.clip((extents.reshape(-1, 1) - extents[:, 0]) / (extents[:, 1] - extents[:, 0]), 0, 1)
    return float(np.abs(passed @ upward).max())

"""What a model means where it is silent."""

import math
from typing import TYPE_CHECKING

from strutfield.model.tables import Girder, Load, MildSteel, Steel, Stirrup, Strand, Support

if TYPE_CHECKING:
    from strutfield.model.model import Model

ELEMENTS_OVER_DEPTH = 12
PLATE_OVER_DEPTH = 0.2
TRANSFER_DIAMETERS = 60  # AASHTO LRFD
FU_OVER_FY = 1.25
STRAND_FILL = 0.78  # of the circle around a seven-wire strand


def steel_tables(model: "Model") -> list[tuple[str, Steel]]:
    """Strands and bars, with the names that messages use."""
    groups = (("strands", model.strands), ("bars", model.bars))
    return [(f"{key}[{number}]", steel) for key, group in groups for number, steel in enumerate(group, 1)]


def is_prestressed(model: "Model") -> bool:
    return any(strand.stress > 0 for strand in model.strands)


def mesh_size(model: "Model", girder: Girder) -> float:
    return model.analysis.mesh_size or min(girder._shape.depth, girder.length) / ELEMENTS_OVER_DEPTH


def fill(steel: Steel) -> float:
    return STRAND_FILL if isinstance(steel, Strand) else 1.0


def diameter(steel: Steel) -> float:
    return steel.diameter or math.sqrt(4 * (steel.area or 0) / (math.pi * fill(steel)))


def total_area(steel: Steel) -> float:
    return steel.count * (steel.area or fill(steel) * math.pi * diameter(steel) ** 2 / 4)


def ultimate_stress(steel: MildSteel) -> float:
    return steel.fu or FU_OVER_FY * steel.fy


def transfer_length(strand: Strand) -> float:
    return strand.transfer_length or TRANSFER_DIAMETERS * diameter(strand)


def path(steel: Steel, girder: Girder) -> tuple[tuple[float, float], ...]:
    return steel.path or ((0, steel.height or 0), (girder.length, steel.height or 0))


def zone(stirrup: Stirrup, girder: Girder) -> tuple[float, float]:
    return stirrup.from_ or 0, girder.length if stirrup.to is None else stirrup.to


def footprint(bearing: Support | Load, girder: Girder) -> tuple[float, float]:
    """Where a plate or a spread load starts and ends."""
    if isinstance(bearing, Load) and bearing.from_ is not None and bearing.to is not None:
        return bearing.from_, bearing.to
    x = bearing.x or 0
    plate = bearing.plate or min(PLATE_OVER_DEPTH * girder._shape.depth, 2 * x, 2 * (girder.length - x))
    return x - plate / 2, x + plate / 2


def load_shares(model: "Model") -> list[float]:
    """Each load's share of the total."""
    forces = [load.force or 1 for load in model.loads]
    return [force / sum(forces) for force in forces]

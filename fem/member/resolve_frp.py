"""A table of FRP as a plate or a wrap."""

from typing import Any

import numpy as np

from strutfield.member.frp import Plate, Wrap, crack_debonding_strain, effective_strain
from strutfield.member.girder import GirderGeometry
from strutfield.member.steel import Stage
from strutfield.model.frp import Frp
from strutfield.model.model import Model
from strutfield.model.strengthening import face_width, frp_extent, stations

FREE_ENDS = {"full": 0, "U": 1, "sides": 2}
LIKE_A_BAR = 12  # mm: the diameter with which a wrap counts for the spacing of cracks
LEAST_STRAIN = 1e-4  # of a wrap that is too shallow to be anchored


def resolve_frp(name: str, frp: Frp, model: Model, girder: GirderGeometry) -> Plate | Wrap:
    loft, xs, stiffness = girder.loft, np.array(stations(frp, girder.loft)), frp.Ef * frp.thickness
    fc = model.deck.fc if frp.face == "top" and model.deck else model.concrete.fc
    shared: dict[str, Any] = {"name": name, "kind": "frp", "stage": Stage.STRENGTHENING, "diameter": LIKE_A_BAR}
    shared |= {"modulus": frp.Ef, "thickness": frp.thickness, "ffu": frp.ffu, "fc": fc, "extent": frp_extent(frp, loft)}
    if frp.face:
        assert frp.width
        side, lost = 1 if frp.face == "soffit" else -1, min(frp.Ef * crack_debonding_strain(fc, stiffness), frp.ffu)
        line = np.column_stack([xs, loft.soffit(xs) if side > 0 else girder.upper_face(xs)])
        face = face_width(frp, model, loft)
        return Plate(**shared, fy=lost, fu=lost, width=frp.width, face_width=face, side=side, line=line)
    assert frp.wrap
    foot, top = loft.web(xs).T[:2]
    # A sheet peels from the hollow corner above a bottom flange, so there a U holds no more than two sides do.
    free_ends = 2 if (foot > loft.soffit(xs) + 1).any() else FREE_ENDS[frp.wrap]
    # A run does not know which side will crack, and the top of a U is no anchor in hogging.
    strain = effective_strain(fc, stiffness, frp.ffu / frp.Ef, float((top - foot).min()), 2 * bool(free_ends))
    lost = frp.Ef * max(strain, LEAST_STRAIN)
    coverage, gap = (frp.width / frp.spacing, frp.spacing - frp.width) if frp.width and frp.spacing else (1, 0)
    return Wrap(**shared, fy=lost, fu=lost, free_ends=free_ends, coverage=coverage, gap=gap)

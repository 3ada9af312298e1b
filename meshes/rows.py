"""Meshes of a girder whose section varies: rows that follow its faces, and the edges along those."""

from collections.abc import Callable

import numpy as np

from strutfield.meshes.elevation import THINNEST
from strutfield.meshes.lines import Points
from strutfield.meshes.loft import Loft, Values
from strutfield.meshes.mesh import Edge, Mesh

SQUEEZED = 0.4  # of its mean thickness: a band that gets thinner than this is not followed


class Rows:
    """A map from a grid over the mean section, with its soffit at 0, to the girder."""

    def __init__(self, loft: Loft, size: float) -> None:
        self.loft = loft
        corners = loft.corner_heights(np.concatenate([loft.samples, loft.outline_xs]))
        means = np.mean((corners - corners[:, :1])[: len(loft.samples)], axis=0).round(3)
        means[-1], self._followed = loft.mean_depth, [0, len(means) - 1]
        # A corner that jumps where two sections share an x cannot be followed.
        sides = [loft.corner_heights(np.add(loft.changes, shift)) for shift in (-1e-3, 1e-3)]
        jumps = np.abs(sides[0] - sides[1]).max(axis=0, initial=0) > 0.1
        widths = loft.stations[0].profile.widths
        for corner in np.argsort(widths, kind="stable") if len(widths) == len(means) else ():  # the web's edges first
            gaps, usual = (
                np.abs(corners[:, self._followed] - corners[:, [corner]]),
                np.abs(means[self._followed] - means[corner]),
            )
            if not jumps[corner] and np.all(usual >= THINNEST * size) and np.all(gaps >= SQUEEZED * usual):
                self._followed.append(corner)
        self._followed.sort()
        self.heights = means[self._followed]

    def placed(self, points: Points) -> Points:
        """Those above the mean section's top keep their distance from the girder's."""
        (x, y), heights = points.T, self.heights
        levels, rows = self.loft.corner_heights(x)[:, self._followed], np.arange(len(points))
        band = np.clip(np.searchsorted(heights, y) - 1, 0, len(heights) - 2)
        share = np.minimum((y - heights[band]) / np.diff(heights)[band], 1)
        within = levels[rows, band] + share * (levels[rows, band + 1] - levels[rows, band])
        return np.column_stack([x, within + np.maximum(y - heights[-1], 0)]).round(6)


def face_edge(mesh: Mesh, level: Callable[[Values], Values], faces_up: bool, start: float, end: float) -> Edge:
    """The part of the soffit or the top that lies between two x, where that face has the heights `level(x)`."""
    pairs = mesh.free_sides[:, ::-1] if faces_up else mesh.free_sides
    x, y = np.moveaxis(mesh.nodes[pairs], 2, 0)
    run = x[:, 1] - x[:, 0]
    on_face = (run > 0.01) & (
        np.abs(y - level(x + np.array([1e-3, -1e-3]))).max(axis=1) < run / 2
    )  # and not on the side of an opening
    span = (np.clip(x[on_face], start, end) - x[on_face, :1]) / run[on_face, None]
    covered = span[:, 1] - span[:, 0] > 1e-7
    return Edge(pairs[on_face][covered], span[covered], on_plan=True)

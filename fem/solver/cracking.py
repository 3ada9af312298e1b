"""Recognising the cracking load."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from strutfield.solver.system import System

INCLINED = (15, 70)  # degrees between a diagonal crack and the girder's axis


class CrackWatch:
    """In a panel any crack counts. In a girder a new inclined crack must cross the middle of the web."""

    def __init__(self, system: System) -> None:
        self.system, self.web = system, system.structure.web
        self.whole = system.state.past["crack1"] == 0

    def __call__(self) -> bool:
        """Whether the last response shows such a crack."""
        state, structure = self.system.state, self.system.structure
        cracked = self.whole & (state.out["u1"] > state.held["tension_range"])
        if self.web is None:
            return bool(cracked.any())
        flattest, steepest = -np.cos(2 * np.radians(INCLINED))
        cracked &= (flattest <= state.out["cos"]) & (state.out["cos"] <= steepest)
        if not cracked.any():
            return False
        points = structure.points
        nodes = structure.mesh.cells[points.cell[cracked]]
        graph = sparse.coo_matrix(
            (np.ones(nodes.size), (nodes.ravel(), nodes[:, :1].repeat(4))), (nodes.max() + 1,) * 2
        )
        crack = connected_components(graph, directed=False)[1][nodes[:, 0]]
        quarter = (self.web[1] - self.web[0]) / 4
        low = crack[points.low[cracked, 1] <= self.web[0] + quarter]
        high = crack[points.high[cracked, 1] >= self.web[1] - quarter]
        return bool(np.isin(low, high).any())

"""An external tendon: straight pieces between deviators, each of which moves with its cross-section."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from strutfield.elements.shapes import Points
from strutfield.member.friction import anchored_stress
from strutfield.member.steel import LineSteel, Steel
from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array

REACH = 0.25  # of the depth: how far to each side a deviator spreads its force
CHORDS = 10  # which stand for the bent axis between two deviators


class CrossSections:
    """The rigid motion that best fits the concrete around any x. A force that does work with it is spread evenly."""

    def __init__(self, mesh: Mesh, points: Points, volume: Array) -> None:
        self.nodes = mesh.nodes
        self.volume = np.bincount(mesh.cells[points.cell].ravel(), (points.shape * volume[:, None]).ravel())
        self.reach = max(REACH * np.ptp(mesh.nodes[:, 1]), 1.01 * np.ptp(mesh.corners[:, :, 0], axis=1).max())

    def motion(self, place: Array) -> Array:
        """Two rows of weights on the nodal displacements, which move a `place` that is tied to its section."""
        weights = self.volume * np.maximum(1 - np.abs(self.nodes[:, 0] - place[0]) / self.reach, 0)
        centre = weights @ self.nodes / weights.sum()
        arms = (self.nodes - centre)[:, ::-1] * [-1, 1]
        turn = (weights[:, None] * arms).ravel() / (weights @ np.sum(arms**2, axis=1))
        return np.kron(weights / weights.sum(), np.eye(2)) + np.outer((place - centre)[::-1] * [-1, 1], turn)


@dataclass(frozen=True, eq=False)
class ExternalTendon:
    """Each array has a row for each piece."""

    steel: LineSteel
    lengths: Array
    stretch: Array  # weights on the nodal displacements
    bowing: Array  # (pieces, CHORDS, unknowns): half the sum of their squares is what bending takes from the chord
    first: Array  # its stress when it is anchored
    final: Array  # and after its losses
    grip: Array  # for each deviator, the greatest ratio of the forces beside it

    def elongations(self, u: Array) -> Array:
        return self.stretch @ u - np.sum((self.bowing @ u) ** 2, axis=1) / 2

    def bowing_forces(self, u: Array, forces: Array) -> Array:
        """The girder sags away from the straight pieces, which so lose lever arm."""
        return -np.tensordot(forces[:, None] * (self.bowing @ u), self.bowing, 2)

    def nodal_forces(self, u: Array, forces: Array) -> Array:
        """Those that hold the pieces at these `forces`."""
        return forces @ self.stretch + self.bowing_forces(u, forces)


def external_tendon(steel: LineSteel, sections: CrossSections) -> ExternalTendon:
    prestress, line, steps = steel.prestress, steel.line, np.diff(steel.line, axis=0)
    assert prestress
    lengths, stretch, bowing = np.hypot(*steps.T), [], []
    for start, end in itertools.pairwise(line):
        motions = np.array([sections.motion(place) for place in np.linspace(start, end, CHORDS + 1)])
        stretch.append((end - start) @ (motions[-1] - motions[0]) / np.linalg.norm(end - start))
        rises = np.diff(motions[:, 1], axis=0)
        bowing.append((rises - rises.mean(axis=0)) / np.sqrt((end - start)[0] / CHORDS))
    first = anchored_stress(prestress, steel.modulus, line, lengths) if prestress.jacked else prestress.initial
    first = first * np.ones(len(lengths))
    final = first - prestress.losses if prestress.effective is None else np.full(len(lengths), prestress.effective)
    grip = np.exp(prestress.friction * np.abs(np.diff(np.arctan2(steps[:, 1], steps[:, 0]))))
    return ExternalTendon(steel, lengths, np.array(stretch), np.array(bowing), first, np.maximum(final, 0), grip)


def external_tendons(steel: Sequence[Steel], mesh: Mesh, points: Points, volume: Array) -> list[ExternalTendon]:
    chosen = [each for each in steel if isinstance(each, LineSteel) and each.is_external]
    return [external_tendon(each, CrossSections(mesh, points, volume)) for each in chosen]

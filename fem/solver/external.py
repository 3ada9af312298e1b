"""The state of the external tendons.

They tie distant nodes together, which a band cannot hold. So the solver gets their elastic stiffness as springs among
its restraints, and all that their true forces differ by as loads, which it renews until the two agree.
"""

import numpy as np

from strutfield.elements.external import ExternalTendon
from strutfield.elements.links import steel_record
from strutfield.elements.structure import Structure
from strutfield.elements.symmetry import Part
from strutfield.materials.steel import steel_stress, strain_at_stress
from strutfield.numerics.arrays import Array

SWEEPS = 200  # over the deviators


def slid(strains: Array, lengths: Array, grip: Array) -> Array:
    """The strains of the pieces once the tendon has slipped over each deviator that cannot hold their difference."""
    if grip.max(initial=1) == 1:
        return np.full(len(strains), strains @ lengths / lengths.sum())
    stretched, slips = strains * lengths, np.zeros(len(grip))  # a slip passes stretch to the right
    for _ in range(SWEEPS):
        before = slips.copy()
        for n, ratio in enumerate(grip):
            left, right, (a, b) = stretched[n] + slips[n], stretched[n + 1] - slips[n], lengths[n : n + 2]
            slips[n] = max(left * b - ratio * right * a, 0) / (b + ratio * a)
            slips[n] -= max(right * a - ratio * left * b, 0) / (a + ratio * b)
            stretched[n : n + 2] = left - slips[n], right + slips[n]
        if np.abs(slips - before).max() < 1e-11 * lengths.sum():
            break
    return stretched / lengths


class TendonState:
    def __init__(self, tendon: ExternalTendon, structure: Structure) -> None:
        self.tendon, self.is_anchored = tendon, False
        self.law = steel_record(tendon.steel, structure.law)[None].view(np.recarray)
        self.applied = np.zeros(len(tendon.lengths))  # its stress while it acts as a load
        self.history = np.zeros((3, len(tendon.lengths)))  # as committed: elongation, strain and plastic strain

    def _trial(self, u: Array) -> tuple[Array, Array, Array]:
        tendon, (before, strains, plastic) = self.tendon, self.history
        elongations = tendon.elongations(u)
        strains = slid(strains + (elongations - before) / tendon.lengths, tendon.lengths, tendon.grip)
        stresses = [max(float(steel_stress(*each, self.law[0])[0]), 0) for each in zip(strains, plastic, strict=True)]
        return elongations, strains, np.array(stresses)

    def forces(self, u: Array) -> Array:
        return self.tendon.steel.area * (self._trial(u)[2] if self.is_anchored else self.applied)

    def anchor(self, u: Array) -> None:
        strains = strain_at_stress(self.applied, np.asarray(self.law).repeat(len(self.applied)))
        self.history[:2], self.is_anchored = (self.tendon.elongations(u), strains), True
        self.applied[:] = 0

    def commit(self, u: Array) -> None:
        if self.is_anchored:
            elongations, strains, stresses = self._trial(u)
            plastic = np.maximum(strains - stresses / self.tendon.steel.modulus, self.history[2])
            self.history[:] = elongations, strains, plastic

    def springs(self) -> Array:
        """Rows whose squares add up to its elastic stiffness."""
        tendon, rigidity = self.tendon, self.tendon.steel.modulus * self.tendon.steel.area
        if tendon.grip.max(initial=1) == 1:
            return tendon.stretch.sum(axis=0, keepdims=True) * np.sqrt(rigidity / tendon.lengths.sum())
        return tendon.stretch * np.sqrt(rigidity / tendon.lengths)[:, None]


class ExternalTendons:
    """Its vectors are those of the computed `part`."""

    def __init__(self, structure: Structure, part: Part) -> None:
        self.part, self.size = part, structure.mesh.nodes.size
        self.states = {each.steel.name: TendonState(each, structure) for each in structure.external}
        self.springs = np.zeros((0, len(part.share)))

    def _whole(self, u: Array) -> Array:
        return self.part.whole_moves(u)[: self.size]

    def anchor(self, name: str, u: Array) -> None:
        self.states[name].anchor(self._whole(u))
        rows = [self.part.weights(row) / np.sqrt(1 + self.part.mirrored) for row in self.states[name].springs()]
        self.springs = np.vstack([self.springs, *rows])

    def applied(self) -> Array:
        """The loads of those that are not yet anchored, on the straight girder."""
        parts = (each.tendon.steel.area * each.applied @ each.tendon.stretch for each in self.states.values())
        return -self.part.loads(sum(parts, np.zeros(self.size)))

    def resisting(self, u: Array) -> Array:
        """The nodal forces that they need beside those loads."""
        whole, total = self._whole(u), np.zeros(self.size)
        for state in self.states.values():
            nodal = state.tendon.nodal_forces if state.is_anchored else state.tendon.bowing_forces
            total += nodal(whole, state.forces(whole))
        return self.part.loads(total)

    def correction(self, u: Array) -> Array:
        """The loads that turn the forces of the springs into the true ones."""
        return (self.springs @ u) @ self.springs - self.resisting(u)

    def forces(self, u: Array) -> Array:
        """In every piece."""
        return np.concatenate([each.forces(self._whole(u)) for each in self.states.values()])

    def commit(self, u: Array) -> None:
        for state in self.states.values():
            state.commit(self._whole(u))

"""Forces on a vertical section: from the loads and reactions, and from the stresses."""

import numpy as np

from strutfield.elements.patches import END, FORCE_Y, START
from strutfield.elements.structure import Structure
from strutfield.member.girder import GirderGeometry
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot
from strutfield.solver.stepper import Step

NARROWEST = 0.01  # mm; a force at one x is spread over this
WEB, FLANGES, TENDONS, EXTERNAL = range(4)  # the sets of nodal forces that do virtual work
UNTURNED = np.eye(2)
SHEAR = 0  # the first of the resultants; moment and axial force follow


def point_patches(places: Array, forces: Array) -> Array:
    return np.column_stack([places[:, 0], places, forces])


def fixed_patches(structure: Structure, forces: Array, turn: Array = UNTURNED) -> Array:
    """The reactions of the fixed unknowns, as patches in the axes that are the columns of `turn`."""
    fixed = structure.loading.fixed
    return point_patches(structure.mesh.nodes[fixed // 2] @ turn, turn[fixed % 2] * forces[:, None])


def shear_diagram(patches: Array, xs: Array) -> Array:
    """The upward force to the left of each of the `xs`."""
    starts, widths = patches[:, START], np.maximum(patches[:, END] - patches[:, START], NARROWEST)
    kinks = np.concatenate([starts, starts + widths])
    order = np.argsort(kinks, kind="stable")
    slopes = np.cumsum(np.concatenate([patches[:, FORCE_Y] / widths, -patches[:, FORCE_Y] / widths])[order])
    shears = np.concatenate([[0], np.cumsum(slopes[:-1] * np.diff(kinks[order]))])
    return np.interp(xs, kinks[order], shears) if len(patches) else np.zeros(len(xs))


def inclined_shear(girder: GirderGeometry, x: float, centroid: float, moment: float, tension: float) -> float:
    """The vertical part of the longitudinal stresses, where they run along lines that fan out between the two faces."""
    section, (soffit, top) = girder.section_at(x), girder.loft.face_slopes(x)
    fanning = (top - soffit) / section.depth
    return moment * fanning - tension * (soffit + fanning * (centroid - section.soffit))


class Sections:
    """The stress resultants of one step, by the virtual work of moving the part left of a cut as a rigid body.

    The cut is as wide as one element. A load that acts within it is taken off, as on a free body.
    """

    def __init__(self, structure: Structure, step: Step, state: Snapshot, girder: GirderGeometry | None = None) -> None:
        self.girder = girder
        self.structure, points, loading = structure, structure.points, structure.loading
        actions = list(zip(step.factors, loading.actions, strict=True))
        scaled = [action.patches * [1, 1, 1, factor, factor] for factor, action in actions]
        x0, x1, y, fx, fy = np.vstack([*scaled, fixed_patches(structure, step.fixed_forces)]).T.copy()
        self.patch_starts, self.patch_widths = x0, np.maximum(x1 - x0, NARROWEST)
        self.patch_forces = np.array([fx, fy, fx * y - fy * x0])  # with the moment of each start about the origin
        self.patch_moments = fy * (x1 - x0) / 2  # about its start
        external = np.sum([factor * action.nodal for factor, action in actions], axis=0)
        external[loading.fixed] += step.fixed_forces

        foot, top = girder.loft.web(points.position[:, 0]).T[:2] if girder else structure.web or (0, 0)
        in_web = (foot <= points.position[:, 1]) & (points.position[:, 1] <= top)
        tendon = structure.links_of(lambda family: family.prestress is not None)
        concrete = np.einsum("pij,pi->pj", points.operator, state.point_stress * structure.volume[:, None])
        dofs, size = structure.dofs[points.cell], len(external)

        def carried(zone: Array) -> Array:
            steel = structure.link_forces(state.link_stress * (zone[structure.links["host"]] & ~tendon))[:size]
            return np.bincount(dofs[zone].ravel(), concrete[zone].ravel(), size) + steel

        by_tendons = structure.link_forces(state.link_stress * tendon)[:size]
        pieces = np.split(
            step.external_forces, np.cumsum([len(each.lengths) for each in structure.external], dtype=int)
        )
        for outside, forces in zip(structure.external, pieces, strict=False):
            by_tendons += outside.nodal_forces(state.u, forces)
        nodal = np.array([carried(in_web), carried(~in_web), by_tendons, external])
        self.along, self.up = nodal[:, ::2].copy(), nodal[:, 1::2].copy()
        self.nodes = structure.mesh.nodes.T.copy()
        self.starts, self.ends = points.low[:, 0].copy(), points.high[:, 0].copy()

    def at(self, x: float) -> dict[str, float]:
        structure, (node_x, node_y) = self.structure, self.nodes
        x = max(x, node_x.min() + NARROWEST)  # just inside a clamped end
        cut = np.flatnonzero((self.starts <= x + 1e-6) & (x - 1e-6 <= self.ends))  # rounding leaves gaps
        lengths = self.ends[cut] - self.starts[cut]
        centroid = float(np.average(structure.points.position[cut, 1], weights=structure.volume[cut] / lengths))
        left = np.clip(0.5 + (x - node_x) / (2 * lengths.mean()), 0, 1)
        along, up = self.along, self.up
        works = np.array([up @ left, along @ (left * (node_y - centroid)) + up @ (left * (x - node_x)), -along @ left])

        passed = np.clip((x - self.patch_starts) / self.patch_widths, 0, 1)
        fx, fy, about_origin = self.patch_forces @ passed
        statical = [fy, about_origin + fy * x - fx * centroid - self.patch_moments @ passed**2, -fx]
        within_cut = statical - works[:, EXTERNAL]
        shear, moment, axial = works[:, :EXTERNAL].sum(axis=1) + within_cut
        shares = works[SHEAR, [WEB, FLANGES]]
        shares = shares + within_cut[SHEAR] * (np.abs(shares) + np.array([1e-9, 0])) / (np.abs(shares).sum() + 1e-9)
        forces = {
            "shear_kN": shear / 1e3,
            "moment_kNm": moment / 1e6,
            "axial_kN": axial / 1e3,
            "web_kN": shares[WEB] / 1e3,
            "flanges_kN": shares[FLANGES] / 1e3,
            "tendons_kN": works[SHEAR, TENDONS] / 1e3,
            "centroid_mm": centroid,
        }
        if self.girder and self.girder.loft.slopes:
            _, own_moment, tension = np.array([shear, moment, axial]) - works[:, TENDONS]
            forces["inclined_chords_kN"] = inclined_shear(self.girder, x, centroid, own_moment, tension) / 1e3
        return {name: float(value) for name, value in forces.items()}

"""Forces on a vertical section: from the loads and reactions, and from the stresses."""

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.elements.structure import Structure
from strutfield.results.snapshots import Snapshot
from strutfield.solver.stepper import Step

NARROWEST = 0.01  # mm; a force at one x is spread over this


def fixed_patches(structure: Structure, forces: Array) -> Array:
    """The reactions of the fixed unknowns, as patches."""
    fixed = structure.loading.fixed
    x, y = structure.mesh.nodes[fixed // 2].T
    return np.column_stack([x, x, y, np.eye(2)[fixed % 2] * forces[:, None]])


def shear_diagram(patches: Array, xs: Array) -> Array:
    """The upward force to the left of each of the `xs`."""
    starts, widths = patches[:, 0], np.maximum(patches[:, 1] - patches[:, 0], NARROWEST)
    kinks = np.concatenate([starts, starts + widths])
    order = np.argsort(kinks, kind="stable")
    slopes = np.cumsum(np.concatenate([patches[:, 4] / widths, -patches[:, 4] / widths])[order])
    shears = np.concatenate([[0], np.cumsum(slopes[:-1] * np.diff(kinks[order]))])
    return np.interp(xs, kinks[order], shears) if len(patches) else np.zeros(len(xs))


def shear_along(structure: Structure, steps: list[Step], xs: Array) -> Array:
    """The shear force of each step at `xs`, self-weight included."""
    diagrams = np.array([shear_diagram(action.patches, xs) for action in structure.loading.actions])
    shears = np.reshape([step.factors for step in steps], (len(steps), len(diagrams))) @ diagrams
    for shear, step in zip(shears, steps, strict=True):
        if len(step.fixed_forces):
            shear += shear_diagram(fixed_patches(structure, step.fixed_forces), xs)
    return shears


def largest_shears(structure: Structure, steps: list[Step]) -> Array:
    loading = structure.loading
    bearings = [action.patches for action in loading.actions[1:]] + [fixed_patches(structure, 0 * loading.fixed)]
    edges = np.unique(np.vstack(bearings)[:, :2])
    return np.abs(shear_along(structure, steps, np.concatenate([edges, edges + NARROWEST]))).max(axis=1)


def section_forces(structure: Structure, step: Step, state: Snapshot, x: float) -> dict[str, float]:
    """The stress resultants at `x`, by the virtual work of moving the part to its left as a rigid body.

    The cut is as wide as one element. A load that acts within it is taken off, as on a free body.
    """
    mesh, points, loading = structure.mesh, structure.points, structure.loading
    x = max(x, mesh.nodes[:, 0].min() + NARROWEST)  # just inside a clamped end
    cut = (points.low[:, 0] <= x) & (x <= points.high[:, 0])
    sections = structure.volume[cut] / (points.high - points.low)[cut, 0]
    centroid = float(np.average(points.position[cut, 1], weights=sections))
    width = 2 * float(np.mean((points.high - points.low)[cut, 0]))
    lever, height = x - mesh.nodes[:, 0], mesh.nodes[:, 1] - centroid
    left = np.clip(0.5 + lever / width, 0, 1)
    motions = [(0 * left, left), (left * height, left * lever), (-left, 0 * left)]  # shear, moment, axial
    virtual = np.array([np.column_stack(motion).ravel() for motion in motions])

    actions = list(zip(step.factors, loading.actions, strict=True))
    scaled = [action.patches * [1, 1, 1, factor, factor] for factor, action in actions]
    x0, x1, y, fx, fy = np.vstack([*scaled, fixed_patches(structure, step.fixed_forces)]).T
    passed = np.clip((x - x0) / np.maximum(x1 - x0, NARROWEST), 0, 1)
    statical = passed @ np.column_stack([fy, fy * (x - x0 - passed * (x1 - x0) / 2) + fx * (y - centroid), -fx])
    nodal = np.sum([factor * action.nodal for factor, action in actions], axis=0)
    nodal[loading.fixed] += step.fixed_forces
    within_cut = statical - virtual @ nodal

    concrete = np.array([np.sum(structure.strains(v) * state.point_stress, axis=1) for v in virtual]) * structure.volume
    steel = np.array([structure.link_strains(v) for v in virtual]) * state.link_stress * structure.links["volume"]
    shear, moment, axial = concrete.sum(axis=1) + steel.sum(axis=1) + within_cut

    foot, top = structure.web or (0, 0)
    in_web = (foot <= points.position[:, 1]) & (points.position[:, 1] <= top)
    tendon = structure.links_of(lambda family: family.prestress is not None)
    by_point = concrete[0] + np.bincount(structure.links["host"], steel[0] * ~tendon, len(in_web))
    shares = np.array([by_point[in_web].sum(), by_point[~in_web].sum()])
    shares += within_cut[0] * (np.abs(shares) + np.array([1e-9, 0])) / (np.abs(shares).sum() + 1e-9)
    forces = {
        "shear_kN": shear / 1e3,
        "moment_kNm": moment / 1e6,
        "axial_kN": axial / 1e3,
        "web_kN": shares[0] / 1e3,
        "flanges_kN": shares[1] / 1e3,
        "tendons_kN": steel[0, tendon].sum() / 1e3,
        "centroid_mm": centroid,
    }
    return {name: float(value) for name, value in forces.items()}

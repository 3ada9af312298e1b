from pathlib import Path

import numpy as np

import strutfield as sf
from strutfield.elements.averaging import averager
from strutfield.elements.shapes import integration_points
from strutfield.elements.structure import Loading, Structure
from strutfield.materials.smm import concrete_record
from strutfield.meshes.elevation import mesh_elevation
from strutfield.meshes.mesh import Mesh

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "docs" / "examples"


def distorted(mesh, amount, seed=1):
    """Interior nodes move freely, and nodes on an edge move along it."""
    free = (mesh.nodes > 0) & (mesh.nodes < mesh.nodes.max(axis=0))
    shift = np.random.default_rng(seed).uniform(-amount, amount, mesh.nodes.shape)
    return Mesh(mesh.nodes + free * shift, mesh.cells)


def with_triangles(mesh, every=1):
    split = np.arange(len(mesh.cells)) % every == 0
    halves = [mesh.cells[split][:, order] for order in ([0, 1, 2, 2], [0, 2, 3, 3])]
    return Mesh(mesh.nodes, np.concatenate([mesh.cells[~split], *halves]))


def plain_strip(length, depth, size, thickness, fc=40.0, ft=3.0):
    """Plain concrete, pulled along x. `thickness` is a function of x."""
    mesh = mesh_elevation(length, depth, size)
    points = integration_points(mesh)
    left, right = (mesh.edge_weights(0, x, 0, depth) for x in (0, length))
    restraints = np.array([np.outer(*pair).ravel() for pair in [(left, (1, 0)), (left, (0, 1)), (right, (0, 1))]])
    loading = Loading(restraints, np.zeros(mesh.nodes.size), np.outer(right, (1, 0)).ravel())
    concrete = concrete_record(fc, 0.002, ft, prestressed=False, sequential=False)
    average = averager(mesh, points, size)
    return Structure(mesh, points, thickness(points.position[:, 0]), concrete, [], loading, average)


def beam(**tables):
    """A rectangular pretensioned beam, 200 by 400 mm, on a coarse mesh."""
    defaults = {
        "girder": sf.Girder(length=4000, profile=[[0, 200], [400, 200]]),
        "concrete": sf.Concrete(fc=40, eps0=0.002),
        "strands": [sf.Strand(count=3, area=99, diameter=12.7, height=140, stress=1000)],
        "stirrups": [sf.Stirrup(area=157, spacing=150, fy=500)],
        "supports": [sf.Support(x=200, plate=100), sf.Support(x=3800, plate=100)],
        "loads": [sf.Load(x=2000, plate=200)],
        "analysis": sf.Analysis(mesh_size=66),
    }
    return sf.Model(**defaults | tables)


def first_steps(model, stage="prestress"):
    """The system and its state at the end of a stage that comes before the loads, without going on."""
    from strutfield.analysis import discretise
    from strutfield.solver.stages import Stages

    stages = Stages(discretise(model), model.analysis)
    return stages.system, next(step for step in stages if step.stage == stage)

"""The short cuts of a large mesh change how fast equilibrium is found, and not what it is."""

import numpy as np
import pytest
from helpers import EXAMPLES, beam, distorted, with_triangles
from pytest import approx

import strutfield as sf
from strutfield.analysis import discretise
from strutfield.elements.girder import girder_body, girder_mesh
from strutfield.elements.member import member_structure
from strutfield.member.resolve import resolve
from strutfield.numerics import linear
from strutfield.solver import assembly, averaging, equilibrium, patch
from strutfield.solver.stages import Stages
from strutfield.solver.system import System


def cracked(bond=None):
    """A beam of distorted quadrilaterals and triangles, with the loads that it carries at `u`."""
    bars = [sf.Bar(count=2, diameter=16, height=50, fy=500, **({"bond": bond} if bond else {}))]
    member = resolve(beam(bars=bars, analysis=sf.Analysis(mesh_size=66)))
    mesh = with_triangles(distorted(girder_mesh(member, member.girder), 8), 3).with_narrow_band()
    stages = Stages(member_structure(member, girder_body(member.girder, mesh)), sf.Analysis())
    next(step for step in stages if step.displacement > 8)
    system, u = stages.system, stages.stepper.u
    assert system.concrete.past["crack1"].any()
    return system, u, system.respond(u)


def node_near(system, x, y):
    return np.linalg.norm(system.structure.mesh.nodes - (x, y), axis=1).argmin()


@pytest.mark.parametrize("bond", [None, "bar"])
def test_a_patch_puts_back_the_nodes_that_were_pushed_and_moves_no_distant_one(bond, monkeypatch):
    monkeypatch.setattr(patch, "REDUCTION", 1e-7)
    system, balanced, loads = cracked(bond)
    nodes, u = system.structure.mesh.nodes, balanced.copy()
    pushed = [node_near(system, 900, 70), node_near(system, 3000, 330)]
    u[2 * np.array(pushed)] += 2e-3
    cells = patch.Patch(system)
    cells.hold_still(None)
    assert cells.relax(u, loads - system.respond(u), equilibrium.FLOOR)
    assert u == approx(balanced, abs=2e-6)
    distant = np.abs(nodes[:, :1] - nodes[pushed, 0]).min(axis=1) > 300
    assert np.array_equal(u[: nodes.size].reshape(-1, 2)[distant], balanced[: nodes.size].reshape(-1, 2)[distant])


def test_a_patch_keeps_the_controlled_displacement_and_the_supports():
    system, u, loads = cracked()
    gauge, before = system.part.loads(system.structure.loading.measure), u.copy()
    loads[[2 * node_near(system, *place) + 1 for place in ((2000, 330), (200, 70))]] += 1e4
    cells = patch.Patch(system)
    cells.hold_still(gauge)
    assert cells.relax(u, loads - system.respond(u), equilibrium.FLOOR) and np.abs(u - before).max() > 1e-4
    assert gauge @ u == gauge @ before and np.array_equal(system.reactions(u), system.reactions(before))


@pytest.mark.parametrize("bond", [None, "bar"])
def test_the_forces_that_a_patch_passes_on_are_those_of_the_whole_mesh(bond):
    system, u, loads = cracked(bond)
    u[[2 * node_near(system, 900, 70), 2 * node_near(system, 3000, 330)]] += 2e-2
    equations, cells = equilibrium.Equations(system, loads, 0 * loads), patch.Patch(system)
    equations.move(u, 0)
    cells.hold_still(None)
    before = equations.residual
    assert cells.relax(equations.u, equations.unbalanced, equilibrium.FLOOR)
    equations.take_over(cells)
    forces, residual = equations.unbalanced.copy(), equations.residual
    equations.evaluate()
    assert residual == approx(equations.residual, rel=1e-6) and residual < before / 2
    assert forces == approx(equations.unbalanced, abs=1e-6 * np.abs(forces).max())


def test_forces_that_are_spread_over_the_mesh_are_left_to_the_whole_of_it():
    system, u, _ = cracked()
    cells, before = patch.Patch(system), u.copy()
    cells.hold_still(None)
    assert not cells.relax(u, np.random.default_rng(0).uniform(-1, 1, len(u)), equilibrium.FLOOR)
    assert np.array_equal(u, before)


def test_a_factor_in_single_precision_solves_a_long_girder_closely(monkeypatch):
    structure = discretise(sf.read_model(EXAMPLES / "continuous-tee.toml"))
    solved = []
    for limit in (np.inf, 0):
        monkeypatch.setattr(assembly, "LARGE_BAND", limit)
        system = System(structure)
        system.respond(np.zeros(len(system.part.share)))
        solved.append(system.tangent(equilibrium.FLOOR)(system.part.loads(structure.loading.measure)))
    assert 0 < np.abs(solved[1] - solved[0]).max() < 1e-2 * np.abs(solved[0]).max()


def test_a_girder_has_the_same_strength_in_fewer_iterations(monkeypatch):
    model = sf.read_model(EXAMPLES / "houston-b2.toml").replace(analysis=sf.Analysis(mesh_size=50))
    monkeypatch.setattr(assembly, "LARGE_BAND", 0)
    short = sf.run(model).summary
    monkeypatch.setattr(assembly, "LARGE_BAND", np.inf)
    monkeypatch.setattr(equilibrium, "FEWEST_CELLS", np.inf)
    plain = sf.run(model).summary
    assert short["peak_load_kN"] == approx(plain["peak_load_kN"], rel=0.005)
    assert short["status"] == "post-peak" and short["max_residual"] <= 1e-3
    assert short["iterations"] < 0.7 * plain["iterations"]


def test_a_wide_mesh_is_averaged_alike_without_a_band(monkeypatch):
    structure = discretise(beam())
    fields = np.random.default_rng(0).random((1, len(structure.volume))).repeat(2, axis=0)
    System(structure).average(fields[:1])
    for module in (averaging, linear):
        monkeypatch.setattr(module, "WIDEST_BAND", 0)
    System(structure).average(fields[1:])
    assert fields[1] == approx(fields[0], rel=1e-9) and fields[0].std() < 0.15


def test_a_mesh_too_large_for_the_exact_tangent_passes_its_peak_without_it(monkeypatch):
    usual = sf.run(beam()).summary
    monkeypatch.setattr(assembly, "MOST_EXACT_UNKNOWNS", 0)
    monkeypatch.setattr(assembly.Assembler, "general", None)
    summary = sf.run(beam()).summary
    assert summary["status"] == "post-peak" and summary["peak_load_kN"] == approx(usual["peak_load_kN"], rel=0.01)

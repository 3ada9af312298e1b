import numpy as np
import pytest
from helpers import beam, distorted, with_triangles
from pytest import approx

import strutfield as sf
from strutfield.analysis import discretise
from strutfield.elements.girder import girder_body, girder_mesh
from strutfield.elements.member import member_structure
from strutfield.elements.shapes import integration_points
from strutfield.materials import steel
from strutfield.materials.response import stress_change
from strutfield.member.resolve import resolve
from strutfield.meshes.elevation import mesh_elevation
from strutfield.meshes.mesh import Mesh
from strutfield.numerics import linear
from strutfield.solver.averaging import Averager
from strutfield.solver.stages import Stages
from strutfield.solver.system import System

KINDS = {"quads": lambda mesh: mesh, "triangles": with_triangles, "mixed": lambda mesh: with_triangles(mesh, 3)}
ELASTIC = np.array([[1, 0.2, 0], [0.2, 1, 0], [0, 0, 0.4]]) / 0.96


def elastic_stiffness(mesh):
    points = integration_points(mesh)
    dofs = (2 * mesh.cells[points.cell, :, None] + np.arange(2)).reshape(-1, 8)
    matrix = np.zeros((mesh.nodes.size,) * 2)
    blocks = np.einsum("p,pia,ij,pjb->pab", points.area, points.operator, ELASTIC, points.operator)
    np.add.at(matrix, (dofs[:, :, None], dofs[:, None, :]), blocks)
    return matrix, points, dofs


def solve_with_exact_edges(mesh, exact):
    """The displacement and strain inside, given the `exact` displacement of the boundary."""
    matrix, points, dofs = elastic_stiffness(mesh)
    inner = ((mesh.nodes > 0) & (mesh.nodes < mesh.nodes.max(axis=0))).all(axis=1).repeat(2)
    u = np.stack(exact(*mesh.nodes.T), axis=1).ravel()
    error = np.zeros_like(u)
    error[inner] = np.linalg.solve(matrix[inner][:, inner], -matrix[inner] @ u)
    return error, np.einsum("pia,pa->pi", points.operator, (u + error)[dofs]), points


@pytest.mark.parametrize("kind", KINDS)
def test_patch(kind):
    mesh = KINDS[kind](distorted(mesh_elevation(400, 300, 100), 30))
    error, strain, points = solve_with_exact_edges(mesh, lambda x, y: (1 + 2 * x + 3 * y, 4 + 5 * x - 6 * y))
    assert np.abs(error).max() < 1e-9
    assert np.abs(strain - [2, -6, 8]).max() < 1e-10
    assert points.area.sum() == approx(400 * 300)


@pytest.mark.parametrize("kind", ["quads", "triangles"])
def test_convergence_rates(kind):
    def exact(x, y):  # harmonic and free of divergence, so in equilibrium with no body force
        return np.exp(x) * np.cos(y), -np.exp(x) * np.sin(y)

    errors = []
    for size in (1 / 20, 1 / 40):
        mesh = KINDS[kind](mesh_elevation(1, 1, size))
        x, y = mesh.nodes.T
        bulge = 0.1 * np.sin(np.pi * x) * np.sin(np.pi * y)
        mesh = Mesh((mesh.nodes + np.outer(bulge, (1, 0.5))).round(12), mesh.cells)
        error, strain, points = solve_with_exact_edges(mesh, exact)
        u, v = exact(*points.position.T)
        miss = strain - np.stack([u, -u, 2 * v], axis=1)
        errors.append([np.sqrt(np.mean(error**2)), np.sqrt(points.area @ np.sum(miss**2, axis=1))])
    assert np.log2(np.divide(*errors)) == approx([2, 1], abs=0.1)


def test_a_slender_quadrilateral_bends_without_locking_and_has_no_spurious_mode():
    mesh = Mesh(np.array([[-5, -0.5], [5, -0.5], [5, 0.5], [-5, 0.5]]), np.array([[0, 1, 2, 3]]))
    matrix, *_ = elastic_stiffness(mesh)
    bent = np.outer(mesh.nodes.prod(axis=1), (1, 0)).ravel()
    assert bent @ matrix @ bent == approx(10 / 12 / 0.96)  # the plain element is 41 times as stiff
    assert np.linalg.matrix_rank(matrix) == 5


def draped_beam():
    return beam(
        strands=[sf.Strand(area=300, diameter=12.7, stress=900, path=[[0, 250], [1500, 60], [4000, 200]])],
        bars=[sf.Bar(count=2, diameter=16, height=200, fy=500, bond="bar")],
        stirrups=[
            sf.Stirrup(area=100, spacing=150, fy=500, to=1950, smeared=False),
            sf.Stirrup(area=100, spacing=150, fy=500, from_=1950),
        ],
        analysis=sf.Analysis(mesh_size=100),
    )


@pytest.fixture(params=KINDS)
def structure(request):
    member = resolve(draped_beam())
    mesh = KINDS[request.param](distorted(girder_mesh(member, member.girder), 12)).with_narrow_band()
    return member_structure(member, girder_body(member.girder, mesh))


def test_links_follow_a_uniform_strain_on_any_mesh(structure):
    u = (structure.mesh.nodes @ np.array([[2, 5], [3, -6]])).ravel()
    links, strain = structure.links, structure.link_strains(u)
    assert strain == approx(-2 + 4 * links["cos"] + 4 * links["sin"], abs=1e-6)
    # The bend starts an averaging length from the kink, and its arc is shorter than the two tangents.
    turn, tangent = np.arctan(190 / 1500) + np.arctan(140 / 2500), 400 / 6
    draped = np.hypot(1500, 190) + np.hypot(2500, 140) - tangent * (2 - 16 * np.sin(turn / 16) / np.tan(turn / 2))
    volumes = [300 * draped, 4000 * np.pi * 128, 13 * 100 * 400]
    assert [family.links["volume"].sum() for family in structure.families[:3]] == approx(volumes)
    assert structure.volume[structure.ratios.point] @ structure.ratios.ratio == approx(links["volume"].sum())


def test_a_draped_strand_at_constant_stress_loads_only_its_ends_and_its_bend(structure):
    forces = structure.link_forces(1.0 * (structure.links["family"] == 0))[: structure.mesh.nodes.size].reshape(-1, 2)
    distance = np.abs(structure.mesh.nodes[:, :1] - [0, 1500, 4000])
    assert np.abs(forces[distance.min(axis=1) > 130]).max() < 1e-6
    lift = 300 * (190 / np.hypot(1500, 190) + 140 / np.hypot(2500, 140))
    assert forces[distance[:, 1] < 130, 1].sum() == approx(-lift)


def test_the_assembled_tangent_matches_finite_differences(structure):
    stages = Stages(structure, sf.Analysis())
    next(step for step in stages if step.displacement > 12)
    system, u = stages.system, 1.01 * stages.stepper.u
    assert system.concrete.past["crack1"].any() and system.concrete.held["beta"].any()
    direction = 1e-8 * np.random.default_rng(1).normal(size=u.size) * system.part.share
    change = (system.respond(u + direction) - system.respond(u - direction)) / 2
    system.respond(u)
    assert system.tangent(0)(change) == approx(direction, abs=1e-10)


@pytest.mark.parametrize("law", ["smm-pc", "smm", "mcft", "stress-field"])
def test_eight_points_at_a_time_give_what_python_gives_for_each(law):
    model = draped_beam()
    stages = Stages(discretise(model.replace(analysis=model.analysis.replace(law=law))), sf.Analysis())
    next(step for step in stages if step.displacement > 15)
    system, structure = stages.system, stages.system.structure
    system.begin_step(1)
    system.respond(u := 1.3 * stages.stepper.u)
    points, state = system.concrete, system.state
    arrays = points.past, points.held, points.out, state.link_past, state.link_held, state.link_out
    past, held, out, link_past, link_held, link_out = (each.view(np.recarray) for each in arrays)
    concrete = structure.concrete.view(np.recarray)[0]
    strains = np.einsum("pij,pj->pi", structure.points.operator, u[structure.dofs[structure.points.cell]])
    expected = [
        structure.law.behaviour.respond(*strain, concrete, past[p], held[p]) for p, strain in enumerate(strains)
    ]
    assert np.array(out.tolist()) == approx(np.array(expected), rel=1e-6, abs=1e-9)
    links = zip(link_out.strain, link_past.plastic, structure.steel.view(np.recarray), strict=True)
    assert link_out.stress == approx(link_held.intact * [steel.steel_stress(*link)[0] for link in links])


@pytest.mark.parametrize(
    ("floor", "widest", "storage"),
    [(0.01, 400, linear.SymmetricBand), (0, 400, linear.GeneralBand), (0, 0, linear.Sparse)],
)
def test_solves_agree_with_a_dense_one(floor, widest, storage, monkeypatch):
    monkeypatch.setattr(linear, "WIDEST_BAND", widest)
    bonded = [each.replace(bond="perfect") for each in beam().strands]  # the dense matrix below has no slips
    system = System(structure := discretise(beam(strands=bonded, analysis=sf.Analysis(mesh_size=50))))
    assert isinstance((system.assembler.symmetric if floor else system.assembler.general).storage, storage)
    system.respond(1e-3 * np.random.default_rng(2).normal(size=len(system.part.share)))

    operator, least = structure.points.operator, floor * structure.concrete["modulus"][0]
    stresses = [
        stress_change(out, least, *rows)
        for out, rows in zip(system.concrete.out.view(np.recarray), operator, strict=True)
    ]
    blocks = np.einsum("p,pia,pib->pab", structure.volume, operator, stresses)
    axial = structure.links["volume"] * system.state.link_out["slope"]
    np.add.at(blocks, structure.links["host"], np.einsum("k,ka,kb->kab", axial, structure.rows, structure.rows))
    supports, dofs = system.restraints.rows[:, : structure.unknowns], structure.dofs[structure.points.cell]
    dense = system.restraints.rigidity * supports.T @ supports
    np.add.at(dense, (dofs[:, :, None], dofs[:, None, :]), blocks)
    loads = structure.loading.measure
    solved = system.tangent(floor)(system.part.loads(loads))
    assert solved[: len(loads)] == approx(np.linalg.solve(dense, loads), rel=1e-5, abs=1e-11)


def test_averaging_damps_a_wave_by_the_closed_form():
    mesh = mesh_elevation(1000, 50, 10)
    points, wavenumber = integration_points(mesh), 4 * np.pi / 1000
    wave = np.cos(wavenumber * points.position[None, :, 0])
    Averager(mesh.cells, points, 60)(field := 1 + wave)
    assert field == approx(1 + wave / (1 + (60 * wavenumber) ** 2), abs=0.005)

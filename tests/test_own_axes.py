"""A member is analysed by its own depth and axis, however it lies in its box."""

import numpy as np
import pytest
from helpers import ROOT, beam, built, rectangle
from pytest import approx
from scipy.spatial import KDTree
from turning import SHAPES, placed, random_region

import strutfield as sf
from strutfield.analysis import discretise
from strutfield.findings.record import Record
from strutfield.findings.shape_warnings import shape_warnings
from strutfield.meshes.faces import Faces
from strutfield.meshes.sections import Profile, catalog


def fault(name):
    return sf.read_model(ROOT / "tests" / "faults" / f"{name}.toml")


def warnings_of(model):
    return " ".join(shape_warnings(Record(model, discretise(model))))


@pytest.mark.parametrize("shape", SHAPES)
def test_a_weightless_region_does_not_care_how_it_is_turned_or_shifted(shape):
    seed = SHAPES.index(shape)
    rng = np.random.default_rng(seed)
    angle, shift = rng.uniform(-180, 180), rng.uniform(-5000, 5000, 2)
    level, turned = (sf.run(random_region(shape, seed, *place)).summary for place in ((), (angle, shift)))
    for key in ("peak_load_kN", "peak_shear_kN"):
        assert turned[key] == approx(level[key], rel=0.03)
    assert turned["failure_mode"] == level["failure_mode"] and turned["events"].keys() == level["events"].keys()
    if shape != "clamped beam":  # a cantilever's shear is its load
        assert turned["peak_shear_kN"] == approx(turned["peak_load_kN"], rel=0.005)


@pytest.mark.parametrize(("shape", "seed"), [("tapered", 4), ("tapered", 6), ("pierced", 3), ("pierced", 4)])
def test_a_turned_outline_gets_the_same_mesh_and_keeps_its_area(shape, seed):
    place = 37.3, (70, -900)
    model = random_region(shape, seed)
    level, turned = (discretise(each).mesh for each in (model, random_region(shape, seed, *place)))
    assert len(turned.cells) == len(level.cells)
    assert KDTree(turned.centres).query(placed(level.centres, *place))[0].max() < 0.01
    outline, *holes = (np.array(each) for each in (model.region.outline, *model.region.holes))
    assert level.areas.sum() == approx(Faces.of_outline(outline, holes).area, rel=1e-9)


def test_a_turned_cantilever_has_the_strength_and_the_shear_of_a_level_one():
    level, *others = (sf.run(fault(f"cantilever-turned-{angle}")).summary for angle in (0, 30, 90))
    for turned in others:
        assert turned["peak_load_kN"] == approx(level["peak_load_kN"], rel=0.03)
        assert turned["peak_shear_kN"] == approx(turned["peak_load_kN"], rel=0.005)
        assert turned["failure_mode"] == level["failure_mode"]


def test_an_upright_wall_is_read_like_a_lying_one():
    upright, lying = (sf.run(fault(f"shear-wall-{name}")) for name in ("upright", "lying"))
    assert upright.curve["shear_kN"] == approx(np.abs(upright.curve["load_kN"]), abs=1)
    assert upright.summary["failure_mode"] == lying.summary["failure_mode"] != "bearing"
    assert upright.summary["events"].keys() == lying.summary["events"].keys() >= {"flexural_cracking"}
    for name, event in lying.summary["events"].items():
        assert upright.summary["events"][name]["load_kN"] == approx(event["load_kN"], rel=0.06)
    shears = np.concatenate([each.get_segments()[0][:, 1] for each in upright.plot("shear").axes[0].collections[1:2]])
    assert np.abs(shears).max() == approx(upright.summary["peak_load_kN"], rel=0.005)


def test_the_reactions_of_a_clamp_balance_the_load_while_the_member_fails():
    curve = sf.run(fault("shear-wall-lying").replace(analysis={"mesh_size": 200})).curve
    assert np.abs(curve["reaction_1_kN"]) == approx(curve["load_kN"], abs=0.005 * curve["load_kN"].max())


def test_a_turned_member_starts_with_the_step_of_a_level_one():
    level, turned = (built(random_region("tapered", 3, angle), "loading")[0].curve for angle in (0, 37))
    assert turned["load_kN"] == approx(level["load_kN"], rel=1e-3)


def test_a_cut_through_the_inner_corner_of_a_knee_does_not_count_as_its_shear():
    curve = built(random_region("knee", 215), "loading")[0].curve
    assert curve["shear_kN"][-1] == approx(curve["load_kN"][-1], rel=0.005)


def test_the_shear_in_a_portal_is_half_its_load_and_half_its_beam():
    summary = sf.run(fault("portal-default-mesh").replace(analysis={"mesh_size": 150})).summary
    weight = 5.4 * 0.3 * 0.2 * 24
    assert summary["peak_shear_kN"] == approx((summary["peak_load_kN"] + weight) / 2, abs=0.5)
    assert any("fewer than six elements over the depth of 300 mm" in each for each in summary["warnings"])


@pytest.mark.parametrize("angle", [0, 37, 90])
@pytest.mark.parametrize(
    ("outline", "holes", "depth"),
    [
        (rectangle(3000, 400), [], 400),
        (fault("portal-default-mesh").region.outline, [], 300),
        (rectangle(3000, 1500), [np.add(rectangle(600, 600), [500, 400])], 1500),  # an opening
        (rectangle(4000, 3000), [np.add(rectangle(3500, 2500), 250)], 250),  # a culvert
    ],
)
def test_the_depth_is_that_of_the_members(outline, holes, depth, angle):
    outline, *holes = (np.array(placed(each, angle, (70, -900))) for each in (outline, *holes))
    assert Faces.of_outline(outline, holes).depth == approx(depth)


def axes_of(outline, support, load, angle):
    region = sf.Region(outline=outline, thickness=300, edges={"held": support, "loaded": load})
    supports, loads = [sf.Support(edge="held", fix="xy", rigid=True)], [sf.Load(edge="loaded", angle=angle)]
    model = sf.Model(region=region, concrete={"fc": 30}, supports=supports, loads=loads, analysis={"mesh_size": 100})
    return Record(model, discretise(model)).axes


def test_the_axis_of_a_haunched_beam_a_low_wall_and_a_corbel():
    haunched = [[0, 0], [1500, 400], [4500, 400], [6000, 0], [6000, 900], [0, 900]]
    assert axes_of(haunched, [[0, 0], [0, 900]], [[2800, 900], [3200, 900]], -90).is_level
    low_wall = rectangle(5000, 1500), [[0, 0], [5000, 0]], [[0, 1500], [5000, 1500]]
    assert axes_of(*low_wall, -60).direction == approx([0, 1]) and axes_of(*low_wall, -90).is_level
    column = [[0, 0], [400, 0], [400, 800], [700, 1000], [700, 1250], [400, 1250], [400, 2000], [0, 2000]]
    axes = axes_of(column, column[:2], [[500, 1250], [650, 1250]], -90)
    (x, y), level = axes.mesh.centres.T, np.abs(axes.along[:, 0])
    assert level[x > 500] == approx(1) and level[(y < 700) | (y > 1400)] == approx(0)


def test_the_default_mesh_of_a_frame_follows_its_members(tmp_path):
    portal = fault("portal-default-mesh")
    corners = "".join(f"Point({n}) = {{{x}, {y}, 0}};\n" for n, (x, y) in enumerate(portal.region.outline, 1))
    sides = "".join(f"Line({n}) = {{{n}, {n % 8 + 1}}};\n" for n in range(1, 9))
    (file := tmp_path / "portal.geo").write_text(
        f"{corners}{sides}Curve Loop(1) = {{1:8}};\nPlane Surface(1) = {{1}};\n"
    )
    drawn = portal.replace(region=sf.Region(file=file, thickness=200, edges=portal.region.edges))
    for model in (portal, drawn):
        structure = discretise(model)
        assert structure.averaging_length == approx(300 / 6)
        assert np.sqrt(np.median(structure.mesh.areas)) == approx(300 / 8, rel=0.1)
        assert not any("coarse" in each for each in shape_warnings(Record(model, structure)))


def test_a_coarse_mesh_gets_a_warning():
    assert "fewer than six elements" in warnings_of(beam(analysis={"mesh_size": 80}))
    assert not warnings_of(beam(analysis={}))
    pierced = random_region("pierced", 0)
    assert "fewer than four elements across parts" in warnings_of(pierced)
    assert "coarse" not in warnings_of(pierced.replace(analysis={}))


def test_stirrups_run_across_the_member_and_are_placed_along_it():
    for smeared in (True, False):
        stirrups = [sf.Stirrup(area=100, spacing=100, fy=500, to=1000, smeared=smeared)]
        model = random_region("cantilever", 0, 30, (500, 200)).replace(stirrups=stirrups)
        structure = discretise(model)
        links = structure.links[structure.links["distributed"] == 1]
        assert np.degrees(np.arctan2(links["sin"], links["cos"])) / 2 == approx(-60, abs=1e-3)
        assert links["volume"].sum() == approx(10 * 100 * 6 * structure.averaging_length, rel=0.02)
        assert "at 120 degrees to x" in warnings_of(model)
    knee = discretise(random_region("knee", 0))
    links = knee.links[knee.links["distributed"] == 1]
    x, y = knee.points.position[links["host"]].T
    assert links["cos"][y < -100] == approx(1) and links["cos"][x > 1000] == approx(-1)


def test_the_grid_is_halved_only_around_a_small_plate():
    mesh = discretise(fault("bt72-120ft")).mesh
    widths, x = np.ptp(mesh.corners[..., 0], axis=1), mesh.centres[:, 0]
    assert widths[(x > 102) & (x < 1000)].max() < 254 / 2.9 and widths[(x > 8000) & (x < 28000)].min() > 2032 / 13
    assert len(np.unique(discretise(beam(analysis={})).mesh.nodes[:, 1].round(3))) == 13


def test_a_chamfer_is_not_the_web():
    assert Profile([(0, 220), (40, 300), (560, 300), (600, 220)]).web_width == 300
    assert Profile([(0, 100), (0, 100), (450, 100), (450, 600), (600, 600)]).web_width == 100  # a tee's rib
    assert Profile([(0, 80), (50, 400), (150, 400), (200, 120), (600, 120)]).web() == approx((195, 600), abs=2)
    assert all(each.web_width == each.widths.min() for each in catalog().values())

    chamfered = fault("girder-chamfer")
    plain = chamfered.replace(girder=chamfered.girder.replace(profile=[[0, 300], [600, 300]]))
    result, twin = sf.run(chamfered), sf.run(plain)
    assert result.summary["cracking_load_kN"] == approx(twin.summary["cracking_load_kN"], rel=0.08)
    assert (forces := result.section(1000))["web_kN"] == approx(forces["shear_kN"])

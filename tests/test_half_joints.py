"""Half joints: the mesh and the run against a region, and the two bounds and the rating against hand calculations."""

import math

import numpy as np
import pytest
from helpers import FAULTS, ROOT
from pytest import approx

import strutfield as sf
from strutfield.elements.discretise import discretise
from strutfield.member.resolve import resolve
from strutfield.model.writer import as_tables

TWIN = sf.read_model(FAULTS / "half-joint-twin.toml")
JOINT = {"end": "left", "length": 350, "depth": 450}
HANGERS, TIE, STIRRUPS = (4 * math.pi * 8**2 * 420, 4 * math.pi * 10**2 * 420, 226 * 420 / 150)  # N, N and N/mm
AXLE = {"name": "axle", "axles": [1e5]}


def girder(**tables):
    """The twin, as a girder."""
    own = {
        "region": None,
        "girder": {"length": 4000, "profile": [[0, 400], [900, 400]]},
        "half_joints": [JOINT],
        "supports": [{"x": 150, "plate": 150}, {"x": 3800, "plate": 200}],
        "loads": [{"x": 1850, "plate": 300}],
    }
    return sf.Model(**as_tables(TWIN) | own | tables)


def mirrored(model):
    return model.replace(
        half_joints=[each.replace(end="right") for each in model.half_joints],
        bars=[each.replace(path=[(4000 - x, y) for x, y in each.path]) for each in model.bars],
        stirrups=[model.stirrups[0].replace(from_=None, to=3500)],
        supports=[each.replace(x=4000 - each.x) for each in model.supports],
        loads=[each.replace(x=4000 - each.x) for each in model.loads],
    )


def bounds(model):
    found = sf.check(model, methods="ec2-2023").summary["other_checks"]
    return found["half_joints[1]-lower-bound"], found["half_joints[1]-upper-bound"]


@pytest.fixture(autouse=True)
def few_slices(monkeypatch):
    monkeypatch.setattr("strutfield.checks.sections.stages.SLICES", 8)


def test_a_girder_is_as_strong_as_its_twin_and_names_what_gave_way(tmp_path):
    ours, theirs = (sf.run(each.replace(analysis={"stop_ratio": 0.85})) for each in (girder(), TWIN))
    assert ours.summary["peak_load_kN"] == approx(theirs.summary["peak_load_kN"], rel=0.05)
    assert (ours.summary["failure_mode"], ours.summary["failure_x_mm"]) == ("re-entrant corner", 350)
    assert {"name": "bars[1]", "fate": "broke"} in ours.summary["failure_steel"]
    ours.write(tmp_path)
    stored = sf.read_result(tmp_path)
    assert stored.model == ours.model and "bars[1] broke" in str(stored)


def test_hangers_that_are_cut_through_are_named():
    model = sf.read_model(FAULTS / "half-joint-misnamed.toml").replace(analysis={"mesh_size": 75})
    summary = sf.run(model).summary
    assert [summary[f"failure_{key}"] for key in ("mode", "x_mm", "y_mm")] == ["re-entrant corner", 350, 450]
    assert summary["failure_steel"][0] == {"name": "bars[1]", "fate": "was cut through"}


@pytest.mark.parametrize("has_opening", [False, True])
def test_the_mesh_follows_both_corners_and_the_bearings_pull_on_the_nibs(has_opening):
    model = girder(
        half_joints=[JOINT | {"horizontal_force": 5e4}, {"end": "right", "length": 410, "depth": 520}],
        bars=[{"area": 3000, "cover": 50, "fy": 420}],
        strands=[{"diameter": 12.7, "height": height, "stress": 1000} for height in (100, 400)],
        deck={"width": 900, "thickness": 150, "fc": 30},
        openings=[{"x": 2000, "height": 500, "length": 200, "depth": 100}] * has_opening,
        analysis={"mesh_size": 100},
        damage=[],
    )
    structure = discretise(model)
    assert structure.mesh.areas.sum() == approx(4000 * 1050 - 350 * 450 - 410 * 380 - 2e4 * has_opening)
    assert [each.line[:, 0].tolist() for each in resolve(model).line_steel] == [[350, 3590], [350, 4000], [350, 3590]]
    assert np.array([each.centre for each in structure.loading.supports]) == approx(np.array([[150, 450], [3800, 380]]))
    pulls, (x, y) = structure.loading.constant.nodal[::2], structure.mesh.nodes.T
    assert (pulls[(x < 350) & (y == 450)].sum(), pulls[(x > 3590) & (y == 380)].sum()) == approx((-5e4, 5e4))


def test_the_two_bounds_at_either_end():
    """The hangers and the stirrups within 300 mm of the corner yield. The hinge lies at the top bars."""
    runs = np.arange(200, 1000)
    moments = TIE * 350 + 0.7 * HANGERS * (runs - 60) + STIRRUPS * (runs - 150) ** 2 / 2
    moments += 0.85 * 0.84 * 40 * 400 * 50**2 / 2
    expected = 0.7 * HANGERS + 150 * STIRRUPS, (moments / (runs + 200)).min()
    for model in (girder(), mirrored(girder())):
        assert [1e3 * each["shear_kN"] for each in bounds(model)] == approx(expected, rel=0.005)
    assert bounds(girder())[0]["shear_kN"] == approx(331, abs=0.5)


def test_a_weak_tie_a_pull_and_a_diagonal_bar():
    """With only the hangers, the strut runs 260 mm and rises 360 mm. The top chord is 394 mm above the tie."""
    hangers, tie, *others = TWIN.bars
    plain = {"bars": [hangers, tie.replace(count=1), *others], "stirrups": [{"area": 226, "spacing": 150, "fy": 420}]}
    plain["stirrups"][0]["from"] = 700
    lower, upper = bounds(girder(**plain))
    assert 1e3 * lower["shear_kN"] == approx(TIE / 4 * 360 / 260, rel=0.01) and "nib's tie" in lower["limit"]
    pulled = bounds(girder(half_joints=[JOINT | {"horizontal_force": 5e4}], **plain))
    assert 1e3 * pulled[0]["shear_kN"] == approx((TIE / 4 - 5e4 * 444 / 394) * 360 / 260, rel=0.01)
    assert pulled[0]["shear_kN"] < pulled[1]["shear_kN"] < upper["shear_kN"]

    diagonal = {"area": 400, "path": [[50, 860], [850, 60], [2000, 60]], "fy": 420}
    with_diagonal = bounds(girder(**plain | {"bars": [*plain["bars"], diagonal]}))[0]
    assert with_diagonal["R_diagonals_kN"] == approx(0.4 * 420 * math.sqrt(0.5))


def test_a_tie_counts_only_as_far_as_it_is_anchored():
    hangers, tie, *others = TWIN.bars
    straight = tie.replace(ends="straight", development_length=780)  # 195 mm of it lie behind the bearing's edge
    assert 1e3 * bounds(girder(bars=[hangers, straight, *others]))[0]["T_nib_max_kN"] == approx(TIE / 4, rel=0.05)
    short = tie.replace(path=[[30, 500], [500, 500]])
    assert bounds(girder(bars=[hangers, short, *others]))[0]["shear_kN"] == 0


def test_the_joint_is_rated_by_its_reaction_by_both_methods():
    rating = {"code": "eurocode", "vehicles": [AXLE], "shear_distribution": 1, "moment_distribution": 1}
    model = girder(loads=[], rating=rating | {"service": False}, analysis={"mesh_size": 112})
    summary = sf.rate(model, method="fe", workers=1).summary
    by_code, by_runs = summary["by_code"]["governing"][0], summary["governing"][0]
    weight = 24e-6 * 400 * (450 * (350 * 3625 / 3650 - 150) + 900 * 3650 * 1625 / 3650)
    expected = ((0.7 * HANGERS + 150 * STIRRUPS) / 1.15 - 1.35 * weight) / 1.35e5
    assert (by_code["action"], by_code["x_mm"], by_code["factor"]) == ("half joint", 350, approx(expected, rel=1e-3))
    assert by_runs["action"] == "half joint" and expected < by_runs["factor"] < 2 * expected
    assert min(each["x_mm"] for each in summary["by_code"]["ratings"] if each["action"] != "half joint") >= 800


def test_the_template_is_weaker_where_it_has_corroded():
    left, right = sf.check(sf.read_model(ROOT / "fem" / "commands" / "half-joint.toml"), methods="ec2").summary[
        "half_joints"
    ]
    assert left["lower_bound_kN"] < right["lower_bound_kN"] < right["upper_bound_kN"] > left["upper_bound_kN"]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"half_joints": [JOINT | {"depth": 950}]}, r"half_joints\[1\].depth = 950 mm: leaves no notch in a girder"),
        ({"half_joints": [JOINT | {"length": 2000}]}, "too long for a nib"),
        ({"half_joints": [JOINT, JOINT]}, "two are at the same end"),
        ({"supports": [{"x": 300, "plate": 150}, {"x": 3800}]}, "its plate reaches past the corner"),
        ({"supports": [{"x": 600}, {"x": 3800}]}, "0 supports lie under its nib"),
        ({"bars": [{"area": 500, "path": [[30, 600], [600, 100]], "fy": 420}]}, "outside the concrete"),
        ({"bars": [{"area": 500, "height": 60, "from": 100, "fy": 420}]}, "outside the concrete"),
    ],
)
def test_a_half_joint_that_cannot_be_is_refused(tables, message):
    with pytest.raises(sf.ModelError, match=message):
        girder(**tables)

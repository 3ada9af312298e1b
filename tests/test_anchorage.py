"""The ends of bars and strands, against the development lengths of ACI 318."""

import numpy as np
import pytest
from helpers import beam, built
from pytest import approx

import strutfield as sf
from strutfield.member.resolve import resolve

# A No. 8 bar of Grade 60 in 4,000 psi concrete, by hand:
# 0.075 x 60,000 / (63.25 x 2.5) and 60,000 x 0.867 / (55 x 63.25).
STRAIGHT, HOOKED, YIELD = 28.46 * 25.4, 14.95 * 25.4, 0.79 * 60 * 4.448


def pull_out(embedment, end):
    """A bar that is pulled out of a long, stout block, through a neck too thin to carry anything."""
    bar = sf.Bar(diameter="#8", fy="60 ksi", path=[[1200 - embedment, 150], [1300, 150]], ends=[end, "head"])
    return sf.Model(
        region=sf.Region(
            thickness=2000,
            outline=[[0, 0], [1200, 0], [1200, 100], [1300, 100], [1300, 200], [1200, 200], [1200, 300], [0, 300]],
            edges={"back": [[0, 0], [0, 300]], "grip": [[1300, 100], [1300, 200]]},
        ),
        concrete=sf.Concrete(fc="4000 psi", unit_weight=0),
        bars=[bar],
        damage=[sf.Damage(from_=1200, spalled=[0, 300], loss=0.98)],
        supports=[sf.Support(edge="back", fix="xy", rigid=True)],
        loads=[sf.Load(edge="grip", angle=0)],
        analysis=sf.Analysis(mesh_size=50),
    )


@pytest.mark.parametrize(
    ("embedment", "end", "share"),
    [(STRAIGHT / 2, "straight", 0.5), (STRAIGHT, "straight", 1), (HOOKED / 2, "hook", 1 - HOOKED / 2 / STRAIGHT)],
)
def test_a_bar_pulls_out_at_the_force_that_its_length_develops(embedment, end, share):
    summary = sf.run(pull_out(embedment, end)).summary
    assert summary["peak_load_kN"] == approx(share * YIELD, rel=0.06)
    assert share == 1 or (summary["failure_mode"] == "anchorage" and "bars[1] pulls out" in summary["warnings"][0])


def short_bars(**keys):
    bar = sf.Bar(count=2, diameter=25, fy=500, path=[[150, 50], [3950, 50]], **keys)
    return beam(
        strands=[], bars=[bar], loads=[sf.Load(x=600, plate=200)], analysis=sf.Analysis(mesh_size=100, stop_ratio=0.9)
    )


@pytest.mark.parametrize("bond", [None, "perfect"])
def test_a_bar_that_is_cut_off_pulls_out_at_its_mean_bond_unless_that_is_perfect(bond):
    model = pull_out(200, "straight")
    summary = sf.run(model.replace(bars=[model.bars[0].replace(ends=None, bond=bond)])).summary
    if bond:
        assert summary["failure_mode"] != "anchorage" and summary["peak_load_kN"] > 0.9 * YIELD
    else:  # Marti et al. (1998)
        assert summary["peak_load_kN"] == approx(0.6 * 27.58 ** (2 / 3) * np.pi * 25.4 * 200 / 1e3, rel=0.06)
        assert summary["failure_mode"] == "anchorage"


def flush_strands(bond=None, **settings):
    """Its bearings lie at its very ends, and its loads near them."""
    return beam(
        strands=[sf.Strand(count=3, diameter=15.2, height=60, stress=1000, bond=bond)],
        supports=[sf.Support(x=x, plate=100) for x in (50, 3950)],
        loads=[sf.Load(x=x, plate=100) for x in (650, 3350)],
        analysis=sf.Analysis(mesh_size=50, stop_ratio=0.9, **settings),
    )


def test_strands_that_end_at_a_bearing_pull_out_by_default():
    half, whole, perfect = map(sf.run, (flush_strands(), flush_strands(symmetry=False), flush_strands("perfect")))
    assert half.summary["failure_mode"] == "anchorage" and "strands[1] pulls out" in " ".join(half.summary["warnings"])
    assert half.summary["peak_load_kN"] < 0.85 * perfect.summary["peak_load_kN"]
    assert half.summary["peak_load_kN"] == approx(whole.summary["peak_load_kN"], rel=0.01)
    slips = [each.links(each.summary["peak_step"] // 2)["slip"] for each in (half, whole)]
    assert slips[0] == approx(slips[1], abs=0.05 * float(np.abs(slips[1]).max())) and slips[0][0] * slips[0][-1] < 0
    assert "peak_end_slip_mm" not in perfect.summary


def test_a_bar_that_is_cut_off_in_a_hinge_does_not_name_the_failure():
    bars = [sf.Bar(count=2, diameter=16, height=50, fy=500), sf.Bar(diameter=10, height=50, fy=500, to=1950)]
    summary = sf.run(beam(strands=[], bars=bars, analysis=sf.Analysis(mesh_size=100, stop_ratio=0.9))).summary
    assert summary["peak_end_slip_mm"] > 1 and summary["failure_mode"] in ("flexure", "steel rupture")


def test_the_pressure_of_a_bearing_grips_the_strands_over_it():
    """A block under a uniform pressure, which does not pull on the strand."""
    pressed = beam(
        girder=sf.Girder(length=400, profile=[[0, 200], [400, 200]]),
        concrete=sf.Concrete(fc=40, unit_weight=0),
        strands=[sf.Strand(diameter=12.7, height=200, stress=0)],
        stirrups=[],
        supports=[sf.Support(x=x, plate=200) for x in (100, 300)],
        loads=[sf.Load(from_=0, to=400, force=400e3, constant=True), sf.Load(x=200)],
    )
    bonds = built(pressed, "constant")[1].state.bonds
    share = bonds["strength"].sum() / (40 ** (2 / 3) / 3)  # of the strand's surface, in the part that is computed
    assert bonds["friction"].sum() / share == approx(0.4 * 5, rel=0.02)


def test_a_short_end_fails_by_anchorage_or_is_warned_of():
    perfect = sf.run(short_bars(bond="perfect")).summary
    straight, headed = (sf.run(short_bars(ends=ends)).summary for ends in ("straight", "head"))
    assert (
        straight["failure_mode"] == "anchorage"
        and straight["failure_x_mm"] < 400
        and headed["failure_mode"] != "anchorage"
    )
    assert straight["peak_load_kN"] < 0.8 * min(headed["peak_load_kN"], perfect["peak_load_kN"])
    warned = [
        any("Perfect bond may overstate" in each for each in summary["warnings"])
        for summary in (perfect, straight, headed)
    ]
    assert warned == [True, False, False]


def test_a_strand_has_the_bond_that_develops_it_as_the_code_says():
    strand = sf.Strand(
        area=99, diameter="0.5 in", height=140, stress="150 ksi", fpu="270 ksi", development_length="code"
    )
    result, system = built(beam(strands=[strand], girder=sf.Girder(length=6000, profile=[[0, 200], [400, 200]])))
    joints = result.links(-1)["ends"][:, :, 0].mean(axis=1)
    anchored = np.cumsum(system.structure.bonds["strength"])[:-1] / 99 / 6.895
    assert np.interp(25.4 * np.array([15, 60, 90]), joints, anchored) == approx([75, 210, 270], rel=0.01)


def test_the_checks_count_bars_as_far_as_they_are_developed():
    def strength(**keys):
        bar = sf.Bar(count=2, diameter=16, fy=500, path=[[1700, 50], [3950, 50]], **keys)
        model = beam(strands=[], bars=[bar, sf.Bar(area=10, fy=500, height=50)])
        return sf.check(model, at=1900, methods=["aashto-2007-general"]).summary["methods"]["aashto-2007-general"]

    short, whole = strength(development_length=800), strength(ends="head")
    twin = beam(strands=[], bars=[sf.Bar(area=np.pi * 16**2 / 2 / 4 + 10, fy=500, height=50)])
    twin = sf.check(twin, at=1900, methods=["aashto-2007-general"]).summary["methods"]["aashto-2007-general"]
    assert short["shear_kN"] == approx(twin["shear_kN"], rel=1e-3) and whole["shear_kN"] == approx(
        strength()["shear_kN"]
    )
    assert short["dv_mm"] > whole["dv_mm"]  # less steel has a longer lever arm


def test_harped_strands_follow_their_hold_downs():
    strand = sf.Strand(area=99, stress=1000, height=60, hold_downs=["1.5 m", 2500], end_height=[300, "0.2 m"])
    (steel,) = resolve(beam(strands=[strand])).line_steel
    assert steel.line.tolist() == [[0, 300], [1500, 60], [2500, 60], [4000, 200]] and steel.has_path


@pytest.mark.parametrize(
    ("table", "keys", "words"),
    [
        ("bars", {"ends": "hooked"}, r"bars\[1\].ends = 'hooked': must be 'straight', 'hook' or 'head'"),
        ("bars", {"ends": ["hook"] * 3}, "one value for both ends, or a pair"),
        ("bars", {"development_length": 1.2}, "a bare number is in mm"),
        ("bars", {"development_length": 900, "bond": "bar"}, "keep one of the two"),
        ("bars", {"ends": "hook", "bond": "perfect"}, "keep one of the two"),
        ("strands", {"debonded": [1000, 3000]}, "leaves no bond"),
        ("strands", {"debonded": [100, "3 kN"]}, r"strands\[1\].debonded = .*must be a length"),
        ("strands", {"hold_downs": [1000]}, "go together"),
        ("strands", {"hold_downs": [2500, 1500], "end_height": 300}, "from left to right"),
        ("strands", {"hold_downs": [1.5, 2.5], "end_height": 300}, "a bare number is in mm"),
        ("strands", {"hold_downs": [2000], "end_height": 500}, "end_height = 500.* outside the concrete"),
    ],
)
def test_bad_ends_are_refused(table, keys, words):
    with pytest.raises(sf.ModelError, match=words):
        beam(**{table: [{"area": 99, "height": 60, "fy" if table == "bars" else "stress": 500} | keys]})

"""The longitudinal tie, the deck's joint and the service stresses, each against a hand calculation."""

import math

import pytest
from helpers import beam
from pytest import approx
from test_current_codes import BARS, INCH, KIP, KSI, RATED, cot, rated_girder, reinforced

import strutfield as sf
from strutfield.checks.sections.state import LoadedSpan
from strutfield.codes.aashto import shear_2020, tie
from strutfield.codes.eurocode import materials
from strutfield.member.resolve import resolve
from strutfield.report.page import code_checks

AASHTO, EC2 = "aashto-2020", "ec2-2023"
DECK = sf.Deck(width=600, thickness=100, fc=30, Ec=24000, unit_weight=25e-6)


def other(model, name, kind, **keys):
    return sf.check(model, methods=name, **keys).summary["other_checks"][f"{name}-{kind}"]


def stresses(model, name=AASHTO, **keys):
    found = sf.check(model, methods=name, **keys).summary["service_stresses"]
    return {key.removeprefix(f"{name}-"): each for key, each in found.items()}


# The tie


def test_the_tie_of_the_worked_rating():
    member = resolve(rated_girder())
    span = LoadedSpan(member, member.girder)
    section = span.section(305 * INCH)

    def pull(factor):
        state = span.state(section, factor * 1.75 * 90.33e3 * KIP / span.scaled_shear(section.x))
        return tie.pull(state, shear_2020.general(state, True), state.moment, 1.0)[0] / 1e3 / KIP

    assert (pull(1.287), pull(1.488)) == approx((806.3, 3.672 * 240), 2e-3)


def test_the_tie_fails_at_the_load_that_gives_its_angle():
    found, fpu = other(rated_girder(), AASHTO, "tie", at=RATED, factored=True), 270
    V = found["shear_kN"] / KIP
    M = 605.6 * 12 + (V - 114.75) * 60
    dv = found["dv_mm"] / INCH
    angle = 29 + 3500 * (M / dv + V - 3.672 * 0.7 * fpu) / (28500 * 3.672)
    fps = fpu * (1 - 0.28 * 3.672 * fpu / (0.85 * 8 * 72 * 0.65) / 51.01)
    assert M / dv + (V / 0.9 - 0.5 * 0.4 * 60 * dv * cot(angle) / 9) * cot(angle) == approx(3.672 * fps, 1e-3)


@pytest.mark.parametrize("x", [800, 3200])
def test_strands_that_end_at_the_bearing_fail_there_first(x):
    strands = [sf.Strand(count=6, area=99, diameter=12.7, height=40, stress=1000, transfer_length=762)]
    supports = [sf.Support(x=each, plate=50) for each in (25, 3975)]
    found = other(reinforced(strands=strands, bars=[], supports=supports, loads=[sf.Load(x=x)]), AASHTO, "tie")
    V, reach = found["shear_kN"], 50 + 40 * found["cot_theta"]
    assert found["limit"].endswith("at the end bearing") and found["before_shear"]
    assert min(found["x_tie_mm"], 4000 - found["x_tie_mm"]) == approx(reach) and (found["x_tie_mm"] < 2000) == (
        x < 2000
    )
    assert (V - 0.5 * min(V, found["Vs_kN"])) * found["cot_theta"] == approx(594 * reach / 762, 1e-4)


def test_the_tie_needs_no_more_than_the_peak_moment_does():
    found = other(reinforced(), AASHTO, "tie", factored=True)
    assert found["load_kN"] * 900 == approx(750 * 315 * 0.9, 1e-5) and "peak moment" in found["limit"]


def test_the_european_tie_takes_the_steepest_struts_or_else_shifts_the_moment():
    V = other(reinforced(), EC2, "tie", at=1000, factored=True)["shear_kN"]
    assert V * 1800 / 315 > 750 / 1.15 and V * 800 / 315 + V * max(
        V / (157 / 150 * 0.315 * 500 / 1.15), 1
    ) / 2 == approx(750 / 1.15, 1e-5)
    bare = other(reinforced(stirrups=[]), EC2, "tie", at=1000)["shear_kN"]
    assert bare * (800 + 350) / 315 == approx(750, 1e-5)


def test_a_tendon_above_mid_depth_helps_only_the_european_tie():
    model = reinforced(tendons=[sf.Tendon(area=400, height=220, stress=1000)])
    assert other(model, EC2, "tie", at=1000)["FRd_kN"] == approx(750 + 400 * (180 - 35) / 315)
    american = other(model, AASHTO, "tie", at=1000)
    assert american["T_kN"] == approx(750, 1e-5) and "outside the tension half" in american["notes"][0]


def test_a_tie_over_a_pier_is_the_top_steel():
    top = [*BARS, sf.Bar(area=300, height=350, fy=500)]
    supports = [sf.Support(x=x, plate=100) for x in (200, 2000, 3800)]
    found = other(
        reinforced(bars=top, supports=supports, loads=[sf.Load(x=1100), sf.Load(x=2900)]), AASHTO, "tie", at=1900
    )
    assert found["As_fy_kN"] == approx(150)
    # It needs no more steel than the pier's moment alone does, to which the bottom bars add a little.
    pier = 3 / 16 * found["load_kN"] / 2 * 1.8
    assert pier == approx(found["M_resisted_kNm"], 2e-3) and 1 <= pier / (0.15 * found["dv_mm"]) < 1.04


# The joint


@pytest.mark.parametrize(
    ("codes", "width", "stress"),
    [
        ({}, 200, 0.075 * KSI + 0.6 * 157 / 30e3 * 60 * KSI),
        ({"joint": "rough"}, 200, 0.28 * KSI + 157 / 30e3 * 60 * KSI),
        ({"joint": "rough", "joint_stirrups": 0}, 200, 0.28 * KSI),
        ({"joint": "rough", "joint_width": 50}, 50, 0.3 * 30),
    ],
)
def test_the_american_joint(codes, width, stress):
    found = other(reinforced(deck=DECK, codes=codes), AASHTO, "joint", at=1000, factored=True)
    assert 1e3 * found["shear_kN"] == approx(0.9 * stress * width * 400, 1e-5)
    assert any("smooth" in note for note in found["notes"]) == (not codes)


@pytest.mark.parametrize(("joint", "cv1", "mu"), [("smooth", 0.08, 0.6), ("rough", 0.15, 0.7)])
def test_the_european_joint_on_a_narrow_haunch(joint, cv1, mu):
    deck = DECK.replace(haunch=sf.Haunch(depth=50, width=150))
    found = other(reinforced(deck=deck, codes={"joint": joint}), EC2, "joint", at=1000, factored=True)
    assert found["shear_kN"] == approx((cv1 * 30**0.5 / 1.5 * 150 + mu * 157 / 150 * 500 / 1.15) * 0.45, 1e-5)


# Stresses


def pretensioned(**tables):
    strand = sf.Strand(count=4, area=100, diameter=12.7, height=100, jacking=1400, losses=200)
    concrete = sf.Concrete(fc=40, fci=30, Ec=30000, unit_weight=25e-6)
    loads = [sf.Load(x=2000, force="60 kN"), sf.Load(x=2000, force="10 kN", constant=True)]
    return beam(**{"concrete": concrete, "strands": [strand], "deck": DECK, "loads": loads} | tables)


def test_stresses_through_the_stages_of_a_composite_beam():
    area, modulus, weight = 80e3, 200 * 400**2 / 6, 2 * (3600**2 / 8 - 200**2 / 2)
    n, inertia = 200e3 / (30000 * 0.75**0.3), 200 * modulus
    released = 400 * (1400 + n * weight * 100 / inertia) / (1 + n * 400 * (1 / area + 100**2 / inertia))
    found = stresses(pretensioned(), at=2000)
    assert found["release-compression"]["value_MPa"] == approx(
        released / area + (100 * released - weight) / modulus, 1e-4
    )
    assert found["release-tension"]["value_MPa"] == approx((100 * released - weight) / modulus - released / area, 1e-4)
    assert (found["release-compression"]["met"], found["release-tension"]["met"]) == (True, False)

    force, centroid = released - 400 * 200, (80e3 * 200 + 48e3 * 450) / 128e3
    composite = inertia + 80e3 * (centroid - 200) ** 2 + 48e3 * (100**2 / 12 + (450 - centroid) ** 2)
    per_kN = 900e3 * centroid / composite
    permanent = force / area + (100 * force - 1.75 * weight) / modulus - 10 * per_kN
    allowed = 0.19 * math.sqrt(40 * KSI)
    assert found["permanent-compression"]["value_MPa"] == approx(permanent, 1e-4)
    assert found["traffic-tension"]["value_MPa"] == approx(60 * per_kN - permanent, abs=2e-3)
    assert found["traffic-tension"]["load_kN"] == approx((permanent + allowed) / per_kN, 1e-4)
    top = found["traffic-compression"]
    assert top["face"] == "top of the deck" and top["value_MPa"] == approx(
        0.8 * 63e6 * (500 - centroid) / composite, 1e-4
    )
    assert [each["limit_MPa"] for each in found.values()] == approx(
        [19.5, 0.0948 * math.sqrt(30 * KSI), 18, 18, allowed]
    )


def test_release_knows_neither_later_losses_nor_damage():
    model = pretensioned()
    strand, new = model.strands[0], stresses(model)["release-compression"]
    aged = model.replace(
        strands=[strand.replace(losses=0, stress=900)],
        damage=[{"from": 500, "to": 3500, "steel": "strands[1]", "loss": 0.3}],
    )
    assert stresses(aged)["release-compression"]["value_MPa"] == approx(new["value_MPa"], 1e-4)
    assert new["x_mm"] == approx(762, abs=0.01)  # where the transfer ends, and the weight helps least


def test_a_stress_that_the_model_cannot_tell_does_not_pass():
    check = sf.check(beam(), methods=AASHTO)
    assert [each["met"] for each in check.summary["service_stresses"].values()] == [None, None, True, None, None]
    assert any("strands[1].jacking, concrete.fci" in each for each in check.summary["warnings"])
    assert stresses(reinforced()) == {} and stresses(beam(), "aci318-19") == {}


def test_severe_exposure_and_unbonded_tendons_allow_less_tension():
    severe = pretensioned(codes={"severe_exposure": True})
    assert stresses(severe, at=2000)["traffic-tension"]["limit_MPa"] == approx(0.0948 * math.sqrt(40 * KSI))
    assert stresses(severe, EC2, at=2000)["traffic-tension"]["limit_MPa"] == 0
    tendon = sf.Tendon(area=300, height=150, stress=1000, duct=sf.Duct(diameter=40, grouted=False))
    tension = stresses(reinforced(tendons=[tendon]))["traffic-tension"]
    assert tension["limit_MPa"] == 0 and tension["load_kN"] * 0.9 == approx(0.3 * (50 + 400 / 6), 1e-4)


@pytest.mark.parametrize("fck", [30, 80])
def test_the_european_tensile_strength_is_that_of_structuralcodes(fck):
    code = pytest.importorskip("structuralcodes.codes.ec2_2023")
    assert materials.mean_tensile_strength(fck) == approx(code.fctm(fck))


def test_the_text_and_the_report_show_them():
    class Stopped:
        model = pretensioned()
        summary = dict.fromkeys(["peak_shear_kN", "failure_x_mm", "peak_load_kN", "status", "failure_mode"]) | {
            "law": "mcft"
        }

    for shown in (str(sf.check(Stopped.model, methods=[AASHTO, EC2])), "".join(code_checks(Stopped()))):
        assert all(words in shown for words in ("aashto-2020-tie", "ec2-2023-joint", "tension at release", "Aps_fps"))

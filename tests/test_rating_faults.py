"""Inputs that were once rated or checked wrongly. Each file begins with its right value and where that comes from."""

import numpy as np
import pytest
from helpers import FAULTS
from pytest import approx
from test_rating import reinforced

import strutfield as sf
from strutfield.member.resolve import resolve
from strutfield.safety.formulas import ecov
from strutfield.safety.strengths import converted


def fault(name, **tables):
    return sf.read_model(FAULTS / f"{name}.toml").replace(**tables)


def for_hl93(model):
    return model.replace(rating=model.rating.replace(vehicles=["HL-93"]))


def factors(model, **options):
    """At the first level, by action."""
    rows = sf.rate(model, **options).summary["ratings"]
    return {each["action"]: each["factor"] for each in rows if each["level"] == rows[0]["level"]}


def with_loss(model, loss):
    return model.replace(damage=[model.damage[0].replace(loss=loss)])


def loads(model, *methods, **options):
    summary = sf.check(model, methods=methods, **options).summary
    return [summary["methods"][each]["load_kN"] for each in methods]


# A place that can fail


@pytest.mark.parametrize("loss", [0.7, 1])
def test_an_overhang_that_cannot_hold_its_permanent_load_has_no_rating(loss):
    model = with_loss(fault("rate-skips-hogging-at-short-overhang"), loss)
    summary = sf.rate(model).summary
    assert summary["governing"][0]["factor"] == 0 and summary["governing"][0]["x_mm"] <= 951
    assert "under its permanent loads alone" in summary["verdict"][1]
    assert sf.check(model, methods="aashto-2020").summary["flexure"]["load_kN"] == 0


def test_a_permanent_load_on_a_stub_is_rated_although_no_traffic_is():
    """1.25 times 600 kN at 0.25 m is 188 kNm. The bars hold about 50, and the uncracked concrete 120."""
    found = factors(reinforced(loads=[sf.Load(x=50, plate=50, force=6e5, constant=True)]))
    assert found["flexure"] == 0


def test_traffic_on_a_short_overhang_is_rated():
    model = fault("rating-short-overhang")
    summary = sf.rate(model).summary
    assert summary["effects"]["LM1"]["max_hogging_kNm"] == approx(377, abs=0.5)
    flexure = next(each for each in summary["ratings"] if each["action"] == "flexure")
    assert (flexure["factor"], flexure["x_mm"]) == (approx(0.31, abs=0.005), approx(1450))
    without = sf.rate(model.replace(bars=model.bars[:1])).summary
    assert without["governing"][0]["factor"] < 0.31 and "has no top steel" in " ".join(without["cautions"])


@pytest.mark.parametrize(("top", "expected"), [(226, [(0, 140), (17_260, 17_400)]), (2000, [])])
def test_a_stub_that_would_govern_as_a_beam_is_not_rated(top, expected):
    """Even at a factor of 1, an axle at the tip hogs by 1.35 x 0.7 x 300 x 0.7 = 198 kNm. Two 12 mm bars hold 180."""
    model = fault("rating-short-overhang")
    tables = {
        "girder": model.girder.replace(length=17_400),
        "bars": [model.bars[0], sf.Bar(area=top, height=1450, fy=500)],
    }
    model = model.replace(supports=[sf.Support(x=x, plate=300) for x in (700, 16_700)], **tables)
    found = [(each["from_mm"], each["to_mm"]) for each in sf.rate(model).summary["not_rated"]]
    assert found == expected


def test_a_shallow_end_governs_and_its_step_is_not_rated():
    """The finite elements give 497 kN, and the girder at full depth twice that."""
    model = fault("shallow-end-never-checked")
    assert all(300 < each < 497 for each in loads(model, "aashto-2020", "ec2-2023", "aci318-19"))
    rating = sf.rate(model)
    worst, (step,) = rating.summary["governing"][0], rating.summary["not_rated"]
    assert worst["action"] == "shear" and worst["x_mm"] < 900 and worst["factor"] < 2.95 / 2
    assert (step["from_mm"], step["to_mm"]) == (600, 1300) and "Not rated: shear from x = 600 to 1,300 mm" in str(
        rating
    )
    assert "not rated" in [each.get_text() for each in rating.plot().findobj(lambda x: hasattr(x, "get_text"))]


def test_a_web_that_has_spalled_beside_a_bearing_counts():
    """Without stirrups, the strength is in proportion to the web."""
    sound = reinforced(stirrups=[], loads=[], rating={"code": "eurocode"})
    spalled = sound.replace(damage=[{"spalled": [350, 550], "from": 450, "to": 650, "loss": 0.5}])
    assert factors(spalled)["shear"] / factors(sound)["shear"] == approx(0.5 ** (2 / 3), rel=0.02)  # rho_l doubles


@pytest.mark.parametrize("codes", [{"joint": "rough"}, None])
def test_a_deck_that_has_lost_its_joint_has_no_rating(codes):
    assert factors(fault("spall-beside-deck-joint-ignored", codes=codes))["joint"] == 0


def test_an_opening_leaves_a_stretch_that_is_not_rated():
    summary = sf.rate(reinforced(openings=[{"x": 3000, "height": 450, "diameter": 200}])).summary
    stretches = [(each["from_mm"], each["to_mm"], each["action"]) for each in summary["not_rated"]]
    assert stretches == [(2000, 4000, "shear"), (2000, 4000, "tie")]
    assert "Not rated: shear, tie from x = 2,000 to 4,000 mm" in summary["verdict"][-1]
    assert not any(line.startswith("Every vehicle") for line in summary["verdict"])


# Damage never helps


def test_a_spall_lowers_the_rating_without_a_cliff():
    model = fault("spall-raises-rating")
    sound, half, most, whole = (factors(with_loss(model, each), at="50 ft")["flexure"] for each in (0, 0.5, 0.99, 1))
    assert whole < most < half < sound and most - whole < 0.02


def test_a_spalled_soffit_leaves_the_web():
    found = loads(fault("spalled-soffit-no-web"), "aci318-19", "ec2", "aashto-2020")
    assert all(0.8 < each / sound < 1.002 for each, sound in zip(found, (508, 635, 351), strict=True))


@pytest.mark.parametrize("loss", [0.5, 0.9])
def test_a_bar_that_snaps_leaves_the_seven_sound_ones(loss):
    model = with_loss(fault("one-corroded-bar"), loss)
    assert factors(model, at=6300)["flexure"] == approx(1.03, abs=0.005)
    found = sf.check(model, methods="houston", factored=True).summary["flexure"]
    assert found["moment_kNm"] == approx(0.9 * 1571, rel=0.005)


def test_a_duct_that_has_lost_its_grout_rates_as_one_without():
    model = fault("ungrouted-damage-rates-higher-than-ungrouted-duct")
    tendon = model.tendons[0].replace(duct={"diameter": 80, "grouted": False})
    found = factors(model)
    assert found == approx(factors(model.replace(damage=[], tendons=[tendon])), rel=1e-3)
    assert (found["shear"], found["service"]) == approx((1.006, 1.582), abs=1e-3)


def test_the_sound_girder_governs_where_damage_would_help():
    """Bars at mid-depth lower d by more than they add, so ACI's strength in shear rises once they are gone."""
    bars = [sf.Bar(area=2000, height=height, fy=500) for height in (100, 440)]
    sound = reinforced(bars=bars, loads=[sf.Load(x=5300)], rating={"code": "eurocode"})
    damaged, without = sound.replace(damage=[{"steel": "bars[2]", "loss": 1}]), sound.replace(bars=bars[:1])
    assert loads(damaged, "aci318-19") == loads(sound, "aci318-19") < loads(without, "aci318-19")
    ours, before, unlimited = (factors(each, at=1500)["shear"] for each in (damaged, sound, without))
    assert ours == before < 0.9 * unlimited


# Input


def test_mean_strengths_are_lowered():
    model = fault("code-rating-ignores-mean-strengths")
    bars, stirrups = ([each.replace(fy=420 / 1.1) for each in tables] for tables in (model.bars, model.stirrups))
    by_hand = model.replace(safety=None, concrete={"fc": 22}, bars=bars, stirrups=stirrups)
    assert factors(model, at=3000) == approx(factors(by_hand, at=3000))
    assert "safety.strengths" in " ".join(sf.rate(model, at=3000).summary["cautions"])


def test_debonded_lengths_are_from_the_left_whichever_way_a_path_runs():
    model = fault("debonded-ends-swap")
    forwards = model.replace(strands=[model.strands[0].replace(path=model.strands[0].path[::-1]), *model.strands[1:]])
    left, right = (factors(model, at=x) for x in ("10 ft", "91.5 ft"))
    assert left == approx(factors(forwards, at="10 ft")) and left["flexure"] < 0.7 * right["flexure"]


def test_a_point_that_may_mark_thousands_is_doubted():
    model = fault("thousands-point-in-force")
    assert 'write "50000 kg"' in " ".join(sf.rate(model, at=3000).summary["cautions"])
    assert "marks thousands" not in str(resolve(model.replace(loads=[model.loads[0].replace(force="50.125 t")])).doubts)


def test_three_close_girders_take_their_system_factor():
    model = fault("three-girders-system-factor")
    wide = model.replace(rating=model.rating.replace(girder_spacing="6.5 ft"))
    close, apart = (sf.rate(each, at=12_000).summary["ratings"][1]["terms"]["resistance_kNm"] for each in (model, wide))
    assert close == approx(0.85 * apart)


def test_a_given_tensile_strength_takes_its_fractile_and_its_factor():
    assert resolve(converted(fault("given-ft-hardly-reduced"), "design")).concrete.ft == approx(0.7 * 2.9 / 1.5)


def test_the_verdict_says_first_that_there_are_no_losses():
    rating = sf.rate(for_hl93(fault("no-losses-still-rated")), at="40 ft")
    assert str(rating).split("\n\n")[1].startswith("The model has no long-term losses")
    assert any(each.startswith("No long-term losses are given for strands[1]") for each in rating.summary["cautions"])


def test_words_may_be_typed_in_any_case_and_too_many_axles_are_refused_plainly():
    assert sf.Load(x=1, force=1, constant=True, kind="dw").kind == "DW" and sf.Codes(joint="Rough").joint == "rough"
    with pytest.raises(sf.ModelError, match="axles: 61 given, over the limit of 60"):
        sf.Vehicle(name="train", axles=[1e4] * 61, spacings=[1000] * 60)


def test_damage_that_touches_nothing_is_not_said_to_count():
    model = reinforced(damage=[{"steel": "bars[1]", "loss": 0.5, "heights": [500, 600]}])
    words = " ".join(sf.rate(model, at=3000).summary["warnings"])
    assert "has no effect" in words and "is counted" not in words


# Rules


def test_token_stirrups_get_no_relief_from_the_chords():
    model, methods = fault("haunch-token-stirrups"), ("ec2", "ec2-2023", "mc2010")
    assert loads(model, *methods, factored=True) == approx([225.5, 201.4, 238.8], abs=0.06)
    # With the minimum stirrups and more, the concrete alone still gets none.
    found = sf.check(model.replace(stirrups=[sf.Stirrup(area=120, spacing=600, fy=1000)]), methods="ec2", factored=True)
    entry = found.summary["methods"]["ec2"]
    assert entry["shear_kN"] == approx(max(entry["VRdc_kN"], entry["VRds_kN"] + entry["V_chords_kN"]))


def test_the_eurocode_spreads_the_prestress_over_lpt2():
    found = sf.check(fault("ec2-transfer-length"), methods="ec2", factored=True).summary["methods"]["ec2"]
    lpt2 = 1.2 * 1.25 * 0.19 * 15.2 * 1390 / (3.2 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
    fctd, stress = 0.7 * 0.3 * 45 ** (2 / 3) / 1.5, 1848e3 / 206_500 * found["x_mm"] / lpt2
    assert found["shear_kN"] == approx(0.140 * found["I_over_S_mm"] * np.sqrt(fctd**2 + stress * fctd), rel=1e-3)
    assert found["shear_kN"] == approx(254, abs=0.5)


def test_ktc_is_said_and_can_be_given():
    model = fault("ec2-ktc-with-cores")
    assert "codes.ec2_ktc = 0.85" in " ".join(sf.rate(model, at=2502).summary["warnings"])
    assert factors(model.replace(codes={"ec2_ktc": 0.85}))["shear"] == approx(0.75, abs=0.01)


def test_a_routine_permit_is_weighed_by_the_axles_on_the_span():
    assert sf.rate(fault("permit-weight-per-length")).summary["governing"][0]["load_factor"] == approx(1.3)


def test_old_strands_have_the_codes_fpo():
    assert factors(for_hl93(fault("stress-relieved-strand")))["shear"] == approx(0.96, abs=0.005)


def test_the_tie_near_midspan_is_no_lower_than_flexure():
    model = fault("rating-tie-takes-shear-distribution", codes={"aashto_fpo": "decompression"})
    found = factors(model)
    assert min(found.values()) == found["shear"] == approx(1.05, abs=0.005)
    assert factors(model, at=8134)["tie"] >= found["flexure"] - 1e-6


def test_a_diaphragm_that_opens_is_no_failure():
    """One span alone rates 2.98."""
    summary = sf.rate(fault("rating-open-diaphragm")).summary
    assert summary["governing"][0]["factor"] > 2.98 and summary["governing"][0]["posting_load_kN"] is None
    assert "Sagging opens the joint" in " ".join(summary["cautions"])


def test_bars_in_a_deck_develop_with_its_concrete():
    bar = sf.Bar(diameter="#8", height=1000, fy="60 ksi", ends="straight")
    model = reinforced(concrete={"fc": "7 ksi"}, deck=sf.Deck(width=900, thickness=200, fc="4 ksi"), bars=[bar])
    assert resolve(model).line_steel[0].anchorage.length == approx(723, abs=0.5)


def test_ecov_does_not_jump_as_its_two_runs_meet():
    below, above = (ecov(1000, each, sf.Safety())[1] for each in (999.9, 1000.1))
    assert below == approx(above, rel=1e-3) and above == approx(np.exp(0.8 * 3.8 * 0.06))

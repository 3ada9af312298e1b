"""Rating factors against worked values and statics, and the command, report and sweep that give them."""

import csv
import functools
import json
import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import EXAMPLES, ROOT
from pytest import approx

import strutfield as sf
from strutfield.cli import main
from strutfield.codes.aashto.traffic import AashtoTraffic
from strutfield.rating.actions import Actions
from strutfield.rating.consistent import lowest_multiple

KIP, KIP_FT, INCH = 4.4482216, 1.3558179, 25.4  # in kN, kNm and mm
TEMPLATE = ROOT / "fem" / "commands" / "rating.toml"


def spread(force, length, **keys):
    return sf.Load(from_=0, to=length, force=force, constant=True, **keys)


def entry(rating, action, level="inventory"):
    return next(each for each in rating.summary["ratings"] if (each["action"], each["level"]) == (action, level))


def worked(**keys):
    """A 100 ft span with bv 6 in, dv 50 in and fps 240 ksi, under DC 1.8 and DW 0.2 kip/ft."""
    flange = [["45 in", "6 in"], ["45.01 in", "10.17 in"], ["60 in", "10.17 in"]]
    return sf.Model(
        girder=sf.Girder(length="102 ft", profile=[[0, "6 in"], *flange]),
        concrete=sf.Concrete(fc="8 ksi", unit_weight=0),
        tendons=[sf.Tendon(area="3.672 in2", height="4.4444 in", stress="189 ksi", fpu="270 ksi", Ep="28500 ksi")],
        stirrups=[sf.Stirrup(area="0.4 in2", spacing="9 in", fy="60 ksi")],
        supports=[sf.Support(x=x, plate="12 in") for x in ("1 ft", "101 ft")],
        loads=[
            sf.Load(from_="1 ft", to="101 ft", force=force, constant=True, kind=kind)
            for force, kind in (("180 kip", "DC"), ("20 kip", "DW"))
        ],
        rating=sf.Rating(shear_distribution=0.8144, moment_distribution=0.67, **keys),
    )


def test_the_worked_rating_in_shear_and_in_the_tie():
    rating = sf.rate(worked(), at="6 ft")
    shear, tie = entry(rating, "shear"), entry(rating, "tie")
    assert (shear["permanent_shear_kN"] / KIP, shear["permanent_moment_kNm"] / KIP_FT) == approx((114.75, 605.6), 1e-3)
    assert (shear["vehicle_shear_kN"] / KIP, shear["vehicle_moment_kNm"] / KIP_FT) == approx((90.33, 451.7), 1e-3)
    assert (shear["factor"], entry(rating, "shear", "operating")["factor"]) == approx((1.287, 1.668), 1e-3)
    expected = {"dv_mm": 50 * INCH, "eps_s": 0.000129, "beta": 4.376, "theta_deg": 29.45, "Vc_kN": 117.3 * KIP}
    expected |= {"Vs_kN": 236.1 * KIP, "demand_kN": 318.1 * KIP, "Mu_kNm": 1622.5 * KIP_FT}
    assert {key: shear["terms"][key] for key in expected} == approx(expected, rel=5e-3)
    assert tie["terms"]["Aps_fps_kN"] == approx(3.672 * 240 * KIP, rel=1e-3)
    assert tie["factor"] == approx(1.488, rel=3e-3)


def test_the_worked_resistance_at_a_factor_of_one_and_the_worked_pull_in_the_tie():
    rating = sf.rate(worked(), at="6 ft")._rating
    case, resistance = rating.ratings[0].finding.case, rating.resistance
    state = functools.partial(Actions(rating.traffic[0], resistance, rating.rules).state, case)
    spare = resistance.shear(state(1.75)).strength - case.dead.shear
    assert [spare / case.loading.forces.shear / each for each in (1.75, 1.35)] == approx([1.376, 1.784], rel=1e-3)
    once = resistance.shear(state(1.75))
    assert [once.term(each) / 1e3 / KIP for each in ("Vc", "Vs")] == approx([128.7, 240.5], rel=1e-3)
    limit = state(1.75 * 1.287)
    assert resistance.pull(limit, resistance.shear(limit), limit.moment)[0] / 1e3 == approx(806.3 * KIP, rel=2e-3)


def test_the_worked_effects_of_hl93_on_two_spans():
    feet, rating = 12 * INCH, {"vehicles": ["HL-93"], "impact": None}
    supports = [sf.Support(x=x * feet, plate=200) for x in (1, 101, 201)]
    model = two_spans(
        girder=sf.Girder(length=202 * feet, profile=[[0, 400], [900, 400]]), supports=supports, rating=rating
    )

    def greatest(x, aim):
        """Just left of x."""
        loadings = sf.rate(model, at=(1 + x) * feet)._rating.traffic[0].loadings
        loading = loadings[min(loadings, key=lambda each: abs(each + 1e-3 - (1 + x) * feet))][aim]
        return loading.forces.shear / 1e3 / KIP, loading.forces.moment / 1e6 / KIP_FT, loading.placement.places

    assert greatest(1e-3, (1, 0))[0] == approx(112.68, rel=1e-3)
    assert greatest(40, (0, 1))[1] == approx(2246.9, rel=1e-3)
    assert greatest(100, (-1, 0))[:2] == approx((-130.13, -1130.5), rel=1e-3)
    _, pair, places = greatest(100, (0, -1))
    assert pair == approx(-2314.0, rel=1e-3) and abs(places[3] - places[2]) / feet == approx(58, abs=1)


@functools.cache
def template():
    return sf.rate(sf.read_model(TEMPLATE))


def test_the_effects_on_the_girder():
    summary = template().summary
    shares = {each["name"]: each["value"] for each in summary["factors"]}
    for name, shear, midspan in (("HL-93", 118.82, 2821.6), ("Type 3S2", 77.94, 1758.3), ("SU7", 89.71, 2223.8)):
        effects = summary["effects"][name]
        assert effects["max_shear_kN"] == approx(0.8144 * shear * KIP, rel=5e-4)
        assert 0.9999 < effects["max_moment_kNm"] / (shares["Distribution of moment"] * midspan * KIP_FT) < 1.02
    # BT-63: A 713 in2, I 392,638 in4, and its centroid 32.12 in up; the moduli go with the root of fc, or near it.
    stiffness = math.sqrt(7 / 4) * (392_638 + 713 * (67 - 32.12) ** 2) / (12 * 100 * 8**3)
    assert shares["Distribution of moment"] == approx(0.075 + 0.9020 * 0.6034 * stiffness**0.1, rel=0.015)


def test_the_factor_times_its_load_factor_is_the_same_at_both_levels_and_uses_up_the_resistance():
    for action in ("shear", "flexure", "tie"):
        inventory, operating = (entry(template(), action, level) for level in ("inventory", "operating"))
        assert inventory["factor"] * 1.75 == approx(operating["factor"] * 1.35)
    for each in template().summary["ratings"]:
        demand, resistance = (next(v for k, v in each["terms"].items() if k.startswith(n)) for n in ("dem", "res"))
        assert demand == approx(resistance, rel=1e-4)
        if key := {"shear": "shear_kN", "flexure": "moment_kNm"}.get(each["action"]):
            total = each[f"permanent_{key}"] + each["factor"] * each["load_factor"] * each[f"vehicle_{key}"]
            assert abs(total) == approx(demand)


def reinforced(**tables):
    """A 10 m span of 400 by 900 mm, under one axle of 100 kN and 10 kN/m."""
    rating = {"shear_distribution": 1, "moment_distribution": 1, "impact": 0} | tables.pop("rating", {})
    defaults = {
        "girder": sf.Girder(length=10_600, profile=[[0, 400], [900, 400]]),
        "concrete": sf.Concrete(fc=30, unit_weight=0),
        "bars": [sf.Bar(area=2000, height=100, fy=500)],
        "stirrups": [sf.Stirrup(area=157, spacing=250, fy=500)],
        "supports": [sf.Support(x=x, plate=200) for x in (300, 10_300)],
        "loads": [sf.Load(from_=300, to=10_300, force=1e5, constant=True)],
        "rating": {"vehicles": [{"name": "axle", "axles": [1e5], "level": "design"}]} | rating,
    }
    return sf.Model(**defaults | tables)


def test_flexure_against_the_stress_block():
    moment = 0.9 * 2000 * 500 * (800 - 2000 * 500 / (0.85 * 30 * 400) / 2) / 1e6
    found = entry(sf.rate(reinforced()), "flexure")
    assert (found["x_mm"], found["factor"]) == approx((5300, (moment - 1.25 * 125) / 1.75 / 250), rel=0.015)
    poor = sf.rate(reinforced(rating={"condition": "poor", "factors": {"system": 0.9}}), at=5300)
    assert entry(poor, "flexure")["terms"]["resistance_kNm"] == approx(0.85 * found["terms"]["resistance_kNm"])


def test_the_eurocode_against_its_truss_and_stress_block():
    rating = sf.rate(reinforced(rating={"code": "eurocode"}))
    steel = 2000 * 500 / 1.15
    moment = steel * (800 - steel / (20 * 400) / 2) / 1e6
    assert entry(rating, "flexure", "design")["factor"] == approx((moment / 1.35 - 125) / 250, rel=0.01)
    truss, x = 157 / 250 * 720 * 500 / 1.15 * 2.5 / 1e3, 0.9  # at d from the bearing's face
    assert entry(rating, "shear", "design")["factor"] == approx((truss / 1.35 - 10 * (5 - x)) / (100 - 10 * x), 1e-3)
    assert rating.summary["method"] == "ec2-2023" and {each["level"] for each in rating.summary["ratings"]} == {
        "design"
    }


def test_a_permanent_thrust_that_helps_in_flexure_takes_its_lower_factor():
    found = entry(sf.rate(reinforced(loads=[sf.Load(height=450, force=1e6, constant=True)]), at=5300), "flexure")
    steel = 2000 * 500
    block = steel + 0.9 * 1e6
    moment = block * (450 - block / (0.85 * 30 * 400) / 2) + steel * 350
    assert found["factor"] == approx(0.9 * moment / 1.75 / 250e6, rel=0.03)  # a factor of 1.25 would add 11%


def test_leaving_out_the_grout_adds_no_strength_in_shear():
    def factor(grouted):
        tendon = sf.Tendon(area=300, height=150, stress=1000, duct=sf.Duct(diameter=160, grouted=grouted))
        model = reinforced(tendons=[tendon], stirrups=[sf.Stirrup(area=314, spacing=150, fy=500)])
        return entry(sf.rate(model, at=1500), "shear")["factor"]

    assert factor(False) < factor(True)


@pytest.mark.parametrize(("height", "bars"), [(200, []), (500, [sf.Bar(area=2000, height=100, fy=500)])])
def test_service_against_the_stresses_of_a_rectangle(height, bars):
    """A tendon above mid-depth still compresses the soffit, if it lies within the kern."""
    tendon = sf.Tendon(area=1000, height=height, stress=1100)
    rating = sf.rate(reinforced(bars=bars, tendons=[tendon], rating={"allowed_tension": 2}))
    modulus = 400 * 900**2 / 6
    spare = 1.1e6 / (400 * 900) + (1.1e6 * (450 - height) - 125e6) / modulus + 2
    assert entry(rating, "service")["factor"] == approx(spare * modulus / 250e6 / 0.8, rel=1e-3)
    assert [each["level"] for each in rating.summary["ratings"] if each["action"] == "service"] == ["inventory"]


def test_the_tie_at_a_bearing_has_only_the_prestress_that_is_transferred():
    strands = [sf.Strand(count=10, area=99, diameter=12.7, height=60, stress=1100, transfer_length=1500)]
    found = entry(sf.rate(reinforced(bars=[], strands=strands)), "tie")
    terms = found["terms"]
    assert found["x_mm"] == 400 and terms["crack_mm"] == approx(60 * terms["cot_theta"], abs=10)
    assert terms["Aps_fps_kN"] == approx(990 * 1.1 * (400 + terms["crack_mm"]) / 1500)
    shear = found["permanent_shear_kN"] + 1.75 * found["factor"] * found["vehicle_shear_kN"]
    assert (shear / 0.9 - terms["Vs_kN"] / 2) * terms["cot_theta"] == approx(terms["Aps_fps_kN"], rel=1e-4)


def test_the_joint_is_rated_if_its_surface_is_given():
    model = reinforced(deck=sf.Deck(width=1000, thickness=200, fc=30, unit_weight=0))
    assert any("joint with the deck is taken to hold" in each for each in sf.rate(model, at=1300).summary["scope"])
    found = entry(sf.rate(model.replace(codes={"joint": "smooth"}), at=1300), "joint")
    held = 0.9 * (0.075 * 6.8948 * 400 + 0.6 * 157 / 250 * 60 * 6.8948) * (1000 - 100) / 1e3
    assert found["factor"] == approx((held - 1.25 * 40) / 1.75 / 90, rel=1e-3)


def two_spans(**tables):
    defaults = {
        "girder": sf.Girder(length=20_600, profile=[[0, 400], [900, 400]]),
        "bars": [sf.Bar(area=2000, height=height, fy=500) for height in (100, 800)],
        "supports": [sf.Support(x=x, plate=200) for x in (300, 10_300, 20_300)],
        "loads": [sf.Load(from_=300, to=20_300, force=2e5, constant=True, kind="DW")],
    }
    return reinforced(**defaults | tables)


def test_a_permanent_load_that_relieves_takes_its_lower_factor():
    """At 8.5 m an even load hogs by 10 (8.5 / 2 - 3.75) 8.5 kNm, and the axle sags."""
    bars = [sf.Bar(area=area, height=height, fy=500) for area, height in ((500, 100), (3000, 800))]
    found = entry(sf.rate(two_spans(bars=bars), at=8800), "flexure")
    assert found["vehicle_moment_kNm"] > 0 and found["permanent_moment_kNm"] == approx(-0.65 * 42.5, rel=1e-3)


def test_a_girder_that_lifts_or_fails_under_its_own_load_says_so():
    light = sf.rate(two_spans(loads=[spread(2e4, 20_600)]), at=4300)
    # The axle pulls the far end by 9.62 kN; 0.9 of the load presses it by 0.9 (3.64 + 0.30) kN.
    assert "lifts off supports[1] at a factor of 0.21 under axle (inventory)" in light.summary["warnings"][0]
    assert "only if the bearings are tied down" in str(light).split("\n\n")[-1]
    heavy = sf.rate(reinforced(loads=[spread(6e5, 10_600)]), at=5300).summary
    assert heavy["governing"][0]["factor"] == 0 and "under its permanent loads alone" in heavy["warnings"][0]


def test_a_root_at_a_jump_is_taken_on_its_safe_side():
    multiple, case = lowest_multiple([3, 2, 5], lambda limit, trial: 1 if trial >= limit else -1)
    assert case == 2 and 2 - 1e-5 < multiple < 2
    assert lowest_multiple([1], lambda *_: -1) == (math.inf, None)


@pytest.mark.parametrize(
    ("vehicle", "adtt", "expected"),
    [
        ({"name": "SU4"}, None, 1.45),
        ({"name": "Type 3"}, 3000, 1.375),
        ({"name": "Type 3"}, 100, 1.3),
        ({"name": "EV2"}, None, 1.3),
        ({"name": "a", "axles": ["19 kip"] * 2, "spacings": ["20 ft"]}, 550, 1.325),
        ({"name": "a", "axles": ["30 kip"] * 2, "spacings": ["20 ft"]}, 1000, 1.25),
        ({"name": "a", "axles": ["31 kip"] * 2, "spacings": ["20 ft"]}, 50, 1.15),
        ({"name": "a", "axles": ["31 kip"], "permit": "escorted"}, None, 1.1),
        ({"name": "SU7", "load_factor": 1.6}, None, 1.6),
    ],
)
def test_load_factors(vehicle, adtt, expected):
    rules = AashtoTraffic(sf.Rating(adtt=adtt))
    (found,) = rules.strength_levels(rules.vehicle(sf.Vehicle(**vehicle))).values()
    assert found.value == approx(expected)


def test_posting_loads():
    assert [AashtoTraffic(sf.Rating()).posting_load(70, each) for each in (1, 0.65, 0.29)] == [None, approx(35), 0]
    for each in template().summary["governing"]:
        if each["vehicle"] == "EV3":
            assert each["posting_load_kN"] == approx(86 * KIP * (each["factor"] - 0.3) / 0.7)
        else:
            assert each["posting_load_kN"] is None


def test_a_special_permit_has_one_lane_without_its_multiple_presence():
    model = sf.read_model(TEMPLATE)
    vehicle = {"name": "a", "axles": ["100 kip"], "permit": "single-trip", "impact": 0}
    summary = sf.rate(model.replace(rating=model.rating.replace(vehicles=[vehicle])), at="20 ft").summary
    assert summary["effects"]["a"]["max_shear_kN"] == approx(100 * KIP * 0.68 / 1.2, rel=1e-4)


@pytest.mark.parametrize(
    ("tables", "options", "message"),
    [
        ({}, {"method": "fe", "at": 900}, "a run fails wherever the girder is weakest"),
        ({}, {"safety": "ecov"}, "belongs to a rating by finite elements"),
        ({}, {"method": "fe", "safety": "ekov"}, "safety = 'ekov': unknown"),
        ({}, {"method": "fe", "workers": 0}, "workers = 0: must be 1 or more"),
        ({}, {"method": "ec2"}, "does not rate with rating.code = 'aashto'"),
        ({}, {"at": 100}, "no section there carries traffic"),
        (
            {"openings": [{"x": 3000, "height": 450, "diameter": 200}]},
            {"at": 3500},
            r"within one depth of openings\[1\]",
        ),
        ({"bars": [sf.Bar(area=500, height=800, fy=500)]}, {}, "cannot rate this girder: at x = "),
        ({"rating": {"vehicles": ["HL93x"]}}, {}, "did you mean 'HL-93'"),
        ({"rating": {"vehicles": ["LM1"]}}, {}, "LM1 is no vehicle of code = 'aashto'"),
        ({"rating": {"vehicles": [{"name": "a", "axles": [20]}]}}, {}, "a bare number is in N"),
        ({"rating": {"vehicles": [{"name": "a", "axles": [2e4] * 2, "spacings": [12]}]}}, {}, '"12 m"'),
        ({"rating": {"impact": 33}}, {}, "impact = 33: must be from 0 to 1"),
        ({"rating": {"code": "eurocode", "condition": "poor"}}, {}, "condition: has no meaning"),
        ({"rating": {"shear_distribution": None, "girder_spacing": 2000}}, {}, r"one web and a \[deck\]"),
        (
            {
                "rating": {"shear_distribution": None, "girder_spacing": "17 ft"},
                "deck": sf.Deck(width=2000, thickness=200, fc=30),
            },
            {},
            "a spacing of 3.5 to 16 ft, and this one is 17.0 ft",
        ),
    ],
)
def test_what_cannot_be_rated_is_refused(tables, options, message):
    with pytest.raises(sf.ModelError, match=message):
        sf.rate(reinforced(**tables), **options)


def test_a_model_that_is_only_rated_is_drawn_but_not_run():
    model = reinforced(analysis=sf.Analysis(mesh_size=300))
    assert sf.plot_model(model).axes
    for command in (sf.run, sf.check, functools.partial(sf.sweep, grid={"concrete.fc": [30]})):
        with pytest.raises(sf.ModelError, match="rate the"):
            command(model)
    with pytest.raises(sf.ModelError, match="rating is missing"):
        sf.rate(sf.read_model(EXAMPLES / "tx28-ii.toml"))


def test_what_is_assumed_or_left_out_is_said():
    model = reinforced(loads=[sf.Load(x=3000)], rating={"moment_distribution": None})
    warnings = " ".join(sf.rate(model, at=3000).summary["warnings"])
    for words in ("one whole lane", "leaves out loads[1]", "Only the section", "Full anchorage"):
        assert words in warnings


def test_the_command_writes_its_files_and_keeps_a_users_text_as_text(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "job").mkdir()
    (folder / "trucks.csv").write_text("name,axle 1 (kN),level\n=<b>1,400,legal\n")
    model = reinforced(title="<i>Span</i>", rating={"vehicles": [], "vehicle_file": folder / "trucks.csv"})
    assert 'vehicle_file = "trucks.csv"' in sf.write_model(model, folder / "a.toml").read_text()
    assert main(["rate", "job/a.toml", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert summary == json.loads((tmp_path / "a-rating" / "summary.json").read_text())
    page = (tmp_path / "a-rating" / "report.html").read_text(encoding="utf-8")
    assert "<b>" not in page and "<i>" not in page and "Posting: =&lt;b&gt;1 at" in page
    rows = list(csv.DictReader((tmp_path / "a-rating" / "ratings.csv").read_text().splitlines()))
    assert [(row["vehicle"], float(row["factor"])) for row in rows] == [
        ("'=<b>1", each["factor"]) for each in summary["ratings"]
    ]


def test_a_sweep_rates_and_notices_a_changed_file_of_vehicles(tmp_path):
    model, found = reinforced(rating={"vehicles": [], "vehicle_file": tmp_path / "trucks.csv"}), []
    for axle in (100, 200):
        (tmp_path / "trucks.csv").write_text(f"name,axle 1 (kN)\ncrane,{axle}\n")
        with ThreadPoolExecutor(1) as pool:
            table = sf.sweep(model, grid={"bars.area": [2000, -1]}, rate=True, cluster=pool, out=tmp_path / "out")
        assert [row["status"] for row in table.rows] == ["rated", "error"]
        found.append(table.rows[0]["crane permit"])
    assert found == approx([2 * found[1], sf.rate(model).summary["governing"][0]["factor"]], rel=1e-5)
    assert "crane at permit level" in str(table) and table.rows[0]["rating_factor"] == found[1]

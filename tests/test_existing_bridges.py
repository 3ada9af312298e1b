"""Uncracked webs, light stirrups, and cracking in service, against closed forms and the `structuralcodes` library."""

import math

import pytest
from helpers import FAULTS
from pytest import approx
from structuralcodes.codes import ec2_2004

import strutfield as sf

FCTM, KSI = 0.3 * 40 ** (2 / 3), 6.894757
AREA, INERTIA = 300 * 800, 300 * 800**3 / 12


def beam(code="eurocode", axle=1e5, rating=(), **tables):
    """A weightless rectangle on a span of 8 m, under one axle."""
    vehicle = {"name": "axle", "axles": [axle], "level": "design", "impact": 0}
    own = {
        "girder": {"length": 8400, "profile": [[0, 300], [800, 300]]},
        "concrete": {"fc": 40, "unit_weight": 0},
        "tendons": [{"area": 2000, "height": 399, "stress": 1200}],
        "bars": [{"count": 4, "diameter": 20, "height": 50, "fy": 500}],
        "supports": [{"x": 200}, {"x": 8200}],
        "rating": {
            "code": code,
            "vehicles": [vehicle],
            "shear_distribution": 1,
            "moment_distribution": 1,
            **dict(rating),
        },
    }
    return sf.Model(**own | tables)


def found(model, action, **options):
    return next((each for each in sf.rate(model, **options).summary["ratings"] if each["action"] == action), None)


@pytest.mark.parametrize("method", ["ec2", "ec2-2023"])
def test_an_uncracked_web_is_judged_by_its_principal_tension(method):
    fctd = 0.7 * FCTM / 1.5
    held = 300 * 800 / 1.5 * math.sqrt(fctd**2 + 10 * fctd)
    shear = found(beam(), "shear", at=700, method=method)
    assert shear["factor"] == approx(held / (1.35e5 * 7.5 / 8), rel=2e-3) and "uncracked" in shear["limit"]


def test_a_section_that_another_position_has_cracked_is_cracked():
    """A lane load only beyond the section gives the greatest shear, and one on the whole span the greatest moment."""
    vehicle = {"name": "lane", "axles": [1e3], "lane": 20}
    bars = [{"area": 100, "height": 50, "fy": 500}]
    shear = found(beam(rating={"vehicles": [vehicle]}, bars=bars), "shear", at=2200)
    cracking = (0.7 * FCTM / 1.5 + 10 + 2.4e6 * 400 / INERTIA) * INERTIA / 400
    assert "uncracked" not in shear["limit"]
    assert 1.35 * shear["factor"] * (20 * 6e6 + 1.5e6) >= 0.999 * cracking


def test_a_continuous_girder_whose_tendons_shear_its_web_has_a_factor():
    model = sf.read_model(FAULTS / "ec2-uncracked-web-rates-zero.toml").replace(codes={"ec2_light_stirrups": False})
    rating = sf.rate(model, at=17_000)
    assert rating.summary["ratings"][0]["factor"] > 0.3 and "They do not count" in " ".join(rating.summary["cautions"])


def test_stirrups_just_under_the_minimum_count_in_proportion_and_that_is_said():
    model = sf.read_model(FAULTS / "ec2-stirrups-just-under-minimum.toml")
    light = model.replace(stirrups=[model.stirrups[0].replace(spacing=225)])
    above, below = (sf.rate(each, at=28_800, method="ec2").summary for each in (model, light))
    assert below["ratings"][0]["terms"]["VRds_kN"] == approx(220 / 225 * above["ratings"][0]["terms"]["VRds_kN"])
    assert below["ratings"][0]["factor"] == approx(above["ratings"][0]["factor"], rel=0.05)
    assert "under the minimum" in " ".join(below["cautions"]) and "under the minimum" not in str(above["cautions"])


def test_the_principal_tension_of_aashto():
    """At 5.9 ksi and a compression of 1 ksi, the web may have a shear stress of 0.582 ksi."""
    tendons = [{"area": KSI * AREA / 1200, "height": 399.9, "stress": 1200}]
    model = beam("aashto", concrete={"fc": "5.9 ksi", "unit_weight": 0}, tendons=tendons)
    factor = 0.582 * KSI * AREA / 1.5 / (0.8 * 1e5 * 7 / 8)
    assert found(model, "web tension", at=1200)["factor"] == approx(factor, rel=2e-3)
    assert not found(model.replace(codes={"aashto_web_tension": False}), "web tension", at=1200)


def test_the_bare_girder_and_the_composite_one_each_shear_the_web():
    deck, early = {"width": 300, "thickness": 200, "fc": 40, "unit_weight": 0}, {"x": 4200, "force": 4e5}
    model = beam("aashto", deck=deck, loads=[early | {"constant": True, "before_deck": True}])
    web = found(model, "web tension", at=1200)
    y, multiple = web["terms"]["y_web_mm"], 0.8 * web["factor"]
    tau = 2e5 * 6 * y * (800 - y) / (300 * 800**3) + multiple * 87.5e3 * 6 * y * (1000 - y) / (300 * 1000**3)
    assert web["terms"]["tau_MPa"] == approx(tau, rel=1e-3)


def width_by_the_library(moment):
    steel, ratio = 400 * math.pi, 2e5 / (22e3 * 4.8**0.3)
    share = ratio * steel / (300 * 750)
    x = 750 * (math.sqrt(share**2 + 2 * share) - share)
    rho = steel / (300 * ec2_2004.hc_eff(800, 750, x))
    strain = ec2_2004.eps_sm_eps_cm(moment / (steel * (750 - x / 3)), ratio, rho, 0.6, FCTM, 2e5)
    return ec2_2004.wk(ec2_2004.sr_max_close(40, 20, rho, 0.8, 0.5), strain)


def test_the_crack_width_under_traffic_and_under_the_permanent_loads():
    crack = found(beam(tendons=[], codes={"ec2_crack_width": 0.3}), "crack width", at=4200)
    assert width_by_the_library(crack["factor"] * 2e8) == approx(0.3, rel=2e-3)
    summary = sf.rate(beam(tendons=[], loads=[{"x": 4200, "force": 1.6e5, "constant": True}])).summary
    (limit,) = summary["permanent_limits"]
    assert (
        limit["value_mm"] == approx(width_by_the_library(3.2e8), rel=2e-3) and "crack width" in summary["verdict"][-1]
    )


def test_decompression_beside_a_bonded_tendon():
    def exceeded(force):
        model = beam(tendons=[{"area": 1000, "height": 100, "stress": 1000}])
        return sf.rate(model.replace(loads=[{"x": 4200, "force": force, "constant": True}]), at=4200).summary

    balanced = (1e6 / AREA * INERTIA / 400 + 3e8) / 2000
    (limit,) = exceeded(1.1 * balanced)["permanent_limits"]
    assert limit["value_MPa"] == approx(200 * balanced * 400 / INERTIA, abs=0.01)
    assert exceeded(0.99 * balanced)["permanent_limits"] == []


def test_the_runs_give_the_first_cracks_beside_the_code(tmp_path):
    stirrups, concrete = [{"area": 157, "spacing": 150, "fy": 500}], {"fc": 40, "ft": 3, "unit_weight": 0}
    strands = [{"count": 6, "area": 100, "height": 250, "stress": 1000}]
    model = beam("aashto", 2e5, tendons=[], strands=strands, stirrups=stirrups, concrete=concrete)
    rating = sf.rate(model.replace(analysis={"mesh_size": 135}), method="fe", workers=1, out=tmp_path)
    (cracks,), prestress = rating.summary["cracking"], 6e5 / AREA + 6e5 * 150 * 400 / INERTIA
    assert cracks["code_flexural_multiple"] == approx((prestress + 0.24 * math.sqrt(40 * KSI)) * 32e6 / 4e8, rel=1e-3)
    # The steel stiffens the section, the axle is spread, and the outer points of the elements lie within the face.
    assert 1 < cracks["flexural_multiple"] / ((prestress + 3) * 32e6 / 4e8) < 1.25
    assert cracks["flexural_multiple"] < min(1, cracks["diagonal_multiple"])
    assert 0.2 < cracks["crack_width_mm"] / cracks["code_crack_width_mm"] < 1.2
    assert (
        "crack in flexure under axle" in str(rating) and "Cracking in service" in (tmp_path / "report.html").read_text()
    )

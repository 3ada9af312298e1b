"""External tendons, FRP and added steel, against closed forms and worked values."""

import math

import numpy as np
import pytest
from helpers import EXAMPLES, beam, built
from pytest import approx

import strutfield as sf
from strutfield.benchmarks.validation import read_table
from strutfield.elements.discretise import discretise
from strutfield.member.resolve import resolve
from strutfield.model.strengthening import without_strengthening
from strutfield.solver.external import slid

ADDED = {"stage": "strengthening"}
STIFF = {"fc": 150, "Ec": 40000, "eps0": 0.006, "ft": 20, "unit_weight": 0}  # linear, and it does not crack
BARS = [{"count": 2, "area": 200, "height": 40, "fy": 500}, {"count": 2, "area": 50, "height": 360, "fy": 500}]
LOADS = [{"x": 1400, "plate": 100}, {"x": 2600, "plate": 100}]
DEAD = {"from": 200, "to": 3800, "force": 3e4, "constant": True}
PLATE = {"face": "soffit", "width": 100, "thickness": 1.2, "Ef": 165000, "ffu": 2800}
WRAP = {"wrap": "U", "thickness": 0.165, "Ef": 227530, "ffu": 227530 * 0.016, "width": 254, "spacing": 305}
DRAPED = [[0, 200], [1400, -50], [2600, -50], [4000, 200]]
TENDON = ADDED | {"external": True, "area": 200, "stress": 900, "path": DRAPED}
ALONE = {"mesh_size": 66, "before_strengthening": False}


def reinforced(**tables):
    return beam(**{"strands": [], "bars": BARS, "loads": [*LOADS, DEAD], "analysis": ALONE} | tables)


def elastic(length, **tables):
    shape = {"girder": {"length": length, "profile": [[0, 200], [400, 200]]}, "concrete": STIFF}
    supports = [{"x": x, "plate": 100} for x in (100, length - 100)]
    return beam(**shape | {"strands": [], "stirrups": [], "supports": supports, "analysis": ALONE} | tables)


@pytest.mark.parametrize("x", [4000, 3000])  # as a half, and as a whole
def test_an_external_tendon_gains_what_least_work_gives(x):
    """Straight, 300 mm below the axis. Its small prestress keeps the effects of second order small."""
    tendon = TENDON | {"area": 500, "stress": 20, "path": [[at, -100] for at in (100, 4000, 7900)]}
    result, _ = built(elastic(8000, tendons=[tendon], loads=[{"x": x}]), "loading")
    bending, curve = 40000 * 200 * 400**3 / 12, result.curve
    moment_area = 1e3 * curve["load_kN"][-1] * (x - 100) * (7900 - x) / 2
    gain = 300 * moment_area / bending / (7800 * (300**2 / bending + 1 / (40000 * 8e4) + 1 / (2e5 * 500)))
    assert curve["tendons_1_kN"][-2] == approx(10)
    assert 1e3 * (curve["tendons_1_kN"][-1] - 10) == approx(gain, rel=0.02)


def test_between_deviators_the_girder_bows_as_the_secant_formula_says():
    def camber(xs):
        tendon = TENDON | {"area": 600, "stress": 1000, "path": [[x, 160] for x in xs]}
        model = elastic(12200, tendons=[tendon], loads=[{"x": 6100}], gauges=[{"name": "mid", "at": [6100, 200]}])
        return built(model, "strengthening")[0].curve["gauge_mid_y_mm"][-1]

    half = 6000 * math.sqrt(6e5 / (40000 * 200 * 400**3 / 12))
    free, held = camber([100, 12100]), camber(np.linspace(100, 12100, 11).tolist())
    assert held == approx(40 * half**2 / 2, rel=0.04)
    assert free / held == approx((1 / math.cos(half) - 1) / (half**2 / 2), rel=0.015)


def test_friction_takes_force_at_each_deviator_and_holds_what_it_can():
    tendon = discretise(reinforced(tendons=[TENDON | {"stress": None, "jacking": 1000, "friction": 0.3}])).external[0]
    ratio = math.exp(0.3 * math.atan(250 / 1400))
    assert tendon.first == approx([1000, 1000 / ratio, 1000 / ratio**2])
    lengths, grip = np.array([2.0, 1, 2]), np.array([1.1, 1.1])
    assert slid(np.array([1, 1.05, 1]), lengths, grip) == approx([1, 1.05, 1])
    assert slid(np.array([1, 2.1, 1]), lengths, grip) == approx(np.array([1, 1.1, 1]) * 6.1 / 5.1)


def test_a_run_with_an_external_tendon_is_in_equilibrium_and_is_stored(tmp_path):
    result = sf.run(reinforced(tendons=[TENDON | {"friction": 0.2}], analysis={"mesh_size": 100}))
    summary, plain = result.summary, sf.run(reinforced(analysis={"mesh_size": 100})).summary
    assert summary["before_strengthening"]["peak_load_kN"] == approx(plain["peak_load_kN"], rel=0.01)
    assert [each["state"] for each in summary["work_stresses"]][::2] == ["before the work", "after the work"]
    # At midspan the tendon and the bars balance a stress block, and the moment is that of statics.
    tendon, forces = 200 * summary["external_tendons"][0]["stress_at_peak_MPa"], result.section(2000)
    statics = summary["peak_load_kN"] * 0.6 + 30 * 3.6 / 8 + 1.92 * (3.6**2 / 8 - 0.02)
    block = (tendon + 400 * 500) / (2 * 200 * 40)
    assert forces["moment_kNm"] == approx(statics, rel=0.01) and abs(forces["axial_kN"]) < 2
    assert statics == approx((tendon * (450 - block) + 2e5 * (360 - block)) / 1e6, rel=0.08)
    again = sf.read_result(result.write(tmp_path))
    assert again.section(1000) == result.section(1000) and "As it is" in str(again)


def test_the_formulas_count_an_external_tendon_at_its_prestress():
    summary = sf.check(reinforced(tendons=[TENDON]), at=800, methods="aashto-2020").summary
    assert summary["methods"]["aashto-2020"]["Vp_kN"] == approx(180 * math.sin(math.atan(250 / 1400)))
    assert summary["methods"]["aashto-2020"]["dv_mm"] < 360
    block = 3.8e5 / (2 * 200 * 40 * 0.9)
    assert summary["flexure"]["moment_kNm"] == approx((1.8e5 * (450 - block) + 2e5 * (360 - block)) / 1e6, rel=0.03)
    assert summary["work_stresses"][1]["compression_MPa"] > 180e3 / 8e4


def test_what_is_added_carries_none_of_the_permanent_loads():
    new = {"bars": [*BARS, ADDED | {"area": 200, "height": 20, "fy": 500}], "frp": [PLATE]}
    new["stirrups"] = [{"area": 157, "spacing": 150, "fy": 500} | each for each in ({}, ADDED)]
    result, system = built(reinforced(**new), "strengthening")
    stress, added = result._record.snapshots[-1].link_stress, system.structure.links_of(lambda x: x.steel.is_added)
    assert np.abs(stress[added]).max() < 0.01 and stress[~added].max() > 10
    assert result.curve["stage"].tolist() == ["prestress", "constant", "strengthening"]


def test_a_tendon_that_is_added_leaves_the_old_anchors_alone():
    old = {"area": 300, "height": 200, "stress": 1000, "plate": 300}
    new = ADDED | {"area": 10, "height": 200, "stress": 10}
    result, _ = built(elastic(4000, tendons=[old, new], loads=[{"x": 2000}]), "strengthening")
    assert result.fields(-1)["stress_x"] == approx(result.fields(0)["stress_x"], abs=0.05)


def moment_with_plate(strain, slack, psi=1.0):
    """ACI 440.2R by hand: the bars yield, and the concrete is a parabola that stays under its peak."""
    plate, c = 120 * 165000 * strain, 80.0
    for _ in range(50):
        eta = (strain + slack) * c / (400 - c) / 0.002
        c = (c + (2e5 + plate) / (200 * 40 * eta * (1 - eta / 3))) / 2
    centre = c * (4 - eta) / (12 - 4 * eta)
    return (2e5 * (360 - centre) + psi * plate * (400 - centre)) / 1e6


def test_a_plate_counts_in_flexure_from_the_strain_at_which_it_was_bonded():
    def flexure(dead, **options):
        model = reinforced(bars=BARS[:1], frp=[PLATE], loads=[*LOADS, DEAD | {"force": dead}])
        return sf.check(model, methods="aashto-2020", **options).summary["flexure"]

    strain, found = 0.41 * math.sqrt(40 / 198000), flexure(1e5)
    ratio = 5 * 400 / (200 * 360)  # n rho, of the cracked elastic section
    kd = 360 * (math.sqrt(2 * ratio + ratio**2) - ratio)
    slack = (1e5 * 3600 / 8 + 3.07e6) / (400 * 2e5 * (360 - kd / 3)) * (400 - kd) / (360 - kd)
    assert found["moment_kNm"] == approx(moment_with_plate(strain, slack), rel=0.005) and "FRP" in found["limit"]
    assert found["steel_strain"] - flexure(1)["steel_strain"] == approx(0.87 * slack, rel=0.15)
    assert flexure(1e5, factored=True)["moment_kNm"] == approx(0.9 * moment_with_plate(strain, slack, 0.85), rel=0.01)


def test_a_plate_peels_off_at_a_crack_and_a_short_one_at_its_end():
    long, short = (sf.run(reinforced(frp=[PLATE | each])).summary for each in ({}, {"from": 1100, "to": 2900}))
    assert long["failure_mode"] == short["failure_mode"] == "debonding"
    moment = 0.6 * long["peak_load_kN"] + 16.6
    assert moment == approx(moment_with_plate(0.41 * math.sqrt(40 / 198000), 0.0005), rel=0.08)
    assert 1300 < long["failure_x_mm"] < 2700 and abs(abs(short["failure_x_mm"] - 2000) - 900) < 200
    assert short["peak_load_kN"] < 0.8 * long["peak_load_kN"]


def test_a_weak_plate_breaks():
    summary = sf.run(reinforced(frp=[PLATE | {"thickness": 2, "ffu": 600}])).summary
    assert summary["failure_mode"] == "FRP rupture" and summary["steel"][-1]["yield_step"] is None


def test_the_bond_of_a_plate_has_the_energy_of_its_law_on_any_mesh():
    """Lu et al. for half the width and a cube strength of 51.3 MPa: beta_w is 1 and ft 3.44 MPa."""
    assert resolve(reinforced(frp=[PLATE])).frp[0].bond_slip == approx((5.165, 0.0671, 0.5715), rel=0.002)
    for size in (40, 200):
        bonds = discretise(reinforced(frp=[PLATE], analysis={"mesh_size": size})).families[-1].bonds
        assert bonds["strength"] @ bonds["last_slip"] / 2 == approx(0.5715 * 100 * 4000, rel=0.002)


def test_a_wrap_gives_the_worked_value_of_aci_440():
    shape = {"length": 4000, "tee": {"depth": 610, "width": 900, "flange": 154, "stem": 305}}
    bars = [{"count": 4, "area": 500, "height": 50, "fy": 500}]
    tables = {"girder": shape, "concrete": {"fc": 20.7}, "bars": bars, "stirrups": []}
    names = ["aci318-19", "aashto-2020", "ec2-2023"]
    plain, wrapped = (sf.check(reinforced(**tables, frp=x), at=900, methods=names).summary for x in ([], [WRAP]))
    aci, aashto, ec2 = wrapped["methods"].values()
    assert aci["Vf_kN"] == aashto["Vf_kN"] == approx(81, rel=0.01)
    assert aci["shear_kN"] - plain["methods"]["aci318-19"]["shear_kN"] == approx(81, rel=0.01)
    area = 2 * 0.165 * 254 / 305
    peeling = 0.00065 * (28.7 ** (2 / 3) / (227.53 * area / 305)) ** 0.56
    assert 1e3 * ec2["Vf_kN"] == approx(0.9 * 406 * area * 227530 * 0.8 * peeling, rel=0.001)


def test_a_wrap_adds_shear_strength_until_it_peels():
    tables = {"bars": [{"count": 3, "area": 600, "height": 40, "fy": 500}], "stirrups": [], "frp": [WRAP]}
    summary = sf.run(reinforced(**tables, analysis={"mesh_size": 66})).summary
    assert summary["failure_mode"] == "debonding"
    assert summary["peak_load_kN"] > 1.3 * summary["before_strengthening"]["peak_load_kN"]


def test_added_stirrups_do_not_hold_the_decks_joint():
    def joint(stirrups):
        model = beam(deck={"width": 600, "thickness": 100, "fc": 30}, stirrups=stirrups)
        return sf.check(model, at=1000, methods="aashto-2020").summary["other_checks"]["aashto-2020-joint"]["shear_kN"]

    old = {"area": 57, "spacing": 300, "fy": 400}
    assert joint([old, old | ADDED]) == approx(joint([old])) and joint([old, old]) > 1.2 * joint([old])


def test_damage_follows_its_steel_when_the_strengthening_is_taken_away():
    damage = [{"steel": "bars[2]", "loss": 0.2}, {"steel": "bars", "loss": 0.1}]
    model = reinforced(bars=[BARS[0] | ADDED, *BARS], damage=damage)
    assert [len(each.defects) for each in resolve(model).steel] == [0, 2, 1]
    assert [len(each.defects) for each in resolve(without_strengthening(model)).steel] == [2, 1]


def test_a_rating_by_elements_strengthens_the_girder_before_it_factors_the_weights():
    """The girder as it is carries its permanent load, but not that load with its factor."""
    rating = {"vehicles": [{"name": "axle", "axles": [3e4], "level": "legal"}], "service": False}
    rating |= {"shear_distribution": 1, "moment_distribution": 1}
    model = reinforced(tendons=[TENDON], loads=[DEAD | {"force": 1.35e5}], rating=rating, analysis={"mesh_size": 133})
    summary = sf.rate(model, method="fe", workers=1).summary
    assert min(each["factor"] for each in summary["before_strengthening"]) == 0
    assert summary["governing"][0]["factor"] > summary["governing"][0]["code_factor"] > 0.5


def test_the_bridge_of_1968_fails_and_then_passes():
    old, new = (sf.read_model(EXAMPLES / f"bridge/three-span-1968{each}.toml") for each in ("", "-strengthened"))
    rating = sf.rate(new)
    assert without_strengthening(new).model_dump(exclude={"title"}) == old.model_dump(exclude={"title"})
    assert min(each["factor"] for each in rating.summary["before_strengthening"]) < 0.5
    assert rating.summary["governing"][0]["factor"] >= 1 and "As it is" in str(rating)


def test_new_tendons_are_not_judged_without_the_constant_loads():
    """Under both, the soffit has 17.8 MPa of the 21 that are allowed. Without the constant loads it would have more."""
    model = sf.read_model(EXAMPLES / "bridge/three-span-1968-strengthened.toml")
    model = model.replace(tendons=[*model.tendons[:2], model.tendons[2].replace(count=28)])
    assert min(each["factor"] for each in sf.rate(model, at=8070).summary["ratings"]) > 1


def test_a_sweep_names_the_least_strengthening_that_passes():
    rating = {"vehicles": [{"name": "axle", "axles": [3.8e4], "level": "legal"}], "service": False}
    model = reinforced(frp=[PLATE], rating=rating | {"shear_distribution": 1, "moment_distribution": 1}, loads=[DEAD])
    table = sf.sweep(model, grid={"frp[1].width": [200, 10, 150]}, rate=True, workers=1)
    assert [row["rating_factor"] >= 1 for row in table.rows] == [True, False, True]
    assert table.summary["least_passing_case"] == 3 and "case 3: frp[1].width" in str(table)


def test_a_table_of_frp_tests_leaves_out_what_contradicts_itself(tmp_path):
    rows = ["b,h,L0,a,d,A_s,A_s',f_y,f_c',t_f,b_f,A_f,E_f,f_fu,M_u"]
    rows += [
        f"200,400,3600,1200,360,400,-,500,40,1.2,100,{area},165,2800,{moment}"
        for area, moment in ((120, 108), (12, 108), (120, 10.8))
    ]
    (path := tmp_path / "plated.csv").write_text("\n".join(rows))
    assert [(each.name, each.peak) for each in read_table(path)] == [("line 2", approx(180))]


BOX = {"length": 4000, "box": {"depth": 400, "width": 600, "web": 100, "top_slab": 80, "bottom_slab": 80}}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"frp": [PLATE | {"width": 250}]}, r"frp\[1\].width = 250 mm: the soffit is only 200 mm wide"),
        ({"frp": [PLATE | {"face": None}]}, r"frp\[1\].face is missing"),
        ({"frp": [PLATE], "damage": [{"spalled": [0, 50], "from": 900, "to": 1200}]}, "nothing to bond to"),
        ({"frp": [WRAP | {"wrap": "full"}], "deck": {"width": 600, "thickness": 100, "fc": 30}}, "in its way"),
        ({"frp": [WRAP | {"spacing": None}]}, "width and spacing go together"),
        ({"frp": [PLATE | {"Ef": 165}]}, '"165 GPa"|"165 ksi"'),
        ({"frp": [PLATE | {"to": 5000}]}, "between the girder's ends"),
        ({"tendons": [TENDON], "girder": BOX}, "would cut the bottom slab without a deviator"),
        ({"tendons": [TENDON | {"path": [[0, 200], [2000, 500], [4000, 200]]}]}, "would cut the top"),
        ({"tendons": [TENDON | {"shape": "spline"}]}, r"tendons\[1\].shape: an external tendon is bare, and straight"),
        ({"tendons": [TENDON | {"path": DRAPED[::-1]}]}, "must run from left to right"),
        ({"tendons": [TENDON], "damage": [{"steel": "tendons", "loss": 0.1}]}, "is part of the strengthening"),
        ({"tendons": [TENDON | {"stress": None, "jacking": 1000, "losses": "ec2"}]}, "for new concrete"),
    ],
)
def test_bad_input_is_named(tables, message):
    with pytest.raises(sf.ModelError, match=message):
        reinforced(**tables)


def test_no_safety_format_covers_frp():
    with pytest.raises(sf.ModelError, match="frp: a safety format has no factor for debonding"):
        sf.run(reinforced(frp=[PLATE]), safety="ecov")

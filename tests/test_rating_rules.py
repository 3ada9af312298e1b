"""The rules of a rating beyond its worked example, each against a hand calculation."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from test_moving_loads import unit_effects
from test_rating import entry, reinforced, two_spans

import strutfield as sf
from strutfield.checks import tie
from strutfield.elements.discretise import discretise
from strutfield.rating.actions import Actions
from strutfield.rating.by_elements import trial

KSI = 6.894757
MODULUS = 400 * 900**2 / 6
EUROCODE = {"code": "eurocode"}
PERMIT = {"vehicles": [{"name": "axle", "axles": [1e5]}]}


def warnings(model, **options):
    return " ".join(sf.rate(model, at=1500, **options).summary["warnings"])


def flexure(**tables):
    return entry(sf.rate(reinforced(**tables), at=5300), "flexure")["terms"]


# Flexure


@pytest.mark.parametrize(("fc", "beta_1", "area"), [(4, 0.85, 6500), (8, 0.65, 10_000)])
def test_heavy_steel_has_about_the_resistance_of_the_stress_block(fc, beta_1, area):
    force = area * 60 * KSI
    block = force / (0.85 * fc * KSI * 400)
    phi = np.interp(0.003 * (800 * beta_1 / block - 1), (0.002, 0.005), (0.75, 0.9))
    found = flexure(concrete=sf.Concrete(fc=fc * KSI), bars=[sf.Bar(area=area, height=100, fy=60 * KSI)])
    assert phi < 0.9 and found["resistance_kNm"] == approx(phi * force * (800 - block / 2) / 1e6, rel=0.035)


@pytest.mark.parametrize(
    ("grade", "limits"), [(60, (0.002, 0.005)), (80, (0.003, 0.0056)), (100, (0.004, 0.008))]
)  # as in WSDOT's WBFL
def test_the_strain_limits_of_phi_rise_with_the_grade(grade, limits):
    found = flexure(bars=[sf.Bar(area=2.6e6 / (grade * KSI), height=100, fy=grade * KSI)])
    assert limits[0] < found["eps_t"] < limits[1]
    assert found["phi"] == approx(np.interp(found["eps_t"], limits, (0.75, 0.9)))


def test_a_few_strands_do_not_give_bars_the_phi_of_prestress():
    assert flexure(strands=[sf.Strand(count=1, area=99, height=100, stress=1100)])["phi"] == 0.9


@pytest.mark.parametrize("area", [300, 600, 800])
def test_less_than_the_minimum_steel_lowers_the_resistance(area):
    found = flexure(bars=[sf.Bar(area=area, height=100, fy=60 * KSI)], loads=[])
    cracking = 0.67 * 1.6 * 0.24 * math.sqrt(30 * KSI) * MODULUS / 1e6
    Mr, Mu = 0.9 * area * 60 * KSI * (800 - area * 60 * KSI / (1.7 * 30 * 400)) / 1e6, found["demand_kNm"]
    assert found["Mcr_kNm"] == approx(cracking, rel=1e-3) and (found["K"] < 1) == (area < 700)
    assert Mu == approx(Mr * min(Mr / min(cracking, 1.33 * Mu), 1), rel=0.01)


def test_the_cracking_moment_counts_the_prestress():
    fcpe = 1.1e6 / (400 * 900) + 1.1e6 * 250 / MODULUS
    found = flexure(bars=[], tendons=[sf.Tendon(area=1000, height=200, stress=1100)])
    assert found["Mcr_kNm"] == approx((1.6 * 0.24 * math.sqrt(30 * KSI) + 1.1 * fcpe) * MODULUS / 1e6, rel=1e-3)


# Shear and the tie


def test_a_tendon_that_lifts_too_much_shears_the_web_the_other_way():
    def rated(area):
        tendon = sf.Tendon(area=area, path=[[0, 850], [2000, 450], [10_600, 450]], stress=1100)
        model = reinforced(tendons=[tendon], loads=[sf.Load(from_=300, to=10_300, force=3e5, constant=True)])
        return entry(sf.rate(model, at=1500), "shear")["factor"]

    Vp, dv = 2700 * 1100 * math.sin(math.atan(0.2)), 800 - 1e6 / (1.7 * 30 * 400)
    axle = 1.75 * rated(2700) * 1e5  # it stands just left of the section
    V, M = 0.9 * 114e3 - 0.12 * axle, 0.9 * 158.4e6 + 1056 * axle
    strain = (M / dv + Vp - V) / (200e3 * 2000)
    Vc = 0.0316 * 4.8 / (1 + 750 * strain) * math.sqrt(30 * KSI) * 400 * dv
    Vs = 157 / 250 * 500 * dv / math.tan(math.radians(29 + 3500 * strain))
    assert V > 0 and Vp - V / 0.9 == approx(Vc + Vs, rel=1e-3) and rated(3000) == 0


def test_the_eurocode_anchors_strands_by_its_own_lengths():
    strands = [sf.Strand(count=10, area=99, diameter=12.7, height=60, stress=1100)]
    bars = [sf.Bar(area=3000, height=100, fy=500, from_=1500, to=9100)]
    model = reinforced(bars=bars, strands=strands, concrete=sf.Concrete(fc=40, fci=30, unit_weight=0), rating=EUROCODE)
    found = entry(sf.rate(model), "tie", "design")
    lpt2 = 1.2 * 1.25 * 0.19 * 12.7 * 1375 / (3.2 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
    terms = found["terms"]
    assert terms["crack_mm"] == approx(60 * terms["cot_theta"], abs=10)  # at the angle of the pull, not a flatter one
    assert terms["FRd_kN"] == approx(990 * 1.1 * (400 + terms["crack_mm"]) / lpt2, rel=1e-3)
    beyond = entry(sf.rate(model, at=1300), "tie", "design")["terms"]["FRd_kN"]
    fbpd = 1.2 * 0.7 * 0.3 * 40 ** (2 / 3) / 1.5
    assert beyond == approx(0.99 * (1100 + (1300 - lpt2) * fbpd / (0.19 * 12.7)), rel=1e-3)


def test_steel_that_is_cut_just_beyond_a_bearing_does_not_hold_its_tie():
    bars = [sf.Bar(area=600, height=100, fy=500), sf.Bar(area=2000, height=100, fy=500, to=800)]
    model = reinforced(bars=bars, loads=[])
    along = dict(sf.rate(model)._rating.ratings[2].finding.along)
    assert along[400] == approx(along[10_200], rel=1e-3)


@pytest.mark.parametrize(("seed", "top", "bottom"), [(0, 2000, 2000), (1, 700, 4000), (2, 4000, 700)])
def test_shear_and_the_tie_agree_with_every_position_of_a_vehicle_on_two_spans(seed, top, bottom, monkeypatch):
    """The whole chain, by the three-moment equation and the equations of 5.7.3. The peak moment sets no limit here."""
    monkeypatch.setattr("strutfield.checks.tie.peak_moment", lambda *_: 0)
    random = np.random.default_rng(seed)
    axles, spacings = random.uniform(5e4, 2e5, 4), 100 * random.integers(12, 45, 3)
    vehicle = {"name": "a", "axles": axles.tolist(), "spacings": spacings.tolist(), "level": "design"}
    bars = [sf.Bar(area=area, height=height, fy=500) for area, height in ((bottom, 100), (top, 800))]
    model, supports = two_spans(rating={"vehicles": [vehicle]}, bars=bars), (300, 10_300, 20_300)
    positions, offsets = np.arange(305, 20_300, 10.0), np.cumsum([0, *spacings]) // 10

    def holds(V, M):
        steel = np.where(M > 0, bottom, top)
        V, M, dv = abs(V), abs(M), np.maximum(800 - 500 * steel / (1.7 * 30 * 400), 720)
        strain = np.minimum((np.maximum(M / dv, V) + V) / (200e3 * steel), 0.006)
        cot = 1 / np.tan(np.radians(29 + 3500 * strain))
        Vc, Vs = 0.0316 * 4.8 / (1 + 750 * strain) * math.sqrt(30 * KSI) * 400 * dv, 157 / 250 * 500 * dv * cot
        pull = M / dv / 0.9 + (V / 0.9 - np.minimum(Vs, V / 0.9) / 2) * cot
        return {"shear": np.all(0.9 * (Vc + Vs) > V), "tie": np.all(pull < 500 * steel)}

    for x in (1500, 4500, 7400, 8300, 9300):
        lines, rating = unit_effects(supports, x, positions), sf.rate(model, at=x)
        padded = [np.pad(lines[:, ::way], ((0, 0), (offsets[-1],) * 2)) for way in (1, -1)]
        live = sum(load * np.roll(np.hstack(padded), n, axis=1) for load, n in zip(axles, offsets, strict=True))
        dead = 100 * lines.sum(axis=1)[:, None, None] * np.array([[1.5], [0.65]])
        for action in ("shear", "tie"):
            found = entry(rating, action)
            safe, over = (
                holds(*dead + share * 1.75 * found["factor"] * live[:, None])[action] for share in (0.99, 1.01)
            )
            assert safe and not over, (x, action)


def test_a_peak_moment_at_a_shallower_section_pulls_the_tie_harder():
    state = SimpleNamespace(height=1500, moment=100)
    assert tie.peak_moment(state, np.array([400, 500]), np.array([1000, 2000])) == approx(600)


def test_the_factored_weight_stresses_the_bare_girder():
    model = with_deck(True).replace(rating={"code": "eurocode", "shear_distribution": 1, "moment_distribution": 1})
    rating = sf.rate(model, at=5300)._rating
    actions = Actions(rating.traffic[0], rating.resistance, rating.rules)
    state = actions.state(actions.flexure().case, 0)
    assert state.face_tension == approx((1.35 * 125e6 - 275e6) / MODULUS - 1.1e6 / 360e3, rel=1e-3)


def test_an_overhang_has_the_same_factors_at_either_end():
    def factors(supports, x):
        supports = [sf.Support(x=each, plate=200) for each in supports]
        bars = [sf.Bar(area=2000, height=height, fy=500) for height in (100, 800)]
        model = reinforced(supports=supports, bars=bars, loads=[], rating={"moment_distribution": 0.5})
        return [each["factor"] for each in sf.rate(model, at=x).summary["ratings"]]

    assert factors((300, 7600), 8800) == approx(factors((3000, 10_300), 1800), rel=1e-5)


# Service


def cracked_rectangle(Ec=30_000, area=2000):
    """The depth of the neutral axis, and the lever arm."""
    ratio = 200e3 / Ec * area / (400 * 800)
    depth = 800 * (math.sqrt(2 * ratio + ratio**2) - ratio)
    return depth, 800 - depth / 3


@pytest.mark.parametrize(("rating", "level", "share"), [(PERMIT, "permit", 0.9), (EUROCODE, "design", 0.8)])
def test_the_stress_in_bars_is_that_of_a_cracked_section(rating, level, share):
    model = reinforced(rating=rating, concrete=sf.Concrete(fc=30, Ec=30_000, unit_weight=0))
    found = entry(sf.rate(model, at=5300), "service", level)
    assert found["limit"] == "tension in the bars"
    assert found["factor"] == approx((share * cracked_rectangle()[1] - 125) / 250, rel=1e-3)
    without = sf.rate(model.replace(rating=model.rating.replace(service=False)), at=5300).summary
    assert "service" not in [each["action"] for each in without["ratings"]]


def test_the_eurocode_limits_the_concrete_in_severe_exposure():
    concrete, bars = sf.Concrete(fc=30, Ec=30_000, unit_weight=0), [sf.Bar(area=4000, height=100, fy=500)]
    model = reinforced(rating=EUROCODE, concrete=concrete, bars=bars, codes={"severe_exposure": True})
    depth, arm = cracked_rectangle(area=4000)
    found = entry(sf.rate(model, at=5300), "service", "design")
    assert found["factor"] == approx((18 * 400 * depth / 2 * arm / 1e6 - 125) / 250, rel=1e-3)


def test_a_permit_may_stress_a_tendon_to_nine_tenths_of_its_yield():
    tendon = sf.Tendon(area=1000, height=200, stress=1100, fpu=1860, Ep=195e3)
    model = reinforced(bars=[], tendons=[tendon], rating=PERMIT, concrete=sf.Concrete(fc=40, Ec=35e3, unit_weight=0))
    stress = 0.9 * 0.9 * 1860
    strain = (stress - 1100) / 195e3 - (1.1e6 / 360e3 + 1.1e6 * 250**2 / (MODULUS * 450)) / 35e3  # of the concrete
    depth = max(np.roots([35e3 * strain * 400 / 2, 1000 * stress, -1000 * stress * 700]))
    found = entry(sf.rate(model, at=5300), "service", "permit")
    assert found["factor"] == approx((stress * (700 - depth / 3) / 1e3 - 125) / 250, rel=1e-3)


def test_a_prestress_that_is_itself_over_the_limit_allows_no_traffic():
    model = reinforced(tendons=[sf.Tendon(area=1000, height=300, stress=1420, fpu=1860)], rating=EUROCODE)
    found = entry(sf.rate(model, at=5300), "service", "design")
    assert (found["factor"], found["limit"]) == (0, "tension in the prestressing steel, without any load")


@pytest.mark.parametrize(("severe", "allowed"), [(False, 0.3 * 30 ** (2 / 3)), (True, 0)])
def test_the_eurocode_limits_tension_under_the_frequent_load(severe, allowed):
    tendons, rating = [sf.Tendon(area=1000, height=200, stress=1100)], EUROCODE | {"vehicles": ["LM1"]}
    model = reinforced(tendons=tendons, rating=rating, codes={"severe_exposure": severe, "ec2_traffic_compression": 1})
    spare = (1.1e6 / 360e3 + allowed) * MODULUS / 1e6 + 275 - 125
    frequent = 0.75 * 300 * (2.5 + 1.9) + 0.4 * 27 * 12.5
    assert entry(sf.rate(model, at=5300), "service", "design")["factor"] == approx(spare / frequent, rel=1e-3)


def with_deck(before_deck, **keys):
    return reinforced(
        deck=sf.Deck(width=400, thickness=200, fc=30, unit_weight=0),
        tendons=[sf.Tendon(area=1000, height=200, stress=1100)],
        loads=[sf.Load(from_=300, to=10_300, force=1e5, constant=True, before_deck=before_deck, **keys)],
        rating={"allowed_tension": 2},
    )


@pytest.mark.parametrize(("before_deck", "depth"), [(True, 900), (False, 1100)])
def test_a_load_before_the_deck_stresses_the_bare_girder(before_deck, depth):
    rating = sf.rate(with_deck(before_deck), at=5300)
    spare = 1.1e6 / 360e3 + 275e6 / MODULUS + 2 - 125e6 / (400 * depth**2 / 6)
    assert entry(rating, "service")["factor"] == approx(spare * 400 * 1100**2 / 6 / 250e6 / 0.8, rel=1e-3)
    assert entry(rating, "flexure")["permanent_moment_kNm"] == approx(1.25 * 125)


def test_finite_elements_factor_a_load_before_the_deck_once():
    position = SimpleNamespace(axles=[(5300, 1e5)], lanes=[], DC=1.25)
    model = with_deck(True).replace(analysis=sf.Analysis(mesh_size=500))
    mesh = SimpleNamespace(nodes=np.array([[10_600.0, 0]]))
    model = trial.loaded_model(trial.Trial(model, mesh, position, phi=1, impact=0, patch=250))
    loading = trial.with_factored_weights(model, discretise(model), 1.25, gradually=False).loading
    assert (loading.deck_weight.nodal.sum(), loading.constant.nodal.sum()) == approx((-1.25e5, 0))


def test_a_load_before_the_deck_needs_a_deck_and_is_no_wearing_surface():
    with pytest.raises(sf.ModelError, match=r"loads\[1\].before_deck = true: there is no deck"):
        sf.rate(with_deck(True).replace(deck=None))
    with pytest.raises(sf.ModelError, match='only a downward load of kind "DC"'):
        with_deck(True, kind="DW")
    unsaid = with_deck(False).replace(loads=[sf.Load(x=5300, force=1e4, constant=True)])
    assert "before_deck" in warnings(unsaid) and "before_deck" not in warnings(with_deck(False))


# What is said


def test_a_lane_load_that_is_missing_is_said_and_can_be_given():
    def rated(**keys):
        return sf.rate(two_spans(rating={"vehicles": [{"name": "EV3", **keys}]}), at=10_300).summary

    alone, with_lane = rated(), rated(lane="3 kN/m")
    assert any("No lane load goes with EV3" in each for each in alone["warnings"])
    assert not any("lane load" in each for each in with_lane["warnings"])
    added = with_lane["effects"]["EV3"]["max_hogging_kNm"] - alone["effects"]["EV3"]["max_hogging_kNm"]
    assert added == approx(3 * 10**2 / 8, rel=1e-3)
    assert "lane load" not in warnings(reinforced(rating={"vehicles": ["EV3"]}))


def test_what_flatters_the_web_is_said():
    sparse = reinforced(stirrups=[sf.Stirrup(area=400, spacing=650, fy=500)], rating=EUROCODE)
    assert "more than 0.75 d apart" in warnings(sparse) and "0.75 d" not in warnings(reinforced())
    light = reinforced(codes={"lightweight": 0.75})
    assert "does not follow codes.lightweight" in warnings(light, method="aashto-2007-general")
    assert "does not follow" not in warnings(light)
    assert "impact under 33%" in warnings(reinforced(rating={"vehicles": ["HL-93"]}))

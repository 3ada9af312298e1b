"""Prestressing, stages, bond and load paths against hand calculations."""

import numpy as np
import pytest
from helpers import EXAMPLES, beam, built, rectangle
from pytest import approx

import strutfield as sf
from strutfield.member.resolve_steel import bond_per_length

MODULUS, AREA, INERTIA = 2 * 60 / 0.002, 300 * 600, 300 * 600**3 / 12


def girder(length=12000, **tables):
    defaults = {
        "girder": sf.Girder(length=length, profile=[[0, 300], [600, 300]]),
        "concrete": sf.Concrete(fc=60, eps0=0.002, unit_weight=0),
        "strands": [],
        "supports": [sf.Support(x=x, plate=100) for x in (50, length - 50)],
        "loads": [sf.Load(x=length / 2, plate=200)],
        "analysis": sf.Analysis(mesh_size=100),
    }
    return beam(**defaults | tables)


def along(result, table=1, step=None):
    links = result.links(step)
    ours = links["table"] == table
    return links["ends"][ours, :, 0].mean(axis=1), links["stress"][ours]


PARABOLA = {"path": [[0, 350], [6000, 220], [12000, 350]], "shape": "parabolic"}
RATE = 0.25 * 8 * 130 / 12000**2 + 3e-6  # friction times curvature, and wobble


@pytest.mark.parametrize("shape", ["parabolic", "spline"])
@pytest.mark.parametrize("jacked_at", ["start", "end", "both"])
def test_friction_and_wobble(shape, jacked_at):
    losses = {"friction": 0.25, "wobble": "0.003 /m", "losses": 150, "jacked_at": jacked_at}
    x, stress = along(
        built(girder(tendons=[sf.Tendon(area=300, jacking=1400, **PARABOLA | {"shape": shape}, **losses)]))[0]
    )
    distance = {"start": x, "end": 12000 - x, "both": np.minimum(x, 12000 - x)}[jacked_at]
    assert stress == approx(1400 * np.exp(-RATE * distance) - 150, abs=0.7)


@pytest.mark.parametrize("anchor_set", [1, 10])
def test_anchor_set(anchor_set):
    tendon = sf.Tendon(area=300, jacking=1400, friction=0.25, wobble=3e-6, anchor_set=anchor_set, **PARABOLA)
    x, stress = along(built(girder(tendons=[tendon]))[0])
    slope = 1400 * RATE * (1 - RATE * 4000)
    reach = np.sqrt(200000 * anchor_set / slope)
    if reach < 12000:
        lost = 2 * slope * np.maximum(reach - x, 0)
    else:
        lost = 200000 * anchor_set / 12000 + slope * (12000 - 2 * x)
    assert stress == approx(1400 * np.exp(-RATE * x) - lost, abs=2.5)


def test_a_tendon_shortens_with_those_stressed_after_it():
    result, _ = built(girder(tendons=[sf.Tendon(area=400, jacking=1400, height=height) for height in (220, 380)]))
    compression = 400 * 1400 * (1 / AREA - 80**2 / INERTIA)
    assert 1400 - along(result, 1)[1] == approx(200000 * compression / MODULUS, rel=0.03)
    assert along(result, 2)[1] == approx(1400)


def test_strands_shorten_with_the_young_concrete_at_release():
    concrete = sf.Concrete(fc=60, fci=40, eps0=0.002, unit_weight=0)
    result, _ = built(girder(concrete=concrete, strands=[sf.Strand(area=200, jacking=1400, losses=100, height=220)]))
    flexibility = 200000 * 200 * (1 / AREA + 80**2 / INERTIA) / (2 * 40 / 0.002)
    (x, released), (_, final) = along(result, step=0), along(result, step=-1)
    middle = np.abs(x - 6000) < 3000
    assert list(result.curve["stage"]) == ["release", "prestress"]
    assert 1400 - released[middle] == approx(1400 * flexibility / (1 + flexibility), rel=0.03)
    assert final[middle] == approx(released[middle] - 100)


def test_hardening_keeps_the_camber():
    concrete = sf.Concrete(fc=60, fci=30, eps0=0.002, unit_weight=0)
    gauges = [sf.Gauge(name="mid", at=[6000, 0])]
    result, _ = built(
        girder(
            concrete=concrete, gauges=gauges, strands=[sf.Strand(area=200, stress=1000, height=220, transfer_length=10)]
        )
    )
    camber = 200e3 * 80 * 11900**2 / (8 * MODULUS / 2 * INERTIA)
    assert result.curve["gauge_mid_y_mm"] == approx([camber, camber], rel=0.03)


def test_an_unbonded_tendon_gains_the_mean_strain_of_the_concrete_along_it():
    tendon = sf.Tendon(area=300, stress=1000, height=200, duct=sf.Duct(diameter=30, grouted=False, eta_D=1))
    loads = [sf.Load(x=6000, plate=200, force="10 kN", constant=True), sf.Load(x=6000)]
    linear = sf.Analysis(law="stress-field", mesh_size=100)
    result, _ = built(girder(tendons=[tendon], loads=loads, analysis=linear), "constant")
    strain = 10e3 * 11900**2 / 8 * 100 / (2 * 60 / 0.002 * INERTIA) / 12000
    rise = 200000 * strain / (1 + 200000 * 300 * (1 / AREA + 100**2 / INERTIA) / 60000)
    assert along(result, step=-1)[1] - 1000 == approx(rise, rel=0.02)
    assert np.ptp(along(result, step=-1)[1]) < 0.01


def test_secondary_moments_of_a_two_span_beam():
    supports = [sf.Support(x=x, plate=100, held_down=True) for x in (50, 12050, 24050)]
    result, _ = built(girder(24100, supports=supports, tendons=[sf.Tendon(area=300, stress=1000, height=250)]))
    assert result.section(6050)["moment_kNm"] == approx(0.75 * 300 * 0.05, rel=0.02)  # 1.5 P e at the middle support
    assert result.section(6050)["shear_kN"] == approx(1.5 * 300 * 0.05 / 12, rel=0.02)


def test_stresses_of_a_composite_girder_by_stage():
    """The girder alone carries itself and the wet deck; both together carry what comes later."""
    result, system = built(
        girder(
            8000,
            concrete=sf.Concrete(fc=60, eps0=0.002),
            deck=sf.Deck(width=900, thickness=150, fc=30, eps0=0.002),
            strands=[sf.Strand(area=600, stress=1000, height=220, transfer_length=200)],
            bars=[sf.Bar(area=100, height=680, fy=500)],
            loads=[*(sf.Load(x=x, force="10 kN", constant=True) for x in (2050, 5950)), sf.Load(x=4000)],
            analysis=sf.Analysis(mesh_size=50),
        ),
        "constant",
    )
    assert list(result.curve["stage"]) == ["release", "deck", "prestress", "constant"]
    middle = np.abs(result.fields()["x"] - 4000) < 40
    y = result.fields()["y"][middle]
    released, decked, finished, loaded = (result.fields(step)["stress_x"][middle] for step in range(4))
    moment = 24e-6 * 7900**2 / 8
    assert released[y < 600] == approx(
        (-600e3 / AREA + (600e3 * 80 - moment * AREA) * (y - 300) / INERTIA)[y < 600], rel=0.02
    )
    assert (decked - released)[y < 600] == approx((-moment * 135000 * (y - 300) / INERTIA)[y < 600], abs=0.06)
    assert np.abs(finished[y > 600]).max() < 0.01 and np.abs(along(result, 2, 2)[1]).max() < 0.1

    # Moduli: unloading below the centroid, loading above it, and the deck's own.
    heights = np.arange(0.5, 750)
    modulus = np.select([heights > 600, heights > 370], [27000, 52000], 60000)
    stiffness = modulus * np.where(heights > 600, 900, 300)
    stiffness[[220, 680]] += 200000 * np.array([600, 100])
    centroid = stiffness @ heights / stiffness.sum()
    curvature = 10e3 * 2000 / (stiffness @ (heights - centroid) ** 2)
    assert loaded - finished == approx(np.interp(y, heights, modulus) * curvature * (centroid - y), abs=0.02)
    assert system.part.mirrored


def test_a_tendon_stressed_after_the_deck_compresses_it():
    deck = sf.Deck(width=300, thickness=200, fc=60, eps0=0.002, unit_weight=0)
    fields = built(girder(deck=deck, tendons=[sf.Tendon(area=300, stress=1000, height=400, after_deck=True)]))[
        0
    ].fields(-1)
    assert fields["stress_x"][np.abs(fields["x"] - 6000) < 2000] == approx(-300e3 / (300 * 800), rel=0.01)


def test_an_eccentric_axial_load():
    loads = [sf.Load(height=240, force="300 kN", constant=True), sf.Load(x=6000)]
    result, _ = built(girder(loads=loads), "constant")
    forces = result.section("4 m", -1)
    assert [forces["axial_kN"], forces["moment_kNm"], forces["centroid_mm"]] == approx([-300, -18, 300], rel=0.002)


@pytest.mark.parametrize(
    ("bond", "strength"), [("bar", 0.6 * 16), ("strand", 16 / 3), ("wire", 0.15 * 16), ("1 MPa", 1)]
)
def test_pull_out(bond, strength):
    """A bar ties two blocks across a neck that has next to no strength, and has 60 mm of bond in one."""
    edges = {"left": [[0, 0], [0, 200]], "right": [[800, 0], [800, 200]]}
    model = sf.Model(
        region=sf.Region(outline=rectangle(800, 200), thickness=400, edges=edges),
        concrete=sf.Concrete(fc=64, ft=6, unit_weight=0),
        zones=[
            sf.Zone(
                outline=np.add(rectangle(40, 200), [600, 0]).tolist(), thickness=5, concrete=sf.Concrete(fc=8, ft=0.1)
            )
        ],
        bars=[sf.Bar(diameter=20, fy=500, bond=bond, path=[[20, 100], [680, 100]])],
        supports=[sf.Support(edge="left", fix="xy"), sf.Support(edge="right")],
        loads=[sf.Load(edge="right", angle=0)],
        analysis=sf.Analysis(mesh_size=40),
    )
    result = sf.run(model)
    assert result.summary["peak_load_kN"] == approx(strength * np.pi * 20 * 60 / 1e3, rel=0.02)
    assert (result.summary["status"], result.summary["failure_mode"]) == ("plateau", "anchorage")
    assert result.summary["failure_x_mm"] == approx(680, abs=40)
    assert result.curve["end_slip_mm"][-1] == approx(result.curve["deflection_mm"][-1], rel=0.1)


def test_strands_with_a_bond_law_slip_at_a_short_anchorage():
    def near_the_end(bond):
        strands = [sf.Strand(count=4, area=99, diameter=12.7, height=100, stress=1000, bond=bond)]
        supports = [sf.Support(x=x, plate=100) for x in (60, 3940)]
        return sf.run(beam(strands=strands, supports=supports, loads=[sf.Load(x=700, plate=150)]))

    slipping, bonded = near_the_end("strand"), near_the_end(None)
    x, stress = along(slipping, step=0)
    assert stress[np.abs(x - 2000) < 1000] == approx(1000) and slipping.curve["end_slip_mm"][0] < 0.01
    assert slipping.summary["failure_mode"] == "anchorage" and slipping.curve["end_slip_mm"][-1] > 1
    assert slipping.summary["peak_load_kN"] < 0.9 * bonded.summary["peak_load_kN"]


def test_legs_and_constant_loads_add_up_to_the_same_strength():
    def run(*loads):
        return sf.run(beam(loads=[sf.Load(x=2000, plate=200, **keys) for keys in loads]))

    single = run({}).summary["peak_load_kN"]
    legs = run({"force": "90 kN"}, {"force": "-60 kN", "leg": 2}, {"leg": 3})
    assert legs.summary["peak_load_kN"] == approx(single, rel=0.02)
    assert [legs.curve["load_kN"][legs.curve["leg"] == leg][-1] for leg in (1, 2)] == approx([90, 30])
    assert run({"force": "50 kN", "constant": True}, {}).summary["peak_load_kN"] == approx(
        single - 50, abs=0.02 * single
    )
    early = run({"force": "900 kN"}, {"leg": 2})
    assert early.summary["peak_load_kN"] == approx(single, rel=0.01) and early.curve["leg"].max() == 1
    assert run({"force": "900 kN", "constant": True}, {}).summary["status"] == "stopped"


def test_tx28_cracks_along_the_foot_of_its_web_at_release():
    result, _ = built(sf.read_model(EXAMPLES / "tx28-ii.toml"), "release")
    fields = result.fields()
    cracked = (fields["cracked"] > 0.5) & (fields["x"] < 4572)
    assert fields["x"][cracked].min() < 200 and 600 < fields["x"][cracked].max() < 1500
    assert np.abs(fields["y"][cracked] - 14.5 * 25.4).max() < 150  # the web starts 14.5 in above the soffit
    # A mean over the band of cracks: well above the 14 MPa at which the concrete cracks, and below yield.
    assert result.summary["release"]["cracked"] and 2 * 14 < result.summary["release"]["stirrup_stress_MPa"] < 517


def test_a_tendon_stressed_after_the_deck_shortens_the_earlier_steel():
    deck = sf.Deck(width=300, thickness=200, fc=60, eps0=0.002, unit_weight=0)
    strands = [sf.Strand(area=100, jacking=1000, height=300)]
    tendons = [
        sf.Tendon(area=100, jacking=1000, height=300),
        sf.Tendon(area=600, stress=1000, height=400, after_deck=True),
    ]
    result, _ = built(girder(deck=deck, strands=strands, tendons=tendons))
    for table in (1, 2):
        x, released = along(result, table, 0)
        lost = (released - along(result, table, -1)[1])[np.abs(x - 6000) < 3000]
        assert lost == approx(200000 * 600e3 / (300 * 800) / MODULUS, rel=0.08)


def test_equal_tendons_keep_their_own_forces_in_a_half_model():
    result, system = built(girder(tendons=[sf.Tendon(area=300, jacking=1300, height=300)] * 2))
    assert system.part.mirrored and np.ptp(along(result, 1)[1]) < 0.01 and along(result, 1)[1].max() < 1295


def test_a_tendons_bond_does_not_depend_on_how_its_area_is_written():
    tendons = [sf.Tendon(count=count, area=1680 / count, stress=900, height=99, bond="1 MPa") for count in (1, 12)]
    assert [bond_per_length(tendon, 40) for tendon in tendons] == approx([np.pi * 1.6 * 1680**0.5] * 2)


def coarse(*loads, law="smm-pc"):
    return sf.run(beam(loads=loads, analysis=sf.Analysis(law=law, mesh_size=130))).summary


def test_a_last_leg_that_reverses_the_load_reports_the_net_load():
    upward = sf.Load(x=2000, force=-1000)
    reversed_load = coarse(sf.Load(x=2000, force="40 kN"), upward.replace(leg=2))
    assert reversed_load["peak_load_kN"] == approx(coarse(upward)["peak_load_kN"], rel=0.03)


def test_failing_before_the_last_leg_is_said():
    assert "failed in leg 1 of 2" in coarse(sf.Load(x=2000, force="600 kN"), sf.Load(x=1000, leg=2))["warnings"][0]
    for first, last in (
        (sf.Load(x=2000, force="600 kN"), {"height": 200}),
        (sf.Load(height=200, force=4e6), {"x": 2000}),
    ):
        summary = coarse(first, sf.Load(leg=2, **last), law="stress-field")
        assert summary["status"] == "stopped" and "of the loads of leg 1" in summary["warnings"][0]

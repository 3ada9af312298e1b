"""Damage that arrives in service, under the permanent loads."""

import numpy as np
import pytest
from helpers import beam, built
from pytest import approx

import strutfield as sf
from strutfield.checks.sections.span import Span
from strutfield.member.resolve import resolve

STIFF = {"fc": 150, "Ec": 40000, "eps0": 0.006, "ft": 15, "unit_weight": 0}  # linear, and it does not crack
COMPOSITE = {
    "girder": {"length": 6000, "profile": [[0, 200], [400, 200]]},
    "concrete": STIFF,
    "deck": STIFF | {"width": 600, "thickness": 100},
    "strands": [{"count": 2, "area": 50, "diameter": 9, "height": 100, "stress": 1000}] * 2,
    "supports": [{"x": 200}, {"x": 5800}],
    "loads": [{"x": 3000}, {"x": 200, "force": 1e4, "constant": True}],  # the last goes straight into a bearing
    "analysis": {"mesh_size": 50},
}
CUT = {"steel": "strands[1]", "loss": 1, "from": 1500, "to": 4500, "stage": "service"}
CENTROID = (8e4 * 200 + 6e4 * 450) / 14e4
INERTIA = 200 * 400**3 / 12 + 8e4 * (CENTROID - 200) ** 2 + 600 * 100**3 / 12 + 6e4 * (450 - CENTROID) ** 2


def after_the_cut(height):
    """The compression: 200 kN on the bare girder, less 100 kN on the composite one."""
    bare = 2e5 * (1 / 8e4 + 100 * (200 - height) / (200 * 400**3 / 12)) * (height <= 400)
    return bare - 1e5 * (1 / 14e4 + (CENTROID - 100) * (CENTROID - height) / INERTIA)


def section(model, x):
    member = resolve(model)
    return Span(member, member.girder).section(x)


def stresses_along(result, x):
    fields = result.fields(len(result.curve["step"]) - 1)
    column = np.abs(fields["x"] - x) < 30
    return fields["y"][column], -fields["stress_x"][column]


def test_the_force_of_a_cut_strand_leaves_the_composite_section():
    model = beam(**COMPOSITE, damage=[CUT])
    checked = section(model, 3000)
    for height in (0, 400, 500):
        assert checked.unloaded(height, height > 400) == approx(after_the_cut(height), abs=1e-3)
    result, _ = built(model, "damage")
    heights, stresses = stresses_along(result, 2525)
    assert stresses == approx(after_the_cut(heights), abs=0.06)
    # Beyond its transfer length the strand has anchored again.
    assert result.section(800, -1)["axial_kN"] == approx(0, abs=0.5)
    heights, stresses = stresses_along(result, 925)
    assert stresses == approx(2e5 * (1 / 8e4 + 100 * (200 - heights) / (200 * 400**3 / 12)) * (heights < 400), abs=0.2)
    assert result.curve["stage"][-2:].tolist() == ["constant", "damage"]


def test_spalling_in_service_sets_free_the_stress_of_the_lost_concrete():
    model = beam(**COMPOSITE, damage=[{"spalled": [0, 50], "from": 1500, "to": 4500, "stage": "service"}])
    heights, stresses = stresses_along(result := built(model, "damage")[0], 2525)
    checked, left = section(model, 2525), heights > 50
    expected = np.where(heights > 400, checked.unloaded(heights, True), checked.unloaded(heights))
    assert stresses[left] == approx(expected[left], abs=0.12) and abs(expected[-1]) > 0.25
    for step in (-2, -1):
        assert result.section(2525, step)["moment_kNm"] == approx(0, abs=0.05)


def test_a_continuous_girder_restrains_the_movement():
    """Two spans lose all of a straight strand, whose moment P e gives 1.5 P e over the pier."""
    supports = [{"x": x, "plate": 40} for x in (20, 3000, 5980)]
    strands = [COMPOSITE["strands"][0] | {"transfer_length": 10}]
    tables = COMPOSITE | {"supports": [each | {"held_down": True} for each in supports], "strands": strands}
    model = beam(**tables | {"loads": [{"x": 1500}]}, damage=[{"steel": "strands", "loss": 1, "stage": "service"}])
    assert section(model, 3000).secondary.moment == approx(1.5e5 * (100 - (CENTROID - 100)), rel=0.01)


def test_without_a_deck_the_time_of_the_damage_hardly_matters(tmp_path):
    bars = [{"count": 2, "area": 200, "height": 40, "fy": 500}]
    loads = [{"x": 2000, "plate": 200}, {"x": 1000, "force": 2e4, "constant": True}]
    damage = [{"steel": each, "loss": 0.2, "from": 1000, "to": 3000} for each in ("bars", "stirrups", "strands")]
    early, late = (
        sf.run(beam(bars=bars, loads=loads, damage=[each | {"stage": stage} for each in damage]))
        for stage in (None, "service")
    )
    assert late.summary["peak_load_kN"] == approx(early.summary["peak_load_kN"], rel=0.02)
    assert [each["name"] for each in late.summary["steel"]] == ["strands[1]", "bars[1]", "stirrups[1]"]
    assert sf.read_result(late.write(tmp_path)).section(2500, 1) == late.section(2500, 1)


def test_a_girder_that_its_damage_brings_down_has_no_strength():
    loads = [{"x": 2000}, {"x": 2000, "force": 3e4, "constant": True}]
    summary = sf.run(beam(loads=loads, damage=[CUT | {"from": 1900, "to": 2100}])).summary
    assert summary["peak_load_kN"] is None and "its damage sets free" in summary["warnings"][0]


def test_grout_cannot_go_missing_later():
    tendon = {"area": 100, "height": 100, "stress": 900, "duct": {"diameter": 50}}
    with pytest.raises(sf.ModelError, match=r"damage\[1\].stage = 'service': has no meaning with ungrouted"):
        beam(tendons=[tendon], damage=[{"ungrouted": "tendons", "stage": "service"}])

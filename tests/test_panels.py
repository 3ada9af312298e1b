import numpy as np
import pytest
from helpers import distorted, with_triangles
from pytest import approx

import strutfield as sf
from strutfield.analysis import analyse
from strutfield.benchmarks.houston import sequential_panel, shear_panel
from strutfield.benchmarks.specimen import table
from strutfield.elements.panel import panel_structure
from strutfield.member.resolve import resolve
from strutfield.meshes.elevation import mesh_elevation

SHEAR, SEQUENTIAL = table("houston_shear_panels"), table("houston_sequential_panels")

# An independent calculation with the same laws: peak, its strain, beta and zeta, and the stress at 0.006.
REFERENCE = {
    "TA-1": (6.08, 0.0127, 17.6, 0.291, 5.61),
    "TA-2": (6.87, 0.0091, 14.3, 0.329, 6.57),
    "TA-3": (7.23, 0.0039, 8.8, 0.336, 6.83),
    "TA-4": (5.78, 0.0111, 12.3, 0.268, 5.32),
    "TA-5": (4.75, 0.0109, 9.5, 0.227, 4.40),
}


@pytest.mark.parametrize("name", REFERENCE)
def test_shear_panels_match_an_independent_calculation(name):
    peak, strain, beta, zeta, midway = REFERENCE[name]
    result = sf.run(shear_panel(SHEAR[name]))
    summary, fields = result.summary, result.fields()
    assert summary["status"] == "post-peak" and summary["final_load_ratio"] < 0.8
    assert summary["max_residual"] <= 1e-3
    assert [summary["peak_shear_MPa"], fields["beta"][0], fields["zeta"][0]] == approx([peak, beta, zeta], rel=0.03)
    assert np.interp(0.006, result.curve["strain"], result.curve["shear_MPa"]) == approx(midway, rel=0.03)
    assert summary["strain_at_peak"] == approx(strain, rel=0.08)  # the top of the curve is flat


def on_a_distorted_mesh(model, split):
    mesh = distorted(mesh_elevation(1398, 1398, 280), 80)
    return sf.Result(
        analyse(model, panel_structure(resolve(model), model.panel, with_triangles(mesh, 3) if split else mesh))
    )


@pytest.mark.parametrize("split", [False, True], ids=["quads", "mixed"])
@pytest.mark.parametrize("name", REFERENCE)
def test_a_distorted_mesh_agrees_with_the_single_point(name, split):
    model = shear_panel(SHEAR[name])
    point, meshed = sf.run(model), on_a_distorted_mesh(model, split)
    rising = slice(1, meshed.summary["peak_step"] + 1)
    expected = np.interp(meshed.curve["strain"][rising], point.curve["strain"], point.curve["shear_MPa"])
    assert meshed.curve["shear_MPa"][rising] == approx(expected, rel=0.02)
    assert meshed.summary["peak_shear_MPa"] == approx(point.summary["peak_shear_MPa"], rel=0.02)


@pytest.mark.parametrize("name", SEQUENTIAL)
def test_sequential_panels_give_the_published_softening(name):
    row = SEQUENTIAL[name]
    fc, eps0, held = (float(row[key]) for key in ("fc_MPa", "eps0", "eps1_held"))
    result = sf.run(sequential_panel(row))
    fields = result.fields()
    assert result.summary["status"] == "post-peak"
    assert fields["strain_x"][0] == approx(held, rel=0.02)
    assert -fields["stress_y"][0] / fc == approx(min(0.9, 5.8 / fc**0.5) * 1.15 / (1 + 250 * held) ** 0.5, rel=0.01)
    assert result.summary["strain_at_peak"] == approx(max(eps0, 415.1 / 192200), rel=0.1)
    if row["crack_MPa"]:
        assert result.summary["cracking_stress_MPa"] == approx(float(row["crack_MPa"]), rel=0.12)
        pulled = result.curve["stress_MPa"][result.curve["stage"] == "pull"][-1]
        assert pulled == approx(float(row["tension_at_2pct_MPa"]), rel=0.06)


def test_sequential_loading_on_a_mesh():
    model = sequential_panel(SEQUENTIAL["TE-3"])
    meshed = on_a_distorted_mesh(model, split=False)
    assert meshed.summary["peak_stress_MPa"] == approx(sf.run(model).summary["peak_stress_MPa"], rel=0.02)


def test_turning_steel_and_stress_together_changes_nothing():
    model, angle = shear_panel(SHEAR["TA-2"]), 27
    sin, cos = np.sin(np.radians(2 * angle)), np.cos(np.radians(2 * angle))
    turned = model.replace(
        panel=model.panel.replace(stress={"x": -sin, "y": sin, "xy": cos}),
        strands=[model.strands[0].replace(angle=angle)],
        bars=[model.bars[0].replace(angle=90 + angle)],
    )
    assert sf.run(turned).summary["peak_stress_MPa"] / sin == approx(sf.run(model).summary["peak_shear_MPa"], rel=0.003)


def reinforced_panel(ratio=0.01, **stress):
    return sf.Model(
        panel=sf.Panel(size=1000, thickness=100, stress=stress),
        concrete=sf.Concrete(fc=36, eps0=0.002),
        bars=[sf.Bar(angle=angle, ratio=ratio, fy=400, fu=450) for angle in (0, 90)],
    )


@pytest.mark.parametrize(
    ("stress", "ratio"), [({"x": -1}, 0.8 / 33), ({"x": -1, "y": -1}, 1), ({"x": -0.5, "y": -1}, 0.5)]
)
def test_compression_crushes_the_concrete_and_yields_the_bars(stress, ratio):
    """`ratio` is that of the concrete's stresses. Under one alone, the bars across it resist a swelling of 0.0004."""
    summary = sf.run(reinforced_panel(**stress)).summary
    assert summary["status"] == "post-peak"
    assert summary["peak_stress_MPa"] == approx(0.9 * 36 * (1 + 3.65 * ratio) / (1 + ratio) ** 2 + 4, rel=0.02)


@pytest.mark.parametrize("stress", [{"x": 1}, {"x": 1, "y": 1}, {"x": 1, "y": 0.5}])
def test_tension_goes_on_past_the_drop_at_cracking_until_the_bars_break(stress):
    summary = sf.run(reinforced_panel(ratio=0.005, **stress)).summary
    assert summary["failure_mode"] == "steel rupture"
    assert summary["cracking_stress_MPa"] == approx(1.86 + 0.005 * 16, rel=0.03)
    assert 0.005 * 450 < summary["peak_stress_MPa"] < 0.005 * 450 + 1.86 * (8e-5 / 0.002) ** 0.4


def test_plain_concrete_fails_when_it_cracks():
    summary = sf.run(reinforced_panel(x=1).replace(bars=[])).summary
    assert (summary["status"], summary["failure_mode"]) == ("post-peak", "concrete cracking")
    assert summary["peak_stress_MPa"] == approx(1.86, rel=0.01)

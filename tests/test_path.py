import numpy as np
import pytest
from helpers import beam, rectangle
from pytest import approx
from scipy.optimize import brentq

import strutfield as sf
from strutfield.solver import continuation

FT, MODULUS, LENGTH, AVERAGING = 3.0, 40000, 6000, 50


def pull(control, size=25):
    """A bar that is slightly thinner at its middle, as (stretch, stress, control) by step."""
    edges = {"left": [[0, 0], [0, size]], "right": [[LENGTH, 0], [LENGTH, size]]}
    model = sf.Model(
        region=sf.Region(outline=rectangle(LENGTH, size), thickness=100, edges=edges),
        zones=[sf.Zone(outline=np.add(rectangle(100, size), [LENGTH / 2 - 50, 0]).tolist(), thickness=98)],
        concrete=sf.Concrete(fc=40, ft=FT, eps0=0.002, unit_weight=0, aggregate=AVERAGING),
        supports=[sf.Support(edge="left", fix="xy"), sf.Support(edge="right")],
        loads=[sf.Load(edge="right", angle=0)],
        analysis=sf.Analysis(mesh_size=size, control=control),
    )
    curve = sf.run(model).curve
    return curve["deflection_mm"], curve["load_kN"] * 1000 / (100 * size), curve["control"]


def falling_branch_in_one_dimension():
    """The equations of docs/theory.md by finite differences, on half of the bar: stretches and stresses."""
    x, length, cracking = np.arange(2.5, 1000, 5), AVERAGING, FT / MODULUS
    second = np.diff(np.eye(len(x)), axis=0)
    average = np.linalg.inv(np.eye(len(x)) + (length / 5) ** 2 * second.T @ second)
    thinner, mean, widest, states = np.where(x < 50, 1 / 0.98, 1), 0 * x + cracking, 0 * x + cracking, []

    def strains(stress):
        strength = FT / (1 + 5 * length * (mean - cracking) * FT / (0.073 * 40**0.18))
        secant = np.where(widest > cracking, np.minimum(strength * (1 + widest / mean) / 2, FT) / widest, MODULUS)
        return np.maximum(stress * thinner / secant, mean * (2 * stress * thinner / strength - 1))

    for target in cracking * np.geomspace(1.01, 40, 200):
        for _ in range(10):
            stress = brentq(lambda stress, target=target: average[0] @ strains(stress) - target, 0, 2 * FT)
            strain = strains(stress)
            mean = np.maximum(mean, average @ strain)
        widest = np.maximum(widest, strain)
        states.append((10 * strain.sum() + stress / MODULUS * (LENGTH - 2000), stress))
    return np.array(states).T


@pytest.mark.parametrize("size", [20, 25])
@pytest.mark.parametrize("control", ["arc-length", "auto"])
def test_arc_length_follows_a_softening_bar_through_its_snap_back(control, size):
    stretch, stress, controls = pull(control, size)
    falling = (np.arange(len(stress)) > stress.argmax()) & (stress < 0.9 * FT) & (stress > 0.4 * FT)
    expected_stretch, expected_stress = falling_branch_in_one_dimension()[:, ::-1]
    assert stress.max() == approx(0.98 * FT, rel=0.01) and stress[-1] < 0.05 * FT
    assert stretch[falling] == approx(np.interp(stress[falling], expected_stress, expected_stretch), rel=0.03)
    assert np.sum(np.diff(stretch) < 0) >= 10 and "jump" not in controls


def test_displacement_control_jumps_the_snap_back_and_says_so():
    stretch, stress, controls = pull("displacement")
    assert np.all(np.diff(stretch) > -1e-6) and controls[stress.argmax() + 1] == "jump"


@pytest.fixture(scope="module")
def peak():
    return sf.run(beam()).summary["peak_load_kN"]


@pytest.mark.parametrize("settings", [{"control": "displacement"}, {"control": "arc-length"}, {"step_scale": 0.5}])
def test_the_peak_does_not_depend_on_how_it_is_reached(peak, settings):
    summary = sf.run(beam(analysis=sf.Analysis(mesh_size=66, **settings))).summary
    assert summary["peak_load_kN"] == approx(peak, rel=0.015)


def test_load_control_cannot_pass_the_peak_and_reports_no_strength(peak):
    summary = sf.run(beam(analysis=sf.Analysis(mesh_size=66, control="load"))).summary
    assert (summary["status"], summary["peak_load_kN"], summary["failure_mode"]) == ("stopped", None, None)
    assert 0.8 * peak < summary["highest_load_kN"] < 1.02 * peak


def test_a_solver_that_gives_up_says_so(monkeypatch):
    monkeypatch.setattr(continuation, "REFRESHES", 0)
    result = sf.run(beam())
    assert result.summary["status"] == "stopped" and result.summary["peak_shear_kN"] is None
    assert result.summary["max_residual"] <= 1e-3 and "NOT FOUND" in str(result)


def test_prestress_that_breaks_the_girder_is_reported(tmp_path):
    result = sf.run(beam(strands=[sf.Strand(count=30, area=99, height=50, stress=1300)]))
    assert result.summary["status"] == "stopped" and "of its prestress" in result.summary["warnings"][0]
    assert (result.write(tmp_path) / "summary.json").exists()

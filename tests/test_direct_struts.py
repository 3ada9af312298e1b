"""Loads that pass straight to a support, and concrete that is squeezed both ways."""

import math

import numpy as np
import pytest
from pytest import approx

import strutfield as sf
from strutfield.analysis import discretise
from strutfield.benchmarks import sensitive_members as members
from strutfield.elements.direct_struts import in_span


def short_beam(run, stirrups=0.0):
    """It is 600 mm deep, with two loads so far from its supports."""
    length = 2 * run + 1000
    return sf.Model(
        girder=sf.Girder(length=length, profile=[(0, 200), (600, 200)]),
        concrete=sf.Concrete(fc=35, unit_weight=0),
        bars=[sf.Bar(count=3, area=800, height=75, fy=550)],
        stirrups=[sf.Stirrup(area=stirrups * 200 * 150, spacing=150, fy=500)] if stirrups else [],
        supports=[sf.Support(x=x, plate=150) for x in (300, length - 300)],
        loads=[sf.Load(x=x, plate=150) for x in (300 + run, length - 300 - run)],
        analysis=sf.Analysis(mesh_size=60, stop_ratio=0.85),
    )


def test_the_direct_share_is_that_of_the_near_loads_in_the_shear():
    runs, forces = np.array([500.0, 912.5, 5000]), np.array([100.0, 40, 60])
    struts = in_span(runs, np.full(3, 500.0), forces, 10_000, np.array([-10, 250, 700, 2000]))
    reaction = 95 + 36.35 + 30  # the second load lies halfway through the fading
    assert struts.share == approx([0, (100 + 20) / reaction, 20 / (reaction - 100), 0], abs=0.01)
    assert struts.angle[2] == approx(math.degrees(math.atan(500 / 912.5)))


def test_a_load_that_hangs_from_the_soffit_has_no_direct_strut():
    assert not in_span(np.array([300.0]), np.zeros(1), np.ones(1), 5000, np.array([100.0])).share.any()


def test_a_region_has_the_direct_struts_of_the_same_girder():
    tables = members.MEMBERS["Deep, 1.4 d, no stirrups"]
    girder, region = (discretise(members.model_of(each)) for each in (tables, members.as_region(tables)))
    shares = [np.average(each.direct.share, weights=each.volume) for each in (girder, region)]
    assert shares[0] == approx(shares[1], abs=0.02) and 0.5 < shares[0] < 1


def test_a_short_beam_without_stirrups_goes_on_as_an_arch_and_a_slender_one_does_not():
    """The strut of the Model Code's lower bound has 0.55 fc, and is as wide as the plate and the tie make it."""
    short, slender = (sf.run(short_beam(run)).summary for run in (950, 1600))
    angle = math.atan(450 / 950)
    strut = 0.55 * (30 / 35) ** (1 / 3) * 35 * 200 * (150 * math.sin(angle) + 150 * math.cos(angle))
    assert short["peak_shear_kN"] == approx(strut * math.sin(angle) / 1e3, rel=0.25)
    assert short["peak_load_kN"] > 1.5 * short["cracking_load_kN"]
    assert slender["peak_load_kN"] < 1.15 * slender["cracking_load_kN"]


@pytest.mark.parametrize("run", [500, 1000])
def test_a_few_stirrups_never_weaken_an_arch(run):
    peaks = [sf.run(short_beam(run, ratio)).summary["peak_load_kN"] for ratio in (0, 3e-4, 1e-3, 2e-3)]
    assert np.all(np.diff(peaks) > -0.01 * peaks[0])


@pytest.mark.parametrize(("ratio", "gain"), [(0.5, 1.256), (1, 1.1625)])
def test_biaxial_compression_has_the_strength_of_kupfer_and_gerstle(ratio, gain):
    def strength(across):
        panel = sf.Panel(size=200, thickness=50, stress={"x": -across, "y": -1})
        result = sf.run(sf.Model(panel=panel, concrete=sf.Concrete(fc=30)))
        return result._record.snapshots[result.summary["peak_step"]].cells["sy"][0]

    assert strength(ratio) / strength(0) == approx(gain, rel=0.01)

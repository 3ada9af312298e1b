"""Shear on cracks: the rule at one point against hand calculations, and the beams that need it."""

import itertools
import math
import os

import numpy as np
import pytest
from pytest import approx
from test_laws import EPS0, FC, FT, Point, rotated

import strutfield as sf
from strutfield.materials.parts import crack_shear

CRACKING_LAWS = ["smm-pc", "smm", "fa-stm", "ra-stm", "mcft"]
# Set STRUTFIELD_SCAN=1 for every fc from 39.8 to 40.2.
STRENGTHS = np.linspace(39.8, 40.2, 11).round(2).tolist() if os.environ.get("STRUTFIELD_SCAN") else [39.96]


def interlock(width, aggregate=None):
    """Vecchio and Collins (1986). By default, with what is left of 20 mm aggregate at FC."""
    aggregate = 36 * math.sqrt(30 / FC) - 16 if aggregate is None else aggregate
    return 0.18 * math.sqrt(FC) / (0.31 + 24 * width / (aggregate + 16))


def cracked_across_x(law, **around):
    """A crack 2 mm wide, at the longest spacing of 400 mm."""
    point = Point(law, **{"ratio": 0, "opening": 0.005, "length": 400 / 8} | around)
    point.go(*[(0.005, 0, 0)] * 20)
    return point


def turned_strut(point, degrees):
    """The stress of a strut that is shortened to its strength, at an angle to the crack."""
    point.go(*[rotated((0.02, -1e-6, 0), math.radians(degrees), 0.5)] * 20)
    point.stress(rotated((0.02, -0.004, 0), math.radians(degrees), 0.5))
    return -point.out["s2"]


def test_aggregate_counts_for_less_in_strong_concrete_but_interlock_never_falls():
    strengths = [crack_shear.interlock_strength(1.0, 20, fc) / math.sqrt(min(fc, 64) / FC) for fc in (25, 60, 160)]
    assert strengths == approx([interlock(1.0, aggregate) for aggregate in (20, 9.456, 8.648)], rel=1e-4)
    for width in (0.1, 1, 10):
        assert np.all(np.diff([crack_shear.interlock_strength(width, 20, fc) for fc in range(15, 160)]) >= 0)


@pytest.mark.parametrize(("law", "degrees"), [*itertools.product(CRACKING_LAWS, (30, -45)), ("mcft", 15), ("mcft", 20)])
def test_a_strut_puts_no_more_shear_on_a_crack_than_interlock_holds(law, degrees):
    turns = np.radians(np.linspace(0, abs(degrees) - 7, 1000))  # what it has passed on its way, beyond the free turn
    shear, pressure = np.sin(turns) * np.cos(turns), np.sin(turns) ** 2
    expected = interlock(2.0) / np.max(shear - 1.64 * pressure)
    assert turned_strut(cracked_across_x(law), degrees) == approx(expected, rel=0.01)


def test_a_strut_near_its_crack_or_among_enough_steel_keeps_its_published_strength():
    published = FC / (0.8 + 170 * 0.005)
    assert turned_strut(cracked_across_x("mcft"), 6) == approx(published, rel=0.01)
    assert turned_strut(cracked_across_x("mcft", ratio=0.006), 45) == approx(published, rel=0.01)
    assert turned_strut(cracked_across_x("mcft", direct=1), 45) == approx(published, rel=0.01)


def test_a_closed_crack_does_not_weaken_the_compression_across_it():
    point = cracked_across_x("mcft")
    point.around["opening"] = 0
    point.go(*[(-1e-5, 5e-6, 1e-6)] * 20)
    assert point.stress((-0.002, 0, 0))[0] == approx(-FC, rel=0.01)


def test_a_crack_slides_against_its_interlock_unless_steel_is_spread_across_it():
    strain = (0.005, 0.005, 0.005)  # both principal strains stay open, so that there is no strut
    slip = 0.005 / math.hypot(0.005, 2 * 0.005 - FT * EPS0 / (2 * FC))
    without = cracked_across_x("mcft", distributed_ratio=0.0042).stress(strain)[2]
    assert cracked_across_x("mcft").stress(strain)[2] - without == approx(interlock(2.0) * slip, rel=0.02)
    assert without == approx(0, abs=0.02 * FT)


@pytest.mark.parametrize("steps", [1, 3, 100])
def test_a_crack_takes_its_direction_from_where_it_opened_however_long_the_steps(steps):
    """The strain turns from 0 to nearly 45 degrees as it grows, so the end of a step is no guide."""
    start, end = np.array([6e-5, 0, 0]), np.array([6e-5, 0, 2e-3])
    point = Point("mcft", ratio=0)
    point.go(*np.linspace(start, end, steps + 1))
    ex, _, gxy = np.linspace(start, end, 100_000).T
    formed = 1 - np.exp(-np.maximum(ex / 2 + np.hypot(ex, gxy) / 2 - FT * EPS0 / (2 * FC), 0) / 1e-4)
    expected = np.angle(np.diff(formed) @ np.exp(1j * np.arctan2(gxy, ex))[1:]) / 2
    assert math.atan2(point.past["crack_sin"], point.past["crack_cos"]) / 2 == approx(expected, abs=math.radians(4))


def tall_beam(stirrup_stress=0.0, law="smm-pc", fc=40):
    stirrups = [sf.Stirrup(area=stirrup_stress / 500 * 300**2, spacing=300, fy=500)] if stirrup_stress else []
    return sf.Model(
        girder=sf.Girder(length=6600, profile=[(0, 300), (1000, 300)]),
        concrete=sf.Concrete(fc=fc),
        bars=[sf.Bar(count=6, area=700, height=90, fy=500)],
        stirrups=stirrups,
        supports=[sf.Support(x=x, plate=200) for x in (500, 6100)],
        loads=[sf.Load(x=3300, plate=300)],
        analysis=sf.Analysis(law=law),
    )


@pytest.mark.parametrize("fc", STRENGTHS)
def test_a_beam_gains_strength_steadily_with_its_stirrups(fc):
    """No step adds more than its stirrups would carry with struts at 15 degrees."""
    stresses = np.array([0, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8])
    summaries = [sf.run(tall_beam(stress, fc=fc)).summary for stress in stresses]
    gains = np.diff([summary["peak_shear_kN"] for summary in summaries])
    truss = np.diff(stresses) * 300 * 910 / math.tan(math.radians(15)) / 1e3
    assert np.all(gains > 0) and np.all(gains < truss)
    assert {summary["failure_mode"] for summary in summaries} <= {"diagonal tension", "shear compression"}


def test_stirrups_so_far_apart_that_a_crack_passes_between_them_do_nothing():
    def run(spacing):
        stirrups = [sf.Stirrup(area=0.8 / 500 * 300 * spacing, spacing=spacing, fy=500)] if spacing else []
        return sf.run(tall_beam().replace(stirrups=stirrups, analysis={"mesh_size": 125, "stop_ratio": 0.9})).summary

    none, close, wide, widest = map(run, (0, 700, 1050, 1400))
    assert widest["peak_load_kN"] == approx(none["peak_load_kN"], rel=0.03)
    assert 1.1 * widest["peak_load_kN"] < wide["peak_load_kN"] < close["peak_load_kN"] / 1.1
    assert ["only 50% of them count" in " ".join(each["warnings"]) for each in (close, wide)] == [False, True]


def test_a_slender_beam_without_stirrups_keeps_its_strength_on_a_finer_mesh():
    summary = sf.run(tall_beam().replace(analysis={"mesh_check": True})).summary
    eurocode = 0.18 * (1 + (200 / 910) ** 0.5) * (100 * 4200 / 300 / 910 * 40) ** (1 / 3) * 300 * 910 / 1e3
    assert abs(summary["mesh_check"]["change"]) < 0.05 and summary["peak_shear_kN"] == approx(eurocode, rel=0.2)


def test_plastic_theory_warns_of_too_few_stirrups():
    def warns(stress):
        model = tall_beam(stress, "stress-field").replace(analysis={"law": "stress-field", "mesh_size": 500})
        return any("too few for plastic theory" in each for each in sf.run(model).summary["warnings"])

    assert warns(0.4) and not warns(2.0)

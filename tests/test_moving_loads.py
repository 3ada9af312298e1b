"""Vehicles, influence lines and distribution, against worked values and a search over every position."""

import functools
import itertools

import numpy as np
import pytest
from pytest import approx

import strutfield as sf
from strutfield.checks.methods.registry import CODES
from strutfield.checks.sections.line_beam import LineBeam, LineSupport, Slices
from strutfield.codes.vehicles import Train
from strutfield.rating.moving import SectionLines, worst_placements
from strutfield.rating.vehicle_file import read_vehicles

KIP, FOOT = 4448.2216, 304.8
SHEAR, REVERSED, SAGGING, HOGGING = (1, 0), (-1, 0), (0, 1), (0, -1)


@functools.cache
def lines_at(supports, x, length):
    beam = LineBeam([LineSupport(each) for each in supports], Slices.uniform(length, count=120))
    return next(iter(SectionLines(beam, (0, length), [x]).values()))


def load_model(vehicle, rating):
    return CODES["eurocode" if vehicle.name.upper() == "LM1" else "aashto"].traffic(rating).vehicle(vehicle)


def placed(train, supports, x, aim, length=None):
    return worst_placements(lines_at(tuple(supports), x, length or supports[-1]), train, np.array([aim], float))[0]


def in_kip_and_feet(name, number, spans, x, aim):
    """The shear and moment of the axles, and then of the lane."""
    train = load_model(sf.Vehicle(name=name), sf.Rating()).trains[number]
    found = placed(train, [100 * FOOT * n for n in range(spans + 1)], x * FOOT, aim)
    return np.array([found.of_axles, found.of_lane]) / [KIP, KIP * FOOT]


@pytest.mark.parametrize(
    ("name", "number", "shear", "moment"),
    [("HL-93", 0, 65.28, 1520), ("HL-93", 1, 49, 1200), ("Type 3S2", 0, 58.6, 1322), ("SU7", 0, 67.45, 1672)],
)
def test_trucks_on_a_simple_span(name, number, shear, moment):
    assert in_kip_and_feet(name, number, 1, 1e-5, SHEAR)[0, 0] == approx(shear, rel=2e-4)
    assert in_kip_and_feet(name, number, 1, 50, SAGGING)[0, 1] == approx(moment, rel=2e-4)


def test_the_design_loads_on_a_simple_span():
    assert ([1.33, 1] @ in_kip_and_feet("HL-93", 0, 1, 1e-5, SHEAR))[0] == approx(118.82, rel=2e-4)
    assert ([1.33, 1] @ in_kip_and_feet("HL-93", 0, 1, 50, SAGGING))[1] == approx(2821.6, rel=2e-4)
    (lane,) = load_model(sf.Vehicle(name="LM1"), sf.Rating()).trains
    assert placed(lane, [0, 30e3], 0.01, SHEAR).shear == approx(993e3, rel=2e-4)
    assert placed(lane, [0, 30e3], 15e3, SAGGING).moment == approx(7357.5e6, rel=2e-4)


@pytest.mark.parametrize(
    ("width", "axle", "uniform"), [(4000, 300, 29.5), (5600, 500, 32.2), (7000, 500, 37), (13_000, 600, 52)]
)
def test_lm1_over_a_carriageway(width, axle, uniform):
    rating = sf.Rating(code="eurocode", carriageway=width, other_lanes="2.5 kN/m2", factors={"tandem": 0.8})
    (train,) = load_model(sf.Vehicle(name="LM1"), rating).trains
    assert (*train.axles, train.lane) == approx((800 * axle, 800 * axle, uniform))


def test_hl93_on_two_spans():
    assert in_kip_and_feet("HL-93", 0, 2, 1e-5, SHEAR)[:, 0] == approx([63.67, 28], rel=1e-3)
    beside_pier = in_kip_and_feet("HL-93", 0, 2, 100 - 1e-5, REVERSED)
    assert beside_pier.ravel() == approx([-67.77, -248.5, -40, -800], rel=1e-3)
    assert in_kip_and_feet("HL-93", 0, 2, 40, SAGGING)[:, 1] == approx([1232.3, 608], rel=1e-3)
    assert in_kip_and_feet("HL-93", 0, 2, 100, HOGGING)[:, 1] == approx([-666.6, -800], rel=1e-3)
    assert ([1.33, 1] @ in_kip_and_feet("HL-93", 0, 2, 100, HOGGING))[1] == approx(-1686.5, rel=1e-3)
    assert in_kip_and_feet("HL-93", 2, 2, 100, HOGGING)[:, 1] == approx([-0.9 * 1331.7, -720], rel=1e-3)


def test_the_standard_trucks_have_their_weights_and_lengths():
    sizes = {"Type 3": (50, 19), "Type 3S2": (72, 41), "Type 3-3": (80, 54), "SU4": (54, 18), "SU5": (62, 22)}
    for name, size in (sizes | {"SU6": (69.5, 26), "SU7": (77.5, 30), "EV2": (57.5, 15), "EV3": (86, 19)}).items():
        vehicle = load_model(sf.Vehicle(name=name.lower().replace(" ", "")), sf.Rating())
        assert (vehicle.weight / KIP, sum(vehicle.trains[0].spacings) / FOOT) == approx(size)


def unit_effects(supports, x, positions):
    """Shear and moment by the three-moment equation, with a load on an overhang as a known end moment."""
    s, count = np.array(supports), len(supports)
    spans, matrix, loads = np.diff(s), np.eye(count), np.zeros((count, len(positions)))
    loads[0], loads[-1] = np.minimum(positions - s[0], 0), np.minimum(s[-1] - positions, 0)
    for n in range(1, count - 1):
        matrix[n, n - 1 : n + 2] = spans[n - 1], 2 * (spans[n - 1] + spans[n]), spans[n]
        for a, span in ((positions - s[n - 1], spans[n - 1]), (s[n + 1] - positions, spans[n])):
            loads[n] -= np.where((a > 0) & (a < span), a * (span**2 - a**2) / span, 0)
    moments, n = np.linalg.solve(matrix, loads), np.searchsorted(s, x) - 1
    a, c, span = positions - s[n], x - s[n], spans[n]
    inside, slope = (a > 0) & (a < span), (moments[n + 1] - moments[n]) / span
    shear = inside * (1 - a / span - (a < c))
    return np.array([slope + shear, moments[n] + slope * c + inside * (c * (1 - a / span) - np.maximum(c - a, 0))])


def brute_force(train, line, step):
    """Every position, direction and spacing, in whole steps."""
    counts = [[round(each / step)] for each in train.spacings]
    if train.stretch:
        gap, greatest = train.stretch
        counts[gap] = range(counts[gap][0], round(greatest / step) + 1, 20)
    best = 0
    for spacings, way in itertools.product(itertools.product(*counts), (1, -1)):
        offsets = np.cumsum([0, *spacings])
        padded = np.pad((line if train.relieving_axles else line.clip(0))[::way], offsets[-1])
        shifted = [load * padded[n : n + len(line) + offsets[-1]] for load, n in zip(train.axles, offsets, strict=True)]
        best = max(best, sum(shifted).max())
    return best + train.lane * step * line.clip(0).sum()


@pytest.mark.parametrize("seed", range(16))
def test_the_envelopes_agree_with_a_search_over_every_position(seed):
    random, step = np.random.default_rng(seed), 5
    overhangs = 100 * random.integers(5, 30, 2) * (random.random(2) < 0.4)
    supports = overhangs[0] + np.cumsum([0, *100 * random.integers(60, 350, random.integers(1, 5))])
    length, count = supports[-1] + overhangs[1], random.integers(1, 8)
    spacings = tuple(100.0 * random.integers(10, 70, count - 1))
    gap = random.integers(max(count - 1, 1))
    stretch = (gap, spacings[gap] + 100 * random.integers(5, 90)) if count > 1 and seed % 2 else None
    axles = tuple(random.uniform(3e4, 2e5, count))
    train = Train("random", axles, spacings, 9 * (seed % 3), stretch, relieving_axles=seed % 4 < 2)
    positions = np.arange(step / 2, length, step)
    for x in (supports[-2] + step, step * (random.integers(supports[0] + 50, supports[-1] - 50) // step) + 1e-3):
        effects = unit_effects(supports, x, positions)
        for aim in (SHEAR, REVERSED, SAGGING, HOGGING, (1, 1e-3), (-1, -1e-3)):
            found = placed(train, supports, x, aim, length)
            expected, size = brute_force(train, aim @ effects, step), sum(axles) * abs(aim @ effects).max()
            assert np.dot(aim, (found.shear, found.moment)) == approx(expected, rel=2e-3, abs=1e-3 * size)
            # The concurrent forces are those of the very places that are reported.
            on = ~np.isnan(found.places)
            again = unit_effects(supports, x, np.array(found.places)[on]) @ np.array(axles)[on]
            assert np.divide(found.of_axles, [1, length]) == approx(again / [1, length], abs=2e-4 * sum(axles))


def sheet(tmp_path, text):
    (path := tmp_path / "vehicles.csv").write_text(text, encoding="utf-8")
    return path


def test_a_spreadsheet_of_vehicles(tmp_path):
    text = "Permits\n\nName;Axle 1 (kN);Spacing 1 [m];Axle2 (kN);Impact (%);Permit;Notes\n"
    text += "Kran;120,5;1,4 to 3;9 t;10;Escorted;x\n"
    crane, truck = read_vehicles(sheet(tmp_path, text + "SU7;;;;;;\n"))
    assert crane.axles == approx((120.5e3, 88259.85)) and crane.spacings == ((1400, 3000),)
    assert (crane.impact, crane.permit, truck) == (0.1, "escorted", sf.Vehicle(name="SU7"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,axle 1\na,8000", r"line 2: axle 1 = 8000: has no unit"),
        ("name,axle 1 (kip),axle 2 (kip),axle 3 (kip)\na,8,,8", "axle 2 is empty, but axle 3 is not"),
        ("name,axle 1 (kip),axle 2 (kip)\na,8,8", "0 given for 2 axles; give 1"),
        ("name,axle 1 (kip),weight\na,8,8", "the column 'weight' is unknown"),
        ("name,axle 1 (kip),Axle1 (kN)\na,8,8", "two columns for axle 1"),
    ],
)
def test_a_wrong_spreadsheet_is_refused(tmp_path, text, message):
    with pytest.raises(sf.ModelError, match=message):
        read_vehicles(sheet(tmp_path, text))

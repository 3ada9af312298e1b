"""The share of the traffic on each girder, against worked values and a search over every place across the deck."""

import csv
import itertools
import math

import numpy as np
import pytest
from helpers import ROOT
from pytest import approx

import strutfield as sf
from strutfield.codes.aashto.distribution import placed
from strutfield.codes.aashto.girder_types import Beams
from strutfield.codes.across import Layout
from strutfield.codes.eurocode.flanges import between_zero_moments
from strutfield.codes.eurocode.lanes import girders_load
from strutfield.member.resolve import resolve

FOOT, INCH, KSI = 304.8, 25.4, 6.894757
TX34 = sf.read_model(ROOT / "tests" / "peers" / "pgsuper-tx34-80.toml")
BOX = {"depth": "39 in", "width": "48 in", "top_slab": "5.5 in", "bottom_slab": "5.5 in", "web": "5 in"}
TEE = {"depth": 1700, "width": 5500, "flange": 220, "stem": 600}
AXLE = {"name": "axle", "axles": [1e5], "level": "design"}


@pytest.fixture(autouse=True)
def few_slices(monkeypatch):
    monkeypatch.setattr("strutfield.checks.sections.stages.SLICES", 8)


def tx34(**keys):
    return TX34.replace(rating=TX34.rating.replace(**{"girders": 5, "vehicles": [AXLE]} | keys))


def span(shape, deck=None, **rating):
    """Of 80 ft."""
    return sf.Model(
        girder={"length": 82 * FOOT, **shape},
        concrete={"fc": 40},
        deck=deck,
        bars=[{"area": 2e4, "height": 70, "fy": 500}],
        stirrups=[{"area": 600, "spacing": 150, "fy": 500}],
        supports=[{"x": FOOT}, {"x": 81 * FOOT}],
        rating={"vehicles": [AXLE]} | rating,
    )


def lanes(model):
    (found,) = sf.rate(model, at=5000).summary["distribution"].values()
    return found["moment"], found["shear"]


def test_the_formulas_for_an_interior_beam():
    square = Beams(S=8, L=100, ts=8, Kg=12 * 100 * 8**3, skew=25)  # the stiffness term is 1
    assert square.interior("shear") == approx((0.68, 0.8144), rel=1e-4)
    assert square.interior("moment") == approx((0.06 + 0.7994 * 0.4687, 0.075 + 0.9020 * 0.6034), rel=2e-4)
    skewed = square._replace(skew=45)
    assert (skewed.for_skew("shear"), skewed.for_skew("moment")) == approx((1.2, 1 - 0.25 * 0.08**0.5))
    assert square.for_skew("moment") == 1


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, (0.6559, 0.8494)),  # by PGSuper
        ({"girder": "exterior", "kerb": "2 ft"}, (0.776, 0.776)),  # 1.2 (8.5 + 2.5) / 17
        ({"girder": "exterior", "kerb": "-1 ft"}, ((0.77 - 1 / 9.1) * 0.6559, 0.5 * 0.8494)),
        # Two trucks 14 and 2 ft from the middle, on girders at 0, 8.5 and 17 ft from it.
        ({"girder": "exterior", "kerb": "2 ft", "cross_frames": True}, (0.4 + 17 * 16 / 722.5,) * 2),
        ({"girder": "exterior", "kerb": "0 ft", "cross_frames": True}, (0.4 + 17 * 12 / 722.5,) * 2),
        # The inner wheels of two trucks stand 2 ft from the middle girder, and the outer ones 8 ft.
        ({"girders": 3, "kerb": "3.5 ft"}, (0.6559, 7 / 8.5)),
    ],
)
def test_an_i_girder_in_each_place(keys, expected):
    assert lanes(tx34(**keys)) == approx(expected, rel=2e-3)


def test_spread_boxes():
    deck, r = {"width": "9 ft", "thickness": "8 in", "fc": 30}, 39 / 12 / 80
    moment, shear = (9 / 6.3) ** 0.6 * (9 * r / 80) ** 0.125, (9 / 7.4) ** 0.8 * r**0.1
    keys = {"girder_spacing": "9 ft", "girders": 4}
    assert lanes(span({"box": BOX}, deck, **keys)) == approx((moment, shear))
    skewed = (0.8 * moment, shear * (1 + math.sqrt(80 * 39 / 12) / 54))
    assert lanes(span({"box": BOX}, deck, skew=45, **keys)) == approx(skewed)
    outer = 9 + 21.5 / 12 + 1 - 2  # the first wheel, from the second box
    lever = 1.2 * (outer - 3) / 9
    assert lanes(span({"box": BOX}, deck, girder="exterior", kerb="1 ft", **keys)) == approx((lever, lever))


def test_adjacent_boxes():
    inertia, J = (48 * 39**3 - 38 * 28**3) / 12, 4 * (43 * 33.5) ** 2 / (2 * 43 / 5.5 + 2 * 33.5 / 5)
    moment = 2.5 * 8**-0.2 * (48 / 305) ** 0.6 * 0.05**0.2 * (inertia / J) ** 0.06
    one, several = (each * (inertia / J) ** 0.05 for each in ((48 / 130 / 80) ** 0.15, (48 / 156) ** 0.4 * 0.05**0.1))
    keys = {"girder_spacing": "4 ft", "girders": 8}
    assert lanes(span({"box": BOX}, **keys)) == approx((moment, several), rel=1e-4)
    exterior = span({"box": BOX}, girder="exterior", kerb="-1 ft", **keys)
    assert lanes(exterior) == approx((moment, max(1.2 * one, (1 + 40**-0.5) * several)), rel=1e-4)


def test_a_box_of_several_cells_takes_the_lanes_of_all_its_webs():
    box = BOX | {"depth": "54 in", "width": "40 ft", "web": "12 in", "webs": 5}
    moment, shear = (13 / 4) ** 0.3 * 9 / 5.8 * 80**-0.25, (9 / 7.3) ** 0.9 * (54 / 960) ** 0.1
    assert lanes(span({"box": box}, girder_spacing="9 ft")) == approx((5 * moment, 5 * shear))


def reactions(layout, number, places, rigid):
    """By statics, for a unit load at each of the places."""
    centres = layout.centres
    if rigid:
        return np.linalg.lstsq([np.ones_like(centres), centres], [np.ones_like(places), places])[0][number]
    bay = np.clip(np.searchsorted(centres, places) - 1, 0, layout.girders - 2)
    right = (places - centres[bay]) / layout.spacing
    return (bay == number) * (1 - right) + (bay + 1 == number) * right


def greatest_total(starts, width, values):
    """Over every set of places for lanes that do not overlap. Each lane has its own values at the starts."""
    grids = np.ix_(*[starts] * len(values))
    total = sum(np.ix_(*values))
    for first, second in itertools.combinations(grids, 2):
        total = np.where(abs(first - second) > width - 1e-3, total, -np.inf)
    return total.max()


@pytest.mark.parametrize("seed", range(6))
def test_the_lanes_of_both_codes_are_placed_as_a_search_over_every_place_has_them(seed):
    random = np.random.default_rng(seed)
    girders, rigid = int(random.integers(2, 6)), bool(seed % 2)
    number, units = int(random.integers((girders + 1) // 2)), int(random.integers(30, 42) / (girders - 1))

    layout = Layout(girders, units * FOOT, ((girders - 1) * units + 2 * int(random.integers(3))) * FOOT)
    starts = np.arange(-layout.road / 2, layout.road / 2 - 12 * FOOT + 1, FOOT / 2)
    wheels = (starts[:, None, None] + FOOT * np.arange(2, 4.1, 0.5)[:, None] + [0, 6 * FOOT]).ravel()
    truck = reactions(layout, number, wheels, rigid).reshape(len(starts), -1, 2).mean(axis=2).max(axis=1)
    counts = range(1, int(layout.road / FOOT / 12 + 1e-9) + 1)
    expected = [
        m * greatest_total(starts, 12 * FOOT, [truck] * n) for n, m in zip(counts, (1.2, 1, 0.85), strict=False)
    ]
    found = placed((layout.rigid if rigid else layout.lever)(number), "")
    assert [each.lanes for each in found] == approx(expected)

    layout = Layout(girders, units * 300, (girders - 1) * units * 300 + 200 * int(random.integers(8)))
    starts, axles, spread = np.arange(-layout.road / 2, layout.road / 2 - 2999, 100), [], []
    rating = sf.Rating(code="eurocode", girders=girders, girder_spacing=layout.spacing, cross_frames=rigid)
    for place, is_rigid in itertools.product(range(1, girders - 1) or [0], {False, rigid}):
        tandem = sum(reactions(layout, place, starts + offset, is_rigid) for offset in (500, 2500)) / 2
        loaded = ([300e3, 200e3, 100e3][:count] for count in range(1, int(layout.road // 3000) + 1))
        axles += [greatest_total(starts, 3000, [axle * tandem for axle in each]) for each in loaded]
        strips = np.arange(5 - layout.road / 2, layout.road / 2, 10)
        adding = 10 * np.maximum(reactions(layout, place, strips, is_rigid), 0)
        spread.append(0.0025 * adding.sum() + 0.0065 * np.convolve(adding, np.ones(300), "valid").max())
    assert girders_load(layout, rating) == approx((max(axles), max(spread)), rel=1e-3)


def test_lm1_on_two_girders_by_hand():
    """Lanes 1 and 2 stand 3 m and 0 m from the middle, and lane 3 would lift the girder."""
    keys = {"code": "eurocode", "vehicles": ["LM1"], "girders": 2, "girder_spacing": 5500, "carriageway": 9000}
    summary = sf.rate(span({"tee": TEE}, **keys), at=41 * FOOT).summary
    axle, uniform = 300 * (0.5 + 3 / 5.5) + 100, 27 * (0.5 + 3 / 5.5) + 2.5 * 4.25**2 / 11
    shares = {each["name"]: each["value"] for each in summary["factors"]}
    assert [shares[f"Distribution of the {each}"] for each in ("tandems", "uniform load")] == approx(
        [axle / 300, uniform / 27], rel=1e-4
    )
    length = 80 * FOOT / 1e3
    moment = axle * (length / 2 - 0.6) + uniform * length**2 / 8
    assert summary["ratings"][1]["vehicle_moment_kNm"] == approx(moment, rel=1e-3) and summary["girder"] == "exterior"


def test_the_bridge_has_the_lowest_factors_of_its_girders_and_one_posting(tmp_path):
    keys = {"kerb": "2 ft", "vehicles": [AXLE | {"name": "<b>", "axles": [7e5], "level": "legal"}]}
    bridge = sf.rate(tx34(girder="all", overhang="3 ft", **keys), out=tmp_path)
    inner = sf.rate(tx34(**keys)).summary["governing"][0]
    outer = tx34(girder="exterior", **keys).replace(deck=TX34.deck.replace(width="7.25 ft"))
    outer = sf.rate(outer).summary["governing"][0]
    own = [each["governing"][0]["factor"] for each in bridge.summary["girders"].values()]
    assert own == approx([inner["factor"], outer["factor"]]) and 0.3 < min(own) < 1 and abs(own[0] - own[1]) > 0.01
    assert bridge.summary["governing"] == [approx(min(inner, outer, key=lambda each: each["factor"]))]
    assert " ".join(bridge.summary["verdict"]).count("Posting") == 1

    page, name = (tmp_path / "report.html").read_text(encoding="utf-8"), bridge.summary["governing_girder"]
    order = [f"The {name} girder governs", "The cross-section", "Signature", f"<h1>The {name} girder", "Working"]
    assert sorted(order, key=page.index) == order and "<b>" not in page
    rows = csv.DictReader((tmp_path / "ratings.csv").read_text().splitlines())
    assert {row["girder"] for row in rows} == {"interior", "exterior"}


def test_each_code_has_its_own_modulus_and_effective_width():
    deck = {"width": "10 ft", "thickness": "8 in", "fc": 30}
    american = sf.rate(span({"section": "AASHTO-IV"}, deck, girder_spacing="8 ft"), at=5000)
    assert american.summary["section"] == approx(
        {"Ec_MPa": 120e3 * 0.145**2 * (40 / KSI) ** 0.33 * KSI, "deck_Ec_MPa": 28.3e3, "effective_width_mm": 8 * FOOT},
        rel=2e-3,
    )
    assert "The effective width is 2,438 mm of 3,048 mm" in str(american)

    model = span({"tee": TEE}, code="eurocode").replace(supports=[{"x": x} for x in (500, 10_500, 24_500)])
    model = model.replace(bars=[*model.bars, {"area": 5e3, "height": 1600, "fy": 500}])
    widths = {"effective_width_mm": 600 + 2 * (490 + 1190), "effective_width_at_supports_mm": 600 + 2 * 720}
    summary = sf.rate(model, at=17_500).summary
    assert summary["section"] == approx({"Ec_MPa": 22e3 * 4.8**0.3} | widths)
    force = 2e4 * 500 / 1.15  # the compression lies in the flange, and the top bars are near the neutral axis
    block = force * (1630 - force / (2 * widths["effective_width_mm"] * 40 / 1.5))
    assert summary["ratings"][1]["terms"]["MRd_kNm"] == approx(block / 1e6, rel=0.01)
    assert [between_zero_moments(resolve(model), x) for x in (100, 4000, 9100)] == approx([2000, 8500, 3600])

    checked = sf.check(model.replace(loads=[{"x": 5000}]), at=4000, methods="ec2-2023", factored=True)
    assert "In ec2-2023: Ec is 35,220 MPa" in " ".join(checked.summary["warnings"])


def test_prestress_spreads_over_the_whole_flange_but_bends_the_effective_one():
    tendon = {"area": 4000, "height": 300, "stress": 1000}
    supports = [{"x": 500}, {"x": 10_500}]
    girder = {"tee": TEE, "length": 11e3}
    model = span({"tee": TEE}, code="eurocode").replace(girder=girder, tendons=[tendon], supports=supports)

    def section(width):
        areas, heights = np.array([600 * 1480, width * 220]), np.array([740, 1590])
        centroid = np.average(heights, weights=areas)
        return areas.sum(), centroid, areas @ ((heights - centroid) ** 2 + np.array([1480, 220]) ** 2 / 12)

    (area, centroid, _), (_, neutral, inertia) = section(5500), section(600 + 2 * (490 + 1000))
    found = next(each for each in sf.rate(model, at=5500).summary["ratings"] if each["action"] == "service")
    assert found["terms"]["fpe_MPa"] == approx(4e6 / area + 4e6 * (centroid - 300) * neutral / inertia, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"girder": "exterior", "kerb": "5 ft"}, "rating.kerb = 1,524 mm: the kerb lies outside the deck"),
        ({"girder": "all", "kerb": "3 ft", "overhang": "2 ft"}, "outside the deck"),
        ({"girder": "exterior"}, "rating.kerb is missing; an exterior girder needs it"),
        ({"girder": "exterior", "kerb": "-2 ft"}, "a kerb of -1 to 5.5 ft, and this one is -2.0 ft; give lever_rule"),
        ({"girder": "all"}, "needs the cross-section"),
        ({"girder": "all", "kerb": 0, "shear_distribution": 1}, "belongs to one girder"),
        ({"kerb": 2}, "a bare number is in mm"),
        ({"cross_section": "adjacent-boxes"}, "rating.J is missing"),
        ({"cross_section": "cells", "girders": 3}, "a number of 3 to 99 cells"),
        ({"code": "eurocode"}, "rating.carriageway is missing"),
        ({"code": "eurocode", "girder": "exterior", "carriageway": "15 m"}, "carriageway = 15,000 mm: the kerb lies"),
        ({"code": "eurocode", "carriageway": "11 m", "kerb": "1 m"}, "the carriageway puts it at 318 mm"),
        ({"code": "eurocode", "carriageway": "11 m", "lever_rule": True}, "lever_rule: has no meaning"),
    ],
)
def test_a_cross_section_that_cannot_be_is_refused(keys, message):
    with pytest.raises(sf.ModelError, match=message):
        sf.rate(tx34(**keys), at=5000)


def test_each_girder_carries_its_share_of_the_barriers_and_the_surfacing():
    keys = {"girder": "all", "kerb": "2 ft", "barrier": "5 kN/m", "surfacing": 50}
    plain, loaded = (sf.rate(tx34(**each), at=12_000) for each in (keys | {"barrier": None, "surfacing": None}, keys))
    (left, right), length = (each.x for each in TX34.supports), TX34.girder.length
    moment = length / 2 * (12_000 - left) - 12_000**2 / 2
    assert left + right == approx(length)
    for name, width in (("interior", 8.5 * FOOT), ("exterior", 6.25 * FOOT)):
        before, after = (x.summary["girders"][name]["ratings"][1]["permanent_moment_kNm"] for x in (plain, loaded))
        assert 1e6 * (after - before) == approx((1.25 * 2 + 1.5 * 50 * 22e-6 * width) * moment, rel=1e-5)

import numpy as np
import pytest
from helpers import EXAMPLES, beam
from pytest import approx

import strutfield as sf
from strutfield.analysis import discretise

MODEL = sf.read_model(EXAMPLES / "post-tensioned.toml")


def tendon(path, shape="polyline", **duct):
    return sf.Tendon(area=100, stress=900, path=path, shape=shape, duct=sf.Duct(**{"diameter": 40} | duct))


@pytest.mark.parametrize(
    ("ducts", "width"),
    [([{}], 180), ([{"kind": "plastic"}], 152), ([{"grouted": False}], 152), ([{"eta_D": 0.6}], 120), ([{}, {}], 160)],
)
def test_a_band_of_elements_is_thinner_along_the_duct(ducts, width):
    structure = discretise(beam(tendons=[tendon([[0, 300], [4000, 100]], **duct) for duct in ducts]))
    x, y = structure.points.position.T
    within = np.abs(y - (300 - x / 20)) < 20
    clear_of_the_ends = np.abs(x - 2000) < 1900
    assert structure.thickness[clear_of_the_ends] == approx(np.where(within, width, 200)[clear_of_the_ends])


@pytest.mark.parametrize("size", [30, 66])
@pytest.mark.parametrize(
    "second",
    [[[0, 70], [2000, 300], [4000, 70]], [[0, 200], [2000, 75], [4000, 200]], [[0, 331], [2000, 71], [4000, 331]]],
    ids=["crossing", "converging", "almost the same"],
)
def test_ducts_that_meet_still_give_a_good_mesh(second, size):
    tendons = [tendon([[0, 330], [2000, 70], [4000, 330]], "parabolic"), tendon(second, "spline")]
    structure = discretise(beam(tendons=tendons, analysis=sf.Analysis(mesh_size=size)))
    mesh = structure.mesh
    mesh.check()
    sides = np.linalg.norm(np.diff(mesh.nodes[mesh.sides], axis=1), axis=2)
    assert 0.25 * size < sides.min() and sides.max() < 2 * size and mesh.turns().min() > np.sin(np.radians(10))
    assert mesh.is_triangle.mean() < 0.2
    steel = sum(family.links["length"].sum() for family in structure.families[1:3])
    assert 4000 * 400 * 200 - structure.volume.sum() == approx(steel * 40 * 20, rel=0.02)


def test_end_blocks_and_openings_change_the_concrete():
    openings = [sf.Opening(x=1000, height=270, length=200, depth=100), sf.Opening(x=3000, height=270, diameter=120)]
    structure = discretise(beam(end_blocks=[sf.EndBlock(from_=0, to=333, width=300)], openings=openings))
    structure.mesh.check()
    holes = 200 * 100 + 3 * 60**2  # the circle has twelve sides
    assert structure.volume.sum() == approx((4000 * 400 - holes) * 200 + 333 * 400 * 100, rel=1e-3)
    with pytest.raises(sf.ModelError, match=r"strands\[1\] leaves the concrete at \[900, 140\]"):
        discretise(beam(openings=[openings[0].replace(height=150)]))


@pytest.fixture(scope="module")
def result():
    return sf.run(MODEL)


def test_the_web_crushes_along_the_ducts_and_the_tendon_force_rises(result):
    assert result.summary["failure_mode"] == "web crushing" and result.summary["status"] != "stopped"
    fields = result.fields()
    band = (fields["thickness"] < 100) & (fields["x"] < 3600)
    assert np.mean(fields["utilisation"][band] > 0.97) > 0.3
    force = result.curve["tendons_2_kN"]
    assert force[0] == approx(936) and force[result.summary["peak_step"]] > 1.2 * 936


@pytest.mark.parametrize("kind", [None, "plastic"])
def test_it_is_stronger_without_ducts_and_weaker_with_plastic_ones(result, kind):
    tendons = [each.replace(duct=kind and each.duct.replace(kind=kind)) for each in MODEL.tendons]
    changed = sf.run(MODEL.replace(tendons=tendons, analysis=MODEL.analysis.replace(stop_ratio=0.95)))
    ratio = changed.summary["peak_shear_kN"] / result.summary["peak_shear_kN"]
    assert ratio < 0.95 if kind else ratio > 1.02


def test_the_shear_shares_add_up_to_the_statical_shear_at_every_section(result):
    load, x = result.summary["peak_load_kN"], np.linspace(0, 12000, 161)
    section = 450 * 180 + 287.5 * 100 + 125 * 670 + 262.5 * 70 + 400 * 60 + 900 * 180
    block = 450 * 1080 + 900 * 180 - section

    def passed(start, end):
        return np.clip((x - start) / (end - start), 0, 1)

    weight = 24e-9 * (section * x + block * 700 * (passed(0, 700) + passed(11300, 12000)))
    left, right = weight[-1] / 2 + load * 8000 / 11200, weight[-1] / 2 + load * 3200 / 11200
    statical = left * passed(250, 550) + right * passed(11450, 11750) - load * passed(3400, 3800) - weight
    sections = [result.section(each) for each in x]
    web, flanges, tendons = (
        np.array([each[f"{part}_kN"] for each in sections]) for part in ("web", "flanges", "tendons")
    )
    assert web + flanges + tendons == approx(statical, rel=0.01, abs=1)

    links, at = result.links(), 1950
    cut = (links["ends"][:, 0, 0] <= at) & (at < links["ends"][:, 1, 0]) & (links["table"] <= 2)
    slopes = 2 * np.array([630, 440]) * (6000 - at) / 6000**2
    assert tendons[x == at] == approx(links["force"][cut] @ np.sin(np.arctan(slopes)) / 1e3, rel=0.03)
    assert result.section(at)["moment_kNm"] == approx(np.trapezoid(statical[x <= at], x[x <= at]) / 1e3, rel=0.01)

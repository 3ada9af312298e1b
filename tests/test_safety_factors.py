"""The factors and the converted models of a design resistance. Nothing here is loaded to failure."""

import json
import math

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT, beam, built, with_law

import strutfield as sf
from strutfield.benchmarks import houston, record, tx28
from strutfield.benchmarks.record import factor_table, record_of, write_record
from strutfield.member.resolve import resolve
from strutfield.safety.design import design_value, fixed_factor
from strutfield.safety.formulas import lognormal_factor, sample_factor, widened
from strutfield.safety.kinds import traits_of
from strutfield.safety.model_factor import factor_of, model_factor
from strutfield.safety.record import SHIPPED, shipped_record
from strutfield.safety.strengths import conversion_warnings, converted, models_for

RULES, SPECIFIED = sf.Safety(), sf.Safety(strengths="specified")
B2 = sf.read_model(EXAMPLES / "houston-b2.toml")


def printed(value):
    return pytest.approx(value, rel=0.005)


def test_the_worked_example_of_ecov():
    design = design_value("ecov", [1000, 850], 1.06, RULES)
    assert (design.variation, design.resistance_factor, design.value) == printed((0.0985, 1.349, 699.3))
    assert design_value("ecov", [1000, 850], 1, RULES).value == printed(741.2) and not design.warnings


def test_the_global_and_partial_factors():
    assert fixed_factor("global", 1.06, RULES) == printed(1.27)
    assert design_value("global", [1270], 1.06, RULES).value == printed(1000)
    assert design_value("partial", [1060], 1.06, RULES).value == printed(1000)


@pytest.mark.parametrize(
    ("mean", "cov", "minor", "dominant"),
    [
        (1.00, 0.05, 1.06, 1.16),
        (1.10, 0.11, 1.04, 1.27),
        (1.01, 0.12, 1.15, 1.43),
        (1.07, 0.063, 1.01, 1.13),
        (0.88, 0.126, 1.32, 1.67),
    ],
)
def test_the_worked_model_factors(mean, cov, minor, dominant):
    assert [lognormal_factor(mean, cov, alpha, 3.8) for alpha in (0.32, 0.8)] == printed([minor, dominant])


@pytest.mark.parametrize(("count", "factor"), [(3, 3.37), (5, 2.33), (10, 1.92), (30, 1.73)])
def test_a_small_sample_is_widened_as_in_table_d1_of_en_1990(count, factor):
    assert widened(1.0, count, 1.645) * 1.645 == printed(factor)


def test_a_model_factor_falls_with_more_tests_but_never_under_the_codes():
    factors = [sample_factor(1.0, 0.08, count, RULES) for count in (5, 11, 50, 10_000)]
    assert factors == sorted(set(factors), reverse=True)
    assert factors[-1] == printed(math.exp(0.8 * 3.8 * 0.1) / 1.2)  # 0.08 and 0.06 combine to 0.1
    assert factor_of(shipped_record()[0]._replace(size=500, mean=1.4, cov=0.02), RULES) == 1.06
    with pytest.raises(sf.ModelError, match=r"model_factor = 1\.0: must be from 1\.06"):
        sf.Safety(model_factor=1.0)


@pytest.mark.parametrize(("characteristic", "words"), [(1010, "no weaker"), (995, "only 0.003"), (600, "more than")])
def test_a_senseless_scatter_is_named_and_never_raises_the_load(characteristic, words):
    design = design_value("ecov", [1000, characteristic], 1.06, RULES)
    assert words in design.warnings[0] and design.value < 1000 / 1.06 / 1.06


def of_every_material(**tables):
    return beam(
        concrete=sf.Concrete(fc=60, fci=38, ft=3, Ec=36000),
        deck=sf.Deck(width=600, thickness=80, fc=30),
        strands=[sf.Strand(count=3, area=99, height=60, stress=1000, fpu=1800)],
        tendons=[sf.Tendon(area=140, height=200, stress=900, fpu=1700)],
        bars=[sf.Bar(area=200, height=40, fy=500, fu=600), sf.Bar(angle=0, ratio=0.003, fy=450)],
        stirrups=[sf.Stirrup(area=157, spacing=150, fy=400)],
        **tables,
    )


@pytest.mark.parametrize(
    ("rules", "level", "girder", "deck", "steel"),
    [
        (SPECIFIED, "mean", 68, 38, 1.1),
        (SPECIFIED, "characteristic", 60, 30, 1),
        (SPECIFIED, "global", 51, 25.5, 1.1),
        (SPECIFIED, "design", 40, 20, 1 / 1.15),
        (RULES, "mean", 60, 30, 1),
        (RULES, "characteristic", 52, 22, 1 / 1.1),
        (RULES, "global", 44.2, 18.7, 1),
        (RULES, "design", 52 / 1.5, 22 / 1.5, 1 / 1.265),
        (SPECIFIED.replace(gamma_c=1.2, gamma_s=1.05), "design", 50, 25, 1 / 1.05),
    ],
)
def test_every_material_is_converted(rules, level, girder, deck, steel):
    member = resolve(converted(of_every_material(safety=rules), level))
    assert [each.fc for each in member.concretes] == pytest.approx([girder, deck])
    fctk = 3 * (0.7 if rules is RULES else 1)
    tensile = {"mean": fctk / 0.7, "characteristic": fctk, "global": 0.85 * fctk, "design": fctk / rules.gamma_c}
    assert member.concrete.ft == pytest.approx(tensile[level])
    assert member.concrete.Ec == pytest.approx(36000 * (girder / 60) ** 0.3)
    assert member.concretes[1].Ec == pytest.approx(22000 * (deck / 10) ** 0.3)
    assert member.concrete_at_release.fc <= girder
    pieces = [*member.steel, *member.stirrups]
    assert [each.fy for each in pieces] == pytest.approx(steel * np.array([1620, 1530, 500, 450, 400]))
    assert [each.fu for each in pieces] == pytest.approx(steel * np.array([1800, 1700, 600, 562.5, 500]))
    assert {each.modulus for each in pieces} == {200000}


def test_the_zones_of_a_region_are_converted():
    model = sf.read_model(EXAMPLES / "dapped-end.toml")
    zone = sf.Zone(outline=model.region.outline, concrete=sf.Concrete(fc=75))
    member = resolve(converted(model.replace(zones=[zone, *model.zones], safety=SPECIFIED), "design"))
    assert [each.fc for each in member.concretes] == pytest.approx([model.concrete.fc / 1.5, 50])


@pytest.mark.parametrize("level", ["characteristic", "design"])
def test_the_prestress_in_the_analysis_does_not_change(level):
    links = built(converted(of_every_material(), level))[0].links()
    highest = sorted(set(np.round(links["stress"], 3)))[-1]
    assert highest == pytest.approx(1000) and np.isclose(links["stress"], 900).sum() > 40


def test_prestress_stays_admissible():
    model = beam(strands=[sf.Strand(count=3, area=99, height=140, jacking=1400, losses=250)])
    models = models_for(model, "partial")
    strand = models["design"].strands[0]
    assert strand.jacking == pytest.approx(0.9 * 1862 / 1.265) and strand.jacking - strand.losses == pytest.approx(1150)
    assert "strands[1] is too weak for its jacking stress" in next(iter(conversion_warnings(model, models)))
    with pytest.raises(sf.ModelError, match=r"strands\[1\].fpu = 1862 MPa: would be 1472 MPa in the design run"):
        sf.run(beam(strands=[sf.Strand(count=3, area=99, height=140, stress=1350)]), safety="partial")


def test_bad_requests_are_refused_in_words():
    with pytest.raises(sf.ModelError, match=r"concrete.fc = 15 MPa: would be 7\.0 MPa in the characteristic run"):
        sf.run(beam(concrete=sf.Concrete(fc=15)), safety="ecov")
    with pytest.raises(sf.ModelError, match="safety = 'ecow': unknown; did you mean 'ecov'"):
        sf.run(beam(), safety="ecow")


def test_the_tested_girders_are_inside_their_own_record():
    """It has these 11, and eight beams of Elzanaty."""
    for specimen in houston.girders() + tx28.girders():
        factor = model_factor(resolve(specimen.model), ["web crushing", "flexure"])
        assert (factor.basis["source"], factor.basis["tests"], factor.warnings) == (
            "record",
            11 + 8,
            [],
        )  # with Elzanaty's


@pytest.mark.parametrize(
    ("model", "failure", "words"),
    [
        (B2.replace(concrete=sf.Concrete(fc=30)), None, "its mean fc is 4.4 ksi"),
        (B2.replace(concrete=sf.Concrete(fc=105), safety=SPECIFIED), None, "its mean fc is 16.4 ksi"),
        (B2.replace(analysis=sf.Analysis(mesh_size=120)), None, "its mesh is not the default"),
        (with_law(B2, "ra-stm"), None, "the law ra-stm was not compared"),
        (B2, "anchorage", "it fails by anchorage"),
        (beam(), None, "its shear span is 6.0 d"),
        (sf.read_model(EXAMPLES / "continuous-tee.toml"), None, "it is continuous"),
        (sf.read_model(EXAMPLES / "corroded-end.toml"), None, "it is damaged"),
        (sf.read_model(EXAMPLES / "dapped-end.toml"), None, "it is a region"),
        (sf.read_model(ROOT / "fem" / "commands" / "half-joint.toml"), None, "it has a half joint"),
    ],
)
def test_outside_the_record_it_says_so_and_takes_more(model, failure, words):
    factor = model_factor(resolve(model), [failure])
    assert words in factor.warnings[0] and factor.value >= 1.3


def test_a_law_that_overestimates_gets_a_larger_factor():
    assert model_factor(resolve(with_law(B2, "mcft"))).value > 1.32  # its factor for a large sample


def test_a_given_factor_holds_and_is_compared_with_ours():
    factor = model_factor(resolve(beam(safety=sf.Safety(model_factor=1.1))))
    assert factor.value == 1.1 and "less than the 1.30" in factor.warnings[-1]


def test_the_shipped_record_is_that_of_the_validation_page():
    page = (ROOT / "docs" / "validation" / "README.md").read_text(encoding="utf-8")
    assert factor_table(shipped_record(), "smm-pc") in page


def test_beyond_the_range_of_its_tests_even_a_large_factor_grows():
    def factor(fc):
        bars = [sf.Bar(area=1500, height=50, fy=500)]
        return model_factor(resolve(beam(concrete=sf.Concrete(fc=fc), strands=[], bars=bars, stirrups=[], loads=near)))

    near = [sf.Load(x=700, plate=100)]
    inside, beyond = factor(60), factor(130)
    assert inside.value > 1.3 and beyond.value == pytest.approx(1.1 * inside.value, abs=0.005)


def test_a_corroded_member_takes_the_scatter_of_the_corroded_beams():
    assert model_factor(resolve(sf.read_model(EXAMPLES / "corroded-end.toml"))).basis["kind"] == "corroded beam"


def test_only_the_manuals_validation_changes_the_shipped_record(tmp_path, monkeypatch):
    traits, before = traits_of(resolve(B2))._asdict(), SHIPPED.read_bytes()
    peaks = [{"test": ratio, "ratio": ratio} for ratio in (0.9, 1.0, 1.1)]
    outcomes = [{"group": "", "depth_mm": None, "traits": traits, "peak": peak} for peak in peaks]
    report = {"series": "girders", "law": "smm-pc", "every": 1, "peak": True, "groups": {}, "outcomes": outcomes}
    (tmp_path / "reports").mkdir()
    write_record(record_of([report]), tmp_path)
    (row,) = json.loads((tmp_path / "reports" / "record.json").read_text())
    assert (row["kind"], row["size"], row["mean"], row["cov"]) == ("prestressed girder with stirrups", 3, 1.0, 0.1)
    assert SHIPPED.read_bytes() == before
    assert record.MANUAL == ROOT / "docs" / "validation" or not SHIPPED.is_relative_to(ROOT / "build")

    monkeypatch.setattr(record, "MANUAL", tmp_path)
    monkeypatch.setattr(record, "SHIPPED", tmp_path / "shipped.json")
    write_record(record_of([report]), tmp_path)
    rows = json.loads((tmp_path / "shipped.json").read_text())
    assert rows[0] == row and len(rows) == len(shipped_record())  # the series that were not run stay

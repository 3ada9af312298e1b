"""A strength is a property of the member. `strutfield benchmark robustness` measures the same on many more."""

import json
import math
import os

import numpy as np
import pytest
from pytest import approx

import strutfield as sf
from strutfield.benchmarks import robustness
from strutfield.benchmarks import sensitive_members as members
from strutfield.cli import main
from strutfield.findings import scatter

FIRST_SEED, COUNT = int(os.environ.get("STRUTFIELD_FIRST_SEED", 0)), int(os.environ.get("STRUTFIELD_MEMBERS", 3))
LIMITS = {"fc": 0.02, "steps": 0.03, "mesh": 0.05, "mirror": 0.02, "region": 0.05}


def strength(tables, **settings):
    return sf.run(members.model_of(tables, stop_ratio=0.8, **settings)).summary["peak_load_kN"]


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + COUNT))
def test_more_stirrups_or_stronger_concrete_never_weaken_a_member(seed):
    uniform = np.random.default_rng(seed).uniform
    depth, shear_span, fc, ratio = uniform(350, 1800), uniform(2, 4), uniform(25, 90), uniform(0.012, 0.028)
    web_steel = max(uniform(-0.4, 1.2), 0)

    def member(web_steel):
        if seed % 3 == 2:  # with no stirrups at all a large one splits at release, and then has no single strength
            return members.pretensioned(depth, 0.16 * depth, shear_span, max(fc, 40), web_steel + 0.2)
        plain = members.beam(depth, shear_span, fc, ratio)
        return plain | {"stirrups": members.stirrups(web_steel, 250, depth)}

    tables = member(web_steel)
    concrete = tables["concrete"] | {"ft": uniform(1.05, 1.5) * 0.31 * math.sqrt(tables["concrete"]["fc"])}
    better = {
        "stirrups": member(web_steel + uniform(0.02, 0.3)),
        "fc": members.with_strength(tables, uniform(1.02, 1.25)),
        "ft": tables | {"concrete": concrete},
    }
    gains = {name: strength(each) / base - 1 for base in [strength(tables)] for name, each in better.items()}
    assert min(gains.values()) > -0.01, gains


def test_the_benchmark_writes_its_table_and_a_small_beam_keeps_within_the_limits(tmp_path, capsys):
    (page := tmp_path / "studies.md").write_text(f"Before\n{robustness.START}\nold\n{robustness.END}\nAfter\n")
    assert main(["benchmark", "robustness", "--every", "100", "--out", str(page), "--json"]) == 0
    (row,) = json.loads(capsys.readouterr().out)["members"]
    assert row["changes"].keys() == LIMITS.keys()
    for variant, changes in row["changes"].items():
        assert abs(changes["peak"]) < LIMITS[variant] and abs(changes["cracking"]) < 0.05
    assert all(row["changes"][variant]["peak"] for variant in ("fc", "steps", "mesh", "region"))
    text = page.read_text()
    assert text.startswith("Before\n") and text.endswith("After\n") and "old" not in text and row["member"] in text


def test_the_benchmark_leaves_a_page_alone_that_has_no_place_for_its_table(tmp_path, capsys):
    (page := tmp_path / "notes.md").write_text("Mine")
    assert main(["benchmark", "robustness", "--out", str(page)]) != 0
    assert page.read_text() == "Mine" and "has no place for the table" in capsys.readouterr().err


def test_a_run_that_finds_no_load_is_shown_and_not_passed_over():
    assert robustness.largest_change(100.0, [101.0, 97.0]) == approx(-0.03)
    changes = {"mesh": {"peak": robustness.largest_change(100.0, [101.0, None]), "cracking": 0.01}}
    row = {"member": "A", "peak_load_kN": 100.0, "cracking_load_kN": 50.0, "changes": changes}
    assert robustness.as_table([row]).count("NOT FOUND") == 3


def test_every_member_of_the_benchmark_is_its_mirror_image_mirrored():
    assert len(members.MEMBERS) >= 30
    for tables in members.MEMBERS.values():
        model, image = members.model_of(tables), members.model_of(members.mirrored(tables))
        length = model.girder.length if model.girder else 4000
        assert [each.x or 0 for each in image.loads] == approx([length - (each.x or length) for each in model.loads])


def test_the_strength_converges_as_the_steps_shrink():
    tables = members.MEMBERS["Light stirrups, 1 m, 0.2 MPa"]
    coarse, fine, finest = (strength(tables, step_scale=scale, mesh_size=125) for scale in (1, 0.25, 0.1))
    assert coarse == approx(finest, rel=0.03) and fine == approx(finest, rel=0.01)


@pytest.mark.parametrize("name", ["Pretensioned, 0.7 m, no stirrups", "Post-tensioned, 1.6 m"])
def test_a_collapse_with_no_state_of_rest_after_it_still_has_its_peak(name):
    summary = sf.run(members.model_of(members.MEMBERS[name])).summary
    assert summary["status"] == "post-peak" and summary["final_load_ratio"] < 0.7 and summary["max_residual"] <= 1e-3


def test_a_girder_that_splits_at_release_reports_a_median_and_a_range(monkeypatch):
    monkeypatch.setattr(scatter, "STEADY", 0)  # how far it scatters depends on the processor's rounding
    summary = sf.run(members.model_of(members.pretensioned(1500, 240, 2, 58, 0), mesh_size=190)).summary
    found = summary["scatter"]
    assert found["runs"] == 5 and found["lowest_kN"] <= summary["peak_load_kN"] <= found["highest_kN"]
    assert found["lowest_kN"] < found["median_kN"] < found["highest_kN"]
    assert "no single strength" in summary["warnings"][0]


def test_a_member_whose_load_rises_steadily_is_run_once(b2):
    assert not scatter.may_branch(b2._record) and "scatter" not in b2.summary

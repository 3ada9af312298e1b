import csv
import json
import math

import numpy as np
import pytest
from helpers import FAULTS

import strutfield as sf
from strutfield.cli import main
from strutfield.elements.discretise import discretise
from strutfield.rating.by_elements import runner
from strutfield.rating.by_elements.margin import action_of, judged
from strutfield.rating.by_elements.routes import Position
from strutfield.rating.by_elements.state import GirderState
from strutfield.rating.by_elements.trial import Outcome, Trial, recorded, run_trial

SPAN, WIDTH, DEPTH, FC, AXLE = 6000, 300, 500, 40, 100e3
WEIGHT, SURFACE = 25e-6 * WIDTH * DEPTH, 2.0  # N/mm
VEHICLE = {"name": "axle", "axles": [AXLE], "level": "design"}


def girder(**tables):
    """A rectangle with ample stirrups, under one axle."""
    defaults = {
        "girder": sf.Girder(length=SPAN + 400, profile=[[0, WIDTH], [DEPTH, WIDTH]]),
        "concrete": sf.Concrete(fc=FC, unit_weight=25e-6),
        "bars": [sf.Bar(count=3, area=500, height=50, fy=500, fu=501)],
        "stirrups": [sf.Stirrup(area=226, spacing=100, fy=500)],
        "supports": [sf.Support(x=200, plate=200), sf.Support(x=SPAN + 200, plate=200)],
        "loads": [sf.Load(**{"from": 200, "to": SPAN + 200}, force=SURFACE * SPAN, constant=True, kind="DW")],
        "analysis": sf.Analysis(mesh_size=100),
        "rating": rating(),
    }
    return sf.Model(**defaults | tables)


def rating(**keys):
    return sf.Rating(**{"vehicles": [VEHICLE], "shear_distribution": 0.8, "moment_distribution": 0.6} | keys)


def rate(model, **options):
    return sf.rate(model, method="fe", workers=1, **options)


def strength(summary):
    return next(each for each in summary["ratings"] if each["method"] == "fe")


def block_moment(force, fc):
    return force * (450 - force / (2 * 0.85 * fc * WIDTH))


def by_hand(resistance, DC, DW, live):
    """With the axle at midspan. It bears over about 400 mm, which takes a little off its moment."""
    return (resistance - (DC * WEIGHT + DW * SURFACE) * SPAN**2 / 8) / (live * AXLE * (SPAN / 4 - 400 / 8))


@pytest.fixture(scope="module")
def flexural():
    return rate(girder())


def test_flexure_agrees_with_the_stress_block(flexural):
    found, operating = (each for each in flexural.summary["ratings"] if each["method"] == "fe")
    expected = by_hand(0.9 * block_moment(1500 * 500, FC), 1.25, 1.5, 1.75 * 1.33 * 0.6)
    assert (found["action"], found["phi"], found["distribution"]) == ("flexure", 0.9, 0.6)
    assert found["factor"] == pytest.approx(expected, rel=0.05)
    assert found["axles_mm"][0] == pytest.approx(200 + SPAN / 2, abs=500)
    assert 1.75 * found["factor"] == pytest.approx(1.35 * operating["factor"])


def test_a_run_by_hand_gives_the_same_peak(flexural):
    found = strength(flexural.summary)
    loads = [girder().loads[0].replace(force=1.5 / 0.9 * SURFACE * SPAN), sf.Load(x=found["axles_mm"][0], plate=354)]
    model = girder(loads=loads, concrete=sf.Concrete(fc=FC, unit_weight=1.25 / 0.9 * 25e-6))
    peak = 1e3 * sf.run(model).summary["peak_load_kN"]
    assert found["factor"] == pytest.approx(0.9 * peak / (1.75 * 1.33 * 0.6 * AXLE), rel=0.03)


def test_the_global_factor_of_the_eurocode_divides_every_load():
    european = rating(code="eurocode", vehicles=[{"name": "axle", "axles": [AXLE]}], service=False)
    summary = rate(girder(rating=european, safety=sf.Safety(model_factor=1.06))).summary
    squeezed = 1.16 * 0.85 * FC  # both ways, under the axle
    expected = by_hand(block_moment(1500 * 550, squeezed) / (1.2 * 1.06), 1.35, 1.35, 1.35 * 0.6)
    assert summary["safety"] == "global" and strength(summary)["factor"] == pytest.approx(expected, rel=0.05)


def test_ecov_takes_its_scatter_from_the_whole_resistance():
    summary = rate(girder(safety=sf.Safety(model_factor=1.06)), safety="ecov").summary
    mean, characteristic = block_moment(1500 * 550, FC + 8), block_moment(1500 * 500, FC)
    gamma = 1.06 * math.exp(0.8 * 3.8 * math.log(mean / characteristic) / 1.65)
    assert strength(summary)["phi"] == pytest.approx(1 / gamma, rel=0.03)
    assert strength(summary)["factor"] == pytest.approx(by_hand(mean / gamma, 1.25, 1.5, 1.75 * 1.33 * 0.6), rel=0.06)


def test_factored_weights_come_with_the_deck_and_not_at_release():
    strands = [sf.Strand(count=6, area=99, diameter=12.7, height=120, stress=1000)]
    formwork = sf.Load(x=3200, force=5e3, constant=True, before_deck=True)
    deck = sf.Deck(width=800, thickness=100, fc=30, unit_weight=25e-6)
    model = girder(strands=strands, deck=deck, loads=[*girder().loads, formwork])
    mesh = discretise(model.replace(loads=[*model.loads, sf.Load(x=3200)])).mesh
    position = Position("axle", ((2000, AXLE),), 3.0, ((200, 4200),), 1.25, 1.5)
    curve = recorded(Trial(model, mesh, position, 0.9, 0.33, 500, ceiling=0.1)).curve()
    carried = 1e3 * sum(column for name, column in curve.items() if name.startswith("reaction") and name[-3:] == "_kN")
    after = dict(zip(curve["stage"], carried, strict=True))
    bare = 1.25 / 0.9 * (6400 * (WEIGHT + 25e-6 * 800 * 100) + 5e3)
    assert after["release"] == pytest.approx(6400 * WEIGHT, rel=0.005)
    assert after["deck"] == pytest.approx(bare, rel=0.005)
    assert after["constant"] == pytest.approx(bare + 1.5 / 0.9 * SURFACE * SPAN, rel=0.005)
    patches = recorded(Trial(model, mesh, position, 0.9, 0.33, 500, ceiling=0.1)).structure.loading.legs[-1].action
    assert -patches.nodal[1::2].sum() == pytest.approx(1.33 * AXLE + 3.0 * 4000)


def test_a_girder_that_fails_under_its_permanent_loads_has_the_factor_nil():
    heavy = girder().loads[0].replace(force=1.2 * 0.9 / 1.5 * 8 * block_moment(1500 * 500, FC) / SPAN)
    found = rate(girder(loads=[heavy]))
    assert [each["factor"] for each in found.summary["governing"]] == [0, 0]
    assert "fails under its factored permanent loads alone, by flexure" in str(found).split("\n\n")[-1]


def test_an_axle_at_the_tip_of_an_overhang_meets_the_lower_factors_on_the_weight():
    bars = [sf.Bar(count=3, area=500, height=height, fy=500) for height in (50, 450)]
    supports = [sf.Support(x=200, plate=200), sf.Support(x=4800, plate=200)]
    found = strength(rate(girder(bars=bars, supports=supports, loads=[], analysis=sf.Analysis(mesh_size=170))).summary)
    holding, lever = 0.9 * WEIGHT * 6400 * 1600, 1600 - 354 / 4  # half of the tyres' patch is on the girder
    assert found["action"] == "overturning"
    assert found["factor"] == pytest.approx(holding / (1.75 * 1.33 * 0.8 * AXLE * lever), rel=0.01)


def test_the_files_hold_the_working_and_keep_a_name_as_text(tmp_path):
    name = "=<b>axle"
    found = rate(girder(rating=rating(vehicles=[VEHICLE | {"name": name}])), out=tmp_path)
    page, row = (tmp_path / "report.html").read_text(encoding="utf-8"), strength(found.summary)
    assert name not in page and "on the stress field" in page and f"{row['lanes_at_peak']:.3f}" in page
    assert row["factor"] == pytest.approx(row["phi"] * row["lanes_at_peak"] / row["distribution"] / row["load_factor"])
    assert json.loads((tmp_path / "summary.json").read_text()) == found.summary
    with (tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(found.summary["runs"]) and not rows[0]["vehicle"].startswith("=")
    assert len(found.plot().axes) == 3
    assert page.index("The lowest rating factor") < page.index("may change the answer") < page.index("Assumptions")

    sf.rate(girder(), out=tmp_path)
    stale = {"runs.csv", "by-code.html"}
    assert {path.parent.name for path in tmp_path.rglob("*") if path.name in stale} == {"earlier-1"}


def test_a_sweep_rates_by_elements(flexural):
    table = sf.sweep(girder(), grid={"concrete.fc": [FC]}, rate=True, method="fe", workers=1)
    assert table.rows[0]["rating_factor"] == pytest.approx(flexural.summary["governing"][0]["factor"])


class Statics:
    """In place of the runs: a simple span that fails when a shear or a moment reaches a fixed strength."""

    def __init__(self, monkeypatch, shear=math.inf, moment=3e8, stops=lambda x: False):
        self.shear, self.moment, self.stops, self.trials, self.limit = shear, moment, stops, [], math.inf
        self.flexural, self.with_damage = "flexure", 1  # the name of that failure, and what damage does to the lanes
        monkeypatch.setattr(runner, "run_trial", self)

    def outcome(self, x, phi):
        """The shear counts only for an axle that is 1500 mm or more from its support."""
        even, a = (1.25 * WEIGHT + 1.5 * SURFACE) / phi, max(min(x - 200, SPAN + 200 - x), 1)
        dead = np.array([even * SPAN / 2, even * a * (SPAN - a) / 2])
        live = 1.33 * AXLE * np.array([(1 - a / SPAN) * min(a / 1500, 1), a * (1 - a / SPAN)])
        lanes = ([self.shear, self.moment] - dead) / live
        mode, peak = ("web crushing", self.flexural)[lanes.argmin()], dead + lanes.min() * live
        return Outcome("failed", float(lanes.min()), mode, x, False, tuple(dead), tuple(peak))

    def __call__(self, trial):
        if len(self.trials) >= self.limit:
            raise KeyboardInterrupt
        self.trials.append(trial)
        outcome = self.outcome(x := trial.position.centre, trial.phi)
        outcome = outcome._replace(lanes=outcome.lanes * (self.with_damage if trial.model.damage else 1))
        if self.stops(x):
            outcome = Outcome("stopped", 0.5 * outcome.lanes, remark="no equilibrium was found")
        elif outcome.lanes > trial.ceiling:
            outcome = Outcome("carried", trial.ceiling)
        return outcome._asdict()


@pytest.mark.parametrize("shear", [1.7e5, 1.9e5, 2.1e5, math.inf])
def test_each_failure_has_its_own_factors_and_the_search_finds_the_lowest(monkeypatch, shear):
    statics = Statics(monkeypatch, shear)

    def factor(x):
        outcome = statics.outcome(x, 0.7)
        if outcome.mode == "flexure":
            return statics.outcome(x, 0.9).lanes * 0.9 / 0.8 / 1.75, statics.outcome(x, 0.9).mode == "flexure"
        return outcome.lanes * 0.7 / 0.8 / 1.75, True

    lowest = min(value for value, counts in map(factor, np.arange(300, 3201, 10)) if counts)
    factors = sf.RatingFactors(phi_shear=0.7)
    found = strength(rate(girder(rating=rating(moment_distribution=0.8, factors=factors))).summary)
    assert found["factor"] == pytest.approx(lowest, rel=0.02) and len(statics.trials) < 15


def test_a_failure_in_flexure_takes_the_distribution_for_moment(monkeypatch):
    Statics(monkeypatch)
    light = girder(stirrups=[sf.Stirrup(area=20, spacing=300, fy=300)])
    assert strength(rate(light).summary)["distribution"] == 0.6
    assert strength(rate(girder(rating=rating(shear_distribution=0.4))).summary)["distribution"] == 0.6


def test_the_verdict_comes_first_and_does_not_pass_a_shear_that_nothing_has_shown(monkeypatch):
    Statics(monkeypatch, moment=4e8).flexural = "steel rupture"
    found = rate(girder(stirrups=[sf.Stirrup(area=20, spacing=300, fy=300)]))
    summary, (_, first, cautions, *_, table, _) = found.summary, str(found).split("\n\n")
    row, words = strength(summary), " ".join(first.split())
    assert row["factor"] == pytest.approx(
        (0.9 * 4e8 - (1.25 * WEIGHT + 3) * SPAN**2 / 8) / (1.75 * 1.33 * 0.6 * AXLE * 1500), rel=0.01
    )
    assert words.startswith("The lowest rating factor is 1.5") and "by flexure with steel rupture" in words
    assert f"formulas give {table.splitlines()[1].split()[2]}, by the" in words
    assert "but only because the runs replace the code's shear" in words and "has a factor of 1 or more" not in words
    assert "flexure ends the runs before they show all of the shear" in cautions and "ft is taken" not in cautions

    # At midspan, no run puts more shear through than the one that fails in flexure there, and it has 0.8 for 0.6.
    assert row["shear_shown_to"] == pytest.approx(0.6 / 0.8 * row["factor"], rel=0.02) and not summary["not_rated"]
    Statics(monkeypatch, moment=3e8)
    summary = rate(girder(stirrups=[sf.Stirrup(area=20, spacing=300, fy=300)])).summary
    assert strength(summary)["factor"] > 1 and "Not rated: shear from x" in " ".join(summary["verdict"])
    assert summary["not_rated"] and all(1000 < each["from_mm"] < each["to_mm"] < 5400 for each in summary["not_rated"])


def test_with_ample_stirrups_the_codes_formula_clears_the_shear(flexural):
    assert strength(flexural.summary)["shear_shown_to"] is None and flexural.summary["not_rated"] == []


@pytest.mark.parametrize("unslipping", [True, False])
def test_the_codes_end_tie_counts_if_the_runs_cannot_judge_it(monkeypatch, unslipping):
    Statics(monkeypatch, moment=6e8)
    steel = property(lambda state: [x for x in state.code.member.line_steel if unslipping and x.kind == "strand"])
    monkeypatch.setattr(GirderState, "unslipping", steel)
    strands = [sf.Strand(count=8, area=99, diameter=12.7, height=100, stress=1000, transfer_length=2000)]
    found = rate(
        girder(bars=[sf.Bar(count=2, area=200, height=450, fy=500)], strands=strands, rating=rating(service=False))
    )
    governing, text = found.summary["governing"][0], str(found)
    (tie,) = (each for each in found.summary["by_code"]["ratings"][:3] if each["action"] == "tie")
    assert tie["factor"] < 1 < strength(found.summary)["factor"] and tie["x_mm"] < 2000
    assert governing["factor"] == pytest.approx(tie["factor"] if unslipping else strength(found.summary)["factor"])
    assert "has a factor of 1 or more" not in text and ("strands[1] cannot pull out" in text) == unslipping


@pytest.mark.parametrize("with_damage", [0.8, 1.25])
def test_the_lower_of_sound_and_damaged_governs(monkeypatch, with_damage):
    Statics(monkeypatch).with_damage = with_damage
    sound = strength(rate(girder()).summary)["factor"]
    summary = rate(girder(damage=[{"steel": "stirrups[1]", "loss": 0.3, "from": 900, "to": 1300}])).summary
    assert strength(summary)["factor"] == pytest.approx(min(with_damage, 1) * sound, rel=0.005)
    assert strength(summary)["as_sound"] == ("without its damage" in summary["verdict"][0]) == (with_damage > 1)
    assert {each["as_sound"] for each in summary["runs"]} == {False, True}


def test_an_opening_is_left_to_the_runs_and_an_unknown_joint_to_nobody(monkeypatch):
    statics = Statics(monkeypatch)
    model = girder(
        openings=[sf.Opening(x=4500, height=250, diameter=150)], deck=sf.Deck(width=800, thickness=100, fc=30)
    )
    summary = rate(model).summary
    assert "shear" in {each["action"] for each in summary["by_code"]["not_rated"]}
    assert [each["action"] for each in summary["not_rated"]] == ["joint"] and "Not rated: joint" in str(
        summary["verdict"]
    )
    assert any(abs(each.position.centre - 4500) < 300 for each in statics.trials)


def test_steel_that_the_shear_breaks_beside_a_support_takes_the_distribution_for_shear():
    at_support, at_midspan = (
        Outcome("failed", 2, "steel rupture", 0, False, (0, 0), (1e5, 1e5 * arm)) for arm in (300, 3000)
    )
    assert [action_of(judged(each, DEPTH, 9)) for each in (at_support, at_midspan)] == ["shear", "flexure"]


def test_the_tip_of_an_overhang_governs_as_a_plain_run_there_does():
    """The search once dropped this start for one beside the bearing, and then gave that one up."""
    model = sf.read_model(FAULTS / "fe-rating-misses-overhang-tip.toml").replace(analysis={"mesh_size": 150})
    found = strength(rate(model).summary)
    peak = sf.run(model.replace(loads=[{"from": 6600 - 354 / 2, "to": 6600}])).summary["peak_load_kN"]
    assert found["axles_mm"] == [6600]
    assert found["factor"] == pytest.approx(0.9 * peak / (120 * 1.33 * 0.7 * 1.45), rel=0.04)


@pytest.mark.parametrize("overhang", [200, 900])
def test_each_tip_is_tried_however_short_and_with_either_end_of_the_vehicle(monkeypatch, overhang):
    trials = []
    monkeypatch.setattr(runner, "run_trial", lambda each: trials.append(each) or Outcome("stopped", 1)._asdict())
    supports = [sf.Support(x=x, plate=200) for x in (overhang, 6400 - overhang - 33.3)]
    bars = [sf.Bar(count=3, area=500, height=height, fy=500) for height in (50, 450)]
    truck = VEHICLE | {"axles": [AXLE / 4, AXLE], "spacings": [2345.67]}
    rate(girder(supports=supports, bars=bars, rating=rating(vehicles=[truck])))
    tried = {(*axle, each.position.DC) for each in trials for axle in each.position.axles}
    assert {(tip, AXLE, DC) for tip in (0, 6400) for DC in (0.9, 1.25)[: 1 + (overhang > DEPTH / 2)]} <= tried


def test_a_run_that_stops_is_no_rating(monkeypatch, tmp_path, capsys):
    Statics(monkeypatch, stops=lambda x: x < 2000)
    sf.write_model(girder(), path := tmp_path / "girder.toml")
    assert main(["rate", str(path), "--method", "fe", "--workers", "1", "--out", str(tmp_path / "out")]) == 3
    assert "There is no rating by finite elements for axle" in capsys.readouterr().out
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary["status"] == "stopped" and [each["factor"] for each in summary["governing"]] == [None, None]


def test_an_interrupted_rating_resumes_but_a_changed_girder_does_not(monkeypatch, tmp_path):
    statics = Statics(monkeypatch)
    monkeypatch.setattr(sf.LoadRating, "write", lambda self, folder: None)
    whole, count = rate(girder()).summary, len(statics.trials)
    statics.trials, statics.limit = [], 3
    with pytest.raises(KeyboardInterrupt):
        rate(girder(), out=tmp_path)
    with (tmp_path / "runs.jsonl").open("a") as journal:
        journal.write('{"case": "cut sh')
    statics.limit = math.inf
    assert rate(girder(title="Renamed"), out=tmp_path).summary["ratings"] == whole["ratings"]
    assert len(statics.trials) == count > 3
    rate(girder(concrete=sf.Concrete(fc=FC + 1, unit_weight=25e-6)), out=tmp_path)
    assert len(statics.trials) == 2 * count


def test_on_two_spans_the_lane_lies_only_where_it_adds(monkeypatch):
    trials = []
    monkeypatch.setattr(runner, "run_trial", lambda each: trials.append(each) or Outcome("stopped", 1)._asdict())
    supports = [sf.Support(x=x, plate=200) for x in (200, 3600, 6200)]
    bars = [sf.Bar(count=3, area=500, height=height, fy=500) for height in (50, 450)]
    rate(girder(supports=supports, bars=bars, rating=rating(vehicles=[VEHICLE | {"lane": 9.0}])))
    patterns = {(each.position.lanes, each.position.centre < 3600) for each in trials}
    assert {(((200, 3600),), True), (((3600, 6200),), False), (((200, 6200),), True)} <= patterns


def test_a_run_ends_at_its_ceiling_with_no_failure():
    model = girder()
    mesh = discretise(model.replace(loads=[sf.Load(x=3200)])).mesh
    position = Position("axle", ((3200, AXLE),), 0, (), 1.25, 1.5)
    outcome = run_trial(Trial(model, mesh, position, 0.9, 0, 354, ceiling=1))
    assert (outcome["status"], outcome["mode"]) == ("carried", None) and 1 <= outcome["lanes"] < 1.1

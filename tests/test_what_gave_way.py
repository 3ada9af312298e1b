"""The steel, the events and the stops of a run, each with its load and its place."""

import numpy as np
import pytest
from helpers import beam
from pytest import approx

import strutfield as sf
from strutfield import analysis


def tee(tendon_area, plate, **tables):
    """One straight tendon on small plates, in a thin stem with few stirrups."""
    return sf.Model(
        girder={"length": 8000, "tee": {"depth": 1000, "width": 2000, "flange": 150, "stem": 300}},
        concrete={"fc": 35},
        tendons=[{"area": tendon_area, "stress": 1000, "path": [[0, 600], [8000, 600]], "plate": plate}],
        bars=[{"count": 6, "diameter": 25, "height": 50, "fy": 500}],
        stirrups=[{"area": 57, "spacing": 250, "fy": 300}],
        supports=[{"x": 300, "plate": 300}, {"x": 7700, "plate": 300}],
        loads=[{"x": 4000, "plate": 400}],
        analysis={"mesh_size": 125},
    ).replace(**tables)


def from_an_end(x):
    return min(x, 8000 - x)


def by_name(result):
    return {each["name"]: each for each in result.summary["steel"]}


def test_a_bar_yields_at_the_load_of_the_cracked_section_and_under_the_load():
    """Without tension in the concrete, the neutral axis is at k d, and the lever arm is d (1 - k / 3)."""
    area, fy, d = 402, 500, 350
    bars = [{"count": 2, "area": area / 2, "height": 50, "fy": fy}, {"count": 2, "area": 20, "height": 370, "fy": 900}]
    concrete, settings = {"fc": 40, "unit_weight": 0}, {"mesh_size": 66, "law": "stress-field", "step_scale": 0.5}
    result = sf.run(beam(strands=[], bars=bars, concrete=concrete, analysis=settings))
    ratio = 200 / 33 * area / (200 * d)
    moment = area * fy * d * (1 - (np.sqrt(2 * ratio + ratio**2) - ratio) / 3)
    bottom = by_name(result)["bars[1]"]
    assert bottom["yield_load_kN"] == approx(moment / (3600 / 4 - 200 / 8) / 1e3, rel=0.05)
    assert (bottom["yield_x_mm"], bottom["yield_y_mm"]) == (approx(2000, abs=200), approx(50))
    assert (bottom["yield_in"], bottom["rupture_load_kN"], bottom["rupture_x_mm"]) == ("tension", None, None)
    assert list(by_name(result)) == ["bars[1]", "bars[2]", "stirrups[1]"]


def test_a_pitted_bar_breaks_at_its_pit(tmp_path):
    bars = [{"count": 2, "diameter": 16, "height": 50, "fy": 500}]
    pit = {"steel": "bars[1]", "loss": "40 %", "from": 1500, "to": 1600, "rupture_strain": 0.01}
    result = sf.run(beam(strands=[], bars=bars, damage=[pit]))
    bar = by_name(result)["bars[1]"]
    assert bar["rupture_x_mm"] == approx(1550, abs=50 + 66 / 2) and bar["yield_step"] < bar["rupture_step"]
    assert bar["yield_load_kN"] <= bar["rupture_load_kN"] == result.summary["peak_load_kN"]
    page = (result.write(tmp_path) / "report.html").read_text(encoding="utf-8")
    assert all("breaks" in text and f"x = {bar['rupture_x_mm']:,.0f} mm" in text for text in (str(result), page))
    assert any("bars[1] breaks" in each.get_text() for each in result.plot("events").legends[0].get_texts())


def test_steel_that_joins_later_is_not_taken_for_broken():
    deck, bars = {"width": 600, "thickness": 80, "fc": 30}, [{"count": 2, "diameter": 10, "height": 440, "fy": 500}]
    result = sf.run(beam(deck=deck, bars=bars))
    assert result.curve["stage"][0] == "release"
    assert all(each["rupture_stage"] in (None, "loading", "post-peak") for each in result.summary["steel"])


def test_the_events_of_a_girder_lie_where_its_statics_puts_them(b2):
    events, spans = b2.summary["events"], (152, 1067)  # from the bearing to the load
    assert events["flexural_cracking"]["y_mm"] < 50
    for name in ("diagonal_cracking", "stirrup_yield"):
        x, y = events[name]["x_mm"], events[name]["y_mm"]
        assert spans[0] < min(x, 7620 - x) < spans[1] and 125 < y < 600
    assert by_name(b2)["stirrups[1]"]["yield_load_kN"] == min(
        each["load_kN"] for name, each in events.items() if name.endswith("yield")
    )


def test_yield_at_an_anchorage_is_named_and_the_webs_stirrups_are_still_reported():
    """Without tension in the concrete, the stirrups take all the bursting force, of about 0.2 P within one depth."""
    stirrups, settings = [{"area": 100, "spacing": 250, "fy": 300}], {"mesh_size": 125, "law": "stress-field"}
    result = sf.run(tee(1500, 200, stirrups=stirrups, analysis=settings))
    end, web = (result.summary["events"][name] for name in ("anchorage_yield", "stirrup_yield"))
    assert (end["anchorage"], end["stage"], end["load_kN"]) == ("tendons[1]", "prestress", 0)
    assert from_an_end(end["x_mm"]) < 1000 and web["load_kN"] > 0.3 * result.summary["peak_load_kN"]
    assert "under prestress and self-weight" in str(result) and "load of 0.0" not in str(result)
    assert any("Stirrups yield at the anchorage of tendons[1]" in each for each in result.summary["warnings"])


def test_a_stop_at_an_anchorage_has_a_place_a_picture_and_a_cure_that_works(tmp_path):
    result = sf.read_result(sf.run(tee(4500, 200)).write(tmp_path))
    summary, stop = result.summary, result.summary["stop"]
    assert (summary["status"], summary["peak_load_kN"], summary["release"]) == ("stopped", None, None)
    assert stop["anchorage"] == "tendons[1]" and from_an_end(stop["x_mm"]) < 1000
    assert "end block" in summary["warnings"][0] and "steel opposite" not in summary["warnings"][0]
    (ring,) = (each for each in result.plot("cracks").axes[0].lines if each.get_markersize() > 10)
    assert ring.get_xydata()[0] == approx([stop["x_mm"], stop["y_mm"]])
    assert "where it stopped" in (tmp_path / "report.html").read_text(encoding="utf-8")

    # The state that is kept is one of equilibrium, under the share of the prestress that the warning gives.
    share = result.links()["stress"][result.links()["table"] == 1].mean() / 1000
    assert f"only {share:.0%} of its prestress" in summary["warnings"][0]
    assert abs(result.section(4000)["axial_kN"]) < 0.01 * share * 4500

    blocks = [{"from": start, "to": start + 1500, "width": 900} for start in (0, 6500)]
    assert sf.run(tee(4500, 200, end_blocks=blocks)).summary["status"] != "stopped"


@pytest.mark.parametrize(
    ("tables", "cure"),
    [
        ({"loads": [{"x": 1400, "plate": 200, "force": "400 kN", "constant": True}, {"x": 2000}]}, "lower them"),
        ({"loads": [{"x": 1400, "plate": 200}], "analysis": {"mesh_size": 66, "control": "load"}}, "no equilibrium"),
    ],
)
def test_a_stop_under_a_load_lies_at_the_largest_moment(tables, cure):
    result = sf.run(beam(**tables))
    stop = result.summary["stop"]
    assert stop["x_mm"] == approx(1400, abs=300) and stop["anchorage"] is None and cure in result.summary["warnings"][0]
    assert "load of 0.0" not in str(result)


def test_a_nudged_run_that_stops_is_not_taken_for_a_steady_one(monkeypatch):
    analyse = analysis.analyse

    def stopping_if_weaker(model, *arguments):
        record = analyse(model, *arguments)
        record.status = "stopped" if model.concrete.fc < 40 else record.status
        return record

    monkeypatch.setattr(analysis, "may_branch", lambda record: True)
    monkeypatch.setattr(analysis, "analyse", stopping_if_weaker)
    summary = sf.run(beam(analysis={"mesh_size": 100})).summary
    assert (summary["scatter"]["runs"], summary["scatter"]["stopped"]) == (3, 2)
    assert any("not shown to be steady" in each and "2 stopped" in each for each in summary["warnings"])

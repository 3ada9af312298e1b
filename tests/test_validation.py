import json
import re

import pytest
from helpers import beam
from pytest import approx

import strutfield as sf
from strutfield.benchmarks import pages, report, validation
from strutfield.benchmarks.retention import add_retention
from strutfield.benchmarks.validation import read_table
from strutfield.cli import main

TABLE = "name,b_mm,d_mm,h_mm,a_mm,fc_MPa,As_mm2,rho_v,fyv_MPa,V_kN\n<b>|one,200,350,400,400,30.5,1500,0.004,500,380\n"


def specimen(series, name):
    return next(each for each in validation.specimens_of(series) if each.name == name)


@pytest.mark.parametrize(
    ("series", "name", "law", "mode"),
    [
        ("girders", "B5-N", "smm-pc", "flexure"),
        ("girders", "Tx28-II-L", "smm-pc", "sliding along the flange"),
        ("glasgow", "B9", "mcft", "diagonal tension"),
    ],
)
def test_a_few_beams_fail_near_their_test_load_and_as_observed(series, name, law, mode):
    outcome = validation.compare(specimen(series, name), law)
    assert outcome["peak"]["ratio"] == approx(1, abs=0.15)
    assert outcome["failure_mode"] == mode and outcome["mode_agrees"] and outcome["max_residual"] <= 1e-3


def test_every_series_builds():
    counts = {name: len(validation.specimens_of(name)) for name in validation.SERIES}
    assert counts == {"panels": 5, "sequential": 5, "toronto": 12, "girders": 11, "glasgow": 47, "random": 200}


def test_the_command_reports_plots_and_writes_a_page(tmp_path, capsys):
    assert main(["validate", "panels", "--json", "--out", str(tmp_path)]) == 0
    (printed,) = json.loads(capsys.readouterr().out)["reports"]
    assert printed["finished"] == 5 and 0.95 <= printed["peak"]["mean"] <= 1.05 and printed["peak"]["cov"] <= 0.05
    assert "TA-3" in (tmp_path / "by-law.md").read_text(encoding="utf-8")
    page = tmp_path / "README.md"
    assert "| Houston shear panels | 5 " in page.read_text(encoding="utf-8")
    page.write_bytes(edited := page.read_bytes() + b"My note")
    pages.write_reports([printed], tmp_path)
    assert (tmp_path / "earlier-1" / "README.md").read_bytes() == edited and (tmp_path / "parity.png").exists()
    assert (tmp_path / "parity-panels.png").stat().st_size > 5000


def test_statistics_count_what_was_not_predicted():
    def outcome(ratio, depth):
        return {"peak": {"test": 1, "ratio": ratio}, "depth_mm": depth}

    statistics = validation.ratio_statistics([outcome(1.0, 100), outcome(None, 150), outcome(0.5, 400)], "peak")
    expected = {"count": 2, "missed": 1, "mean": 0.75, "cov": 2**0.5 / 3, "minimum": 0.5, "share_unsafe": 0.5}
    assert statistics == approx(expected | {"per_doubling_of_depth": 0.5**0.5 - 1})


@pytest.mark.parametrize(
    "saved",
    [TABLE.encode("utf-16"), ("My tests\n\n" + TABLE.replace(",", ";").replace(".", ",") + ";;\n").encode("utf-8-sig")],
    ids=["utf-16", "semicolons"],
)
def test_tables_as_people_save_them(tmp_path, saved):
    (tmp_path / "clean.csv").write_text(TABLE)
    (tmp_path / "saved.csv").write_bytes(saved)
    (clean,) = read_table(tmp_path / "clean.csv")
    assert read_table(tmp_path / "saved.csv") == [clean]
    assert (clean.peak, clean.model.concrete.fc, clean.model.bars[0].height) == (760, 30.5, 50)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("30.5", "abc", "line 2: fc_MPa = 'abc'"),
        ("rho_v", "rho_w", "has fyv_MPa but no rho_v, and its column 'rho_w' is unknown"),
        ("V_kN", "shear", "has no column V_kN"),
        (",380", ',"1,380"', "thousands or a decimal"),
        ("<b>|one", "Total", "sums up the others"),
    ],
)
def test_a_bad_table_is_named(tmp_path, old, new, message):
    (tmp_path / "beams.csv").write_text(TABLE.replace(old, new))
    with pytest.raises(sf.ModelError, match=message):
        read_table(tmp_path / "beams.csv")


def test_a_column_that_is_not_read_is_named(tmp_path, capsys):
    (tmp_path / "beams.csv").write_text(TABLE.replace("h_mm", "ht_mm"))
    read_table(tmp_path / "beams.csv")
    assert "'ht_mm' is not read; if it means h_mm, rename it" in capsys.readouterr().err


def test_a_table_of_light_stirrups_has_one_central_load(tmp_path):
    (tmp_path / "light.csv").write_text(
        "b_mm,d_mm,a_mm,fc_MPa,As_mm2,rho_v_fyv_MPa,s_mm,V_kN\n200,400,1200,30,900,0.5,250,99"
    )
    (found,) = read_table(tmp_path / "light.csv")
    (load,), (left, right), (stirrups,) = found.model.loads, found.model.supports, found.model.stirrups
    assert (load.x - left.x, right.x - load.x, found.peak) == approx((1200, 1200, 198))
    assert stirrups.area * stirrups.fy / (200 * stirrups.spacing) == approx(0.5)


def test_a_table_of_shaped_beams_has_flanges_prestress_and_a_peer(tmp_path, capsys):
    (tmp_path / "peers.csv").write_text(
        "author,specimen,shape,h_mm,d_mm,b_mm,rho_l_pct,a_over_d,rho_v_pct,fyv_MPa,fc_MPa,fpc_MPa,V_kN,V_other_kN\n"
        "A,tee,T,500,400,200,2,3,0.3,400,30,,250,200\n"
        "A,pre,R,500,400,200,0.5,3,0,400,50,4,150,\n"
        "B,eye,I,457,373,51,1,3,0,400,70,8,100,125\n"
    )
    tee, prestressed, eye = read_table(tmp_path / "peers.csv")
    (stirrups,), (load,) = tee.model.stirrups, tee.model.loads
    assert (stirrups.area / stirrups.spacing, load.x - tee.model.supports[0].x) == approx((0.6, 1200))
    assert tee.model.girder.profile[-1] == (500, 610) and 3 * tee.model.bars[0].area == approx(1600)
    assert prestressed.model.strands[0].stress == approx(4 * 200 * 500 / 400) and prestressed.peer is None
    assert eye.model.strands[0].stress == approx(8 * 52340 / 568, rel=1e-3) and not capsys.readouterr().err

    assert main(["validate", str(tmp_path / "peers.csv"), "--every", "3", "--out", str(tmp_path / "out")]) == 0
    assert re.search(r"\| tee +\| 500 +\|[^|]+\|[^|]+\| 400 +\| 1.25 ", capsys.readouterr().out)
    assert "other: mean, COV, least" in (tmp_path / "out" / "README.md").read_text(encoding="utf-8")


def test_a_corroded_beam_is_judged_against_the_controls_of_its_programme(tmp_path):
    rows = [(200, 0, 0), (200, 0, 0), (200, 5, 30), (150, 0, 10), (150, 0, 40)]
    (tmp_path / "rust.csv").write_text(
        "b_mm,d_mm,a_over_d,fc_MPa,rho_l_pct,rho_v_pct,fyv_MPa,s_mm,loss_bars_pct,loss_stirrups_pct,V_kN\n"
        + "".join("{},300,3,30,2,0.2,400,150,{},{},100\n".format(*row) for row in rows)
    )
    beams = read_table(tmp_path / "rust.csv")
    assert [(each.steel, each.loss) for each in beams[2].model.damage] == [("bars[1]", 0.05), ("stirrups", 0.3)]
    add_retention(beams, outcomes := [{"peak": {"ratio": ratio}} for ratio in (1.5, 1.7, 1.2, 0.5, 0.6)])
    assert [each["retained"]["ratio"] for each in outcomes] == approx([None, None, 0.75, None, 1.2])


def test_the_tables_of_two_programmes_are_known_by_their_columns(tmp_path):
    (tmp_path / "a.csv").write_text("specimen,failure_kN,cracking_kN\nNS-REF,400,\nNS-ND,250,\nNS-LR,260,\n")
    whole, without_diagonals, milled = read_table(tmp_path / "a.csv")
    assert len(whole.model.bars) - len(without_diagonals.model.bars) == 1 and len(milled.model.damage) == 3
    (tmp_path / "b.csv").write_text("beam,ad,s_mm,mass_loss,fc,P_diag,P_ult\nx,2,150,20,35,200,500\n")
    (found,) = read_table(tmp_path / "b.csv")
    assert (found.peak, found.cracking, found.corrosion, found.model.loads[0].x) == (500, 200, 0.2, 800)


def test_a_name_stays_text_in_the_page():
    assert r"\<b\>\|one" in report.table([["name"], ["<b>|one"]])


def test_a_folder_with_the_users_readme_is_refused(tmp_path):
    (tmp_path / "reports").mkdir()
    (tmp_path / "README.md").write_text("mine")
    assert main(["validate", "panels", "--out", str(tmp_path)]) == 2
    assert (tmp_path / "README.md").read_text() == "mine"


def test_the_mesh_check_reports_a_run_on_half_the_size():
    summary = sf.run(beam(analysis=sf.Analysis(mesh_size=100, mesh_check=True))).summary
    finer = sf.run(beam(analysis=sf.Analysis(mesh_size=50))).summary
    assert summary["mesh_check"]["elements"] == finer["elements"]
    assert summary["mesh_check"]["change"] == approx(finer["peak_load_kN"] / summary["peak_load_kN"] - 1)


def test_flexural_cracking_matches_beam_theory():
    loads = [sf.Load(x=x, plate=100) for x in (1400, 2600)]
    model = beam(concrete=sf.Concrete(fc=40, eps0=0.002, ft=3), loads=loads, analysis=sf.Analysis(law="mcft"))
    event = sf.run(model).summary["events"]["flexural_cracking"]  # this law has one modulus for both signs
    modulus = 200 * 400**2 / 6
    moment = (3 + 297e3 / 80000) * modulus + 297e3 * 60 - 24e-6 * 80000 * 3600**2 / 8
    assert event["load_kN"] == approx(2 * moment / 1200e3, rel=0.06)


def test_the_events_of_houston_b2_come_in_order(b2):
    events = b2.summary["events"]
    assert events["diagonal_cracking"]["step"] < events["stirrup_yield"]["step"] <= b2.summary["peak_step"]
    before, at = (b2.fields(events["stirrup_yield"]["step"] + offset)["stirrups_1_strain"].max() for offset in (-1, 0))
    stiffening = (2.675 / 413.7) ** 1.5 / 0.0095
    assert before < (0.93 - 2 * stiffening) * 413.7 / 200000 < 1.15 * at  # Eq. 6.2-24 of Laskar et al.


def test_a_small_plate_fails_in_bearing():
    model = beam(
        girder=sf.Girder(length=1000, profile=[[0, 200], [400, 200]]),
        strands=[],
        bars=[sf.Bar(area=2500, height=50, fy=500), sf.Bar(angle=0, ratio=0.02, fy=500)],
        supports=[sf.Support(x=x, plate=200) for x in (300, 700)],
        loads=[sf.Load(x=500, plate=40)],
        analysis=sf.Analysis(mesh_size=20),
    )
    summary = sf.run(model).summary
    assert summary["failure_mode"] == "bearing" and summary["failure_y_mm"] > 340


def test_measured_curves_are_plotted_beside_ours(tmp_path):
    (tmp_path / "mine.csv").write_text("beam,deflection_mm,load_kN\nLeonhardt,0,0\nLeonhardt,3,70\n")
    assert main(["validate", str(tmp_path / "mine.csv"), "--law", "mcft", "--out", str(tmp_path / "out")]) == 0
    (outcome,) = json.loads((tmp_path / "out" / "reports" / "mine.csv.mcft.1.json").read_text())["outcomes"]
    assert outcome["peak"]["test"] == 140 and (tmp_path / "out" / "curves-mine.csv.png").exists()
    deflection, load = outcome["curves"]["predicted"][1]
    stiffness = 2 * 28.5 / 0.00198 * 190 * 320**3 / 12 / (810 * (3 * 1950**2 - 4 * 810**2) / 48)
    assert 1e3 * load / deflection == approx(stiffness, rel=0.12)  # the bars stiffen it, and shear softens it

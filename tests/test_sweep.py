import csv
import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import NormalDist

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT, beam
from matplotlib.figure import Figure
from pytest import approx

import strutfield as sf
from strutfield.cli import main
from strutfield.model.writer import as_tables
from strutfield.sweeps import cases, workers

PANEL_FILE = EXAMPLES / "panel-ta2.toml"
PANEL = sf.read_model(PANEL_FILE)
# Plain concrete in compression, whose strength is 0.9 fc.
PRISM = sf.Model(panel=sf.Panel(size=500, thickness=100, stress={"y": -1}), concrete=sf.Concrete(fc=40))


@pytest.fixture
def here():
    """An executor in this process, which spares the start of others."""
    with ThreadPoolExecutor(1) as executor:
        yield executor


def strengths(table):
    return [row["peak_stress_MPa"] for row in table.rows]


def test_a_grid_gives_what_single_runs_give_and_a_bad_case_is_a_row(tmp_path, capsys):
    grid = ["--grid", "concrete.fc=35 MPa, 45 MPa, 900 MPa", "--grid", "bars[1].ratio=0.005,0.01"]
    assert main(["sweep", str(PANEL_FILE), *grid, "--out", str(tmp_path), "--workers", "2"]) == 0
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text().splitlines()))
    assert [(row["concrete.fc (MPa)"], row["bars[1].ratio"]) for row in rows[1:3]] == [
        ("35.0", "0.01"),
        ("45.0", "0.005"),
    ]
    alone = PANEL.replace(concrete=PANEL.concrete.replace(fc=45), bars=[PANEL.bars[0].replace(ratio=0.005)])
    assert float(rows[2]["peak_shear_MPa"]) == sf.run(alone).summary["peak_shear_MPa"]
    assert [row["status"] for row in rows] == ["post-peak"] * 4 + ["error"] * 2
    assert "concrete.fc = '900 MPa': must be from 8 to 200" in rows[5]["reason"] and not rows[5]["peak_shear_MPa"]
    assert "4 of 6 cases" in capsys.readouterr().out and (tmp_path / "sweep.png").stat().st_size > 5000


def test_a_sweep_keeps_its_curves_and_opens_again(here, tmp_path):
    given = [{"name": "=1", "concrete.fc": 30}, {"name": "007", "concrete.fc": 900}, {"concrete.fc": 50}]
    assert sf.sweep(PRISM, cases=given, cluster=here, out=tmp_path).curves is None
    table = sf.sweep(PRISM, cases=given, cluster=here, out=tmp_path, curves=True)  # it runs them again
    resumed, again = sf.sweep(PRISM, cases=given, cluster=here, out=tmp_path, curves=True), sf.read_sweep(tmp_path)
    assert len((tmp_path / "finished.jsonl").read_bytes().splitlines()) == 4
    assert (again.rows, again.summary, str(again)) == (table.rows, table.summary, str(table))
    alone = sf.run(PRISM.replace(concrete={"fc": 50})).curve
    for first, refused, last in (table.curves, resumed.curves, again.curves):
        assert refused is None and first["stress_MPa"].max() == approx(0.9 * 30, rel=0.01)
        assert last.keys() == alone.keys() and all(np.array_equal(last[key], alone[key]) for key in alone)
    for what in ("strength", "curves"):
        assert again.plot(what, ax=(ax := Figure().subplots())) is ax and ax.has_data()
    assert [each.get_segments()[0][:, 1].max() for each in ax.collections] == approx([27, 45], rel=0.01)
    assert main(["plot", str(tmp_path), "curves", "--out", str(tmp_path / "again.png")]) == 0

    sf.sweep(PRISM, cases=given[:1], cluster=here, out=tmp_path)
    assert not (tmp_path / "curves.csv").exists() and sf.read_sweep(tmp_path).curves is None
    (tmp_path / "results.csv").write_text("case;status\n1;post-peak\n")
    with pytest.raises(sf.ModelError, match="not as a sweep left it"):
        sf.read_sweep(tmp_path)


def test_a_sweep_of_the_last_release_opens():
    """Never write these files again: they stand for what users have stored."""
    table = sf.read_sweep(ROOT / "tests" / "stored" / "sweep-0.4.0")
    assert "2  concrete.fc (ksi) = 6.0: 0.992 ksi, concrete crushing" in str(table) and "Case 1: concrete" in str(table)
    assert table.plot().axes[0].get_xlabel() == "concrete.fc (ksi)" and table.rows[2]["peak_stress_MPa"] is None
    with pytest.raises(sf.ModelError, match="kept none; repeat it with curves=True"):
        table.plot("curves")


def test_a_case_that_stops_has_no_strength(here):
    (row,) = sf.sweep(PANEL, grid={"analysis.control": ["load"]}, cluster=here).rows
    assert row["status"] == "stopped" and row["peak_shear_MPa"] is None and "stopped before a peak" in row["reason"]


def test_a_latin_hypercube_has_one_value_in_each_share_and_follows_its_seed():
    variables = {"a": "normal(6 ksi, 600 psi)", "b": "uniform(10, 30)", "c": "lognormal(40 MPa, 20%)"}
    drawn = cases.random_cases(variables, 50, seed=3)
    a, b, c = np.array([[float(str(value).split()[0]) for value in case.changes.values()] for case in drawn]).T
    spread = np.sqrt(np.log(1.04))
    normals = (a - 6) / 0.6, (np.log(c / 40) + spread**2 / 2) / spread
    for shares in ((b - 10) / 20, *([NormalDist().cdf(z) for z in each] for each in normals)):
        assert sorted(int(50 * share) for share in shares) == list(range(50))
    assert drawn == cases.random_cases(variables, 50, seed=3) != cases.random_cases(variables, 50, seed=4)


def test_the_statistics_of_a_normal_strength(here):
    table = sf.sweep(PRISM, random={"concrete.fc": "normal(40 MPa, 10%)"}, samples=100, cluster=here)
    expected = {"mean": 36, "cov": 0.1, "fractile_5": 36 * (1 - 1.645 * 0.1)}
    assert table.summary["statistics"] == approx(expected, rel=0.025)
    assert "5% fractile 30." in str(table) and table.plot().axes[0].get_xlabel() == "Peak stress, MPa"


TABLE = "name,concrete.fc (N/mm²),panel.thickness\nBrücke 1,30.5,100\n=1+1,50,\n"
SEMICOLONS = TABLE.replace(",", ";").replace("30.5", "30,5")


@pytest.mark.filterwarnings("ignore::UnicodeWarning")
@pytest.mark.parametrize(
    "saved",
    [
        *(TABLE.replace("\n", "\r\n").encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        TABLE.replace("\n", "\r").encode(),
        TABLE.replace(",", "\t").encode("utf-16"),
        SEMICOLONS.encode("cp1252"),
        ("sep=;\nGirders of the north span;;\n;;\n" + SEMICOLONS.replace("\n", "\n;;\n\n")).encode(),
        ("Cases, as of May\n" + TABLE.replace(",", " , ").replace("30.5", '"30,5"').replace("name", "Name")).encode(),
    ],
)
def test_tables_as_people_save_them(tmp_path, saved):
    (tmp_path / "cases.csv").write_bytes(saved)
    assert cases.table_cases(tmp_path / "cases.csv", as_tables(PRISM)) == [
        ("Brücke 1", {"concrete.fc": "30.5 N/mm²", "panel.thickness": "100"}),
        ("=1+1", {"concrete.fc": "50 N/mm²"}),
    ]


def test_a_table_runs_and_its_names_stay_text(tmp_path, here):
    (tmp_path / "cases.csv").write_text(TABLE, encoding="utf-8")
    table = sf.sweep(PRISM.replace(units="US"), cases=tmp_path / "cases.csv", out=tmp_path, cluster=here)
    assert strengths(table) == approx([0.9 * 30.5, 45], rel=0.005) and table.rows[1]["name"] == "=1+1"
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text(encoding="utf-8").splitlines()))
    assert rows[1]["name"] == "'=1+1" and float(rows[1]["peak_stress_ksi"]) == approx(45 / 6.895, rel=0.005)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "needs a grid"),
        (["--grid", "concrete.fcc=30"], "did you mean 'fc'"),
        (["--grid", "bars[2].fy=400"], "has 1 of [[bars]]"),
        (["--grid", "panel.size=60,70 in"], "only some have a unit"),
        (["--grid", "concrete=30"], "not a single key"),
        (["--grid", "concrete.fc"], "with = and its values"),
        (["--random", "concrete.fc=gauss(3, 4)"], "must be a distribution"),
        (["--random", "concrete.fc=normal(40 MPa, 4 mm)"], "in the same unit"),
        (["--random", "concrete.fc=uniform(30, 50)", "--samples", "1000000"], "from 1 to 100,000"),
        (["--cases", str(PANEL_FILE)], "a model has no key"),
    ],
)
def test_a_bad_sweep_is_refused_before_it_starts(tmp_path, arguments, message, capsys):
    assert main(["sweep", str(PANEL_FILE), *arguments, "--out", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()


def wait_for_cases(folder, count):
    journal, deadline = folder / "finished.jsonl", time.monotonic() + 240
    while not journal.exists() or journal.read_bytes().count(b"\n") < count:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def finished(folder):
    return [
        json.loads(line)["case"] for line in (folder / "finished.jsonl").read_text().splitlines() if line[-1] == "}"
    ]


def test_a_killed_sweep_resumes_and_repeats_nothing(tmp_path, here, monkeypatch):
    random = {"concrete.fc": "uniform(30, 50)"}
    command = ["sweep", PANEL_FILE, "--random", "concrete.fc=uniform(30, 50)", "--samples", 60, "--out", tmp_path]
    with subprocess.Popen([sys.executable, "-m", "strutfield", *map(str, command)], stderr=subprocess.PIPE) as process:
        wait_for_cases(tmp_path, 5)
        process.kill()
        process.stderr.read()  # it closes once the workers have ended too
    before = finished(tmp_path)
    with (tmp_path / "finished.jsonl").open("a") as journal:
        journal.write('{"case": "cut sh')

    analysed, analyse = [], workers.analyse
    monkeypatch.setattr(workers, "analyse", lambda task: analysed.append(task) or analyse(task))
    table = sf.sweep(PANEL, random=random, samples=60, out=tmp_path, cluster=here)
    assert 5 <= len(before) < 60 and len(analysed) == 60 - len(before)
    assert len(set(finished(tmp_path))) == len(finished(tmp_path)) == 60
    assert table.rows == sf.sweep(PANEL, random=random, samples=60, cluster=here).rows

    analysed.clear()
    sf.sweep(PANEL, random=random, samples=60, out=tmp_path, cluster=here)
    assert not analysed and not (tmp_path / "earlier-1").exists()
    sf.sweep(PANEL.replace(title="another"), grid={"concrete.fc": [33]}, out=tmp_path, cluster=here)
    assert len(analysed) == 1 and len((tmp_path / "earlier-1" / "results.csv").read_text().splitlines()) == 61


def test_a_case_that_kills_its_process_is_a_row_and_costs_no_other(monkeypatch):
    def fatal(task):
        fc = task[0]["concrete"]["fc"]
        return os._exit(1) if fc == 32 else {"status": "plateau", "peak_stress_MPa": fc}

    monkeypatch.setattr(workers, "analyse", fatal)
    table = sf.sweep(PRISM, grid={"concrete.fc": range(30, 38)}, workers=2)
    assert strengths(table) == [30, 31, None, 33, 34, 35, 36, 37] and table.rows[2]["status"] == "crashed"


def test_a_law_of_the_users_reaches_the_workers():
    sf.add_law("half", lambda strain, opening, shortening, fc, ft, eps0: max(fc * min(strain, 0) / eps0, -fc / 2))
    table = sf.sweep(PRISM, grid={"analysis.law": ["half"]}, workers=1)
    assert strengths(table) == approx([20], rel=0.005)


def test_a_dask_cluster_that_loses_a_worker_still_gives_every_row_once(tmp_path, here):
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    grid, done_at_kill = {"concrete.fc": np.linspace(30, 50, 60)}, []
    with LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster, Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))

        def kill_midway():
            wait_for_cases(tmp_path, 10)
            os.kill(victim, signal.SIGKILL)
            done_at_kill.append(len(finished(tmp_path)))

        (killer := threading.Thread(target=kill_midway)).start()
        table = sf.sweep(PANEL, grid=grid, cluster=cluster.scheduler_address, out=tmp_path)
        killer.join()
    assert 10 <= done_at_kill[0] < 60
    assert len(set(finished(tmp_path))) == len(finished(tmp_path)) == 60
    assert table.rows == sf.sweep(PANEL, grid=grid, cluster=here).rows


def test_a_fraction_takes_its_columns_unit_and_remarks_are_ignored(tmp_path):
    (tmp_path / "cases.csv").write_text("panel.thickness (in),Remarks\n7 1/2,as drawn\n200 mm,\n")
    found = cases.table_cases(tmp_path / "cases.csv", as_tables(PRISM))
    assert [case.changes for case in found] == [{"panel.thickness": "7 1/2 in"}, {"panel.thickness": "200 mm"}]


def test_the_strength_of_a_strut_is_its_load_and_not_the_shear_of_its_weight(here):
    strut = beam(
        loads=[sf.Load(height=200, plate=400)], strands=[], stirrups=[], supports=[sf.Support(x=x) for x in (900, 3100)]
    )
    table = sf.sweep(strut, cases=[{"name": "Mean"}], cluster=here)
    assert table.rows[0][table.summary["strength"]] == approx(0.9 * 40 * 80, rel=0.03)


def test_a_spread_in_percent_is_always_relative():
    ratios = [float(case.changes["a"][:-1]) for case in cases.random_cases({"a": "normal(0.8 %, 10%)"}, 200, 0)]
    assert (np.mean(ratios), np.std(ratios)) == approx((0.8, 0.08), rel=0.02)

"""Stored results, and what is left when things go wrong."""

import errno
import json
import os
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT, beam
from pytest import approx

import strutfield as sf
from strutfield import progress
from strutfield.cli import main
from strutfield.model.safe_files import staged
from strutfield.results import archive, packing, snapshots, vtk

PANEL = str(EXAMPLES / "panel-ta2.toml")
STORED = ROOT / "tests" / "stored"
FILES = {"summary.json", "curve.csv", "model-as-run.toml", "result.npz", "report.html", "results.pvd", "steps"}


def names(folder):
    return {path.name for path in folder.iterdir()}


def same(first, second):
    return first.keys() == second.keys() and all(np.array_equal(first[key], second[key]) for key in first)


@pytest.mark.parametrize("example", ["houston-b2", "panel-ta2", "deep-beam"])
def test_a_stored_result_comes_back_whole(example, tmp_path, b2):
    result = b2 if example == "houston-b2" else sf.run(sf.read_model(EXAMPLES / f"{example}.toml"))
    again = sf.read_result(result.write(tmp_path / "first"))
    assert (again.model, again.summary, str(again)) == (result.model, result.summary, str(result))
    assert same(again.curve, result.curve) and sf.read_model(tmp_path / "first" / "model-as-run.toml") == result.model
    for step in (None, 1, -1):
        assert same(again.fields(step), result.fields(step)) and same(again.links(step), result.links(step))
        assert result.model.panel or again.section(500, step) == result.section(500, step)
    again.write(tmp_path / "second")
    for name in ("report.html", "curve.csv", "results.pvd"):
        assert (tmp_path / "second" / name).read_bytes() == (tmp_path / "first" / name).read_bytes()


@pytest.mark.parametrize("number", range(1, archive.FORMAT + 1))
def test_a_result_of_each_format_opens_whole(number, tmp_path):
    """Never write these files again: they stand for what users have stored."""
    result = sf.read_result(STORED / f"format-{number}.npz")
    assert result.model.title == f"Format {number}" and result.model.tendons[0].duct.diameter == 40
    assert len(result.curve["step"]) == result.summary["steps"]
    assert result.section(700)["shear_kN"] == approx(result.summary["peak_shear_kN"], rel=0.03)
    assert result.links(-1)["force"].max() > 1e5 and result.fields()["utilisation"].max() > 0.9
    assert names(result.write(tmp_path)) == FILES and "Strength" in str(result)


def test_format_1_is_carried_over_to_the_present_one_bit_for_bit(tmp_path):
    result = sf.read_result(sf.read_result(STORED / "format-1.npz").write(tmp_path))
    with np.load(STORED / "format-1.npz") as old, np.load(tmp_path / "result.npz") as new:
        assert json.loads(new["about.json"])["format"] == archive.FORMAT
        steps = [old[f"step.{number}"].tobytes() for number in range(result.summary["steps"])]
    assert [snapshot.row.tobytes() for snapshot in result._record.snapshots] == steps


@pytest.mark.parametrize("mixer", [packing.MIXER, np.uint64(0)])  # with the second, all words share one digest
def test_packing_keeps_every_bit(mixer, monkeypatch):
    monkeypatch.setattr(packing, "MIXER", mixer)
    words = np.random.default_rng(1).integers(2**32, size=(6, 45), dtype="<u4")
    words[:, :5] = np.array([np.nan, np.inf, -np.inf, -0.0, 1e-45], "<f4").view("<u4")
    words[:, 30:] = words[:, 5:20] ^ 2**31  # a mirror image,
    words[3, 44] += 1  # but for one bit
    rows = [SimpleNamespace(row=each.view([("values", "<f4", 45)]).reshape(())) for each in words]
    arrays = dict(packing.packed(rows))
    assert b"".join(row.tobytes() for row in packing.unpacked(arrays, len(rows))) == words.tobytes()
    assert not mixer or arrays["step.0.sizes"].shape == (4, 45 - 14 - 1)  # less the images and one infinity


def test_the_folder_of_houston_b2_is_under_12_megabytes(b2, tmp_path):
    assert sum(path.stat().st_size for path in b2.write(tmp_path).rglob("*.*")) < 12e6


def test_a_damaged_or_newer_result_is_named(tmp_path):
    stored = (STORED / "format-2.npz").read_bytes()
    start = stored.index(b"step.3.sizes.npy") + 40
    (tmp_path / "spoilt.npz").write_bytes(stored[:start] + bytes(range(200)) + stored[start + 200 :])
    (tmp_path / "cut.npz").write_bytes(stored[: len(stored) // 2])
    with zipfile.ZipFile(tmp_path / "newer.npz", "w") as newer:
        newer.writestr("about.json", json.dumps({"format": 99, "version": "9.0"}))
    for name, message in (
        ("cut.npz", "not a whole"),
        ("spoilt.npz", "not a whole"),
        ("newer.npz", "Strutfield 9.0 in format 99"),
        ("", "cannot be read"),
    ):
        with pytest.raises(sf.ModelError, match=message):
            sf.read_result(tmp_path / name)


def test_steps_that_go_to_disk_come_back_the_same(monkeypatch):
    in_memory = sf.run(beam())
    monkeypatch.setattr(snapshots, "HELD_IN_MEMORY", 0)
    on_disk = sf.run(beam())
    assert sum(isinstance(row, np.ndarray) for row in on_disk._record.snapshots._rows) == 1
    assert all(same(on_disk.fields(step), in_memory.fields(step)) for step in (0, None, -1))


def test_ctrl_c_keeps_the_converged_steps(tmp_path, monkeypatch, capsys):
    def interrupt(bar, number, step):
        if number == 20:
            raise KeyboardInterrupt

    monkeypatch.setattr(progress.Progress, "show", interrupt)
    assert main(["run", PANEL, "--out", str(tmp_path)]) == 130
    summary = sf.read_result(tmp_path).summary
    assert (summary["status"], summary["steps"], summary["peak_shear_MPa"]) == ("stopped", 21, None)
    assert "interrupted" in summary["warnings"][0] and "21 converged steps" in capsys.readouterr().err
    assert names(tmp_path) == FILES and "NOT FOUND" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_full_disk_leaves_whole_files_and_the_earlier_result(tmp_path, monkeypatch, capsys):
    folder = tmp_path / "out"
    assert main(["run", PANEL, "--out", str(folder)]) == 0
    write_grid = vtk.write_grid

    def filling(path, *arguments, **keys):
        write_grid(path, *arguments, **keys)
        if folder in path.parents and len(names(path.parent)) > 3:
            path.write_text("half")
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(vtk, "write_grid", filling)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert main(["run", PANEL, "--out", str(folder), "--law", "mcft"]) == 2
    assert names(folder) == FILES - {"results.pvd", "steps"} | {"earlier-1"} and names(folder / "earlier-1") == FILES
    (spare,) = tmp_path.glob("strutfield-*")
    assert f"No space left on device); choose another place. The whole result is in {spare}" in capsys.readouterr().err
    assert sf.read_result(folder).summary["law"] == "mcft" and names(spare) == FILES


@pytest.mark.parametrize("kind", ["pretensioned", "post-tensioned", "panel", "region"])
def test_a_new_model_runs_to_failure_and_replaces_no_file(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["new", kind]) == 0
    assert main(["run", f"{kind}.toml", "--no-files", *(["--mesh-size", "200"] if kind != "panel" else [])]) == 0
    (tmp_path / f"{kind}.toml").write_text("mine")
    assert main(["new", kind]) == 2 and (tmp_path / f"{kind}.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("pyvista", ["view", "."], "view"),
        ("distributed", ["sweep", PANEL, "--grid", "concrete.fc=30", "--cluster", "tcp://127.0.0.1:1"], "dask"),
        ("openseespy", ["benchmark", "--only", "peer"], "benchmark"),
    ],
)
def test_a_missing_extra_gives_its_command(module, arguments, extra, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, module, None)
    assert main(arguments) == 1 and f'pip install ".[{extra}]"' in capsys.readouterr().err


def test_ctrl_c_while_writing_keeps_the_files_that_are_whole(tmp_path, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("strutfield.report.page.as_html", interrupt)
    assert main(["run", PANEL, "--out", str(tmp_path)]) == 130
    assert names(tmp_path) == FILES - {"report.html", "results.pvd", "steps"}
    assert sf.read_result(tmp_path).summary["status"] == "post-peak"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no locks on folders, so there it waits for a day")
def test_what_a_killed_writer_left_is_cleared_but_not_a_live_writers_or_the_users(tmp_path):
    dying = "import os, pathlib, sys; from strutfield.model.safe_files import staged\n"
    dying += "with staged(pathlib.Path(sys.argv[1])) as scratch: (scratch / 'half.csv').touch(); os._exit(9)"
    assert subprocess.run([sys.executable, "-c", dying, tmp_path]).returncode == 9 and len(names(tmp_path)) == 1
    for folder, file in ((".writing-ab12_xyz", "first.txt"), (".writing-projects", "novel.txt")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / file).touch()
    with staged(tmp_path) as live:
        (live / "second.txt").touch()
        with staged(tmp_path) as other:
            (other / "first.txt").touch()
    assert names(tmp_path) == {"first.txt", "second.txt", ".writing-projects"}

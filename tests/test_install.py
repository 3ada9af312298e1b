"""The package works outside the checkout, beside a user's own modules of the same names."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from helpers import EXAMPLES, ROOT


def call(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_the_girder(route, tmp_path):
    source, site, work = (tmp_path / name for name in ("source", "site", "work"))
    shutil.copytree(
        ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "*-results", "__pycache__")
    )
    if route == "wheel":
        call(sys.executable, "-m", "build", "--no-isolation", source)
        (package,) = (source / "dist").glob("*.whl")
    else:
        for words in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m copy"):
            call("git", *words.split(), cwd=source)
        package = f"git+{source.as_uri()}"
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", site, package)

    work.mkdir()
    for name in ("materials", "meshes", "benchmarks", "fem"):
        (work / f"{name}.py").write_text("raise RuntimeError('the user\\'s own module was imported')")
    options = {"cwd": work, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in call(sys.executable, "-c", "import strutfield.materials as m; print(m.__file__)", **options)
    printed = call(sys.executable, "-m", "strutfield", "run", EXAMPLES / "houston-b2.toml", "--json", **options)
    assert 800 < json.loads(printed)["peak_shear_kN"] < 1150
    assert (work / "houston-b2-results" / "results.pvd").exists()
    assert call(site / "bin" / "strutfield", "--version", **options).startswith("strutfield 0.")

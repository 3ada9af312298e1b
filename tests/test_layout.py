"""Imports run one way, start-up stays light, and compiled code cannot go stale."""

import ast
import graphlib
import os
import re
import subprocess
import sys
import tomllib

import pytest
from helpers import EXAMPLES, ROOT
from pytest import approx

import strutfield as sf
from strutfield.benchmarks import speed
from strutfield.benchmarks.profiling import time_shares

BASE = {"version", "numerics", "materials", "meshes", "codes.catalog"}
MODEL = BASE | {"model", "member"}
ENGINE = MODEL | {"elements", "solver"}
DRAWING = {"pictures.drawing", "pictures.figures", "pictures.svg"}  # plain shapes, which know no mechanics
POOL = {"journal", "processes"}
CHECKS = {
    "checks.sections",
    "codes",
    "checks.methods",
    "checks.tie",
    "checks.limits",
    "checks.service",
    "checks.tie_and_joint",
    "checks.assessment",
}
# A module follows the longest name here that it begins with. It may also import from under that name.
MAY_IMPORT = {
    "numerics": set(),
    "materials": {"numerics"},
    "meshes": set(),
    "model": BASE,
    "member": BASE | {"model"},
    "member.resolve": MODEL | {"life.losses"},  # a member is never without its losses
    "life": MODEL | {"checks.sections", "codes"},
    "checks.sections": MODEL,
    "codes": MODEL | {"checks.sections"},
    "codes.catalog": {"codes"},
    "checks.methods": MODEL | {"checks.sections", "codes"},
    "checks": MODEL | CHECKS,
    "checks.presentation": MODEL | CHECKS | {"life", "pictures"},
    "elements": MODEL,
    "safety": MODEL,
    "solver": MODEL | {"elements"},
    "findings": ENGINE | {"results.snapshots"},
    **dict.fromkeys(DRAWING, DRAWING | {"model.errors"}),
    "pictures": ENGINE | CHECKS | {"findings"},
    "report": ENGINE | {"findings", "checks", "pictures"},
    "results": ENGINE | {"findings", "pictures", "report"},
    "rating": MODEL | DRAWING | {"checks", "codes", "life", "numerics", "report.markup", "safety"},
    "rating.by_elements": ENGINE
    | POOL
    | {"analysis", "checks", "codes", "findings", "pictures", "rating", "report", "safety"},
    "journal": BASE,
    "processes": set(),
    "sweeps": MODEL | DRAWING | POOL | {"analysis", "rating"},
}
ABOVE_ALL = {"", "__main__", "analysis", "benchmarks", "cli", "commands", "progress", "version"}


def module_name(path):
    return ".".join(part for part in path.relative_to(ROOT).with_suffix("").parts if part not in ("fem", "__init__"))


TREES = {
    module_name(path): ast.parse(path.read_text(encoding="utf-8"))
    for folder in ("fem", "materials", "meshes", "benchmarks")
    for path in (ROOT / folder).rglob("*.py")
}


def imports(tree):
    """Our modules that are imported anywhere in it, be it in a function or only for the type checker."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "write imports in full"
            for alias in node.names:
                package, _, name = ".".join(filter(None, (getattr(node, "module", ""), alias.name))).partition(".")
                if package == "strutfield":
                    yield name if name in TREES else name.rpartition(".")[0]


IMPORTS = {module: set(imports(tree)) for module, tree in TREES.items()}


def is_under(module, names):
    return any(f"{module}.".startswith(f"{name}.") for name in names)


def test_imports_run_one_way():
    wrong = []
    for module, imported in IMPORTS.items():
        if not is_under(module, ABOVE_ALL):
            room = max((name for name in MAY_IMPORT if is_under(module, [name])), key=len)
            wrong += [(module, each) for each in imported if not is_under(each, {room, *MAY_IMPORT[room]})]
    assert wrong == []


def test_no_modules_import_one_another_in_a_circle():
    order = list(graphlib.TopologicalSorter(IMPORTS).static_order())  # its CycleError names the circle
    assert order.index("model.model") < order.index("analysis")


def test_only_the_member_applies_defaults():
    resolving = {"model.defaults", "model.paths", "member.resolve_steel", "member.assumptions"}
    readers = {module for module in TREES if not is_under(module, ["model", "member"])}
    assert [module for module in readers if IMPORTS[module] & resolving] == []

    private = {name for table in (sf.Model, sf.Girder) for name in dir(table) if re.match(r"_[a-z]", name)}
    assert {"_shape", "_given"} <= private
    used = {(module, node.attr) for module in readers for node in ast.walk(TREES[module]) if is_foreign(node)}
    assert [(module, name) for module, name in used if name in private] == []


def is_foreign(node):
    """Whether it is an attribute of something other than `self`."""
    return isinstance(node, ast.Attribute) and getattr(node.value, "id", None) != "self"


def test_the_structure_does_not_depend_on_the_models_tables():
    """Compiled code that imports it would be compiled again after each change to a table."""
    reached, waiting = set(), {"elements.structure"}
    while waiting:
        reached |= waiting
        waiting = set().union(*(IMPORTS[module] for module in waiting)) - reached
    assert "member.steel" in reached and not any(is_under(module, ["model"]) for module in reached)


def test_every_folder_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert {f"strutfield.{module}".rpartition(".")[0] for module in TREES} == set(listed)


def python(code, **environment):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize(
    ("code", "heavy"),
    [
        ("import strutfield.cli; strutfield.cli.parser()", {"numpy", "pydantic"}),
        (f"import strutfield as sf; sf.read_model({str(EXAMPLES / 'tx28-ii.toml')!r})", {"numba", "scipy", "pint"}),
    ],
)
def test_heavy_libraries_load_only_when_needed(code, heavy):
    assert heavy.isdisjoint(python(f"{code}; import sys; print(*sys.modules)").stdout.split())


def test_a_later_run_loads_neither_the_compilers_library_nor_most_of_scipy(b2, tmp_path):
    arguments = ["run", str(EXAMPLES / "houston-b2.toml"), "--out", str(tmp_path)]
    loaded = python(f"import sys; from strutfield.cli import main; main({arguments}); print(*sys.modules)").stdout
    heavy = {"numba.np.arrayobj", "scipy.linalg", "scipy.optimize", "scipy.spatial", "meshio", "matplotlib"}
    assert "strutfield.report.page" in loaded and heavy.isdisjoint(loaded.split())


def test_a_change_in_another_file_is_never_served_from_the_cache(tmp_path):
    callee = "from strutfield.numerics.inlining import inlined\n\n@inlined\ndef value():\n    return {}\n"
    caller = "from strutfield.callee import (\n    value,\n)\nfrom strutfield.numerics.compiled import compiled\n\n"
    (tmp_path / "caller.py").write_text(caller + "@compiled\ndef kernel():\n    return value()\n")
    code = f"import strutfield; strutfield.__path__.append({str(tmp_path)!r})\n"
    code += "from strutfield.caller import kernel; print(kernel())"

    def run(value, cache):
        (tmp_path / "callee.py").write_text(callee.format(value))
        done = python(code, STRUTFIELD_CACHE=str(cache), PYTHONDONTWRITEBYTECODE="1")
        return int(done.stdout), done.stderr.strip().partition(". ")[2]

    once = "This happens once."
    assert [run(value, tmp_path / "cache") for value in (1, 1, 2)] == [(1, once), (1, ""), (2, once)]
    for file in (tmp_path / "cache").rglob("*.kernel"):  # a damaged cache is compiled again, and mended
        file.write_bytes(file.read_bytes()[:-20])
    assert run(2, tmp_path / "cache") == (2, once)
    assert run(2, tmp_path / "cache") == (2, "")
    assert run(3, tmp_path / "caller.py") == (3, "Set STRUTFIELD_CACHE to a writable folder to keep it.")
    assert {path.name for path in tmp_path.iterdir()} == {"cache", "callee.py", "caller.py"}


def test_a_panel_runs_without_the_compiler():
    """An independent calculation with the published laws gives 6.87 MPa."""
    model = f"sf.read_model({str(EXAMPLES / 'panel-ta2.toml')!r})"
    code = f"import strutfield as sf; print(sf.run({model}).summary['peak_shear_MPa'])"
    assert float(python(code, NUMBA_DISABLE_JIT="1").stdout) == approx(6.87, rel=0.01)


def test_the_benchmark_finds_every_part_of_the_work_and_the_mesh_of_a_run():
    fields = sf.run(model := speed.girder(200)).fields()
    shares = time_shares(lambda: sf.run(model))
    assert len(shares) == 5 and min(shares.values()) > 0 and sum(shares.values()) == approx(1)
    assert [speed.grid_lines(fields[axis])[-1] for axis in "xy"] == approx([7620, 711.2], abs=0.01)

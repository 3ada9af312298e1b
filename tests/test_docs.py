import re
import runpy

import pytest
from helpers import EXAMPLES, ROOT, with_law

import strutfield as sf

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SCRIPTS = sorted(EXAMPLES.glob("*.py"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_the_scripts_run(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(script))
    assert re.search(r"Strength +\d", capsys.readouterr().out)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_pages_show_only_those_scripts_and_link_to_files_that_exist(page):
    text = page.read_text(encoding="utf-8")
    assert set(re.findall(r"```python\n(.*?)```", text, re.DOTALL)) <= {script.read_text() for script in SCRIPTS}
    assert [link for link in re.findall(r"\]\(([^)#]+)", text) if not (page.parent / link).exists()] == []


def test_the_reference_names_every_key():
    reference = (ROOT / "docs" / "model-file.md").read_text(encoding="utf-8")
    tables = [table for name in sf.__all__ if hasattr(table := getattr(sf, name), "model_fields")]
    keys = {field.alias or name for table in tables for name, field in table.model_fields.items()}
    assert [key for key in keys if not re.search(rf"`[^`]*\b{key}\b[^`]*`", reference)] == []


def test_the_reconstruction_of_sh3_is_near_the_papers_stress_field():
    model = sf.read_model(EXAMPLES / "cantine-sh3.toml")
    summary = sf.run(model.replace(analysis=model.analysis.replace(stop_ratio=0.95, mesh_size=160))).summary
    assert summary["peak_shear_kN"] == pytest.approx(1610, rel=0.15)


def test_a_brittle_beam_is_followed_past_its_drop():
    summary = sf.run(with_law(sf.read_model(EXAMPLES / "glasgow-b12.toml"), "mcft")).summary
    assert summary["status"] == "post-peak" and summary["failure_mode"] == "diagonal tension"

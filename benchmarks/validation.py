"""Running specimens on all cores, exactly as a user would, and comparing them with their tests."""

import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from tqdm import tqdm

import strutfield as sf
from strutfield.benchmarks import (
    curves,
    el_sayed,
    formulas,
    frp_beams,
    glasgow,
    half_joints,
    houston,
    random_girders,
    tables,
    toronto,
    tx28,
)
from strutfield.benchmarks.columns import has_columns, read_columns
from strutfield.benchmarks.retention import add_retention
from strutfield.benchmarks.specimen import Specimen
from strutfield.member.resolve import resolve
from strutfield.pictures.drawing import printable
from strutfield.processes import processes
from strutfield.safety.kinds import traits_of

Outcome = dict[str, Any]

SERIES: dict[str, Callable[[], list[Specimen]]] = {
    "panels": houston.shear_panels,
    "sequential": houston.sequential_panels,
    "toronto": toronto.panels,
    "girders": lambda: houston.girders() + tx28.girders(),
    "glasgow": glasgow.beams,
    "random": random_girders.girders,
}
TESTED = ("panels", "sequential", "toronto", "girders", "glasgow")
PROGRAMMES = (curves, el_sayed, frp_beams, half_joints)
UNSAFE = 0.85  # a ratio under this is counted
FLEXURAL = ("flexure", "steel rupture", "debonding", "FRP rupture")
WIDE_RANGE = 1.5  # of depths; a narrower one shows no trend


def read_table(path: Path) -> list[Specimen]:
    """The tables of some programmes are known by their columns. Any other is one of beams."""
    sheet = read_columns(path, [*tables.NEEDED, *(key for each in PROGRAMMES for key in each.COLUMNS)])
    for programme in PROGRAMMES:
        if has_columns(sheet, programme.COLUMNS):
            return programme.specimens(sheet)
    specimens = tables.specimens(sheet)
    for warning in tables.warnings(sheet):
        print(f"Warning: {printable(warning)}", file=sys.stderr)
    return specimens


def specimens_of(series: str) -> list[Specimen]:
    """A shipped series by name, or a table by path."""
    if series in SERIES:
        return SERIES[series]()
    if not Path(series).suffix and not Path(series).exists():
        raise sf.ModelError(f"series = {series!r}: unknown; give a CSV file or one of {', '.join(SERIES)}")
    return read_table(Path(series))


def compare(specimen: Specimen, law: str) -> Outcome:
    result = sf.run(specimen.model.replace(analysis=specimen.model.analysis.replace(law=law)))
    summary = result.summary
    outcome: Outcome = {"name": specimen.name, "group": specimen.group, "depth_mm": specimen.depth}
    outcome |= {key: summary[key] for key in ("status", "failure_mode", "max_residual", "seconds")}
    outcome["traits"] = traits_of(resolve(specimen.model))._asdict()
    for event, measured in (("peak", specimen.peak), ("cracking", specimen.cracking)):
        step, predicted = summary[f"{event}_step"], None
        if step is not None and specimen.column == "section":
            predicted = result.section(specimen.x, step)["shear_kN"]
        elif step is not None:
            predicted = float(result.curve[specimen.column][step])
        outcome[event] = formulas.event(measured, predicted)
    if specimen.model.region:  # as a kind, a region is no more than a deep beam
        outcome["traits"]["kind"] = specimen.group
    if specimen.peer:
        outcome["peer"] = formulas.event(specimen.peak, specimen.peer[1]) | {"name": specimen.peer[0]}
    if panel := specimen.model.panel:
        outcome["kN_per_unit"] = panel.size * panel.thickness / 1e3
    if specimen.curve:
        lift = result.curve["gauge_midspan_y_mm"]
        ours = np.column_stack([lift[0] - lift, result.curve["load_kN"]]).tolist()
        outcome["curves"] = {"test": specimen.curve, "predicted": ours}
    known = specimen.flexural is not None
    return outcome | {"mode_agrees": (summary["failure_mode"] in FLEXURAL) == specimen.flexural if known else None}


def compare_all(job: Callable[[Specimen, Any], Any], specimens: Sequence[Specimen], law: Any, label: str) -> list[Any]:
    with processes() as pool:
        return list(tqdm(pool.map(job, specimens, [law] * len(specimens)), label, len(specimens), leave=False))


def ratio_statistics(outcomes: Sequence[Outcome], event: str) -> dict[str, Any] | None:
    """Of test over prediction. `missed` counts the tests of `event` for which nothing was predicted."""
    tested = [each for each in outcomes if event in each and each[event]["test"]]
    ratios = np.array([each[event]["ratio"] for each in tested if each[event]["ratio"]])
    if not len(ratios):
        return None
    statistics = {
        "count": len(ratios),
        "missed": len(tested) - len(ratios),
        "mean": float(ratios.mean()),
        "cov": float(ratios.std(ddof=1) / ratios.mean()) if len(ratios) > 1 else 0.0,
        "minimum": float(ratios.min()),
        "share_unsafe": float(np.mean(ratios < UNSAFE)),
    }
    depths = np.array([each["depth_mm"] for each in tested if each[event]["ratio"]], dtype=float)
    if np.isfinite(depths).all() and depths.max() >= WIDE_RANGE * depths.min():
        statistics["per_doubling_of_depth"] = float(2 ** np.polyfit(np.log2(depths), np.log2(ratios), 1)[0] - 1)
    return statistics


def statistics(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    modes = [each["mode_agrees"] for each in outcomes if each["mode_agrees"] is not None]
    return {
        "specimens": len(outcomes),
        "finished": sum(each["status"] not in ("stopped", "does not apply") for each in outcomes),
        **{event: ratio_statistics(outcomes, event) for event in ("peak", "cracking", "peer", "retained")},
        "modes_agree": [sum(modes), len(modes)] if modes else None,
    }


def laws_for(specimens: Sequence[Specimen]) -> list[str]:
    """The laws that apply to every one of the `specimens`."""
    models = [specimen.model for specimen in specimens]
    laws = ["smm-pc", "mcft"]
    if all(model.panel or model.stirrups or any(bar.ratio for bar in model.bars) for model in models):
        laws.append("stress-field")
        if all(model.panel for model in models):
            laws.append("smm")  # without prestress it is smm-pc
        if all(model.panel or not (model.strands or model.tendons) for model in models):
            laws += ["fa-stm", "ra-stm"]
    return laws


def outcomes_by_law(specimens: Sequence[Specimen], law: str, label: str) -> Iterator[tuple[str, bool, list[Outcome]]]:
    """Each law and then each formula, with whether it is a formula."""
    formula = law != "all" and formulas.is_formula(law, specimens[0])
    for name in laws_for(specimens) if law == "all" else [] if formula else [law]:
        yield name, False, compare_all(compare, specimens, name, f"{label}, {name}")
    if formula or (law == "all" and all(each.model.girder and each.peak for each in specimens)):
        checks = compare_all(formulas.compare, specimens, [law] if formula else None, f"{label}, formulas")
        for name in checks[0]:
            if formula or any(each[name]["status"] == "applies" for each in checks):
                yield name, True, [each[name] for each in checks]


def validate(series: str, law: str, every: int = 1) -> Iterator[dict[str, Any]]:
    """A report on one series for `law`, or for each that applies if it is "all"."""
    specimens = specimens_of(series)[::every]
    label = series if series in SERIES else Path(series).name
    for name, formula, outcomes in outcomes_by_law(specimens, law, label):
        add_retention(specimens, outcomes)
        names = sorted({each["group"] for each in outcomes})
        groups = {name: statistics([each for each in outcomes if each["group"] == name]) for name in names}
        report = {"series": label, "law": name, "every": every, "unit": "MPa" if specimens[0].model.panel else "kN"}
        report["formula"] = formula
        yield report | statistics(outcomes) | {"groups": groups if len(groups) > 1 else {}, "outcomes": outcomes}

"""The speed benchmark. Each analysis has a process and a core of its own; docs/speed.md gives the method."""

import importlib.util
import math
import re
import statistics
import time
from collections.abc import Callable
from importlib import resources
from pathlib import Path
from typing import Any

import numpy as np

import strutfield as sf
from strutfield.benchmarks import houston, opensees
from strutfield.benchmarks.profiling import time_shares
from strutfield.benchmarks.report import table
from strutfield.benchmarks.specimen import table as specimen_rows
from strutfield.benchmarks.start_up import costs_of_a_run
from strutfield.model.errors import missing_extra
from strutfield.processes import processes

Figures = dict[str, dict[str, Any]]  # by column, then by row

REPEATS = 3
SHORT_REPEATS = 15  # of a run under a second, which a passing load on the computer would otherwise spoil
SWEEP_CASES = 200


def girder(size: float | None = None) -> sf.Model:
    return houston.girder(specimen_rows("houston_girders")["B2-N"]).replace(analysis=sf.Analysis(mesh_size=size))


def with_memory(job: Callable[..., dict[str, Any]], *arguments: Any) -> dict[str, Any]:
    figures, status = job(*arguments), Path("/proc/self/status")
    figures["ms_per_iteration"] = 1e3 * figures["seconds"] / figures["iterations"]
    # The peak that getrusage gives may be the parent's.
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return figures | {"peak_memory_MB": 1.024e-3 * int(peak[1]) if peak else math.nan}


def alone(job: Callable[..., dict[str, Any]], *arguments: Any) -> dict[str, Any]:
    with processes(1) as process:
        return dict(process.submit(with_memory, job, *arguments).result())


def bulb_tee() -> sf.Model:
    """The girder of 100 ft that `strutfield new rating` writes, to be rated for HL-93 alone."""
    with resources.as_file(resources.files("strutfield.commands") / "rating.toml") as path:
        model = sf.read_model(path)
    assert model.rating
    return model.replace(rating=model.rating.replace(vehicles=["HL-93"]))


def ours(size: float, repeats: int = SHORT_REPEATS) -> dict[str, Any]:
    """The median of `repeats` whole analyses, meshing included, after one that loads the compiled code."""
    sf.run(girder(200))
    summaries = [sf.run(girder(size)).summary for _ in range(repeats)]
    figures = {key: summaries[0][key] for key in ("elements", "steps", "iterations", "peak_shear_kN", "status")}
    figures["elements"] //= 2  # one half is solved
    shares = time_shares(lambda: sf.run(girder(size))) if repeats > 1 else {}
    seconds = statistics.median(summary["seconds"] for summary in summaries)
    return {"seconds": seconds} | figures | {f"% in {part}": 100 * share for part, share in shares.items()}


def mean_of(before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    return {key: (each + after[key]) / 2 if isinstance(each, float) else each for key, each in before.items()}


def grid_lines(centres: np.ndarray) -> list[float]:
    lines = [0.0]
    for centre in np.unique(centres.round(4)):
        lines.append(float(2 * centre - lines[-1]))
    return lines


def against_opensees() -> Figures:
    """Strutfield runs before and after OpenSees, in case the machine's speed drifts."""
    if not importlib.util.find_spec("openseespy"):
        raise missing_extra("OpenSees", "benchmark")
    figures = {}
    for size in (100, 50):
        fields = sf.run(girder(size)).fields()
        xs, ys = grid_lines(fields["x"]), grid_lines(fields["y"])
        before, peer, after = alone(ours, size), alone(opensees.analyse, xs[: len(xs) // 2 + 1], ys), alone(ours, size)
        mean = mean_of(before, after)
        figures[f"Strutfield, {size} mm"] = mean | {"times as fast": peer["seconds"] / mean["seconds"]}
        figures[f"OpenSees, {size} mm"] = peer
    return figures


def scaling() -> Figures:
    before, fine, after = alone(ours, 50), alone(ours, 15, 1), alone(ours, 50)
    coarse = mean_of(before, after)
    keys = ("elements", "seconds", "iterations", "ms_per_iteration", "peak_memory_MB")
    columns = {"50 mm": coarse, "15 mm": fine, "ratio": {key: fine[key] / coarse[key] for key in keys}}
    return {name: {key: column[key] for key in keys} for name, column in columns.items()}


def full_size() -> dict[str, Any]:
    """The median of whole analyses with one load near an end, so that there is no symmetry."""
    model = bulb_tee()
    model = model.replace(loads=[*model.loads, sf.Load(x="15 ft", plate="20 in")])
    summaries = [sf.run(model).summary for _ in range(1 + REPEATS)][1:]
    figures = {key: summaries[0][key] for key in ("elements", "steps", "iterations", "status")}
    return {"seconds": statistics.median(summary["seconds"] for summary in summaries)} | figures


def rating(method: str | None) -> dict[str, Any]:
    start, summary = time.perf_counter(), sf.rate(bulb_tee(), method=method).summary
    runs = {"runs": len(summary["runs"])} if "runs" in summary else {}
    lowest = min(each["factor"] for each in summary["governing"])
    return {"seconds": time.perf_counter() - start} | runs | {"lowest factor": lowest}


def bridge() -> Figures:
    """A rating by finite elements has all the cores, and its time includes starting their processes."""
    unit = alone(ours, 50)["seconds"]
    figures = {"one run": alone(full_size), "rating by the code": rating(None), "by finite elements": rating("fe")}
    return {name: column | {"times Houston B2": column["seconds"] / unit} for name, column in figures.items()}


def strengthening() -> Figures:
    """The same beam with each kind. The last row includes its second run, without the strengthening."""
    plain, added = girder(50), {"stage": "strengthening"}
    path = [[0, 450], [2500, -100], [5120, -100], [7620, 450]]
    kinds: dict[str, dict[str, Any]] = {
        "plain": {},
        "external tendon": {"tendons": [added | {"external": True, "area": 300, "stress": 1200, "path": path}]},
        "FRP plate": {"frp": [{"face": "soffit", "width": 200, "thickness": 1.2, "Ef": 165e3, "ffu": 2800}]},
        "FRP wrap": {"frp": [{"wrap": "sides", "thickness": 0.33, "Ef": 230e3, "ffu": 3500}]},
    }
    sf.run(girder(200))

    def seconds(tables: dict[str, Any], both: bool) -> float:
        model = plain.replace(**tables, analysis=plain.analysis.replace(before_strengthening=both))
        return statistics.median(sf.run(model).summary["seconds"] for _ in range(REPEATS))

    times = {name: (seconds(tables, False), seconds(tables, True)) for name, tables in kinds.items()}
    unit = min(times["plain"])
    return {
        name: {"seconds": one, "times the plain run": one / unit, "with the girder as it is": both / unit}
        for name, (one, both) in times.items()
    }


def start_up() -> Figures:
    return costs_of_a_run(girder())


def sweeping() -> Figures:
    variables = {"concrete.fc": "lognormal(10.8 ksi, 10%)", "strands.stress": "normal(165 ksi, 10 ksi)"}
    sf.run(girder(200))
    figures: Figures = {}
    tables = []
    for workers in (1, 2):
        start = time.perf_counter()
        tables.append(sf.sweep(girder(100), random=variables, samples=SWEEP_CASES, workers=workers))
        figures[f"{workers} core(s)"] = {
            "seconds": time.perf_counter() - start,
            "finished": tables[-1].summary["finished"],
        }
    one, two = figures.values()
    two |= {"times as fast": one["seconds"] / two["seconds"], "identical results": tables[0].rows == tables[1].rows}
    return figures


PARTS = {"peer": against_opensees, "scaling": scaling, "bridge": bridge, "start-up": start_up, "sweep": sweeping}
PARTS["strengthening"] = strengthening


def as_text(part: str, figures: Figures) -> str:
    def cell(value: Any) -> str:
        return (
            f"{value:.3g}"
            if isinstance(value, float) and value < 100
            else f"{value:.0f}"
            if isinstance(value, float)
            else str(value)
        )

    keys = dict.fromkeys(key for column in figures.values() for key in column)
    rows = [[key.replace("_", " "), *(cell(column.get(key, "")) for column in figures.values())] for key in keys]
    return table([[part, *figures], *rows]) + "\n"

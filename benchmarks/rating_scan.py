"""The search of a rating by finite elements, against a run in every position, on seeded girders.

The positions are laid out here without the search's own code. The two share only how one run is made, and
which factors its failure takes.
"""

import contextlib
import itertools
import time
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import strutfield as sf
from strutfield.elements.discretise import discretise
from strutfield.member.resolve import resolve
from strutfield.processes import processes
from strutfield.rating.by_elements.margin import Margin, action_of, judged
from strutfield.rating.by_elements.routes import Position
from strutfield.rating.by_elements.trial import FAILED, OVERLOADED, STOPPED, Outcome, Trial, run_trial
from strutfield.rating.result import by_code, rating_of

COUNT, ROWS = 20, 8  # girders, and elements over the depth
TOLERANCE = 0.03
STRIDE = 0.5  # depths between two positions
BEYOND = 1.06  # of the search's factor: a run that carries so much is ended
PHI, IMPACT, HEAVY, LIGHT = 0.9, 0.33, (1.25, 1.5), (0.9, 0.65)  # AASHTO's; the last two are on DC and DW
FEATURES = ("overhang", "step", "two spans", "damage")


def features_of(seed: int) -> list[str]:
    """Any 15 seeds in a row have every combination."""
    return [name for bit, name in enumerate(FEATURES) if (7 * seed % 15 + 1) >> bit & 1]


def girder(seed: int, rows: int = ROWS) -> sf.Model:
    random, features = np.random.default_rng(seed), features_of(seed)
    uniform, depth, web = random.uniform, 50 * round(random.uniform(10, 18)), round(random.uniform(200, 300))
    spans = depth * uniform(6, 9, 2) if "two spans" in features else depth * uniform(7, 11, 1)
    ends = random.permutation([250, depth * uniform(0.6, 2.6) if "overhang" in features else 250])
    bearings = (ends[0] + np.cumsum([0, *spans])).round()
    length, place = round(bearings[-1] + ends[1]), round(bearings[0] + spans[0] * uniform(0.12, 0.88))

    def tee(width: float) -> list[list[float]]:
        return [[0, width], [0.75 * depth, width], [0.8 * depth, 700], [depth, 700]]

    def bars(ratio: float, height: float) -> dict[str, float]:
        return {"count": max(2, round(ratio * web * depth / 491)), "diameter": 25, "height": height, "fy": 500}

    tables: dict[str, Any] = {"girder": {"length": length, "profile": tee(web)}}
    if "step" in features:
        x, widths = round(bearings[0] + spans[0] * uniform(0.15, 0.4)), random.permutation([web, 1.6 * web])
        tables = {"girder": {"length": length}, "sections": [{"x": x, "profile": tee(each)} for each in widths]}
    if "damage" in features:
        steel = {"steel": str(random.choice(["stirrups[1]", "bars[1]"])), "loss": round(uniform(0.3, 0.6), 2)}
        tables["damage"] = [steel | {"from": place - 0.6 * depth, "to": place + 0.6 * depth}]
    if random.random() < 0.4:
        count = max(2, round(3 * web * depth / 140e3))
        tables["strands"] = [{"count": count, "area": 140, "diameter": 15.2, "height": 0.4 * depth, "stress": 1000}]
    axles: dict[str, Any] = {"axles": [120e3]}
    if random.random() < 0.6:
        axles = {"axles": [round(uniform(40, 120)) * 1e3, 120e3], "spacings": [round(uniform(1200, 3000))]}
    shares = {"shear_distribution": 0.8, "moment_distribution": float(random.choice([0.65, 0.8]))}
    vehicle = {"name": "truck", "level": "legal", "relieving_axles": True} | axles
    return sf.Model(
        title=f"seed {seed}",
        concrete={"fc": round(uniform(30, 50)), "unit_weight": 25e-6},
        bars=[bars(uniform(0.01, 0.025), 60), bars(uniform(0.008, 0.02), depth - 60)],
        stirrups=[{"area": round(200 * web * uniform(0.002, 0.006)), "spacing": 200, "fy": 450}],
        supports=[{"x": x, "plate": 300, "held_down": seed % 3 > 0} for x in bearings],
        loads=[{"from": 0, "to": length, "force": round(uniform(3, 12)) * length, "constant": True, "kind": "DW"}],
        analysis={"mesh_size": depth / rows},
        rating=shares | {"vehicles": [vehicle], "service": False, "factors": {"phi_shear": PHI, "phi_flexure": PHI}},
        **tables,
    )


def positions(model: sf.Model, length: float, stride: float) -> Iterator[Position]:
    """Both ways, from end to end, and with each axle at each tip. An overhang is also tried with light weights."""
    assert model.rating
    (vehicle,), bearings = model.rating.vehicles, [each.x or 0 for each in model.supports]
    offsets = np.cumsum([0, *(vehicle.spacings or ())])
    found: dict[tuple[tuple[float, float], ...], None] = {}
    for behind in (offsets, offsets[-1] - offsets):
        for first in (*np.arange(-offsets[-1], length, stride), *-behind, *(length - behind)):
            places = zip((first + behind).round(1).tolist(), vehicle.axles or (), strict=True)
            found[tuple(sorted((x, weight) for x, weight in places if 0 <= x <= length))] = None
    for axles in filter(None, found):
        overhangs = any(not bearings[0] - stride < x < bearings[-1] + stride for x, _ in axles)
        yield from (Position("scan", axles, 0, (), *factors) for factors in (HEAVY, *[LIGHT] * overhangs))


def compare(seed: int, rows: int = ROWS, workers: int | None = None) -> dict[str, Any]:
    start, model = time.perf_counter(), girder(seed, rows)
    summary = sf.rate(model, method="fe", workers=workers).summary
    found = next(each for each in summary["ratings"] if each["method"] == "fe")
    row = {"seed": seed, "features": features_of(seed), "search": found["factor"], "failure": found["action"]}
    row |= {"runs": len(summary["runs"]), "scan": None, "positions": 0, "stopped": 0, "ratio": None}
    if found["factor"]:
        row |= scan(model, summary["axle_length_mm"], found, workers)
    return row | {"seconds": time.perf_counter() - start}


def outcomes_of(trials: list[Trial], workers: int | None) -> list[Outcome]:
    with contextlib.nullcontext() if workers == 1 or not trials else processes(workers) as pool:
        return [Outcome.of(each) for each in (pool.map if pool else map)(run_trial, trials)]


def scanned(model: sf.Model, patch: float, highest: float, workers: int | None) -> list[tuple[float, Outcome]]:
    """For each position, the multiple of the vehicle. A run ends once that must be over the `highest`."""
    code, *_ = by_code(resolve(model), rating_of(model), "aashto-2020", None)
    margin, length, (for_shear, for_moment) = Margin(code, None), code.girder.span.length, code.traffic[0].lanes
    vouched = for_moment * min(each.finding.multiple for each in code.ratings if each.action == "shear")
    mesh = discretise(model.replace(loads=[*model.loads, {"from": 0, "to": length}])).mesh
    depth, ceiling = float(np.ptp(mesh.nodes[:, 1])), highest * max(for_shear / PHI, 1.1 * for_moment / margin.least)

    def run(trials: list[Trial]) -> list[Outcome]:
        return [judged(each, depth, vouched) for each in outcomes_of(trials, workers)]

    trials = [
        Trial(model, mesh, each, PHI, IMPACT, patch, ceiling) for each in positions(model, length, STRIDE * depth)
    ]
    outcomes = run(trials)
    phis = [margin.phi(each).value for each in outcomes]
    others = [number for number, phi in enumerate(phis) if phi != PHI]  # they ask for other permanent loads
    for number, outcome in zip(others, run([trials[n]._replace(phi=phis[n]) for n in others]), strict=True):
        outcomes[number] = outcome
    shares = (for_moment if action_of(each) == "flexure" else for_shear for each in outcomes)
    return [(phi * each.lanes / share, each) for phi, each, share in zip(phis, outcomes, shares, strict=True)]


def scan(model: sf.Model, patch: float, found: dict[str, Any], workers: int | None) -> dict[str, Any]:
    """The lowest factor of the girder as it is and, if it is damaged, as it was. None if no run failed."""
    multiple, states = found["factor"] * found["load_factor"], (model, *[model.replace(damage=[])] * bool(model.damage))
    runs = [run for each in states for run in scanned(each, patch, BEYOND * multiple, workers)]
    lowest = min((value for value, outcome in runs if outcome.status in (FAILED, OVERLOADED)), default=None)
    return {
        "scan": lowest and lowest / found["load_factor"],
        "positions": len(runs),
        "stopped": sum(outcome.status == STOPPED and value < multiple for value, outcome in runs),  # no failure loads
        "ratio": multiple / lowest if lowest else None,
    }


def is_within(row: dict[str, Any]) -> bool:
    """A search that is lower than the scan has found a place between its positions."""
    if row["search"] is None or row["stopped"]:
        return False
    return bool(row["scan"] is None or row["search"] <= (1 + TOLERANCE) * row["scan"])


HEADING = (
    "| Seed | Girder | Failure | Search | Scan | Search / scan | Runs | Positions | Stopped | Seconds |\n"
    + "|---" * 10
    + "|"
)


def as_line(row: dict[str, Any]) -> str:
    figures = ("none" if row[key] is None else f"{row[key]:.3f}" for key in ("search", "scan", "ratio"))
    counts = (f"{row[key]:.0f}" for key in ("runs", "positions", "stopped", "seconds"))
    cells = itertools.chain([str(row["seed"]), ", ".join(row["features"]), str(row["failure"])], figures, counts)
    return f"| {' | '.join(cells)} |"


def conclusion(rows: Sequence[dict[str, Any]]) -> str:
    missed = [str(row["seed"]) for row in rows if not is_within(row)]
    words = (
        f"On {len(rows) - len(missed)} of {len(rows)} girders, the search is at most {TOLERANCE:.0%} above the scan."
    )
    return words + f" For the seeds {', '.join(missed)} it is not, or a run stopped too early to tell." * bool(missed)

"""From a base model and its variations to one table."""

import contextlib
import functools
import os
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

from strutfield.journal import Journal
from strutfield.materials.laws import LAWS
from strutfield.model.errors import ModelError
from strutfield.model.model import Model, check_model
from strutfield.model.safe_files import check_writable, writing
from strutfield.model.writer import as_tables
from strutfield.sweeps import cases as kinds
from strutfield.sweeps.changes import changed
from strutfield.sweeps.journal import NAME, fingerprints
from strutfield.sweeps.own_laws import PackedLaw, packed
from strutfield.sweeps.ratings import ToRate, with_vehicles
from strutfield.sweeps.table import Sweep
from strutfield.sweeps.workers import CRASHED, ERROR, Outcome, Task, executor_of, local_outcomes, outcomes

if TYPE_CHECKING:
    from distributed import Client


def tasks_for(tables: dict[str, Any], cases: Iterable[kinds.Case], to_rate: ToRate | None) -> Iterator[Task]:
    @functools.cache
    def own_law(name: str) -> PackedLaw | None:
        return packed((law.source, law.state)) if (law := LAWS.get(name)) and law.source else None

    for case in cases:
        varied = changed(tables, case.changes)
        is_run = not to_rate or to_rate.method == "fe"
        law = own_law(str(varied.get("analysis", {}).get("law"))) if is_run else None
        yield (with_vehicles(varied), to_rate._replace(law=law)) if to_rate else (varied, law)


def results(tasks: Mapping[str, Task], workers: int | None, cluster: Any) -> Iterator[tuple[str, Outcome]]:
    if cluster is None or not tasks:
        yield from local_outcomes(workers, tasks)
        return
    with executor_of(cluster) as executor:
        yield from outcomes(executor, tasks, cancel=True)


def sweep(
    model: Model,
    *,
    grid: Mapping[str, Iterable[Any]] | None = None,
    cases: str | os.PathLike[str] | Iterable[Mapping[str, Any]] | None = None,
    random: Mapping[str, str] | None = None,
    samples: int = 100,
    seed: int = 0,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    cluster: "str | Client | Executor | None" = None,
    progress: bool = False,
    rate: bool = False,
    method: str | None = None,
    safety: str | None = None,
    curves: bool = False,
) -> Sweep:
    """Analyse many variants of a model. Give a `grid`, `cases` or both, or else `random` alone.

    Args:
        model: The model that every case starts from.
        grid: The values of each key, as in `{"concrete.fc": [30, 45]}`. Every combination is run.
        cases: The path of a CSV table, or one dictionary of keys and values for each case.
        random: The distribution of each key, as in `{"concrete.fc": "lognormal(41 MPa, 12%)"}`.
        samples: The number of random cases.
        seed: The seed from which they are drawn.
        out: A folder for the results. Each case is stored there as it finishes, and is not run again.
        workers: The most processes to use on this computer. By default, one for each core.
        cluster: A Dask `Client`, the address of a Dask scheduler, or any `concurrent.futures.Executor`.
        progress: Show a progress bar on standard error.
        rate: Rate each case for the vehicles of its `rating` table, in place of a run to failure.
        method: The code's method for shear in that rating, or "fe" for finite elements.
        safety: The safety format of a rating by finite elements.
        curves: Keep the load-deflection curve of each case.

    Returns:
        A `Sweep`.
    """
    tables = as_tables(check_model(model))
    if bool(random) == (bool(grid) or cases is not None):
        raise ModelError("a sweep needs a grid, a table of cases or both; or else random variables alone")
    if workers is not None and (not isinstance(workers, Integral) or workers < 1 or cluster is not None):
        raise ModelError(f"workers = {workers!r}: must be 1 or more, and applies only without a cluster")
    if rate and curves:
        raise ModelError("curves: a rated case has no curve; leave out either curves or rate")
    if rate:
        from strutfield.rating.result import chosen_method, rating_of

        chosen_method(rating_of(model), method, safety)
    elif method is not None or safety is not None:
        given = f"safety = {safety!r}" if method is None else f"method = {method!r}"
        raise ModelError(f"{given}: belongs to a rating; ask for one with rate, or leave it out")
    elif model.rating and all(load.constant for load in model.loads):
        raise ModelError("loads: none is scaled up to failure; add one, or rate the cases with --rate, or rate=True")
    if random:
        chosen = kinds.random_cases(random, samples, seed)
    elif isinstance(cases, str | os.PathLike):
        chosen = kinds.grid_cases(grid or {}, kinds.table_cases(cases, tables))
    else:
        chosen = kinds.grid_cases(grid or {}, kinds.listed_cases([{}] if cases is None else cases))
    kinds.check_places(tables, chosen)
    folder = None if out is None else Path(out)
    if folder and (folder / "curve.csv").exists():
        raise ModelError(f"out = {folder}: holds the results of a run; choose another folder")
    if folder and (folder / "ratings.csv").exists():
        raise ModelError(f"out = {folder}: holds a rating; choose another folder")
    if folder:
        check_writable(folder, keep=False)

    tasks = list(tasks_for(tables, chosen, ToRate(method, safety) if rate else None))
    journal = Journal(folder and folder / NAME)
    keys, known = fingerprints(tasks), journal.outcomes
    if curves:  # a case that was finished without its curve must run again
        known = {key: outcome for key, outcome in known.items() if "curve" in outcome}
    left = {key: task for key, task in zip(keys, tasks, strict=True) if key not in known}
    bar = tqdm(total=len(keys), initial=len(keys) - len(left), unit="case", disable=not progress, leave=False)
    with bar, contextlib.closing(results(left, workers, cluster)) as finishing:  # type: ignore[type-var]
        for key, outcome in finishing:
            if not curves:
                outcome.pop("curve", None)
            known[key] = outcome
            if outcome["status"] not in (ERROR, CRASHED):  # those may go better another time
                with writing(folder or Path()):
                    journal.add(key, outcome)
            bar.update()
    table = Sweep(model, chosen, [known[key] for key in keys], bool(random), bool(grid), bool(rate), bool(curves))
    if folder:
        with writing(folder):
            table.write(folder)
    return table

"""Running cases on an executor: local processes, a Dask cluster, or the user's own."""

import contextlib
from collections.abc import Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from typing import Any

from strutfield.model.errors import ModelError, missing_extra
from strutfield.model.model import Model
from strutfield.processes import processes
from strutfield.sweeps.own_laws import PackedLaw, unpacked
from strutfield.sweeps.ratings import ToRate, rated

Outcome = dict[str, Any]
Task = tuple[dict[str, Any], PackedLaw | ToRate | None]  # a model's tables, and the user's own law or how to rate it

ERROR, CRASHED = "error", "crashed"
CONNECTING = 15  # seconds


def analyse(task: Task) -> Outcome:
    """The summary and the curve of one case, or why there is none."""
    tables, how = task
    try:
        if law := how.law if isinstance(how, ToRate) else how:
            from strutfield.model.custom_law import add_law

            stress, state = unpacked(law)
            add_law(tables["analysis"]["law"], stress, state=state)
        if isinstance(how, ToRate):
            return rated(Model(**tables), how)
        from strutfield.analysis import run

        result = run(Model(**tables))
        return result.summary | {"curve": {name: values.tolist() for name, values in result.curve.items()}}
    except ModelError as error:
        return {"status": ERROR, "reason": "; ".join(str(error).splitlines())}


@contextlib.contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("A cluster", "dask") from None
    try:
        client = Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise ModelError(f"cluster = {address!r}: no Dask scheduler answers ({error}); check the address") from None
    with client:
        yield client.get_executor(pure=False)


@contextlib.contextmanager
def executor_of(cluster: Any) -> Iterator[Executor]:
    """From an address, a Dask client or cluster, or an executor. What the caller opened stays open."""
    if hasattr(cluster, "get_executor"):
        if cluster.status != "running":
            raise ModelError(f"cluster: the Dask client is {cluster.status}; give one that is connected")
        yield cluster.get_executor(pure=False)
    elif isinstance(address := getattr(cluster, "scheduler_address", cluster), str):
        with dask_cluster(address) as executor:
            yield executor
    elif hasattr(cluster, "submit"):
        yield cluster
    else:
        raise ModelError(f"cluster = {cluster!r:.60}: must be an address, a Dask Client or an Executor")


def crash(error: BaseException) -> Outcome:
    return {"status": CRASHED, "reason": f"{type(error).__name__}: {' '.join(str(error).split())[:300]}"}


def outcomes(executor: Executor, tasks: Mapping[str, Task], cancel: bool = False) -> Iterator[tuple[str, Outcome]]:
    """Each task's outcome as it ends. Raises BrokenExecutor if the executor itself fails."""
    futures: dict[Future[Outcome], str] = {executor.submit(analyse, task): key for key, task in tasks.items()}
    broken = None
    try:
        for future in as_completed(futures):
            if isinstance(error := future.exception(), BrokenExecutor):
                broken = error
            else:
                yield futures[future], crash(error) if error else future.result()
    finally:
        for future in futures if cancel else ():  # the caller's cluster outlives a sweep that is interrupted
            future.cancel()
    if broken:
        raise broken


def local_outcomes(workers: int | None, tasks: Mapping[str, Task]) -> Iterator[tuple[str, Outcome]]:
    """A dying process takes its pool with it. The cases that it may have had then run alone, to find the one."""
    import loky

    left, count, suspects = dict(tasks), workers or loky.cpu_count(), 0
    while left:
        batch = dict([next(iter(left.items()))]) if suspects else dict(left)
        try:
            with processes(min(count, len(batch))) as pool:
                for key, outcome in outcomes(pool, batch):
                    del left[key]
                    yield key, outcome
        except BrokenExecutor as error:
            if len(batch) > 1:
                suspects = count + 1
            elif (key := next(iter(batch))) in left:
                del left[key]
                suspects = 0
                yield key, crash(error)
        suspects = max(suspects - 1, 0)

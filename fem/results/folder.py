"""Filling an output folder without losing anything in it."""

import contextlib
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

OUR_NAMES = ("summary.json", "curve.csv", "results.pvd", "steps")


@contextlib.contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all are written.

    Whatever they would replace moves to a numbered subfolder, `earlier-1` and so on.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as name:
        yield Path(name)
        if existing := [folder / each for each in OUR_NAMES if (folder / each).exists()]:
            earlier = next(path for n in itertools.count(1) if not (path := folder / f"earlier-{n}").exists())
            earlier.mkdir()
            for path in existing:
                path.rename(earlier / path.name)
        for path in Path(name).iterdir():
            path.rename(folder / path.name)

"""Writing files so that none is left half written, and nothing that was there is lost."""

import contextlib
import filecmp
import itertools
import tempfile
from collections.abc import Collection, Iterator
from pathlib import Path

from strutfield.model.errors import ModelError
from strutfield.model.scratch import clear_abandoned, scratch_in


def write_whole(path: Path, data: bytes) -> None:
    with scratch_in(path.absolute().parent) as scratch:
        (written := scratch / path.name).write_bytes(data)
        clear_abandoned(scratch.parent, [path.name])
        written.replace(path)


def unused(folder: Path, stem: str) -> Path:
    return next(path for n in itertools.count(1) if not (path := folder / f"{stem}-{n}").exists())


@contextlib.contextmanager
def staged(folder: Path, companions: Collection[str] = ()) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once all are written.

    What they would change moves to a numbered subfolder, `earlier-1` and so on, together with its `companions`.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with scratch_in(folder) as scratch:
        yield scratch
        names = [path.name for path in scratch.iterdir()]
        clear_abandoned(folder, [*names, *companions])
        if filecmp.cmpfiles(scratch, folder, names, shallow=False)[0] == names:
            return
        if existing := [path for each in {*names, *companions} if (path := folder / each).exists()]:
            (earlier := unused(folder, "earlier")).mkdir()
            for path in existing:
                path.rename(earlier / path.name)
        for each in names:
            (scratch / each).rename(folder / each)


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    """Says in plain words why `path` cannot be written."""
    try:
        yield
    except OSError as error:
        raise ModelError(f"{path}: cannot be written ({error.strerror}); choose another place") from None


def check_writable(folder: Path, keep: bool = True) -> None:
    """Done first, so that no analysis is wasted. Unless it is to `keep` them, it removes the folders that it made."""
    with writing(folder):
        missing = [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    for path in () if keep else missing:
        with contextlib.suppress(OSError):  # another run has begun to use it
            path.rmdir()

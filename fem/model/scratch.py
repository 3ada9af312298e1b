"""Folders in which files are written before they are put in place, and the clearing of those that a kill left."""

import contextlib
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Collection, Iterator
from pathlib import Path

PREFIX, EARLIER_PREFIX = ".writing-strutfield-", ".writing-"
MOMENT, DAY = 1, 86400  # seconds


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[bool]:
    """Whether this process got the lock, which the system frees when its owner dies. Windows has none."""
    with contextlib.ExitStack() as stack:
        is_ours = False
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                stack.callback(os.close, handle := os.open(folder, os.O_RDONLY))
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                is_ours = True
        yield is_ours


@contextlib.contextmanager
def scratch_in(folder: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=PREFIX, dir=folder) as name, locked(Path(name)):
        yield Path(name)


def clear_abandoned(folder: Path, ours: Collection[str]) -> None:
    """A folder with the prefix of earlier releases may be the user's, so it goes only if its files are `ours`."""
    for path in folder.glob(f"{EARLIER_PREFIX}*/"):
        with contextlib.suppress(OSError), locked(path) as is_free:
            names, age = {each.name for each in path.iterdir()}, time.time() - path.stat().st_mtime
            is_abandoned = (is_free and (names or age > MOMENT)) or age > DAY  # a new one is locked a moment later
            if is_abandoned and (path.name.startswith(PREFIX) or names <= set(ours)):
                shutil.rmtree(path)

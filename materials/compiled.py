"""The one way a function is compiled, with a cache that cannot go stale."""

import functools
import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import platformdirs

# One row of a structured array: compiled code reads and writes its fields as attributes.
Record: TypeAlias = Any

Function = TypeVar("Function", bound=Callable[..., Any])


@functools.cache
def cache_folder(package: Path) -> Path | None:
    """A writable folder named after the sources of `package` and of the laws, if there is one.

    Numba checks only a function's own file, and would keep old code after a callee changes.
    """
    digest = hashlib.sha256()
    for folder in (Path(__file__).parent, package):
        for source in sorted(folder.glob("*.py")):
            digest.update(source.read_bytes())
    root = os.environ.get("STRUTFIELD_CACHE") or platformdirs.user_cache_dir("strutfield")
    cache = Path(root) / digest.hexdigest()[:16]
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        return None
    return cache


def compiled(function: Function) -> Function:
    """Compile `function` on first use. It may call its own package and the laws."""
    cache = cache_folder(Path(inspect.getfile(function)).parent)
    # Numba reads this setting while it decorates; the user's own functions keep theirs.
    users_setting = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache)
    try:
        options = {"error_model": "numpy", "fastmath": {"contract", "arcp", "nsz", "reassoc"}}
        return cast(Function, numba.njit(cache=cache is not None, **options)(function))
    finally:
        numba.config.CACHE_DIR = users_setting

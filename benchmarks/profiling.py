"""Where the time of one analysis goes."""

import cProfile
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

LAWS, ASSEMBLY, SOLVES, OTHER, PYTHON = "laws", "assembly", "factorisation and solves", "other compiled", "Python"
KERNELS = dict.fromkeys(("internal_forces", "line_search", "hold", "survey", "commit"), LAWS)
KERNELS |= dict.fromkeys(("stiffness", "slip_stiffness"), ASSEMBLY)
KERNELS |= dict.fromkeys(("factorise", "substitute", "direction", "invert", "to_equations", "from_equations"), SOLVES)


def part_of(code: Any, compiled: set[tuple[str, str]]) -> str:
    """NumPy counts as Python. The profiler gives LAPACK's time to the short functions that call it."""
    if isinstance(code, str):
        return PYTHON
    if (code.co_filename, code.co_name) in compiled:
        return KERNELS.get(code.co_name, OTHER)
    if code.co_qualname.startswith("GeneralBand.factorise"):
        return SOLVES
    return OTHER if (Path(code.co_filename).name, code.co_name) == ("gmsh.py", "generate") else PYTHON


def time_shares(work: Callable[[], object]) -> dict[str, float]:
    """The profiler's own cost falls on Python, so that share errs on the high side."""
    profile = cProfile.Profile()
    profile.runcall(work)
    modules = [module for name, module in sys.modules.items() if name.startswith("strutfield.")]
    kernels = [value.py_func for module in modules for value in vars(module).values() if hasattr(value, "py_func")]
    compiled = {(kernel.__code__.co_filename, kernel.__name__) for kernel in kernels}
    seconds: Counter[str] = Counter()
    for entry in profile.getstats():
        seconds[part_of(entry.code, compiled)] += entry.inlinetime  # type: ignore[assignment]
    return {part: seconds[part] / seconds.total() for part in (LAWS, ASSEMBLY, SOLVES, OTHER, PYTHON)}

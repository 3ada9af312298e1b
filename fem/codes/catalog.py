"""The codes by the names of their folders. A code's rules are loaded only when they are needed."""

import importlib
import pkgutil
from typing import Any

from strutfield import codes
from strutfield.codes.inputs import Inputs

FOLDERS = sorted(each.name for each in pkgutil.iter_modules(codes.__path__) if each.ispkg)
INPUTS: dict[str, Inputs] = {
    name: folder.INPUTS
    for name in FOLDERS
    if hasattr(folder := importlib.import_module(f"{__package__}.{name}"), "INPUTS")
}


def load(name: str) -> Any:
    """The `Code` of that folder."""
    return importlib.import_module(f"{__package__}.{name}.code").CODE

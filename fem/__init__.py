"""Nonlinear finite elements for shear in prestressed concrete.

The names below are the public API. The subpackages are internal and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from strutfield.version import __version__ as __version__

if TYPE_CHECKING:
    from strutfield.analysis import run as run
    from strutfield.checks.methods.houston import failure_plane_shear as failure_plane_shear
    from strutfield.checks.presentation.check import Check as Check
    from strutfield.checks.presentation.check import check as check
    from strutfield.model.actions import *  # noqa: F403
    from strutfield.model.codes import Codes as Codes
    from strutfield.model.custom_law import add_law as add_law
    from strutfield.model.damage import Damage as Damage
    from strutfield.model.errors import ModelError as ModelError
    from strutfield.model.frp import Frp as Frp
    from strutfield.model.life import Life as Life
    from strutfield.model.members import *  # noqa: F403
    from strutfield.model.model import Model as Model
    from strutfield.model.rating import Rating as Rating
    from strutfield.model.rating import RatingFactors as RatingFactors
    from strutfield.model.rating import Vehicle as Vehicle
    from strutfield.model.reader import read_model as read_model
    from strutfield.model.safety import Safety as Safety
    from strutfield.model.shapes import *  # noqa: F403
    from strutfield.model.steel import *  # noqa: F403
    from strutfield.model.writer import write_model as write_model
    from strutfield.pictures.preview import plot_model as plot_model
    from strutfield.rating.result import LoadRating as LoadRating
    from strutfield.rating.result import rate as rate
    from strutfield.results.result import Result as Result
    from strutfield.results.result import read_result as read_result
    from strutfield.sweeps.sweep import sweep as sweep
    from strutfield.sweeps.table import Sweep as Sweep
    from strutfield.sweeps.table import read_sweep as read_sweep

# Imported on first use, so that the command line starts at once.
_EXPORTS = {
    "analysis": "run",
    "checks.presentation.check": "Check check",
    "checks.methods.houston": "failure_plane_shear",
    "model.damage": "Damage",
    "model.errors": "ModelError",
    "model.frp": "Frp",
    "model.life": "Life",
    "model.model": "Model",
    "model.reader": "read_model",
    "model.writer": "write_model",
    "sweeps.sweep": "sweep",
    "sweeps.table": "Sweep read_sweep",
    "pictures.preview": "plot_model",
    "model.actions": "Analysis Gauge Load Support",
    "model.codes": "Codes",
    "model.custom_law": "add_law",
    "model.members": "Concrete Deck Diaphragm EndBlock Girder Haunch Opening Panel PanelStress Region Section Zone",
    "model.rating": "Rating RatingFactors Vehicle",
    "model.safety": "Safety",
    "model.shapes": "Box Slab Tee",
    "model.steel": "Bar Duct Stirrup Strand Tendon",
    "rating.result": "LoadRating rate",
    "results.result": "Result read_result",
}
_MODULES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'strutfield' has no attribute {name!r}")
    return getattr(importlib.import_module(f"strutfield.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

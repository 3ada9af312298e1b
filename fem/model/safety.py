"""The table of a design resistance. docs/design-resistance.md explains every key."""

from typing import Annotated, Literal

from strutfield.model.codes import GAMMA_C, GAMMA_S
from strutfield.model.errors import ModelError
from strutfield.model.table import Table, between, suggestion
from strutfield.model.units import Number, Stress

FORMATS = ("ecov", "global", "partial")
LEAST_MODEL_FACTOR = 1.06

Factor = Annotated[Number, between(1, 3)]
Share = Annotated[Number, between(0.1, 1)]


class Safety(Table):
    """Whether the model's `strengths` are mean or specified values, and any factors in place of the code's."""

    strengths: Literal["mean", "specified", "characteristic"] | None = None
    model_factor: Annotated[Number, between(LEAST_MODEL_FACTOR, 5)] | None = None
    permanent_factor: Factor = 1
    concrete_margin: Annotated[Stress, between(1, 20, "MPa")] = 8
    steel_ratio: Annotated[Number, between(1, 1.5)] = 1.1
    gamma_c: Factor = GAMMA_C
    gamma_s: Factor = GAMMA_S
    global_concrete: Share = 0.85
    global_factor: Factor = 1.2
    beta: Annotated[Number, between(1, 6)] = 3.8
    alpha: Share = 0.8
    minor_alpha: Share = 0.32
    fractile: Annotated[Number, between(1, 3)] = 1.65
    uncalibrated_factor: Annotated[Number, between(LEAST_MODEL_FACTOR, 5)] = 1.3


def check_format(name: object) -> str:
    if not isinstance(name, str) or name.lower() not in FORMATS:
        raise ModelError(f"safety = {name!r:.80}: unknown; {suggestion(str(name), FORMATS)}")
    return name.lower()

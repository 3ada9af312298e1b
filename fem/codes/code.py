"""All that the checks, the rating and the safety formats know of a design code."""

from typing import NamedTuple

from strutfield.codes.method import Method
from strutfield.codes.resistance import Resistance
from strutfield.codes.traffic import TrafficRules


class Code(NamedTuple):
    """Each folder has one as `CODE` in its `code.py`. A code that only checks shear has only its methods."""

    usual: dict[str, Method]  # for shear, by name
    on_request: dict[str, Method]
    resistance: type[Resistance] | None = None
    traffic: type[TrafficRules] | None = None

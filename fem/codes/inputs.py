"""What a model file may say for one code. The model's tables read this, so it imports nothing of ours."""

from typing import NamedTuple


class Inputs(NamedTuple):
    """A code that rates has one as `INPUTS` in its `__init__.py`."""

    vehicles: tuple[str, ...]  # its standard ones; the first is rated if the model names none
    with_a_lane: tuple[str, ...]  # those of them that have a lane load of their own
    keys: tuple[str, ...]  # of `rating`, that not every code has
    figures: str  # how its keys in `codes` begin
    levels: tuple[str, ...] = ("design",)  # that a vehicle may have
    two_design_levels: tuple[str, ...] = ()  # the factors on a design load, if it has more than one

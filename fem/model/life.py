"""The table of a girder's ages, and the methods for the long-term losses. docs/losses.md explains them."""

import itertools
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import AfterValidator, SerializeAsAny, WrapValidator

from strutfield.model.quantities import YEAR
from strutfield.model.table import Table, between, suggestion
from strutfield.model.units import Age, Length, Number, Stress

APPROXIMATE, REFINED, EC2 = METHODS = "aashto-approximate", "aashto-refined", "ec2"
Days = Annotated[Age, between(0.5, 200 * YEAR, "d")]


class Computed(float):
    """The loss that a method found at the steel's midlength, with the loss at each x.

    It stands in for the method in a model whose strengths or loads are about to be factored.
    """

    along: tuple[tuple[float, ...], tuple[float, ...]]


def method_or_stress(value: Any, read_stress: Callable[[Any], float]) -> str | float:
    if isinstance(value, Computed):
        return value
    if not (isinstance(value, str) and value.strip()[:1].isalpha()):
        return read_stress(value)
    if (method := value.strip().lower()) not in METHODS:
        raise ValueError(f"is neither a stress nor a method; {suggestion(value, METHODS)}")
    return method


if TYPE_CHECKING:
    Losses = str | float
else:
    Losses = Annotated[Stress, between(0, 3000, "MPa"), WrapValidator(method_or_stress), SerializeAsAny()]


def humid(value: float) -> float:
    if not 0.2 <= value <= 1:
        raise ValueError('must be from 20 to 100%; write a percentage with its sign, as in "70 %"')
    return value


class Life(Table):
    """The girder's ages from its casting, and the air around it. The constant loads arrive with the `deck`."""

    release: Days = 1
    deck: Days = 60
    today: Days = 75 * YEAR
    humidity: Annotated[Number, AfterValidator(humid)] = 0.7
    volume_to_surface: Annotated[Length, between(10, 2000, "mm")] | None = None

    def _problems(self) -> Iterable[str]:
        keys = [key for key in ("release", "deck", "today") if key != "deck" or key in self.model_fields_set]
        for (before, first), (key, age) in itertools.pairwise((key, getattr(self, key)) for key in keys):
            if age < first or (key == "today" and age == first):
                yield (
                    f"{key} = {age:g} d: must come after {before} = {first:g} d; each is an age from the girder's "
                    'casting, and a bare number is in days, so write years as in "60 yr"'
                )

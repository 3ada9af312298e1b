"""What every table of a model shares: strict keys, and errors in plain words."""

import difflib
from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, WrapValidator, model_validator
from pydantic_core import ErrorDetails

from strutfield.model.errors import ModelError
from strutfield.model.quantities import TWO_READINGS, Typed, factor, readings
from strutfield.model.units import Length

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

LIKELY_UNITS = {"mm": ("m", "in", "ft"), "mm2": ("in2", "m2"), "MPa": ("psi", "ksi", "GPa"), "N/mm3": ("kN/m3", "pcf")}
NEVER_TINY = ("MPa", "N/mm3")  # a thousandth of a stress or weight that is in range is none that a member has
CURES = {
    "missing": "is missing; add it",
    "model_type": "must be a table of keys and values",
    "tuple_type": "must be a list; in a file, repeated tables take double brackets, as in [[strands]]",
}


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower()[:100], by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None


def suggestion(word: str, choices: Collection[str]) -> str:
    """The cure for a name that is not among `choices`."""
    if not choices:
        return "none is defined"
    close, listed = closest(word, choices), ", ".join(choices)
    return f"did you mean '{close}'? Choose from {listed}" if close else f"choose from {listed}"


def words_of(annotation: Any) -> dict[str, str]:
    """Those among which a key chooses, by their lower case."""
    if get_origin(annotation) is Literal:
        return {each.lower(): each for each in get_args(annotation)}
    return {key: word for each in get_args(annotation) for key, word in words_of(each).items()}


def unit_hint(value: float, unit: str, low: float, high: float) -> str:
    if not unit or isinstance(value, Typed):
        return f" {unit}".rstrip()
    meant = [other for other in LIKELY_UNITS.get(unit, ()) if low <= value * (factor(other, unit) or 0) <= high]
    example = f', as in "{value:g} {meant[0]}"' if meant else ""
    return f" {unit}; a bare number is in {unit}, so write any other unit with it{example}"


def between(low: float, high: float, unit: str = "") -> Any:
    """A range wide enough for any real member, which catches a number in the wrong unit.

    It also settles whether the comma in "1,860 MPa" marks thousands or decimals.
    """

    def check(typed: object, read: Callable[[object], float]) -> float:
        ways = readings(typed)
        values = list(map(read, ways)) if ways else [read(typed)]
        fitting = [value for value in values if low <= value <= high]
        if not fitting:
            raise ValueError(f"must be from {low:g} to {high:g}{unit_hint(values[0], unit, low, high)}")
        in_another_unit = fitting[0] != values[0] and not isinstance(fitting[0], Typed)  # a bare 10,800 may be psi
        if in_another_unit or (len(fitting) > 1 and unit not in NEVER_TINY):
            raise ValueError(TWO_READINGS)
        return fitting[0]

    return WrapValidator(check)


def describe(error: ErrorDetails) -> Iterable[str]:
    """One line for each problem. Repeated tables count from 1, as a reader of the file does."""
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error["loc"])
    place = place.lstrip(".").removesuffix("_")
    if error["type"] == "value_error":
        cure = str(error["ctx"]["error"])
    else:
        cure = CURES.get(error["type"], error["msg"].replace("Input should", "must"))
    if error["type"] == "missing":
        return [f"{place} {cure}"]
    if error["type"] == "value_error" and isinstance(error["ctx"]["error"], ModelError):
        return [f"{place}.{line}" if place else line for line in cure.splitlines()]
    return [f"{place} = {repr(error['input'])[:80]}: {cure}"]


class PlainErrors(ModelMetaclass):
    """Turns pydantic's report into a ModelError. Nested tables bypass it, and so keep their place."""

    def __call__(cls, /, *args: Any, **keys: Any) -> Any:
        try:
            return super().__call__(*args, **keys)
        except ValidationError as error:
            raise ModelError("\n".join(line for each in error.errors() for line in describe(each))) from None


class Table(BaseModel, metaclass=PlainErrors):
    """A table of the model file. Python spells the key `from` as `from_`."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", validate_by_name=True, serialize_by_alias=True, defer_build=True
    )

    @model_validator(mode="wrap")
    @classmethod
    def _checked(cls, keys: Any, build: Any) -> Any:
        """Finds all that is wrong at once. A mistyped key is checked as the one that it resembles."""
        if not isinstance(keys, dict):
            return build(keys)
        known, problems = [field.alias or name for name, field in cls.model_fields.items()], []
        given = {key: value for key, value in keys.items() if key in known or key in cls.model_fields}
        for key in (key for key in keys if key not in known and key not in cls.model_fields):
            problems.append(f"{str(key)[:80]!r}: unknown key; {suggestion(str(key), known)}".replace("'", "", 2))
            if meant := closest(str(key), known):
                given.setdefault(meant, keys[key])
        for key in given.keys() & cls.model_fields.keys():
            if isinstance(given[key], str):  # a choice among words may be typed in any case
                given[key] = words_of(cls.model_fields[key].annotation).get(given[key].lower(), given[key])
        try:
            table = build(given)
            problems += table._problems()
        except ValidationError as error:
            problems += [line for each in error.errors() for line in describe(each)]
            problems += cls._problems_of_the_rest(given)
        if problems:
            raise ModelError("\n".join(problems))
        return table

    @classmethod
    def _problems_of_the_rest(cls, keys: dict[str, Any]) -> Iterable[str]:
        """What can still be checked between the `keys`, when some of them are wrong."""
        return ()

    def replace(self, **keys: Any) -> Self:
        """A copy with these keys changed, checked like any new table."""
        return type(self)(**{name: getattr(self, name) for name in self.model_fields_set} | keys)

    def _problems(self) -> Iterable[str]:
        """What is wrong between the keys, each line starting with a key."""
        return ()

    def _given(self, *keys: str) -> list[str]:
        """Those of the `keys` that this table has, with other than their default values."""
        fields = type(self).model_fields
        return [key for key in keys if key in fields and getattr(self, key) != fields[key].default]

    def _one_of(self, first: str, second: str) -> Iterable[str]:
        given = [getattr(self, key) is not None for key in (first, second)]
        if all(given):
            yield f"{first} and {second} are both given; keep one"
        elif not any(given):
            yield f"{first} is missing; give it or {second}"


Count = Annotated[int, between(1, 1000)]
Position = Annotated[Length, between(0, 5e5, "mm")]
Coordinate = Annotated[Length, between(-1e7, 1e7, "mm")]
Point = tuple[Coordinate, Coordinate]

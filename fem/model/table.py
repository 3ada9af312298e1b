"""What every table of a model shares: strict keys, and errors in plain words."""

import difflib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from strutfield.model.errors import ModelError
from strutfield.model.units import Length

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

CURES = {
    "missing": "is missing; add it",
    "model_type": "must be a table of keys and values",
    "tuple_type": "must be a list; in a file, repeated tables take double brackets, as in [[strands]]",
}


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The cure for a name that is not among `choices`."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    if not by_lower_case:
        return "none is defined"
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    listed = ", ".join(by_lower_case.values())
    return f"did you mean '{by_lower_case[close[0]]}'? Choose from {listed}" if close else f"choose from {listed}"


def between(low: float, high: float, unit: str = "") -> Any:
    """A range wide enough for any real member, which catches a number in the wrong unit."""

    def check(value: float) -> float:
        if not low <= value <= high:
            hint = f" {unit}; a bare number is in {unit}, so write any other unit with it" if unit else ""
            raise ValueError(f"must be from {low:g} to {high:g}{hint}")
        return value

    return AfterValidator(check)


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

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, keys: Any) -> Any:
        if isinstance(keys, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            unknown = [key for key in keys if key not in known and key not in cls.model_fields]
            if unknown:
                lines = (f"{key}: unknown key; {suggestion(str(key), known)}" for key in unknown)
                raise ModelError("\n".join(lines))
        return keys

    @model_validator(mode="after")
    def _consistent(self) -> Any:
        if problems := list(self._problems()):
            raise ModelError("\n".join(problems))
        return self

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

"""A table that notes which of its keys are read, so that a command can name those that it had no use for."""

from collections.abc import Iterator
from typing import Any, TypeVar, cast

from strutfield.model.table import Table

AnyTable = TypeVar("AnyTable", bound=Table)


class Noted:
    def __init__(self, table: Table) -> None:
        self._table = table

    def __getattr__(self, key: str) -> Any:
        """Python asks only once for each key, as it is then an attribute."""
        if key.startswith("_"):
            raise AttributeError(key)
        value = getattr(self._table, key)
        setattr(self, key, Noted(value) if isinstance(value, Table) else value)
        return getattr(self, key)


def noted(table: AnyTable) -> AnyTable:
    return cast(AnyTable, Noted(table))


def unread(table: Table, name: str) -> Iterator[str]:
    """The keys that were given, but not read since the `table` was `noted`."""
    read = vars(table)
    for key in (key for key in type(read["_table"]).model_fields if key in table.model_fields_set):
        if key not in read:
            yield from [f"{name}.{key}"] * (getattr(read["_table"], key) is not None)
        elif isinstance(read[key], Noted):
            yield from unread(read[key], f"{name}.{key}")

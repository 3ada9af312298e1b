"""A code's factor, with its clause and with how far it can be trusted."""

from enum import StrEnum
from typing import NamedTuple


class Standing(StrEnum):
    GIVEN = "given"
    COMPARED = "compared"
    RECALLED = "from memory"
    ASSUMED = "assumed"


GIVEN, COMPARED, RECALLED, ASSUMED = Standing


class Factor(NamedTuple):
    name: str
    value: float
    clause: str
    status: str


def chosen(name: str, given: float | None, default: float, clause: str, status: Standing = COMPARED) -> Factor:
    if given is None:
        return Factor(name, float(default), clause, status.value)
    return Factor(name, float(given), clause, GIVEN.value)

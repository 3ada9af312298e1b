"""The strength of a section with the terms that make it up, or the reason why a method gives none."""

from enum import Enum, auto
from typing import NamedTuple

# Each kind of term, with the ending of its key in the summary and that unit's size in N and mm.
KINDS = {
    "force": ("_kN", 1e3),
    "moment": ("_kNm", 1e6),
    "stress": ("_MPa", 1),
    "length": ("_mm", 1),
    "opening": ("_mm", 1),
    "area": ("_mm2", 1),
    "inertia": ("_mm4", 1),
    "angle": ("_deg", 1),
    "number": ("", 1),
}


class NotApplicable(Exception):
    """A method cannot judge this girder or section. The message says why, and completes "does not apply:"."""


class NoSteel(NotApplicable):
    """The side in tension has none that the method can count on, so the section fails."""


class MissingLibrary(NotApplicable):
    pass


class Term(NamedTuple):
    name: str
    value: float
    kind: str
    source: str = ""

    @property
    def key(self) -> str:
        return self.name + KINDS[self.kind][0]

    @property
    def reported(self) -> float:
        return float(self.value / KINDS[self.kind][1]) + 0.0


class Mode(Enum):
    """How a section fails, where another rule depends on that."""

    CONCRETE_ALONE = auto()  # in shear, without the stirrups
    OTHER = auto()


class Capacity(NamedTuple):
    strength: float
    limit: str  # what governs, in words that are only shown
    terms: list[Term]
    notes: tuple[str, ...] = ()
    mode: Mode = Mode.OTHER

    def term(self, name: str) -> float:
        return next(term.value for term in self.terms if term.name == name)

    def noting(self, *notes: str) -> "Capacity":
        return self._replace(notes=(*self.notes, *notes))

    def reduced(self, phi: float, source: str, factored: bool) -> "Capacity":
        """Times a resistance factor, if factors are asked for."""
        if not factored:
            return self
        return self._replace(strength=phi * self.strength, terms=[*self.terms, Term("phi", phi, "number", source)])


class Balance(NamedTuple):
    demand: float
    capacity: Capacity


def least(*candidates: tuple[float, str]) -> tuple[float, str]:
    """The lowest strength and its name; the first of equals."""
    return min(candidates, key=lambda candidate: candidate[0])


def greatest(*candidates: Capacity) -> Capacity:
    """The first of equals."""
    return max(candidates, key=lambda candidate: candidate.strength)


def when(condition: object, note: str) -> tuple[str, ...]:
    return (note,) if condition else ()

"""What a code says of a section: its resistance in shear, in its tie, in flexure, at its joint and in service."""

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import ClassVar, Literal, NamedTuple

from strutfield.checks.sections.capacity import Capacity, Term, greatest
from strutfield.checks.sections.cracked import Cracked, Reached, StressLimits
from strutfield.checks.sections.layers import Ultimate
from strutfield.checks.sections.section import REMNANT, SAGGING, Section
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.state import State
from strutfield.codes.method import Method
from strutfield.codes.traffic import TrafficRules
from strutfield.member.frp import Plate

COMPRESSION, TENSION = 1, -1


class Allowed(NamedTuple):
    stage: Literal["release", "permanent", "traffic"]
    sign: int
    source: str
    stress: Callable[[Section, float], float]  # for a concrete of this strength


class Pull(NamedTuple):
    """The force in the longitudinal tie."""

    force: float
    of_shear: float  # the part of it
    cotangent: float  # of the crack that gives it
    terms: list[Term]


def flexural_capacity(ultimate: Ultimate, side: int, name: str) -> Capacity:
    strength = max(side * ultimate.moment, 0)
    terms = [Term("M_frp", side * ultimate.of_plates, "moment", "the plates' share")] if ultimate.of_plates else []
    return Capacity(strength, ultimate.limit, [*terms, Term(name, strength, "moment", "layered section")])


class Resistance(ABC):
    """With one of the code's methods for shear. In a rating it has the `rules`, and in a check it has none."""

    CURRENT: ClassVar[tuple[str, ...]]  # the methods of the edition that the other actions follow; the first is usual
    OLDER: ClassVar[tuple[str, ...]] = ()  # those that may take their place in a rating
    STRESSES: ClassVar[tuple[Allowed, ...]]

    def __init__(self, method: Method, factored: bool = True, rules: TrafficRules | None = None) -> None:
        self.method, self.factored, self.rules = method, factored, rules
        self.flexure, self.steel = functools.cache(self._strongest), functools.cache(self._tie)
        self.cracked = functools.cache(self._cracked)

    def shear(self, state: State) -> Capacity:
        return self.method.capacity(state, self.factored)

    def _strongest(self, section: Section, side: int, axial: float) -> Capacity:
        left = (self._flexure(each, side, axial).noting(REMNANT) for each in section.remnants)
        peeled = (self._strongest(each, side, axial) for each in section.peeled)
        return greatest(self._flexure(section, side, axial), *left, *peeled)

    def _tie(self, section: Section, side: int) -> Capacity:
        steel = self._steel(section, side)
        if not (force := sum(self._plate_force(section, each) for each in section.plates if each.side == side)):
            return steel
        terms = [*steel.terms, Term("F_frp", force, "force", "at its allowed strain")]
        return steel._replace(strength=steel.strength + force, terms=terms)

    @abstractmethod
    def _plate_force(self, section: Section, plate: Plate) -> float: ...

    @abstractmethod
    def _flexure(self, section: Section, side: int, axial: float) -> Capacity: ...

    @abstractmethod
    def _steel(self, section: Section, side: int) -> Capacity:
        """The force that the tie on one side can hold."""

    @abstractmethod
    def pull(self, state: State, web: Capacity, moment: float) -> Pull:
        """`web` is what `shear` gave for the same state."""

    @abstractmethod
    def joint(self, state: State) -> Capacity:
        """The vertical shear at which the deck slides on the girder."""

    @abstractmethod
    def _allowed_tension(self, section: Section, fc: float) -> tuple[float, str]:
        """With its source."""

    @abstractmethod
    def _stress_limits(self, section: Section) -> StressLimits: ...

    def conventions(self, span: Span) -> dict[str, tuple[str | float, str]]:
        """Where programs read the code differently: the key that chooses, its value, and what that means."""
        return {}

    def assumptions(self, span: Span) -> Iterator[str]:
        return iter(())

    def service(self, section: Section, side: int) -> Capacity:
        """The tension that a face may have, if the prestress was to compress it."""
        chord = section.chord(side)
        given = self.rules.rating.allowed_tension if self.rules else None
        allowed, source = self._allowed_tension(section, chord.face_fc) if given is None else (given, "given")
        terms = [
            Term("fpe", chord.face_prestress, "stress", "the prestress at the face"),
            Term("fd", chord.face_weight, "stress", "from the weight on the bare girder"),
            Term("I_composite", section.shape.composite.inertia, "inertia"),
            Term("y", section.shape.composite.inertia / chord.modulus, "length", "to the face, transformed"),
            Term("f_allowed", allowed, "stress", source),
        ]
        return Capacity(allowed, f"tension at the {'soffit' if side == SAGGING else 'top'}", terms)

    def _cracked(self, section: Section, side: int, axial: float) -> Reached | None:
        """The first allowed stress that the cracked section reaches. A side without steel is left to flexure."""
        if not section.had_steel(side):
            return None
        limits = self._stress_limits(section)
        left = [each for each in (section, *section.remnants) if each.chord(side).layers]
        if not left:
            return Reached(
                0,
                min(each.fy for each in section.member.line_steel) * limits.bars,
                "tension where all the steel is lost",
            )
        found = [Cracked(each, limits, side).first_limit(axial) for each in left]
        return max(filter(None, found), key=lambda each: each.moment or 0) if found[0] else None

"""A section under one level of load, in the terms that the formulas use."""

import copy
import math
import operator
from collections.abc import Callable
from functools import cached_property

from strutfield.checks.sections.bent_bars import FLATTEST_BEND, Bend, is_steep
from strutfield.checks.sections.capacity import Capacity, Mode, NoSteel, NotApplicable, Term
from strutfield.checks.sections.forces import Forces, combined
from strutfield.checks.sections.inclined_chords import chord_shear, truss_share
from strutfield.checks.sections.section import Chord, Section
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.span import Span

LEVER_ARM = 0.9  # of d: EN 1992-1-1 (2004), 6.2.3(1)
SMALL_SHEAR = 0.1  # of the largest


class State:
    """Shears are positive along the web's shear, and moments positive where they stretch the `chord`.

    `shear` is what the methods must resist: the `whole_shear` on the section, less what inclined chords carry.
    """

    elsewhere: "Callable[[int], State] | None" = None  # in a rating, the state that stretches each side most

    def __init__(
        self,
        span: "LoadedSpan",
        section: Section,
        level: float,
        loading: tuple[Forces, Forces] | None = None,
        weight_factor: float = 1,
        is_truss: bool = True,
    ) -> None:
        """A `loading` gives the permanent and the live forces in place of the model's, as a rating does.

        Those permanent forces have the weight on the bare girder times the `weight_factor`.
        """
        self.span, self.section, self.level, self.weight_factor = span, section, level, weight_factor
        self.fc, self.height, self.web = section.shape.concrete.fc, section.shape.depth, section.shape.web
        dead, live = self._loading = loading or (
            combined((section.weight, section.constant), (1, 1)),
            combined(section.legs, span.statics.factors(level)),
        )
        self.forces = forces = Forces(*map(operator.add, dead, live))
        self.whole_shear, in_web, live_in_web = abs(forces.shear), forces.shear, live.shear
        if any(section.slopes):
            chords = chord_shear(section, forces)
            share = 1.0 if abs(forces.shear - chords) > abs(forces.shear) else is_truss * truss_share(section)
            in_web -= share * chords
            live_in_web -= share * (chords - chord_shear(section, dead))
        self.direction = 1 if in_web >= 0 else -1
        self.shear, self.live_shear = abs(in_web), self.direction * live_in_web
        self.Vp = self.direction * section.uplift
        self.axial = forces.axial
        self.fpc = section.fpc + forces.axial / section.shape.composite.area

        self.chord = self._tension_chord()
        self.moment, self.live_moment = self.chord.side * forces.moment, self.chord.side * live.bending
        self.face_tension = self.tension(self.chord)

    def tension(self, chord: Chord) -> float:
        """At the chord's face, were the section uncracked."""
        section, composite = self.section, self.section.shape.composite
        ratio = section.shape.modular_ratio if chord.side < 0 else 1
        later = chord.side * (self.forces.moment - self.weight_factor * section.weight.moment) / chord.modulus
        return (
            later - ratio * self.axial / composite.area + self.weight_factor * chord.face_weight - chord.face_prestress
        )

    def greatest_tension(self, chord: Chord) -> float:
        """With the traffic in any position, as a face that it has cracked stays so."""
        return max(self.tension(chord), self.elsewhere(chord.side).tension(chord) if self.elsewhere else -math.inf)

    def reversed(self) -> "State":
        """With shears positive the other way, which is how the web feels them if Vp exceeds the shear."""
        other = copy.copy(self)
        other.direction, other.Vp, other.live_shear = -self.direction, -self.Vp, -self.live_shear
        other.shear, other.whole_shear = -self.shear, -self.whole_shear
        return other

    def without_truss(self) -> "State":
        """For the concrete alone, which gets no relief from inclined chords: EN 1992-1-1 (2004), 6.2.1(2)."""
        if not any(self.section.slopes):
            return self
        plain = State(self.span, self.section, self.level, self._loading, self.weight_factor, is_truss=False)
        return plain.reversed() if self.whole_shear < 0 else plain

    def in_our_terms(self, other: "State", strength: float) -> float:
        """The `strength` beside Vp that leaves this state the margin that it leaves the `other`."""
        return strength + (other.Vp - other.shear) - (self.Vp - self.shear)

    def _tension_chord(self) -> Chord:
        """The side that the transverse loads stretch, unless it is uncracked and the other matters more."""
        section = self.section
        near = section.sagging if self.forces.bending >= 0 else section.hogging
        if near.layers and near.side * self.forces.moment >= 0:
            return near
        far = section.hogging if self.forces.bending >= 0 else section.sagging
        near_cracks, far_cracks = (self.tension(each) > 6 * root(each.face_fc) for each in (near, far))
        return far if not near_cracks and far.layers and (far_cracks or not near.layers) else near

    @property
    def shear_over_moment(self) -> float:
        """V / M. An eccentric axial load may add to the moment, but never relieves it."""
        moment = max(abs(self.forces.bending), self.moment)
        return self.shear / moment if moment else math.inf

    @property
    def depth(self) -> float:
        """To the tension steel."""
        if not self.chord.layers:
            raise NoSteel("there is no steel in the half of the section that is in tension")
        return self.chord.depth

    @property
    def american_depth(self) -> float:
        """d, which in a prestressed member need not be under 0.8 h: ACI 318-08, 11.3.1."""
        return max(self.chord.depth, 0.8 * self.height) if self.section.prestressed else self.depth

    @property
    def lever_arm(self) -> float:
        """z between the chords of a truss, through whose web draped tendons pass."""
        return LEVER_ARM * (self.chord.straight_depth or self.depth)

    def bent_bars(self, height: float, flattest: float = FLATTEST_BEND) -> list[Bend]:
        """Those that hold a crack at 45 degrees, which reaches `height` into the web from the tension steel.

        The crack is centred on the section, but stays between the bearings and point loads on either side.
        """
        span, x = self.span, self.section.x
        if not span.bends:
            return []
        marks = span.marks
        start = max((mark for mark in marks if mark < x), default=0.0)
        end = min((mark for mark in marks if mark >= x), default=span.length)
        half = min(height, end - start) / 2
        middle, run = min(max(x, start + half), end - half), self.direction * half
        low = self.height - self.depth if self.chord.side > 0 else self.depth - height
        low += self.section.shape.soffit
        foot, tip = (middle - run, low), (middle + run, low + height)
        return [bend for bend in span.bends if is_steep(bend.angle, flattest) and bend.holds(foot, tip)]

    def with_chords(self, capacity: Capacity) -> Capacity:
        """A method's `capacity` in terms of the whole shear, as it is reported."""
        if (x := self.section.taken_from) is not None:
            place = self.section.member.units.length.show(x)
            capacity = capacity.noting(f"The section has the weaker concrete of x = {place}, nearer to the bearing.")
        if not any(self.section.slopes):
            return capacity
        counted = self.without_truss() if capacity.mode is not Mode.OTHER else self
        terms = [
            *capacity.terms,
            Term("V_chords", self.whole_shear - counted.shear, "force", "the inclined chords' share"),
        ]
        return capacity._replace(strength=capacity.strength + self.whole_shear - self.shear, terms=terms)

    def cracking_moment(self, rupture: float) -> float:
        """The moment of the scaled loads at which the face reaches the tension `rupture`."""
        return max(self.live_moment + self.chord.modulus * (rupture - self.face_tension), 0)

    def flexural_cracking_shear(self, rupture: float) -> float:
        """Vd + Vi Mcre / Mmax. The dead load is self-weight and the constant loads."""
        dead = self.shear - self.live_shear
        if self.live_shear <= 0:
            return dead
        if self.live_moment <= 0:
            return math.inf
        return dead + self.live_shear * self.cracking_moment(rupture) / self.live_moment

    def cracking_terms(self, rupture: float, source: str) -> list[Term]:
        return [
            Term("fpe", self.chord.face_prestress, "stress"),
            Term("fd", self.chord.face_weight, "stress"),
            Term("Mcre", self.cracking_moment(rupture), "moment", source),
            Term("Vd", self.shear - self.live_shear, "force"),
            Term("Vi", self.live_shear, "force"),
            Term("Mmax", self.live_moment, "moment"),
        ]

    def refuse_axial_tension(self) -> None:
        if self.axial < -1e-6 * self.shear:
            raise NotApplicable("it has no term for axial tension")


class LoadedSpan(Span):
    """A span with the states of its sections at any level of load."""

    is_rated = False  # as an existing bridge

    @cached_property
    def _states(self) -> dict[tuple[Section, float], State]:
        return {}

    def state(self, section: Section, level: float) -> State:
        """Kept, as every method starts from the same levels."""
        if (section, level) not in self._states:
            self._states[section, level] = State(self, section, level)
        return self._states[section, level]

    @cached_property
    def _largest_shear(self) -> float:
        return self.largest_shear(self.statics.reference)

    @cached_property
    def main_chord(self) -> Chord:
        """The member's flexural steel: the chord where the moment is greatest."""
        states = (self.state(self.section(x), self.statics.reference) for x in self.stations)
        return max(states, key=lambda state: abs(state.forces.bending)).chord

    def largest_shear(self, level: float) -> float:
        return max(self.state(self.section(x), level).whole_shear for x in self.stations)

    def carries_shear(self, section: Section) -> bool:
        """Whether a method that cannot judge this section cannot judge the girder."""
        levels = range(1, len(self.statics.legs) + 1)
        return any(self.state(section, level).shear > SMALL_SHEAR * self._largest_shear for level in levels)

    def is_sheared(self, section: Section) -> bool:
        return abs(self.scaled_shear(section.x)) > 1e-4 * self._largest_shear

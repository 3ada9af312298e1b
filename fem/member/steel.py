"""Each piece of steel, with nothing left unsaid. `resolve_steel` makes these from the model's tables.

The solver's kernels depend on this file, so it imports nothing from `model`.
"""

from dataclasses import dataclass, replace
from enum import IntEnum, auto
from typing import Literal

import numpy as np

from strutfield.numerics.arrays import Array

Kind = Literal["strand", "tendon", "bar", "stirrup", "frp"]


UNGROUTED_K = 1.2
WIDEST_SPACING = 0.7  # of stirrups, over the depth: about the 0.75 d of EN 1992-1-1, Eq. 9.6N


class Stage(IntEnum):
    """The times in a member's life, in their order."""

    RELEASE = auto()
    DECK = auto()
    SERVICE = auto()
    STRENGTHENING = auto()


@dataclass(frozen=True)
class Defect:
    """One table of damage."""

    name: str  # as in messages, such as "damage[1]"
    kind: Literal["corrosion", "cut", "spall", "void"]
    extent: tuple[float, float]  # along x. This and the next are infinite where the model sets no limit
    heights: tuple[float, float]
    loss: float  # the share of the steel's area, or of the concrete's width
    steel: tuple[str, ...] = ()  # the names of what it affects
    rupture_strain: float | None = None  # where that is given
    stage: Stage = Stage.RELEASE  # at which it arrives

    def covers(self, x: Array | float | None, height: Array | float | None = None) -> Array:
        """None stands for any x, or any height."""
        (start, end), (low, high) = self.extent, self.heights
        return np.logical_and(
            x is None or (start <= x) & (x <= end), height is None or (low <= height) & (height <= high)
        )


@dataclass(frozen=True)
class Anchorage:
    """How the stress that can be anchored grows from an end: linearly over the transfer length, and again beyond."""

    strength: float  # fy or fpu
    length: float  # over which a straight end develops that
    transfer_stress: float = 0
    transfer_length: float = 0
    held: tuple[float, float] = (0, 0)  # the share of the strength that a hook, head or anchor holds at each end

    @property
    def gain(self) -> float:
        """The stress in each mm beyond the transfer length."""
        return (self.strength - self.transfer_stress) / (self.length - self.transfer_length)

    def stress(self, bonded: Array) -> Array:
        """At these `bonded` lengths from a straight end. It goes on rising beyond the strength."""
        transferred = np.minimum(bonded / self.transfer_length, 1) if self.transfer_length else 0
        return self.transfer_stress * transferred + self.gain * np.maximum(bonded - self.transfer_length, 0)


@dataclass(frozen=True)
class Duct:
    diameter: float
    grouted: bool
    k: float  # the share of its diameter that the web loses: EN 1992-1-1, 6.2.3
    eta_D: float | None  # the share of the web that is left, where that is given instead
    plastic: bool = False

    def lost_width(self, web: float) -> float:
        return self.k * self.diameter if self.eta_D is None else (1 - self.eta_D) * web

    def emptied(self, web: float) -> "Duct":
        """Without its grout. A given eta_D holds only if it takes more of the `web`."""
        takes_more = self.lost_width(web) > UNGROUTED_K * self.diameter
        return replace(self, grouted=False, k=UNGROUTED_K, eta_D=self.eta_D if takes_more else None)


@dataclass(frozen=True)
class Prestress:
    initial: float  # the jacking stress, or else the effective one
    effective: float | None  # None where it follows from jacking, elastic shortening and `losses`
    jacked: bool
    losses: float  # long-term, at its midlength
    losses_along: tuple[tuple[float, ...], tuple[float, ...]] | None = None  # at each of some x, if they vary
    relaxation: str = "low"
    transfer_length: float = 0  # this and the next belong to strands
    debonded: tuple[float, float] = (0, 0)  # at the start and the end of its line
    friction: float = 0  # this and the rest belong to tendons
    wobble: float = 0
    anchor_set: float = 0
    jacked_at: str = "start"
    anchor_plate: float = 0

    def lost_at(self, x: Array | float) -> Array | float:
        return np.interp(x, *self.losses_along) if self.losses_along else self.losses


@dataclass(frozen=True, eq=False, kw_only=True)
class Steel:
    """What all reinforcement has."""

    name: str  # as in messages, such as "strands[2]"
    kind: Kind
    modulus: float
    fy: float
    fu: float
    diameter: float  # of one bar, strand or leg
    bonded: bool = True
    is_external: bool = False
    prestress: Prestress | None = None
    defects: tuple[Defect, ...] = ()
    stage: Stage = Stage.RELEASE  # in which it is stressed, or added

    @property
    def nominal_strength(self) -> float:
        """What the codes count on: fpu or fy."""
        return self.fu if self.prestress else self.fy

    @property
    def after_deck(self) -> bool:
        """Whether it acts on the finished girder."""
        return self.stage > Stage.RELEASE

    @property
    def is_added(self) -> bool:
        return self.stage is Stage.STRENGTHENING

    @property
    def breaking_strain(self) -> float | None:
        """Of what is elastic until it is lost, whatever the concrete's law."""
        return None


@dataclass(frozen=True, eq=False, kw_only=True)
class LineSteel(Steel):
    """Strands, bars or a tendon along one line."""

    count: int
    area: float  # of them all
    line: Array  # a polyline, debonded ends included
    has_path: bool  # or else only a height
    curved: bool  # whether the polyline stands for a smooth curve
    slips: bool  # whether it has a bond law
    bond: float  # the strength of that in N/mm; for a grouted tendon without one, that of plain wire
    anchorage: Anchorage
    end_bond: float = 0  # N/mm: with no bond law, the mean bond that holds its free ends. Zero if they cannot slip
    develops: bool = False  # whether the model gives its ends or its development length
    duct: Duct | None = None

    @property
    def debonded(self) -> tuple[float, float]:
        return self.prestress.debonded if self.prestress else (0, 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class SmearedSteel(Steel):
    ratio: float
    angle: float  # degrees from x
    zone: str | None  # None for the whole member


@dataclass(frozen=True, eq=False, kw_only=True)
class StirrupZone(Steel):
    area: float  # of all the legs of one stirrup
    spacing: float
    start: float  # infinite where the zone runs to the member's end
    end: float
    smeared: bool
    welded_wire: bool = False

    def share_met(self, depth: Array | float) -> Array:
        """Of smeared stirrups, the share that the worst crack meets. At twice the widest spacing it passes between."""
        return np.clip(2 - self.spacing / (WIDEST_SPACING * depth), 0.01, 1)

    def extent(self, left: float, right: float) -> tuple[float, float]:
        """In a member that reaches from `left` to `right`."""
        return left if np.isinf(self.start) else self.start, right if np.isinf(self.end) else self.end

    def positions(self, left: float, right: float) -> Array:
        """The x of each stirrup. They are centred in their zone."""
        start, end = self.extent(left, right)
        count = max(1, round((end - start) / self.spacing))
        return (start + end) / 2 + self.spacing * (np.arange(count) - (count - 1) / 2)

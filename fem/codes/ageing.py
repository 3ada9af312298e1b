"""What every code's method for the long-term losses is given, and what it gives. Compression is positive."""

from typing import NamedTuple, Protocol

from strutfield.checks.sections.shape import Properties
from strutfield.member.steel import Steel


class Creeping(Protocol):
    """One concrete, at ages in days from its own casting."""

    @property
    def ageing(self) -> float:
        """The share of the creep coefficient that goes with a stress which grows gradually."""

    def creep(self, age: float, loaded: float) -> float: ...

    def shrinkage(self, age: float) -> float: ...


class Ages(NamedTuple):
    release: float
    deck: float
    today: float


class Years(NamedTuple):
    """What is the same for all steel."""

    ages: Ages
    humidity: float  # per cent
    fci: float
    girder: Creeping
    deck: Creeping | None


class Site(NamedTuple):
    """The prestressing steel of one stage at one section, as one tendon at its centroid."""

    area: float
    height: float
    jacked: float  # its force before the concrete shortens
    girder: Properties
    composite: Properties
    Eci: float
    Ec: float
    at_release: float  # the stress of the concrete beside it
    later: float  # what the deck, later tendons and the constant loads add to that
    deck_stiffness: float = 0  # E A
    deck_height: float = 0

    def flexibility(self, section: Properties) -> float:
        """The concrete's stress beside the steel, for a unit stress in the steel."""
        return self.area * (1 / section.area + (self.height - section.centroid) ** 2 / section.inertia)


class Loss(NamedTuple):
    shrinkage: float
    creep: float
    relaxation: float
    deck_shrinkage: float = 0  # a gain is negative

    @property
    def total(self) -> float:
        return max(sum(self), 0)


class LossMethod(Protocol):
    def __call__(self, years: Years, site: Site, steel: Steel, stress: float) -> Loss:
        """Until today, of `steel` that starts with this `stress` after its elastic shortening."""

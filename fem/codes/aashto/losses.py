"""Creep, shrinkage and the long-term losses of AASHTO LRFD, 5.4.2.3 and 5.9.3, whose constants are for ksi and days."""

from typing import NamedTuple

from strutfield.codes.ageing import Loss, Site, Years
from strutfield.member.steel import Steel
from strutfield.model.quantities import INCH, PSI

KSI = 1000 * PSI
AGEING = 0.7


def strength_factor(fci: float) -> float:
    """kf, and gamma_st."""
    return 5 / (1 + fci / KSI)


class Concrete(NamedTuple):
    fci: float
    volume_to_surface: float
    humidity: float  # per cent
    cured: float  # the age from which it dries
    ageing: float = AGEING

    def _factors(self, days: float) -> float:
        """ks kf ktd."""
        fci, size = self.fci / KSI, max(1.45 - 0.13 * self.volume_to_surface / INCH, 1)
        return size * strength_factor(self.fci) * days / (days + 12 * (100 - 4 * fci) / (fci + 20))

    def creep(self, age: float, loaded: float) -> float:
        """Eq. 5.4.2.3.2-1."""
        return float(1.9 * (1.56 - 0.008 * self.humidity) * self._factors(max(age - loaded, 0)) * loaded**-0.118)

    def shrinkage(self, age: float) -> float:
        """Eq. 5.4.2.3.3-1."""
        return 0.00048 * (2 - 0.014 * self.humidity) * self._factors(max(age - self.cured, 0))


def relaxes_little(steel: Steel) -> bool:
    return bool(steel.prestress and steel.prestress.relaxation == "low")


def approximate(years: Years, site: Site, steel: Steel, stress: float) -> Loss:
    """Eq. 5.9.3.3-1."""
    factor = (1.7 - 0.01 * years.humidity) * strength_factor(years.fci)
    relaxation = 2.4 if relaxes_little(steel) else 10
    return Loss(12 * KSI * factor, 10 * site.jacked / site.girder.area * factor, relaxation * KSI)


def refined(years: Years, site: Site, steel: Steel, stress: float) -> Loss:
    """5.9.3.4: up to the casting of the deck, and after it. A later tendon has only the second period's strains."""
    (release, deck, today), concrete, Ep = years.ages, years.girder, steel.modulus
    ni, n = Ep / site.Eci, Ep / site.Ec
    first, whole, second = concrete.creep(deck, release), concrete.creep(today, release), concrete.creep(today, deck)
    Kid, Kdf = (1 / (1 + ni * site.flexibility(each) * (1 + AGEING * whole)) for each in (site.girder, site.composite))
    relaxation = max(stress / (30 if relaxes_little(steel) else 7) * (stress / steel.fy - 0.55), 0)
    early = Loss(Ep * concrete.shrinkage(deck) * Kid, ni * site.at_release * first * Kid, relaxation)
    if steel.after_deck:
        early = Loss(0, 0, relaxation)
    change = site.later - (not steel.after_deck) * early.total * site.flexibility(site.girder)
    shrinkage = Ep * (concrete.shrinkage(today) - concrete.shrinkage(deck)) * Kdf
    creep, gain = (ni * site.at_release * (whole - first) + n * change * second) * Kdf, 0.0
    if years.deck and today > deck:
        force = years.deck.shrinkage(today - deck) * site.deck_stiffness
        force /= 1 + AGEING * years.deck.creep(today - deck, 1)
        beside = site.composite.stress(site.height, force, force * (site.deck_height - site.composite.centroid))
        gain = n * float(beside) * Kdf * (1 + AGEING * second)
    return Loss(early.shrinkage + shrinkage, early.creep + creep, 2 * relaxation, gain)

"""The long-term losses of EN 1992-1-1 (2004), 5.10.6. Creep and shrinkage are those of `structuralcodes`."""

import functools
import math
from dataclasses import dataclass

from strutfield.codes.ageing import Loss, Site, Years
from strutfield.codes.eurocode.web import library
from strutfield.member.steel import Steel

AGEING = 0.8
CEMENT = "N"
LONGEST = 500_000  # hours, after which the relaxation is final: 3.3.2(8)
RELAXATION = {"normal": (5.39, 6.7, 8), "low": (0.66, 9.1, 2.5), "bar": (1.98, 8, 4)}  # classes 1 to 3, with rho_1000


@dataclass(frozen=True)
class Concrete:
    fck: float
    volume_to_surface: float  # half of h0
    humidity: float  # per cent
    cured: float  # the age from which it dries
    ageing: float = AGEING

    def creep(self, age: float, loaded: float) -> float:
        return creep(self, max(age, loaded), loaded)

    def shrinkage(self, age: float) -> float:
        return shrinkage(self, max(age, self.cured))


@functools.lru_cache(maxsize=1024)
def creep(concrete: Concrete, age: float, loaded: float) -> float:
    """Annex B.1."""
    ec2, fcm, h0, humidity = library("ec2_2004"), concrete.fck + 8, 2 * concrete.volume_to_surface, concrete.humidity
    by_air = ec2.phi_RH(h0, fcm, humidity, ec2.alpha_1(fcm), ec2.alpha_2(fcm))
    notional = ec2.phi_0(by_air, ec2.beta_fcm(fcm), ec2.beta_t0(loaded))
    return float(ec2.phi(notional, ec2.beta_c(loaded, age, ec2.beta_H(h0, fcm, humidity, ec2.alpha_3(fcm)))))


@functools.lru_cache(maxsize=1024)
def shrinkage(concrete: Concrete, age: float) -> float:
    """3.1.4(6): by drying, and autogenous."""
    ec2, h0 = library("ec2_2004"), 2 * concrete.volume_to_surface
    basic = ec2.eps_cd_0(ec2.alpha_ds1(CEMENT), ec2.alpha_ds2(CEMENT), concrete.fck + 8, ec2.beta_RH(concrete.humidity))
    drying = ec2.eps_cd(ec2.beta_ds(age, concrete.cured, h0), ec2.k_h(h0), basic)
    return float(ec2.eps_cs(drying, ec2.eps_ca(ec2.beta_as(age), ec2.eps_ca_inf(max(concrete.fck, 10)))).item())


def relaxation(steel: Steel, stress: float, days: float) -> float:
    """Eqs. 3.28 to 3.30."""
    assert steel.prestress
    (a, b, rho), mu, hours = RELAXATION[steel.prestress.relaxation], stress / steel.fu, min(24 * days, LONGEST)
    return float(stress * a * rho * math.exp(b * mu) * (hours / 1000) ** (0.75 * (1 - mu)) * 1e-5)


def loss(years: Years, site: Site, steel: Steel, stress: float) -> Loss:
    """Eq. 5.46, in which the stress that comes with the deck creeps from that age."""
    (release, deck, today), concrete, n = years.ages, years.girder, steel.modulus / site.Ec
    start = deck if steel.after_deck else release
    crept = site.at_release * (concrete.creep(today, release) - concrete.creep(start, release))
    crept += site.later * concrete.creep(today, deck)
    relief = 1 + n * site.flexibility(site.composite) * (1 + AGEING * concrete.creep(today, start))
    shrunk = steel.modulus * (concrete.shrinkage(today) - concrete.shrinkage(start))
    return Loss(shrunk / relief, n * crept / relief, 0.8 * relaxation(steel, stress, today - start) / relief)

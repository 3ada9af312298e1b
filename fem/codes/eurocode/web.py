"""What EN 1992-1-1 (2004) and the fib Model Code share. Their equations are those of the `structuralcodes` library."""

import functools
import importlib
import math
from collections.abc import Callable
from typing import Any, NamedTuple

from strutfield.checks.sections.capacity import (
    Capacity,
    MissingLibrary,
    Mode,
    Term,
    when,
)
from strutfield.checks.sections.search import find_root
from strutfield.checks.sections.state import State
from strutfield.checks.sections.steel import yield_per_length
from strutfield.codes.eurocode.existing import COUNTED, LEFT_OUT, light_stirrups_count
from strutfield.codes.eurocode.materials import partial_factors
from strutfield.codes.eurocode.near_support import relief
from strutfield.member.steel import Duct
from strutfield.model.errors import missing_extra

MISSING = str(missing_extra("it", "codes"))
HIGHEST_FC = {"ec2_2004": 90, "mc2010": 120}
FLATTEST_BEND = 45  # degrees: EN 1992-1-1, 9.2.2
LOWEST_BETA = {"ec2_2004": 0.25, "mc2010": 0.5}  # for loads at 0.5 d and at d from a support
GROUTED_PLASTIC = 0.8  # of a duct's diameter, in the Model Code


@functools.cache
def library(code: str) -> Any:
    try:
        return importlib.import_module(f"structuralcodes.codes.{code}")
    except ImportError:
        raise MissingLibrary(MISSING) from None


def model_code_duct(duct: Duct, web: float) -> float:
    is_lighter = duct.plastic and duct.grouted and duct.eta_D is None
    return GROUTED_PLASTIC * duct.diameter if is_lighter else duct.lost_width(web)


class Way(NamedTuple):
    """One in which the web may carry its shear."""

    strength: float
    limit: str
    is_relieved: bool = False  # near a support
    mode: Mode = Mode.OTHER


def strength_of(way: Way) -> float:
    return way.strength


class Web:
    """What both codes are given. A strength is in terms of the whole shear, so the `relief` adds to it."""

    def __init__(self, state: State, factored: bool, code: str, lost: Callable[[Duct, float], float]) -> None:
        self.code, self.state, self.factored = library(code), state, factored
        self.gamma_c, self.gamma_s = partial_factors(state.section, factored)[1:]
        self.fck, self.z = min(state.fc, HIGHEST_FC[code]), state.lever_arm
        self.bw = state.section.net_web(lost)
        self.stirrups = yield_per_length(state.section.stirrups)  # passed on as an area, with s and fy of 1
        self.has_minimum = self.stirrups >= 0.08 * math.sqrt(self.fck) * state.web  # both codes' minimum
        self.is_light = bool(self.stirrups) and not self.has_minimum
        is_counted = self.is_light and code == "ec2_2004" and light_stirrups_count(state.section, state.span.is_rated)
        self.has_truss = self.has_minimum or is_counted
        self.bent = sum(bend.lift() for bend in state.bent_bars(self.z, FLATTEST_BEND)) / self.gamma_s
        self.plain = state.without_truss()
        self.relief = relief(state, LOWEST_BETA[code])

    def with_bent_bars(self, stirrups: float) -> float:
        """VRd,s. The stirrups must give at least half of it: EN 1992-1-1, 9.2.2(4)."""
        return stirrups + min(self.bent, stirrups) * self.has_minimum

    def bent_terms(self, VRds: float) -> list[Term]:
        is_counted = self.bent and self.has_minimum
        return [Term("VRds_bent", min(self.bent, VRds / 2), "force", "the part of VRds")] if is_counted else []

    def capacity(self, way: Way, terms: list[Term], *notes: str) -> Capacity:
        state = self.state
        terms = [Term("bw", self.bw, "length"), Term("z", self.z, "length"), *terms, Term("Vp", state.Vp, "force")]
        if way.is_relieved:
            terms += [Term("av", self.relief.av, "length"), Term("relief", self.relief.shear, "force", "(1 - beta) V")]
        if self.factored:
            terms += [Term("gamma_c", self.gamma_c, "number"), Term("gamma_s", self.gamma_s, "number")]
        notes += (
            *when(self.fck < state.fc, f"fc is held at {self.fck:g} MPa, the code's highest class."),
            *when(self.is_light and not self.has_truss, LEFT_OUT),
            *when(self.is_light and self.has_truss and way.mode is Mode.OTHER, COUNTED),
            *when(self.bent and not self.has_minimum, "Bent-up bars do not count without the minimum stirrups."),
            *when(way.is_relieved, "The relief needs the main steel to be fully anchored at the support."),
        )
        limit = way.limit + ", with relief near the support" * way.is_relieved
        return Capacity(way.strength + state.Vp, limit, terms, notes, way.mode)

    def relieved(self, strength: float, limit: str) -> Way:
        return Way(strength + self.relief.shear, limit, bool(self.relief.shear))

    def alone(self, way: Way) -> Way:
        """One that does without the stirrups."""
        return way._replace(strength=self.state.in_our_terms(self.plain, way.strength), mode=Mode.CONCRETE_ALONE)


def balanced_angle(surplus: Callable[[float], float], flattest: float) -> float:
    """The strut angle up to 45 degrees at which the steel's `surplus` over the struts is nil, or else a bound."""
    if surplus(flattest) <= 0:
        return flattest
    return 45 if surplus(45) >= 0 else find_root(surplus, flattest, 45)

"""The least and the most stirrups: the codes' rules, and the proposals of Avendaño and Bayrak (2008)."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.shape import root
from strutfield.checks.sections.state import State
from strutfield.codes.aashto import shear_2007 as aashto
from strutfield.codes.aci import shear_2008 as aci

PROPOSED = "Avendaño and Bayrak (2008), "
LOWER_BOUNDS = "aci-minimum", "aashto-minimum", "proposed-minimum"
PROPOSALS = "proposed-minimum", "proposed-maximum-aci", "proposed-maximum-aashto", "proposed-sliding"


class Limit(NamedTuple):
    name: str
    rule: str
    source: str
    kind: str
    value: float
    limit: float
    x: float

    @property
    def proposal(self) -> bool:
        return self.name in PROPOSALS

    @property
    def margin(self) -> float:
        """Negative where the rule is broken."""
        return (1 if self.name in LOWER_BOUNDS else -1) * (self.value - self.limit) / abs(self.limit)

    @property
    def met(self) -> bool:
        return bool(self.margin > -1e-9)


def sliding(fc: float, area: float, Vp: float) -> float:
    """The shear in N at which the bottom flange of a Tx girder may slide: Avendaño and Bayrak (2008), 6.3."""
    return 0.16 * fc * area + Vp


def most_stirrups(Vc: float, cotangent: float = 1) -> float:
    """Vs, Avendaño and Bayrak (2008), Eqs. 5-9 and 5-10."""
    return 1.5 * Vc * cotangent


def limits_at(state: State) -> Iterator[tuple[str, str, str, str, float, float]]:
    depth, web, stirrups = state.american_depth, aashto.Web(state), aci.stirrup_force(state)
    index, Vs, least = stirrups / state.web, stirrups * depth, "Av fy / bw s at least"
    yield "aci-minimum", least, "ACI 318-08, Eqs. 11-13, 11-14", "stress", index, aci.minimum_stirrups(state)
    lowest = aashto.minimum_stirrups(state.fc)
    yield "aashto-minimum", least, "AASHTO LRFD (2007), Eq. 5.8.2.5-1", "stress", web.stirrups / web.bv, lowest
    if aci.well_prestressed(state):
        lowest = aci.minimum_by_tendons(state.span.main_chord.tendon_strength, state.web, depth, divisor=65)
        yield "proposed-minimum", f"{least}, with 1/65", PROPOSED + "Eq. 5-7", "stress", index, lowest
    if not stirrups:
        return
    if spacings := [each.spacing for each in state.section.stirrups if each.spacing]:
        widest = aci.widest_spacing(state, Vs)
        yield "aci-spacing", "s at most", "ACI 318-08, 11.4.5", "length", min(spacings), widest
    yield "aci-maximum", "Vs at most", "ACI 318-08, 11.4.7.9", "force", Vs, 8 * root(state.fc) * state.web * depth
    if state.section.prestressed:
        highest = most_stirrups(aci.detailed(state, False).term("Vc"))
        yield "proposed-maximum-aci", "Vs at most 1.5 Vc", PROPOSED + "Eq. 5-10", "force", Vs, highest

    simplified = aashto.simplified(state, False)
    Vc, Vs, highest = (simplified.term(name) for name in ("Vc", "Vs", "Vn_max"))
    yield "aashto-maximum", "Vc + Vs at most", "AASHTO LRFD (2007), Eq. 5.8.3.3-2", "force", Vc + Vs, highest
    if state.section.prestressed:
        highest = most_stirrups(Vc, simplified.term("cot_theta"))
        yield "proposed-maximum-aashto", "Vs at most 1.5 Vc cot theta", PROPOSED + "Eq. 5-9", "force", Vs, highest
    if any(steel.kind == "strand" for steel in state.section.member.steel):
        highest = sliding(state.fc, web.area, state.Vp)
        yield "proposed-sliding", "Vc + Vs at most 0.16 fc bv dv + Vp", PROPOSED + "6.3", "force", Vc + Vs, highest


def stirrup_limits(states: Iterable[State]) -> list[Limit]:
    """Each rule, where it is nearest to being broken."""
    worst: dict[str, Limit] = {}
    for state in states:
        with contextlib.suppress(NotApplicable):  # the rules that follow rest on a method that does not apply
            for row in limits_at(state):
                limit = Limit(*row, state.section.x)
                if limit.limit > 0 and (limit.name not in worst or limit.margin < worst[limit.name].margin - 1e-9):
                    worst[limit.name] = limit
    return sorted(worst.values(), key=lambda limit: limit.proposal)

"""AASHTO's rules, behind the interface of every code."""

import functools
from collections.abc import Iterator

from strutfield.checks.sections.capacity import Capacity, Term
from strutfield.checks.sections.cracked import StressLimits
from strutfield.checks.sections.plates import PSI_F, aci_plate_strain
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.state import State
from strutfield.codes.aashto import flexure, joint, locked_in, segmental, service, shear_2007, shear_2020, tie
from strutfield.codes.aashto.traffic import AashtoTraffic
from strutfield.codes.code import Code
from strutfield.codes.lightweight import weighs_little
from strutfield.codes.method import Method
from strutfield.codes.resistance import Pull, Resistance
from strutfield.codes.traffic import TrafficRules
from strutfield.member.frp import Plate

ONLY_IN_2020 = (
    *("lightweight", "aashto_negative_strain", "aashto_highest_fc", "aashto_highest_fy", "aashto_phi_unbonded"),
    *("aashto_grouted_duct", "aashto_ungrouted_duct"),
)


class AashtoResistance(Resistance):
    CURRENT, OLDER = ("aashto-2020",), ("aashto-2007-general", "aashto-2007-closed-form")
    STRESSES = service.STRESSES

    def __init__(self, method: Method, factored: bool = True, rules: TrafficRules | None = None) -> None:
        super().__init__(method, factored, rules)
        given = rules.rating.factors if rules else None
        self._phi_shear, self._phi_flexure = (given.phi_shear, given.phi_flexure) if given else (None, None)
        self._reductions = {action: rules and rules.reduction(action) for action in ("shear", "flexure")}
        self._ductile = functools.cache(self._ductile_factor)

    def _reduced(self, capacity: Capacity, action: str) -> Capacity:
        if not (factor := self._reductions[action]):
            return capacity
        term = Term("phi_c_phi_s", factor.value, "number", factor.clause)
        return capacity._replace(strength=factor.value * capacity.strength, terms=[*capacity.terms, term])

    def shear(self, state: State) -> Capacity:
        capacity = super().shear(state)
        if self._phi_shear:
            nominal, terms = capacity.strength / capacity.term("phi"), [t for t in capacity.terms if t.name != "phi"]
            capacity = capacity._replace(strength=nominal, terms=terms).reduced(self._phi_shear, "given", True)
        return self._reduced(capacity, "shear")

    def joint(self, state: State) -> Capacity:
        return self._reduced(joint.capacity(state, self.factored), "shear")

    def _ductile_factor(self, section: Section, side: int) -> float:
        return self._phi_flexure or tie.flexure_factor(section, section.chord(side))

    def _flexure(self, section: Section, side: int, axial: float) -> Capacity:
        capacity, chord, reduction = (
            flexure.nominal(section, side, axial),
            section.chord(side),
            self._reductions["flexure"],
        )
        if not self.factored:
            return capacity
        phi = flexure.resistance_factor(chord, capacity.term("eps_t"), self._ductile(section, side))
        capacity = capacity.reduced(phi, "given" if self._phi_flexure else "5.5.4.2", True)
        if reduction:  # K is a rule of the MBE, and so only for a rating
            cracking = flexure.cracking_moment(section, chord, axial)
            capacity = flexure.with_minimum_steel(capacity, cracking, reduction.value)
        return self._reduced(capacity, "flexure")

    def _steel(self, section: Section, side: int) -> Capacity:
        return self._reduced(tie.steel(section, side), "flexure")

    def _plate_force(self, section: Section, plate: Plate) -> float:
        reduction = self._reductions["flexure"]
        return (
            (reduction.value if reduction else 1)
            * PSI_F
            * plate.area
            * plate.modulus
            * aci_plate_strain(section, plate)
        )

    def pull(self, state: State, web: Capacity, moment: float) -> Pull:
        return tie.pull(state, web, moment, self._ductile(state.section, state.chord.side) if self.factored else None)

    def _allowed_tension(self, section: Section, fc: float) -> tuple[float, str]:
        return service.tension(section, fc), "5.9.2.3.2b"

    def _stress_limits(self, section: Section) -> StressLimits:
        share = section.figures.aashto_permit_stress
        return StressLimits(share, share)

    def conventions(self, span: Span) -> dict[str, tuple[str | float, str]]:
        return {"aashto_fpo": locked_in.convention(span)} if span.member.is_prestressed else {}

    def assumptions(self, span: Span) -> Iterator[str]:
        if self.method is shear_2020.GENERAL:
            return
        if unread := [f"codes.{key}" for key in ONLY_IN_2020 if key in span.figures.model_fields_set]:
            yield f"The shear strength of 2007 does not follow {', '.join(unread)}."
        if weighs_little(span.section(span.stations[0])):
            yield "The concrete is light, but counts as of normal weight in shear, which overstates its strength."


CODE = Code(
    {
        "aashto-2007-general": shear_2007.GENERAL,
        "aashto-2007-simplified": shear_2007.SIMPLIFIED,
        "aashto-segmental": segmental.LIMITED,
        "aashto-2020": shear_2020.GENERAL,
    },
    {"aashto-2007-closed-form": shear_2007.GENERAL_CLOSED_FORM, "aashto-segmental-no-limits": segmental.UNLIMITED},
    AashtoResistance,
    AashtoTraffic,
)

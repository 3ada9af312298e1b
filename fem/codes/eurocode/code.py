"""The Eurocodes' rules, behind the interface of every code."""

from collections.abc import Iterator

from strutfield.checks.sections.capacity import Capacity
from strutfield.checks.sections.cracked import StressLimits
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.span import Span
from strutfield.checks.sections.state import State
from strutfield.codes.code import Code
from strutfield.codes.eurocode import flexure, joint, service, shear_2004, shear_2023, tie
from strutfield.codes.eurocode.materials import partial_factors
from strutfield.codes.eurocode.traffic import EurocodeTraffic
from strutfield.codes.frp import fib_plate_strain
from strutfield.codes.lightweight import weighs_little
from strutfield.codes.resistance import Pull, Resistance
from strutfield.member.frp import Plate

ONLY_IN_2023 = "lightweight", "ec2_ktc"


class EurocodeResistance(Resistance):
    CURRENT, OLDER = ("ec2-2023", "ec2-2023-strain"), ("ec2",)
    STRESSES = service.STRESSES

    def _flexure(self, section: Section, side: int, axial: float) -> Capacity:
        return flexure.capacity(section, side, axial, self.factored)

    def _steel(self, section: Section, side: int) -> Capacity:
        return tie.steel(section, side, self.factored)

    def _plate_force(self, section: Section, plate: Plate) -> float:
        return plate.area * plate.modulus * fib_plate_strain(section, plate, self.factored)

    def pull(self, state: State, web: Capacity, moment: float) -> Pull:
        return tie.pull(state, web, moment, partial_factors(state.section, self.factored)[2])

    def joint(self, state: State) -> Capacity:
        return joint.capacity(state, self.factored)

    def _allowed_tension(self, section: Section, fc: float) -> tuple[float, str]:
        return service.tension(section, fc), "decompression" if section.figures.severe_exposure else "fctm"

    def _stress_limits(self, section: Section) -> StressLimits:
        given = section.figures
        concrete = given.ec2_traffic_compression if section.prestressed or given.severe_exposure else None
        return StressLimits(given.ec2_bar_stress, given.ec2_tendon_stress, True, concrete)

    def assumptions(self, span: Span) -> Iterator[str]:
        given = span.figures.model_fields_set
        if self.factored and "ec2_ktc" not in given:
            yield (
                "ktc is taken as 1, which holds for an fc at 28 days. If fc was measured on the old bridge, as on "
                "cores, the concrete gains no more strength; then give codes.ec2_ktc = 0.85."
            )
        if self.method is not shear_2004.EC2:
            return
        if unread := [f"codes.{key}" for key in ONLY_IN_2023 if key in given]:
            yield f"The shear strength of 2004 does not follow {', '.join(unread)}."
        if weighs_little(span.section(span.stations[0])):
            yield "The concrete is light, but counts as of normal weight in shear, which overstates its strength."


CODE = Code(
    {"ec2": shear_2004.EC2, "ec2-2023": shear_2023.SIMPLE},
    {"ec2-2023-strain": shear_2023.BY_STRAIN},
    EurocodeResistance,
    EurocodeTraffic,
)

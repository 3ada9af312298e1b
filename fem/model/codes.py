"""The choices that the current codes leave open, and their figures that no public source confirmed."""

from typing import Annotated, Any, Literal

from pydantic import PlainValidator

from strutfield.model.quantities import PSI, convert
from strutfield.model.table import Table, between
from strutfield.model.units import Length, Number, Stress

GAMMA_C, GAMMA_S = 1.5, 1.15  # the recommended partial factors on concrete and on steel

Share = Annotated[Number, between(0.1, 1)]
Coefficient = Annotated[Number, between(0, 20)]
PartialFactor = Annotated[Number, between(1, 3)]
HighestFy = Annotated[Stress, between(200, 1000, "MPa")]


def locked_in(value: Any) -> str | float:
    if isinstance(value, str) and value.lower() in ("code", "decompression"):
        return value.lower()
    stress = convert(value, "MPa", '"code", "decompression" or a stress', '"189 ksi"')
    if not (stress == 0 or 300 <= stress <= 2000):
        raise ValueError("must be 0, or from 300 to 2000 MPa; a bare number is in MPa, so write any other unit with it")
    return stress


LockedIn = Annotated[str | Stress, PlainValidator(locked_in, json_schema_input_type=str | float)]


class Codes(Table):
    """Figures for the checks by AASHTO LRFD (2020), ACI 318-19 and EN 1992-1-1 (2023). A run does not read them."""

    lightweight: Annotated[Number, between(0.75, 1)] = 1
    severe_exposure: bool = False
    joint: Literal["smooth", "rough"] | None = None
    joint_width: Annotated[Length, between(20, 5e4, "mm")] | None = None
    joint_stirrups: Annotated[Number, between(0, 1)] = 1

    frp_exposure: Share = 0.85

    aashto_fpo: LockedIn | None = None
    aashto_negative_strain: bool = False
    aashto_development: bool = True
    aashto_highest_fc: Annotated[Stress, between(20, 200, "MPa")] = 15e3 * PSI
    aashto_highest_fy: HighestFy = 100e3 * PSI
    aashto_phi_unbonded: Share = 0.85
    aashto_grouted_duct: Annotated[Number, between(0, 2)] = 0
    aashto_ungrouted_duct: Annotated[Number, between(0, 2)] = 1
    aashto_end_shear: Share = 0.18
    aashto_phi_unbonded_flexure: Share = 0.9
    aashto_cracking: Annotated[Number, between(1, 2)] = 1.6
    aashto_cracking_prestress: Annotated[Number, between(1, 2)] | None = None
    aashto_block_stress: Share | None = None
    aashto_yield_ratio: Share | None = None
    aashto_permit_stress: Share = 0.9
    aashto_joint_fy: HighestFy = 60e3 * PSI
    aashto_release_compression: Share = 0.65
    aashto_release_bars: bool = False
    aashto_unbonded_tension: Annotated[Stress, between(0, 10, "MPa")] = 0

    aci_phi: Share = 0.75
    aci_vc: Coefficient = 2
    aci_vc_steel: Coefficient = 8
    aci_vci_floor: Coefficient = 1.7
    aci_vci_floor_prestressed: Coefficient = 2
    aci_wire_fy: HighestFy = 80e3 * PSI

    ec2_gamma_v: PartialFactor = 1.4
    ec2_gamma_c: PartialFactor = GAMMA_C
    ec2_gamma_s: PartialFactor = GAMMA_S
    ec2_ktc: Share = 1
    ec2_nu: Share = 0.5
    ec2_release: Annotated[Number, between(1, 2)] = 1.25
    ec2_release_compression: Share = 0.6
    ec2_permanent_compression: Share = 0.45
    ec2_traffic_compression: Share = 0.6
    ec2_bar_stress: Share = 0.8
    ec2_tendon_stress: Share = 0.75

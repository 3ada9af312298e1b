"""AASHTO's LRFD specifications, its Manual for Bridge Evaluation (MBE), and its guide for segmental bridges."""

from strutfield.codes.inputs import Inputs

INPUTS = Inputs(
    vehicles=("HL-93", "Type 3", "Type 3S2", "Type 3-3", "Legal lane", "SU4", "SU5", "SU6", "SU7", "EV2", "EV3"),
    with_a_lane=("HL-93", "Legal lane"),
    keys=(
        *("adtt", "condition", "pair_spacing", "skew", "Kg", "J", "cross_section", "lever_rule"),
        *("factors.inventory", "factors.operating", "factors.service", "factors.legal_service"),
        *("factors.permit_service", "factors.phi_shear", "factors.phi_flexure", "factors.system"),
        *("factors.shear_system", "factors.multiple_presence"),
    ),
    figures="aashto_",
    levels=("design", "legal", "permit"),
    two_design_levels=("inventory", "operating"),
)

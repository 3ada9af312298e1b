"""The Eurocodes, with their recommended values: EN 1992-1-1 for resistance, and EN 1990 and 1991-2 for loads."""

from strutfield.codes.inputs import Inputs

INPUTS = Inputs(
    vehicles=("LM1",),
    with_a_lane=("LM1",),
    keys=(
        *("carriageway", "other_lanes", "factors.design", "factors.tandem", "factors.uniform"),
        *("factors.frequent_tandem", "factors.frequent_uniform"),
    ),
    figures="ec2_",
)

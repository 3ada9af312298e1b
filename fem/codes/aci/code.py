"""ACI's methods by name."""

from strutfield.codes.aci import shear_2008, shear_2019
from strutfield.codes.code import Code

CODE = Code(
    {
        "aci318-08-simple": shear_2008.SIMPLE,
        "aci318-08-detailed": shear_2008.DETAILED,
        "aci318-19": shear_2019.DETAILED,
    },
    {"aci318-19-simple": shear_2019.SIMPLE},
)

"""The methods by name."""

from collections.abc import Iterable

from strutfield.checks import aashto, aci, european, fields, houston, mahgoub, segmental
from strutfield.model.errors import ModelError
from strutfield.model.table import suggestion

USUAL = {
    "aci318-08-simple": aci.SIMPLE,
    "aci318-08-detailed": aci.DETAILED,
    "aashto-2007-general": aashto.GENERAL,
    "aashto-2007-simplified": aashto.SIMPLIFIED,
    "aashto-segmental": segmental.LIMITED,
    "houston": houston.HOUSTON,
    "mahgoub": mahgoub.MAHGOUB,
    "straight-field": fields.STRAIGHT,
    "deviated-field": fields.DEVIATED,
    "ec2": european.EC2,
    "mc2010": european.MC2010,
}
METHODS = USUAL | {
    "aashto-2007-closed-form": aashto.GENERAL_CLOSED_FORM,
    "aashto-segmental-no-limits": segmental.UNLIMITED,
    "straight-field-sia262": fields.STRAIGHT_SIA,
}


def chosen(names: str | Iterable[str] | None) -> list[str]:
    if names is None:
        return list(USUAL)
    listed = [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(names)
    for name in listed or [""]:
        if not isinstance(name, str) or name not in (*METHODS, "all"):
            raise ModelError(f"methods = {name!r}: unknown; {suggestion(str(name), [*METHODS, 'all'])}")
    return list(METHODS if "all" in listed else dict.fromkeys(listed))

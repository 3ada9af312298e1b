"""Every shear method by name: those of the codes, and then those of researchers."""

from collections.abc import Iterable

from strutfield.checks.methods import houston, mahgoub, stress_fields
from strutfield.codes import catalog
from strutfield.codes.code import Code
from strutfield.model.errors import ModelError
from strutfield.model.table import suggestion

CODES: dict[str, Code] = {name: catalog.load(name) for name in catalog.FOLDERS}
SOURCES = CODES | {
    "houston": Code({"houston": houston.HOUSTON}, {}),
    "mahgoub": Code({"mahgoub": mahgoub.MAHGOUB}, {}),
    "stress fields": Code(
        {"straight-field": stress_fields.STRAIGHT, "deviated-field": stress_fields.DEVIATED},
        {"straight-field-sia262": stress_fields.STRAIGHT_SIA},
    ),
}
USUAL = {name: method for each in SOURCES.values() for name, method in each.usual.items()}
METHODS = USUAL | {name: method for each in SOURCES.values() for name, method in each.on_request.items()}
FILES = {name: source for source, each in SOURCES.items() for name in (*each.usual, *each.on_request)}
RESISTANCES = {name: each.resistance for each in CODES.values() if each.resistance for name in each.resistance.CURRENT}


def chosen(names: str | Iterable[str] | None) -> list[str]:
    if names is None:
        return list(USUAL)
    listed = [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(names)
    for name in listed or [""]:
        if not isinstance(name, str) or name not in (*METHODS, "all"):
            raise ModelError(f"methods = {name!r}: unknown; {suggestion(str(name), [*METHODS, 'all'])}")
    return list(METHODS if "all" in listed else dict.fromkeys(listed))

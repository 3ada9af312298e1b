"""The prestress and the camber, as the summaries of a check and of a rating give them, and as rows of text."""

from collections.abc import Iterator, Mapping
from typing import Any

from strutfield.checks.sections.capacity import MissingLibrary
from strutfield.checks.sections.span import Span
from strutfield.life.camber import STATES, camber
from strutfield.life.losses import Ageing, midlength
from strutfield.life.work import work_stresses
from strutfield.member.member import Member
from strutfield.member.resolve import without_damage
from strutfield.member.steel import LineSteel
from strutfield.model.display import Units
from strutfield.model.errors import ModelError
from strutfield.model.life_problems import loss_methods
from strutfield.model.quantities import YEAR

PARTS = "shrinkage", "creep", "relaxation", "deck_shrinkage"
COLUMNS = {
    "jacking_MPa": "Jacking",
    "immediate_loss_MPa": "Immediate",
    **{f"{part}_MPa": part.replace("_", " ").capitalize() for part in PARTS},
    "long_term_loss_MPa": "Long-term",
    "effective_MPa": "Effective",
}


def prestress_entry(steel: LineSteel, span: Span, ageing: Ageing | None) -> dict[str, Any]:
    """What the model does not say enough to tell is None."""
    assert steel.prestress
    x, prestress = midlength(steel), steel.prestress
    layers = (each for each in span.section(x).layers if each.steel.name == steel.name)
    effective = next((each.stress for each in layers), prestress.effective)
    entry: dict[str, Any] = {"name": steel.name, "x_mm": x, "method": None} | dict.fromkeys(COLUMNS)
    entry |= {"jacking_MPa": float(prestress.initial) if prestress.jacked else None, "fpy_MPa": float(steel.fy)}
    if effective is not None and prestress.effective is None:
        lost = float(prestress.lost_at(x))
        entry |= {"long_term_loss_MPa": lost, "immediate_loss_MPa": prestress.initial - lost - effective}
    if ageing and steel.name in ageing.methods:
        entry |= {f"{part}_MPa": value for part, value in zip(PARTS, ageing.at_midlength(steel), strict=True)}
        entry["method"] = ageing.methods[steel.name]
    return entry | {"effective_MPa": effective and float(effective)}


def life_keys(typed: Member, as_it_stands: Span | None, span: Span | None) -> dict[str, Any]:
    """The last is that of the girder without damage."""
    if not (as_it_stands and span):
        return {"prestress": []}
    ages = typed.is_prestressed and (typed.model.life or loss_methods(typed.model))
    ageing = Ageing(without_damage(typed)) if ages else None
    keys: dict[str, Any] = {
        "prestress": [prestress_entry(each, span, ageing) for each in span.member.line_steel if each.prestress]
    }
    if work := list(work_stresses(as_it_stands)):
        keys["work_stresses"] = work
    try:
        found = ageing and camber(ageing)
    except MissingLibrary as refusal:
        raise ModelError(f"life: {refusal}") from None
    if ageing and found:
        release, deck, today = ageing.ages
        keys["camber"] = [
            {"state": state, "age_days": float(age), "x_mm": found.x, "camber_mm": rise}
            for state, age, rise in zip(STATES, (release, deck, deck, today), found.rises, strict=True)
        ]
        keys["restraint_moments"] = [{"x_mm": x, "moment_kNm": each / 1e6} for x, each in found.restraints.items()]
    return keys


def life_tables(summary: Mapping[str, Any], units: Units) -> Iterator[list[list[str]]]:
    """Each has its header first."""
    entries, stress = summary["prestress"], units.strength
    if any(each["long_term_loss_MPa"] is not None for each in entries):
        keys = [key for key in COLUMNS if any(each[key] for each in entries) or key == "long_term_loss_MPa"]
        rows = [[each["name"], *("-" if each[x] is None else stress.number(each[x]) for x in keys)] for each in entries]
        yield [[f"Prestress at midlength, {stress.label}", *map(COLUMNS.__getitem__, keys)], *rows]
    if states := summary.get("camber"):
        heading = f"Camber at x = {units.length.show(states[0]['x_mm'])}"
        rows = [
            [each["state"], shown_age(each["age_days"]), units.displacement.show(each["camber_mm"])] for each in states
        ]
        yield [[heading, "Age", "Upward"], *rows]
    if joints := summary.get("restraint_moments"):
        rows = [
            [f"x = {units.length.show(each['x_mm'])}", units.moment.show(1e6 * each["moment_kNm"])] for each in joints
        ]
        yield [["Restraint of creep and shrinkage", "Sagging"], *rows]
    if work := summary.get("work_stresses"):
        columns = [f"{name}, {units.stress.label}" for name in ("Compression", "Tension")]
        rows = [
            [each["state"], *(stress_and_place(each, key, units) for key in ("compression", "tension"))]
            for each in work
        ]
        yield [["Under the permanent loads", *columns], *rows]


def stress_and_place(entry: Mapping[str, Any], key: str, units: Units) -> str:
    stress = entry[f"{key}_MPa"]
    return f"{units.stress.number(stress)} at {units.length.show(entry[f'{key}_x_mm'])}" if stress else "-"


def shown_age(days: float) -> str:
    return f"{days:.4g} d" if days < 2 * YEAR else f"{days / YEAR:.3g} yr"

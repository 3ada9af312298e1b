"""The model's damage as defects, each given to the steel that it touches, and described in words."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from strutfield.materials.law import Law
from strutfield.member.condition import rupture_strain, stretches
from strutfield.member.member import Member
from strutfield.member.steel import Defect, LineSteel, Stage, Steel, StirrupZone
from strutfield.model.damage import Damage, named
from strutfield.model.defaults import tables
from strutfield.model.model import Model

S = TypeVar("S", bound=Steel)
EVERYWHERE = (-math.inf, math.inf)


def resolve_defect(name: str, damage: Damage, model: Model) -> Defect:
    steel = dict(tables(model, "strands", "tendons", "bars", "stirrups"))
    names = tuple(
        each for each in named(damage.steel or damage.ungrouted or "", steel) if not steel[each]._given("stage")
    )
    extent = -math.inf if damage.from_ is None else damage.from_, math.inf if damage.to is None else damage.to
    loss = 1.0 if damage.loss is None else damage.loss
    if damage.spalled:
        return Defect(name, "spall", extent, damage.spalled, loss)
    if damage.ungrouted:
        return Defect(name, "void", extent, EVERYWHERE, loss, names)
    if damage.cut is not None:
        return Defect(name, "cut", extent, damage.heights or EVERYWHERE, damage.cut / steel[names[0]].count, names)
    return Defect(name, "corrosion", extent, damage.heights or EVERYWHERE, loss, names, damage.rupture_strain)


def resolve_damage(model: Model) -> list[Defect]:
    return [
        replace(resolve_defect(name, damage, model), stage=Stage.SERVICE if damage.stage else Stage.RELEASE)
        for name, damage in tables(model, "damage")
    ]


def as_built(member: Member) -> Member:
    """Before the damage that arrives in service."""

    def early(defects: Iterable[Defect]) -> list[Defect]:
        return [each for each in defects if each.stage is Stage.RELEASE]

    steel = [replace(each, defects=tuple(early(each.defects))) for each in member.steel]
    return replace(member, defects=early(member.defects), steel=steel)


def damaged(steel: S, defects: Sequence[Defect]) -> S:
    """Spalling takes the bond of any line of steel that it lays bare."""
    is_embedded = isinstance(steel, LineSteel) and not steel.is_external
    ours = [each for each in defects if steel.name in each.steel or (each.kind == "spall" and is_embedded)]
    return replace(steel, defects=tuple(each for each in ours if each.loss or each.rupture_strain))


def touches(defect: Defect, steel: Steel) -> bool:
    if isinstance(steel, LineSteel):
        return any(defect.kind != "void" or each.end > each.start for each in stretches(steel.line, defect))
    start, end = (steel.start, steel.end) if isinstance(steel, StirrupZone) else EVERYWHERE
    return max(start, defect.extent[0]) < min(end, defect.extent[1])


def steel_of(member: Member, defect: Defect) -> list[Steel]:
    return [each for each in (*member.steel, *member.stirrups) if each.name in defect.steel]


def place_of(defect: Defect, member: Member) -> str:
    (start, end), show = defect.extent, member.units.length.show
    if defect.extent == EVERYWHERE:
        place = "over the whole length"
    elif start == end:
        place = f"at x = {show(start)}"
    else:
        first = "the left end" if math.isinf(start) else f"x = {show(start)}"
        place = f"from {first} to {'the right end' if math.isinf(end) else f'x = {show(end)}'}"
    if defect.heights == EVERYWHERE:
        return place
    return f"{place}, between heights of {show(defect.heights[0])} and {show(defect.heights[1])}"


def extent_of_loss(defect: Defect, member: Member) -> str:
    """In a few words."""
    names, steel, share = ", ".join(defect.steel), steel_of(member, defect), f"{100 * defect.loss:.3g}%"
    if defect.kind == "cut" and isinstance(cut := steel[0], LineSteel):
        return f"{round(defect.loss * cut.count)} of the {cut.count} in {names} cut"
    words = {"spall": f"{share} of the concrete's width lost", "void": f"no grout around {names}"}
    return words.get(defect.kind, f"{share} of the area of {names} lost")


def consequences(defect: Defect, member: Member) -> Iterator[str]:
    steel, show = steel_of(member, defect), member.units.length.show

    def listed(values: Iterable[str]) -> str:
        return " or ".join(dict.fromkeys(values))

    if defect.kind == "void":
        yield "the tendon is unbonded there, and its duct takes more of the web"
    elif defect.kind == "spall":
        bared = [each.name for each in member.line_steel if touches(defect, each) and not each.is_external]
        if bared and defect.loss:
            state = "lost" if defect.loss >= 1 else "reduced, if it can slip,"
            yield f"the bond of {', '.join(bared)} is {state} there"
    elif defect.loss or defect.rupture_strain:
        if defect.kind == "corrosion" and defect.loss < 1:
            yield f"the rest breaks at a strain of {listed(f'{rupture_strain(each, defect):.1%}' for each in steel)}"
        broken = [
            each.anchorage.transfer_length or each.anchorage.length
            for each in steel
            if isinstance(each, LineSteel)
            and each.bonded
            and (each.prestress or defect.kind == "cut" or defect.loss >= 1)
        ]
        if broken and defect.loss:
            yield f"what is lost anchors again over {listed(map(show, broken))}"
        if unbonded := [each.name for each in steel if not each.bonded]:
            yield f"without grout, {', '.join(unbonded)} loses it from end to end"


def described(defect: Defect, member: Member) -> str:
    when = ", in service" * (defect.stage is Stage.SERVICE)
    return "; ".join(
        [f"{extent_of_loss(defect, member)} {place_of(defect, member)}{when}", *consequences(defect, member)]
    )


def has_effect(defect: Defect, member: Member) -> bool:
    steel = steel_of(member, defect)
    return not steel or any(touches(defect, each) for each in steel)


def idle_damage(member: Member) -> Iterator[str]:
    for defect in member.defects:
        if not has_effect(defect, member):
            yield (
                f"{defect.name} has no effect, as no length of {', '.join(defect.steel)} lies "
                f"{place_of(defect, member)}. Correct its from and to."
            )
        elif defect.kind == "spall" and min(high - low for low, high in (defect.extent, defect.heights)) < 1:
            yield f"{defect.name} takes next to no concrete {place_of(defect, member)}. Check its size and its units."


def damage_assumptions(member: Member, law: Law) -> Iterator[str]:
    kinds = {each.kind for each in member.defects}
    early = [each.name for each in member.defects if each.stage is Stage.RELEASE]
    if early:
        subject = f"The damage of {', '.join(early)}" if member.is_damaged_later else "The damage"
        yield f"{subject} is taken to be there from the start, so the damaged member also carries its construction."
    if any(each.kind == "spall" and each.stage is Stage.SERVICE for each in member.defects):
        yield "Steel that is laid bare in service lacks its bond there from the start."
    if "spall" in kinds:
        yield "Spalled concrete keeps its weight, stirrups in it stay anchored, and bare bars do not buckle."
    if any(
        each.kind == "void" or (each.kind == "spall" and each.loss >= 1 and touches(each, steel))
        for steel in member.line_steel
        for each in steel.defects
    ):
        yield (
            "Steel that has lost its bond makes the member act as an arch, which can raise its strength in shear. "
            "Run it without the damage too, and take the lower strength."
        )
    if "corrosion" in kinds and not law.steel_ruptures:
        yield f"Steel never breaks under the {member.analysis.law} law, so lost ductility is not counted."

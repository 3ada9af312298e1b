"""What the checks make of a girder's damage and of its bars' ends, and what they leave out."""

from collections.abc import Iterator

from strutfield.member.damage import extent_of_loss, has_effect, place_of
from strutfield.member.member import Member

COUNTED = {
    "corrosion": (
        "Corroded steel counts with the area that is left at each section. Its lost ductility counts only in flexure; "
        "the shear methods still assume that stirrups yield without breaking."
    ),
    "cut": "Cut steel counts again only as far as its transfer and development lengths allow.",
    "spall": (
        "Spalling is taken from the section's properties and its flexural strength, from the joint with a deck, and "
        "from the web's width where it reaches beyond a sixth of the depth. The shear methods still measure depths "
        "from the original faces, and no check counts the bond that bare bars lose between their ends, or the damage "
        "to a bearing."
    ),
    "void": "Where its grout is missing, a tendon is unbonded, and its duct counts as an empty one.",
}


def damage_warnings(member: Member) -> Iterator[str]:
    assert member.girder
    for defect in (each for each in member.defects if has_effect(each, member)):
        (start, end), reach = defect.extent, member.girder.depth
        note = f"{defect.name} is counted: {extent_of_loss(defect, member)} {place_of(defect, member)}."
        if any(start < each.x + reach and each.x - reach < end for each in member.supports):
            note += " Within about a depth of a support, lost stirrups, web and grout count at the first section."
        yield note
    if member.is_damaged_later and member.deck:
        yield "The forces that damage sets free in service act on the girder together with its deck."
    yield from (words for kind, words in COUNTED.items() if any(each.kind == kind for each in member.defects))
    if any(each.heights[1] < float("inf") for steel in member.stirrups for each in steel.defects):
        yield "Stirrups that are corroded between two heights count as corroded over their whole height."
    if bars := [each.name for each in member.line_steel if each.develops and each.kind == "bar"]:
        yield f"Near their ends, {', '.join(bars)} count in proportion to the stress that they can anchor."

"""A girder as one code has it, with that code's moduli and the effective width of its flanges."""

from collections.abc import Iterator

from strutfield.checks.sections.capacity import Term
from strutfield.checks.sections.span import Span
from strutfield.codes.resistance import Resistance
from strutfield.member.member import Member
from strutfield.member.resolve import resolve
from strutfield.model.members import Mix


def is_settled(mix: Mix) -> bool:
    """Whether the model itself fixes its modulus."""
    return bool(mix.Ec or mix.eps0)


def with_moduli(member: Member, resistance: Resistance) -> Member:
    mixes = {key: getattr(member.model, key) for key in ("concrete", "deck")}
    own = {
        key: mix.model_copy(update={"Ec": resistance.modulus(mix)})
        for key, mix in mixes.items()
        if mix and not is_settled(mix)
    }
    return resolve(member.model.model_copy(update=own)) if own else member


def basis_terms(span: Span) -> list[Term]:
    """The widths are those of the top, at the middle of the longest span and wherever else it is less."""
    member, shape = span.member, span.stages.shape(sum(span.longest) / 2)
    terms = [Term("Ec", member.concrete.Ec, "stress")]
    terms += [Term("deck_Ec", member.deck.concrete.Ec, "stress")] if member.deck else []
    terms.append(Term("effective_width", shape.effective_widths[-1], "length"))
    supports = span.statics.supports
    inner = [span.stages.shape(each.x) for each in supports if each.clamps or each in supports[1:-1]]
    if narrowed := [each.effective_widths[-1] for each in inner if each.whole is not each]:
        terms.append(Term("effective_width_at_supports", min(narrowed), "length"))
    return terms


def basis_notes(typed: Member, span: Span, resistance: Resistance) -> Iterator[str]:
    units, found = typed.units, {each.name: each.value for each in basis_terms(span)}
    mixes = (("Ec", "girder", typed.model.concrete), ("deck_Ec", "deck", typed.model.deck))
    moduli = [
        f"{units.strength.show(found[key])} in the {part} ({'given' if is_settled(mix) else resistance.MODULUS})"
        for key, part, mix in mixes
        if mix
    ]
    yield f"Ec is {' and '.join(moduli)}."
    whole = span.stages.shape(sum(span.longest) / 2).sound_widths[-1]
    words = f"The effective width is {units.length.show(found['effective_width'])} of {units.length.show(whole)}"
    if width := found.get("effective_width_at_supports"):
        words += f" in the longest span, and {units.length.show(width)} over the supports. All the bars there count"
    yield f"{words} ({resistance.FLANGES})."

"""What the reader of a rating should know: what may change the answer, what is routine, and what is left out."""

from collections.abc import Iterator

from strutfield.checks.damage import damage_warnings
from strutfield.checks.methods.registry import METHODS
from strutfield.checks.sections.section import HOGGING
from strutfield.life.work import work_warnings
from strutfield.member.unread import Command, no_use_for, unread_by
from strutfield.model.noted import unread
from strutfield.rating.by_code import CodeRating, lowest
from strutfield.rating.girder import STUB, RatedGirder

WIDEST_STIRRUPS = 0.75  # of d: EN 1992-1-1, 9.2.2(6), and about AASHTO's 0.8 dv
ALWAYS_READ = "rating.code", "rating.vehicles", "rating.vehicle_file"


def about_the_web(girder: RatedGirder) -> Iterator[str]:
    """A section that is flattered need not be the one that governs, so these look along the whole girder."""
    member, sections = girder.member, girder.sheared
    sparse = [
        each.x
        for each in sections
        if min((family.spacing or 0 for family in each.stirrups), default=0)
        > 1.001 * WIDEST_STIRRUPS * (max(each.sagging.depth, each.hogging.depth, 0.8 * each.shape.depth))
    ]
    if sparse:
        yield (
            f"Stirrups are more than {WIDEST_STIRRUPS:g} d apart, first at x = {member.units.length.show(sparse[0])}. "
            "They count in full, although a crack may pass between them; rate the girder without them too."
        )


def about_the_stages(girder: RatedGirder) -> Iterator[str]:
    """For a girder that is rated in service, where it matters which section carries a load."""
    member = girder.member
    unsaid = [
        f"loads[{number}]"
        for number, load in enumerate(member.model.loads, 1)
        if load.constant and load.kind == "DC" and load.height is None and "before_deck" not in load.model_fields_set
    ]
    if member.deck and unsaid:
        yield (
            f"The girder and its deck carry {', '.join(unsaid)} together, as they do a barrier. If the bare girder "
            "carried that weight, as it does formwork, the service factor is too high. Say which with before_deck."
        )


def about_the_system(rating: CodeRating) -> Iterator[str]:
    girder = rating.girder
    for name, vehicles in rating.lifting.items():
        yield (
            f"The girder lifts off {name} at a factor of {', '.join(vehicles)}. The rating holds beyond "
            "that only if the bearing is tied down; if it is, add held_down = true."
        )
    if rating.opening:
        yield (
            f"Sagging opens the joint at a pier's diaphragm at a factor of {', '.join(rating.opening)}. That is no "
            "failure, as the girders stand on their own bearings, but a loaded span then sags a few per cent more "
            "than is rated. If bottom steel crosses the diaphragm, give it."
        )
    for name, overhang in zip(("left", "right"), girder.overhangs, strict=True):
        if overhang.depths > STUB[0] and not girder.span.section(overhang.bearing).had_steel(HOGGING):
            yield (
                f"The overhang at the {name} end carries traffic, but has no top steel. Only uncracked concrete holds "
                "it, and that counts for less as it gets longer. If it has top bars, give them."
            )


def cautions(rating: CodeRating) -> Iterator[str]:
    """Each of these may change the answer."""
    member, girder, worst = rating.member, rating.girder, lowest(rating.governing)
    for action in dict.fromkeys(each.action for each in rating.ratings if not each.factor):
        yield f"The girder fails the {action} check under its permanent loads alone, so that factor is given as 0."
    if member.lacks_losses:
        yield (
            f"No long-term losses are given for {', '.join(member.lacks_losses)}, so the factors are too high, in "
            "service most of all. Give losses, or the effective stress, or a [life] table to have them computed."
        )
    if rating.lacks_distribution:
        yield (
            "A distribution factor is missing, so one whole lane is put on this girder. That is unsafe if it "
            "carries more; give rating.shear_distribution and rating.moment_distribution."
        )
    yield from work_warnings(rating.life.get("work_stresses", []))
    yield from about_the_system(rating)
    yield from member.doubts
    if girder.member is not member:
        yield (
            'As safety.strengths is "mean", the formulas take the characteristic strengths that follow from the '
            f"model's. The girder's fc is then {member.units.strength.show(girder.member.concrete.fc)}."
        )
    if rating.at is not None:
        yield f"Only the section at x = {member.units.length.show(rating.at)} is rated. Another may be weaker."
    if scaled := [load.name for load in member.loads if not load.constant]:
        yield f"The rating leaves out {', '.join(scaled)}; if a load is permanent, give it constant = true."
    yield from rating.rules.cautions(girder.span, [each.vehicle for each in rating.traffic])
    yield from about_the_web(girder)
    if any(each.action == "service" for each in rating.ratings):
        yield from about_the_stages(girder)
    yield from (f"Where the {worst.action} factor is least: {note}" for note in worst.finding.balance.capacity.notes)


def assumptions(rating: CodeRating) -> Iterator[str]:
    member, span = rating.girder.member, rating.girder.span
    yield from rating.rules.assumptions(span)
    yield from rating.resistance.assumptions(span)
    if not span.statics.beam.is_determinate:
        yield (
            "The forces are elastic, with the secondary effects of prestress. Cracking, creep, temperature and "
            "settlement do not change them."
        )
    if bars := [each.name for each in member.line_steel if each.kind == "bar" and not each.develops]:
        yield f"Full anchorage is assumed right up to the ends of {', '.join(bars)}; give their ends to check it."
    if span.bends and not rating.resistance.method.counts_bent_bars:
        yield "Bent-up bars carry no shear in this method."
    yield from damage_warnings(member)
    yield from member.prestress_assumptions
    for each in rating.ratings:
        yield from (f"Where the {each.action} factor is least: {note}" for note in each.finding.balance.capacity.notes)


def routine(rating: CodeRating, command: Command = Command.RATE) -> list[str]:
    """The assumptions that are not among the cautions, and the keys that had no effect."""
    said, figures = set(cautions(rating)), (each.span.figures for each in (rating.girder, rating.sound))
    found = [each for each in dict.fromkeys(assumptions(rating)) if each not in said]
    ours, theirs = (list(unread(each, "codes")) for each in figures)
    keys = [*unread_by(command, rating.member.model), *(each for each in ours if each in theirs)]
    keys += (each for each in unread(rating.rules.rating, "rating") if each not in ALWAYS_READ)
    return [*no_use_for(command, keys), *found]


def warnings(rating: CodeRating, command: Command = Command.RATE) -> list[str]:
    """About this model. What no rating covers is in `scope`."""
    return [*cautions(rating), *routine(rating, command)]


def scope(rating: CodeRating) -> Iterator[str]:
    yield "No code was read in its original text. Confirm the clauses, and every factor that is from memory."
    if rating.method in rating.resistance.OLDER:
        current = METHODS[rating.resistance.CURRENT[0]].edition
        yield f"Only the shear strength follows {rating.edition}. The other actions follow {current}."
    if rating.girder.member is rating.member:
        yield "The model's fc, fy and fpu count as specified or characteristic values, and its prestress as final."
    yield (
        "Not rated: the deck slab, bearings, end zones, the substructure, torsion, fatigue, deflection, "
        "temperature, and the code's rules of detailing."
    )
    if any(each.last_wheel != each.end for each in rating.girder.overhangs):
        yield "Traffic on an overhang of under half the depth passes, wholly or in part, straight to the bearing."
    if rating.member.deck and not rating.knows_joint:
        yield 'The joint with the deck is taken to hold. To rate it, give codes.joint as "rough" or "smooth".'
    yield "The whole width of every flange and of the deck counts as effective."
    yield from rating.rules.scope()
    if not rating.rating.service:
        yield "No service limit is rated, as rating.service is false."

"""Warnings about what a rating takes for granted in its girder."""

from collections.abc import Iterator

from strutfield.rating.girder import RatedGirder

WIDEST_STIRRUPS = 0.75  # of d: EN 1992-1-1, 9.2.2(6), and about AASHTO's 0.8 dv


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

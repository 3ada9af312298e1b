"""The girders of a bridge that are rated, each as a model of its own."""

from strutfield.checks.methods.registry import CODES
from strutfield.codes.across import is_exterior, layout_of, outer_web
from strutfield.member.member import Member
from strutfield.member.resolve import resolve
from strutfield.model.errors import ModelError
from strutfield.model.rating import Rating

INTERIOR, EXTERIOR = "interior", "exterior"
ROUNDED = 5  # mm


def position_of(rating: Rating) -> str:
    return EXTERIOR if is_exterior(rating) else INTERIOR


def top_width(member: Member) -> float:
    assert member.girder
    profile = member.girder.typical.profile
    return member.deck.width if member.deck else float(profile.widths[profile.heights > profile.depth / 2].max())


def own_overhang(member: Member, rating: Rating) -> float:
    """From the girder's centre line to the edge, were the model that of an exterior girder."""
    assert member.girder
    width = top_width(member)
    is_shared = rating.girder_spacing and rating.girders != 1 and (member.deck or member.girder.webs == 1)
    return width - (rating.girder_spacing or 0) / 2 if is_shared else width / 2


def kerb_from_centre(member: Member, rating: Rating) -> float | None:
    """From the centre line of the exterior girder."""
    assert member.girder
    if not (layout := layout_of(rating, member.girder)):
        return None
    reach = layout.road / 2 - layout.centres[-1]
    if rating.kerb is not None and abs(reach - outer_web(member.girder) - rating.kerb) > 10 * ROUNDED:
        show = member.units.length.show
        raise ModelError(
            f"rating.kerb = {show(rating.kerb)}: the carriageway puts it at {show(reach - outer_web(member.girder))}; "
            "correct one of the two, or remove one"
        )
    if layout.road < 3000:
        raise ModelError(f"rating.kerb: leaves a road of {layout.road:.0f} mm, which holds no lane; move it outward")
    return reach


def overhang_of(member: Member, rating: Rating) -> float:
    """With `all`, the model is of an interior girder, so a deck that is not described must at least reach the kerb."""
    overhang, kerb = rating.overhang or own_overhang(member, rating), kerb_from_centre(member, rating)
    if kerb is None or kerb <= overhang + ROUNDED:
        return overhang
    is_unknown = not rating.overhang and rating.girder != EXTERIOR and (rating.girders or 0) > 2
    if is_unknown and kerb <= (rating.girder_spacing or 0) and (rating.girder == INTERIOR or can_widen(member)):
        return kerb
    key, show = "carriageway" if rating.carriageway else "kerb", member.units.length.show
    raise ModelError(
        f"rating.{key} = {show(getattr(rating, key))}: the kerb lies outside the deck, {show(kerb)} from the centre of "
        f"the exterior girder, where the deck reaches {show(max(overhang, 0))}; lessen it, or give rating.overhang"
    )


def can_widen(member: Member) -> bool:
    return bool(member.deck or (member.model.girder and member.model.girder.tee))


def exterior_girder(member: Member, rating: Rating) -> Member:
    """Its deck, or the flange of a tee, reaches from halfway to the next girder to the edge."""
    model, wider = member.model, overhang_of(member, rating) - own_overhang(member, rating)
    if abs(wider) <= ROUNDED:
        return member
    if model.deck:
        return resolve(model.replace(deck=model.deck.replace(width=f"{model.deck.width + wider:.2f} mm")))
    if not (model.girder and (tee := model.girder.tee)):
        raise ModelError(
            f"rating.overhang = {member.units.length.show(rating.overhang or 0)}: only a [deck] or a tee can be given "
            'another width; remove it, and rate a model of that girder with girder = "exterior"'
        )
    return resolve(model.replace(girder=model.girder.replace(tee=tee.replace(width=f"{tee.width + wider:.2f} mm"))))


def furnished(member: Member, rating: Rating) -> tuple[Member, Rating]:
    """With an equal share of the barriers (AASHTO LRFD, 4.6.2.2.1), and the surfacing that lies above it."""
    assert member.girder
    if not (layout := layout_of(rating, member.girder)) or not (rating.barrier or rating.surfacing):
        return member, rating
    outer = (layout.road - (layout.girders - 2) * layout.spacing) / min(layout.girders, 2)
    road, length = outer if is_exterior(rating) else layout.spacing, member.girder.length
    weights = {"DC": 2 * (rating.barrier or 0) / layout.girders}
    weights["DW"] = (rating.surfacing or 0) * rating.surfacing_weight * max(road, 1)
    shared = {"from": 0, "to": length, "constant": True, "before_deck": False}
    loads = [shared | {"force": f"{length * each:.2f} N", "kind": kind} for kind, each in weights.items() if each]
    return resolve(member.model.replace(loads=[*member.model.loads, *loads])), rating


def girders_of(member: Member, rating: Rating) -> list[tuple[Member, Rating]]:
    if (rules := CODES[rating.code].traffic) and rules(rating).is_whole_bridge(member):
        if rating.girder != INTERIOR or rating.girders or rating.kerb is not None or rating.overhang:
            raise ModelError("rating: a box of several cells is rated whole; remove girder, girders, kerb and overhang")
        return [(member, rating)]
    overhang_of(member, rating)
    if rating.girder == INTERIOR and not is_exterior(rating):
        return [furnished(member, rating)]
    exterior = furnished(exterior_girder(member, rating), rating.replace(girder=EXTERIOR))
    return [exterior] if is_exterior(rating) else [furnished(member, rating.replace(girder=INTERIOR)), exterior]

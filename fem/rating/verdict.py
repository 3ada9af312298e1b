"""The answer of a rating, in a few sentences."""

from strutfield.model.display import US, Unit, Units, rounded_down
from strutfield.model.quantities import KILOGRAM, KIP
from strutfield.rating.by_code import CodeRating, lowest
from strutfield.rating.coverage import Unrated
from strutfield.rating.strengthening import as_it_is

TONS, TONNES = Unit("tons", 2 * KIP, 1), Unit("t", 1e3 * KILOGRAM, 1)


def weight_unit(units: Units) -> Unit:
    return TONS if units is US else TONNES


def as_weight(force: float, units: Units) -> str:
    return rounded_down(weight_unit(units).of(force), 1)


def postings(legal: list[tuple[str, float | None]], units: Units, is_whole: bool) -> list[str]:
    """From the name and the posting load of each legal vehicle."""
    posted = [
        f"{name} " + (f"at {as_weight(load, units)} {weight_unit(units).label}" if load else "is barred")
        for name, load in legal
        if load is not None
    ]
    if posted:
        return [f"Posting: {', '.join(posted)}."]
    return ["None of the legal loads that were rated needs posting."] if legal and is_whole else []


def not_rated(stretches: list[Unrated], units: Units) -> list[str]:
    actions: dict[tuple[float, float, str], list[str]] = {}
    for start, end, action, reason in stretches:
        actions.setdefault((start, end, reason), []).append(action)
    return [
        f"Not rated: {', '.join(names)} from x = {units.length.number(start)} to {units.length.show(end)}, as {reason}."
        for (start, end, reason), names in actions.items()
    ]


def verdict(rating: CodeRating) -> list[str]:
    """The lowest factor, and then what follows from all of them."""
    units, worst, gaps = rating.member.units, lowest(rating.governing), rating.unrated
    opening = (
        "The model has no long-term losses of prestress. Without them, the" if rating.member.lacks_losses else "The"
    )
    lines = [
        f"{opening} lowest rating factor is {rounded_down(worst.factor)}: {worst.vehicle.name} at {worst.level} level, "
        f"by the {worst.action} check at x = {units.length.show(worst.finding.case.x)}.",
        f"The limit there: {worst.finding.balance.capacity.limit}."
        if worst.factor
        else "The girder fails that check under its permanent loads alone.",
    ]
    if short := [f"{each.vehicle.name} ({each.level})" for each in rating.governing if each.factor < 1]:
        lines.append(f"Under 1: {', '.join(short)}.")
    else:
        lines.append(f"{'In what was rated, every' if gaps else 'Every'} vehicle has a factor of 1 or more.")
    lines += as_it_is(rating)
    legal = [(each.vehicle.name, each.posting_load) for each in rating.governing if each.level == "legal"]
    lines += postings(legal, units, not gaps)
    lines += not_rated(gaps, units) if rating.at is None else ["Only one section was rated."]
    if rating.lifting:
        lines.append("These factors hold only if the bearings are tied down; see the warnings.")
    if rating.lacks_distribution:
        lines.append("A distribution factor is missing, and one whole lane is assumed.")
    return lines

"""The answer of a rating, in a few sentences."""

from typing import NamedTuple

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


class Verdict(NamedTuple):
    """The lowest factor, and then what follows from all of them."""

    lead: list[str]
    short: list[str]  # the vehicles and levels that are under 1
    passing: list[str]  # what is said if there are none
    legal: list[tuple[str, float | None]]  # each legal vehicle with its posting load
    is_whole: bool  # whether nothing was left unrated
    rest: list[str]

    def lines(self, units: Units) -> list[str]:
        outcome = [f"Under 1: {', '.join(self.short)}."] if self.short else self.passing
        return [*self.lead, *outcome, *postings(self.legal, units, self.is_whole), *self.rest]


def verdict(rating: CodeRating) -> Verdict:
    units, worst, gaps = rating.member.units, lowest(rating.governing), rating.unrated
    opening = (
        "The model has no long-term losses of prestress. Without them, the" if rating.member.lacks_losses else "The"
    )
    lead = [
        f"{opening} lowest rating factor is {rounded_down(worst.factor)}: {worst.vehicle.name} at {worst.level} level, "
        f"by the {worst.action} check at x = {units.length.show(worst.finding.case.x)}.",
        f"The limit there: {worst.finding.balance.capacity.limit}."
        if worst.factor
        else "The girder fails that check under its permanent loads alone.",
    ]
    short = [f"{each.vehicle.name} ({each.level})" for each in rating.governing if each.factor < 1]
    passing = [f"{'In what was rated, every' if gaps else 'Every'} vehicle has a factor of 1 or more."]
    legal = [(each.vehicle.name, each.posting_load) for each in rating.governing if each.level == "legal"]
    lines = not_rated(gaps, units) if rating.at is None else ["Only one section was rated."]
    lines += (each.sentence(units) for each in rating.exceeded)
    lines += as_it_is(rating)
    if rating.lifting:
        lines.append("These factors hold only if the bearings are tied down; see the warnings.")
    if rating.lacks_distribution:
        lines.append("A distribution factor is missing, and one whole lane is assumed.")
    return Verdict(lead, short, passing, legal, not gaps, lines)

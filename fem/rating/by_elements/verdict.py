"""The answer of a rating by finite elements, in a few sentences."""

from collections.abc import Iterator

from strutfield.findings.corner import CORNER
from strutfield.model.display import rounded_down
from strutfield.rating.by_elements import remarks
from strutfield.rating.by_elements.cracking import cracking_verdict
from strutfield.rating.by_elements.level import Level
from strutfield.rating.by_elements.margin import CODE
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.verdict import Verdict, not_rated


def failure(level: Level) -> str:
    """Steel that breaks in bending is a failure in flexure."""
    mode = level.answer.run.outcome.mode if level.answer else "no rating"
    if mode == CORNER:
        return f"a crack from the {mode}"
    return f"flexure with {mode}" if level.failure == "flexure" != mode else str(mode)


def lowest_factor(rating: ElementRating) -> Iterator[str]:
    worst, place, safety = rating.worst, rating.member.units.length.show, rating.margin.safety
    if worst.factor is None or worst.strength is None or not worst.answer:
        names = ", ".join(each.traffic.vehicle.name for each in rating.searches if each.unsettled)
        yield f"There is no rating by finite elements for {names}, because a run stopped."
        yield from remarks.stops(rating)
        return
    by_runs = f"{failure(worst)} at x = {place(worst.answer.run.outcome.x or 0)}"
    by_runs += ", without its damage" * rating.is_as_sound(worst.search)
    cause = f"the code's {worst.limit.action} check at x = {place(worst.x or 0)}" if worst.limit else by_runs
    opening = (
        "The model has no long-term losses of prestress. Without them, the" if rating.member.lacks_losses else "The"
    )
    yield (
        f"{opening} lowest rating factor is {rounded_down(worst.factor)}: {worst.vehicle.name} at {worst.level} level, "
        f"by {cause}."
    )
    basis = "the code's resistance factors" if safety == CODE else f"the safety format {safety}"
    own, formula = f", and they give {rounded_down(worst.strength)}, by {by_runs}" * bool(worst.limit), worst.replaced
    yield (
        f"The strength is by finite elements with {basis}{own}. For that strength, the code's formulas give "
        f"{rounded_down(formula.factor)}, by the {formula.action} check at x = {place(formula.finding.case.x)}."
    )
    yield from remarks.overloads(rating)


def passing(rating: ElementRating) -> Iterator[str]:
    overruled = {each.action: None for x in rating.levels for each in x.by_code if each.factor < 1}
    where = " in what was rated" * bool(rating.unrated)
    if rating.is_complete and overruled:
        checks = " and ".join(overruled) + " check" + "s" * (len(overruled) > 1)
        yield f"No factor is under 1{where}, but only because the runs replace the code's {checks}."
    elif rating.is_complete:
        yield f"{'In what was rated, every' if where else 'Every'} vehicle has a factor of 1 or more."


def verdict(rating: ElementRating) -> Verdict:
    units, legal = rating.member.units, [(x.vehicle.name, x.posting_load) for x in rating.levels if x.level == "legal"]
    short = [f"{each.vehicle.name} ({each.level})" for each in rating.levels if each.is_short]
    lines = [*not_rated(rating.unrated, units), *remarks.mesh_checks(rating)]
    lines += (each.sentence(units) for each in rating.code.exceeded)
    lines += cracking_verdict(rating.cracking)
    if remarks.outside_validation(rating):
        lines.append("This member is outside what was validated.")
    if rating.code.lacks_distribution:
        lines.append("A distribution factor is missing, and one whole lane is assumed.")
    return Verdict(list(lowest_factor(rating)), short, list(passing(rating)), legal, not rating.unrated, lines)

"""A rating by finite elements as sentences and rows, in the model's units. Every table has its header first."""

import textwrap

from strutfield.checks.presentation.text import WIDTH, Rows, aligned, bullets
from strutfield.model.display import rounded_down
from strutfield.pictures.drawing import printable
from strutfield.rating import text as by_code
from strutfield.rating.by_code import lowest
from strutfield.rating.by_elements import remarks
from strutfield.rating.by_elements.margin import CODE
from strutfield.rating.by_elements.rating import BY_CODE, ElementRating, Level
from strutfield.rating.by_elements.summary import code_warnings


def cause(level: Level) -> str:
    if level.limit:
        return f"the code's {level.limit.action} check"
    return str(level.answer.run.outcome.mode) if level.answer else "no rating"


def verdict(rating: ElementRating) -> list[str]:
    """The lowest factor, and then what follows from all of them."""
    units, worst, safety = rating.member.units, rating.worst, rating.margin.safety
    if worst.factor is None or worst.x is None:
        names = ", ".join(each.traffic.vehicle.name for each in rating.searches if each.unsettled)
        lines = [f"There is no rating by finite elements for {names}, because a run stopped.", *remarks.stops(rating)]
    else:
        basis = "the code's resistance factors" if safety == CODE else f"the safety format {safety}"
        lines = [
            f"The lowest rating factor is {rounded_down(worst.factor)}: {worst.vehicle.name} at {worst.level} level, "
            f"by {cause(worst)} at x = {units.length.show(worst.x)}.",
            f"The strength is by finite elements with {basis}. By its formulas, the code gives "
            f"{rounded_down(lowest(rating.code.governing).factor)}.",
        ]
    lines += remarks.overloads(rating)
    if short := [f"{x.vehicle.name} ({x.level})" for x in rating.levels if x.factor is not None and x.factor < 1]:
        lines.append(f"Under 1: {', '.join(short)}.")
    elif rating.is_complete:
        lines.append("Every vehicle has a factor of 1 or more.")
    legal = [(each.vehicle.name, each.posting_load) for each in rating.levels if each.level == "legal"]
    lines += by_code.postings(legal, units, rating.is_complete)
    lines += [*remarks.unjudged_anchorage(rating), *remarks.mesh_checks(rating)]
    if remarks.outside_validation(rating):
        lines.append("This member is outside what was validated; see the warnings.")
    if rating.code.lacks_distribution:
        lines.append("A distribution factor is missing, and one whole lane is assumed.")
    return lines


def rating_rows(rating: ElementRating) -> Rows:
    """The strength by the code and by the runs, then the code's checks that stay, and the least of those that count."""
    units, weight = rating.member.units, by_code.weight_unit(rating.member.units).label
    heading = ["Vehicle", "Level", "Code", "Elements", *map(str.capitalize, BY_CODE), "Factor"]
    rows = [[*heading, f"x, {units.length.label}", f"Safe load, {weight}", f"Posting, {weight}", "Governed by"]]
    for level in rating.levels:
        kept = {each.action.value: each.factor for each in level.kept}
        strength = lowest([each for each in level.by_code if each.action not in BY_CODE]).factor
        factors = (strength, level.strength, *map(kept.get, BY_CODE), level.factor)
        row = [printable(level.vehicle.name), level.level, *("-" if x is None else rounded_down(x) for x in factors)]
        row.append("-" if level.x is None else units.length.number(level.x))
        row += ["-" if x is None else by_code.as_weight(x, units) for x in (level.safe_load, level.posting_load)]
        rows.append([*row, level.limit.action if level.limit else cause(level)])
    return by_code.without_empty_columns(rows)


def subtitle(rating: ElementRating) -> str:
    return by_code.subtitle(rating.code).replace(", with ", ", with finite elements beside ", 1)


def as_text(rating: ElementRating) -> str:
    """The verdict comes last, where a terminal leaves it in view."""
    rows, factors = rating_rows(rating), by_code.factor_rows(remarks.factors_used(rating))
    notes = [*remarks.scope(rating), *remarks.warnings(rating), *(f"By the code: {x}" for x in code_warnings(rating))]
    blocks = [
        "\n".join(filter(None, (printable(rating.member.title), subtitle(rating)))),
        "\n".join([aligned(factors, [1]), textwrap.fill(by_code.STANDING, WIDTH)]),
        "\n".join(bullets(list(map(printable, notes)))),
        aligned(rows, range(2, len(rows[0]) - 1)),
        "\n".join(textwrap.fill(printable(line), WIDTH) for line in verdict(rating)),
    ]
    return "\n\n".join(blocks)

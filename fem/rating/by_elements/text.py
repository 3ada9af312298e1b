"""A rating by finite elements as sentences and rows, in the model's units. Every table has its header first."""

import textwrap

from strutfield.checks.presentation.text import WIDTH, Rows, aligned, as_numbers
from strutfield.model.display import rounded_down
from strutfield.pictures.drawing import printable
from strutfield.rating import text as by_code
from strutfield.rating.by_elements import remarks
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.by_elements.verdict import failure, verdict
from strutfield.rating.finding import Action
from strutfield.rating.verdict import as_weight, weight_unit

KEPT = {Action.TIE: "End tie", Action.SERVICE: "Service", Action.JOINT: "Joint"}


def rating_rows(rating: ElementRating) -> Rows:
    """The strength by the code and by the runs, then the code's checks that stay, and the least of those that count."""
    units, weight = rating.member.units, weight_unit(rating.member.units).label
    heading = ["Vehicle", "Level", "Code", "Elements", *KEPT.values(), "Factor"]
    rows = [[*heading, f"x, {units.length.label}", f"Safe load, {weight}", f"Posting, {weight}", "Governed by"]]
    for level in rating.levels:
        kept = {each.action: each.factor for each in level.kept}
        factors = (level.replaced.factor, level.strength, *map(kept.get, KEPT), level.factor)
        row = [printable(level.vehicle.name), level.level, *("-" if x is None else rounded_down(x) for x in factors)]
        row.append("-" if level.x is None else units.length.number(level.x))
        row += ["-" if x is None else as_weight(x, units) for x in (level.safe_load, level.posting_load)]
        rows.append([*row, level.limit.action if level.limit else failure(level)])
    return by_code.without_empty_columns(rows)


def subtitle(rating: ElementRating) -> str:
    return by_code.subtitle(rating.code).replace(", with ", ", with finite elements beside ", 1)


def as_text(rating: ElementRating) -> str:
    """The verdict comes first. It comes again at the end, where a terminal leaves it in view."""
    rows, factors = rating_rows(rating), by_code.factor_rows(remarks.factors_used(rating))
    answer, cautions = (
        "\n".join(textwrap.fill(printable(line), WIDTH) for line in verdict(rating)),
        remarks.cautions(rating),
    )
    blocks = [
        "\n".join(filter(None, (printable(rating.member.title), subtitle(rating)))),
        answer,
        by_code.listed(by_code.CAUTIONS, cautions),
        *map(as_numbers, by_code.life_rows(rating.code)),
        "\n".join([aligned(factors, [1]), textwrap.fill(by_code.STANDING, WIDTH)]),
        by_code.listed("Assumptions", (*remarks.routine(rating), *remarks.scope(rating))),
        aligned(rows, range(2, len(rows[0]) - 1)),
        answer + "\nRead what may change the answer, at the top." * bool(cautions),
    ]
    return "\n\n".join(filter(None, blocks))

"""A rating as sentences and rows, in the model's units. Every table has its header first."""

import textwrap
from collections.abc import Iterable

from strutfield.checks.presentation.text import WIDTH, Rows, aligned, bullets, shown
from strutfield.codes.factor import Factor
from strutfield.model.display import US, Unit, Units, rounded_down
from strutfield.model.quantities import KILOGRAM, KIP
from strutfield.pictures.drawing import printable
from strutfield.rating.by_code import CodeRating, Rated, lowest
from strutfield.rating.summary import effects, terms

ACTIONS = ("shear", "flexure", "tie", "joint", "service")
TONS, TONNES = Unit("tons", 2 * KIP, 1), Unit("t", 1e3 * KILOGRAM, 1)
STANDING = (
    "A factor that is compared agrees with open software that implements the code. One from memory is unchecked. "
    "One that is assumed depends on the bridge, and the model does not give it."
)


def weight_unit(units: Units) -> Unit:
    return TONS if units is US else TONNES


def as_weight(force: float, units: Units) -> str:
    return rounded_down(weight_unit(units).of(force), 1)


def described(rated: Rated, units: Units) -> str:
    place = units.length.show(rated.finding.case.x)
    return f"{rated.vehicle.name} at {rated.level} level, by the {rated.action} check at x = {place}"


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


def verdict(rating: CodeRating) -> list[str]:
    """The lowest factor, and then what follows from all of them."""
    units, worst = rating.member.units, lowest(rating.governing)
    lines = [f"The lowest rating factor is {rounded_down(worst.factor)}: {described(worst, units)}."]
    short = [f"{each.vehicle.name} ({each.level})" for each in rating.governing if each.factor < 1]
    lines.append(f"Under 1: {', '.join(short)}." if short else "Every vehicle has a factor of 1 or more.")
    legal = [(each.vehicle.name, each.posting_load) for each in rating.governing if each.level == "legal"]
    lines += postings(legal, units, rating.at is None)
    if rating.lifting:
        lines.append("These factors hold only if the bearings are tied down; see the warnings.")
    if rating.lacks_distribution:
        lines.append("A distribution factor is missing, and one whole lane is assumed.")
    if rating.at is not None:
        lines.append("Only one section was rated.")
    return lines


def rating_rows(rating: CodeRating) -> Rows:
    units, weight = rating.member.units, weight_unit(rating.member.units).label
    actions = [action for action in ACTIONS if any(each.action == action for each in rating.ratings)]
    factors = {(each.vehicle.name, each.level, each.action): rounded_down(each.factor) for each in rating.ratings}
    heading = ["Vehicle", "Level", *map(str.capitalize, actions), "Factor", f"x, {units.length.label}"]
    rows = [[*heading, f"Safe load, {weight}", f"Posting, {weight}", "Governed by"]]
    for each in rating.governing:
        name, loads = each.vehicle.name, (each.safe_load, each.posting_load)
        row = [printable(name), each.level, *(factors.get((name, each.level, action), "-") for action in actions)]
        row += [rounded_down(each.factor), units.length.number(each.finding.case.x)]
        rows.append([*row, *("-" if load is None else as_weight(load, units) for load in loads), each.action])
    return without_empty_columns(rows)


def without_empty_columns(rows: Rows) -> Rows:
    kept = [n for n in range(len(rows[0])) if any(row[n] != "-" for row in rows[1:])]
    return [[row[n] for n in kept] for row in rows]


def effect_rows(rating: CodeRating) -> Rows:
    units = rating.member.units
    rows = [["Vehicle", f"Shear, {units.force.label}", *(f"{n}, {units.moment.label}" for n in ("Sagging", "Hogging"))]]
    for each in rating.traffic:
        numbers = (shown(key, value, units)[1] for key, value in effects(each).items() if key != "max_moment_kNm")
        rows.append([printable(each.vehicle.name), *numbers])
    return rows


def factor_rows(factors: Iterable[Factor]) -> Rows:
    rows = [[printable(each.name), f"{each.value:.3f}", each.status, each.clause] for each in factors]
    return [["Factor", "Value", "Standing", "Source"], *rows]


def force_rows(rating: CodeRating, rated: Rated) -> Rows:
    """They add up to the forces at which the resistance is taken."""
    units, case, multiple = rating.member.units, rated.finding.case, rated.finding.multiple
    loading, placement = case.loading, case.loading.placement

    def row(name: str, shear: float, moment: float, factor: str = "") -> list[str]:
        return [name, units.force.number(shear), units.moment.number(moment), factor]

    rows = [["Forces", f"V, {units.force.label}", f"M, {units.moment.label}", "Times"]]
    parts = zip(("DC", "DW", "Secondary prestress"), rating.girder.permanent(case.section.x), case.factors, strict=True)
    rows += [row(name, *forces[:2], f"{factor:.2f}") for name, forces, factor in parts if any(forces) or name == "DC"]
    rows.append(row("Permanent, factored", *case.dead[:2]))
    rows.append(row("Axles, in one lane", *placement.of_axles, f"{1 + loading.impact:.2f}"))
    rows += [row("Lane load", *placement.of_lane, "1.00")] * bool(placement.lanes)
    rows.append(["Distribution", *(f"{each:.3f}" for each in loading.lanes), ""])
    rows.append(row("Vehicle, on this girder", *loading.forces[:2], f"{multiple:.3f}"))
    shear, moment = (dead + multiple * live for dead, live in zip(case.dead[:2], loading.forces[:2], strict=True))
    return [*rows, row("Total at the limit", shear, moment)]


def term_rows(rated: Rated, units: Units) -> Rows:
    rows = [[*shown(term.key, term.reported, units), term.source] for term in terms(rated)]
    return [["Term", "Value", "Unit", "Source"], *rows]


def subtitle(rating: CodeRating) -> str:
    return f"Load rating by {rating.rules.BASIS}, with {rating.edition}"


def as_text(rating: CodeRating) -> str:
    """The verdict comes last, where a terminal leaves it in view."""
    rows = rating_rows(rating)
    blocks = [
        "\n".join(filter(None, (printable(rating.member.title), subtitle(rating)))),
        "\n".join([aligned(factor_rows(rating.factors), [1]), textwrap.fill(STANDING, WIDTH)]),
        "\n".join(bullets(list(map(printable, (*rating.scope(), *rating.warnings()))))),
        aligned(rows, range(2, len(rows[0]) - 1)),
        "\n".join(map(printable, verdict(rating))),
    ]
    return "\n\n".join(blocks)

"""A rating as sentences and rows, in the model's units. Every table has its header first."""

import textwrap
from collections.abc import Iterable

from strutfield.checks.presentation.text import WIDTH, Rows, aligned, as_numbers, bullets, shown
from strutfield.codes.factor import Factor
from strutfield.life.summary import life_tables
from strutfield.model.display import Units, rounded_down
from strutfield.pictures.drawing import printable
from strutfield.rating import remarks
from strutfield.rating.by_code import CodeRating, Rated
from strutfield.rating.finding import Action
from strutfield.rating.strengthening import before_and_after
from strutfield.rating.summary import effects, terms
from strutfield.rating.verdict import as_weight as as_weight
from strutfield.rating.verdict import postings as postings
from strutfield.rating.verdict import verdict
from strutfield.rating.verdict import weight_unit as weight_unit

CAUTIONS = "These may change the answer"
STANDING = (
    "A factor that is compared agrees with open software that implements the code. One from memory is unchecked. "
    "One that is assumed depends on the bridge, and the model does not give it."
)


def rating_rows(rating: CodeRating) -> Rows:
    units, weight = rating.member.units, weight_unit(rating.member.units).label
    actions = [action for action in Action if any(each.action == action for each in rating.ratings)]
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
    parts = zip(("DC", "DW", "Secondary prestress"), case.permanent, case.factors, strict=True)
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


def life_rows(rating: CodeRating) -> list[Rows]:
    return [*before_and_after(rating), *life_tables(rating.life, rating.member.units)]


def subtitle(rating: CodeRating) -> str:
    return f"Load rating by {rating.rules.BASIS}, with {rating.edition}"


def conventions(rating: CodeRating) -> list[str]:
    return [f"{words} To change that, give {key}." for key, (_, words) in rating.conventions.items()]


def listed(heading: str, notes: Iterable[str]) -> str:
    lines = bullets(list(map(printable, notes)))
    return "\n".join([f"{heading}:", *lines]) if lines else ""


def as_text(rating: CodeRating) -> str:
    """The verdict comes first. It comes again at the end, where a terminal leaves it in view."""
    rows, cautions = rating_rows(rating), list(remarks.cautions(rating))
    answer = "\n".join(textwrap.fill(printable(line), WIDTH) for line in verdict(rating))
    blocks = [
        "\n".join(filter(None, (printable(rating.member.title), subtitle(rating)))),
        answer,
        listed(CAUTIONS, cautions),
        *map(as_numbers, life_rows(rating)),
        listed("Conventions", conventions(rating)),
        "\n".join([aligned(factor_rows(rating.factors), [1]), textwrap.fill(STANDING, WIDTH)]),
        listed("Assumptions", (*remarks.routine(rating), *remarks.scope(rating))),
        aligned(rows, range(2, len(rows[0]) - 1)),
        answer + "\nRead what may change the answer, at the top." * bool(cautions),
    ]
    return "\n\n".join(filter(None, blocks))

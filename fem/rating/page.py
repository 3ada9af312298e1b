"""report.html: a rating that a checker can follow with a calculator."""

import math
from collections.abc import Iterator

from strutfield.codes.catalog import INPUTS
from strutfield.model.display import rounded_down
from strutfield.model.writer import entries
from strutfield.pictures.svg import as_svg
from strutfield.rating import remarks, text
from strutfield.rating.by_code import CodeRating, Rated, lowest
from strutfield.rating.drawings import factor_along, position
from strutfield.rating.verdict import verdict
from strutfield.report.markup import bullets, input_tables, table, tag, whole_page
from strutfield.version import __version__

READING = (
    "Factors are rounded down. The tie is the longitudinal steel, under the moment and shear together. "
    "The safe load is the factor times the vehicle's weight."
)
METHOD = (
    "In each table of forces, the vehicle is multiplied until the demand equals the resistance that the section has "
    "under those same forces. That multiple, over the load factor, is the rating factor. A shear is positive if it "
    "lifts the left side, and a moment if it sags."
)


def placed(rating: CodeRating, rated: Rated) -> str:
    units, case = rating.member.units, rated.finding.case
    placement, length = case.loading.placement, units.length
    pairs = zip(placement.train.axles, placement.places, strict=True)
    axles = [f"{units.force.show(load)} at {length.show(x)}" for load, x in pairs if not math.isnan(x)]
    words = f"{placement.train.name[0].upper()}{placement.train.name[1:]}. "
    words += f"The axles that count are {', '.join(axles) or 'none'}."
    if placement.lanes:
        lengths = ", ".join(f"from {length.number(start)} to {length.show(end)}" for start, end in placement.lanes)
        words += f" The lane load lies {lengths}."
    if case.bearing:
        words += f" The shear, Vs, Vp and theta are those of the first section, at x = {length.show(case.section.x)}."
    return words


def working(rating: CodeRating, levels: list[Rated]) -> str:
    """Of one vehicle and action. Its levels differ only in the load factor."""
    first, units = levels[0], rating.member.units
    finding = first.finding
    sums = (
        f"{each.level} {finding.multiple:.3f} / {each.load_factor:.3f} = {rounded_down(each.factor, 3)}"
        for each in levels
    )
    parts = [
        tag("h3", f"{first.vehicle.name}: {first.action}, at x = {units.length.show(finding.case.x)}"),
        tag("p", placed(rating, first)),
        f'<div class="pair"><div>{table(text.force_rows(rating, first))}',
        f"<p>{tag('strong', 'Rating factor: ' + '; '.join(sums))}</p></div>",
        f"{table(text.term_rows(first, units))}</div>",
        bullets(finding.balance.capacity.notes),
    ]
    return f'<div class="working">{"".join(parts)}</div>'


def vehicles(rating: CodeRating) -> Iterator[str]:
    yield tag("h2", "Working") + tag("p", METHOD)
    for traffic in rating.traffic:
        own = [each for each in rating.ratings if each.traffic is traffic]
        if (worst := lowest(own)) is not lowest(rating.governing):
            drawings = as_svg(factor_along(rating, worst)) + as_svg(position(rating, worst))
            yield f'<div class="working">{tag("h2", traffic.vehicle.name)}{drawings}</div>'
        else:
            yield tag("h2", traffic.vehicle.name)
        for action in dict.fromkeys(each.action for each in own):
            yield working(rating, [each for each in own if each.action == action])


def as_html(rating: CodeRating) -> str:
    member, worst, (first, *others) = rating.member, lowest(rating.governing), verdict(rating)
    given = entries(member.model.replace(rating=rating.rating))
    cautions = list(remarks.cautions(rating))
    body = [
        f'<div class="verdict{" stopped" * (worst.factor < 1)}">{tag("strong", first)}',
        tag("span", " ".join(others)) + "</div>",
        tag("h2", text.CAUTIONS) + bullets(cautions) if cautions else "",
        f'<div class="figures">{table(text.rating_rows(rating))}</div>',
        tag("p", f"{READING} {rating.rules.READING}".strip(), ' class="quiet"'),
        as_svg(factor_along(rating, worst)) + as_svg(position(rating, worst)),
        *(f'<div class="figures">{table(rows)}</div>' for rows in text.life_rows(rating)),
        tag("h2", "Conventions") + bullets(text.conventions(rating)),
        tag("h2", "Assumptions") + bullets(remarks.routine(rating) or ["None."]),
        tag("h2", "What this rating covers") + bullets(remarks.scope(rating)),
        tag("h2", "Factors") + table(text.factor_rows(rating.factors)) + tag("p", text.STANDING, ' class="quiet"'),
        tag("h2", "Greatest effects") + tag("p", "On this girder, with distribution and impact, and no load factor."),
        f'<div class="figures">{table(text.effect_rows(rating))}</div>',
        *vehicles(rating),
        tag("h2", "Input")
        + input_tables((each for each in given if is_read(each[0], each[3], rating.rating.code)), member.units),
    ]
    return whole_page(member.title, f"{text.subtitle(rating)}. Strutfield {__version__}", body)


def is_read(place: str, is_given: bool, code: str) -> bool:
    """A rating reads no settings of a run and no figures of another code, and its factors have their own table."""
    others = [each for name, each in INPUTS.items() if name != code]
    foreign = [f"codes.{each.figures}" for each in others]
    foreign += [f"rating.{key}" for each in others for key in each.keys if key not in INPUTS[code].keys]
    if place.startswith(("analysis.", "gauges", "codes.aci", *foreign)):
        return False
    return is_given or not place.startswith("rating.factors.")

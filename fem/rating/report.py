"""report.html: a first page to sign, and then the working of each girder."""

from collections.abc import Iterator

from strutfield.model.writer import entries
from strutfield.pictures.svg import as_svg
from strutfield.rating.bridge import Bridge, rank
from strutfield.rating.cross_section import cross_section
from strutfield.rating.text import CAUTIONS
from strutfield.report.markup import bullets, figures, input_tables, tag, whole_page
from strutfield.version import __version__

ROLES = "Rated by", "Checked by", "Approved by"
READING = "Factors are rounded down. The safe load is the factor times the vehicle's weight."


def signatures() -> str:
    heading = "".join(tag("th", each) for each in ("", "Name", "Signature", "Date"))
    rows = "".join(f"<tr>{tag('td', role)}{'<td></td>' * 3}</tr>" for role in ROLES)
    return f'<table class="signatures"><thead><tr>{heading}</tr></thead>{rows}</table>'


def first_page(bridge: Bridge) -> Iterator[str]:
    first, *others = bridge.verdict.lines(bridge.member.units)
    style = "verdict stopped" if min(map(rank, bridge.governing)) < 1 else "verdict"
    yield f'<div class="{style}">{tag("strong", first)}'
    yield tag("span", " ".join(others)) + "</div>"
    yield as_svg(cross_section(bridge)) + figures(bridge.rows())
    yield tag("p", f"{READING} {bridge.girders[bridge.weakest].code.rules.READING}".strip(), ' class="quiet"')
    if cautions := bridge.notes("cautions"):
        yield tag("h2", CAUTIONS) + bullets(cautions)
    yield signatures()


def as_html(bridge: Bridge) -> str:
    """The girder that governs comes first."""
    body = ['<section class="first">', *first_page(bridge), "</section>"]
    for name in sorted(bridge.girders, key=lambda name: name != bridge.weakest):
        girder = bridge.girders[name]
        body.append('<section class="girder">')
        if not bridge.is_one_girder:
            body += [tag("h1", f"The {name} girder"), figures(girder.rows())]
        body += [*girder.working(), "</section>"]
    is_read, given = bridge.girders[bridge.weakest].is_read, entries(bridge.member.model.replace(rating=bridge.rating))
    body.append(tag("h2", "Input"))
    body.append(input_tables((each for each in given if is_read(each[0], each[3])), bridge.member.units))
    return whole_page(bridge.member.title, f"{bridge.subtitle}. Strutfield {__version__}", body)

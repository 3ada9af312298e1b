"""The parts of which every report page is made. A user's text stays text in each."""

import base64
import hashlib
import re
from collections.abc import Iterable, Sequence
from html import escape
from importlib import resources
from typing import Any

from strutfield.model.display import US, Unit, Units
from strutfield.model.quantities import Typed, factor
from strutfield.pictures.drawing import printable


def tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(printable(text))}</{name}>"


def table(rows: Iterable[Sequence[str]], heading: bool = True) -> str:
    def cell(text: str, number: int) -> str:
        if heading and not number:
            return tag("th", text)
        return tag("td", text, ' class="number"' * bool(heading and re.fullmatch(r"[-\d,e+]*\.?[-\d,e+]+", text)))

    lines = [f"<tr>{''.join(cell(text, n) for text in row)}</tr>" for n, row in enumerate(rows)]
    if heading and lines:
        lines[0] = f"<thead>{lines[0]}</thead>"  # so that it is printed on each page
    return f"<table>{''.join(lines)}</table>"


def figures(rows: Iterable[Sequence[str]]) -> str:
    """A table whose columns are set to the right."""
    return f'<div class="figures">{table(rows)}</div>'


def bullets(items: Iterable[str]) -> str:
    return f"<ul>{''.join(tag('li', item) for item in items)}</ul>"


def echoed(value: Any, unit: str | None, units: Units) -> str:
    """A value as it was typed; a bare one in the `units` of the report."""
    if isinstance(value, Typed):
        return value.text
    if isinstance(value, tuple):
        return f"({', '.join(echoed(each, unit, units) for each in value)})"
    if isinstance(value, dict):
        return "; ".join(f"{name} {echoed(each, unit, units)}" for name, each in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    weight = Unit("pcf", factor("pcf", "N/mm3") or 1, 0) if units is US else Unit("kN/m3", 1e-6, 0)
    shown = {"mm": units.length, "mm2": units.area, "MPa": units.stress, "N": units.force, "N/mm3": weight}.get(
        unit or ""
    )
    if shown and isinstance(value, int | float):
        return f"{shown.of(value):g} {shown.label}"
    return f"{value:g} {unit or ''}".strip() if isinstance(value, int | float) else str(value)


def input_tables(entries: Iterable[tuple[str, Any, str | None, bool]], units: Units) -> str:
    groups: dict[str, list[str]] = {}
    for place, value, unit, given in entries:
        name, _, key = place.rpartition(".")
        row = tag("td", key) + tag("td", echoed(value, unit, units) + " (default)" * (not given))
        groups.setdefault(name or "model", []).append(f"<tr>{row}</tr>" if given else f'<tr class="default">{row}</tr>')
    tables = (f"<div>{tag('h3', name)}<table>{''.join(rows)}</table></div>" for name, rows in groups.items())
    return f'<div class="columns">{"".join(tables)}</div>'


def whole_page(title: str, subtitle: str, body: Iterable[str]) -> str:
    style, script = (
        resources.files(__package__).joinpath(f"report.{kind}").read_text("utf-8") for kind in ("css", "js")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    title = title or "Untitled model"
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">',
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; """,
        f"""script-src 'sha256-{digest}'">{tag("title", title)}<style>{style}</style></head><body>{tag("h1", title)}""",
        tag("p", subtitle, ' class="quiet"'),
        *body,
        f"<script>{script}</script></body></html>\n",
    ]
    return "\n".join(parts)

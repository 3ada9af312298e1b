"""A drawing as SVG for a web page."""

import functools
import itertools
import math
from collections.abc import Iterator
from html import escape
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from strutfield.pictures.drawing import (
    INK,
    Areas,
    Drawing,
    Labels,
    Layer,
    Lines,
    Scale,
    key_pen,
    printable,
    round_levels,
)

LEFT, RIGHT, ABOVE, BELOW, ROW = 56, 14, 22, 36, 14  # margins, and a row of the legend, in points
PAGE = 710  # its width, in points
FINE = 10  # shapes are written in whole tenths of a point
OVERHANG = 10  # points by which a shape may lie outside the axes, and yet show within them

Limits = tuple[float, float, float, float]


class Page(NamedTuple):
    """The area within the axes."""

    width: float
    height: float
    limits: Limits

    def place(self, points: object) -> np.ndarray:
        left, right, bottom, top = self.limits
        return (np.asarray(points, float) - (left, top)) * (self.width / (right - left), self.height / (bottom - top))

    def shows(self, shapes: np.ndarray) -> np.ndarray:
        """For each of the placed `shapes`, whether it is not wholly to the left or the right."""
        x = np.ascontiguousarray(shapes[..., 0].T)
        return (x.max(axis=0) > -OVERHANG) & (x.min(axis=0) < self.width + OVERHANG)


def text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{escape(printable(words))}</text>'


def outlines(points: np.ndarray, end: str = "") -> str:
    """The data of a path. `points` are (lines, points, 2), on the page."""
    steps = np.rint(FINE * points).astype(int)
    steps[:, 1:] -= steps[:, :-1]
    form = "M%d %dl" + " ".join(["%d %d"] * (points.shape[1] - 1)) + end
    return form * len(points) % tuple(steps.ravel().tolist())


def strokes(layer: Lines, lines: np.ndarray, widths: np.ndarray | None) -> Iterator[str]:
    style = f'fill="none" stroke="{layer.colour}"' + ' stroke-dasharray="40 25"' * layer.dashed
    if widths is None:
        yield f'<path {style} stroke-width="{math.ceil(FINE * layer.width)}" d="{outlines(lines)}"/>'
        return
    order = np.argsort(widths := np.ceil(FINE * widths), kind="stable")
    each = zip(widths[order].tolist(), outlines(lines[order], "|").split("|"), strict=False)
    for width, group in itertools.groupby(each, key=itemgetter(0)):
        yield f'<path {style} stroke-width="{width:g}" d="{"".join(map(itemgetter(1), group))}"/>'


def shapes(layer: Layer, page: Page) -> Iterator[str]:
    points = page.place(layer[0])
    if isinstance(layer, Lines | Areas):
        if not (shown := page.shows(points)).any():
            return
        if isinstance(layer, Lines):
            yield from strokes(layer, points[shown], np.asarray(layer.width)[shown] if np.ndim(layer.width) else None)
        else:
            style = f'fill="{layer.colour}" stroke="{layer.colour}" stroke-width="4"'
            yield f'<path {style} d="{outlines(points[shown], "z")}"/>'
    elif isinstance(layer, Labels):
        for (x, y), words in zip(FINE * (points + np.array([0, 3])), layer.texts, strict=True):
            yield text(x, y, words, more=f' font-size="{9 * FINE}" style="fill:{layer.colour}"')
    else:
        yield f'<g stroke="{layer.colour}" stroke-width="10" fill="{"none" if layer.hollow else layer.colour}">'
        form = f'<circle cx="%.0f" cy="%.0f" r="{FINE * layer.size / 2:g}"/>'
        yield form * len(points) % tuple((FINE * points).ravel().tolist()) + "</g>"


def fine(parts: Iterator[str] | list[str]) -> str:
    return f'<g transform="scale({1 / FINE})" stroke-linejoin="round">{"".join(parts)}</g>'


@functools.lru_cache(maxsize=8)  # a report's frames repeat them
def ticks(page: Page, grid: str) -> str:
    width, height, (left, right, bottom, top) = page
    parts = []
    for value in round_levels(left, right, max(width / 55, 4)):
        if -0.01 <= (x := page.place((value, bottom))[0]) <= width + 0.01:
            parts.append(f'<path d="M{x:.1f} 0V{height:.1f}" stroke="{grid}"/>' * bool(grid))
            parts += f'<path d="M{x:.1f} {height:.1f}v3"/>', text(x, height + 13, f"{value:.6g}")
    for value in round_levels(bottom, top, max(height / 26, 2.5)):
        if -0.01 <= (y := page.place((left, value))[1]) <= height + 0.01:
            parts.append(f'<path d="M0 {y:.1f}H{width:.1f}" stroke="{grid}"/>' * bool(grid))
            parts += f'<path d="M0 {y:.1f}h-3"/>', text(-6, y + 3, f"{value:.6g}", "end")
    return "".join(parts)


def axes(drawing: Drawing, page: Page) -> Iterator[str]:
    width, height, _ = page
    yield ticks(page, "" if drawing.frame else "#e8e8e8")
    yield f'<path d="M0 0V{height:.1f}H{width:.1f}" fill="none"/>'
    yield text(width / 2, height + 27, drawing.x_label)
    yield text(-height / 2, -44, drawing.y_label, more=' transform="rotate(-90)"')
    yield text(0, -9, drawing.title, "start", ' font-size="10.5" font-weight="600"')


def colour_bar(scale: Scale, y: float) -> Iterator[str]:
    step = 300 / len(scale.colours)
    for number, colour in enumerate(scale.colours):
        yield f'<rect x="{number * step:.1f}" y="{y:.1f}" width="{step:.1f}" height="7" fill="{colour}"/>'
    for number, level in list(enumerate(scale.levels))[::2]:
        yield text(number * step, y + 17, f"{level:.4g}")
    yield text(150, y + 29, scale.label)


@functools.lru_cache(maxsize=64)
def legend_key(sample: Layer, x: float, y: float) -> str:
    unscaled = Page(PAGE, 1, (0, PAGE, 1, 0))
    return fine(shapes(sample, unscaled)) + text(x + 21, y + 3, sample.label, "start")


def legend(drawing: Drawing, width: float, y: float) -> tuple[list[str], float]:
    """Its parts, and where it ends."""
    parts, x = [], 0.0
    for layer in drawing.legend:
        room = 34 + 4.7 * len(layer.label)
        x, y = (0, y + ROW) if x and x + room > width else (x, y)
        if isinstance(layer, Lines):
            sample: Any = layer._replace(lines=(((x, y), (x + 16, y)),), width=key_pen(layer))
        elif isinstance(layer, Areas):
            sample = layer._replace(polygons=(((x, y - 3), (x + 16, y - 3), (x + 16, y + 3), (x, y + 3)),))
        else:
            sample = layer._replace(points=((x + 8, y),))
        parts.append(legend_key(sample, x, y))
        x += room
    return parts, y + ROW * bool(parts)


def as_svg(drawing: Drawing) -> str:
    width, height = drawing.size()
    page = Page(width, height, drawing.limits())
    parts = [f'<g stroke="{INK}" stroke-width="0.6">', *axes(drawing, page), "</g>"]
    drawn = fine([shape for layer in drawing.layers for shape in shapes(layer, page)])
    parts.append(f'<svg width="{width:.1f}" height="{height:.1f}">{drawn}</svg>')  # which clips them
    y, across = height + BELOW, max(width, 330)
    if drawing.scale:
        parts += colour_bar(drawing.scale, y)
        y += 40
    keys, y = legend(drawing, across, y + 4)
    box = f"{-LEFT} {-ABOVE} {LEFT + across + RIGHT:.0f} {ABOVE + y:.0f}"
    share = 100 * (LEFT + across + RIGHT) / PAGE  # narrow ones stand in pairs
    opening = (
        f'<svg class="drawing" role="img" aria-label="{escape(printable(drawing.title))}" viewBox="{box}" font-size="9"'
    )
    return f'{opening} width="{49 if share < 60 else share:.1f}%">{"".join(parts + keys)}</svg>'

"""Drawings as Matplotlib figures. No screen is needed."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap, to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import offset_copy

from strutfield.model.errors import ModelError
from strutfield.pictures.drawing import (
    BLUE,
    INK,
    PALETTE,
    Areas,
    Dots,
    Drawing,
    Labels,
    Layer,
    Lines,
    Scale,
    key_pen,
    printable,
)

FONT = 8.5
LEFT, RIGHT, ABOVE, BELOW, ROW = 52, 16, 24, 36, 14  # margins, and a row of the legend, in points
SCALE_ROOM = 40
FADED = 0.6  # the opacity of a photograph, so that our lines stand out from its cracks


class Picture(Figure):
    """A figure that a notebook shows without pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(data := io.BytesIO(), format="png", dpi=110)
        return data.getvalue()


def dot_style(dots: Dots) -> dict[str, Any]:
    fill = "none" if dots.hollow else dots.colour
    return {"linestyle": "", "marker": "o", "markersize": dots.size, "color": dots.colour, "markerfacecolor": fill}


def draw(axes: Axes, layer: Layer, order: int) -> None:
    if isinstance(layer, Lines):
        style = {"linewidths": layer.width, "linestyles": "--" if layer.dashed else "-", "zorder": order}
        style["capstyle"] = "butt" if layer.dashed or np.ndim(layer.width) else "round"
        axes.add_collection(LineCollection(layer.lines, colors=layer.colour, joinstyle="round", **style))
    elif isinstance(layer, Areas):  # an edge of their own colour hides the seams between them
        axes.add_collection(PolyCollection(layer.polygons, color=layer.colour, linewidths=0.3, zorder=order))
    elif isinstance(layer, Labels):
        for (x, y), words in zip(layer.points, layer.texts, strict=True):
            place: dict[str, Any] = {"ha": "center", "va": "center", "zorder": order, "parse_math": False}
            axes.text(x, y, printable(words), size=FONT, color=layer.colour, **place)
    else:
        axes.plot(*np.transpose(layer.points), zorder=order, **dot_style(layer))


def draw_all(axes: Axes, drawing: Drawing) -> None:
    if drawing.backdrop:
        pixels, extent = drawing.backdrop
        style: dict[str, Any] = {"extent": extent, "origin": "upper", "aspect": "auto", "cmap": "gray"}
        axes.imshow(pixels, alpha=FADED, **style)
    for order, layer in enumerate(drawing.layers, 2):
        draw(axes, layer, order)


def colour_bar(scale: Scale, axes: Axes, orientation: str) -> None:
    shades = ScalarMappable(BoundaryNorm(scale.levels, len(scale.colours)), ListedColormap(scale.colours))
    axes.figure.colorbar(shades, cax=axes, orientation=orientation, format="%.4g").set_label(scale.label, size=FONT)
    axes.tick_params(labelsize=FONT)


def key(layer: Layer) -> Any:
    if isinstance(layer, Areas):
        return Rectangle((0, 0), 0, 0, color=layer.colour, linewidth=0, label=layer.label)
    if isinstance(layer, Dots):
        return Line2D([], [], label=layer.label, **dot_style(layer))
    dashed = isinstance(layer, Lines) and layer.dashed
    return Line2D([], [], color=layer.colour, linestyle="--" if dashed else "-", lw=key_pen(layer), label=layer.label)


def legend_shape(drawing: Drawing, width: float) -> tuple[int, int]:
    """Its columns and rows."""
    longest = max((len(each.label) for each in drawing.legend), default=0)
    columns = max(int(width // (45 + 4.3 * longest)), 1)
    return columns, -(-len(drawing.legend) // columns)


def as_figure(drawings: Sequence[Drawing]) -> Figure:
    """The `drawings`, one under the other."""
    width = max(max(each.size()[0] for each in drawings), 330)
    rooms = [
        ABOVE + each.size()[1] + BELOW + ROW * legend_shape(each, width)[1] + SCALE_ROOM * bool(each.scale)
        for each in drawings
    ]
    page = np.array([LEFT + width + RIGHT, sum(rooms) + 4])
    figure, top = Picture(figsize=tuple(page / 72), dpi=200), page[1]

    def place(x: float, y: float, *size: float) -> Axes:
        axes = figure.add_axes(tuple(np.divide([x, y, *size], np.tile(page, 2))))
        axes.tick_params(labelsize=FONT, width=0.6, length=3)
        return axes

    for drawing, room in zip(drawings, rooms, strict=True):
        (across, height), (left, right, low, high) = drawing.size(), drawing.limits()
        axes = place(LEFT + (width - across) / 2, bottom := top - ABOVE - height, across, height)
        draw_all(axes, drawing)
        axes.set(xlim=(left, right), ylim=(low, high))
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[:].set_linewidth(0.6)
        if not drawing.frame:
            axes.grid(color="0.92", linewidth=0.6)
        axes.set_title(printable(drawing.title), size=FONT + 1, loc="left", parse_math=False)
        axes.set_xlabel(drawing.x_label, size=FONT, parse_math=False)
        axes.set_ylabel(drawing.y_label, size=FONT, parse_math=False)
        bottom -= BELOW
        if scale := drawing.scale:
            colour_bar(scale, place(LEFT + width / 2 - 150, bottom - 10, 300, 7), "horizontal")
            bottom -= SCALE_ROOM
        if drawing.legend:
            anchor, columns = (LEFT + width / 2, bottom + 6) / page, legend_shape(drawing, width)[0]
            style: dict[str, Any] = {
                "loc": "upper center",
                "frameon": False,
                "fontsize": FONT,
                "labelspacing": 0.4,
                "columnspacing": 1.4,
            }
            legend = figure.legend(
                handles=list(map(key, drawing.legend)), bbox_to_anchor=anchor, ncols=columns, **style
            )
            for text in legend.get_texts():
                text.set_parse_math(False)
        top -= room
    return figure


def axes_given(ax: Any, most: int) -> list[Axes]:
    given = list(np.ravel(ax)) if isinstance(ax, list | tuple | np.ndarray) else [ax]
    if not 0 < len(given) <= most or not all(isinstance(each, Axes) for each in given):
        cure = f", or a list of up to {most}, one for each part of this picture" * (most > 1)
        raise ModelError(f"ax = {ax!r:.60}: must be one Matplotlib Axes, as from plt.subplots(){cure}")
    return given


def in_a_free_colour(drawing: Drawing, axes: Axes) -> Drawing:
    """So that a second curve on the same axes can be told from the first."""
    used = {to_hex(each.get_edgecolor()[0]) for each in axes.collections if isinstance(each, LineCollection)}  # type: ignore[arg-type]
    if drawing.frame or BLUE not in used:
        return drawing
    free = next((each for each in PALETTE if each not in used | {layer.colour for layer in drawing.layers}), INK)
    return replace(
        drawing, layers=[each._replace(colour=free) if each.colour == BLUE else each for each in drawing.layers]
    )


def add_titles(axes: Axes, title: str, x_label: str, y_label: str) -> None:
    """Those that the user has set stay."""
    if not any(map(axes.get_title, ("left", "center", "right"))):  # type: ignore[arg-type]
        axes.set_title(title, size="medium", parse_math=False)
    for axis, label in ((axes.xaxis, x_label), (axes.yaxis, y_label)):
        if not axis.get_label_text():
            axis.set_label_text(label, parse_math=False)


def on_axes(drawing: Drawing, axes: Axes) -> None:
    """The user's own fonts stay, and a chart leaves room for what else is on it."""
    draw_all(axes, drawing := in_a_free_colour(drawing, axes))
    left, right, low, high = drawing.limits()
    if drawing.frame:
        axes.set(xlim=(left, right), ylim=(low, high), aspect="equal")
    else:
        axes.autoscale_view()
    if drawing.beneath:
        axes.set(xlim=(left, right), ylim=(low, high))
    add_titles(axes, printable(drawing.title), drawing.x_label, drawing.y_label)
    if drawing.scale:
        colour_bar(drawing.scale, axes.inset_axes((1.02, 0, 0.02, 1)), "vertical")
    for each in map(key, drawing.legend):  # they stay on the axes, for a legend that the user makes later
        axes.add_artist(each).set_in_layout(False)
    if drawing.legend:
        style: dict[str, Any] = {"fontsize": "small", "frameon": False}
        if drawing.frame or drawing.flat:  # it has no empty corner
            below = offset_copy(axes.transAxes, axes.figure.figure, y=-BELOW + 4, units="points")
            columns = max(legend_shape(drawing, 72 * axes.bbox.width / axes.figure.dpi)[0], len(drawing.legend) // 3)
            style |= {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below, "ncols": columns}
        for text in axes.legend(**style).get_texts():
            text.set_parse_math(False)


def rendered(drawings: Sequence[Drawing], ax: Any) -> Any:
    """A new figure; or else `ax`, with a drawing on each of its axes, from the first on."""
    if ax is None:
        return as_figure(drawings)
    for drawing, axes in zip(drawings, axes_given(ax, len(drawings)), strict=False):
        on_axes(drawing, axes)
    return ax

"""A picture as plain shapes.

Matplotlib renders it for papers and notebooks. A report has a hundred of them, which Matplotlib would take
half a minute to draw, so there they are written as SVG directly.
"""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

# The colours of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
INK, GREY, PALE = "#1a1a1a", "#8c8c8c", "#efeeea"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, INK, GREY)
RISING: tuple[str, ...] = ("#fff8e1", "#fdcf7d", "#f3854f", "#c83f5d", "#74217a", "#1c1044")
SIGNED: tuple[str, ...] = ("#0b3d7a", "#3f8cc4", "#b3d5e8", "#f7f7f5", "#f8c3a4", "#d6604d", "#7a0b22")


class Lines(NamedTuple):
    lines: Any  # (lines, points, 2)
    colour: str
    width: Any = 1.4  # in points: one for all, or one for each
    dashed: bool = False
    label: str = ""


class Areas(NamedTuple):
    polygons: Any  # (polygons, corners, 2)
    colour: str
    label: str = ""


class Dots(NamedTuple):
    points: Any
    colour: str
    size: float = 4  # in points
    hollow: bool = False
    label: str = ""


class Labels(NamedTuple):
    points: Any  # their centres
    colour: str
    texts: list[str]
    label: str = ""


Layer = Lines | Areas | Dots | Labels


def key_pen(layer: Layer) -> float:
    """The width of its line in a legend."""
    return layer.width if isinstance(layer, Lines) and not np.ndim(layer.width) and layer.width > 0.4 else 1.5


def printable(text: str) -> str:
    """A user's text with a space for each character that cannot be shown."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def round_levels(low: float, high: float, count: float) -> np.ndarray:
    """Round numbers that reach from `low` or below to `high` or above, in about `count` steps."""
    rough = max(high - low, 1e-6 * abs(high), 1e-12) / count
    power = 10 ** math.floor(math.log10(rough))
    step = power * next(each for each in (1, 2, 2.5, 5, 10) if each * power >= 0.999 * rough)
    first = math.floor(low / step + 1e-6)
    return step * np.arange(first, max(math.ceil(high / step - 1e-6), first + 1) + 1)


def joined_in_strips(quads: np.ndarray, kinds: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each run of `quads` of one kind that stand on one another with upright sides, as one. And the kinds of those."""
    x, y = quads.T
    upright = (x[0] == x[3]) & (x[1] == x[2])
    shared = (x[3, :-1] == x[0, 1:]) & (y[3, :-1] == y[0, 1:]) & (x[2, :-1] == x[1, 1:]) & (y[2, :-1] == y[1, 1:])
    apart = ~(shared & upright[:-1] & upright[1:] & (kinds[:-1] == kinds[1:]))
    first, last = np.append(True, apart), np.append(apart, True)
    return np.concatenate([quads[first, :2], quads[last, 2:]], axis=1), kinds[first]


def joined_in_lines(pieces: np.ndarray) -> np.ndarray:
    """The same straight `pieces`, (pieces, 2, 2), with those that continue one another level or upright as one."""
    for axis in (0, 1):
        straight = pieces[:, 0, 1 - axis] == pieces[:, 1, 1 - axis]
        run = np.sort(pieces[straight], axis=1)
        run = run[np.lexsort((run[:, 0, axis], run[:, 0, 1 - axis]))]
        if len(run):
            apart = np.any(run[:-1, 1] != run[1:, 0], axis=1)
            joined = np.stack([run[np.append(True, apart), 0], run[np.append(apart, True), 1]], axis=1)
            pieces = np.concatenate([pieces[~straight], joined])
    return pieces


class Scale(NamedTuple):
    """A colour between each pair of `levels`."""

    label: str
    levels: np.ndarray
    colours: list[str]

    @classmethod
    def spanning(cls, label: str, low: float, high: float) -> "Scale":
        low, high = (each * (abs(each) > 0.01 * (high - low)) for each in (low, high))  # a trace needs no band
        levels = round_levels(low, high if high > low else low + (abs(low) or 1), 10)
        middles = (levels[:-1] + levels[1:]) / 2
        if low < 0:
            anchors, shares = SIGNED, 0.5 + 0.5 * middles / np.abs(middles).max()
        else:
            anchors, shares = RISING, np.linspace(0, 1, len(middles))
        channels = np.array([list(bytes.fromhex(colour[1:])) for colour in anchors]).T
        mixed = np.array([np.interp(shares, np.linspace(0, 1, len(anchors)), channel) for channel in channels])
        return cls(label, levels, ["#" + bytes(colour).hex() for colour in mixed.T.astype(int).tolist()])

    def areas(self, polygons: np.ndarray, values: np.ndarray) -> list[Areas]:
        band = np.searchsorted(self.levels[1:-1], values)
        polygons, band = joined_in_strips(polygons, band)
        return [Areas(polygons[band == number], colour) for number, colour in enumerate(self.colours)]


@dataclass
class Drawing:
    title: str
    x_label: str
    y_label: str
    frame: tuple[float, float, float, float] | None = None  # left, right, bottom and top of a drawing to scale
    scale: Scale | None = None
    layers: list[Layer] = field(default_factory=list)
    flat: bool = False  # a chart along a member, rather than an upright one
    tall: float = 260  # the most that a drawing to scale may be, in points
    beneath: tuple[float, float, float] | None = None  # left, right and width of the drawing that it lines up with
    backdrop: tuple[np.ndarray, tuple[float, ...]] | None = None  # an image and its edges, which only Matplotlib draws

    def add(self, *layers: Layer) -> None:
        self.layers += [each for each in layers if len(each[0])]

    @property
    def legend(self) -> list[Layer]:
        return list({each.label: each for each in self.layers if each.label}.values())

    def limits(self) -> tuple[float, float, float, float]:
        if self.frame:
            return self.frame
        points = np.vstack([np.reshape(each[0], (-1, 2)) for each in self.layers] or [np.eye(2)])
        low, high = points.min(axis=0), points.max(axis=0)
        margin = 0.05 * np.where(high > low, high - low, np.maximum(np.abs(high), 1))
        low, high = np.where(low == 0, 0, low - margin), high + margin
        if self.beneath:
            return *self.beneath[:2], low[1] - margin[1], high[1] + margin[1]
        return low[0], high[0], low[1], high[1]

    def size(self) -> tuple[float, float]:
        """Of the area within the axes, in points."""
        if self.beneath:
            return self.beneath[2], 95
        if not self.frame:
            return (640, 150) if self.flat else (330, 220)
        left, right, bottom, top = self.frame
        scale = min(640 / (right - left), self.tall / (top - bottom))
        return scale * (right - left), scale * (top - bottom)

"""Cross-sections as a width at each height, and the catalog of standard ones."""

import csv
import functools
from collections.abc import Sequence
from importlib import resources

import numpy as np
from numpy.typing import NDArray

INCH = 25.4


class Profile:
    """(height, width) pairs from the soffit up, joined by straight lines. A repeated height is a step."""

    def __init__(self, corners: Sequence[tuple[float, float]]) -> None:
        self.heights, self.widths = np.array(corners, dtype=float).T
        self.depth = float(self.heights[-1])

    def web(self) -> tuple[float, float]:
        """The heights between which the section is within a quarter of its least width."""
        heights = np.linspace(0, self.depth, 401)
        widths = self.width((heights[:-1] + heights[1:]) / 2)
        thin = np.flatnonzero(widths <= 1.25 * widths.min())
        return float(heights[thin[0]]), float(heights[thin[-1] + 1])

    def width(self, height: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.interp(height, self.heights, self.widths)


@functools.cache
def catalog() -> dict[str, Profile]:
    """The TxDOT, AASHTO and PCI shapes by name."""
    table = resources.files("strutfield.meshes").joinpath("sections.csv").read_text(encoding="utf-8")
    sections = {}
    for row in csv.DictReader(table.splitlines()):
        pairs = (pair.split(":") for pair in row["profile_in"].split())
        sections[row["name"]] = Profile([(float(y) * INCH, float(width) * INCH) for y, width in pairs])
    return sections

"""Cross-sections as a width at each height, and the catalog of standard ones."""

import csv
import functools
from collections.abc import Sequence
from importlib import resources

import numpy as np
from numpy.typing import NDArray

INCH = 25.4
REBATE, CHAMFER = 0.1, 0.2  # of the depth: how far from a face any narrowing may reach, and a bevel


def chamfer_corners(distances: NDArray[np.float64], widths: NDArray[np.float64]) -> int:
    """How many corners, listed by their `distances` from a face, only cut off the edges of that face."""
    count = 0
    for corner, (rise, gain) in enumerate(zip(np.diff(distances), np.diff(widths), strict=True), 1):
        is_bevel = 0 < rise <= gain
        if gain < 0 or distances[corner] > (CHAMFER if is_bevel else REBATE) * distances[-1]:
            break
        if gain > 0:
            count = corner
    return count


class Profile:
    """(height, width) pairs from the soffit up, joined by straight lines. A repeated height is a step."""

    def __init__(self, corners: Sequence[tuple[float, float]]) -> None:
        self.heights, self.widths = np.array(corners, dtype=float).T
        self.depth = float(self.heights[-1])

    @functools.cached_property
    def _between_chamfers(self) -> slice:
        """The corners that are left without the chamfers and rebates at the soffit and the top."""
        first = chamfer_corners(self.heights, self.widths)
        return slice(first, len(self.heights) - chamfer_corners(self.depth - self.heights[::-1], self.widths[::-1]))

    @property
    def web_width(self) -> float:
        """The least width between the chords."""
        return float(self.widths[self._between_chamfers].min())

    def web(self) -> tuple[float, float]:
        """The heights between which the section, with its chamfers filled, is within a quarter of its least width."""
        heights, kept = np.linspace(0, self.depth, 401), self._between_chamfers
        widths = np.interp((heights[:-1] + heights[1:]) / 2, self.heights[kept], self.widths[kept])
        thin = np.flatnonzero(widths <= 1.25 * widths.min())
        return float(heights[thin[0]]), float(heights[thin[-1] + 1])

    def above(self, height: float) -> "Profile":
        """What is left with this as its soffit."""
        kept = [(y - height, width) for y, width in zip(self.heights, self.widths, strict=True) if y > height + 1e-6]
        return Profile([(0, float(self.width(np.array(height + 1e-6)))), *kept])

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

"""AASHTO LRFD's formulas for the lanes on one girder, 4.6.2.2, for each type of cross-section.

Spans, spacings and de are in feet, the other lengths in inches, and the skew in degrees. Each pair of factors is for
one loaded lane and for several, with their multiple presence.
"""

import math
from typing import NamedTuple

Pair = tuple[float, float]
Exterior = tuple[float | None, float]  # None stands for the lever rule
Range = tuple[str, float, float, float, str]  # what it is, its value, its limits and its unit


def tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


def box_skew(degrees: float) -> float:
    """On the moment in any box: Table 4.6.2.2.2e-1."""
    return min(1.05 - 0.25 * tan(degrees), 1)


class Beams(NamedTuple):
    """I girders and tees, under a concrete slab."""

    S: float  # their spacing
    L: float  # the span
    ts: float  # the slab's thickness
    Kg: float
    skew: float

    @property
    def stiffness(self) -> float:
        return self.Kg / (12 * self.L * self.ts**3)

    def interior(self, effect: str) -> Pair:
        S, ratio, K = self.S, self.S / self.L, self.stiffness
        if effect == "shear":
            return 0.36 + S / 25, 0.2 + S / 12 - (S / 35) ** 2
        return 0.06 + (S / 14) ** 0.4 * ratio**0.3 * K**0.1, 0.075 + (S / 9.5) ** 0.6 * ratio**0.2 * K**0.1

    def exterior(self, effect: str, de: float, width: float) -> Exterior:
        return None, (0.6 + de / 10 if effect == "shear" else 0.77 + de / 9.1) * self.interior(effect)[1]

    def for_skew(self, effect: str) -> float:
        """In shear, it is that of the obtuse corner: Table 4.6.2.2.3c-1."""
        if effect == "shear":
            return 1 + 0.2 * self.stiffness**-0.3 * tan(self.skew)
        return 1 - (self.skew >= 30) * 0.25 * self.stiffness**0.25 * (self.S / self.L) ** 0.5 * tan(self.skew) ** 1.5

    def ranges(self, effect: str, de: float) -> list[Range]:
        return [
            ("a spacing", self.S, 3.5, 16, "ft"),
            ("a deck", self.ts, 4.5, 12, "in"),
            ("a span", self.L, 20, 240, "ft"),
            ("a Kg", self.Kg, 1e4, 7e6, "in4"),
            ("a kerb", de, -1, 5.5, "ft"),
        ]

    def __str__(self) -> str:
        return f"S {self.S:.4g} ft, L {self.L:.4g} ft, ts {self.ts:.4g} in, Kg {self.Kg:,.0f} in4"


class SpreadBoxes(NamedTuple):
    S: float
    L: float
    d: float  # the depth of a box
    boxes: int
    skew: float

    def interior(self, effect: str) -> Pair:
        S, r = self.S, self.d / (12 * self.L)
        if effect == "shear":
            return (S / 10) ** 0.6 * r**0.1, (S / 7.4) ** 0.8 * r**0.1
        return (S / 3) ** 0.35 * (S * r / self.L) ** 0.25, (S / 6.3) ** 0.6 * (S * r / self.L) ** 0.125

    def exterior(self, effect: str, de: float, width: float) -> Exterior:
        return None, (0.8 + de / 10 if effect == "shear" else 0.97 + de / 28.5) * self.interior(effect)[1]

    def for_skew(self, effect: str) -> float:
        if effect == "shear":
            return 1 + math.sqrt(self.L * self.d / 12) * tan(self.skew) / (6 * self.S)
        return box_skew(self.skew)

    def ranges(self, effect: str, de: float) -> list[Range]:
        return [
            ("a spacing", self.S, 6, 18, "ft"),
            ("a span", self.L, 20, 140, "ft"),
            ("a depth", self.d, 18, 65, "in"),
            ("a number", self.boxes, 3, 100, "girders"),
            ("a kerb", de, 0, 4.5, "ft"),
        ]

    def __str__(self) -> str:
        return f"spread boxes, S {self.S:.4g} ft, L {self.L:.4g} ft, d {self.d:.4g} in"


class AdjacentBoxes(NamedTuple):
    """They are joined well enough to act as a unit."""

    b: float  # the width of a box
    L: float
    d: float
    inertia: float
    J: float
    boxes: int
    skew: float

    def interior(self, effect: str) -> Pair:
        b, L, ratio, k = self.b, self.L, self.inertia / self.J, max(2.5 * self.boxes**-0.2, 1.5)
        if effect == "shear":
            several = (b / 156) ** 0.4 * (b / (12 * L)) ** 0.1 * max(b / 48, 1)
            return (b / (130 * L)) ** 0.15 * ratio**0.05, several * ratio**0.05
        return k * (b / (33.3 * L)) ** 0.5 * ratio**0.25, k * (b / 305) ** 0.6 * (b / (12 * L)) ** 0.2 * ratio**0.06

    def exterior(self, effect: str, de: float, width: float) -> Exterior:
        one, several = self.interior(effect)
        if effect == "shear":
            e = 1 + math.sqrt(max(de + self.b / 12 - 2, 0) / 40)
            return max(1.25 + de / 20, 1) * one, e * min(48 / self.b, 1) * several
        return max(1.125 + de / 30, 1) * one, max(1.04 + de / 25, 1) * several

    def for_skew(self, effect: str) -> float:
        return 1 + 12 * self.L * math.sqrt(tan(self.skew)) / (90 * self.d) if effect == "shear" else box_skew(self.skew)

    def ranges(self, effect: str, de: float) -> list[Range]:
        return [
            ("a width", self.b, 35, 60, "in"),
            ("a span", self.L, 20, 120, "ft"),
            ("a number", self.boxes, 5, 20, "girders"),
            ("a kerb", de, -5, 2, "ft"),
        ]

    def __str__(self) -> str:
        return f"{self.boxes} adjacent boxes, b {self.b:.4g} in, L {self.L:.4g} ft, I / J {self.inertia / self.J:.3f}"


class Cells(NamedTuple):
    """One web of a box that is cast in place."""

    S: float
    L: float
    d: float
    cells: int
    skew: float

    def interior(self, effect: str) -> Pair:
        S, L, r, cells = self.S, self.L, self.d / (12 * self.L), min(self.cells, 8)
        if effect == "shear":
            return (S / 9.5) ** 0.6 * r**0.1, (S / 7.3) ** 0.9 * r**0.1
        return (1.75 + S / 3.6) * L**-0.35 * cells**-0.45, (13 / cells) ** 0.3 * S / 5.8 * L**-0.25

    def exterior(self, effect: str, de: float, width: float) -> Exterior:
        """`width` is that of its top slab, in feet."""
        return (None, (0.64 + de / 12.5) * self.interior(effect)[1]) if effect == "shear" else (width / 14, width / 14)

    def for_skew(self, effect: str) -> float:
        return 1 + (0.25 + 12 * self.L / (70 * self.d)) * tan(self.skew) if effect == "shear" else box_skew(self.skew)

    def ranges(self, effect: str, de: float) -> list[Range]:
        shared: list[Range] = [("a number", self.cells, 3, 99, "cells"), ("a kerb", de, -2, 5, "ft")]
        if effect == "moment":
            return [("a spacing", self.S, 7, 13, "ft"), ("a span", self.L, 60, 240, "ft"), *shared]
        depth = ("a depth", self.d, 35, 110, "in")
        return [("a spacing", self.S, 6, 13, "ft"), ("a span", self.L, 20, 240, "ft"), depth, *shared]

    def __str__(self) -> str:
        return f"{self.cells} cells, S {self.S:.4g} ft, L {self.L:.4g} ft, d {self.d:.4g} in"


GirderType = Beams | SpreadBoxes | AdjacentBoxes | Cells

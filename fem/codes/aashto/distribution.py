"""The lanes that one girder carries, by AASHTO LRFD's formulas for an interior girder under a deck."""

import itertools
import math
from typing import NamedTuple

from strutfield.checks.sections.span import Span
from strutfield.codes.factor import RECALLED, Factor, chosen
from strutfield.model.errors import ModelError
from strutfield.model.quantities import FOOT, INCH
from strutfield.model.rating import Rating

CURE = "give shear_distribution and moment_distribution in its place"
TABLES = {"shear": "LRFD Table 4.6.2.2.3a-1", "moment": "LRFD Table 4.6.2.2.2b-1"}


class Bridge(NamedTuple):
    """In the formulas' units."""

    S: float  # the girders' spacing, ft
    L: float  # the span, ft
    ts: float  # the slab's thickness, in
    Kg: float  # in4
    skew: float  # degrees

    @property
    def stiffness(self) -> float:
        return self.Kg / (12 * self.L * self.ts**3)

    def shear(self) -> tuple[float, float]:
        """With one lane loaded, and with several. The skew is that of the obtuse corner: Table 4.6.2.2.3c-1."""
        skew = 1 + 0.2 * self.stiffness**-0.3 * math.tan(math.radians(self.skew))
        return skew * (0.36 + self.S / 25), skew * (0.2 + self.S / 12 - (self.S / 35) ** 2)

    def moment(self) -> tuple[float, float]:
        """Likewise, with Table 4.6.2.2.2e-1."""
        S, ratio, K = self.S, self.S / self.L, self.stiffness
        skew = 1 - (self.skew >= 30) * 0.25 * K**0.25 * ratio**0.5 * math.tan(math.radians(self.skew)) ** 1.5
        one, several = 0.06 + (S / 14) ** 0.4 * ratio**0.3 * K**0.1, 0.075 + (S / 9.5) ** 0.6 * ratio**0.2 * K**0.1
        return skew * one, skew * several

    def check_ranges(self) -> None:
        for name, value, low, high, unit in (
            ("a spacing", self.S, 3.5, 16, "ft"),
            ("a deck", self.ts, 4.5, 12, "in"),
            ("a span", self.L, 20, 240, "ft"),
            ("a Kg", self.Kg, 1e4, 7e6, "in4"),
        ):
            if not low <= round(value, 6) <= high:
                raise ModelError(
                    f"rating.girder_spacing: AASHTO's formulas hold for {name} of {low:,.10g} to {high:,.10g} {unit}, "
                    f"and this one is {value:,.1f} {unit}; {CURE}"
                )

    def __str__(self) -> str:
        skew = f", skew {self.skew:g} degrees" * bool(self.skew)
        return f"S {self.S:.4g} ft, L {self.L:.4g} ft, ts {self.ts:.4g} in, Kg {self.Kg:,.0f} in4{skew}"


def span_lengths(span: Span) -> list[float]:
    """The gap between two bearings on one pier is no span."""
    return [right.x - left.x for left, right in itertools.pairwise(span.statics.supports) if not right.partner]


def bridges(rating: Rating, span: Span) -> list[Bridge]:
    """One for each span."""
    deck, lengths = span.girder.deck, span_lengths(span)
    if not deck or span.girder.has_several_webs or not lengths:
        raise ModelError(f"rating.girder_spacing: the formulas are for a span with one web and a [deck]; {CURE}")
    if rating.girders and rating.girders < 4:
        raise ModelError(f"rating.girders = {rating.girders}: the formulas need four or more; {CURE} of girder_spacing")
    assert rating.girder_spacing
    shape = span.stages.shape(sum(span.longest) / 2)
    eccentricity = shape.depth - deck.thickness / 2 - shape.girder.centroid
    Kg = rating.Kg or (shape.girder.inertia + shape.girder.area * eccentricity**2) / shape.modular_ratio
    found = [
        Bridge(rating.girder_spacing / FOOT, length / FOOT, deck.thickness / INCH, Kg / INCH**4, rating.skew)
        for length in lengths
    ]
    for each in found:
        each.check_ranges()
    return found


def by_formula(rating: Rating, span: Span, effect: str, alone: str | None) -> Factor:
    """`alone` names a vehicle that has no others beside it. Of several spans, the greatest factor counts for all."""
    name, options = f"Distribution of {effect}", [(getattr(each, effect)(), each) for each in bridges(rating, span)]
    if alone:
        (one, _), bridge = max(options, key=lambda option: option[0][0])
        presence = rating.factors.multiple_presence
        clause = f"{TABLES[effect]}, one lane, over {presence:g}; {bridge}"
        return chosen(f"{name} for {alone}", None, one / presence, clause, RECALLED)
    (one, several), bridge = max(options, key=lambda option: max(option[0]))
    lanes = "one lane" if one > several else "several lanes"
    return chosen(name, None, max(one, several), f"{TABLES[effect]}, {lanes}; {bridge}")

"""Which type of cross-section a girder belongs to, and the figures that its formulas take from the model."""

import itertools

import numpy as np

from strutfield.checks.sections.shape import Shape, properties
from strutfield.checks.sections.span import Span
from strutfield.codes.aashto.girder_types import AdjacentBoxes, Beams, Cells, GirderType, SpreadBoxes
from strutfield.member.member import Member
from strutfield.model.errors import ModelError
from strutfield.model.quantities import FOOT, INCH
from strutfield.model.rating import Rating
from strutfield.model.shapes import Box

CURE = "give lever_rule = true, or shear_distribution and moment_distribution"
WIDEST_JOINT = 6 * INCH  # between boxes that count as adjacent


def span_lengths(span: Span) -> list[float]:
    """The gap between two bearings on one pier is no span."""
    return [right.x - left.x for left, right in itertools.pairwise(span.statics.supports) if not right.partner]


def cross_section(rating: Rating, member: Member) -> str | None:
    """As it is given, or as the girder's shape shows. None if no formula is for that shape."""
    girder = member.girder
    assert girder
    if rating.cross_section:
        return rating.cross_section
    if not girder.has_several_webs:
        return "beams"
    if girder.is_open:
        return None
    if boxes(member) and girder.webs > 2:
        return "cells"
    is_close = (rating.girder_spacing or 0) <= girder.typical.profile.widths.max() + WIDEST_JOINT
    return "adjacent-boxes" if is_close else "spread-boxes"


def boxes(member: Member) -> list[Box]:
    return [each.box for each in (member.model.girder, *member.model.sections) if each and each.box]


def is_whole_box(rating: Rating, member: Member) -> bool:
    """Whether the model has all the cells of the bridge."""
    is_by_formula = not (rating.lever_rule or (rating.shear_distribution and rating.moment_distribution))
    return bool(boxes(member)) and is_by_formula and cross_section(rating, member) == "cells"


def torsion_constant(box: Box) -> float:
    """Of its thin walls, by LRFD Eq. C4.6.2.2.1-3."""
    width, depth = (box.bottom_width or box.width) - box.web, box.depth - (box.top_slab + box.bottom_slab) / 2
    return 4 * (width * depth) ** 2 / (width / box.top_slab + width / box.bottom_slab + 2 * depth / box.web)


def slab_and_stiffness(member: Member, shape: Shape) -> tuple[float, float] | None:
    """ts and Kg. The flange of a tee is its slab."""
    tee = member.model.girder and member.model.girder.tee
    if not (slab := member.deck.thickness if member.deck else tee and tee.flange):
        return None
    below = shape.heights < (shape.top if member.deck else shape.depth - slab)
    area, centroid, inertia = properties(shape.heights, shape.thicknesses, shape.areas * below)
    return slab, (inertia + area * (shape.depth - slab / 2 - centroid) ** 2) / shape.modular_ratio


def girder_types(rating: Rating, span: Span) -> list[GirderType]:
    """One for each span."""
    member, lengths, skew = span.member, [each / FOOT for each in span_lengths(span)], rating.skew
    kind, shape = cross_section(rating, member), span.stages.shape(sum(span.longest) / 2).whole
    S, d, slab = (rating.girder_spacing or 0) / FOOT, shape.top / INCH, slab_and_stiffness(member, shape)
    if not (kind and lengths) or (kind in ("beams", "spread-boxes") and not slab):
        raise ModelError(
            "rating.girder_spacing: the formulas are for a span with one web and a [deck], for a tee, for spread "
            f"boxes under a [deck], and for adjacent boxes or cells; {CURE}"
        )
    if kind == "beams" and slab:
        return [Beams(S, L, slab[0] / INCH, (rating.Kg or slab[1]) / INCH**4, skew) for L in lengths]
    if is_whole_box(rating, member):
        return [Cells(S, L, shape.depth / INCH, span.girder.webs - 1, skew) for L in lengths]
    if not (count := rating.girders):
        raise ModelError(f"rating.girders is missing; the formulas for {kind} need it")
    if kind == "cells":
        return [Cells(S, L, shape.depth / INCH, count - 1, skew) for L in lengths]
    if kind == "spread-boxes":
        return [SpreadBoxes(S, L, d, count, skew) for L in lengths]
    if not (J := rating.J or min(map(torsion_constant, boxes(member)), default=0)):
        raise ModelError("rating.J is missing; adjacent girders need their torsion constant, unless each is a box")
    b, inertia = float(np.max(shape.profile.widths)) / INCH, shape.girder.inertia / INCH**4
    return [AdjacentBoxes(b, L, d, inertia, J / INCH**4, count, skew) for L in lengths]

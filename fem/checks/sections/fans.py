"""Beside a bearing the codes check only the section at the edge of a fan. It must be no stronger than the fan."""

from collections.abc import Iterator
from dataclasses import replace

from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Shape
from strutfield.checks.sections.span import BESIDE, Span
from strutfield.checks.sections.steel import Layer


def with_concrete_of(edge: Section, other: Section, shape: Shape) -> Section:
    """The steel keeps its prestress, and its distance from the nearer face."""
    depth, lost = edge.shape.depth, edge.shape.depth - shape.depth

    def moved(layer: Layer) -> Layer:
        if layer.height <= depth / 2:
            return replace(layer, height=min(layer.height, shape.depth / 2))
        return replace(layer, height=max(layer.height - lost, shape.depth / 2 + BESIDE))

    return replace(edge, shape=shape, layers=list(map(moved, edge.layers)), slopes=other.slopes, taken_from=other.x)


def edge_sections(span: Span, centre: float, face: float, x: float) -> Iterator[Section]:
    """Those at `x`, with the forces there and with the weakest stirrups, web and depth on the way to the bearing."""
    edge, way, (start, end) = span.section(x), 1 if x > centre else -1, sorted((centre, x))
    stirrups = span.weakest_stirrups(face, x + way * 2 * BESIDE, edge.shape.web)
    yield (edge := replace(edge, stirrups=stirrups, fan=(start, end)))

    if span.girder.in_diaphragm(x):
        return
    inside = span.sections_between(x, face) + [span.section(face)] * (not span.girder.loft.is_plain)
    inside += [each for each in span.sections_between(face, centre) if each.shape.spalls]
    weaker = [each for each in inside if each.shape.depth < edge.shape.depth or each.shape.web < edge.shape.web]
    weaker += [each for each in inside if each.shape.spalls and each.shape.spalls != edge.shape.spalls]
    for other in {each.shape: each for each in weaker}.values():
        is_deeper = other.shape.depth > edge.shape.depth
        if is_deeper and other.shape.spalls:
            yield with_concrete_of(
                edge,
                replace(other, slopes=edge.slopes),
                Shape(edge.shape.section, other.shape.spalls, edge.shape.flange),
            )
        else:
            yield with_concrete_of(edge, other, other.shape)

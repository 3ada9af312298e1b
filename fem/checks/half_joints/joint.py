"""The concrete and the steel around one half joint, with the force that each piece of steel can hold."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.shape import Array
from strutfield.checks.sections.span import BESIDE, Span
from strutfield.checks.sections.steel import stirrups_at, yield_per_length
from strutfield.codes.resistance import Plastic
from strutfield.member.condition import Condition
from strutfield.member.half_joints import Nib
from strutfield.member.steel import Duct, LineSteel
from strutfield.meshes import lines

SPACING = 10  # mm between the points of a bar, and between the slices that stand for stirrups
COVER = 50  # mm from the top of the girder to that of its stirrups, if it has no deck
HOOKED = 82  # mm: a bar that ends nearer to a face is taken as hooked there, as in a run


class Bar(NamedTuple):
    """Close points along a piece of steel. x runs from the corner into the girder, and y up from the corner."""

    name: str
    points: Array
    section: Array  # the force at which it yields, at each point
    anchored: Array  # the lesser of that and what its bond and its ends can hold
    prestress: Array  # its force
    is_corroded: bool = False

    @property
    def directions(self) -> Array:
        """Unit vectors along it."""
        steps = np.gradient(self.points, axis=0)
        return steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)


class Joint:
    def __init__(self, span: Span, nib: Nib, plastic: Plastic) -> None:
        self.span, self.nib, self.plastic, (x, y) = span, nib, plastic, nib.corner
        self.section = span.section(nib.bearing.x + nib.way * BESIDE)
        self.depth, self.body = self.section.shape.depth, span.stages.shape(nib.beyond_corner(1))
        self.soffit, self.top = self.body.soffit - y, self.body.soffit + self.body.top - y  # of the girder itself
        self.bearing, self.plate = nib.way * (nib.bearing.x - x), float(np.ptp(nib.bearing.footprint))
        self.length = min(3 * self.depth, span.length / 2 - abs(x - (nib.way < 0) * span.length))  # that is looked at

    @cached_property
    def width(self) -> float:
        """The least, from the bearing to beyond the corner, after ducts and spalling."""
        span, nib = self.span, self.nib
        start, end = sorted((nib.bearing.x, nib.beyond_corner(self.body.depth / 3)))
        xs = [*np.linspace(start, end, 5), *span.beside(x for x in span.zone_ends if start < x < end)]
        sections = [span.section(float(x)) for x in xs]
        return min(min(each.net_web(Duct.lost_width), each.shape.web * each.shape.left.min()) for each in sections)

    @cached_property
    def _crushing(self) -> Array:
        """The force of each layer of the nib."""
        shape = self.section.shape
        strengths = np.where(shape.in_deck, (self.span.member.deck or shape).concrete.fc, shape.concrete.fc)
        return self.plastic.node(strengths) * shape.areas

    def block(self, force: float) -> float:
        """The depth of the concrete at the top that carries this compression."""
        forces, depths = (np.append(0, np.cumsum(x[::-1])) for x in (self._crushing, self.section.shape.thicknesses))
        return float(np.interp(force, forces, depths))

    @cached_property
    def hinges(self) -> tuple[Array, Array]:
        """Heights over the nib, and the moment about each of the concrete above it."""
        heights = self.section.shape.heights
        return heights, np.maximum(heights - heights[:, None], 0) @ self._crushing

    def _is_free(self, steel: LineSteel, end: Array, inner: Array) -> bool:
        girder, (x, y) = self.span.girder, end + HOOKED * (end - inner) / math.dist(end, inner)
        is_inside = 0 < x < girder.length and girder.loft.soffit(x) < y < girder.upper_face(x)
        return bool(steel.develops or steel.kind == "strand" or (steel.end_bond and is_inside))

    def _of_line(self, steel: LineSteel) -> Bar | None:
        line, length = steel.line, float(lines.stations(steel.line)[-1])
        along = np.linspace(0, length, math.ceil(length / SPACING) + 1)
        along = np.unique(np.clip([*along, *Condition(steel).changes()], BESIDE, length - BESIDE).round(4))
        points = lines.at_stations(line, along)
        if (near := self.nib.way * (points[:, 0] - self.nib.corner[0]) < self.length + self.body.depth).sum() < 2:
            return None
        along, points, condition = along[near], points[near], Condition(steel)
        free = self._is_free(steel, *line[:2]), self._is_free(steel, *line[:-3:-1])
        area, prestress = steel.area * condition.area(along), np.zeros(len(along))
        if steel.prestress:
            xs = np.linspace(points[:, 0].min() + 1, points[:, 0].max() - 1, 9).tolist()
            forces = [sum(each.force for each in self.span.section(x).layers if each.steel is steel) for x in xs]
            prestress = np.minimum(np.interp(points[:, 0], xs, forces), area * steel.anchorage.transfer_stress)
        section = area * steel.fy * self.plastic.steel if steel.bonded else prestress
        anchored = np.minimum(
            section, area * np.minimum(condition.anchored(along, free), steel.fy) * self.plastic.steel
        )
        if condition.bond_losses and not steel.prestress:
            anchored *= [condition.embedded(each) for each in along]
        local = (points - self.nib.corner) * [self.nib.way, 1]
        return Bar(steel.name, local, section, anchored, prestress, bool(condition.losses))

    def _stirrups(self) -> Iterator[Bar]:
        member, top = self.span.member, self.top - COVER * (not self.span.member.deck)
        is_corroded = any(each.defects for each in member.stirrups)
        for x in np.arange(SPACING / 2, self.length, SPACING):
            families = stirrups_at(member, self.nib.beyond_corner(x), self.body.web)
            if force := SPACING * yield_per_length(families) * self.plastic.steel:
                points, forces = np.column_stack([np.full(9, x), np.linspace(self.soffit, top, 9)]), np.full(9, force)
                yield Bar("stirrups", points, forces, forces, 0 * forces, is_corroded)

    @cached_property
    def bars(self) -> list[Bar]:
        return [*filter(None, map(self._of_line, self.span.member.line_steel)), *self._stirrups()]

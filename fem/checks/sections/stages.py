"""A girder as line beams: bare, as it carries its prestress and the wet deck, and then finished."""

import functools
import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from strutfield.checks.sections.capacity import NotApplicable
from strutfield.checks.sections.forces import Patch, resultants
from strutfield.checks.sections.line_beam import LineBeam, LineSupport, Mechanism, Slices
from strutfield.checks.sections.shape import Shape
from strutfield.checks.sections.steel import Layer, Line, shortened
from strutfield.member.actions import AppliedLoad, Bearing
from strutfield.member.damage import as_built
from strutfield.member.girder import GirderGeometry
from strutfield.member.history import in_order_of_stressing
from strutfield.member.member import Member
from strutfield.member.steel import LineSteel

SLICES = 80  # between two supports
WEIGHTS = 16  # even loads that stand for the weight of a haunch


def refuse_supports(supports: Sequence[Bearing]) -> None:
    if gripping := [each.name for each in supports if each.rigid and not each.clamps]:
        raise NotApplicable(f"{gripping[0]} is rigid but free along x, so it is neither a bearing nor a clamp")
    held = [each for each in supports if "x" in each.fix]
    if len(held) > 1 and not all(each.clamps for each in held):
        raise NotApplicable(
            f"{held[0].name} and {held[1].name} both hold x, and the thrust of an arch between two bearings "
            "cannot be relied on"
        )


class Stages:
    def __init__(self, member: Member, girder: GirderGeometry) -> None:
        self.member, self.girder = member, girder
        self.supports = sorted(member.supports, key=lambda support: support.x)
        refuse_supports(self.supports)
        self._layered = functools.cache(Shape)
        in_order = dict.fromkeys([*in_order_of_stressing(member.history), *member.steel])
        self.lines = [Line(steel) for steel in in_order if isinstance(steel, LineSteel)]
        # Only a deck locks in stresses. Without one, it does not matter when the damage came.
        self.built: Stages = Stages(as_built(member), girder) if member.is_damaged_later and girder.deck else self
        self.clamps = [each.footprint for each in self.supports if each.clamps]

        marks = sorted({0, girder.length, *(each.x for each in self.supports)})
        edges = [x for ends in itertools.pairwise(marks) for x in np.linspace(*ends, SLICES + 1)]
        edges += [*girder.section_changes, *itertools.chain(*self.clamps)]
        edges += [x for line in self.lines if line.steel.prestress for x in line.breaks()]
        self._edges = np.unique(np.round(edges, 6))
        self.bare = [self._beam(start, end, finished=False) for start, end in girder.pieces]
        self.finished = self._beam(0, girder.length, finished=True) if girder.deck else self.bare[0]

    def shape(self, x: float) -> Shape:
        spalls = tuple(each for each in self.member.defects if each.kind == "spall" and each.covers(x))
        return self._layered(self.girder.section_at(x), spalls)

    def is_clamped(self, x: float) -> bool:
        return any(start < x < end for start, end in self.clamps)

    def _beam(self, start: float, end: float, finished: bool) -> LineBeam:
        edges, rows = self._edges[(start - 1e-6 <= self._edges) & (self._edges <= end + 1e-6)], []
        for x in (edges[:-1] + edges[1:]) / 2:
            shape = self.shape(x)
            area, centroid, inertia = shape.composite if finished else shape.girder
            modulus = np.inf if self.is_clamped(x) else shape.concrete.Ec
            rows.append((modulus * inertia, modulus * area, shape.soffit + centroid))
        supports = []
        for support in (each for each in self.supports if start - 1 <= each.x <= end + 1):
            shape = self.shape(support.x)
            height = shape.soffit + shape.composite.centroid * support.clamps
            supports.append(
                LineSupport(support.x, support.fix, support.clamps, height, finished and bool(support.partner))
            )
        try:
            return LineBeam(supports, Slices(edges, *np.array(rows).T))
        except Mechanism:
            raise NotApplicable("the supports leave a mechanism") from None

    def weights(self) -> tuple[list[Patch], list[Patch]]:
        """The actions of the girder's weight, and of the wet deck with the loads that come before it."""
        girder, own, wet = self.girder, [], []
        haunches = [
            np.linspace(each.start, each.end, WEIGHTS + 1).tolist()
            for each in girder.loft.stretches
            if not each.is_constant
        ]
        for start, end in itertools.pairwise(
            sorted({0, girder.length, *girder.section_changes, *itertools.chain(*haunches)})
        ):
            shape = self._layered(girder.section_at((start + end) / 2), ())  # spalling takes no weight off
            weight = shape.concrete.unit_weight * (end - start) * shape.girder.area
            slab = girder.deck.concrete.unit_weight * (end - start) * girder.deck.area if girder.deck else 0
            if gap := next((gap for gap in girder.diaphragms if gap[0] < (start + end) / 2 < gap[1]), None):
                wet += [Patch(x, x, -(weight + slab) / 2) for x in gap]
            else:
                own.append(Patch(start, end, -weight))
                wet += [Patch(start, end, -slab)] if slab else []
        for load in (each for each in self.member.loads if each.before_deck):
            wet += [Patch(start, end, -force) for _, start, end, force in load.parts(girder.pieces)]
            wet += [
                Patch(x, x, -force / 2) for n, *_, force in load.parts(girder.diaphragms) for x in girder.diaphragms[n]
            ]
        return self._on_bare_girder(own), self._on_bare_girder(wet)

    def action(self, loads: Iterable[AppliedLoad]) -> list[Patch]:
        """That of loads on the finished girder."""
        patches = []
        for load in loads:
            if load.height is not None:
                pushes = (0, load.force), (self.girder.length, -load.force)
                patches += [Patch(x, x, 0, push, load.height) for x, push in pushes]
            else:
                start, end = load.footprint if load.x is None else (load.x, load.x)
                rightward, upward = (load.force * part for part in load.direction)
                section = self.girder.section_at((start + end) / 2)
                patches.append(Patch(start, end, upward, rightward, section.soffit + section.depth))
        return [*patches, *self.finished.reactions(patches)]

    def _on_bare_girder(self, patches: list[Patch]) -> list[Patch]:
        reactions = []
        for beam in self.bare:
            start, end = beam.slices.edges[[0, -1]]
            reactions += beam.reactions([each for each in patches if start - 0.01 < each.start < end + 0.01])
        return [*patches, *reactions]

    def layers(self, x: float, weight: list[Patch]) -> list[Layer]:
        """The steel at `x`, with the prestress that it is left with. `weight` is the action of the girder's own."""
        shape = self.shape(x)
        layers = [each for line in self.lines for each in line.crossings(x)]
        if not self.girder.loft.is_plain:
            follows = functools.partial(self.girder.runs_along_face, x)
            layers = [
                replace(each, height=each.height - shape.soffit, along_face=follows(math.tan(each.angle)))
                for each in layers
            ]
        moment = resultants(weight, x, shape.soffit + shape.composite.centroid).moment
        return shortened(layers, shape, self.member.concrete_at_release.Ec, moment)

    def secondary(self, weight: list[Patch]) -> tuple[list[Patch], list[Patch]]:
        """The reactions to the prestress of the bare girder, and to that which is applied after the deck."""
        layers_at = functools.cache(lambda x: self.layers(x, weight))

        def restraint(beam: LineBeam, late: bool) -> list[Patch]:
            if beam.is_determinate or not any(line.steel.prestress for line in self.lines):
                return beam.reactions([])
            primary = []
            for x, centroid in zip(beam.slices.middles, beam.slices.centroids, strict=True):
                layers = [each for each in layers_at(x) if each.steel.after_deck == late]
                lowest = self.shape(x).soffit - centroid
                moment = sum(each.thrust * (lowest + each.height) for each in layers)
                primary.append((moment, sum(each.thrust for each in layers)))
            return beam.secondary_reactions(*np.array(primary, dtype=float).T)

        return [each for beam in self.bare for each in restraint(beam, False)], restraint(self.finished, True)

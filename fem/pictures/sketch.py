"""The model as drawn: its elevation with steel, ducts, supports and loads, and its section."""

import functools
from collections.abc import Iterator

import numpy as np

from strutfield.elements.axes import member_axes
from strutfield.elements.panel import stress_ratios
from strutfield.elements.patches import END, EXTENT, FORCE, HEIGHT, PLACE, START
from strutfield.elements.structure import Structure
from strutfield.member.actions import AppliedLoad
from strutfield.member.frp import Frp, Wrap
from strutfield.member.girder import CrossSection, GirderGeometry
from strutfield.member.member import Member
from strutfield.member.steel import LineSteel, SmearedSteel, StirrupZone
from strutfield.numerics.arrays import Array
from strutfield.pictures.arrows import DrawnLoad, arrows, perpendicular
from strutfield.pictures.damage import damage_marks, damage_outlines
from strutfield.pictures.drawing import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    RED,
    SKY,
    Areas,
    Dots,
    Drawing,
    Layer,
    Lines,
    joined_in_lines,
)
from strutfield.pictures.labels import annotate
from strutfield.solver.stepper import CONSTANT

STEEL_COLOURS = {"strand": RED, "tendon": PURPLE, "bar": BLUE, "stirrup": GREEN, "frp": ORANGE}
HATCH_LINES = 8  # over the depth, for smeared steel
Window = tuple[float, float] | None


def centre_of(patches: Array) -> Array:
    places = np.column_stack([patches[:, EXTENT].mean(axis=1), patches[:, HEIGHT]])
    return np.average(places, axis=0, weights=np.linalg.norm(patches[:, FORCE], axis=1))


def cuts(girder: GirderGeometry) -> list[float]:
    """Where to draw the section: at midspan or, if it varies, where it is least and greatest."""
    middle = sum(max(girder.pieces, key=lambda ends: round(ends[1] - ends[0]))) / 2
    if girder.loft.is_plain:
        return [middle]
    sizes = {}
    for x in (middle, *(station.x for station in girder.loft.stations)):
        profile = girder.loft.section(x)[1]
        sizes[x] = round(profile.depth), round(float(np.trapezoid(profile.widths, profile.heights)))
    return sorted({min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)})


class Sketch:
    """What every picture of a member shares. Its shapes are in the units of the output."""

    def __init__(self, member: Member, structure: Structure) -> None:
        self.member, self.structure, self.units = member, structure, member.units
        mesh, self.shown = structure.mesh, self.units.length.of
        self.nodes, self.corners = self.shown(mesh.nodes), self.shown(mesh.corners)
        self.low, self.high = self.nodes.min(axis=0), self.nodes.max(axis=0)
        self.depth = float((self.high - self.low).min())
        ordered = np.sort(mesh.sides, axis=1)
        _, first, counts = np.unique(ordered @ [len(mesh.nodes), 1], return_index=True, return_counts=True)
        self.sides, self.boundary = self.nodes[ordered[first]], self.nodes[ordered[first[counts == 1]]]
        self.symbol_size = max(self.depth / (6 if member.girder else 10), float((self.high - self.low).max()) / 80)
        self.loads = [] if member.panel else sorted(self._loads(), key=lambda load: load.spread)
        loads = [layer for load in self.loads[::-1] for layer in load.layers(0.7 * self.symbol_size)]
        self.bearings = self._panel_stresses() if member.panel else [*self._supports(), *loads]
        self.damage = damage_outlines(member, mesh)

    def blank(self, title: str, window: Window = None) -> Drawing:
        low, high, unit = self.low - 1.5 * self.symbol_size, self.high + 2 * self.symbol_size, self.units.length.label
        low[1] = min([low[1], *(self.shown(x.line[:, 1].min()) - self.symbol_size / 2 for x in self.member.line_steel)])
        left, right = self.shown(np.array(window)) if window else (low[0] - self.symbol_size / 2, high[0])
        vertical = "Height" if self.member.girder else "y"
        return Drawing(title, f"x, {unit}", f"{vertical}, {unit}", (left, right, low[1], high[1]))

    def outline(self, damage: bool = True) -> list[Layer]:
        """The edges of the concrete, the web and the deck's joint, with what bears on them."""
        return [*self._edges, *self.damage * damage, *self.bearings]

    @functools.cached_property
    def _edges(self) -> list[Layer]:
        levels = []
        if girder := self.member.girder:
            loft = girder.loft
            xs = np.unique([*loft.outline_xs, *np.subtract(loft.changes, 0.01)])
            for ys in (*loft.web(xs).T[:2], loft.top(xs)):
                if np.any((loft.soffit(xs) + 1e-3 < ys) & (ys < girder.upper_face(xs) - 0.03)):
                    levels.append(self.shown(np.column_stack([xs, ys])))
        return [Lines(levels, GREY, 0.4), Lines(joined_in_lines(self.boundary), INK, 0.8)]

    def outward(self, point: Array) -> Array:
        """The axis that leads out of the concrete at a `point` of its boundary."""
        centres = self.shown(self.structure.mesh.centres)
        side = self.boundary[np.linalg.norm(self.boundary.mean(axis=1) - point, axis=1).argmin()]
        normal = perpendicular(side[1] - side[0]) / np.linalg.norm(side[1] - side[0])
        inner = centres[np.linalg.norm(centres - side.mean(axis=0), axis=1).argmin()]
        return normal * np.sign(normal @ (side[0] - inner))

    def _supports(self) -> list[Layer]:
        loading, triangles, plates = self.structure.loading, [], []
        for restraint in loading.restraints:
            patches, direction = (
                self.shown(restraint.patches[:, PLACE]),
                np.abs(restraint.patches[:, FORCE]).sum(axis=0),
            )
            point = centre_of(restraint.patches) / self.units.length.size
            outward = np.array([0, -1.0]) if self.member.girder else self.outward(point)  # even at a corner
            if abs(outward @ direction) > 0.5 or len(self.member.supports) == 1:  # not the one that only stops sliding
                base, side = point + self.symbol_size * outward, 0.55 * self.symbol_size * perpendicular(outward)
                triangles.append([point, base + side, base - side])
                plates += [[(x0, y), (x1, y)] for x0, x1, y in patches]
        clamped = Dots(self.nodes[np.unique(loading.fixed // 2)], INK, 3)
        return [Areas(triangles, INK), Lines(plates, INK, 2.2), clamped]

    def faces_at(self, x: float) -> tuple[float, float]:
        """The lowest and the highest level of the concrete."""
        (x0, y0), (x1, y1) = self.boundary.transpose(1, 2, 0)
        crossed = (np.minimum(x0, x1) <= x + 1e-6) & (x - 1e-6 <= np.maximum(x0, x1)) & (x0 != x1)
        levels = y0[crossed] + (y1 - y0)[crossed] * (x - x0[crossed]) / (x1 - x0)[crossed]
        return float(levels.min()), float(levels.max())

    def _loads(self) -> Iterator[DrawnLoad]:
        """Those of a girder one by one. A region's are told apart by the gaps between them."""
        if self.member.girder:
            yield from (each for load in self.member.loads for each in self._on_girder(load))
            return
        loading = self.structure.loading
        for stage, action in enumerate(loading.actions[CONSTANT : CONSTANT + 1 + len(loading.legs)]):
            patches = action.patches[np.lexsort((action.patches[:, HEIGHT], action.patches[:, START]))]
            directions = (patches[:, FORCE] / np.linalg.norm(patches[:, FORCE], axis=1, keepdims=True)).round(6)
            for direction in np.unique(directions, axis=0):
                alike = patches[(directions == direction).all(axis=1)]
                for plate in np.split(alike, np.flatnonzero(alike[1:, START] - alike[:-1, END] > 0.01) + 1):
                    centre, *ends = (self.shown(centre_of(part)) for part in (plate, plate[:1], plate[-1:]))
                    level = np.array([[(x0, y), (x1, y)] for x0, x1, y in self.shown(plate[:, PLACE])])
                    force = float(plate[:, FORCE].sum(axis=0) @ direction)
                    yield self._load(stage, force * direction, level, np.array([ends[0], centre, ends[1]]))

    def _on_girder(self, load: AppliedLoad) -> Iterator[DrawnLoad]:
        stage, along = 0 if load.constant else load.leg, self.shown(np.linspace(*load.footprint, 3))
        if load.axial:
            places = [
                (np.column_stack([[x] * 3, along]), (push, 0.0))
                for x, push in ((self.low[0], 1.0), (self.high[0], -1.0))
            ]
        else:
            places = [(np.array([(x, self.faces_at(x)[1]) for x in along]), load.direction)]
        for points, direction in places:
            plate = np.zeros((0, 2, 2))
            if load.x is not None or load.axial:
                plate, points = points[None, [0, -1]], points[[1, 1, 1]]
            yield self._load(stage, load.force * np.array(direction), plate, points)

    def _load(self, stage: int, force: Array, plate: Array, points: Array) -> DrawnLoad:
        """One arrow for a short plate, and a row of them for a spread load. `points` are its ends and centre."""
        (first, centre, last), size = points, float(np.linalg.norm(force))
        count = int(np.linalg.norm(last - first) / (1.5 * self.symbol_size))
        tips = np.linspace(first, last, count + 1) if count > 1 else centre[None]
        shaft = (0.9 if count > 1 else 1.7) * self.symbol_size * force / size
        pulls = bool(self.outward(centre) @ force > 0.1 * size)  # a pull starts at the concrete
        return DrawnLoad(stage, size, plate, tips + shaft * pulls, shaft, pulls)

    def _panel_stresses(self) -> list[Layer]:
        assert self.member.panel
        (x, y, xy), centre, tips, shafts = stress_ratios(self.member.panel), self.high / 2, [], []
        for normal in np.vstack([np.eye(2), -np.eye(2)]):
            middle, direct = centre + (self.depth / 2 + 0.4 * self.symbol_size) * normal, normal**2 @ (x, y)
            if direct or (normal[0] and self.member.panel.held_strain):
                tips.append(middle + (direct >= 0) * self.symbol_size * normal)
                shafts.append(self.symbol_size * normal * (1 if direct >= 0 else -1))
            if xy:
                shafts.append(self.depth / 2 * np.sign(xy) * normal[::-1])
                tips.append(middle + shafts[-1] / 2)
        return arrows(np.array(tips), np.array(shafts), 0.5 * self.symbol_size, INK)

    def _hatching(self, angle: float, cells: Array, positions: Array) -> Array:
        """The parts of lines at `angle` degrees, `positions` across them, that lie in `cells`."""
        along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))]).round(12)
        across, corners, pieces = -perpendicular(along), self.corners[cells], []
        offsets = corners @ across
        least, most = offsets.min(axis=1), offsets.max(axis=1)
        for position in positions:
            crossed = (least <= position) & (most > position)
            side, run = offsets[crossed] - position, corners[crossed] @ along
            following, further = np.roll(side, -1, axis=1), np.roll(run, -1, axis=1)
            cut = (side <= 0) != (following <= 0)
            at = np.where(cut, run + (further - run) * side / np.where(cut, side - following, 1), np.nan)
            ends = np.column_stack([np.nanmin(at, axis=1), np.nanmax(at, axis=1)])
            pieces.append(position * across + ends[..., None] * along)
        return joined_in_lines(np.concatenate(pieces)) if pieces else np.zeros((0, 2, 2))

    def _stirrups(self, steel: StirrupZone, cells: Array) -> Array:
        """Across the member's axis, or across each member of a frame."""
        mesh = self.structure.mesh
        axes = member_axes(self.member, mesh, self.structure.loading)
        if not axes.sections:
            places = [axes.line_across(station)[0] @ axes.direction for station in steel.positions(*axes.ends)]
            return self._hatching(90 + np.degrees(axes.angle[0]), cells, self.shown(np.array(places)))
        angles, reach = np.degrees(axes.angle[cells]).round() % 180, np.linalg.norm(mesh.nodes, axis=1).max()
        grid = self.shown(steel.spacing * np.arange(-(count := int(reach / steel.spacing)), count + 1))
        return np.concatenate([self._hatching(90 + each, cells[angles == each], grid) for each in np.unique(angles)])

    def steel(self) -> list[Layer]:
        """Smeared stirrups are drawn at their spacing, and other smeared steel as a grid."""
        layers: list[Layer] = []
        for family, members in reversed(list(self.structure.members())):
            steel, colour, label = family.steel, STEEL_COLOURS[family.steel.kind], f"{family.steel.kind}s"
            cells = np.unique(self.structure.link_cell[members])
            label = "FRP" if isinstance(steel, Frp) else "added " * steel.is_added + label
            if isinstance(steel, LineSteel) and steel.is_external:
                line = self.shown(steel.line)
                layers += [Lines([line], colour, 1.3, dashed=True, label="external tendons"), Dots(line, colour, 4)]
            elif isinstance(steel, Wrap):
                places = self.shown(np.arange(*steel.extent, self.depth * self.units.length.size / HATCH_LINES))
                layers += [Lines(self._hatching(90, cells, places), colour, 1.3, label=label)] if len(cells) else []
            elif family.ends is not None:
                layers.append(
                    Lines(self.shown(family.ends), colour, 0.6 if steel.kind == "stirrup" else 1.3, label=label)
                )
            elif isinstance(steel, StirrupZone):
                layers.append(Lines(self._stirrups(steel, cells), colour, 0.6, label=label))
            elif isinstance(steel, SmearedSteel):
                reach = float(np.linalg.norm(np.abs([self.low, self.high]).max(axis=0)))
                count = HATCH_LINES * reach / self.depth
                positions = (np.arange(-int(count), count) + 0.5) * self.depth / HATCH_LINES
                layers.append(
                    Lines(
                        self._hatching(steel.angle, cells, positions),
                        SKY if colour == BLUE else colour,
                        0.6,
                        label=f"smeared {label}",
                    )
                )
        return layers + [Lines([self.shown(edge)], ORANGE, 0.5, label="ducts") for edge in self.member.duct_edges]

    def elevation(self, window: Window = None) -> Drawing:
        drawing, girder = self.blank(self.member.title or "The model", window), self.member.girder
        drawing.add(Areas(self.corners, PALE))
        if girder:
            blocks = [(block.from_, block.to) for block in girder.end_blocks]
            for label, colour, extents in (
                ("end blocks", "#dcdad2", blocks),
                ("diaphragms", "#c9d3dc", girder.diaphragms),
            ):
                shapes = []
                for xs in (np.linspace(*extent, 9 if girder.loft.slopes else 2) for extent in extents):
                    shapes.append(
                        [
                            *zip(xs, girder.loft.soffit(xs), strict=True),
                            *zip(xs[::-1], girder.loft.top(xs[::-1]), strict=True),
                        ]
                    )
                drawing.add(Areas(self.shown(np.array(shapes)), colour, label=label))
        under, over = damage_marks(self.member, self.structure.mesh)
        drawing.add(*under)
        if len(self.corners) > 1:
            drawing.add(Lines(self.sides, "#c4c4c4", 0.25, label=f"{len(self.corners):,} elements"))
        drawing.add(*self.steel(), *over, *self.outline(damage=False))
        annotate(drawing, [load.note(self._as_given(load), drawing) for load in self.loads], window is None)
        return drawing

    def _as_given(self, load: DrawnLoad) -> str:
        """Loads without a force are shares of P, the load of the last leg."""
        legs, size = self.member.legs, self.units.force.show(load.force) + " in all" * load.spread
        if load.stage < len(legs):
            return f"{size}, {f'leg {load.stage}' if load.stage else 'constant'}"
        leg = f", leg {len(legs)}" * (len(legs) > 1)
        if not legs or legs[-1].loads[0].sized:
            return f"{size}{leg}, scaled"
        return f"{load.force / legs[-1].total:.3g} P".removeprefix("1 ") + " in all" * load.spread + leg

    def section(self, girder: GirderGeometry, x: float) -> Drawing:
        """The steel of each table is spread over the width, which the model does not specify."""
        section = girder.section_at(x)
        shape, deck = section.profile, section.deck
        right = np.column_stack([shape.widths / 2, shape.heights])
        outlines = [np.vstack([right, right[::-1] * [-1, 1], right[:1]])]
        if deck:
            box = np.array([(1, 0), (1, 1), (-1, 1), (-1, 0), (1, 0)])
            outlines.append(box * [deck.width / 2, deck.thickness] + [0, shape.depth + deck.haunch_depth])
            if deck.haunch_depth:
                outlines.append(box * [deck.haunch_width / 2, deck.haunch_depth] + [0, shape.depth])
        outlines = [np.add(each, [0, section.soffit]) for each in outlines]
        half, top = self.shown(np.vstack(outlines).max(axis=0))
        unit, margin = self.units.length.label, 0.08 * top
        low = self.shown(min([0, *(np.interp(x, *each.line.T) for each in self.member.line_steel if each.is_external)]))
        frame = (-max(half, top / 2) - margin, max(half, top / 2) + margin, low - margin, top + margin)
        title = f"Section at x = {self.units.length.show(x)}" + ", with its webs drawn as one" * girder.has_several_webs
        title += ", as built" * bool(self.member.defects)
        drawing = Drawing(title, f"Width, {unit}", f"Height, {unit}", frame, tall=150)
        for outline in map(self.shown, outlines):
            drawing.add(Areas([outline], PALE), Lines([outline], INK, 0.8))
        for steel in self.member.line_steel:
            drawing.add(*self._cut_steel(steel, section, x))
        return drawing

    def _cut_steel(self, steel: LineSteel, section: CrossSection, x: float) -> list[Layer]:
        line = steel.line
        if not line[:, 0].min() <= x <= line[:, 0].max():
            return []
        y, deck = np.interp(x, *line[line[:, 0].argsort()].T), section.deck
        if steel.is_external:  # beside the web
            beside = [(side * 0.6 * section.profile.web_width, y) for side in (-1, 1)]
            return [Dots(self.shown(np.array(beside)), STEEL_COLOURS[steel.kind], 4)]
        own = np.array(y - section.soffit)
        width = deck.width_at(own - section.top) if deck and own > section.top else section.profile.width(own)
        width = np.array(steel.duct.diameter) if steel.duct else width
        places = np.column_stack(
            [0.85 * width * ((np.arange(steel.count) + 0.5) / steel.count - 0.5), np.full(steel.count, y)]
        )
        layers: list[Layer] = [Dots(self.shown(places), STEEL_COLOURS[steel.kind], 2.5)]
        if steel.duct:
            circle = steel.duct.diameter / 2 * np.exp(1j * np.linspace(0, 2 * np.pi, 25))
            layers.append(Lines([self.shown(np.column_stack([circle.real, circle.imag + y]))], ORANGE, 0.7))
        return layers

    def drawings(self, window: Window = None) -> list[Drawing]:
        girder = self.member.girder
        return [self.elevation(window), *(self.section(girder, x) for x in (cuts(girder) if girder else ()) if girder)]

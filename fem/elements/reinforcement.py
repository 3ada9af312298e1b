"""The steel of a girder or a region as families of links."""

from dataclasses import replace

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.body import Body, weights_at
from strutfield.elements.edges import ROUNDED
from strutfield.elements.frp import frp_family
from strutfield.elements.later_damage import lost_family
from strutfield.elements.links import PRESTRESS, WEAKENING, Family, embedded_family, no_links, smeared_family
from strutfield.elements.pulls import END_COVER
from strutfield.elements.shapes import Points, sampled_mean
from strutfield.elements.slipping import slipping_nodes
from strutfield.member.condition import GONE, Condition
from strutfield.member.friction import anchored_stress
from strutfield.member.frp import Plate, Wrap
from strutfield.member.member import Member
from strutfield.member.spread_losses import SpreadLosses
from strutfield.member.steel import LineSteel, Prestress, SmearedSteel, Stage, Steel, StirrupZone
from strutfield.meshes import lines
from strutfield.meshes.cutting import Segments, cut_polyline, joined
from strutfield.meshes.faces import turned_left
from strutfield.meshes.mesh import Mesh
from strutfield.model.errors import ModelError
from strutfield.model.table import suggestion
from strutfield.numerics.arrays import Array

# Steel controls cracks within this many diameters (CEB-FIP Model Code 1978), and within this many
# times its distance from the nearer face (the effective tension area of EN 1992-1-1, 7.3.2).
# It always does so within the averaging length, which is the least that the mesh must resolve.
BOND_DIAMETERS, COVERS = 7.5, 1.5
SAMPLES = 8  # along each link, for its mean prestress


def reinforcement(
    member: Member, body: Body, axes: Axes, points: Points, gross: Array, thickness: Array
) -> list[Family]:
    """Ratios refer to the `gross` width; `thickness` is what the ducts leave of it."""
    fc, mesh = member.concrete.fc, body.mesh

    def family(steel: Steel) -> Family:
        if isinstance(steel, Plate | Wrap):
            assert member.girder
            return frp_family(steel, member.girder, mesh, points, thickness)
        if isinstance(steel, LineSteel):
            return no_links(steel) if steel.is_external else line_family(steel, member, body, axes, points, thickness)
        if isinstance(steel, StirrupZone):
            return stirrup_family(steel, fc, axes, points, thickness)
        assert isinstance(steel, SmearedSteel)
        if steel.zone is not None and steel.zone not in body.zones:
            raise ModelError(f"{steel.name}.zone = {steel.zone!r}: no such zone; {suggestion(steel.zone, body.zones)}")
        ratio = steel.ratio * gross / thickness * (1 if steel.zone is None else body.zones[steel.zone][points.cell])
        return corroded_smeared(steel, fc, mesh, points, thickness, ratio, steel.angle)

    families, lost = list(map(family, member.reinforcement)), []
    for each in families:
        early = tuple(x for x in each.steel.defects if x.stage is Stage.RELEASE or x.kind == "spall")
        if early != each.steel.defects:
            lost.append(lost_family(family(replace(each.steel, defects=early)), each))
    return families + lost


def lies_within(segments: Segments, line: Array) -> bool:
    """Each end may stick out of a sloping face."""
    return bool(segments.lengths.sum() >= lines.stations(line)[-1] - 2 * ROUNDED)


def bent(steel: LineSteel, body: Body) -> LineSteel:
    """With its corners bent round a radius, where there is room. A kink would press on one point."""
    if steel.curved or len(steel.line) < 3:
        return steel
    line = lines.rounded(steel.line, steel.diameter, body.averaging_length)
    return replace(steel, line=line) if lies_within(cut_polyline(body.mesh, line), line) else steel


def line_family(steel: LineSteel, member: Member, body: Body, axes: Axes, points: Points, thickness: Array) -> Family:
    steel, mesh = bent(steel, body), body.mesh
    segments = cut_polyline(mesh, line := lines.trimmed(steel.line, *steel.debonded))
    if not lies_within(segments, line):
        gaps = np.linalg.norm(np.vstack([segments.starts, line[-1]]) - np.vstack([line[0], segments.ends]), axis=1)
        x, y = np.vstack([line[0], segments.ends])[gaps.argmax()]
        raise ModelError(
            f"{steel.name} leaves the concrete at [{x:.0f}, {y:.0f}] mm; keep it inside and clear of holes"
        )
    middles = (segments.starts + segments.ends) / 2
    normals = turned_left(segments.ends - segments.starts) / segments.lengths[:, None]
    cover = np.minimum(body.faces.distance(middles, normals), body.faces.distance(middles, -normals))
    reach = np.maximum(np.minimum(BOND_DIAMETERS * min(steel.diameter, 40), COVERS * cover), body.averaging_length)
    area, section, bond, rupture = link_conditions(steel, segments.lengths)
    kept, bonded = area > GONE, bond > 0
    family = embedded_family(
        steel, mesh, points, thickness, only(segments, kept), reach[kept], area[kept], bonded[kept]
    )
    if prestress := steel.prestress:
        family.prestress = prestress_along(steel, prestress, segments, bonded)[kept]
        if steel.kind == "tendon" and kept.any():
            ends = line[[0, -1], 0]
            top = member.girder.loft.top(ends) if member.girder and not steel.after_deck else np.full(2, np.inf)
            at_anchors = steel.area * (area * kept)[[0, -1], None]
            family.anchors = anchor_plates(axes, segments, prestress.anchor_plate, top) * at_anchors
    family.loose = free_ends(steel, body)
    family.bonds = slipping_nodes(steel, segments.lengths, bond, section, kept, family.loose)
    if steel.defects:
        family.weakening = np.zeros(kept.sum(), WEAKENING)
        family.weakening["rupture_strain"], family.weakening["bare"] = rupture[kept], ~bonded[kept]
    return family


def free_ends(steel: LineSteel, body: Body) -> tuple[bool, bool]:
    """Those that bond alone holds. A bar that runs to a face is taken to be hooked there, as in most members."""
    if steel.kind == "strand" or not steel.end_bond:
        return bool(steel.end_bond), bool(steel.end_bond)
    ends, ahead = steel.line[[0, -1]], steel.line[[0, -1]] - steel.line[[1, -2]]
    ahead = ahead / np.linalg.norm(ahead, axis=1, keepdims=True)
    first, last = body.faces.distance(ends - ROUNDED * ahead, ahead) > END_COVER + ROUNDED
    return bool(first), bool(last)


def link_conditions(steel: LineSteel, lengths: Array) -> tuple[Array, Array, Array, Array]:
    """For each link, the shares of its area that work and that are there, that of its bond, and its rupture strain."""
    joints = steel.debonded[0] + np.concatenate([[0], np.cumsum(lengths)])
    condition, middles = Condition(steel, joints), (joints[:-1] + joints[1:]) / 2
    area = condition.area(joints[:-1, None] + lengths[:, None] * (np.arange(SAMPLES) + 0.5) / SAMPLES).mean(axis=1)
    return area, condition.section(middles), condition.bond(middles), condition.rupture_strain(middles)


def prestress_along(steel: LineSteel, prestress: Prestress, segments: Segments, bonded: Array) -> np.ndarray:
    lengths, lost = segments.lengths, prestress.lost_at((segments.starts[:, 0] + segments.ends[:, 0]) / 2)
    share = transferred_share(lengths * bonded, prestress.transfer_length) if steel.kind == "strand" else 1
    records = np.zeros(len(lengths), PRESTRESS)
    records["effective"] = share * (np.nan if prestress.effective is None else prestress.effective)
    records["losses"], records["first"] = share * lost, share * prestress.initial
    if steel.kind == "tendon" and prestress.jacked:
        records["first"] = anchored_stress(prestress, steel.modulus, steel.line, lengths)
    return records


def transferred_share(lengths: Array, transfer_length: float) -> Array:
    """The mean share of the prestress in each piece of a strand; it rises linearly from both ends."""
    stations = np.concatenate([[0], np.cumsum(lengths)])
    samples = stations[:-1, None] + lengths[:, None] * (np.arange(SAMPLES) + 0.5) / SAMPLES
    return np.minimum(np.minimum(samples, stations[-1] - samples) / transfer_length, 1).mean(axis=1)


def anchor_plates(axes: Axes, segments: Segments, plate: float, top: Array) -> Array:
    """For each end of a tendon, the nodal forces that move a unit anchor force from its point onto its plate."""
    mesh, moves = axes.mesh, []
    for end, anchor, inner in ((0, segments.starts[0], segments.ends[0]), (-1, segments.ends[-1], segments.starts[-1])):
        push = (inner - anchor) / np.linalg.norm(inner - anchor)
        along = axes.along[segments.cells[end]]
        across = min(along, turned_left(along), key=lambda direction: abs(direction @ push))
        # The plate stays centred on the tendon, and so shrinks where the concrete, below `top`, ends.
        half = min(
            cut_polyline(mesh, np.array([anchor, anchor + side * plate / 2 * across])).lengths.sum() for side in (-1, 1)
        )
        half = min(half, top[end] - anchor[1]) if across[1] else half
        weights = at_anchor = weights_at(mesh, segments.cells[[end]], anchor[None], np.ones(1))
        if half > 1:
            parts = cut_polyline(mesh, np.array([anchor - half * across, anchor + half * across]))
            weights = weights_at(mesh, parts.cells, (parts.starts + parts.ends) / 2, parts.lengths)
        moves.append(np.outer(weights - at_anchor, push).ravel())
    return np.array(moves)


def stirrup_family(stirrup: StirrupZone, fc: float, axes: Axes, points: Points, thickness: Array) -> Family:
    """They run across the member's axis."""
    mesh = axes.mesh
    left, right = axes.ends
    start, end = stirrup.extent(left, right)
    if not left - 0.5 <= start < end <= right + 0.5:
        raise ModelError(
            f"{stirrup.name} reaches from {start:g} to {end:g} mm: keep it between {left:g} and {right:g}"
            + f", as it is measured {axes.measured}" * (not axes.is_level)
        )
    if stirrup.smeared:
        covered = np.ones(len(thickness))
        if start > left or end < right:
            covered = sampled_mean(mesh, points, lambda at: (start <= axes.stations(at)) & (axes.stations(at) < end))
        ratio = covered * stirrup.share_met(axes.depth[points.cell]) * stirrup.area / (stirrup.spacing * thickness)
        return corroded_smeared(stirrup, fc, mesh, points, thickness, ratio, 90 + np.degrees(axes.angle[points.cell]))
    segments = joined(cut_polyline(mesh, axes.line_across(station)) for station in stirrup.positions(left, right))
    # Reaching the next stirrup gives the web the same ratio as the smeared form.
    reach = np.minimum(stirrup.spacing, axes.depth[segments.cells])
    middles = (segments.starts + segments.ends) / 2
    losses, angle = SpreadLosses(stirrup, fc), 90 + np.degrees(axes.angle[segments.cells])
    share = losses.share_left(middles, angle)
    kept = share > GONE
    family = embedded_family(stirrup, mesh, points, thickness, only(segments, kept), reach[kept], share[kept])
    if stirrup.defects:
        family.weakening = corroded(losses.rupture_strain(middles, angle, segments.lengths / 2)[kept])
    return family


def only(segments: Segments, kept: Array) -> Segments:
    return Segments(segments.cells[kept], segments.starts[kept], segments.ends[kept])


def corroded(rupture_strains: Array) -> np.ndarray:
    records = np.zeros(len(rupture_strains), WEAKENING)
    records["rupture_strain"] = rupture_strains
    return records


def corroded_smeared(
    steel: Steel, fc: float, mesh: Mesh, points: Points, thickness: Array, ratio: Array, angle: float | Array
) -> Family:
    if not steel.defects:
        return smeared_family(steel, points, thickness, ratio, angle)
    losses = SpreadLosses(steel, fc)
    left = sampled_mean(mesh, points, lambda at: losses.share_left(at, angle))
    family = smeared_family(steel, points, thickness, ratio * left * (left > GONE), angle)
    strains = losses.rupture_strain(points.position, angle, np.sqrt(points.area))
    family.weakening = corroded(strains[family.links["host"]])
    return family

"""A girder or a region as a structure."""

import math

import numpy as np

from strutfield.elements.axes import member_axes
from strutfield.elements.body import Body, lost_to_ducts, point_weights
from strutfield.elements.boundary import member_loading
from strutfield.elements.direct_struts import direct_struts
from strutfield.elements.reinforcement import reinforcement
from strutfield.elements.shapes import integration_points, sampled_mean
from strutfield.elements.spalling import spalled, stand_in
from strutfield.elements.structure import Structure, Unspalled
from strutfield.materials.law import CONCRETE
from strutfield.materials.laws import LAWS
from strutfield.member.concrete import ConcreteProperties
from strutfield.member.damage import as_built
from strutfield.member.member import DECK, Member
from strutfield.member.steel import Stage
from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array

THINNEST_BAND = 0.1  # of the width without ducts


def concrete_records(member: Member, concretes: list[ConcreteProperties]) -> list[np.ndarray]:
    law, sequential = LAWS[member.analysis.law], bool(member.panel and member.panel.held_strain)

    def record(each: ConcreteProperties) -> np.ndarray:
        as_published = member.panel and math.isclose(each.Ec, 2 * each.fc / each.eps0)
        modulus = None if as_published else each.Ec
        return law.concrete(each.fc, each.eps0, each.ft, member.is_prestressed, sequential, each.aggregate, modulus)

    return [record(each) for each in concretes]


def gauge_rows(member: Member, mesh: Mesh) -> dict[str, Array]:
    """The gauges' columns of the curve, as weights on the nodal displacements."""
    rows: dict[str, Array] = {}
    for name, gauge in member.gauges.items():
        column = f"gauge_{gauge.name}"  # never the start of a spreadsheet formula
        if gauge.at:
            weights = point_weights(mesh, np.array(gauge.at), f"{name}.at")
            rows |= {
                f"{column}_{axis}_mm": np.outer(weights, unit).ravel()
                for axis, unit in zip("xy", np.eye(2), strict=True)
            }
        else:
            start, end = np.array(gauge.from_), np.array(gauge.to)
            weights = point_weights(mesh, end, f"{name}.to") - point_weights(mesh, start, f"{name}.from")
            length = np.linalg.norm(end - start)
            stretch = np.outer(weights, (end - start) / length).ravel()
            rows |= {f"{column}_mm": stretch, f"{column}_strain": stretch / length}
    return rows


def member_structure(member: Member, body: Body) -> Structure:
    mesh, points = body.mesh, integration_points(body.mesh)
    gross = thickness = sampled_mean(mesh, points, lambda positions: body.width(positions, points.cell))
    if member.ducts:
        lost = sampled_mean(mesh, points, lost_to_ducts(member, body.web_width))
        thickness = np.maximum(gross - lost, THINNEST_BAND * gross)
    mix, law = body.mix[points.cell], LAWS[member.analysis.law]
    length = max(body.averaging_length, member.concrete.aggregate)
    at_release = concrete_records(member, member.concretes_at_release) + (
        [law.absent_concrete()] if member.deck else []
    )
    concretes, deck, weighed = concrete_records(member, member.concretes), mix == DECK if member.deck else None, gross
    unspalled = None
    if spalls := [each for each in member.defects if each.kind == "spall"]:
        built = spalled(as_built(member), body, points, gross, thickness)
        is_later = any(each.stage is Stage.SERVICE for each in spalls)
        thickness, gone, weighed = spalled(member, body, points, gross, thickness) if is_later else built
        # What is lost in service is a mix of its own, which is concrete until then.
        mix = np.where(built.gone, len(concretes), np.where(gone, len(concretes) + 1 + mix, mix))
        if is_later:
            unspalled = Unspalled(
                points.area * built.thickness, np.array([*concretes, stand_in(law), *concretes], CONCRETE)
            )
        at_release = [*at_release, stand_in(law), *at_release * is_later]
        concretes = [*concretes, *[stand_in(law)] * (len(at_release) - len(concretes))]
    loading = member_loading(member, body, points, weighed)
    axes = member_axes(member, mesh, loading)
    return Structure(
        mesh,
        points,
        thickness,
        law,
        np.array(concretes, CONCRETE),
        mix,
        reinforcement(member, body, axes, points, gross, thickness),
        loading,
        length,
        web=body.web,
        young=np.array(at_release, CONCRETE),
        deck=deck,
        has_gaps=bool(member.girder and member.girder.diaphragms),
        gauges=gauge_rows(member, mesh),
        direct=direct_struts(loading, axes, points.position),
        turn=math.atan2(axes.direction[1], axes.direction[0]) if axes.direction.all() else 0.0,
        history=member.history,
        unspalled=unspalled,
    )

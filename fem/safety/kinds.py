"""Which kind of tested member a member is most like, and how it differs from all that were tested."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from strutfield.member.member import Member

DEEP = 2.5  # shear span over effective depth
STATIONS = 41
OTHER_SETTING = 0.1  # a mesh or a step that differs more from the default is not that of the record
UNTESTED_FAILURES = ("anchorage", "steel rupture", "bearing", "joint shear", "axial tension", "axial compression")


class Traits(NamedTuple):
    """A measure that the member does not have is None."""

    kind: str
    fc: float
    depth: float | None = None
    shear_span: float | None = None  # over the effective depth
    web_steel: float | None = None  # the ratio of the vertical steel times its yield stress, in MPa


def smeared_web_steel(member: Member) -> float:
    bars = [each for each in member.smeared_steel if each.kind == "bar" and each.zone is None]
    return sum(each.ratio * each.fy * math.sin(math.radians(each.angle)) ** 2 for each in bars)


def point_loads(member: Member) -> list[float]:
    return [load.x for load in member.loads if load.x is not None and not load.constant]


def least_web_steel(member: Member, depth: float, width: float) -> float:
    """Over any length of one depth in the spans. Between two loads, a test beam needs no stirrups."""
    places, loads = [each.x for each in member.supports] + point_loads(member), point_loads(member)
    x = np.linspace(min(places) + depth / 2, max(places) - depth / 2, STATIONS)
    if len(loads) == len(member.supports) == 2 and (outer := (x < min(loads)) | (x > max(loads))).any():
        x = x[outer]
    stress = np.zeros(len(x))
    for zone in member.stirrups:
        covered = np.minimum(x + depth / 2, zone.end) - np.maximum(x - depth / 2, zone.start)
        stress += np.maximum(covered, 0) / depth * zone.area * zone.fy / (zone.spacing * width)
    return float(stress.min()) + smeared_web_steel(member)


def shear_span(member: Member) -> float:
    """The shortest, from a load to a support. A spread load counts as two at the quarter points."""
    supports = [each.x for each in member.supports]
    if loads := point_loads(member):
        return min(abs(load - support) for load in loads for support in supports)
    spans = np.diff(sorted(supports))
    return float(spans.max() / 4 if len(spans) else member.girder.length / 2 if member.girder else 0)


def beam_kind(member: Member, is_deep: bool, has_stirrups: bool) -> str:
    name = "prestressed girder" if member.is_prestressed else "deep beam" if is_deep else "slender beam"
    return f"{name} {'with' if has_stirrups else 'without'} stirrups"


def traits_of(member: Member) -> Traits:
    fc, girder = float(member.concrete.fc), member.girder
    if member.panel:
        kind = "sequential" if member.panel.held_strain else "prestressed" if member.is_prestressed else "reinforced"
        return Traits(f"{kind} panel", fc, web_steel=smeared_web_steel(member))
    if not girder:  # a region is drawn for what is no slender beam
        return Traits(beam_kind(member, True, bool(member.stirrups or smeared_web_steel(member) > 1e-9)), fc)
    depth = girder.mean_depth
    covers = [float((each.line[:, 1] - girder.loft.soffit(each.line[:, 0])).min()) for each in member.line_steel]
    span = shear_span(member) / (depth - min([*covers, depth / 4]))
    web_steel = least_web_steel(member, depth, girder.web_width)
    return Traits(beam_kind(member, span < DEEP - 1e-6, web_steel > 1e-9), fc, float(girder.depth), span, web_steel)


def is_untested_failure(mode: str | None, member: Member) -> bool:
    """Of the beams in the record, only prestressed ones failed in flexure."""
    if member.panel:
        return mode == "steel rupture"
    return mode in UNTESTED_FAILURES or (mode == "flexure" and not member.is_prestressed)


def untested_features(member: Member, default_size: float | None) -> Iterable[str]:
    """What no test of the record has. `default_size` is that of the elements where the model gives none."""
    model, settings = member.model, member.analysis
    is_restrained = any(each.rigid for each in member.supports) or sum("x" in each.fix for each in member.supports) > 1
    features = {
        "it is a region": member.region,
        "it is post-tensioned": model.tendons,
        "it is continuous or restrained": member.girder and (len(member.supports) > 2 or is_restrained),
        "its section varies": member.girder and not member.girder.loft.is_plain,
        "it has several webs": member.girder and member.girder.has_several_webs,
        "it has openings": model.openings,
        "it is damaged": member.defects,
        "it is strengthened": any(each.is_added for each in member.reinforcement),
        "it has an axial load": member.girder and any(each.axial or each.direction[0] for each in member.loads),
        "its steps are longer than the default": settings.step_scale > 1 + OTHER_SETTING,
        "its mesh is not the default": settings.mesh_size
        and default_size
        and abs(settings.mesh_size / default_size - 1) > OTHER_SETTING,
    }
    return (words for words, has in features.items() if has)

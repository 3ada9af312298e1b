"""Mistakes in how a girder's half joints go with the rest of it."""

from collections.abc import Iterable

from strutfield.meshes.loft import Loft
from strutfield.model import defaults
from strutfield.model.defaults import tables
from strutfield.model.description import Description

LEAST_NOTCH = 20  # mm


def nib_problems(model: Description, whole: Loft) -> Iterable[str]:
    """`whole` is the girder before its notches are cut."""
    joints = list(tables(model, "half_joints"))
    if len({each.end for _, each in joints}) < len(joints):
        yield "half_joints: two are at the same end; give one for each end at most"
    if len({each.horizontal_force for _, each in joints if each.horizontal_force}) > 1:
        yield "half_joints: their horizontal forces differ, but each balances the other; give the same, or only one"
    for name, joint in joints:
        start, end = (0, joint.length) if joint.end == "left" else (whole.length - joint.length, whole.length)
        if joint.length > whole.length / 4:
            yield f"{name}.length = {joint.length:g} mm: too long for a nib; keep it under {whole.length / 4:g} mm"
        elif any(start < x < end for x in whole.changes) or not whole.stretch_at((start + end) / 2).is_constant:
            yield f"{name}: the section varies between {start:g} and {end:g} mm; keep it constant along the nib"
        elif joint.depth > (depth := whole.depth((start + end) / 2)) - LEAST_NOTCH:
            yield (
                f"{name}.depth = {joint.depth:g} mm: leaves no notch in a girder that is {depth:g} mm deep; give the "
                "depth of the nib, from the girder's top and without any deck"
            )


def bearing_problems(model: Description, girder: Loft) -> Iterable[str]:
    for (name, joint), (start, end, _) in zip(tables(model, "half_joints"), girder.notches, strict=True):
        plates = [(other, each, defaults.footprint(each, girder)) for other, each in tables(model, "supports")]
        under = [each for each in plates if each[2][0] < end - 1e-6 and each[2][1] > start + 1e-6]
        if len(under) != 1:
            yield f"{name}: {len(under)} supports lie under its nib, from {start:g} to {end:g} mm; give it one"
        for other, support, (first, last) in under:
            if first < start - 1e-6 or last > end + 1e-6:
                yield (
                    f"{other}.x = {support.x:g} mm: its plate reaches past the corner of {name}; keep it between "
                    f"{start:g} and {end:g} mm"
                )
            if support.rigid or support.fix == "x":
                yield f"{other}: the nib of {name} rests on a bearing; remove rigid, and let it hold y"
        if joint.horizontal_force and len(model.supports) < 2:
            yield f"{name}.horizontal_force: nothing balances it; give the girder a second bearing"

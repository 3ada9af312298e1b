"""Mistakes in how a girder's sections and diaphragms go together."""

import itertools
from collections.abc import Iterable

import numpy as np

from strutfield.meshes.loft import Loft
from strutfield.model import defaults
from strutfield.model.defaults import tables
from strutfield.model.description import Description
from strutfield.model.members import Girder
from strutfield.model.paths import centre_line, placed
from strutfield.model.quantities import Typed
from strutfield.model.shapes import SHAPE_KEYS

ROUNDING = 1e-6  # mm, left by a change of units
STEEPEST = 1.0  # slope of a face


def section_problems(model: Description, girder: Girder) -> Iterable[str]:
    given = girder._given(*SHAPE_KEYS)
    if not given and not model.sections:
        yield "girder.section is missing; give it or profile, a box, slab, tee or double_tee, or [[sections]]"
    if given and model.sections:
        yield f"girder.{given[0]} and [[sections]] are both given; with [[sections]], [girder] has only its length"
    named = list(tables(model, "sections"))
    for name, section in named:
        if section.x > girder.length + ROUNDING:
            yield f"{name}.x = {section.x:g} mm: beyond the girder's end; keep it from 0 to {girder.length:g} mm"
        elif 0 < section.x <= girder.length / 1000 and not isinstance(section.x, Typed):
            yield f'{name}.x = {section.x:g}: a bare number is in mm; if metres are meant, write "{section.x:g} m"'
    if named and named[0][1].shape == "parabolic":
        yield 'sections[1].shape = "parabolic": tells how a section is reached from the one before; move it to the next'
    for (before, first), (name, second) in itertools.pairwise(named):
        run, soffit = second.x - first.x, second._soffit - first._soffit
        rises = {"soffit": abs(soffit), "top": abs(soffit + second._shape.depth - first._shape.depth)}
        face = max(rises, key=rises.__getitem__)
        if run < -ROUNDING:
            yield f"{name}.x = {second.x:g} mm: lies before {before} at {first.x:g} mm; list them from left to right"
        elif (needed := rises[face] * (2 if second.shape == "parabolic" else 1) / STEEPEST) > run + 0.01:
            yield (
                f"{name}.x = {second.x:g} mm: the {face} moves by {rises[face]:g} mm in the {run:g} mm from {before}, "
                f"which is steeper than 45 degrees; allow {needed:g} mm or more, or draw the step as a [region]"
            )


def diaphragm_problems(model: Description, loft: Loft) -> Iterable[str]:
    gaps = sorted(tables(model, "diaphragms"), key=lambda pair: pair[1].from_)
    if gaps and not model.deck:
        yield "diaphragms: each is cast with the deck, and there is none; add a [deck], or use [[end_blocks]]"
        return
    bearings = [(name, each, defaults.footprint(each, loft)) for name, each in tables(model, "supports")]
    stressed = [
        (name, each) for name, each in tables(model, "strands", "tendons") if not each._given("after_deck", "stage")
    ]
    for name, gap in gaps:
        where = f"{name}, from {gap.from_:g} to {gap.to:g} mm"
        for other, support, (start, end) in bearings:
            if start < gap.to - ROUNDING and end > gap.from_ + ROUNDING:
                yield (
                    f"{other}.x = {support.x:g} mm: its plate lies under {where}, which is cast later; "
                    "give each girder's end a bearing of its own"
                )
        for other, steel in stressed:
            xs = centre_line(placed(steel, model), 0, loft.length)[:, 0]
            if xs.min() < gap.to - ROUNDING and xs.max() > gap.from_ + ROUNDING:
                late = ", or after_deck = true" if other.startswith("tendons") else ""
                cure = f"give each span its own, with from and to{late}"
                yield f"{other} runs through {where}, which is cast later; {cure}"
    ends = np.reshape([0, *(x for _, gap in gaps for x in (gap.from_, gap.to)), loft.length], (-1, 2))
    for start, end in ends if gaps else ():
        if (count := sum(start <= each.x <= end and "y" in each.fix for _, each, _ in bearings)) < 2:
            yield (
                f"diaphragms: they leave a girder from {start:g} to {end:g} mm on {count} of the supports; "
                "give it two, as it stands alone until the deck is cast"
            )

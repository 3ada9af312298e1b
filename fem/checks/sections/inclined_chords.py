"""The shear that the chords of a haunched girder carry: Vccd and Vtd of EN 1992-1-1 (2004), 6.2.1."""

import functools
import math
from typing import NamedTuple

from strutfield.checks.sections.forces import Forces
from strutfield.checks.sections.section import HOGGING, SAGGING, Chord, Section
from strutfield.checks.sections.steel import yield_per_length

SHALLOWEST = 0.8  # of the height: a tendon that is nearer the middle is in the web, and not in a chord
LEVER_ARM = 0.9  # of the depth, at least


def slopes_of(section: Section, chord: Chord) -> tuple[float, float]:
    """Compression runs along the face. Tension runs along the steel, as far as that slopes with the face."""
    face = section.slopes[chord.side == HOGGING]
    if not chord.layers:
        return face, face
    strengths = [each.area * each.strength for each in chord.layers]
    slopes = [min(max(math.tan(each.angle), min(face, 0)), max(face, 0)) for each in chord.layers]
    return face, sum(slope * each for slope, each in zip(slopes, strengths, strict=True)) / sum(strengths)


class Chords(NamedTuple):
    lever_arm: float
    axial_arm: float  # from the centroid to the tension chord
    thrust: float  # of the prestress
    thrust_moment: float  # about the tension chord
    near: tuple[float, float]  # the slopes of the tension chord, as from `slopes_of`
    far: tuple[float, float]


@functools.lru_cache(maxsize=2048)
def chords_of(section: Section, side: int) -> Chords:
    shape, (near, far) = section.shape, (section.sagging, section.hogging)[::side]
    depth = max(near.straight_depth, SHALLOWEST * shape.depth)
    centroid = shape.depth - shape.composite.centroid if side == SAGGING else shape.composite.centroid
    return Chords(
        max(depth - near.block_depth, LEVER_ARM * depth),
        depth - centroid,
        sum(each.thrust for each in section.layers),
        sum(each.thrust * (depth - section.depth_of(each, side)) for each in section.layers),
        slopes_of(section, near),
        slopes_of(section, far),
    )


@functools.lru_cache(maxsize=2048)
def truss_share(section: Section) -> float:
    """Of the chords' relief, which needs a truss: all with the Eurocode's minimum stirrups, and none with half."""
    least = 0.08 * math.sqrt(section.shape.concrete.fc) * section.shape.web
    return min(max(2 * yield_per_length(section.stirrups) / least - 1, 0), 1)


def chord_shear(section: Section, forces: Forces) -> float:
    """With the sign of a shear that it relieves. The prestress is a load here, as Vp counts its own slope."""
    if not any(section.slopes):
        return 0.0
    side = SAGGING if forces.moment >= 0 else HOGGING
    chords = chords_of(section, side)
    compression = (side * forces.moment + forces.axial * chords.axial_arm + chords.thrust_moment) / chords.lever_arm
    rest = forces.axial + chords.thrust - compression
    return compression * chords.far[int(compression < 0)] + rest * chords.near[int(rest < 0)]

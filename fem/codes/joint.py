"""The joint between a girder and its deck, as every code sees it."""

import math
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.capacity import NotApplicable, when
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.shape import Array, Shape
from strutfield.checks.sections.steel import yield_per_length


class Joint(NamedTuple):
    surface: str
    width: float
    fc: float  # the lower of the two
    clamping: float  # the yield force of the steel across it, over its area
    deck_thickness: float
    notes: tuple[str, ...]


def near_the_joint(shape: Shape) -> Array:
    """For each layer, how far a loss there parts the deck from the web. That of the deck's cover does not."""
    slab = shape.section.deck.thickness if shape.section.deck else 0
    lowest = min(2 / 3 * shape.depth, 0.9 * shape.top)
    return np.interp(shape.heights, (0.75 * lowest, lowest, shape.depth - slab, shape.depth - slab / 2), (0, 1, 1, 0))


def is_spalled(shape: Shape) -> bool:
    return bool((near_the_joint(shape) * (1 - shape.left)).any())


def joint_at(section: Section, highest_fy: float = math.inf) -> Joint:
    deck, shape, given = section.member.deck, section.shape, section.figures
    if not deck:
        raise NotApplicable("there is no deck")
    top = float(shape.section.width(np.array([shape.top - 1e-3]))[0])
    width = min(top, float(deck.width_at(np.zeros(1))[0]), given.joint_width or math.inf)
    width = shape.narrowed(width, near_the_joint(shape)) if shape.spalls else width
    steel = given.joint_stirrups * yield_per_length(
        [each for each in section.stirrups if not each.is_added], highest_fy
    )
    notes = (
        *when(not given.joint, 'The joint counts as smooth. If it was roughened, give codes.joint = "rough".'),
        *when(
            steel and "joint_stirrups" not in given.model_fields_set,
            "Every stirrup counts as anchored in the deck. If only a share is, give it as codes.joint_stirrups.",
        ),
    )
    fc = min(shape.concrete.fc, deck.concrete.fc)
    return Joint(given.joint or "smooth", width, fc, steel / width, deck.thickness, notes)

"""What is rated, and the worst that one vehicle does to it."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from strutfield.checks.sections.capacity import Balance
from strutfield.rating.cases import Case

AS_SOUND = "The damage would raise this factor, so that of the sound girder is given."


class Action(StrEnum):
    SHEAR = "shear"
    FLEXURE = "flexure"
    TIE = "tie"
    JOINT = "joint"
    HALF_JOINT = "half joint"
    SERVICE = "service"
    WEB_TENSION = "web tension"
    CRACK_WIDTH = "crack width"


IN_SERVICE = Action.SERVICE, Action.WEB_TENSION, Action.CRACK_WIDTH


class Finding(NamedTuple):
    """The worst of one action along the girder."""

    multiple: float  # of the vehicle, at which the demand meets the resistance
    case: Case
    balance: Balance
    along: list[tuple[float, float]]  # x, and the multiple there


def no_better_than_sound(damaged: Finding | None, sound: Finding | None, ratio: float = 1) -> Finding | None:
    """`ratio` is the load factor that goes with the `damaged` finding, over that with the `sound` one."""
    if not (damaged and sound):
        return damaged or sound
    xs, ours = np.array(damaged.along).T
    (places, theirs), nearby = np.array(sound.along).T, np.searchsorted([x for x, _ in sound.along], xs)
    # Where the sound girder has no section of its own, the higher of its neighbours is no more than it would have.
    left, right = np.maximum(nearby - 1, 0), np.minimum(nearby, len(places) - 1)
    ceiling = ratio * np.where(places[right] == xs, theirs[right], np.maximum(theirs[left], theirs[right]))
    along = list(zip(xs.tolist(), np.minimum(ours, ceiling).tolist(), strict=True))
    if damaged.multiple <= ratio * sound.multiple * (1 + 1e-6):
        return damaged._replace(along=along)
    balance = sound.balance._replace(
        capacity=sound.balance.capacity.noting(*[AS_SOUND] * (damaged.multiple > 1.005 * ratio * sound.multiple))
    )
    along = sorted({*((x, value / ratio) for x, value in along), (sound.case.x, sound.multiple)})
    return sound._replace(balance=balance, along=along)

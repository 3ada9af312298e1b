"""What happens to a member before the loads that are scaled, as a list of events.

The solver, the section checks and the losses of prestress all walk this list.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from strutfield.member.steel import Stage, Steel


class Act(Enum):
    STRESS = auto()  # its steel starts to press on the concrete. At release the member takes up its weight too
    HARDEN = auto()  # the concrete gains its final strength
    CAST = auto()  # the deck is poured, and sets
    WAIT = auto()  # its steel loses prestress to creep, shrinkage and relaxation
    BOND = auto()  # its steel strains with the concrete from now on
    LOAD = auto()  # the constant loads
    LOSE = auto()  # the damage of the years in service
    ADD = auto()  # its steel is put in place, free of stress


class Event(NamedTuple):
    act: Act
    stage: Stage
    steel: tuple[Steel, ...] = ()


def history(steel: Sequence[Steel], has_deck: bool, is_damaged_later: bool) -> Iterator[Event]:
    def prestressed(stage: Stage) -> tuple[Steel, ...]:
        return tuple(each for each in steel if each.prestress and each.stage is stage)

    early, late, new = map(prestressed, (Stage.RELEASE, Stage.DECK, Stage.STRENGTHENING))
    yield Event(Act.STRESS, Stage.RELEASE, early)
    yield Event(Act.HARDEN, Stage.RELEASE)
    if has_deck:
        yield Event(Act.CAST, Stage.DECK)
        yield Event(Act.STRESS, Stage.DECK, late)
    yield Event(Act.WAIT, Stage.SERVICE, early + late)
    yield Event(Act.BOND, Stage.SERVICE, early + late)
    yield Event(Act.LOAD, Stage.SERVICE)
    if is_damaged_later:
        yield Event(Act.LOSE, Stage.SERVICE)
    if new:
        yield from (Event(act, Stage.STRENGTHENING, new) for act in (Act.STRESS, Act.WAIT, Act.BOND))
    if added := tuple(each for each in steel if each.is_added and not each.prestress):
        yield Event(Act.ADD, Stage.STRENGTHENING, added)


def in_order_of_stressing(events: Sequence[Event]) -> list[Steel]:
    return [steel for event in events if event.act is Act.STRESS for steel in event.steel]

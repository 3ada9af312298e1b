"""Taking a member through the events of its history, up to the loads that are scaled.

Prestressing steel acts as a load until it is bonded, so that it is left with exactly its effective stress.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.structure import Structure
from strutfield.member.history import Act, Event
from strutfield.member.steel import Stage, Steel
from strutfield.solver.equilibrium import FLOOR
from strutfield.solver.external import TendonState
from strutfield.solver.stepper import CONSTANT, DECK_WEIGHT, WEIGHT, Step, Stepper

RELEASE, DECK, PRESTRESS, HELD_LOADS = "release", "deck", "prestress", "constant"
DAMAGED, STRESSED, STRENGTHENED = "damage", "stressing", "strengthening"
ADVICE = "check the stress and place of the prestressing steel, the steel opposite it, and the span"


class Collapse(Exception):
    """The member does not carry an event. The stepper's remark says which."""


def is_jacked(steel: Steel) -> bool:
    return bool(steel.prestress and steel.prestress.jacked)


def named_links(structure: Structure, names: list[str]) -> NDArray[np.bool_]:
    """With the parts that will be lost."""
    return structure.links_of(lambda family: family.steel.name in names)


def stress_up(stepper: Stepper, links: NDArray[np.bool_]) -> None:
    """Apply the first stress of `links`. Each tendon among them shortens the jacked steel stressed before it."""
    system, structure, part = stepper.system, stepper.system.structure, stepper.system.part
    first, stressed = structure.prestress["first"], system.applied_stress != 0
    system.applied_stress[links] = first[links]
    names = [
        each.steel.name for each, members in structure.members() if each.steel.kind == "tendon" and links[members].any()
    ]
    tendons = [named_links(structure, [name]) for name in dict.fromkeys(names)]
    jacked = [(each.steel, members) for each, members in structure.members() if is_jacked(each.steel)]
    if not tendons or not jacked:
        return
    system.begin_step(0)
    system.respond(stepper.u)
    # The stiffness that counts is that of concrete under some of this prestress.
    system.respond(stepper.u - system.tangent(FLOOR)(part.loads(structure.link_forces(links * first))) / 4)
    solve = system.tangent(FLOOR)
    for tendon in tendons:
        alone = np.zeros(len(first))
        alone[tendon] = first[tendon]
        forces = part.loads(structure.link_forces(alone) - structure.anchor_forces(alone))
        shortening = structure.link_strains(part.whole_moves(solve(forces)))
        for steel, members in jacked:
            if stressed[members].any():
                # A tendon is not yet grouted, and so spreads its loss over its length.
                mean = np.average(shortening[members], weights=structure.links["length"][members])
                system.applied_stress[members] -= steel.modulus * (
                    mean if steel.kind == "tendon" else shortening[members]
                )
        stressed[tendon] = True


class Construction:
    """Each act is a method, which gives the names of the states that are worth a step as it reaches them."""

    def __init__(self, stepper: Stepper) -> None:
        self.stepper, self.system = stepper, stepper.system
        self.structure = structure = stepper.system.structure
        self.deck = np.zeros(len(structure.volume), bool) if structure.deck is None else structure.deck
        prestressed = structure.links_of(lambda family: family.prestress is not None)
        added = structure.links_of(lambda family: family.steel.is_added)
        # Strands given by their jacking stress stay in the concrete at release, and shorten with it.
        self.shortening = structure.links_of(lambda family: family.steel.kind == "strand" and is_jacked(family.steel))
        self.deck_steel = self.deck[structure.links["host"]] & ~prestressed & ~added
        hardened = (structure.unspalled or structure).concrete
        self.hardens = structure.young is not None and np.any(structure.young["fc"] < hardened["fc"])
        stresses = structure.prestress[~added]
        self.is_staged = self.hardens or self.deck.any() or not np.array_equal(stresses["effective"], stresses["first"])
        self.is_staged |= any(not each.steel.is_added and is_jacked(each.steel) for each in structure.external)
        self.anchored = np.zeros(len(added))  # the stress with which each link was bonded
        self.system.detach(self.deck_steel | added | (prestressed & ~self.shortening))

    def steps(self) -> Iterator[Step]:
        acts = {
            Act.STRESS: self.stress,
            Act.HARDEN: self.harden,
            Act.CAST: self.cast,
            Act.WAIT: self.wait,
            Act.BOND: self.bond,
            Act.LOAD: self.load,
            Act.LOSE: self.lose,
            Act.ADD: self.bond,
        }
        for event in self.structure.history:
            yield from map(self.stepper.step, acts[event.act](event) or ())

    def links(self, event: Event) -> NDArray[np.bool_]:
        return named_links(self.structure, [each.name for each in event.steel])

    def external(self, event: Event) -> list[TendonState]:
        tendons = self.system.external
        return [tendons.states[each.name] for each in event.steel if tendons and each.is_external]

    def settle(self, what: str, advice: str = ADVICE) -> None:
        self.stepper.anchors = self.structure.anchor_forces(self.system.applied_stress + self.anchored)
        if not self.stepper.settle(what, advice):
            raise Collapse

    def stress(self, event: Event) -> Iterator[str]:
        stress_up(self.stepper, self.links(event))
        for state in self.external(event):
            state.applied[:] = state.tendon.first
        if event.stage is Stage.STRENGTHENING:
            self.settle("the prestress of its new tendons")
            yield STRESSED
        elif event.stage is Stage.RELEASE:
            self.stepper.factors[WEIGHT] = 1
            self.settle("its prestress and self-weight")
            yield from [RELEASE] * bool(self.is_staged)

    def harden(self, event: Event) -> None:
        self.system.detach(self.shortening)
        if self.hardens:
            self.system.harden(~self.deck, self.stepper.u)

    def cast(self, event: Event) -> Iterator[str]:
        stepper, system = self.stepper, self.system
        stepper.factors[DECK_WEIGHT] = 1
        self.settle("the weight of its wet deck")
        yield DECK
        system.cast(self.deck, stepper.u)
        if self.structure.loading.pairs:
            system.pair_bearings(stepper.u)
        system.attach(self.deck_steel, stepper.u)

    def wait(self, event: Event) -> None:
        if self.is_staged or event.stage is Stage.STRENGTHENING:
            for state in self.external(event):
                state.applied[:] = state.tendon.final
            links, given, applied = self.links(event), self.structure.prestress, self.system.applied_stress
            final = np.where(np.isnan(given["effective"]), applied - given["losses"], given["effective"])
            applied[links] = np.maximum(final, 0)[links]
            self.settle("its effective prestress")

    def bond(self, event: Event) -> Iterator[str]:
        links = self.links(event)
        self.anchored[links] = self.system.applied_stress[links]
        self.system.attach(links, self.stepper.u)
        for state in self.external(event):
            self.system.anchor(state.tendon.steel.name, self.stepper.u)
        if event.stage is Stage.SERVICE:
            yield PRESTRESS
        elif event is self.structure.history[-1]:
            yield STRENGTHENED

    def load(self, event: Event) -> Iterator[str]:
        if self.structure.loading.constant.nodal.any():
            self.stepper.factors[CONSTANT] = 1
            self.settle("its constant loads", "lower them, or let them be scaled")
            yield HELD_LOADS

    def lose(self, event: Event) -> Iterator[str]:
        lost = self.structure.links_of(lambda family: family.is_lost)
        self.system.detach(lost)
        self.system.applied_stress[lost] = self.anchored[lost] = 0
        if self.structure.unspalled:
            self.system.spall(self.stepper.u)
        self.settle("the forces that its damage sets free", "it cannot stand with this damage")
        yield DAMAGED

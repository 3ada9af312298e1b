"""Building the member: release, hardening, the deck, later tendons and losses.

Prestressing steel acts as a load throughout and is attached at the end, so that it is left with
exactly its effective stress.
"""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from strutfield.member.steel import Steel
from strutfield.solver.equilibrium import FLOOR
from strutfield.solver.stepper import DECK_WEIGHT, WEIGHT, Step, Stepper

RELEASE, DECK, PRESTRESS = "release", "deck", "prestress"
ADVICE = "check the stress and place of the prestressing steel, the steel opposite it, and the span"


def is_jacked(steel: Steel) -> bool:
    return bool(steel.prestress and steel.prestress.jacked)


def stress_up(stepper: Stepper, links: NDArray[np.bool_]) -> None:
    """Apply the first stress of `links`. Each tendon among them shortens the jacked steel stressed before it."""
    system, structure, part = stepper.system, stepper.system.structure, stepper.system.part
    first, stressed = structure.prestress["first"], system.applied_stress != 0
    system.applied_stress[links] = first[links]
    tendons = [members for each, members in structure.members() if each.steel.kind == "tendon" and links[members].any()]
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


def settle(stepper: Stepper, what: str) -> bool:
    stepper.anchors = stepper.system.structure.anchor_forces(stepper.system.applied_stress)
    return stepper.settle(what, ADVICE)


def construct(stepper: Stepper) -> Generator[Step, None, bool]:
    """Yields the state after each stage, and returns whether the member stands."""
    system, structure = stepper.system, stepper.system.structure
    deck = np.zeros(len(structure.volume), bool) if structure.deck is None else structure.deck
    prestressed = structure.links_of(lambda family: family.prestress is not None)
    late = structure.links_of(lambda family: family.steel.after_deck)
    # Strands given by their jacking stress stay in the concrete at release, and shorten with it.
    shortening = structure.links_of(lambda family: family.steel.kind == "strand" and is_jacked(family.steel))
    deck_steel = deck[structure.links["host"]] & ~prestressed
    hardens = structure.young is not None and np.any(structure.young["fc"] < structure.concrete["fc"])

    system.detach(deck_steel | (prestressed & ~shortening))
    stress_up(stepper, prestressed & ~late)
    stepper.factors[WEIGHT] = 1
    if not settle(stepper, "its prestress and self-weight"):
        return False
    effective, losses = structure.prestress["effective"], structure.prestress["losses"]
    goes_on = hardens or deck.any() or not np.array_equal(effective, structure.prestress["first"])
    if goes_on:
        yield stepper.step(RELEASE)
    system.detach(shortening)

    if hardens:
        system.harden(~deck, stepper.u)
    if deck.any():
        stepper.factors[DECK_WEIGHT] = 1
        if not settle(stepper, "the weight of its wet deck"):
            return False
        yield stepper.step(DECK)
        system.cast(deck, stepper.u)
        if structure.loading.pairs:
            system.pair_bearings(stepper.u)
        system.attach(deck_steel, stepper.u)
        stress_up(stepper, late)

    if goes_on:
        final = np.where(np.isnan(effective), system.applied_stress - losses, effective)
        system.applied_stress[prestressed] = np.maximum(final, 0)[prestressed]
        if not settle(stepper, "its effective prestress"):
            return False
    system.attach(prestressed, stepper.u)
    yield stepper.step(PRESTRESS)
    return True

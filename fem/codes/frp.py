"""What the codes allow bonded FRP: ACI 440.2R-17 beside the American ones, and fib beside the Eurocode.

The rules for plates, the factors, and fib's strain at which a wrap peels are from memory.
"""

import math
from collections.abc import Callable, Iterator

from strutfield.checks.sections.capacity import Term
from strutfield.checks.sections.section import Section
from strutfield.checks.sections.state import State
from strutfield.member.frp import Plate, Wrap, effective_strain

GAMMA_F, GAMMA_BOND, GAMMA_WRAP = 1.25, 1.5, 1.3  # fib Bulletins 90 and 14
MEAN_MARGIN = 8  # MPa, of fcm over fck


def fib_plate_strain(section: Section, plate: Plate, factored: bool) -> float:
    """At a flexural crack, by the simplified method of fib Bulletin 90 (2019). An end anchors less."""
    share, bond = plate.width / plate.face_width, (plate.fc + MEAN_MARGIN) ** (2 / 3)
    kb = max(math.sqrt((2 - share) / (1 + share)), 1)
    at_end = 0.17 * kb * math.sqrt(2 * bond / plate.stiffness) / (GAMMA_BOND if factored else 1)
    lengths = plate.to_end(section.x) / (1.5 * math.pi / kb * math.sqrt(plate.stiffness / (8 * bond)))
    rupture = section.figures.frp_exposure * plate.ffu / plate.modulus / (GAMMA_F if factored else 1)
    return min(at_end * min(lengths, 1.8), rupture)


def wraps_at(state: State) -> Iterator[tuple[Wrap, float, int]]:
    """Each with dfv, the depth over which it crosses a crack, and the free ends of a leg."""
    section, shape = state.section, state.section.shape
    for wrap in (each for each in section.member.frp if isinstance(each, Wrap) and each.to_end(section.x) >= 0):
        foot, top = shape.profile.web() if wrap.free_ends else (0, shape.depth)
        if state.chord.side > 0:
            depth, free_ends = top - max(foot, state.height - state.depth), wrap.free_ends
        else:  # the top of a U ends in the cracked zone
            depth, free_ends = min(top, state.depth) - foot, 2 * bool(wrap.free_ends)
        if depth > 0:
            yield wrap, depth, free_ends


def wrap_shear(state: State, strain_of: Callable[[Wrap, float, int], float], source: str) -> list[Term]:
    """Vf across a crack at 45 degrees. There is no term without a wrap."""
    shear = sum(
        wrap.area * wrap.modulus * strain_of(wrap, depth, ends) * depth for wrap, depth, ends in wraps_at(state)
    )
    return [Term("Vf", shear, "force", source)] if shear else []


def aci_wrap_shear(state: State, factored: bool) -> list[Term]:
    def strain(wrap: Wrap, depth: float, free_ends: int) -> float:
        rupture = state.section.figures.frp_exposure * wrap.ffu / wrap.modulus
        psi = (0.85 if free_ends else 0.95) if factored else 1
        return psi * effective_strain(wrap.fc, wrap.stiffness, rupture, depth, free_ends)

    return wrap_shear(state, strain, "ACI 440.2R, 11.4" + ", times psi_f" * factored)


def fib_wrap_shear(state: State, factored: bool) -> list[Term]:
    def strain(wrap: Wrap, depth: float, free_ends: int) -> float:
        ratio = (wrap.fc + MEAN_MARGIN) ** (2 / 3) / (wrap.modulus / 1e3 * wrap.area / state.web)
        mean = 0.17 * ratio**0.3 * wrap.ffu / wrap.modulus
        mean = min(mean, 0.00065 * ratio**0.56) if free_ends else mean
        return float(0.9 * min(0.8 * mean, 0.005) / (GAMMA_WRAP if factored else 1))  # over 0.9 d

    return wrap_shear(state, strain, "fib Bulletin 14, at 45 degrees")

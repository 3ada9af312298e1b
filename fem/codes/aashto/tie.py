"""The longitudinal tie, LRFD 5.7.3.5: the force that the steel on one side can hold, and that which it must."""

import math

from strutfield.checks.sections.capacity import Capacity, Term, when
from strutfield.checks.sections.section import Chord, Section
from strutfield.checks.sections.state import State
from strutfield.codes.aashto import shear_2007, shear_2020
from strutfield.codes.resistance import Pull

PHI_BONDED, PHI_REINFORCED, PHI_AXIAL = 1.0, 0.9, 0.75  # AASHTO LRFD, 5.5.4.2


def prestressed_share(chord: Chord) -> float:
    """1 where prestressing steel has half of the chord's strength or more, and 0 where it has a quarter or less.

    The code has no such blend. Without it, a few harped strands would make a deck's bars a prestressed section.
    """
    share = chord.tendon_strength / (chord.tendon_strength + chord.bar_strength or 1)
    return min(max(4 * share - 1, 0), 1)


def flexure_factor(section: Section, chord: Chord) -> float:
    """phi for a tension-controlled section."""
    tendons = [each for each in chord.layers if each.prestressing]
    bare = sum(each.area for each in tendons if not each.bonded) / (sum(each.area for each in tendons) or 1)
    if any(not each.steel.bonded or (each.bare and section.lacks_grout(each.steel)) for each in tendons):
        bare = 1
    prestressed = PHI_BONDED + bare * (section.figures.aashto_phi_unbonded_flexure - PHI_BONDED) if bare else PHI_BONDED
    return PHI_REINFORCED + (prestressed - PHI_REINFORCED) * prestressed_share(chord)


def steel(section: Section, side: int) -> Capacity:
    chord, forces = section.chord(side), {True: 0.0, False: 0.0}
    for layer in chord.layers:
        stress = shear_2020.anchored_stress(section, layer, shear_2020.full_stress(section, chord, layer))
        forces[layer.prestressing] += layer.area * stress * math.cos(layer.angle)
    terms = [Term("Aps_fps", forces[True], "force", "as developed, 5.9.4.3"), Term("As_fy", forces[False], "force")]
    left_out = sum(each.force for each in section.layers) - chord.prestress
    note = "Much of the prestress lies outside the tension half, where the code does not count it. This can be severe."
    return Capacity(sum(forces.values()), "Aps fps + As fy", terms, when(left_out > 0.2 * sum(forces.values()), note))


def pull(state: State, web: Capacity, moment: float, phi_f: float | None) -> Pull:
    """Eq. 5.7.3.5-1, with no factors if `phi_f` is None. An axial force takes a phi only where that is more severe."""
    phi_v, dv, cot = web.term("phi") if phi_f else 1, web.term("dv"), shear_2007.cot(web.term("theta"))
    Vs, of_moment = min(web.term("Vs"), state.shear / phi_v), moment / (dv * (phi_f or 1))
    axial = -state.axial / 2 / (PHI_AXIAL if phi_f and state.axial < 0 else 1)
    of_shear = max(abs(state.shear / phi_v - state.Vp) - Vs / 2, 0) * cot
    terms = [
        Term("dv", dv, "length", "5.7.2.8"),
        *([Term("phi_f", phi_f, "number", "5.5.4.2"), Term("phi_v", phi_v, "number", "5.5.4.2")] if phi_f else []),
        Term("Vp", state.Vp, "force"),
        Term("Vs", Vs, "force", "at most Vu / phi_v"),
        Term("cot_theta", cot, "number", "as in shear, at this load"),
        Term("T_moment", of_moment, "force", "Mu / (dv phi_f), Eq. 5.7.3.5-1"),
        *([Term("T_axial", axial, "force", "0.5 Nu / phi")] if abs(axial) > 1 else []),
        Term("T_shear", of_shear, "force", "(|Vu / phi_v - Vp| - 0.5 Vs) cot theta"),
    ]
    return Pull(of_moment + axial + of_shear, of_shear, cot, terms)

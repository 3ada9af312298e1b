"""The multiple of a vehicle that a half joint holds, by its lower bound."""

import math
from collections.abc import Iterator

from strutfield.checks.half_joints.bounds import beside_bearing
from strutfield.checks.half_joints.joint import Joint
from strutfield.checks.half_joints.mechanism import upper_bound
from strutfield.checks.half_joints.struts_and_ties import lower_bound
from strutfield.checks.sections.capacity import Balance, Term
from strutfield.checks.sections.forces import combined
from strutfield.checks.tie import EndBearing
from strutfield.rating.actions import Actions, spare
from strutfield.rating.finding import Finding


def findings(actions: Actions) -> Iterator[Finding]:
    girder, cases = actions.girder, actions.cases
    for nib in girder.member.nibs if girder.at is None else ():
        joint = Joint(girder.span, nib, actions.resistance.plastic(girder.span))
        section, inner = joint.section, beside_bearing(joint)
        case = cases.case(section, (nib.way, 0), cases.adding(section.x, "shear", nib.way))
        pull = max(-combined(girder.permanent(inner), cases.adding(inner, "axial", -1)).axial, 0)
        held, most = lower_bound(joint, pull), upper_bound(joint, pull).strength
        held.terms.append(Term("R_mechanism", most, "force", "the upper bound, by a crack from the corner"))
        held = actions.resistance.reduced(held, "shear")
        dead, live = nib.way * case.dead.shear, nib.way * case.loading.forces.shear
        if math.isfinite(multiple := spare((case, dead, live, held))):
            case = case._replace(bearing=EndBearing(nib.corner[0], nib.way))
            yield Finding(multiple, case, Balance(dead + multiple * live, held), [(case.x, multiple)])


def half_joint(actions: Actions) -> Finding | None:
    """The weaker of two."""
    if not (found := list(findings(actions))):
        return None
    weakest = min(found, key=lambda each: round(each.multiple / actions.load_factor(each.case), 6))
    return weakest._replace(along=sorted(point for each in found for point in each.along))

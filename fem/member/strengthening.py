"""What the user should know about a member's strengthening."""

from collections.abc import Iterator

import numpy as np

from strutfield.member.frp import Plate, Wrap
from strutfield.member.member import Member

LONGEST_RUN = 12  # depths between deviators, beyond which a tendon loses much of its lever arm


def strengthening_assumptions(member: Member) -> Iterator[str]:
    """Those of a run, a check and a rating alike."""
    if added := [each.name for each in member.reinforcement if each.is_added]:
        yield (
            f"The strengthening ({', '.join(added)}) joins under the permanent loads and after all damage: first the "
            "tendons, and then the rest, free of stress. Its own weight is left out."
        )
    if any(each.is_added for each in member.stirrups):
        yield "Added stirrups are taken to be anchored around both chords."
    if any(each.is_external for each in member.line_steel):
        yield (
            "External tendons are stressed together. Their anchors and deviators spread their forces over the whole "
            "section, and must be designed apart."
        )
    for frp in (each for each in member.frp if isinstance(each, Wrap) and member.girder):
        assert member.girder
        if frp.free_ends == 2:
            yield f"{frp.name} counts as bonded to the two sides of the web alone."
        if frp.gap > member.girder.mean_depth / 4:
            yield f"{frp.name}: its strips are over a quarter of the depth apart, so a crack may pass between them."


def about_runs(member: Member) -> Iterator[str]:
    show = member.units.strength.show
    for frp in member.frp:
        if isinstance(frp, Plate):
            fate = "peels off at a crack" if frp.peels else "breaks"
            yield f"{frp.name} {fate} at {show(frp.fu)}, or sooner where its bond gives way. It has no anchors."
        else:
            yield (
                f"{frp.name} is lost at {show(frp.fu)}, the effective stress of ACI 440.2R. FRP in shear has not been "
                "compared with any test."
            )


def about_formulas(member: Member) -> Iterator[str]:
    for steel in (each for each in member.line_steel if each.is_external):
        assert member.girder
        yield f"{steel.name} gains no stress in the formulas, and keeps its lever arm. A run follows both."
        if np.diff(steel.line[:, 0]).max() > LONGEST_RUN * member.girder.mean_depth:
            yield (
                f"{steel.name} runs over {LONGEST_RUN} depths without a deviator, so it loses lever arm as the girder "
                "sags, and the formulas may overstate the strength. Add a deviator, or use a run."
            )
    if any(isinstance(each, Plate) for each in member.frp):
        yield (
            "FRP plates count in flexure and in the tie, and not in shear or in service. The rules for them are from "
            "memory. Creep rupture, fire and peeling at their ends are not checked, so end them where the face stays "
            "uncracked, or anchor them."
        )
    if any(isinstance(each, Wrap) for each in member.frp):
        yield (
            "FRP wraps count only in aashto-2020, aci318-19 and ec2-2023, which list their Vf. The factors on them are "
            "from memory, and no test has been compared."
        )

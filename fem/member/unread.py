"""The keys of a model that a command has no use for. It names them, so that none is ignored in silence."""

import re
from collections.abc import Iterable
from enum import StrEnum

from strutfield.model.life_problems import loss_methods
from strutfield.model.model import Model
from strutfield.model.writer import entries


class Command(StrEnum):
    """Each value is the subject of the warning."""

    RUN = "A run"
    DESIGN_RUN = "A run with a safety format"
    CHECK = "This check"
    CHECK_OF_A_RUN = "This check of a run"
    RATE = "This rating"
    RATE_BY_ELEMENTS = "This rating by finite elements"


OF_ELEMENTS = (
    *("analysis", "gauges", "concrete.ft", "deck.ft", "tendons.plate"),
    *("bars.fu", "bars.bond", "stirrups.fu", "stirrups.Es", "stirrups.smeared"),
)
OF_RATINGS = "rating", "loads.kind"
OF_FORMULAS = "codes", "stirrups.welded_wire"
# The keys of `codes` and `rating` that a check or a rating reads depend on the girder, so those are `noted` instead.
UNREAD = {
    Command.RUN: (*OF_RATINGS, *OF_FORMULAS, "safety"),
    Command.DESIGN_RUN: (*OF_RATINGS, *OF_FORMULAS),
    Command.CHECK: (*OF_RATINGS, *OF_ELEMENTS, "safety"),
    Command.CHECK_OF_A_RUN: (*OF_RATINGS, "safety"),
    Command.RATE: (*OF_ELEMENTS, "safety", "stirrups.welded_wire"),
    Command.RATE_BY_ELEMENTS: ("gauges", "safety.permanent_factor"),
}
TO_CHARACTERISTIC = "safety.concrete_margin", "safety.steel_ratio"
PARTIAL_FACTORS = "codes.ec2_gamma_c", "codes.ec2_gamma_s"


def unread_by(command: Command, model: Model) -> list[str]:
    is_mean = model.safety and model.safety.strengths == "mean"
    read = {
        Command.RATE: ("safety.strengths", *(TO_CHARACTERISTIC if is_mean else ())),
        Command.DESIGN_RUN: PARTIAL_FACTORS,
    }.get(command, ())
    found = []
    for place, _, _, is_given in entries(model):
        key = re.sub(r"\[\d+]", "", place)
        if is_given and key not in read and any(f"{key}.".startswith(f"{each}.") for each in UNREAD[command]):
            found.append(
                "[rating]" if key.startswith("rating.") else "[[gauges]]" if key.startswith("gauges.") else key
            )
    has_camber = command not in (Command.RUN, Command.DESIGN_RUN) and (model.strands or model.tendons)
    is_unfelt = command in (Command.CHECK, Command.RATE) and not model.deck  # the order of loading changes no formula
    found += ["damage.stage"] * (is_unfelt and any(each.stage for each in model.damage))
    found += ["[life]"] * bool(model.life and not (has_camber or loss_methods(model)))
    return list(dict.fromkeys(found))


def no_use_for(command: Command, keys: Iterable[str]) -> list[str]:
    listed = ", ".join(keys)
    return [f"{command} has no use for {listed}."] if listed else []

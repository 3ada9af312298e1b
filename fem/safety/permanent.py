"""The loads that are held while the last leg rises. A safety factor covers them too."""

from strutfield.member.member import Member
from strutfield.member.resolve import with_losses
from strutfield.model.actions import Load
from strutfield.model.members import Mix
from strutfield.model.model import Model
from strutfield.safety.strengths import changed


def with_held_loads(model: Model, permanent: float, earlier_legs: float = 1) -> Model:
    """With its weights and constant loads times `permanent`, and the legs before the last times `earlier_legs`.

    Each acts in its own stage of construction, as before. The prestress stays as it was.
    """
    if permanent == earlier_legs == 1:
        return model
    model = with_losses(model)
    last = max((load.leg for load in model.loads), default=1)

    def heavier(mix: Mix | None) -> Mix | None:
        return mix and changed(mix, "", unit_weight=permanent * mix.unit_weight)

    def raised(load: Load) -> Load:
        factor = permanent if load.constant else earlier_legs if load.leg < last else 1
        return load if factor == 1 else changed(load, "", force=factor * (load.force or 1))

    tables = {
        "concrete": heavier(model.concrete),
        "deck": heavier(model.deck),
        "zones": tuple(zone.model_copy(update={"concrete": heavier(zone.concrete)}) for zone in model.zones),
        "loads": tuple(map(raised, model.loads)),
    }
    return model.model_copy(update={key: value for key, value in tables.items() if value})


def earlier_load(member: Member) -> float:
    """What the legs before the last add to the reported load."""
    return sum(leg.total for leg in member.legs[:-1])


def equivalent_load(peak: float, raised_peak: float, factor: float, earlier: float = 0) -> float:
    """The scaled load that uses as much of the resistance as the held loads do.

    It follows from two runs that differ only in that the second has its held loads times `factor`. Held loads that
    help get no credit. If the peaks count `earlier` legs, the result leaves those out, and so may be negative.
    """
    return max((peak - raised_peak) / (factor - 1), -earlier)

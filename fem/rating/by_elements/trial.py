"""One run: the factored permanent loads in their stages, and then one lane of traffic up to failure."""

import math
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from strutfield.analysis import analyse
from strutfield.elements.discretise import discretise
from strutfield.elements.loading import Leg, combined
from strutfield.elements.structure import Structure
from strutfield.findings.record import Record
from strutfield.findings.section_forces import Sections
from strutfield.findings.summary import summarise
from strutfield.meshes.mesh import Mesh
from strutfield.model.actions import Load
from strutfield.model.model import Model
from strutfield.model.strengthening import is_strengthened
from strutfield.rating.by_elements.routes import Position
from strutfield.rating.by_elements.stress_field import packed_field
from strutfield.solver.stages import CARRIED, CLEAR_FALL, LOADING, STOPPED, Goal

FAILED, OVERLOADED = "failed", "fails under permanent loads"
PICTURES_OF_A_RUN = r" (The cracks of step 0 show where|Look at the cracks and struts)\."
NOT_NEWS = ("The member jumped", "The peak was found", "The reported load", "The member failed in leg", "Read the str")


class Trial(NamedTuple):
    """All that a run depends on."""

    model: Model  # with the strengths of the run, and its permanent loads as they were typed
    mesh: Mesh  # the same for every position, so that their strengths compare
    position: Position
    phi: float  # which divides the factored permanent loads
    impact: float
    patch: float  # the length over which an axle bears
    ceiling: float = math.inf  # the multiple of the lane at which the run may end


class Outcome(NamedTuple):
    """Plain values, which a journal can keep."""

    status: str  # FAILED, CARRIED, OVERLOADED or STOPPED
    lanes: float  # the highest multiple of the traffic that was in equilibrium
    mode: str | None = None
    x: float | None = None
    is_uncertain: bool = False  # whether another mode is nearly as likely
    permanent: tuple[float, float] = (0, 0)  # the shear and the moment at x, before the traffic
    total: tuple[float, float] = (0, 0)  # and at the peak
    remark: str = ""
    warnings: tuple[str, ...] = ()
    field: str = ""  # the stress field at the peak, packed

    @classmethod
    def of(cls, kept: dict[str, Any]) -> "Outcome":
        values: dict[str, Any] = {key: tuple(each) if isinstance(each, list) else each for key, each in kept.items()}
        return cls(**values)


def traffic_loads(trial: Trial) -> list[Load]:
    position, length = trial.position, trial.mesh.nodes[:, 0].max()
    loads = []
    for x, weight in position.axles:
        ends = max(x - trial.patch / 2, 0), min(x + trial.patch / 2, length)
        loads.append((ends, (1 + trial.impact) * weight))
    loads += [((start, end), position.lane * (end - start)) for start, end in position.lanes]
    return [Load(**{"from": float(start), "to": float(end), "force": float(force)}) for (start, end), force in loads]


def loaded_model(trial: Trial) -> Model:
    def factored(load: Load) -> Load:
        if load.before_deck:  # it is factored with the deck's weight
            return load
        return load.model_copy(update={"force": (load.force or 0) * getattr(trial.position, load.kind) / trial.phi})

    # A load that comes before the deck is a part of the deck's weight, and is factored with it.
    permanent = [load if load.before_deck else factored(load) for load in trial.model.loads if load.constant]
    return trial.model.model_copy(update={"loads": (*permanent, *traffic_loads(trial))})


def with_factored_weights(model: Model, structure: Structure, factor: float, gradually: bool) -> Structure:
    """Release sees the true weight. What the `factor` adds comes with the wet deck, or else on the finished girder.

    `gradually` puts that and the constant loads on the finished girder as a leg, which can pass a peak.
    """
    loading, mesh = structure.loading, structure.mesh
    added = combined(mesh, [loading.weight, loading.deck_weight]).times(factor - 1)
    waits_for_tendons = any(each.steel.after_deck for each in structure.families) and not model.diaphragms
    if model.deck and not waits_for_tendons and not gradually:
        structure.loading = replace(loading, deck_weight=combined(mesh, [loading.deck_weight, added]))
        return structure
    held = combined(mesh, [loading.constant, added])
    if gradually:
        legs = [Leg(held, float(-held.nodal[1::2].sum())), *loading.legs]
        structure.loading = replace(loading, constant=combined(mesh, []), legs=legs)
    else:
        structure.loading = replace(loading, constant=held)
    return structure


def with_true_weights_first(trial: Trial, structure: Structure) -> Structure:
    """Strengthening joins under the permanent loads as they are. What their factors add comes after it, as a leg."""
    loading, mesh, factor = structure.loading, structure.mesh, trial.position.DC / trial.phi
    true = discretise(trial.model, mesh).loading.constant
    added = combined(mesh, [loading.weight, loading.deck_weight]).times(factor - 1)
    rest = combined(mesh, [loading.constant, true.times(-1), added])
    legs = [Leg(rest, float(-rest.nodal[1::2].sum()))] if np.abs(rest.nodal).max() > 1e-6 else []
    structure.loading = replace(loading, constant=true, legs=[*legs, *loading.legs])
    return structure


def recorded(trial: Trial, gradually: bool = False, step_scale: float = 1) -> Record:
    model, settings = loaded_model(trial), trial.model.analysis
    settings = settings.replace(step_scale=max(step_scale * settings.step_scale, 0.05))
    model = model.model_copy(update={"analysis": settings})
    structure = discretise(model, trial.mesh)
    if is_strengthened(model):
        structure = with_true_weights_first(trial, structure)
    else:
        structure = with_factored_weights(model, structure, trial.position.DC / trial.phi, gradually)
    return analyse(model, structure, goal=Goal(trial.ceiling, CLEAR_FALL))


def traffic_steps(record: Record) -> list[int]:
    last = len(record.structure.loading.legs)
    return [number for number, step in enumerate(record.steps) if step.stage == LOADING and step.leg == last]


def outcome_of(record: Record) -> Outcome:
    legs, steps = record.structure.loading.legs, traffic_steps(record)
    earlier = sum(leg.load for leg in legs[:-1])
    lanes = max([0.0, *((record.steps[number].load - earlier) / legs[-1].load for number in steps)])
    if record.status in (CARRIED, STOPPED):
        return Outcome(record.status, lanes, remark=record.remark)

    summary = summarise(record, record.curve())
    peak, x = summary["peak_step"], summary["failure_x_mm"]

    def forces(number: int) -> tuple[float, float]:
        found = Sections(record.structure, record.steps[number], record.snapshots[number]).at(x)
        return 1e3 * found["shear_kN"], 1e6 * found["moment_kNm"]

    remark = ""
    if not lanes:
        remark = (
            f"it carries its own weight and {min(record.steps[peak].load / (earlier or np.inf), 1):.0%} of the rest"
        )
    warnings = [each for each in summary["warnings"] if each not in record.member.assumptions]
    warnings = [re.sub(PICTURES_OF_A_RUN, "", each) for each in warnings]
    return Outcome(
        FAILED if lanes else OVERLOADED,
        lanes,
        summary["failure_mode"],
        x,
        summary["failure_uncertain"],
        forces(steps[0] - 1 if lanes else peak),
        forces(peak),
        remark,
        tuple(each for each in warnings if not each.startswith(NOT_NEWS)),
        packed_field(record, summary, peak),
    )


def run_trial(trial: Trial) -> dict[str, Any]:
    """A run that stops is tried again: with the permanent loads as a leg if it stopped in them, or in short steps."""
    with threadpool_limits(limits=1, user_api="blas"):
        record, gradually = recorded(trial), False
        if record.status == STOPPED and not traffic_steps(record):
            record = recorded(trial, gradually := True)
        outcome = outcome_of(record)
        if outcome.status == STOPPED and record.steps:
            again = outcome_of(recorded(trial, gradually, step_scale=0.5))
            outcome = again if again.status != STOPPED or again.lanes > outcome.lanes else outcome
    if gradually and outcome.lanes and trial.model.deck:
        late = "What the load factors add to the weights acts on the finished girder, as the run stopped otherwise."
        outcome = outcome._replace(warnings=(late, *outcome.warnings))
    return outcome._asdict()

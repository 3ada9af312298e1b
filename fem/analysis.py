"""From a model to its result."""

import contextlib
import time

import numpy as np
from threadpoolctl import threadpool_limits

from strutfield.elements.discretise import discretise
from strutfield.elements.structure import Structure
from strutfield.findings.bearings import OVERTURNING
from strutfield.findings.record import Record
from strutfield.findings.scatter import NUDGES, is_steady, may_branch, scatter_of, scatter_warning, stopped_warning
from strutfield.findings.stop import find_stop
from strutfield.member.resolve import resolve
from strutfield.member.unread import Command, no_use_for, unread_by
from strutfield.meshes.faces import Faces
from strutfield.meshes.formats import GEOMETRY
from strutfield.meshes.refinement import quartered, refines
from strutfield.model.errors import OUT_OF_MEMORY, ModelError
from strutfield.model.model import Model, check_loaded
from strutfield.model.safety import check_format
from strutfield.model.strengthening import is_strengthened, without_strengthening
from strutfield.progress import Progress
from strutfield.results.recorder import Recorder
from strutfield.results.result import Result
from strutfield.safety.study import Peak, Study
from strutfield.solver.construction import PRESTRESS
from strutfield.solver.stages import CLEAR_FALL, LOADING, STOPPED, Goal, Stages
from strutfield.solver.step_control import Milestone


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during an analysis. `result` has the steps that had converged."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[type, tuple[Result]]:
        return type(self), (self.result,)


def diagonal_cracking(record: Record, recorder: Recorder) -> Milestone:
    """From the present state on, so that a step ends where the summary will find it."""
    unloaded, cracks = record.snapshots[-1], record.diagonal_cracks
    return Milestone(lambda: cracks.visibility(unloaded, recorder.present()))


def explain_stop(record: Record, recorder: Recorder) -> None:
    """Keep the last state of equilibrium, and add to the solver's remark where the member was giving way."""
    steps, (share, cure) = record.steps, recorder.stepper.shortfall or (0, "")
    if share:
        steps.append(recorder.take_partial(steps[-1] if steps else None, share))
    if record.structure.web and (share or (steps and steps[-1].stage == LOADING)):
        record.stop = find_stop(record.structure, record.axes, record.snapshots, record.finished)
    if stop := record.stop:
        x, height = map(record.member.units.length.show, stop.place)
        record.remark += f", and in the last step {stop.what}, at x = {x}, height {height}"
        cure = stop.cure or cure
    record.remark += f"; {cure}" * bool(cure)


def analyse(model: Model, structure: Structure, progress: bool = False, goal: Goal | None = None) -> Record:
    with contextlib.closing(Progress(model.analysis.stop_ratio)) if progress else contextlib.nullcontext() as bar:
        stages = Stages(structure, model.analysis, goal)
        recorder, stepper = Recorder(stages.stepper), stages.stepper
        record = Record(model, structure, snapshots=recorder.snapshots)
        try:
            for number, step in enumerate(stages):
                record.steps.append(step)
                recorder.take_snapshot()
                if step.stage == PRESTRESS and structure.law.cracks and structure.web:
                    stages.milestones.append(diagonal_cracking(record, recorder))
                if bar:
                    bar.show(number, step)
        except KeyboardInterrupt:
            del record.steps[len(record.snapshots) :]
            if not record.steps:
                raise
            record.remark, record.iterations = "it was interrupted", stepper.iterations
            raise Interrupted(Result(record)) from None
    record.status, record.remark, record.iterations = stages.status, stepper.remark, stepper.iterations
    if record.status == STOPPED:
        explain_stop(record, recorder)
    return record


def finer(model: Model, structure: Structure) -> tuple[Model, Structure]:
    """With elements of half the size. Where a file or the member's details fix the mesh, each is cut in four."""

    def with_size(size: float) -> Model:
        return model.replace(analysis=model.analysis.replace(mesh_size=size, mesh_check=False))

    mesh, file = structure.mesh, model.region and model.region.file
    try:
        if not file or file.suffix.lower() == GEOMETRY:
            halved = with_size(resolve(model).mesh_size(Faces.of_mesh(mesh)) / 2)
            if refines((remeshed := discretise(halved)).mesh, mesh):
                return halved, remeshed
        halved = with_size(max(float(np.sqrt(mesh.areas.mean())) / 2, 1))
        return halved, discretise(halved, quartered(mesh))
    except ModelError as error:
        raise ModelError(f"analysis.mesh_check: the finer mesh is refused; leave the check out. {error}") from None


def add_scatter(result: Result, structure: Structure, progress: bool) -> None:
    """If the member may branch, run it again with its concrete a trifle different, and report any scatter."""
    record, peaks = result._record, [result.summary.get("peak_load_kN") or 0.0]
    if not peaks[0] or not may_branch(record):
        return
    stopped = 0
    for number, nudge in enumerate(NUDGES):
        if number == 2 and not stopped and is_steady(peaks):
            return
        concrete = record.model.concrete.model_copy(update={"fc": nudge * record.model.concrete.fc})
        nudged = record.model.model_copy(update={"concrete": concrete})
        again = analyse(nudged, discretise(nudged, structure.mesh), progress)
        if again.status == STOPPED or again.highest is None:
            stopped += 1
        else:
            peaks.append(again.steps[again.highest].load / 1e3)
    result.summary["scatter"] = scatter = scatter_of(peaks, stopped)
    if stopped:
        result.summary["warnings"].insert(0, stopped_warning(scatter))
    if not is_steady(peaks):
        result.summary["warnings"].insert(0, scatter_warning(scatter, record))


def add_before(result: Result, structure: Structure, progress: bool) -> None:
    """The member as it is, on the same mesh. Only its peak is wanted, so its run ends soon after."""
    model = without_strengthening(result.model)
    record = analyse(model, discretise(model, structure.mesh), progress, Goal(stop_ratio=CLEAR_FALL))
    summary, keys = Result(record).summary, ("status", "peak_load_kN", "peak_shear_kN", "failure_mode", "failure_x_mm")
    result.summary["before_strengthening"] = {key: summary[key] for key in keys} | {"remark": record.remark}


def checked_run(model: Model, progress: bool) -> Result:
    start, structure = time.perf_counter(), discretise(model)
    refined = finer(model, structure) if model.analysis.mesh_check else None
    result = Result(analyse(model, structure, progress))
    check = "check of the scatter"
    try:
        add_scatter(result, structure, progress)
        if model.analysis.before_strengthening and is_strengthened(model):
            check = "run without the strengthening"
            add_before(result, structure, progress)
        if refined:
            check = "mesh check"
            result._add_mesh_check(Result(analyse(*refined, progress)))
    except KeyboardInterrupt:
        result.summary["warnings"].insert(0, f"The {check} was interrupted.")
        raise Interrupted(result) from None
    except MemoryError:
        result.summary["warnings"].insert(0, f"The {check} was given up, because the memory ran out.")
    finally:
        result.summary["seconds"] = time.perf_counter() - start
    return result


def peak_of(result: Result) -> Peak:
    record, summary = result._record, result.summary
    if summary["peak_step"] is None:
        return Peak(None, remark=record.remark)
    if summary["failure_mode"] == OVERTURNING:
        return Peak(None, OVERTURNING, remark="the girder tips over")
    if (leg := record.steps[-1].leg) < len(record.member.legs):
        return Peak(None, summary["failure_mode"], remark=f"the member fails under the loads of leg {leg}")
    load = summary["peak_stress_MPa" if result.model.panel else "peak_load_kN"]
    return Peak(load, summary["failure_mode"], summary["failure_x_mm"])


def design_run(model: Model, safety: str, progress: bool) -> Result:
    """The result of the model as it was typed, with the design resistance in its summary."""
    start, study = time.perf_counter(), Study(model, safety)
    result = checked_run(model, progress)
    summary, loading = result.summary, result._record.structure.loading

    def peak(other: Model) -> Peak:
        return peak_of(result if other is model else Result(analyse(other, discretise(other), progress)))

    try:
        summary["safety"] = study.summary(peak, abs(loading.weight.nodal.sum() + loading.deck_weight.nodal.sum()) / 1e3)
    except KeyboardInterrupt:
        summary["warnings"].insert(0, "The design resistance was interrupted, so there is no design value.")
        raise Interrupted(result) from None
    finally:
        summary["seconds"] = time.perf_counter() - start
    summary["warnings"][:0] = summary["safety"]["warnings"]
    return result


def run(model: Model, *, progress: bool = False, safety: str | None = None) -> Result:
    """Analyse `model` to failure and beyond. With `progress`, show a bar on standard error.

    With `safety`, which is "ecov", "global" or "partial", the summary also has the design resistance in that format.
    """
    check_loaded(model)
    # Threads only slow the factorisation of a narrow band.
    with contextlib.suppress(MemoryError), threadpool_limits(limits=1, user_api="blas"):
        result = checked_run(model, progress) if safety is None else design_run(model, check_format(safety), progress)
        command = Command.RUN if safety is None else Command.DESIGN_RUN
        result.summary["warnings"] += no_use_for(command, unread_by(command, model))
        return result
    raise ModelError(OUT_OF_MEMORY)  # out here, the arrays have been let go

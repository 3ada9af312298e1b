"""The concrete at all the integration points, and the loops that are compiled for each law to work on it."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from strutfield.materials.law import CONCRETE, CONDITION, NOTHING, SURROUNDINGS, Behaviour
from strutfield.materials.parts import coaxial
from strutfield.materials.response import RESPONSE, elastic_response, keep
from strutfield.numerics.arrays import Array, Indices, aligned_zeros, as_numbers, blank_records, whole_vectors
from strutfield.numerics.compiled import address_of, compiled
from strutfield.numerics.inlining import inlined
from strutfield.numerics.lanes import BATCH, item, load_batch, packed, record, records, store_batch
from strutfield.numerics.packing import distinct_rows, pack, packed_copy, room_for


class Trial(NamedTuple):
    """What a law needs in each iteration. Its own records come as bare numbers, so that this type suits every law.

    They are packed copies if the law is batched.
    """

    concrete: np.ndarray
    mix: Indices  # of each point, and of the fillers of the last batch
    packed_concrete: Array  # each different batch of mixes
    concrete_start: Indices  # in that, for each batch
    past: Array
    held: Array
    out: np.ndarray
    xx: Array  # the strains on the way in, and the stresses on the way out
    yy: Array
    xy: Array


@inlined
def respond_in_batch(respond: Any, trial: Trial, history: Any, slow: Any, p: int, kept: bool) -> None:
    ex, ey, gxy = load_batch(trial.xx, p), load_batch(trial.yy, p), load_batch(trial.xy, p)
    concrete = packed(trial.packed_concrete, CONCRETE, item(trial.concrete_start, p // BATCH))
    out = respond(ex, ey, gxy, concrete, packed(trial.past, history, p), packed(trial.held, slow, p))
    if kept:
        keep(out, records(trial.out, p))
    store_batch(trial.xx, p, out.sx)
    store_batch(trial.yy, p, out.sy)
    store_batch(trial.xy, p, out.txy)


@inlined
def respond_singly(respond: Any, trial: Trial, history: Any, slow: Any, start: int, kept: bool) -> None:
    past, held = trial.past.view(history), trial.held.view(slow)
    for p in range(start, min(start + BATCH, len(trial.out))):
        concrete = trial.concrete[trial.mix[p]]
        out = respond(trial.xx[p], trial.yy[p], trial.xy[p], concrete, record(past, p), record(held, p))
        if kept:
            keep(out, trial.out[p])
        trial.xx[p], trial.yy[p], trial.xy[p] = out.sx, out.sy, out.txy


@inlined
def respond_where_absent(trial: Trial, start: int) -> None:
    """Overrule the law, whose response must have been kept, where the concrete is not yet cast."""
    for p in range(start, min(start + BATCH, len(trial.out))):
        concrete, out = trial.concrete[trial.mix[p]], trial.out[p]
        if concrete.absent:
            keep(elastic_response(out.ex, out.ey, out.gxy, concrete.modulus), out)
            trial.xx[p], trial.yy[p], trial.xy[p] = out.sx, out.sy, out.txy


class Loops(NamedTuple):
    respond: Callable[..., float]
    hold: Callable[..., None]
    commit: Callable[..., None]
    age: Callable[..., None]


@functools.cache
def loops(law: Behaviour) -> Loops:
    history, slow, respond_at, commit_at, hold_at, describe, _, batched = law
    respond_from = respond_in_batch if batched else respond_singly

    def respond(trial: Trial, starts: Indices, kept: bool) -> float:
        absent = False
        for n in range(len(trial.concrete)):
            absent = absent or trial.concrete[n].absent
        for n in range(len(starts)):
            respond_from(respond_at, trial, history, slow, item(starts, n), kept or absent)
            if absent:
                respond_where_absent(trial, item(starts, n))
        return 0.0

    def hold(concrete: Any, mix: Any, out: Any, past: Any, around: Any, mean: Any, held: Any, condition: Any) -> None:
        for p in range(len(out)):
            hold_at(out[p], concrete[mix[p]], past[p], around[p], mean[p], held[p])
            describe(past[p], held[p], condition[p])

    def commit(
        concrete: Any, mix: Any, out: Any, around: Any, held: Any, past: Any, local: Any, condition: Any
    ) -> None:
        for p in range(len(out)):
            commit_at(out[p], concrete[mix[p]], around[p], held[p], past[p], local[p])
            describe(past[p], held[p], condition[p])

    def age(concrete: Any, mix: Any, out: Any, held: Any, past: Any) -> None:
        for p in range(len(out)):
            coaxial.commit(out[p], concrete[mix[p]], held[p], past[p])

    modules = sorted({each.__module__ for each in law if callable(each)})
    between_steps = (compiled(each, *modules) for each in (hold, commit, age))
    return Loops(compiled(respond, *modules, no_cfunc_wrapper=False), *between_steps)


@compiled
def stress_errors(concrete: np.ndarray, mix: Indices, out: np.ndarray, converged: np.ndarray, errors: Array) -> None:
    """How far each stress is from the converged one, as a share of that plus the tensile strength."""
    for p in range(len(errors)):
        now, was = out[p], converged[p]
        change = (now.sx - was.sx) ** 2 + (now.sy - was.sy) ** 2 + 2 * (now.txy - was.txy) ** 2
        errors[p] = math.sqrt(change) / (math.sqrt(was.sx**2 + was.sy**2 + 2 * was.txy**2) + concrete[mix[p]].ft)


class ConcretePoints:
    """Trial and converged state are apart, and only `commit` joins them."""

    def __init__(self, law: Behaviour, concrete: np.ndarray, mix: Indices) -> None:
        count, self.loops, self.has_averages = len(mix), loops(law), law.averaged is not NOTHING
        self.concrete, self.mix = concrete, np.pad(mix, (0, whole_vectors(count) - count), mode="edge")
        self.past, self.held = blank_records(count, law.history), blank_records(count, law.held)
        self.out, self.converged_out = blank_records(count, RESPONSE), blank_records(count, RESPONSE)
        self.around, self.condition = np.zeros(count, SURROUNDINGS), np.zeros(count, CONDITION)
        self.mean = np.zeros(count, law.averaged)
        self.out["cos"] = 1
        xx, yy, xy = (aligned_zeros(len(self.mix)) for _ in range(3))
        self.is_batched = law.batched
        batches, same = distinct_rows(self.mix.reshape(-1, BATCH))
        self.batch_mixes = batches.ravel()
        mixes = concrete, self.mix, packed_copy(concrete[self.batch_mixes]), BATCH * same
        past, held = map(room_for if law.batched else as_numbers, (self.past, self.held))
        self.trial = Trial(*mixes, past, held, self.out, xx, yy, xy)
        self.address = address_of(self.loops.respond, self.trial, self.mix, True)

    def pack(self) -> None:
        """Bring the trial's copies up to date."""
        if self.is_batched:
            self.trial.packed_concrete[:] = packed_copy(self.concrete[self.batch_mixes])
            pack(self.past, self.trial.past)
            pack(self.held, self.trial.held)

    def hold(self) -> None:
        """Set the held variables from the converged state and what is `around` it."""
        as_numbers(self.held).fill(0)
        given = self.concrete, self.mix, self.converged_out, self.past, self.around, self.mean
        self.loops.hold(*given, self.held, self.condition)

    def commit(self, average: Callable[[Array], None]) -> None:
        """Take the last response as converged. `average` smooths each row of an array."""
        self.loops.commit(
            self.concrete, self.mix, self.out, self.around, self.held, self.past, self.mean, self.condition
        )
        if self.has_averages:
            columns = as_numbers(self.mean).reshape(len(self.mean), -1)
            average(rows := columns.T.copy())
            columns[:] = rows.T
        as_numbers(self.converged_out)[:] = as_numbers(self.out)

    def age(self) -> None:
        """The concrete has stiffened, and must keep the stress and strain of the last response."""
        self.loops.age(self.concrete, self.mix, self.out, self.held, self.past)

    def errors(self) -> Array:
        """Of the converged stresses, judged by the last response to the same strains."""
        stress_errors(self.concrete, self.mix, self.out, self.converged_out, errors := np.empty(len(self.out)))
        return errors

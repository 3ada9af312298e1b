"""A girder checked by formula, as the user sees it."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from strutfield.checks.assessment import Analysed, Assessment
from strutfield.checks.methods.registry import chosen
from strutfield.checks.presentation.summary import summarise
from strutfield.checks.presentation.text import as_text, heading
from strutfield.checks.sections.capacity import MissingLibrary, NotApplicable
from strutfield.checks.sections.search import Failure
from strutfield.checks.sections.section import HOGGING, SAGGING
from strutfield.member.resolve import resolve
from strutfield.model.errors import ModelError
from strutfield.model.model import Model, check_loaded
from strutfield.model.units import length_argument

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@contextlib.contextmanager
def needed_for(what: str) -> Iterator[None]:
    try:
        yield
    except NotApplicable as refusal:
        raise ModelError(f"{what} does not apply: {refusal}") from None


class Check:
    """The strengths that `check` found. Print it for the working of each method.

    Attributes:
        model: The model that was checked.
        summary: A dictionary with the keys of `strutfield check --json`.
    """

    def __init__(self, assessment: Assessment, result: Analysed | None) -> None:
        self._assessment, self._result = assessment, result
        self.model = assessment.member.model
        self.summary: dict[str, Any] = summarise(assessment, result)

    def __str__(self) -> str:
        return as_text(self)

    def _flexural_failure(self) -> Failure:
        failure, refusal = self._assessment.flexure
        if not failure:
            raise NotApplicable(refusal)
        return failure

    def plot(self, *, ax: "Axes | None" = None) -> Any:
        """Each method's capacity along the span under its own failure load, with the demand.

        Returns the Matplotlib axes `ax`, or without them a new figure.
        """
        from strutfield.pictures.capacity import capacity_plot

        return capacity_plot(self._assessment, self._result, heading(self), ax)

    def moment_curvature(self) -> dict[str, np.ndarray]:
        """The arrays `curvature_per_m` and `moment_kNm`, at the chosen section or else where flexure governs.

        Curvature counts from the unloaded girder.
        """
        with needed_for("moment_curvature"):
            state, at = self._flexural_failure().state, self._assessment.at
            if at is not None:
                state = state.span.state(state.span.section(state.span.beside([at])[-1]), state.level)
            side = SAGGING if state.forces.moment >= 0 else HOGGING
            curvatures, moments = self._assessment.bending.curve(state.section, side, state.axial)
        return {"curvature_per_m": 1e3 * curvatures[1:], "moment_kNm": moments[1:] / 1e6}

    def load_deflection(self) -> dict[str, np.ndarray]:
        """The arrays `load_kN` and `deflection_mm` up to the flexural strength, from bending alone.

        The deflection is the mean under the scaled loads.
        """
        with needed_for("load_deflection"):
            level = self._flexural_failure().state.level
            loads, deflections = self._assessment.bending.deflections(level)
        return {"load_kN": loads / 1e3, "deflection_mm": deflections}

    def stirrup_design(self) -> dict[str, np.ndarray]:
        """The spacing that the Houston method needs for the loads' own forces, which count as factored."""
        if not all(load.sized for load in self._assessment.member.loads):
            raise ModelError("loads: a stirrup design needs their size; give each its factored force")
        with needed_for("stirrup_design"):
            if not (span := self._assessment.span):
                raise NotApplicable(self._assessment.flexure.refusal)
            rows = self._assessment.design(span)
        return {column[0].key: np.array([term.reported for term in column]) for column in zip(*rows, strict=True)}


def is_same_member(model: Model, other: object) -> bool:
    keys = Model.model_fields.keys() - {"title", "units", "analysis", "gauges", "codes", "rating"}
    return isinstance(other, Model) and all(getattr(model, key) == getattr(other, key) for key in keys)


def check(
    model: Model,
    *,
    at: float | str | None = None,
    methods: str | Iterable[str] | None = None,
    factored: bool = False,
    result: Analysed | None = None,
) -> Check:
    """Find a girder's shear strength by code formulas and hand stress fields, and its flexural strength.

    Args:
        model: The girder.
        at: One section, measured from the left end. By default each method finds its governing section.
        methods: The name of a method, several names, or "all" to include the variants.
        factored: Apply each method's resistance factors. Loads are never factored.
        result: What `run` gave for the same model, to be shown beside the formulas.

    Returns:
        A `Check`.
    """
    member = resolve(check_loaded(model))
    if not member.girder:
        kind = "panel" if member.panel else "region"
        raise ModelError(f"{kind}: the formulas are for girders; analyse this model with strutfield run")
    if result is not None and not is_same_member(model, getattr(result, "model", None)):
        raise ModelError(f"result = {result!r:.80}: must be what run gives for this girder")
    position, names = None, chosen(methods)
    if at is not None:
        position = length_argument("at", at)
        if not 0 <= position <= member.girder.length:
            raise ModelError(f"at = {at!r}: must be from 0 to {member.girder.length:g} mm, from the girder's left end")
        if clamp := next((s for s in member.supports if s.clamps and s.footprint[0] < position < s.footprint[1]), None):
            start, end = clamp.footprint
            raise ModelError(f"at = {at!r}: lies within the clamp {clamp.name}; go outside {start:g} to {end:g} mm")
    assessment = Assessment(member, member.girder, position, names, bool(factored))
    for name, verdict in assessment.verdicts.items():
        if isinstance(verdict.refusal, MissingLibrary) and methods is not None and names != chosen("all"):
            raise ImportError(f"{name}: {verdict.refusal}")
    return Check(assessment, result)

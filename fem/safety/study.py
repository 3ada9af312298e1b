"""The runs that a design resistance takes, and its summary. docs/design-resistance.md explains the keys."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from strutfield.member.resolve import resolve
from strutfield.model.model import Model
from strutfield.model.strengthening import refuse_frp
from strutfield.safety.design import DesignValue, design_value, different_failures
from strutfield.safety.model_factor import model_factor
from strutfield.safety.permanent import earlier_load, equivalent_load, with_held_loads
from strutfield.safety.strengths import (
    Conversion,
    Level,
    conversion_warnings,
    models_for,
    rules_of,
    typed_level,
)

NEGLIGIBLE = 0.02  # of the design load: the most that a self-weight may take from it and be left without a factor
MOST_RAISED_RUNS = 3
NEAR = 1.01  # a factor this close to that of the last run needs no further run
APART = 2  # depths, beyond which two failures are in different places


class Peak(NamedTuple):
    """How one run ended."""

    load: float | None  # in kN, or in MPa for a panel; None if it found no strength
    mode: str | None = None
    x: float | None = None
    remark: str = ""  # why it found none


class Study:
    """It converts the model at once, so that one which cannot be converted costs no run."""

    def __init__(self, model: Model, safety: str) -> None:
        refuse_frp(model, "a safety format")
        self.model, self.safety, self.member, self.rules = model, safety, resolve(model), rules_of(model)
        self.models = models_for(model, safety)
        self.quantity = "stress_MPa" if model.panel else "load_kN"
        self.runs: list[dict[str, Any]] = []
        self.warnings = list(conversion_warnings(model, self.models))

    def summary(self, run: Callable[[Model], Peak], weight: float) -> dict[str, Any]:
        """`run` analyses a model. `weight` is the member's own, in kN."""
        self.run, weight = run, float(weight)
        peaks = {level: self._peak(level) for level in self.models}
        self.factor = model_factor(self.member, [each["failure_mode"] for each in self.runs])
        loads = [peak.load for peak in peaks.values() if peak.load is not None]
        if len(loads) == len(peaks) == 2:
            self.warnings += self._differences(*peaks.values())
        permanent, treatment = self._permanent(loads, weight) if len(loads) == len(peaks) else (None, None)
        design = None if permanent is None else self._design(loads, permanent)
        value = design.value if design else None
        if value is not None and value <= max(earlier_load(self.member), 0) / 1e3:
            self.warnings.insert(0, "There is no design value: the loads that are held use all the design resistance.")
            value = None
        results = {"design": value, "resistance": next(iter(peaks.values())).load, "permanent": permanent}
        results |= {level: peak.load for level, peak in peaks.items() if self.safety == "ecov"}
        return {
            "format": self.safety,
            "strengths": "mean" if typed_level(self.model) == "mean" else "specified",
            "strengths_stated": self.rules.strengths is not None,
            **{f"{name}_{self.quantity}": load for name, load in results.items()},
            "variation": design and design.variation,
            "resistance_factor": design and design.resistance_factor,
            "model_factor": self.factor.value,
            "model_factor_basis": self.factor.basis,
            "permanent_factor": float(self.rules.permanent_factor),
            "permanent_loads": treatment,
            "runs": self.runs,
            "warnings": [*self.warnings, *(design.warnings if design else ()), *self.factor.warnings],
        }

    def _peak(self, level: Level, raised: float = 1) -> Peak:
        held = raised * self.rules.permanent_factor
        name = f"{level} run" + f" with the permanent loads times {held:.2f}" * (raised != 1)
        peak = self.run(with_held_loads(self.models[level], held, raised))
        self.runs.append(
            {
                "strengths": level,
                "fc_MPa": float(self.models[level].concrete.fc),
                "steel_multiple": Conversion(self.rules, typed_level(self.model), level).steel,
                "permanent_multiple": float(held),
                f"peak_{self.quantity}": peak.load,
                "failure_mode": peak.mode,
                "failure_x_mm": peak.x,
            }
        )
        if peak.load is None:
            self.warnings.insert(0, f"There is no design value, because the {name} found no strength: {peak.remark}.")
        return peak

    def _design(self, loads: list[float], permanent: float) -> DesignValue:
        return design_value(self.safety, loads, self.factor.value, self.rules, permanent)

    def _permanent(self, loads: list[float], weight: float) -> tuple[float | None, str | None]:
        """The held loads as an equivalent scaled load, and how that was found."""
        member, weight = self.member, weight * self.rules.permanent_factor
        constant = self.rules.permanent_factor * sum(abs(each.force) for each in member.loads if each.constant) / 1e3
        only_weight = not constant and len(member.legs) < 2

        def is_negligible(load: float) -> bool:
            return only_weight and self._design(loads, load).value > (1 - NEGLIGIBLE) * self._design(loads, 0).value

        if is_negligible(weight):
            return 0.0, "negligible" if weight else "none"
        # ECOV's factor depends on the answer. From a run with a higher one, the answer is interpolated, which is safe.
        permanent, level, earlier = (weight + constant) / 2, next(iter(self.models)), earlier_load(member) / 1e3
        for _ in range(MOST_RAISED_RUNS):
            raised = self._design(loads, permanent).factor
            if (load := self._peak(level, raised).load) is None:
                return None, None
            permanent = equivalent_load(loads[0], load, raised, earlier)
            self.factor = model_factor(member, [each["failure_mode"] for each in self.runs])
            if self._design(loads, permanent).factor <= NEAR * raised:
                return (0.0, "negligible") if is_negligible(permanent) else (permanent, "factored")
        self.warnings.insert(0, "There is no design value: the runs with raised permanent loads do not agree on one.")
        return None, None

    def _differences(self, mean: Peak, characteristic: Peak) -> Iterable[str]:
        yield from different_failures(mean.mode, characteristic.mode)
        girder, show = self.member.girder, self.member.units.length.show
        if girder and mean.mode == characteristic.mode and mean.x is not None and characteristic.x is not None:
            # A symmetric girder may fail at either end.
            distance = min(abs(mean.x - x) for x in (characteristic.x, girder.length - characteristic.x))
            if distance > APART * girder.depth and mean.mode != "flexure":
                yield (
                    f"The mean run fails at x = {show(mean.x)}, but the characteristic run at "
                    f"{show(characteristic.x)}. ECOV assumes one mechanism, so compare with the global format."
                )

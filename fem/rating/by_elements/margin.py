"""What stands between the peak of a run and the design resistance: the code's factors, or a safety format's."""

import functools
import math
from typing import NamedTuple

from strutfield.checks.sections.section import HOGGING, SAGGING, Section
from strutfield.codes.aashto.shear_2020 import shear_factor
from strutfield.codes.factor import ASSUMED, COMPARED, GIVEN, RECALLED, Factor
from strutfield.findings.failure import FLEXURAL
from strutfield.rating.by_code import CodeRating
from strutfield.rating.by_elements.trial import FAILED, Outcome
from strutfield.safety.design import fixed_factor
from strutfield.safety.formulas import USUAL_VARIATION, resistance_factor
from strutfield.safety.kinds import UNTESTED_FAILURES
from strutfield.safety.model_factor import ModelFactor, model_factor
from strutfield.safety.strengths import converted, models_for, rules_of

CODE = "code"
NAMES = {
    CODE: "the code's resistance factors, on runs with the specified strengths",
    "ecov": "the safety format ECOV, on runs with mean and with characteristic strengths",
    "global": "the safety format of the global factor, on runs with 0.85 fck and the mean strengths of the steel",
    "partial": "the safety format of partial factors, on runs with design strengths",
}
FORMATS_CLAUSE = "fib Model Code 2010, 7.11.3"


class Phi(NamedTuple):
    """The one number that multiplies a resistance."""

    value: float
    parts: tuple[Factor, ...]


def action_of(outcome: Outcome) -> str:
    """Which factors a failure takes. One that is not clearly flexural takes those of shear."""
    return "flexure" if outcome.mode in FLEXURAL and not outcome.is_uncertain else "shear"


def judged(outcome: Outcome, depth: float, vouched: float) -> Outcome:
    """With the doubt about a flexural failure settled. The code's check of shear holds up to the `vouched` lanes.

    Where the moment is small beside the shear, it is the shear that pulls on the steel, whatever the failure is called.
    """
    if outcome.mode not in FLEXURAL or not outcome.lanes:
        return outcome
    shear, moment = (abs(after - before) for before, after in zip(outcome.permanent, outcome.total, strict=True))
    return outcome._replace(is_uncertain=moment < shear * depth or (outcome.is_uncertain and outcome.lanes > vouched))


class Margin:
    def __init__(self, code: CodeRating, safety: str | None) -> None:
        self.code, model = code, code.member.model
        self.safety = safety or code.rules.SAFETY_FORMAT or CODE
        self.rules = rules_of(model)
        if self.safety == CODE:
            self.models = {"characteristic": converted(model, "characteristic", "characteristic")}
        else:
            self.models = {str(key): each for key, each in models_for(model, self.safety, "characteristic").items()}
        self.model_factor = functools.cache(self._model_factor)

    def _model_factor(self, mode: str | None) -> ModelFactor:
        return model_factor(self.code.member, [mode], "characteristic")

    def _of_code(self, action: str, outcome: Outcome | None) -> Factor:
        given = self.code.rating.factors
        if action == "shear" or not outcome or outcome.x is None:
            phi = given.phi_shear or min(map(shear_factor, self.code.girder.sheared))
            return Factor("Resistance factor in shear", phi, "LRFD 5.5.4.2", GIVEN if given.phi_shear else COMPARED)
        section = min(self.code.girder.bent, key=lambda each: abs(each.x - (outcome.x or 0)))
        return self._in_flexure(section, SAGGING if outcome.total[1] >= 0 else HOGGING)

    def _in_flexure(self, section: Section, side: int) -> Factor:
        held = self.code.resistance.flexure(section, side, 0)
        name = "Resistance factor in flexure" + ", times K for too little steel" * (held.term("K") < 1)
        status = GIVEN if self.code.rating.factors.phi_flexure else COMPARED
        return Factor(name, held.term("phi") * held.term("K"), "LRFD 5.5.4.2; MBE 6A.5.6", status)

    @functools.cached_property
    def least(self) -> float:
        """The lowest phi that a failure is likely to ask for."""
        if self.safety == "ecov":
            return 0.0
        if self.safety != CODE:
            return min(self.phi(Outcome(FAILED, 1, mode)).value for mode in ("flexure", *UNTESTED_FAILURES))
        traffic, phis = self.code.traffic[0], [self.phi().value]
        reduced = self.code.rules.reduction("flexure")
        for side in (SAGGING, HOGGING):
            least_moment = traffic.greatest((0, 1), (0, -1)) / 2
            bent = [each for each in self.code.girder.bent if traffic.envelope(each.x, (0, side)) > least_moment]
            phis += [self._in_flexure(each, side).value * (reduced.value if reduced else 1) for each in bent]
        return round(min(phis), 4)

    def _of_format(self, mode: str | None, variation: float) -> tuple[Factor, Factor]:
        found = self.model_factor(mode)
        source = {"given": GIVEN, "record": "validation record"}.get(found.basis["source"], ASSUMED)
        if self.safety == "ecov":
            gamma, clause = resistance_factor(variation, self.rules), f"{FORMATS_CLAUSE}, with V_R = {variation:.3f}"
        else:
            gamma, clause = fixed_factor(self.safety, 1, self.rules), FORMATS_CLAUSE
        return Factor("gamma_R", gamma, clause, RECALLED), Factor("gamma_Rd", found.value, FORMATS_CLAUSE, source)

    def phi(self, outcome: Outcome | None = None, variation: float = USUAL_VARIATION) -> Phi:
        """For the failure that ended a run, or else for one in shear."""
        action = action_of(outcome) if outcome else "shear"
        if self.safety == CODE:
            parts: tuple[Factor, ...] = (self._of_code(action, outcome),)
            if action == "shear" and outcome and outcome.mode in FLEXURAL:  # it may be either
                parts = (min(parts[0], self._of_code("flexure", outcome), key=lambda each: each.value),)
            value = parts[0].value
        else:
            parts = self._of_format(outcome.mode if outcome else None, variation)
            value = 1 / math.prod(each.value for each in parts)
        if reduced := self.code.rules.reduction(action):
            parts += (reduced,)
            value *= reduced.value
        return Phi(round(value, 4), parts)

"""The model factor of a member, from the validation record for its kind and its law."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from strutfield.member.member import Member
from strutfield.member.resolve import resolve
from strutfield.meshes.faces import Faces
from strutfield.model.safety import LEAST_MODEL_FACTOR, Safety
from strutfield.safety.formulas import credited, sample_factor, widened
from strutfield.safety.kinds import Traits, is_untested_failure, traits_of, untested_features
from strutfield.safety.record import CORRODED, Tests, shipped_record
from strutfield.safety.strengths import Level, converted, rules_of

REACH = 1.15  # how far beyond the range of its tests a record still holds
EXTRAPOLATION = 1.1  # on the factor of a member that lies further beyond it


@dataclass(frozen=True)
class ModelFactor:
    value: float
    explanation: str
    warnings: list[str]
    basis: dict[str, Any]  # its terms, as plain values for a summary


def factor_of(tests: Tests, rules: Safety) -> float:
    """Rounded as it is printed, so that a checker gets the same design load."""
    return max(round(sample_factor(tests.mean, tests.cov, tests.size, rules), 2), LEAST_MODEL_FACTOR)


def beyond_ranges(traits: Traits, tests: Tests, member: Member) -> Iterable[str]:
    units = member.units
    measures = {
        "depth": ("depth", units.length.show),
        "fc": ("mean fc", units.strength.show),
        "shear_span": ("shear span", "{:.1f} d".format),
        "web_steel": ("least web steel, as its ratio times fy,", units.stress.show),
    }
    for key, (low, high) in tests.ranges.items():
        value, (name, show) = getattr(traits, key), measures[key]
        if value is not None and not low / REACH - 1e-9 <= value <= high * REACH + 1e-9:
            tested = show(low) + f" to {show(high)}" * (show(high) != show(low))
            yield f"its {name} is {show(value)}, where the tests have {tested}"


def default_size(member: Member) -> float | None:
    """Of a girder's elements. A panel's strength does not depend on them, and no region is in the record."""
    if not member.girder:
        return None
    model = member.model.model_copy(update={"analysis": member.analysis.replace(mesh_size=None)})
    return resolve(model).mesh_size(Faces.of_box(member.girder.length, member.girder.mean_depth))


def model_factor(member: Member, failures: Iterable[str | None] = (), unstated: Level = "mean") -> ModelFactor:
    """For the `member` as it was typed. `failures` are the modes in which its runs ended, if they are known.

    `unstated` is as in `converted`. Show the warnings, which say what lies outside the record.
    """
    rules, law = rules_of(member.model), member.analysis.law
    traits = traits_of(resolve(converted(member.model, "mean", unstated)))
    of_kind = [each for each in shipped_record() if each.kind == traits.kind]
    of_law = [each for each in of_kind if each.law == law]
    tests = max(of_law or of_kind, key=lambda each: factor_of(each, rules))
    beyond = list(beyond_ranges(traits, tests, member))
    if any(each.kind == "corrosion" for each in member.defects):
        corroded = (each for each in shipped_record() if each.kind == CORRODED and each.law == tests.law)
        tests = max([tests, *corroded], key=lambda each: factor_of(each, rules))

    outside = [f"the law {law} was not compared with tests of this kind"] * (not of_law)
    outside += [*beyond, *untested_features(member, default_size(member))]
    outside += [f"it fails by {mode}" for mode in dict.fromkeys(failures) if is_untested_failure(mode, member)]
    calibrated = factor_of(tests, rules)
    raised = round(calibrated * EXTRAPOLATION, 2) if beyond else calibrated
    ours = max(raised, rules.uncalibrated_factor) if outside else calibrated

    explanation = (
        f"For a {tests.kind}, {tests.size} tests under {tests.law} have a mean ratio of {tests.mean:.2f} "
        f"and a COV of {tests.cov:.1%}, which give {calibrated:.2f}."
    )
    warnings = []
    if beyond:
        explanation += f" Beyond the range of the tests, that is raised by a tenth to {raised:.2f}."
    if outside:
        explanation += f" Outside the record, the factor is at least {rules.uncalibrated_factor:.2f}."
        warnings.append(
            f"This member is outside what was validated: {'; '.join(outside)}. "
            f"No test confirms that a model factor of {rules.model_factor or ours:.2f} is enough for it."
        )
    if rules.model_factor:
        explanation = f"The model gives it. Without that it would be {ours:.2f}. {explanation}"
        if rules.model_factor < ours:
            warnings.append(
                f"safety.model_factor = {rules.model_factor:g} is less than the {ours:.2f} that the validation "
                "record supports for this member."
            )
    basis = {
        "source": "given" if rules.model_factor else "uncalibrated" if ours > calibrated else "record",
        "kind": tests.kind,
        "law": tests.law,
        "tests": tests.size,
        "mean": tests.mean,
        "cov": tests.cov,
        "credited_mean": credited(tests.mean),
        "widened_cov": widened(tests.cov, tests.size, rules.alpha * rules.beta),
        "factor": calibrated,
        "outside": outside,
        "explanation": explanation,
    }
    return ModelFactor(float(rules.model_factor or ours), explanation, warnings, basis)

"""The factors of fib Model Code 2010, 7.11.3. They know no member, and their constants are those of `Safety`."""

import math

from strutfield.model.safety import Safety

# Of the resistance. Under the first, the two runs of ECOV differ by little more than the solver's own scatter.
LEAST_VARIATION = 0.02
HIGHEST_VARIATION = 0.2  # no material scatters so much
USUAL_VARIATION = 0.06  # that for which the global factor of 1.2 stands
MEAN_CREDIT = 0.5  # the share that counts of a record's margin over 1


def variation(mean: float, characteristic: float, rules: Safety) -> float:
    """V_R of ECOV, from the two resistances."""
    return math.log(mean / characteristic) / rules.fractile


def resistance_factor(cov: float, rules: Safety) -> float:
    """gamma_R."""
    return math.exp(rules.alpha * rules.beta * cov)


def ecov(mean: float, characteristic: float, rules: Safety) -> tuple[float, float, list[str]]:
    """V_R, gamma_R, and a warning if V_R makes no sense. One that is too low is raised."""
    cov, warnings = variation(mean, characteristic, rules), []
    if cov <= 0:
        cov = USUAL_VARIATION
        warnings.append(
            "The characteristic run is no weaker than the mean one, so ECOV cannot estimate the scatter. "
            f"V_R is taken as {cov}, as in the global format. Compare with that format."
        )
    elif cov < LEAST_VARIATION:
        # The closer the runs, the less they say, so V_R goes over to the usual value without a jump.
        raised = USUAL_VARIATION + (LEAST_VARIATION - USUAL_VARIATION) * cov / LEAST_VARIATION
        warnings.append(f"The two runs give a V_R of only {cov:.3f}, so it is raised to {raised:.3f}.")
        cov = raised
    elif cov > HIGHEST_VARIATION:
        warnings.append(
            f"The two runs give a V_R of {cov:.2f}, which is more than the materials scatter. One of them may have "
            "failed early or in another way. Compare with the global format."
        )
    return cov, resistance_factor(cov, rules), warnings


def lognormal_factor(mean: float, cov: float, alpha: float, beta: float) -> float:
    """gamma_Rd for ratios of test over prediction whose `mean` and `cov` are known exactly."""
    return math.exp(alpha * beta * cov) / mean


def widened(cov: float, count: int, index: float) -> float:
    """The COV that gives the same fractile, at this reliability `index`, as a sample of `count` predicts.

    EN 1990, Annex D, with the COV unknown: Student's t times the root of 1 + 1/n takes the place of the index.
    """
    from scipy.special import ndtr, stdtrit

    return float(cov * -stdtrit(count - 1, ndtr(-index)) * math.sqrt(1 + 1 / count) / index)


def credited(mean: float) -> float:
    """A record's margin over 1 counts only in part.

    Some specimens were modelled with the specified strength of their steel, so their margin includes the steel's own,
    which a mean run counts again. Nor are all of them blind.
    """
    return min(mean, 1 + MEAN_CREDIT * (mean - 1))


def sample_factor(mean: float, cov: float, count: int, rules: Safety) -> float:
    """gamma_Rd from a sample of ratios, before its lower bound.

    The minor sensitivity factor is enough only while the materials scatter more than the model does. Beyond that,
    gamma_Rd is what the one factor for both scatters adds to gamma_R.
    """
    cov = widened(cov, count, rules.alpha * rules.beta)
    minor = lognormal_factor(credited(mean), cov, rules.minor_alpha, rules.beta)
    both = lognormal_factor(credited(mean), math.hypot(cov, USUAL_VARIATION), rules.alpha, rules.beta)
    return max(minor, both / resistance_factor(USUAL_VARIATION, rules))

"""The strength that corroded beams retain. It cancels any error that a whole programme has, as in its units."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from strutfield.benchmarks.specimen import Specimen

CONTROLS = 1 / 3  # of a programme with no sound beam: its least corroded ones stand in


def add_retention(specimens: Sequence[Specimen], outcomes: Sequence[dict[str, Any]]) -> None:
    """Each corroded beam's ratio over the mean of its controls' is its retained strength, as test over prediction."""
    for programme in {each.programme for each in specimens} - {""}:
        beams = [(one, outcome) for one, outcome in zip(specimens, outcomes, strict=True) if one.programme == programme]
        losses = sorted(one.corrosion for one, _ in beams)
        limit = losses[0] and losses[int(CONTROLS * (len(losses) - 1))]
        controls = [ratio for one, outcome in beams if one.corrosion <= limit and (ratio := outcome["peak"]["ratio"])]
        for one, outcome in beams:
            is_judged, ratio = one.corrosion > limit, outcome["peak"]["ratio"]
            retained = ratio / fmean(controls) if is_judged and ratio and controls else None
            outcome["retained"] = {"test": is_judged, "ratio": retained}

"""The pretensioned I-beams of Elzanaty, Nilson and Slate (1986), series CW, rebuilt from the figures of Bentz (2000)."""

import itertools
from collections.abc import Sequence
from typing import Any

from strutfield import ModelError
from strutfield.benchmarks.columns import Numbers

DEPTH, WEB, FLANGE = 457, 51, 203
PROFILE = [(0, FLANGE), (70, FLANGE), (121, WEB), (336, WEB), (387, FLANGE), (DEPTH, FLANGE)]
STRANDS = {"count": 4, "area": 142, "height": DEPTH - 365}
BAR_YIELD, OVERHANG, BETWEEN_LOADS = 434, 900, 600


def area_of(profile: Sequence[tuple[float, float]]) -> float:
    return sum((top - foot) * (lower + upper) / 2 for (foot, lower), (top, upper) in itertools.pairwise(profile))


def section(number: Numbers) -> dict[str, Any]:
    """Its ratio of steel is on the width of the flange. What exceeds the strands is bars."""
    if (size := (number("h_mm"), number("b_mm"))) != (DEPTH, WEB):
        raise ModelError(
            f"shape = 'I': is known only with h_mm = {DEPTH} and b_mm = {WEB}, not {size[0]:g} and {size[1]:g}; "
            "write another I-beam as a model file"
        )
    d, strands = number("d_mm"), STRANDS["count"] * STRANDS["area"]
    rest = (number("As_mm2", 0) or (number.ratio("rho_l") or number("rho_l")) * FLANGE * d) - strands
    bars = [{"count": 3, "area": rest / 3, "height": DEPTH - d, "fy": BAR_YIELD}] * (rest >= 3)
    return {
        "profile": PROFILE,
        "strands": [STRANDS | {"stress": number("fpc_MPa") * area_of(PROFILE) / strands}],
        "bars": [*bars, {"count": 3, "area": 71, "height": DEPTH - 35, "fy": BAR_YIELD}],
        "spacings": (OVERHANG, BETWEEN_LOADS),
    }

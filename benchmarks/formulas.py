"""The methods of `strutfield.check` on the specimens, each at the section that it finds to govern."""

from collections.abc import Sequence
from typing import Any

import strutfield as sf
from strutfield.benchmarks import glasgow
from strutfield.benchmarks.specimen import Specimen

# Those whose Vc is meant as the shear at diagonal cracking.
CRACKING = ("aci318-08-detailed", "aashto-2007-simplified", "aashto-segmental", "aashto-segmental-no-limits", "mahgoub")


def is_formula(law: str, specimen: Specimen) -> bool:
    """False for a finite-element law. A name that is neither is refused."""
    try:
        sf.Analysis(law=law)
    except sf.ModelError as as_law:
        try:
            sf.check(glasgow.beams()[0].model, methods=law)
        except sf.ModelError as as_method:
            raise sf.ModelError(f"{as_law}\n{as_method}") from None
        if not specimen.model.girder:
            raise sf.ModelError(f"law = {law!r}: is for girders; name the series girders, glasgow or a table") from None
        return True
    return False


def event(test: float | None, predicted: float | None) -> dict[str, float | None]:
    return {"test": test, "predicted": predicted, "ratio": test / predicted if test and predicted else None}


def measure(specimen: Specimen) -> tuple[float, float]:
    """What was measured, as a constant and a rate per kN of load. Two points fix it, as statics are linear."""
    if specimen.column == "load_kN":
        return 0, 1
    x = specimen.x if specimen.column == "section" else (specimen.model.supports[0].x or 0) + 1
    summary = sf.check(specimen.model, at=x, methods="aci318-08-detailed").summary
    first, second = summary["flexure"], summary["methods"]["aci318-08-detailed"]
    rate = (second["shear_kN"] - first["shear_kN"]) / (second["load_kN"] - first["load_kN"])
    return first["shear_kN"] - rate * first["load_kN"], rate


def compare(specimen: Specimen, methods: Sequence[str] | None) -> dict[str, dict[str, Any]]:
    """An outcome for each method, with the keys of a finite-element one."""
    outcomes, (constant, rate) = {}, measure(specimen)
    for name, entry in sf.check(specimen.model, methods=methods).summary["methods"].items():
        peak = constant + rate * entry["load_kN"] if entry["applies"] else None
        cracking = None
        if peak and name in CRACKING:
            cracking = entry.get("qc_l_kN") or peak * entry["Vc_kN"] / entry["shear_kN"]
        outcomes[name] = {
            "name": specimen.name,
            "group": specimen.group,
            "depth_mm": specimen.depth,
            "status": "applies" if entry["applies"] else "does not apply",
            "failure_mode": entry["limit"] or f"does not apply: {entry['reason']}",
            "peak": event(specimen.peak, peak),
            "cracking": event(specimen.cracking if name in CRACKING else None, cracking),
            "mode_agrees": None,
        }
    return outcomes

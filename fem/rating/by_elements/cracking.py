"""Whether a vehicle cracks the girder in service: by two runs without load factors, beside the code's figures."""

import functools
import math
from collections.abc import Iterator
from typing import Any

from strutfield.checks.presentation.text import Rows
from strutfield.checks.sections.capacity import Term
from strutfield.checks.sections.section import Section
from strutfield.model.display import Units, rounded_down
from strutfield.pictures.drawing import printable
from strutfield.rating import in_service
from strutfield.rating.actions import Actions
from strutfield.rating.by_elements.routes import Starts
from strutfield.rating.by_elements.search import Rounds
from strutfield.rating.by_elements.state import GirderState
from strutfield.rating.by_elements.trial import Outcome, Trial
from strutfield.rating.finding import Finding
from strutfield.rating.traffic import Traffic

READING = (
    "Each first crack comes at this multiple of the vehicle, with its impact and distribution, on permanent loads "
    "without factors. A run's diagonal crack is one that can be seen. The widths are under the whole vehicle. That of "
    "the runs is a mean, and the code's is the wk of EN 1992-1-1, which is about 1.7 times the mean."
)


class Cracking:
    """Of one vehicle. Each run has it where the code expects one kind of crack first."""

    def __init__(self, state: GirderState, traffic: Traffic) -> None:
        self.state, self.traffic = state, traffic
        self.actions = Actions(traffic, state.code.resistance, state.code.rules)
        self.lanes = {"flexural": traffic.lanes[1], "diagonal": max(traffic.lanes)}
        self.outcomes: dict[str, Outcome] = {}

    @functools.cached_property
    def by_code(self) -> dict[str, Finding | None]:
        def strength(section: Section) -> Term:
            return Term(
                "ft", self.actions.resistance.cracking_stresses(section, section.shape.concrete.fc)[1], "stress"
            )

        flexural, diagonal = (
            in_service.first_flexural_crack(self.actions),
            in_service.web_tension(self.actions, strength),
        )
        return {"flexural": flexural, "diagonal": diagonal}

    def _trials(self) -> Iterator[tuple[str, Trial]]:
        state = self.state
        for kind, action in (("flexural", "flexure"), ("diagonal", "shear")):
            starts = Starts(self.traffic, state.code.rules, state.patch, False)
            if (finding := self.by_code[kind]) and (position := starts.worst_for(finding, action)):
                loads = position._replace(DC=1.0, DW=1.0), 1.0, self.traffic.impact, state.patch
                yield kind, Trial(state.as_specified, state.structure.mesh, *loads, cracks=(kind, self.lanes[kind]))

    def rounds(self) -> Rounds:
        if trials := dict(self._trials()):
            self.outcomes = dict(zip(trials, (yield list(trials.values())), strict=True))

    def summary(self) -> dict[str, Any]:
        """A multiple is None if no run had that crack, and a width if a run did not carry the vehicle."""
        found: dict[str, Any] = {"vehicle": self.traffic.vehicle.name}
        for kind, finding in self.by_code.items():
            shown = (each.cracks[kind] for each in self.outcomes.values() if each.cracks and kind in each.cracks)
            lanes, x = min(shown, default=(None, None))
            found |= {f"{kind}_multiple": lanes and lanes / self.lanes[kind], f"{kind}_x_mm": x}
            found[f"code_{kind}_multiple"] = finding and finding.multiple
        widths = [(each.cracks or {}).get("width") for each in self.outcomes.values()]
        width, x = max(filter(None, widths)) if widths and all(widths) else (None, None)
        by_code = in_service.widest_crack(self.actions, 1)[0]
        found |= {"crack_width_mm": width, "crack_width_x_mm": x if width else None}
        return found | {"code_crack_width_mm": by_code if math.isfinite(by_code) else None}


def cracking_rows(entries: list[dict[str, Any]], units: Units) -> Rows:
    heading = ["First flexural crack", "Code", "First diagonal crack", "Code"]
    rows = [["In service", *heading, f"Crack width, {units.displacement.label}", "Code"]]
    for each in entries:
        multiples = (each[f"{by}{kind}_multiple"] for kind in ("flexural", "diagonal") for by in ("", "code_"))
        widths = (each[f"{by}crack_width_mm"] for by in ("", "code_"))
        row = [printable(each["vehicle"]), *("none" if x is None else rounded_down(x) for x in multiples)]
        rows.append([*row, *("unknown" if x is None else units.displacement.number(x) for x in widths)])
    return rows


def cracking_verdict(entries: list[dict[str, Any]]) -> Iterator[str]:
    for kind, words in (("flexural", "in flexure"), ("diagonal", "diagonally")):
        if names := [x["vehicle"] for x in entries if (first := x[f"{kind}_multiple"]) is not None and first < 1]:
            yield f"In service, the runs crack {words} under {', '.join(names)}."

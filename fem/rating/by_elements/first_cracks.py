"""What one run under the true loads shows of cracking."""

from typing import Any

import numpy as np

from strutfield.findings.events import cracking_events, square_cracks
from strutfield.findings.record import Record
from strutfield.solver.stages import LOADING

KINDS = {"flexural": "flexural_cracking", "diagonal": "cracking"}


def lanes_of(record: Record) -> np.ndarray:
    """At each step."""
    *earlier, last = record.structure.loading.legs
    loads = [step.load * (step.stage == LOADING) for step in record.steps]
    return np.maximum(np.subtract(loads, sum(leg.load for leg in earlier)), 0) / last.load


def has_shown_enough(record: Record, lanes: float, kind: str) -> bool:
    """Whether it has passed the service load, and has a crack of this kind."""
    if lanes_of(record)[-1] < lanes:
        return False
    unloaded, state = record.snapshots[record.finished], record.snapshots[-1]
    if kind == "diagonal":
        return record.diagonal_cracks.visibility(unloaded, state) >= 1
    return bool((square_cracks(state, record.axes) & (unloaded.cells["cracked"] == 0)).any())


def first_cracks(record: Record, service: float) -> dict[str, Any]:
    """The lanes and the x of each kind, and the widest crack under the `service` lanes, if the run got so far.

    Cracks from the release of prestress are left out.
    """
    lanes, states, centres = lanes_of(record), record.snapshots, record.structure.mesh.centres
    if record.finished >= len(states):
        return {}
    onsets, highest = cracking_events(record.diagonal_cracks, states, record.finished), np.maximum.accumulate(lanes)
    found: dict[str, Any] = {
        kind: [float(highest[onset.step]), float(onset.place[0])]
        for kind, event in KINDS.items()
        if (onset := onsets.get(event))
    }
    at_release = states[0].cells["crack_width"] * record.member.is_prestressed
    built = states[record.finished]
    if (early := square_cracks(built, record.axes) & (at_release == 0)).any():
        found["flexural"] = [0.0, float(centres[np.where(early, built.cells["crack1"], -1).argmax(), 0])]
    if highest[-1] >= service:
        after = int(np.searchsorted(highest, service))
        share = (service - lanes[after - 1]) / (lanes[after] - lanes[after - 1])
        widths = (1 - share) * states[after - 1].cells["crack_width"] + share * states[after].cells["crack_width"]
        found["width"] = [
            float(np.max(widths - at_release, initial=0)),
            float(centres[(widths - at_release).argmax(), 0]),
        ]
    return found

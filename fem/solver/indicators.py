"""What the last response says about the next step."""

import numpy as np

from strutfield.elements.shapes import Array
from strutfield.materials.laws import STRESS_FIELD
from strutfield.solver.system import System


def utilisation(system: System) -> Array:
    """Compressive stress over strength at each point."""
    out, held = system.state.out, system.state.held
    return np.maximum(-out["s2"], 0) / (held["zeta"] * held["crushing"] * system.layout.concrete["fc"])


def is_plastic(system: System) -> bool:
    """Whether any steel yields or any concrete is at its strength."""
    yields = system.state.link_out["slope"] < 0.5 * system.structure.steel["modulus"]
    return bool(yields.any() or utilisation(system).max() > 0.99)


def repeats_to_first_crack(system: System) -> float | None:
    """How many more steps like the last would crack a point; None if that one did, or if none can."""
    state = system.state
    whole = state.past["crack1"] == 0
    margin = (state.held["tension_range"] - state.out["u1"])[whole]
    if np.any(margin < 0) or system.structure.law.family == STRESS_FIELD:
        return None
    rise = (state.out["u1"] - system.converged.out["u1"])[whole]
    return float(np.min(margin / np.maximum(rise, 1e-30), initial=np.inf))


def dissipation_gauge(system: System) -> Array:
    """Weights on the displacements that measure the work done on cracking and crushing concrete."""
    now, before = system.state.out, system.converged.out
    cracking = np.maximum(now["u1"] - before["u1"], 0) * (now["major_1"] < 0) * now["s1"]
    crushing = np.maximum(before["u2"] - now["u2"], 0) * (now["minor_2"] <= 0) * np.minimum(now["s2"], 0)
    centre, radius = (cracking + crushing) / 2, (cracking - crushing) / 2
    stress = [centre + radius * now["cos"], centre - radius * now["cos"], radius * now["sin"]]
    return system.structure.point_forces(np.stack(stress, axis=1))


def end_slip(system: System) -> float:
    """The largest slip of a free end of any steel."""
    bonds = system.state.bonds
    family = system.structure.links["family"][bonds["link"]]
    ends = (np.diff(family, prepend=-1) != 0) | (np.diff(family, append=-1) != 0)
    return float(np.abs(bonds["slip"][ends]).max(initial=0))

"""Where a load near a support passes to it by a direct strut.

The diagonal crack then runs from plate to plate, beside the strut and not across it (Kani 1964; Muttoni and
Fernández Ruiz 2008). A band of smeared cracks is too wide to find that out, so it is told.
"""

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.loading import DirectStruts, Loading
from strutfield.meshes.faces import turned_left
from strutfield.numerics.arrays import Array

# The run of a strut over its rise: it is wholly direct up to the first, and not at all beyond the last.
RUNS = np.linspace(1.65, 2, 51)


def in_span(runs: Array, rises: Array, forces: Array, span: float, places: Array) -> DirectStruts:
    """At these distances from a support, under loads that lie so far from it and so far above it."""
    order = np.argsort(runs)
    runs, rises, forces = runs[order], rises[order], forces[order]
    shear = forces @ (1 - runs / span) - (np.cumsum(forces) - forces)  # just before each load, as if simply supported
    shear = np.where(shear > 1e-9 * np.abs(forces).sum(), shear, np.inf)

    def beyond(values: Array) -> Array:
        return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]

    direct = (runs < RUNS[:, None] * rises) * forces
    share, weights = np.clip(beyond(direct) / shear, 0, 1).mean(axis=0), np.abs(direct).mean(axis=0)
    angle = beyond(weights * np.degrees(np.arctan2(rises, runs))) / np.maximum(beyond(weights), 1e-30)
    next_load = np.where(places > 0, np.searchsorted(runs, places), len(runs))
    return DirectStruts(np.append(share, 0)[next_load], np.append(angle, 0)[next_load])


def direct_struts(loading: Loading, axes: Axes, places: Array) -> DirectStruts:
    """Those of the loads that rise to failure. A frame has no spans and a clamp no plate, so they have none."""
    nodes, across, struts = axes.mesh.nodes, turned_left(axes.direction), np.zeros((2, len(places)))
    forces = -loading.legs[-1].action.nodal.reshape(-1, 2) @ across
    loaded = np.abs(forces) > 1e-9 * np.abs(forces).max()
    at_nodes, at_places = axes.stations(nodes), axes.stations(places)
    stations = axes.stations(np.array([each.centre for each in loading.supports]))
    for support, station in zip(loading.supports, stations, strict=True):
        rises = (nodes - support.centre) @ across
        for side in (-1, 1) if support.edge and not axes.sections else ():
            runs, others = side * (at_nodes - station), side * (stations - station)
            span = others[others > 1].min(initial=np.inf)
            if (chosen := loaded & (runs > 1e-6) & (runs < span)).any():
                sense, distances = np.sign(forces[chosen].sum()), side * (at_places - station)
                found = in_span(runs[chosen], sense * rises[chosen], sense * forces[chosen], span, distances)
                struts = np.where(found.share > struts[0], found, struts)
    return DirectStruts(*struts)

"""Capacity against demand along the span."""

from typing import Any

import numpy as np

from strutfield.checks.assessment import Analysed, Assessment
from strutfield.checks.methods.registry import FILES
from strutfield.pictures.figures import Picture, add_titles, axes_given

LINE_STYLES = ("-", "--", ":", "-.")
MARKERS = "osD^vP*Xh<>pd8H1234"


def style_of(name: str) -> dict[str, Any]:
    """The methods of one code or author share a colour."""
    files = list(dict.fromkeys(FILES.values()))
    siblings = [each for each, file in FILES.items() if file == FILES[name]]
    return {"color": f"C{files.index(FILES[name])}", "linestyle": LINE_STYLES[siblings.index(name) % len(LINE_STYLES)]}


def analysed_shear(assessment: Assessment, result: Analysed) -> tuple[np.ndarray, np.ndarray]:
    member, girder = assessment.member, assessment.girder
    contacts = *member.supports, *(load for load in member.loads if not load.axial)
    edges = [x for each in contacts for x in each.footprint]
    xs = np.unique(
        np.clip([*np.linspace(0, girder.length, 1 + 12 * max(len(member.supports) - 1, 1)), *edges], 0, girder.length)
    )
    return xs, np.array([1e3 * abs(result.section(x, result.summary["peak_step"])["shear_kN"]) for x in xs])


def capacity_plot(assessment: Assessment, result: Analysed | None, heading: str, ax: Any = None) -> Any:
    axes = Picture(figsize=(10, 5), layout="constrained").subplots() if ax is None else axes_given(ax, 1)[0]
    length, force = assessment.member.units.length, assessment.member.units.force
    failures = {name: verdict.failure for name, verdict in assessment.verdicts.items() if verdict.failure}
    lowest, peaks = min(failures, key=lambda name: failures[name].state.level, default=None), [0.0]

    for name, failure in failures.items():
        number, strength = list(FILES).index(name) % len(MARKERS), max(failure.capacity.strength, 0)
        xs, capacities, _ = np.array(list(assessment.envelope(name, failure))).T
        style = style_of(name)
        axes.plot(length.of(xs), force.of(capacities), linewidth=1.2, **style)
        point = length.of(failure.state.section.x), force.of(strength)
        label = f"{name}: {force.show(strength)} of shear"
        axes.plot(*point, marker=MARKERS[number], label=label, zorder=3, **style)
        peaks.append(strength)
    if lowest:
        xs, _, demands = np.array(list(assessment.envelope(lowest, failures[lowest]))).T
        label = f"demand at the lowest failure load, {force.show(failures[lowest].load)}"
        axes.fill_between(length.of(xs), force.of(demands), color="0.88", label=label, zorder=0)
        peaks.append(demands.max())

    if (flexure := assessment.flexure.failure) and (span := assessment.span):
        demands = np.array([span.state(span.section(x), flexure.state.level).whole_shear for x in span.stations])
        label = f"demand at the flexural failure load, {force.show(flexure.load)}"
        axes.plot(length.of(np.array(span.stations)), force.of(demands), ":", color="0.3", linewidth=1, label=label)
        peaks.append(min(demands.max(), 1.5 * max(peaks)) or demands.max())
    if result and (load := result.summary["peak_load_kN"]) is not None:
        xs, shears = analysed_shear(assessment, result)
        label = f"finite elements ({result.summary['law']}) at their peak load, {force.show(1e3 * load)}"
        axes.plot(length.of(xs), force.of(shears), color="black", linewidth=2, label=label)
        peaks.append(shears.max())

    supports = [length.of(support.x) for support in assessment.member.supports]
    axes.plot(supports, [0] * len(supports), "^", color="black", clip_on=False)
    axes.set(xlim=(0, length.of(assessment.girder.length)), ylim=(0, force.of(1.3 * max(peaks)) or 1))
    title = "\n".join(filter(None, (assessment.member.title, heading)))
    add_titles(axes, title, f"x, {length.label}", f"Shear, {force.label}")
    if not failures:
        axes.text(0.5, 0.9, "No shear method applies", ha="center", transform=axes.transAxes)
    if axes.get_legend_handles_labels()[0]:
        note = "Each capacity is drawn for its own failure load" if failures else None
        style = {"frameon": False, "fontsize": 8, "title": note, "title_fontsize": 8}
        if ax is None:
            legend = axes.figure.legend(loc="outside right upper", **style)
        else:
            legend = axes.legend(loc="upper left", bbox_to_anchor=(1, 1), **style)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return axes.figure if ax is None else ax

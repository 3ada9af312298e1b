"""Plots of test against prediction."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from strutfield.benchmarks.report import Report, kinds, title

COLOURS = ("#000000", "#7f7f7f", "#56b4e9", "#d55e00", "#cc79a7", "#e69f00", "#009e73", "#882255", "#0072b2")


def draw_frame(axes: Any, forces: Sequence[float], unit: str) -> None:
    """Equal axes that hold all the `forces`, with the line of parity."""
    from matplotlib.ticker import LogLocator, NullFormatter

    low, high = min(forces) * 0.85, max(forces) * 1.15
    for factor, style in ((1, "-"), (1.15, ":"), (0.85, ":")):
        axes.plot([low, high], [factor * low, factor * high], style, color="0.4", linewidth=0.8)
    scale = "log" if high > 5 * low else "linear"
    axes.set(xscale=scale, yscale=scale, xlim=(low, high), ylim=(low, high), aspect="equal")
    if scale == "log":
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
    axes.set(xlabel=f"Predicted, {unit}", ylabel=f"Test, {unit}")


def draw_parity(axes: Any, reports: Sequence[Report], scaled_to: Sequence[Report]) -> None:
    unit = reports[0]["unit"]
    for report, marker in zip(reports, "os^vD<>" * len(reports), strict=False):
        pairs = [
            (each["peak"]["predicted"], each["peak"]["test"]) for each in report["outcomes"] if each["peak"]["ratio"]
        ]
        axes.plot(
            [x for x, _ in pairs], [y for _, y in pairs], marker, markersize=5, fillstyle="none", label=report["law"]
        )
    peaks = [each["peak"] for report in scaled_to for each in report["outcomes"] if each["peak"]["ratio"]]
    forces = [peak[key] for peak in peaks for key in ("test", "predicted")]
    draw_frame(axes, forces, unit)
    if reports[0].get("formula"):
        axes.set_title(reports[0]["law"], fontsize=10)
    else:
        axes.legend(frameon=False, loc="lower right")


def parity_plot(reports: Sequence[Report], path: Path) -> None:
    """The finite-element laws share a panel. Each formula has its own, to the same scale."""
    from matplotlib.figure import Figure

    laws = [each for each in reports if not each.get("formula")]
    panels = [laws] * bool(laws) + [[each] for each in reports if each.get("formula")]
    columns = min(len(panels), 2 if len(panels) == 4 else 3)
    rows, size = -(-len(panels) // columns), 4.6 if len(panels) == 1 else 3.4
    figure = Figure(figsize=(size * columns, size * rows), layout="constrained")
    for number, panel in enumerate(panels, 1):
        draw_parity(figure.add_subplot(rows, columns, number), panel, reports)
    figure.suptitle(f"{title(reports[0])}; dotted: ±15%", fontsize=10, parse_math=False)
    figure.savefig(path, dpi=110)


def record_plot(reports: Sequence[Report], path: Path) -> None:
    """Every test in one plot. A panel's stress counts as the force on its edge."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 7.5), layout="constrained")
    axes, forces = figure.add_subplot(), []
    for number, (kind, outcomes) in enumerate(kinds(reports).items()):
        if "retained" in outcomes[0]:  # only its ratios within a programme can be trusted
            continue
        peaks = [(each["peak"], each.get("kN_per_unit", 1)) for each in outcomes if each["peak"]["ratio"]]
        predicted, tested = ([peak[key] * factor for peak, factor in peaks] for key in ("predicted", "test"))
        forces += predicted + tested
        style = {"markersize": 3, "alpha": 0.6, "zorder": 2} if len(peaks) > 100 else {"markersize": 5, "zorder": 3}
        colour, marker = COLOURS[number % len(COLOURS)], "sDvo^"[number % 5]
        axes.plot(predicted, tested, marker, color=colour, markeredgewidth=0, label=kind.replace("$", r"\$"), **style)
    draw_frame(axes, forces, "kN")
    axes.legend(frameon=False, loc="upper left", fontsize=8)
    axes.text(0.97, 0.03, "Below the line is unsafe. Dotted: ±15%", transform=axes.transAxes, ha="right", fontsize=9)
    figure.savefig(path, dpi=110)

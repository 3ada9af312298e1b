"""Two beams without stirrups whose curves of load against midspan deflection others have digitised."""

from pathlib import Path
from typing import Any

from strutfield import Model, ModelError
from strutfield.benchmarks.specimen import Row, Specimen
from strutfield.benchmarks.tables import PLAIN
from strutfield.model.spreadsheet import Sheet, each_row

COLUMNS = ("beam", "deflection_mm", "load_kn")

# Each beam's tables, and the number of loads of which its curve gives one.
BEAMS: dict[str, tuple[dict[str, Any], int]] = {
    "vecchio": (  # OA1 of Vecchio and Shim (2004); its plates are assumed
        {
            "girder": {"length": 4100, "profile": [(0, 305), (552, 305)]},
            "concrete": {"fc": 22.6},
            "bars": [{"count": 2, "area": area, "height": y, "fy": 440} for area, y in ((700, 64), (500, 128))],
            "supports": [{"x": x, "plate": 150} for x in (220, 3880)],
            "loads": [{"x": 2050, "plate": 150}],
        },
        1,
    ),
    "leonhardt": (  # beam 5 of Leonhardt and Walther (1962); its yield stress is assumed
        {
            "girder": {"length": 2550, "profile": [(0, 190), (320, 190)]},
            "concrete": {"fc": 28.5},
            "bars": [{"count": 2, "diameter": 26, "height": 50, "fy": PLAIN.fy}],
            "supports": [{"x": x, "plate": 100} for x in (300, 2250)],
            "loads": [{"x": x, "plate": 75} for x in (1110, 1440)],
        },
        2,
    ),
}


def specimens(sheet: Sheet) -> list[Specimen]:
    curves: dict[str, list[tuple[float, float]]] = {}

    def add(_: int, row: Row) -> None:
        if not row["beam"].lower().startswith(tuple(BEAMS)):
            raise ModelError(f"beam = {row['beam']!r}: unknown; its name must start with {' or '.join(BEAMS)}")
        try:
            deflection, load = (float(sheet.plain_number(key, row[key])) for key in COLUMNS[1:])
        except ValueError as error:
            raise ModelError(f"deflection_mm and load_kN must be numbers: {error}") from None
        curves.setdefault(row["beam"], []).append((deflection, load))

    each_row(sheet, add)
    found = []
    for name, points in curves.items():
        tables, loads = next(each for start, each in BEAMS.items() if name.lower().startswith(start))
        gauge = {"name": "midspan", "at": (tables["girder"]["length"] / 2, 0)}
        curve = tuple((deflection, loads * load) for deflection, load in points)
        model = Model(**tables | {"title": name, "gauges": [gauge]})
        found.append(Specimen(name, model, "load_kN", max(load for _, load in curve), flexural=False, curve=curve))
    return found


def curve_plot(reports: list[dict[str, Any]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.6 * len(reports[0]["outcomes"]), 3.8), layout="constrained")
    for number, first in enumerate(reports[0]["outcomes"]):
        axes = figure.add_subplot(1, len(reports[0]["outcomes"]), number + 1)
        axes.plot(*zip(*first["curves"]["test"], strict=True), "ko-", markersize=3, linewidth=1, label="test")
        for report in reports:
            axes.plot(*zip(*report["outcomes"][number]["curves"]["predicted"], strict=True), label=report["law"])
        axes.set(xlabel="Midspan deflection, mm", ylabel="Total load, kN", xlim=0, ylim=0)
        axes.set_title(first["name"], fontsize=10, parse_math=False)
        axes.legend(frameon=False)
    figure.savefig(path, dpi=110)

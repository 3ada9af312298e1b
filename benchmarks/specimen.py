"""A laboratory test as a model with its measurements."""

import csv
from dataclasses import dataclass
from importlib import resources

from strutfield import Model

Row = dict[str, str]
INCH = 25.4  # mm
KIP = 4.448222  # kN


@dataclass(frozen=True)
class Specimen:
    name: str
    model: Model
    column: str  # the column of the curve that the measurements are, or "section" for the shear at `x`
    peak: float | None = None
    cracking: float | None = None
    flexural: bool | None = None  # whether it was seen to fail in flexure
    x: float = 0
    group: str = ""  # statistics are also given for each group
    depth: float | None = None  # for the trend with size
    curve: tuple[tuple[float, float], ...] = ()  # midspan deflection and load, as measured
    peer: tuple[str, float] | None = None  # another program, and its prediction of the peak
    programme: str = ""  # of corroded beams, whose strengths are judged against its controls
    corrosion: float = 0  # the share of the stirrups that is lost, plus that of the bars


def table(name: str) -> dict[str, Row]:
    """The rows of a shipped table, by specimen."""
    text = resources.files("strutfield.benchmarks").joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return {row["name"]: row for row in csv.DictReader(text.splitlines())}

"""A check as rows of plain text, in the model's units. Every table has its header first."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import numpy as np

from strutfield.checks.sections.capacity import KINDS
from strutfield.life.summary import life_tables
from strutfield.model.display import Units, units_of
from strutfield.model.model import Model
from strutfield.pictures.drawing import printable

Rows = list[list[str]]

WIDTH = 120
FLEXURE = "flexure"
AS_GIVEN = "The elastic forces are under self-weight, prestress, and each load that has a force."
NOT_TERMS = ("shear_kN", "moment_kNm", "load_kN", "x_mm", "flexure_first", "applies")


class Checked(Protocol):
    """What the text reads of a check."""

    model: Model
    summary: dict[str, Any]


def shown(key: str, value: float | None, units: Units) -> tuple[str, str, str]:
    """The name, number and unit of one of the summary's values."""
    kind, (ending, size) = next(each for each in KINDS.items() if key.endswith(each[1][0]))
    unit = getattr(units, kind, None)
    name, label = key.removesuffix(ending), unit.label if unit else ending.lstrip("_")
    if value is None or not math.isfinite(value):
        return name, "-", label
    return name, unit.number(value * size) if unit else f"{value:.1f}" if ending else f"{value:.4g}", label


def entries(check: Checked) -> dict[str, dict[str, Any]]:
    """Everything that has a failure load and terms, by its name."""
    summary = check.summary
    return {**summary["methods"], **summary["other_checks"], FLEXURE: summary["flexure"]}


def comparison_rows(check: Checked) -> Rows:
    """Every method, flexure and the finite elements."""
    summary, units = check.summary, units_of(check.model)

    def row(name: str, entry: Mapping[str, Any], governs: str, edition: str) -> list[str]:
        return [name, *(shown(key, entry[key], units)[1] for key in ("shear_kN", "load_kN", "x_mm")), governs, edition]

    force, length = units.force.label, units.length.label
    rows = [["Method", f"Shear, {force}", f"Load, {force}", f"x, {length}", "Governed by", "Edition"]]
    for name, entry in entries(check).items():
        governs = entry["limit"] or f"does not apply: {entry['reason']}"
        governs += "; comes before the web's shear" * entry.get("before_shear", 0)
        rows.append(
            row(name, entry, governs + ("; flexure comes first" * entry.get("flexure_first", 0)), entry["edition"])
        )
    if run := summary["finite_elements"]:
        law = f"{run['law']}, without factors" if summary["factored"] else run["law"]
        rows.append(row("finite elements", run, run["failure_mode"] or "stopped before a peak", law))
    return rows


def term_rows(check: Checked, name: str) -> Rows:
    """The terms of one method, or of "flexure". One that does not apply has only the header."""
    entry = entries(check)[name]
    rows, units = [["Term", "Value", "Unit", "Source"]], units_of(check.model)
    if entry["applies"]:
        keys = [key for key, value in entry.items() if isinstance(value, float) and key not in NOT_TERMS]
        rows += [[*shown(key, entry[key], units), entry["equations"].get(key, "")] for key in keys]
        total = "moment_kNm" if name == FLEXURE else "shear_kN"
        rows.append(["strength", *shown(total, entry[total], units)[1:], entry["limit"]])
    return rows


def limit_rows(check: Checked) -> Rows:
    units = units_of(check.model)
    rows = [["Stirrups", "Value", "Limit", f"x, {units.length.label}", "Met", "Source"]]
    for entry in check.summary["stirrup_limits"].values():
        numbers = [" ".join(shown(key, entry[key], units)[1:]) for key in entry if key.startswith(("value", "limit"))]
        source = ("proposal: " if entry["proposal"] else "") + entry["source"]
        rows.append(
            [entry["rule"], *numbers, units.length.number(entry["x_mm"]), "yes" if entry["met"] else "NO", source]
        )
    return rows


def stress_rows(check: Checked) -> Rows:
    """The stresses at release and in service, with the load at which one under traffic reaches its limit."""
    units = units_of(check.model)
    stress, force, length = units.stress.label, units.force.label, units.length.label
    header = [f"Value, {stress}", f"Limit, {stress}", f"Load, {force}", f"x, {length}", "Met", "Face", "Source"]
    rows = [["Concrete stress", *header]]
    for entry in check.summary["service_stresses"].values():
        numbers = [shown(key, entry[key], units)[1] for key in ("value_MPa", "limit_MPa", "load_kN", "x_mm")]
        met = {True: "yes", False: "NO", None: "?"}[entry["met"]]
        rows.append([entry["rule"], *numbers, met, entry["face"], f"{entry['method']}: {entry['source']}"])
    return rows


def support_rows(check: Checked) -> Rows:
    """The line analysis at the supports of a continuous or clamped girder. Any other has no rows."""
    line, supports, units = check.summary["line_analysis"], check.model.supports, units_of(check.model)
    if not line or (len(supports) == 2 and not any(each.rigid for each in supports)):
        return []
    xs = [each.x or 0 for each in supports]
    columns = {"x_mm": xs}
    for part in ("", "secondary_") if any(line["secondary_reactions_kN"]) else ("",):
        columns[f"{part}reaction_kN"] = line[f"{part}reactions_kN"]
        columns[f"{part}moment_kNm"] = np.interp(xs, line["x_mm"], line[f"{part}moment_kNm"]).round(2).tolist()
    names = ["Elastic forces", *(f"supports[{number}]" for number in range(1, len(xs) + 1))]
    return [[name, *row] for name, row in zip(names, column_rows(columns, units), strict=True)]


def column_rows(columns: Mapping[str, Sequence[Any]], units: Units) -> Rows:
    header = [", ".join(filter(None, shown(key, None, units)[::2])) for key in columns]
    cells = [[shown(key, value, units)[1] for value in column] for key, column in columns.items()]
    if "deflection_mm" in columns:  # it needs more decimals than a length
        cells[list(columns).index("deflection_mm")] = [units.displacement.number(x) for x in columns["deflection_mm"]]
    return [header, *map(list, zip(*cells, strict=True))]


def aligned(rows: Rows, numbers: Sequence[int], indent: str = "") -> str:
    """The columns `numbers` are set to the right, and the last column wraps."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell.rjust(widths[n]) if n in numbers else cell.ljust(widths[n]) for n, cell in enumerate(row)]
        lead = indent + "".join(f"{cell}  " for cell in cells[:-1])
        wrapped = textwrap.wrap(cells[-1].rstrip(), max(WIDTH - len(lead), 40)) or [""]
        lines += [(lead + wrapped[0]).rstrip(), *(" " * len(lead) + line for line in wrapped[1:])]
    return "\n".join(lines)


def bullets(notes: Sequence[str], indent: str = "") -> list[str]:
    return [textwrap.fill(note, WIDTH, initial_indent=f"{indent}- ", subsequent_indent=f"{indent}  ") for note in notes]


def heading(check: Checked) -> str:
    at = check.summary["at_mm"]
    place = "at the governing sections" if at is None else f"at x = {units_of(check.model).length.show(at)}"
    return f"{'Factored' if check.summary['factored'] else 'Nominal'} strengths {place}"


def as_numbers(rows: Rows) -> str:
    """A table in which every column but the first has numbers."""
    return aligned([[*row, ""] for row in rows], range(1, len(rows[0])))


def verdict(check: Checked) -> list[str]:
    """The lowest load of all that was checked, and the limits that are broken."""
    summary, units, lines = check.summary, units_of(check.model), []
    if loads := {name: entry for name, entry in entries(check).items() if entry["applies"]}:
        name, entry = min(loads.items(), key=lambda pair: round(pair[1]["load_kN"], 3))
        load, x = units.force.show(1e3 * entry["load_kN"]), units.length.show(entry["x_mm"])
        lines.append(f"The lowest load is {load}, by {name} at x = {x}: {entry['limit']}.")
    if refused := [name for name, entry in entries(check).items() if not entry["applies"]]:
        lines.append(f"No load is given by {', '.join(refused)}.")
    limits = summary["stirrup_limits"] | summary["service_stresses"]
    if broken := [name for name, entry in limits.items() if entry["met"] is False and not entry.get("proposal")]:
        lines.append(f"Not met: {', '.join(broken)}.")
    return lines


def as_text(check: Checked) -> str:
    """The verdict comes first. The comparison comes last, where a terminal leaves it in view."""
    summary, units = check.summary, units_of(check.model)
    blocks = [printable(summary["title"]), "\n".join(textwrap.fill(line, WIDTH) for line in verdict(check))]
    if summary["section"]:
        rows = [list(shown(key, value, units)) for key, value in summary["section"].items()]
        blocks.append("Section\n" + aligned(rows, [1], "  "))
    blocks += map(as_numbers, life_tables(summary, units))
    if supports := support_rows(check):
        blocks.append(as_numbers(supports) + f"\n{AS_GIVEN}")
    for name, entry in entries(check).items():
        if entry["applies"]:
            title = f"{name}: {entry['edition']}, at x = {units.length.show(entry['x_mm'])}"
            terms = aligned(term_rows(check, name)[1:], [1], "  ")
            blocks.append("\n".join([title, terms, *bullets(entry["notes"], "  ")]))
    if summary["stirrup_limits"]:
        blocks.append(aligned(limit_rows(check), [1, 2, 3]))
    if summary["service_stresses"]:
        blocks.append(aligned(stress_rows(check), [1, 2, 3, 4]))
    blocks.append("\n".join(bullets(summary["warnings"])))
    table = aligned([row[:-1] for row in comparison_rows(check)], [1, 2, 3])
    return "\n\n".join(filter(None, [*blocks, f"{heading(check)}\n{table}"]))

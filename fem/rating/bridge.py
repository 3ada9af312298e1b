"""The ratings of one girder or of several, as one answer: one verdict, one table and one posting."""

import functools
import textwrap
from collections.abc import Sequence
from typing import Any

from strutfield.checks.presentation.text import WIDTH, Rows, aligned
from strutfield.member.member import Member
from strutfield.model.display import rounded_down
from strutfield.model.rating import Rating
from strutfield.pictures.drawing import printable
from strutfield.rating.presentation import Presentation
from strutfield.rating.summary import csv_of
from strutfield.rating.text import CAUTIONS, listed, without_empty_columns
from strutfield.rating.verdict import Verdict, as_weight, weight_unit

LISTS = "ratings", "runs", "cracking", "permanent_limits"  # of the summary, whose entries each belong to one girder


def by_girder(notes: dict[str, Sequence[str]]) -> list[str]:
    """What holds for every girder comes once, and the rest with its girder's name."""
    shared = [each for each in next(iter(notes.values())) if all(each in others for others in notes.values())]
    own = (f"{name.capitalize()} girder: {each}" for name, some in notes.items() for each in some if each not in shared)
    return [*shared, *own]


def rank(entry: dict[str, Any]) -> float:
    """One without a factor comes before any."""
    return -1 if entry["factor"] is None else round(entry["factor"], 5)


class Bridge:
    """The `member` and the `rating` are as they were typed."""

    def __init__(self, member: Member, rating: Rating, girders: Sequence[Presentation]) -> None:
        self.member, self.rating, self.girders = member, rating, {each.code.position: each for each in girders}
        self.summaries = {name: each.summary() for name, each in self.girders.items()}
        self.is_one_girder = len(girders) == 1
        own = (self._marked(name, "governing") for name in self.girders)
        self._levels = list(zip(*own, strict=True))  # for each vehicle and level, the entry of each girder
        self.governing = [min(entries, key=rank) for entries in self._levels]
        self.weakest: str = min(self.governing, key=rank)["girder"]

    def _marked(self, name: str, key: str) -> list[dict[str, Any]]:
        return [each | {"girder": name} for each in self.summaries[name].get(key, ())]

    @property
    def subtitle(self) -> str:
        words = self.girders[self.weakest].subtitle()
        if self.is_one_girder and self.weakest == "interior":
            return words
        return words.replace(
            "Load rating", f"Load rating of {'the exterior' if self.is_one_girder else 'every'} girder"
        )

    @functools.cached_property
    def verdict(self) -> Verdict:
        own = {name: each.verdict() for name, each in self.girders.items()}
        if self.is_one_girder:
            return own[self.weakest]
        first, *others = own[self.weakest].lead
        names = (f"{each['vehicle']} ({each['level']})" for each in self.governing)
        legal = [each for each in self.governing if each["level"] == "legal"]
        passing = {name: each.passing for name, each in own.items()}
        return Verdict(
            [f"The {self.weakest} girder governs. {first}", *others],
            [name for name in names if any(name in each.short for each in own.values())],
            by_girder(dict(passing)) if all(passing.values()) else [],
            [(each["vehicle"], each["posting_load_kN"] and 1e3 * each["posting_load_kN"]) for each in legal],
            all(each.is_whole for each in own.values()),
            by_girder({name: each.rest for name, each in own.items()}),
        )

    def notes(self, key: str) -> list[str]:
        """The sentences that the girders' summaries have under this key."""
        found = by_girder({name: each[key] for name, each in self.summaries.items()})
        return [*self._likeness(), *found] if key != "scope" else found

    def _likeness(self) -> list[str]:
        if self.is_one_girder:
            return []
        words = (
            "Every girder has the model's steel, damage and loads. If the exterior one differs, or carries more of "
            'the barrier, rate a model of it with girder = "exterior".'
        )
        unknown = "The deck's edge is assumed, as the drawing of the cross-section shows; give rating.overhang."
        return [words, *[unknown] * (not self.rating.overhang)]

    def rows(self) -> Rows:
        if self.is_one_girder:
            return self.girders[self.weakest].rows()
        units, weight = self.member.units, weight_unit(self.member.units).label
        heading = ["Vehicle", "Level", *map(str.capitalize, self.girders), "Factor", f"x, {units.length.label}"]
        rows = [[*heading, f"Safe load, {weight}", f"Posting, {weight}", "Governed by"]]
        for entries, worst in zip(self._levels, self.governing, strict=True):
            factors = ("-" if each["factor"] is None else rounded_down(each["factor"]) for each in (*entries, worst))
            row = [printable(worst["vehicle"]), worst["level"], *factors]
            row.append("-" if worst["x_mm"] is None else units.length.number(worst["x_mm"]))
            loads = worst["safe_load_kN"], worst["posting_load_kN"]
            row += ["-" if load is None else as_weight(1e3 * load, units) for load in loads]
            rows.append([*row, f"{worst['action'] or 'no rating'}, {worst['girder']}"])
        return without_empty_columns(rows)

    def summary(self) -> dict[str, Any]:
        """Of several girders, what is not merged is that of the weakest."""
        weakest = self.summaries[self.weakest]
        found = weakest | {"governing": self.governing}
        for key in (key for key in LISTS if key in weakest):
            found[key] = [each for name in self.girders for each in self._marked(name, key)]
        if self.is_one_girder:
            return found
        gaps = {tuple(gap.values()): gap for each in self.summaries.values() for gap in each["not_rated"]}
        found |= {"girder": "all", "governing_girder": self.weakest, "not_rated": list(gaps.values())}
        found |= {key: self.notes(key) for key in ("cautions", "warnings", "scope")}
        if any(each.get("status") == "stopped" for each in self.summaries.values()):
            found["status"] = "stopped"
        return found | {"verdict": self.verdict.lines(self.member.units), "girders": self.summaries}

    def text(self) -> str:
        """The verdict comes first. It comes again at the end, where a terminal leaves it in view."""

        def table(rows: Rows) -> str:
            return aligned(rows, range(2, len(rows[0]) - 1))

        answer = "\n".join(textwrap.fill(printable(line), WIDTH) for line in self.verdict.lines(self.member.units))
        blocks = ["\n".join(filter(None, (printable(self.member.title), self.subtitle))), answer]
        blocks.append(listed(CAUTIONS, cautions := self.notes("cautions")))
        for name, each in self.girders.items():
            details = each.details()
            blocks += details if self.is_one_girder else [f"THE {name.upper()} GIRDER", *details, table(each.rows())]
        blocks.append("THE BRIDGE\n" * (not self.is_one_girder) + table(self.rows()))
        blocks.append(answer + "\nRead what may change the answer, at the top." * bool(cautions))
        return "\n\n".join(filter(None, blocks))

    def tables(self) -> dict[str, str]:
        """By the names of their files."""
        files: dict[str, list[dict[str, Any]]] = {}
        for name, each in self.girders.items():
            for file, rows in each.tables().items():
                files.setdefault(file, []).extend(row if self.is_one_girder else row | {"girder": name} for row in rows)
        return {file: csv_of(self.member.units, rows) for file, rows in files.items()}

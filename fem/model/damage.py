"""The table of damage, and how it must agree with the steel that it names. docs/damage.md explains it."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from strutfield.model.steel import Stirrup, Tendon
from strutfield.model.table import Coordinate, Table, between, suggestion
from strutfield.model.units import Number

FORMS = ("steel", "spalled", "ungrouted")
KEYS_OF_STEEL = ("cut", "rupture_strain", "heights")


def share(value: float) -> float:
    if not 0 <= value <= 1:
        raise ValueError(
            f'must be from 0 to 100%; write a percentage with its sign, as in "{min(abs(value), 100):g} %"'
        )
    return value


class Damage(Table):
    """Damage between `from` and `to`: `steel` that is corroded or cut, `spalled` concrete, or an `ungrouted` duct."""

    from_: Coordinate | None = Field(default=None, alias="from")
    to: Coordinate | None = None
    steel: str | None = None
    loss: Annotated[Number, AfterValidator(share)] | None = None
    cut: Annotated[int, between(0, 1000)] | None = None
    rupture_strain: Annotated[Number, between(0.001, 0.2)] | None = None
    heights: tuple[Coordinate, Coordinate] | None = None
    spalled: tuple[Coordinate, Coordinate] | None = None
    ungrouted: str | None = None
    stage: Literal["service"] | None = None

    def _problems(self) -> Iterable[str]:
        forms = self._given(*FORMS)
        if not forms:
            yield "steel is missing; name it, or give the heights that are spalled, or the tendon that is ungrouted"
        elif len(forms) > 1:
            yield f"{' and '.join(forms)} are given together; write a [[damage]] table for each"
        elif self.steel is not None:
            yield from self._one_of("loss", "cut")
            if self.cut is not None and self.rupture_strain is not None:
                yield f"rupture_strain = {self.rupture_strain:g}: belongs to corrosion; give it in a table with a loss"
        else:
            for key in self._given(*KEYS_OF_STEEL, *("loss", "stage") * (self.spalled is None)):
                yield f"{key} = {getattr(self, key)!r}: has no meaning with {forms[0]}; remove it"
        if self.from_ is not None and self.to is not None and self.to < self.from_:
            yield f"to = {self.to:g} mm: lies before from = {self.from_:g} mm; exchange them"
        for key in self._given("heights", "spalled"):
            if (pair := getattr(self, key))[1] < pair[0]:
                yield f"{key} = {list(pair)}: give the lower height first"


def named(words: str, names: Iterable[str]) -> list[str]:
    """Those of the `names` that "strands[2]", or "strands" for all its tables, stands for."""
    words = re.sub(r"\s", "", words).lower()
    return [name for name in names if words in (name, name.partition("[")[0])]


def naming_problems(damage: Damage, steel: Mapping[str, Any]) -> Iterable[str]:
    """`steel` has the model's tables of steel by their names."""
    key, words = ("steel", damage.steel) if damage.ungrouted is None else ("ungrouted", damage.ungrouted)
    if words is None:
        return
    choices = [name for name, table in steel.items() if key == "steel" or isinstance(table, Tendon)]
    if (names := named(words, choices)) and all(steel[name]._given("stage") for name in names):
        yield f"{key} = {words!r}: is part of the strengthening, which comes after all damage; name the old steel"
        return
    choices = [name for name in choices if not steel[name]._given("stage")]
    if not (names := named(words, choices)):
        kind = "steel" if key == "steel" else "tendon"
        yield f"{key} = {words[:80]!r}: the model has no such {kind}; {suggestion(words, choices)}"
    for name in names:
        table = steel[name]
        is_spread = isinstance(table, Stirrup) or table.ratio is not None
        if table._given("external"):
            yield f"{key} = {words!r}: {name} is external, and so as weak as its worst place; lower its area instead"
        elif key == "ungrouted":
            if not table.duct:
                yield f"ungrouted = {words!r}: {name} has no duct; give it one"
        elif damage.cut is not None and is_spread:
            yield f"cut = {damage.cut}: {name} has no count; give the share that is lost as loss"
        elif damage.cut is not None and damage.cut > table.count:
            yield f"cut = {damage.cut}: {name} has a count of only {table.count}; cut no more than that"
    if damage.cut is not None and len(names) > 1:
        yield f'cut = {damage.cut}: steel = {words!r} names {len(names)} tables; name one, as in "{names[0]}"'


def extent_problems(damage: Damage, length: float, depth: float) -> Iterable[str]:
    """In a girder."""
    for key, x in (("from", damage.from_), ("to", damage.to)):
        if x is not None and not -0.01 <= x <= length + 0.01:
            yield f"{key} = {x:g} mm: outside the girder; keep it from 0 to {length:g} mm"
    for key in damage._given("heights", "spalled"):
        low, high = getattr(damage, key)
        if low < -0.01 or high > depth + 0.01:
            yield f"{key} = [{low:g}, {high:g}] mm: outside the girder; keep both from 0 to {depth:g} mm"

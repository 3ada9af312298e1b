"""A whole model."""

from collections.abc import Iterable
from typing import Literal

from strutfield.model.actions import Analysis, Gauge, Load, Support
from strutfield.model.consistency import problems
from strutfield.model.members import Concrete, Deck, EndBlock, Girder, Opening, Panel, Region, Zone
from strutfield.model.steel import Bar, Stirrup, Strand, Tendon
from strutfield.model.table import Table


class Model(Table):
    """A girder, a region or a panel, with its materials, supports and loads. It mirrors the model file."""

    title: str = ""
    units: Literal["SI", "US"] | None = None
    girder: Girder | None = None
    region: Region | None = None
    panel: Panel | None = None
    concrete: Concrete
    deck: Deck | None = None
    end_blocks: tuple[EndBlock, ...] = ()
    openings: tuple[Opening, ...] = ()
    zones: tuple[Zone, ...] = ()
    strands: tuple[Strand, ...] = ()
    tendons: tuple[Tendon, ...] = ()
    bars: tuple[Bar, ...] = ()
    stirrups: tuple[Stirrup, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    gauges: tuple[Gauge, ...] = ()
    analysis: Analysis = Analysis()

    def _problems(self) -> Iterable[str]:
        members = self._given("girder", "region", "panel")
        if not members:
            yield "girder is missing; give it, or region, or panel"
        elif len(members) > 1:
            yield f"{' and '.join(members)} are given together; keep one"
        else:
            yield from problems(self, members[0])

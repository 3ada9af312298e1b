"""The tables that make up a model."""

from typing import Literal

from strutfield.model.actions import Analysis, Gauge, Load, Support
from strutfield.model.codes import Codes
from strutfield.model.damage import Damage
from strutfield.model.frp import Frp
from strutfield.model.life import Life
from strutfield.model.members import Concrete, Deck, Diaphragm, EndBlock, Girder, Opening, Panel, Region, Section, Zone
from strutfield.model.rating import Rating
from strutfield.model.safety import Safety
from strutfield.model.steel import Bar, Stirrup, Strand, Tendon
from strutfield.model.table import Table

FILE_KEYS = (("region", "file"), ("rating", "vehicle_file"))  # paths, from the folder of the model file


class Description(Table):
    """Each table is sound by itself. A `Model` is a description whose tables also agree with one another."""

    title: str = ""
    units: Literal["SI", "US"] | None = None
    girder: Girder | None = None
    region: Region | None = None
    panel: Panel | None = None
    sections: tuple[Section, ...] = ()
    concrete: Concrete
    deck: Deck | None = None
    diaphragms: tuple[Diaphragm, ...] = ()
    end_blocks: tuple[EndBlock, ...] = ()
    openings: tuple[Opening, ...] = ()
    zones: tuple[Zone, ...] = ()
    life: Life | None = None
    strands: tuple[Strand, ...] = ()
    tendons: tuple[Tendon, ...] = ()
    bars: tuple[Bar, ...] = ()
    stirrups: tuple[Stirrup, ...] = ()
    frp: tuple[Frp, ...] = ()
    damage: tuple[Damage, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    codes: Codes | None = None
    gauges: tuple[Gauge, ...] = ()
    analysis: Analysis = Analysis()
    rating: Rating | None = None
    safety: Safety | None = None

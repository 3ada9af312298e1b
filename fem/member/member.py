"""The member that is analysed, checked and drawn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from strutfield.member.actions import AppliedLoad, Bearing, LoadLeg
from strutfield.member.concrete import ConcreteProperties
from strutfield.member.frp import Plate, Wrap
from strutfield.member.girder import DeckSlab, GirderGeometry
from strutfield.member.history import Event, history
from strutfield.member.mesh_size import region_size
from strutfield.member.steel import Defect, Duct, LineSteel, SmearedSteel, Stage, Steel, StirrupZone
from strutfield.meshes.faces import Faces
from strutfield.meshes.lines import offset
from strutfield.model import defaults
from strutfield.model.actions import Analysis, Gauge
from strutfield.model.display import Units
from strutfield.model.members import Panel, Region
from strutfield.model.model import Model
from strutfield.numerics.arrays import Array

MAIN, DECK = 0, 1  # places among a member's concretes


@dataclass(frozen=True)
class RegionZone:
    name: str  # as in messages, such as "zones[1]"
    label: str | None  # the name that the user or the mesh file gives it
    outline: tuple[tuple[float, float], ...] | None
    thickness: float | None  # None leaves that of the region, or of an earlier zone
    concrete: int | None  # its place among the member's concretes, or None likewise


@dataclass(frozen=True, eq=False, kw_only=True)
class Member:
    """It is one of a `girder`, a `region` and a `panel`."""

    model: Model  # as it was typed, to be echoed and stored
    title: str
    units: Units  # in which it is shown
    analysis: Analysis
    girder: GirderGeometry | None
    region: Region | None
    panel: Panel | None
    zones: list[RegionZone]
    concretes: list[ConcreteProperties]  # the main one, then the deck's or those of zones
    concretes_at_release: list[ConcreteProperties]  # the same without the deck's, which is not yet cast
    steel: list[LineSteel | SmearedSteel]  # strands, tendons and bars, in that order
    stirrups: list[StirrupZone]
    frp: list[Plate | Wrap]
    defects: list[Defect]
    supports: list[Bearing]
    loads: list[AppliedLoad]
    legs: list[LoadLeg]  # the last is scaled up to failure
    gauges: dict[str, Gauge]  # by their names in messages
    doubts: tuple[str, ...] = ()  # about input that may not be what was meant
    assumptions: tuple[str, ...] = ()  # what the user should know before trusting an analysis, those doubts first
    prestress_assumptions: tuple[str, ...] = ()  # those of them on which the code checks rest too

    @property
    def concrete(self) -> ConcreteProperties:
        return self.concretes[MAIN]

    @property
    def concrete_at_release(self) -> ConcreteProperties:
        return self.concretes_at_release[MAIN]

    @property
    def deck(self) -> DeckSlab | None:
        return self.girder.deck if self.girder else None

    @property
    def reinforcement(self) -> list[Steel]:
        return [*self.steel, *self.stirrups, *self.frp]

    @property
    def is_damaged_later(self) -> bool:
        return any(each.stage is Stage.SERVICE for each in self.defects)

    @cached_property
    def history(self) -> tuple[Event, ...]:
        return tuple(history(self.reinforcement, bool(self.deck), self.is_damaged_later))

    @cached_property
    def line_steel(self) -> list[LineSteel]:
        return [steel for steel in self.steel if isinstance(steel, LineSteel)]

    @cached_property
    def smeared_steel(self) -> list[SmearedSteel]:
        return [steel for steel in self.steel if isinstance(steel, SmearedSteel)]

    @property
    def ducts(self) -> list[tuple[Duct, Array]]:
        """Each duct with its centre line."""
        return [(steel.duct, steel.line) for steel in self.line_steel if steel.duct]

    @property
    def duct_edges(self) -> list[Array]:
        return [offset(line, side * duct.diameter / 2) for duct, line in self.ducts for side in (-1, 1)]

    @cached_property
    def is_prestressed(self) -> bool:
        return any(steel.prestress and steel.prestress.initial for steel in self.steel)

    @property
    def lacks_losses(self) -> list[str]:
        """The names of the steel that is given by its jacking stress alone."""
        jacked = [(each.name, each.prestress) for each in self.steel if each.prestress]
        return [name for name, x in jacked if x.effective is None and not (x.losses or x.losses_along)]

    @property
    def is_rated_by_shear(self) -> bool:
        """Whether its largest shear force is a fair measure of its strength; otherwise only its load is."""
        across = any(not load.axial and abs(load.direction[1]) > 0.5 for leg in self.legs for load in leg.loads)
        return across and not any(support.rigid for support in self.supports)

    def mesh_size(self, faces: Faces) -> float:
        """It is told the concrete's `faces`, because a mesh file gives a region its shape only when it is read."""
        if self.region:
            return self.analysis.mesh_size or region_size(faces)
        sides = np.ptp(faces.starts, axis=0)
        if self.girder and not self.girder.loft.is_plain:
            sides = np.array([self.girder.length, self.girder.mean_depth])
        return defaults.mesh_size(self.model, float(sides.min()), float(sides.max()))

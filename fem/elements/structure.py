"""Everything the solver needs to know about a member, as arrays that do not change."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from strutfield.elements.external import external_tendons
from strutfield.elements.links import BOND, CELL_DOFS, LINK, PRESTRESS, Family, steel_record
from strutfield.elements.loading import DirectStruts, Loading
from strutfield.elements.shapes import Points
from strutfield.elements.spreading import NO_RATIOS, Ratios, parallel_ratio
from strutfield.materials.law import Law
from strutfield.materials.steel import STEEL, stiffening_parameter
from strutfield.member.history import Event
from strutfield.meshes.mesh import Mesh
from strutfield.numerics.arrays import Array


class Unspalled(NamedTuple):
    """The concrete before it spalls in service."""

    volume: Array
    concrete: np.ndarray


@dataclass
class Structure:
    """Concrete points and steel links, each sorted by cell. The unknowns are nodal displacements, then slips."""

    mesh: Mesh
    points: Points
    thickness: Array
    law: Law
    concrete: np.ndarray  # a CONCRETE record for each mix, on the day of the test
    mix: NDArray[np.int64]  # of each point
    families: Sequence[Family]
    loading: Loading
    averaging_length: float
    web: tuple[float, float] | None = None  # its foot and its top; a panel has none
    young: np.ndarray | None = None  # the mixes at release
    deck: NDArray[np.bool_] | None = None  # its points
    has_gaps: bool = False  # between girders that the deck makes continuous
    gauges: dict[str, Array] = field(default_factory=dict)
    direct: DirectStruts | None = None
    turn: float = 0.0  # radians from x to the axis of a member that is neither level nor upright
    history: Sequence[Event] = ()
    unspalled: Unspalled | None = None

    def __post_init__(self) -> None:
        points, families = self.points, self.families
        self.dofs = (2 * self.mesh.cells[:, :, None] + np.arange(2)).reshape(-1, CELL_DOFS)
        self.volume = points.area * self.thickness
        self.external = external_tendons([each.steel for each in families], self.mesh, points, self.volume)

        counts = [len(family.links) for family in families]
        links = np.concatenate([np.zeros(0, LINK), *(family.links for family in families)])
        links["family"] = np.repeat(np.arange(len(families)), counts)
        links["diameter"] = np.repeat([family.steel.diameter for family in families], counts)
        order = np.argsort(links["host"], kind="stable")
        self.links = links.take(order)
        self.rows = np.concatenate([np.zeros((0, CELL_DOFS)), *(family.rows for family in families)]).take(
            order, axis=0
        )
        self.link_cell = points.cell[self.links["host"]]
        self._members = np.split(np.argsort(order), np.cumsum(counts))[:-1]
        parts = [each.ratios._replace(link=members[each.ratios.link]) for each, members in self.members()]
        ratios = [np.concatenate(column) for column in zip(NO_RATIOS, *parts, strict=True)]
        by_point = np.argsort(ratios[0], kind="stable")
        self.ratios = Ratios(*(column[by_point] for column in ratios))

        self.steel = np.array([steel_record(each.steel, self.law) for each in families], STEEL).take(
            self.links["family"]
        )
        ratio = parallel_ratio(self.links, self.ratios, self.volume)
        tensile = np.where(self.concrete["absent"], 0, self.concrete["ft"])[self.mix[self.links["host"]]]
        self.steel["stiffening"] = stiffening_parameter(tensile, self.steel["fy"], ratio)

        self.prestress, self.bonds = np.zeros(len(links), PRESTRESS), np.zeros(0, BOND)
        self.unknowns = self.mesh.nodes.size
        for family, members in self.members():
            if family.prestress is not None:
                self.prestress[members] = family.prestress
            if family.weakening is not None:
                self.steel["bare"][members] |= family.weakening["bare"]
                if self.law.steel_ruptures:
                    given, sound = family.weakening["rupture_strain"], self.steel["rupture_strain"][members]
                    self.steel["rupture_strain"][members] = np.where(np.isfinite(given), given, sound)
                    self.steel["pitted"][members] = np.isfinite(given)
            if family.bonds is not None:
                bonds = family.bonds.copy()
                bonds["dof"], bonds["link"] = self.unknowns + np.arange(len(bonds)), members[bonds["link"]]
                bonds["cell"] = self.link_cell[bonds["link"]]
                slipping, starts = np.unique(bonds["link"], return_index=True)
                self.links["slip"][slipping] = bonds["dof"][starts]
                self.bonds, self.unknowns = np.concatenate([self.bonds, bonds]), self.unknowns + len(bonds)

        self.first_point = np.searchsorted(points.cell, np.arange(len(self.dofs) + 1))
        self.first_link = np.searchsorted(self.links["host"], np.arange(len(points.cell) + 1))  # of each point

    def members(self) -> Iterator[tuple[Family, NDArray[np.int64]]]:
        """Each family, with the places of its links."""
        return zip(self.families, self._members, strict=True)

    def links_of(self, chosen: Callable[[Family], object]) -> NDArray[np.bool_]:
        return np.array([bool(chosen(family)) for family in self.families], bool)[self.links["family"]]

    def link_strains(self, u: Array) -> Array:
        """The strain of the concrete along each link."""
        return np.sum(self.rows * u[self.dofs[self.link_cell]], axis=1)

    def link_forces(self, stress: Array) -> Array:
        """The nodal forces that hold the links at `stress`."""
        stressed = np.flatnonzero(stress)
        forces = self.rows[stressed] * (stress * self.links["volume"])[stressed, None]
        return np.bincount(self.dofs[self.link_cell[stressed]].ravel(), forces.ravel(), self.unknowns).astype(float)

    def anchor_forces(self, stress: Array) -> Array:
        """The balanced forces by which anchor plates spread the tendons' `stress`."""
        forces = [
            stress[members[[0, -1]]] @ each.anchors for each, members in self.members() if each.anchors is not None
        ]
        return np.pad(sum(forces, np.zeros(self.mesh.nodes.size)), (0, self.unknowns - self.mesh.nodes.size))

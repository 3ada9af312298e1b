"""What absorbs work after the peak, and in which part of the member it lies."""

import numpy as np

from strutfield.elements.axes import Axes
from strutfield.elements.structure import Structure
from strutfield.findings.events import crack_angles, runs_along, web_heights
from strutfield.materials.steel import STRAND, YIELD_STRAIN
from strutfield.meshes.faces import turned_left
from strutfield.numerics.arrays import Array
from strutfield.results.snapshots import Snapshot

CRUSHING = 5e-4  # shortening after the peak that counts as crushing
AT_STRENGTH = 0.7  # utilisation, as a mean over a cell
STEEP, FLAT = 60, 25  # degrees between a strut, or a crack, and the member's axis
SLIDING = 0.6  # the share of the crushing work that one row of elements takes when the web slides
FLATTEST = 3  # the cotangent of the flattest strut: a longer row is more than one strut failing
LOW_SHEAR = 0.25  # of the largest
WEAK_STRUT = 0.15  # of fc: a strut that gives way below this is limited by the crack that it crosses
SMALL_PLATE = 0.7  # of the face on which it bears


def yielded_links(structure: Structure, state: Snapshot) -> Array:
    steel = structure.steel
    return state.link_strain > np.where(steel["kind"] == STRAND, YIELD_STRAIN, steel["fy"] / steel["modulus"])


class Mechanism:
    """What changed between the `peak` and the `last` state. `shear` is the shear force at each cell at the peak."""

    def __init__(
        self, structure: Structure, axes: Axes, peak: Snapshot, last: Snapshot, shear: Array, over_supports: Array
    ) -> None:
        self.structure, self.axes, self.peak, self.last, self.shear = structure, axes, peak, last, shear
        points, links = structure.points, structure.links
        self.centres, self.link_places = structure.mesh.centres, points.position[links["host"]]
        self.volume = np.bincount(points.cell, structure.volume)
        along = runs_along(structure, axes)
        self.chord, self.stirrup = along & (links["distributed"] == 0), ~along & (links["distributed"] == 1)
        self.in_shear = np.abs(shear) > LOW_SHEAR * np.abs(shear).max()
        self.in_span = self.in_shear & ~over_supports

        stretching = np.maximum(last.link_strain - peak.link_strain, 0) * last.link_stress * links["volume"]
        stretching *= yielded_links(structure, last)
        angles = crack_angles(last, axes)
        # Smeared bars along the axis also yield where a web fails, so they count only at upright cracks.
        self.yielding = stretching * (self.chord | (along & (angles[structure.link_cell] > STEEP)))
        self.stirrup_work = float(stretching @ self.stirrup)

        self.opened = np.maximum(last.cells["crack1"] - peak.cells["crack1"], 0) * np.bincount(points.cell, points.area)
        self.inclined = self.opened * (angles < STEEP)

        shortening = peak.principal_strain()[1] - last.principal_strain()[1]
        stress, fc = -peak.principal_stress()[1], structure.concrete["fc"][structure.mix[structure.first_point[:-1]]]
        gives_way = (shortening > CRUSHING) & (last.cells["utilisation"] > AT_STRENGTH)
        work = gives_way * shortening * np.maximum(stress, 0) * self.volume
        on_crack = (last.cells["zeta"] < WEAK_STRUT) & (stress < WEAK_STRUT * fc)
        self.crushing, self.slipping = work * ~on_crack, work * (on_crack & (angles < STEEP))
        self.other_work = float(self.crushing.sum() + self.slipping.sum() + self.stirrup_work)  # than the main steel's

    def near(self, places: Array, cell: int, depths: float = 1) -> Array:
        """Whether each of the `places` is within so many `depths` of the cell's cross-section."""
        offsets, (x, y), depth = places - self.centres[cell], self.axes.along[cell], self.axes.depth[cell]
        return (np.abs(offsets @ [x, y]) < depths * depth) & (np.abs(offsets @ [-y, x]) < depth)

    def kinds_of_crushing(self, worst: int) -> dict[str, Array]:
        """For each mode, the elements whose crushing would mean it."""
        axes, strut, in_web = self.axes, crack_angles(self.peak, self.axes), self.in_web()
        at_face = np.minimum(axes.height, axes.depth - axes.height) < axes.depth / 6
        bearing = at_face & ~in_web & (strut > STEEP) & (self.crushing > 0)
        plates = self._borne_places(supports_only=False)
        to_plate = np.array([np.linalg.norm(plates - centre, axis=1).min() for centre in self.centres[bearing]])
        bearing[bearing] = to_plate < axes.depth[bearing] / 3
        has_yielded = np.any(yielded_links(self.structure, self.peak) & self.chord & self.near(self.link_places, worst))
        kinds = {
            "bearing": bearing,
            "joint shear": axes.sections.in_joint if axes.sections else np.zeros_like(in_web),
            "web crushing": in_web,
            "flexure": (strut < FLAT) & (has_yielded | ~self.in_shear),
            "shear compression": np.ones_like(in_web),
        }
        first = np.argmax(list(kinds.values()), axis=0)
        return {name: first == number for number, name in enumerate(kinds)}

    def in_web(self) -> Array:
        """The web and the start of its haunches. Where it reaches a face, a sixth of the depth is left as a chord."""
        (foot, top), height, depth = web_heights(self.axes), self.axes.height, self.axes.depth

        def chord(flange: Array) -> Array:
            return np.where(
                flange < depth / 12, depth / 6, np.maximum(flange - depth / 12, np.minimum(flange, depth / 6))
            )

        return (chord(foot) <= height) & (chord(depth - top) <= depth - height)

    def _borne_places(self, supports_only: bool) -> Array:
        loading, nodes = self.structure.loading, self.structure.mesh.nodes
        loads = [] if supports_only else [loading.constant, *(leg.action for leg in loading.legs)]
        borne = [nodes[each.nodal.reshape(-1, 2).any(axis=1)] for each in (*loading.restraints, *loads)]
        return np.vstack([nodes[loading.fixed // 2], *borne])

    def is_by_small_plate(self, cell: int) -> bool:
        """Whether a load that covers only a part of its face acts beside the cell."""
        nodes, forces = self.structure.mesh.nodes, self.structure.loading.legs[-1].action.nodal.reshape(-1, 2)
        sizes = np.linalg.norm(forces, axis=1)
        widths = nodes @ turned_left(forces[sizes.argmax()]) / sizes.max()
        plate, gap = np.ptp(widths[sizes > 0]), np.linalg.norm(nodes[sizes > 0] - self.centres[cell], axis=1).min()
        return bool(gap < plate < SMALL_PLATE * np.ptp(widths))

    def is_by_support(self, cell: int) -> bool:
        return bool(self.near(self._borne_places(supports_only=True), cell, 0.5).any())

    def slides(self, cell: int) -> bool:
        """Whether one long row of elements beside a flange takes most of the crushing in the cell's shear span."""
        foot, top = (each[cell] for each in web_heights(self.axes))
        if min(abs(self.axes.height[cell] - edge) for edge in (foot, top)) > self.axes.depth[cell] / 12:
            return False
        crushing = self.crushing * ((self.shear * self.shear[cell] > 0) & self.near(self.centres, cell, 2))
        size = np.ptp(self.axes.corner_heights[cell])
        row = np.abs(self.axes.height - self.axes.height[cell]) < size / 2
        stations = self.centres[row & (crushing > 0.2 * self.crushing[cell])] @ self.axes.along[cell]
        is_long = len(stations) > 1 and np.ptp(stations) > FLATTEST * (top - foot)
        return bool(is_long and crushing[row].sum() > SLIDING * crushing.sum())

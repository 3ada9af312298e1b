"""The flexural strength and the deflection of a girder, from the moment-curvature of its sections."""

import functools

import numpy as np

from strutfield.checks.sections.capacity import Capacity, NotApplicable, Term, when
from strutfield.checks.sections.forces import Patch, resultants
from strutfield.checks.sections.layers import Layers, Ultimate
from strutfield.checks.sections.plates import PSI_F, aci_plate_strain
from strutfield.checks.sections.search import FIRST_LEVEL, Failure, first_failure
from strutfield.checks.sections.section import HOGGING, SAGGING, Section
from strutfield.checks.sections.shape import Array, root
from strutfield.checks.sections.state import LoadedSpan, State

EDITION = "Layered sections, after Laskar, Wang, Hsu and Mo (2007), 8.1"
CURVATURES, LOAD_STEPS, SLICES = 40, 40, 1000


def strength_factor(steel_strain: float) -> float:
    """ACI 318-08, 9.3.2."""
    return min(max(0.65 + (steel_strain - 0.002) * 250 / 3, 0.65), 0.9)


class Flexure:
    def __init__(self, span: LoadedSpan) -> None:
        self.span = span
        self._layers = functools.cache(lambda section: Layers(section, aci_plate_strain))
        self._strongest = functools.cache(self._with_or_without_plates)

    def _with_or_without_plates(self, section: Section, side: int, axial: float) -> tuple[Layers, Ultimate]:
        options = ((each, each.ultimate(side, axial)) for each in map(self._layers, (section, *section.peeled)))
        return max(options, key=lambda option: side * option[1].moment)

    def capacity(self, state: State, factored: bool) -> Capacity:
        side, section = SAGGING if state.forces.moment >= 0 else HOGGING, state.section
        moment, curvature, limit, strain, of_plates = self._strongest(section, side, round(state.axial, 3))[1]
        moment -= factored * (1 - PSI_F) * of_plates
        strength, chord = max(side * moment, 0), section.chord(side)
        cracking = abs(state.forces.moment) + chord.modulus * (7.5 * root(chord.face_fc) - state.tension(chord))
        if not chord.layers and cracking > strength and not section.had_steel(side):
            strength, limit, strain = cracking, "cracking, with no steel to take over", 0
        terms = [
            Term("axial", state.axial, "force"),
            Term("Mcr", cracking, "moment", "7.5 root fc"),
            Term("Mn", strength, "moment", "Eqs. 8.1-1 to 3"),
            Term("curvature_per_m", 1000 * abs(curvature), "number"),
            Term("steel_strain", strain, "number"),
        ]
        notes = (
            *when(not all(layer.bonded for layer in section.layers), "Unbonded tendons gain no stress."),
            *when(cracking > strength, "It is weaker than its cracking moment, and so breaks as it cracks."),
        )
        return Capacity(strength, limit, terms, notes).reduced(strength_factor(strain), "ACI 318-08, 9.3.2", factored)

    def failure(self, factored: bool) -> Failure:
        """Plane sections do not hold at the girder's ends, so those are left out unless they are clamped."""
        span, clamps = self.span, self.span.stages.clamps
        left, right = (min(span.depth_at(x) / 2, span.length / 4) for x in (0, span.length))
        first = 0 if any(start < left for start, _ in clamps) else left
        last = span.length - (0 if any(end > span.length - right for _, end in clamps) else right)
        sections = [span.section(x) for x in span.stations if first <= x <= last]
        capacity = functools.partial(self.capacity, factored=factored)
        return first_failure(span, sections, capacity, lambda state: abs(state.forces.moment), lambda section: True)

    def curve(self, section: Section, side: int, axial: float) -> tuple[Array, Array]:
        """Curvatures and moments, from just before the unloaded state up to the strength."""
        layers, ultimate = self._strongest(section, side, round(axial, 3))
        if not ultimate.curvature:
            raise NotApplicable("a section cannot carry its axial force")
        first = side * min(2e-5 / section.shape.depth, abs(ultimate.curvature) / 100)
        curvatures = np.array([-5 * first, 0, *np.geomspace(first, ultimate.curvature, CURVATURES)])
        return curvatures, np.array([*(layers.moment(each, axial) for each in curvatures[:-1]), ultimate.moment])

    def deflections(self, last: float) -> tuple[Array, Array]:
        """Loads up to the level `last`, and the deflections that they add under the last leg's loads."""
        span, statics = self.span, self.span.statics
        if not statics.beam.is_determinate:
            raise NotApplicable("cracking moves the moments of a continuous girder, which only a run can follow")
        sections = [span.section(x) for x in span.stations]
        if any(leg.axial for section in sections for leg in section.legs):
            raise NotApplicable("the axial force changes with the load")
        levels = np.linspace(FIRST_LEVEL, last, LOAD_STEPS + 1)
        xs = (np.arange(SLICES) + 0.5) * span.length / SLICES

        def diagram(patches: list[Patch]) -> Array:
            return np.array([resultants(patches, x, 0).moment for x in xs])

        legs = np.array([diagram(leg) for leg in statics.legs])
        permanent = diagram([*statics.weight, *statics.deck]) + [
            resultants(statics.constant, x, centroid).moment
            for x, centroid in zip(
                xs, np.interp(xs, statics.beam.slices.middles, statics.beam.slices.centroids), strict=True
            )
        ]
        moments = permanent + np.array([statics.factors(level) for level in levels]) @ legs
        nearest = np.abs(xs[:, None] - span.stations).argmin(axis=1)
        curvatures = np.zeros_like(moments)
        for number, section in enumerate(sections):
            ours = moments[:, nearest == number]
            for side in (SAGGING, HOGGING):
                if (moving := side * (ours - ours[0]) > 1e-9 * abs(moments).max()).any():
                    bent, resisted = self.curve(section, side, section.constant.axial)
                    # Under a rising load, a section jumps over the dip that follows cracking.
                    found = np.interp(side * ours, np.maximum.accumulate(side * resisted), bent)
                    curvatures[:, nearest == number] += (found - found[0]) * moving
        unit = legs[-1] / span.member.legs[-1].total  # by virtual work
        unit = np.where([span.stages.is_clamped(x) for x in xs], 0, unit)
        return np.array([statics.load(level) for level in levels]), curvatures @ unit * span.length / SLICES

"""The long-term losses of each table of prestressing steel, along its length."""

import functools
from collections.abc import Callable

import numpy as np

from strutfield.checks.sections.capacity import MissingLibrary, NotApplicable
from strutfield.checks.sections.shape import Shape
from strutfield.checks.sections.steel import Layer
from strutfield.codes.aashto import losses as aashto
from strutfield.codes.ageing import Ages, Creeping, Loss, LossMethod, Years
from strutfield.codes.eurocode import losses as eurocode
from strutfield.life.sites import NewGirder, Slice
from strutfield.member.member import Member
from strutfield.member.steel import LineSteel
from strutfield.model.errors import ModelError
from strutfield.model.life import APPROXIMATE, EC2, REFINED, Computed, Life
from strutfield.model.life_problems import loss_methods, usual_method

METHODS: dict[str, LossMethod] = {APPROXIMATE: aashto.approximate, REFINED: aashto.refined, EC2: eurocode.loss}
STATIONS = 41  # along each table
AT_RELEASE = 0.8  # of fc, where fci is unknown: AASHTO LRFD, 5.4.2.3.2
DECK_CURED = 1.0  # days


def drying_size(shape: Shape) -> float:
    """The volume of the bare girder over its surface."""
    heights, widths = shape.profile.heights, shape.profile.widths
    return shape.girder.area / float(widths[0] + widths[-1] + 2 * np.hypot(np.diff(heights), np.diff(widths) / 2).sum())


def midlength(steel: LineSteel) -> float:
    return float(steel.line[:, 0].min() + steel.line[:, 0].max()) / 2


class Ageing:
    """Of a `member` without damage."""

    def __init__(self, member: Member) -> None:
        model = member.model
        self.member, self.life, self.methods = member, model.life or Life(), loss_methods(model)
        self.is_european = usual_method(model) == EC2
        release, today = self.life.release, self.life.today
        self.ages = Ages(release, min(max(self.life.deck, release), today), today)
        self.girder = NewGirder(member)
        self.slice_at: Callable[[float], Slice] = functools.cache(self.girder.slice_at)
        self.years: Callable[[Shape], Years] = functools.cache(self._years)

    def _concrete(self, fc: float, fci: float, size: float, cured: float) -> Creeping:
        humidity, safety = 100 * self.life.humidity, self.member.model.safety
        if self.is_european:
            margin = safety.concrete_margin if safety and safety.strengths == "mean" else 0
            return eurocode.Concrete(fc - margin, size, humidity, cured)
        return aashto.Concrete(fci, size, humidity, cured)

    def _years(self, shape: Shape) -> Years:
        fc, deck = self.member.concrete.fc, self.member.deck
        fci = self.member.model.concrete.fci or AT_RELEASE * fc
        girder = self._concrete(fc, fci, self.life.volume_to_surface or drying_size(shape), self.ages.release)
        slab = None
        if deck:
            slab = self._concrete(deck.concrete.fc, AT_RELEASE * deck.concrete.fc, deck.thickness / 2, DECK_CURED)
        return Years(self.ages, 100 * self.life.humidity, fci, girder, slab)

    def loss(self, here: Slice, layer: Layer) -> Loss:
        site = here.site(layer, self.member.concrete_at_release.Ec)
        return METHODS[self.methods[layer.steel.name]](self.years(here.shape), site, layer.steel, layer.stress)

    def along(self, steel: LineSteel) -> dict[float, Loss]:
        """By x. Steel without bond has one strain, and so the mean loss."""
        edges = np.linspace(steel.line[:, 0].min(), steel.line[:, 0].max(), STATIONS + 1)
        slices = map(self.slice_at, ((edges[:-1] + edges[1:]) / 2).round(6).tolist())
        found = {
            here.x: self.loss(here, each) for here in slices for each in here.layers if each.steel.name == steel.name
        }
        if not found:
            raise NotApplicable(f"{steel.name} does not run along the girder")
        return found if steel.bonded else dict.fromkeys(found, Loss(*np.mean([*found.values()], axis=0).tolist()))

    def at_midlength(self, steel: LineSteel) -> Loss:
        along = self.along(steel)
        return along[min(along, key=lambda x: abs(x - midlength(steel)))]


def computed_losses(member: Member) -> dict[str, Computed]:
    """For each table that names a method, or takes its code's."""
    found, (name, method) = {}, next(iter(loss_methods(member.model).items()))
    try:
        ageing = Ageing(member)
        for steel in (each for each in member.line_steel if each.name in ageing.methods):
            along = ageing.along(steel)
            found[steel.name] = loss = Computed(ageing.at_midlength(steel).total)
            loss.along = tuple(along), tuple(each.total for each in along.values())
    except MissingLibrary as refusal:
        raise ModelError(f"{name}.losses = {method!r}: {refusal}") from None
    except NotApplicable as refusal:
        raise ModelError(f"{name}.losses = {method!r}: cannot be computed, as {refusal}; give a stress") from None
    return found

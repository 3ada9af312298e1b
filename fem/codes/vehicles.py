"""Vehicles as trains of axles."""

from dataclasses import dataclass, replace
from typing import Literal

from strutfield.model.quantities import INCH, POUND
from strutfield.model.rating import Vehicle

KIP, FOOT = 1e3 * POUND, 12 * INCH
PAIR_SPACING = 14 * FOOT  # between the heavy axles of each truck in HL-93's pair


Category = Literal["design", "legal", "emergency", "permit"]


@dataclass(frozen=True)
class Train:
    """Axles that move together, with the lane load that goes with them."""

    name: str
    axles: tuple[float, ...]
    spacings: tuple[float, ...]  # the least
    lane: float = 0  # per length, wherever it adds
    stretch: tuple[int, float] | None = None  # the spacing that varies, and its greatest value
    relieving_axles: bool = True  # whether an axle counts where it lessens the effect
    hogging_only: bool = False  # whether it serves only the hogging moment near inner supports, and their reactions

    def paired(self, name: str, least: float, greatest: float) -> "Train":
        """Two of it, with this gap from the last axle of one to the first of the other."""
        spacings, stretch = (*self.spacings, least, *self.spacings), (len(self.spacings), greatest)
        return replace(self, name=name, axles=2 * self.axles, spacings=spacings, stretch=stretch, hogging_only=True)

    def scaled(self, axles: float, lane: float = 1) -> "Train":
        return replace(self, axles=tuple(axles * each for each in self.axles), lane=lane * self.lane)


@dataclass(frozen=True)
class LoadModel:
    """A vehicle as it is rated: the worst of its `trains` counts."""

    name: str
    category: Category
    trains: tuple[Train, ...]
    weight: float | None  # None for a notional load, which is no one vehicle
    given: Vehicle


def own_train(vehicle: Vehicle) -> Train:
    spacings = vehicle.spacings or ()
    stretch = next(((n, float(each[1])) for n, each in enumerate(spacings) if isinstance(each, tuple)), None)
    least = tuple(float(each[0] if isinstance(each, tuple) else each) for each in spacings)
    name = "vehicle and lane" if vehicle.lane else "vehicle"
    return Train(name, tuple(map(float, vehicle.axles or ())), least, vehicle.lane or 0, stretch)


def own_vehicle(vehicle: Vehicle) -> LoadModel:
    train = own_train(vehicle)
    return LoadModel(vehicle.name, vehicle.level or "permit", (train,), sum(train.axles), vehicle)

"""AASHTO's standard vehicles."""

import math
from dataclasses import replace

from strutfield.codes.vehicles import LoadModel, Train
from strutfield.model.quantities import FOOT, KIP
from strutfield.model.rating import Rating, Vehicle

PAIR_SPACING = 14 * FOOT  # between the heavy axles of each truck in HL-93's pair
EMERGENCY = "EV2", "EV3"

# Axles in kip from the front, and spacings in feet: the Manual for Bridge Evaluation, D6A.
LEGAL = {
    "Type 3": ((16, 17, 17), (15, 4)),
    "Type 3S2": ((10, 15.5, 15.5, 15.5, 15.5), (11, 4, 22, 4)),
    "Type 3-3": ((12, 12, 12, 16, 14, 14), (15, 4, 15, 16, 4)),
    "SU4": ((12, 8, 17, 17), (10, 4, 4)),
    "SU5": ((12, 8, 8, 17, 17), (10, 4, 4, 4)),
    "SU6": ((11.5, 8, 8, 17, 17, 8), (10, 4, 4, 4, 4)),
    "SU7": ((11.5, 8, 8, 17, 17, 8, 8), (10, 4, 4, 4, 4, 4)),
    "EV2": ((24, 33.5), (15,)),
    "EV3": ((24, 31, 31), (15, 4)),
}


def in_kip_and_feet(name: str, axles: tuple[float, ...], spacings: tuple[float, ...], lane: float = 0) -> Train:
    return Train(name, tuple(KIP * each for each in axles), tuple(FOOT * each for each in spacings), lane * KIP / FOOT)


def hl93(pair_spacing: float) -> list[Train]:
    """AASHTO LRFD, 3.6.1.2 and 3.6.1.3.1."""
    truck = in_kip_and_feet("truck and lane", (8, 32, 32), (14, 14), 0.64)
    tandem = in_kip_and_feet("tandem and lane", (25, 25), (4,), 0.64)
    pair = replace(truck, spacings=(14 * FOOT, pair_spacing)).paired("90% of two trucks and lane", 50 * FOOT, math.inf)
    trains = replace(truck, stretch=(1, 30 * FOOT)), tandem, pair.scaled(0.9, 0.9)
    return [replace(each, relieving_axles=False) for each in trains]


def legal_lane() -> list[Train]:
    one = in_kip_and_feet("75% of Type 3-3, and lane", *LEGAL["Type 3-3"], 0.2).scaled(0.75)
    trains = one, replace(one.paired("75% of two Type 3-3, and lane", 30 * FOOT, 30 * FOOT), stretch=None)
    return [replace(each, relieving_axles=False) for each in trains]


def standard_vehicle(name: str, given: Vehicle, rating: Rating) -> LoadModel:
    if name == "HL-93":
        return LoadModel(name, "design", tuple(hl93(rating.pair_spacing or PAIR_SPACING)), None, given)
    if name == "Legal lane":
        return LoadModel(name, "legal", tuple(legal_lane()), KIP * sum(LEGAL["Type 3-3"][0]), given)
    truck = replace(in_kip_and_feet("truck and lane" if given.lane else "truck", *LEGAL[name]), lane=given.lane or 0)
    return LoadModel(name, "emergency" if name in EMERGENCY else "legal", (truck,), sum(truck.axles), given)

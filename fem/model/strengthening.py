"""Where external tendons and FRP can go, and the girder as it is without its strengthening."""

import itertools
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from strutfield.meshes.loft import Loft
from strutfield.model import defaults
from strutfield.model.damage import named
from strutfield.model.defaults import tables
from strutfield.model.description import Description
from strutfield.model.errors import ModelError
from strutfield.model.frp import Frp
from strutfield.model.girder_problems import ROUNDING
from strutfield.model.paths import centre_line, placed
from strutfield.model.steel import Tendon

AnyModel = TypeVar("AnyModel", bound=Description)
STAGED = "tendons", "bars", "stirrups"
LONGEST_STRUT = 3  # depths, by which a deviator may hang below the soffit
SHORTEST_RUN = 200  # mm between two deviators
SHORTEST_FRP = 100  # mm


def is_strengthened(model: Description) -> bool:
    return bool(model.frp) or any(each.stage for _, each in tables(model, *STAGED))


def without_strengthening(model: AnyModel) -> AnyModel:
    """The tables that stay may get other numbers, and the damage follows them."""
    kept = {key: [(name, each) for name, each in tables(model, key) if not each.stage] for key in STAGED}
    names = {name: f"{key}[{number}]" for key in STAGED for number, (name, _) in enumerate(kept[key], 1)}

    def renamed(damage: Any) -> Any:
        given = {key: getattr(damage, key) for key in damage._given("steel", "ungrouted")}
        numbered = {key: named(words, names) for key, words in given.items() if "[" in words}
        return damage.model_copy(update={key: names[found[0]] for key, found in numbered.items() if found})

    left = {key: tuple(each for _, each in kept[key]) for key in STAGED}
    return model.model_copy(update=left | {"frp": (), "damage": tuple(map(renamed, model.damage))})


def refuse_frp(model: Description, what: str) -> None:
    if model.frp:
        raise ModelError(
            f"frp: {what} has no factor for debonding, which lower strengths hardly change; "
            "use the code's formulas for a design value, and a plain run for the mean strength"
        )


def external_problems(tendon: Tendon, model: Description) -> Iterable[str]:
    """It runs beside the web or within a cell, so only a slab that is as wide as the girder can be in its way."""
    if not (girder := defaults.loft(model)):
        yield "external = true: belongs to a girder; in a region give the tendon an ungrouted duct"
        return
    if model.deck and not (tendon.stage or tendon.after_deck):
        yield 'external = true: is stressed on the finished girder; add after_deck = true, or stage = "strengthening"'
    line = centre_line(placed(tendon, model), 0, girder.length)
    if np.diff(line[:, 0]).min() < SHORTEST_RUN or line[0, 0] < -ROUNDING or line[-1, 0] > girder.length + ROUNDING:
        yield (
            f"path = {line.tolist()}: must run from left to right between 0 and {girder.length:g} mm, with its "
            f"corners {SHORTEST_RUN} mm or more apart"
        )
        return
    is_closed = any(each.box or each.slab for each in (model.girder, *model.sections) if each)
    for (x0, y0), (x1, y1) in itertools.pairwise(line):
        xs = np.array([x0, *(x for x in girder.outline_xs if x0 < x < x1), x1])
        heights = np.interp(xs, (x0, x1), (y0, y1))
        rise, piece = heights - girder.soffit(xs), f"path, from [{x0:g}, {y0:g}] to [{x1:g}, {y1:g}] mm"
        if (heights > girder.top(xs) + ROUNDING).any():
            yield f"{piece}: would cut the top of the girder; keep the tendon below it"
        elif is_closed and rise.min() < -ROUNDING and rise.max() > ROUNDING:
            yield f"{piece}: would cut the bottom slab without a deviator; add a corner at the soffit, or stay above it"
        elif (rise < -LONGEST_STRUT * (girder.top(xs) - girder.soffit(xs))).any():
            yield f"{piece}: hangs more than {LONGEST_STRUT} depths below the soffit; check its heights"


def frp_extent(frp: Frp, girder: Loft) -> tuple[float, float]:
    return frp.from_ or 0, girder.length if frp.to is None else frp.to


def stations(frp: Frp, girder: Loft) -> list[float]:
    start, end = frp_extent(frp, girder)
    return [start, *(float(x) for x in girder.outline_xs if start + 1 < x < end - 1), end]


def face_width(frp: Frp, model: Description, girder: Loft) -> float:
    """The least along its length."""
    if frp.face == "top" and model.deck:
        return model.deck.width
    return min(float(girder.section(x)[1].widths[-1 if frp.face == "top" else 0]) for x in stations(frp, girder))


def frp_problems(frp: Frp, model: Description, girder: Loft) -> Iterable[str]:
    start, end = frp_extent(frp, girder)
    if end > girder.length + ROUNDING or end - start < SHORTEST_FRP:
        yield (
            f"from = {start:g} and to = {end:g} mm: must be in rising order, {SHORTEST_FRP} mm or more apart, and "
            f"between the girder's ends at 0 and {girder.length:g} mm"
        )
        return
    xs = np.array(stations(frp, girder))
    low, high = girder.soffit(xs), girder.top(xs) + defaults.deck_depth(model)
    if frp.face and frp.width and frp.width > (face := face_width(frp, model, girder)) + 0.01:
        yield f"width = {frp.width:g} mm: the {frp.face} is only {face:g} mm wide; narrow it, and add thickness instead"
    if frp.wrap == "full" and (model.deck or girder.section(start)[1].widths.max() > 1.01 * girder.web(xs)[:, 2].min()):
        yield 'wrap = "full": a flange or a deck is in its way; use "U" or "sides"'
    bonded = {"soffit": (low.min(), low.max()), "top": (high.min(), high.max())}.get(frp.face or "")
    bottom, top = bonded or (girder.web(xs)[:, 0].min(), girder.web(xs)[:, 1].max())
    for name, damage in tables(model, "damage"):
        reaches = (damage.from_ or 0) < end and (girder.length if damage.to is None else damage.to) > start
        if damage.spalled and reaches and damage.spalled[0] <= top + 1 and damage.spalled[1] >= bottom - 1:
            key = "face" if frp.face else "wrap"
            yield (
                f"{key} = {getattr(frp, key)!r}: {name} has spalled it, so there is nothing to bond to; keep the FRP "
                "clear of that length or, if the concrete is repaired first, remove the spall"
            )

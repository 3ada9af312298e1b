"""Which method gives the long-term losses of each table, and where a method does not hold."""

from collections.abc import Iterable

from strutfield.model.defaults import tables
from strutfield.model.description import Description
from strutfield.model.display import US, units_of
from strutfield.model.life import APPROXIMATE, EC2, REFINED
from strutfield.model.quantities import PSI

HIGHEST_FC = {APPROXIMATE: 10e3 * PSI, REFINED: 15e3 * PSI, EC2: 90}


def usual_method(model: Description) -> str:
    """One of the code whose method is named, or else of the rating's code, or else of that which suits the units."""
    named = [each.losses for _, each in tables(model, "strands", "tendons") if isinstance(each.losses, str)]
    is_american = model.rating.code == "aashto" if model.rating else units_of(model) is US
    if named[0] == EC2 if named else not is_american:
        return EC2
    is_ordinary = model.deck and all(each._given("stage") for each in model.tendons)
    return APPROXIMATE if is_ordinary and model.concrete.fc <= HIGHEST_FC[APPROXIMATE] * 1.001 else REFINED


def loss_methods(model: Description) -> dict[str, str]:
    """By the names of the tables whose losses are still to be computed."""
    methods = {}
    for name, steel in tables(model, "strands", "tendons"):
        is_silent = steel.stress is None and "losses" not in steel.model_fields_set and not steel._given("stage")
        if isinstance(steel.losses, str):
            methods[name] = steel.losses
        elif model.life and is_silent:
            methods[name] = usual_method(model)
    return methods


def life_problems(model: Description) -> Iterable[str]:
    methods, fc = loss_methods(model), model.concrete.fc
    shapes = [each for each in (model.girder, *model.sections) if each]
    is_hollow = any(each.box or each.double_tee or (each.slab and each.slab.voids) for each in shapes)
    for name, method in methods.items():
        key = f"{name}.losses = {method!r}"
        if not model.girder:
            yield f"{key}: the methods are for girders; give the loss as a stress"
        elif method == APPROXIMATE and name.startswith("tendons"):
            yield f'{key}: is only for pretensioned strands; use "{REFINED}"'
        elif fc > HIGHEST_FC[method] * 1.001:
            cure = f'use "{REFINED}"' if method == APPROXIMATE else "give the loss as a stress"
            yield f"{key}: holds up to fc = {HIGHEST_FC[method]:.0f} MPa, and concrete.fc is {fc:g} MPa; {cure}"
        elif (method == EC2) != (next(iter(methods.values())) == EC2):
            yield f"{key}: other steel follows another code, and the concrete can creep by only one; choose one code"
    if is_hollow and set(methods.values()) - {APPROXIMATE} and not (model.life and model.life.volume_to_surface):
        yield (
            "life.volume_to_surface is missing; a section with several webs needs it for its creep and shrinkage, "
            "so give its area over the perimeter that dries"
        )

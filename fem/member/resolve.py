"""The one step from a model, as it was typed, to a member."""

from dataclasses import replace
from typing import Any

import numpy as np

from strutfield.materials.law import Law
from strutfield.materials.laws import LAWS
from strutfield.member.actions import paired, resolve_legs, resolve_load, resolve_supports
from strutfield.member.assumptions import assumptions, prestress_assumptions
from strutfield.member.concrete import resolve_at_release, resolve_concrete
from strutfield.member.damage import damaged, resolve_damage
from strutfield.member.doubts import doubts
from strutfield.member.girder import DeckSlab, GirderGeometry
from strutfield.member.member import DECK, MAIN, Member, RegionZone
from strutfield.member.resolve_frp import resolve_frp
from strutfield.member.resolve_steel import resolve_steel, resolve_stirrups
from strutfield.member.steel import LineSteel, SmearedSteel
from strutfield.meshes.lines import contains
from strutfield.model.actions import Analysis
from strutfield.model.defaults import loft, tables
from strutfield.model.display import units_of
from strutfield.model.errors import ModelError
from strutfield.model.life_problems import loss_methods
from strutfield.model.model import Model
from strutfield.model.paths import placed
from strutfield.model.strengthening import is_strengthened, without_strengthening


def anchored_steel(name: str, table: Any, model: Model, length: float) -> LineSteel | SmearedSteel:
    """With the bond of the weaker of the concretes in which its two ends lie."""
    steel = resolve_steel(name, table, model.concrete.fc, length)
    if not isinstance(steel, LineSteel):
        return steel
    ends, girder = steel.line[[0, -1]], loft(model)
    strengths = np.full(2, float(model.concrete.fc))
    if girder and model.deck:
        strengths[ends[:, 1] > girder.top(ends[:, 0])] = model.deck.fc
    for zone in model.zones:
        if zone.outline and zone.concrete:
            strengths[contains(np.array(zone.outline, dtype=float), ends)] = zone.concrete.fc
    return steel if (fc := float(strengths.min())) == model.concrete.fc else resolve_steel(name, table, fc, length)


def law_of(model: Model) -> Law:
    """A stored result may name a law that its author added. It can be drawn and checked without that law."""
    return LAWS.get(model.analysis.law) or LAWS[Analysis().law]


def built(model: Model) -> Member:
    """Without any losses that are still to be computed."""
    law = law_of(model)
    main, girder, deck = model.concrete, loft(model), model.deck

    mixes, zones = [main], []
    for name, zone in tables(model, "zones"):
        zones.append(RegionZone(name, zone.name, zone.outline, zone.thickness, len(mixes) if zone.concrete else None))
        mixes += [zone.concrete] if zone.concrete else []
    concretes = [resolve_concrete(mix, main, law, bool(model.panel)) for mix in (*mixes, deck) if mix]
    haunch = (deck.haunch.depth, deck.haunch.width) if deck and deck.haunch else ()
    slab = DeckSlab(deck.width, deck.thickness, concretes[DECK], *haunch) if deck else None
    geometry = GirderGeometry(model, girder, concretes[MAIN], slab) if girder else None
    supports = resolve_supports(dict(tables(model, "supports")), girder)

    length = girder.length if girder else 0
    loads = [resolve_load(name, load, girder) for name, load in tables(model, "loads")]
    defects = resolve_damage(model)
    return Member(
        model=model,
        title=model.title,
        units=units_of(model),
        analysis=model.analysis,
        girder=geometry,
        region=model.region,
        panel=model.panel,
        zones=zones,
        concretes=concretes,
        concretes_at_release=[resolve_at_release(mix, main, law, bool(model.panel)) for mix in mixes],
        steel=[
            damaged(anchored_steel(name, placed(each, model), model, length), defects)
            for name, each in tables(model, "strands", "tendons", "bars")
        ],
        stirrups=[damaged(resolve_stirrups(*each), defects) for each in tables(model, "stirrups")],
        frp=[resolve_frp(*each, model, geometry) for each in tables(model, "frp") if geometry],
        defects=defects,
        supports=paired(supports, geometry) if geometry else supports,
        loads=loads,
        legs=resolve_legs(loads),
        gauges=dict(tables(model, "gauges")),
    )


def with_losses(model: Model) -> Model:
    """With the losses of its methods in their place, so that they stay when its strengths or loads are factored."""
    if not loss_methods(model):
        return model
    from strutfield.life.losses import computed_losses  # it needs the line analysis, which a plain run does not load

    found = computed_losses(built(model.model_copy(update={"damage": ()})))

    def settled(name: str, table: Any) -> Any:
        if name in found and found[name] >= table.jacking:
            raise ModelError(f"{name}.jacking = {table.jacking:g} MPa: its losses are {found[name]:.0f} MPa; raise it")
        return table.model_copy(update={"losses": found[name]}) if name in found else table

    keys = model._given("strands", "tendons")
    return model.model_copy(update={key: tuple(settled(*each) for each in tables(model, key)) for key in keys})


def resolve(model: Model) -> Member:
    member, law = replace(built(with_losses(model)), model=model), law_of(model)
    member = replace(member, doubts=doubts(member))
    return replace(member, assumptions=assumptions(member, law), prestress_assumptions=prestress_assumptions(member))


def without_damage(member: Member) -> Member:
    return resolve(member.model.model_copy(update={"damage": ()})) if member.defects else member


def before_strengthening(member: Member) -> Member | None:
    """None if it has none."""
    return resolve(without_strengthening(member.model)) if is_strengthened(member.model) else None

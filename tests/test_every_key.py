"""Each key of a girder's model is used, refused or named as unused, by `run`, by `check` and by `rate`."""

import copy
import dataclasses
import sys
from typing import get_args

import numpy as np
import pytest

import strutfield as sf
from strutfield.elements.discretise import discretise
from strutfield.member.member import Member
from strutfield.member.unread import Command, unread_by
from strutfield.model.table import Table

AT = 800  # within the development lengths
STRAND = {"count": 4, "area": 99, "diameter": 12.7, "height": 60, "jacking": 1300, "losses": 100}
TENDON = {"area": 300, "path": [[0, 400], [500, 250], [4000, 400]], "jacking": 1200, "duct": {"diameter": 60}}
GIRDER = {
    "girder": {"length": 4000, "profile": [[0, 200], [600, 200]]},
    "concrete": {"fc": 45},
    "deck": {"width": 600, "thickness": 120, "fc": 30, "haunch": {"depth": 20, "width": 150}},
    "strands": [STRAND],
    "tendons": [TENDON | {"friction": 0.1}],
    "bars": [{"area": 400, "cover": 40, "fy": 500, "ends": "straight", "from": 300}],
    "stirrups": [{"area": 100, "spacing": 200, "fy": 500}],
    "damage": [{"steel": "bars[1]", "loss": 0.2, "from": 600, "to": 2200}],
    "supports": [{"x": 200}, {"x": 3800}],
    "loads": [{"from": 200, "to": 3000, "force": 2e4, "constant": True}, {"x": 2000}],
    "analysis": {"mesh_size": 400},
    "rating": {"vehicles": [{"name": "axle", "axles": [1e5], "level": "design"}]},
}
BY_HEIGHT, POINT = {"cover": None, "height": 90}, {"from": None, "to": None, "x": 1500}
PATH = {"path": [[0, 90], [2000, 50], [4000, 90]], "height": None, "cover": None, "from": None}
STEEL = {"count": 2, "area": 140, "diameter": 15, "from": 100, "to": 1000, "bond": 2, "angle": 0, "ratio": 0.01}
STEEL |= {"zone": "web", "height": 80, "path": PATH, "shape": PATH | {"shape": "spline"}}
PRESTRESS = {"stress": {"stress": 900, "losses": 0}, "jacking": 1100, "losses": 200, "fpu": 1700, "Ep": 18e4}
PRESTRESS |= {"fpy": 1500, "relaxation": "normal"}
MIX = {"fc": 38, "ft": 2, "eps0": 0.0035, "Ec": 25e3, "unit_weight": 22e-6}
TEE = {"depth": 600, "width": 500, "flange": 100, "stem": 200}
# Another value for each key. A dictionary that has the key itself also has the others that must change with it.
CHANGES = {
    "girder": {"length": 4100, "profile": [[0, 250], [600, 200]]},
    "concrete": MIX | {"fci": 30, "aggregate": 10},
    "deck": MIX | {"width": 700, "thickness": 150, "haunch": {"depth": 40, "width": 100}},
    "strands": STEEL | PRESTRESS | {"transfer_length": 900, "debonded": 300, "development_length": 3000},
    "tendons": STEEL | PRESTRESS | {"plate": 150, "friction": 0.3, "wobble": 5e-6, "anchor_set": 3, "jacked_at": "end"},
    "bars": STEEL | {"height": BY_HEIGHT, "fy": 400, "fu": 700, "Es": 18e4, "ends": "head", "cover": 60, "face": "top"},
    "stirrups": {"area": 150, "spacing": 150, "fy": 400, "fu": 700, "Es": 18e4, "from": 900, "to": 600},
    "damage": {
        "from": 900,
        "to": 650,
        "steel": "stirrups",
        "loss": 0.4,
        "rupture_strain": 0.001,
        "heights": [300, 400],
    },
    "supports": {"x": 250, "plate": 200, "edge": "left", "fix": "x", "rigid": True, "held_down": True},
    "loads": {"x": POINT, "plate": POINT | {"plate": 300}, "from": 900, "to": 2000, "height": 300, "edge": "top"},
}
CHANGES["girder"] |= {key: {key: value, "profile": None} for key, value in (("section", "Tx28"), ("tee", TEE))}
CHANGES["girder"] |= dict.fromkeys(("box", "slab", "double_tee"), TEE)
CHANGES["strands"] |= {"hold_downs": [2000], "end_height": {"hold_downs": [2000], "end_height": 200}}
CHANGES["tendons"] |= {"path": TENDON["path"][::2], "duct": {"diameter": 80, "grouted": False}, "after_deck": True}
CHANGES["tendons"] |= {"external": {"external": True, "after_deck": True}, "stage": "strengthening"}
CHANGES["bars"] |= {"development_length": 2000, "stage": "strengthening"}
CHANGES["stirrups"] |= {"smeared": False, "welded_wire": True, "stage": "strengthening"}
CHANGES["damage"] |= {"cut": {"cut": 1, "loss": None}, "spalled": {"spalled": [0, 300], "steel": None}}
CHANGES["damage"] |= {"ungrouted": {"ungrouted": "tendons", "steel": None, "loss": None}, "stage": "service"}
CHANGES["loads"] |= {"force": 3e4, "angle": -60, "constant": False, "leg": 2, "kind": "DW", "before_deck": True}
TABLES = {
    "sections": [{"x": 0, "section": "Tx28"}],
    "diaphragms": [{"from": 1900, "to": 2100}],
    "end_blocks": [{"from": 0, "to": 900, "width": 300}],
    "openings": [{"x": 900, "height": 300, "diameter": 100}],
    "zones": [{"name": "web"}],
    "region": {"thickness": 200, "outline": [[0, 0], [900, 0], [0, 900]]},
    "panel": {"size": 900, "thickness": 100, "stress": {"xy": 1}},
    "frp": [{"face": "soffit", "width": 100, "thickness": 1.2, "Ef": 165e3, "ffu": 2800}],
    "life": {"today": "10 yr"},
    "gauges": [{"name": "sag", "at": [2000, 0]}],
}
# The girders in which a key acts that has no effect on the usual one.
WHERE_IT_ACTS = {
    "concrete.aggregate": {"stirrups": []},
    "supports.held_down": {"supports": [{"x": 200}, {"x": 500}, {"x": 3800}]},
    "supports.plate": {"stirrups": [GIRDER["stirrups"][0] | {"from": 1500}]},
    "tendons.diameter": {"tendons": [TENDON | {"area": None, "diameter": 20, "duct": None}]},
    "tendons.bond": {"damage": [{"steel": "tendons", "loss": 0.5, "from": 500, "to": 600}]},
}
SETTINGS = "codes", "rating", "safety", "analysis"  # these reach the commands as they were typed


def table_of(name):
    annotation = sf.Model.model_fields[name].annotation
    return next(
        each for each in (annotation, *get_args(annotation)) if isinstance(each, type) and issubclass(each, Table)
    )


def base(name, key=None):
    """A duct asks for Gmsh, and damage for the sound girder too, so each is left out where that saves time."""
    tables = copy.deepcopy(GIRDER)
    if name != "damage":
        del tables["damage"], tables["tendons"][0]["duct"]
    return tables | copy.deepcopy(WHERE_IT_ACTS.get(f"{name}.{key}", {}))


def changed(tables, name, key):
    if key is None:
        return tables | {name: TABLES[name]}
    table, value = tables[name][0] if isinstance(tables[name], list) else tables[name], CHANGES[name][key]
    table |= value if isinstance(value, dict) and key in value else {key: value}
    return tables


def numbers(value, seen):
    """All that the solver is given, but for the description of the member that goes with it."""
    if isinstance(value, Table | Member) or id(value) in seen:
        return []
    if isinstance(value, np.ndarray | float | int | str):
        return [np.asarray(value).tobytes()]
    seen[id(value)] = value
    value = list(value.items()) if isinstance(value, dict) else value
    parts = (
        value if isinstance(value, list | tuple) else vars(value).values() if dataclasses.is_dataclass(value) else ()
    )
    return [each for part in parts for each in numbers(part, seen)]


def outcome(command, tables, at=AT):
    """What it gives, and the keys that it says it has no use for."""
    model = sf.Model(**tables)
    if command == "run":
        return numbers(discretise(model), {}), " ".join(unread_by(Command.RUN, model))
    found = sf.rate(model, at=at) if command == "rate" else sf.check(model, at=at, methods=["aashto-2020", "aci318-19"])
    unused = [each for each in found.summary["warnings"] if "has no use for" in each]
    return found.summary | {"warnings": [each for each in found.summary["warnings"] if each not in unused]}, " ".join(
        unused
    )


def test_every_key_has_another_value_here():
    assert {*CHANGES, *TABLES, *SETTINGS, "title", "units"} == sf.Model.model_fields.keys()
    for name, keys in CHANGES.items():
        assert keys.keys() == {field.alias or key for key, field in table_of(name).model_fields.items()}


@pytest.mark.parametrize("command", ["run", "check", "rate"])
def test_no_key_of_the_member_is_ignored(command, monkeypatch):
    for constant in ("span.INTERVALS", "span.INTERVALS_IN_A_SPAN", "stages.SLICES", "shape.LAYERS", "steel.PIECES"):
        monkeypatch.setattr(f"strutfield.checks.sections.{constant}", 6)
    usual, ignored = {each: outcome(command, base(each))[0] for each in ("damage", None)}, []
    places = [(table, key) for table, keys in CHANGES.items() for key in keys] + [(table, None) for table in TABLES]
    for name, key in places:
        place, at = f"{name}.{key}" if key else name, None if (name, key) == ("supports", "plate") else AT
        try:
            results, unused = outcome(command, changed(base(name, key), name, key), at)
        except sf.ModelError:
            continue
        is_special = place in WHERE_IT_ACTS
        before = outcome(command, base(name, key), at)[0] if is_special else usual.get(name, usual[None])
        ignored += [place] * (results == before and place not in unused)
    assert ignored == []


@pytest.mark.parametrize("command", [sf.check, sf.rate, sf.run])
def test_every_setting_is_read_or_named(command, monkeypatch):
    def with_defaults(name, *left_out):
        fields = table_of(name).model_fields
        return {key: each.default for key, each in fields.items() if key not in left_out and each.default is not None}

    factors = {key: 1 for key in sf.RatingFactors.model_fields if not key.startswith(("design", "tand", "uni", "freq"))}
    rating = (
        with_defaults("rating", "other_lanes") | GIRDER["rating"] | {"factors": factors | {"multiple_presence": 1.1}}
    )
    rating |= {"adtt": 100, "pair_spacing": 5000, "impact": 0.2, "allowed_tension": 1, "shear_distribution": 1}
    codes = with_defaults("codes") | {"joint": "rough", "joint_width": 100, "aashto_fpo": "code"}
    settings = {"codes": codes, "rating": rating, "safety": with_defaults("safety") | {"model_factor": 1.2}}
    model = sf.Model(**GIRDER | settings | {"analysis": with_defaults("analysis") | GIRDER["analysis"], "damage": []})
    read, tables = (
        set(),
        {id(getattr(model, name)): name for name in SETTINGS} | {id(model.rating.factors): "rating.factors"},
    )

    def spy(table, key):
        caller = sys._getframe(1).f_globals["__name__"]
        if id(table) in tables and (
            caller == "strutfield.model.noted" or not caller.startswith(("strutfield.model", "pydantic"))
        ):
            read.add(f"{tables[id(table)]}.{key}")
        return object.__getattribute__(table, key)

    monkeypatch.setattr(Table, "__getattribute__", spy)
    said = " ".join(command(model).summary["warnings"])
    monkeypatch.undo()
    given = {f"{name}.{key}" for name in SETTINGS for key in getattr(model, name).model_fields_set}
    given |= {f"rating.factors.{key}" for key in factors}
    assert {key for key in given - read if key not in said and f"[{key.partition('.')[0]}]" not in said} == set()

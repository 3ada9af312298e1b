"""What must hold for the rating of any girder. Set STRUTFIELD_RATINGS for more seeds, and STRUTFIELD_FIRST_SEED."""

import functools
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from rated_girders import UNFACTORED, multiples, rated_girder, standing_at
from test_rating import reinforced

import strutfield as sf
from strutfield.checks.sections.line_beam import LineBeam, LineSupport, Slices
from strutfield.rating import moving

FIRST, COUNT = (int(os.environ.get(f"STRUTFIELD_{name}", usual)) for name, usual in (("FIRST_SEED", 7), ("RATINGS", 2)))
SEEDS = pytest.mark.parametrize("seed", range(FIRST, FIRST + COUNT))
METHODS = {"aashto": "aashto-2020", "eurocode": "ec2-2023"}
SAMPLING = 1.01  # the sections of two models differ a little


@functools.cache
def rated(seed):
    return multiples(rated_girder(seed))


def is_no_higher(new, old):
    return all(new[action] <= SAMPLING * old[action] + 1e-3 for action in old)


@SEEDS
def test_a_rating_is_never_above_the_check_of_any_position(seed):
    model, random = rated_girder(seed), np.random.default_rng(seed)
    model = model.replace(rating=model.rating.replace(factors=UNFACTORED))
    found, method, depth = multiples(model), METHODS[model.rating.code], model.sections[1].profile[-1][0]
    for front, way in ((6, 1), (random.uniform(depth, model.girder.length - depth), -1)):
        loaded, axles = standing_at(model, front, way)
        summary = sf.check(loaded, methods=method, factored=True).summary
        rows = {"tie": summary["other_checks"][f"{method}-tie"], "shear": summary["methods"][method]}
        # For an axle beside a bearing, a check moves its first section into the fan. A rating keeps the code's.
        is_near = any(abs(x - each.x) < 2.2 * depth for x, _ in axles for each in model.supports)
        in_a_fan = {
            key
            for key, row in rows.items()
            if is_near and min(abs(row["x_mm"] - x.x) for x in model.supports) < 1.1 * depth
        }
        rows["flexure"] = sf.check(loaded, methods="mahgoub").summary["flexure"]  # nominal, as its phi is ACI's
        allowed = {key: 1e3 * row["load_kN"] / sum(force for _, force in axles) for key, row in rows.items()}
        assert is_no_higher(found, {key: each for key, each in allowed.items() if key not in in_a_fan})


@SEEDS
def test_more_damage_never_raises_a_rating(seed):
    model = rated_girder(seed)
    first, *others = model.damage
    most, whole = (multiples(model.replace(damage=[first.replace(loss=each), *others])) for each in (0.99, 1))
    assert is_no_higher(rated(seed), multiples(model.replace(damage=[])))
    assert min(whole.values()) <= SAMPLING * min(most.values()) <= SAMPLING**2 * min(rated(seed).values())


@SEEDS
def test_more_weight_or_traffic_never_raises_a_rating(seed):
    model, vehicle = rated_girder(seed), rated_girder(seed).rating.vehicles[0]
    heavier = model.replace(loads=[model.loads[0].replace(force=2 * model.loads[0].force)])
    busier = model.replace(rating=model.rating.replace(vehicles=[vehicle.replace(lane=5)]))
    assert min(multiples(heavier).values()) <= min(rated(seed).values())
    assert is_no_higher(multiples(busier), rated(seed))


@SEEDS
def test_a_rating_is_continuous_in_the_geometry(seed):
    """At a length where our rules for an overhang change, and as a step grows out of nothing."""
    overhang = (1 / 3, 1 / 2, 1)[seed % 3]
    shorter = multiples(rated_girder(seed, overhang - 0.001, 0).replace(damage=[]))
    longer = multiples(rated_girder(seed, overhang + 0.001, 0.001).replace(damage=[]))
    assert min(longer.values()) == approx(min(shorter.values()), rel=0.015)


def test_a_rating_keeps_no_table_that_grows_with_the_square_of_its_spans(monkeypatch):
    monkeypatch.setattr(moving, "KEPT", 20)

    def peak(spans):
        tracemalloc.start()
        beam = LineBeam([LineSupport(1e4 * n) for n in range(spans + 1)], Slices.uniform(1e4 * spans, count=80 * spans))
        assert all(
            each.effects.any()
            for each in moving.SectionLines(beam, (0, 1e4 * spans), np.arange(200, 1e4 * spans, 1000)).values()
        )
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(16) < 16 * 1e6  # a table of every position against every slice would take 33 MB
    long = LineBeam([LineSupport(1e4 * n) for n in range(41)], Slices.uniform(4e5, count=400))
    line = moving.SectionLines(long, (0, 4e5), [205e3])[205e3]
    assert np.ptp(line.positions) < 22e4  # each span passes on 0.27 of a moment, and nine of them 1e-5


def test_a_new_code_is_one_folder(tmp_path):
    """This one is the Eurocode with twice its load factor."""
    (folder := tmp_path / "severe").mkdir()
    (folder / "__init__.py").write_text(
        'from strutfield.codes.inputs import Inputs\nINPUTS = Inputs(("LM1",), (), (), "sv_")'
    )
    (folder / "code.py").write_text(
        "from strutfield.codes.eurocode.code import *\n"
        "class Traffic(EurocodeTraffic):\n"
        "    def strength_levels(self, *given):\n"
        "        return {key: x._replace(value=2 * x.value) for key, x in super().strength_levels(*given).items()}\n"
        "class Sections(EurocodeResistance):\n"
        "    CURRENT, OLDER = ('severe',), ()\n"
        "CODE = Code({'severe': shear_2023.SIMPLE}, {}, Sections, Traffic)\n"
    )
    model = reinforced(loads=[sf.Load(x=3000)], rating={"code": "eurocode"})
    script = (
        f"import strutfield.codes; strutfield.codes.__path__.append({str(tmp_path)!r}); import strutfield as sf\n"
        f"model = sf.read_model({str(sf.write_model(model, tmp_path / 'a.toml'))!r})\n"
        "model = model.replace(rating=model.rating.replace(code='severe'))\n"
        "print(sf.rate(model, at=2000).summary['ratings'][0]['factor'])\n"
        "print(*sf.check(model, methods='severe').summary['other_checks'])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    factor, row = done.stdout.split()
    assert (2 * float(factor), row) == (approx(sf.rate(model, at=2000).summary["ratings"][0]["factor"]), "severe-tie")

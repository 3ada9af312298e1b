"""The search of a rating by finite elements, against a run in every position.

The scan of HL-93 takes minutes, so it needs STRUTFIELD_SCAN=1. Its positions, and the sum from a peak to a factor,
are written here without the search's own code.
"""

import itertools
import json
import os

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT

import strutfield as sf
from strutfield.benchmarks import rating_scan
from strutfield.cli import main
from strutfield.elements.discretise import discretise
from strutfield.processes import processes
from strutfield.rating.by_elements.routes import Position
from strutfield.rating.by_elements.trial import Trial, run_trial

KIP, FOOT = 4448.2216, 304.8
SEED = 11
STEP = 2 * FOOT
TRUCK, TANDEM, LANE = (32 * KIP, 32 * KIP, 8 * KIP), (25 * KIP, 25 * KIP), 0.64 * KIP / FOOT


def test_the_search_is_within_three_percent_of_a_scan_on_a_seeded_girder(capsys):
    assert {"overhang", "step"} <= set(rating_scan.features_of(SEED))
    assert (
        main(["benchmark", "search", "--first", str(SEED), "--count", "1", "--rows", "4", "--workers", "1", "--json"])
        == 0
    )
    (row,) = json.loads(capsys.readouterr().out)["girders"]
    assert row["ratio"] == pytest.approx(1, abs=0.03) and row["positions"] >= 20


def test_the_seeded_girders_have_every_combination_of_features_and_a_bad_option_is_named(capsys):
    models = [rating_scan.girder(seed) for seed in range(1, 16)]
    overhang = [max(each.supports[0].x, each.girder.length - each.supports[-1].x) > 260 for each in models]
    kinds = {
        (has, bool(x.sections), len(x.supports) > 2, bool(x.damage)) for has, x in zip(overhang, models, strict=True)
    }
    assert len(kinds) == 15
    assert main(["benchmark", "search", "--rows", "1"]) == main(["benchmark", "--count", "2"]) == 2
    assert "--rows = 1: must be from 3 to 40" in capsys.readouterr().err


def bulb_tee():
    return sf.read_model(ROOT / "fem" / "commands" / "rating.toml")


def continuous_tee():
    model = sf.read_model(EXAMPLES / "continuous-tee.toml")
    return model.replace(loads=model.loads[:1], rating=sf.Rating(), analysis=sf.Analysis(mesh_size=150))


def strengthened_tee():
    """With stirrups that hold its diagonal cracks."""
    return (model := continuous_tee()).replace(stirrups=[model.stirrups[0].replace(area="2 #4", spacing="9 in")])


def positions(supports):
    """Both girders are symmetric, so the vehicle drives one way, over all spans, with each set of them loaded."""
    spans = list(itertools.pairwise(supports))
    patterns = [each for count in range(len(spans)) for each in itertools.combinations(spans, count + 1)]
    trains = [(TRUCK, (0, rear * FOOT, (rear + 14) * FOOT)) for rear in ((14, 22, 30) if len(spans) > 1 else (14,))]
    for loaded, (weights, offsets) in itertools.product(patterns, [*trains, (TANDEM, (0, 4 * FOOT))]):
        for first in np.arange(supports[0] - offsets[1], supports[-1], STEP):
            on = [(first + x, weight) for x, weight in zip(offsets, weights, strict=True)]
            on = tuple((x, weight) for x, weight in on if any(start < x < end for start, end in loaded))
            if sum(weight for _, weight in on) > 45 * KIP:
                yield Position("scan", on, LANE, loaded, 1.25, 1.5)


@pytest.mark.skipif(not os.environ.get("STRUTFIELD_SCAN"), reason="it takes minutes")
@pytest.mark.parametrize(
    ("girder", "phi_flexure"),
    [(bulb_tee, 1.0), (strengthened_tee, 0.9), (continuous_tee, 0.9)],
)
def test_the_search_is_within_two_percent_of_a_dense_scan(girder, phi_flexure):
    model = girder().replace(rating=sf.Rating(vehicles=["HL-93"], shear_distribution=0.8, moment_distribution=0.8))
    summary = sf.rate(model, method="fe").summary
    found = next(each for each in summary["ratings"] if each["method"] == "fe")["factor"]
    mesh = discretise(model.replace(loads=[*model.loads, sf.Load(**{"from": 0, "to": model.girder.length})])).mesh

    def scanned(places, phi):
        """Each run goes on until it fails, or has a factor 3% above that of the search."""
        ceiling = 1.03 * found * 1.75 * 0.8 / phi
        trials = [Trial(model, mesh, each, phi, 0.33, summary["axle_length_mm"], ceiling) for each in places]
        with processes() as pool:
            outcomes = list(pool.map(run_trial, trials))
        assert all(each["status"] != "stopped" for each in outcomes)
        return [(phi * each["lanes"] / 0.8 / 1.75, each, place) for each, place in zip(outcomes, places, strict=True)]

    def is_flexural(outcome):
        return outcome["mode"] in ("flexure", "steel rupture") and not outcome["is_uncertain"]

    first = scanned(list(positions([each.x for each in model.supports])), 0.9)
    runs = [each for each in first if not is_flexural(each[1])]
    runs += scanned([place for _, outcome, place in first if is_flexural(outcome)], phi_flexure)
    runs.sort(key=lambda each: each[0])
    print(f"\nsearch {found:.4f} in {len(summary['runs'])} runs; scan {runs[0][0]:.4f} in {len(first)} positions")
    for factor, outcome, place in runs[:12]:
        print(f"{factor:.4f}", outcome["mode"], [round(x) for x, _ in place.axles], place.lanes)
    assert found == pytest.approx(runs[0][0], rel=0.02)

"""A defect or a bend that is smaller than an element has the same effect on any mesh."""

import numpy as np
import pytest
from helpers import FAULTS
from pytest import approx

import strutfield as sf
from strutfield.elements.discretise import discretise
from strutfield.member.resolve import resolve
from strutfield.member.spread_losses import SpreadLosses
from strutfield.meshes import lines


def fault(name, size=None, **tables):
    model = sf.read_model(FAULTS / f"{name}.toml").replace(**tables)
    return model.replace(analysis=model.analysis.replace(mesh_size=size)) if size else model


def test_a_pit_breaks_at_its_own_rupture_strain():
    result = sf.run(fault("pit-does-not-break"))
    record = result._record
    pit = record.structure.steel["pitted"] > 0
    carrying = [state.link_strain[pit][state.link_intact[pit] > 0.5].max(initial=0) for state in record.snapshots]
    # Half of it has broken at 1.25%, and the last round of a step may add a little.
    assert 0.009 < max(carrying) < 0.015 and record.snapshots[-1].link_intact[pit].min() == 0
    assert result.summary["failure_mode"] == "re-entrant corner" and "bars[1] broke" in str(result)
    assert result.summary["reactions_kN"][0] == approx(420, rel=0.1)


@pytest.mark.parametrize("size", [40, 75, 110])
@pytest.mark.parametrize(("start", "end"), [(1035, 1100), (1000, 1003)])
def test_a_gap_cuts_the_concrete_on_any_mesh(size, start, end):
    gap = [sf.Damage(**{"from": start, "to": end, "spalled": (0, 600)})]
    structure = discretise(fault("run-ignores-narrow-spall", size, damage=gap))
    gone = structure.concrete["absent"][structure.mix]
    assert structure.points.area[gone].sum() >= 0.7 * size * 600
    assert np.abs(structure.points.position[gone, 0] - (start + end) / 2).max() < size + (end - start) / 2


def test_a_beam_with_a_gap_has_next_to_no_strength_and_says_why():
    summary = sf.run(fault("run-ignores-narrow-spall")).summary
    assert summary["highest_load_kN"] < 0.15 * 550 and any("in two" in each for each in summary["warnings"])


def test_a_thin_layer_off_the_soffit_takes_only_its_own_volume():
    def volume(*damage):
        return discretise(fault("run-ignores-narrow-spall", damage=damage)).volume.sum()

    layer = sf.Damage(**{"from": 1000, "to": 4000, "spalled": (0, 19)})
    assert volume() - volume(layer) == approx(3000 * 19 * 300, rel=0.1)


def test_a_severed_stirrup_anchors_again_over_its_development_length():
    (stirrups,) = resolve(fault("run-ignores-thin-band-of-lost-stirrups")).stirrups
    length = 3 / 40 * (500 / 0.006895) / np.sqrt(30 / 0.006895) / 2.5 * 10  # ACI 318-19, for 10 mm legs
    places = np.array([(1000, 300), (1000, 305 + length / 2), (1000, 295 - length), (2000, 300)])
    assert SpreadLosses(stirrups, 30).share_left(places, 90) == approx([0, 0.5, 1, 1], abs=0.005)


def test_a_thin_band_of_cut_stirrups_costs_the_same_on_any_mesh_and_drawn_either_way():
    name = "run-ignores-thin-band-of-lost-stirrups"
    drawn = [each.replace(smeared=False) for each in fault(name).stirrups]
    models = fault(name), fault(name, 50), fault(name, 30), fault(name, stirrups=drawn)
    coarse, default, fine, discrete = (sf.run(each).summary["peak_load_kN"] for each in models)
    assert coarse < 0.6 * 550 and fine == approx(default, rel=0.05) and discrete == approx(coarse, rel=0.1)


def test_a_loss_narrower_than_the_spacing_takes_one_stirrup():
    def volume(smeared, *damage):
        model = fault("run-ignores-narrow-spall", damage=damage)
        structure = discretise(model.replace(stirrups=[model.stirrups[0].replace(smeared=smeared)]))
        return structure.links["volume"].sum()

    cut = sf.Damage(**{"from": 1030, "to": 1035, "steel": "stirrups", "loss": 1.0})
    assert [volume(each) - volume(each, cut) for each in (True, False)] == approx([157 * 600] * 2, rel=0.1)


def test_a_corner_becomes_an_arc_that_meets_both_legs():
    arc = lines.rounded(np.array([(0.0, 0), (1000, 0), (1000, 1000)]), 20, 500)
    radius = 20 / (np.sqrt(2) - 1)
    assert np.linalg.norm(arc[1:-1] - (1000 - radius, radius), axis=1) == approx(radius)
    assert arc[[1, -2]] == approx(np.array([(1000 - radius, 0), (1000, radius)]))


def test_a_kinked_tie_has_one_strength_as_a_girder_or_a_region_and_does_not_stall():
    girders = fault("kinked-tie"), fault("kinked-tie", 32)  # the default mesh, and half its size
    models = *girders, fault("region-stalls", 70), fault("region-stalls", 50)
    summaries = [sf.run(each).summary for each in models]
    coarse, fine, coarse_region, fine_region = (each["peak_load_kN"] for each in summaries)
    assert fine == approx(coarse, rel=0.05) and fine_region == approx(coarse_region, rel=0.05)
    assert fine_region == approx(fine, rel=0.02) and summaries[3]["iterations"] < 3 * summaries[2]["iterations"]

"""Long-term losses, camber and old steel, against worked values and closed forms."""

import numpy as np
import pytest
from helpers import FAULTS, beam, built
from pytest import approx

import strutfield as sf
from strutfield.checks.sections.shape import Properties
from strutfield.codes.aashto import losses as aashto
from strutfield.codes.ageing import Ages, Site, Years
from strutfield.codes.eurocode import losses as eurocode
from strutfield.materials.steel import STEEL, STRAND, steel_stress
from strutfield.member.resolve import resolve
from strutfield.model.quantities import INCH, PSI
from strutfield.safety.permanent import with_held_loads
from strutfield.safety.strengths import converted

KSI = 1000 * PSI
JACKED = {"count": 3, "area": 99, "diameter": 12.7, "height": 140, "jacking": 1300}
WEIGHTLESS = {"fc": 40, "fci": 30, "Ec": 33000, "unit_weight": 0}


def steel(**keys):
    return resolve(beam(strands=[JACKED | keys])).steel[0]


def summary(model):
    return sf.check(model, methods="aci318-19").summary


def test_the_approximate_method_gives_the_value_of_pgsupers_library():
    section = Properties(564858, 0, 1)
    site = Site(5180, 0, 5180 * (1396.19 - 13.65), section, section, 1, 1, 0, 0)
    years = Years(Ages(1, 60, 2000), 75, 5.2 * KSI, None, None)
    assert aashto.approximate(years, site, steel(), 0).total == approx(177.07, rel=0.001)
    assert aashto.approximate(years, site, steel(relaxation="normal"), 0).total == approx(177.07 + 7.6 * KSI, rel=0.001)


def test_creep_and_shrinkage_give_the_worked_values():
    assert aashto.Concrete(8 * KSI, 2.88 * INCH, 75, 1).creep(121, 1) == approx(0.8778, rel=0.002)
    concrete = eurocode.Concrete(40, 100, 70, 7)
    assert (concrete.creep(36500, 7), concrete.shrinkage(36500)) == approx((2.03, 347e-6), rel=0.005)


def test_the_eurocodes_loss_gives_the_worked_value():
    strand, section = steel(fpu=1860, Ep=195000), Properties(404717, 300, 3.678e10)
    years = Years(Ages(7, 7, 36500), 70, 0, eurocode.Concrete(40, 100, 70, 7), None)
    assert eurocode.relaxation(strand, 1300, 36500) == approx(50.5, rel=0.005)
    # The worked value counts the shrinkage from casting, of which 31e-6 is over when the steel is stressed.
    loss = eurocode.loss(years, Site(4200, 0, 0, section, section, 1, 35000, 12, 0), strand, 1300)
    assert loss.total + loss.shrinkage * 31 / (347 - 31) == approx(187, rel=0.01)


def test_the_refined_method_follows_a_calculation_by_hand():
    """A weightless rectangle of 200 by 400 under a deck of 600 by 100, in ksi where the code has constants."""
    deck = {"width": 600, "thickness": 100, "fc": 30, "Ec": 33000, "unit_weight": 0}
    life = {"release": 2, "deck": 90, "today": 20000, "humidity": 0.6}
    model = beam(concrete=WEIGHTLESS, deck=deck, life=life, strands=[JACKED | {"losses": "aashto-refined"}])

    def factors(days, fci, size):
        fci /= KSI
        return max(1.45 - 0.13 * size / INCH, 1) * 5 / (1 + fci) * days / (days + 12 * (100 - 4 * fci) / (fci + 20))

    psi_d, psi_f, psi_fd = (
        1.9 * 1.08 * factors(t - t0, 30, 200 / 3) * t0**-0.118 for t, t0 in ((90, 2), (2e4, 2), (2e4, 90))
    )
    eps_d, eps_f = (0.00048 * 1.16 * factors(t - 2, 30, 200 / 3) for t in (90, 2e4))
    centroid = (8e4 * 200 + 6e4 * 450) / 14e4
    inertia = 200 * 400**3 / 12 + 8e4 * (centroid - 200) ** 2 + 600 * 100**3 / 12 + 6e4 * (450 - centroid) ** 2
    bare, whole = 297 * (1 / 8e4 + 60**2 / (200 * 400**3 / 12)), 297 * (1 / 14e4 + (centroid - 140) ** 2 / inertia)
    ni, n = 2e5 / (33000 * 0.75**0.3), 2e5 / 33000
    fpt = 1300 / (1 + ni * bare)
    Kid, Kdf = (1 / (1 + ni * each * (1 + 0.7 * psi_f)) for each in (bare, whole))
    relaxation = fpt / 30 * (fpt / (0.9 * 1862) - 0.55)
    early = 2e5 * eps_d * Kid + ni * fpt * bare * psi_d * Kid + relaxation
    late = (2e5 * (eps_f - eps_d) + ni * fpt * bare * (psi_f - psi_d) - n * early * bare * psi_fd) * Kdf + relaxation
    force = 0.00048 * 1.16 * factors(19909, 24, 50) * 6e4 * 33000 / (1 + 0.7 * 1.9 * 1.08 * factors(19909, 24, 50))
    gain = n * force * (1 / 14e4 - (centroid - 140) * (450 - centroid) / inertia) * Kdf * (1 + 0.7 * psi_fd)
    found = summary(model)
    assert found["prestress"][0]["deck_shrinkage_MPa"] == approx(gain, rel=0.001)
    assert found["prestress"][0]["effective_MPa"] == approx(fpt - early - late - gain, rel=1e-4)
    assert found["prestress"][0]["long_term_loss_MPa"] == approx(early + late + gain, rel=0.001)

    # P e L2 / 8 E I, less a little for the transfer lengths; then creep, less that of the loss.
    at_release = 297 * fpt * 60 * 3600**2 / (8 * 2e5 / ni * 200 * 400**3 / 12)
    rises = [each["camber_mm"] for each in found["camber"]]
    assert rises[0] == approx(at_release, rel=0.03)
    assert rises[1] / rises[0] == approx(1 + psi_d - early / fpt * (1 + 0.7 * psi_d), rel=0.02)


def test_girders_made_continuous_get_the_restraint_of_the_closed_form():
    """Two equal spans of weight w: creep brings psi / (1 + 0.7 psi) of the -w L2 / 8 of a girder cast in one piece."""
    token = [JACKED | {"count": 1, "area": 1, "from": start, "to": start + 9950} for start in (0, 10050)]
    model = beam(
        girder={"length": 20000, "profile": [[0, 200], [400, 200]]},
        concrete={"fc": 40, "fci": 40},
        deck={"width": 20, "thickness": 20, "fc": 40, "unit_weight": 0},
        diaphragms=[{"from": 9950, "to": 10050}],
        strands=[each | {"losses": "aashto-refined"} for each in token],
        supports=[{"x": x, "plate": 20} for x in (10, 9940, 10060, 19990)],
        life={"release": 7, "deck": 7, "today": 20000},
    )
    psi = aashto.Concrete(40, 200 / 3, 70, 7).creep(20000, 7)
    expected = -24e-6 * 8e4 * 9950**2 / 8e6 * psi / (1 + 0.7 * psi)
    assert summary(model)["restraint_moments"][0]["moment_kNm"] == approx(expected, rel=0.04)


def test_a_run_and_a_check_have_the_same_losses_along_the_steel():
    model = beam(
        strands=[JACKED | {"height": 100}],
        life={},
        units="US",
        girder={"length": 9000, "profile": [[0, 200], [400, 200]]},
        supports=[{"x": 200}, {"x": 8800}],
        analysis={"mesh_size": 100},
    )
    result, system = built(model)
    stress = result._record.snapshots[-1].link_stress[next(system.structure.members())[1]]
    for x in (1500, 4500):
        force = sf.check(model, at=x, methods="aci318-19").summary["section"]["prestress_kN"]
        assert stress[x // 100] == approx(1e3 * force / 297, rel=0.004)
    # The weight takes 0.81 MPa more off the concrete at midspan, and Ep / Eci (1 + psi) K is about 15.
    assert stress[45] - stress[15] == approx(15 * 0.81, rel=0.15)


def test_factors_on_strengths_and_loads_leave_the_losses_alone():
    model = beam(strands=[JACKED | {"losses": "aashto-refined"}])
    for other in (converted(model, "design"), with_held_loads(model, 1.35)):
        assert resolve(other).steel[0].prestress.losses_along == resolve(model).steel[0].prestress.losses_along


def test_a_girder_of_1965_takes_its_codes_method():
    """By hand the loss is 10 x 175 x 4.608 / 789 + 12 + 2.4 = 24.6 ksi. With 26 ksi, Service III is 1.03."""
    model = sf.read_model(FAULTS / "no-losses-still-rated.toml")
    model = model.replace(life={"today": "60 yr"}, rating=model.rating.replace(vehicles=["HL-93"]))
    rating = sf.rate(model, at="40.5 ft")
    assert rating.summary["prestress"][0]["long_term_loss_MPa"] == approx(24.62 * KSI, rel=0.002)
    assert 1.03 < next(each["factor"] for each in rating.summary["ratings"] if each["action"] == "service") < 1.1
    assert "Shrinkage" in str(rating) and "no long-term losses" not in str(rating)


def test_stress_relieved_strand_has_its_own_limit_under_a_permit():
    model = sf.read_model(FAULTS / "stress-relieved-strand.toml")
    old = [each.replace(relaxation="normal") for each in model.strands]
    rating = sf.rate(
        model.replace(strands=old, rating=model.rating.replace(vehicles=model.rating.vehicles[-1:])), at="40.5 ft"
    )
    service = next(each for each in rating.summary["ratings"] if each["action"] == "service")
    assert service["terms"]["f_allowed_MPa"] == approx(0.9 * 0.85 * 250 * KSI)


@pytest.mark.parametrize("ratio", [0.9, 0.85, 0.8])
def test_embedded_strand_reaches_its_own_yield_stress_at_one_per_cent(ratio):
    record = np.rec.array([(STRAND, 0, 2e5, ratio * 1862, 1862, 0, 0.035, 0)], STEEL)[0]
    assert steel_stress(0.01, 0.0, record)[0] == approx(ratio * 1862, rel=0.025)
    assert steel_stress(0.035, 0.0, record)[0] == approx(1793, rel=0.005)
    for strain in (0.008, 0.02):
        (low, slope), (high, _) = (steel_stress(strain + step, 0.0, record) for step in (0, 1e-7))
        assert (high - low) / 1e-7 == approx(slope, rel=0.001)


def test_steel_that_yields_early_is_weaker_in_flexure():
    heavy = JACKED | {"count": 6, "losses": 200}
    new, old = (
        summary(beam(strands=[heavy | {"relaxation": each}]))["flexure"]["moment_kNm"] for each in ("low", "bar")
    )
    assert 0.8 / 0.9 < old / new < 0.98


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"life": {"deck": "2 yr", "today": 60}}, r"life.today = 60 d: must come after deck = 730.5 d"),
        ({"life": {"humidity": 70}}, r'life.humidity = 70: .*"70 %"'),
        ({"life": {"today": "60 mm"}}, "life.today = '60 mm': must be an age"),
        ({"strands": [JACKED | {"losses": "aashto-refine"}]}, "did you mean 'aashto-refined'"),
        ({"strands": [JACKED | {"losses": "aashto-approximate"}], "concrete": {"fc": 80}}, "holds up to fc = 69 MPa"),
        ({"tendons": [JACKED | {"losses": "aashto-approximate"}]}, "only for pretensioned strands"),
        ({"strands": [JACKED | {"losses": each} for each in ("ec2", "aashto-refined")]}, "choose one code"),
        ({"strands": [JACKED | {"fpy": 1000}]}, r"strands\[1\].fpy = 1000 MPa: must be from 0.7"),
        ({"strands": [JACKED | {"jacking": 1600, "relaxation": "normal"}]}, "above the yield stress"),
    ],
)
def test_bad_input_is_named(tables, message):
    with pytest.raises(sf.ModelError, match=message):
        beam(**tables)

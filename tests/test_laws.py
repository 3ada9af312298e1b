"""The laws at one point, against the printed values of Laskar, Wang, Hsu and Mo (2007) and closed forms."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import strutfield as sf
from strutfield.elements.discretise import discretise
from strutfield.materials import steel
from strutfield.materials.law import SURROUNDINGS
from strutfield.materials.laws import LAWS, smm
from strutfield.materials.parts import compression
from strutfield.materials.response import RESPONSE, keep, stress_change
from strutfield.solver.system import System

FC, EPS0, FT = 40.0, 0.002, 1.96


class Point:
    """One point of concrete, told about its surroundings by the test."""

    def __init__(self, law="smm-pc", axis=0.0, **around):
        self.concrete = LAWS[law].concrete(FC, EPS0, FT, prestressed=True, sequential=False).view(np.recarray)[()]
        self.law = LAWS[law].behaviour
        kinds = (self.law.history, self.law.held, RESPONSE, SURROUNDINGS, self.law.averaged)
        self.past, self.held, self.out, self.around, self.mean = (np.zeros(1, k).view(np.recarray)[0] for k in kinds)
        self.out["cos"], self.out["sin"] = np.cos(2 * axis), np.sin(2 * axis)  # where a crack would first open
        for name, value in ({"ratio": 0.01, "length": 50, "balance": 0.5, "reserve": 1.0} | around).items():
            self.around[name] = value
        self.around["capacity"] = 500 * self.around["ratio"]
        self.is_uniform = "opening" not in around  # then the averaged opening is its own
        self.hold()

    def hold(self):
        self.law.hold(self.out, self.concrete, self.past, self.around, self.mean, self.held)

    def commit(self):
        self.law.commit(self.out, self.concrete, self.around, self.held, self.past, self.mean)
        if self.is_uniform:
            self.around["opening"] = max(self.around["opening"], self.out["u1"])

    def stress(self, strain):
        keep(self.law.respond(*map(float, strain), self.concrete, self.past, self.held), self.out)
        return np.array([self.out["sx"], self.out["sy"], self.out["txy"]])

    def go(self, *strains):
        for strain in strains:
            stress = self.stress(strain)
            self.commit()
            self.hold()
        return stress

    def tangent(self, floor=0.0):
        return np.array(stress_change(self.out, floor, *np.eye(3)))


def uniaxial(strain):
    return (strain, -0.2 * strain, 0)


def steel_record(kind, fy, fu, stiffening=0.0, bare=False):
    return np.array([(kind, bare, 200000, fy, fu, stiffening, 0.05, 0)], dtype=steel.STEEL).view(np.recarray)[0]


STRAND = steel_record(steel.STRAND, 1676, 1862)
BAR = steel_record(steel.BAR, 415, 519, 0.04)
BARE_STRAND = steel_record(steel.STRAND, 1676, 1862, bare=True)
BARE_BAR = steel_record(steel.BAR, 415, 519, bare=True)
laws = st.sampled_from(["smm-pc", "smm", "fa-stm", "ra-stm", "mcft", "stress-field"])


@pytest.mark.parametrize(("beta", "product"), [(0, 1.15), (7, 0.51), (-7, 0.51), (17, 0.77), (24, 0)])
def test_deviation_and_prestress_factors(beta, product):
    assert smm.deviation_factor(beta) * smm.prestress_factor(beta) == approx(product, abs=0.005)


@pytest.mark.parametrize(
    ("fc", "opening", "printed"),
    [(38.69, 0.0146, 0.9 * 0.464), (34.76, 0.0293, 0.9 * 0.347), (48.46, 0.0211, 0.83 * 0.399)],
)
def test_sequential_softening_gives_table_4_8_2(fc, opening, printed):
    assert smm.sequential_softening(fc, opening, False) == approx(printed, rel=0.005)
    assert smm.sequential_softening(fc, opening, True) == approx(1.15 * printed, rel=0.005)


def test_softening_is_capped_and_has_no_prestress_factor_without_prestress():
    assert smm.softening(30.0, 0.0, 0.0, True) == 0.9
    assert smm.softening(64.0, 0.0075, 12.0, False) == approx(0.725 * 0.5 * 0.5)


def test_hsu_zhu_ratio():
    cases = [(0.0, False), (0.001, False), (0.003, False), (0.001, True)]
    assert [smm.hsu_zhu_ratio(*case) for case in cases] == approx([0.2, 1.05, 1.9, 1.9])


def test_the_falling_parabola_and_its_floor():
    assert [compression.falling_branch(x, 0.5) for x in (1.0, 4.5, 9.0)] == approx([1, 0.75, 0.1])


def test_prestressing_decompression_and_cracking():
    point = Point()
    sigma_ci = -0.9 * FC * (2 * 0.2 - 0.2**2)
    assert point.go(uniaxial(-0.2 * EPS0)) == approx([sigma_ci, 0, 0], abs=1e-9)
    eps_cx = -0.2 * EPS0 - sigma_ci / (2 * FC / EPS0)
    assert point.go(uniaxial((eps_cx - 0.2 * EPS0) / 2))[0] == approx(sigma_ci / 2)
    assert point.go(uniaxial(eps_cx + 1e-9))[0] == approx(0, abs=1e-4)
    assert point.go(uniaxial((eps_cx + 8e-5) / 2))[0] == approx(FT / 2)
    assert point.stress(uniaxial(8e-5))[0] == approx(FT)
    point.around["opening"] = 32e-5 - eps_cx
    point.hold()
    assert point.stress((32e-5, -0.2 * 8e-5, 0))[0] == approx(FT / 2, rel=0.01)


def test_a_crack_closes_along_its_secant_and_then_carries_compression():
    point = Point()
    opened = point.go((0.002, 0, 0), (0.002, 0, 0))[0]
    assert opened == approx(FT * (8e-5 / 0.002) ** 0.5, rel=0.005)
    assert point.stress((0.001, 0, 0))[0] == approx(opened / 2)
    assert point.stress((-1e-5, 0, 0))[0] == approx(-2 * FC / EPS0 * 1e-5, rel=0.01)


@pytest.mark.parametrize("length", [20, 200])
def test_cracks_far_from_steel_lose_half_their_strength_at_an_opening_set_by_the_fracture_energy(length):
    crack_strain = 0.073 * FC**0.18 / FT / (5 * length)
    point = Point(ratio=0, length=length)
    assert point.go(*np.linspace((8e-5, 0, 0), (8e-5 + crack_strain, 0, 0), 400))[0] == approx(FT / 2, rel=0.01)
    assert point.go(*[(8e-5 + 3 * crack_strain, 0, 0)] * 2)[0] == approx(FT / 4, rel=0.01)


def test_a_point_that_opens_more_than_its_neighbours_is_stronger_but_never_above_ft():
    point = Point(opening=0.002)
    published = point.go(*[(0.002, 0, 0)] * 3)[0]
    assert [point.stress((strain, 0, 0))[0] for strain in (0.004, 0.1)] == approx([1.5 * published, FT], rel=1e-3)


@given(st.lists(st.integers(0, 2**32), min_size=1, max_size=3, unique=True), laws)
def test_what_a_law_holds_depends_on_its_state_and_not_on_how_often_it_is_asked(seeds, law):
    point = Point(law, ratio=0.001, steel_cos=-1.0, steel_strain=0.001)
    point.go(*map(random_strain, seeds))
    once = point.held.item()
    point.hold()
    assert point.held.item() == once


def test_equal_biaxial_states():
    assert Point().stress((-0.8 * EPS0, -0.8 * EPS0, 0)) == approx([-0.9 * FC, -0.9 * FC, 0])
    assert Point().stress((0.8 * 8e-5, 0.8 * 8e-5, 0)) == approx([FT, FT, 0])


def test_a_settled_point_obeys_the_published_equations_on_the_applied_axes():
    point = Point(steel_cos=-1.5, steel_strain=0.001, opening=0.003)
    strain = (0.0013, 0.004, 0.006)
    for _ in range(200):
        point.past["permanent"] = 0
        sx, sy, txy = point.stress(strain)
        point.past["crack1"] = 0.001
        point.past["permanent"] = point.out["s2"] / (2 * FC / EPS0) - point.out["u2"]
        point.law.commit(point.out, point.concrete, point.around, point.held, (past := point.past.copy()), point.mean)
        point.past["nu12"] = past["nu12"]
        point.hold()

    angle = np.arctan2(2 * txy, sx - 1.5 - sy - 1.5) / 2
    e1, e2, g12 = rotated(strain, -angle, 0.5)
    beta = abs(np.degrees(np.arctan(g12 / (e1 - e2)) / 2))
    zeta = 0.9 / np.sqrt(1 + 400 * 0.003) * (1 - beta / 24) * (1.15 + beta * (0.09 * beta - 1) / 6)
    x = -e2 / (zeta * EPS0)
    s1, s2 = FT * np.sqrt(8e-5 / 0.003) * (1 + (e1 + 1.05 * e2) / 0.003) / 2, -zeta * FC * (2 * x - x**2)
    assert beta > 5 and x < 1
    assert rotated((sx, sy, txy), -angle) == approx([s1, s2, (s1 - s2) * g12 / (2 * (e1 - e2))], rel=1e-4)


def rotated(components, angle, shear=1.0):
    xx, yy, xy = components
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    tensor = turn @ np.array([[xx, shear * xy], [shear * xy, yy]]) @ turn.T
    return np.array([tensor[0, 0], tensor[1, 1], tensor[0, 1] / shear])


def random_strain(seed):
    random = np.random.default_rng(seed)
    return random.normal(size=3) * 10 ** random.uniform(-5, -2)


seeds = st.integers(0, 2**32)
histories = st.lists(seeds, max_size=3, unique=True).map(lambda each: [random_strain(2**33 + seed) for seed in each])


@given(histories, seeds.map(random_strain), st.sampled_from([0, 0.001, 0.01]), laws)
def test_concrete_tangent_matches_finite_differences(history, strain, ratio, law):
    point = Point(law, ratio=ratio, steel_cos=-1.0, steel_strain=0.001, opening=0.002, shortening=0.003)
    if history:
        point.go(*history)
    steps = 1e-6 * np.abs(strain).max() * np.eye(3)
    ahead, behind = (
        np.array(
            [(point.stress(strain + sign * step) - point.stress(strain)) / (sign * step.sum()) for step in steps]
        ).T
        for sign in (1, -1)
    )
    assume(np.allclose(ahead, behind, atol=1))  # not on a corner of the law
    point.stress(strain)
    assert point.tangent() == approx((ahead + behind) / 2, abs=0.05)
    stable = point.tangent(floor=10.0)
    assert stable == approx(stable.T, abs=1e-6) and np.linalg.eigvalsh(stable).min() > 0


@given(histories, seeds.map(random_strain), st.floats(-3.2, 3.2), laws)
def test_concrete_is_invariant_under_rotation(history, strain, angle, law):
    first = Point(law, steel_cos=-1.0, steel_strain=0.001)
    second = Point(law, angle, steel_cos=-np.cos(2 * angle), steel_sin=-np.sin(2 * angle), steel_strain=0.001)
    turned = second.go(*(rotated(each, angle, 0.5) for each in [*history, strain]))
    assert turned == approx(rotated(first.go(*history, strain), angle), abs=1e-6)


def test_embedded_strand():
    assert steel.steel_stress(0.005, 0.0, STRAND)[0] == approx(1000)
    assert steel.steel_stress(0.02, 0.0, STRAND)[0] == approx(4184 / (1 + (4184 / 1793) ** 5) ** 0.2)
    weaker = steel_record(steel.STRAND, 838, 931)
    assert steel.steel_stress(0.01, 0.0, weaker)[0] == approx(steel.steel_stress(0.02, 0.0, STRAND)[0] / 2)
    (strain,) = steel.strain_at_stress(np.array([1600.0]), np.array([STRAND]))
    assert steel.steel_stress(strain, 0.0, STRAND)[0] == approx(1600)


@pytest.mark.parametrize("record", [STRAND, BARE_STRAND])
def test_a_strand_reaches_any_prestress(record):
    """0.7 and 0.75 fpu are where the straight line hands over to the curve."""
    stresses = 1862 * np.concatenate([np.linspace(0, 0.9, 91), np.linspace(0.699, 0.701, 41), [0.7499, 0.7501]])
    strains = steel.strain_at_stress(stresses, np.array([record] * len(stresses)))
    assert [steel.steel_stress(strain, 0.0, record)[0] for strain in strains] == approx(stresses, abs=1e-6)


def test_bare_steel():
    assert steel.steel_stress(0.02, 0.0, BARE_STRAND)[0] == approx(4220 / (1 + (4220 / 1862) ** 6) ** (1 / 6))
    assert steel.steel_stress(0.0069, 0.0, BARE_STRAND)[0] == approx(1380)
    assert steel.steel_stress(0.02, 0.0, BARE_BAR)[0] == 415


@pytest.mark.parametrize(
    ("law", "strength", "tension"),
    [
        ("smm", 0.9 / 2, (8e-5 / 0.0075) ** 0.4),
        ("ra-stm", 5.8 / FC**0.5 / 2, (8e-5 / 0.0075) ** 0.4),
        ("fa-stm", 5.8 / FC**0.5 / 7**0.5, (8e-5 / 0.0075) ** 0.4),
        ("mcft", 1 / 2.075, 1 / (1 + 1.5**0.5)),
        ("stress-field", 0.75 ** (1 / 3) / 2.075, 0),
    ],
)
def test_each_law_gives_its_published_strength_and_tension(law, strength, tension):
    point = Point(law, opening=0.0075)
    assert point.go(*[(0.0075, 0, 0)] * 3)[0] == approx(FT * tension, abs=0.01)
    assert point.stress((0.0075, -EPS0, 0))[1] == approx(-strength * FC)


def test_mcft_tension_is_limited_by_what_the_steel_can_add_at_a_crack():
    assert Point("mcft", reserve=0.3).go(*[(0.0075, 0, 0)] * 3)[0] == approx(0.3, rel=1e-3)


def test_embedded_bar():
    assert steel.stiffening_parameter(2.0, 415, np.array([0.01, 0.001])) == approx([0.033456, 0.133824], rel=1e-4)
    yielded = 415 * (0.83 + 0.03 * 0.01 / 0.002075)
    assert steel.steel_stress(0.01, 0.0, BAR)[0] == approx(yielded)
    assert steel.steel_stress(0.009, 0.01 - yielded / 200000, BAR)[0] == approx(yielded - 200)
    assert steel.steel_stress(-0.01, 0.0, BAR)[0] == -415
    assert steel.steel_stress(0.04, 0.0, BAR)[0] == 519


@pytest.mark.parametrize("record", [STRAND, BAR, BARE_STRAND, BARE_BAR])
@pytest.mark.parametrize("plastic", [0.0, 0.004])
def test_steel_is_continuous_and_its_tangent_matches_finite_differences(record, plastic):
    strains = np.linspace(-0.0123, 0.0411, 500)
    stress, slope = np.array([steel.steel_stress(strain, plastic, record) for strain in strains]).T
    nudged = np.array([steel.steel_stress(strain + 1e-9, plastic, record)[0] for strain in strains])
    assert slope == approx((nudged - stress) / 1e-9, abs=1)
    assert np.abs(np.diff(stress) / np.diff(strains)).max() < 200001


def test_a_law_with_state_and_a_general_tangent_matches_its_closed_form():
    """Stiffer along x than along y, and for good a tenth as stiff once stretched: not coaxial, and with a memory."""

    def orthotropic(strain, state, concrete):
        share = 0.1 if state.widest > 1e-3 else 1.0
        state.widest = max(state.widest, strain[0])
        x, y, shear = share * concrete.Ec, share * concrete.Ec / 4, share * concrete.Ec / 8
        return (x * strain[0], y * strain[1], shear * strain[2]), ((x, 0.0, 0.0), (0.0, y, 0.0), (0.0, 0.0, shear))

    sf.add_law("orthotropic", orthotropic, state=["widest"])
    law = LAWS.pop("orthotropic")
    panel = sf.Model(panel=sf.Panel(size=1000, thickness=100, stress={"xy": 1}), concrete=sf.Concrete(fc=FC, eps0=EPS0))
    structure = discretise(panel)
    structure.law, structure.concrete["function"] = law, law.function
    system, operator, stiffness = System(structure), structure.points.operator[0], np.diag([40000, 10000, 5000])

    def stress(strain):
        system.begin_step(0)
        system.respond(np.linalg.pinv(operator) @ strain)
        return np.array([system.concrete.out[name][0] for name in ("sx", "sy", "txy")])

    strain = np.array([2e-3, -1e-4, 3e-3])
    assert stress(strain) == approx(stiffness @ strain) and stress(strain) == approx(stiffness @ strain)
    out = system.concrete.out.view(np.recarray)[0]
    assert np.array(stress_change(out, 0.0, *np.eye(3))) == approx(stiffness, abs=1e-6)
    assert np.linalg.eigvalsh(stress_change(out, 20000.0, *np.eye(3))).min() > 10000
    system.commit(np.linalg.pinv(operator) @ strain)
    assert stress(strain / 10) == approx(stiffness @ strain / 100)


@pytest.mark.parametrize(
    ("state", "message"), [("angle", "list of different names"), (["a"], "strain, state, concrete")]
)
def test_a_law_with_state_is_checked(state, message):
    with pytest.raises(sf.ModelError, match=message):
        sf.add_law("wrong", lambda strain: strain, state=state)

"""The printed values of the four publications. Each departure says by how much and why."""

import math

import numpy as np
import pytest
from helpers import EXAMPLES
from pytest import approx

import strutfield as sf
from strutfield.benchmarks import formulas, glasgow, houston, tx28
from strutfield.benchmarks.specimen import KIP, table
from strutfield.checks.methods import mahgoub
from strutfield.checks.sections.shape import root
from strutfield.codes.aashto import shear_2007 as aashto
from strutfield.codes.aci import shear_2008 as aci
from strutfield.model.quantities import INCH, PSI

AMERICAN = ["aci318-08-simple", "aci318-08-detailed", "aashto-2007-general", "aashto-2007-simplified"]
KIP_FOOT = KIP * 0.3048


def methods(model, names, at=None):
    return list(sf.check(model, methods=names, at=at).summary["methods"].values())


def kips(entries, key="shear_kN"):
    return [entry[key] / KIP for entry in entries]


def weightless(model):
    return model.replace(concrete=model.concrete.replace(unit_weight=0))


def with_aci_modulus(model):
    """57,000 root fc in psi, as the report transforms its deck."""
    mixes = {"concrete": model.concrete, "deck": model.deck}
    return model.replace(**{key: mix.replace(Ec=57000 * root(mix.fc)) for key, mix in mixes.items()})


# Avendaño and Bayrak (2008)


def test_table_4_1_and_the_cracking_shears_of_tx28_ii():
    model = with_aci_modulus(sf.read_model(EXAMPLES / "tx28-ii.toml"))
    *found, limited, free = methods(model, [*AMERICAN, "aashto-segmental", "aashto-segmental-no-limits"], "66 in")
    assert kips([*found, limited]) == approx([156.4, 232.1, 232.5, 228.9, 155.1], rel=0.03)
    assert kips([found[1], found[3], free], "Vc_kN") == approx([161.1, 114.0, 86.0], rel=0.01)  # Table 4-3
    # The printed 86.0 is 4 root fc bw d with the whole root, 106.7 psi. The code's 100 psi gives 6.2% less.
    assert kips([limited], "Vc_kN") == approx([86.0 * 100 / math.sqrt(11375)], rel=1e-3)
    assert kips([free]) == approx([155.1], rel=0.015)


def test_the_worked_example_of_tx28_ii():
    check = sf.check(
        with_aci_modulus(sf.read_model(EXAMPLES / "tx28-ii.toml")), methods="aci318-08-detailed", at="66 in"
    )
    entry, section = check.summary["methods"]["aci318-08-detailed"], check.summary["section"]
    assert entry["fpe_MPa"] / PSI == approx(4532, rel=1e-3) and entry["Vd_kN"] / KIP == approx(11.5, rel=0.02)
    girder = [section["area_mm2"] / INCH**2, section["centroid_mm"] / INCH, section["inertia_mm4"] / INCH**4]
    assert girder == approx([585, 12.98, 52772], rel=2e-3)
    # Table 3-4 gives a transformed section, and ours has no steel: 5.7% less inertia, and so 6.4% less Vci.
    assert section["composite_centroid_mm"] / INCH == approx(20.84, rel=0.015)
    assert section["composite_inertia_mm4"] / INCH**4 / 154374 == approx(0.943, abs=0.003)
    assert entry["Vci_kN"] / KIP / 706.1 == approx(0.936, abs=0.005)
    cracking = 11.5 + (232.06 - 11.5) * 3067.7 / (1061.35 - 68.84)
    assert aci.flexure_shear(root(11375 * PSI), 7 * 28.8 * INCH**2, 1e3 * KIP * cracking) == approx(706.1e3 * KIP, 1e-3)


def test_table_4_2_and_the_cracking_shears_of_tx28_i():
    specimen = tx28.girders()[2]
    names = [*AMERICAN, "aashto-segmental-no-limits", "aashto-segmental"]
    simple, detailed, general, simplified, free, limited = methods(with_aci_modulus(specimen.model), names, specimen.x)
    assert kips([simple, general, free]) == approx([165.3, 226.4, 150.9], rel=0.03)
    assert kips([free], "Vc_kN") == approx([94.8], rel=1e-3)
    assert kips([limited])[0] / 150.9 == approx(0.916, abs=0.003)  # the table does not hold root fc at 100 psi

    # The two columns that use fpc cannot be had from Table 3-4. Its data in the report's Eq. 3-2 give 1563 psi:
    force, moment = 7.76 * 188.53 + 0.864 * 21.33, 7.76 * 188.53 * 5.26 - 0.864 * 21.33 * 13.52
    assert detailed["fpc_MPa"] / PSI == approx(1e3 * (force / 585 + moment * (12.98 - 19.85) / 52772), rel=0.025)
    # That leaves us 7% to 8% above Table 4-2, and 10% to 14% above Table 4-3:
    assert np.divide(kips([detailed, simplified]), [216.6, 202.2]) == approx([1.076, 1.074], abs=0.003)
    assert np.divide(kips([detailed, simplified], "Vc_kN"), [159.0, 108.9]) == approx([1.104, 1.137], abs=0.003)
    # All four printed values follow from one lower fpc, 1257 psi, which the report does not give.
    fc, fpc = 13825 * PSI, 1257 * PSI
    Vcw = [
        aci.web_shear(root(fc), fpc, detailed["bw_mm"] * detailed["dp_mm"], 0) / 1e3 / KIP,
        aashto.web_shear(fc, fpc, simplified["bv_mm"] * simplified["dv_mm"], 0) / 1e3 / KIP,
    ]
    assert Vcw == approx([159.0, 108.9], rel=2e-3)
    assert np.add(Vcw, kips([detailed, simplified], "Vs_kN")) == approx([216.6, 202.2], rel=2e-3)


def test_the_proposed_limits_by_hand():
    model = with_aci_modulus(sf.read_model(EXAMPLES / "tx28-ii.toml"))
    limits = sf.check(model, methods="houston", at="66 in").summary["stirrup_limits"]
    assert all(entry["proposal"] == name.startswith("proposed") for name, entry in limits.items())
    stresses = [limits[f"{name}-minimum"]["limit_MPa"] / PSI for name in ("aci", "aashto", "proposed")]
    assert stresses == approx([0.75 * 106.65, 106.65, 7.76 * 285e3 / (65 * 28.8 * 7) * (28.8 / 7) ** 0.5], rel=2e-3)
    names = "aci-maximum", "proposed-maximum-aci", "proposed-maximum-aashto", "proposed-sliding"
    expected = [8 * 0.10665 * 7 * 28.8, 1.5 * 161.1, 1.5 * 114.0 * 1.8, 0.16 * 11.375 * 7 * 25.92]
    assert kips([limits[name] for name in names], "limit_kN") == approx(expected, rel=0.01)
    end = sf.check(model, methods="houston").summary["stirrup_limits"]["proposed-sliding"]
    assert not end["met"] and end["x_mm"] < 50.6 * INCH  # where the tests slid


# Laskar, Wang, Hsu and Mo (2007)


@pytest.mark.parametrize(
    ("name", "Vc", "Vs", "Vp", "total"),
    [
        ("B1-S", 137.7, 7.4, 0, 145.1),
        ("B2-N", 139.9, 52.8, 0, 192.7),
        ("B3-N", 130.1, 52.8, 5.8, 188.7),
        ("B4-S", 69.0, 7.4, 0, 76.4),
        ("B5-N", 65.7, 7.4, 10.3, 83.4),
    ],
)
def test_table_9_2_1(name, Vc, Vs, Vp, total):
    model = weightless(houston.girder(table("houston_girders")[name]))  # the table takes M / V as the shear span
    entries = methods(model, "houston", model.loads[0].x)
    assert kips(entries, "Vc_kN") + kips(entries, "Vs_kN") == approx([Vc, Vs], rel=0.01)
    # B3 and B5 have the same drapes. Both pairs slope at B3's load and one at B5's, so the printed Vp, smaller for
    # B3, cannot follow from them. From the drapes, B3's total is 2.5% above the table and B5's 5.9% below it.
    pair = 2 * 0.153 * 165
    uplift = {"B3-N": pair * (14 / 132.7 + 10 / 96.5), "B5-N": pair * 14 / 132.7}.get(name, 0)
    assert kips(entries, "Vp_kN") == approx([uplift], abs=0.02)
    assert kips(entries)[0] - uplift + Vp == approx(total, rel=0.01)
    assert kips(entries)[0] / total == approx({"B3-N": 1.025, "B5-N": 0.941}.get(name, 1), abs=0.002)


def designed(feet, load, depth, stirrup, reinforced=False):
    """A design example, under a factored `load` in kips per foot that includes its weight."""
    length = 12 * feet + 120
    tables = {
        "girder": {"length": f"{length} in", "section": "TxDOT-A"},
        "concrete": {"fc": "10 ksi", "unit_weight": 0},
        "deck": {"width": "104 in", "thickness": "8 in", "fc": "5 ksi", "unit_weight": 0},
        "strands": [{"count": 18, "area": "0.153 in2", "height": (36 - depth) * INCH, "stress": "160 ksi"}],
    }
    if reinforced:
        tables = {
            "girder": {"length": f"{length} in", "profile": INCH * np.array([[0, 15], [25, 15], [25, 40], [30, 40]])},
            "concrete": {"fc": "7 ksi", "unit_weight": 0},
            "bars": [{"count": 10, "area": "#10", "height": (30 - depth) * INCH, "fy": "60 ksi"}],
        }
    return sf.Model(
        **tables,
        stirrups=[{"area": f"{stirrup} in2", "spacing": "8 in", "fy": "60 ksi"}],
        supports=[{"x": x * INCH} for x in (60, length - 60)],
        loads=[{"from": 60 * INCH, "to": (length - 60) * INCH, "force": f"{load * feet} kip"}],
    )


# Each row is x in feet (0 for d), Vc and Vs in kips, and the spacing in inches.
DESIGNS = {
    "9.3.1": ((24, 24, 31.8, 0.62), 229.0, [
        (0, 190.8, 108.4, 8.1), (3, 190.8, 97.2, 8.8), (4, 171.3, 84.7, 9.7), (5, 138.3, 85.7, 9.6),
        (6, 113.5, 78.5, 10.2), (7, 93.3, 66.7, 11.4), (8, 75.9, 52.1, 13.2), (9, 59.8, 36.2, 16.1),
        (10, 43.9, 20.1, 20.6), (11, 26.6, 5.4, 27.8)]),
    "9.3.2": ((24, 12, 33.52, 0.22), 241.3, [
        (x, Vc, 0, math.inf) for x, Vc in zip((0, *range(3, 12)),
        (201.1, 201.1, 187.3, 151.3, 124.1, 102.1, 83.0, 65.4, 48.0, 29.1), strict=True)]),
    # The first Vs is printed as 25.2. Its own row gives 156.2 / 0.75 - 190.8 = 17.5, which its spacing confirms.
    "9.3.3": ((40, 9, 31.8, 0.4), 229.0, [
        (0, 190.8, 17.5, 18.4), (4, 184.4, 7.6, 24.1), (6, 131.6, 36.4, 12.6), (8, 100.8, 43.2, 11.4),
        (10, 79.4, 40.6, 11.8), (12, 62.7, 33.3, 13.2), (14, 48.5, 23.5, 16.1), (16, 35.2, 12.8, 20.7),
        (18, 21.2, 2.8, 28.5)]),
    "9.3.4": ((40, 6, 33.22, 0.22), 239.2, [
        (x, Vc, 0, math.inf) for x, Vc in zip((0, *range(4, 20, 2)),
        (199.3, 198.6, 141.7, 108.5, 85.5, 67.6, 52.2, 37.9, 22.8), strict=True)]),
    "9.4.1": ((25, 18, 26, 0.62, True), 244.7, [
        (0, 130.5, 117.5, 6.3), (3, 130.5, 97.5, 7.2), (4, 102.6, 101.4, 7.0), (5, 83.2, 96.8, 7.2),
        (6, 68.7, 87.3, 7.8), (7, 57.0, 75.0, 8.6), (8, 46.9, 61.1, 9.8), (9, 37.8, 46.2, 11.6),
        (10, 29.0, 31.0, 14.2), (11, 19.9, 16.1, 18.2), (12, 9.2, 2.8, 24.2)]),
}  # fmt: skip


@pytest.mark.parametrize("number", DESIGNS)
def test_the_design_examples(number):
    given, highest, rows = DESIGNS[number]
    model = designed(*given)
    check = sf.check(model, methods="houston")
    along = check.stirrup_design()
    assert along["x_mm"][0] == approx((60 + given[2]) * INCH) and along["Vu_max_kN"] / KIP == approx(highest, 1e-3)
    assert np.diff(along["x_mm"]).max() <= given[0] * 12 * INCH / 20 + 1e-3
    for feet, *printed in rows:
        # The same sections as `at` would give, without checking the girder again for each.
        check._assessment.at = (60 + 12 * feet) * INCH if feet else None
        row = check.stirrup_design()
        found = [row["Vc_kN"][0] / KIP, row["Vs_kN"][0] / KIP, row["s_required_mm"][0] / INCH]
        assert found == approx(printed, rel=0.01, abs=0.06)  # a last printed digit is 0.1


def test_the_t_beams_widest_spacing_and_flexural_strength():
    check = sf.check(designed(*DESIGNS["9.4.1"][0]), methods="houston", at="15 ft")
    assert check.stirrup_design()["s_max_mm"] / INCH == approx([13])
    assert check.summary["flexure"]["moment_kNm"] / KIP_FOOT == approx(1562.5 * 12.7 / 12.8, rel=0.01)


@pytest.mark.parametrize(
    ("angle", "S", "T", "stirrups", "Vp", "capacity"),
    [
        (42.1, 152.3, 34.1, 16.0, 0, 190.4),
        (37.0, 139.2, 22.4, 17.4, 0, 174.8),
        (38.2, 115.2, 43.5, 88.2, 0, 200.5),
        (33.6, 166.7, 77.0, 85.1, 0, 234.0),
        (34.2, 167.9, 71.6, 67.9, 5.8, 228.0),  # Vp is only in Table 8.2.2; without it this row is 2.5% short
    ],
)
def test_table_8_2_1(angle, S, T, stirrups, Vp, capacity):
    forces = {"shear": S, "tension": T, "stirrups": stirrups, "uplift": Vp}
    found = sf.failure_plane_shear(angle=angle, **{key: f"{value} kip" for key, value in forces.items()})
    assert found / KIP == approx(capacity, rel=1e-3)


# Mahgoub (1976)

TABLE_6_1 = [
    (6.00, 0.244, 0.9508), (6.18, 0.243, 0.9345), (7.28, 0.233, 0.8511), (8.00, 0.228, 0.8080), (8.42, 0.224, 0.7859),
    (9.00, 0.221, 0.7590), (9.52, 0.218, 0.7366), (10.00, 0.216, 0.7182), (13.00, 0.200, 0.6310),
    (15.00, 0.192, 0.5911), (20.00, 0.175, 0.5224),
]  # fmt: skip


@pytest.mark.parametrize(("span_ratio", "position", "load"), TABLE_6_1)
def test_table_6_1(span_ratio, position, load):
    found = mahgoub.critical_position(span_ratio)
    # The printed roots of Eq. 6.13 are up to 0.0014 low. The minimum is flat, so the load is not affected.
    assert found == approx(position, abs=0.0015)
    assert np.polyval([1, -2, 1, 0, 0] + np.array([0, 12.4, -18.6, 9.3, -1.55]) / span_ratio, found) == approx(
        0, abs=1e-9
    )
    assert mahgoub.uniform_cracking_ratio(span_ratio, found) == approx(load, rel=2e-3)


def test_the_search_along_the_span_finds_table_6_1():
    (entry,) = methods(weightless(sf.read_model(EXAMPLES / "glasgow-b12.toml")), "mahgoub")  # l / d = 10
    K = (46 / 28 + 1.45 + 141.7e3 / 29250) * 50 * 265 * (1.5 + 3 * 47.5 / 265) / 1e3
    assert entry["load_kN"] == approx(0.7182 * K, rel=2e-3) and entry["qc_l_kN"] == approx(entry["load_kN"])
    assert (entry["x_mm"] - 300) / 2650 == approx(0.216, abs=0.0015)


def test_the_glasgow_beams_from_the_thesis_own_inputs():
    ratios = []
    for row in table("glasgow_beams").values():
        if row["load"] == "point":
            web, flange = float(row["web_mm"]), float(row["flange_mm"]) + float(row["taper_mm"]) / 2
            fct, fcp = float(row["fct_fit_MPa"]), float(row["fcp_MPa"])
            K = mahgoub.section_factor(fct, fcp, web, 265, (200 / web - 1) * flange / 265)
            Vc = K * mahgoub.cracking_ratio(float(row["a_mm"]) / 265) / 1e3
            ratios += [float(row[key]) / Vc for key in ("crack_east_kN", "crack_west_kN") if row[key]]
    assert np.mean(ratios) == approx(0.98, abs=0.03) and np.std(ratios, ddof=1) == approx(0.09, abs=0.02)


def test_the_glasgow_beams_from_their_models():
    """One in three, for speed; `strutfield validate glasgow --law mahgoub` has them all."""
    outcomes = [formulas.compare(each, ["mahgoub"])["mahgoub"] for each in glasgow.beams()[::3] if each.cracking]
    assert len(outcomes) >= 14 and np.mean([each["cracking"]["ratio"] for each in outcomes]) == approx(0.98, abs=0.03)


def test_shear_compression_of_g6():
    gamma, k1 = mahgoub.strength_ratio(50), mahgoub.stress_block(50, 4, 0.9)
    assert k1**2 * ((1 + gamma) ** 2 / 16 + 1.24 * gamma) - 1.48 * (gamma - 1) * k1 == approx(1.77, abs=0.05)  # 6.31
    (entry,) = methods(glasgow.beam(table("glasgow_beams")["G6"]), "mahgoub")
    # By hand, k1 = 2/3 and k2 = 3/8; at ku = 0.24 the five wires have 1470 MPa, which the zone balances.
    assert entry["limit"] == "shear compression" and entry["ku"] == approx(0.24, abs=0.005)
    assert entry["shear_kN"] == approx(5 * 38.5 * 1.47 * (1 - 0.375 * 0.24) / 3, rel=0.01)
    # Table 7.2 implies 101 kN, 15% more than ours. That is more than five wires of the assumed 1570 MPa can hold
    # at any lever arm, and our copy lacks the wires' curve.
    assert entry["shear_kN"] / (98.0 / 0.97) == approx(0.85, abs=0.01) and 5 * 38.5 * 1.57 / 3 < 98.0 / 0.97


# Fernández Ruiz and Muttoni (2008)


def cantine(fc=55.8):
    """The reconstruction, with its wires where 0.9 d is the reported lever arm of 1100 mm."""
    model = sf.read_model(EXAMPLES / "cantine-sh3.toml")
    wires = [each.replace(path=[(x, 1260 - 1100 / 0.9) for x, _ in each.path]) for each in model.strands]
    return model.replace(strands=wires, concrete=sf.Concrete(fc=fc))


def test_sh3():
    straight, deviated = methods(cantine(), ["straight-field", "deviated-field"], 3000)
    assert [straight[key] for key in ("eta_fc", "eta_D", "fce_MPa")] == approx([0.81, 0.76, 20.7], rel=0.005)
    assert straight["theta_deg"] == approx(24.8, abs=0.1) and straight["shear_kN"] == approx(1250, rel=0.01)
    # The paper's tendon profile is only in a figure, so this agreement rests on the reconstruction.
    assert deviated["theta_deg"] == straight["theta_deg"] and deviated["shear_kN"] == approx(1420, rel=0.03)
    bond = 0.15 * 55.8 ** (2 / 3) * 2 * math.pi * 1.6 * math.sqrt(1039)
    assert deviated["tendon_gain_kN"] == approx(bond * (3000 / math.cos(0.22) - 1100 * 2.16 / 2) / 1e3, rel=0.01)


@pytest.mark.parametrize(
    ("fc", "test", "straight", "sia"),
    [
        (53.4, 1490, 1.21, 1.21),
        (52.3, 1260, 1.06, 1.06),
        (55.8, 1535, 1.23, 1.23),
        (49.5, 1120, 0.92, 0.92),
        (60.0, 1670, 1.29, 1.32),
        (47.2, 1660, 1.40, 1.40),
    ],
)
def test_table_4(fc, test, straight, sia):
    entries = methods(cantine(fc), ["straight-field", "straight-field-sia262"], 3000)
    assert test / entries[0]["shear_kN"] == approx(straight, abs=0.03)
    # SH4b had other supports, and the tendons' slope there is not reported. With SH3's, its SIA ratio is 0.035 high.
    assert test / entries[1]["shear_kN"] == approx(sia, abs=0.036 if fc == 60 else 0.03)
    assert entries[1]["theta_deg"] == approx(max(entries[0]["theta_deg"], 25))

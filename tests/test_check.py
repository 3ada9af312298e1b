"""What girder models can hold, by hand; what the methods refuse; and the command."""

import json
import math
import re
import subprocess
import sys

import pytest
from helpers import EXAMPLES, beam
from pytest import approx

import strutfield as sf
from strutfield.benchmarks import formulas, pages, validation
from strutfield.checks.presentation.text import term_rows
from strutfield.cli import main
from strutfield.codes.eurocode import web

PSI = 0.00689476
ROOT_FC = math.sqrt(40 * PSI)
WEIGHTLESS = sf.Concrete(fc=40, unit_weight=0)
BARS = [sf.Bar(count=3, area=500, height=50, fy=500)]
STIRRUPS = 157 * 500 / 150  # Av fy / s of the helper's beam
ACI_STIRRUPS = 157 * 60e3 * PSI / 150
TX28 = str(EXAMPLES / "tx28-ii.toml")


def entry(name, at=None, factored=False, **tables):
    model = beam(**{"concrete": WEIGHTLESS} | tables)
    return sf.check(model, methods=name, at=at, factored=factored).summary["methods"][name]


def reinforced(name, **keys):
    return entry(name, **{"strands": [], "bars": BARS} | keys)


def test_aci_without_prestress_and_with_axial_load():
    simple = reinforced("aci318-08-simple")
    assert simple["shear_kN"] == approx((2 * ROOT_FC * 200 + ACI_STIRRUPS) * 350 / 1e3, rel=1e-5)
    assert simple["load_kN"] == approx(2 * simple["shear_kN"], rel=1e-5)
    detailed = reinforced("aci318-08-detailed")
    assert detailed["x_mm"] == 2000
    assert detailed["Vc_kN"] == approx((1.9 * ROOT_FC * 70000 + 2500 * PSI * 1500 * 350 / 1800) / 1e3, rel=1e-5)
    for force, factor in ((160e3, 1 + 2 / (2000 * PSI)), (-80e3, 1 - 1 / (500 * PSI))):
        loads = [sf.Load(x=2000), sf.Load(height=200, force=force, constant=True)]
        assert reinforced("aci318-08-simple", loads=loads)["Vc_kN"] == approx(factor * simple["Vc_kN"], rel=1e-5)


def test_aci_flexure_shear():
    found, modulus = entry("aci318-08-detailed", at=1200), 200 * 400**2 / 6
    cracking = modulus * (6 * ROOT_FC + 297e3 / 80000 + 297e3 * 60 / modulus)
    assert found["Vc_kN"] == approx((0.6 * ROOT_FC * 200 * 320 + cracking / 1000) / 1e3, rel=1e-4)
    assert found["limit"] == "flexure-shear, Vci"


def test_the_general_procedure_reads_its_tables():
    bare = reinforced("aashto-2007-general", stirrups=[], at=1200)
    shear, cotangent = 1e3 * bare["shear_kN"], 1 / math.tan(math.radians(bare["theta_deg"]))
    assert bare["eps_x"] == approx(shear * (1000 / 315 + cotangent / 2) / (200e3 * 1500), rel=1e-5)
    across, down = (1e3 * bare["eps_x"] - 0.75) / 0.25, (315 / 25.4 * 1.38 / (20 / 25.4 + 0.63) - 10) / 5
    corners = (1 - down) * (2.50 + across * (2.23 - 2.50)) + down * (2.26 + across * (2.01 - 2.26))
    assert 0 < across < 1 and bare["beta"] == approx(corners, rel=1e-5)
    closed = reinforced("aashto-2007-closed-form", at=1200)
    strain = 1e3 * closed["shear_kN"] * (1000 / 315 + 1) / (2 * 200e3 * 1500)
    Vs = STIRRUPS * 315 / math.tan(math.radians(29 + 7000 * strain))
    assert closed["shear_kN"] == approx((4.8 / (1 + 1500 * strain) * ROOT_FC * 200 * 315 + Vs) / 1e3, rel=1e-3)


def test_the_segmental_limit_on_k():
    assert entry("aashto-segmental", at=1700)["K"] == 1
    assert entry("aashto-segmental-no-limits", at=1700)["K"] == 2
    strand = sf.Strand(count=2, area=99, height=140, stress=1000)
    found = entry("aashto-segmental-no-limits", at=1700, strands=[strand])
    assert found["K"] == approx(math.sqrt(1 + 198 / 80 / (2 * ROOT_FC)))


def test_the_eurocode_by_hand():
    assert reinforced("ec2")["shear_kN"] == approx(STIRRUPS * 315 * 2.5 / 1e3, rel=1e-5)
    VRdc = 0.12 * (1 + math.sqrt(200 / 350)) * (100 * 0.02 * 40) ** (1 / 3) * 70
    assert reinforced("ec2", stirrups=[], factored=True)["shear_kN"] == approx(VRdc, rel=1e-5)
    dense = reinforced("ec2", stirrups=[sf.Stirrup(area=400, spacing=50, fy=500)])
    assert dense["shear_kN"] == approx(200 * 315 * 0.6 * (1 - 40 / 250) * 40 / 2e3, rel=1e-5)
    fctd, diameter = 0.7 * 0.3 * 40 ** (2 / 3) / 1.5, 12.7
    stress = 297 / 80 * 300 / (1.2 * 1.25 * 0.19 * diameter * 1250 / (3.2 * fctd))  # lx / lpt2
    uncracked = entry("ec2", stirrups=[], at=300, factored=True)
    assert uncracked["VRdc_kN"] == approx(200 * 400 / 1.5 * math.sqrt(fctd**2 + stress * fctd) / 1e3, rel=1e-3)


def test_the_model_code_by_hand():
    found = reinforced("mc2010", at=1200, factored=True)
    shear = 1e3 * found["shear_kN"]
    strain = shear * (1000 / 315 + 1) / (2 * 200e3 * 1500)
    angle = math.radians(20 + 1e4 * strain)
    softening = min(1 / (1.2 + 55 * (strain + (strain + 0.002) / math.tan(angle) ** 2)), 0.65)
    crushing = softening * 0.75 ** (1 / 3) * 40 / 1.5 * 200 * 315 * math.sin(angle) * math.cos(angle)
    concrete = 0.4 / (1 + 1500 * strain) * (1 - shear / crushing) * math.sqrt(40) / 1.5 * 200 * 315
    assert shear == approx(concrete + STIRRUPS / 1.15 * 315 / math.tan(angle), rel=1e-4)
    found = entry("mc2010", at=1200)  # the strands are the chord, so all their force unloads it
    assert found["eps_x"] == approx((1e3 * found["shear_kN"] * (1000 / 234 + 1) - 297e3) / (2 * 200e3 * 297), 1e-4)


@pytest.mark.parametrize(("name", "phi"), [("aci318-08-detailed", 0.75), ("aashto-2007-simplified", 0.9)])
def test_factors(name, phi):
    assert entry(name, factored=True)["shear_kN"] == approx(phi * entry(name)["shear_kN"], rel=1e-5)


def test_transfer_debonding_and_elastic_shortening():
    strand = sf.Strand(count=3, area=99, diameter=12.7, height=140, stress=1000, debonded=500)
    assert entry("aashto-segmental", at=881, strands=[strand])["fpc_MPa"] == approx(297 / 80 / 2, rel=1e-4)
    jacked = sf.Strand(count=3, area=99, height=140, jacking=1300, losses=100)
    flexibility = 200e3 / (22000 * 4**0.3) * 297 * (1 / 80000 + 60**2 / (200 * 400**3 / 12))
    expected = 297 * (1300 / (1 + flexibility) - 100) / 80000
    assert entry("aashto-segmental", at=1000, strands=[jacked])["fpc_MPa"] == approx(expected, rel=1e-4)


def test_a_tendons_friction_uplift_and_duct():
    path, duct = [(0, 300), (2000, 100), (4000, 300)], sf.Duct(diameter=40)
    tendon = sf.Tendon(area=400, path=path, shape="parabolic", jacking=1200, friction=0.25, duct=duct)
    found = entry("aashto-2007-general", at=3000, strands=[], tendons=[tendon])
    force = 480 * math.exp(-0.25 * (math.atan(0.2) + math.atan(0.1)))
    assert found["Vp_kN"] == approx(force * math.sin(math.atan(0.1)), rel=3e-3) and found["bv_mm"] == 190
    lifted = entry("aashto-segmental", at=3000, strands=[], tendons=[tendon], loads=[sf.Load(x=2000, angle=90)])
    assert lifted["Vp_kN"] == approx(-found["Vp_kN"], rel=1e-4) and lifted["bw_mm"] == 180
    assert entry("straight-field", at=3000, strands=[], tendons=[tendon, tendon])["eta_D"] == approx(0.8)


def test_the_weakest_zone_governs_outside_the_end_blocks():
    zones = [{"area": 157, "fy": 500, "spacing": s} | part for s, part in ((150, {"to": 2800}), (300, {"from": 2800}))]
    found = reinforced("aci318-08-simple", stirrups=zones, end_blocks=[{"from": 2500, "to": 3200, "width": 400}])
    assert found["x_mm"] == 3200 and found["shear_kN"] == approx((400 * ROOT_FC + ACI_STIRRUPS / 2) * 0.35, rel=1e-5)
    smeared = reinforced("aci318-08-simple", stirrups=[], bars=[*BARS, sf.Bar(angle=90, ratio=0.004, fy=400)])
    assert smeared["Vs_kN"] == approx(0.004 * 200 * 400 * 0.35)


def test_statics_of_weight_constant_loads_legs_and_overhangs():
    loads = [sf.Load(x=1100, force=40e3, constant=True), sf.Load(x=2000, force=60e3), sf.Load(x=2900, leg=2)]
    found = reinforced("aci318-08-simple", at=800, loads=loads, concrete=sf.Concrete(fc=40))
    assert found["shear_kN"] == approx(1.92 * 1.2 + 30 + 30 + (found["load_kN"] - 60) / 4, rel=1e-5)
    early = reinforced("aci318-08-simple", loads=[sf.Load(x=2000, force=5e6), sf.Load(x=2900, leg=2)])
    assert early["load_kN"] == approx(2 * early["shear_kN"], rel=1e-5)
    top = sf.Bar(count=3, area=500, height=330, fy=500)
    supports = [sf.Support(x=200), sf.Support(x=2800)]
    found = reinforced("aci318-08-simple", bars=[*BARS, top], supports=supports, loads=[sf.Load(x=3900)])
    assert found["d_mm"] == approx(330) and found["load_kN"] == approx(found["shear_kN"], rel=1e-5)
    found = reinforced("aci318-08-simple", at=3000, loads=[sf.Load(x=2000, angle=-60)])
    assert found["shear_kN"] == approx(found["load_kN"] * (math.sqrt(3) / 4 + 0.5 * 400 / 3600), rel=1e-5)
    spent = reinforced("aci318-08-simple", loads=[sf.Load(x=2000, force=5e6, constant=True), sf.Load(x=2900)])
    assert spent["load_kN"] == 0 and "permanent loads" in spent["notes"][-1]


@pytest.mark.parametrize(
    ("name", "tables", "reason"),
    [
        ("ec2", {"supports": [{"x": x, "rigid": True} for x in (200, 3800)]}, "neither a bearing nor a clamp"),
        ("ec2", {"supports": [{"x": x, "fix": "xy"} for x in (200, 3800)]}, "two bearings"),
        ("ec2", {"openings": [{"x": 1000, "height": 250, "diameter": 100}]}, "openings[1]"),
        ("ec2", {"loads": [{"height": 200}]}, "no shear"),
        ("ec2", {"loads": [{"x": 1500}, {"x": 2500}], "at": 2000}, "no shear at this section"),
        ("ec2", {"strands": [], "bars": BARS, "loads": [{"x": 2000, "angle": 90}]}, "no steel"),
        ("houston", {"loads": [{"x": 2000, "angle": -60}]}, "axial tension"),
        ("houston", {"stirrups": []}, "with stirrups"),
        ("mahgoub", {}, "without stirrups"),
        ("mahgoub", {"stirrups": [], "loads": [{"from": 200, "to": 2000}]}, "uniform load over all"),
        ("straight-field", {"loads": [{"x": 500}]}, "direct strut"),
        ("deviated-field", {}, "bonded tendon"),
        ("aashto-2007-simplified", {"stirrups": [{"area": 20, "spacing": 300, "fy": 400}]}, "minimum stirrups"),
        ("aci318-08-simple", {"bars": BARS}, "40%"),
    ],
)
def test_a_method_says_when_it_does_not_apply(name, tables, reason):
    found = entry(name, **tables)
    assert not found["applies"] and found["shear_kN"] is None and reason in found["reason"]


def test_a_refusal_where_there_is_no_shear_does_not_count():
    loads, opening = [{"x": 1200}, {"x": 2800}], {"x": 2000, "height": 250, "diameter": 100}
    assert entry("houston", loads=loads, openings=[opening]) == entry("houston", loads=loads)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_the_command_on_every_example(path, capsys):
    status, printed = main(["check", str(path), "--json"]), capsys.readouterr()
    if not sf.read_model(path).girder:
        assert status == 2 and "are for girders" in printed.err
        return
    methods = json.loads(printed.out, parse_constant=pytest.fail)["methods"]
    applied = [each for each in methods.values() if each["applies"]]
    assert status == 0 and len(methods) == 14 and len(applied) >= 6
    assert all(each["shear_kN"] > 20 and each["edition"] and each["equations"] for each in applied)
    held = sum(load.force for load in sf.read_model(path).loads if load.constant)  # a bridge's dead load
    assert all(each["load_kN"] > each["shear_kN"] * (0.5 if held else 1) for each in applied)


def test_text_and_plot_follow_the_models_units(tmp_path, capsys):
    arguments = ["--at", "66 in", "--method", "aci318-08-detailed", "--moment-curvature"]
    assert main(["check", TX28, *arguments, "--plot", str(tmp_path / "check.png")]) == 0
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("Shear, kip", "Eq. 11-12", "proposal", "moment, kip-ft"))
    assert float(re.search(r"aci318-08-detailed +([\d.]+)", printed)[1]) == approx(232.1, rel=0.01)  # as published
    assert (tmp_path / "check.png").stat().st_size > 5000
    check = sf.check(beam(title=r"$\oops$"), methods="aci318-08-simple")
    assert ["d", "320", "mm", ""] in term_rows(check, "aci318-08-simple")
    check.plot().savefig(tmp_path / "title.svg")  # would raise, were the title read as mathematics


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--at", "40 ft"], "at = '40 ft': must be from 0 to 9144 mm"),
        (["--at", "3 ksi"], "must be a length"),
        (["--method", "huston"], "did you mean 'houston'"),
        (["--method", "houston", "--stirrup-design"], "give each its factored force"),
        (["--plot", "check.doc"], "--plot = check.doc"),
    ],
)
def test_bad_input_is_named(arguments, message, capsys):
    assert main(["check", TX28, *arguments]) == 2 and message in capsys.readouterr().err


def test_without_the_library_the_cure_is_given(monkeypatch, capsys):
    web.library.cache_clear()
    monkeypatch.setitem(sys.modules, "structuralcodes.codes.ec2_2004", None)
    methods = sf.check(beam()).summary["methods"]
    assert 'pip install ".[codes]"' in methods["ec2"]["reason"] and methods["houston"]["applies"]
    assert main(["check", TX28, "--method", "ec2"]) == 1 and 'pip install ".[codes]"' in capsys.readouterr().err


def test_a_check_loads_neither_the_engine_nor_the_plots():
    script = f"import sys, strutfield as sf; sf.check(sf.read_model({TX28!r}), methods='houston'); print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split())
    unwanted = {
        "matplotlib",
        "structuralcodes",
        "gmsh",
        *(f"strutfield.{x}" for x in ("elements", "solver", "results")),
    }
    assert "strutfield.checks.presentation.check" in loaded and not loaded & unwanted


def test_validation_shows_formulas_beside_the_laws(tmp_path, monkeypatch):
    def in_turn(job, specimens, law, label):
        """In this process; a formula's outcomes stand in for the law's, whose runs other tests cover."""
        if job is validation.compare:
            return [formulas.compare(each, ["ec2"])["ec2"] for each in specimens]
        return [job(each, law) for each in specimens]

    monkeypatch.setattr(validation, "compare_all", in_turn)
    monkeypatch.setattr(validation, "laws_for", lambda specimens: ["smm-pc"])
    reports = {each["law"]: each for each in validation.validate("girders", "all", every=7)}
    assert "mahgoub" not in reports and reports["houston"]["formula"] and not reports["smm-pc"]["formula"]
    b1, tx28 = reports["aashto-2007-simplified"]["outcomes"]
    assert b1["peak"]["ratio"] is None and tx28["peak"]["ratio"] == approx(370.5 / 228.9, rel=0.02)
    assert reports["houston"]["outcomes"][0]["peak"]["ratio"] == approx(188.9 / 145.1, rel=0.01)
    pages.write_reports([reports[name] for name in ("houston", "smm-pc")], tmp_path)
    page = (tmp_path / "by-law.md").read_text(encoding="utf-8")
    assert page.index("| smm-pc") < page.index("| houston") and (tmp_path / "parity-girders.png").exists()
    with pytest.raises(sf.ModelError, match=r"(?s)smm-pc.*did you mean 'houston'"):
        next(validation.validate("girders", "huston"))
    with pytest.raises(sf.ModelError, match="is for girders"):
        next(validation.validate("panels", "houston"))

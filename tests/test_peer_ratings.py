"""Two regression cases of WSDOT's PGSuper, rated with its conventions. The figures are from its own results."""

import pytest
from helpers import ROOT
from pytest import approx

import strutfield as sf

PEERS = ROOT / "tests" / "peers"


def factors(model, **options):
    rows = sf.rate(model, **options).summary["ratings"]
    return {(each["vehicle"], each["level"], each["action"]): each["factor"] for each in rows}


def tx34(codes=(), **keys):
    model = sf.read_model(PEERS / "pgsuper-tx34-80.toml")
    return model.replace(rating=model.rating.replace(**keys), codes=model.codes.replace(**dict(codes)))


def test_a_tx34_of_80_ft():
    found = factors(tx34({"aashto_fpo": "code"}, shear_resistance="once", moment_with_shear="moment"))
    theirs = {("inventory", "shear"): 1.49, ("inventory", "flexure"): 1.57, ("operating", "flexure"): 2.03}
    theirs["inventory", "service"] = 1.01
    assert {key: found["HL-93", *key] for key in theirs} == approx(theirs, rel=0.03)


def test_a_tx28_of_40_ft():
    """That case takes beta and theta from the tables."""
    found = factors(sf.read_model(PEERS / "pgsuper-tx28-40.toml"), method="aashto-2007-general")
    theirs = {("HL-93", "inventory"): (1.91, 1.08), ("Type 3", "legal"): (3.79, 2.02)}
    theirs |= {("Type 3S2", "legal"): (4.23, 2.14), ("Type 3-3", "legal"): (4.49, 2.48)}
    for key, expected in theirs.items():
        assert (found[*key, "shear"], found[*key, "flexure"]) == approx(expected, rel=0.03)
    assert (found["HL-93", "inventory", "service"], found["HL-93", "operating", "flexure"]) == approx((1.4, 1.4), 0.03)
    # Here the first section governs, which PGSuper rates 140 mm further from the bearing.
    assert 0.96 < found["HL-93", "operating", "shear"] / 2.69 < 1


@pytest.mark.parametrize(
    ("fpo", "keys", "expected"),
    [
        ("decompression", {}, 0.93),
        (None, {}, 1.06),
        ("189 ksi", {}, 1.06),
        ("code", {"moment_with_shear": "moment"}, 1.18),
    ],
)
def test_each_convention_has_its_share_of_the_gap_and_is_printed(fpo, keys, expected):
    rating = sf.rate(tx34({"aashto_fpo": fpo}, **keys), at=7073.8)
    assert rating.summary["ratings"][0]["factor"] == approx(expected, abs=0.006)
    in_force = {"aashto_fpo": approx(1303.1, abs=0.1) if fpo == "189 ksi" else fpo or "code"}
    assert (
        rating.summary["conventions"]
        == in_force | {"shear_resistance": "at-rated-load", "moment_with_shear": "shear"} | keys
    )
    assert all(f"give {key}" in " ".join(str(rating).split()) for key in rating.summary["conventions"])


def test_a_low_prestress_does_not_get_the_codes_fpo():
    model = tx34()
    slack = model.replace(strands=[each.replace(stress=600) for each in model.strands])
    summary = sf.rate(slack, at=12_000).summary
    assert summary["conventions"]["aashto_fpo"] == "decompression"
    # The weight of the girder and its deck about cancels the prestress beside the strands.
    assert summary["ratings"][0]["terms"]["Aps_fpo_kN"] == approx(30 * 140 * 0.6, rel=0.03)

import tomllib

import pint
import pytest
from helpers import EXAMPLES, beam
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import strutfield as sf

B2 = (EXAMPLES / "houston-b2.toml").read_text()


@pytest.mark.parametrize("area", ["0.153 in2", "0.153 in^2", "0.153in**2", "98.70948 mm²", "0.9870948 cm2", 98.70948])
def test_areas_as_people_type_them(area):
    assert sf.Strand(area=area, stress=0).area == approx(98.70948)


@pytest.mark.parametrize("fc", ["6 ksi", "6000 psi", "41.36854 N/mm2", "41.36854", pint.Quantity(6, "ksi")])
def test_stresses_as_people_type_them(fc):
    assert sf.Concrete(fc=fc).fc == approx(41.36854)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"10.8 ksi"', "10800", r"concrete.fc = 10800: must be from 8 to 200 MPa"),
        ('"10.8 ksi"', '"10.8 in"', r"concrete.fc = '10.8 in': must be a stress"),
        ('"10.8 ksi"', "nan", r"concrete.fc = nan: must be a stress"),
        ('"10.8 ksi"', "10.8 ksi", r"not valid TOML.*line \d+.*quotes"),
        ('fc = "10.8 ksi"', "", r"concrete.fc is missing"),
        ('"25 ft"', "7.62", r"girder.length = 7.62: .* a bare number is in mm"),
        ('"TxDOT-A"', '"txdot a"', r"girder.section = 'txdot a'.*did you mean 'TxDOT-A'"),
        ("spacing", "spaceing", r"stirrups\[1\].spaceing: unknown key; did you mean 'spacing'"),
        ('"7.67 in"', '"76.7 in"', r"strands\[2\].height = 1948.18 mm: outside the concrete"),
        ('"165 ksi"', '"280 ksi"', r"strands\[1\].stress = 1930.53 MPa: above 0.9 of fpu"),
        ('"258 in"', '"358 in"', r"loads\[2\].x = 9093.2 mm: .* between the girder's ends"),
        ('"294 in"', '"8 in"', r"supports\[2\] starts at 127 mm"),
        ("[[bars]]", "[bars]", r"bars = .*double brackets"),
        ("[concrete]", "[analysis]\nmesh_size = 1\n[concrete]", r"mesh_size = 1 mm: .* use 6 mm or more"),
    ],
)
def test_a_mistake_is_named_with_its_value_and_cure(tmp_path, old, new, message):
    assert old in B2
    (tmp_path / "model.toml").write_text(B2.replace(old, new))
    with pytest.raises(sf.ModelError, match=message):
        sf.read_model(tmp_path / "model.toml")


def test_python_gets_the_same_errors():
    with pytest.raises(sf.ModelError, match="supports: 1 given, which is a mechanism"):
        beam(supports=[sf.Support(x=200)])
    with pytest.raises(sf.ModelError, match="fc = -3"):
        sf.Concrete(fc=40).replace(fc=-3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, line_end):
    (tmp_path / "model.toml").write_bytes(B2.replace("\n", line_end).encode(encoding))
    assert sf.read_model(tmp_path / "model.toml") == sf.read_model(EXAMPLES / "houston-b2.toml")


def test_an_unmarked_code_page_is_not_guessed(tmp_path):
    (tmp_path / "model.toml").write_bytes(("# Brücke\n" + B2).encode("cp1252"))
    with pytest.raises(sf.ModelError, match="line 1 is not UTF-8"):
        sf.read_model(tmp_path / "model.toml")


values = st.recursive(
    st.one_of(
        st.floats(),
        st.integers(),
        st.booleans(),
        st.text(max_size=8),
        st.from_regex(r"\d [a-z/*^2]{1,6}", fullmatch=True),
    ),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=6,
)


@given(st.data(), values)
def test_any_value_gives_a_model_or_a_clear_error(data, value):
    tables = tomllib.loads(B2)
    table = tables[data.draw(st.sampled_from([name for name in tables if name != "title"]))]
    table = table[0] if isinstance(table, list) else table
    key = data.draw(st.sampled_from([*table, "path", "profile", "from"]))
    table[key] = value
    try:
        assert sf.Model(**tables).girder.length > 0
    except sf.ModelError as error:
        assert any(name in str(error) for name in tables)

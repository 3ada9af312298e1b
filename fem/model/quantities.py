"""Quantities as people type them, turned into N, mm and MPa."""

import contextlib
import functools
import math
import numbers
import re
import unicodedata
from typing import Any, Self, cast

INCH, POUND = 25.4, 4.4482216152605
FOOT, KIP, PSI = 12 * INCH, 1e3 * POUND, POUND / INCH**2
YEAR = 365.25  # days
TIMES = {
    "h hr hour hours": 1 / 24,
    "d day days": 1,
    "wk week weeks": 7,
    "month months": YEAR / 12,
    "a y yr yrs year years": YEAR,
}
KILOGRAM = 9.80665  # a mass stands for its weight, as the pound does

# Names, their size, and their powers of length and force. Pint knows the rest, but takes a second to load.
METRIC = [
    *((name, size, 1, 0) for name, size in (("mm", 1), ("cm", 10), ("m", 1e3))),
    *((name, size, 0, 1) for name, size in (("n", 1), ("kn", 1e3), ("mn", 1e6))),
    *((name, size, -2, 1) for name, size in (("pa", 1e-6), ("kpa", 1e-3), ("mpa", 1), ("gpa", 1e3))),
    ("g", KILOGRAM / 1e3, 0, 1),
    ("kg kgf", KILOGRAM, 0, 1),
    ("t tf tonne tonnes", 1e3 * KILOGRAM, 0, 1),
]
CUSTOMARY = [
    ("in inch inches", INCH, 1, 0),
    ("ft foot feet", 12 * INCH, 1, 0),
    ("lb lbs lbf", POUND, 0, 1),
    ("k kip kips", 1e3 * POUND, 0, 1),
    ("psi", PSI, -2, 1),
    ("ksi", 1e3 * PSI, -2, 1),
    ("psf", PSI / 144, -2, 1),
    ("ksf", 1e3 * PSI / 144, -2, 1),
    ("pcf", POUND / (12 * INCH) ** 3, -3, 1),
    ("kcf", 1e3 * POUND / (12 * INCH) ** 3, -3, 1),
]
RATIOS = [
    ("dimensionless", 1, 0, 0),
    ("%", 0.01, 0, 0),
    ("‰", 0.001, 0, 0),
    ("microstrain \u03bc\u03b5", 1e-6, 0, 0),
    ("° deg degree degrees", math.pi / 180, 0, 0),
]
COMMON = {name: unit for names, *unit in METRIC + CUSTOMARY + RATIOS for name in names.split()}
OTHER_PREFIXES = ("mN", "mPa", "Mm", "nN", "G")  # for these alone, case tells a different unit
IS_CUSTOMARY = re.compile(
    rf"""['"#]|(?<![a-z])({"|".join(" ".join(each[0] for each in CUSTOMARY).split())})(?![a-z])"""
)

# ASTM A615: diameter in inches and area in square inches.
BAR_SIZES = {
    2: (0.25, 0.05), 3: (0.375, 0.11), 4: (0.5, 0.2), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.6),
    8: (1.0, 0.79), 9: (1.128, 1.0), 10: (1.27, 1.27), 11: (1.41, 1.56), 14: (1.693, 2.25), 18: (2.257, 4.0),
}  # fmt: skip

DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
NUMBER = rf"(?:(?:\d+[ -])?\d+/[1-9]\d*|{DECIMAL})"
UNIT = r"[^\W\d]+(?:(?:\^|\*\*)?-?\d)?"
QUANTITY = re.compile(rf"([-+]?)({NUMBER})\s*((?:(?:1?/\s*)?{UNIT}(?:\s*[/*]\s*{UNIT}){{0,3}})|%|‰|°)?")
FEET_AND_INCHES = re.compile(rf"([-+]?)({DECIMAL})\s*(?:ft|feet)\s*-?\s*({NUMBER})\s*(?:in|inch|inches)?")
BARS = re.compile(r"(?:(\d{1,3})\s*[x-]?\s*)?#\s*(\d{1,3})")
# Marks that can only part thousands: one before a decimal mark of the other kind, several, or a space.
GROUPED = re.compile(
    r"([-+]?[1-9]\d{0,2})(?:((?:,\d{3})+)(\.\d+)|((?:\.\d{3})+)(,\d+)|((?:,\d{3}){2,}|(?:\.\d{3}){2,})()"
    r"|((?: \d{3})+)([.,]\d+)?|((?:'\d{3})+)([.,]\d+)?(?=\s*$|\s*(?!in)[a-zA-Z]))(?![\d/.,])"
)
ONE_COMMA = re.compile(r"([-+]?[1-9]\d{0,2}),(\d{3}(?![\d.,]).*)", re.DOTALL)
IN_POUNDS = re.compile(r"\d+\s*(psi|psf|lb[sf]?)\b(?!\s*/\s*(cu|ft))", re.IGNORECASE)  # never written to 3 decimals
TWO_READINGS = "its comma could mark thousands or decimals; drop it, or write a point"
MARKS = str.maketrans(
    {"\u2032": "'", "\u2019": "'", "\u201d": '"', "\u2212": "-", "\u2013": "-", "\u2044": "/", "\xd7": "x"}
)


class Typed(float):
    """A value that remembers how it was written."""

    text: str

    def __new__(cls, value: float, text: str = "") -> Self:
        typed = super().__new__(cls, value)
        typed.text = text
        return typed


def is_customary(value: object) -> bool:
    return isinstance(value, Typed) and bool(IS_CUSTOMARY.search(tidied(value.text).lower()))


def ungrouped(text: str) -> str:
    """`text` without the marks between its thousands, where they can be nothing else."""
    if match := GROUPED.match(text):
        first, groups, *decimals = filter(None, match.groups())
        return first + re.sub(r"\D", "", groups) + "".join(decimals).replace(",", ".") + text[match.end() :]
    if (match := ONE_COMMA.fullmatch(text)) and IN_POUNDS.match(match[2]):
        return match[1] + match[2]
    return text


def readings(value: object) -> list[str]:
    """With its comma as a mark of thousands, then of decimals, if `value` can be read both ways."""
    match = ONE_COMMA.fullmatch(ungrouped(value.strip())) if isinstance(value, str) else None
    return [match[1] + mark + match[2] for mark in ("", ".")] if match else []


def tidied(text: str) -> str:
    """`text` with superscripts, fractions, typographic marks, thousands and decimal commas in plain form."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", text)
    text = re.sub(r"(?<=\d)(?=[⁻⁰¹²³⁴-⁹])", "^", text)
    text = ungrouped(unicodedata.normalize("NFKC", text).translate(MARKS).replace("''", '"').strip())
    text = re.sub(r"(?<=\d)\s*[x*·]\s*10(?:\^|\*\*)([-+]?\d+)", r"e\1", text)
    text = re.sub(r"\bsq[.\s]\s*(\w+)", r"\g<1>2", text.replace("'", " ft ").replace('"', " in "))
    text = re.sub(r"\bcu[.\s]\s*(\w+)", r"\g<1>3", text)
    text = re.sub(r"\b(in[23]?|ft[23]?|lbs?)\.", r"\1", text)
    if readings(text):
        raise ValueError(TWO_READINGS)
    return re.sub(r"^([-+]?\d+),(\d+)", r"\1.\2", text).strip()


def number(text: str) -> float:
    if fraction := re.fullmatch(r"(?:(\d+)[ -])?(\d+)/(\d+)", text):
        return float(fraction[1] or 0) + float(fraction[2]) / float(fraction[3])
    return float(text)


def common_unit(text: str) -> tuple[float, float, float] | None:
    """The size of a product of COMMON units, and its powers of length and force."""
    size, length, force = 1.0, 0.0, 0.0
    for operator, name, exponent in re.findall(
        r"([/*]?)([^\d/*^-]+)\^?(-?\d)?", re.sub(r"\s", "", text.replace("**", "^"))
    ):
        if name in OTHER_PREFIXES or name.lower() not in COMMON:
            return None
        power, unit = int(exponent or 1) * (-1 if operator == "/" else 1), COMMON[name.lower()]
        size, length, force = size * unit[0] ** power, length + power * unit[1], force + power * unit[2]
    return size, length, force


@functools.cache
def registry() -> Any:
    import pint

    return pint.UnitRegistry()


@functools.lru_cache(maxsize=256)
def factor(written: str, unit: str) -> float | None:
    """How many of `unit` make one of `written`; None if they measure different things."""
    if unit == "d":
        return next((size for names, size in TIMES.items() if written.lower() in names.split()), None)
    given, wanted = common_unit(written), common_unit(unit)
    if given and wanted:
        return given[0] / wanted[0] if given[1:] == wanted[1:] else None
    written = re.sub(r"(?<=[a-zA-Z])(-?\d)", r"**\1", written).removeprefix("1")
    try:
        return float(registry().Quantity(1.0, "1" + written if written.startswith("/") else written).m_as(unit))
    except Exception:  # Pint's parser raises many unrelated types
        return None


def bar_size(count: str | None, size: int, unit: str) -> float | None:
    if size not in BAR_SIZES:
        raise ValueError(f"is no US bar size; choose from {', '.join(f'#{each}' for each in BAR_SIZES)}")
    diameter, area = BAR_SIZES[size]
    if unit == "mm**2":
        return int(count or 1) * area * INCH**2
    return diameter * INCH if unit == "mm" and not count else None


def number_and_unit(text: str) -> tuple[float, str] | None:
    """The two parts of a quantity, as it is written; None if it is something else."""
    with contextlib.suppress(ValueError):
        if match := QUANTITY.fullmatch(tidied(text)):
            return number(match[2]) * (-1 if match[1] == "-" else 1), match[3] or ""
    return None


def parsed(text: str, unit: str) -> float | None:
    if bars := BARS.fullmatch(text):
        return bar_size(bars[1], int(bars[2]), unit)
    if match := FEET_AND_INCHES.fullmatch(text):
        value, written = 12 * float(match[2]) + number(match[3]), "in"
        value *= -1 if match[1] == "-" else 1
    elif parts := number_and_unit(text):
        value, written = parts
    else:
        return None
    if not written:
        return value
    scale = factor(written, unit)
    return None if scale is None else float(f"{value * scale:.15g}")  # 25 ft is exactly 7620


def convert(value: object, unit: str, kind: str, example: str) -> float:
    """`value` in `unit`: a bare number is in it already, and text or a Pint quantity carries its own."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        value = f"{value.magnitude} {value.units:C}"
    if isinstance(value, Typed) and parsed(tidied(value.text), unit) != value:
        value = float(value)  # it was typed for another kind of quantity
    if isinstance(value, str):
        size = parsed(tidied(value), unit) if len(value) < 200 else None
        parts = None if size is None else number_and_unit(value)
        value = size if size is None or (parts and not parts[1]) else Typed(size, value)  # a bare number stays one
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not -1e15 < cast(float, value) < 1e15:
        raise ValueError(f"must be {kind}, such as {example}")
    return value if isinstance(value, Typed) else float(value)

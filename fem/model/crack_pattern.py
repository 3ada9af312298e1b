"""The cracks that a test or an inspection found: lines, a CSV table of their points, or an image."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from strutfield.model.errors import ModelError
from strutfield.model.quantities import factor, number_and_unit
from strutfield.model.spreadsheet import each_row, key_and_unit, read_sheet
from strutfield.model.units import length_argument

IMAGES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp")
COLUMNS = {"crack": "crack", "x": "x", "y": "y", "height": "y"}
HEADING = "crack, x (mm), y (mm)"
LINES = 'a list of cracks, each with two or more points, as in [[(0, 0), ("1 ft", "9 in")]]'


class Photograph(NamedTuple):
    pixels: np.ndarray  # with the top row first
    extent: tuple[float, ...]  # left, right, bottom and top


def column_of(heading: str) -> tuple[str | None, str]:
    """What it holds, and its unit."""
    key, unit = key_and_unit(heading)
    name, _, ending = key.partition("_")
    return COLUMNS.get(name.casefold()), unit or ending


def read_lines(path: str | os.PathLike[str]) -> list[np.ndarray]:
    sheet = read_sheet(path, lambda heading: column_of(heading)[0] is not None)
    found = [(column_of(heading)[0], heading) for heading in sheet.columns]
    found = [(name, heading) for name, heading in found if name in ("x", "y") or heading.casefold() == "crack"]
    if sorted(str(name) for name, _ in found) != ["crack", "x", "y"]:
        raise ModelError(f'{path}: needs the heading "{HEADING}", and a row for each point along each crack')
    headings, cracks, names = dict(found), dict[str, list[list[float]]](), list[str]()

    def length(heading: str, text: str) -> float:
        number, unit = number_and_unit(sheet.plain_number(heading, text)) or (np.nan, "")
        if not abs(number) < 1e9:
            raise ModelError(f"{heading} = {text[:60]!r}: must be a number")
        if not (unit := unit or column_of(heading)[1]) or not (size := factor(unit, "mm")):
            raise ModelError(f'column {heading!r}: needs a unit of length, as in "{HEADING}"')
        return number * size

    def add(line: int, row: dict[str, str]) -> None:
        names.append(row[headings["crack"]] or (names[-1] if names else ""))  # a name may stand once for its points
        cracks.setdefault(names[-1], []).append([length(headings[axis], row[headings[axis]]) for axis in "xy"])

    try:
        each_row(sheet, add)
    except ModelError as error:
        raise ModelError("\n".join(str(error).splitlines()[:5])) from None
    if lone := [name for name, points in cracks.items() if len(points) < 2]:
        raise ModelError(f"{path}: the crack {lone[0][:60]!r} has one point; give two or more under the same name")
    return [np.array(points) for points in cracks.values()]


def given_lines(lines: Any) -> list[np.ndarray]:
    try:
        points = [[(x, y) for x, y in line] for line in lines]
    except (TypeError, ValueError):
        points = []
    if not points or min(map(len, points)) < 2:
        raise ModelError(f"over = {lines!r:.60}: must be a CSV file, an image with its extent, or {LINES}")
    return [np.array([[length_argument("over", each) for each in point] for point in line]) for line in points]


def pixels_of(image: Any) -> np.ndarray:
    if isinstance(image, str | os.PathLike):
        from PIL import Image, ImageOps

        try:
            with Image.open(image) as file:
                return np.asarray(ImageOps.exif_transpose(file).convert("RGBA"))  # upright, as a viewer shows it
        except (OSError, ValueError, Image.DecompressionBombError) as error:
            why = getattr(error, "strerror", None) or "it is no image, or too large a one"
            raise ModelError(f"over = {image}: cannot be read ({why}); give a PNG or JPEG file") from None
    pixels = np.asarray(image) if hasattr(image, "__array_interface__") else np.zeros(0)
    if pixels.ndim < 2 or pixels.shape[2:] not in ((), (3,), (4,)) or pixels.dtype.kind not in "buif":
        raise ModelError(f"over = {image!r:.60}: with an extent it must be an image, as a file or an array of pixels")
    return pixels


def read_pattern(over: Any, extent: Any) -> list[np.ndarray] | Photograph:
    is_file = isinstance(over, str | os.PathLike)
    if extent is None and not (is_file and Path(over).suffix.lower() in IMAGES):
        return read_lines(over) if is_file else given_lines(over)
    edges = tuple(length_argument("extent", each) for each in extent) if np.iterable(extent) else ()
    if len(edges) != 4 or edges[0] == edges[1] or edges[2] == edges[3]:
        cure = 'must be where the left, right, bottom and top of the image lie on the member, as in (0, "8 ft", 0, 700)'
        raise ModelError(f"extent = {extent!r}: {cure}")
    return Photograph(pixels_of(over), edges)

"""A load rating, as the user sees it."""

import json
import os
from collections.abc import Sequence
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from strutfield.checks.methods.registry import CODES, METHODS
from strutfield.checks.sections.capacity import MissingLibrary, NotApplicable
from strutfield.member.member import Member
from strutfield.member.resolve import resolve
from strutfield.model.errors import ModelError
from strutfield.model.model import Model, check_model
from strutfield.model.rating import Rating
from strutfield.model.safe_files import check_writable, staged, writing
from strutfield.model.safety import check_format
from strutfield.model.table import suggestion
from strutfield.model.units import length_argument
from strutfield.rating.bridge import Bridge
from strutfield.rating.by_code import CodeRating
from strutfield.rating.girders import girders_of
from strutfield.rating.presentation import OfCode, Presentation
from strutfield.rating.report import as_html
from strutfield.rating.vehicle_file import with_listed_vehicles

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ELEMENTS = "fe"
OTHER_RESULTS = {"curve.csv": "run", "results.csv": "sweep"}
OF_ELEMENTS = ("runs.csv", "by-code.html")  # files that must not stay beside a later rating by the code


def check_folder(folder: Path) -> None:
    for file, kind in OTHER_RESULTS.items():
        if (folder / file).exists():
            raise ModelError(f"{folder}: holds the results of a {kind}; choose another folder")


class LoadRating:
    """The factors that `rate` found. Print it for their table and the verdict.

    Attributes:
        model: The model that was rated.
        summary: A dictionary with the keys of `strutfield rate --json`.
    """

    def __init__(self, bridge: Bridge) -> None:
        self._bridge, self.model, self._shown = bridge, bridge.member.model, bridge.girders[bridge.weakest]
        self._rating = self._shown.code
        self.summary: dict[str, Any] = bridge.summary()

    def __str__(self) -> str:
        return self._bridge.text()

    def plot(self, *, ax: "Axes | list[Axes] | None" = None) -> Any:
        """For the vehicle with the lowest factor, that factor along the girder, and the position that governs.

        Returns a new Matplotlib figure, or else `ax`. One `ax` gets the first part, and a list of them the others too.
        """
        from strutfield.pictures.figures import rendered

        return rendered(self._shown.drawings(), ax)

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write report.html, summary.json and the CSV files. Earlier ones that differ are kept."""
        check_folder(Path(folder))
        bridge, files = self._bridge, {"summary.json": json.dumps(self.summary, indent=2) + "\n"}
        files |= {"report.html": as_html(bridge), **bridge.tables()}
        if self.summary["method"] == ELEMENTS:
            by_code = [OfCode(each.code) for each in bridge.girders.values()]
            files["by-code.html"] = as_html(Bridge(bridge.member, bridge.rating, by_code))
        with staged(Path(folder), OF_ELEMENTS) as scratch:
            for name, text in files.items():
                (scratch / name).write_bytes(text.encode())
        return Path(folder)


def rating_of(model: Model) -> Rating:
    if not check_model(model).girder:
        raise ModelError(f"{'panel' if model.panel else 'region'}: only a girder can be rated")
    if not model.rating:
        raise ModelError('rating is missing; add a [rating] table, as in the model that "strutfield new rating" writes')
    return model.rating


def chosen_method(rating: Rating, method: object, safety: object = None) -> str:
    """The code's method for shear, whose resistance factors go with its load factors. It stands beside any runs."""
    resistance = CODES[rating.code].resistance
    assert resistance
    allowed = *resistance.CURRENT, *resistance.OLDER
    if safety is not None and check_format(safety) and method != ELEMENTS:
        raise ModelError(f"safety = {safety!r}: belongs to a rating by finite elements; give the method fe too")
    if method is None or method == ELEMENTS:
        return allowed[0]
    if method in allowed:
        return str(method)
    is_known = isinstance(method, str) and method in METHODS
    reason = f"does not rate with rating.code = {rating.code!r}" if is_known else "unknown"
    raise ModelError(f"method = {method!r}: {reason}; {suggestion(str(method), (*allowed, ELEMENTS))}")


def by_code(member: Member, rating: Rating, name: str, at: float | str | None) -> list[CodeRating]:
    """One for each girder that is rated."""
    position = None if at is None else length_argument("at", at)
    assert member.girder
    if position is not None and not 0 <= position <= member.girder.length:
        raise ModelError(f"at = {at!r}: must be from 0 to {member.girder.length:g} mm, from the girder's left end")
    try:
        return [CodeRating(*girder, name, position) for girder in girders_of(member, rating)]
    except MissingLibrary as refusal:
        raise ImportError(f"{name}: {refusal}") from None
    except NotApplicable as refusal:
        raise ModelError(f"{name} cannot rate this girder: {refusal}") from None


def rate(
    model: Model,
    *,
    method: str | None = None,
    at: float | str | None = None,
    safety: str | None = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    progress: bool = False,
) -> LoadRating:
    """Rate a girder, or every girder of its bridge, for the vehicles of its `rating` table.

    Args:
        model: The girder, with specified or characteristic strengths.
        method: The code's method for shear, or "fe" for finite elements. By default, the code's current edition.
        at: One section, measured from the left end, for the formulas. By default the whole girder is rated.
        safety: For finite elements, "ecov", "global" or "partial" in place of the code's own factors.
        out: A folder for the report. Each run is kept there as it finishes, and is not made again.
        workers: The most processes for the runs. By default, one for each core.
        progress: Show the progress of the runs on standard error.

    Returns:
        A `LoadRating`.
    """
    name, folder = chosen_method(rating_of(model), method, safety), None if out is None else Path(out)
    if method == ELEMENTS and at is not None:
        raise ModelError(f"at = {at!r}: a run fails wherever the girder is weakest; leave it out, or rate by the code")
    if workers is not None and (not isinstance(workers, Integral) or workers < 1 or method != ELEMENTS):
        raise ModelError(f"workers = {workers!r}: must be 1 or more, and applies only to the method fe")
    member, table = resolve(model), with_listed_vehicles(rating_of(model))
    codes = by_code(member, table, name, at)
    if folder:
        check_folder(folder)
        check_writable(folder, keep=False)
    shown: Sequence[Presentation] = [OfCode(each) for each in codes]
    if method == ELEMENTS:
        from strutfield.rating.by_elements.presentation import OfElements
        from strutfield.rating.by_elements.rating import ElementRating, find_all

        girders = [ElementRating(each, safety and check_format(safety)) for each in codes]
        find_all(girders, folder, workers, progress)
        shown = [OfElements(each) for each in girders]
    rating = LoadRating(Bridge(member, table, shown))
    if folder:
        with writing(folder):
            rating.write(folder)
    return rating

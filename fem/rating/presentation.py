"""What the rating of one girder shows and writes."""

from typing import Any, Protocol

from strutfield.checks.presentation.text import Rows
from strutfield.pictures.drawing import Drawing
from strutfield.rating import page, text
from strutfield.rating.by_code import CodeRating, lowest
from strutfield.rating.drawings import factor_along, position
from strutfield.rating.summary import summarise, tables
from strutfield.rating.verdict import Verdict, verdict


class Presentation(Protocol):
    code: CodeRating

    def subtitle(self) -> str: ...

    def verdict(self) -> Verdict: ...

    def rows(self) -> Rows: ...

    def summary(self) -> dict[str, Any]: ...

    def details(self) -> list[str]:
        """The blocks of text between the cautions and the table."""

    def working(self) -> list[str]:
        """Its part of the report."""

    def is_read(self, place: str, is_given: bool) -> bool:
        """Whether the report lists this key of the input."""

    def drawings(self) -> list[Drawing]: ...

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """The rows of each CSV file."""


class OfCode:
    def __init__(self, code: CodeRating) -> None:
        self.code = code

    def subtitle(self) -> str:
        return text.subtitle(self.code)

    def verdict(self) -> Verdict:
        return verdict(self.code)

    def rows(self) -> Rows:
        return text.rating_rows(self.code)

    def summary(self) -> dict[str, Any]:
        return summarise(self.code)

    def details(self) -> list[str]:
        return text.details(self.code)

    def working(self) -> list[str]:
        return page.sections(self.code)

    def is_read(self, place: str, is_given: bool) -> bool:
        return page.is_read(place, is_given, self.code.rating.code)

    def drawings(self) -> list[Drawing]:
        worst = lowest(self.code.governing)
        return [factor_along(self.code, worst), position(self.code, worst)]

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        return tables(self.code)

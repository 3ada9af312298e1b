"""What the rating of one girder by finite elements shows and writes."""

from typing import Any

from strutfield.checks.presentation.text import Rows
from strutfield.pictures.drawing import Drawing
from strutfield.rating.by_elements import page, text
from strutfield.rating.by_elements.drawings import factor_by_position, stress_fields
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.by_elements.summary import summarise, tables
from strutfield.rating.by_elements.verdict import verdict
from strutfield.rating.page import is_read
from strutfield.rating.verdict import Verdict


class OfElements:
    def __init__(self, rating: ElementRating) -> None:
        self.rating, self.code = rating, rating.code

    def subtitle(self) -> str:
        return text.subtitle(self.rating)

    def verdict(self) -> Verdict:
        return verdict(self.rating)

    def rows(self) -> Rows:
        return text.rating_rows(self.rating)

    def summary(self) -> dict[str, Any]:
        return summarise(self.rating)

    def details(self) -> list[str]:
        return text.details(self.rating)

    def working(self) -> list[str]:
        return page.sections(self.rating)

    def is_read(self, place: str, is_given: bool) -> bool:
        return place.startswith("analysis.") or is_read(place, is_given, self.code.rating.code)

    def drawings(self) -> list[Drawing]:
        return [factor_by_position(self.rating, self.rating.worst), *stress_fields(self.rating, self.rating.worst)]

    def tables(self) -> dict[str, list[dict[str, Any]]]:
        return tables(self.rating)

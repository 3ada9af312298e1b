"""What a `LoadRating` by finite elements shows and writes."""

from typing import Any

from strutfield.pictures.drawing import Drawing
from strutfield.rating import page as by_code
from strutfield.rating.by_elements.drawings import factor_by_position, stress_fields
from strutfield.rating.by_elements.page import CODES_PAGE, as_html
from strutfield.rating.by_elements.rating import ElementRating
from strutfield.rating.by_elements.summary import summarise, tables
from strutfield.rating.by_elements.text import as_text, verdict


class OfElements:
    def __init__(self, rating: ElementRating) -> None:
        self.rating = rating

    def summary(self) -> dict[str, Any]:
        return summarise(self.rating) | {"verdict": verdict(self.rating)}

    def text(self) -> str:
        return as_text(self.rating)

    def drawings(self) -> list[Drawing]:
        return [factor_by_position(self.rating, self.rating.worst), *stress_fields(self.rating, self.rating.worst)]

    def files(self) -> dict[str, str]:
        return {"report.html": as_html(self.rating), CODES_PAGE: by_code.as_html(self.rating.code)} | tables(
            self.rating
        )

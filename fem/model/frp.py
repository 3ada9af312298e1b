"""The table of bonded fibre-reinforced polymer. docs/strengthening.md explains it."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from strutfield.model.table import Position, Table, between
from strutfield.model.units import Length, Stress


class Frp(Table):
    """Plates or sheets along a girder's `face`, or a `wrap` around its web.

    The `thickness` is that of all plies. On a face, the `width` is that of all the plates together. In a wrap it is
    that of one strip, and goes with their `spacing`; a wrap that has neither is continuous.
    """

    stage: Literal["strengthening"] = "strengthening"
    face: Literal["soffit", "top"] | None = None
    wrap: Literal["U", "full", "sides"] | None = None
    width: Annotated[Length, between(10, 5e4, "mm")] | None = None
    spacing: Annotated[Length, between(20, 5000, "mm")] | None = None
    thickness: Annotated[Length, between(0.03, 20, "mm")]
    Ef: Annotated[Stress, between(5e3, 7e5, "MPa")]
    ffu: Annotated[Stress, between(50, 7000, "MPa")]
    from_: Position | None = Field(default=None, alias="from")
    to: Position | None = None

    def _problems(self) -> Iterable[str]:
        yield from self._one_of("face", "wrap")
        if self.face and self.width is None:
            yield "width is missing; give that of all the plates together"
        if self.face and self.spacing is not None:
            yield f"spacing = {self.spacing:g} mm: belongs to a wrap; remove it"
        if self.wrap and (self.width is None) != (self.spacing is None):
            yield "width and spacing go together; give both for strips, or neither for a continuous sheet"
        elif self.wrap and self.width and self.spacing and self.width > self.spacing:
            yield f"spacing = {self.spacing:g} mm: under the strips' width of {self.width:g} mm; take it on centres"
        if not 0.002 <= self.ffu / self.Ef <= 0.06:
            yield (
                f"ffu = {self.ffu:g} MPa: with Ef = {self.Ef:g} MPa it would break at a strain of "
                f"{self.ffu / self.Ef:.2%}, which no FRP does; correct one of the two"
            )

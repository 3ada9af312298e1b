"""A whole model."""

from collections.abc import Iterable

from strutfield.model.consistency import girder_problems, panel_problems
from strutfield.model.table import Table
from strutfield.model.tables import Analysis, Bar, Concrete, Girder, Load, Panel, Stirrup, Strand, Support


class Model(Table):
    """A girder or a panel, with its materials, supports and loads. It mirrors the model file."""

    title: str = ""
    girder: Girder | None = None
    panel: Panel | None = None
    concrete: Concrete
    strands: tuple[Strand, ...] = ()
    bars: tuple[Bar, ...] = ()
    stirrups: tuple[Stirrup, ...] = ()
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    analysis: Analysis = Analysis()

    def _problems(self) -> Iterable[str]:
        yield from self._one_of("girder", "panel")
        if self.girder and not self.panel:
            yield from girder_problems(self, self.girder)
        if self.panel and not self.girder:
            yield from panel_problems(self, self.panel)

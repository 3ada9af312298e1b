"""A model's picture before any analysis."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from strutfield.elements.discretise import discretise
from strutfield.member.resolve import resolve
from strutfield.model.model import Model, check_model
from strutfield.model.units import window_argument
from strutfield.pictures.sketch import Sketch

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_model(
    model: Model, *, x: tuple[float | str, float | str] | None = None, ax: "Axes | Sequence[Axes] | None" = None
) -> Any:
    """Draw a model before any analysis, on the Matplotlib axes `ax` or a new figure, and return that.

    It shows the elevation with the mesh, steel, ducts, supports and loads, and a girder's section. To draw only a
    part of the length, give its two ends as `x`. One `ax` gets the elevation, and a list of them the sections too.
    """
    from strutfield.pictures.figures import rendered

    member = resolve(check_model(model))
    if member.girder and not member.legs:  # it is only rated, but a structure needs a load to scale
        model = model.replace(loads=[*model.loads, {"from": 0, "to": member.girder.length}])
    structure = discretise(model)
    return rendered(Sketch(member, structure).drawings(window_argument(x, structure.mesh.nodes)), ax)

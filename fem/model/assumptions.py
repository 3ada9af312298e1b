"""What the user should know about a model before trusting its result."""

from collections.abc import Iterable

from strutfield.materials.concrete import cracking_stress, peak_strain
from strutfield.materials.steel import MIN_RATIO
from strutfield.model import defaults
from strutfield.model.model import Model
from strutfield.model.tables import Girder, Load, Support

FITTED_FC = (32.5, 43.0)  # MPa, the panels of Laskar, Wang, Hsu and Mo (2007)
FITTED_RATIO = (0.0042, 0.0154)  # their transverse steel


def assumptions(model: Model) -> list[str]:
    notes = [*outside_fitted_range(model), *assumed_materials(model)]
    if model.girder:
        notes += assumed_details(model, model.girder)
    return notes


def outside_fitted_range(model: Model) -> Iterable[str]:
    if not FITTED_FC[0] <= model.concrete.fc <= FITTED_FC[1]:
        yield f"SMM-PC was fitted to concrete of 33 to 43 MPa; this one has {model.concrete.fc:.0f} MPa."
    if model.girder:
        web = model.girder._shape.widths.min()
        ratios = [stirrup.area / (stirrup.spacing * web) for stirrup in model.stirrups]
        two_ways = bool(ratios)
    else:
        ratios = [bar.ratio or 0 for bar in model.bars]
        two_ways = len({(steel.angle or 0) % 180 for _, steel in defaults.steel_tables(model)}) > 1
    if not two_ways:
        yield (
            "SMM-PC was fitted to panels with bonded steel in both directions, which this member lacks. "
            "Its strength rests on the tensile strength and fracture energy of the concrete."
        )
    elif outside := [ratio for ratio in ratios if not FITTED_RATIO[0] <= ratio <= FITTED_RATIO[1]]:
        thin = " Tension stiffening is reduced below 0.25%." if min(outside) < MIN_RATIO else ""
        listed = ", ".join(sorted({f"{ratio:.2%}" for ratio in outside}))
        yield f"SMM-PC was fitted to transverse steel of 0.42% to 1.54%; this member has {listed}.{thin}"


def assumed_materials(model: Model) -> Iterable[str]:
    concrete = model.concrete
    if concrete.ft is None:
        yield f"concrete.ft is taken as 0.31 sqrt(fc) = {cracking_stress(concrete.fc):.2f} MPa."
    if concrete.eps0 is None:
        yield f"concrete.eps0 is taken as {peak_strain(concrete.fc):.5f} (EN 1992-1-1)."
    if any("fpu" not in strand.model_fields_set for strand in model.strands):
        yield "Where not given, fpu is taken as 1862 MPa (270 ksi)."
    if any(steel.fu is None for steel in (*model.bars, *model.stirrups)):
        yield f"Where not given, fu is taken as {defaults.FU_OVER_FY} fy."


def assumed_details(model: Model, girder: Girder) -> Iterable[str]:
    if any(strand.transfer_length is None for strand in model.strands):
        yield f"Where not given, the transfer length is taken as {defaults.TRANSFER_DIAMETERS} strand diameters."
    if model.strands or model.bars:
        yield "Steel is perfectly bonded, so a failure of its anchorage cannot be found."
    bearings: list[Support | Load] = [*model.supports, *model.loads]
    if any(each.x is not None and each.plate is None for each in bearings):
        yield f"Where not given, a plate is up to {defaults.PLATE_OVER_DEPTH * girder._shape.depth:.0f} mm long."
    if defaults.mesh_size(model, girder) > girder._shape.depth / 6:
        yield "The mesh has fewer than six elements over the depth, which overestimates the strength."

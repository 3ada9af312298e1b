"""What the tables of steel mean where they are silent."""

import math
from dataclasses import replace
from typing import Any

from strutfield.materials.bond import bond_strength
from strutfield.member.anchorage import bar_anchorage, strand_anchorage, tendon_anchorage
from strutfield.member.steel import UNGROUTED_K, Anchorage, Duct, LineSteel, Prestress, SmearedSteel, Stage, StirrupZone
from strutfield.model import defaults
from strutfield.model import steel as tables
from strutfield.model.life import Computed
from strutfield.model.paths import centre_line
from strutfield.model.quantities import Typed, convert
from strutfield.model.steel import Bar, Stirrup, Strand, Tendon, both_ends

TRANSFER_DIAMETERS = 60  # AASHTO LRFD
FU_OVER_FY = 1.25
STRAND_FILL = 0.78  # of the circle around a seven-wire strand
USUAL_AREA = 113  # mm2, of a 12 mm bar: it gives a diameter to smeared steel that names none
BUNDLE = 1.6  # a tendon's diameter for bond, over the root of its area (EN 1992-1-1, 6.8.2)


def fill(steel: tables.Steel) -> float:
    return 1.0 if isinstance(steel, Bar) else STRAND_FILL


def diameter(steel: tables.Steel) -> float:
    return steel.diameter or math.sqrt(4 * (steel.area or USUAL_AREA) / (math.pi * fill(steel)))


def total_area(steel: tables.Steel) -> float:
    if steel.area is None and isinstance(steel.diameter, Typed) and "#" in steel.diameter.text:
        return steel.count * convert(steel.diameter.text, "mm**2", "", "")  # the nominal area of that bar size
    return steel.count * (steel.area or fill(steel) * math.pi * diameter(steel) ** 2 / 4)


def is_bonded(steel: tables.Steel) -> bool:
    return not (isinstance(steel, Tendon) and (steel.external or (steel.duct and not steel.duct.grouted)))


def bond_per_length(steel: tables.Steel, fc: float) -> float:
    """The bond strength of all the table's steel in N/mm."""
    bond = steel._bond_law or ("wire" if isinstance(steel, Tendon) and is_bonded(steel) else 0.0)
    strength = bond_strength(bond, fc) if isinstance(bond, str) else bond
    if isinstance(steel, Tendon):
        return strength * math.pi * BUNDLE * math.sqrt(total_area(steel))
    return strength * steel.count * math.pi * diameter(steel)


def transfer_length(strand: Strand, fc: float) -> float:
    """With a bond law, it is at least the length over which bond can pass the prestress."""
    if strand._bond_law is None:
        return strand.transfer_length or TRANSFER_DIAMETERS * diameter(strand)
    force = total_area(strand) * (strand.stress or strand.jacking or 0)
    return max(strand.transfer_length or 10, force / bond_per_length(strand, fc))


def end_bond(steel: Strand | Tendon | Bar, fc: float) -> float:
    """In N/mm, where the table says nothing of bond."""
    if steel.bond is not None or isinstance(steel, Tendon):
        return 0
    return bond_strength("bar" if isinstance(steel, Bar) else "strand", fc) * steel.count * math.pi * diameter(steel)


def resolve_prestress(steel: Strand | Tendon, fc: float) -> Prestress:
    initial = (steel.stress or 0) if steel.jacking is None else steel.jacking
    along = steel.losses.along if isinstance(steel.losses, Computed) else None
    prestress = Prestress(initial, steel.stress, steel.jacking is not None, steel._lost, along, steel.relaxation)
    if isinstance(steel, Strand):
        return replace(prestress, transfer_length=transfer_length(steel, fc), debonded=both_ends(steel.debonded))
    # By default the plate is a square on which the tendon's strength bears at fc.
    plate = steel.plate or math.sqrt(total_area(steel) * steel.fpu / fc)
    as_typed = {key: getattr(steel, key) for key in ("friction", "wobble", "anchor_set", "jacked_at")}
    return replace(prestress, anchor_plate=plate, **as_typed)


def resolve_anchorage(steel: Strand | Tendon | Bar, fc: float) -> Anchorage:
    given = getattr(steel, "development_length", None)
    length = None if isinstance(given, str) else given
    if isinstance(steel, Bar):
        return bar_anchorage(diameter(steel), steel.fy, fc, both_ends(steel.ends or "straight"), length)
    prestress = (steel.jacking or 0) - steel._lost if steel.stress is None else steel.stress
    if isinstance(steel, Strand):
        return strand_anchorage(diameter(steel), steel.fpu, prestress, transfer_length(steel, fc), length)
    return tendon_anchorage(steel.fpu, prestress, bond_per_length(steel, fc) / total_area(steel) or 1)


def resolve_duct(duct: tables.Duct) -> Duct:
    plastic = duct.kind == "plastic"
    return Duct(duct.diameter, duct.grouted, 0.5 if duct.grouted and not plastic else UNGROUTED_K, duct.eta_D, plastic)


def material(name: str, steel: Strand | Tendon | Bar | Stirrup) -> dict[str, Any]:
    if isinstance(steel, Strand | Tendon):
        kind = "strand" if isinstance(steel, Strand) else "tendon"
        modulus, fy, fu = steel.Ep, steel._fpy, steel.fpu
    else:
        kind = "bar" if isinstance(steel, Bar) else "stirrup"
        modulus, fy, fu = steel.Es, steel.fy, steel.fu or FU_OVER_FY * steel.fy
    stage = (
        Stage.STRENGTHENING if steel._given("stage") else Stage.DECK if steel._given("after_deck") else Stage.RELEASE
    )
    return {"name": name, "kind": kind, "modulus": modulus, "fy": fy, "fu": fu, "stage": stage}


def resolve_steel(name: str, steel: Strand | Tendon | Bar, fc: float, length: float) -> LineSteel | SmearedSteel:
    """Steel with only a height runs along the whole `length` of a girder."""
    prestress = None if isinstance(steel, Bar) else resolve_prestress(steel, fc)
    shared: dict[str, Any] = material(name, steel) | {"diameter": diameter(steel), "prestress": prestress}
    if steel.ratio is not None:
        return SmearedSteel(**shared, ratio=steel.ratio, angle=steel.angle or 0, zone=steel.zone)
    anchorage, develops = resolve_anchorage(steel, fc), bool(steel._given("ends", "development_length"))
    by_length = develops and steel.bond is None
    return LineSteel(
        **shared,
        count=steel.count,
        area=total_area(steel),
        line=centre_line(steel, 0, length),
        has_path=steel.path is not None,
        curved=steel.shape != "polyline",
        bonded=is_bonded(steel),
        is_external=bool(steel._given("external")),
        slips=steel._bond_law is not None or develops,
        bond=anchorage.gain * total_area(steel) if by_length else bond_per_length(steel, fc),
        anchorage=anchorage,
        end_bond=0 if develops else end_bond(steel, fc),
        develops=develops,
        duct=resolve_duct(steel.duct) if isinstance(steel, Tendon) and steel.duct else None,
    )


def resolve_stirrups(name: str, stirrup: Stirrup) -> StirrupZone:
    start, end = defaults.zone(stirrup, -math.inf, math.inf)
    return StirrupZone(
        **material(name, stirrup),
        diameter=math.sqrt(2 * stirrup.area / math.pi),  # as if it had two legs
        area=stirrup.area,
        spacing=stirrup.spacing,
        start=start,
        end=end,
        smeared=stirrup.smeared,
        welded_wire=stirrup.welded_wire,
    )

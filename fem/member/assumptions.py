"""What the user should know about a model before trusting its result."""

from collections.abc import Iterable

from strutfield.materials.bond import PERFECT
from strutfield.materials.law import Law
from strutfield.materials.steel import TESTED_RATIO
from strutfield.member.damage import damage_assumptions
from strutfield.member.girder import GirderGeometry
from strutfield.member.member import Member
from strutfield.member.resolve_steel import FU_OVER_FY, TRANSFER_DIAMETERS
from strutfield.member.strengthening import about_formulas, about_runs, strengthening_assumptions
from strutfield.model import defaults
from strutfield.model.defaults import tables
from strutfield.model.display import US
from strutfield.model.life import EC2, Life
from strutfield.model.life_problems import loss_methods
from strutfield.model.members import Mix
from strutfield.model.model import Model

FITTED_FC = (32.5, 43.0)  # MPa, the panels of Laskar, Wang, Hsu and Mo (2007)
FITTED_RATIO = (TESTED_RATIO, 0.0154)  # their transverse steel
PLASTIC_RATIO = 0.003  # the least web steel of AASHTO LRFD's strut-and-tie method
RESTRAINT_APART = (
    "A check or a rating gives the moment that creep and shrinkage cause at a diaphragm, but no strength, stress or "
    "factor includes it. If it sags, it adds to the tension in the spans."
)


def assumptions(member: Member, law: Law) -> tuple[str, ...]:
    notes = [*member.doubts, *outside_range(member, law), *assumed_materials(member, law)]
    if not member.panel:
        notes += [*assumed_steel(member), *assumed_development(member), *damage_assumptions(member, law)]
    if member.girder:
        notes += assumed_details(member, member.girder)
    notes += [*strengthening_assumptions(member), *about_runs(member)]
    return tuple(notes)


def prestress_assumptions(member: Member) -> tuple[str, ...]:
    model = member.model
    notes = *about_losses(member), *assumed_yield(model), *assumed_transfer(model), *diaphragm_assumptions(member)
    return *notes, *strengthening_assumptions(member), *about_formulas(member)


def web_ratios(member: Member) -> list[float]:
    """The ratios of the distributed steel that crosses the main steel."""
    width = member.girder.web_width if member.girder else member.region.thickness if member.region else 1
    ratios = [stirrup.area / (stirrup.spacing * width) for stirrup in member.stirrups]
    return ratios + [steel.ratio for steel in member.smeared_steel if steel.kind == "bar"]


def outside_range(member: Member, law: Law) -> Iterable[str]:
    name, ratios = member.analysis.law, web_ratios(member)
    directions = {steel.angle % 180 for steel in member.smeared_steel}
    two_ways = len(directions) > 1 if member.panel else bool(ratios)
    if not two_ways and not law.cracks:
        yield (
            "The stress-field law does not apply to a member without stirrups or other distributed steel: "
            "it gives concrete no tension and unlimited ductility. Use smm-pc."
        )
    elif not two_ways:
        yield (
            "This member lacks bonded steel in both directions. Its strength rests on the tensile strength of the "
            "concrete and on interlock in its cracks, so it is less certain, and failure gives little warning."
        )
    elif not law.cracks and ratios and min(ratios) < PLASTIC_RATIO:
        yield (
            f"Stirrups of {min(ratios):.2%} are too few for plastic theory, which needs about {PLASTIC_RATIO:.1%}. "
            "The stress-field law sets no limit to the shear on a crack, and may be far too strong here. Use smm-pc."
        )
    if law.embedded_steel and not law.prestress_factor and member.is_prestressed:
        yield f"The {name} law was fitted to concrete without prestress; smm-pc is its prestressed form."
    if not law.prestress_factor:
        return
    if not FITTED_FC[0] <= member.concrete.fc <= FITTED_FC[1]:
        units = member.units
        fitted = "33 to 43 MPa" + " (4.8 to 6.2 ksi)" * (units is US)
        yield f"SMM-PC was fitted to concrete of {fitted}; this one has {units.strength.show(member.concrete.fc)}."
    if outside := [ratio for ratio in ratios if not FITTED_RATIO[0] <= ratio <= FITTED_RATIO[1]]:
        thin = " Below that range, the analysis limits the shear on a crack by aggregate interlock."
        thin *= min(outside) < TESTED_RATIO
        listed = ", ".join(sorted({f"{ratio:.2%}" for ratio in outside}))
        yield f"SMM-PC was fitted to transverse steel of 0.42% to 1.54%; this member has {listed}.{thin}"


def assumed_materials(member: Member, law: Law) -> Iterable[str]:
    model = member.model
    mixes: dict[str, Mix] = {"concrete": model.concrete, **({"deck": model.deck} if model.deck else {})}
    mixes |= {f"{name}.concrete": zone.concrete for name, zone in tables(model, "zones") if zone.concrete}
    for (name, mix), concrete in zip(mixes.items(), member.concretes, strict=True):
        taken = []
        if mix.ft is None and law.cracks:
            taken.append(f"ft is taken as {member.units.stress.show(concrete.ft)}")
        if mix.eps0 is None:
            taken.append(f"eps0 is taken as {concrete.eps0:.5f}")
        if taken:
            yield f"{name}: {' and '.join(taken)}, from fc."
        if mix.Ec is None:
            rule = "as 2 fc / eps0" if model.panel or mix.eps0 else "from fc by EN 1992-1-1"
            yield f"{name}: Ec is taken as {member.units.strength.show(concrete.Ec)}, {rule}."
    if any("fpu" not in steel.model_fields_set for steel in (*model.strands, *model.tendons)):
        yield "Where not given, fpu is taken as 1862 MPa (270 ksi)."
    if law.embedded_steel and any(steel.fu is None for steel in (*model.bars, *model.stirrups)):
        yield f"Where not given, fu is taken as {FU_OVER_FY} fy."


def assumed_transfer(model: Model) -> Iterable[str]:
    if any(strand.transfer_length is None and not strand._bond_law for strand in model.strands):
        yield f"Where not given, the transfer length is taken as {TRANSFER_DIAMETERS} strand diameters."


def assumed_yield(model: Model) -> Iterable[str]:
    if any(not {"relaxation", "fpy"} & each.model_fields_set for each in (*model.strands, *model.tendons)):
        yield (
            "Where not given, prestressing steel is of low relaxation, and yields at 0.9 fpu. For the stress-relieved "
            'steel of older bridges, give relaxation = "normal".'
        )


def about_losses(member: Member) -> Iterable[str]:
    for name in member.lacks_losses:
        yield f"{name} has no long-term losses; give losses, or the effective stress."
    model, show = member.model, member.units.strength.show
    if not (methods := loss_methods(model)):
        return
    life = model.life or Life()
    found = [f"{show(x.prestress.losses)} in {x.name}" for x in member.steel if x.prestress and x.name in methods]
    named = " and ".join(dict.fromkeys(methods.values()))
    yield f"By {named}, the long-term losses at midlength are {', '.join(found)}."
    usual = {"release": "1 d", "deck": "60 d", "today": "75 yr", "humidity": "70%"}
    if taken := [f"life.{key} is {value}" for key, value in usual.items() if key not in life.model_fields_set]:
        yield f"Where not given, {', '.join(taken)}."
    if EC2 in methods.values():
        yield "The formulas of EN 1992-1-1 for relaxation and for the loss are from memory. The cement is of class N."
    elif not model.concrete.fci:
        yield "For creep and shrinkage, fci is taken as 0.8 fc."


def assumed_steel(member: Member) -> Iterable[str]:
    model, shown = member.model, member.units.length.show
    prestress = {steel.name: steel.prestress for steel in member.steel if steel.prestress}
    for name, strand in tables(model, "strands"):
        if strand._bond_law and (length := prestress[name].transfer_length) != strand.transfer_length:
            yield f"{name}: its bond strength gives a transfer length of {shown(length)}."
    yield from assumed_transfer(model)
    if loose := {steel.kind for steel in member.line_steel if steel.end_bond}:
        rules = {
            "strand": "The ends of strands can pull out, against a mean bond strength.",
            "bar": "Bars that end at a face are taken as hooked there; a bar that is cut off can pull out.",
        }
        yield " ".join(rules[kind] for kind in rules if kind in loose)
    if perfect := [name for name, table in tables(model, "strands", "bars") if table.bond == PERFECT]:
        yield f"The bond of {', '.join(perfect)} is perfect, so that anchorage cannot fail."
    for name, tendon in (pair for pair in tables(model, "tendons") if not pair[1].external):
        if tendon.plate is None:
            yield f"{name}: the anchor plates are taken as {shown(prestress[name].anchor_plate)}."
        if tendon.duct is None:
            yield f"{name} has no duct, so it is bonded and does not narrow the web."
    yield from about_losses(member)
    if model.concrete.fci and any(steel.jacking is None for steel in (*model.strands, *model.tendons)):
        yield "Where no jacking stress is given, release uses the effective stress, which is lower than the real one."


def assumed_development(member: Member) -> Iterable[str]:
    typed, shown = dict(tables(member.model, "strands", "bars")), member.units.length.show
    for steel in member.line_steel:
        if not steel.develops or typed[steel.name].bond is not None:
            continue
        anchorage, given = steel.anchorage, typed[steel.name].development_length
        if given is None or given == "code":
            hooked = [
                f", or {shown((1 - held) * anchorage.length)} from a hook" for held in anchorage.held if 0 < held < 1
            ]
            basis = "fpu" if steel.prestress else "fy"
            rule = "by ACI 318" + " for ample cover or stirrups" * (steel.kind == "bar")
            yield f"{steel.name} develops {basis} over {shown(anchorage.length)}{''.join(hooked[:1])}, {rule}."
        elif anchorage.length > given:
            yield f"{steel.name}: its development_length is raised to the transfer length, {shown(anchorage.length)}."


def assumed_details(member: Member, girder: GirderGeometry) -> Iterable[str]:
    model = member.model
    if any(each._given("x", "height") and each.plate is None for _, each in tables(model, "supports", "loads")):
        longest = member.units.length.show(
            defaults.PLATE_OVER_DEPTH * max(each.profile.depth for each in girder.loft.stations)
        )
        yield f"Where not given, the plate of a load or support is a fifth of the girder's depth, at most {longest}."
    for zone in member.stirrups:
        if zone.smeared and (share := float(zone.share_met(girder.mean_depth))) < 1:
            yield f"{zone.name}: a crack can pass between stirrups so far apart, so only {share:.0%} of them count."
    if model.deck:
        yield "The girder carries the wet deck unpropped; the joint cannot slip, and the whole width acts."
    yield from diaphragm_assumptions(member)


def diaphragm_assumptions(member: Member) -> Iterable[str]:
    if member.model.diaphragms:
        pairs = ", ".join(f"{each.partner} with {each.name}" for each in member.supports if each.partner)
        yield (
            "The girders carry their weight and the wet deck as simple spans, and are continuous for all loads. "
            + (RESTRAINT_APART if member.model.life else "Creep and shrinkage cause no moment at a diaphragm.")
            + f" The two bearings on a pier share those loads equally: {pairs}." * bool(pairs)
        )

"""A model with its materials at another level of strength. Its shape, prestress and loads stay as they were."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from strutfield.materials.concrete import peak_strain
from strutfield.member.concrete import MODULUS_EXPONENT
from strutfield.member.resolve import resolve, with_losses
from strutfield.member.steel import LineSteel, SmearedSteel
from strutfield.model.display import units_of
from strutfield.model.errors import ModelError
from strutfield.model.members import MIN_MODULUS_RATIO, Mix
from strutfield.model.model import Model
from strutfield.model.quantities import Typed
from strutfield.model.safety import Safety
from strutfield.model.steel import MildSteel, Prestressing, Strand
from strutfield.model.table import Table

Level = Literal["mean", "characteristic", "global", "design"]
AnyTable = TypeVar("AnyTable", bound=Table)

# The runs of each format. The peak of the first is the one that the factors divide.
LEVELS: dict[str, tuple[Level, ...]] = {
    "ecov": ("mean", "characteristic"),
    "global": ("global",),
    "partial": ("design",),
}
BOND_EXPONENT = 2 / 3  # of fc, as in the defaults
TENSION_FRACTILE = 0.7  # fctk,0.05 over fctm: EN 1992-1-1 (2004), Table 3.1
WEAKEST = 8  # MPa, the least fc of any model
HIGHEST_PRESTRESS = 0.9  # of fpu, likewise


def rules_of(model: Model) -> Safety:
    """A partial factor that `codes` gives serves here too, unless `safety` has its own."""
    rules, codes = model.safety or Safety(), model.codes
    shared = {
        key: getattr(codes, f"ec2_{key}")
        for key in ("gamma_c", "gamma_s")
        if codes and f"ec2_{key}" in codes.model_fields_set
    }
    return (
        rules.replace(**{key: value for key, value in shared.items() if key not in rules.model_fields_set})
        if shared
        else rules
    )


def typed_level(model: Model, unstated: Level = "mean") -> Level:
    """That of the model's own strengths. To take them as mean is the safe guess; a rating takes the other."""
    stated = rules_of(model).strengths
    return unstated if stated is None else "mean" if stated == "mean" else "characteristic"


@dataclass(frozen=True)
class Conversion:
    rules: Safety
    typed: Level
    level: Level

    def _characteristic(self, fc: float) -> float:
        return fc - self.rules.concrete_margin * (self.typed == "mean")

    def concrete(self, fc: float) -> float:
        rules, fck = self.rules, self._characteristic(fc)
        return {
            "mean": fck + rules.concrete_margin,
            "characteristic": fck,
            "global": rules.global_concrete * fck,
            "design": fck / rules.gamma_c,
        }[self.level]

    def at_release(self, fci: float, fc: float) -> float:
        """Release is the member's history, not the limit state, so no factor weakens it beyond the later concrete."""
        return self.concrete(fci) if self.level == "mean" else min(self._characteristic(fci), self.concrete(fc))

    @property
    def tension(self) -> float:
        """The multiple of a tensile strength that is given."""
        rules = self.rules
        over = {
            "mean": 1 / TENSION_FRACTILE,
            "characteristic": 1,
            "global": rules.global_concrete,
            "design": 1 / rules.gamma_c,
        }
        return over[self.level] / over[self.typed]

    @property
    def steel(self) -> float:
        """The multiple of every steel's strength."""
        ratio = self.rules.steel_ratio
        over_characteristic = {"mean": ratio, "characteristic": 1, "global": ratio, "design": 1 / self.rules.gamma_s}
        return over_characteristic[self.level] / over_characteristic[self.typed]


def changed(table: AnyTable, unit: str, **values: float | None) -> AnyTable:
    """Without the limits on input, which do not bind derived values. None leaves a key as it is."""
    given = {key: value for key, value in values.items() if value is not None}
    typed = {key: Typed(value, f"{value:.12g} {unit}") if unit else value for key, value in given.items()}
    return table.model_copy(update=typed)


def converted_mix(name: str, mix: Mix, conversion: Conversion) -> Mix:
    """What the mix leaves out follows from its new fc. What it gives changes as such a value does."""
    fc, fci = conversion.concrete(mix.fc), getattr(mix, "fci", None)
    fci = fci and conversion.at_release(fci, mix.fc)
    for key, value in (("fc", fc), ("fci", fci)):
        if value is not None and value < WEAKEST - 1e-9:
            raise ModelError(
                f"{name}.{key} = {getattr(mix, key):g} MPa: would be {value:.1f} MPa in the {conversion.level} run, "
                f"below the {WEAKEST} MPa that the laws allow; check safety.strengths and safety.concrete_margin"
            )
    share = fc / mix.fc
    modulus = mix.Ec and mix.Ec * share**MODULUS_EXPONENT
    eps0 = mix.eps0 and mix.eps0 * peak_strain(fc) / peak_strain(mix.fc)
    if eps0 and modulus:
        eps0 = max(eps0, MIN_MODULUS_RATIO * fc / modulus)
    mix = changed(mix, "MPa", fc=fc, fci=fci, ft=mix.ft and mix.ft * conversion.tension, Ec=modulus)
    return changed(mix, "", eps0=eps0)


def converted_mild(steel: MildSteel, conversion: Conversion) -> Any:
    return changed(steel, "MPa", fy=steel.fy * conversion.steel, fu=steel.fu and steel.fu * conversion.steel)


def converted_prestressing(name: str, steel: Prestressing, conversion: Conversion) -> Any:
    fpu = steel.fpu * conversion.steel
    ratio = min(HIGHEST_PRESTRESS, steel._fpy / steel.fpu + 1e-12)
    highest = ratio * fpu
    effective = (steel.jacking or 0) - steel._lost if steel.stress is None else steel.stress
    if effective > highest:
        raise ModelError(
            f"{name}.fpu = {steel.fpu:g} MPa: would be {fpu:.0f} MPa in the {conversion.level} run, and its prestress "
            f"of {effective:.0f} MPa is above {ratio:.2g} of that; give the stress after all losses, check "
            "safety.strengths, or choose another format"
        )
    # A tendon's jacking stress is only a load, but a strand must hold its own.
    if isinstance(steel, Strand) and (excess := (steel.jacking or 0) - highest) > 0:
        steel = changed(steel, "MPa", jacking=highest, losses=steel._lost - excess if steel.losses else None)
    return changed(steel, "MPa", fpu=fpu, fpy=steel.fpy and steel.fpy * conversion.steel)


def rebonded(steel: Any, resolved: LineSteel | SmearedSteel, conversion: Conversion, bond: float) -> Any:
    """With `bond` times the bond strength, whatever has become of the steel's own strength."""
    if not isinstance(resolved, LineSteel):
        return steel
    if isinstance(steel.bond, float):
        steel = changed(steel, "MPa", bond=steel.bond * bond)
    if resolved.kind == "tendon" and resolved.prestress:  # its default plate follows from fpu and fc
        return changed(steel, "mm", plate=resolved.prestress.anchor_plate)
    # The code's length for a bar follows from fy and fc by itself.
    if isinstance(steel.development_length, float) or (resolved.prestress and steel.development_length):
        anchorage = resolved.anchorage
        beyond = (anchorage.strength * conversion.steel - anchorage.transfer_stress) / (anchorage.gain * bond)
        return changed(steel, "mm", development_length=anchorage.transfer_length + beyond)
    return steel


def converted(model: Model, level: Level, unstated: Level = "mean") -> Model:
    """`model` with its materials at `level`. Unless it says otherwise, they are now at the level `unstated`.

    Convert a model only once, and last of all: the result is for running, and still names the strengths as typed.
    """
    conversion = Conversion(rules_of(model), typed_level(model, unstated), level)
    if level == conversion.typed:
        return model
    model = with_losses(model)
    resolved = {steel.name: steel for steel in resolve(model).steel}
    bond = (max(conversion.concrete(model.concrete.fc), 0) / model.concrete.fc) ** BOND_EXPONENT

    def numbered(key: str) -> Iterable[tuple[str, Any]]:
        return ((f"{key}[{number}]", table) for number, table in enumerate(getattr(model, key), 1))

    def steel(name: str, table: Any) -> Any:
        is_mild = isinstance(table, MildSteel)
        table = converted_mild(table, conversion) if is_mild else converted_prestressing(name, table, conversion)
        return rebonded(table, resolved[name], conversion, bond) if name in resolved else table

    def zone(name: str, table: Any) -> Any:
        mix = table.concrete and converted_mix(f"{name}.concrete", table.concrete, conversion)
        return table.model_copy(update={"concrete": mix})

    tables: dict[str, Any] = {
        "units": units_of(model).name,
        "concrete": converted_mix("concrete", model.concrete, conversion),
        "deck": model.deck and converted_mix("deck", model.deck, conversion),
        "zones": tuple(zone(*each) for each in numbered("zones")),
    }
    for key in ("strands", "tendons", "bars", "stirrups"):
        tables[key] = tuple(steel(*each) for each in numbered(key))
    return model.model_copy(update={key: value for key, value in tables.items() if value})


def models_for(model: Model, safety: str, unstated: Level = "mean") -> dict[Level, Model]:
    """The models that the format `safety` runs. The peak of the first is the one that the factors divide."""
    return {level: converted(model, level, unstated) for level in LEVELS[safety]}


def conversion_warnings(model: Model, models: dict[Level, Model]) -> Iterable[str]:
    for level, other in models.items():
        for number, (typed, strand) in enumerate(zip(model.strands, other.strands, strict=True), 1):
            if strand.jacking and strand.jacking != typed.jacking:
                yield (
                    f"In the {level} run, strands[{number}] is too weak for its jacking stress, which is lowered to "
                    f"{units_of(model).strength.show(strand.jacking)}. Its effective prestress is kept."
                )

"""A whole result in one NumPy archive, which holds no code. docs/results.md describes its format.

It keeps the mesh, points and links themselves, so that it does not depend on how a release makes them.
"""

import dataclasses
import itertools
import json
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from strutfield.elements.links import LINK, LOST, PRESTRESS, WEAKENING, Family
from strutfield.elements.loading import Action, Hold, Leg, Loading
from strutfield.elements.shapes import Points
from strutfield.elements.spreading import NO_RATIOS
from strutfield.elements.structure import Structure
from strutfield.findings.record import Record
from strutfield.materials.law import CONCRETE
from strutfield.materials.laws import LAWS
from strutfield.materials.laws.user_uniaxial import UNKNOWN
from strutfield.member.resolve import resolve
from strutfield.meshes.mesh import Mesh
from strutfield.model.errors import ModelError
from strutfield.model.measured import Measured
from strutfield.model.model import Model, model_as_run
from strutfield.model.writer import as_tables
from strutfield.results.packing import packed, unpacked
from strutfield.results.snapshots import CELL_FIELDS, LINK_FIELDS, Snapshots
from strutfield.solver.stepper import Step
from strutfield.version import __version__

NAME = "result.npz"
FORMAT = 2
POINT_ARRAYS = [field.name for field in dataclasses.fields(Points)]

Curve = dict[str, np.ndarray]


def structure_arrays(structure: Structure) -> dict[str, Any]:
    loading = structure.loading
    arrays = {"nodes": structure.mesh.nodes, "cells": structure.mesh.cells, "fixed": loading.fixed}
    arrays |= {name: getattr(structure, name) for name in ("thickness", "concrete", "mix")}
    arrays |= {f"points.{name}": getattr(structure.points, name) for name in POINT_ARRAYS}
    for number, action in enumerate(loading.actions):
        arrays |= {f"action.{number}.{name}": values for name, values in action._asdict().items()}
    for family in structure.families:
        parts = {name: getattr(family, name) for name in ("links", "rows", "ends", "prestress", "weakening")}
        arrays |= {f"{family.name}.{name}": values for name, values in parts.items() if values is not None}
    return arrays


def step_keys(step: Step) -> dict[str, Any]:
    keys = dataclasses.asdict(step)
    return keys if len(step.external_forces) else {key: keys[key] for key in keys if key != "external_forces"}


def write_archive(path: Path, record: Record, summary: dict[str, Any], curve: Curve) -> None:
    structure = record.structure
    about = {
        "format": FORMAT,
        "version": record.version,
        "model": as_tables(record.model),
        "summary": summary,
        "curve": {name: values.tolist() for name, values in curve.items()},
        "steps": list(map(step_keys, record.steps)),
        "ending": {"status": record.status, "remark": record.remark, "iterations": record.iterations},
        "events": {name: event["step"] for name, event in summary["events"].items()},  # release 0.4.0 reads them
        "cell_fields": CELL_FIELDS,
        "link_fields": LINK_FIELDS,
        "legs": [leg[1:] for leg in structure.loading.legs],
        "averaging_length": structure.averaging_length,
        "web": structure.web,
        "supports": [hold._replace(edge=None) for hold in structure.loading.supports],
        "measured": record.measured,
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:  # higher levels gain little
        archive.writestr("about.json", json.dumps(about, default=lambda array: array.tolist()))
        for name, values in itertools.chain(structure_arrays(structure).items(), packed(record.snapshots)):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                if name.startswith("step."):  # no patterns are left in it, and a search for them doubles the time
                    file._compressor = zlib.compressobj(1, wbits=-zlib.MAX_WBITS, strategy=zlib.Z_RLE)  # type: ignore[attr-defined]
                np.lib.format.write_array(file, values, allow_pickle=False)


def stored_model(tables: dict[str, Any]) -> Model:
    """A law of the user's own need not be known to look at its results."""
    law = tables.get("analysis", {}).pop("law", None)
    model = model_as_run(tables)
    return model.model_copy(update={"analysis": model.analysis.model_copy(update={"law": law})}) if law else model


def by_name(stored: np.ndarray, kind: np.dtype) -> np.ndarray:
    """Records in today's layout; a field that they lack is zero."""
    records = np.zeros(stored.shape, kind)
    for name in set(stored.dtype.names or ()) & set(kind.names or ()):
        records[name] = stored[name]
    return records


def stored_structure(model: Model, about: dict[str, Any], arrays: Any) -> Structure:
    member, families = resolve(model), []
    lost = [each for each in member.reinforcement if f"{LOST}{each.name}.links" in arrays]
    for steel, is_lost in (*((each, False) for each in member.reinforcement), *((each, True) for each in lost)):
        name = LOST * is_lost + steel.name
        links, prestress = by_name(arrays[f"{name}.links"], LINK), arrays.get(f"{name}.prestress")
        prestress = None if prestress is None else by_name(prestress, PRESTRESS)
        families.append(Family(steel, links, arrays[f"{name}.rows"], NO_RATIOS, arrays.get(f"{name}.ends"), prestress))
        families[-1].is_lost = is_lost
        if f"{name}.weakening" in arrays:
            families[-1].weakening = by_name(arrays[f"{name}.weakening"], WEAKENING)
    count = sum(name.startswith("action.") for name in arrays) // 2
    weight, deck, constant, *rest = (
        Action(arrays[f"action.{n}.nodal"], arrays[f"action.{n}.patches"]) for n in range(count)
    )
    legs = [Leg(action, *sizes) for action, sizes in zip(rest, about["legs"], strict=False)]
    holds = [
        Hold(name, None, np.array(centre), {int(axis): number for axis, number in restraints.items()}, fixed)
        for name, _, centre, restraints, fixed in about.get("supports", ())  # release 0.2.0 stored none
    ]
    return Structure(
        Mesh(arrays["nodes"], arrays["cells"]),
        Points(*(arrays[f"points.{name}"] for name in POINT_ARRAYS)),
        arrays["thickness"],
        LAWS.get(model.analysis.law, UNKNOWN),
        by_name(arrays["concrete"], CONCRETE),
        arrays["mix"],
        families,
        Loading(
            weight, deck, constant, legs, legs[-1].action.nodal, rest[len(legs) :], arrays["fixed"], supports=holds
        ),
        about["averaging_length"],
        about["web"] and tuple(about["web"]),
    )


def stored_rows(about: dict[str, Any], arrays: Any) -> Iterable[np.ndarray]:
    count = len(about["steps"])
    if about["format"] == 1:  # it has each step as it is
        return (arrays[f"step.{number}"] for number in range(count))
    return unpacked(arrays, count)


def read_archive(path: Path, units: str | None) -> tuple[Record, dict[str, Any], Curve]:
    """The record, summary and curve in an archive, or in the one that a folder holds."""
    path = path / NAME if path.is_dir() else path
    try:
        with path.open("rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as arrays:
            about = json.loads(bytes(arrays["about.json"]))
            if about["format"] > FORMAT:
                newer = f"written by Strutfield {about['version']} in format {about['format']}"
                raise ModelError(f"{path}: was {newer}; upgrade {__version__} to read it")
            model = stored_model(about["model"] | ({"units": units} if units else {}))
            structure = stored_structure(model, about, arrays)
            steps, snapshots = [], Snapshots(structure)
            for step, row in zip(about["steps"], stored_rows(about, arrays), strict=True):
                steps.append(Step(**step | {key: np.array(x) for key, x in step.items() if isinstance(x, list)}))
                snapshots.append(by_name(row, snapshots.row_type))
    except ModelError:
        raise
    except OSError as error:
        raise ModelError(f"{path}: cannot be read ({error.strerror}); give the folder that a run wrote") from None
    except (zipfile.BadZipFile, zlib.error, LookupError, ValueError, TypeError, EOFError):
        raise ModelError(f"{path}: is not a whole Strutfield result; run the model again") from None
    record = Record(model, structure, steps, snapshots, version=about["version"], **about["ending"])
    record.measured = Measured(*about["measured"]) if about.get("measured") else None
    return record, about["summary"], {name: np.array(values) for name, values in about["curve"].items()}

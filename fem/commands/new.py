"""write a commented model to start from"""

import json
from argparse import ArgumentParser, Namespace
from importlib import resources
from pathlib import Path

from strutfield.commands.common import FINISHED
from strutfield.model.errors import ModelError
from strutfield.model.safe_files import write_whole, writing

KINDS = ("pretensioned", "post-tensioned", "rating", "half-joint", "panel", "region", "schema")


def add_arguments(parser: ArgumentParser) -> None:
    kinds = f"{', '.join(KINDS[:-1])}; or the JSON schema of model files, for editors (default: pretensioned)"
    parser.add_argument("kind", nargs="?", default=KINDS[0], metavar="KIND", help=kinds)
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: KIND.toml, or model.schema.json")


def execute(options: Namespace) -> int:
    if options.kind.endswith(".toml") and not options.file:
        options.kind, options.file = KINDS[0], Path(options.kind)
    if options.kind not in KINDS:
        raise ModelError(f"KIND = {options.kind!r}: unknown; choose from {', '.join(KINDS)}")
    if options.kind == "schema":
        from strutfield.model.writer import json_schema

        path, data = options.file or Path("model.schema.json"), json.dumps(json_schema(), indent=1).encode() + b"\n"
        advice = f'For completion in an editor, start a model file with the line "#:schema {path.name}".'
    else:
        path = options.file or Path(f"{options.kind}.toml")
        data = resources.files("strutfield.commands").joinpath(f"{options.kind}.toml").read_bytes()
        command = "rate" if options.kind == "rating" else "run"
        advice = f'Edit it, look at it with "strutfield plot {path}", then "strutfield {command} {path}".'
    if path.exists():
        raise ModelError(
            f"{path}: exists already; give another name, as in: strutfield new {options.kind} other{path.suffix}"
        )
    with writing(path):
        write_whole(path, data)
    print(f"Wrote {path}. {advice}")
    return FINISHED

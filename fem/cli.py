"""The `strutfield` command."""

import argparse
import io
import json
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import strutfield
from strutfield.model.errors import ModelError

FINISHED, BROKEN_INSTALL, BAD_INPUT, STOPPED, INTERRUPTED = 0, 1, 2, 3, 130


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(
        prog="strutfield",
        description="Nonlinear finite elements for shear in prestressed concrete.",
        epilog="Exit status: 0 finished, 2 bad input, 3 the analysis stopped before the peak.",
    )
    main.add_argument("--version", action="store_true", help="print the version")
    commands = main.add_subparsers(dest="command", metavar="COMMAND")
    run = commands.add_parser("run", help="analyse a model to failure and beyond", allow_abbrev=False)
    run.add_argument("model", type=Path, metavar="MODEL", help="a TOML model file")
    run.add_argument("--out", type=Path, metavar="DIR", help="where results go (default: ./MODEL-results)")
    run.add_argument("--law", metavar="NAME", help="the concrete law (default: the model's, or smm-pc)")
    run.add_argument("--mesh-size", metavar="LENGTH", help='the element size, such as 50 or "2 in"')
    run.add_argument("--json", action="store_true", help="print the summary as JSON")
    run.add_argument("--no-files", action="store_true", help="write no files")
    return main


def unwritable(folder: Path, error: OSError) -> ModelError:
    return ModelError(f"--out = {folder}: cannot be written ({error.strerror}); choose another folder")


def run_command(options: argparse.Namespace) -> int:
    overrides = {key: value for key in ("law", "mesh_size") if (value := getattr(options, key)) is not None}
    model = strutfield.read_model(options.model)
    model = model.replace(analysis=model.analysis.model_dump(exclude_unset=True) | overrides)
    folder = options.out or Path(f"{options.model.stem}-results")
    if not options.no_files:
        try:  # now, so that no analysis is wasted
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as error:
            raise unwritable(folder, error) from None

    result = strutfield.run(model, progress=True)
    print(json.dumps(result.summary, indent=2) if options.json else result, flush=True)
    if not options.no_files:
        try:
            result.write(folder)
        except OSError as error:
            raise unwritable(folder, error) from None
        where = f"Results are in {folder.resolve()}; open results.pvd in ParaView."
        print(where, file=sys.stderr if options.json else sys.stdout)
    return STOPPED if result.summary["status"] == "stopped" else FINISHED


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a title may hold letters that the console lacks
    command_line = parser()
    options = command_line.parse_args(arguments)
    if options.version:
        print(f"strutfield {strutfield.__version__}")
        return FINISHED
    if options.command is None:
        command_line.error("give a command, as in: strutfield run MODEL")
    try:
        return run_command(options)
    except (ModelError, ImportError) as error:
        print("\n".join(f"error: {line}" for line in str(error).splitlines()), file=sys.stderr)
        return BAD_INPUT if isinstance(error, ModelError) else BROKEN_INSTALL
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED

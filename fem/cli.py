"""The `strutfield` command."""

import argparse
import io
import json
import sys
from collections.abc import Sequence
from pathlib import Path

import strutfield
from strutfield.checks.command import add_arguments, check_command
from strutfield.model.errors import ModelError
from strutfield.model.safe_files import check_writable, writing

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
    run.add_argument("--mesh-check", action="store_const", const=True, help="run again with elements of half the size")
    run.add_argument("--json", action="store_true", help="print the summary as JSON")
    run.add_argument("--no-files", action="store_true", help="write no files")
    run.set_defaults(action=run_command)

    check = commands.add_parser("check", help="code formulas and hand stress fields", allow_abbrev=False)
    add_arguments(check)
    check.set_defaults(action=lambda options: FINISHED if check_command(options) else STOPPED)

    validate = commands.add_parser("validate", help="compare with laboratory tests", allow_abbrev=False)
    series = "panels, sequential, girders, glasgow, random, or a CSV table of beams (default: the first four)"
    validate.add_argument("series", nargs="?", metavar="SERIES", help=series)
    validate.add_argument(
        "--law", default="smm-pc", metavar="NAME", help='a law, or "all" that apply (default: smm-pc)'
    )
    validate.add_argument("--every", type=int, default=1, metavar="N", help="run only one specimen in N")
    validate.add_argument(
        "--out", type=Path, default=Path("validation-results"), metavar="DIR", help="for plots and a page"
    )
    validate.add_argument("--json", action="store_true", help="print the reports as JSON")
    validate.set_defaults(action=validate_command)
    return main


def validate_command(options: argparse.Namespace) -> int:
    from strutfield.benchmarks import report, validation

    if options.every < 1:
        raise ModelError(f"--every = {options.every}: must be 1 or more")
    if (options.out / "README.md").exists() and not (options.out / "reports").is_dir():
        raise ModelError(f"--out = {options.out}: its README.md would be replaced; choose another folder")
    check_writable(options.out)
    reports = []
    for series in [options.series] if options.series else validation.TESTED:
        for each in validation.validate(series, options.law, options.every):
            reports.append(each)
            if not options.json:
                print(report.as_text(each), flush=True)
            with writing(options.out):
                report.write_reports([each], options.out)
    if options.json:
        print(json.dumps({"reports": reports}, indent=2))
    print(f"Ratios are test over prediction. Plots and a page are in {options.out.resolve()}.", file=sys.stderr)
    return FINISHED


def run_command(options: argparse.Namespace) -> int:
    overrides = {
        key: value for key in ("law", "mesh_size", "mesh_check") if (value := getattr(options, key)) is not None
    }
    model = strutfield.read_model(options.model)
    model = model.replace(analysis=model.analysis.model_dump(exclude_unset=True) | overrides)
    folder = options.out or Path(f"{options.model.stem}-results")
    if not options.no_files:
        check_writable(folder)

    result = strutfield.run(model, progress=True)
    print(json.dumps(result.summary, indent=2) if options.json else result, flush=True)
    if not options.no_files:
        with writing(folder):
            result.write(folder)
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
        return int(options.action(options))
    except (ModelError, ImportError) as error:
        print("\n".join(f"error: {line}" for line in str(error).splitlines()), file=sys.stderr)
        return BAD_INPUT if isinstance(error, ModelError) else BROKEN_INSTALL
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED

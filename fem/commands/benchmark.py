"""measure the speed, against OpenSees too (needs the extra "benchmark"), or how steady the strengths are"""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from strutfield.commands.common import FINISHED
from strutfield.model.errors import ModelError
from strutfield.model.safe_files import check_writable

PARTS = ("peer", "scaling", "bridge", "start-up", "sweep")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("what", nargs="?", choices=("speed", "robustness"), default="speed", help="default: speed")
    parser.add_argument("--only", action="append", choices=PARTS, help="one part of speed; may be repeated")
    parser.add_argument("--every", type=int, metavar="N", help="for robustness, run only one member in N")
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="for robustness, a Markdown page to write the table in"
    )
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")


def measure_speed(options: Namespace) -> None:
    from strutfield.benchmarks import speed

    if options.out or options.every is not None:
        raise ModelError("--out and --every belong to `strutfield benchmark robustness`; add that word, or drop them")
    figures = {}
    for part in options.only or PARTS:
        figures[part] = speed.PARTS[part]()
        if not options.json:
            print(speed.as_text(part, figures[part]), flush=True)
    if options.json:
        print(json.dumps(figures, indent=2))


def measure_robustness(options: Namespace) -> None:
    from strutfield.benchmarks import robustness

    if options.only:
        raise ModelError(
            f"--only = {options.only[0]}: is a part of the speed benchmark; for fewer members, give --every"
        )
    if options.every is not None and options.every < 1:
        raise ModelError(f"--every = {options.every}: must be 1 or more")
    if options.out:  # before the runs, so that none is wasted
        robustness.page_around_table(options.out)
        check_writable(options.out.absolute().parent)
    rows = robustness.measure(options.every or 1)
    if options.json:
        print(json.dumps({"members": rows}, indent=2))
    else:
        print(f"The peak / diagonal cracking, and their changes in per cent\n\n{robustness.as_table(rows)}")
    if options.out:
        robustness.write_table(rows, options.out)


def execute(options: Namespace) -> int:
    (measure_speed if options.what == "speed" else measure_robustness)(options)
    return FINISHED

"""measure the speed, against OpenSees too (needs the extra "benchmark"), how steady the strengths are, or a search"""

import functools
import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from strutfield.commands.common import FINISHED, say
from strutfield.model.errors import ModelError
from strutfield.model.safe_files import check_writable

PARTS = ("peer", "scaling", "bridge", "start-up", "sweep", "strengthening")
OF_SEARCH = {
    "count": "the number of girders (default: 20)",
    "first": "the seed of the first one (default: 1)",
    "rows": "the elements over the depth (default: 8; fewer are quicker)",
    "workers": "the processes (default: one for each core)",
}


def add_arguments(parser: ArgumentParser) -> None:
    search = "default: speed; search compares the rating by finite elements with a scan over all positions"
    parser.add_argument("what", nargs="?", choices=("speed", "robustness", "search"), default="speed", help=search)
    parser.add_argument("--only", action="append", choices=PARTS, help="one part of speed; may be repeated")
    parser.add_argument("--every", type=int, metavar="N", help="for robustness, run only one member in N")
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="for robustness, a Markdown page to write the table in"
    )
    for name, words in OF_SEARCH.items():
        parser.add_argument(f"--{name}", type=int, metavar="N", help=f"for search, {words}")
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


def measure_search(options: Namespace) -> None:
    from strutfield.benchmarks import rating_scan

    if options.only or options.out or options.every is not None:
        raise ModelError("--only, --out and --every do not belong to `search`; for fewer girders, give --count")
    for name, (least, most) in (dict.fromkeys(OF_SEARCH, (1, 10**6)) | {"rows": (3, 40)}).items():
        if (value := getattr(options, name)) is not None and not least <= value <= most:
            raise ModelError(f"--{name} = {value}: must be from {least} to {most:,}")
    first, rows = options.first or 1, []
    tell = say if options.json else functools.partial(print, flush=True)
    tell(rating_scan.HEADING)
    for seed in range(first, first + (options.count or rating_scan.COUNT)):
        rows.append(rating_scan.compare(seed, options.rows or rating_scan.ROWS, options.workers))
        tell(rating_scan.as_line(rows[-1]))
    print(json.dumps({"girders": rows}, indent=2) if options.json else f"\n{rating_scan.conclusion(rows)}")


def execute(options: Namespace) -> int:
    if options.what != "search" and (given := [name for name in OF_SEARCH if getattr(options, name) is not None]):
        raise ModelError(f"--{given[0]} belongs to `strutfield benchmark search`; add that word, or drop it")
    {"speed": measure_speed, "robustness": measure_robustness, "search": measure_search}[options.what](options)
    return FINISHED

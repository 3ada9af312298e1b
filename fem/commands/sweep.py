"""run many variants of a model"""

import json
import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

import strutfield
from strutfield.commands.common import BAD_INPUT, FINISHED, add_safety, add_units, model_of, say, telling_of_moves
from strutfield.model.errors import ModelError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="the base model")
    grid = 'values to combine, as in "concrete.fc=40,50,60"; may be repeated'
    parser.add_argument("--grid", action="append", default=[], metavar="KEY=VALUES", help=grid)
    parser.add_argument("--cases", type=Path, metavar="TABLE", help="a CSV file with a key over each column")
    random = 'as in "concrete.fc=lognormal(40 MPa, 12%%)"; also normal and uniform; may be repeated'
    parser.add_argument("--random", action="append", default=[], metavar="KEY=DISTRIBUTION", help=random)
    parser.add_argument("--samples", type=int, default=100, metavar="N", help="of the random variables (default: 100)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument("--curves", action="store_true", help="keep each case's load-deflection curve")
    parser.add_argument("--rate", action="store_true", help="rate each case, in place of a run")
    parser.add_argument("--method", metavar="NAME", help="with --rate: fe, or a code's for shear")
    add_safety(parser, "with --method fe, in place of the code's own factors")
    parser.add_argument("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    parser.add_argument("--cluster", metavar="ADDRESS", help='a Dask scheduler instead (needs the extra "dask")')
    parser.add_argument("--out", type=Path, metavar="DIR", help="to write to and resume from (default: ./MODEL-sweep)")
    add_units(parser)
    parser.add_argument("--json", action="store_true", help="print the summary and the rows as JSON")


def assignments(option: str, texts: list[str]) -> dict[str, str]:
    pairs = [[part.strip() for part in text.split("=", 1)] for text in texts]
    for text, pair in zip(texts, pairs, strict=True):
        if len(pair) < 2 or not all(pair) or [each[0] for each in pairs].count(pair[0]) > 1:
            raise ModelError(f"{option} = {text!r}: give each key once, with = and its values, as in concrete.fc=...")
    return dict(pairs)


def values_in(text: str) -> list[str]:
    """Split at the commas outside brackets, except those that mark thousands of pounds or psi."""
    text = re.sub(r"(?i)(?<![\d.])([1-9]\d{0,2}),(\d{3}\s*(?:psi|lb[sf]?))\b", r"\1\2", text)
    values = [""]
    for piece in re.split("(,)", text):
        if piece == "," and values[-1].count("[") == values[-1].count("]"):
            values.append("")
        else:
            values[-1] += piece
    return [value.strip() for value in values if value.strip()]


def execute(options: Namespace) -> int:
    grid = {key: values_in(text) for key, text in assignments("--grid", options.grid).items()}
    folder = options.out or Path(f"{options.model.stem}-sweep")
    passed = {
        key: getattr(options, key)
        for key in ("cases", "samples", "seed", "workers", "cluster", "rate", "method", "safety", "curves")
    }
    random = assignments("--random", options.random)
    try:
        with telling_of_moves(folder):
            table = strutfield.sweep(model_of(options), grid=grid, random=random, out=folder, progress=True, **passed)
    except KeyboardInterrupt:
        say("The finished cases are kept; the same command goes on from them.")
        raise
    print(json.dumps(table.summary | {"rows": table.rows}, indent=2) if options.json else table, flush=True)
    say(f"The table and its plot are in {folder.resolve()}.")
    return BAD_INPUT if all(row["status"] == "error" for row in table.rows) else FINISHED

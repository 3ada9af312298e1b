"""draw a model, or a stored result"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import strutfield
from strutfield.commands.common import FINISHED, add_measured, add_units, check_picture, is_result, model_of, new_file
from strutfield.model.errors import ModelError

OF_A_RUN = ("measured", "over", "extent", "step", "x", "units")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="SOURCE", help="a model file, or the folder of a run or a sweep")
    pictures = "of a run: curve (default), cracks, stress-field, events, shear, forces, model, a field or a gauge"
    pictures += "; of a sweep: strength (default) or curves"
    parser.add_argument("picture", nargs="?", metavar="PICTURE", help=pictures)
    parser.add_argument("--step", type=int, metavar="N", help="default: the peak")
    parser.add_argument("--x", nargs=2, metavar=("FROM", "TO"), help="only this part of the member")
    add_measured(parser)
    parser.add_argument("--over", type=Path, metavar="FILE", help="measured cracks, as a CSV table or an image")
    edges = ("LEFT", "RIGHT", "BOTTOM", "TOP")
    parser.add_argument("--extent", nargs=4, metavar=edges, help="where the edges of that image lie on the member")
    add_units(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help=".png, .svg or .pdf (default: ./NAME-PICTURE.png)")


def execute(options: Namespace) -> int:
    source, stored = options.model, is_result(options.model)
    swept = (source / "results.csv").exists()
    picture = options.picture or ("strength" if swept else "curve" if stored else "model")
    given = {key: value for key in OF_A_RUN if (value := getattr(options, key)) is not None}
    if Path(picture).suffix.lower() in (".png", ".svg", ".pdf"):
        raise ModelError(f"picture = {picture!r}: says what to draw, not where; to name the file, give --out {picture}")
    if options.out:
        check_picture("--out", options.out)
    if swept:
        if given:
            raise ModelError(f"--{next(iter(given))}: does not apply to a sweep; leave it out")
        figure = strutfield.read_sweep(source).plot(picture)
    elif stored:
        try:
            result = strutfield.read_result(source, units=options.units)
            result = result.with_measured(options.measured) if options.measured else result
            figure = result.plot(picture, options.step, x=options.x, over=options.over, extent=options.extent)
        except IndexError as error:
            raise ModelError(f"{source}: {error}") from None
    elif picture == "model" and not (options.measured or options.over or options.extent):
        figure = strutfield.plot_model(model_of(options), x=options.x)
    else:
        key = next((key for key in ("measured", "over", "extent") if key in given), None)
        asked = f"--{key} = {given[key]}" if key else f"picture = {picture!r}"
        raise ModelError(f"{asked}: needs a result; run {source}, and give the folder that it writes")
    with new_file(options.out or Path(f"{source.resolve().stem.removesuffix('-results')}-{picture}.png")) as path:
        figure.savefig(path)
    return FINISHED

"""Runs the examples, draws the manual's pictures, and rewrites the passages that quote a result."""

import contextlib
import io
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
import textwrap
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from key_sketch import key_sketch
from matplotlib.figure import Figure
from PIL import Image

import strutfield as sf
from strutfield.benchmarks.sensitive_members import MEMBERS, model_of
from strutfield.pictures.figures import rendered
from strutfield.rating.cross_section import cross_section

DOCS = Path(__file__).resolve().parents[1]
DOTS_PER_INCH, COLOURS = 130, 192
KN_PER_KIP = 4.448222
PASSAGE = re.compile(r"^<!-- ([\w-]+) -->\n.*?^<!-- end -->$", re.MULTILINE | re.DOTALL)

# The name in a page's comment, and the text that follows it.
Passages = Iterator[tuple[str, str]]


def save(figure: Figure, name: str, folder: Path = DOCS / "pictures") -> None:
    """With a palette, which keeps the file small."""
    figure.savefig(data := io.BytesIO(), format="png", dpi=DOTS_PER_INCH)
    picture = Image.open(data).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(folder / f"{name}.png", optimize=True)


def example(name: str) -> sf.Model:
    return sf.read_model(DOCS / "examples" / f"{name}.toml")


def script(name: str) -> dict[str, Any]:
    """The variables that an example script leaves."""
    with contextlib.redirect_stdout(io.StringIO()):
        return runpy.run_path(str(DOCS / "examples" / f"{name}.py"))


def fragment(heading: str) -> dict[str, Any]:
    """The first tables that model-file.md shows under a heading."""
    after = (DOCS / "model-file.md").read_text(encoding="utf-8").split(f"# {heading}\n")[1]
    return tomllib.loads(after.split("```toml\n")[1].split("```")[0])


def to_failure(model: sf.Model) -> sf.Result:
    result = sf.run(model)
    if result.summary["status"] == "stopped":
        sys.exit(f"The manual has no strength to quote for this model:\n{result}")
    return result


def answer(text: str) -> str:
    return textwrap.fill(f"**Answer.** {text}", 120, break_on_hyphens=False)


def printed(text: str) -> str:
    return f"```text\n{text.strip()}\n```"


def kn(force: float) -> str:
    return f"{force:,.0f} kN"


def kip(force: float) -> str:
    return f"{force / KN_PER_KIP:,.0f} kip ({kn(force)})"


def mode(result: sf.Result) -> str:
    return f"The failure mode is *{result.summary['failure_mode']}*."


def pretensioned_girders() -> Passages:
    result, end = to_failure(example("houston-b2")), ("-8 in", "9 ft")
    save(result.plot("stress-field", x=end), "girder", DOCS)
    save(result.plot("cracks", x=end), "b2-cracks")
    save(result.plot("curve"), "b2-curve")
    figure = result.with_measured(DOCS / "examples" / "invented-readings.csv").plot()
    figure.axes[0].set_title("With invented readings", size=9.5, loc="left")
    save(figure, "measured")
    save(script("paper_figure")["figure"], "paper-figure")
    yield (
        "houston-b2",
        answer(
            f"The web cracks at a shear of {kip(result.summary['cracking_shear_kN'])}, and the girder carries "
            f"{kip(result.summary['peak_shear_kN'])}. {mode(result)} In the test, its two ends failed at "
            "895 and 1,041 kN."
        ),
    )

    result = to_failure(example("tx28-ii"))
    save(result.plot("cracks", x=("-8 in", "13 ft")), "tx28-ii")
    summary, release = result.summary, result.summary["release"]
    yield (
        "tx28-ii",
        answer(
            f"The girder {'cracks' if release['cracked'] else 'does not crack'} at release, when its stirrups reach "
            f"{release['stirrup_stress_MPa']:.0f} MPa. Under load, the web cracks at a shear of "
            f"{kip(summary['cracking_shear_kN'])}, and the strength is {kip(summary['peak_shear_kN'])}. {mode(result)} "
            "The test gave 609 kN and 1,648 kN."
        ),
    )

    result = to_failure(example("glasgow-b12"))
    save(result.plot("cracks", x=(-50, 1700)), "glasgow-b12")
    yield (
        "glasgow-b12",
        answer(
            f"It carries a total load of {kn(result.summary['peak_load_kN'])}. {mode(result)} In the test, diagonal "
            "cracks formed at 133 and 154 kN, and the beam failed at 181 kN. Such beams come out too weak."
        ),
    )


def damaged_girders() -> Passages:
    model = example("corroded-end")
    result, sound = to_failure(model), to_failure(model.replace(damage=[])).summary["peak_shear_kN"]
    save(sf.plot_model(model, x=("-1 ft", "13 ft")), "damage")
    save(result.plot("forces"), "corroded-end")
    strength = result.summary["peak_shear_kN"]
    yield (
        "corroded-end",
        answer(
            f"The girder carries a shear of {kip(strength)}. {mode(result)} Without its damage it carries "
            f"{kip(sound)}, so it has lost {1 - strength / sound:.0%}."
        ),
    )


def post_tensioned_girders() -> Passages:
    model = example("post-tensioned")
    result = to_failure(model)
    solid = to_failure(model.replace(tendons=[tendon.replace(duct=None) for tendon in model.tendons]))
    save(result.plot("stress-field", x=(-200, 5000)), "post-tensioned")
    save(result.plot("shear"), "shear")
    strength, without = result.summary["peak_shear_kN"], solid.summary["peak_shear_kN"]
    yield (
        "post-tensioned",
        answer(
            f"The girder carries a shear of {kn(strength)}. {mode(result)} With the two `duct` lines "
            "removed it carries "
            f"{kn(without)}, so the ducts change the strength by {strength / without - 1:+.0%}."
        ),
    )

    result = to_failure(example("cantine-sh3"))
    save(result.plot("stress-field", x=(-200, 6000)), "cantine-sh3")
    yield (
        "cantine-sh3",
        answer(
            f"It fails at a shear of {kn(result.summary['peak_shear_kN'])}, with an axial force of "
            f"{kn(result.summary['peak_axial_kN'])}. {mode(result)} The test reached 1,535 kN, with 3,760 kN."
        ),
    )


def code_range(model: sf.Model) -> str:
    loads = {name: each["load_kN"] for name, each in sf.check(model).summary["methods"].items() if each["applies"]}
    low, *_, high = sorted(loads, key=loads.__getitem__)
    return f"The shear checks give loads from {kn(loads[low])} by `{low}` to {kn(loads[high])} by `{high}`."


def continuous_girders() -> Passages:
    result = to_failure(model := example("haunched-box"))
    save(sf.plot_model(model, x=("16 m", "29 m")), "haunch")
    save(result.plot("cracks", x=("16 m", "31 m")), "haunched-box")
    save(result.plot("shear"), "haunched-box-shear")
    summary, forces = result.summary, result.section("20 m")
    yield (
        "haunched-box",
        answer(
            f"The box fails at x = {summary['failure_x_mm'] / 1000:.1f} m, under a load of "
            f"{kn(summary['peak_load_kN'])}. {mode(result)} At x = 20 m the shear is then {kn(forces['shear_kN'])}, of "
            f"which the inclined chord carries {kn(forces['inclined_chords_kN'])} and the tendons "
            f"{kn(forces['tendons_kN'])}. {code_range(model)}"
        ),
    )

    result = to_failure(model := example("continuous-tee"))
    save(result.plot("cracks", x=("20 ft", "58 ft")), "continuous-tee")
    save(result.plot("events"), "events")
    yield (
        "continuous-tee",
        answer(f"It carries a load of {kip(result.summary['peak_load_kN'])}. {mode(result)} {code_range(model)}"),
    )


def regions() -> Passages:
    result = to_failure(example("dapped-end"))
    save(result.plot("stress-field"), "dapped-end")
    opening = result.curve["gauge_corner_mm"][result.summary["peak_step"]]
    yield (
        "dapped-end",
        answer(
            f"It carries a load of {kn(result.summary['peak_load_kN'])}, which gives a shear of "
            f"{kn(result.summary['peak_shear_kN'])}. {mode(result)} The gauge has then lengthened by {opening:.1f} mm."
        ),
    )

    result = to_failure(example("deep-beam"))
    save(result.plot("stress-field"), "deep-beam")
    yield (
        "deep-beam",
        answer(
            f"The blue struts show the path of the load, which reaches "
            f"{kn(result.summary['peak_load_kN'])}. {mode(result)}"
        ),
    )


def panels() -> Passages:
    result = to_failure(example("panel-ta2"))
    save(result.plot(), "panel-ta2")
    yield (
        "panel-ta2",
        answer(
            f"The panel cracks at a shear stress of {result.summary['cracking_shear_MPa']:.2f} MPa and carries "
            f"{result.summary['peak_shear_MPa']:.2f} MPa. {mode(result)} The test gave 6.40 MPa."
        ),
    )

    table = script("random_panel")["table"]
    save(table.plot(), "sweep")
    save(sf.sweep(example("panel-ta2"), grid={"concrete.fc": [30, 45, 60]}, curves=True).plot("curves"), "sweep-curves")
    statistics = table.summary["statistics"]
    yield (
        "random_panel",
        answer(
            f"The 5% fractile of {table.summary['finished']} panels is {statistics['fractile_5']:.2f} "
            "MPa. Their mean is "
            f"{statistics['mean']:.2f} MPa, with a coefficient of variation of {statistics['cov']:.1%}. This is the "
            "scatter from the materials alone, and leaves out the error of the law."
        ),
    )

    result = to_failure(script("own_law")["panel"])
    save(result.plot(), "own-law")
    yield "own_law", answer(f"It carries {result.summary['peak_shear_MPa']:.2f} MPa. {mode(result)}")


def code_checks() -> Passages:
    check = script("check_girder")["check"]
    save(check.plot(), "check")
    loads = {name: method["load_kN"] for name, method in check.summary["methods"].items() if method["applies"]}
    low, *_, high = sorted(loads, key=loads.__getitem__)
    yield (
        "check_girder",
        answer(
            f"The {len(loads)} methods that apply give failure loads from {kip(loads[low])} by `{low}` to "
            f"{kip(loads[high])} by `{high}`. Flexure would govern at {kip(check.summary['flexure']['load_kN'])}."
        ),
    )


def tutorial() -> Passages:
    subprocess.run([sys.executable, "-m", "strutfield", "new", "girder.toml"], check=True, stdout=subprocess.DEVNULL)
    model = sf.read_model("girder.toml")
    result = to_failure(model)
    save(sf.plot_model(model), "tutorial-model")
    save(result.plot("stress-field", x=("-1 ft", "17 ft")), "tutorial-stress-field")
    save(result.plot("curve"), "tutorial-curve")
    yield "tutorial-check", printed(str(sf.check(model)).split("\n\n")[-1])
    yield "tutorial-run", printed(str(result))


def rating_tutorial() -> Passages:
    def ending(rating: sf.LoadRating) -> str:
        return printed("\n\n".join(str(rating).split("\n\n")[-2:]))

    model = example("bridge/bridge-1965")
    assert model.rating and model.codes
    save((rating := sf.rate(model)).plot(), "rating")
    save(rendered([cross_section(rating._bridge)], None), "cross-section")
    yield "rating-first", ending(rating)

    page = (DOCS / "rating-tutorial.md").read_text(encoding="utf-8")
    known = tomllib.loads(page.split("```toml\n")[1].split("```")[0])
    table = model.rating.replace(**known["rating"])
    refined = model.replace(codes=model.codes.replace(**known["codes"]), rating=table)
    yield "rating-refined", ending(rating := sf.rate(refined))

    girder = rating.summary["governing_girder"]
    yield "rating-choice", f'```toml\n[rating]\ngirder = "{girder}"\nvehicles = ["HL-93"]\n```'
    failing = refined.replace(rating=table.replace(girder=girder, vehicles=["HL-93"]))
    save((rating := sf.rate(failing, method="fe", workers=1)).plot(), "rating-by-elements")
    yield "rating-elements", ending(rating)
    cracks = next(each for each in str(rating).split("\n\n") if each.startswith("In service  "))
    yield "rating-cracks", printed("\n".join(cracks.splitlines()[:2]))


def half_joint() -> Passages:
    subprocess.run([sys.executable, "-m", "strutfield", "new", "half-joint"], check=True, stdout=subprocess.DEVNULL)
    result = to_failure(model := sf.read_model("half-joint.toml"))
    save(result.plot("stress-field", x=(-200, 2800)), "half-joint")
    summary, bounds = result.summary, sf.check(model, methods="ec2-2023").summary["half_joints"][0]
    steel = ", ".join(f"`{each['name']}` {each['fate']}" for each in summary.get("failure_steel", ()))
    steel = f" There, {steel}." * bool(steel)
    yield (
        "half-joint",
        answer(
            f"The left joint carries a reaction of {kn(summary['reactions_kN'][0])}. {mode(result)}{steel} "
            f"Its lower bound is {kn(bounds['lower_bound_kN'])}, and its upper bound {kn(bounds['upper_bound_kN'])}."
        ),
    )


def model_file() -> Passages:
    save(key_sketch(), "keys")

    wall = sf.Model(concrete=sf.Concrete(fc=35), **fragment("Regions"))
    figure = sf.plot_model(wall)
    for name, ends in wall.region.edges.items():
        style = {"textcoords": "offset points", "family": "monospace", "size": 9, "color": "#d55e00"}
        figure.axes[0].plot(*np.transpose(ends), color=style["color"], linewidth=4, solid_capstyle="butt", zorder=99)
        figure.axes[0].annotate(name, ends[1], (4, 6 if ends[1][1] else -13), **style)
    save(figure, "edges")

    staged = example("houston-b2").replace(title="Two load stages", **fragment("Apply loads in stages"))
    result = to_failure(staged)
    first, total = staged.loads[0].force / 1e3 / KN_PER_KIP, result.summary["peak_load_kN"] / KN_PER_KIP
    figure = result.plot("curve")
    figure.axes[0].axhline(first, color="0.4", linewidth=0.7, linestyle="--")
    for text, rise in (("leg 1", -11), ("leg 2", 4)):
        place = {"xycoords": ("axes fraction", "data"), "textcoords": "offset points"}
        figure.axes[0].annotate(text, (0.5, first), (0, rise), size=9, **place)
    save(figure, "stages")
    yield (
        "stages",
        (
            f"The reported load at failure is {total:.0f} kip. Of that, {first:.0f} kip stands at midspan, and "
            f"{total - first:.0f} kip is the second load."
        ),
    )


def design_resistance() -> Passages:
    text = str(sf.run(example("houston-b2"), safety="ecov"))
    yield "design-resistance", printed(text[text.index("Design resistance") : text.index("Warnings and")])


def formulation() -> None:
    figure = Figure((9, 3.4), layout="constrained")
    point, member = figure.subplots(1, 2)
    cracking, strain = 0.08, np.linspace(0, 1.2, 400)  # per mille
    point.plot(
        strain, np.minimum(strain / cracking, (cracking / np.maximum(strain, 1e-9)) ** 0.4), "k", label="uniform: ε = ā"
    )
    for mean in (0.2, 0.5, 1.0):
        own, share = np.linspace(0.4 * mean, min(2.2 * mean, 1.2), 50), (cracking / mean) ** 0.4
        stress = np.minimum(share * (1 + own / mean) / 2, 1)
        point.plot(own, stress, "C0", label="one point, with ā held" if mean == 1 else None)
        point.plot(mean, share, "C0o", markersize=4)
    point.set(xlabel="Strain across the crack, ‰", ylabel="Stress over ft", xlim=(0, 1.2), ylim=(0, 1.05))
    beam = MEMBERS["Light stirrups, 1 m, 0.7 MPa"]
    settings = {"default": {}, "quarter steps": {"step_scale": 0.25}, "half elements": {"mesh_size": 1000 / 26}}
    for (name, each), style in zip(settings.items(), ("k", "C0--", "C3:"), strict=True):
        curve = to_failure(model_of(beam, stop_ratio=0.85, **each)).curve
        member.plot(curve["deflection_mm"], curve["load_kN"], style, label=name)
    member.set(xlabel="Deflection, mm", ylabel="Load, kN", xlim=(0, None), ylim=(0, None))
    for axes, title in ((point, "Tension among bonded steel"), (member, "A beam 1 m deep with light stirrups")):
        axes.set_title(title, size=9.5, loc="left")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False)
    save(figure, "formulation")


def long_term_losses() -> Passages:
    model = sf.read_model(DOCS.parent / "tests" / "faults" / "no-losses-still-rated.toml")
    strands = [each.replace(relaxation="normal", losses="aashto-refined") for each in model.strands]
    model = model.replace(life={"today": "60 yr"}, strands=strands, rating=model.rating.replace(vehicles=["HL-93"]))
    blocks = str(sf.rate(model)).split("\n\n")
    yield "losses", printed("\n\n".join(each for each in blocks if each.startswith(("Prestress at", "Camber"))))


def strengthened_bridge() -> Passages:
    model = example("bridge/three-span-1968-strengthened")
    save(sf.rate(example("bridge/three-span-1968")).plot(), "bridge-1968")
    save(sf.plot_model(model.replace(loads=[*model.loads, sf.Load(x=41500)]), x=(0, 43000)), "bridge-1968-model")
    save((rating := sf.rate(model)).plot(), "bridge-1968-strengthened")
    blocks = str(rating).split("\n\n")
    yield "bridge-1968", printed("\n\n".join(each for each in blocks if each.startswith(("Factors by", "Under the"))))
    table = sf.sweep(model, grid={"tendons[3].count": [12, 20]}, rate=True, workers=1)
    yield "bridge-1968-sweep", printed("\n".join(str(table).splitlines()[:4]))


def strengthened_beam() -> Passages:
    fc, width, dp, area, prestress, length = 40, 300, 500, 560, 1100, 9400
    beam = sf.Model(
        girder={"length": length, "profile": [[0, width], [600, width]]},
        concrete={"fc": fc},
        bars=[{"count": 3, "area": 200, "height": 50, "fy": 500}, {"count": 2, "area": 113, "height": 550, "fy": 500}],
        stirrups=[{"area": 157, "spacing": 200, "fy": 500}],
        supports=[{"x": x, "plate": 200} for x in (200, 9200)],
        loads=[{"x": x, "plate": 200} for x in (3200, 6200)],
        analysis={"before_strengthening": False},
    )
    tendon = {"stage": "strengthening", "external": True, "area": area, "stress": prestress}
    paths = {"two deviators": (0, 3200, 6200, length), "no deviator": (0, length)}
    models = {"as it is": beam}
    models["FRP plate"] = beam.replace(
        frp=[{"face": "soffit", "width": 200, "thickness": 1.2, "Ef": 165e3, "ffu": 2800}]
    )
    for name, xs in paths.items():
        models[f"tendon with {name}"] = beam.replace(tendons=[tendon | {"path": [[x, 600 - dp] for x in xs]}])
    figure, rows = Figure((6.5, 3.4), layout="constrained"), {}
    axes = figure.subplots()
    for name, model in models.items():
        result = to_failure(model)
        axes.plot(result.curve["deflection_mm"], result.curve["load_kN"], label=name)
        for each in result.summary.get("external_tendons", ()):
            rows[f"A run of the {name}"] = each["stress_at_peak_MPa"], kn(result.summary["peak_load_kN"])
    axes.set(xlabel="Deflection, mm", ylabel="Load, kN", xlim=(0, 300), ylim=(0, None))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    save(figure, "strengthened-beam")
    block, gain = 0.85 * fc * 0.76 * width, 6205 / length  # for each mm of c; 6205 MPa is 900 ksi
    aashto = (prestress + gain * (dp - 600 * 500 / block)) / (1 + gain * area / block)
    rows["AASHTO LRFD, 5.6.3.1.2"] = aashto, ""
    rows["ACI 318-19, 20.3.2.4"] = prestress + min(69 + fc * width * dp / (100 * area), 414), ""
    rows["EN 1992-1-1 (2004), 5.10.8"] = prestress + 100, ""
    rows["Strutfield's checks"] = prestress, kn(sf.check(model, methods="aashto-2020").summary["flexure"]["load_kN"])
    lines = (f"| {name} | {stress:,.0f} MPa | {load} |" for name, (stress, load) in rows.items())
    yield "external-tendon", "\n".join(["| By | Stress at failure | Load at failure |", "|---|---|---|", *lines])


def fill_in(passages: dict[str, str]) -> None:
    pages = {path: path.read_text(encoding="utf-8") for path in DOCS.glob("*.md")}
    marked = {name for text in pages.values() for name in PASSAGE.findall(text)}
    if unmatched := marked ^ passages.keys():
        sys.exit(f"These passages are in the pages or in this script, but not in both: {', '.join(sorted(unmatched))}")
    for path, text in pages.items():
        filled = PASSAGE.sub(lambda found: f"<!-- {found[1]} -->\n\n{passages[found[1]]}\n\n<!-- end -->", text)
        if filled != text:
            path.write_text(filled, encoding="utf-8")


def main() -> None:
    girders = pretensioned_girders, damaged_girders, post_tensioned_girders, continuous_girders
    parts = *girders, regions, panels, code_checks, tutorial, rating_tutorial, model_file, design_resistance
    parts += long_term_losses, strengthened_bridge, strengthened_beam, half_joint
    # The example scripts read docs/examples and write their files in the current folder.
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        shutil.copytree(DOCS / "examples", "docs/examples")
        fill_in({name: text for part in parts for name, text in part()})
    formulation()


if __name__ == "__main__":
    main()

"""Pictures on a user's own axes, and the crack pattern beside a measured one."""

import numpy as np
import pytest
from helpers import EXAMPLES, beam, with_triangles
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from PIL import Image
from pytest import approx

import strutfield as sf
from strutfield.cli import main
from strutfield.meshes.mesh import Mesh
from strutfield.pictures.crack_lines import trace_cracks
from strutfield.pictures.cracks import CRITICAL
from strutfield.pictures.drawing import GREEN
from strutfield.pictures.raster import Raster


def lines_in(axes, colour):
    groups = [each for each in axes.collections if isinstance(each, LineCollection)]
    return [line for each in groups if to_hex(each.get_color()[0]) == colour for line in each.get_segments()]


def test_every_plot_draws_on_the_axes_that_it_is_given_and_returns_them(b2):
    model = beam(rating={"vehicles": ["HL-93"], "shear_distribution": 0.1, "moment_distribution": 0.1})
    plots = [
        lambda ax: sf.plot_model(model, ax=ax),
        sf.check(model, methods=["aci318-19-simple"]).plot,
        sf.rate(model).plot,
    ]
    for what in ("curve", "cracks", "stress-field", "events", "shear", "forces", "model", "zeta", "reaction_1_kN"):
        plots.append(lambda ax, what=what: b2.plot(what, ax=ax))
    for plot in plots:
        ax, other = Figure().subplots(2)
        ax.set_title("Mine")
        assert plot(ax=ax) is ax and ax.has_data() and ax.get_xlabel() and ax.get_title() == "Mine"
        assert not other.has_data() and ax.figure.axes == [ax, other] and not ax.figure.legends
        with pytest.raises(sf.ModelError, match=r"ax = .* must be one Matplotlib Axes"):
            plot(ax=ax.figure)


def test_a_picture_of_several_parts_takes_several_axes(b2):
    axes = Figure().subplots(3)
    assert b2.plot("forces", ax=axes) is axes
    assert [each.get_title().split()[0] for each in axes] == ["Loads", "Shear", "Bending"]


def test_a_curve_leaves_room_for_the_users_own_and_a_second_has_its_own_colour(b2):
    ax = Figure().subplots()
    ax.plot([0, 9], [0, 900], label="test")
    for _ in range(2):
        b2.plot(ax=ax)
    assert ax.get_xlim()[1] > 9 and ax.get_ylim()[1] > 900 and "test" in ax.get_legend_handles_labels()[1]
    assert len({to_hex(each.get_color()[0]) for each in ax.collections}) == 2


def grid(length, depth, size):
    xs, ys = np.arange(0, length + 1, size), np.arange(0, depth + 1, size)
    nodes = np.array([(x, y) for x in xs for y in ys], float)
    first = np.array([i * len(ys) + j for i in range(len(xs) - 1) for j in range(len(ys) - 1)])
    return Mesh(nodes, first[:, None] + [0, len(ys), len(ys) + 1, 1])


@pytest.mark.parametrize("mesh", [grid(3000, 600, 100), with_triangles(grid(3000, 600, 50), 3)])
@pytest.mark.parametrize("degrees", [30, 90])
def test_a_uniform_strain_gives_straight_cracks_at_their_spacing(mesh, degrees):
    ones, along = np.ones(len(mesh.cells)), np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    fields = {"cracked": ones, "crack_strain": 0.002 * ones, "crack_width": 0.4 * ones}
    cracks = trace_cracks(Raster(mesh, 600), fields | {"crack_direction": np.outer(ones, along)})
    assert all(np.ptp(each.points @ [-along[1], along[0]]) < 1e-6 for each in cracks)
    opened_area = sum(each.widths @ np.linalg.norm(np.diff(each.points, axis=0), axis=1) for each in cracks)
    assert opened_area == approx(0.002 * 3000 * 600, rel=0.2)


def test_the_critical_crack_of_a_short_shear_span_runs_from_the_bearing_to_the_load(b2):
    (line,) = lines_in(b2.plot("cracks").axes[0], CRITICAL)
    x, y = line[line[:, 1].argsort()].T
    x = np.minimum(x, 300 - x)
    assert x[0] < 20 and x[-1] > 28 and np.all(x < 45) and np.ptp(y) > 14
    assert not lines_in(b2.plot("cracks", b2.summary["peak_step"] - 5).axes[0], CRITICAL)


def test_measured_cracks_lie_in_the_units_of_the_picture(b2, tmp_path):
    (table := tmp_path / "cracks.csv").write_text("Crack;x (mm);Height [in]\nA;254;0\n;508,0;10\nB;0;1\nB;25,4;2\n")
    for over in (table, [[(254, 0), ("20 in", "10 in")], np.array([(0, 25.4), (25.4, 50.8)])]):
        lines = lines_in(b2.plot("cracks", over=over).axes[0], GREEN)
        assert np.array(lines) == approx(np.array([[(10, 0), (20, 10)], [(0, 1), (1, 2)]]))


def test_a_photograph_lies_upright_within_its_extent(tmp_path):
    pixels = np.full((20, 40, 3), 255, np.uint8)
    pixels[:10, :20] = 255, 0, 0
    Image.fromarray(pixels).save(photograph := tmp_path / "web.png")
    folder = sf.run(sf.read_model(EXAMPLES / "panel-ta2.toml")).write(tmp_path / "run")
    (image,) = sf.read_result(folder).plot("cracks", 0, over=pixels, extent=(0, "1.4 m", 0, 700)).axes[0].images
    assert image.get_extent() == approx([0, 1400, 0, 700]) and image.origin == "upper"
    options = ["--step", "0", "--over", str(photograph), "--extent", "0", "1.4 m", "0", "1.4 m"]
    assert main(["plot", str(folder), "cracks", *options, "--out", str(tmp_path / "out.png")]) == 0
    red, green, _ = np.asarray(Image.open(tmp_path / "out.png").convert("RGB"), int).transpose(2, 0, 1)
    rows, columns = np.nonzero(red - green > 100)
    assert len(rows) > 1e4 and rows.mean() < red.shape[0] / 2 and columns.mean() < red.shape[1] / 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"over": "web.jpg"}, "extent = None: must be where the left"),
        ({"over": "missing.jpg", "extent": (0, 1, 0, 1)}, "missing.jpg: cannot be read"),
        ({"over": [(0, 0), (1, 1)]}, "a list of cracks, each with two or more points"),
        ({"over": [[(0, 0), ("1 kN", 1)]]}, "over = '1 kN'"),
        ({"over": [[(9000, 0), (9100, 9)]]}, "misses the member"),
        ({"over": EXAMPLES / "cases.csv"}, "needs the heading"),
        ({"extent": (0, 1, 0, 1)}, "it must be an image"),
        ({"what": "curve", "over": [[(0, 0), (1, 1)]]}, "cannot lie over a pattern"),
    ],
)
def test_a_bad_pattern_is_named(b2, keys, message):
    with pytest.raises(sf.ModelError, match=message):
        b2.plot(**{"what": "cracks"} | keys)

"""Figures for print: the files, the lettering, and what hides what."""

import csv
import io
import math
import os
import re
import shlex
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.path import Path
from matplotlib.text import Text
from PIL import Image
from pypdf import PdfReader

import geomodel as gm
from geomodel.figures.kinds import KINDS
from geomodel.figures.palette import mixed
from geomodel.figures.printing import painting
from geomodel.figures.printing.sight import Eye
from tests.support import FIXTURES, ROOT, real_network
from tests.test_cli import answer, run

NETWORK = gm.load("five-site").with_values(links={"d1": 0.6, "d2": 0.35}).with_lives(gm.Life(20))
DIRECTIONS = [(-120, 25), (-70, 20), (-20, 35), (45, 15), (110, 40), (170, 10), (-135, -25), (30, -35)]
FAMILY = [(0.99275, 0.9975), (0.84375, 0.9375), (0.618976, 0.8236), (0.28175, 0.5775), (0.06075, 0.2775)]


def camera(turn, rise):
    turn, rise = math.radians(turn), math.radians(rise)
    return {"eye": (2 * math.cos(turn) * math.cos(rise), 2 * math.sin(turn) * math.cos(rise), 2 * math.sin(rise))}


def check_lettering(figure):
    """By matplotlib's own measure, no text leaves the sheet or touches another."""
    sheet = figure.matplotlib()
    sheet.set_dpi(600)
    FigureCanvasAgg(sheet)
    sheet.draw_without_rendering()
    unseen = {
        id(text) for axes in sheet.axes if not axes.axison for a in (axes.xaxis, axes.yaxis) for text in a.findobj(Text)
    }
    texts = [text for text in sheet.findobj(Text) if text.get_visible() and text.get_text() and id(text) not in unseen]
    boxes = [(text.get_text(), text.get_window_extent().padded(-3)) for text in texts]
    assert boxes
    assert [text for text, box in boxes if not (sheet.bbox.contains(*box.min) and sheet.bbox.contains(*box.max))] == []
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    assert figure.notes == ()


@pytest.mark.parametrize("line_art", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_a_vector_of_85_mm_with_room_for_its_labels(kind, line_art):
    figure = gm.figure(NETWORK.with_sources(["v1"] * (kind == "supply")), kind, gm.Style(line_art=line_art))
    (page,) = PdfReader(io.BytesIO(figure.to_bytes("pdf"))).pages
    assert [float(side) * 25.4 / 72 for side in page.mediabox[2:]] == pytest.approx([85, figure.millimetres[1]])
    assert list(page.images) == []
    fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
    assert fonts
    assert all("/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"] for font in fonts)
    colours = re.findall(rb"([\d.]+) ([\d.]+) ([\d.]+)\s+(?:rg|RG)\b", page.get_contents().get_data())
    assert any(len(set(colour)) > 1 for colour in colours) != line_art
    check_lettering(figure)
    assert figure.plotly().data
    assert len(figure.to_bytes("csv").splitlines()) > 2


def test_the_other_formats_have_the_size_asked_for():
    figure = gm.figure(NETWORK, "contour", gm.Style(120, 70, dpi=254))
    root = ElementTree.fromstring(figure.to_bytes("svg"))
    assert [float(root.get(side)[:-2]) * 25.4 / 72 for side in ("width", "height")] == pytest.approx([120, 70])
    assert not {element.tag.rpartition("}")[2] for element in root.iter()} & {"image", "text"}
    eps = figure.to_bytes("eps")
    assert re.search(rb"HiResBoundingBox: 0\S* 0\S* 340.157\d* 198.425", eps)
    assert b"/FontType 42" in eps
    assert b"/FontType 3 " not in eps
    for format in ("png", "tif"):
        image = Image.open(io.BytesIO(figure.to_bytes(format)))
        assert (image.size, image.mode, round(image.info["dpi"][0])) == ((1200, 700), "RGB", 254)
    assert gm.figure(NETWORK, "frame", gm.Style("slide")).millimetres == pytest.approx((254, 142.875))


def test_the_same_study_gives_the_same_bytes_in_another_process(tmp_path):
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\nfont.size: 30\nsavefig.bbox: tight\npdf.fonttype: 3\n")
    figure = gm.figure(NETWORK, "surface", gm.Style(width=90, font="sans", dpi=100), target=0.6)
    formats = ["pdf", "svg", "eps", "png", "tiff", "csv"]
    command = shlex.split(figure.command("f.pdf"))[1:] + [word for f in formats[1:] for word in ("-o", f"f.{f}")]
    others = {"PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "5", "PYTHONPATH": str(ROOT)}
    subprocess.run([sys.executable, "-m", "dashboard", *command], cwd=tmp_path, env=os.environ | others, check=True)
    assert [f for f in formats if (tmp_path / f"f.{f}").read_bytes() != figure.to_bytes(f)] == []


def crossings(point, ahead, c10, c11):
    """Where a ray meets R = c10 (x + y) + g x y over the unit square, by the quadratic formula."""
    (x, y, z), (u, v, w), g = point, ahead, c11 - 2 * c10
    roots = np.roots([g * u * v, c10 * (u + v) + g * (x * v + y * u) - w, c10 * (x + y) + g * x * y - z])
    return [
        t.real for t in roots if not t.imag and t.real > 1e-9 and 0 <= x + t.real * u <= 1 and 0 <= y + t.real * v <= 1
    ]


@pytest.mark.parametrize("projection", ["perspective", "parallel"])
@pytest.mark.parametrize("direction", DIRECTIONS)
def test_the_family_and_its_planes_hide_each_other_as_rays_say(direction, projection):
    eye, random = Eye(gm.View(camera=camera(*direction), projection=projection)), np.random.default_rng(0)
    heights = [lambda u, v, a=a, b=b: a * (u + v) + (b - 2 * a) * u * v for a, b in FAMILY]
    colours = ["#ff0000", "#00ff00", "#0000ff", "#ffff00", "#00ffff"]
    square = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
    planes = [
        painting.glass(eye, np.insert(square, axis, at, axis=1), "#000000") for axis, at in enumerate((0.6, 0.35, 0.5))
    ]
    skins = [painting.Skin(height, [colour]) for height, colour in zip(heights, colours, strict=True)]
    pieces = list(painting.painted(eye, [], skins, planes, np.linspace(0, 1, 17)))

    which, (u, v) = random.integers(5, size=300), random.uniform(0.02, 0.98, (2, 300))
    points = np.column_stack([u, v, [heights[i](x, y) for i, x, y in zip(which, u, v, strict=True)]])
    aheads = (eye.place - points) / np.linalg.norm(eye.place - points, axis=1, keepdims=True)
    hidden = np.array([any(crossings(p, a, *each) for each in FAMILY) for p, a in zip(points, aheads, strict=True)])
    assert 20 < hidden.sum() < 280
    assert (eye.hidden(points, heights) != hidden).mean() < 0.02

    on_top = np.full(300, "", object)
    for polygon, colour in pieces:
        on_top[Path(polygon).contains_points(eye.project(points))] = colour
    right = []
    for i in np.flatnonzero(~hidden):
        options = [colours[which[i]], mixed(colours[which[i]], "#33414d", 0.1)]
        for plane in planes:
            t = (plane.at - points[i, plane.axis]) / aheads[i, plane.axis]
            if t > 0 and np.abs(points[i] + t * aheads[i] - 0.5).max() <= 0.5:
                options = [mixed(colour, "#000000", painting._TINT) for colour in options]
        right.append(on_top[i] in options)
    assert np.mean(right) > 0.95  # the rest lie within a facet of an edge


def test_a_point_behind_a_sheer_drop_is_hidden():
    eye = Eye(gm.View(camera=camera(180, -10)))
    assert eye.hidden(np.array([[1.0, 0.5, 0.5]]), [lambda u, v: np.where(u > 1 - 1e-9, 0.0, 1.0)]).all()


@pytest.mark.parametrize("direction", [*DIRECTIONS, (0, 0), (-90, 90)])
def test_labels_keep_apart_from_every_side(direction):
    check_lettering(gm.figure(NETWORK, "surface", gm.Style(line_art=True), target=0.6, camera=camera(*direction)))


@pytest.mark.parametrize("kind", ["surface", "family", "frame", "contour", "network", "importance"])
def test_a_town_near_one(kind):
    town = gm.load(real_network("epanet/ky4.inp")).with_values(r=0.99999)
    check_lettering(gm.figure(town, kind, x_range=(0.9999, 1), y_range=(0.9999, 1)))


@pytest.mark.parametrize("kind", ["surface", "frame", "network", "importance"])
def test_names_print_as_they_are(kind):
    names = ["Труба é", r"$\x_1^{$%"]
    network = gm.Network([gm.Node("Łódź"), gm.Node("b")], [gm.Link(name, "Łódź", "b") for name in names], "=1+1 & co")
    figure = gm.figure(network, kind)
    printed = "".join(PdfReader(io.BytesIO(figure.to_bytes("pdf"))).pages[0].extract_text().split())
    assert all(name.replace(" ", "") in printed for name in names)
    assert r"1+1 \& co" in figure.latex_caption
    assert r"\x" not in figure.latex_caption


def test_letters_that_no_font_has_are_reported():
    assert "'管'" in gm.figure(gm.Network([gm.Node("管")], []), "network").notes[0]


def test_the_caption_and_the_numbers():
    figure = gm.figure(NETWORK.with_values(links={"d2": 0.2}), "frame", frame_lines=6)
    assert "r₃ = r₄ = r₅ = 0.95" in figure.caption
    assert "R = 0.79515 r₁ + 0.19855" in figure.caption
    rows = list(csv.DictReader(io.StringIO(figure.to_bytes("csv").decode("utf-8-sig"))))
    x, y, r = (np.array([float(row[name]) for row in rows]) for name in ("r[d1]", "r[d2]", "reliability"))
    assert (len(set(y)), r) == (6, pytest.approx(0.99275 * (x + y) - 0.988 * x * y))


def test_the_command_takes_the_view_from_flags(tmp_path):
    flags = (
        "--axes d3,d1 --family d5 --family-values 0.9,0.1 --eye diagonal --layers surface --width 100mm --scale logQ"
    )
    found = answer("figure", "five-site", *flags.split(), "-o", tmp_path / "a.svg")
    assert (found["kind"], found["millimetres"][0]) == ("family", 100)
    for words in ("links d3 and d1", "r₅ = 0.9, 0.1", "r₂ = r₄ = 0.95", "Parallel", "log scale"):
        assert words in found["caption"]
    options = FIXTURES / "allocation" / "five-site-options.csv"
    run(
        "figure",
        "five-site",
        "--kind",
        "front",
        "--options",
        options,
        "--budget",
        "weight=20",
        "--minimize",
        "cost",
        "-o",
        tmp_path / "f.csv",
    )
    assert "\n39.0,0.99017132" in (tmp_path / "f.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("-o a.jpg", "cannot be saved as '.jpg'"),
        ("--width 5", "width is '5.0'"),
        ("--width 40 --font-size 20", "no room"),
        ("--width 1000 --dpi 2400 -o a.png", "Lower the dpi"),
        ("--kind time", "--life"),
        ("--x-range 1", "is not 2 numbers"),
        ("--layers roof", "--layers is not valid"),
        ("--family d1", "a link besides"),
    ],
)
def test_bad_figures_are_explained_and_nothing_is_written(flags, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("figure", "five-site", "-o", "a.pdf", *flags.split())
    assert (result.exit_code, words in result.stderr, os.listdir()) == (2, True, [])


def test_the_gallery_in_the_docs_is_what_the_command_draws(tmp_path):
    run("paper", tmp_path, "--format", "csv")
    captions = (tmp_path / "captions.txt").read_text("utf-8")
    assert captions.replace(".csv", ".png") == (ROOT / "docs" / "gallery" / "captions.txt").read_text("utf-8")
    assert "R = −0.988 r₁r₂ + 0.99275 r₁ + 0.99275 r₂" in captions
    assert len((tmp_path / "3-states.csv").read_text("utf-8").splitlines()) == 15

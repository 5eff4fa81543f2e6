import shlex

import numpy as np
import pytest

import geomodel as gm
from geomodel.figures.printing.sight import CORNERS, Eye
from geomodel.figures.text import as_plain
from tests.browser.user import User, number
from tests.test_cli import run

PROJECTED = """(corners) => {
  const { glplot, dataScale } = document.querySelector('#surface-plot .drawing')._fullLayout.scene._scene;
  const { model, view, projection } = glplot.cameraParams;
  const times = (v, m) => [0, 1, 2, 3].map((i) => v.reduce((sum, value, j) => sum + m[4 * j + i] * value, 0));
  return corners.map((corner) => {
    const [x, y, , w] = [model, view, projection].reduce(times, [...corner.map((at, i) => at * dataScale[i]), 1]);
    return [(x / w) * glplot.shape[0], (y / w) * glplot.shape[1]];
  });
}"""


@pytest.mark.webgl
def test_the_figure_is_what_the_screen_shows_and_its_command_redraws_it(user, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    user.press("0.9–1")
    # Level, since on a slow machine a drag downwards overshoots to the view from straight above.
    for _ in user.drag(user.spot("#surface-plot"), user.spot("#surface-plot", 0.7, 0.5)):
        pass
    user.page.wait_for_timeout(300)
    for buttons in ([], ["Parallel", "log Q"]):
        for name in buttons:
            user.press(name)
        user.press("Figure of the surface")
        command = shlex.split(user.page.get_by_label("Command that redraws it").input_value())
        assert (
            user.page.locator(".proof img").evaluate("(image) => image.decode().then(() => image.naturalWidth)") == 321
        )
        downloaded = user.download(tmp_path, "Download").read_bytes()
        run(*command[1:])
        assert (tmp_path / command[-1]).read_bytes() == downloaded
        user.press("Close", "dialog")

        study = gm.load_study(command[2])
        assert study.view.camera.eye != gm.View().camera.eye
        scene = gm.figure(study)._scene
        ticks = user.page.evaluate("document.querySelector('#frame-plot .drawing').layout.yaxis")
        expected = sorted((float(scene.axes[2].place(at)), as_plain(text)) for at, text in scene.axes[2].ticks)
        assert sorted(zip(ticks["tickvals"], ticks["ticktext"], strict=True)) == [
            (pytest.approx(at, abs=1e-9), text) for at, text in expected
        ]
        assert study.view.target == number(user.page.input_value("#target"))
        shapes = [np.array(user.page.evaluate(PROJECTED, CORNERS.tolist())), Eye(study.view).project(CORNERS)]
        screen, paper = ((shape - shape.mean(axis=0)) / np.ptp(shape[:, 1]) for shape in shapes)
        assert np.abs(screen - paper).max() < 0.015


def test_every_other_view_has_a_figure(user):
    places = {
        "Explore": ["frame", "contour", "network"],
        "Structure": ["curves", "States", "states", "Cuts and paths", "bounds"],
        "Sensitivity": ["importance", "network", "Over time", "Apply", "forecast"],
        "Optimise": ["front"],
    }
    captions = set()
    for page, names in places.items():
        user.press(page)
        for name in names:
            user.press(name if name[0].isupper() else f"Figure of the {name}")
            if name[0].islower():
                captions.add(user.page.get_by_label("Caption", exact=True).input_value())
                user.press("Close", "dialog")
    assert len(captions) == 10
    user.press("Figure of the front")
    user.type("Width in millimetres", "3")
    assert "from 30 to 1200" in user.text("dialog [role=status]")
    assert user.page.get_by_role("button", name="Download").is_disabled()


@pytest.mark.webgl
def test_the_stand_alone_page_works_from_disk(chromium, user, tmp_path):
    name = "</script><b>x"
    (tmp_path / "odd.csv").write_text(f"id,from,to,r\n{name},a,b,0.9\nq,b,c,0.8\ns,c,a,0.7\n")
    user.upload(tmp_path / "odd.csv")
    small = user.download(tmp_path, "Export", "Explore as a web page that works offline")
    run("figure", "grid:4x4", "--axes", "d1,d2", "--family-values", "0.9,0.8", "-o", tmp_path / "large.html")
    for path, network, link in (
        (small, gm.load(tmp_path / "odd.csv"), name),
        (tmp_path / "large.html", gm.load("grid:4x4"), "d1"),
    ):
        with chromium.new_context(viewport={"width": 1440, "height": 900}, offline=True) as context:
            reader = User(context.new_page(), path.as_uri())
            reader.sees(network)
            plane = reader.traces("surface", "cutting plane x")[0]["x"][0]
            for _ in reader.slide(link, 0.3):
                assert (
                    reader.traces("surface", "cutting plane x")[0]["x"][0] == pytest.approx(reader.value(link)) != plane
                )
            reader.sees(network.with_values(links={link: reader.value(link)}))
            reader.press(f"Put {link} on the y axis")
            reader.click(*reader.spot("#contour-plot .pad", 0.5, 0.5))
            reader.sees(network.with_values(links={k.id: reader.value(k.id) for k in network.links[:2]}))
            assert len(reader.traces("surface", "surface")) == (2 if link == "d1" else 1)
            assert reader.errors == []
            assert [url for url in reader.requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]

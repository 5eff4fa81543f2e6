import shutil
import subprocess
import sys

import pytest

import geomodel as gm
from tests.support import ROOT, unavailable


def pip(*arguments):
    command = [sys.executable, "-m", "pip", *map(str, arguments), "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run(command, check=True)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_dashboard_runs_outside_the_checkout(visit, origin, tmp_path, monkeypatch):
    if origin == "wheel":
        pip("wheel", ROOT, "--wheel-dir", tmp_path)
        (source,) = tmp_path.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        unavailable("this is not a git checkout")
    site = tmp_path / "site"
    pip("install", source, "--target", site)
    monkeypatch.setenv("PYTHONPATH", str(site))
    # Only the installed copy of the style sheet says this.
    with (site / "dashboard" / "assets" / "base.css").open("a") as style:
        style.write("body { --copy: installed; }")
    user = visit("three-ring", cwd=tmp_path)
    user.sees_surface(gm.load("three-ring"), ["d1", "d2"])
    assert user.page.evaluate("getComputedStyle(document.body).getPropertyValue('--copy')") == "installed"

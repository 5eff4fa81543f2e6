"""Where the commands' output goes: legacy code pages, standard output, pipes and devices."""

import csv
import os
import stat
import subprocess
import sys

import pytest
from click.testing import CliRunner

from dashboard.cli import main
from dashboard.cli.encoding import transliterated
from tests.support import ROOT
from tests.test_cli import run

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs FIFOs and /dev/stdout")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp1251", "ascii"])
def test_a_caption_keeps_its_signs(encoding, tmp_path):
    result = CliRunner(charset=encoding).invoke(main, ["figure", "five-site", "-o", str(tmp_path / "a.csv")])
    assert "R = -0.988 r1 r2 + 0.99275 r1 + 0.99275 r2" in result.stdout


@pytest.mark.parametrize(
    ("text", "cp1252", "ascii"),
    [
        ("1 − 2×10⁻¹⁴ ≤ R", "1 - 2×10^-14 <= R", "1 - 2*10^-14 <= R"),
        ("10¹⁴ and 10²", "10^14 and 10²", "10^14 and 10^2"),
        ("Zürich, Ж", "Zürich, \\u0416", "Z\\xfcrich, \\u0416"),
    ],
)
def test_only_what_a_code_page_lacks_is_spelt_out(text, cp1252, ascii):
    assert (transliterated(text, "cp1252"), transliterated(text, "ascii")) == (cp1252, ascii)


def test_errors_keep_their_signs_too():
    command = [sys.executable, "-m", "dashboard", "evaluate", "ring:3", "--mtbf", "0", "--mttr", "1"]
    done = subprocess.run(command, capture_output=True, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert b"MTTR >= 0" in done.stderr


@pytest.mark.parametrize("command", ["evaluate", "slice", "structure", "importance", "optimize"])
def test_a_dash_prints_the_table_and_nothing_else(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(command, "five-site", "--csv", "table.csv")
    printed = run(command, "five-site", "--csv", "-").stdout
    assert printed == (tmp_path / "table.csv").read_text("utf-8-sig")
    assert os.listdir() == ["table.csv"]


def test_standard_output_takes_either_csv_or_json():
    refusal = run("evaluate", "five-site", "--csv", "-", "--json")
    assert (refusal.exit_code, refusal.stdout) == (2, "")


@on_posix
def test_a_fifo_is_written_into(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), encoding="utf-8-sig") as reader:
        run("evaluate", "series:1", "--csv", pipe)
        assert [row["reliability"] for row in csv.DictReader(reader)] == ["0.95"]
    assert stat.S_ISFIFO(pipe.stat().st_mode)


@on_posix
def test_dev_stdout_is_written_into_even_where_it_leads_to_a_file(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    with log.open("a") as output:
        command = [sys.executable, "-m", "dashboard", "evaluate", "series:1", "--csv", "/dev/stdout"]
        subprocess.run(command, stdout=output, check=True, cwd=ROOT)
    text = log.read_text("utf-8")
    assert text.index("earlier") < text.index("0.95,0.05,exact") < text.index("Connectivity only")

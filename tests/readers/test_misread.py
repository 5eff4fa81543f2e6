"""Ordinary files that are easy to misread, each with its right answer."""

import json
import re
import shlex

import pytest

from tests.support import FIXTURES, rows_of
from tests.test_cli import run

FOLDER = FIXTURES / "misread"
# The table lets a message stand for the answer in more cases than these. All others must give the number.
TOLD = {"thousands-point.csv", "unitless-km.csv", "unknown-attribute.graphml", "streets-mostly-two-way.graphml"}
TOLD |= {"networkx-labels.gml", "xlsxwriter-formula.xlsx", "error-cell.xlsx", "negative-demand.inp", "check-valve.inp"}
TOLD |= {"swmm.inp", "shapefile.zip", "links.ods", "graph.dot", "pajek.net", "sndlib.txt", "web-page.inp"}
ROWS = {row["file"]: row for row in rows_of(FOLDER / "expected.tsv")}


def evaluate(name, flags):
    return run("evaluate", FOLDER / name, *shlex.split(flags), "--json")


def assert_right(name, flags):
    result = evaluate(name, flags)
    assert result.exit_code == 0, result.stderr
    assert json.loads(result.stdout)["unreliability"] == pytest.approx(float(ROWS[name]["unreliability"]), rel=1e-4)


@pytest.mark.parametrize("name", ROWS)
def test_read_right_or_the_cause_is_named(name):
    row = ROWS[name]
    if name in TOLD:
        assert re.search(row["or_message"], evaluate(name, row["flags"]).stderr.replace(name, ""), re.IGNORECASE)
    else:
        assert_right(name, row["flags"])


@pytest.mark.parametrize(
    ("name", "way_out", "flags"),
    [
        ("thousands-point.csv", "--decimal ,", "--decimal ,"),
        ("unitless-km.csv", "--column length_km=Length", "--rate-per-km 0.065 --mttr 5 --column length_km=Length"),
        ("unknown-attribute.graphml", "--column reliability=", "--column reliability=prob"),
        ("streets-mostly-two-way.graphml", "--merge-reversed", "--r 0.9 --merge-reversed"),
        ("networkx-labels.gml", "label:1", "--connect label:1,label:3"),
    ],
)
def test_the_way_out_that_is_named_gives_the_right_answer(name, way_out, flags):
    assert way_out in evaluate(name, ROWS[name]["flags"]).stderr
    assert_right(name, flags)

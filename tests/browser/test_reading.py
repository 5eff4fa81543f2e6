"""Seeing and correcting how a file is read."""

import geomodel as gm
from tests.browser.test_editing import cell, paste
from tests.support import FIXTURES

MISREAD = FIXTURES / "misread"


def gave(user):
    return user.page.locator("dialog td.gave").all_inner_texts()[1:]


def test_the_rows_show_their_roles_units_and_r(user, tmp_path):
    (path := tmp_path / "t.csv").write_text("from;to;MTBF;Ремонт (сут)\nА;Б;8.760;365\n", encoding="cp866")
    user.upload(path)
    user.press("Check the reading")
    assert gave(user) == ["0.99, assumed"]
    user.choose('[aria-label="Encoding"]', "cp866")
    for column, role in ((3, "mtbf"), (4, "mttr")):
        user.choose(f'[aria-label="Meaning of column {column}"]', role)
    assert "decimal or a thousands point" in user.text("dialog .fault")
    user.choose('[aria-label="Decimal mark"]', ",")
    assert (gave(user), user.text('[aria-label="Unit of column 4"]').split()[0]) == (["0.5"], "сут")
    user.choose('[aria-label="Unit of column 4"]', "hours")
    assert gave(user) == ["0.96"]
    user.press("Read the table")
    user.sees(gm.load("series:1").with_values(r=0.96))

    user.upload(MISREAD / "hidden-sheet.xlsx")
    user.press("Check the reading")
    user.choose('[aria-label="Sheet"]', "Old")
    user.press("Read the table")
    user.sees(gm.load("series:2").with_values(r=0.5))

    user.upload(MISREAD / "unknown-attribute.graphml")
    user.press("Check the reading")
    user.choose('[aria-label="Meaning of column 1"]', "reliability")
    user.press("Read the file")
    user.sees(gm.load(MISREAD / "graph.gexf"))


def test_labels_and_inflows(user):
    user.upload(MISREAD / "negative-demand.inp")
    user.press("Make them sources")
    user.choose("#connect", "supply")
    user.sees(gm.load("parallel:2").with_values(r=0.99))
    user.upload(MISREAD / "igraph-names.graphml")
    user.press("Network")
    cell(user, 4, "to").click()
    paste(user, "B")
    assert [cell(user, 4, end).inner_text() for end in ("from", "to")] == ["A", "B"]
    user.sees(gm.load("ring:4").with_values(links={"d1": 0.97, "d2": 0.8, "d3": 0.95, "d4": 0.85}))

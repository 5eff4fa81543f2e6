"""Demands, valves and groups on the Network page, and who is cut off there and on Structure."""

from dataclasses import replace

from pytest import approx

import geomodel as gm
from geomodel.segments import isolation
from tests.browser.test_editing import cell, paste
from tests.support import FIXTURES, real_network

FIVE_SITE = gm.load("five-site")


def dry_nodes(user, map):
    return {mark.get_attribute("data-node") for mark in user.page.locator(f"{map} .dry").all()}


def test_demands_valves_and_a_group_are_made_by_pointer_and_by_name(user, tmp_path):
    user.choose("#connect", "demand")
    user.type("Pick by name", "v1")
    user.press("Nodes")
    cell(user, 1, "demand").click()
    paste(user, "10\n0\n30\n")
    network = FIVE_SITE.with_sources(["v1"]).with_demands({"v2": 10, "v4": 30})
    user.sees(network, "demand")

    user.press("Valves")
    for link, node in (("d1", "v1"), ("d5", "v1"), ("d4", "v1"), ("d3", "v3"), ("d5", "v3"), ("d5", "v3")):
        middle, end = user.spot(f"#editor-map [data-link={link}]"), user.spot(f"#editor-map [data-node={node}]")
        user.click(*((a + b) / 2 for a, b in zip(middle, end, strict=True)))
    user.type("Pick by name", "d2")
    user.press("Place beside v3")
    network = network.with_valves([("d1", "v1"), ("d5", "v1"), ("d4", "v1"), ("d3", "v3"), ("d2", "v3")])
    user.sees(network, "demand")

    user.press("Move")
    user.click(*user.spot("#editor-map [data-link=d1]"))
    assert user.text("#drawing-caption p") == (
        "If d1 fails: 1 node cut off, with 25% of the demand: v2. "
        "Out of service: 2 links and 1 node. Close 2 valves: d1 at v1, d2 at v3."
    )
    user.page.locator("#editor-map [data-link=d3]").click(modifiers=["Shift"])
    user.press("Make a group")
    paste(user, "0.8")
    grouped = network.with_groups([gm.Group("g1", gm.Chance.of_r(0.8), ("d1", "d3"))])
    user.sees(grouped, "demand")
    user.page.reload()
    user.wait()
    saved = user.saved(tmp_path)
    assert (saved.connect, saved.network.valves, saved.network.groups) == ("demand", grouped.valves, grouped.groups)
    user.press("Network")
    user.type("Pick by name", "g1")
    user.press("Remove group")
    user.sees(network, "demand")
    user.press("Undo")
    user.press("Remove", "#drawing-bar")
    user.type("Pick by name", "d1")
    left = user.saved(tmp_path).network
    assert (left.valves, left.groups[0].links) == (network.valves[1:], ("d3",))
    user.sees(left, "demand")


def test_tables_of_demands_valves_and_groups(user, tmp_path):
    def load(way, text):
        (tmp_path / "t.csv").write_text(text)
        user.choose("#assign-way", way)
        user.upload(tmp_path / "t.csv", "#values-upload")

    user.choose("#connect", "demand")
    user.type("Pick by name", "v1")
    load("demands", "id,demand\nv2,1\nv3,5\n")
    load("groups", "group,link,reliability\ntrench,d1,0.9\ntrench,d5,0.9\n")
    load("valves", "link,node\nd1,v3\n")
    assert "not an end" in user.text("[role=alert]")
    load("valves", "link,node\nd1,v1\nd2,v3\n")
    network = FIVE_SITE.with_sources(["v1"]).with_demands({"v2": 1, "v3": 5}).with_valves([("d1", "v1"), ("d2", "v3")])
    user.sees(network.with_groups([gm.Group("trench", gm.Chance.of_r(0.9), ("d1", "d5"))]), "demand")


def test_the_filtered_rows_get_a_rate_or_a_common_cause(visit, tmp_path):
    town = gm.load(FIXTURES / "town.inp").largest_part().with_values(r=0.99)
    user = visit(FIXTURES / "town.inp", "--r", 0.99, "--largest-part", "--connect", "supply")
    user.press("Network")
    user.type("Filter the table", "diameter>150 type=pipe")
    assert user.page.locator("#grid .ag-row [col-id=id]").all_inner_texts() == ["P1"]
    user.type("Filter the table", "length=")
    user.choose("#assign-way", "rate")
    user.type("Failures a year", "40")
    pumps = tuple(link.id for link in town.links if link.length is None)
    rated = zip(town.links, town.with_rate(40, 8).links, strict=True)
    network = replace(town, links=[new if old.id in pumps else old for old, new in rated])
    assert user.saved(tmp_path).network.links == network.links != town.links
    user.choose("#assign-way", "group")
    user.type("Reliability of the group", "0.7")
    user.sees(network.with_groups([gm.Group("g1", gm.Chance.of_r(0.7), pumps)]), "supply")


def test_a_link_is_broken_by_name(user):
    user.press("Failure experiment")
    for link in ("d1", "d2"):
        user.type("Break by name", link)
    assert dry_nodes(user, "#trials-map") == {"v2"}


def test_a_town_opens_structure_on_its_cuts_and_shows_who_is_cut_off(visit, tmp_path):
    path = real_network("epanet/ky4.inp")
    user = visit(path, "--r", 0.999, "--connect", "demand")
    user.press("Structure")
    assert "those of supply" in user.text("#structure-topics")
    row = user.page.locator("#structure-topic tbody tr").first
    row.click()
    user.wait()
    cut = row.locator("td").first.inner_text().split(", ")
    assert dry_nodes(user, "#structure-map") == set(gm.cut_off(gm.load(path), cut)) != set()

    user.press("Network")
    user.choose("#assign-way", "valves")
    user.upload(real_network("../supply/ky4-valves.csv"), "#values-upload")
    user.type("Pick by name", "P-363")
    found = isolation(user.saved(tmp_path).network, ["P-363"])
    assert dry_nodes(user, "#editor-map") == set(found.cut_off)
    assert all(f"{link} at {node}" in user.text("#drawing-caption") for link, node in found.valves)

    user.press("Structure")
    link, _, share = user.page.locator("#structure-topic tbody tr").first.locator("td").all_inner_texts()
    network = user.saved(tmp_path).network
    total = sum(node.demand or 0 for node in network.nodes)
    assert float(share[:-1]) == approx(100 * isolation(network, [link]).demand / total, rel=5e-3)
    assert float(share[:-1]) >= 100 * found.demand / total * 0.995
    assert "not listed for a network with valves" in user.text("#structure-topic")


def test_under_demand_the_bounds_stand_beside_the_r_of_supply(user):
    user.choose("#connect", "demand")
    user.type("Pick by name", "v1")
    user.press("Structure")
    user.press("Cuts and paths")
    supply = gm.evaluate(FIVE_SITE.with_sources(["v1"]), "supply")
    assert float(user.text('[data-name="Exact R of supply"]')) == approx(supply.reliability, rel=1e-10)

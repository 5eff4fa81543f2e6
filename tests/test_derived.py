"""A study keeps what the user said, so nothing that follows from it can go stale."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import geomodel as gm
from geomodel.study.study import network_before, with_design, with_network
from tests.support import FIXTURES, enumerated
from tests.test_cli import answer, run

NODES = [gm.Node(id) for id in "abc"]
LINKS = [gm.Link("short", "a", "b", length=1000), gm.Link("long", "b", "c", length=3000)]
# With this repair time, a link that fails n times a year has q = n / (1 + n).
MAIN = gm.Network(NODES, LINKS).with_rate(1, 8760, per_km=True)


def changed(network, id, **fields):
    return replace(network, links=[replace(link, **fields) if link.id == id else link for link in network.links])


def saved(study, folder):
    gm.save(study, folder / "s.json")
    return gm.load_study(folder / "s.json"), json.loads((folder / "s.json").read_text())


def test_a_rate_follows_the_length_until_another_value_is_given():
    assert [link.q for link in changed(MAIN, "long", length=9000).links] == [0.5, 0.9]
    assert [changed(MAIN, "long", length=length).links[1].q for length in (0, None)] == [0, 0.01]
    for given in (changed(MAIN, "long", chance=0.7), MAIN.with_values(links={"long": 0.7}), MAIN.with_values(r=0.7)):
        assert changed(given, "long", length=9000).links[1].r == 0.7
    assert changed(MAIN, "long", chance=MAIN.links[0].chance).links[1].q == 0.5
    assert changed(pickle.loads(pickle.dumps(MAIN)), "long", length=9000).links[1].q == 0.9
    assert changed(MAIN.with_values(r=0.7), "long", outages=gm.Outages("mtbf", 9, 1)).links[1].q == approx(0.1)


def test_the_file_and_the_link_hold_the_rate_in_place_of_r(tmp_path):
    study, document = saved(gm.Study(MAIN), tmp_path)
    assert (study.network, document["version"]) == (MAIN, 3)
    assert document["network"]["links"][0] == {
        "id": "short", "from": "a", "to": "b", "rate_per_km": 1, "mttr": 8760, "length": 1000
    }  # fmt: skip
    ring = gm.load("ring:900").with_rate(2, 8)
    assert gm.load(gm.share_link(gm.Study(ring))) == ring


def test_doubling_follows_the_network(tmp_path):
    study = gm.Study(MAIN, allocation=gm.Allocation(gm.doubling(MAIN), {"length": 3000}))
    network = changed(MAIN, "long", length=30_000)
    network = replace(network, links=[*network.links, gm.Link("new", "c", "a", 0.5, 2000)])
    study, document = saved(replace(study, network=network), tmp_path)
    assert (document["allocation"]["doubling"], document["allocation"]["options"]) == (2, [])
    assert [choice["units"] for choice in answer("optimize", tmp_path / "s.json")["design"]] == [2, 1, 2]
    assert gm.optimize(MAIN, gm.doubling(MAIN), {"spares": 1}).design.used == {"spares": 1}


def test_a_table_that_version_2_generated_becomes_the_rule(tmp_path):
    plain = MAIN.with_values(r=0.9)
    rows = [{"link": k.id, "type": "same", "max": 2, "built": 1, "uses": {"length": k.length}} for k in LINKS]
    document = saved(gm.Study(plain), tmp_path)[1] | {"version": 2, "allocation": {"options": rows}}
    (tmp_path / "old.json").write_text(json.dumps(document))
    study = gm.load_study(tmp_path / "old.json")
    assert list(study.allocation.options) == gm.doubling(plain)
    assert with_network(study, changed(plain, "long", length=7)).allocation.options[1].uses == {"length": 7}


def test_spares_outlast_new_values(tmp_path):
    gm.save(MAIN, tmp_path / "main.json")
    run("optimize", tmp_path / "main.json", "--budget", "length=3000", "-o", path := tmp_path / "built.json")
    (table := tmp_path / "v.csv").write_text("id,r\nshort,0.9\nlong,0.9\n")
    for flags, r in (
        ("--rate-per-km 3 --mttr 8760", 0.25 * 0.19),
        ("--r 0.9", 0.9 * 0.99),
        (f"--values {table}", 0.9 * 0.99),
        ("--set long=0.6", 0.5 * 0.6),
    ):
        assert answer("evaluate", path, *flags.split())["reliability"] == approx(r)
    assert "parallel units on 1 link" in run("evaluate", path).stderr
    study = gm.load_study(path)
    longer = with_network(study, changed(study.network, "long", length=9000))
    assert (longer.network.links[1].q, longer.view.before[0].q) == approx((0.81, 0.9))


@pytest.mark.parametrize("design", [("steel", 2), ("steel", 0), ("same", 0), ("same", 3)])
@pytest.mark.parametrize("network", [MAIN, MAIN.with_values(r=0.95), gm.Network(NODES, LINKS)])
def test_a_design_can_be_taken_back(network, design, tmp_path):
    options = [gm.Option("long", "steel", 0.9, 0, 3), gm.Option("long", "same", None, 0, 3)]
    built = saved(with_design(gm.Study(network, allocation=gm.Allocation(options)), {"long": design}), tmp_path)[0]
    assert built.network.links[1].q == approx((0.1 if design[0] == "steel" else network.links[1].q) ** design[1])
    assert network_before(built) == with_design(built, {}).network == network


def test_lives_and_spreads_follow_lengths_values_and_units():
    pair = gm.Network(NODES[:2], [gm.Link("k", "a", "b", length=500, outages=gm.Outages("mtbf", 9, 1), units=2)])
    ageing = pair.with_lives(gm.Life(5, 1, 8760, per_km=True))
    for network, years in ((ageing, 10), (changed(ageing, "k", length=250), 20)):
        found = gm.forecast(network)
        assert found.mean_time == approx(1.5 * years)
        assert (found.at(years)[0].unreliability, found.network_at(years).links[0].q) == approx(
            [(1 - 1 / np.e) ** 2] * 2
        )
        assert found.availability.unreliability == approx((1 + years) ** -2)
    found = gm.uncertainty(pair.with_spreads({"k": gm.Spread.uniform(0.7, 1)}))
    assert (found.mean.unreliability, found.deviation**2) == approx((0.3**2 / 3, 0.3**4 / 5 - 0.03**2))
    assert found.samples.unreliability.mean() == approx(0.03, rel=0.1)
    found = gm.uncertainty(pair.with_spreads({"k": gm.Spread.factor(2)}).with_values(r=0.99))
    assert (found.lowest.unreliability, found.highest.unreliability) == approx((0.02**2, 0.005**2))


def test_a_family_goes_with_its_axes():
    view = gm.View(axes=("d4", "d5"), family={"link": "d1"})
    five_site = gm.load("five-site")
    study = with_network(gm.Study(five_site, view=view), replace(five_site, links=five_site.links[:4]))
    assert (study.view.axes, study.view.family) == (None, None)
    assert "r₃ = r₄" in gm.figure(study, "family").caption


def test_version_3_opens_whole():
    for source in (FIXTURES / "study-v3.json", (FIXTURES / "links-v3.txt").read_text()):
        study = gm.load_study(source)
        links = study.network.links
        assert [link.q for link in links] == approx([0.25, 0.1, 0.2, 0, 0.01])
        assert [link.q for link in network_before(study).links] == approx([0.5, 0.1, 0.2, 0, 0.75])
        assert (links[0].life, links[1].spread) == (gm.Life(5, 1, 8, per_km=True), gm.Spread.factor(2))
        assert [(o.link, o.type, o.max, o.uses) for o in study.allocation.options] == [
            ("P1", "same", 2, {"length": 1000}),
            ("P2", "same", 3, {"length": 400}),
            ("P4", "steel", 2, {"length": 3000}),
        ]
        assert gm.evaluate(study.network).reliability == approx(enumerated(study.network)[0])

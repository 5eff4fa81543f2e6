from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import geomodel as gm
from geomodel.engine import circuit, orders, search, table
from tests.support import MIXED, enumerated, every_criterion, mesh_case, random_case, with_and_without_weak_nodes


@every_criterion
@with_and_without_weak_nodes
def test_agrees_with_enumeration(criterion, weak_nodes):
    random = Random(1)
    for _ in range(150):
        network, connect = random_case(random, criterion, weak_nodes=weak_nodes)
        result = gm.evaluate(network, connect)
        assert result.method == "exact"
        assert (result.reliability, result.unreliability) == approx(enumerated(network, connect), rel=1e-12, abs=0)
        assert 0 <= result.lower == result.reliability == result.upper <= 1


@pytest.mark.parametrize("connect", ["all", "supply", ["v1", "v4"], ["v2", "v3", "v5"]])
@pytest.mark.parametrize("name", ["complete:5", "wheel:5"])
def test_cores_without_series_or_parallel_links(name, connect):
    random = Random(2)
    network = gm.load(name).with_sources(["v1", "v3"])
    values = {link.id: random.random() for link in network.links}
    network = network.with_values(links=values, nodes={"v1": 0.6, "v2": 0.7, "v3": 0.8})
    assert gm.evaluate(network, connect).reliability == approx(enumerated(network, connect)[0], rel=1e-12)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        *zip((f"grid:{n}x{n}" for n in range(2, 7)), (5, 431, 555195, 10286937043, 2692324030864335), strict=True),
        *zip((f"complete:{n}" for n in range(3, 9)), (4, 38, 728, 26704, 1866256, 251548592), strict=True),
        ("five-site", 14),
        ("three-ring", 48),
    ],
)
def test_counts_of_connected_spanning_subgraphs(name, count):
    network = gm.load(name).with_values(r=0.5)
    assert gm.evaluate(network).reliability * 2 ** len(network.links) == approx(count, rel=1e-14)


@pytest.mark.parametrize(
    ("source", "expected"),
    [(nx.petersen_graph(), 0.988566914643696), ("grid:10x10", 0.914321046795), ("grid:11x11", 0.908736661888)],
)
def test_values_from_graphillion(source, expected):
    assert gm.evaluate(gm.load(source).with_values(r=0.9)).reliability == approx(expected, abs=1e-12)


def test_reference_points_of_the_papers():
    gradient = gm.plan(gm.load("five-site").with_values(links=MIXED)).gradient()
    assert gradient.result.reliability == approx(0.95822, abs=1e-15)
    assert gradient.slopes == approx([0.2318, 0.14365, 0.2016, 0.1192, 0.0481], abs=1e-15)
    three_ring = gm.plan(gm.load("three-ring")).evaluate(np.arange(91, 98) / 100)
    assert three_ring.reliability == approx(0.9906938698592, abs=1e-13)


@pytest.mark.parametrize("q", [1e-9, 1e-15, 1e-40])
def test_tiny_values_keep_their_digits(q):
    plan, x = gm.plan(gm.load("five-site")), Fraction(q)
    assert plan.evaluate(q=q).unreliability == approx(float(2 * x**2 + 4 * x**3 - 9 * x**4), rel=1e-13, abs=0)
    assert plan.evaluate(r=q).reliability == approx(float(8 * x**3 - 11 * x**4), rel=1e-13, abs=0)
    assert plan.gradient(q=q).slopes[[0, 4]] == approx([q, 4 * q * q], rel=1e-6, abs=0 if q > 1e-10 else q * 1e-14)


def test_a_typed_reliability_has_its_decimal_complement():
    ring = gm.load("ring:3").with_values(r=0.999999999)
    assert gm.evaluate(ring).unreliability == approx(3e-18 - 2e-27, rel=1e-14, abs=0)


@every_criterion
@with_and_without_weak_nodes
def test_corners_gradient_and_batch_agree_with_single_evaluations(criterion, weak_nodes):
    random = Random(3)
    cases = [random_case(random, criterion, weak_nodes=weak_nodes) for _ in range(25)]
    for network, connect in [*cases, mesh_case(random, criterion, weak_nodes=weak_nodes)]:
        plan = gm.plan(network, connect)
        differences = [np.diff(plan.corners([link.id]).reliability)[0] for link in network.links]
        assert plan.gradient().slopes == approx(differences, abs=1e-14)
        free = random.sample(range(len(network.links)), min(3, len(network.links)))
        vectors = np.tile([link.r for link in network.links], (2 ** len(free), 1))
        vectors[:, free] = list(product((0, 1), repeat=len(free)))
        singly = [plan.evaluate(vector).reliability for vector in vectors]
        assert plan.corners([network.links[i].id for i in free]).reliability.ravel() == approx(singly, abs=1e-14)
        assert plan.batch(vectors).reliability == approx(singly, abs=1e-14)


@every_criterion
@with_and_without_weak_nodes
def test_neither_the_order_of_links_nor_the_plan_matters(criterion, weak_nodes, monkeypatch):
    random = Random(4)
    network, connect = mesh_case(random, criterion, weak_nodes=weak_nodes, size=16)
    expected = gm.evaluate(network, connect).unreliability
    for seed, arrange in enumerate([orders.sweep, orders.eliminate] * 2):
        monkeypatch.setattr(search, "sweep", lambda *_: None)
        monkeypatch.setattr(search, "eliminate", arrange)
        shuffled = replace(network, links=random.sample(network.links, len(network.links)), nodes=network.nodes[::-1])
        assert gm.plan(shuffled, connect, seed=seed).evaluate().unreliability == approx(expected, rel=1e-12)


def test_the_paths_for_large_joins_agree_with_enumeration(monkeypatch):
    monkeypatch.setattr(circuit, "_SMALL_PAIRS", 0)
    monkeypatch.setattr(circuit, "WORKING_FLOATS", 1)
    monkeypatch.setattr("geomodel.engine.stages.WORKING_FLOATS", 1)
    monkeypatch.setattr(table, "_CHUNK_BYTES", 1)
    random = Random(5)
    for _ in range(40):
        network, connect = random_case(random, "nodes", weak_nodes=True)
        plan = gm.plan(network, connect)
        for link, slope in zip(network.links[:2], plan.gradient().slopes, strict=False):
            ends = [enumerated(network.with_values(links={link.id: r}), connect)[0] for r in (0, 1)]
            assert plan.corners([link.id]).reliability == approx(ends, abs=1e-14)
            assert slope == approx(ends[1] - ends[0], abs=1e-14)


def test_outcomes_too_long_for_one_word_are_still_told_apart():
    digits = np.random.default_rng(0).integers(0, 2, (9, 2000)) * 65535
    first, landing = table._distinct((digit, 1 << 16) for digit in digits)
    assert len(first) == np.unique(digits, axis=1).shape[1]
    assert (digits[:, first[landing]] == digits).all()


def test_a_long_ladder_matches_its_recurrence():
    r, q = 0.999, 0.001
    joined, apart = r, q
    for _ in range(2999):
        joined, apart = joined * (r * r + 2 * r * r * q) + apart * r**3, joined * 2 * r * q * q + apart * r * r * q
    assert gm.evaluate(gm.load("ladder:3000").with_values(r=r)).reliability == approx(joined, rel=1e-11)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda plan: plan.evaluate([0.5, 0.5]), "5 values"),
        (lambda plan: plan.evaluate(float("nan")), "outside"),
        (lambda plan: plan.evaluate("high"), "not an array"),
        (lambda plan: plan.evaluate(0.5, q=0.5), "Both"),
        (lambda plan: plan.batch(), "rows of 5"),
        (lambda plan: plan.corners(["d1", "d1"]), "twice"),
        (lambda plan: plan.corners(["D1"]), "Did you mean 'd1'"),
        (lambda plan: gm.plan(plan.network, "supply"), "needs a source"),
        (lambda plan: gm.plan(plan.network, []), "empty"),
        (lambda plan: gm.Budget(seconds=0), "above 0"),
    ],
)
def test_wrong_arguments_are_explained(call, words):
    with pytest.raises(gm.InputError, match=words):
        call(gm.plan(gm.load("five-site")))


def test_too_many_free_links_are_refused():
    with pytest.raises(gm.LimitError, match="17 free links"):
        gm.plan(gm.load("ring:20")).corners([f"d{i}" for i in range(1, 18)])

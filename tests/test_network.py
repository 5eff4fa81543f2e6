import networkx as nx
import pytest

import geomodel as gm

A, B = gm.Node("a"), gm.Node("b", chance=0.5)


def test_plain_numbers_are_reliabilities():
    assert gm.evaluate(gm.Network([A, B], [gm.Link("x", "a", "b", 0.9)])).reliability == pytest.approx(0.45)


def test_the_numbered_nodes_of_a_graph_keep_their_names():
    network = gm.load(nx.path_graph(3)).with_sources([0]).with_values(r=0.5, nodes={1: 0.5})
    assert gm.evaluate(network, [0, 2]).reliability == gm.evaluate(network, "supply").reliability == 0.125


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: gm.Link("x", "a", "b", 90), "not a reliability for link 'x'"),
        (lambda: gm.Node("a", chance=gm.Chance(0.9, 0.9)), "do not add up"),
        (lambda: gm.Network([A, A], []), "more than once"),
        (lambda: gm.Network([A], [gm.Link("x", "a", "b")]), "undefined node 'b'"),
    ],
)
def test_a_faulty_network_cannot_be_made(make, words):
    with pytest.raises(gm.InputError, match=words):
        make()

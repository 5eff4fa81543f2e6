"""What the tests share: an oracle that knows nothing of the engine, random networks, and the shared data."""

import csv
import math
import os
from itertools import product
from pathlib import Path

import networkx as nx
import pytest

import geomodel as gm

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
NETWORKS = Path(os.environ.get("RINGSLICE_SHARED", ROOT.parent / "shared")) / "networks"
MIXED = {"d1": 0.9, "d2": 0.8, "d3": 0.95, "d4": 0.85, "d5": 0.7}
MIXED_R = 0.95822


def unavailable(reason):
    """A skip for a user, a failure under CI."""
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI may not skip")
    pytest.skip(reason)


def real_network(name):
    if not NETWORKS.is_dir():
        unavailable("the real networks are not in ../shared/networks (or $RINGSLICE_SHARED/networks)")
    return NETWORKS / name


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def enumerated(network, connect="all"):
    """R and Q by the definition: a sum over every state of the links and of the nodes that can fail."""
    weak = [node for node in network.nodes if node.chance.q]
    chances = [(link.r, link.q) for link in network.links] + [node.chance for node in weak]
    sums = {True: [], False: []}
    for state in product((True, False), repeat=len(chances)):
        if weight := math.prod(r if works else q for (r, q), works in zip(chances, state, strict=True)):
            dead = {node.id for node, works in zip(weak, state[len(network.links) :], strict=True) if not works}
            working = [k for k, works in zip(network.links, state, strict=False) if works]
            sums[operates(network, connect, working, dead)].append(weight)
    return math.fsum(sums[True]), math.fsum(sums[False])


def operates(network, connect, working, dead):
    if connect == "supply":
        needed = [node.id for node in network.nodes if not node.source]
        reached = {node.id for node in network.nodes if node.source} - dead
    else:
        needed = [node.id for node in network.nodes] if connect == "all" else connect
        reached = set(needed[:1]) - dead
    ends = [{k.start, k.end} for k in working if k.start not in dead and k.end not in dead]
    while more := {node for pair in ends if pair & reached for node in pair} - reached:
        reached |= more
    return reached.issuperset(needed)


def random_case(random, criterion, *, weak_nodes=False, most_links=10):
    """A multigraph with self-loops, parallel links, and values that include 0 and 1."""

    def chance():
        return gm.Chance.of_r(random.choice([0.0, 1.0]) if random.random() < 0.12 else random.random())

    names = [f"n{i}" for i in range(random.randint(1, 6))]
    sources = random.sample(names, random.randint(1, min(3, len(names))))
    weak = random.sample(names, min(3, len(names))) if weak_nodes else []
    nodes = [gm.Node(id, source=id in sources, chance=chance() if id in weak else gm.Chance(1, 0)) for id in names]
    count = random.randint(len(names) - 1, most_links - len(weak))
    ends = [random.sample(names, 2) if names[1:] and random.random() < 0.9 else names[:1] * 2 for _ in range(count)]
    network = gm.Network(nodes, [gm.Link(f"e{i}", a, b, chance()) for i, (a, b) in enumerate(ends)])
    return network, random.sample(names, random.randint(1, len(names))) if criterion == "nodes" else criterion


def mesh_case(random, criterion, *, weak_nodes=False, size=22, degree=4):
    """Too large to enumerate, and with no series or parallel links to make it easy."""
    network = gm.load(nx.random_regular_graph(degree, size, seed=random.randrange(10**6)))
    ids = [node.id for node in network.nodes]
    network = network.with_sources(random.sample(ids, 3)).with_values(
        links={link.id: random.uniform(0.9, 0.999) for link in network.links},
        nodes={id: random.uniform(0.95, 1) for id in random.sample(ids, size // 2 * weak_nodes)},
    )
    return network, random.sample(ids, 4) if criterion == "nodes" else criterion


every_criterion = pytest.mark.parametrize("criterion", ["all", "supply", "nodes"])
with_and_without_weak_nodes = pytest.mark.parametrize("weak_nodes", [False, True])


def told(network):
    return " ".join(network.summary())


def ends_of(network):
    return [link.start + link.end for link in network.links]

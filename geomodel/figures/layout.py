"""Positions for the nodes that have none."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from geomodel.engine.result import Floats
from geomodel.network import Network

_SMALL = 150
_PIVOTS = 40
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def placed(network: Network) -> Network:
    """The network with a position for every node. Those that it has are kept."""
    if all(node.position for node in network.nodes):
        return network
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from(node.id for node in network.nodes)
    graph.add_edges_from((link.start, link.end) for link in network.links if link.start != link.end)
    places = {node.id: np.array(node.position, float) for node in network.nodes if node.position}
    _grow(graph, places)
    _lay_out_parts(graph, [part for part in network.parts() if part[0] not in places], places)
    nodes = [n if n.position else replace(n, position=tuple(places[n.id].round(6).tolist())) for n in network.nodes]
    return replace(network, nodes=tuple(nodes))


def _extent(places: dict[str, Floats]) -> float:
    return float(np.ptp(list(places.values()), axis=0).max()) or 1.0


def _grow(graph: Any, places: dict[str, Floats]) -> None:
    """Put each node near those of its neighbours that have a place, a little aside so that none coincide."""
    lengths = [np.hypot(*(places[a] - places[b])) for a, b in graph.edges if a in places and b in places]
    step = (float(np.median(lengths)) / 2 if lengths else 0.0) or (_extent(places) / 10 if places else 0.0)
    queue = list(places)
    for node in queue:
        for other in graph[node]:
            if other not in places:
                turn = _GOLDEN_ANGLE * len(queue)
                centre = np.mean([places[near] for near in graph[other] if near in places], axis=0)
                places[other] = centre + step * np.array([math.cos(turn), math.sin(turn)])
                queue.append(other)


def _lay_out_parts(graph: Any, parts: list[list[str]], places: dict[str, Floats]) -> None:
    """Draw each part by itself, with an area in proportion to its nodes, in rows under what is already placed."""
    total = sum(map(len, parts))
    width = _extent(places) if places else 1.0
    unit = width / math.sqrt(total + 4 * len(places) or 1)
    left, top = np.min(list(places.values()), axis=0) - [0, width / 10] if places else (0.0, 0.0)
    x, height = 0.0, 0.0
    for part in parts:
        points = _drawing(graph, part)
        points -= points.min(axis=0)
        points *= unit * math.sqrt(len(part)) / (points.max() or 1.0)
        wide, tall = points.max(axis=0)
        if x and x + wide > 1.5 * width:
            x, top, height = 0.0, top - height - unit, 0.0
        places.update(zip(part, points + np.array([left + x, top - tall]), strict=True))
        x, height = x + wide + unit, max(height, tall)


def _drawing(graph: Any, part: list[str]) -> Floats:
    """Distances on paper follow distances along links: closely for small parts, by pivot MDS for large ones."""
    import networkx as nx

    if len(part) < 3:
        return np.array([[i, 0.0] for i in range(len(part))])
    if len(part) <= _SMALL:
        piece = nx.Graph()
        piece.add_nodes_from(part)
        piece.add_edges_from(graph.edges(part))
        return np.array(list(nx.kamada_kawai_layout(piece).values()))
    columns = []
    nearest = np.full(len(part), np.inf)
    for _ in range(_PIVOTS):
        steps = nx.single_source_shortest_path_length(graph, part[int(np.argmax(nearest))])
        columns.append(np.array([steps[node] for node in part], float))
        nearest = np.minimum(nearest, columns[-1])
    squares = np.array(columns).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    directions, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    points = directions[:, :2] * np.sqrt(sizes[:2])
    turns = _GOLDEN_ANGLE * np.arange(len(part))
    aside: Floats = np.ptp(points) / 300 * np.column_stack([np.cos(turns), np.sin(turns)])
    return aside + points

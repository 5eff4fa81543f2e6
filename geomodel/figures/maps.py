"""The scene of a network on its coordinates."""

import math
from collections import defaultdict

import numpy as np

from geomodel.figures.layout import placed
from geomodel.figures.palette import COLOURS, LINKS
from geomodel.figures.scene import Dots, Mark, Scene, Stroke
from geomodel.network import Link, Network, Point
from geomodel.study.view import View

_LABELLED = 40
_BANDS = ("r < 0.9", "0.9 ≤ r < 0.99", "0.99 ≤ r < 0.999", "r ≥ 0.999")


def network_scene(network: Network, view: View) -> Scene:
    network = placed(network)
    place = {node.id: node.position or (0.0, 0.0) for node in network.nodes}
    routes = _routes(network.links, place)
    small = len(network.links) <= _LABELLED
    bands: dict[int, list[Point]] = defaultdict(list)
    for link in network.links:
        bands[sum(link.q <= edge for edge in (0.1, 0.01, 0.001))] += [*routes[link.id], (math.nan, math.nan)]
    marks: list[Mark] = [Stroke(_BANDS[i], np.array(bands[i]), LINKS[i], 3 if small else 1) for i in sorted(bands)]
    for id, colour in zip(view.axes or (), (COLOURS["x"], COLOURS["y"]), strict=False):
        marks.append(Stroke(id, np.array(routes[network.links[network.link_index(id)].id]), colour, 5))
    if small and routes:
        middles = [np.mean([r[(len(r) - 1) // 2], r[len(r) // 2]], axis=0) for r in routes.values()]
        marks.append(Dots("links", np.array(middles), COLOURS["muted"], 0, tuple(routes)))
        marks.append(Dots("nodes", np.array(list(place.values())), COLOURS["ink"], 9, tuple(place)))
    if sources := [place[node.id] for node in network.nodes if node.source]:
        marks.append(Dots("sources", np.array(sources), COLOURS["y"], 11))
    return Scene(network.name, (), marks)


def _routes(links: tuple[Link, ...], place: dict[str, Point]) -> dict[str, list[Point]]:
    """Each link's path; straight links between the same two nodes bow apart."""
    bundles: dict[tuple[str, ...], list[Link]] = defaultdict(list)
    routes = {}
    for link in links:
        if link.bends:
            routes[link.id] = [place[link.start], *link.bends, place[link.end]]
        else:
            bundles[tuple(sorted((link.start, link.end)))].append(link)
    for (a, b), bundle in bundles.items():
        start, end = complex(*place[a]), complex(*place[b])
        for i, link in enumerate(bundle):
            bow = (i - (len(bundle) - 1) / 2) * min(0.8, 4 / len(bundle)) * min(1, 2 / math.sqrt(len(place)))
            shares = np.linspace(0, 1, 13 if bow else 2)
            points = start + (end - start) * (shares + 1j * bow * shares * (1 - shares))
            routes[link.id] = [(point.real, point.imag) for point in points]
    return routes

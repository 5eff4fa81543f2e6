"""A network being read: collects nodes and links, and reports faults with their line."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from geomodel import limits
from geomodel.errors import InputError, counted, quoted
from geomodel.network import Link, Network, Node, Point


@dataclass(frozen=True)
class Options:
    """What a user can say about a file."""

    columns: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    sheet: str | None = None
    merge_reversed: bool = False
    headed: bool | None = None  # whether the first row of a table's preview is its header; None to find out


class Draft:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.kind = "network"
        self.notes: list[str] = []
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}
        self.may_list_both_directions = False
        self.preview: list[list[str]] = []  # the first rows, if the file is a table
        self._lines: dict[str, int | None] = {}

    def add_node(self, node: Node, line: int | None = None) -> None:
        if node.id in self.nodes:
            raise InputError(f"node {quoted(node.id)} is defined twice", "Give each node its own id.", line=line)
        limits.check(len(self.nodes) + 1, limits.NODES, "nodes")
        self.nodes[node.id] = node

    def add_link(self, link: Link, line: int | None = None) -> None:
        if link.id in self.links:
            raise InputError(f"link {quoted(link.id)} is defined twice", "Give each link its own id.", line=line)
        limits.check(len(self.links) + 1, limits.LINKS, "links")
        self.links[link.id] = link
        self._lines[link.id] = line

    def place_on_globe(self, degrees: Mapping[str, Point]) -> None:
        """Position nodes by longitude and latitude, with east-west distances true at their mean latitude."""
        if degrees:
            latitude = sum(y for _, y in degrees.values()) / len(degrees)
            squeeze = math.cos(math.radians(latitude)) if abs(latitude) < 85 else 1.0
            for id, (x, y) in degrees.items():
                self.nodes[id] = replace(self.nodes[id], position=(round(x * squeeze, 6), y))

    def finish(self, name: str) -> Network:
        for link in self.links.values():
            for end in (link.start, link.end):
                if end not in self.nodes:
                    raise InputError(
                        f"link {quoted(link.id)} ends at the undefined node {quoted(end)}",
                        "Define the node or correct the link.",
                        line=self._lines[link.id],
                    )
        if not self.links:
            raise InputError(f"no link was found in this {self.kind}", "Check that it is the right file, and whole.")
        links = self._without_reversed(list(self.links.values()))
        sources = sum(node.source for node in self.nodes.values())
        summary = f"Read {self.kind}: {counted(len(self.nodes), 'node')}, {counted(len(links), 'link')}"
        notes = [summary + (f", {counted(sources, 'source')}." if sources else "."), *self.notes]
        return Network(tuple(self.nodes.values()), tuple(links), name, tuple(notes))

    def _without_reversed(self, links: list[Link]) -> list[Link]:
        if not self.options.merge_reversed:
            ways = Counter((link.start, link.end) for link in links if link.start != link.end)
            if self.may_list_both_directions and ways and all(ways[b, a] == n for (a, b), n in ways.items()):
                self.notes.append(
                    "Every link also appears reversed, and each counts as a parallel link; "
                    "--merge-reversed counts each pair once."
                )
            return links
        unmatched: dict[tuple[str, str], list[Link]] = {}
        kept = []
        for link in links:
            if link.start == link.end or not unmatched.get((link.end, link.start)):
                unmatched.setdefault((link.start, link.end), []).append(link)
                kept.append(link)
                continue
            twins = unmatched[link.end, link.start]
            twin = next((other for other in twins if other.chance == link.chance), None)
            if twin is None:
                raise InputError(
                    f"link {quoted(link.id)} and its reverse {quoted(twins[0].id)} have different reliabilities",
                    "Give both the same value, or do not merge them.",
                    line=self._lines[link.id],
                )
            twins.remove(twin)
        self.notes.append(f"Merged {counted(len(links) - len(kept), 'reversed link')}.")
        return kept


def finite(text: object) -> float | None:
    """The number, or None for anything else. For what is only drawn, where a fault should block nothing."""
    try:
        value = float(text) if isinstance(text, str | int | float) else math.nan
    except (ValueError, OverflowError):
        return None
    return value if abs(value) < 1e100 else None


def point(x: object, y: object) -> Point | None:
    across, up = finite(x), finite(y)
    return None if across is None or up is None else (across, up)

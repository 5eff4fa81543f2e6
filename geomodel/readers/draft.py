"""A network being read: collects nodes and links, and reports faults with their line."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from geomodel import limits
from geomodel.elements import Link, Node, Point, built_of
from geomodel.errors import InputError, Notice, counted, listed, quoted
from geomodel.network import Network


@dataclass(frozen=True)
class Options:
    """What a user can say about a file."""

    columns: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    sheet: str | None = None
    merge_reversed: bool = False
    headed: bool | None = None  # whether the first row of a table's preview is its header; None to find out
    decimal: str | None = None
    tolerance: float | None = None  # metres within which the ends of lines are one node
    inflow_sources: bool = False
    faults: dict[str, InputError] | None = None
    """If given, a link whose value cannot be read gets none and its error is put here, since another may follow."""

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"{quoted(self.decimal)} is no decimal mark", "Give a point or a comma.")
        if self.tolerance is not None and not 0 <= self.tolerance < 1e9:
            raise InputError(f"{quoted(self.tolerance)} is no tolerance", "Give a distance in metres, from 0 up.")


@dataclass
class Preview:
    """The first rows of a table, or the attributes of the first edges, and how they were understood."""

    rows: list[list[str]] = field(default_factory=list)
    headed: bool = True
    graph: bool = False
    roles: dict[int, tuple[str, str]] = field(default_factory=dict)  # by column: its role and unit
    links: list[Link] = field(default_factory=list)  # what the rows gave
    sheets: list[str] = field(default_factory=list)  # the one that was read comes first


class Draft:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.kind = "network"
        self.remark = ""  # follows the counts in the first note
        self.notes: list[str] = []
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}
        self.may_list_both_directions = False
        self.longitude_scale: float | None = None
        self.preview = Preview()
        self._lines: dict[str, int | None] = {}

    def fault(self, link: str, error: InputError) -> None:
        """The link's value cannot be read."""
        if self.options.faults is None:
            raise error
        self.options.faults[link] = error

    def offer_inflows(self, ids: list[str], noun: str) -> None:
        """These nodes have a negative demand, which is how a well or a feed is often modelled."""
        if not ids:
            return
        text = f"A negative demand marks an inflow at {counted(len(ids), noun)}: {listed(ids, 12)}."
        if self.options.inflow_sources:
            self.nodes |= {id: replace(self.nodes[id], source=True) for id in ids}
            self.notes.append(f"{text} Inflows count as sources.")
        else:
            flag = "--inflow-sources makes them so"
            self.notes.append(Notice(f"{text} Inflows do not count as sources.", "inflow-sources", flag))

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
        notes = [summary + (f", {counted(sources, 'source')}." if sources else ".") + self.remark, *self.notes]
        return Network(
            tuple(self.nodes.values()), tuple(links), name, tuple(notes), longitude_scale=self.longitude_scale
        )

    def _without_reversed(self, links: list[Link]) -> list[Link]:
        if not self.options.merge_reversed:
            ways = (
                Counter((k.start, k.end) for k in links if k.start != k.end)
                if self.may_list_both_directions
                else Counter()
            )
            paired, total = sum(min(n, ways[b, a]) for (a, b), n in ways.items()), ways.total()
            if 2 * paired > total:
                which = "Every link also appears" if paired == total else f"{paired:,} of {total:,} links also appear"
                text = f"{which} reversed, and each counts as a parallel link."
                self.notes.append(Notice(text, "merge-reversed", "--merge-reversed counts each pair once"))
            return links
        unmatched: dict[tuple[str, str], list[Link]] = {}
        kept: dict[str, Link] = {}
        for link in links:
            if link.start == link.end or not unmatched.get((link.end, link.start)):
                unmatched.setdefault((link.start, link.end), []).append(link)
                kept[link.id] = link
                continue
            twins = unmatched[link.end, link.start]
            twin = min(twins, key=lambda other: (other.chance != link.chance, other.length != link.length))
            twins.remove(twin)
            if twin.chance != link.chance:
                cause = f"link {quoted(link.id)} and its reverse {quoted(twin.id)} have different reliabilities"
                remedy = "Give both the same value, or do not merge them."
                self.fault(twin.id, InputError(cause, remedy, line=self._lines[link.id]))
                kept[twin.id] = built_of(twin, None)
            if twin.closed and not link.closed:
                kept[twin.id] = replace(kept[twin.id], closed=False)
        self.notes.append(f"Merged {counted(len(links) - len(kept), 'reversed link')}.")
        return list(kept.values())


def finite(text: object) -> float | None:
    """The number, or None for anything else. For what is only drawn, where a fault should block nothing."""
    try:
        value = float(text)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        return None
    return value if abs(value) < 1e100 else None


def point(x: object, y: object) -> Point | None:
    across, up = finite(x), finite(y)
    return None if across is None or up is None else (across, up)

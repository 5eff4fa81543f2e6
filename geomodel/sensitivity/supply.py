"""Who is cut off from the sources."""

from collections.abc import Iterable

from geomodel.criterion import Criterion, checked_criterion
from geomodel.elements import Link, Node
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import evaluate
from geomodel.engine.result import Result
from geomodel.network import Network, part_numbers
from geomodel.probability import PERFECT


def one_node_supplied(network: Network, node: str) -> tuple[Network, Criterion]:
    """The question as one of two terminals: the node, and an added one on which all sources hang."""
    checked_criterion(network, "supply")
    network.node_index(node)
    hub = "+" * (1 + max(len(id) for id in (*(n.id for n in network.nodes), *(k.id for k in network.links))))
    feeds = tuple(Link(hub + n.id, hub, n.id, PERFECT) for n in network.nodes if n.source)
    return Network((*network.nodes, Node(hub)), network.links + feeds), (hub, node)


def supply_probability(
    network: Network, node: str, *, budget: Budget | None = None, progress: Progress = silent
) -> Result:
    """The probability that this one node works and reaches a source."""
    return evaluate(*one_node_supplied(network, node), budget=budget, progress=progress)


def cut_off(network: Network, links: Iterable[str]) -> list[str]:
    """The nodes that reach no source once these links have failed, all else working."""
    checked_criterion(network, "supply")
    failed = {network.link_index(id) for id in ([links] if isinstance(links, str) else links)}
    ends = [
        (network.node_index(k.start), network.node_index(k.end)) for i, k in enumerate(network.links) if i not in failed
    ]
    parts = list(zip(network.nodes, part_numbers(len(network.nodes), ends), strict=True))
    supplied = {part for node, part in parts if node.source}
    return [node.id for node, part in parts if part not in supplied]

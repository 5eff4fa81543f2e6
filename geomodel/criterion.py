"""What connected means."""

import math
from collections.abc import Iterable, Sequence

from geomodel.errors import InputError, Notice, listed
from geomodel.network import Network, demands_of, node_names

Criterion = str | Sequence[str]
"""What connected means: "all", "supply", "demand", or the ids of the nodes that must reach each other."""

NAMED = ("all", "supply", "demand")


def checked_criterion(network: Network, connect: Criterion) -> str | tuple[str, ...]:
    """The criterion as one of the `NAMED` or a tuple of node ids. Text such as "A,B" is a list of nodes."""
    if isinstance(connect, str) and connect in NAMED:
        if connect != "all" and not any(node.source for node in network.nodes):
            raise InputError(
                f"the criterion '{connect}' needs a source, and this network has none",
                Notice("Mark nodes as sources or choose the criterion 'all'.", "sources", "--sources A,B marks them"),
            )
        if connect == "demand" and not 0 < sum(demands_of(network)) < math.inf:
            raise InputError(
                "the criterion 'demand' needs a total demand above 0, and this network has none",
                Notice(
                    "Give the nodes demands, or count them alike.", "demand", "--demand TABLE or --demand equal does"
                ),
            )
        return connect
    if not (ids := named_nodes(network, connect)):
        raise InputError(
            "the list of nodes to connect is empty", "Name the nodes, or choose 'all', 'supply' or 'demand'."
        )
    return ids


def named_nodes(network: Network, names: Criterion) -> tuple[str, ...]:
    ids = split_nodes(names, network) if isinstance(names, str) else map(str, names)
    try:
        return tuple(dict.fromkeys(network.nodes[network.node_index(id)].id for id in ids))
    except InputError as error:
        raise InputError(error.cause, f"Connect 'all', 'supply', 'demand' or a list of nodes. {error.remedy}") from None


def split_nodes(text: str, network: Network) -> list[str]:
    labels = [node.label for node in network.nodes if node.label]
    return split_ids(text, [*(node.id for node in network.nodes), *labels, *(f"label:{label}" for label in labels)])


def split_ids(text: str, known: Iterable[str]) -> list[str]:
    """Split "A,B" at its commas, except those inside a known id such as "Tank, north"."""
    ids, pieces, found = set(known), text.split(","), []
    while pieces:
        count = next((n for n in range(min(len(pieces), 9), 1, -1) if ",".join(pieces[:n]).strip() in ids), 1)
        found.append(",".join(pieces[:count]).strip())
        del pieces[:count]
    return found


def describe_criterion(network: Network, connect: Criterion) -> str:
    if connect == "all":
        return "every node reaches every other"
    if connect == "supply":
        return "every node reaches a source"
    if connect == "demand":
        return "a unit of demand, taken at random, reaches a source"
    return f"the nodes {listed(node_names(network, connect))} reach each other"

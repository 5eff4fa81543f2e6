"""One measurement, in a process of its own: `python -m benchmarks.cases KIND SOURCE CONNECT R` prints JSON.

Times cover planning and evaluating, and leave out the start of Python and the reading of the file.
"""

import json
import resource
import signal
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

import geomodel as gm

PEER_SECONDS = 25
MEMORY_CAP = 4 << 30


def ringslice(network: gm.Network, connect: str) -> dict[str, Any]:
    start = time.perf_counter()
    result = gm.evaluate(network, connect)
    return {"seconds": time.perf_counter() - start, **asdict(result)}


def kept_plan(network: gm.Network, connect: str) -> dict[str, Any]:
    plan, random = gm.plan(network, connect), np.random.default_rng(0)
    ids = [link.id for link in network.links]

    def median(work: Callable[[], object]) -> float:
        times = []
        for _ in range(50):
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
        return statistics.median(times)

    return {
        "gradient": median(lambda: plan.gradient(random.uniform(0.99, 1, len(ids)))),
        "axes": median(lambda: gm.section(plan, [ids[i] for i in random.choice(len(ids), 2, replace=False)])),
    }


def algebra(network: gm.Network, connect: str) -> dict[str, Any]:
    start = time.perf_counter()
    found = gm.structure(network, connect)
    answers = [found.operating_states, found.spanning_trees, gm.formula(network, "polynomial", connect).latex]
    return {"seconds": time.perf_counter() - start, "answers": answers}


def importance(network: gm.Network, connect: str) -> dict[str, Any]:
    start = time.perf_counter()
    gm.importance(network, connect)
    return {"seconds": time.perf_counter() - start}


def cuts(network: gm.Network, connect: str) -> dict[str, Any]:
    start = time.perf_counter()
    count = len(gm.structure(network, connect).cuts.listed)
    return {"seconds": time.perf_counter() - start, "cuts": count}


def graphillion(network: gm.Network, connect: str) -> dict[str, Any]:
    """Graphillion takes simple graphs, so parallel links are merged first, and sources into one node for "supply".

    A built-in grid lists its links row by row, and is passed as it is; a real network gets the default order.
    """
    from graphillion import GraphSet

    sources = [node.id for node in network.nodes if node.source and connect == "supply"]
    number = {node.id: network.node_index(sources[0] if node.id in sources else node.id) for node in network.nodes}
    fails: dict[tuple[int, ...], float] = {}
    for link in network.links:
        ends = tuple(sorted((number[link.start], number[link.end])))
        if ends[0] != ends[1]:
            fails[ends] = fails.get(ends, 1.0) * link.q
    terminals = (
        sorted(set(number.values())) if connect in ("all", "supply") else [number[n] for n in connect.split(",")]
    )
    signal.alarm(PEER_SECONDS)
    start = time.perf_counter()
    GraphSet.set_universe(list(fails), **({"traversal": "as-is"} if network.name.startswith("grid:") else {}))
    reliability = GraphSet.reliability({ends: 1 - q for ends, q in fails.items()}, terminals)
    signal.alarm(0)
    return {"seconds": time.perf_counter() - start, "reliability": reliability}


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main(kind: str, source: str, connect: str, r: str) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    idle = peak_megabytes()
    network = gm.load(source).with_values(r=float(r))
    measured = {work.__name__: work for work in (ringslice, kept_plan, algebra, cuts, importance, graphillion)}[kind](
        network, connect
    )
    print(json.dumps(measured | {"megabytes": peak_megabytes(), "idle": idle, "links": len(network.links)}))


if __name__ == "__main__":
    main(*sys.argv[1:])

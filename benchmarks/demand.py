"""Measure the criterion "demand", with valves and groups: `python -m benchmarks.demand`.

Each case has a new process. Times include planning, and leave out the reading of files.
"""

import csv
import json
import multiprocessing
import os
import shlex
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from random import Random
from typing import TypeVar

import networkx as nx
import numpy as np

import geomodel as gm
from benchmarks.cases import graphillion, peak_megabytes
from benchmarks.verdicts import NETWORKS, ROOT, Verdict, report

SHARED = NETWORKS.parent
_Answer = TypeVar("_Answer")


def _network(name: str) -> gm.Network:
    return gm.load(NETWORKS / "epanet" / f"{name}.inp").with_values(q=0.001)


def _timed(work: Callable[[], _Answer]) -> tuple[float, _Answer]:
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def _everything(network: gm.Network) -> gm.Plan:
    plan = gm.plan(network, "demand")
    gm.supply(plan)
    gm.importance(plan)
    return plan


def expected_rows() -> list[Verdict]:
    with (SHARED / "supply" / "expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    right = 0
    for row in rows:
        command = [sys.executable, "-m", "dashboard", "evaluate", row["network"], *shlex.split(row["flags"]), "--json"]
        run = subprocess.run(
            command, cwd=SHARED, env=os.environ | {"PYTHONPATH": str(ROOT)}, capture_output=True, check=True
        )
        answer, keys = json.loads(run.stdout), [key for key in ("unreliability", "interruptions_a_year") if row[key]]
        errors = [abs(answer[key] / float(row[key]) - 1) for key in keys]
        right += answer["method"] == "exact" and max(errors) <= float(row["tolerance"])
    return [("Reference values: exact, and within their tolerance", f"{right} of {len(rows)}", right == len(rows))]


def town() -> list[Verdict]:
    network, random = _network("ky4"), np.random.default_rng(0)
    seconds, plan = _timed(lambda: _everything(network))
    vectors = random.uniform(0.99, 1, (50, len(network.links)))
    again = statistics.median(_timed(lambda r=r: plan.gradient(r))[0] for r in vectors)  # type: ignore[misc]
    return [
        ("ky4, every node and every link's importance: 0.5 s", f"{seconds:.2f} s", seconds <= 0.5),
        ("ky4, new values with the gradient: 20 ms", f"{1000 * again:.1f} ms", again <= 0.02),
    ]


def city() -> list[Verdict]:
    network = _network("Net6")
    plain, _ = _timed(lambda: gm.evaluate(network, "supply"))
    seconds, plan = _timed(lambda: _everything(network))
    measured = (
        f"{plan.method}, {seconds:.1f} s against {plain:.2f} s: {seconds / plain:.1f} times, {peak_megabytes():.0f} MB"
    )
    met = plan.method == "exact" and seconds <= 4 * plain and peak_megabytes() < 1500
    return [("Net6, the same: 4 times its `supply`, under 1.5 GB", measured, met)]


def valves_and_groups() -> list[Verdict]:
    network = _network("ky4")
    graph = nx.MultiGraph([(link.start, link.end, link.id, {}) for link in network.links])
    near = ([id for *_, id in islice(nx.edge_bfs(graph, node), 5)] for node in Random(0).sample(list(graph), 20))
    groups = [gm.Group(f"g{i}", gm.Chance.of_q(0.001), tuple(links)) for i, links in enumerate(near)]
    verdicts = []
    for words, changed in (
        ("its valves", gm.load_valves(network, SHARED / "supply" / "ky4-valves.csv")),
        ("20 groups of 5 neighbouring pipes", network.with_groups(groups)),
    ):
        seconds, plan = _timed(lambda own=changed: _everything(own))  # type: ignore[misc]
        verdicts.append(
            (
                f"ky4 with {words}: exact in 3 s",
                f"{plan.method}, {seconds:.2f} s",
                plan.method == "exact" and seconds <= 3,
            )
        )
    return verdicts


def largest() -> list[Verdict]:
    network = _network("BWSN_Network_2")
    seconds, result = _timed(lambda: gm.evaluate(network, "demand"))
    gap = (result.q_upper - result.q_lower) / result.q_lower
    measured = f"{result.method}, {gap:.0e} of Q apart, in {seconds:.1f} s and {peak_megabytes():.0f} MB"
    met = result.method != "estimate" and gap < 1e-5 and seconds <= 20 and peak_megabytes() < 2000
    return [("BWSN_Network_2: four sure digits of Q in 20 s, under 2 GB", measured, met)]


def beside_the_peer() -> list[Verdict]:
    network = _network("Net3")
    seconds, found = _timed(lambda: gm.supply(network))
    sources = [node.id for node in network.nodes if node.source]
    ends = [[sources[0] if end in sources else end for end in (link.start, link.end)] for link in network.links]
    links = tuple(replace(k, start=a, end=b) for k, (a, b) in zip(network.links, ends, strict=True))
    # Graphillion's order starts from the first node. It is far quicker if that is the source.
    merged = gm.Network(tuple(sorted(network.nodes, key=lambda node: node.id != sources[0])), links)
    runs = {i: graphillion(merged, f"{sources[0]},{id}") for i, id in enumerate(found.nodes) if id not in sources}
    theirs = sum(run["seconds"] for run in runs.values())
    agree = all(abs(run["reliability"] - found.results.reliability[i]) < 1e-12 for i, run in runs.items())
    measured = f"{seconds:.3f} s against {theirs:.2f} s: {theirs / seconds:.0f} times" + ", other values" * (not agree)
    return [
        (
            "Net3, every node, beside one Graphillion run for each: 10 times faster",
            measured,
            agree and theirs >= 10 * seconds,
        )
    ]


if __name__ == "__main__":
    os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        cases = (expected_rows, town, city, valves_and_groups, largest, beside_the_peer)
        sys.exit(report([verdict for case in cases for verdict in pool.apply(case)]))

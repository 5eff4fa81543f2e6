"""Time every kind of figure, from the study to the bytes: `python -m benchmarks.figures`."""

import statistics
import sys
import time
from itertools import product

import geomodel as gm
from benchmarks.verdicts import NETWORKS, Verdict, report
from geomodel.figures.kinds import KINDS


def measured(network: gm.Network, kinds: list[str]) -> Verdict:
    times = {}
    for kind, format in product(kinds, ("pdf", "svg", "eps", "png")):
        start = time.perf_counter()
        gm.figure(network.with_lives(gm.Life(20)), kind).to_bytes(format)
        times[f"{kind} as {format}"] = time.perf_counter() - start
    worst = max(times, key=times.__getitem__)
    text = f"median {statistics.median(times.values()):.2f} s, slowest {times[worst]:.2f} s ({worst})"
    return f"{network.name}, {len(kinds)} kinds in 4 formats: 2 s each", text, times[worst] <= 2


if __name__ == "__main__":
    five_site = gm.load("five-site").with_sources(["v1"])
    town = gm.load(NETWORKS / "epanet" / "ky4.inp").with_values(r=0.999)
    gm.figure(five_site.with_lives(gm.Life(20)), "time").to_bytes("pdf")  # start-up: matplotlib, its fonts and SciPy
    sys.exit(
        report([measured(five_site, list(KINDS)), measured(town, [k for k in KINDS if k not in ("states", "bounds")])])
    )

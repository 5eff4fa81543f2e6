"""Measure the engine beside Graphillion, print the tables of the docs, and exit 1 if a target is missed.

Needs Linux, the `benchmark` extra and the real networks. An argument keeps only the cases whose name holds it.
"""

import csv
import importlib.util
import json
import os
import signal
import subprocess
import sys
from dataclasses import dataclass
from typing import Any

from benchmarks.cases import PEER_SECONDS
from benchmarks.verdicts import NETWORKS, ROOT, Verdict, report

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

Figures = dict[str, Any]


def measure(kind: str, source: str, connect: str = "all", r: str = "0.999") -> Figures:
    command = [sys.executable, "-m", "benchmarks.cases", kind, source, connect, r]
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=os.environ | ONE_THREAD, check=False)
    if run.returncode == 0:
        return dict(json.loads(run.stdout))
    if kind == "graphillion" and run.returncode == -signal.SIGALRM:
        return {"seconds": PEER_SECONDS, "failure": f"over {PEER_SECONDS} s"}
    if kind == "graphillion" and ("bad_alloc" in run.stderr or "MemoryError" in run.stderr):
        return {"seconds": PEER_SECONDS, "failure": "over 4 GB"}
    if kind == "graphillion" and "KeyError" in run.stderr:
        return {"seconds": 0.0, "failure": "refuses lone nodes"}
    raise SystemExit(run.stderr)


@dataclass
class Race:
    name: str
    connect: str
    ours: Figures
    peer: Figures
    right: bool

    @property
    def speedup(self) -> float:
        return float(self.peer["seconds"] / self.ours["seconds"])


def race(name: str, source: str, connect: str, r: str, expected: tuple[float, float] | None = None) -> Race:
    ours, peer = measure("ringslice", source, connect, r), measure("graphillion", source, connect, r)
    value, tolerance = expected or (float((ours | peer)["reliability"]), 1e-11)
    theirs = peer.get("failure") or f"{peer['seconds']:.3f} s, {peer['megabytes']:.0f} MB"
    if "reliability" in peer and abs(peer["reliability"] - value) > tolerance:
        theirs += " (another value)"
    cells = [
        name,
        connect,
        f"{ours['links']:,}",
        ours["method"],
        f"{ours['seconds']:.3f} s, {ours['megabytes']:.0f} MB",
    ]
    print("|", " | ".join([*cells, theirs]), "|", flush=True)
    return Race(name, connect, ours, peer, abs(ours["reliability"] - value) <= tolerance)


def real_targets(races: list[Race]) -> list[Verdict]:
    verdicts = []
    if towns := [r for r in races if r.ours["links"] <= 4000]:
        good = sum(r.right and r.ours["method"] == "exact" for r in towns)
        peak = max(r.ours["megabytes"] for r in towns)
        text = f"{good} of {len(towns)}, at most {peak:.0f} MB"
        verdicts.append(("Up to 4,000 links: exact and right, under 2 GB", text, good == len(towns) and peak < 2000))
    if slow := [r for r in races if r.peer["seconds"] > 2]:
        least = min(slow, key=lambda r: r.speedup)
        text = f"at least {least.speedup:.1f} times ({least.name}), over {len(slow)} cases"
        verdicts.append(("Where Graphillion takes over 2 s or fails: 10 times faster", text, least.speedup >= 10))
    for r in races:
        seconds, gap = r.ours["seconds"], r.ours["upper"] - r.ours["lower"]
        if (r.name, r.connect) == ("Net6.inp", "supply"):
            verdicts.append(("Net6 supply: 6 s", f"{seconds:.2f} s", seconds <= 6))
        if r.ours["links"] > 4000:
            met = r.right and gap <= 1e-9 and seconds <= 15 and r.ours["megabytes"] < 2000
            text = f"{gap:.0e} in {seconds:.1f} s"
            verdicts.append((f"{r.name} {r.connect}: bounds within 1e-9 in 15 s, under 2 GB", text, met))
    return verdicts


def other_targets() -> list[Verdict]:
    kept = measure("kept_plan", str(NETWORKS / "epanet" / "ky4.inp"))
    short, long = (
        min((measure("ringslice", f"ladder:{n}") for _ in range(5)), key=lambda f: f["seconds"]) for n in (1000, 10000)
    )
    time, memory = (
        long["seconds"] / short["seconds"],
        (long["megabytes"] - long["idle"]) / (short["megabytes"] - short["idle"]),
    )
    verdicts = [
        ("ky4, new values with the gradient: 20 ms", f"{1000 * kept['gradient']:.1f} ms", kept["gradient"] <= 0.02),
        ("ky4, a new pair of axes: 50 ms", f"{1000 * kept['axes']:.1f} ms", kept["axes"] <= 0.05),
        (
            "ladder:1000 to ladder:10000: about tenfold",
            f"time {time:.1f}, memory {memory:.1f} times",
            max(time, memory) < 12,
        ),
    ]
    for name in ("grid:40x40", "complete:40"):
        found = measure("ringslice", name, r="0.95")
        gap = found["q_upper"] - found["q_lower"]
        text = f"{found['method']}, {gap:.0e} wide, in {found['seconds']:.1f} s and {found['megabytes']:.0f} MB"
        verdicts.append((f"{name} at r = 0.95: an answer within the budget", text, found["seconds"] <= 20))
    return verdicts


def algebra_targets() -> list[Verdict]:
    """These times include importing SymPy."""
    verdicts = []
    for kind, what, name, most in (
        ("algebra", "counts and polynomial", "grid:6x6", 5),
        ("algebra", "counts and polynomial", "Net3.inp", 5),
        ("cuts", "cuts of one and two links", "ky4.inp", 2),
        ("cuts", "cuts of one and two links", "Net6.inp", 10),
    ):
        seconds = measure(kind, name if ":" in name else str(NETWORKS / "epanet" / name))["seconds"]
        verdicts.append((f"{name}, {what}: {most} s", f"{seconds:.2f} s", seconds <= most))
    return verdicts


def importance_target() -> Verdict:
    net6 = str(NETWORKS / "epanet" / "Net6.inp")
    ranking, first = (min(measure(kind, net6)["seconds"] for _ in range(5)) for kind in ("importance", "ringslice"))
    text = f"{ranking:.2f} s against {first:.2f} s, each the best of five"
    return "Net6, all measures of all links: within twice its first evaluation", text, ranking <= 2 * first


def main(wanted: str = "") -> int:
    if not NETWORKS.is_dir() or not importlib.util.find_spec("graphillion"):
        raise SystemExit(f"This needs the networks in {NETWORKS} and `pip install '.[benchmark]'`.")
    with (NETWORKS / "expected.tsv").open(newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if wanted in row["file"]]
    print("| Network | Criterion | Links | Method | ringslice | Graphillion |\n|---|---|--:|---|--:|--:|")
    races = []
    for row in rows:
        path, expected = NETWORKS / row["file"], (float(row["reliability"]), float(row["tolerance"]))
        races.append(race(path.name, str(path), row["connect"], row["r"], expected))
    verdicts = real_targets(races)
    for name in (f"grid:{n}x{n}" for n in (10, 11, 12)):
        if wanted in name:
            grid = race(name, name, "all", "0.9")
            verdicts.append((f"{name}: twice as fast", f"{grid.speedup:.1f} times", grid.right and grid.speedup >= 2))
    verdicts += other_targets() if wanted in "ladder" else []
    verdicts += algebra_targets() if wanted in "algebra" else []
    verdicts += [importance_target()] if wanted in "importance" else []
    return report(verdicts)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

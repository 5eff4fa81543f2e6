"""Time the reading of the largest network beside that of the last release: `python -m benchmarks.reading`."""

import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.verdicts import NETWORKS, ROOT, released, report

_RUNS = 9
_TIMED = (
    "import sys, time, geomodel as gm; t = time.perf_counter(); gm.load(sys.argv[1]); print(time.perf_counter() - t)"
)


def seconds(tree: Path) -> float:
    command = [sys.executable, "-c", _TIMED, str(NETWORKS / "epanet" / "BWSN_Network_2.inp")]
    return float(subprocess.run(command, cwd=tree, capture_output=True, check=True).stdout)


if __name__ == "__main__":
    with released() as earlier:
        pairs = [(seconds(ROOT), seconds(earlier)) for _ in range(_RUNS)]
    now, then = (statistics.median(times) for times in zip(*pairs, strict=True))
    text = f"{now:.2f} s against {then:.2f} s"
    sys.exit(report([("Reading BWSN_Network_2 is no slower than in the last release", text, now <= then)]))

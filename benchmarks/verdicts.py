"""What the benchmarks share: where the data lies, and the table of targets."""

import os
from pathlib import Path

ROOT = Path(__file__).parent.parent
NETWORKS = Path(os.environ.get("RINGSLICE_SHARED", ROOT.parent / "shared")) / "networks"

Verdict = tuple[str, str, bool]
"""The target, what was measured, and whether that meets it."""


def report(verdicts: list[Verdict]) -> int:
    """Print the table, and give the exit status."""
    print("\n| Target | Measured | Met |\n|---|---|---|")
    for target, measured, met in verdicts:
        print(f"| {target} | {measured} | {'yes' if met else 'NO'} |")
    return 0 if all(met for _, _, met in verdicts) else 1

"""What the benchmarks share: where the data lies, the last release, and the table of targets."""

import io
import os
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent
NETWORKS = Path(os.environ.get("RINGSLICE_SHARED", ROOT.parent / "shared")) / "networks"
RELEASE = "05c6d2d"

Verdict = tuple[str, str, bool]
"""The target, what was measured, and whether that meets it."""


@contextmanager
def released() -> Iterator[Path]:
    """A folder with the source of the last release, from the repository's history."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)


def report(verdicts: list[Verdict]) -> int:
    """Print the table, and give the exit status."""
    print("\n| Target | Measured | Met |\n|---|---|---|")
    for target, measured, met in verdicts:
        print(f"| {target} | {measured} | {'yes' if met else 'NO'} |")
    return 0 if all(met for _, _, met in verdicts) else 1

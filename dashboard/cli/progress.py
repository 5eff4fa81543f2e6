"""Progress on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from geomodel.engine.budget import Progress

_QUIET_SECONDS = 1.0


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """Silent for short work. A terminal gets one line that is rewritten; a log gets a line every few seconds."""
    terminal = sys.stderr.isatty()
    due = time.monotonic() + _QUIET_SECONDS
    width = 0

    def show(stage: str, done: float) -> None:
        nonlocal due, width
        if time.monotonic() >= due:
            due = time.monotonic() + (0.1 if terminal else 3.0)
            line = f"{stage}: {done:.0%} (Ctrl-C cancels)"
            print(f"\r{line:{width}}" if terminal else line, end="" if terminal else "\n", file=sys.stderr, flush=True)
            width = len(line)

    try:
        yield show
    finally:
        if terminal and width:
            print("\r" + " " * width, end="\r", file=sys.stderr, flush=True)

"""A real `ringslice serve` for a test."""

import re
import subprocess
import sys
from contextlib import contextmanager

from tests.support import ROOT


@contextmanager
def serving(*arguments, cwd=ROOT):
    """The server's address."""
    command = [sys.executable, "-m", "dashboard", "serve", "--no-browser", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=cwd) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()

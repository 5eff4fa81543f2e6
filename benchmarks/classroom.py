"""Forty users on one server, on loopback: `python -m benchmarks.classroom`. It needs Linux, and takes two minutes.

On the page, a change of axes in a network of up to 12 links needs no request. Here every change asks the server, as it
does in a larger one, about once a second for each user. Every answer is checked against that user's own network.
"""

import base64
import http.client
import json
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

import geomodel as gm
from benchmarks.verdicts import NETWORKS, ROOT, Verdict, report
from geomodel.study.document import to_document

USERS = 40
SECONDS = 15
UPLOADS = 300
SHAPES = ("five-site", "three-ring", "ladder:5", "wheel:7", "grid:4x4", "complete:6", "double-ring:4,5", "ring:20")

_HEADERS = {"Content-Type": "application/json", "Accept": "application/x-ndjson"}


@contextmanager
def serving(port: int = 0) -> Iterator[tuple[int, int]]:
    """The port and the process of a real `ringslice serve`."""
    command = [sys.executable, "-m", "dashboard", "serve", "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
        try:
            assert process.stdout
            yield int(re.findall(r":(\d+)/", process.stdout.readline())[0]), process.pid
        finally:
            process.terminate()


class Client:
    """Speaks to the server as the page does. A browser keeps six connections open, so five stand idle here."""

    def __init__(self, port: int) -> None:
        self._connections = [http.client.HTTPConnection("127.0.0.1", port, timeout=60) for _ in range(6)]
        for connection in self._connections:
            connection.connect()

    def ask(self, route: str, **body: Any) -> Any:
        connection = self._connections[0]
        connection.request("POST", f"/_ringslice/{route}", json.dumps(body), _HEADERS)
        reply = json.loads(connection.getresponse().read().splitlines()[-1])
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply

    def compute(self, route: str, **body: Any) -> Any:
        return self.ask(route, **body)["result"]

    def load(self, data: bytes) -> Any:
        study = self.ask("file", file={"name": "town.inp", "content": base64.b64encode(data).decode()})["study"]
        self.compute("section", study=study)
        return study


class Pupil:
    def __init__(self, number: int) -> None:
        self._random = random = Random(number)
        network = gm.load(SHAPES[number % len(SHAPES)])
        self._network = network.with_values(links={link.id: random.uniform(0.5, 1) for link in network.links})
        self._document, self._reliability = to_document(gm.Study(self._network)), gm.evaluate(self._network).reliability

    def change_axes(self, client: Client) -> float:
        """The seconds that it took. The corners must give this pupil's own R."""
        axes = [link.id for link in self._random.sample(self._network.links, 2)]
        start = time.perf_counter()
        reply = client.compute("section", study=self._document | {"view": {"axes": axes}})
        seconds, corners = time.perf_counter() - start, np.array(reply["fields"][0])
        for id in reply["links"]:
            link = self._network.links[self._network.link_index(id)]
            corners = np.array([link.q, link.r]) @ corners.reshape(2, -1)
        if reply["axes"] != axes or abs(corners[0] - self._reliability) > 1e-12:
            raise RuntimeError("an answer is not this user's")
        return seconds

    def work(self, port: int, together: threading.Barrier) -> list[float]:
        """All start at the same instant, as when the teacher says so."""
        client, times = Client(port), []
        together.wait()
        end = time.monotonic() + SECONDS
        while time.monotonic() < end:
            times.append(self.change_axes(client))
            time.sleep(self._random.uniform(0.5, 1.5))
        return times


def lesson(port: int, pupils: list[Pupil], name: str, beside: Callable[[Client, int], object] | None) -> Verdict:
    together, rounds = threading.Barrier(USERS + 1), 0
    with ThreadPoolExecutor(USERS) as pool:
        working = [pool.submit(pupil.work, port, together) for pupil in pupils]
        client = Client(port)
        together.wait()
        while beside and not all(each.done() for each in working):
            beside(client, rounds := rounds + 1)
    failed = sum(each.exception() is not None for each in working)
    times = [seconds for each in working if not each.exception() for seconds in each.result()]
    p95 = float(np.percentile(times, 95))
    text = f"p95 {p95:.2f} s, slowest {max(times):.2f} s, over {len(times)} changes; {failed} errors or wrong answers"
    return (
        f"{USERS} users{name}: p95 under 0.5 s",
        text + f"; done {rounds} times" * bool(beside),
        p95 < 0.5 and not failed,
    )


def varied(name: str, number: int) -> bytes:
    """With one more pipe, another each time, so that no plan can be used again."""
    data = (NETWORKS / "epanet" / name).read_bytes()
    junction = re.findall(rb"\[JUNCTIONS\]\s*(?:;[^\n]*\s*)*(\S+)", data)[0]
    return b"[JUNCTIONS]\nx%d\n[PIPES]\nx x%d %b\n" % (number, number, junction) + data


def memory(port: int, process: int) -> Verdict:
    client, sizes = Client(port), []
    for number in range(1, UPLOADS + 1):
        client.load(varied("ky4.inp", number))
        if number % (UPLOADS // 3) == 0:
            sizes.append(int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0]) // 1024)
    text = f"{', '.join(map(str, sizes))} MB after each {UPLOADS // 3}"
    return f"{UPLOADS} different uploads of ky4: memory levels off", text, sizes[-1] < 1.1 * sizes[-2]


def main() -> int:
    pupils = [Pupil(number) for number in range(USERS)]
    town = to_document(gm.load_study(NETWORKS / "epanet" / "ky4.inp"))
    with serving() as (port, process):
        verdicts = [
            lesson(port, pupils, "", None),
            lesson(port, pupils, ", while one loads Net6 again and again", lambda c, i: c.load(varied("Net6.inp", i))),
            lesson(
                port,
                pupils,
                ", while one optimises ky4",
                lambda client, _: client.compute("optimise", study=town, text="optimum", numbers=[SECONDS]),
            ),
            memory(port, process),
        ]
    with serving(port):
        seconds = max(pupil.change_axes(Client(port)) for pupil in pupils)
    return report([*verdicts, ("After a restart: every study carries on", f"slowest {seconds:.2f} s", seconds < 0.5)])


if __name__ == "__main__":
    sys.exit(main())

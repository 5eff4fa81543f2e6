"""Work that may take long: it runs in a thread, reports its progress and can be cancelled."""

import secrets
import threading
import time
from collections.abc import Callable, Generator, Mapping
from typing import Any

from dashboard.service.notices import error_reply, failure_reply
from dashboard.service.replies import Empty, JobReply
from geomodel import LimitError, RingsliceError
from geomodel.engine.budget import Progress

Work = Callable[[Progress], Mapping[str, Any]]

_WAIT_SECONDS = 0.3
_SHORT_SECONDS = 1.5
_ABANDONED_SECONDS = 30.0
_MOST_JOBS = 200


class _Cancelled(Exception):
    pass


class _Job:
    def __init__(self, work: Work, long_turn: threading.Semaphore) -> None:
        self.finished = threading.Event()
        self.cancelled = False
        self.asked = time.monotonic()
        self.status = "Starting", 0.0
        self.reply: JobReply = {"lost": True}  # to be read only once it is finished
        self._long_turn = long_turn
        self._has_turn = False
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    @property
    def unwanted(self) -> bool:
        return self.cancelled or time.monotonic() - self.asked > _ABANDONED_SECONDS

    def _run(self, work: Work) -> None:
        try:
            self.reply = {"result": work(self._progress)}
        except _Cancelled:
            self.reply = {"lost": True}
        except RingsliceError as error:
            self.reply = error_reply(error)
        except Exception:
            self.reply = failure_reply()
        finally:
            if self._has_turn:
                self._long_turn.release()
            self.finished.set()

    def _progress(self, stage: str, done: float) -> None:
        # Long jobs take turns, so that their memory does not add up; short ones never wait, however busy the server.
        while not self.unwanted and not self._has_turn and time.thread_time() > _SHORT_SECONDS:
            self.status = "Waiting for other work", 0.0
            self._has_turn = self._long_turn.acquire(timeout=0.1)
        if self.unwanted:
            raise _Cancelled
        self.status = stage, done


class Jobs:
    """Each reply holds a "result", an "error", "lost" (ask again), or the "job" to ask about with its progress."""

    def __init__(self) -> None:
        self._jobs: dict[str, _Job] = {}
        self._lock = threading.Lock()
        self._long_turn = threading.Semaphore(1)

    def start(self, work: Work) -> JobReply:
        id = secrets.token_hex(16)
        with self._lock:
            self._jobs = {key: job for key, job in self._jobs.items() if not job.unwanted}
            if len(self._jobs) >= _MOST_JOBS:
                raise LimitError("the server is busy with other work", "Try again in a minute.")
            self._jobs[id] = _Job(work, self._long_turn)
        return self.ask(id)

    def ask(self, id: str) -> JobReply:
        job = self._jobs.get(id)
        if job is None:
            return {"lost": True}
        job.asked = time.monotonic()
        if not job.finished.wait(_WAIT_SECONDS):
            stage, done = job.status
            return {"job": id, "stage": stage, "done": done}
        with self._lock:
            self._jobs.pop(id, None)
        return job.reply

    def cancel(self, id: str) -> Empty:
        if job := self._jobs.get(id):
            job.cancelled = True
        return {}

    def follow(self, reply: Mapping[str, Any]) -> Generator[Mapping[str, Any], None, None]:
        """This reply and all later ones of its job. Closing the generator cancels the job."""
        try:
            while "job" in reply:
                yield reply
                reply = self.ask(reply["job"])
            yield reply
        finally:
            self.cancel(reply.get("job", ""))

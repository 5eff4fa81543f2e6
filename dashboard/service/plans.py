"""Plans kept between requests, within the memory budget."""

import math
import statistics
import threading
import time
from collections import OrderedDict
from collections.abc import Sequence

from geomodel import Budget, Network, Plan, Study, plan
from geomodel.engine.budget import Progress
from geomodel.engine.planning import megabytes, plan_key, reuse
from geomodel.study.view import free_variables

_MOST_PLANS = 200
_POLL_SECONDS = 0.05
_LONG_SECONDS = 1.0

_Key = tuple[object, ...]


class _Build:
    """A plan under way. Others who need it wait, and pass its progress on."""

    def __init__(self, progress: Progress) -> None:
        self.ended = threading.Event()
        self.made: Plan | None = None
        self._progress = progress
        self._status = "Choosing a plan", 0.0
        self._paused_at = math.inf

    def report(self, stage: str, done: float) -> None:
        self._status, self._paused_at = (stage, done), time.monotonic()
        self._progress(stage, done)
        self._paused_at = math.inf

    def wait(self, progress: Progress) -> bool:
        """False if waiting might never end.

        Long jobs take turns inside their `progress`. A thread that has itself worked for long may hold the very turn
        for which the builder has paused.
        """
        while not self.ended.wait(_POLL_SECONDS):
            progress(*self._status)
            if min(time.thread_time(), time.monotonic() - self._paused_at) > _LONG_SECONDS:
                return False
        return True


class Plans:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._kept: OrderedDict[_Key, Plan] = OrderedDict()
        self._builds: dict[_Key, _Build] = {}
        self._lock = threading.Lock()

    def get(self, study: Study, progress: Progress, variables: Sequence[str] = ()) -> Plan:
        """A plan that can vary what the view names, and these `variables`.

        Of those who ask at once, the first builds. If it is cancelled, the next takes over.
        """
        named = [*free_variables(study.view), *variables]
        key, own = plan_key(study.network, study.connect, named), _Build(progress)
        while True:
            with self._lock:
                if (kept := self._kept.get(key)) and _serves(kept, study):
                    self._kept.move_to_end(key)
                    return reuse(kept, study.network)
                build = self._builds.setdefault(key, own)
            if build is own or not build.wait(progress):
                return self._build(key, study, named, own)
            if build.made and _serves(build.made, study):
                return reuse(build.made, study.network)

    def _build(self, key: _Key, study: Study, named: Sequence[str], build: _Build) -> Plan:
        try:
            build.made = plan(study.network, study.connect, budget=self.budget, progress=build.report, variables=named)
            return build.made
        finally:
            with self._lock:
                if build.made:
                    self._keep(key, build.made)
                if self._builds.get(key) is build:
                    del self._builds[key]
            build.ended.set()

    def _keep(self, key: _Key, made: Plan) -> None:
        self._kept.pop(key, None)
        room = self.budget.megabytes / 4 - megabytes(made)
        while self._kept and (len(self._kept) >= _MOST_PLANS or sum(map(megabytes, self._kept.values())) > room):
            self._kept.popitem(last=False)
        self._kept[key] = made


def _serves(kept: Plan, study: Study) -> bool:
    return kept.method == "exact" or _alike(kept.network, study.network)


def _alike(one: Network, other: Network) -> bool:
    """Bounds are narrow only near the values they were made for, and other values may need no sampling."""
    first, second = (statistics.median(link.q for link in network.links) for network in (one, other))
    return math.isclose(first, second, rel_tol=0.3)

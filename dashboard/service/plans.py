"""Plans kept between requests, within the memory budget."""

import math
import statistics
import threading
from collections import OrderedDict

from geomodel import Budget, Network, Plan, Study, plan
from geomodel.engine.budget import Progress
from geomodel.engine.planning import megabytes, plan_key, reuse

_MOST_PLANS = 200


class Plans:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._kept: OrderedDict[tuple[object, ...], Plan] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, study: Study, progress: Progress) -> Plan:
        key = plan_key(study.network, study.connect)
        with self._lock:
            kept = self._kept.get(key)
            if kept and (kept.method == "exact" or _alike(kept.network, study.network)):
                self._kept.move_to_end(key)
                return reuse(kept, study.network)
        made = plan(study.network, study.connect, budget=self.budget, progress=progress)
        with self._lock:
            self._kept.pop(key, None)
            room = self.budget.megabytes / 4 - megabytes(made)
            while self._kept and (len(self._kept) >= _MOST_PLANS or sum(map(megabytes, self._kept.values())) > room):
                self._kept.popitem(last=False)
            self._kept[key] = made
        return made


def _alike(one: Network, other: Network) -> bool:
    """Bounds are narrow only near the values they were made for, and other values may need no sampling."""
    first, second = (statistics.median(link.q for link in network.links) for network in (one, other))
    return math.isclose(first, second, rel_tol=0.3)

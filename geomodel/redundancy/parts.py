"""The objective as a sum of losses, -ln R, over parts of the network that do not affect each other.

A part is a function of the unreliabilities q of its own links, and never falls as one of them rises.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from geomodel.engine.planning import Plan, moved, present
from geomodel.engine.result import Floats

LOST = 800.0
"""The loss of R = 0: finite, so that it can be subtracted, and past the least R that a float holds."""

_TABLE = 300_000


def loss_of(r: ArrayLike, q: ArrayLike) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.minimum(np.where(np.less(q, 0.5), -np.log1p(np.negative(q)), -np.log(np.maximum(r, 0))), LOST)


def loss_of_q(q: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-np.minimum(q, 1)), LOST)


class Part(ABC):
    """`links` are places in the network. Tables of up to `most` designs are quick to make."""

    links: Sequence[int]
    most = _TABLE
    seconds = 0.0
    exact = True

    @abstractmethod
    def loss(self, q: Floats) -> float: ...

    @abstractmethod
    def singles(self, q: Floats, others: Floats) -> tuple[float, Floats]:
        """The loss at q, and with each link alone moved to each value in its row of `others`."""

    @abstractmethod
    def table(self, values: list[Floats]) -> Floats:
        """The loss for every combination of the links' values, the last link changing fastest."""

    @abstractmethod
    def floors(self, worst: Floats, best: Floats, options: Floats) -> list[tuple[float, Floats]]:
        """Two lower bounds on the loss between `worst` and `best`, each a constant plus a term for each link's option.

        The first is exact at `worst` and overrates every gain; the second is exact at `best` and underrates every loss.
        """


class _Multilinear(Part):
    """The exact R, which has degree one in each link."""

    @abstractmethod
    def _gradient(self, q: Floats) -> tuple[float, float, Floats, Floats]:
        """R, Q, the slopes, and Q with each link perfect."""

    @abstractmethod
    def _corners(self, q: Floats, free: list[int]) -> Floats:
        """R and Q along the first axis, then an axis for each free link."""

    def singles(self, q: Floats, others: Floats) -> tuple[float, Floats]:
        good, bad, slopes, perfect = self._gradient(q)
        slopes = slopes[:, None]
        return float(loss_of(good, bad)), loss_of(
            good + (q[:, None] - others) * slopes, perfect[:, None] + others * slopes
        )

    def table(self, values: list[Floats]) -> Floats:
        free = [i for i, q in enumerate(values) if len(q) > 1]
        fields = self._corners(np.array([q[0] for q in values]), free)
        for i in free:
            fields = np.tensordot(fields, np.stack([values[i], 1 - values[i]]), (1, 0))
        good, bad = fields.reshape(2, -1)
        return loss_of_q(bad) if bad.max() < 0.9 else loss_of(good, bad)

    def floors(self, worst: Floats, best: Floats, options: Floats) -> list[tuple[float, Floats]]:
        """Along one link the loss is a constant minus ln(1 - q p), with p = 1 - R(link failed) / R(link perfect).

        Both of these R rise with every other link, so their values at `worst` and `best` enclose p.
        """
        ends = np.tile([1.0, 0.0], (len(best), 1))
        (high, at_worst), (low, at_best) = self.singles(worst, ends), self.singles(best, ends)

        def terms(start: Floats, gap: Floats) -> Floats:
            share = -np.expm1(-gap.clip(0))[:, None]
            return loss_of_q(options * share) - loss_of_q(start[:, None] * share)

        from_best = low, terms(best, at_best[:, 0] - at_worst[:, 1])
        return [(high, terms(worst, at_worst[:, 0] - at_best[:, 1])) if high < LOST else from_best, from_best]


class Cornered(_Multilinear):
    """A few links, known from the corner values of their section."""

    def __init__(self, links: Sequence[int], good: Floats, bad: Floats) -> None:
        self.links, self._fields = links, np.stack([good, bad]).reshape(2, -1)
        self._works = np.indices((2,) * len(links)).reshape(len(links), -1) == 1

    def _factors(self, q: Floats) -> Floats:
        return np.where(self._works, 1 - q[:, None], q[:, None])

    def loss(self, q: Floats) -> float:
        return float(loss_of(*(self._fields @ self._factors(q).prod(axis=0))))

    def _gradient(self, q: Floats) -> tuple[float, float, Floats, Floats]:
        factors = self._factors(q)
        rest = _without_each(factors)
        good, bad = self._fields @ (rest[0] * factors[0])
        perfect, failed = (rest * self._works) @ self._fields.T, (rest * ~self._works) @ self._fields.T
        slopes = np.where(failed[:, 1] < perfect[:, 0], failed[:, 1] - perfect[:, 1], perfect[:, 0] - failed[:, 0])
        return good, bad, slopes.clip(0), perfect[:, 1]

    def _corners(self, q: Floats, free: list[int]) -> Floats:
        fields = self._fields.reshape((2,) * (len(q) + 1))
        for i in reversed(range(len(q))):
            if i not in free:
                fields = q[i] * fields.take(0, i + 1) + (1 - q[i]) * fields.take(1, i + 1)
        return fields


class Planned(_Multilinear):
    """Any number of links, which stand at `places` in the network of the plan."""

    def __init__(self, links: Sequence[int], plan: Plan, places: list[int]) -> None:
        self.links, self._plan, self._places = links, plan, places
        self.seconds, self.exact = plan.seconds, plan.method == "exact"
        self.most = min(int(np.clip(0.2 / (plan.seconds + 1e-9), 2, 4096)), _TABLE) if self.exact else 0

    def _at(self, q: Floats) -> Plan:
        every = present(self._plan)
        every[:, self._places] = 1 - q, q
        return moved(self._plan, *every)

    def loss(self, q: Floats) -> float:
        """Where the plan gives only bounds, the loss that is certain not to be exceeded."""
        result = self._at(q).evaluate()
        return float(loss_of(result.lower, result.q_upper))

    def _gradient(self, q: Floats) -> tuple[float, float, Floats, Floats]:
        found = self._at(q).gradient()
        result = found.result
        return result.reliability, result.unreliability, found.slopes[self._places], found.q_if_perfect[self._places]

    def _corners(self, q: Floats, free: list[int]) -> Floats:
        ids = [self._plan.network.links[self._places[i]].id for i in free]
        return self._at(q).corners(ids).stack()[:2]

    def floors(self, worst: Floats, best: Floats, options: Floats) -> list[tuple[float, Floats]]:
        if self.exact:
            return super().floors(worst, best, options)
        result = self._at(best).evaluate()
        return [(float(loss_of(result.upper, result.q_lower)), np.zeros_like(options))] * 2


class CutProduct(Part):
    """The cut bound R_H. Each cut is the places of its own links in `links`, with the q of all its other links."""

    def __init__(self, links: Sequence[int], cuts: list[tuple[tuple[int, ...], float]]) -> None:
        self.links = links
        width = max(len(members) for members, _ in cuts)
        # Short cuts are filled up with a link that always fails.
        self._members = np.array([[*members, *[len(links)] * (width - len(members))] for members, _ in cuts]).T
        self._fixed = np.array([fixed for _, fixed in cuts])
        self.most = min(max(10**7 // len(cuts), 64), _TABLE)
        self.seconds = self._members.size * 2e-8

    def loss(self, q: Floats) -> float:
        return min(LOST, float(loss_of_q(self._fixed * np.append(q, 1.0)[self._members].prod(axis=0)).sum()))

    def singles(self, q: Floats, others: Floats) -> tuple[float, Floats]:
        real = self._members < len(q)
        links = self._members[real]
        rest = (self._fixed * _without_each(np.append(q, 1.0)[self._members]))[real]
        now = loss_of_q(rest * q[links])
        changes = [np.bincount(links, loss_of_q(rest * column[links]) - now, len(q)) for column in others.T]
        loss = self.loss(q)
        return loss, (loss + np.column_stack(changes)).clip(0, LOST)

    def table(self, values: list[Floats]) -> Floats:
        shape = [len(q) for q in values]
        factors = np.array([*(q[0] if len(q) == 1 else 1.0 for q in values), 1.0])
        groups = defaultdict(list)
        for members, fixed in zip(self._members.T.tolist(), self._fixed * factors[self._members].prod(0), strict=True):
            groups[tuple(i for i in members if i < len(shape) and shape[i] > 1)].append(fixed)
        axes = [i for i, size in enumerate(shape) if size > 1]
        total = np.zeros([shape[i] for i in axes])
        sums: dict[int, Floats] = defaultdict(lambda: np.zeros(()))
        for free, each in sorted(groups.items(), key=lambda group: len(group[0])):
            terms = loss_of_q(reduce(np.multiply.outer, [values[i] for i in free], np.array(each))).sum(axis=0)
            # Terms that lack the same axis are added while their sum is still smaller than the table.
            lacking = next((i for i in axes if i not in free), -1)
            sums[lacking] = sums[lacking] + terms.reshape([shape[i] if i in free else 1 for i in axes])
        for terms in sums.values():
            total += terms
        return np.minimum(total.ravel(), LOST)

    def floors(self, worst: Floats, best: Floats, options: Floats) -> list[tuple[float, Floats]]:
        """Every cut is a product, so a link gains the most where the others are worst, and the least where best."""
        (high, at_worst), (low, at_best) = self.singles(worst, options), self.singles(best, options)
        from_best = low, at_best - low
        return [(high, at_worst - high) if high < LOST else from_best, from_best]


def _without_each(factors: Floats) -> Floats:
    """For each row, the product of all other rows. Dividing would fail on a factor of 0."""
    rest = np.ones_like(factors)
    rest[1:] = np.cumprod(factors[:-1], axis=0)
    rest[:-1] *= np.cumprod(factors[:0:-1], axis=0)[::-1]
    return rest

"""The plan: built once for a network and a criterion, then run for any values of the links."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from geomodel import limits
from geomodel.criterion import Criterion, checked_criterion
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.choose import choose
from geomodel.engine.circuit import Circuit
from geomodel.engine.problem import pose
from geomodel.engine.result import Floats, Gradient, Method, Result, Results
from geomodel.engine.sampling import Sampler
from geomodel.errors import InputError
from geomodel.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Made by `plan`. Each method takes the links' values as `r` or as `q`, in link order; neither means the network's.

    A plan that gives bounds gives true bounds at any values, and narrow ones near those it was made for.
    """

    network: Network
    connect: Criterion
    budget: Budget
    _solver: Circuit | Sampler
    _values: tuple[Floats, Floats]

    def __repr__(self) -> str:
        return f"<Plan for {self.network.name}: {self.method}>"

    @property
    def method(self) -> Method:
        return self._solver.method

    @property
    def seconds(self) -> float:
        """Roughly how long one evaluation takes."""
        return self._solver.seconds

    def evaluate(
        self, r: ArrayLike | None = None, *, q: ArrayLike | None = None, progress: Progress = silent
    ) -> Result:
        """R and Q. One number stands for every link."""
        ours, theirs = self._variables(r, q, 1)
        return Results.of_stack(self._solver.evaluate(ours[:, None], theirs[:, None], progress), self.method)[0]

    def batch(self, r: ArrayLike | None = None, *, q: ArrayLike | None = None, progress: Progress = silent) -> Results:
        """R and Q for each row of a matrix of values."""
        return Results.of_stack(self._solver.evaluate(*self._variables(r, q, 2), progress), self.method)

    def gradient(self, r: ArrayLike | None = None, *, q: ArrayLike | None = None) -> Gradient:
        """The slope of R along every link, for the cost of a few evaluations."""
        fields, slopes, perfect = self._solver.gradient(*self._variables(r, q, 1))
        count = len(self.network.links)
        return Gradient(Results.of_stack(fields[:, None], self.method)[0], slopes[:count], perfect[:count])

    def corners(
        self,
        links: Sequence[str],
        r: ArrayLike | None = None,
        *,
        q: ArrayLike | None = None,
        progress: Progress = silent,
    ) -> Results:
        """The results with each of `links` failed (index 0) or perfect (index 1): one array axis for each."""
        free = [self.network.link_index(id) for id in links]
        if len(set(free)) < len(free):
            raise InputError("a link is named twice", "Each axis needs a link of its own.")
        limits.check(len(free), limits.FREE_LINKS, "free links", "Fix some: each free link doubles the work.")
        fields = self._solver.corners(free, *self._variables(r, q, 1), self.budget, progress)
        return Results.of_stack(fields, self.method)

    def _variables(self, r: ArrayLike | None, q: ArrayLike | None, dimensions: int) -> tuple[Floats, Floats]:
        """The values of all the problem's variables, along the first axis."""
        if r is not None and q is not None:
            raise InputError("both r and q are given", "Give one of them: q is 1 - r.")
        if r is None and q is None and dimensions == 1:
            return self._values
        count = len(self.network.links)
        try:
            given = np.asarray(q if r is None else r, np.float64)
        except (TypeError, ValueError):
            raise InputError("the links' values are not an array of numbers", "Give numbers from 0 to 1.") from None
        if given.ndim == 0 and dimensions == 1:
            given = np.full(count, given)
        if given.ndim != dimensions or given.shape[-1] != count or (dimensions == 2 and not len(given)):
            wanted = f"{count} values" if dimensions == 1 else f"one or more rows of {count} values"
            raise InputError(f"the links' values have the shape {given.shape}", f"Give {wanted}, one for each link.")
        if not ((given >= 0) & (given <= 1)).all():
            raise InputError("a link's value is outside [0, 1]", "Give numbers from 0 to 1.")
        ours, theirs = (np.tile(values, (*given.shape[:-1], 1)) for values in self._values)
        ours[..., :count], theirs[..., :count] = (1 - given, given) if r is None else (given, 1 - given)
        return ours.T, theirs.T


def plan(
    network: Network,
    connect: Criterion = "all",
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
    seed: int = 0,
) -> Plan:
    """Prepare to evaluate `network`, exactly if that fits the budget.

    `connect` is "all", "supply" or a list of node ids. `progress(stage, done)` is called often; raise from it to
    cancel. `seed` fixes the search for a plan and the trials of an estimate.
    """
    budget = budget or Budget()
    values = _values_of(network)
    solver = choose(pose(network, connect), *values, budget, progress, seed)
    return Plan(network, checked_criterion(network, connect), budget, solver, values)


def evaluate(
    network: Network, connect: Criterion = "all", *, budget: Budget | None = None, progress: Progress = silent
) -> Result:
    """The probability that `network` is connected. To evaluate it more than once, keep a `plan`."""
    return plan(network, connect, budget=budget, progress=progress).evaluate(progress=progress)


def as_plan(subject: Network | Plan, connect: Criterion | None, budget: Budget | None, progress: Progress) -> Plan:
    """For the functions that take either."""
    if isinstance(subject, Network):
        return plan(subject, "all" if connect is None else connect, budget=budget, progress=progress)
    if connect is not None or budget is not None:
        raise InputError("a plan already has its criterion and budget", "Give them to plan() instead.")
    return subject


def plan_key(network: Network, connect: Criterion) -> tuple[object, ...]:
    """Equal for networks that can share a plan: they differ in values, names or drawing at most."""
    return (
        checked_criterion(network, connect),
        tuple((node.id, node.source, node.chance.q > 0) for node in network.nodes),
        tuple((link.start, link.end) for link in network.links),
    )


def megabytes(kept: Plan) -> float:
    """The memory that a plan holds."""
    return kept._solver.megabytes + len(kept.network.links) / 1000


def reuse(kept: Plan, network: Network) -> Plan:
    """The plan for another network with the same `plan_key`."""
    return replace(kept, network=network, _values=_values_of(network))


def _values_of(network: Network) -> tuple[Floats, Floats]:
    r = [link.r for link in network.links] + [node.chance.r for node in network.nodes] + [1.0, 0.0]
    q = [link.q for link in network.links] + [node.chance.q for node in network.nodes] + [0.0, 1.0]
    return np.array(r), np.array(q)

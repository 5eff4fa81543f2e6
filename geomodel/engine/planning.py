"""The plan: built once for a network and a criterion, then run for any values of the links."""

import operator
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from geomodel import limits
from geomodel.criterion import Criterion, checked_criterion
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.choose import choose
from geomodel.engine.circuit import Circuit
from geomodel.engine.problem import pose
from geomodel.engine.result import Floats, Gradient, Method, Result, Results
from geomodel.engine.sampling import Sampler
from geomodel.engine.values import Values, chances_of
from geomodel.errors import InputError
from geomodel.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Made by `plan`. Each method takes the links' values as `r` or as `q`; neither means the network's.

    Lists and arrays are in link order. Mappings, and the labels of a pandas Series or the columns of a DataFrame, go by
    link id, and a link that they leave out keeps its value. The numbers 0, 1, 2, ... that pandas puts in place of
    labels mean link order.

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

    def evaluate(self, r: Values | None = None, *, q: Values | None = None, progress: Progress = silent) -> Result:
        """R and Q. One number stands for every link."""
        ours, theirs = self._variables(r, q, 1)
        return Results.of_stack(self._solver.evaluate(ours[:, None], theirs[:, None], progress), self.method)[0]

    def batch(self, r: Values | None = None, *, q: Values | None = None, progress: Progress = silent) -> Results:
        """R and Q for each row of a matrix of values."""
        return Results.of_stack(self._solver.evaluate(*self._variables(r, q, 2), progress), self.method)

    def gradient(self, r: Values | None = None, *, q: Values | None = None) -> Gradient:
        """The slope of R along every link, for the cost of a few evaluations."""
        fields, *along = self._solver.gradient(*self._variables(r, q, 1))
        count = len(self.network.links)
        return Gradient(Results.of_stack(fields[:, None], self.method)[0], *(each[:count] for each in along))

    def corners(
        self,
        links: Sequence[str],
        r: Values | None = None,
        *,
        q: Values | None = None,
        progress: Progress = silent,
    ) -> Results:
        """The results with each of `links` failed (index 0) or perfect (index 1): one array axis for each."""
        free = [self.network.link_index(id) for id in links]
        if len(set(free)) < len(free):
            raise InputError("a link is named twice", "Each axis needs a link of its own.")
        limits.check(len(free), limits.FREE_LINKS, "free links", "Fix some: each free link doubles the work.")
        fields = self._solver.corners(free, *self._variables(r, q, 1), self.budget, progress)
        return Results.of_stack(fields, self.method)

    def _variables(self, r: Values | None, q: Values | None, dimensions: int) -> tuple[Floats, Floats]:
        if r is not None and q is not None:
            raise InputError("both r and q are given", "Give one of them: q is 1 - r.")
        if r is None and q is None:
            if dimensions == 2:
                raise InputError("a batch has no values", f"Give one or more rows of {len(self.network.links)} values.")
            return self._values
        return self._with_nodes(*chances_of(self.network, q if r is None else r, r is None, dimensions, present(self)))

    def _with_nodes(self, r: Floats, q: Floats) -> tuple[Floats, Floats]:
        """From the links' values, those of all the problem's variables, along the first axis."""
        ours, theirs = (np.tile(values, (*r.shape[:-1], 1)) for values in self._values)
        ours[..., : r.shape[-1]], theirs[..., : r.shape[-1]] = r, q
        return ours.T, theirs.T


def plan(
    network: Network,
    connect: Criterion = "all",
    *,
    budget: Budget | None = None,
    progress: Progress = silent,
    seed: int | None = 0,
) -> Plan:
    """Prepare to evaluate `network`, exactly if that fits the budget.

    `connect` is "all", "supply" or a list of node ids. `progress(stage, done)` is called often; raise from it to
    cancel. `seed` fixes the search for a plan and the trials of an estimate.
    """
    budget = budget or Budget()
    values = _values_of(network)
    solver = choose(pose(network, connect), *values, budget, progress, checked_seed(seed))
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


def checked_seed(seed: int | None) -> int:
    """None is a fresh one each time."""
    return secrets.randbits(64) if seed is None else abs(operator.index(seed))


def present(kept: Plan) -> Floats:
    """r and q of the network's links, as two rows."""
    return np.stack(kept._values)[:, : len(kept.network.links)]


def batch_of(kept: Plan, r: Floats, q: Floats, progress: Progress) -> Results:
    """As `Plan.batch`, but given both r and q, so that either may be tiny."""
    return Results.of_stack(kept._solver.evaluate(*kept._with_nodes(r, q), progress), kept.method)


def moved(kept: Plan, r: Floats, q: Floats) -> Plan:
    """The plan with other values for its links, likewise. Its `network` still has the old ones."""
    return replace(kept, _values=kept._with_nodes(r, q))


def lines_of(kept: Plan) -> tuple[Result, Results, Results]:
    """The present result, and the ends of every link's line: the results with it alone failed, and perfect."""
    fields, ends = kept._solver.lines(*kept._values)
    failed, perfect = (Results.of_stack(ends[:, : len(kept.network.links), end], kept.method) for end in (0, 1))
    return Results.of_stack(fields[:, None], kept.method)[0], failed, perfect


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

"""Choose the best method that the budget allows: exact, else bounds, else an estimate."""

from dataclasses import replace

import numpy as np

from geomodel.engine.budget import Budget, OverBudget, Progress, silent
from geomodel.engine.build import Builder
from geomodel.engine.problem import Problem
from geomodel.engine.result import Floats
from geomodel.engine.sampling import Sampler
from geomodel.engine.search import schedule
from geomodel.engine.segmented import Segmented, Series
from geomodel.engine.solver import Solver

_FIRST_PAIRS = 1 << 13
_GROWTH = 6
_WANTED_DIGITS = 1e-9
_NEGLIGIBLE = 1e-300
_BOUNDS_SHARE = 0.4


def choose(problem: Problem, r: Floats, q: Floats, budget: Budget, progress: Progress, seed: int) -> Solver:
    """`r` and `q` are where the bounds should be narrow; the exact plan does not depend on them."""
    if not problem.series:
        return _best(problem, r, q, budget, progress, seed)
    series = Series(problem.series)
    return Segmented(_best(problem, *series.merged(r, q), budget, progress, seed), series)


def _best(problem: Problem, r: Floats, q: Floats, budget: Budget, progress: Progress, seed: int) -> Solver:
    found = schedule(problem, budget, progress, seed)
    if found is None:
        return Sampler(problem, budget, seed)
    builder = Builder(problem, found)
    left = budget.seconds * _BOUNDS_SHARE
    # The forecast can be several times too high, and the builder stops by itself if it was not.
    if found.cost.seconds < 2 * budget.seconds and found.cost.megabytes < 2 * budget.megabytes:
        try:
            return builder.exact(budget, progress)[0]
        except OverBudget as stop:
            left = min(left, max(budget.seconds - stop.seconds, left / 4))
        except MemoryError:
            pass

    best, gap, rarer = _narrowest(builder, *_priors(problem, r, q), replace(budget, seconds=left), progress)
    if best is not None and gap <= _WANTED_DIGITS:
        return best
    sampler = Sampler(problem, budget, seed)
    sampling_gap = 4 * (rarer / sampler.trials) ** 0.5 + 4 / sampler.trials
    return best if best is not None and gap <= sampling_gap else sampler


def _priors(problem: Problem, r: Floats, q: Floats) -> tuple[Floats, Floats]:
    """A free node that is perfect counts as an average link. Otherwise every row in which it fails would be pruned."""
    if perfect := [variable for variable in problem.fallible.values() if not q[variable]]:
        r, q = r.copy(), q.copy()
        own = [variable for variable, _, _ in problem.links if variable != problem.always]
        q[perfect] = min(0.5, q[own or list(problem.fallible.values())].mean())
        r[perfect] = 1 - q[perfect]
    return r, q


def _narrowest(
    builder: Builder, r: Floats, q: Floats, budget: Budget, progress: Progress
) -> tuple[Solver | None, float, float]:
    """Keep more and more rows until nine digits are sure. Returns the circuit, its gap and the least of R and Q."""
    best, gap, rarer = None, 1.0, 0.5
    pairs, left = min(_FIRST_PAIRS, 100 + int(budget.megabytes * 200)), budget.seconds
    while pairs < budget.megabytes * 1e4:
        try:
            circuit, seconds = builder.pruned(r, q, pairs, replace(budget, seconds=left), progress)
        except OverBudget as stop:
            seconds = stop.seconds
        except MemoryError:
            break
        else:
            _, _, lower, upper, q_lower, q_upper = circuit.evaluate(r[:, None], q[:, None], silent)[:, 0]
            best, gap, rarer = (
                circuit,
                float(q_upper - q_lower if q_upper < 0.5 else upper - lower),
                min(lower, q_lower),
            )
            if gap <= max(_WANTED_DIGITS * rarer, _NEGLIGIBLE):
                break
        left -= seconds
        if seconds * _GROWTH / 2 > left:
            break
        pairs *= _GROWTH
    return best, gap, float(np.clip(rarer, 0, 0.5))

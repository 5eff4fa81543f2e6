"""Choose the tree of joins for a problem. The tree decides the cost; it never changes the answer."""

from dataclasses import dataclass
from random import Random

from geomodel.engine.budget import Budget, Progress, join_seconds
from geomodel.engine.orders import eliminate, graph_of, reduce_series_parallel, sweep
from geomodel.engine.problem import Problem
from geomodel.engine.refine import MOVE_SECONDS, refine
from geomodel.engine.table import MAX_WIDTH
from geomodel.engine.tree import HOPELESS, Cost, Scope, Tree, forecast, row_counts

_TRIAL_SECONDS_A_LINK = 6e-5
_PAST_REFINING = 1e7  # times the budget: no rotation rescues such a tree
_PATIENCE = 6


@dataclass(frozen=True)
class Schedule:
    """A tree over all of a problem's variables: `variables[i]` decides leaf i."""

    tree: Tree
    variables: list[int]
    cost: Cost


def schedule(problem: Problem, budget: Budget, progress: Progress, seed: int = 0) -> Schedule | None:
    """The cheapest tree found, or None if every one has a boundary too wide to hold."""
    edges = problem.links + [(problem.always, mirror, cause) for mirror, cause in problem.mirrors.items()]
    fallible = {node: variable for node, variable in problem.fallible.items() if node not in problem.mirrors}
    variables = [variable for variable, _, _ in edges] + [*fallible.values(), *problem.vital]
    leaves = [frozenset(ends) for _, *ends in edges] + [frozenset([node]) for node in fallible]
    # The last leaf always works. Joining it last gives even a lone link a join in which to forget its nodes.
    tree = Tree(leaves + [frozenset()] * (len(problem.vital) + 1))

    node_leaves = {node: i for i, node in enumerate(fallible, len(edges))}
    links = []
    for table, (_, a, b) in enumerate(edges):
        for node in (a, b):
            if node in node_leaves:
                table = tree.join(table, node_leaves.pop(node))
        links.append((table, a, b))
    core, complete = reduce_series_parallel(tree, links)

    cost = Cost(0.0, 0.0)
    if core:
        # Trees are compared on a wary forecast, but the winner is refused only if even a hopeful one is too high.
        best = _search(list(core), _row_counts(problem, list(core), 0.6), budget, Random(seed), progress)
        if best is None:
            return None
        cost = forecast(best, _row_counts(problem, list(core), 0.0))
        complete.append(tree.graft(best, list(core.values())))
    last = len(variables)
    if complete := complete + list(range(len(leaves), last)):
        tree.join(tree.join_all(complete), last)
    return Schedule(tree, [*variables, problem.always], cost)


def _row_counts(problem: Problem, core: list[Scope], crossing: float) -> tuple[float, ...]:
    nodes = frozenset().union(*core)
    optional = 0 if problem.demand else len(nodes - problem.required) / len(nodes)
    fallible = len(nodes & problem.fallible.keys()) / len(nodes)
    dense = len(core) > 3 * len(nodes) - 6
    return row_counts(1.0 if dense else crossing, round(1 + 0.2 * optional + 0.35 * fallible, 2))


def _search(
    core: list[Scope], rows_at: tuple[float, ...], budget: Budget, random: Random, progress: Progress
) -> Tree | None:
    """Try both kinds of tree and refine the best, for a time in proportion to what the joins would take."""
    graph = graph_of(core)
    best, cost = None, HOPELESS
    spent = 0.0

    def allowance(share: float) -> float:
        return share * min(cost.seconds, budget.seconds / 6)

    def improves(tree: Tree | None) -> bool:
        """Keep the tree if it is the cheapest, and say whether it is so by enough to search on."""
        nonlocal best, cost
        before = cost
        if tree is not None and (found := forecast(tree, rows_at)) < cost:
            best, cost = tree, found
        return cost.seconds < 0.9 * before.seconds

    def tick() -> None:
        progress("Choosing a plan", 0.0)

    failures = 0
    while failures < _PATIENCE and spent < allowance(0.1):
        gains = [improves(eliminate(core, graph, random, tick))]
        # A front whose one table costs more than the best tree so far has already lost.
        widest = next((w for w in range(MAX_WIDTH) if join_seconds(rows_at[w], w) > cost.seconds), MAX_WIDTH)
        gains.append(improves(sweep(core, graph, random, tick, widest)))
        failures = 0 if any(gains) else failures + 1
        spent += len(core) * _TRIAL_SECONDS_A_LINK
    spent, failures = 0.0, 0
    stint = len(core) * 15 * MOVE_SECONDS
    while best and cost.seconds < _PAST_REFINING * budget.seconds and failures < 3 and spent + stint < allowance(0.3):
        failures = 0 if improves(refine(best, rows_at, int(stint / MOVE_SECONDS), random, progress)) else failures + 1
        spent += stint
        stint *= 1.5
    return best

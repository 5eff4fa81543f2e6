"""Who is cut off from the sources, for how long and how often."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from geomodel.criterion import checked_criterion
from geomodel.elements import failures_a_year
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.planning import Plan, as_plan, evaluate, interrupted, supplied
from geomodel.engine.result import Floats, Result, Results
from geomodel.errors import InputError, counted
from geomodel.network import Network, demands_of
from geomodel.probability import HOURS_A_YEAR
from geomodel.segments import isolation


@dataclass(frozen=True, eq=False, repr=False)
class Supply:
    """Made by `supply`. The arrays and `results` follow `nodes`; `result` is their mean, weighted by `demand`.

    `interruptions_a_year` is None unless the results are exact and all that can fail has a failure rate.
    """

    nodes: tuple[str, ...]
    demand: Floats
    results: Results
    interruptions_a_year: Floats | None
    result: Result

    def __repr__(self) -> str:
        return f"<Supply of {counted(len(self.nodes), 'node')}: {self.result}>"

    @property
    def unreliability(self) -> Floats:
        """The chance that the node has failed or reaches no source."""
        return self.results.unreliability

    @property
    def hours_a_year(self) -> Floats:
        return HOURS_A_YEAR * self.unreliability


def supply(subject: Network | Plan, *, budget: Budget | None = None, progress: Progress = silent) -> Supply:
    """Every node's supply, in one pass. A plan must be one for the criterion "demand"."""
    plan = as_plan(subject, "demand" if isinstance(subject, Network) else None, budget, progress)
    if plan.connect != "demand":
        raise InputError("this plan is for another criterion", "Give the network, or a plan for 'demand'.")
    network, failures = plan.network, _failures(plan)
    return Supply(
        tuple(node.id for node in network.nodes),
        np.array(demands_of(network)),
        supplied(plan, progress),
        None if failures is None else interrupted(plan, failures),
        plan.evaluate(progress=progress),
    )


def interruptions(plan: Plan) -> float | None:
    """How often a year the criterion ceases to hold; None as in `Supply`."""
    failures = _failures(plan)
    return None if failures is None else float(plan.gradient().slopes @ failures)


def _failures(plan: Plan) -> list[float] | None:
    network = plan.network
    others = (each.chance for parts in (network.nodes, network.groups) for each in parts)
    if plan.method != "exact" or any(chance.q and chance.r for chance in others):
        return None
    rates = []
    for link in network.links:
        if (rate := failures_a_year(link)) is None:
            return None
        rates.append(rate)
    return rates


def one_node_supplied(network: Network, node: str) -> tuple[Network, str]:
    """The question as a network and a criterion: all the demand is at this node."""
    checked_criterion(network, "supply")
    return network.with_demands({node: 1.0}), "demand"


def supply_probability(
    network: Network, node: str, *, budget: Budget | None = None, progress: Progress = silent
) -> Result:
    """The probability that this one node works and reaches a source."""
    return evaluate(*one_node_supplied(network, node), budget=budget, progress=progress)


def cut_off(network: Network, links: Iterable[str]) -> list[str]:
    """The nodes that reach no source once these links, or other variables, have failed, all else working."""
    checked_criterion(network, "supply")
    return isolation(network, [links] if isinstance(links, str) else links).cut_off

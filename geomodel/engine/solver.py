"""What a plan needs of the method behind it."""

from collections.abc import Sequence
from typing import Protocol, cast

from geomodel.engine.budget import Budget, Progress
from geomodel.engine.result import Floats, Method


class Solver(Protocol):
    """`r` and `q` have the problem's variables along the first axis. Results have their six fields along it."""

    method: Method
    seconds: float
    megabytes: float

    def evaluate(self, r: Floats, q: Floats, progress: Progress) -> Floats: ...

    def gradient(self, r: Floats, q: Floats) -> tuple[Floats, Floats, Floats, Floats]: ...

    def lines(self, r: Floats, q: Floats) -> tuple[Floats, Floats]: ...

    def corners(self, free: Sequence[int], r: Floats, q: Floats, budget: Budget, progress: Progress) -> Floats: ...


class DemandSolver(Solver, Protocol):
    """That of a problem with a demand."""

    def supplied(self, r: Floats, q: Floats, progress: Progress) -> Floats:
        """The result for each node of the network."""

    def interruptions(self, r: Floats, q: Floats, failures: Floats) -> Floats:
        """How often each node loses supply, given how often each variable fails. Only for the exact method."""


def of_demand(solver: Solver) -> DemandSolver:
    return cast(DemandSolver, solver)

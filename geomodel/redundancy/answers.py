"""What an optimisation returns."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from geomodel.algebra.structures import Structure, bound_of, structure
from geomodel.criterion import Criterion
from geomodel.engine.budget import Budget
from geomodel.engine.planning import evaluate
from geomodel.engine.result import Result
from geomodel.errors import LimitError
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.redundancy.screening import Kind
from geomodel.redundancy.space import Choice
from geomodel.spares import Objective, Option, as_built

SYMBOLS = {"exact": "R", "cut-bound": "R_H"}


class Setting(NamedTuple):
    network: Network
    connect: Criterion
    budget: Budget | None
    options: Sequence[Option]


@dataclass(frozen=True, eq=False)
class Design:
    """A choice for each link that has options. `value` is that of the objective: R, or the cut bound."""

    choices: tuple[Choice, ...] = field(repr=False)
    value: Chance
    _setting: Setting = field(repr=False)

    @cached_property
    def used(self) -> dict[str, float]:
        """Summed in decimal, so that 0.1 and 0.2 make 0.3."""
        sums: dict[str, Decimal] = {}
        for choice in self.choices:
            for name, amount in choice.uses.items():
                sums[name] = sums.get(name, Decimal()) + (Decimal(repr(amount)) if amount else 0)
        return {name: float(total) for name, total in sums.items()}

    @cached_property
    def network(self) -> Network:
        """With each link built of its units."""
        design = {choice.link: (choice.type, choice.units) for choice in self.choices}
        return as_built(self._setting.network, self._setting.options, design)

    @cached_property
    def result(self) -> Result:
        return evaluate(self.network, self._setting.connect, budget=self._setting.budget)

    @cached_property
    def _bounds(self) -> tuple[Chance | None, Chance | None]:
        return listed_bounds(structure(self.network, self._setting.connect))

    @property
    def cut_bound(self) -> float | None:
        """None where the minimal cuts are too many to list."""
        return self._bounds[0].r if self._bounds[0] else None

    @property
    def path_bound(self) -> float | None:
        """None where the minimal cuts or paths are too many to list."""
        return self._bounds[1].r if self._bounds[1] else None


def listed_bounds(found: Structure) -> tuple[Chance | None, Chance | None]:
    """The cut and path bounds, as far as the cuts and paths can be listed."""
    cut = path = None
    with suppress(LimitError):
        cut = bound_of(found, "cut")
        path = bound_of(found, "path")
    return cut, path


class Removal(NamedTuple):
    choice: Choice
    reason: str


class Round(NamedTuple):
    """One pass of a screening, and the number of `designs` that it left."""

    kind: Kind
    removed: tuple[Removal, ...]
    designs: int


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best `design` found. If there is none, `feasible` is False, or None if time ran out before that was known.

    No design does better than `bound`: the highest objective or, with a target, the least of the resource. It is the
    design's own value if that is `proven_optimal`. For an infeasible problem, `shortfalls` holds the least budgets that
    would do. `verdict` says all this in words.
    """

    feasible: bool | None
    proven_optimal: bool
    design: Design | None
    bound: float | None
    verdict: str
    designs: int = field(repr=False)
    rounds: tuple[Round, ...] = field(repr=False)
    shortfalls: dict[str, float] = field(default_factory=dict)

    def __str__(self) -> str:
        return self.verdict


@dataclass(frozen=True, eq=False)
class Front:
    """Designs by rising use of `resource`, each more reliable than the last.

    If `proven`, no design beats any of them and none is missing. Otherwise they are the greedy way up.
    """

    resource: str
    objective: Objective
    designs: Sequence[Design] = field(repr=False)
    proven: bool

"""The three questions: the highest reliability, the least cost, and the front between them."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace

import numpy as np

from geomodel.algebra.structures import structure
from geomodel.criterion import Criterion, checked_criterion
from geomodel.engine.budget import Budget, Progress, silent
from geomodel.engine.result import Floats
from geomodel.errors import InputError
from geomodel.network import Network
from geomodel.probability import Chance, format_bound, format_chance
from geomodel.redundancy.answers import SYMBOLS, Design, Front, Optimum, Removal, Round, Setting
from geomodel.redundancy.greedy import offer, seed, seed_front
from geomodel.redundancy.keepers import ROUNDING, TIE, Best, Clock, Staircase, Stop
from geomodel.redundancy.parts import loss_of
from geomodel.redundancy.screening import Pass, passes, screened
from geomodel.redundancy.search import search, within_reach
from geomodel.redundancy.space import Box, Columns, Space, choices_of, size_of
from geomodel.redundancy.splitting import Split, by_blocks, by_cuts
from geomodel.spares import Allocation, Objective, Option, named_resource, resources_of
from geomodel.study.study import Study, allocation_of, baseline

SECONDS = 20.0
FRONT_SECONDS = 8.0
"""For the front on the page and in figures, so that both show the same one."""

_FLOAT_STEP = 1.2e-16
"""Near 1, a design's own R given back as the target may have been rounded up by this much."""
_TIE_SECONDS = 1.0
_LINKS_A_SECOND = 20
_TABLES_A_SECOND = 30


def _chance(loss: float) -> Chance:
    return Chance(math.exp(-max(loss, 0.0)), -math.expm1(-max(loss, 0.0)))


class _Problem:
    """`saved` is the resource to minimise, or along which the front runs. Its `column` is 0 if there is none."""

    def __init__(
        self,
        study: Study,
        asked: Allocation,
        saved: str | None,
        clock: Clock,
        budget: Budget | None,
        progress: Progress,
    ) -> None:
        network, connect = baseline(study), checked_criterion(study.network, study.connect)
        if connect == "demand":
            raise InputError("spares cannot be optimised under the criterion 'demand'", "Choose 'supply'.")
        if network.valves or network.groups:
            raise InputError("spares cannot be optimised in a network with valves or groups", "Leave those out.")
        self.clock, self._symbol = clock, SYMBOLS[asked.objective]
        self._setting = Setting(network, connect, budget, asked.options)
        known = resources_of(asked.options)
        self._choices = choices_of(network, asked.options)
        budgets = {named_resource(name, known): amount for name, amount in asked.budgets.items()}
        saved = saved and named_resource(saved, known)
        resources = [name for name in known if name in budgets or name == saved]
        if asked.objective == "exact":
            split = by_blocks(network, connect, set(self._choices), budget or Budget(), progress)
        else:
            split = by_cuts(structure(network, connect, progress=progress), set(self._choices))
        self.space = Space(self._choices, resources, split)
        self._seconds, self._hurried = clock.seconds, False
        clock.start(clock.seconds)
        self.column = 1 + resources.index(saved) if saved else 0
        target = float(loss_of(*Chance.of_r(asked.target))) if asked.target else math.inf
        target += _FLOAT_STEP * (target > 0)
        self.limits = np.array([target, *(budgets.get(name, math.inf) for name in resources)]) * (1 + ROUNDING)

    def design(self, columns: Columns, loss: float) -> Design:
        choices = tuple(row[i] for row, i in zip(self.space.choices, columns.tolist(), strict=True))
        return Design(choices, _chance(loss), self._setting)

    def solve(self, column: int, limits: Floats, rounds: list[Round] | None = None) -> tuple[Best, float]:
        """The best design found, and a lower bound on the column for those that time left unseen (inf if none)."""
        space, keeper = self.space, Best(column, limits)
        if column and limits[0] == math.inf:  # R plays no part
            space = Space(self._choices, space.resources, Split())
        box = self._screen(space, space.whole, limits, rounds)
        if box is None:
            return keeper, math.inf
        with suppress(Stop):
            seed(space, box, keeper, self.clock)
        # The screenings keep the designs that tie with the best so far.
        limits = limits.copy()
        limits[column] = min(limits[column], keeper.vector[column] * (1 + TIE))
        box = self._screen(space, box, limits, rounds)
        return keeper, math.inf if box is None else search(space, box, keeper, self.clock)

    def _screen(self, space: Space, box: Box, limits: Floats, rounds: list[Round] | None) -> Box | None:
        for done in passes(space, box, limits):
            box = done.left
            if rounds is not None:
                places = zip(*np.nonzero(done.removed), strict=True)
                removed = (Removal(space.choices[i][k], self._reason(done, i, k, limits)) for i, k in places)
                rounds.append(Round(done.kind, tuple(removed), size_of(box)))
        return box if box.any(axis=1).all() else None

    def _reason(self, done: Pass, row: int, place: int, limits: Floats) -> str:
        column = int(np.argmax(done.needs[row, place] > limits))
        need, limit, given = done.needs[row, place, column], limits[column], limits[column] == self.limits[column]
        if column:
            what = "the budget is" if given else "a design already found uses"
            return f"needs {self.space.resources[column - 1]} of {need:.9g} or more, and {what} {limit:.9g}"
        what = "the target is" if given else "a design already found has"
        most, wanted = (format_chance(*_chance(loss)) for loss in (need, limit))
        return f"allows {self._symbol} of {most} at most, and {what} {wanted}"

    def optimum(self) -> Optimum:
        rounds: list[Round] = []
        column, designs = self.column, size_of(self.space.whole)
        keeper, floor = self.solve(column, self.limits, rounds)
        proven = floor == math.inf
        if keeper.design is None:
            verdict, shortfalls = self._why_not() if proven else (_UNDECIDED, {})
            return Optimum(False if proven else None, False, None, None, verdict, designs, tuple(rounds), shortfalls)
        floor = min(floor, float(keeper.vector[column]))
        if column and proven:
            keeper = self._most_reliable(keeper.design, keeper.vector)
        assert keeper.design is not None
        design = self.design(keeper.design, keeper.vector[0])
        if column:
            name = self.space.resources[column - 1]
            bound = design.used[name] if proven else floor * (1 - 1e-9)
            limit = f"no design reaches the target with {name} under {bound * (1 - 1e-6):.7g}"
        else:
            bound = _chance(floor).r
            limit = f"no design within the budgets has {self._symbol} above {format_bound(*_chance(floor), 6, True)}"
        why = "the search reached its limit" if self.space.exact else "R is known only between bounds"
        verdict = "Proven optimal." if proven else f"Not proven optimal, as {why}; {limit}."
        verdict += " But R is 0, or too small to write, for every design within the budgets." * (
            proven and not column and not bound
        )
        return Optimum(True, proven, design, bound, verdict, designs, tuple(rounds))

    def _most_reliable(self, design: Columns, vector: Floats) -> Best:
        """Of the designs that cost no more than this one, as far as a short search finds."""
        limits = self.limits.copy()
        limits[[0, self.column]] = math.inf, vector[self.column] * (1 + ROUNDING)
        keeper = Best(0, limits)
        offer(self.space, keeper, design)
        if (box := screened(self.space, self.space.whole, keeper.limits)) is not None:
            search(self.space, box, keeper, self.clock.within(_TIE_SECONDS))
        return keeper

    def _afresh(self, column: int, limits: Floats) -> tuple[Best, float]:
        """Each question asked to explain a failure gets its own share of the time."""
        self.clock.start(self._seconds / (2 * len(limits)))
        keeper, floor = self.solve(column, limits)
        self._hurried |= floor < math.inf
        return keeper, floor

    def _least(self, column: int, limits: Floats) -> tuple[float, str] | None:
        """The least of a resource that the other limits allow, and that in words."""
        keeper, floor = self._afresh(column, np.where(np.arange(len(limits)) == column, math.inf, limits))
        if keeper.design is None:
            return None
        name = self.space.resources[column - 1]
        least = self.design(keeper.design, 0.0).used[name]
        found = "" if floor == math.inf else " (the least found in time)"
        return least, f"{name} from {self.limits[column] / (1 + ROUNDING):.12g} to {least:.15g}{found}"

    def _why_not(self) -> tuple[str, dict[str, float]]:
        """Which budgets fail: each that would do if it alone were raised, or else some to raise together."""
        names, opening = self.space.resources, "No design fits the budgets."
        budgeted = [column for column in range(1, len(self.limits)) if self.limits[column] < math.inf]
        if self.limits[0] < math.inf:
            keeper, floor = self._afresh(0, np.append(math.inf, self.limits[1:]))
            if keeper.design is not None:
                best = format_chance(*_chance(keeper.vector[0]))
                what = "the best possible" if floor == math.inf else "the best found"
                opening = f"No design reaches the target: {what}{' within the budgets' * bool(budgeted)} is {best}."
        raised = {column: found for column in budgeted if (found := self._least(column, self.limits))}
        joint = ", or "
        if not raised:
            limits, joint = np.append(self.limits[0], [math.inf] * len(names)), " and "
            for column in budgeted:
                if not (found := self._least(column, limits)):
                    return opening + (_NO_TIME if self._hurried else " No budget would be enough."), {}
                limits[column] = max(self.limits[column], found[0] * (1 + ROUNDING))
                if found[0] > self.limits[column]:
                    raised[column] = found
        advice = f" Raise the budget for {joint.join(words for _, words in raised.values())}." if raised else ""
        return opening + advice, {names[column - 1]: least for column, (least, _) in raised.items()}

    def front(self, objective: Objective) -> Front:
        space, limits = self.space, self.limits.copy()
        limits[self.column] = math.inf
        keeper, proven = Staircase(self.column, limits), True
        if (box := screened(space, space.whole, limits)) is not None:
            seed_front(space, box, keeper, self.clock)
            # How far an unfinished search gets depends on the machine, so its finds are left out.
            exact, seconds = copy(keeper), self.clock.seconds
            hopeful = len(box) <= _LINKS_A_SECOND * seconds and within_reach(space, box, _TABLES_A_SECOND * seconds)
            proven = hopeful and search(space, box, exact, self.clock) == math.inf
            keeper = exact if proven or not keeper.designs else keeper
        designs = [self.design(*found) for found in zip(keeper.designs, keeper.vectors[0].tolist(), strict=True)]
        return Front(space.resources[self.column - 1], objective, designs, proven)


_NO_TIME = " The time ran out before a budget that would do was found."
_UNDECIDED = "The time ran out before a design was found or shown not to exist. Raise the time limit."


def optimize(
    network: Network,
    options: Sequence[Option],
    budgets: Mapping[str, float] | None = None,
    connect: Criterion = "all",
    *,
    objective: Objective = "exact",
    target: float | None = None,
    minimize: str | None = None,
    seconds: float = SECONDS,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Optimum:
    """The design with the highest `objective` within the `budgets`, or with the least of the resource to `minimize`
    that reaches the `target`. Links with no option stay as they are. The search stops after `seconds`.
    """
    asked = Allocation(options, budgets or {}, objective, target, minimize)
    return optimum_of(Study(network, connect, allocation=asked), seconds, budget, progress)


def front(
    network: Network,
    options: Sequence[Option],
    resource: str | None = None,
    budgets: Mapping[str, float] | None = None,
    connect: Criterion = "all",
    *,
    objective: Objective = "exact",
    seconds: float = SECONDS,
    budget: Budget | None = None,
    progress: Progress = silent,
) -> Front:
    """The best design for each amount of `resource` (or of the first with a budget), within the other `budgets`."""
    asked = Allocation(options, budgets or {}, objective, minimize=resource)
    return front_of(Study(network, connect, allocation=asked), seconds, budget, progress)


def optimum_of(study: Study, seconds: float, budget: Budget | None, progress: Progress) -> Optimum:
    asked = allocation_of(study)
    saved = asked.minimize
    if asked.target is not None and saved is None and len(known := resources_of(asked.options)) == 1:
        saved = known[0]
    if (asked.target is None) != (saved is None):
        raise InputError("a target goes with a resource to minimise", "Give both, or neither.")
    return _Problem(study, asked, saved, Clock(seconds, progress), budget, progress).optimum()


def front_of(study: Study, seconds: float, budget: Budget | None, progress: Progress) -> Front:
    asked = replace(allocation_of(study), target=None)
    known = resources_of(asked.options)
    budgeted = {named_resource(name, known) for name in asked.budgets}
    along = asked.minimize or next((name for name in known if name in budgeted), None) or next(iter(known), "cost")
    clock = Clock(seconds, progress, "Tracing the front")
    return _Problem(study, asked, along, clock, budget, progress).front(asked.objective)

"""Keep only the heaviest rows of each table. What is dropped becomes the gap between the bounds."""

import numpy as np

from geomodel.engine.circuit import Leaf, Leak
from geomodel.engine.problem import Problem
from geomodel.engine.result import Floats
from geomodel.engine.stages import Step
from geomodel.engine.table import LIVE, UNKNOWN, Masks, Table

_FEWEST_ROWS = 8  # more than any leaf has


class Pruner:
    """Follows a build at given values of the variables, and trims the two tables before each join."""

    def __init__(
        self, problem: Problem, leaves: list[Leaf], boundaries: list[list[int]], r: Floats, q: Floats, pairs: int
    ) -> None:
        self._pairs = pairs
        self._first = len(leaves)
        self._boundaries = boundaries
        self._fallible = problem.fallible
        self._priors = {node: (r[variable], q[variable]) for node, variable in problem.fallible.items()}
        values = list(zip(r.tolist(), q.tolist(), [1.0] * len(r), strict=True))
        self._weights = {i: np.array([values[v][state] for state in states]) for i, (v, states) in enumerate(leaves)}
        # The variables of fallible boundary nodes whose probability a table's weights already hold.
        self._counted = {i: {leaf.variable} for i, leaf in enumerate(leaves) if len(boundaries[i]) == 1}
        self.dropped = 0.0
        self.cut = False
        self.leaks: list[Leak] = []

    def weigh(self, table: int, step: Step) -> None:
        left, right = self._weights.pop(step.left), self._weights.pop(step.right)
        self._weights[table] = np.bincount(step.landing.ravel(), (right[:, None] * left).ravel())[: step.rows]
        if self._priors:
            counted = self._counted.pop(step.left, set()) | self._counted.pop(step.right, set())
            self._counted[table] = counted.intersection(map(self._fallible.get, self._boundaries[table]))

    def make_room(self, a: int, b: int, tables: dict[int, Table], steps: list[Step]) -> None:
        """Share the allowed pairs between the two tables so that the least mass is dropped."""
        if len(tables[a]) * len(tables[b]) <= self._pairs:
            return
        (order_a, tail_a), (order_b, tail_b) = self._ranked(a, tables[a]), self._ranked(b, tables[b])
        from_a = np.arange(min(_FEWEST_ROWS, len(order_a)), len(order_a) + 1)
        from_b = np.minimum(self._pairs // from_a, len(order_b))
        losses = np.where(from_b >= min(_FEWEST_ROWS, len(order_b)), tail_a[from_a] + tail_b[from_b], np.inf)
        best = int(np.argmin(losses))
        self.dropped += float(losses[best])
        for table, order, count in ((a, order_a, from_a[best]), (b, order_b, from_b[best])):
            if count < len(order):
                tables[table] = self._keep(table, tables[table], np.sort(order[:count]), steps)

    def _ranked(self, number: int, table: Table) -> tuple[np.ndarray, Floats]:
        """The rows from the most probable down, and the mass that lies past each."""
        mass = self._weights[number].copy()
        for position, node in self._uncounted(number).items():
            works, fails = self._priors[node]
            mass *= np.where(table.dead >> np.uint64(position) & np.uint64(1), fails, works)
        order = np.argsort(-(mass if self._priors else np.where(table.status == LIVE, mass, 2.0)), kind="stable")
        return order, np.append(np.cumsum(mass[order][::-1])[::-1], 0.0)

    def _uncounted(self, number: int) -> dict[int, int]:
        """By position, the fallible boundary nodes whose own probability the table's weights lack.

        Of a group and its mirrors only one is named, since they share a variable.
        """
        counted, nodes = self._counted.get(number, ()), enumerate(self._boundaries[number])
        by_variable = {self._fallible[node]: (i, node) for i, node in nodes if node in self._fallible}
        return dict(place for variable, place in by_variable.items() if variable not in counted)

    def _keep(self, number: int, table: Table, rows: np.ndarray, steps: list[Step]) -> Table:
        """Send the other rows to the UNKNOWN row. With fallible nodes, one row cannot stand for them: they leak."""
        self.cut = True
        kept = table.take(rows)
        dropped = np.delete(np.arange(len(table)), rows)
        target = np.empty(len(table) + 1, np.int32)
        target[rows] = np.arange(len(rows))
        if self._priors:
            target[dropped] = len(kept) + self._leak(number, table.dead[dropped])
            count = len(kept) + len(self.leaks[-1].states)
        else:
            if not (kept.status == UNKNOWN).any():
                kept = kept.with_unknown_row()
            target[dropped], count = np.argmax(kept.status == UNKNOWN), len(kept)
        target[-1] = count
        self._weights[number] = np.bincount(target[:-1], self._weights[number])[: len(kept)]
        step = steps[number - self._first]
        steps[number - self._first] = step._replace(rows=count, landing=target[step.landing])
        return kept

    def _leak(self, number: int, dead: Masks) -> np.ndarray:
        """Add a leak for rows with these failed nodes, and return the row of it that each goes to."""
        nodes = self._uncounted(number)
        masks, rows = np.unique(dead & np.uint64(sum(1 << position for position in nodes)), return_inverse=True)
        states = masks[:, None] >> np.array(list(nodes), np.uint64) & np.uint64(1)
        variables = np.array([self._fallible[node] for node in nodes.values()], np.intp)
        self.leaks.append(Leak(number, variables, states.astype(np.uint8)))
        return rows

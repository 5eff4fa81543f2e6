"""R in exact arithmetic: as counts, as a polynomial in one r, and term by term."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property

from geomodel.algebra.terms import Number, OutOfSteps, Steps, Terms, coefficients_of
from geomodel.criterion import Criterion
from geomodel.engine.budget import Progress, silent
from geomodel.engine.problem import pose
from geomodel.engine.symbolic import SymbolicPlan
from geomodel.errors import LimitError, counted, magnitude
from geomodel.network import Network
from geomodel.variables import variable_at

MOST_LINKS = 10_000  # counts then stay under the 4,300 digits that Python will print
CURVE_INSTEAD = "Its curve, and its value at any r, can still be computed."
_TERM_STEPS = 3_000_000
_POLYNOMIAL_WORK = 3e9
_MOST_DIGITS = 600
_MOST_FRACTIONS = 100_000


def fraction(r: float, q: float) -> Fraction:
    """The decimal that the value was written as."""
    return Fraction(repr(r)) if r < q else 1 - Fraction(repr(q))


class Exact:
    """The links are the unknowns; nodes that can fail enter as exact fractions.

    So do groups, except in `expanded` and `section`. In a term they have the bits after the links'.
    """

    def __init__(self, network: Network, connect: Criterion, progress: Progress = silent) -> None:
        self.network, self.connect = network, connect
        self.count = len(network.links)
        self.problem = pose(network, connect)
        heads = [*self.problem.fallible.values(), *self.problem.vital]
        variables = {v for head in heads for v in self.problem.series.get(head, [head])}
        self._nodes = {
            v: fraction(*variable_at(network, v).chance) for v in variables if self.count <= v < self.problem.always
        }
        self._progress = progress

    @cached_property
    def _plan(self) -> SymbolicPlan | LimitError:
        if self.count > MOST_LINKS:
            return LimitError(
                f"{counted(self.count, 'link')} are past the limit of {MOST_LINKS:,} for exact algebra",
                "Its R and its sections can still be computed, and its cuts of one and two links listed.",
            )
        try:
            return SymbolicPlan(self.problem, self.count, self._progress)
        except LimitError as refusal:
            return refusal

    @property
    def plan(self) -> SymbolicPlan:
        if isinstance(self._plan, LimitError):
            raise self._plan
        return self._plan

    @cached_property
    def operating_states(self) -> int:
        """With every node and group working. Under a demand each counts by the share that it supplies."""
        return int(self.plan.run(lambda variable: (1, 1) if variable < self.count else (1, 0))) // self.plan.scale

    def by_failures(self, *, nodes_work: bool = False) -> list[Number]:
        """Entry k counts the operating states with k failed links, each weighted by the chance that the nodes allow it.

        The counts travel as the digits of one huge integer, whose products Python does quickly.
        """
        nodes = {} if nodes_work else self._nodes
        scale = self.plan.scale * math.prod(r.denominator for r in nodes.values())
        digit = self.count + scale.bit_length() + 1
        degree = self.count - max(0, len(self.problem.required) - 1)

        def words(size: int) -> float:
            return 1 + min(size, degree) * digit / 30

        if self.plan.work(lambda a, b: 100 + words(a) * words(b)) > _POLYNOMIAL_WORK:
            raise LimitError(
                f"the polynomial of this network has degree {self.count:,} and up to {degree + 1:,} coefficients "
                f"of up to {digit * 0.302:,.0f} digits, which is too large",
                CURVE_INSTEAD,
            )

        def weights(variable: int) -> tuple[int, int]:
            if variable < self.count:
                return 1, 1 << digit
            r = nodes.get(variable, Fraction(1))
            return r.numerator, r.denominator - r.numerator

        packed = int(self.plan.run(weights))
        counts = [packed >> shift & ((1 << digit) - 1) for shift in range(0, packed.bit_length(), digit)]
        return [count if scale == 1 else Fraction(count, scale) for count in counts]

    def polynomial(self, in_q: bool = False) -> dict[int, Number]:
        """The coefficient of each power of r, or of q, with all links equal."""
        powers: dict[int, Number] = {}
        for failed, count in enumerate(self.by_failures()):
            plain, expanded = (failed, self.count - failed) if in_q else (self.count - failed, failed)
            binomial = 1
            for i in range(expanded + 1):
                powers[plain + i] = powers.get(plain + i, 0) + count * binomial
                binomial = -binomial * (expanded - i) // (i + 1)
        return {power: coefficient for power, coefficient in powers.items() if coefficient}

    def expanded(self, most: int) -> dict[int, Number]:
        """The coefficient of each product of r's."""
        return self._terms(
            lambda link: ({1 << link: 1}, {0: 1, 1 << link: -1}), most, "the expanded formula", groups=True
        )

    def failed_sets(self, most: int, what: str = "the compact form") -> dict[int, Number]:
        """The failed links of each operating state, which are the terms of the compact form."""
        if self.operating_states > most:
            raise self._too_many(what, magnitude(self.operating_states), most)
        return self._terms(lambda link: ({0: 1}, {1 << link: 1}), most, what)

    def section(self, free: Sequence[int]) -> dict[int, Number]:
        """As `expanded`, with all but the `free` bits at their values."""
        chances = [*((link.r, link.q) for link in self.network.links), *(g.chance for g in self.network.groups)]
        values = {i: fraction(*chance) for i, chance in enumerate(chances) if i not in free}
        digits = sum(math.log10(r.denominator) for r in (*values.values(), *self._nodes.values()))
        if digits > _MOST_DIGITS or self.plan.work(lambda *_: 1) > _MOST_FRACTIONS:
            raise LimitError(
                f"the exact fractions of this section are too much work, with about {digits:,.0f} digits",
                "Its equation in decimals is on the Explore page, and the command slice prints it.",
            )

        def weights(link: int) -> tuple[dict[int, Number], dict[int, Number]]:
            return (
                ({0: values[link]}, {0: 1 - values[link]})
                if link in values
                else ({1 << link: 1}, {0: 1, 1 << link: -1})
            )

        terms = self._terms(weights, 1 << len(free), "the section", groups=True)
        return {term: coefficient for term, coefficient in terms.items() if coefficient}

    def _terms(
        self,
        weights: Callable[[int], tuple[dict[int, Number], dict[int, Number]]],
        most: int,
        what: str,
        groups: bool = False,
    ) -> dict[int, Number]:
        steps = Steps(_TERM_STEPS // (1 + self.count // 500))

        def of_variable(variable: int) -> tuple[Terms | Number, Terms | Number]:
            if groups and variable >= self.count + len(self.network.nodes):
                variable -= len(self.network.nodes)
            elif variable >= self.count:
                return self._nodes[variable], 1 - self._nodes[variable]
            works, fails = weights(variable)
            return Terms(works, steps), Terms(fails, steps)

        try:
            terms = coefficients_of(self.plan.run(of_variable))
        except OutOfSteps:
            raise self._too_many(
                what, f"up to {magnitude(self.operating_states)}".replace("about ", ""), most
            ) from None
        if len(terms) > most:
            raise self._too_many(what, magnitude(len(terms)), most)
        scale = self.plan.scale
        return terms if scale == 1 else {term: Fraction(value, scale) for term, value in terms.items() if value}

    @staticmethod
    def _too_many(what: str, size: str, most: int) -> LimitError:
        return LimitError(
            f"{what} has {size} terms, and at most {most:,} are written out",
            "The counts of states and the likeliest cuts are much shorter.",
        )

"""Polynomials of degree one in each link. A term is a set of links, held as the bits of an integer."""

from collections.abc import Iterator
from fractions import Fraction

Number = int | Fraction


class OutOfSteps(Exception):
    """The thing being listed is too large."""


class Steps:
    """An allowance of work, so that what would explode is given up within a moment."""

    def __init__(self, count: int) -> None:
        self._left = count

    def take(self, count: int = 1) -> None:
        self._left -= count
        if self._left < 0:
            raise OutOfSteps


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Terms:
    """Factors never share a link, since the two sides of a join never do."""

    __slots__ = ("coefficients", "steps")

    def __init__(self, coefficients: dict[int, Number], steps: Steps) -> None:
        steps.take(len(coefficients))
        self.coefficients, self.steps = coefficients, steps

    def __add__(self, other: "Terms | Number") -> "Terms":
        total = dict(self.coefficients)
        for term, coefficient in coefficients_of(other).items():
            total[term] = total.get(term, 0) + coefficient
            if not total[term]:
                del total[term]
        return Terms(total, self.steps)

    def __mul__(self, other: "Terms | Number") -> "Terms":
        ours, theirs = self.coefficients.items(), coefficients_of(other).items()
        self.steps.take(len(ours) * len(theirs))
        return Terms({a | b: x * y for a, x in ours for b, y in theirs}, self.steps)

    __radd__ = __add__
    __rmul__ = __mul__


def coefficients_of(value: Terms | Number) -> dict[int, Number]:
    return value.coefficients if isinstance(value, Terms) else {0: value} if value else {}

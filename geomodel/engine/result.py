"""What the engine returns. Each answer says whether it is exact, bounded or estimated."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from geomodel.probability import Chance, format_bound, format_chance

Floats = NDArray[np.float64]
Method = Literal["exact", "bounds", "estimate"]
CONFIDENCE = 0.95


@dataclass(frozen=True)
class Result:
    """R and Q = 1 - R, each to full relative precision.

    R lies in [`lower`, `upper`] and Q in [`q_lower`, `q_upper`]: for certain under the methods "exact" and "bounds",
    with 95% confidence under "estimate". Under "bounds" the value is the middle of the interval.
    """

    reliability: float
    unreliability: float
    method: Method
    lower: float
    upper: float
    q_lower: float
    q_upper: float

    def __str__(self) -> str:
        sign = "=" if self.method == "exact" else "≈"
        r_digits, q_digits = (5, 4) if self.method == "estimate" else (13, 10)
        r = format_chance(self.reliability, self.unreliability, r_digits)
        return f"R {sign} {r}, Q {sign} {self.unreliability:.{q_digits}g} ({self.quality})"

    @property
    def chance(self) -> Chance:
        return Chance(self.reliability, self.unreliability)

    @property
    def quality(self) -> str:
        """The method in words, with the interval unless the result is exact."""
        if self.method == "exact":
            return "exact"
        kind, digits = ("proven bounds", 12) if self.method == "bounds" else ("estimate, 95% confidence", 4)
        low = format_bound(self.lower, self.q_upper, digits, upper=False)
        high = format_bound(self.upper, self.q_lower, digits, upper=True)
        return f"{kind}: {low} ≤ R ≤ {high}"


@dataclass(frozen=True, eq=False)
class Results:
    """Many results at once: the fields of `Result` as arrays of one shape. Indexing gives a `Result`."""

    reliability: Floats
    unreliability: Floats
    method: Method
    lower: Floats
    upper: Floats
    q_lower: Floats
    q_upper: Floats

    @classmethod
    def of_stack(cls, stack: Floats, method: Method) -> "Results":
        r, q, lower, upper, q_lower, q_upper = stack
        return cls(r, q, method, lower, upper, q_lower, q_upper)

    def stack(self) -> Floats:
        """The six arrays along a new first axis."""
        return np.stack([self.reliability, self.unreliability, self.lower, self.upper, self.q_lower, self.q_upper])

    def __len__(self) -> int:
        return len(self.reliability)

    def __getitem__(self, index: int | tuple[int, ...]) -> Result:
        return Result(
            float(self.reliability[index]),
            float(self.unreliability[index]),
            self.method,
            *(float(bound[index]) for bound in (self.lower, self.upper, self.q_lower, self.q_upper)),
        )


@dataclass(frozen=True, eq=False)
class Gradient:
    """`slopes[i]` is ∂R/∂r of link i, its Birnbaum importance. `q_if_perfect[i]` is Q if that link never failed.

    Both are exact if `result` is, and otherwise close.
    """

    result: Result
    slopes: Floats
    q_if_perfect: Floats


def settled(r: Floats, q: Floats) -> tuple[Floats, Floats]:
    """Keep the smaller of two separately summed complements and derive the other, so that both lie in [0, 1]."""
    return np.where(q < r, 1 - q, r), np.where(q < r, q, 1 - r)

"""What the engine returns. Each answer says whether it is exact, bounded or estimated."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from geomodel.digits import rounded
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
        r, q = known_digits(self)
        if self.method != "exact" and not min(r, q) and min(self.upper, self.q_upper):
            # Not one digit of the smaller is known, only a size that it does not exceed.
            most = format_bound(min(self.upper, self.q_upper), 1.0, 2, upper=True)
            return (f"R ≈ 1, Q ≤ {most}" if r else f"R ≤ {most}, Q ≈ 1") + f" ({self.quality})"
        sign = "=" if self.method == "exact" else "≈"
        return f"R {sign} {format_chance(r, q, 13)}, Q {sign} {q:.10g} ({self.quality})"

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

    Both are exact if `result` is. Under bounds each is the middle of an interval, and `error[i]` is how far the slope
    may be from the truth.
    """

    result: Result
    slopes: Floats
    q_if_perfect: Floats
    error: Floats = field(default_factory=lambda: np.zeros(()))
    _names: Sequence[str] = field(default=(), repr=False)
    _others: Floats = field(default_factory=lambda: np.zeros((3, 0)), repr=False)  # the three arrays, past the links

    @cached_property
    def variables(self) -> dict[str, float]:
        """The slope along every variable, by name: the links, then the nodes that can fail."""
        return dict(zip(self._names, partials(self)[0].tolist(), strict=False))


def partials(gradient: Gradient) -> Floats:
    """Three rows over all variables: the slopes, Q with each perfect, and the errors of the slopes."""
    return np.hstack([np.broadcast_arrays(gradient.slopes, gradient.q_if_perfect, gradient.error), gradient._others])


def error_of(found: Result | Results) -> Floats:
    """How far each value may be from the truth, taken in whichever of R and Q is small."""
    of_r = np.maximum(found.upper - found.reliability, found.reliability - found.lower)
    of_q = np.maximum(found.q_upper - found.unreliability, found.unreliability - found.q_lower)
    return np.where(found.unreliability < found.reliability, of_q, of_r)


def known_digits(result: Result) -> Chance:
    """R and Q without the digits that their interval leaves open."""
    if result.method == "exact":
        return result.chance
    small = rounded(min(result.chance), float(error_of(result)))
    return Chance.of_q(small) if result.unreliability < result.reliability else Chance.of_r(small)


def settled(r: Floats, q: Floats) -> tuple[Floats, Floats]:
    """Keep the smaller of two separately summed complements and derive the other, so that both lie in [0, 1]."""
    return np.where(q < r, 1 - q, r), np.where(q < r, q, 1 - r)

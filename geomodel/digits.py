"""Values cut to the digits that their bounds support: the last one is right to within one unit.

assets/js/core/numbers.js does the same on the page.
"""

import math

SHARP = 1e-3
"""Bounds this close together, relative to their value, support three digits."""


def rounded(value: float, error: float) -> float:
    """A value that is within `error` of the truth, without the digits that this leaves open. It is 0 if all are."""
    if not error:
        return float(value)
    return round(float(value), -math.ceil(math.log10(2 * error))) + 0.0


def significant(value: float, error: float) -> float:
    """As `rounded`, but NaN if not even the first digit is known."""
    return (abs(value) > error and rounded(value, error)) or (math.nan if error else 0.0)


def between(low: float, high: float, widest: float = SHARP) -> float:
    """The value that lies between two bounds, or NaN if they are further apart than `widest` times its size."""
    if low == high:
        return float(low)
    gap = abs(high - low)
    return significant((low + high) / 2, gap / 2) if gap <= widest * abs(low + high) / 2 < math.inf else math.nan

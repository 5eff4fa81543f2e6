"""The arithmetic of joins: sums of products, forwards and backwards."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from geomodel.engine.result import Floats
from geomodel.engine.table import Indexes

WORKING_FLOATS = 2_000_000


class Step(NamedTuple):
    """A pair that counts for nothing lands one past the last row."""

    left: int
    right: int
    rows: int
    landing: Indexes  # right row x left row -> row
    tail: Indexes | None = None  # the same for further right rows, which meet only the first left rows

    @property
    def pairs(self) -> int:
        return self.landing.size + (0 if self.tail is None else self.tail.size)

    def blocks(self) -> Iterator[tuple[int, Indexes]]:
        """Each landing with the first of its right rows."""
        yield 0, self.landing
        if self.tail is not None:
            yield len(self.landing), self.tail


class Bundle(NamedTuple):
    """Small joins that do not depend on each other, as one list of pairs: one call serves them all."""

    rows: slice
    left: Indexes
    right: Indexes
    landing: Indexes

    @property
    def pairs(self) -> int:
        return self.landing.size

    def product(self, left: Floats, right: Floats) -> Floats:
        return _collect(self.landing, left[self.left] * right[self.right], self.rows.stop - self.rows.start)

    def backward(self, values: Floats, slopes: Floats, into: Floats) -> None:
        above = slopes[self.rows][self.landing]
        np.add.at(into, self.left, above * values[self.right])
        np.add.at(into, self.right, above * values[self.left])


class Product(NamedTuple):
    """One large join. Each of its `parts` has left rows, right rows, and their landing."""

    rows: slice
    parts: list[tuple[slice, slice, Indexes]]

    @classmethod
    def of(cls, step: Step, rows: slice, left: int, right: int) -> "Product":
        """`left` and `right` are where those tables start."""
        parts = []
        for first, landing in step.blocks():
            height, width = landing.shape
            stride = max(1, max(WORKING_FLOATS, 4 * step.rows) // width)
            for top in range(0, height, stride):
                start, part = right + first + top, landing[top : top + stride]
                parts.append((slice(left, left + width), slice(start, start + len(part)), part))
        return cls(rows, parts)

    @property
    def pairs(self) -> int:
        return max(landing.size for _, _, landing in self.parts)

    def product(self, left: Floats, right: Floats) -> Floats:
        count, columns = self.rows.stop - self.rows.start, left.shape[1:]
        total, *others = (
            _collect(landing.ravel(), (right[b][:, None] * left[a]).reshape(landing.size, *columns), count)
            for a, b, landing in self.parts
        )
        return sum(others, total)

    def backward(self, values: Floats, slopes: Floats, into: Floats) -> None:
        own = np.append(slopes[self.rows], 0.0)
        for left, right, landing in self.parts:
            above = own.take(landing)
            into[left] += np.einsum("ij,i->j", above, values[right])
            into[right] += np.einsum("ij,j->i", above, values[left])


def _collect(landing: Indexes, products: Floats, rows: int) -> Floats:
    """Sum the products by the row they land in, for one column or many."""
    if products.ndim == 1:
        return np.asarray(np.bincount(landing, products, rows)[:rows], np.float64)
    columns = products.shape[1]
    cells = landing[:, None] * np.intp(columns) + np.arange(columns)
    return _collect(cells.ravel(), products.ravel(), rows * columns).reshape(rows, columns)


def join_columns(step: Step, left: Floats, right: Floats) -> Floats:
    """The join for each column of `left` with each column of `right`."""
    total, *others = (
        _block_columns(landing.ravel(), left[: landing.shape[1]], right[first : first + len(landing)], step.rows)
        for first, landing in step.blocks()
    )
    return sum(others, total)


def _block_columns(landing: Indexes, left: Floats, right: Floats, rows: int) -> Floats:
    if landing.size * left.shape[1] * right.shape[1] <= WORKING_FLOATS // 10:
        products = right[:, None, None, :] * left[None, :, :, None]
        return _collect(landing, products.reshape(landing.size, -1), rows)
    landing = landing.astype(np.intp)
    result = np.empty((left.shape[1], right.shape[1], rows))
    for i, j in np.ndindex(result.shape[:2]):
        result[i, j] = _collect(landing, (right[:, j, None] * left[:, i]).ravel(), rows)
    return result.reshape(-1, rows).T


def descend(step: Step, slopes: Floats, other: Floats, leftwards: bool, rows: int) -> Floats:
    """From the `slopes` of some totals by the join's rows, those by the `rows` of one side.

    Each total becomes one for each column of the `other` side.
    """
    slopes = np.pad(slopes, ((0, 0), (0, 1)))
    result = np.zeros((len(slopes), other.shape[1], rows))
    for first, landing in step.blocks():
        right, left = slice(first, first + len(landing)), slice(landing.shape[1])
        stride, cells = max(1, WORKING_FLOATS // landing.size), landing.astype(np.intp)
        for start in range(0, len(slopes), stride):
            above, into = slopes[start : start + stride].take(cells, axis=1), result[start : start + stride]
            if leftwards:
                into[:, :, left] += other[right].T @ above
            else:
                into[:, :, right] += (above @ other[left]).transpose(0, 2, 1)
    return result.reshape(-1, rows)

"""The links' values as a caller gives them: in link order, or by link id."""

from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from geomodel.engine.result import Floats
from geomodel.errors import InputError, listed, unknown
from geomodel.network import Network, checked_chance
from geomodel.probability import Chance

Values = ArrayLike | Mapping[str, Any]
"""Numbers in link order; or a mapping, a pandas Series or a DataFrame by link id."""

_BY_POSITION = "Values with no labels, as from .to_numpy(), go in link order."


def numbers_of(given: object, what: str, remedy: str) -> Floats:
    try:
        return np.asarray(given, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} are not an array of numbers", remedy) from None


def shares_of(given: object) -> Floats:
    shares = numbers_of(given, "the links' values", "Give numbers from 0 to 1.")
    if not ((shares >= 0) & (shares <= 1)).all():
        raise InputError("a link's value is outside [0, 1]", "Give numbers from 0 to 1.")
    return shares


def chances_of(network: Network, given: Any, are_q: bool, dimensions: int, present: Floats) -> Floats:
    """r and q along the first axis, and the links along the last. Those that no label names keep the `present` ones."""
    count = len(network.links)
    if dimensions == 2 and isinstance(given, Sequence) and any(hasattr(row, "keys") for row in given):
        return np.stack([chances_of(network, row, are_q, 1, present) for row in given], axis=1)
    if hasattr(given, "columns") and _ids_run_down(network, given):
        given = given.T
    places = _places(network, given)
    cells = list(given.values()) if isinstance(given, Mapping) else None
    whole = {i: cell for i, cell in enumerate(cells or ()) if isinstance(cell, Chance) and dimensions == 1}
    shares = shares_of(given) if cells is None else shares_of([0 if i in whole else c for i, c in enumerate(cells)]).T
    if shares.ndim == 0 and dimensions == 1:
        shares = np.full(count, shares)
    if shares.ndim != dimensions or (places is None and shares.shape[-1] != count) or 0 in shares.shape[:-1]:
        wanted = f"{count} values" if dimensions == 1 else f"one or more rows of {count} values"
        raise InputError(f"the links' values have the shape {shares.shape}", f"Give {wanted}, one for each link.")
    chances = np.stack([1 - shares, shares] if are_q else [shares, 1 - shares])
    if places is None:
        return chances
    for i, chance in whole.items():
        chances[:, i] = checked_chance(chance, "link", network.links[places[i]].id)
    every = np.stack([np.tile(side, (*shares.shape[:-1], 1)) for side in present])
    every[..., places] = chances
    return every


def _labels(given: Any) -> list[Any] | None:
    if hasattr(given, "columns"):
        return list(given.columns)
    return list(given.keys()) if hasattr(given, "keys") else None


def _ids_run_down(network: Network, table: Any) -> bool:
    """Whether a table has its links in the rows."""
    ids, rows = {str(link.id) for link in network.links}, getattr(table, "index", ())
    return ids.isdisjoint(map(str, table.columns)) and len(rows) > 0 and ids.issuperset(rows)


def _places(network: Network, given: Any) -> list[int] | None:
    """The link that each label names, or None if the values are in link order."""
    if (labels := _labels(given)) is None:
        return None
    place = {str(link.id): i for i, link in enumerate(network.links)}
    names = [str(label) for label in labels]
    if not isinstance(given, Mapping) and all(isinstance(label, Integral) for label in labels):
        # pandas numbers the rows from 0 where nobody labels them, and a filter leaves gaps in those numbers.
        if labels == list(range(len(labels))):
            if place.keys() == set(names) and list(place) != names:
                raise InputError(
                    "the labels 0, 1, 2, ... may be link ids or positions, and here these differ",
                    f"Give link ids as text. {_BY_POSITION}",
                )
            return None
        if labels == sorted(labels) and place.keys().isdisjoint(names):
            return None
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"there is more than one value for {listed(twice)}", "Give each link one.")
    for name in names:
        if name not in place:
            error = unknown("link", name, place)
            raise InputError(error.cause, f"{error.remedy} {_BY_POSITION}")
    return [place[name] for name in names]

"""The variables' values as a caller gives them: in link order, or by name."""

from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from geomodel.elements import checked_chance
from geomodel.engine.result import Floats
from geomodel.errors import InputError, listed
from geomodel.network import Network
from geomodel.probability import Chance
from geomodel.variables import kind_of, variable_at, variable_of

Values = ArrayLike | Mapping[str, Any]
"""Numbers in link order; or a mapping, a pandas Series or a DataFrame by the names of variables."""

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


def chances_of(
    network: Network, names: Mapping[str, int], given: Any, are_q: bool, dimensions: int, present: Sequence[Floats]
) -> Floats:
    """r and q along the first axis, and the places of the variables along the last.

    Those that are not given keep the `present` values. `names` has the places of the usual variables.
    """
    count = len(network.links)
    if dimensions == 2 and isinstance(given, Sequence) and any(hasattr(row, "keys") for row in given):
        return np.stack([chances_of(network, names, row, are_q, 1, present) for row in given], axis=1)
    if hasattr(given, "columns") and _ids_run_down(network, given):
        given = given.T
    places = _places(network, names, given)
    cells = list(given.values()) if isinstance(given, Mapping) else None
    whole = {i: cell for i, cell in enumerate(cells or ()) if isinstance(cell, Chance) and dimensions == 1}
    shares = shares_of(given) if cells is None else shares_of([0 if i in whole else c for i, c in enumerate(cells)]).T
    if shares.ndim == 0 and dimensions == 1:
        shares = np.full(count, shares)
    if shares.ndim != dimensions or (places is None and shares.shape[-1] != count) or 0 in shares.shape[:-1]:
        wanted = f"{count} values" if dimensions == 1 else f"one or more rows of {count} values"
        raise InputError(f"the links' values have the shape {shares.shape}", f"Give {wanted}, one for each link.")
    chances = np.stack([1 - shares, shares] if are_q else [shares, 1 - shares])
    for i, chance in whole.items():
        variable = variable_at(network, (places or [])[i])
        chances[:, i] = checked_chance(chance, variable.kind, variable.id)
    every = np.stack([np.tile(side, (*shares.shape[:-1], 1)) for side in present])
    every[..., slice(count) if places is None else places] = chances
    return every


def _labels(given: Any) -> list[Any] | None:
    if hasattr(given, "columns"):
        return list(given.columns)
    return list(given.keys()) if hasattr(given, "keys") else None


def _ids_run_down(network: Network, table: Any) -> bool:
    """Whether a table has its variables in the rows."""
    ids, rows = {str(link.id) for link in network.links}, getattr(table, "index", ())

    def is_name(label: Any) -> bool:
        return isinstance(label, str) and (label in ids or kind_of(network, label) is not None)

    return not any(is_name(str(label)) for label in table.columns) and len(rows) > 0 and all(map(is_name, rows))


def _places(network: Network, place: Mapping[str, int], given: Any) -> list[int] | None:
    """That of the variable which each label names, or None if the values are in link order."""
    if (labels := _labels(given)) is None:
        return None
    names = [str(label) for label in labels]
    if not isinstance(given, Mapping) and all(isinstance(label, Integral) for label in labels):
        # pandas numbers the rows from 0 where nobody labels them, and a filter leaves gaps in those numbers.
        if labels == list(range(len(labels))):
            ids = list(place)[: len(network.links)]
            if set(ids) == set(names) and ids != names:
                raise InputError(
                    "the labels 0, 1, 2, ... may be link ids or positions, and here these differ",
                    f"Give link ids as text. {_BY_POSITION}",
                )
            return None
        if labels == sorted(labels) and place.keys().isdisjoint(names):
            return None
    try:
        places = [place[name] if name in place else variable_of(network, name).place for name in names]
    except InputError as error:
        raise InputError(error.cause, f"{error.remedy} {_BY_POSITION}") from None
    if twice := [variable_at(network, i).name for i, count in Counter(places).items() if count > 1]:
        raise InputError(f"there is more than one value for {listed(twice)}", "Give each one value.")
    return places

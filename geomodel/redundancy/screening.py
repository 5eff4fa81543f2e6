"""The paper's two screenings. Each looks at one link while all the others are at their most favourable."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from geomodel.engine.result import Floats
from geomodel.redundancy.space import Box, Space, best_of

Kind = Literal["resources", "reliability"]


class Pass(NamedTuple):
    """`needs` is the least vector of a design with each choice, as far as this kind of screening knows it."""

    kind: Kind
    removed: Box
    left: Box
    needs: Floats


def least_with(space: Space, box: Box, kind: Kind) -> Floats:
    needs = np.zeros_like(space.own)
    if kind == "resources":
        uses = space.own[..., 1:]
        least = np.where(box[..., None], uses, np.inf).min(axis=1, keepdims=True)
        needs[..., 1:] = least.sum(axis=0) + (uses - least)
    elif space.exact:
        loss, changes = space.singles(best_of(box))
        needs[..., 0] = loss + changes
    return needs


def passes(space: Space, box: Box, limits: Floats) -> Iterator[Pass]:
    """Each screening until it removes nothing, and both in turn until neither does, or a link has no choice left."""
    kinds: list[Kind] = ["resources", "reliability"]
    idle = 0
    while idle < 2 and box.any(axis=1).all():
        needs = least_with(space, box, kinds[0])
        removed = box & (needs > limits).any(axis=2)
        if removed.any():
            box, idle = box & ~removed, 0
            yield Pass(kinds[0], removed, box, needs)
        else:
            idle += 1
            kinds.reverse()


def screened(space: Space, box: Box, limits: Floats) -> Box | None:
    """What is left, or None if no design is."""
    for done in passes(space, box, limits):
        box = done.left
    return box if box.any(axis=1).all() else None

"""Widen a tree of joins so that each row also carries the expected demand that hangs on each of its blocks.

The plain rows of a table are followed by one for each block of each of them, and then by the demand that has reached
the hub and the demand that is lost, for each state of the boundary nodes. A product has demand in one factor at most.
"""

from functools import cached_property

import numpy as np

from geomodel.engine.stages import Step
from geomodel.engine.table import FAILED, LIVE, UNKNOWN, VOID, Bytes, Indexes, Masks, Seam, Table, merged_labels, spread


class Carrier:
    """Where the demand lies among the rows of one table. The hub, if it is on the boundary, has position 0."""

    def __init__(self, table: Table, has_hub: bool, leaked: int) -> None:
        self.table, self._has_hub, self._leaked = table, has_hub, leaked
        first = np.arange(len(table.labels), dtype=np.uint8)[:, None]
        self.blocks = (table.labels == first) & (table.status == LIVE) & (first >= has_hub)  # position x row
        self.states = np.unique(table.dead)
        self._supplied = len(table) + int(self.blocks.sum())
        self._taken = self._supplied + 2 * len(self.states)
        self.rows = self._taken + leaked

    def settled(self, dead: Masks, possible: Indexes | bool) -> Indexes:
        """The rows of the supplied demand and of the lost, along a new first axis, for these failed boundary nodes."""
        state = np.searchsorted(self.states, dead).clip(max=len(self.states) - 1)
        rows = self._supplied + np.stack([state, state + len(self.states)])
        return np.where((self.states[state] == dead) & possible, rows, self.rows).astype(np.int32)

    @cached_property
    def plain(self) -> Indexes:
        """From the rows before the widening, with those of the leak and the void one."""
        return np.append(np.arange(len(self.table)), np.arange(self._taken, self.rows + 1)).astype(np.int32)

    def targets(self) -> Indexes:
        """By a block's label and by row before the widening, the row for its demand. The last label is any lost one."""
        width, count = self.table.labels.shape
        targets = np.full((width + 1, len(self.plain)), self.rows, np.int32)
        targets[:width, :count][self.blocks] = np.arange(count, self._supplied)
        supplied, targets[width, :count] = self.settled(self.table.dead, self.table.status == LIVE)
        if self._has_hub:
            targets[0, :count] = supplied
        return targets

    def outcome(self) -> Bytes:
        """For the last table, which has no block but the hub's."""
        plain = np.where(self.table.status == UNKNOWN, UNKNOWN, VOID)
        return np.append(plain, np.repeat([LIVE, FAILED], len(self.states))).astype(np.uint8)


def loading(leaf: Carrier) -> Indexes:
    """The landing of a leaf with the three rows 1, a and b, which hang the demands a and b on its two nodes.

    Where the leaf lacks that node, a is supplied and b is lost.
    """
    table, rows = leaf.table, np.arange(len(leaf.table))
    settled, targets = leaf.settled(table.dead, table.status == LIVE), leaf.targets()
    hung = [targets[table.labels[i], rows] if i < len(table.labels) else settled[i] for i in (0, 1)]
    return np.stack([rows, *hung]).astype(np.int32)


def carried(step: Step, seam: Seam, left: Carrier, right: Carrier, joint: Carrier) -> tuple[Indexes, Indexes]:
    """The `landing` and the `tail` of the widened step."""
    labels, targets = merged_labels(left.table, right.table, seam), joint.targets()
    np.minimum(labels, seam.kept, out=labels)
    shared = np.uint64(sum(1 << j for j in set(seam.left) & set(seam.right)))

    def hanging(position: int, rows: Indexes, axis: int) -> Indexes:
        cells = labels[position].compress(rows, axis).astype(np.intp)
        cells *= targets.shape[1]
        cells += step.landing.compress(rows, axis)
        return targets.take(cells)

    def settled(ours: Masks, theirs: Masks) -> Indexes:
        ours, theirs = spread(ours, seam.left), spread(theirs, seam.right)[:, None]
        return joint.settled((ours | theirs) & np.uint64((1 << seam.kept) - 1), (ours ^ theirs) & shared == 0)

    from_left = [hanging(position, rows, 1) for position, rows in zip(seam.left, left.blocks, strict=True)]
    from_right = [hanging(position, rows, 0) for position, rows in zip(seam.right, right.blocks, strict=True)]
    return (
        np.concatenate([joint.plain.take(step.landing), *from_left, *settled(left.states, right.table.dead)], axis=1),
        np.concatenate([*from_right, *settled(left.table.dead, right.states)]),
    )

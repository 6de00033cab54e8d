"""DF-reducibility, the paper's invariant that rules out deadlock."""

from __future__ import annotations

from collections.abc import Iterable


def is_reducible(channels: Iterable[tuple[int, int]]) -> bool:
    """Whether a regular collection of channel sets is DF-reducible.

    Each channel is given as the two sets that hold its ends. A reduction merges those sets and
    drops the channel, which it cannot do once both ends are in one set. The paper shows that the
    order of reductions does not matter.
    """
    merged_into: dict[int, int] = {}

    def current(holder: int) -> int:
        while holder in merged_into:
            parent = merged_into[holder]
            merged_into[holder] = merged_into.get(parent, parent)
            holder = merged_into[holder]
        return holder

    for one, other in channels:
        one, other = current(one), current(other)
        if one == other:
            return False
        merged_into[one] = other
    return True

"""Python's sort, with the results of the library's merge sort."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import isnan
from typing import Any, TypeAlias

from datsrt.lib.data import List

# A function of an item, or None for the item itself; 1 if it rises and -1 if it falls; and the sign
# that the order takes a comparison with NaN to have.
Key: TypeAlias = tuple[Callable[[Any], Any] | None, int, int]


def by_keys(cells: List, ties_stay: bool, *keys: Key) -> list[Any]:
    """The items of a list. The first key counts most. Ties keep their order, or reverse it."""
    items = []
    while cells is not None:
        item, cells = cells
        items.append(item)
    if len(items) < 2:
        return items
    for key, _, _ in keys:
        if type(key(items[0]) if key else items[0]) is float and any(
            map(isnan, map(key, items) if key else items)
        ):
            return _merge_sort(items, ties_stay, keys)
    if not ties_stay:
        items.reverse()
    for key, direction, _ in reversed(keys):
        items.sort(key=key, reverse=direction < 0)
    return items


def _merge_sort(items: list[Any], ties_stay: bool, keys: Sequence[Key]) -> list[Any]:
    """With a NaN there is no order, and the result depends on which items are compared."""
    if len(items) < 2:
        return items
    middle = len(items) // 2
    left = _merge_sort(items[:middle], ties_stay, keys)[::-1]
    right = _merge_sort(items[middle:], ties_stay, keys)[::-1]
    merged = []
    while left and right:
        sign = _compare(left[-1], right[-1], keys)
        merged.append((left if sign < 0 or (sign == 0 and ties_stay) else right).pop())
    return merged + left[::-1] + right[::-1]


def _compare(one: Any, other: Any, keys: Sequence[Key]) -> int:
    for key, direction, unordered in keys:
        x, y = (key(one), key(other)) if key else (one, other)
        if sign := -1 if x < y else 1 if x > y else 0 if x == y else unordered:
            return sign * direction
    return 0

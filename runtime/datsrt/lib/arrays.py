"""Arrays, which are Python lists. The ATS side has proved or checked every index."""

from __future__ import annotations

from typing import Any

from datsrt.lib.data import List, items_of


class Tail:
    """An array without its first item. It shares the other cells, and stands in for a list."""

    __slots__ = ("_start", "_whole")

    def __init__(self, array: list[Any] | Tail) -> None:
        self._whole: list[Any] = array._whole if isinstance(array, Tail) else array
        self._start: int = len(self._whole) - len(array) + 1

    def __len__(self) -> int:
        return len(self._whole) - self._start

    def __getitem__(self, index: int | slice) -> object:
        return self._whole[self._shifted(index)]

    def __setitem__(self, index: int | slice, value: Any) -> None:
        self._whole[self._shifted(index)] = value

    def _shifted(self, index: int | slice) -> int | slice:
        if isinstance(index, int):
            return self._start + index
        start, stop, _ = index.indices(len(self))
        return slice(self._start + start, self._start + stop)


def filled(size: int, item: object) -> list[Any]:
    return [item] * size


def cycled(size: int, items: list[Any]) -> list[Any]:
    return [items[i % len(items)] for i in range(size)]


def from_list(cells: List) -> list[Any]:
    return list(items_of(cells))


def refill(array: list[Any], cells: List) -> None:
    array[:] = items_of(cells)


def prefix(array: list[Any], count: int) -> list[Any]:
    return array[:count]


def part(array: list[Any], start: int, count: int) -> list[Any]:
    return array[start : start + count]


def joined(first: list[Any], second: list[Any]) -> list[Any]:
    return [*first, *second]


def swap(array: list[Any], i: int, j: int) -> None:
    array[i], array[j] = array[j], array[i]


def reverse(array: list[Any], start: int, stop: int) -> None:
    array[start:stop] = array[start:stop][::-1]


def give_back(array: list[Any], i: int, lent: object, returned: object) -> None:
    """Puts a borrowed item back, but only if it changed, so that a write to the array is kept."""
    if returned is not lent:
        array[i] = returned

"""ATS lists, options and lazy values, as generated code lays them out.

A node is a tuple, or a list in a program that writes to such nodes. So new ones are lists.
"""

from collections.abc import Iterator, Reversible, Sequence
from typing import Any, TypeAlias

from datsrt.support import Lazy

List: TypeAlias = Sequence[Any] | None  # the first item, and the rest
Option: TypeAlias = Sequence[object] | None  # the value alone


def to_list(items: Reversible[object]) -> List:
    """The ATS list of the items."""
    result: List = None
    for item in reversed(items):
        result = [item, result]
    return result


def items_of(cells: List) -> Iterator[Any]:
    """The items of an ATS list."""
    while cells is not None:
        item, cells = cells
        yield item


def duplicate(lazy: Lazy) -> Lazy:
    """A second lazy value in the same state. Forcing it leaves the first as it is."""
    twin = Lazy.__new__(Lazy)
    twin.compute, twin.value = lazy.compute, lazy.value
    return twin

"""ATS lists, options and lazy values, as generated code lays them out.

A node is a tuple, or a list in a program that writes to such nodes. So new ones are lists.
"""

from collections.abc import Iterator, Reversible, Sequence
from typing import Any, TypeAlias

from datsrt.support import Lazy

List: TypeAlias = Sequence[Any] | None  # the first item, and the rest
Option: TypeAlias = Sequence[Any] | None  # the value alone


def chain(items: Reversible[object], rest: List = None) -> List:
    """The items before a list, for a program that writes to no such node."""
    for item in reversed(items):
        rest = (item, rest)
    return rest


def writable_chain(items: Reversible[object], rest: List = None) -> List:
    for item in reversed(items):
        rest = [item, rest]
    return rest


to_list = writable_chain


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

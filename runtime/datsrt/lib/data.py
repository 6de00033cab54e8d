"""ATS lists and options, as generated code lays them out."""

from collections.abc import Iterator, Reversible
from typing import Any, TypeAlias

List: TypeAlias = tuple[Any, "List"] | None
Option: TypeAlias = tuple[Any] | None


def to_list(items: Reversible[object]) -> List:
    """The ATS list of the items."""
    result: List = None
    for item in reversed(items):
        result = (item, result)
    return result


def items_of(cells: List) -> Iterator[Any]:
    """The items of an ATS list."""
    while cells is not None:
        item, cells = cells
        yield item

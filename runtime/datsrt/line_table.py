"""From a Python frame back to the ATS source, by the table in each generated module.

The table is the string `__places__`, which is read only after a failure. Its lines are

    file PATH                 the source of the rows that follow
    library                   the rows that follow are in the library
    L:C-L:C LINE NAME...      a range of Python, its source line, and the linear variables held
"""

from __future__ import annotations

from functools import lru_cache
from itertools import islice
from types import CodeType, FrameType

_Position = tuple[int, int]


class Place:
    """The source line of an operation, and the linear variables that are held while it runs."""

    __slots__ = ("held", "location")

    def __init__(self, location: str, held: tuple[str, ...]) -> None:
        self.location = location  # "FILE:LINE", or "" in the library
        self.held = held


NOWHERE = Place("", ())


def place_of(frame: FrameType, instruction: int) -> Place:
    """The operation that a frame runs at a bytecode offset."""
    namespace = frame.f_globals
    if "__places__" not in namespace:
        return NOWHERE
    # By identity, as hashing code is slow. An entry keeps its code alive, and so its id unique.
    known: dict[tuple[int, int], tuple[Place, CodeType]] = namespace.setdefault("__found__", {})
    key = id(frame.f_code), instruction
    if key not in known:
        known[key] = _find(namespace["__places__"], frame.f_code, instruction), frame.f_code
    return known[key][0]


def _find(table: str, code: CodeType, instruction: int) -> Place:
    first, last, left, right = next(islice(code.co_positions(), max(instruction, 0) // 2, None))
    if first is None or last is None:
        return NOWHERE
    rows = _parse(table)
    if left is None or right is None:  # python -X no_debug_ranges
        around = [row for row in rows if row[0][0] <= first <= row[1][0]]
    else:
        around = [row for row in rows if row[0] <= (first, left) and (last, right) <= row[1]]
    # Ranges nest, and outer ones come first.
    return around[-1][2] if around else NOWHERE


@lru_cache(maxsize=8)
def _parse(table: str) -> list[tuple[_Position, _Position, Place]]:
    rows = []
    path = ""
    for line in filter(None, table.split("\n")):
        head, _, rest = line.partition(" ")
        if head in ("file", "library"):
            path = rest
            continue
        start, end = map(_position, head.split("-"))
        source_line, *held = rest.split()
        rows.append((start, end, Place(path and f"{path}:{source_line}", tuple(held))))
    rows.sort(key=lambda row: (row[0], -row[1][0], -row[1][1]))
    return rows


def _position(text: str) -> _Position:
    line, column = text.split(":")
    return int(line), int(column)

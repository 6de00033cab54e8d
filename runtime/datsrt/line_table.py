"""From a Python frame back to its line in the ATS source. Only messages depend on this.

A generated module ends in a table, which is read only after a failure. Its lines are

    file PATH           the source of the rows that follow
    L:C-L:C LINE        a range of the Python, and its line in that source
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from itertools import islice
from types import CodeType, FrameType

TYPE_CHECKING = False  # importing typing would add 5 ms to every start
if TYPE_CHECKING:
    from typing import Any

_Position = tuple[int, int]


class Place:
    __slots__ = ("location", "names")

    def __init__(self, location: str, names: tuple[str, ...] = ()) -> None:
        self.location = location  # "FILE:LINE", or "" in the library
        self.names = names  # any further words of its row


NOWHERE = Place("")


class LineTable:
    """`length` lines of code stand before the table, with this checksum."""

    def __init__(self, length: int, checksum: int | None, table: str) -> None:
        self._length, self._checksum, self._table = length, checksum, table
        # Lines that were put above the code, such as a licence, have moved it all alike.
        self._shift = 0 if checksum is None else sys._getframe(1).f_lineno - 1 - length
        self._rows: list[tuple[_Position, _Position, Place]] | None = None
        self._elsewhere = NOWHERE
        # By identity, as hashing code is slow. An entry keeps its code alive, and its id unique.
        self._found: dict[tuple[int, int], tuple[Place, CodeType]] = {}

    def place(self, frame: FrameType, instruction: int) -> Place:
        key = id(frame.f_code), instruction
        if key not in self._found:
            self._found[key] = self._find(frame, instruction), frame.f_code
        return self._found[key][0]

    def _find(self, frame: FrameType, instruction: int) -> Place:
        if self._rows is None:
            self._rows = self._read(frame.f_globals)
        positions = islice(frame.f_code.co_positions(), max(instruction, 0) // 2, None)
        first, last, left, right = next(positions)
        if first is None or last is None:
            return self._elsewhere
        first, last = first - self._shift, last - self._shift
        if left is None or right is None:  # python -X no_debug_ranges
            around = [row for row in self._rows if row[0][0] <= first <= row[1][0]]
        else:
            start, end = (first, left), (last, right)
            around = [row for row in self._rows if row[0] <= start and end <= row[1]]
        # Ranges nest, and outer ones come first.
        return around[-1][2] if around else self._elsewhere

    def _read(self, namespace: dict[str, Any]) -> list[tuple[_Position, _Position, Place]]:
        if self._checksum is not None and self._checksum != self._checksum_of(namespace):
            path = self._table.split("\n")[1].removeprefix("file ")
            self._elsewhere = Place(f"{path} (cannot tell the line: the module has been changed)")
            return []
        return sorted(_rows(self._table), key=lambda row: (row[0], -row[1][0], -row[1][1]))

    def _checksum_of(self, namespace: dict[str, Any]) -> int | None:
        from linecache import getlines
        from zlib import crc32

        if "__source__" in namespace:  # from `run_source`
            lines = [f"{line}\n" for line in namespace["__source__"].split("\n")]
        else:
            lines = getlines(namespace.get("__file__", ""), namespace)
        code = "".join(lines[self._shift : self._shift + self._length])
        return crc32(code.encode("utf-8", "surrogatepass")) if self._shift >= 0 else None


class SourceLines(LineTable):
    """For code that was compiled with its source's own positions, by `datsc.emit.positions`.

    `files` has the name that messages give each file. An end column in `places` stands for another
    place than the line's own, as for code that was copied from another file.
    """

    def __init__(self, files: dict[str, str], places: dict[int, str]) -> None:
        super().__init__(0, None, "")
        self._files, self._places = files, places

    def _find(self, frame: FrameType, instruction: int) -> Place:
        positions = islice(frame.f_code.co_positions(), max(instruction, 0) // 2, None)
        line, _, _, column = next(positions)
        if column is not None and column in self._places:
            return Place(self._places[column])
        path = self._files.get(frame.f_code.co_filename)
        return Place(f"{path}:{line}") if path and line else NOWHERE


def place_of(frame: FrameType, instruction: int) -> Place:
    """The operation that a frame runs at a bytecode offset."""
    namespace = frame.f_globals
    if "__places__" in namespace and "__lines__" not in namespace:  # see `compatibility`
        namespace["__lines__"] = LineTable(0, None, namespace["__places__"])
    table = namespace.get("__lines__")
    return table.place(frame, instruction) if isinstance(table, LineTable) else NOWHERE


def location_of(frame: FrameType | None) -> str:
    """Where the nearest running call outside the library is."""
    while frame is not None:
        if location := place_of(frame, frame.f_lasti).location:
            return location
        frame = frame.f_back
    return ""


def _rows(table: str) -> Iterator[tuple[_Position, _Position, Place]]:
    path = ""
    for line in filter(None, table.split("\n")):
        head, _, rest = line.partition(" ")
        if head in ("file", "library"):
            path = rest
            continue
        start, end = map(_position, head.split("-"))
        source_line, *names = rest.split()
        yield start, end, Place(path and f"{path}:{source_line}", tuple(names))


def _position(text: str) -> _Position:
    line, column = text.split(":")
    return int(line), int(column)

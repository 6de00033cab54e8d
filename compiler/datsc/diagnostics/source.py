"""Source texts and places in them."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple


class Source:
    """One file's text, decoded, with no byte-order mark and with "\\n" line ends."""

    def __init__(self, path: str, text: str, *, in_library: bool = False) -> None:
        self.path = path
        self.text = text
        self.in_library = in_library

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n")[:-1])]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset, both counted from 1, in characters."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def line_text(self, line: int) -> str:
        start = self._line_starts[line - 1]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]


class Span(NamedTuple):
    """The characters of `source` from `start` up to, and without, `end`."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def comment(self) -> str:
        """The text of the comment that ends on the line above."""
        lines: list[str] = []
        for number in range(self.line - 1, 0, -1):
            line = self.source.line_text(number).strip()
            if not line.startswith("//"):
                break
            lines.insert(0, line.lstrip("/"))
        if not lines and self.line > 1 and self.source.line_text(self.line - 1).endswith("*)"):
            above = self.source.text[: self.source.text.rfind("\n", 0, self.start)]
            before, _, inside = above[:-2].rpartition("(*")
            if not before.rpartition("\n")[2].strip() and "*)" not in inside:
                lines = [line.strip().strip("*").strip() for line in inside.split("\n")]
        margin = min((len(x) - len(x.lstrip()) for x in lines if x.strip()), default=0)
        return "\n".join(line[margin:] for line in lines).strip()

    @property
    def last_character(self) -> Span:
        return Span(self.source, max(self.start, self.end - 1), self.end)

    def opening(self, part: Span) -> Span:
        """From this span's start to the end of a part of it, as `if x` of a whole `if`."""
        return Span(self.source, self.start, self.start).to(part)

    def to(self, other: Span) -> Span:
        """From here to the end of `other`; just this span where a macro tore the two apart."""
        if other.source is not self.source or other.end < self.start:
            return self
        return tuple.__new__(Span, (self.source, self.start, other.end))  # skips a Python call

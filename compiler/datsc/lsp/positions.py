"""Between offsets in a source and the editor's positions, whose columns count code units."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from lsprotocol import types as lsp

from datsc.diagnostics.source import Source, Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """pygls's own conversion also ends lines at form feeds and U+2028, which editors do not."""

    def __init__(self, encoding: str) -> None:
        self._codec, self._unit = _CODECS[encoding]

    def offset(self, source: Source, position: lsp.Position) -> int:
        """A position past the end of its line, or of the file, is that end."""
        lines = source.text.split("\n")
        if position.line >= len(lines):
            return len(source.text)
        ends = list(accumulate(map(self._units, lines[position.line])))
        start = sum(map(len, lines[: position.line])) + position.line
        return start + bisect_right(ends, position.character)

    def range(self, span: Span) -> lsp.Range:
        source, start, end = span
        return lsp.Range(self._position(source, start), self._position(source, end))

    def _position(self, source: Source, offset: int) -> lsp.Position:
        line, column = source.position(offset)
        return lsp.Position(line - 1, self._units(source.line_text(line)[: column - 1]))

    def _units(self, text: str) -> int:
        return len(text.encode(self._codec, "surrogatepass")) // self._unit

"""Diagnostics as text for people and as JSON for tools."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from datsc.diagnostics.report import Diagnostic
from datsc.diagnostics.source import Span

_MAX_COLUMNS = 120  # of a quoted line
_LEAD_COLUMNS = 40  # kept before the mark, where a line is clipped
_TAB_COLUMNS = 4
_CLIPPED = "..."

# ANSI styles.
_SEVERITY = {"error": "1;31", "warning": "1;33"}
_FRAME = "1;34"
_BOLD = "1"


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Sorted by place, without repeats. What concerns a whole file follows that file's lines."""
    file_ranks: dict[str, int] = {}
    by_place: dict[tuple[int, bool, int, int, str, str], Diagnostic] = {}
    for diagnostic in diagnostics:
        source, start, end = diagnostic.span
        rank = file_ranks.setdefault(source.path, len(file_ranks))
        key = (rank, not source.text, start, end, diagnostic.code, diagnostic.message)
        by_place.setdefault(key, diagnostic)
    # Faults that start at one place stay in the order found: the first is usually the cause.
    return [by_place[key] for key in sorted(by_place, key=lambda key: key[:3])]


def render_text(diagnostics: Sequence[Diagnostic], *, colour: bool = False) -> str:
    return "\n".join(_Layout(diagnostic, colour).text() for diagnostic in diagnostics)


def render_json(diagnostics: Sequence[Diagnostic]) -> str:
    import json

    records = [
        {
            **_json_place(diagnostic.span),
            "severity": diagnostic.severity,
            "code": diagnostic.code,
            "message": diagnostic.message,
            "label": diagnostic.label,
            "related": [
                {**_json_place(span), "message": message} for span, message in diagnostic.related
            ],
            "notes": diagnostic.notes,
        }
        for diagnostic in diagnostics
    ]
    return json.dumps(records, indent=2) + "\n"


def _json_place(span: Span) -> dict[str, str | int]:
    line, column = span.source.position(span.start)
    end_line, end_column = span.source.position(span.end)
    return {
        "file": span.source.path,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    }


class _Layout:
    """One diagnostic: a heading, the quoted places beside one gutter, then the notes."""

    def __init__(self, diagnostic: Diagnostic, colour: bool) -> None:
        self._diagnostic = diagnostic
        self._colour = colour
        spans = [diagnostic.span, *(related.span for related in diagnostic.related)]
        self._margin = " " * max(len(str(span.line)) for span in spans)

    def text(self) -> str:
        return "".join(f"{line}\n" for line in self._lines())

    def _lines(self) -> Iterator[str]:
        code, span, message, label, related, notes, severity = self._diagnostic
        style = _SEVERITY[severity]
        kind = self._paint(f"{severity}[{code}]", style)
        yield f"{_place(span)}: {kind}: {self._paint(_printable(message), _BOLD)}"
        if span.source.text:
            yield self._paint(f"{self._margin} |", _FRAME)
            yield from self._quote(span, "^", label, style)
        for other in related:
            yield f"{self._margin}{self._paint('-->', _FRAME)} {_place(other.span)}"
            yield from self._quote(other.span, "-", other.message, _FRAME)
        for note in notes:
            first, *rest = map(_printable, note.split("\n"))
            yield f"{self._margin} {self._paint('=', _FRAME)} {first}"
            yield from (f"{self._margin}   {line}" for line in rest)

    def _quote(self, span: Span, mark: str, label: str, style: str) -> Iterator[str]:
        line, column = span.source.position(span.start)
        start = column - 1
        shown, indent, width = _excerpt(
            span.source.line_text(line), start, start + span.end - span.start
        )
        marks = self._paint(f"{mark * width} {_printable(label)}".rstrip(), style)
        yield f"{self._paint(f'{line:>{len(self._margin)}} |', _FRAME)} {shown}".rstrip()
        yield f"{self._paint(f'{self._margin} |', _FRAME)} {' ' * indent}{marks}"

    def _paint(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self._colour else text


def _place(span: Span) -> str:
    line, column = span.source.position(span.start)
    return f"{_printable(span.source.path)}:{line}:{column}"


def _excerpt(line: str, start: int, end: int) -> tuple[str, int, int]:
    """What to show of a line, and the columns before and under `line[start:end]` in that."""
    # Slicing first keeps the cost for each diagnostic constant, even on one enormous line.
    reach = 2 * _MAX_COLUMNS
    before = _printable(line[max(start - reach, 0) : start])
    marked = _printable(line[start : min(end, start + reach)])
    after = _printable(line[end : end + reach])
    if _columns(before + marked + after) > _MAX_COLUMNS:
        if _columns(before) > _LEAD_COLUMNS and _columns(before + marked) > _MAX_COLUMNS:
            before = _CLIPPED + _fit(before[::-1], _LEAD_COLUMNS)[::-1]
        rest = _fit(marked + after, _MAX_COLUMNS - _columns(before))
        ending = _CLIPPED if rest != marked + after else ""
        marked, after = rest[: len(marked)], rest[len(marked) :] + ending
    return before + marked + after, _columns(before), max(_columns(marked), 1)


def _fit(text: str, columns: int) -> str:
    """The longest start of `text` that takes no more than `columns`."""
    for length, character in enumerate(text):
        columns -= _columns(character)
        if columns < 0:
            return text[:length]
    return text


def _columns(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me")
    )


def _printable(text: str) -> str:
    """Spells out invisible characters, which could otherwise steer the terminal."""
    text = text.replace("\t", " " * _TAB_COLUMNS)
    return "".join(
        character if character.isprintable() else f"<U+{ord(character):04X}>" for character in text
    )

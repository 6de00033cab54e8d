"""Parses again only the declarations around an edit. The result is that of a whole parse."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from datsc.diagnostics.report import Report
from datsc.diagnostics.source import Source, Span
from datsc.syntax import parser
from datsc.syntax.surface import Declaration, Node, nodes


class _Parsed(NamedTuple):
    declaration: Declaration
    nodes: list[Node]  # all that are in it, so that moving it takes no walk

    def move(self, source: Source, shift: int) -> None:
        for node in self.nodes:
            _, start, end = node.span
            node.span = tuple.__new__(Span, (source, start + shift, end + shift))


class Reparser:
    """Keeps each file's last tree with no syntax error. A new tree spoils the one before it."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, bool], tuple[str, list[_Parsed]]] = {}

    def parse(self, source: Source, report: Report, *, interface: bool) -> list[Declaration] | None:
        key = source.path, interface
        parsed = _edited(*self._known[key], source, interface) if key in self._known else None
        if parsed is None:
            whole = parser.parse(source, report, interface=interface)
            if whole is None:
                return None
            parsed = _listed(whole)
        self._known[key] = source.text, parsed
        return [each.declaration for each in parsed]


def _listed(declarations: list[Declaration]) -> list[_Parsed]:
    return [_Parsed(each, list(dict.fromkeys(nodes(each)))) for each in declarations]


def _edited(
    old: str, earlier: list[_Parsed], source: Source, interface: bool
) -> list[_Parsed] | None:
    """None if the edit has a syntax error, or reaches further, as an unclosed comment does.

    One unchanged declaration on each side is parsed too. The edit may continue the first, as with
    `and`. If the second comes out where it was, then the parser is in step again.
    """
    new, spans = source.text, [each.declaration.span for each in earlier]
    if len(new) > parser.MAX_CHARACTERS:
        return None
    changed = bisect_left(spans, True, key=lambda span: not new.startswith(old[: span.end + 1]))
    first = max(changed - 1, 0)
    last = bisect_left(spans, True, changed, key=lambda span: new.endswith(old[span.start :]))
    shift, before, after = len(new) - len(old), earlier[:first], earlier[last + 1 :]
    start = spans[first].start if before else 0
    end = spans[last].end + shift if after else len(new)
    middle = parser.parse_part(Span(source, start, end), Report(), interface=interface)
    if not middle or (after and middle[-1].span != (source, spans[last].start + shift, end)):
        return None
    for each in before:
        each.move(source, 0)
    for each in after:
        each.move(source, shift)
    return [*before, *_listed(middle), *after]

"""The names of the resolved tree: which one is at a place, and which are in scope there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from datsc.check.state.walks import descendants
from datsc.diagnostics.source import Span
from datsc.lsp.analysis import Analysis, touches
from datsc.resolve import tree


class Occurrence(NamedTuple):
    """A name as written, and what it may mean."""

    span: Span
    symbols: Sequence[tree.Symbol]


def name_at(analysis: Analysis, offset: int) -> Occurrence | None:
    """The use or the binding of a name. A cursor just after a name is on it too."""
    cursor = Span(analysis.source, offset, offset)
    found = [
        Occurrence(span, [symbol])
        for span, symbol in analysis.program.references
        if touches(span, cursor)
    ]
    for declaration in _top_level(analysis.program.files):
        for node in descendants(declaration) if touches(declaration.span, cursor) else ():
            if isinstance(node, tree.Overloaded) and node.span.text.endswith(node.name):
                found.append(Occurrence(node.span, [symbol for symbol, _ in node.candidates]))
            elif isinstance(node, tree.Functions):
                found += [Occurrence(symbol.span, [symbol]) for symbol, _ in node.functions]
            elif isinstance(node, _BINDERS):
                found.append(Occurrence(node.symbol.span, [node.symbol]))
    here = [each for each in found if touches(each.span, cursor)]
    best = min(here, key=lambda o: (o.span.end == offset, o.span.end - o.span.start), default=None)
    if best and len(best.symbols) > 1:
        chosen = analysis.types_at(offset).recorder.meanings.get(best.span)
        return Occurrence(best.span, [chosen]) if chosen else best
    return best


_BINDERS = (tree.Variable, tree.MutableVariable, tree.Extern, tree.Constructor)


def _top_level(nodes: Sequence[tree.Declaration]) -> Iterator[tree.Declaration]:
    for node in nodes:
        if isinstance(node, tree.Group):
            yield from _top_level([*node.head, *node.body])
        else:
            yield node


def values_in_scope(analysis: Analysis, cursor: Span) -> list[tree.Symbol]:
    """The program's own values that a name at the cursor can mean, innermost first."""
    found: list[tree.Symbol] = []
    _enter(analysis.program.files, cursor, found)
    return list({symbol.name: symbol for symbol in found}.values())[::-1]


def _enter(nodes: Sequence[tree.Declaration], cursor: Span, found: list[tree.Symbol]) -> bool:
    """Adds what is bound up to the cursor. Tells whether that is among these declarations."""
    for node in nodes:
        if isinstance(node, tree.Group):
            inside: list[tree.Symbol] = []
            if _enter([*node.head, *node.body], cursor, inside):
                found += inside
                return True
        elif node.span.source is cursor.source and node.span.start > cursor.end:
            return True
        elif touches(node.span, cursor):
            if isinstance(node, tree.Functions) and node.recursive:
                found += _bound(node)
            _descend(node, cursor, found)
            return True
        found += _bound(node)
    return False


def _descend(part: object, cursor: Span, found: list[tree.Symbol]) -> None:
    if isinstance(part, tree.Node):
        if not touches(part.span, cursor):
            return
        if isinstance(part, tree.Block):
            if part.result and touches(part.result.span, cursor):  # it may precede a `where`
                found += _bound(*part.declarations)
                _descend(part.result, cursor, found)
            else:
                _enter(part.declarations, cursor, found)
            return
        if isinstance(part, tree.Lambda):
            found += _variables(*part.parameters)
        elif isinstance(part, tree.Clause):
            found += _variables(part.pattern)
        part = list(vars(part).values())
    if type(part) is list or type(part) is tuple:
        for inner in part:
            _descend(inner, cursor, found)


def _bound(*nodes: tree.Declaration) -> Iterator[tree.Symbol]:
    for node in nodes:
        match node:
            case tree.Values():
                yield from _variables(*(pattern for pattern, _ in node.bindings))
            case tree.Functions():
                yield from (symbol for symbol, _ in node.functions)
            case tree.Extern() | tree.MutableVariable():
                yield node.symbol
            case tree.DataTypes():
                yield from (each.symbol for type in node.types for each in type.constructors)
            case tree.Multiparty():
                yield node.create
            case tree.ExceptionDeclaration():
                yield node.constructor.symbol
            case tree.Group():
                yield from _bound(*node.body)


def _variables(*patterns: tree.Pattern) -> Iterator[tree.Symbol]:
    inside = (node for pattern in patterns for node in descendants(pattern))
    return (node.symbol for node in inside if isinstance(node, tree.Variable))

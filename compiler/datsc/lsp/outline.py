"""The symbols of one document, as written: a `datasession` is one type with its labels."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from lsprotocol import types as lsp
from lsprotocol.types import SymbolKind

from datsc.diagnostics.source import Source
from datsc.lsp.positions import Positions
from datsc.syntax import surface as s
from datsc.syntax.repair import parse_repaired

_KINDS: dict[type[s.Definitions], SymbolKind] = {
    s.Statics: SymbolKind.Class,
    s.Macros: SymbolKind.Constant,
    s.Variables: SymbolKind.Variable,
}
# Readers and writers of JSON limit its depth, some to 128 levels. A symbol takes two.
_MOST_LEVELS = 32


def outline(
    source: Source, positions: Positions, kinds: Collection[int]
) -> list[lsp.DocumentSymbol]:
    """`kinds` are those that the editor knows."""
    declarations = parse_repaired(source, interface=source.path.endswith(".sats")).declarations
    member = SymbolKind.EnumMember if SymbolKind.EnumMember in kinds else SymbolKind.Constructor
    return _within(_MOST_LEVELS, _Outline(positions, member).symbols(declarations))


def as_flat_list(symbols: Sequence[lsp.DocumentSymbol], uri: str) -> list[lsp.SymbolInformation]:
    return [
        lsp.SymbolInformation(
            lsp.Location(uri, symbol.range), symbol.name, symbol.kind, container_name=container
        )
        for symbol, container in _descendants(symbols)
    ]


def _within(levels: int, symbols: Sequence[lsp.DocumentSymbol]) -> list[lsp.DocumentSymbol]:
    """Deeper symbols move up to the last level."""
    kept = list(symbols) if levels > 1 else [symbol for symbol, _ in _descendants(symbols)]
    for symbol in kept:
        symbol.children = _within(levels - 1, symbol.children or ()) if levels > 1 else []
    return kept


def _descendants(
    symbols: Sequence[lsp.DocumentSymbol], container: str | None = None
) -> Iterator[tuple[lsp.DocumentSymbol, str | None]]:
    for symbol in symbols:
        yield symbol, container
        yield from _descendants(symbol.children or (), symbol.name)


class _Outline:
    def __init__(self, positions: Positions, member_kind: SymbolKind) -> None:
        self._positions = positions
        self._member_kind = member_kind

    def symbols(self, nodes: Sequence[s.Declaration]) -> list[lsp.DocumentSymbol]:
        # A name that the repair has made up has no text.
        return [symbol for node in nodes for symbol in self._declared(node) if symbol.name]

    def _declared(self, node: s.Declaration) -> Iterator[lsp.DocumentSymbol]:
        match node:
            case s.Definitions():
                kind = _KINDS.get(type(node), SymbolKind.Function)
                for each in node.definitions:
                    yield self._symbol(each.name, each, kind, self._helpers(each.body))
            case s.Implement():
                yield self._symbol(node.target, node, SymbolKind.Function, self._helpers(node.body))
            case s.Values():
                for pattern, _ in node.bindings:
                    for name in _names(pattern):
                        yield self._symbol(name, node, SymbolKind.Variable)
            case s.DataTypes():
                for data in node.types:
                    kind = SymbolKind.Interface if data.chooser else SymbolKind.Enum
                    yield self._symbol(data.name, data, kind, self._members(data.constructors))
                yield from (self._symbol(d.name, d, SymbolKind.Class) for d in node.definitions)
            case s.Multiparty():
                yield from (self._symbol(p.name, p, SymbolKind.Interface) for p in node.parts)
            case s.Exceptions():
                yield from self._members(node.constructors)
            case s.Define():
                yield self._symbol(node.name, node, SymbolKind.Constant)
            case s.Local():
                yield from self.symbols([*node.head, *node.body])
            case s.Conditional():
                yield from self.symbols([*node.then, *node.otherwise])

    def _members(self, constructors: Sequence[s.Constructor]) -> list[lsp.DocumentSymbol]:
        named = [each for each in constructors if each.name.span.text]
        return [self._symbol(each.name, each, self._member_kind) for each in named]

    def _helpers(self, body: s.Term | None) -> list[lsp.DocumentSymbol]:
        """The functions in a body's own `let` or `where`."""
        inside = body.declarations if isinstance(body, s.Block) else ()
        return self.symbols([each for each in inside if isinstance(each, s.Functions)])

    def _symbol(
        self,
        name: s.Term,
        whole: s.Node,
        kind: SymbolKind,
        children: Sequence[lsp.DocumentSymbol] = (),
    ) -> lsp.DocumentSymbol:
        extent, selection = self._positions.range(whole.span), self._positions.range(name.span)
        return lsp.DocumentSymbol(name.span.text, kind, extent, selection, children=children)


def _names(pattern: s.Term) -> Iterator[s.Word]:
    """The variables of a pattern that is made of names, annotations and tuples."""
    match pattern:
        case s.Word() if pattern.text != "_":
            yield pattern
        case s.Annotated():
            yield from _names(pattern.term)
        case s.Parens():
            for item in pattern.items:
                yield from _names(item)

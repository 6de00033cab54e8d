"""Spells a `datasession` out as the paper's declarations, as surface trees and as text.

What the program wrote is shared, not copied, and each new name stands where the name that it is
made from was written. So every later message points into the declaration as written.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from datsc.diagnostics.source import Span
from datsc.syntax import surface as s


class Sides(NamedTuple):
    """The types of the two ends, and the prefixes of their names."""

    choosing: str
    reading: str
    chooser_prefix: str
    reader_prefix: str


_BY_NEGATIVE = Sides("chneg", "chpos", "channeg_", "chanpos_")
_BY_POSITIVE = Sides("chpos", "chneg", "chanpos_", "channeg_")
SIDES = {
    "chneg": _BY_NEGATIVE,
    "channeg": _BY_NEGATIVE,
    "chpos": _BY_POSITIVE,
    "chanpos": _BY_POSITIVE,
}


class Parameter(NamedTuple):
    name: s.Word | None
    sort: s.Term
    base_sort: s.Term  # `int` for `nat`


class Label(NamedTuple):
    written: s.Constructor
    indices: Sequence[s.Term]
    continuation: s.Term


class Protocol(NamedTuple):
    """One well-formed protocol of a `datasession`."""

    name: s.Word
    parameters: Sequence[Parameter]
    by: s.Word  # the `chneg` of `by chneg`
    labels: Sequence[Label]

    @property
    def sides(self) -> Sides:
        return SIDES[self.by.text]


def abstract_type(name: s.Word, parameters: Sequence[Parameter]) -> s.Statics:
    span = name.span
    items = [s.Parens(span, [each.base_sort for each in parameters])] if parameters else []
    definition = s.Definition(span, name, s.Header(span, items), None)
    return s.Statics(span, s.Word(span, "abstype"), (), [definition])


def tags(protocol: Protocol) -> s.DataTypes:
    """The last index of a tag is what the channel goes on as."""
    span, prefix = protocol.by.span, protocol.sides.reader_prefix
    parameters = [
        s.Annotated(name.span, name, sort) if name else base_sort
        for name, sort, base_sort in protocol.parameters
    ]
    constructors = [
        s.Constructor(
            written.span,
            written.quantifiers,
            _prefixed(prefix, written.name),
            s.Parens(written.span, [*indices, continuation]),
            None,
        )
        for written, indices, continuation in protocol.labels
    ]
    header = [s.Parens(span, [*parameters, s.Word(span, "type")])]
    made = s.DataType(span, s.Word(span, prefix + protocol.name.text), header, None, constructors)
    return s.DataTypes(span, s.Word(span, "datatype"), [made], ())


def reader(protocol: Protocol) -> s.Externs:
    """Its quantifiers have no guards: the reader learns them from the tag."""
    span, sides = protocol.name.span, protocol.sides
    name = _prefixed(sides.reader_prefix, protocol.name)
    taken = {protocol.name.text, *[each.name.text for each in protocol.parameters if each.name]}
    fresh = _fresh_names("i", span, taken)
    variables = [each.name or next(fresh) for each in protocol.parameters]
    quantifiers = [
        s.Brackets(span, "{", [([variable], each.base_sort)])
        for variable, each in zip(variables, protocol.parameters, strict=True)
    ]
    rest = next(_fresh_names("ss", span, taken))
    outcome = s.Brackets(span, "#[", [([rest], s.Word(span, "type"))])
    result = s.Operation(span, outcome, [_applied(name, [*variables, rest])])
    channel = _channel(sides.reading, _applied(protocol.name, variables), rest, span)
    return _extern(name, [*quantifiers, channel], result)


def chooser(protocol: Protocol, label: Label) -> s.Externs:
    written, sides = label.written, protocol.sides
    span = written.name.span
    named = [
        s.Brackets(span, "{", [([name], sort)]) for name, sort, _ in protocol.parameters if name
    ]
    before = _applied(protocol.name, label.indices)
    channel = _channel(sides.choosing, before, label.continuation, span)
    items: list[s.Term] = [*named, *written.quantifiers, channel]
    return _extern(_prefixed(sides.chooser_prefix, written.name), items, s.Word(span, "void"))


def _prefixed(prefix: str, word: s.Word) -> s.Word:
    return s.Word(word.span, prefix + word.text)


def _fresh_names(stem: str, span: Span, taken: set[str]) -> Iterator[s.Word]:
    names = (f"{stem}{number or ''}" for number in count())
    return (s.Word(span, name) for name in names if name not in taken)


def _applied(head: s.Word, arguments: Sequence[s.Term]) -> s.Term:
    return s.Apply(head.span, head, s.Parens(head.span, arguments)) if arguments else head


def _channel(end: str, before: s.Term, after: s.Term, span: Span) -> s.Parens:
    """`(!end(before) >> end(after))`"""
    lent = s.Operation(span, s.Word(span, "!"), [_applied(s.Word(span, end), [before])])
    operands = [lent, _applied(s.Word(span, end), [after])]
    return s.Parens(span, [s.Operation(span, s.Word(span, ">>"), operands)])


def _extern(name: s.Word, items: Sequence[s.Term], result: s.Term) -> s.Externs:
    span = name.span
    definition = s.Definition(span, name, s.Header(span, items, None, result), None)
    return s.Externs(span, s.Word(span, "fun"), (), [definition])


def as_text(expansion: Sequence[s.Declaration], written: s.DataTypes) -> str:
    """The source text of an expansion. The parts that were written keep their spelling."""
    return "\n".join(map(_Printer(written).declaration, expansion))


class _Printer:
    def __init__(self, written: s.DataTypes) -> None:
        constructors = [each for type_ in written.types for each in type_.constructors]
        self._quantifiers = {each for one in constructors for each in one.quantifiers}

    def declaration(self, node: s.Declaration) -> str:
        if isinstance(node, s.DataTypes):
            (tags,) = node.types
            lines = [f"datatype {tags.name.text}{self._all(tags.parameters)} ="]
            for each in tags.constructors:
                start = self._all([*each.quantifiers, each.name])
                lines.append(f"  | {start}{self._all([each.indices])} of ()")
            return "\n".join(lines)
        assert isinstance(node, s.Definitions)
        if node.keyword.text == "stadef":
            return "stadef " + " and ".join(each.span.text for each in node.definitions)
        (definition,) = node.definitions
        items = definition.header.items
        if isinstance(node, s.Statics):
            return f"abstype {self._term(definition.name)}{self._all(items)}"
        start, result = self._all([definition.name, *items[:-1]]), definition.header.result
        return f"extern fun {start}\n  {self._term(items[-1])}: {self._all([result])}"

    def _all(self, terms: Sequence[s.Term | None], separator: str = " ") -> str:
        return separator.join(self._term(term) for term in terms if term)

    def _term(self, term: s.Term) -> str:
        match term:
            case s.Word():
                return term.text
            case s.Parens(marked=False, proofs=0):
                return f"({self._all(term.items, ', ')})"
            case s.Annotated():
                return self._all([term.term, term.type], ": ")
            case s.Apply():
                return self._all([term.head, term.argument], "")
            case s.Operation(operands=[left, right]):
                return self._all([left, term.operator, right])
            case s.Operation(operands=[operand]):
                gap = " " if isinstance(term.operator, s.Brackets) else ""
                return self._all([term.operator, operand], gap)
            case s.Brackets(groups=[([name], sort)]) if term not in self._quantifiers:
                closer = "}" if term.opener == "{" else "]"
                return term.opener + self._all([name, sort], ": ") + closer
        return term.span.text

"""Which values a list of patterns leaves out, and whether the indices rule those out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias

from datsc.check.state.context import Context, fail
from datsc.check.terms import operators
from datsc.check.terms.rewriting import unfold
from datsc.check.terms.sorts import BOOL, INT
from datsc.check.terms.terms import App, Constructor, Int, Record, Term
from datsc.check.types.refinement import enter_constructor
from datsc.check.types.unknowns import opened
from datsc.diagnostics.report import Diagnostic, Related
from datsc.diagnostics.source import Span

_MOST_STEPS = 200_000
_MOST_MISSING = 5_000
_MOST_ALTERNATIVES = 8


class Literal(NamedTuple):
    value: int | float | bool | str
    is_char: bool = False


class Fields(NamedTuple):
    labels: tuple[str, ...]


class Others(NamedTuple):
    """Any value but these."""

    excluded: tuple[object, ...]


class Node(NamedTuple):
    head: Constructor | Literal | Fields | Others
    items: tuple[Shape, ...] = ()


Shape: TypeAlias = Node | None  # None matches everything
_Row: TypeAlias = tuple[Shape, ...]


class Coverage:
    """The clauses of one match that have no guard."""

    def __init__(self, cx: Context, subject: Term, span: Span) -> None:
        self.cx = cx
        self.subject = subject
        self.span = span
        self.rows: list[_Row] = []
        self._steps = 0

    def add(self, shape: Shape) -> None:
        self.rows.append((shape,))

    def reach(self, shape: Shape) -> bool:
        """Whether a clause can be reached. Assumes that the earlier ones did not match."""
        if shape and all(row and row.head != shape.head for (row,) in self.rows):
            return True  # the usual case: each clause has a constructor of its own
        ways = [row[0] for row in islice(self._start(shape), _MOST_ALTERNATIVES + 1)]
        cx = self.cx
        if ways == [shape] or not (self.subject.newest or self.subject.flexible):
            pass
        elif len(ways) == 1:
            self._assume(ways[0], self.subject)
        elif 1 < len(ways) <= _MOST_ALTERNATIVES:
            cases = []
            for way in ways:
                before = cx.facts.solver.facts
                with cx.facts.supposing():
                    self._assume(way, self.subject)
                    cases.append(operators.conjunction(cx.facts.solver.since(before)))
            cx.facts.solver.assume(operators.disjunction(cases))
        return bool(ways)

    def check_exhaustive(self, mode: str, keyword: str) -> None:
        cx = self.cx
        if mode == "-" or cx.mode.trusting:
            return
        missing = []
        labels: list[Related] = []
        for number, (shape,) in enumerate(self._start(None)):
            if number > _MOST_MISSING:
                self._give_up()
            before = cx.facts.solver.facts
            with cx.facts.supposing():
                self._assume(shape, self.subject)
                silent = cx.facts.solver.facts is before and not before.height
                if silent or cx.facts.solver.failure(operators.FALSE):
                    missing.append(_spell(shape))
                    labels += _as_label(shape)
            if len(missing) > 3:
                missing[3] = "..."
                break
        if missing:
            way = f"add a clause, or write {keyword}- to fail at run time"
            way = "a proof must cover every case" if cx.mode.proof else way
            way = way.replace("add a clause", "use case+") if keyword == "val" else way
            message = f"this {keyword} does not cover {', '.join(missing)}"
            notes = (f"help: {way}",)
            diagnostic = Diagnostic("match-missing", self.span, message, "", (*labels[:3],), notes)
            cx.report.add(diagnostic if mode == "+" else diagnostic._replace(severity="warning"))

    def _give_up(self) -> None:
        fail("limit-match", self.span, "this match has too many combinations to check")

    def _start(self, shape: Shape) -> Iterator[_Row]:
        self._steps = 0
        return self._uncovered(self.rows, (shape,))

    def _uncovered(self, rows: Sequence[_Row], wanted: _Row) -> Iterator[_Row]:
        """The parts of `wanted` that no row matches."""
        self._steps += 1
        if self._steps > _MOST_STEPS:
            self._give_up()
        if not rows:
            yield wanted
            return
        if not any(rows[0]) or not any(rows[-1]):
            return
        first, rest = wanted[0], wanted[1:]
        rest_rows = []
        by_head: dict[object, list[_Row]] = {}
        for row in rows:
            if row[0] is None:
                rest_rows.append(row[1:])
            elif first is None or row[0].head == first.head:
                by_head.setdefault(row[0].head, []).append(row[0].items + row[1:])
        if not by_head:
            yield from ((first, *found) for found in self._uncovered(rest_rows, rest))
            return
        for node in [first] if first else _alternatives(list(by_head)):
            arity = len(node.items)
            inner = by_head.get(node.head, [])
            if inner and not any(inner[0]):  # that row matches all that is left
                continue
            inner = inner + [(None,) * arity + row for row in rest_rows]
            for found in self._uncovered(inner, node.items + rest):
                yield (Node(node.head, found[:arity]), *found[arity:])

    def _assume(self, shape: Shape, type: Term) -> None:
        if shape is None:
            return
        cx, head = self.cx, shape.head
        type = unfold(opened(cx, type))
        fields: Sequence[Term] = ()
        if isinstance(head, Literal):
            cx.facts.solver.assume(literal_fact(head, type) or operators.TRUE)
        elif isinstance(head, Others):
            for other in head.excluded:
                if isinstance(other, Literal) and (fact := literal_fact(other, type)):
                    cx.facts.solver.assume(operators.negation(fact))
        elif isinstance(type, Record):
            fields = type.fields
        elif (
            isinstance(head, Constructor) and isinstance(type, App) and type.const is head.datatype
        ):
            fields = enter_constructor(cx, head, type, self.span)[1]
        for item, field in zip(shape.items, fields, strict=False):
            self._assume(item, field)


def literal_fact(literal: Literal, type: Term) -> Term | None:
    """That a value of this unfolded type equals the literal, if its index can say so."""
    value = literal.value
    if not isinstance(type, App) or not type.const.plain:
        return None
    if isinstance(value, bool):
        return operators.equality(
            BOOL, type.arguments[-1], operators.TRUE if value else operators.FALSE
        )
    if literal.is_char and isinstance(value, str):
        value = char_code(value)
    return (
        operators.equality(INT, type.arguments[-1], Int(value)) if isinstance(value, int) else None
    )


def char_code(char: str) -> int:
    """A byte above 127 is held as a lone surrogate. Its code is negative, as in C."""
    return ord(char) if char.isascii() else (ord(char) & 0xFF) - 256


def looks_inside(shape: Shape) -> bool:
    """Whether a pattern tests a field of a constructor."""
    if shape is None:
        return False
    return any(map(looks_inside, shape.items) if isinstance(shape.head, Fields) else shape.items)


def subsumes(general: Shape, special: Shape) -> bool:
    if general is None:
        return True
    if special is None:
        return isinstance(general.head, Fields) and all(subsumes(i, None) for i in general.items)
    return general.head == special.head and all(map(subsumes, general.items, special.items))


def _alternatives(present: Sequence[object]) -> list[Node]:
    """Nodes that between them match every value of the column's type."""
    first = present[0]
    if isinstance(first, Fields):
        return [Node(first, (None,) * len(first.labels))]
    if isinstance(first, Literal) and isinstance(first.value, bool):
        return [Node(Literal(True)), Node(Literal(False))]
    if isinstance(first, Constructor) and first.datatype.constructors is not None:
        return [Node(c, (None,) * len(c.fields)) for c in first.datatype.constructors]
    nodes = [Node(head) for head in present if isinstance(head, Literal)]
    nodes += [Node(c, (None,) * len(c.fields)) for c in present if isinstance(c, Constructor)]
    return [Node(Others(tuple(present))), *nodes]


def _as_label(shape: Shape) -> list[Related]:
    """Where a `datasession` of the program declares this tag, by a name without the prefix."""
    tag = shape.head if shape else None
    if not isinstance(tag, Constructor) or tag.span.source.in_library:
        return []
    if tag.name not in (f"chanpos_{tag.span.text}", f"channeg_{tag.span.text}"):
        return []
    return [Related(tag.span, f"the other side may choose the label {tag.span.text}")]


def _spell(shape: Shape) -> str:
    if shape is None:
        return "_"
    head, items = shape.head, ", ".join(map(_spell, shape.items))
    if isinstance(head, Constructor):
        return f"{head.name}({items})"
    if isinstance(head, Literal):
        value = head.value
        if isinstance(value, str):
            return repr(value) if head.is_char else f'"{repr(value)[1:-1]}"'
        return str(value).lower().replace("-", "~")
    return f"({items})" if isinstance(head, Fields) else "other values"

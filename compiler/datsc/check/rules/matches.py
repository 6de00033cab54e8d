"""`val` and `case`: a subject, patterns for it, and whether they cover it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from datsc.check.linear import places, variables
from datsc.check.linear.goals import Goal
from datsc.check.linear.joins import Fork
from datsc.check.linear.operands import Operands
from datsc.check.rules import conditions, expressions
from datsc.check.rules.patterns import Matcher, Source
from datsc.check.state.context import FAULTS, Context, fail
from datsc.check.state.entities import Definition, Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import without_statics
from datsc.check.terms import operators
from datsc.check.terms.counters import next_stamp
from datsc.check.terms.rewriting import is_linear, may_be_linear, unfold
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import ERROR, NEVER, VOID, Exists, Meta, Record, Term
from datsc.check.types.coverage import Coverage, Shape, looks_inside, subsumes
from datsc.check.types.elaborate_types import type_of
from datsc.check.types.obligations import require, settle
from datsc.core import build, ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_TRUE = ir.Equals(True)
_MOST_REMEMBERED = 50


class Subject(NamedTuple):
    source: Source
    code: ir.Expression
    statements: Sequence[ir.Statement] = ()  # to run before the code
    holders: Sequence[ir.Local] = ()  # they own the linear values that have no name


def subject(cx: Context, node: tree.Expression, span: Span, *, is_flat: bool = False) -> Subject:
    """Evaluates what is matched. A linear value stays in a variable until a pattern takes it."""
    operands, holders = Operands(cx, span), list[ir.Local]()
    try:
        if isinstance(node, tree.Record) and (
            source := _written_tuple(cx, node, operands, holders)
        ):
            fields = [operands[position] for position in range(len(node.fields))]
            code: ir.Expression = ir.Tuple(fields)
        else:
            if place := _linear_place(cx, node):
                source, typed = _stored(cx, place)
            else:
                typed = expressions.infer(cx, node)
                source = Source(typed.type, witnesses=typed.witnesses)
            operands.add(0, typed)
            if not (place or is_flat) and may_be_linear(typed.type):
                holders.append(operands.hold(0))
            code = operands[0]
    except FAULTS as fault:
        expressions.recover(cx, fault, node)
        source, code = Source(ERROR), build.NOTHING
    operands.release()
    return Subject(source, code, operands.statements, holders)


def _linear_place(cx: Context, node: tree.Expression) -> places.Place | None:
    place = places.place_of(cx, node)
    return place if place and is_linear(place.type) else None


def _stored(cx: Context, place: places.Place) -> tuple[Source, Typed]:
    # Matching alone does not end the names of its fields. Taking or unfolding it does.
    keep = (
        variables.is_untouched(place.variable, writes=False)
        and not place.variable.state.may_hold_channel
    )
    type = places.look(cx, place, keep_aliases=keep)
    return Source(type, place), Typed(places.peek(place), type)


def _written_tuple(
    cx: Context, node: tree.Record, operands: Operands, holders: list[ir.Local]
) -> Source | None:
    labels = tuple(label for label, _ in node.fields)
    stored = [_linear_place(cx, field) for _, field in node.fields]
    if node.proofs or not any(stored) or not labels[0].isdecimal():
        return None
    parts: dict[int, Source] = {}
    for position, (_, field) in enumerate(node.fields):
        if not stored[position]:
            typed = expressions.infer(cx, field)
            parts[position] = Source(typed.type)
            operands.add(position, typed)
            if may_be_linear(typed.type):
                holders.append(operands.hold(position))
    named = [(position, place) for position, place in enumerate(stored) if place]
    for position, place in named:
        if any(place.overlaps(other) for at, other in named if at < position):
            fail("linear-borrowed", place.span, f"{place.name} cannot be matched twice at once")
        places.access(cx, place)
    for position, place in named:
        operands.before_reading(position, place)
        parts[position], typed = _stored(cx, place)
        operands.add(position, typed)
    ordered = [parts[position] for position in range(len(labels))]
    return Source(Record(labels, [part.type for part in ordered]), parts=ordered)


def values(cx: Context, node: tree.Values) -> list[ir.Statement]:
    statements: list[ir.Statement] = []
    was_reachable = not cx.path.unreachable
    with cx.proof_mode(node.proof):
        for pattern, value in node.bindings:
            statements += _binding(cx, pattern, value, node.mode)
    if not node.proof:
        return statements
    if was_reachable and cx.path.unreachable:
        message = ir.Constant("a proof has said that this cannot be reached")
        return [build.effect(ir.Primitive("prim#fail", [message], ir.Site(node.span)), node.span)]
    return []


def _binding(
    cx: Context, pattern: tree.Pattern, value: tree.Expression, mode: str
) -> list[ir.Statement]:
    span = pattern.span
    with cx.below_top_level():
        if isinstance(pattern, tree.RecordPattern) and not pattern.fields and not pattern.partial:
            written = pattern.span.text.startswith("(") and pattern.span != value.span
            reason = Reason(span, "val ()" if written else "what stands before a ;")
            code = expressions.check(cx, value, VOID, reason)
            return [ir.Bind(ir.Unpack(()), code, ir.Site(span))]
        if isinstance(pattern, tree.TypedPattern) and isinstance(pattern.inner, tree.Variable):
            wanted = type_of(cx, pattern.type, Meta("a", VTYPE, cx.facts.depth))
            code = expressions.check(cx, value, wanted, Reason(span, pattern.inner.symbol.name))
            matched, pattern = Subject(Source(wanted), code), pattern.inner
            if not _is_flat(pattern) and may_be_linear(wanted):
                first, read = places.named(cx, "subject", Typed(code, wanted), span)
                matched = Subject(Source(wanted), ir.Get(read.local), [first], [read.local])
        else:
            matched = subject(cx, value, span, is_flat=_is_flat(pattern))
            if _is_name(pattern) and isinstance(head := unfold(matched.source.type), Meta):
                head.held_as_linear |= head.sort is VTYPE and _is_cast(cx, value)
    return bind(cx, pattern, matched, mode)


def _is_name(pattern: tree.Pattern) -> bool:
    return isinstance(pattern, tree.Variable) and pattern.inner is None


def _is_flat(pattern: tree.Pattern) -> bool:
    """Whether it is a name or a tuple of names, which own their values from the start."""
    if isinstance(pattern, tree.RecordPattern):
        return all(_is_name(item) or isinstance(item, tree.Wildcard) for _, item in pattern.fields)
    return _is_name(pattern) or isinstance(pattern, tree.Wildcard)


def _is_cast(cx: Context, node: tree.Expression) -> bool:
    """In `val xs = $UN.castvwtp0(ys)`, only the later use of `xs` says what it is."""
    function = without_statics(node.function) if isinstance(node, tree.Call) else None
    entity = cx.names.values.get(function.symbol) if isinstance(function, tree.Name) else None
    return isinstance(entity, Definition) and entity.kind == "castfn"


def bind(cx: Context, pattern: tree.Pattern, matched: Subject, mode: str) -> list[ir.Statement]:
    """Matches one pattern, whose variables and facts stay in scope."""
    matcher = Matcher(cx, matched.holders)
    before = cx.facts.knowledge()
    code, shape = matcher.match(pattern, matched.source)
    if shape and not matcher.faulty:
        # Coverage must not rest on what the pattern itself has shown.
        facts = cx.facts.solver.since(before.facts)
        equal = [(v, v.equal) for v in cx.facts.equalities[before.equalities :] if v.equal]
        cx.facts.retract(before)
        coverage = Coverage(cx, matched.source.type, pattern.span)
        coverage.add(shape)
        _check_exhaustive(cx, coverage, "+" if matcher.tests_a_proof else mode, "val")
        for fact in facts:
            cx.facts.solver.assume(fact)
        for variable, term in equal:
            cx.facts.equate(variable, term)
    source, value = matched.source, matched.code
    is_computed = not (source.place or source.parts or matched.holders)
    binds_owners = _is_flat(pattern) if is_computed else _is_name(pattern) and not source.parts
    if binds_owners and matcher.takes:
        value = build.moved(value)
    afterwards = matcher.afterwards(pattern.span, binds_owners=binds_owners)
    return [*matched.statements, ir.Bind(code, value, ir.Site(pattern.span)), *afterwards]


def _check_exhaustive(cx: Context, coverage: Coverage, mode: str, keyword: str) -> None:
    try:
        coverage.check_exhaustive("+" if cx.mode.proof else mode, keyword)
    except FAULTS as fault:
        cx.recover(fault)


def case(cx: Context, node: tree.Case, goal: Goal) -> Typed:
    head = node.span.opening(node.subject.span)
    matched = subject(cx, node.subject, head)
    fork = Fork(cx)
    clauses = Clauses(cx, matched.source, head, lenient=node.mode == "-", holders=matched.holders)
    codes = clauses.check(node.clauses, goal, fork)
    if clauses.tests_a_proof and not cx.mode.proof and len(node.clauses) > 1:
        message = "the program cannot choose a clause by a proof, which is not there at run time"
        cx.error("type-proof", head, message, notes=["help: match on the proof with prval"])
    elif not clauses.faulty:
        _check_exhaustive(cx, clauses.coverage, "+" if clauses.tests_a_proof else node.mode, "case")
    code = build.block(matched.statements, ir.Match(matched.code, codes, ir.Site(head)))
    return Typed(code, fork.join(node.span))


def _refute(cx: Context, clause: tree.Clause) -> None:
    """Shows that a `=/=>` clause is never taken, with its body as the proof if that is needed."""
    reason = Reason(clause.span, "to be impossible, this clause")
    if clause.refutation and cx.facts.solver.failure(operators.FALSE):
        with cx.proof_mode():
            expressions.check(cx, clause.refutation, Exists((), [operators.FALSE], VOID), reason)
        return
    start = len(cx.facts.obligations)
    require(cx, operators.FALSE, reason)
    settle(cx, start)


class Clauses:
    """The clauses of a `case`, or the handlers of a `try`."""

    def __init__(
        self,
        cx: Context,
        source: Source,
        span: Span,
        *,
        lenient: bool,
        holders: Sequence[ir.Local] = (),
    ) -> None:
        self.cx = cx
        self.holders = holders
        self.lenient = lenient  # about clauses that are never taken
        self.source = source
        self.coverage = Coverage(cx, source.type, span)
        self.tests_a_proof = False
        self.faulty = False
        self._looks_inside = False
        self._refused: list[tuple[Shape, Term]] = []  # what holds when a clause's guard fails

    def check(
        self,
        clauses: Sequence[tree.Clause],
        goal: Goal,
        fork: Fork,
        prepare: Callable[[], None] | None = None,
    ) -> list[ir.Clause]:
        cx, codes = self.cx, []
        for clause in clauses:
            if prepare:
                prepare()
            start = len(cx.path.variables)
            code, type = self._clause(clause, goal)
            codes += [code] if code else []
            end = expressions.last_span(clause.body) if clause.body else clause.span
            variables.close_scope(cx, start, end)
            fork.leave(end, type)
        return codes

    def _clause(self, clause: tree.Clause, goal: Goal) -> tuple[ir.Clause | None, Term]:
        cx, matcher = self.cx, Matcher(self.cx, self.holders)
        before, start = cx.facts.solver.facts, len(cx.path.variables)
        tests: list[ir.Expression] = []
        matcher.tests = tests
        pattern, shape = matcher.match(clause.pattern, self.source)
        afterwards = matcher.afterwards(clause.pattern.span)
        self._looks_inside |= looks_inside(shape)
        self.tests_a_proof |= matcher.tests_a_proof
        self.faulty |= matcher.faulty
        if self.faulty:
            cx.facts.solver.assume(ERROR)
        else:
            self._reach(clause, shape)
        known = cx.facts.solver.since(before) if clause.guards else []
        for earlier, fact in self._refused[-_MOST_REMEMBERED:]:
            if subsumes(earlier, shape):
                cx.facts.solver.assume(fact)
        examined = self._examined(start) if clause.guards and self._looks_inside else []
        for variable in examined:
            variable.examined = True
        guards: list[tuple[ir.Expression, ir.Pattern]] = [(test, _TRUE) for test in tests]
        if clause.guards:
            with cx.within(guard=next_stamp()):
                guards += self._guards(clause, shape, known)
        for variable in examined:
            variable.examined = False
        if clause.body is None:
            _refute(cx, clause)
            variables.end_path(cx)
            return None, NEVER
        body = expressions.elaborate(cx, clause.body, goal)
        return ir.Clause(pattern, guards, build.block(afterwards, body.code)), body.type

    def _examined(self, start: int) -> list[Variable]:
        """The variables that hold the subject, and those that the pattern has bound."""
        holders = [part.place.variable for part in (self.source, *self.source.parts) if part.place]
        return [each for each in (*holders, *self.cx.path.variables[start:]) if not each.examined]

    def _reach(self, clause: tree.Clause, shape: Shape) -> None:
        try:
            if not self.coverage.reach(shape) and not self.lenient:
                message = "this clause is never taken: the earlier ones match all that it does"
                self.cx.error("match-redundant", clause.pattern.span, message)
        except FAULTS as fault:
            self.cx.recover(fault)
            self.faulty = True
        if not clause.guards:
            self.coverage.add(shape)

    def _guards(
        self, clause: tree.Clause, shape: Shape, known: list[Term]
    ) -> list[tuple[ir.Expression, ir.Pattern]]:
        cx = self.cx
        guards: list[tuple[ir.Expression, ir.Pattern]] = []
        for value, pattern in clause.guards:
            before = cx.facts.solver.facts
            if pattern is None:
                code, fact = conditions.condition(cx, value, "when")
                if fact and len(clause.guards) == 1 and not self.faulty:
                    failed = [*known, *cx.facts.solver.since(before), operators.negation(fact)]
                    self._refused.append((shape, operators.conjunction(failed)))
                cx.facts.solver.assume(fact or operators.TRUE)
                guards.append((code, _TRUE))
                continue
            typed, matcher = expressions.infer(cx, value), Matcher(cx)
            if is_linear(typed.type):
                cx.error("linear-guard", value.span, "a when guard cannot match a linear value")
            guards.append((typed.code, matcher.match(pattern, Source(typed.type))[0]))
            if matcher.tests_a_proof and not cx.mode.proof:
                cx.error("type-proof", pattern.span, "a when guard cannot match a proof")
        return guards

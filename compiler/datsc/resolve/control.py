"""Resolves blocks, conditionals, matches and loops."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from datsc.resolve import declarations, expressions, forms, statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, fault, text_of, ungrouped, word_of
from datsc.resolve.patterns import pattern
from datsc.syntax import surface as s
from datsc.syntax.fixity import PATTERN_FIXITIES


def mode_of(keyword: s.Word) -> Literal["", "+", "-"]:
    """The sign of a `val` or a `case`."""
    return "+" if keyword.text.endswith("+") else "-" if keyword.text.endswith("-") else ""


def block(cx: Context, term: s.Block) -> t.Expression:
    with cx.scope:
        declared = declarations.resolve(cx, term.declarations)
        steps = [expressions.expression(cx, each) for each in term.steps]
    declared += map(forms.step, steps[:-1])
    return t.Block(term.span, declared, steps[-1] if steps else None)


def conditional(cx: Context, term: s.If) -> t.Expression:
    expression = expressions.expression
    if term.keyword.text == "sif":
        assert term.otherwise
        index = statics.static(cx, term.test)
        return t.StaticIf(
            term.span, index, expression(cx, term.then), expression(cx, term.otherwise)
        )
    test, then = expression(cx, term.test), expression(cx, term.then)
    return t.If(term.span, test, then, expression(cx, term.otherwise) if term.otherwise else None)


def if_case(cx: Context, term: s.IfCase, start: int = 0) -> t.Expression:
    first, is_last = term.clauses[start], start + 1 == len(term.clauses)
    if text_of(first.pattern) == "_":
        if not is_last:
            raise fault("syntax-unexpected", first.pattern, "`_` must be an `ifcase`'s last test")
        return expressions.expression(cx, first.body)
    test, then = expressions.expression(cx, first.pattern), expressions.expression(cx, first.body)
    cx.descend(first)
    try:
        otherwise = None if is_last else if_case(cx, term, start + 1)
    finally:
        cx.depth -= 1
    return t.If(first.span.to(term.span) if start else term.span, test, then, otherwise)


def match(cx: Context, term: s.Match) -> t.Expression:
    if term.keyword.text == "scase":
        index = statics.static(cx, term.subject)
        arms = [_static_clause(cx, each) for each in term.clauses]
        if None in arms:
            return expressions.abandoned(cx, term)
        return t.StaticCase(term.span, index, [arm for arm in arms if arm])
    subject = expressions.expression(cx, term.subject)
    clauses = [_clause(cx, each) for each in term.clauses]
    if term.keyword.text == "try":
        return t.Try(term.span, subject, clauses)
    return t.Case(term.span, mode_of(term.keyword), subject, clauses)


def _clause(cx: Context, clause: s.Clause) -> t.Clause:
    with cx.scope:
        matched = pattern(cx, clause.pattern)
        guards = [
            (expressions.expression(cx, guard.term), pattern(cx, guard.pattern))
            if isinstance(guard, s.Alias)
            else (expressions.expression(cx, guard), None)
            for guard in clause.guards
        ]
        body = expressions.expression(cx, clause.body)
    if "/" not in clause.arrow.text:
        return t.Clause(clause.span, matched, guards, body)
    is_empty = isinstance(body, t.Record) and not body.fields
    return t.Clause(clause.span, matched, guards, None, None if is_empty else body)


def _static_clause(cx: Context, clause: s.Clause) -> t.StaticClause | None:
    written = cx.associated(ungrouped(clause.pattern), PATTERN_FIXITIES)
    head = written.head if isinstance(written, s.Apply) else written
    if clause.guards or not isinstance(head, (s.Word, s.Qualified)):
        raise fault("syntax-unexpected", clause.pattern, "expected a constructor of a `datasort`")
    constructor = statics.static_name(cx, head)
    if isinstance(constructor, t.Invalid):
        return None
    if not isinstance(constructor, t.StaticName):
        raise fault("syntax-unexpected", head, "expected a constructor of a `datasort`")
    with cx.scope:
        binders = statics.binders(cx, [written.argument] if isinstance(written, s.Apply) else [])
        body = expressions.expression(cx, clause.body)
    return t.StaticClause(clause.span, constructor.symbols[0], binders, body)


def loop(cx: Context, term: s.Loop) -> t.Expression:
    start = _steps(cx, term.start)
    before, after = term.invariants or (None, None)
    with cx.scope:
        invariant = _invariant(cx, before)
        with cx.scope:
            outcome = _invariant(cx, after)
        test: t.Expression = t.Constant(term.span, "bool", True)
        if term.test:
            test = expressions.expression(cx, term.test)
        steps = _steps(cx, term.step)
        step = t.Block(steps[0].span.to(steps[-1].span), steps, None) if steps else None
        body = expressions.expression(cx, term.body)
    repeated = t.Loop(term.span, invariant, outcome, test, step, body)
    return t.Block(term.span, start, repeated) if start else repeated


def _steps(cx: Context, terms: Sequence[s.Term]) -> list[t.Values]:
    return [forms.step(expressions.expression(cx, term)) for term in terms]


def _invariant(cx: Context, invariant: s.Invariant | None) -> t.Invariant | None:
    if invariant is None:
        return None
    quantifiers = [statics.quantifier(cx, each) for each in invariant.quantifiers]
    written = invariant.metric
    metric = [statics.static(cx, each) for each in written.terms] if written else None
    states: list[tuple[t.Name, t.Static]] = []
    for state in invariant.states.items:
        word = word_of(state.term if isinstance(state, s.Annotated) else state)
        name = expressions.expression(cx, word)
        if not isinstance(name, (t.Name, t.Invalid)):
            raise fault("syntax-unexpected", word, "expected a variable")
        if isinstance(name, t.Name) and isinstance(state, s.Annotated):
            states.append((name, statics.static(cx, state.type)))
    return t.Invariant(invariant.span, quantifiers, metric, states)

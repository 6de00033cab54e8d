"""What is wanted of an expression, and the checks at the end of each of its paths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from datsc.check.linear import variables
from datsc.check.state.context import Context
from datsc.check.state.entities import Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.terms.rewriting import substitute, substituter, unfold
from datsc.check.terms.terms import ERROR, NEVER, Exists, Fun, Meta, Term, Var
from datsc.check.types.obligations import require, settle
from datsc.check.types.subtyping import coerce, is_plainly_below, poison_unknowns, subtype
from datsc.diagnostics.report import CompileError, Related
from datsc.diagnostics.source import Span


class Exit(NamedTuple):
    """What a function promises its caller."""

    function: Fun
    borrowed: Sequence[tuple[Variable, Term]]  # each with the type that it must end with
    reason: Reason


@dataclass(eq=False, repr=False, slots=True)
class Goal:
    """Without a reason or an exit, the type is only a hint."""

    type: Term | None = None
    reason: Reason | None = None
    exit: Exit | None = None


def as_hint(cx: Context, variables: Sequence[Var], type: Term) -> Term:
    """The type, with nothing said about these bound variables."""
    return substitute(type, {v: Meta(v.name, v.sort, cx.facts.depth) for v in variables})


def unpacked_hint(cx: Context, hint: Term | None) -> Term | None:
    """The head of a hint, under its existentials."""
    head = hint and unfold(hint)
    while isinstance(head, Exists):
        head = unfold(as_hint(cx, head.variables, head.body))
    return head


def conclude(cx: Context, typed: Typed, goal: Goal, span: Span) -> Typed:
    """Checks one path's value against the goal. After an exit, the path has ended."""
    if goal.exit:
        leave_function(cx, goal.exit, typed.type, span)
        return Typed(typed.code, NEVER)
    if goal.reason and goal.type:
        if not is_plainly_below(typed.type, goal.type):
            coerce(cx, typed.type, goal.type, goal.reason.at(span))
        return Typed(typed.code, goal.type)
    return typed


def leave_function(cx: Context, exit: Exit, result: Term, span: Span) -> None:
    function = exit.function
    variables.check_consumed(cx, list(cx.mode.frame.linear), span)
    promises_more = exit.borrowed or function.outputs or function.guards
    if result is NEVER or (not promises_more and is_plainly_below(result, function.result)):
        cx.path.unreachable = True
        return
    reason = exit.reason.at(span)
    outputs = {variable: cx.unknown(variable, span) for variable in function.outputs}
    visit = substituter(outputs)
    start = len(cx.facts.obligations)
    checks = [(result, function.result, reason)]
    for variable, final in () if cx.path.unreachable else exit.borrowed:
        related = [Related(variable.span, f"{variable.name} is borrowed here")]
        subject = f"to give {variable.name} back, {cx.mode.frame.name}"
        values = [(variable.name, variable.type)]
        advice = "help: if its state changes, say so in its type, as in !before >> after"
        checks.append((variable.type, final, Reason(span, subject, related, values, advice=advice)))
    for actual, expected, why in checks:
        try:
            subtype(cx, actual, visit(expected), why)
        except CompileError as error:
            cx.recover(error)
            poison_unknowns(*outputs.values())
    for guard in () if result is ERROR or cx.path.unreachable else function.guards:
        require(cx, visit(guard), reason)
    settle(cx, start)
    cx.path.unreachable = True

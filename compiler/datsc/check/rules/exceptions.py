"""`$raise` and `try`. A failure cancels the channels that the body of a `try` has touched."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datsc.check.linear import variables
from datsc.check.linear.goals import Goal, conclude
from datsc.check.linear.joins import Fork
from datsc.check.rules import calls, expressions, matches
from datsc.check.rules.patterns import Source
from datsc.check.state.context import Context
from datsc.check.state.entities import State, Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.terms.rewriting import is_linear, unfold
from datsc.check.terms.terms import ERROR, NEVER, Absence, Lost, Record, Term, Unfolded, Uninit
from datsc.check.types import typedefs
from datsc.check.types.approximate import changes_scalars, loosened, scalar_shape, with_gaps
from datsc.check.types.effects import perform
from datsc.check.types.subtyping import holds
from datsc.check.types.unknowns import opened
from datsc.core import build, ir
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def declare(cx: Context, node: tree.ExceptionDeclaration) -> list[ir.Statement]:
    """One that names a static variable of its function is a new exception in each call.

    The variable may differ between two calls, so a hidden last field tells their exceptions apart.
    """
    serial = typedefs.exception(cx, node).serial
    if serial is None or cx.mode.proof:
        return []
    counter = tree.Name(node.span, cx.library.index.value("_next_serial"))
    return [build.bound(serial, calls.named_call(cx, counter, (), node.span).code, node.span)]


def raise_(cx: Context, node: tree.Raise) -> Typed:
    code = expressions.check(cx, node.exception, cx.basic("exn"), Reason(node.span, "$raise"))
    perform(cx, frozenset({"exn"}), node.span, "$raise")
    variables.end_path(cx)
    return Typed(ir.Raise(code, ir.Site(node.span)), NEVER)


def try_(cx: Context, node: tree.Try, goal: Goal) -> Typed:
    # The function cannot be left from inside the body, where the handlers still apply.
    inner = goal
    if goal.exit:
        function = goal.exit.function
        inner = Goal(goal.type, None if function.outputs or function.guards else goal.exit.reason)
    keyword = node.span._replace(end=node.span.start + len("try"))
    fork = Fork(cx)
    with variables.watching(cx) as uses:
        body = expressions.elaborate(cx, node.body, inner)
    touched: dict[Variable, list[Term | None]] = {}
    for variable, type in uses:
        if variable.stamp < fork.stamp:
            touched.setdefault(variable, []).append(type)
    fork.leave(expressions.last_span(node.body), body.type)
    failed = {v: _after_failure(cx, v, types, keyword) for v, types in touched.items()}
    for variable in touched:
        for slot in _slots(cx, variable.type):  # they are parts of a node that is lost
            failed[slot] = Uninit(slot.type, Absence(variables.EXPIRED, keyword))
    forfeits = [variable.local for variable in touched if variable.local.owns]

    def fail_body() -> None:
        for variable, type in failed.items():
            if type is not variable.type:
                state = State(opened(cx, type), keyword, isinstance(type, Lost))
                variables.set_state(cx, variable, state)

    handlers = matches.Clauses(cx, Source(cx.basic("exn")), keyword, lenient=True)
    clauses = handlers.check(node.clauses, inner, fork, fail_body)
    if handlers.tests_a_proof:
        cx.error("type-proof", keyword, "a handler cannot match a proof, which is not there")
    code = ir.Try(body.code, clauses, ir.Site(keyword), forfeits)
    typed = Typed(code, fork.join(node.span))
    return conclude(cx, typed, goal, node.span) if goal.exit else typed


def _slots(cx: Context, type: Term) -> Iterator[Variable]:
    """The names for the fields of each unfolded node in a value."""
    head = unfold(type)
    if isinstance(head, Record):
        for field in head.fields:
            yield from _slots(cx, field)
    elif isinstance(head, Unfolded) and head.node:
        for slot in cx.path.slots[head.node]:
            yield slot
            yield from _slots(cx, slot.type)


def _after_failure(
    cx: Context, variable: Variable, types: Sequence[Term | None], span: Span
) -> Term:
    """What a handler knows of a variable that the body gave these types. None is any type."""
    before = variable.type
    if before is ERROR or any(type is ERROR for type in types):
        return ERROR
    gone = Uninit(before, Absence("try", span))
    if is_linear(before) or any(type and is_linear(type) for type in types):
        if variable.role == "alias":
            return Uninit(before, Absence(variables.EXPIRED, span))
        return gone if variable.is_owned else Lost(span)
    if not variable.is_assignable or isinstance(before, Uninit):
        return before
    known = [type for type in (before, *types) if type]
    scalars = scalar_shape(before)
    if scalars and not any(changes_scalars(before, type) for type in known):
        return with_gaps(scalars, known)
    wider = variable.declared or loosened(cx, before)
    if len(known) > len(types) and holds(cx, [(type, wider) for type in known], span):
        return wider
    return gone

"""Checks an expression and gives its code. A fault is reported here, and checking goes on."""

from __future__ import annotations

from typing import assert_never

from datsc.check.linear import marks, places, variables
from datsc.check.linear.goals import Goal, conclude
from datsc.check.rules import (
    assignments,
    calls,
    conditions,
    declarations,
    exceptions,
    functions,
    generalising,
    lazy,
    loops,
    matches,
    records,
    roles,
    unfolding,
)
from datsc.check.rules.callees import Callee
from datsc.check.state.context import FAULTS, Abandoned, Context, fail
from datsc.check.state.entities import Typed, Variable
from datsc.check.state.reasons import Reason
from datsc.check.state.walks import mentioned_symbols
from datsc.check.terms.rewriting import role_of, substituter, unfold
from datsc.check.terms.sorts import VTYPE
from datsc.check.terms.terms import ERROR, VOID, Constructor, Exists, Meta, Term, Var
from datsc.check.types import overloads
from datsc.check.types.effects import effects_named
from datsc.check.types.elaborate_types import static_argument, type_of
from datsc.check.types.erasure import named_constant
from datsc.check.types.literals import literal_type
from datsc.check.types.obligations import require, settle
from datsc.check.types.unknowns import opened
from datsc.core import build, ir
from datsc.diagnostics.report import CompileError
from datsc.diagnostics.source import Span
from datsc.resolve import tree

_WITH_PATHS = frozenset(
    {tree.Block, tree.If, tree.Case, tree.Try, tree.StaticIf, tree.StaticCase, tree.Masked}
)
_NO_GOAL = Goal()


def infer(cx: Context, node: tree.Expression, hint: Term | None = None) -> Typed:
    """The expression's code, and its type with the existentials opened."""
    return elaborate(cx, node, Goal(hint) if hint else _NO_GOAL)


def check(cx: Context, node: tree.Expression, type: Term, reason: Reason) -> ir.Expression:
    return elaborate(cx, node, Goal(type, reason)).code


def has_paths(node: tree.Expression) -> bool:
    """Whether a goal is passed on to the expression's parts."""
    return type(node) in _WITH_PATHS


def elaborate(cx: Context, node: tree.Expression, goal: Goal) -> Typed:
    if cx.observer:
        cx.observer.reached(node.span)
    cx.counters.begin(node.span)
    frame = cx.mode.frame
    operands = frame.operands
    earlier = marks.pending(cx, node.span) if frame.retyped or frame.freed else ()
    try:
        typed = _by_rule(cx, node, goal)
        if earlier or frame.retyped or frame.freed:
            marked = build.block([*earlier, *marks.pending(cx, node.span)], typed.code)
            typed = typed.with_code(marked)
        if type(node) in _WITH_PATHS:  # each of its paths has been concluded
            return typed
        if cx.mode.proof and role_of(typed.type) == "_proof_of":
            typed = Typed(typed.code, opened(cx, unfold(typed.type).parts()[0]), typed.witnesses)
    except FAULTS as fault:
        frame.operands = operands
        recover(cx, fault, node)
        typed = Typed(build.NOTHING, ERROR)
    return conclude(cx, typed, goal, node.span) if goal.reason or goal.exit else typed


def recover(cx: Context, fault: CompileError | Abandoned, node: tree.Node) -> None:
    """Reports the fault. What the faulty code might have done to a variable is then unknown."""
    cx.recover(fault)
    for symbol in mentioned_symbols(node):
        variable = cx.names.values.get(symbol)
        if isinstance(variable, Variable) and (variable.state.linear or variable.is_assignable):
            variables.poison(cx, variable)


def last_span(node: tree.Expression) -> Span:
    """Where a path through the expression ends."""
    while isinstance(node, tree.Block):
        if node.result is None:
            return node.span.last_character
        node = node.result
    return node.span


def _by_rule(cx: Context, node: tree.Expression, goal: Goal) -> Typed:
    hint = goal.type
    if isinstance(node, tree.Name):
        entity = cx.value(node.symbol)
        if isinstance(entity, Variable):
            return places.read_variable(cx, entity, node.span)
        return _named(cx, node, hint)
    if isinstance(node, tree.Call):
        typed = _call(cx, node, hint)
        name = node.defined_as
        return typed.with_code(named_constant(typed.code, name)) if name else typed
    if isinstance(node, tree.Constant):
        return Typed(
            named_constant(ir.Constant(node.value), node.defined_as), literal_type(cx, node)
        )
    if isinstance(node, tree.Block):
        return _block(cx, node, goal)
    if isinstance(node, tree.If):
        return conditions.if_(cx, node, goal)
    if isinstance(node, tree.ShortCircuit):
        return conditions.short_circuit(cx, node)
    if isinstance(node, tree.Case):
        return roles.offer(cx, node, goal) or matches.case(cx, node, goal)
    if isinstance(node, tree.Record):
        return records.record(cx, node, hint)
    if isinstance(node, tree.Select):
        return records.select(cx, node, hint)
    if isinstance(node, tree.Collection):
        return records.collection(cx, node, hint)
    if isinstance(node, tree.Lambda):
        return functions.lambda_(cx, node, hint)
    if isinstance(node, (tree.Overloaded, tree.StaticArguments, tree.TemplateArguments)):
        return _named(cx, node, hint)
    if isinstance(node, tree.Subscript):
        return calls.named_call(cx, node.overloads, [node.target, *node.indices], node.span, hint)
    if isinstance(node, tree.Assign):
        return assignments.assign(cx, node)
    if isinstance(node, tree.Loop):
        return loops.loop(cx, node)
    if isinstance(node, tree.Jump):
        return loops.jump(cx, node)
    if isinstance(node, tree.Raise):
        return exceptions.raise_(cx, node)
    if isinstance(node, tree.Try):
        return exceptions.try_(cx, node, goal)
    if isinstance(node, tree.Dereference):
        return lazy.dereference(cx, node, hint)
    if isinstance(node, tree.Delay):
        return lazy.delay(cx, node, hint)
    if isinstance(node, tree.Refold):
        return unfolding.refold(cx, node)
    if isinstance(node, tree.StaticIf):
        return conditions.static_if(cx, node, goal)
    if isinstance(node, tree.StaticCase):
        return conditions.static_case(cx, node, goal)
    if isinstance(node, tree.Annotated):
        return _annotated(cx, node)
    if isinstance(node, tree.Witnessed):
        return _witnessed(cx, node, hint)
    if isinstance(node, tree.Generalised):
        return generalising.generalised(cx, node, hint)
    if isinstance(node, tree.Masked):
        return _masked(cx, node, goal)
    if isinstance(node, tree.Wildcard):
        fail("type-not-value", node.span, "_ stands for a value only as a constructor's field")
    if isinstance(node, tree.Invalid):
        raise Abandoned
    assert_never(node)


def _masked(cx: Context, node: tree.Masked, goal: Goal) -> Typed:
    frame, before = cx.mode.frame, cx.mode.frame.masked
    frame.masked = before.union(*map(effects_named, node.effects))
    typed = elaborate(cx, node.body, goal)
    frame.masked = before
    return typed


def _annotated(cx: Context, node: tree.Annotated) -> Typed:
    type = type_of(cx, node.type, Meta("a", VTYPE, cx.facts.depth))
    code = check(cx, node.value, type, Reason(node.span, "the annotation"))
    witnesses: list[Var] = []
    return Typed(code, opened(cx, type, witnesses), witnesses)


def _block(cx: Context, node: tree.Block, goal: Goal) -> Typed:
    start, assumed, scope = len(cx.path.variables), len(cx.names.assumed), cx.templates.scope
    end = last_span(node)
    with cx.below_top_level():
        statements = declarations.declare_all(cx, node.declarations)
        if node.result is None:
            typed = conclude(cx, Typed(build.NOTHING, VOID), goal, end)
        else:
            typed = elaborate(cx, node.result, goal)
            if cx.observer:
                cx.observer.passed(node.result.span)
        variables.close_scope(cx, start, end)
    cx.names.end_assumptions(assumed, len(cx.names.assumed))
    cx.templates.scope = scope
    return typed.with_code(build.block(statements, typed.code))


def _named(cx: Context, node: tree.Expression, hint: Term | None) -> Typed:
    """A function that is not called here, or a constructor without parentheses."""
    callee = Callee(node)
    if isinstance(callee.node, tree.Overloaded):
        symbol = overloads.without_call(cx, callee.node, hint)
    elif isinstance(callee.node, tree.Name):
        symbol = callee.node.symbol
    else:
        value = infer(cx, callee.node)
        callee.type = value.type
        return callee.as_value(cx, value)
    callee.use(cx, symbol)
    if isinstance(callee.entity, Constructor) and not callee.entity.with_arity(0).fields:
        return calls.named_call(cx, node, (), node.span, hint)
    return callee.as_value(cx, places.read(cx, callee.place) if callee.place else None)


def _call(cx: Context, node: tree.Call, hint: Term | None) -> Typed:
    if type(node.function) is tree.Overloaded:
        return calls.Call(cx, node, hint).check()
    if rewritten := assignments.with_cells(cx, node):
        return infer(cx, rewritten, hint)
    is_named = type(node.function) is tree.Name
    dotted = not is_named and (roles.step(cx, node, hint) or records.method_call(cx, node, hint))
    return dotted or calls.Call(cx, node, hint).check()


def _witnessed(cx: Context, node: tree.Witnessed, hint: Term | None) -> Typed:
    if not hint or not isinstance(unfold(hint), Exists):
        return infer(cx, node.value, hint)
    type, written = hint, list(node.witnesses)
    guards: list[Term] = []
    while isinstance(head := unfold(type), Exists) and written:
        mapping = {
            v: static_argument(cx, written.pop(0), v) if written else cx.unknown(v, node.span)
            for v in head.variables
        }
        visit = substituter(mapping)
        guards += map(visit, head.guards)
        type = visit(head.body)
    reason, start = Reason(node.span, "this witness"), len(cx.facts.obligations)
    code = check(cx, node.value, type, reason)
    for guard in guards:
        require(cx, guard, reason)
    settle(cx, start)
    return Typed(code, hint)

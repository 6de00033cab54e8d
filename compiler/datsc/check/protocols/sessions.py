"""Checks a `datasession` in terms of its labels, and declares what it stands for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from itertools import product

from datsc.check.state.context import Context
from datsc.check.state.entities import Definition
from datsc.check.terms import operators, sorts
from datsc.check.terms.rewriting import (
    first_step,
    is_faulty,
    is_linear,
    role_of,
    sort_of,
    substitute,
    unfold,
)
from datsc.check.terms.show import show
from datsc.check.terms.terms import ERROR, App, Apply, Binding, Const, Int, Lambda, Term, Var
from datsc.check.types import elaborate_types
from datsc.diagnostics.report import Diagnostic, Report
from datsc.resolve import tree

_MOST_VARIABLES_TRIED = 4


def declare(
    cx: Context, node: tree.Sessions, declare_one: Callable[[tree.Declaration], object]
) -> None:
    """A fault is reported once, in its label: neither the expansion nor its uses repeat it."""
    types = [each for each in node.body if isinstance(each, tree.StaticConstant)]
    for each in node.body:
        if isinstance(each, (tree.StaticConstant, tree.StaticDefinition)):
            declare_one(each)
    group = [cx.static(each.symbol)[0] for each in types]
    protocols = {const.span: const for const in group if isinstance(const, Const)}
    cx.channels.protocols.update(protocols.values())
    tags = [each.types[0] for each in node.body if isinstance(each, tree.DataTypes)]
    functions = [each for each in node.body if isinstance(each, tree.Extern)]
    # A reader stands where the name of its protocol does.
    labelled = [protocols[each.span] for each in functions if each.span in protocols]
    following = {
        protocol: [_check_label(cx, protocol, own, label, group) for label in own.constructors]
        for protocol, own in zip(labelled, tags, strict=True)
    }
    faulty = node.faulty or any(ERROR in rests for rests in following.values())
    with _silenced(cx) if faulty else nullcontext():
        for each in node.body:
            if isinstance(each, (tree.DataTypes, tree.Extern)):
                declare_one(each)
    if not faulty:
        _refuse_unguarded(cx, following)
        return
    for function in functions:
        if isinstance(definition := cx.names.values[function.symbol], Definition):
            definition.type, definition.implemented = ERROR, definition.span


@contextmanager
def _silenced(cx: Context) -> Iterator[None]:
    """For the expansion of a declaration whose fault is already reported."""
    report, cx.report = cx.report, Report(partial=True)
    try:
        yield
    finally:
        cx.report = report


def _check_label(
    cx: Context,
    protocol: Const,
    tags: tree.DataType,
    label: tree.Constructor,
    group: Sequence[object],
) -> Term:
    """What follows the label, or `ERROR` once a fault is reported."""
    errors = cx.report.errors
    variables, guards = elaborate_types.bind(cx, tags.parameters[:-1])
    for quantifier in label.quantifiers:
        bound, conditions = elaborate_types.bind(cx, quantifier.binders, quantifier.guards)
        variables, guards = variables + bound, guards + conditions
    *written, continuation = label.indices or ()
    indices = [
        elaborate_types.static(cx, index, sort)
        for index, sort in zip(written, protocol.parameters or (), strict=True)
    ]
    rest = elaborate_types.static(cx, continuation)
    if isinstance(rest, Lambda):  # this says which arguments are missing
        rest = elaborate_types.static(cx, continuation, sorts.TYPE)
    if cx.report.errors > errors or any(map(is_faulty, (*guards, *indices, rest))):
        return ERROR
    if not protocol.in_library and never_holds(cx, variables, guards):
        _warn_of_guard(cx, label, guards)
    return rest if _is_session(cx, rest, label, continuation, group) else ERROR


def _is_session(
    cx: Context, term: Term, label: tree.Constructor, at: tree.Node, group: Sequence[object]
) -> bool:
    """Reports why, if it is not."""
    name = label.symbol.span.text
    while role_of(term) == "chcons":
        if first := first_step(term):
            term = first.rest
            continue
        whole = unfold(term)
        assert isinstance(whole, App)
        step, term = whole.arguments
        head = unfold(step)
        if isinstance(head, (Var, Apply)):
            continue
        if isinstance(head, App) and head.const in group:
            message = f"after the label {name}, {head.const.name} recurs before any message"
            notes = ["help: a protocol goes last, as in snd(int) :: " + show(step)]
            cx.error("protocol-unguarded", at.span, message, notes=notes)
        else:
            message = f"what follows the label {name} is not a session type"
            notes = ["help: each step before a :: is snd(T) or rcv(T)"]
            cx.error(
                "protocol-continuation", at.span, message, f"{show(step)} is no step", (), notes
            )
        return False
    if _may_end_a_session(cx, unfold(term)):
        return True
    way = "end the steps with nil or a protocol, as in snd(int) :: nil"
    if isinstance(unfold(term), Binding):
        way = f"put the quantifier before the label, as in {{n: nat}} {name}"
    message = f"what follows the label {name} is not a session type"
    problem = f"{show(term)} is neither nil nor a protocol"
    cx.error("protocol-continuation", at.span, message, problem, notes=[f"help: {way}"])
    return False


def _may_end_a_session(cx: Context, term: Term) -> bool:
    """A type variable, or an abstract type of the program, may well stand for a protocol."""
    if sort_of(term).kind != "type" or sort_of(term).proof or is_linear(term):
        return False
    if not isinstance(term, App):
        return isinstance(term, (Var, Apply))
    if term.const.in_library:
        return term.const.role == "chnil" or term.const in cx.channels.protocols
    return term.const.abstract


def never_holds(cx: Context, variables: Sequence[Var], guards: Sequence[Term]) -> bool:
    whole = operators.conjunction(guards)
    # Most guards hold of 0 and 1, or of true and false, which spares loading the solver.
    tried = [each for each in variables if each.sort in (sorts.INT, sorts.BOOL)]
    tried = tried[-_MOST_VARIABLES_TRIED:]
    numbers, truths = (Int(1), Int(0)), (operators.TRUE, operators.FALSE)
    for values in product(*[numbers if each.sort is sorts.INT else truths for each in tried]):
        if cx.facts.solver.evident(substitute(whole, dict(zip(tried, values, strict=True)))):
            return False
    with cx.facts.supposing(deeper=True):
        cx.facts.solver.assume(substitute(whole, {each: cx.skolem(each) for each in variables}))
        return cx.facts.solver.failure(operators.FALSE) is None


def _warn_of_guard(cx: Context, label: tree.Constructor, guards: Sequence[Term]) -> None:
    spans = [quantifier.span for quantifier in label.quantifiers] or [label.span]
    message = f"the label {label.symbol.span.text} can never be chosen"
    problem = f"{show(operators.conjunction(guards))} never holds"
    span = spans[0].to(spans[-1])
    cx.report.add(Diagnostic("protocol-dead-label", span, message, problem, severity="warning"))


def _refuse_unguarded(cx: Context, following: dict[Const, list[Term]]) -> None:
    """Refuses the protocols whose labels lead only to one another, for ever."""
    leads_to = {
        protocol: [head.const if isinstance(head := unfold(rest), App) else None for rest in rests]
        for protocol, rests in following.items()
    }
    while ways_out := [p for p, nexts in leads_to.items() if any(n not in leads_to for n in nexts)]:
        for protocol in ways_out:
            del leads_to[protocol]
    if leads_to:
        first = next(iter(leads_to))
        message = f"the recursion of {first.name} is unguarded"
        problem = f"every label leads back to {' or '.join(each.name for each in leads_to)}"
        notes = ["help: let some label send, receive, or end the session with nil"]
        assert first.span
        cx.error("protocol-unguarded", first.span, message, problem, notes=notes)

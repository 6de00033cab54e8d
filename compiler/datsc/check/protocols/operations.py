"""The operations on a role's end. Each is a function that is made for the state at hand.

"prim#role_create"   a closure for each role but the first
"prim#role_send"     the end, the peer's position, the label's tag, and the payload
"prim#role_recv"     the end and the peer; gives the payload of the only label that can come
"prim#role_offer"    the end and the peer; gives the tag of a message, and leaves the message
"prim#role_take"     the end and the peer; gives the payload of the message that was left
"prim#role_ready"    the end, the peer and a timer
"prim#role_close"    the end
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from datsc.check.state.context import Abandoned, Context, fail
from datsc.check.state.entities import Definition
from datsc.check.terms.rewriting import is_faulty, quantified, substitute
from datsc.check.terms.roles import Protocol, State, Step, next_step, state_of
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import ERROR, VOID, App, Arrow, Forall, Fun, Parameter, Term, Var
from datsc.core import build, ir
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree

# The library declares these for any state, so each use must show that its state allows it.
BY_STATE = {"check#role_close": "channel_close", "check#role_ready": "channel_ready_before"}

_Code = Sequence[ir.Expression]


def creator(cx: Context, protocol: Protocol, symbol: tree.Symbol) -> Definition:
    first = protocol.parts[0]
    own = {each: Var(each.name, each.sort, origin=each) for each in first.parameters}
    entries = [machine.entries[first] for machine in protocol.machines]
    ends = [cx.basic("chrole", substitute(App(e.state, tuple(e.arguments)), own)) for e in entries]
    players = [Parameter(Fun([Parameter(end)], Arrow("once"), VOID)) for end in ends[1:]]
    type = quantified(Forall, [*own.values()], (), Fun(players, Arrow(), ends[0]))
    made = Definition(symbol, type)
    made.primitive = "prim#role_create"
    return made


def sender(cx: Context, end: Term, state: State, step: Step) -> tree.Symbol:
    parameters = [_lent(cx, end, step), *map(Parameter, step.payloads)]
    type: Term = Fun(parameters, Arrow(), VOID)
    if step.variables or step.guards:
        type = Forall(step.variables, step.guards, type)
    made = _function(cx, f"send_{step.label}", type, "prim#role_send", step)
    made.derive = partial(_send, cx, step, state.protocol.labels[step.label])
    return made.symbol


def receiver(cx: Context, end: Term, step: Step, *, was_offered: bool = False) -> tree.Symbol:
    type = Fun([_lent(cx, end, step)], Arrow(), step.payload, step.variables, step.guards)
    primitive = "prim#role_take" if was_offered else "prim#role_recv"
    made = _function(cx, f"recv_{step.label}", type, primitive, step)
    made.derive = partial(_from_peer, cx, primitive, step.peer)
    return made.symbol


def offerer(cx: Context, end: Term, step: Step) -> tree.Symbol:
    """To the checker the end stays as it is, until the clause for the label takes the message."""
    type = Fun([Parameter(end, "!")], Arrow(), cx.basic("int"))
    made = _function(cx, "offer", type, "prim#role_offer", step)
    made.derive = partial(_from_peer, cx, "prim#role_offer", step.peer)
    return made.symbol


def by_state(cx: Context, name: str, function: Fun, code: _Code, site: ir.Site) -> ir.Expression:
    end = function.parameters[0].type
    state, _ = known_state(end, BY_STATE[name], site.span)
    if not allows(end, name):
        refuse_step(end, BY_STATE[name], site.span)
    if state.steps:
        return _from_peer(cx, "prim#role_ready", state.steps[0].peer, function, code, site)
    made = ir.Primitive("prim#role_close", code, site)
    cx.annotations.signature(made, function)
    return made


def allows(end: Term, primitive: str | None) -> bool:
    """False if this is one of `BY_STATE`, and the role's state is not one for it."""
    if primitive not in BY_STATE or not (found := state_of(end)):
        return True
    return not found[0].sends and (primitive == "check#role_close") != bool(found[0].steps)


def known_state(end: Term, operation: str, span: Span) -> tuple[State, Sequence[Term]]:
    if is_faulty(end):
        raise Abandoned
    if not (found := state_of(end)):
        message = f"{operation} needs to know the state of {Printer()(end)}"
        fail("protocol-mismatch", span, message, notes=["help: name the state in this end's type"])
    return found


def refuse_step(end: Term, operation: str, span: Span, since: Sequence[Related] = ()) -> NoReturn:
    state, arguments = known_state(end, operation, span)
    show = Printer()
    message = f"{operation} is not the next step of {show(end)}"
    declared = [
        Related(step.message.span, "the protocol has this next") for step in state.steps[:1]
    ]
    notes = [next_step(state, arguments, show)]
    fail("protocol-mismatch", span, message, "", [*since, *declared], notes)


def _lent(cx: Context, end: Term, step: Step) -> Parameter:
    return Parameter(end, "!", cx.basic("chrole", step.after))


def _function(cx: Context, name: str, type: Term, primitive: str, step: Step) -> Definition:
    made = Definition(tree.Symbol(name, step.message.span), type)
    made.primitive = primitive
    cx.names.define(made.symbol, made)
    return made


def _send(
    cx: Context, step: Step, tag: ir.Constructor, function: Fun, code: _Code, site: ir.Site
) -> ir.Expression:
    (end, *values), (lent, *given) = code, function.parameters
    payload = values[0] if len(values) == 1 else ir.Tuple(values) if values else build.NOTHING
    carried = Parameter(step._replace(payloads=[each.type for each in given]).payload)
    operands = [end, ir.Constant(step.peer), ir.Construct(tag, ()), payload]
    made = ir.Primitive("prim#role_send", operands, site)
    cx.annotations.signature(made, Fun([lent, *[Parameter(ERROR)] * 2, carried], Arrow(), VOID))
    return made


def _from_peer(
    cx: Context, name: str, peer: int, function: Fun, code: _Code, site: ir.Site
) -> ir.Expression:
    made = ir.Primitive(name, [code[0], ir.Constant(peer), *code[1:]], site)
    lent, *others = function.parameters
    if name == "prim#role_take":  # no type of the checker is an end whose label has been read
        lent = lent._replace(type=cx.basic("chrole", ERROR))
    parameters = [lent, Parameter(ERROR), *others]
    cx.annotations.signature(made, Fun(parameters, Arrow(), function.result, function.outputs))
    return made

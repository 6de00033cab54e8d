"""Checks a `datasession ... among`, projects it, and declares its states and `NAME_create`."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import chain

from datsc.check.protocols import operations, refusals
from datsc.check.protocols.guards import warn_of_guards
from datsc.check.protocols.minimising import minimised
from datsc.check.protocols.projection import Refused, first_messages, project
from datsc.check.state.context import FAULTS, Abandoned, Context, declared_here, fail
from datsc.check.terms.rewriting import is_faulty, leaves, substitute, unfold
from datsc.check.terms.roles import Body, Call, Choice, Entry, Message, Part, Protocol, messages
from datsc.check.terms.show import counted, show
from datsc.check.terms.sorts import TYPE, Sort
from datsc.check.terms.terms import ERROR, App, Const, Lambda, Term, Var
from datsc.check.types import elaborate_types
from datsc.core import ir
from datsc.core.analysis.graphs import reachable
from datsc.diagnostics.report import Related
from datsc.diagnostics.source import Span
from datsc.resolve import tree


def declare(cx: Context, node: tree.Multiparty) -> None:
    """After a fault, the names that it declares agree with everything."""
    protocol = None
    try:
        protocol = None if node.faulty else _projected(cx, node)
    except FAULTS as fault:
        cx.recover(fault)
    if protocol is None:
        for symbol in (*node.states.values(), *[s for part in node.parts for s in part.entries]):
            cx.names.define_static(symbol, ERROR)
        return
    cx.multiparty[node] = protocol
    states = {state.name: state for machine in protocol.machines for state in machine.states}
    cx.channels.protocols.update(states.values())
    for written, part in zip(node.parts, protocol.parts, strict=True):
        for symbol, machine in zip(written.entries, protocol.machines, strict=True):
            meaning = states.get(symbol.name) or _alias(symbol, machine.entries[part])
            cx.names.define_static(symbol, meaning)
    for name, symbol in node.states.items():
        if name not in states:
            notes = ["help: datsc expand lists the states of each role"]
            cx.error(
                "name-unknown", symbol.span, f"{protocol.name} has no state {name}", notes=notes
            )
        cx.names.define_static(symbol, states.get(name, ERROR))
    cx.names.define(node.create, operations.creator(cx, protocol, node.create))


def _alias(symbol: tree.Symbol, entry: Entry) -> Const:
    const = Const(symbol.name, [v.sort for v in entry.parameters] or None, TYPE, symbol.span)
    own = [Var(each.name, each.sort) for each in entry.parameters]
    state = App(entry.state, tuple(entry.arguments))
    body = substitute(state, dict(zip(entry.parameters, own, strict=True)))
    const.definition = Lambda(own, (), body) if own else body
    return const


def _projected(cx: Context, node: tree.Multiparty) -> Protocol:
    errors = cx.report.errors
    protocol = _Reader(cx, node).protocol()
    for check in (_check_recursion, _check_choices, _check_types):
        if cx.report.errors > errors:
            raise Abandoned
        check(cx, protocol)
    _check_roles(protocol, node)
    taken = {symbol.name for part in node.parts for symbol in part.entries}
    for role, symbol in enumerate(node.roles):
        cx.counters.begin(symbol.span)
        try:
            protocol.machines.append(minimised(project(protocol, role), taken))
        except Refused as refused:
            cx.report.add(refusals.describe(refused, protocol, role))
    if cx.report.errors > errors:
        raise Abandoned
    warn_of_guards(cx, protocol)
    return protocol


class _Reader:
    """Gives the declaration its terms."""

    def __init__(self, cx: Context, node: tree.Multiparty) -> None:
        self._cx = cx
        self._node = node
        self._parts = [
            Part(part.span, part.name, elaborate_types.bind(cx, part.parameters)[0])
            for part in node.parts
        ]
        self._own = {variable for part in self._parts for variable in part.parameters}
        self._tags = ir.DataType(node.parts[0].name, kind="tag")
        self._labels: dict[str, ir.Constructor] = {}

    def protocol(self) -> Protocol:
        for written, part in zip(self._node.parts, self._parts, strict=True):
            part.body = self._body(written.body)
        self._tags.constructors += self._labels.values()
        return Protocol([role.name for role in self._node.roles], self._parts, self._labels)

    def _body(self, node: tree.Conversation) -> Body:
        if isinstance(node, tree.PartCall):
            return self._call(node)
        if isinstance(node, tree.Message):
            return Choice(node.span, [self._message(node)])
        bodies = [self._body(each) for each in node.branches]
        if len(bodies) == 1:
            return bodies[0]
        branches: list[Message | Call] = []
        for body in bodies:
            if isinstance(body, Choice) and not body.branches:
                _refuse_empty_branch(body.span)
            branches += body.branches if isinstance(body, Choice) else [body]
        return Choice(node.span, branches)

    def _call(self, node: tree.PartCall) -> Call:
        part = self._parts[node.part]
        if len(node.arguments) != len(part.parameters):
            wanted = counted(len(part.parameters), "argument")
            message = f"{part.name} takes {wanted}, and is given {len(node.arguments)}"
            fail("type-arity", node.span, message, "", declared_here(part.name, part.span))
        pairs = zip(node.arguments, part.parameters, strict=True)
        arguments = [elaborate_types.static(self._cx, each, v.sort) for each, v in pairs]
        self._require_closed(arguments, node.span)
        return Call(node.span, part, arguments)

    def _message(self, node: tree.Message) -> Message:
        cx = self._cx
        cx.counters.begin(node.span)
        variables: list[Var] = []
        guards: list[Term] = []
        for quantifier in node.quantifiers:
            bound, conditions = elaborate_types.bind(cx, quantifier.binders, quantifier.guards)
            variables, guards = variables + bound, guards + conditions
            for binder, variable in zip(quantifier.binders, bound, strict=True):
                if not _is_index(cx, variable.sort):
                    note = "help: make it a parameter of the first part"
                    message = f"a message can introduce only indices, and {variable.name} is none"
                    fail("protocol-parameter", binder.span, message, notes=[note])
        self._own.update(variables)
        payloads = [elaborate_types.type_of(cx, each) for each in node.payloads]
        self._require_closed([*guards, *payloads], node.span)
        tag = ir.Constructor(f"{self._tags.name}_{node.label}", self._tags, 0)
        self._labels.setdefault(node.label, tag)
        heading = node.span, node.sender, node.receiver, node.label, node.word
        return Message(*heading, variables, guards, payloads, self._body(node.rest))

    def _require_closed(self, terms: Sequence[Term], span: Span) -> None:
        """An end could pass between two calls, in which a variable from outside differs."""
        if any(map(is_faulty, terms)):
            raise Abandoned
        for leaf in (leaf for term in terms for leaf in leaves(term) if leaf not in self._own):
            message = f"this names {leaf.name} from outside; make it a parameter of the session"
            fail("unsupported-local-datatype", span, message)


def _is_index(cx: Context, sort: Sort) -> bool:
    """A datasort counts, unless it can hold a type."""

    def inside(outer: Sort) -> list[Sort]:
        made = cx.names.sort_constructors.get(outer, ())
        return [each for const in made for each in const.parameters or ()]

    return all(each.is_index or each.kind == "data" for each in reachable([sort], inside))


def _refuse_empty_branch(span: Span) -> None:
    note = "help: send a label first, so that the receiver learns of this choice"
    fail("protocol-choice", span, "each branch must start with a message", notes=[note])


def _bodies(part: Part) -> list[Body]:
    return [part.body, *[message.rest for message in messages(part.body)]]


def _calls(bodies: Sequence[Body]) -> list[Call]:
    """Those that the bodies start with."""
    ways = [
        way for body in bodies for way in (body.branches if isinstance(body, Choice) else [body])
    ]
    return [way for way in ways if isinstance(way, Call)]


def _check_recursion(cx: Context, protocol: Protocol) -> None:
    def at_once(part: Part) -> list[Part]:
        return [call.part for call in _calls([part.body])]

    for part in protocol.parts:
        for call in _calls([part.body]):
            if part in reachable([call.part], at_once):
                message = f"{part.name} recurs before any message"
                fail("protocol-unguarded", call.span, message, notes=["help: send a message first"])


def _check_choices(cx: Context, protocol: Protocol) -> None:
    roles = protocol.roles
    for choice in (b for part in protocol.parts for b in _bodies(part) if isinstance(b, Choice)):
        labels: dict[str, Message] = {}
        for branch in choice.branches:
            if next(first_messages(branch), None) is None:
                _refuse_empty_branch(branch.span)
            for message in first_messages(branch):
                first = next(iter(labels.values()), message)
                if message.sender != first.sender:
                    text = f"{roles[message.sender]} cannot start a branch of this choice"
                    related = [Related(first.span, f"{roles[first.sender]} chooses here")]
                    notes = ["one role chooses, and sends the first message of every branch"]
                    fail("protocol-choice", branch.span, text, "", related, notes)
                if message.label in labels:
                    text = f"the label {message.label} appears twice in this choice"
                    related = [Related(labels[message.label].span, "it is first here")]
                    fail("name-duplicate", branch.span, text, "", related)
                labels[message.label] = message


def _check_types(cx: Context, protocol: Protocol) -> None:
    """Each type parameter stands for one of the first part's, on every path."""
    first = protocol.parts[0]
    stands_for = {variable: variable for variable in first.parameters}
    note = "otherwise a role would depend on a choice that it has not seen"
    entered, reached = [first], _reached(protocol)
    for part in chain(entered, protocol.parts):
        for own in part.parameters:
            stands_for.setdefault(own, own)  # where no path leads, it stands for itself
        for call in _calls(_bodies(part)):
            for parameter, argument in zip(call.part.parameters, call.arguments, strict=True):
                if _is_index(cx, parameter.sort):
                    continue
                head = unfold(argument)
                given = stands_for.get(head) if isinstance(head, Var) else None
                if given is None or (
                    stands_for.setdefault(parameter, given) is not given and part in reached
                ):
                    message = f"a call must pass the types of {first.name} on unchanged"
                    label = f"this gives {show(argument)} for {parameter.name}"
                    fail("protocol-parameter", call.span, message, label, notes=[note])
            if call.part not in entered:
                entered.append(call.part)


def _reached(protocol: Protocol) -> Collection[Part]:
    return reachable(protocol.parts[:1], lambda part: [c.part for c in _calls(_bodies(part))])


def _check_roles(protocol: Protocol, node: tree.Multiparty) -> None:
    sent = [message for part in _reached(protocol) for message in messages(part.body)]
    for role, symbol in enumerate(node.roles):
        if not any(role in (message.sender, message.receiver) for message in sent):
            message = f"{symbol.name} takes no part in {protocol.name}"
            fail(
                "protocol-role",
                symbol.span,
                message,
                notes=["help: remove it, or send it a message"],
            )

"""Resolves a `datasession ... among`. Its roles, parts and labels are local to it."""

from __future__ import annotations

from datsc.diagnostics.report import CompileError
from datsc.resolve import statics
from datsc.resolve import tree as t
from datsc.resolve.context import Context, fault
from datsc.resolve.scope import Constants
from datsc.syntax import surface as s


def multiparty(cx: Context, declaration: s.Multiparty) -> t.Multiparty:
    errors, roles = cx.report.errors, declaration.roles
    if len(roles) < 2:
        cx.error("protocol-role", roles[0], "a session needs two or more roles")
    cx.distinct(roles, "these roles")
    cx.distinct((part.name for part in declaration.parts), "this datasession")
    resolver = _Resolver(cx, declaration)
    parts = [resolver.part(part) for part in declaration.parts]
    entries = [symbol for part in parts for symbol in part.entries]
    if cx.report.errors == errors:
        cx.distinct(entries, "the names of this datasession's states")
    first = declaration.parts[0].name
    create = cx.declare("value", s.Word(first.span, f"{first.text}_create"))
    symbols = [t.Symbol(role.text, role.span) for role in roles]
    made = t.Multiparty(declaration.span, symbols, parts, create, {}, cx.report.errors > errors)
    for symbol in entries:
        cx.scope.bind(("static", symbol.name), Constants((symbol,)))
        cx.states[symbol] = made.states
    return made


class _Resolver:
    def __init__(self, cx: Context, declaration: s.Multiparty) -> None:
        self._cx = cx
        self._roles = [role.text for role in declaration.roles]
        self._parts = [part.name.text for part in declaration.parts]

    def part(self, part: s.Part) -> t.Part:
        cx, name = self._cx, part.name
        if name.text == "nil":
            cx.error("name-duplicate", name, "`nil` ends a session, so it cannot name a part")
        with cx.scope:
            parameters = []
            try:
                parameters = statics.binders(cx, [part.parameters] if part.parameters else [])
            except CompileError as error:
                cx.report.add(error.diagnostic)
            for binder in parameters:
                if binder.sort is None:
                    message = "a parameter needs a name and a sort, as in `n: int`"
                    cx.error("syntax-unexpected", s.Node(binder.span), message)
            cx.distinct((each.symbol for each in parameters if each.symbol), "these parameters")
            body = self._body(part.body)
        entries = [t.Symbol(f"{name.text}_{role}", name.span) for role in self._roles]
        return t.Part(name.span, name.text, parameters, body, entries)

    def _body(self, body: s.Conversation) -> t.Conversation:
        cx = self._cx
        cx.descend(body)
        try:
            if isinstance(body, s.Message):
                return self._message(body)
            if isinstance(body, s.Branches):
                return t.Branches(body.span, [self._body(each) for each in body.branches])
            return self._call(body)
        except CompileError as error:
            cx.report.add(error.diagnostic)
            return t.Branches(body.span, ())
        finally:
            cx.depth -= 1

    def _call(self, call: s.PartCall) -> t.Conversation:
        name = call.name.text
        if name == "nil" and not call.arguments:
            return t.Branches(call.span, ())
        if name not in self._parts:
            hint = f"help: go on with nil, a message, or one of: {', '.join(self._parts)}"
            raise fault("name-unknown", call.name, f"`{name}` is no part of this datasession", hint)
        written = call.arguments.items if call.arguments else ()
        arguments = [statics.static(self._cx, each) for each in written]
        return t.PartCall(call.span, self._parts.index(name), arguments)

    def _message(self, message: s.Message) -> t.Message:
        cx, word = self._cx, message.word
        sender, receiver = self._role(message.sender), self._role(message.receiver)
        if sender == receiver >= 0:
            text = f"{message.sender.text} cannot send a message to itself"
            cx.error("protocol-role", message.receiver, text)
        if word and word.type != "string":
            cx.error("syntax-unexpected", word, 'expected a word in quotes, as in `as "+OK"`')
        if message.payloads.proofs:
            hint = "help: a payload with a proof is one tuple, as in `label((P | int))`"
            cx.error("syntax-unexpected", message.payloads, "expected types between commas", hint)
        with cx.scope:
            return t.Message(
                message.span._replace(end=(word or message.payloads).span.end),
                [statics.quantifier(cx, each) for each in message.quantifiers],
                sender,
                receiver,
                message.label.text,
                [statics.static(cx, each) for each in message.payloads.items],
                str(word.value) if word else message.label.text,
                self._body(message.rest),
            )

    def _role(self, role: s.Word) -> int:
        if role.text in self._roles:
            return self._roles.index(role.text)
        message = f"`{role.text}` is no role of {self._parts[0]}"
        self._cx.error("protocol-role", role, message, f"its roles are {', '.join(self._roles)}")
        return -1

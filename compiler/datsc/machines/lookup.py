"""Finds a protocol by its name."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datsc.check.state.context import Context
from datsc.check.terms.roles import State
from datsc.check.terms.terms import App, Const, Var
from datsc.diagnostics.report import Report
from datsc.machines.machine import Machine, machine_of, session_in
from datsc.machines.roles import Conversation, conversation_of, role_machine
from datsc.pipeline import Inputs, check
from datsc.resolve.tree import Symbol


def find_machine(
    inputs: Inputs, name: str, report: Report
) -> Machine | Conversation | list[str] | None:
    """What to draw, or else the names that the program has a picture for. None if it is faulty."""
    checked = check(inputs, report)
    if checked is None:
        return None
    program, cx, _ = checked
    protocols = {protocol.name: protocol for protocol in cx.multiparty.values()}
    if name in protocols:
        return conversation_of(protocols[name])
    own = [symbol for symbol in cx.names.statics if not symbol.span.source.in_library]
    named = [symbol for symbol in reversed(own) if symbol.name == name]
    for _, machine in _machines(cx, named or program.library.statics(name)):
        return machine
    return list(dict.fromkeys([*protocols, *(symbol.name for symbol, _ in _machines(cx, own))]))


def _machines(cx: Context, symbols: Sequence[Symbol]) -> Iterator[tuple[Symbol, Machine]]:
    for symbol in symbols:
        for meaning in cx.static(symbol):
            if not isinstance(meaning, Const):
                continue
            unknowns = tuple(Var("_", sort) for sort in meaning.parameters or ())
            session = session_in(App(meaning, unknowns))
            if isinstance(session, App) and isinstance(session.const, State):
                yield symbol, role_machine(symbol.name, session.const)
            elif machine := machine_of(cx, meaning):
                yield symbol, machine

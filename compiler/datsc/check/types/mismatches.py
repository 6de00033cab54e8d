"""Explains why two types do not agree. For a channel, says what its protocol expects next."""

from __future__ import annotations

from datsc.check.state.containment import ENDS
from datsc.check.state.reasons import Reason
from datsc.check.terms import roles
from datsc.check.terms.rewriting import (
    PARTIES,
    first_step,
    role_of,
    under_binders,
    unfold,
    unknowns,
)
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import App, Fun, Lost, Meta, Record, Term, Unfolded, Uninit
from datsc.check.types.approximate import SCALARS
from datsc.diagnostics.report import Diagnostic

_MIX_UP = (
    "negative operations are named after the positive side's action: "
    "channeg_send receives and channeg_recv sends"
)
_OPERATIONS = {
    ("chpos", "send"): "chanpos_send",
    ("chpos", "receive"): "chanpos_recv",
    ("chneg", "receive"): "channeg_send",
    ("chneg", "send"): "channeg_recv",
}
_OVERLOADS = {"send": "channel_send", "receive": "channel_recv", "close": "channel_close"}
_PREFIXES = ("chanpos_", "channeg_", "channel_")
_CLOSERS = {"chpos": "chanpos_close", "chneg": "channeg_close"}


class Mismatch(Exception):
    """The innermost two parts that differ. With no `expected`, `actual` has the wrong sort."""

    def __init__(self, actual: Term, expected: Term | None, note: str = "", code: str = "") -> None:
        self.actual = actual
        self.expected = expected
        self.note = note
        self.code = code


def describe(mismatch: Mismatch, actual: Term, expected: Term, reason: Reason) -> Diagnostic:
    show = Printer()
    scalar = unfold(actual)
    if (
        isinstance(scalar, App)
        and scalar.const.plain
        and role_of(under_binders(expected)) != scalar.const.role
    ):
        actual = App(scalar.const.plain, scalar.arguments[:-1])  # its index is beside the point
    found, wanted = show(actual), show(expected)
    code = mismatch.code or "type-mismatch"
    message = f"{reason.subject} needs {wanted}, but this is {found}"
    label = f"{reason.values[0][0]} is {found}" if reason.values else f"this is {found}"
    notes = [mismatch.note] if mismatch.note else []
    inner, a, e = mismatch.actual, under_binders(actual), under_binders(expected)
    if mismatch.expected is None:
        message = f"{reason.subject} cannot take a value of type {show(inner)}"
        if code == "linear-type-argument" and reason.subject.startswith(("list_", "Some")):
            notes.append("help: list_vt and option_vt can hold linear values")
    elif isinstance(a, App) and isinstance(e, App) and a.const.role in ENDS:
        if e.const.role in ENDS:
            code = "protocol-mismatch"
            if reason.subject.startswith(_PREFIXES) and unknowns(expected):
                message = f"{reason.subject} is not the next step of {found}"
            notes += _protocol_notes(a, e, reason.subject, show)
    elif isinstance(inner, Unfolded):
        code = "linear-unfolded"
        notes.append("help: close the node with fold@ first")
    elif isinstance(inner, Lost):
        code = "linear-try"
        message = f"{reason.subject} needs {wanted}, but a failed try has left its state unknown"
    elif isinstance(inner, Uninit):
        code = "linear-consumed" if inner.absence else "linear-uninitialised"
    elif role_of(inner) == "spent":
        code = "linear-consumed"
        message = f"{reason.subject} needs {wanted}, but this closure has already been called"
    elif isinstance(a, Fun) and role_of(e) == "cloptr":
        code = "linear-closure"
        message = "a linear closure must be called before it is freed"
    else:
        notes += _type_notes(inner, mismatch.expected, (found, wanted), show)
    notes += [reason.advice] if reason.advice and not mismatch.note else []
    return Diagnostic(code, reason.span, message, label, tuple(reason.related), tuple(notes))


def _type_notes(a: Term, e: Term, outer: tuple[str, str], show: Printer) -> list[str]:
    notes = []
    if isinstance(e, Record) and not e.fields and outer[1] == "void":
        assigns = "to assign, write :=; " if outer[0] == "bool" else ""
        notes.append(f"help: {assigns}to drop a value, write val _ = ...")
    if (show(a), show(e)) != outer and not isinstance(e, Meta) and len(outer[0]) > 24:
        notes.append(f"{show(a)} differs from {show(e)}")
    if isinstance(a, App) and isinstance(e, App):
        if e.const.plain is a.const:
            notes.append(f"help: a plain {show(a)} has no index; g1ofg0(x) gives it one")
        elif a.const.name == e.const.name:
            notes.append(f"two different types are named {a.const.name}")
        elif a.const.role in ("g0int", "g1int") and e.const.role == "g0float":
            notes.append("help: write 1.0 for 1, or convert with g0int2float")
        elif any(side.const.representation and not side.const.in_library for side in (a, e)):
            notes.append("an abstract type shows its definition only where it is assumed")
    elif isinstance(a, Fun) and not isinstance(under_binders(e), Fun):
        notes.append("help: this is a function; is a call or an argument missing?")
    return notes


def next_step(end: App, show: Printer, *, overloaded: bool = False) -> str:
    """What the holder of this end has to do next, in the names that the program uses."""
    side, session = end.const.role, unfold(end.arguments[0])
    if side == "chrole":
        found = roles.state_of(end)
        return roles.next_step(*found, show) if found else f"{show(session)} is no known state"
    if step := first_step(session):
        verb = "send" if step.sender == side else "receive"
        operation = _OVERLOADS[verb] if overloaded else _OPERATIONS[side, verb]
        return f"next, this end must {verb} {show(step.payload)}, with {operation}"
    if role_of(session) == "chnil":
        closer = _OVERLOADS["close"] if overloaded else _CLOSERS[side]
        return f"the session is over: this end must be closed, with {closer}"
    if role_of(session) in PARTIES:
        return f"{show(session)} is only a step: a session goes on after it, as in ... :: nil"
    if isinstance(session, App) and (names := session.const.label_functions.get(side)):
        return f"next comes a label of {session.const.name}: call {' or '.join(names)}"
    if isinstance(session, App) and (session.const.plain or session.const).role in SCALARS:
        return f"{show(session)} is no session type: a session ends in nil, or in a protocol"
    if isinstance(session, App) and session.const.abstract and session.const.role != "chcons":
        return f"next, a label of {session.const.name} must be chosen or read"
    return f"nothing is known here about {show(session)}: match on the label that was read"


def _protocol_notes(a: App, e: App, subject: str, show: Printer) -> list[str]:
    if a.const.role == "chrole":
        return [next_step(a, show)]
    if a.const is not e.const:
        side = "positive" if a.const.role == "chpos" else "negative"
        return [f"this is the {side} end", next_step(a, show)]
    notes = [next_step(a, show, overloaded=subject in _OVERLOADS.values())]
    mine, theirs = first_step(a.arguments[0]), first_step(e.arguments[0])
    if mine and theirs and mine.sender != theirs.sender and subject.startswith("channeg_"):
        notes.append(_MIX_UP)
    return notes


def mix_up_note(name: str) -> list[str]:
    return [_MIX_UP] if name in ("channeg_send", "channeg_recv") else []

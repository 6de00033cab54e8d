"""Says why a protocol has no projection onto a role, in the words of its declaration."""

from __future__ import annotations

from collections.abc import Sequence

from datsc.check.protocols.projection import MOST_STATES, Confused, NotKnown, Path, Refused
from datsc.check.terms.roles import Message, Protocol, messages
from datsc.diagnostics.report import Diagnostic, Related

_LONGEST_PATH = 6


def describe(refused: Refused, protocol: Protocol, role: int) -> Diagnostic:
    if isinstance(refused, Confused):
        return _confused(refused, protocol, role)
    if isinstance(refused, NotKnown):
        return _not_known(refused, protocol)
    name = protocol.roles[role]
    message = f"{name} has more than {MOST_STATES:,} states in {protocol.name}"
    note = f"help: tell {name} of each choice when it is made, or split the session"
    return Diagnostic("limit-states", protocol.parts[0].span, message, notes=(note,))


def _not_known(refused: NotKnown, protocol: Protocol) -> Diagnostic:
    message, name = refused.message, refused.variable.name
    role = protocol.roles[message.sender]
    written = (each for part in protocol.parts for each in messages(part.body))
    if source := next((each for each in written if refused.variable in each.variables), None):
        knower, other = protocol.roles[source.sender], protocol.roles[source.receiver]
        related = Related(source.span, f"{knower} picks {name} here, and tells only {other}")
        notes = [f"help: pass it on first, as in {knower} -> {role}: {name}_is(int({name}))"]
    else:
        part = next(part for part in protocol.parts if refused.variable in part.parameters)
        related = Related(part.span, f"{role} does not know {name} at every entry to {part.name}")
        notes = [f"help: let a role that knows {name} mention it in a message to {role}"]
    text = f"{role} sends {message.label}, which mentions {name}, but {role} does not know {name}"
    return Diagnostic("protocol-unknown-index", message.span, text, "", (related,), tuple(notes))


def _listed(path: Path | None) -> list[Message]:
    found = []
    while path:
        found.append(path.last)
        path = path.before
    return found[::-1]


def _confused(refused: Confused, protocol: Protocol, role: int) -> Diagnostic:
    name, (one, other) = protocol.roles[role], map(_listed, refused.paths)
    pairs = enumerate(zip(one, other, strict=False))
    fork = next((at for at, (a, b) in pairs if a is not b), min(len(one), len(other)) - 1)
    paths = one[fork:], other[fork:]
    duties = [_duty(protocol, role, path[-1]) for path in paths]
    if refused.reason == "end":
        duties[0] = "has finished"
    notes = [
        f"on one path: {_shown(protocol, paths[0])}",
        f"on the other: {_shown(protocol, paths[1])}",
    ]
    if refused.reason == "payload":
        duties = [f"meets {' '.join(path[-1].span.text.split())}" for path in paths]
        notes.append(f"the two {one[-1].label} messages must have equal payloads and guards")
    # A branch that the role sees nothing of at first is where a message is missing.
    unseen = [path[0] for path in paths if role not in (path[0].sender, path[0].receiver)]
    mends = [
        f"{protocol.roles[each.sender]} -> {name}: chose_{each.label}() after {each.label}"
        for each in unseen
    ]
    if mends:
        notes.append(f"help: tell {name} of the choice: add {', and '.join(mends)}")
    message = f"{name} cannot tell two paths of {protocol.name} apart"
    label = f"on this path {name} {duties[0]}"
    related = Related(paths[1][0].span, f"on this path {name} {duties[1]}")
    return Diagnostic(
        "protocol-projection", paths[0][0].span, message, label, (related,), tuple(notes)
    )


def _duty(protocol: Protocol, role: int, message: Message) -> str:
    if message.sender == role:
        return f"must send {message.label} to {protocol.roles[message.receiver]}"
    return f"must receive {message.label} from {protocol.roles[message.sender]}"


def _shown(protocol: Protocol, path: Sequence[Message]) -> str:
    steps = [protocol.heading(message) for message in path]
    if len(steps) > _LONGEST_PATH:
        steps[_LONGEST_PATH // 2 : -_LONGEST_PATH // 2] = ["..."]
    return " :: ".join(steps)

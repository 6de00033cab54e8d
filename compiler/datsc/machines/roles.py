"""A multiparty session for pictures: its conversation, and a machine for it or for one role."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from datsc.check.terms import roles
from datsc.check.terms.roles import Body, Call, Choice, Message, Part, Protocol, State
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import Term, Var
from datsc.machines.machine import END, MOST_STATES, START, Machine, Transition, printer_for


class Line(NamedTuple):
    """One row of a sequence chart: an "arrow", a "note", or "alt", "else", "part" or "end"."""

    kind: str
    text: str = ""
    sender: int = 0
    receiver: int = 0


class Conversation(NamedTuple):
    roles: Sequence[str]
    lines: Sequence[Line]
    machine: Machine  # the same, for a format that has no sequence charts


def conversation_of(protocol: Protocol) -> Conversation:
    lines: list[Line] = []
    for part in protocol.parts:
        show = printer_for(part.parameters)
        lines.append(Line("part", _use(part.name, part.parameters, show)))
        lines += [*_lines(part.body, show), Line("end")]
    return Conversation(protocol.roles, lines, _whole_machine(protocol))


def _lines(body: Body | Message, show: Printer) -> Iterator[Line]:
    while isinstance(body, Message) or (isinstance(body, Choice) and len(body.branches) == 1):
        if isinstance(body, Choice):
            body = body.branches[0]
        else:
            text = " ".join([_said(body, show), *[f"[{show(guard)}]" for guard in body.guards]])
            yield Line("arrow", text, body.sender, body.receiver)
            body = body.rest
    if isinstance(body, Call):
        yield Line("note", f"go on as {_use(body.part.name, body.arguments, show)}")
    elif body.branches:
        for position, branch in enumerate(body.branches):
            name = branch.label if isinstance(branch, Message) else branch.part.name
            yield Line("else" if position else "alt", name)
            yield from _lines(branch, show)
        yield Line("end")


def _whole_machine(protocol: Protocol) -> Machine:
    machine = Machine(protocol.name, {}, [])

    def new_state(*title: str) -> str:
        machine.states[name := f"s{len(machine.states)}"] = list(title)
        return name

    def lead(step: Transition, body: Body, show: Printer) -> None:
        if isinstance(body, Call):
            updates = _updates(body.part.parameters, body.arguments, show)
            machine.transitions.append(step._replace(target=names[body.part], updates=updates))
        elif not body.branches:
            machine.transitions.append(step._replace(target=END))
        else:
            machine.transitions.append(step._replace(target=(point := new_state())))
            branch_out(point, body, show)

    def branch_out(source: str, body: Body, show: Printer) -> None:
        if isinstance(body, Call) or not body.branches:
            lead(Transition(source, ""), body, show)
            return
        for branch in body.branches:
            if isinstance(branch, Message):
                way = f"{protocol.roles[branch.sender]} → {protocol.roles[branch.receiver]}"
                guards = [show(guard) for guard in branch.guards]
                step = Transition(source, "", f"{way}: {_said(branch, show)}", guards)
                lead(step, branch.rest, show)
            else:
                lead(Transition(source, ""), branch, show)

    names: dict[Part, str] = {
        part: new_state(_use(part.name, part.parameters, Printer())) for part in protocol.parts
    }
    machine.transitions.append(Transition(START, names[protocol.parts[0]]))
    for part, name in names.items():
        branch_out(name, part.body, printer_for(part.parameters))
    return machine


def role_machine(name: str, start: State) -> Machine:
    """What one role does from this state on."""
    machine, names, pending = Machine(name, {}, []), dict[State, str](), [start]

    def name_of(state: State) -> str:
        if state.steps and state not in names:
            names[state] = f"s{len(names)}"
            is_cut = len(names) > MOST_STATES
            title = _use(state.name, state.variables, Printer())
            machine.states[names[state]] = [title, *["cut here: too many states"] * is_cut]
            pending.extend([state] * (not is_cut and state is not start))
        return names.get(state, END)

    machine.transitions.append(Transition(START, name_of(start)))
    for state in pending:  # grows meanwhile
        for step in state.steps:
            show, peer = printer_for(state.variables), state.protocol.roles[step.peer]
            action = f"{'to' if state.sends else 'from'} {peer}: {_said(step, show)}"
            guards = [show(guard) for guard in step.guards]
            updates = _updates(step.target.variables, step.arguments, show)
            target = name_of(step.target)
            machine.transitions.append(Transition(names[state], target, action, guards, updates))
    return machine


def _said(message: Message | roles.Step, show: Printer) -> str:
    return f"{message.label}({', '.join(map(show, message.payloads))})"


def _use(name: str, arguments: Sequence[Term], show: Printer) -> str:
    return f"{name}({', '.join(map(show, arguments))})" if arguments else name


def _updates(parameters: Sequence[Var], arguments: Sequence[Term], show: Printer) -> list[str]:
    pairs = zip(map(printer_for(parameters), parameters), map(show, arguments), strict=True)
    return [f"{old} ← {new}" for old, new in pairs if old != new]

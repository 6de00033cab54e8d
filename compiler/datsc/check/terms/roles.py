"""A multiparty session as plain data: the protocol as written, and a machine for each role.

A role is its position in the `among` list. `protocols/projection.py` makes the machines.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from datsc.check.terms.rewriting import substituter, unfold
from datsc.check.terms.show import Printer
from datsc.check.terms.sorts import TYPE
from datsc.check.terms.terms import App, Const, Term, Var, tuple_type
from datsc.core import ir
from datsc.diagnostics.source import Span


@dataclass(eq=False)
class Message:
    """`{variables | guards} sender -> receiver: label(payloads) as word :: rest`"""

    span: Span  # without the rest
    sender: int
    receiver: int
    label: str
    word: str  # the label, unless `as` gives another
    variables: Sequence[Var]
    guards: Sequence[Term]
    payloads: Sequence[Term]
    rest: Body


@dataclass(eq=False)
class Choice:
    """A lone message is a choice with one branch, and `nil` is one with none.

    A branch that is a call offers what its part starts with.
    """

    span: Span
    branches: Sequence[Message | Call]


@dataclass(eq=False)
class Call:
    span: Span
    part: Part
    arguments: Sequence[Term]


Body: TypeAlias = Choice | Call


@dataclass(eq=False)
class Part:
    span: Span  # of its name
    name: str
    parameters: Sequence[Var]
    body: Body = field(init=False)


@dataclass(eq=False)
class Protocol:
    """One `datasession ... among`."""

    roles: Sequence[str]
    parts: Sequence[Part]
    labels: dict[str, ir.Constructor]  # a label's position here is its number at run time
    machines: list[Machine] = field(default_factory=list)  # one for each role

    @property
    def name(self) -> str:
        return self.parts[0].name

    def heading(self, message: Message) -> str:
        return f"{self.roles[message.sender]} -> {self.roles[message.receiver]}: {message.label}"


class Step(NamedTuple):
    """A message that a role may send or receive next.

    The sender picks the variables and proves the guards. The receiver learns and assumes them.
    """

    label: str
    word: str
    peer: int
    variables: Sequence[Var]
    guards: Sequence[Term]
    payloads: Sequence[Term]
    target: State
    arguments: Sequence[Term]  # of the target
    message: Message  # the first of those that it stands for

    @property
    def after(self) -> App:
        return App(self.target, tuple(self.arguments))

    @property
    def payload(self) -> Term:
        """All the payloads as one value: void, the only one, or a tuple."""
        return self.payloads[0] if len(self.payloads) == 1 else tuple_type(self.payloads)


class State(Const):
    """A state of one role, and the type that stands for it. With no steps, it has finished."""

    def __init__(self, protocol: Protocol, player: int, variables: Sequence[Var]) -> None:
        super().__init__(
            "", [each.sort for each in variables] or None, TYPE, protocol.parts[0].span
        )
        self.protocol = protocol
        self.player = player
        self.variables = variables  # its parameters, as the steps mention them
        self.sends = False
        self.steps: Sequence[Step] = ()
        self.part = protocol.parts[0]  # where it is first met

    def steps_at(self, arguments: Sequence[Term]) -> Iterator[Step]:
        """The steps for these arguments, each with new variables."""
        given = dict(zip(self.variables, arguments, strict=True))
        for step in self.steps:
            own = [Var(each.name, each.sort, origin=each) for each in step.variables]
            visit = substituter({**given, **dict(zip(step.variables, own, strict=True))})
            yield step._replace(
                variables=own,
                guards=[*map(visit, step.guards)],
                payloads=[*map(visit, step.payloads)],
                arguments=[*map(visit, step.arguments)],
            )


class Entry(NamedTuple):
    """`PART_ROLE(parameters)` is `state(arguments)`."""

    parameters: Sequence[Var]
    state: State
    arguments: Sequence[Term]


class Machine(NamedTuple):
    states: Sequence[State]  # no two behave alike; the role starts in the first
    entries: dict[Part, Entry]


def state_of(end: Term) -> tuple[State, Sequence[Term]] | None:
    """The state of a role's end with its arguments, if the type says that much."""
    head = unfold(end)
    if isinstance(head, App) and head.const.role == "chrole":
        session = unfold(head.arguments[0])
        if isinstance(session, App) and isinstance(session.const, State):
            return session.const, session.arguments
    return None


def messages(body: Body) -> Iterator[Message]:
    """Those that are written in a body, in order."""
    pending: list[Body | Message] = [body]
    while pending:
        node = pending.pop()
        if isinstance(node, Message):
            yield node
            pending.append(node.rest)
        elif isinstance(node, Choice):
            pending += reversed(node.branches)


def show_message(step: Step, show: Printer) -> str:
    """`{p:int | p > 0} quote(int(p))`"""
    start = [show.quantifier(step.variables, step.guards)] if step.variables or step.guards else []
    return " ".join([*start, f"{step.label}({', '.join(map(show, step.payloads))})"])


def show_machine(machine: Machine) -> Iterator[str]:
    """A line for each state and each step, under the names that a program can write."""
    first = machine.states[0]
    roles = first.protocol.roles
    yield f"The role {roles[first.player]} of {first.protocol.name}:"
    for part, (parameters, state, arguments) in machine.entries.items():
        if (name := f"{part.name}_{roles[state.player]}") != state.name:
            show = Printer()
            yield f"{_header(name, parameters, show)} = {show(App(state, tuple(arguments)))}"
    for state in machine.states:
        show = Printer()
        yield _header(state.name, state.variables, show) + ("" if state.steps else ": close")
        for step in state.steps:
            show = Printer()
            _header(state.name, state.variables, show)  # so that the parameters keep their names
            way = f"{'to' if state.sends else 'from'} {roles[step.peer]}"
            yield f"  {way}: {show_message(step, show)} :: {show(step.after)}"


def _header(name: str, parameters: Sequence[Var], show: Printer) -> str:
    shown = ", ".join(f"{show(each)}: {each.sort.name}" for each in parameters)
    return f"{name}({shown})" if shown else name


def next_step(state: State, arguments: Sequence[Term], show: Printer) -> str:
    """What the role has to do next, with whom, and how a program writes that."""
    roles, steps = state.protocol.roles, [*state.steps_at(arguments)]
    role = roles[state.player]
    if not steps:
        return f"{role} has finished: this end must be closed, with channel_close"
    shown = [f"{step.label}({', '.join(map(show, step.payloads))})" for step in steps]
    if state.sends:
        ways = [f"{text} to {roles[step.peer]}" for text, step in zip(shown, steps, strict=True)]
        forms = " or ".join(f".send_{step.label}" for step in steps)
        return f"next, {role} must send {' or '.join(ways)}, with {forms}"
    form = "case+ on .offer()" if steps[1:] else f".recv_{steps[0].label}()"
    return (
        f"next, {role} must receive {' or '.join(shown)} from {roles[steps[0].peer]}, with {form}"
    )

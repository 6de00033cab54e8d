"""A session type as a state machine. A protocol is one state, and its indices are variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from datsc.check.protocols.protocol import Branch, choice_of
from datsc.check.state.context import Context
from datsc.check.terms import operators
from datsc.check.terms.rewriting import fingerprint, first_step, leaves, substitute, unfold
from datsc.check.terms.show import Printer
from datsc.check.terms.terms import App, Apply, Const, Lambda, Term, Var, tuple_type
from datsc.machines.matching import as_end, fit

START, END = "start", "done"
MOST_STATES = 400
# A protocol that goes on with ever new types, as a stack does, is then drawn once for all types.
_MOST_INSTANCES = 24
_LONGEST_ARGUMENT = 32
_TYPES = ("type", "arrow")
_SIDES = {"chpos": "server", "chneg": "client"}


class Transition(NamedTuple):
    source: str
    target: str
    action: str = ""
    guards: Sequence[str] = ()
    updates: Sequence[str] = ()


class Machine(NamedTuple):
    name: str
    states: dict[str, list[str]]  # the lines of each; none for a point between two messages
    transitions: list[Transition]


class _Choice(NamedTuple):
    chooser: str
    parameters: Sequence[Var]
    branches: Sequence[Branch]


def machine_of(cx: Context, const: Const) -> Machine | None:
    """None unless the constant is a session type, or a channel's or a service's type."""
    builder = _Builder(cx, const.name)
    parameters = builder.parameters(const)
    session = session_in(App(const, tuple(parameters)))
    if not isinstance(session, App):
        return None
    if session.const.role not in ("chcons", "chnil") and not builder.choice(session.const):
        return None
    return builder.build(session, parameters)


def session_in(type: Term) -> Term:
    """The session of an end or a service, or else the type itself."""
    head = unfold(type)
    while isinstance(head, Lambda):
        head = unfold(head.body)
    if isinstance(head, App) and (as_end(head) or head.const.role == "service"):
        return unfold(head.arguments[0])
    return head


class _Builder:
    def __init__(self, cx: Context, name: str) -> None:
        self._cx = cx
        self._machine = Machine(name, {}, [])
        self._choices: dict[Const, _Choice | None] = {}
        self._instances: list[tuple[App, str]] = []  # each protocol's state, with its name

    def build(self, session: Term, parameters: Sequence[Var]) -> Machine:
        self._follow(Transition(START, ""), session, printer_for(parameters))
        for state, name in self._instances:  # grows meanwhile
            self._branch_out(state, name)
        return self._machine

    def parameters(self, const: Const) -> Sequence[Var]:
        if isinstance(const.definition, Lambda):
            return const.definition.variables
        choice = self.choice(const)
        return choice.parameters if choice else [Var("_", s) for s in const.parameters or ()]

    def choice(self, const: Const) -> _Choice | None:
        if const not in self._choices:
            self._choices[const] = _choice(self._cx, const) if const.abstract else None
        return self._choices[const]

    def _new_state(self, *lines: str) -> str:
        name = f"s{len(self._machine.states)}"
        self._machine.states[name] = list(lines)
        return name

    def _follow(self, step: Transition, session: Term, show: Printer) -> None:
        """Adds `step`, and the messages after it as far as the next choice."""
        transitions = self._machine.transitions
        while len(self._machine.states) < MOST_STATES and (message := _message(session, show)):
            action, session = message
            point = self._new_state()
            transitions.append(step._replace(target=point))
            step = Transition(point, "", action)
        head = unfold(session)
        if isinstance(head, App) and head.const.role == "chnil":
            transitions.append(step._replace(target=END))
        elif len(self._machine.states) >= MOST_STATES:
            transitions.append(step._replace(target=self._new_state("cut here: too many states")))
        elif isinstance(head, App) and (choice := self.choice(head.const)):
            state, name = self._instance(head, choice)
            pairs = zip(state.arguments, head.arguments, strict=True)
            changed = [(_plain(old), show(new)) for old, new in pairs if isinstance(old, Var)]
            updates = [f"{old} ← {new}" for old, new in changed if old != new]
            transitions.append(step._replace(target=name, updates=updates))
        else:
            transitions.append(step._replace(target=self._new_state(show(session))))

    def _instance(self, session: App, choice: _Choice) -> tuple[App, str]:
        """The state for a use of a protocol: its types as given, and variables for its indices."""
        pairs = zip(choice.parameters, session.arguments, strict=True)
        exact = App(session.const, tuple(a if p.sort.kind in _TYPES else p for p, a in pairs))
        general = App(session.const, tuple(choice.parameters))
        known = [each for each in self._instances if each[0].const is session.const]
        for wanted in (exact, general):
            for state, name in known:
                if fingerprint(state) == fingerprint(wanted):
                    return state, name
        state = exact if len(known) < _MOST_INSTANCES else general
        self._instances.append((state, self._new_state(_title(state), f"{choice.chooser} chooses")))
        return self._instances[-1]

    def _branch_out(self, state: App, name: str) -> None:
        choice = self.choice(state.const)
        assert choice is not None
        for label, variables, conditions, _, before, after, _ in choice.branches:
            show = printer_for([leaf for leaf in leaves(state) if isinstance(leaf, Var)])
            # Where the state has a variable and the label a type or a constructor, that is a guard.
            narrowed = {
                given: wanted
                for given, wanted in zip(state.arguments, before.arguments, strict=True)
                if isinstance(given, Var) and not given.sort.is_index
                if not isinstance(wanted, Var)
            }
            if found := fit(variables, conditions, before, substitute(state, narrowed)):
                guards = [f"{show(given)} == {show(term)}" for given, term in narrowed.items()]
                guards += [show(each) for each in found.conditions if each is not operators.TRUE]
                step = Transition(name, "", label, list(dict.fromkeys(guards)))
                self._follow(step, substitute(after, found.mapping), show)


def _plain(term: Term) -> str:
    return Printer()(term)


def _title(state: App) -> str:
    """Without its long arguments, which the rest of the picture spells out."""
    shown = map(_plain, state.arguments)
    inside = ", ".join(each if len(each) <= _LONGEST_ARGUMENT else "…" for each in shown)
    return state.const.name + (f"({inside})" if inside else "")


def printer_for(variables: Sequence[Var]) -> Printer:
    """One in which these variables keep their names."""
    show = Printer()
    for variable in variables:
        show.name(variable)
    return show


def _message(session: Term, show: Printer) -> tuple[str, Term] | None:
    """The first step and the rest. In `P(rest)`, the unknown part `P` counts as one step."""
    head = unfold(session)
    if isinstance(head, Apply) and len(head.arguments) == 1:
        return show(head.head), head.arguments[0]
    if step := first_step(head):
        return f"{_SIDES[step.sender]} sends {show(step.payload)}", step.rest
    return None


def _choice(cx: Context, protocol: Const) -> _Choice | None:
    choice = choice_of(cx, protocol)
    if choice is None:
        return None
    branches = [solved for branch in choice.branches if (solved := _without_equations(branch))]
    parameters: list[Var] = []
    for position, sort in enumerate(protocol.parameters or ()):
        written = (branch.before.arguments[position] for branch in branches)
        name = next((each.name for each in written if isinstance(each, Var)), "i")
        while any(other.name == name for other in parameters):
            name += "'"
        parameters.append(Var(name, sort))
    return _Choice(_SIDES[choice.chooser], parameters, branches)


def _without_equations(branch: Branch) -> Branch | None:
    """Solves them, or turns them into guards. None if they cannot hold."""
    read, made = (tuple_type([pair[side] for pair in branch.equations]) for side in (0, 1))
    found = fit(branch.variables, branch.guards, read, made)
    if found is None:
        return None
    before = substitute(branch.before, found.mapping)
    assert isinstance(before, App)
    left = [variable for variable in branch.variables if variable not in found.mapping]
    after = substitute(branch.after, found.mapping)
    return Branch(branch.label, left, found.conditions, (), before, after)

"""A session type as a state machine. A protocol is one state, and its indices are variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from datsc.check import operators
from datsc.check.context import Context
from datsc.check.entities import Constructor, Definition
from datsc.check.labels import check_labels, session_of
from datsc.check.rewriting import fingerprint, leaves, substitute, unfold
from datsc.check.show import Printer
from datsc.check.terms import App, Apply, Const, Lambda, Term, Var
from datsc.protocols.matching import Scheme, as_end, fit, scheme_of
from datsc.resolve.library import Library

START, END = "start", "done"
MOST_STATES = 400
# A protocol that goes on with ever new types, as a stack does, is then drawn once for all types.
_MOST_INSTANCES = 24
_LONGEST_ARGUMENT = 32
_TYPES = ("type", "arrow")
_SIDES = {"chpos": "server", "chneg": "client"}
_SENDERS = {"chsnd": "server", "chrcv": "client"}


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


class _Branch(NamedTuple):
    """One label: in the state `before`, if the scheme's guards hold, go on as `after`."""

    name: str
    scheme: Scheme
    before: App
    after: Term


class _Choice(NamedTuple):
    chooser: str
    parameters: Sequence[Var]
    branches: Sequence[_Branch]


def machine_of(cx: Context, const: Const) -> Machine | None:
    """None unless the constant is a session type, or a channel's or a service's type."""
    builder = _Builder(cx, const.name)
    parameters = builder.parameters(const)
    session = unfold(App(const, tuple(parameters)))
    while isinstance(session, Lambda):
        session = unfold(session.body)
    if isinstance(session, App) and (as_end(session) or session.const.role == "service"):
        session = unfold(session.arguments[0])
    if not isinstance(session, App):
        return None
    if session.const.role not in ("chcons", "chnil") and not builder.choice(session.const):
        return None
    return builder.build(session, parameters)


class _Builder:
    def __init__(self, cx: Context, name: str) -> None:
        self._cx = cx
        self._machine = Machine(name, {}, [])
        self._choices: dict[Const, _Choice | None] = {}
        self._instances: list[tuple[App, str]] = []  # each protocol's state, with its name

    def build(self, session: Term, parameters: Sequence[Var]) -> Machine:
        self._follow(Transition(START, ""), session, _printer(parameters))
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
        for label, scheme, before, after in choice.branches:
            show = _printer([leaf for leaf in leaves(state) if isinstance(leaf, Var)])
            # Where the state has a variable and the label a type or a constructor, that is a guard.
            narrowed = {
                given: wanted
                for given, wanted in zip(state.arguments, before.arguments, strict=True)
                if isinstance(given, Var) and not given.sort.is_index
                if not isinstance(wanted, Var)
            }
            if found := fit(scheme, before, substitute(state, narrowed)):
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


def _printer(variables: Sequence[Var]) -> Printer:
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
    if isinstance(head, App) and head.const.role == "chcons":
        first = unfold(head.arguments[0])
        if isinstance(first, App) and first.const.role in _SENDERS:
            sender = _SENDERS[first.const.role]
            return f"{sender} sends {show(first.arguments[0])}", head.arguments[1]
    return None


def _choice(cx: Context, protocol: Const) -> _Choice | None:
    if protocol.in_library:
        _load_labels(cx, protocol)
    labels = cx.protocols.get(protocol, [])
    reader = next((label for label in labels if label.tags), None)
    if reader and reader.tags:
        chooser = next(name for side, name in _SIDES.items() if side != reader.side)
        branches = list(_tagged(reader.definition, reader.tags.constructors or (), protocol))
    elif labels:
        chooser = _SIDES[labels[0].side]
        branches = [_chosen(label.definition, protocol) for label in labels]
    else:
        return None
    parameters: list[Var] = []
    for position, sort in enumerate(protocol.parameters or ()):
        written = (branch.before.arguments[position] for branch in branches)
        name = next((each.name for each in written if isinstance(each, Var)), "i")
        while any(other.name == name for other in parameters):
            name += "'"
        parameters.append(Var(name, sort))
    return _Choice(chooser, parameters, branches)


def _load_labels(cx: Context, protocol: Const) -> None:
    """The checker has declared only those of the library's label functions that are used."""
    assert isinstance(cx.library, Library)
    known = len(cx.externs)
    for symbol in cx.library.symbols():
        is_declared = symbol in cx.values or symbol in cx.statics or symbol in cx.sorts
        if not is_declared and protocol.span and symbol.span.source is protocol.span.source:
            cx.load(symbol)
    check_labels(cx, cx.externs[known:])


def _tagged(reader: Definition, tags: Sequence[Constructor], protocol: Const) -> Iterator[_Branch]:
    """What each tag makes of the reader's two states."""
    reading = scheme_of(reader.type)
    assert reading is not None
    function = reading.function
    reading = reading._replace(variables=[*reading.variables, *function.outputs], guards=())
    for tag in tags:
        made = scheme_of(tag.type)
        if made and (found := fit(reading, function.result, made.function.result)):
            (channel,) = function.parameters
            before = unfold(substitute(session_of(channel.type), found.mapping))
            assert isinstance(before, App)
            after = substitute(session_of(channel.final), found.mapping)
            left = [variable for variable in reading.variables if variable not in found.mapping]
            scheme = Scheme([*made.variables, *left], [*made.guards, *found.conditions], function)
            yield _Branch(_short(tag.name, protocol), scheme, before, after)


def _chosen(chooser: Definition, protocol: Const) -> _Branch:
    scheme = scheme_of(chooser.type)
    assert scheme is not None
    (channel,) = scheme.function.parameters
    before = unfold(session_of(channel.type))
    assert isinstance(before, App)
    return _Branch(_short(chooser.name, protocol), scheme, before, session_of(channel.final))


def _short(name: str, protocol: Const) -> str:
    """`put` for `chanpos_ssque_put`."""
    return (name.partition("_")[2] or name).removeprefix(f"{protocol.name}_")

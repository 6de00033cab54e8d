"""A program in which the roles play one run of a protocol, and the lines that it must print.

Each state of the compiler's machines is a function, which handles every label. A table tells each
role what to choose. The lines come from the run alone, so a wrong machine cannot agree with them.
"""

from itertools import count
from typing import NamedTuple

from datsc.check.terms.counters import Counters
from datsc.check.terms.normal import linear
from datsc.check.terms.rewriting import leaves, substitute, unfold
from datsc.check.terms.show import show
from datsc.check.terms.terms import App, Var
from properties.multiparty.protocols import PIPE, Sum, run_of

PRELUDE = f"""
exception Boom of ()
fn pipe (): {PIPE} =
  channeg_create{{snd(int) :: nil}}(llam (ch) => (channel_send(ch, 7); channel_close(ch)))
fn drain (ch: {PIPE}): int = let val n = channel_recv(ch) in channel_close(ch); n end
fn delegate {{s: type}} (ch: chrole(s), work: chrole(s) -<lincloptr1> void): void = let
  val heir = channeg_create{{rcv(chrole(s)) :: nil}}(llam (heir) =>
    let val ch = channel_recv(heir) in work(ch); channel_close(heir) end)
in channel_send(heir, ch); channel_close(heir) end
"""
PLAIN = {"int": "7", "string": '"7"', PIPE: "pipe()"}
STOP, RAISE, CANCEL = -1, -2, -3


class Unplayable(Exception):
    """The run needs a role to send an index that it knows, but was never sent as a value."""


class Play(NamedTuple):
    text: str
    lines: dict  # for each role, in order
    features: set


def _variables(terms):
    return {each for term in terms for each in leaves(term) if isinstance(each, Var)}


def _index(payload):
    head = unfold(payload)
    is_indexed = isinstance(head, App) and show(payload).startswith("int(")
    return head.arguments[-1] if is_indexed else None


def _learnt(step):
    """The indices whose values a receiver can work out, with the payload and its excess."""
    found = {}
    for at, index in enumerate(map(_index, step.payloads)):
        factors, constant = linear(index, {}) if index else ((), 0)
        if len(factors) == 1 and (factor := next(iter(factors)))[1] == 1:
            found.setdefault(factor[0], (at, constant))
    return {variable: place for variable, place in found.items() if variable in step.variables}


def _valued(machine):
    """The parameters of states for which the role always has a value at run time."""
    valued = {variable for state in machine.states for variable in state.variables}
    while True:
        lost = {
            parameter
            for state in machine.states
            for step in state.steps
            for parameter, argument in zip(step.target.variables, step.arguments, strict=True)
            if _variables([argument])
            - valued
            - {*(step.variables if state.sends else _learnt(step))}
        }
        if not lost & valued:
            return valued
        valued -= lost


def _number(value):
    return str(value).replace("-", "~")


def _table(name, values):
    clauses = "".join(f"| {at} => {_number(value)} " for at, value in enumerate(values))
    return f"fn {name} (at: int): int = case+ at of {clauses}| _ => {_number(STOP)}"


class _Role:
    def __init__(self, role, machine, labels, random, features):
        self.role, self.machine, self.labels = role, machine, labels
        self.random, self.features = random, features
        self.valued = _valued(machine)
        self.names = {}
        self.numbers = count()

    def text(self, term):
        """The same text serves as an index and as its value."""
        for each in _variables([term]) - self.names.keys():
            self.names[each] = Var(f"i{next(self.numbers)}", each.sort)
        return show(substitute(term, self.names))

    def call(self, state, arguments, at):
        pairs = zip(state.variables, arguments, strict=True)
        values = "".join(f", {self.text(each)}" for v, each in pairs if v in self.valued)
        return f"in_{state.name}(ch, {at}{values})"

    def onward(self, step, shown):
        line = "".join(f', " ", {each}' for each in shown)
        rest = self.call(step.target, step.arguments, "at + 1")
        if self.random.random() < 0.1:
            self.features.add("delegation")
            rest = f"delegate(ch, llam (ch) => {rest})"
        return f'println!("{self.role} {step.label}"{line}); {rest}'

    def can_send(self, step):
        return _variables([*step.payloads, *step.guards]) <= self.valued | {*step.variables}

    def send(self, step):
        names = [self.text(each) for each in step.variables]
        picks = "".join(
            f"val [{name}: int] {name} = g1ofg0({self.role}_pick(at)) " for name in names
        )
        indices = [_index(each) for each in step.payloads]
        values = [
            self.text(index) if index else PLAIN[_plain(payload)]
            for index, payload in zip(indices, step.payloads, strict=True)
        ]
        statics = "" if {*_learnt(step)} == {*step.variables} else f"{{{', '.join(names)}}}"
        shown = [value if index else "7" for index, value in zip(indices, values, strict=True)]
        body = f"(ch.send_{step.label}{statics}({', '.join(values)}); {self.onward(step, shown)})"
        for guard in step.guards:
            body = f"if {self.text(guard)} then {body} else {self.astray()}"
        return f"let {picks}in {body} end"

    def receive(self, step):
        """Where the role believes that it knows a payload, it prints its belief."""
        learnt, shown, values = _learnt(step), [], ""
        for variable, (at, excess) in learnt.items():
            values += f"val {self.text(variable)} = x{at} - {_number(excess)} "
        for at, payload in enumerate(step.payloads):
            index = _index(payload)
            if index and _variables([index]) <= self.valued | {*learnt}:
                shown.append(self.text(index))
            else:
                shown.append(f"x{at}")
                if not index and _plain(payload) == PIPE:
                    values += f"val x{at} = drain(x{at}) "
        names = ", ".join(f"x{at}" for at in range(len(step.payloads)))
        return names, f"let {values}in {self.onward(step, shown)} end"

    def astray(self):
        return f'(println!("{self.role} astray"); channel_cancel(ch))'

    def body(self, state):
        if not state.steps:
            return f'(println!("{self.role} done"); channel_close(ch))'
        clauses = [
            f'{_number(STOP)} => (println!("{self.role} stops"); channel_cancel(ch))',
            f"{_number(CANCEL)} => channel_cancel(ch)",
        ]
        if state.sends:
            playable = filter(self.can_send, state.steps)
            clauses += [f"{self.labels.index(s.label)} => {self.send(s)}" for s in playable]
            rest = self.astray()
        elif state.steps[1:] or self.random.random() < 0.3:
            ways = [(step.label, *self.receive(step)) for step in state.steps]
            rest = "case+ ch.offer() of" + "".join("\n    | .{}({}) => {}".format(*w) for w in ways)
        else:
            names, body = self.receive(state.steps[0])
            rest = f"let val ({names}) = ch.recv_{state.steps[0].label}() in {body} end"
        start = f"if {self.role}_next(at) = {_number(RAISE)} then $raise Boom();"
        cases = "".join(f"\n  | {each}" for each in [*clauses, f"_ => {rest}"])
        return f"({start} case+ {self.role}_next(at) of{cases})"

    def functions(self):
        for at, state in enumerate(self.machine.states):
            names = [self.text(each) for each in state.variables]
            statics = "".join(f"{{{name}: int}} " for name in names)
            type = state.name + f"({', '.join(names)})" * bool(names)
            valued = [self.text(each) for each in state.variables if each in self.valued]
            values = "".join(f", {name}: int({name})" for name in valued)
            head = f"in_{state.name} {statics}(ch: chrole({type}), at: int{values})"
            yield f"{'and' if at else 'fun'} {head}: void =\n  {self.body(state)}"

    def follow(self, entry, messages):
        """The state in which these messages leave the role, if its machine has them."""
        state = entry.state
        for message in messages:
            if not (steps := [each for each in state.steps if each.label == message.label]):
                return None
            if state.sends and not self.can_send(steps[0]):
                raise Unplayable
            state = steps[0].target
        return state


def _plain(payload):
    return PIPE if "chneg" in show(payload) else "string" if "string" in show(payload) else "int"


def _line(role, message, values):
    shown = [each.at(values) if isinstance(each, Sum) else 7 for each in message.payloads]
    return " ".join(map(str, [role, message.label, *shown]))


def play(protocol, projected, random, *, fails=False):
    """With `fails`, one role raises or cancels on the way."""
    Counters().activate()
    arguments = [random.randint(0, 3) for _ in protocol.parts[0].parameters]
    events, is_whole = run_of(protocol, random, arguments)
    labels, features = [*projected.labels], {"to the end" if is_whole else "cut short"}
    failing = random.choice(random.choice(events).message[:2]) if fails and events else None
    text, lines, starts = [str(protocol), PRELUDE], {}, []
    for role, machine in zip(protocol.roles, projected.machines, strict=True):
        own = [event for event in events if role in event.message[:2]]
        script = [labels.index(message.label) for message, _ in own]
        if role == failing:
            script[random.randrange(len(script))] = random.choice([RAISE, CANCEL])
        picks = [values[message.new[0]] if message.new else 99 for message, values in own]
        writer = _Role(role, machine, labels, random, features)
        entry = machine.entries[projected.parts[0]]
        last = writer.follow(entry, [message for message, _ in own])
        text += [_table(f"{role}_next", script), _table(f"{role}_pick", picks)]
        text += writer.functions()
        lines[role] = [_line(role, *event) for event in own]
        lines[role].append(f"{role} {'stops' if not is_whole and last and last.steps else 'done'}")
        for parameter, given in zip(projected.parts[0].parameters, arguments, strict=True):
            writer.names[parameter] = Var(str(given), parameter.sort)
        starts.append(writer.call(entry.state, entry.arguments, "0"))
    statics = f"{{{', '.join(map(str, arguments))}}}" * bool(arguments)
    players = ", ".join(f"llam (ch) => {each}" for each in starts[1:])
    text.append(
        f"implement main0 () = let val ch = p0_create{statics}({players}) in {starts[0]} end"
    )
    return Play("\n".join(text), lines, features)

"""Projects a protocol onto one role: erases the others' messages, and determinises.

A state is a set of points of the protocol. With each point goes what the role knows there: some of
the variables in scope, as terms over the state's own parameters. See `docs/multiparty.md`.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from datsc.check.protocols.relations import Equation, Relations, value_of
from datsc.check.terms.normal import conjuncts, normal
from datsc.check.terms.rewriting import leaves, substitute
from datsc.check.terms.roles import (
    Body,
    Call,
    Choice,
    Entry,
    Machine,
    Message,
    Part,
    Protocol,
    State,
    Step,
    messages,
)
from datsc.check.terms.terms import MOST_NODES, Term, Var
from datsc.core.analysis.graphs import reachable

MOST_STATES = 2_000

Point: TypeAlias = Part | Choice
Known: TypeAlias = Mapping[Var, Term]


class Path(NamedTuple):
    """The messages that lead to a point, from the start of a part."""

    last: Message
    before: Path | None


class Visit(NamedTuple):
    """One way to be at a point, or at a message."""

    known: Known
    path: Path | None
    part: Part


class Refused(Exception):
    """The protocol has no projection onto the role."""


class Confused(Refused):
    """After two paths the role has seen the same. Each ends in its next message, if it has one."""

    def __init__(
        self, reason: Literal["end", "action", "payload"], one: Path | None, other: Path | None
    ) -> None:
        self.reason = reason
        self.paths = one, other


class NotKnown(Refused):
    """The role sends a message that mentions an index which it does not know."""

    def __init__(self, message: Message, variable: Var) -> None:
        self.message = message
        self.variable = variable


class TooManyStates(Refused):
    pass


def project(protocol: Protocol, role: int) -> Machine:
    """For a protocol with guarded recursion and well-formed choices. States may still be alike."""
    projection = _Projection(protocol, role)
    while True:
        machine = projection.attempt()
        if projection.is_settled:
            if projection.fault:
                raise projection.fault
            return machine


def first_messages(body: Body | Message) -> Iterator[Message]:
    if isinstance(body, Message):
        yield body
    elif isinstance(body, Call):
        yield from first_messages(body.part.body)
    else:
        for branch in body.branches:
            yield from first_messages(branch)


def _point(body: Body) -> Point:
    return body.part if isinstance(body, Call) else body


def _mentioned(terms: Sequence[Term]) -> list[Var]:
    return list(dict.fromkeys(x for term in terms for x in leaves(term) if isinstance(x, Var)))


class _Projection:
    """Starts from a role that knows every parameter, and tries again whenever it forgets one."""

    def __init__(self, protocol: Protocol, role: int) -> None:
        self._protocol = protocol
        self._role = role
        self._forgotten: set[Var] = set()  # the parameters that `PART_ROLE` does not take
        self._relations: dict[Hashable, Relations] = {}
        self._states: dict[Hashable, State] = {}
        self._pending: deque[tuple[State, dict[Point, Visit]]] = deque()
        self.is_settled = False
        self.fault: Refused | None = None  # about indices, so it counts only once all is settled

        written = [each for part in protocol.parts for each in messages(part.body)]
        bodies = [part.body for part in protocol.parts] + [each.rest for each in written]
        choices = [body for body in bodies if isinstance(body, Choice)]
        points: list[Point] = [*protocol.parts, *choices]
        self._order = {point: at for at, point in enumerate(points)}
        before: dict[Point, list[Point]] = {point: [] for point in self._order}
        for part in protocol.parts:
            before[_point(part.body)].append(part)
        for choice in choices:
            for message in first_messages(choice):
                before[_point(message.rest)].append(choice)
        self._acts: set[Point] = {c for c in choices if any(map(self._sees, first_messages(c)))}
        self._can_act = reachable(self._acts, before.__getitem__)

    def _sees(self, message: Message) -> bool:
        return self._role in (message.sender, message.receiver)

    def attempt(self) -> Machine:
        self.is_settled, self.fault, self._states = True, None, {}
        entries = {}
        for part in self._protocol.parts:
            taken = [each for each in part.parameters if each not in self._forgotten]
            start = Visit({each: each for each in taken}, None, part)
            entries[part] = Entry(taken, *self._state({part: start}))
            while self._pending:
                self._fill(*self._pending.popleft())
        return Machine(list(self._states.values()), entries)

    # What the role knows

    def _forget(self, parameter: Var) -> None:
        self.is_settled &= parameter in self._forgotten
        self._forgotten.add(parameter)

    def _follow(self, body: Body, visit: Visit) -> tuple[Point, Visit]:
        if isinstance(body, Choice):
            return body, visit
        known = {}
        for parameter, argument in zip(body.part.parameters, body.arguments, strict=True):
            value = substitute(argument, visit.known)
            if not visit.known.keys() >= {*_mentioned([argument])} or value.size > MOST_NODES:
                self._forget(parameter)
            elif parameter not in self._forgotten:
                known[parameter] = value
        return body.part, Visit(known, visit.path, body.part)

    def _offers(
        self, point: Point, visit: Visit, entered: dict[Point, Visit] | None = None
    ) -> Iterator[tuple[Message, Visit]]:
        """The messages that a point starts with, each at the end of its path.

        A part that a branch names is no point of a state, but its entries must agree too.
        """
        if entered is not None and isinstance(point, Part):
            self._add(entered, point, visit)
        for branch in point.branches if isinstance(point, Choice) else [point.body]:
            if isinstance(branch, Message):
                yield branch, visit._replace(path=Path(branch, visit.path))
            else:
                yield from self._offers(*self._follow(branch, visit), entered)

    def _add(self, points: dict[Point, Visit], point: Point, visit: Visit) -> bool:
        """Keeps what all the paths to a point agree on. Says whether anything has changed."""
        old = points.setdefault(point, visit)
        if old is visit:
            return True
        agreed = {
            variable: value
            for variable, value in old.known.items()
            if variable in visit.known and normal(value, {}) == normal(visit.known[variable], {})
        }
        if isinstance(point, Part):
            for parameter in old.known.keys() - agreed.keys():
                self._forget(parameter)
        points[point] = old._replace(known=agreed)
        return len(agreed) < len(old.known)

    def _closure(self, kernel: dict[Point, Visit]) -> dict[Point, Visit]:
        """With all the points that the others can reach while the role sees nothing."""
        points, pending = dict(kernel), deque(kernel)
        entered: dict[Point, Visit] = {}
        while pending:
            point = pending.popleft()
            if isinstance(point, Part):
                self._add(entered, point, points[point])
                ways = [(point.body, points[point])]
            else:
                offers = self._offers(point, points[point], entered)
                ways = [
                    (message.rest, visit) for message, visit in offers if not self._sees(message)
                ]
            for body, visit in ways:
                if self._add(points, *self._follow(body, visit)):
                    pending.append(_point(body))
        return points

    # States

    def _acting(self, points: dict[Point, Visit]) -> dict[Point, Visit]:
        return {point: visit for point, visit in points.items() if point in self._acts}

    def _narrowed(self, kernel: dict[Point, Visit]) -> dict[Point, Visit]:
        """Goes on to one point that stands for all, if the others' messages lead to one.

        After its last message before `loop(n + 1)`, a role is then in the state `loop_ROLE(n + 1)`.
        """
        points = self._closure(kernel)
        acting = self._acting(points)
        for point, visit in points.items() if acting else ():
            if point not in self._can_act:
                offers = self._offers(*next(iter(acting.items())))
                raise Confused("end", visit.path, next(v.path for m, v in offers if self._sees(m)))
        if len(acting) <= 1:
            return acting
        for part in [point for point in reversed(points) if isinstance(point, Part)]:
            onward = self._acting(self._closure({part: points[part]}))
            if _forms(onward) == _forms(acting):
                return {part: points[part]}
        return kernel

    def _state(self, kernel: dict[Point, Visit]) -> tuple[State, list[Term]]:
        """The state for these points, and its arguments for what is known at them."""
        kernel = self._narrowed(kernel)
        points = sorted(kernel, key=self._order.__getitem__)
        slots = [(p, v) for p in points for v in sorted(kernel[p].known, key=lambda v: v.newest)]
        values = [kernel[point].known[variable] for point, variable in slots]
        key = (tuple(points), tuple(slots))
        equations = self._related(key, values) if len(points) > 1 else {}
        free = [at for at in range(len(slots)) if at not in equations]
        if key not in self._states:
            if len(self._states) >= MOST_STATES:
                raise TooManyStates
            own = {
                at: Var(slots[at][1].name, slots[at][1].sort, origin=slots[at][1]) for at in free
            }
            known: dict[Point, dict[Var, Term]] = {point: {} for point in kernel}
            for at, (point, variable) in enumerate(slots):
                known[point][variable] = own[at] if at in own else value_of(equations[at], own)
            state = self._states[key] = State(self._protocol, self._role, [*own.values()])
            self._pending.append((state, {p: kernel[p]._replace(known=known[p]) for p in kernel}))
        return self._states[key], [values[at] for at in free]

    def _related(self, key: Hashable, values: Sequence[Term]) -> Mapping[int, Equation]:
        """What holds on every way into a state. Merged labels may rest on it."""
        if key in self._relations:
            self.is_settled &= self._relations[key].admit(values)
        else:
            self._relations[key] = Relations(values)
        return self._relations[key].equations

    def _fill(self, state: State, kernel: dict[Point, Visit]) -> None:
        menus = [
            [each for each in self._offers(point, visit) if self._sees(each[0])]
            for point, visit in self._acting(self._closure(kernel)).items()
        ]
        if not menus:
            return
        first, at_first = menus[0][0]
        state.sends, state.part = first.sender == self._role, at_first.part
        for menu in menus[1:]:
            self._compare(menus[0], menu)
        labels: dict[str, list[tuple[Message, Visit]]] = {}
        for message, visit in (each for menu in menus for each in menu):
            labels.setdefault(message.label, []).append((message, visit))
        state.steps = [self._step(merged) for merged in labels.values()]

    def _compare(self, *menus: Sequence[tuple[Message, Visit]]) -> None:
        """Both points must have one sender. If that is the role, they must offer the same."""
        one, other = ({(m.receiver, m.label): v.path for m, v in menu} for menu in menus)
        senders = {menu[0][0].sender for menu in menus}
        if len(senders) > 1 or (self._role in senders and one.keys() != other.keys()):
            paths = [
                next((path for key, path in own.items() if key not in rival), own[min(own)])
                for own, rival in ((one, other), (other, one))
            ]
            raise Confused("action", *paths)

    def _step(self, merged: Sequence[tuple[Message, Visit]]) -> Step:
        """One step for the messages that have one label. Their new indices go by position."""
        sends = merged[0][0].sender == self._role
        shared: dict[Hashable, Var] = {}
        kernel: dict[Point, Visit] = {}
        seen: list[tuple[list[Term], list[Term], Hashable]] = []
        for message, visit in merged:
            known = dict(visit.known)
            mentioned = _mentioned([*message.payloads, *message.variables, *message.guards])
            for at, new in enumerate([each for each in mentioned if each not in known]):
                if sends and new not in message.variables:
                    self.fault = self.fault or NotKnown(message, new)
                known[new] = shared.setdefault((at, new.sort), Var(new.name, new.sort, origin=new))
            guards = [substitute(guard, known) for guard in message.guards]
            payloads = [substitute(payload, known) for payload in message.payloads]
            form = message.word, conjuncts(guards, {}), [normal(each, {}) for each in payloads]
            seen.append((guards, payloads, (*form[:2], *form[2])))
            if seen[-1][2] != seen[0][2]:
                self.fault = self.fault or Confused("payload", merged[0][1].path, visit.path)
            self._add(kernel, *self._follow(message.rest, visit._replace(known=known)))
        first, (guards, payloads, _) = merged[0][0], seen[0]
        written = {variable.origin: at for at, variable in enumerate(first.variables)}
        variables = sorted(shared.values(), key=lambda each: written.get(each.origin, len(written)))
        peer = first.receiver if sends else first.sender
        target, arguments = self._state(kernel)
        return Step(
            first.label, first.word, peer, variables, guards, payloads, target, arguments, first
        )


def _forms(points: Mapping[Point, Visit]) -> Mapping[Point, object]:
    return {p: {v: normal(t, {}) for v, t in visit.known.items()} for p, visit in points.items()}

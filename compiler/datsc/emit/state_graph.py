"""The states that Python can meet on a library's ends, and the steps between them.

A state is an end's type without its indices, so `account(0)` and `account(n)` are one. A step is
what one method of the state's class does. `datsrt.interop.states` performs it.
"""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from datsc.core.analysis.exports import Export, alias_of, named

Term: TypeAlias = Any  # of the descriptor
ENDS = ("chpos", "chneg", "chrole")
_SENDERS = {"snd": "chpos", "rcv": "chneg"}
_SCALARS = ("int", "uint", "float", "bool", "char", "string", "bytes")
_WRAPPERS = ("exists", "proved")
_WITH_SHAPE = (*ENDS, *_SENDERS, "service", "nil", "cons", "tuple", "record")
_DEFINED = ("data", "abstract", "protocol", "role")
_SESSIONS = ("protocol", "role", "cons", "nil")
# A protocol such as `tree(k) = node of tree(tree(k))` has no end of states. The rest are untyped.
_MOST_UNFOLDINGS = 4
_MOST_STATES = 400


class Step(NamedTuple):
    """The messages of one method, in this order, and the state after them."""

    label: str | None = None
    sends: Sequence[Term] = ()
    receives: Sequence[Term] = ()
    then: State | Literal["closed", "untyped"] = "closed"
    keywords: Sequence[Keyword] = ()


class Keyword(NamedTuple):
    """A label's quantifier that its payloads do not show, or, if it is optional, not always."""

    name: str
    sort: str
    optional: bool


@dataclass(eq=False)
class State:
    end: Term
    shape: Term  # by which the runtime knows it
    words: list[str]  # for its name
    earlier: State | None  # on the first path to it
    kind: Literal["choose", "offer", "send", "recv", "close"] = "close"
    steps: list[Step] = field(default_factory=list)
    is_entry: bool = False  # some signature has an end in this state

    @property
    def is_role(self) -> bool:
        return bool(self.end[0] == "chrole")


class StateGraph:
    def __init__(self, descriptor: Mapping[str, Any], exports: Sequence[Export]) -> None:
        self._definitions = descriptor["definitions"]
        self._names, self._sorts = descriptor["names"], descriptor["sorts"]
        self._states: dict[str, State] = {}
        self._pending: deque[State] = deque()
        self._searched: set[int] = set()
        signatures = [(export.name, *signature(export.type)) for export in exports]
        for name, _, _, result in signatures:
            self._find_ends(result, [name], None)
        for name, parameters, _, _ in signatures:
            for parameter in parameters:
                self._find_ends(parameter, [name], None, generic=False)
        while self._pending:
            self._add_steps(self._pending.popleft())
        self.states = list(self._states.values())

    def state_of(self, end: Term) -> State | None:
        """None if the state cannot be told before the run, as that of `chneg(s)`."""
        state = self._states.get(json.dumps(self._shape(self._exposed_end(end))))
        others = (other.shape for other in self.states if other is not state)
        return None if state is None or any(_covers(state.shape, o) for o in others) else state

    def entries_before(self, goal: State) -> list[State]:
        """The entries from which an end can come to this state, starting with the state itself."""
        found = [goal]
        for state in found:
            before = (s for s in self.states if any(step.then is state for step in s.steps))
            found += [each for each in before if each not in found]
        return [state for state in found if state.is_entry]

    def _find_ends(
        self, type: Term, words: list[str], earlier: State | None, *, generic: bool = True
    ) -> None:
        if not isinstance(type, list) or type[0] == "function":
            return
        if type[0] in (*ENDS, "service"):
            end = ["chneg" if type[0] == "service" else type[0], None, type[2]]
            words = [alias.removesuffix("_end")] if (alias := alias_of(type)) else words
            wanted = generic or not self.is_generic(end)
            if wanted and isinstance(state := self._state(end, words, earlier), State):
                state.is_entry = True
            return
        parts = type[2:]
        if type[0] == "data" and type[1] not in self._searched:
            self._searched.add(type[1])
            if not (made := self._definitions[type[1]])["library"]:
                parts += [each for case in made["cases"] for each in case["fields"]]
        for part in parts:
            self._find_ends(part, words, earlier, generic=generic)

    def is_generic(self, type: Term) -> bool:
        """Whether it has a type variable that it does not bind."""

        def free(term: Term, bound: list[int]) -> bool:
            if not isinstance(term, list):
                return False
            if term[0] == "var":
                return self._is_type(term[1]) and term[1] not in bound
            bound = bound + term[1] if term[0] == "lambda" else bound
            return any(free(part, bound) for part in term[2:])

        return free(type, [])

    def _is_type(self, variable: int) -> bool:
        return self._sorts[variable] not in ("int", "bool")

    def _state(
        self, end: Term, words: list[str], earlier: State | None
    ) -> State | Literal["untyped"]:
        alias = alias_of(end[2])
        end = self._exposed_end(end)
        side, _, session = end
        shape = self._shape(end)
        if (key := json.dumps(shape)) in self._states:
            return self._states[key]
        if session[0] not in _SESSIONS or len(self._states) >= _MOST_STATES:
            return "untyped"
        if session[0] == "cons" and self._exposed(session[2])[0] not in _SENDERS:
            return "untyped"
        suffix = ["server"] * (side == "chpos")
        if session[0] in ("protocol", "role"):
            if sum(s.end[2][:2] == session[:2] for s in _path(earlier)) >= _MOST_UNFOLDINGS:
                return "untyped"
            words = self._words([*session])
            words = [*([alias] if alias and len(words) > 1 else words), *suffix]
        elif alias:
            words = [alias, *suffix]
        state = self._states[key] = State(end, shape, words, earlier)
        self._pending.append(state)
        return state

    def _words(self, type: Term) -> list[str]:
        """As `ssvec`, `int` for `ssvec(int, n)`."""
        if (shape := self._shape(type)) is None:
            return []
        if alias := alias_of(type):
            return [alias]
        if shape[0] not in _DEFINED:
            return [shape[0]] * (shape[0] in _SCALARS)
        inside = [word for part in self._reduced(type)[2:] for word in self._words(part)]
        return [self._definitions[shape[1]]["name"], *inside]

    def _add_steps(self, state: State) -> None:
        side, _, session = state.end
        if session[0] == "protocol":
            protocol = self._definitions[session[1]]
            state.kind = "choose" if protocol["chooser"] == side else "offer"
            state.steps = [self._branch(state, case, session[2:]) for case in protocol["cases"]]
        elif session[0] == "role" and (role := self._definitions[session[1]])["cases"]:
            state.kind = "send" if role["sends"] else "offer" if role["cases"][1:] else "recv"
            state.steps = [self._message(state, case, session[2:]) for case in role["cases"]]
        elif session[0] == "cons":
            action = self._exposed(session[2])
            then = self._after(state, session[3], state.words)
            if _SENDERS[action[0]] == side:
                state.kind, state.steps = "send", [Step(sends=[action[2]], then=then)]
            else:
                state.kind, state.steps = "recv", [Step(receives=[action[2]], then=then)]
        else:
            state.steps = [Step()]
        for step in state.steps:
            for payload in [*step.sends, *step.receives]:
                self._find_ends(payload, [*state.words, step.label or "payload"], state)

    def _fields(self, case: Mapping[str, Any], arguments: Sequence[Term]) -> list[Term]:
        given = {
            index[1]: argument
            for index, argument in zip(case["indices"], arguments, strict=True)
            if isinstance(index, list) and index[0] == "var" and self._is_type(index[1])
        }
        return [_substituted(each, given) for each in case["fields"]]

    def _message(self, state: State, case: Mapping[str, Any], arguments: Sequence[Term]) -> Step:
        """A role's step is one message."""
        *payloads, rest = self._fields(case, arguments)
        then = self._after(state, rest, state.words)
        if state.kind == "send":
            return Step(case["name"], payloads, (), then, self._keywords(case, payloads))
        return Step(case["name"], (), payloads, then)

    def _branch(self, state: State, case: Mapping[str, Any], arguments: Sequence[Term]) -> Step:
        (rest,), sends = self._fields(case, arguments), list[Term]()
        if state.kind == "choose":
            sends, rest = self._payloads(rest, state.end[0], sent=True)
        receives, rest = self._payloads(rest, state.end[0], sent=False)
        then = self._after(state, rest, [*state.words, "after", case["name"]])
        keywords = self._keywords(case, sends) if state.kind == "choose" else []
        return Step(case["name"], sends, receives, then, keywords)

    def _payloads(self, session: Term, side: str, *, sent: bool) -> tuple[list[Term], Term]:
        """Those of the first messages that go one way, and the session after them."""
        payloads = []
        while (head := self._exposed(session))[0] == "cons":
            action = self._exposed(head[2])
            if action[0] not in _SENDERS or (_SENDERS[action[0]] == side) != sent:
                break
            payloads.append(action[2])
            session = head[3]
        return payloads, session

    def _after(
        self, state: State, session: Term, words: list[str]
    ) -> State | Literal["closed", "untyped"]:
        kind, head, *_ = self._exposed(session)
        if kind == "nil" or (kind == "role" and not self._definitions[head]["cases"]):
            return "closed"
        return self._state([state.end[0], None, session], words, state)

    def _keywords(self, case: Mapping[str, Any], sends: Sequence[Term]) -> list[Keyword]:
        known = _variables(case["indices"])
        indices = [index for payload in sends for index in self._measured(payload)]
        for index in indices * len(indices):
            if len(unknown := _variables([index]) - known) == 1 and _is_sum(index):
                known |= unknown
        wanted = _variables([*case["guards"], *case["fields"]]) - known
        mentioned = _variables([*sends, *[g for g in case["guards"] if _is_equation(g)]])
        return [
            Keyword(self._names[number], self._sorts[number], number in mentioned)
            for number in case["variables"]
            if number in wanted and not self._is_type(number)
        ]

    def _measured(self, type: Term) -> Iterator[Term]:
        """The indices that every value of a type shows."""
        kind, head, *parts = self._reduced(type)
        if kind in _SCALARS:
            yield from parts
        elif kind == "data" and self._definitions[head]["form"] in ("list", "option"):
            yield from parts[1:]
        elif kind in ("tuple", "record"):
            for part in parts:
                yield from self._measured(part)

    def _exposed_end(self, end: Term) -> Term:
        return [end[0], None, self._exposed(end[2])]

    def _exposed(self, session: Term) -> Term:
        """A session or a message, without the assumed abstract types around it."""
        session = self._reduced(session)
        while session[0] == "abstract" and (cases := self._definitions[session[1]]["cases"]):
            given = dict(zip(cases[0]["variables"], session[2:], strict=True))
            session = self._reduced(_substituted(cases[0]["fields"][0], given))
        return session

    def _reduced(self, type: Term) -> Term:
        """Without its quantifiers, and with any function of types at its head applied."""
        while True:
            if type[0] in _WRAPPERS:
                type = type[-1]
            elif type[0] == "apply" and (function := self._reduced(type[2]))[0] == "lambda":
                type = _substituted(function[2], dict(zip(function[1], type[3:], strict=True)))
            else:
                return type

    def _shape(self, type: Term) -> Term:
        """A type with None, which matches anything, for each index and each variable."""
        if not isinstance(type, list):
            return None
        kind, head, *parts = self._reduced(type)
        if kind in (*_SCALARS, "function"):
            return [kind, None]
        if kind not in (*_WITH_SHAPE, *_DEFINED, "lambda"):
            return None
        return [kind, None if kind == "lambda" else head, *map(self._shape, parts)]


def signature(type: Term) -> tuple[list[Term], list[str], Term]:
    """The parameters of an export, their modes, and its result."""
    while type[0] == "forall":
        type = type[-1]
    outcome = type[-1][-1] if type[-1][0] == "exists" else type[-1]
    return type[2:-1], type[1][1:], outcome[2]


def _path(state: State | None) -> Iterator[State]:
    while state:
        yield state
        state = state.earlier


def _covers(shape: Term, other: Term) -> bool:
    if shape is None or other is None:
        return shape is None
    alike = shape[:2] == other[:2] and len(shape) == len(other)
    return alike and all(map(_covers, shape[2:], other[2:]))


def _substituted(term: Term, given: Mapping[int, Term]) -> Term:
    if not isinstance(term, list):
        return term
    if term[0] == "var":
        return given.get(term[1], term)
    if term[0] in ("lambda", "exists", "forall"):
        given = {number: value for number, value in given.items() if number not in term[1]}
    return named([*term[:2], *[_substituted(part, given) for part in term[2:]]], alias_of(term))


def _variables(terms: Sequence[Term]) -> set[int]:
    lists = [term for term in terms if isinstance(term, list)]
    return {n for t in lists for n in ({t[1]} if t[0] == "var" else _variables(t[2:]))}


def _is_sum(index: Term) -> bool:
    """Whether the runtime can solve it for any one of its variables."""
    if not isinstance(index, list) or index[0] == "var":
        return True
    return index[0] == "op" and index[1] in ("+", "-", "~", "not") and all(map(_is_sum, index[2:]))


def _is_equation(guard: Term) -> bool:
    return isinstance(guard, list) and guard[:2] in (["op", "=="], ["op", "same"])

"""Types without their indices: what a value is made of, and which message comes next.

Both are graphs that grow as far as they are walked. Indices are never computed, so a recursive
type comes back to a node that it has met before.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from datsrt.types.constraints import Mismatch
from datsrt.types.descriptors import (
    Case,
    Definition,
    Node,
    Term,
    Variable,
    evaluate,
    reduced,
    variables_in,
)
from datsrt.types.protocols import ENDS, NEGATIVE, POSITIVE, next_message

_INDEX_KINDS = ("op", "var", "opaque", "symbol")
_SOME_INDEX = Node("opaque", "_")


class Shape:
    """The type of a value."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.kind = node.kind
        self.definition: Definition = node.head
        self._cases: dict[int, Sequence[Shape]] = {}

    @cached_property
    def fields(self) -> Sequence[Shape]:
        """The fields of a tuple or a record. Those of a role's end face the other roles."""
        if self.kind == "chrole":
            state = _bare(self.node.parts[0])
            return [
                shape_of(Node("tuple")) if peer == state.head.role else _Facing(state, peer)
                for peer in range(len(state.head.roles))
            ]
        return [shape_of(part) for part in self.node.parts]

    def case(self, position: int) -> Sequence[Shape]:
        """The fields of a datatype's constructor."""
        if position not in self._cases:
            case = _instance(self.node, position)
            self._cases[position] = [shape_of(field) for field in case.fields]
        return self._cases[position]

    @cached_property
    def session(self) -> Step | Pair:
        """The session of a channel end."""
        return step_of(self.node.parts[0])


class _Facing(Shape):
    """The part of a role's end that faces one peer. It counts as a positive end."""

    def __init__(self, state: Node, peer: int) -> None:
        super().__init__(Node(POSITIVE))
        self.session = _pair_of(frozenset([state]), peer)


class Step:
    """A point of a session. Its next message is a value, a label or the close."""

    def __init__(self, session: Term, label: Case | None) -> None:
        self.message = next_message(session, _bare)
        self._label = label  # the latest label, whose guards restrict the payloads after it
        self._branches: dict[int, Step] = {}
        self.payload: Shape | None = None
        self.indexed: Term | None = None  # the payload's type, if it restricts any index
        self.closes = self.message.kind == "close"
        if (payload := self.message.payload) is not None:
            self.payload = shape_of(payload)
            self.indexed = _indexed(payload, label)

    @cached_property
    def after_value(self) -> Step:
        return step_of(self.message.rest, self._label)

    def after_label(self, position: int) -> Step:
        if position not in self._branches:
            case = _instance(self.message.session, position)
            self._branches[position] = step_of(case.fields[0], case)
        return self._branches[position]


class Move(NamedTuple):
    """A label between two roles. The compiler has made sure that its payloads have one shape."""

    payload: Shape
    indexed: list[Term]  # the payload has one of these types, if there are any
    after: frozenset[Node]


class Pair:
    """A point of what a role, as the positive side, and one of its peers say to each other.

    The role's other messages are out of sight. So this is a set of the role's states, and it may
    leave open who sends next. Either side may close.
    """

    def __init__(self, states: frozenset[Node], peer: int) -> None:
        self._peer = peer
        found: dict[tuple[str, int], list[Case]] = {}
        pending, seen = list(states), set(states)
        while pending:
            state = pending.pop()
            for position in range(len(state.head.cases)):
                case = _instance(state, position)
                if case.peer == peer:
                    sender = POSITIVE if state.head.sends else NEGATIVE
                    found.setdefault((sender, case.number), []).append(case)
                elif (following := _bare(case.fields[-1])) not in seen:
                    seen.add(following)
                    pending.append(following)
        self._moves = {key: _move(cases) for key, cases in found.items()}

    def take(self, sender: str, number: int) -> tuple[Move, Pair]:
        if (move := self._moves.get((sender, number))) is None:
            raise Mismatch("its label cannot come here")
        return move, _pair_of(move.after, self._peer)


def _move(cases: Sequence[Case]) -> Move:
    indexed = []
    for case in cases:
        payload = case.fields[0] if len(case.fields) == 2 else Node("tuple", None, case.fields[:-1])
        indexed.append(_indexed(payload, case))
    after = frozenset(_bare(case.fields[-1]) for case in cases)
    return Move(shape_of(payload), [*filter(None, indexed)] if all(indexed) else [], after)


@cache
def _pair_of(states: frozenset[Node], peer: int) -> Pair:
    return Pair(states, peer)


@cache
def shape_of(type: Term) -> Shape:
    return Shape(_bare(type))


@cache
def step_of(session: Term, label: Case | None = None) -> Step:
    return Step(session, label)


def _bare(type: Term) -> Node:
    while isinstance(type, Node) and type.kind not in _INDEX_KINDS:
        if type.kind in ("exists", "forall", "proved"):
            type = type.parts[-1]
        elif type.kind == "apply":
            if (result := reduced(type)) is type:
                break
            type = result
        elif type.kind == "abstract":
            type = _instance(type, 0).fields[0]
        else:
            return type
    raise Mismatch("a case that its type rules out")


def _instance(applied: Node, position: int) -> Case:
    """A case, with the types among its definition's arguments filled in."""
    cases: list[Case] = applied.head.cases
    if not 0 <= position < len(cases):
        raise Mismatch(f"{applied.head.name} has no case {position}")
    case = cases[position]
    types: dict[Variable, Term] = {}
    pending = list(zip(case.indices, applied.parts, strict=True))
    while pending:
        pattern, argument = pending.pop()
        if isinstance(pattern, Node) and isinstance(argument, Node):
            if pattern.kind == "var" and argument.kind not in _INDEX_KINDS:
                # Forget the indices: the case may bind the same variables to other values.
                unknown = dict.fromkeys(variables_in(argument), _SOME_INDEX)
                types[pattern.head] = evaluate(argument, unknown)
            elif pattern.kind == argument.kind:
                pending += zip(pattern.parts, argument.parts, strict=False)
    return case._replace(fields=tuple(evaluate(field, types) for field in case.fields))


def _indexed(payload: Term, label: Case | None) -> Term | None:
    guards = _about(payload, label.guards) if label else ()
    if guards or _restricts(payload, set()):
        return Node("exists", label.variables if label else (), (*guards, payload))
    return None


def _about(type: Term, guards: Sequence[Term]) -> Sequence[Term]:
    """The guards that a value of the type can decide."""
    known = set(variables_in(type))
    return [guard for guard in guards if known and known.issuperset(variables_in(guard))]


def _restricts(type: Term, seen: set[Definition]) -> bool:
    """Whether a value of the right shape could still have a wrong index. Errs towards yes."""
    if not isinstance(type, Node):
        return True
    kind, head, parts = type
    if kind in (*ENDS, "chrole", "service"):
        return False
    if kind in ("op", "apply") or (kind == "exists" and len(parts) > 1):
        return True
    variables = list(variables_in(type))
    if len(variables) > len(set(variables)):
        return True
    if isinstance(head, Definition) and head not in seen:
        seen.add(head)
        for case in head.cases:
            parts = (*parts, *case.guards, *case.fields)
    return any(_restricts(part, seen) for part in parts)

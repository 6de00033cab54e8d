"""Types without their indices: what a value is made of, and which message comes next.

Both are graphs that grow as far as they are walked. Indices are never computed, so a recursive
type comes back to a node that it has met before.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property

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
from datsrt.types.protocols import ENDS, next_message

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
        """The fields of a tuple or a record."""
        return [shape_of(part) for part in self.node.parts]

    def case(self, position: int) -> Sequence[Shape]:
        """The fields of a datatype's constructor."""
        if position not in self._cases:
            case = _instance(self.node, position)
            self._cases[position] = [shape_of(field) for field in case.fields]
        return self._cases[position]

    @cached_property
    def session(self) -> Step:
        """The session of a channel end."""
        return step_of(self.node.parts[0])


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
            guards = _about(payload, label.guards) if label else ()
            if guards or _restricts(payload, set()):
                self.indexed = Node("exists", label.variables if label else (), (*guards, payload))

    @cached_property
    def after_value(self) -> Step:
        return step_of(self.message.rest, self._label)

    def after_label(self, position: int) -> Step:
        if position not in self._branches:
            case = _instance(self.message.session, position)
            self._branches[position] = step_of(case.fields[0], case)
        return self._branches[position]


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


def _about(type: Term, guards: Sequence[Term]) -> Sequence[Term]:
    """The guards that a value of the type can decide."""
    known = set(variables_in(type))
    return [guard for guard in guards if known and known.issuperset(variables_in(guard))]


def _restricts(type: Term, seen: set[Definition]) -> bool:
    """Whether a value of the right shape could still have a wrong index. Errs towards yes."""
    if not isinstance(type, Node):
        return True
    kind, head, parts = type
    if kind in (*ENDS, "service"):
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
